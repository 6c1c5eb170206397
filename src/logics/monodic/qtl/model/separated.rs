//! Tells constants from variables. A name that occurs both free and bound is renamed apart.

use crate::run::{Interrupt, Run};
use crate::syntax::{Expr, Name, Op, PostOrder};
use crate::util::hash::{Interner, Set};
use smallvec::SmallVec;

/// A formula in which no quantifier binds the name of a constant.
#[derive(Clone)]
pub(crate) struct Separated {
    pub(crate) expr: Expr,
    /// In the order in which they first occur.
    pub(crate) constants: Interner<Name>,
    /// Whether no temporal operator has two free variables.
    pub(crate) is_monodic: bool,
}

impl Separated {
    pub(crate) fn of(expr: &Expr, run: &mut Run) -> Result<Self, Interrupt> {
        let post_order = run.post_order(expr)?;
        let mut bound = Set::default();
        let mut arguments = Interner::default();
        for entry in post_order.iter() {
            match entry.expr.op() {
                Op::Forall(name) | Op::Exists(name) => {
                    bound.insert(name);
                }
                Op::Predicate(_, names) => arguments.extend(names),
                _ => {}
            }
        }
        let scopes = Scopes::of(&bound, &post_order, run)?;
        if !scopes.also_free.is_empty() {
            let suffix = fresh_suffix(bound.iter().chain(arguments.iter()).copied());
            let renamed = rename_bound(expr, &scopes.also_free, &suffix, run)?;
            return Self::of(&renamed, run);
        }
        let mut constants = Interner::default();
        for &name in arguments.iter() {
            if !bound.contains(name) {
                constants.insert(name.clone());
            }
        }
        Ok(Self {
            expr: expr.clone(),
            constants,
            is_monodic: scopes.is_monodic,
        })
    }
}

type Names<'a> = SmallVec<[&'a Name; 4]>;

/// Where the names that some quantifier binds are free.
struct Scopes<'a> {
    /// The names that are free in the whole formula, and so are constants there.
    also_free: Names<'a>,
    /// Whether no temporal operator has two of the names free.
    is_monodic: bool,
}

impl<'a> Scopes<'a> {
    fn of(
        bound: &Set<&Name>,
        post_order: &PostOrder<'a>,
        run: &mut Run,
    ) -> Result<Self, Interrupt> {
        let mut is_monodic = true;
        let also_free = post_order.fold(|expr, operands: &mut [Names<'a>]| {
            let mut free: Names<'a> = operands.iter().flatten().copied().collect();
            match expr.op() {
                Op::Predicate(_, arguments) => {
                    free.extend(arguments.iter().filter(|name| bound.contains(name)));
                }
                Op::Forall(variable) | Op::Exists(variable) => {
                    free.retain(|name| *name != variable)
                }
                _ => {}
            }
            free.sort();
            free.dedup();
            if free.len() > 1 && expr.op().is_temporal() {
                is_monodic = false;
            }
            run.step(2 + free.len())?;
            Ok::<_, Interrupt>(free)
        })?;
        Ok(Self {
            also_free,
            is_monodic,
        })
    }
}

/// More primes than any of `names` ends with. So the names with this suffix are new, and differ
/// from each other.
fn fresh_suffix<'a>(names: impl Iterator<Item = &'a Name>) -> String {
    let primes = |name: &str| name.len() - name.trim_end_matches('\'').len();
    let most = names.map(|name| primes(name.as_str())).max().unwrap_or(0);
    "'".repeat(most + 1)
}

/// `expr`, with `suffix` added to each of `names` wherever that is bound.
fn rename_bound(
    expr: &Expr,
    names: &[&Name],
    suffix: &str,
    run: &mut Run,
) -> Result<Expr, Interrupt> {
    run.fold(expr, |expr, operands: &mut [Expr], run| match expr.op() {
        op @ (Op::Forall(old) | Op::Exists(old)) if names.contains(&old) => {
            let new = Name::from(format!("{}{suffix}", old.as_str()));
            let body = substitute(&operands[0], old, &new, run)?;
            Ok(match op {
                Op::Forall(_) => body.forall(new),
                _ => body.exists(new),
            })
        }
        op => Ok(Expr::node(op.clone(), operands.iter().cloned())),
    })
}

/// `expr` with the argument `new` for each `old`, which it must not bind. Subformulas without `old`
/// stay shared.
fn substitute(expr: &Expr, old: &Name, new: &Name, run: &mut Run) -> Result<Expr, Interrupt> {
    run.fold(expr, |expr, operands: &mut [Expr], _| {
        debug_assert!(!matches!(expr.op(), Op::Forall(name) | Op::Exists(name) if name == old));
        let mut pairs = operands.iter().zip(expr.operands());
        let has_same_operands =
            pairs.all(|(result, operand)| result.address() == operand.address());
        Ok(match expr.op() {
            Op::Predicate(name, arguments) if arguments.contains(old) => {
                let rename = |argument| if argument == old { new } else { argument };
                Expr::predicate(name, arguments.iter().map(rename))
            }
            _ if has_same_operands => expr.clone(),
            op => Expr::node(op.clone(), operands.iter().cloned()),
        })
    })
}
