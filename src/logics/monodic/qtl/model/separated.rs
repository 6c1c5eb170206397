//! Telling constants from variables.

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
                Op::Forall(name) | Op::Exists(name) => bound.extend([name]),
                Op::Predicate(_, own) => arguments.extend(own),
                _ => {}
            }
        }
        let (also_free, is_monodic) = free_among(&bound, &post_order, run)?;
        if also_free.is_empty() {
            let mut constants = Interner::default();
            constants.extend(
                arguments
                    .iter()
                    .filter(|name| !bound.contains(*name))
                    .map(|&name| name.clone()),
            );
            return Ok(Self {
                expr: expr.clone(),
                constants,
                is_monodic,
            });
        }

        // No name has a longer run of primes at its end, so these are new, and differ from each other.
        let primes =
            |name: &&Name| name.as_str().len() - name.as_str().trim_end_matches('\'').len();
        let suffix = "'".repeat(
            1 + bound
                .iter()
                .chain(arguments.iter())
                .map(primes)
                .max()
                .unwrap_or(0),
        );
        let unused = |name: &Name| Name::from(format!("{}{suffix}", name.as_str()));
        let renamed = run.fold(expr, |expr, operands: &mut [Expr], run| match expr.op() {
            Op::Forall(name) if also_free.contains(&name) => {
                Ok(replaced(&operands[0], name, &unused(name), run)?.forall(unused(name)))
            }
            Op::Exists(name) if also_free.contains(&name) => {
                Ok(replaced(&operands[0], name, &unused(name), run)?.exists(unused(name)))
            }
            op => Ok(Expr::node(op.clone(), operands.iter().cloned())),
        })?;
        Self::of(&renamed, run)
    }
}

type Names<'a> = SmallVec<[&'a Name; 4]>;

/// Those of `names` that are free in the formula, and whether no temporal operator has two of them free.
fn free_among<'a>(
    names: &Set<&Name>,
    post_order: &PostOrder<'a>,
    run: &mut Run,
) -> Result<(Names<'a>, bool), Interrupt> {
    let mut is_monodic = true;
    let free = post_order.fold(|expr, operands: &mut [Names<'a>]| {
        let mut free: Names<'a> = operands.iter().flatten().copied().collect();
        match expr.op() {
            Op::Predicate(_, arguments) => {
                free.extend(arguments.iter().filter(|name| names.contains(name)))
            }
            Op::Forall(bound) | Op::Exists(bound) => free.retain(|name| *name != bound),
            _ => {}
        }
        free.sort();
        free.dedup();
        is_monodic &= free.len() < 2 || !expr.op().is_temporal();
        run.step(2 + free.len()).map(|()| free)
    })?;
    Ok((free, is_monodic))
}

/// `expr` with the argument `new` for each `old`, which it must not bind.
fn replaced(expr: &Expr, old: &Name, new: &Name, run: &mut Run) -> Result<Expr, Interrupt> {
    run.fold(expr, |expr, operands: &mut [Expr], _| {
        Ok(match expr.op() {
            Op::Predicate(name, arguments) if arguments.contains(old) => Expr::predicate(
                name,
                arguments
                    .iter()
                    .map(|argument| if argument == old { new } else { argument }),
            ),
            _ if operands
                .iter()
                .zip(expr.operands())
                .all(|(new, old)| new.address() == old.address()) =>
            {
                expr.clone()
            }
            op => Expr::node(op.clone(), operands.iter().cloned()),
        })
    })
}
