//! Which decidable fragment a formula lies in, if any.

use crate::syntax::{Error, Expr, Name, Op, PostOrder};
use crate::util::hash::{Map, Set};
use smallvec::SmallVec;

/// The most free variables that a subformula, and the most arguments that a predicate, may have.
const MAX_VARIABLES: usize = 64;

/// The decidable fragments of monodic logic. Variables count up to renaming.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fragment {
    /// No subformula has more than one free variable.
    OneVariable,
    /// No predicate has more than one argument.
    Monadic,
    /// No subformula has more than two free variables.
    TwoVariable,
    /// Each run of quantifiers over several free variables has the form `forall y, z. P(…) -> a` or
    /// `exists y, z. P(…) & a`, where the guard `P(…)` has all the free variables of `a`.
    Guarded,
}

#[derive(Clone, Default)]
struct Binding<'a> {
    /// Sorted.
    free: SmallVec<[&'a Name; 3]>,
    /// The most variables of an atom that is a conjunct of the negation, and of the formula itself.
    guards: [usize; 2],
    /// Whether the negation, or the formula itself, starts with a guarded `exists`.
    continues_guard: [bool; 2],
}

/// For each fragment, the first subformula that lies outside it.
#[derive(Default)]
pub(crate) struct Obstacles<'a> {
    one_variable: Option<&'a Expr>,
    monadic: Option<&'a Expr>,
    two_variable: Option<&'a Expr>,
    guarded: Option<&'a Expr>,
}

impl Fragment {
    pub(super) fn of(expr: &Expr) -> Result<Self, Error> {
        let post_order = PostOrder::new(expr);
        verify_names(&post_order)?;
        let fragment =
            Obstacles::of(&post_order, &|_| false).and_then(|obstacles| obstacles.fragment());
        fragment.map_err(|error| error.with_hint(QTL))
    }
}

const QTL: &str = "the logic qtl (`Qtl`) takes any first-order formula, and reads a name that nothing binds as a constant";

impl<'a> Obstacles<'a> {
    /// A constant counts neither as a variable nor as an argument.
    ///
    /// # Errors
    /// If the formula is not monodic.
    pub(crate) fn of(
        post_order: &PostOrder<'a>,
        is_constant: &dyn Fn(&Name) -> bool,
    ) -> Result<Self, Error> {
        let mut obstacles = Self::default();
        post_order.fold(|expr, operands| binding(expr, operands, is_constant, &mut obstacles))?;
        Ok(obstacles)
    }

    pub(crate) fn is_monadic(post_order: &PostOrder<'_>) -> bool {
        !post_order.iter().any(
            |entry| matches!(entry.expr.op(), Op::Predicate(_, arguments) if arguments.len() > 1),
        )
    }

    pub(crate) fn allow(&self, fragment: Fragment) -> bool {
        let obstacle = match fragment {
            Fragment::OneVariable => self.one_variable,
            Fragment::Monadic => self.monadic,
            Fragment::TwoVariable => self.two_variable,
            Fragment::Guarded => self.guarded,
        };
        obstacle.is_none()
    }

    /// The first fragment that has no obstacle.
    pub(crate) fn fragment(&self) -> Result<Fragment, Error> {
        match *self {
            Obstacles {
                one_variable: None, ..
            } => Ok(Fragment::OneVariable),
            Obstacles { monadic: None, .. } => Ok(Fragment::Monadic),
            Obstacles {
                two_variable: None, ..
            } => Ok(Fragment::TwoVariable),
            Obstacles { guarded: None, .. } => Ok(Fragment::Guarded),
            Obstacles {
                monadic: Some(polyadic),
                two_variable: Some(wide),
                guarded: Some(unguarded),
                ..
            } => {
                let [polyadic, wide] = [polyadic, wide].map(|part| crate::syntax::excerpt(part));
                let reason = format!(
                    "is not guarded, and the formula is in no other decidable fragment: it is not monadic because of \
                     `{polyadic}`, and `{wide}` has more than two free variables"
                );
                Err(Error::outside_logic(unguarded, reason))
            }
        }
    }
}

/// Each predicate must have one arity, and no proposition may be a variable as well.
pub(crate) fn verify_names(post_order: &PostOrder<'_>) -> Result<(), Error> {
    let mut arities = Map::default();
    let mut variables = Set::default();
    for expr in post_order.iter().map(|entry| entry.expr) {
        let (name, arguments) = match expr.op() {
            Op::Atom(name) => (name, &[][..]),
            Op::Predicate(_, arguments) if !(1..=MAX_VARIABLES).contains(&arguments.len()) => {
                return Err(Error::outside_logic(
                    expr,
                    format_args!("must have from 1 to {MAX_VARIABLES} arguments"),
                ));
            }
            Op::Predicate(name, arguments) => (name, &arguments[..]),
            Op::Forall(variable) | Op::Exists(variable) => {
                variables.insert(variable);
                continue;
            }
            _ => continue,
        };
        variables.extend(arguments);
        let arity = arguments.len();
        let earlier = *arities.entry(name).or_insert(arguments.len());
        if arity != earlier {
            return Err(Error::outside_logic(
                expr,
                format_args!(
                    "gives {name} the arity {arity}, but elsewhere it has the arity {earlier}"
                ),
            ));
        }
    }
    match post_order
        .iter()
        .find(|entry| matches!(entry.expr.op(), Op::Atom(name) if variables.contains(name)))
    {
        Some(entry) => Err(Error::outside_logic(
            entry.expr,
            "is used both as a variable and as a proposition",
        )
        .with_hint("`X`, `F` and `G` are operators; as the name of a predicate they need quotes")),
        None => Ok(()),
    }
}

fn binding<'a>(
    expr: &'a Expr,
    operands: &mut [Binding<'a>],
    is_constant: &dyn Fn(&Name) -> bool,
    obstacles: &mut Obstacles<'a>,
) -> Result<Binding<'a>, Error> {
    let mut own = Binding {
        free: operands
            .iter()
            .flat_map(|operand| operand.free.iter().copied())
            .collect(),
        ..Binding::default()
    };
    if let Op::Predicate(_, arguments) = expr.op() {
        own.free
            .extend(arguments.iter().filter(|argument| !is_constant(argument)));
        obstacles.monadic = obstacles.monadic.or((own.free.len() > 1).then_some(expr));
    }
    own.free.sort();
    own.free.dedup();
    match (expr.op(), &*operands) {
        (Op::Predicate(..), _) => own.guards[1] = own.free.len(),
        (Op::Not, [a]) => {
            (own.guards, own.continues_guard) = (
                [a.guards[1], a.guards[0]],
                [a.continues_guard[1], a.continues_guard[0]],
            )
        }
        (Op::And, [a, b]) => own.guards[1] = a.guards[1].max(b.guards[1]),
        (Op::Or, [a, b]) => own.guards[0] = a.guards[0].max(b.guards[0]),
        (Op::Implies, [a, b]) => own.guards[0] = a.guards[1].max(b.guards[0]),
        (Op::Forall(variable) | Op::Exists(variable), [body]) if !body.free.contains(&variable) => {
            own = body.clone()
        }
        (op @ (Op::Forall(variable) | Op::Exists(variable)), [body]) => {
            let side = usize::from(matches!(op, Op::Exists(_)));
            own.continues_guard[side] =
                body.guards[side] == body.free.len() || body.continues_guard[side];
            obstacles.guarded = obstacles
                .guarded
                .or((body.free.len() > 1 && !own.continues_guard[side]).then_some(expr));
            own.free.retain(|free| *free != variable);
        }
        (op, _) if op.is_temporal() && own.free.len() > 1 => {
            let reason = format_args!(
                "is not monodic: both {} and {} are free under its temporal operator",
                own.free[0], own.free[1]
            );
            return Err(Error::outside_logic(expr, reason));
        }
        _ => {}
    }
    if own.free.len() > MAX_VARIABLES {
        return Err(Error::outside_logic(
            expr,
            format_args!("has more than the limit of {MAX_VARIABLES} free variables"),
        ));
    }
    obstacles.one_variable = obstacles
        .one_variable
        .or((own.free.len() > 1).then_some(expr));
    obstacles.two_variable = obstacles
        .two_variable
        .or((own.free.len() > 2).then_some(expr));
    Ok(own)
}
