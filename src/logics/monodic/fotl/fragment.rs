//! Finds the decidable fragment that a formula lies in (Definition 2.4), or the subformulas that
//! keep it out of each.

use crate::logics::monodic::framework::ByPolarity;
use crate::syntax::{Error, Expr, Name, Op, PostOrder, excerpt};
use crate::util::hash::{Map, Set};
use smallvec::SmallVec;

/// The most free variables that a subformula, and the most arguments that a predicate, may have.
const MAX_VARIABLES: usize = 64;

const QTL_HINT: &str = "the logic qtl (`Qtl`) takes any first-order formula, \
    and reads a name that nothing binds as a constant";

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

impl Fragment {
    pub(super) fn of(expr: &Expr) -> Result<Self, Error> {
        let post_order = PostOrder::new(expr);
        verify_names(&post_order)?;
        Obstacles::of(&post_order)
            .and_then(|obstacles| obstacles.fragment())
            .map_err(|error| error.with_hint(QTL_HINT))
    }
}

/// What the fragments need to know of a subformula.
#[derive(Clone, Default)]
struct Summary<'a> {
    /// The free variables, sorted.
    free: SmallVec<[&'a Name; 3]>,
    /// The most variables of an atom that is a conjunct.
    guard_width: ByPolarity<usize>,
    /// Whether it starts with a guarded `exists`, whose guard then serves an `exists` around it.
    is_guarded_existential: ByPolarity<bool>,
}

impl Summary<'_> {
    /// Whether `exists` is guarded if its body is this formula, or without `sign` the negation.
    fn guards_existential(&self, sign: bool) -> bool {
        self.guard_width.get(sign) == self.free.len() || self.is_guarded_existential.get(sign)
    }
}

/// For each fragment, the first subformula that lies outside it.
#[derive(Default)]
pub(crate) struct Obstacles<'a> {
    one_variable: Option<&'a Expr>,
    monadic: Option<&'a Expr>,
    two_variable: Option<&'a Expr>,
    guarded: Option<&'a Expr>,
}

impl<'a> Obstacles<'a> {
    /// The obstacles of a formula without constants.
    ///
    /// # Errors
    /// If the formula is not monodic.
    pub(crate) fn of(post_order: &PostOrder<'a>) -> Result<Self, Error> {
        Self::with_constants(post_order, |_| false)
    }

    /// Like [`of`](Self::of). A constant counts neither as a variable nor as an argument.
    pub(crate) fn with_constants(
        post_order: &PostOrder<'a>,
        is_constant: impl Fn(&Name) -> bool,
    ) -> Result<Self, Error> {
        let mut obstacles = Self::default();
        post_order.fold(|expr, operands| {
            let summary = match expr.op() {
                Op::Predicate(_, arguments) => {
                    let variables = arguments.iter().filter(|argument| !is_constant(argument));
                    obstacles.visit_predicate(expr, variables)
                }
                Op::Forall(variable) | Op::Exists(variable) => {
                    obstacles.visit_quantifier(expr, variable, &operands[0])
                }
                _ => summarise_connective(expr, operands)?,
            };
            obstacles.check_free_variables(expr, summary.free.len())?;
            Ok::<_, Error>(summary)
        })?;
        Ok(obstacles)
    }

    fn visit_predicate(
        &mut self,
        expr: &'a Expr,
        variables: impl Iterator<Item = &'a Name>,
    ) -> Summary<'a> {
        let mut summary = Summary {
            free: variables.collect(),
            ..Summary::default()
        };
        if summary.free.len() > 1 {
            self.monadic.get_or_insert(expr);
        }
        summary.free.sort();
        summary.free.dedup();
        summary.guard_width.asserted = summary.free.len();
        summary
    }

    fn visit_quantifier(
        &mut self,
        expr: &'a Expr,
        variable: &Name,
        body: &Summary<'a>,
    ) -> Summary<'a> {
        if !body.free.contains(&variable) {
            return body.clone();
        }
        // `forall x. a` is the negation of `exists x. !a`.
        let is_existential = matches!(expr.op(), Op::Exists(_));
        let is_guarded = body.guards_existential(is_existential);
        if body.free.len() > 1 && !is_guarded {
            self.guarded.get_or_insert(expr);
        }
        let mut free = body.free.clone();
        free.retain(|other| *other != variable);
        Summary {
            free,
            guard_width: ByPolarity::default(),
            is_guarded_existential: ByPolarity {
                asserted: is_guarded && is_existential,
                negated: is_guarded && !is_existential,
            },
        }
    }

    fn check_free_variables(&mut self, expr: &'a Expr, count: usize) -> Result<(), Error> {
        if count > MAX_VARIABLES {
            let reason = format!("has more than the limit of {MAX_VARIABLES} free variables");
            return Err(Error::outside_logic(expr, reason));
        }
        if count > 1 {
            self.one_variable.get_or_insert(expr);
        }
        if count > 2 {
            self.two_variable.get_or_insert(expr);
        }
        Ok(())
    }

    /// Whether the formula lies in `fragment`.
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
        if self.one_variable.is_none() {
            return Ok(Fragment::OneVariable);
        }
        let Some(polyadic) = self.monadic else {
            return Ok(Fragment::Monadic);
        };
        let Some(wide) = self.two_variable else {
            return Ok(Fragment::TwoVariable);
        };
        let Some(unguarded) = self.guarded else {
            return Ok(Fragment::Guarded);
        };
        let reason = format!(
            "is not guarded, and the formula is in no other decidable fragment: \
             it is not monadic because of `{}`, and `{}` has more than two free variables",
            excerpt(polyadic),
            excerpt(wide)
        );
        Err(Error::outside_logic(unguarded, reason))
    }
}

/// The summary of a formula that is neither a predicate nor quantified.
///
/// # Errors
/// If the formula is not monodic.
fn summarise_connective<'a>(expr: &Expr, operands: &[Summary<'a>]) -> Result<Summary<'a>, Error> {
    let mut summary = Summary::default();
    for operand in operands {
        summary.free.extend_from_slice(&operand.free);
    }
    summary.free.sort();
    summary.free.dedup();
    let width = &mut summary.guard_width;
    match (expr.op(), operands) {
        (Op::Not, [a]) => {
            *width = a.guard_width.flipped();
            summary.is_guarded_existential = a.is_guarded_existential.flipped();
        }
        (Op::And, [a, b]) => width.asserted = a.guard_width.asserted.max(b.guard_width.asserted),
        (Op::Or, [a, b]) => width.negated = a.guard_width.negated.max(b.guard_width.negated),
        (Op::Implies, [a, b]) => width.negated = a.guard_width.asserted.max(b.guard_width.negated),
        _ => {}
    }
    if expr.op().is_temporal()
        && let [first, second, ..] = summary.free[..]
    {
        let reason = format!(
            "is not monodic: both {first} and {second} are free under its temporal operator"
        );
        return Err(Error::outside_logic(expr, reason));
    }
    Ok(summary)
}

/// Whether no predicate has more than one argument.
pub(crate) fn is_monadic(post_order: &PostOrder<'_>) -> bool {
    post_order.iter().all(|entry| match entry.expr.op() {
        Op::Predicate(_, arguments) => arguments.len() <= 1,
        _ => true,
    })
}

/// Each predicate must have one arity, and no proposition may be a variable as well.
pub(crate) fn verify_names(post_order: &PostOrder<'_>) -> Result<(), Error> {
    let exprs = post_order.iter().map(|entry| entry.expr);
    let mut arities = Map::default();
    let mut variables = Set::default();
    for expr in exprs.clone() {
        let (name, arguments) = match expr.op() {
            Op::Atom(name) => (name, &[][..]),
            Op::Predicate(name, arguments) => {
                if !(1..=MAX_VARIABLES).contains(&arguments.len()) {
                    let reason = format!("must have from 1 to {MAX_VARIABLES} arguments");
                    return Err(Error::outside_logic(expr, reason));
                }
                (name, &arguments[..])
            }
            Op::Forall(variable) | Op::Exists(variable) => {
                variables.insert(variable);
                continue;
            }
            _ => continue,
        };
        variables.extend(arguments);
        let arity = arguments.len();
        let earlier = *arities.entry(name).or_insert(arity);
        if arity != earlier {
            let reason =
                format!("gives {name} the arity {arity}, but elsewhere it has the arity {earlier}");
            return Err(Error::outside_logic(expr, reason));
        }
    }
    for expr in exprs {
        if matches!(expr.op(), Op::Atom(name) if variables.contains(name)) {
            let reason = "is used both as a variable and as a proposition";
            let hint =
                "`X`, `F` and `G` are operators; as the name of a predicate they need quotes";
            return Err(Error::outside_logic(expr, reason).with_hint(hint));
        }
    }
    Ok(())
}
