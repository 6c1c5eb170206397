//! Looking inside a requirement: its parts, its triggers and its atoms.
//!
//! All of it follows the outline, in which a comparison is one atom, and takes the formula along.

use super::{Entry, Specification};
use crate::calculus::Logic;
use crate::syntax::{Expr, Op};
use crate::text::{Admit, Stated};
use crate::util::hash::Set;

/// How many operators a part or a trigger may lie under.
const DEEPEST: usize = 32;
/// Shared subformulas could have exponentially many parts.
const MAX_VISITS: usize = 100_000;

impl<L: Logic> Specification<L> {
    /// An equivalent specification, in which a requirement such as `G (a & b & c)` has become `G a`, `G b` and `G c`.
    /// So its [core](Self::core) goes inside requirements. Each part keeps the name and the place of its whole.
    ///
    /// ```
    /// use temporal_tableaux::{Ltl, Specification, Tableau};
    ///
    /// let specification: Specification<Ltl> = "@safe: G (!a & (b -> c) & d); @go: F (b & !c);".parse()?;
    /// let parts = specification.parts();
    /// let core = parts.core(&mut Tableau::new(Ltl));
    /// assert_eq!(parts.wording(core.conflict().unwrap()[0]), "G (b -> c)");
    /// # Ok::<(), temporal_tableaux::Error>(())
    /// ```
    #[must_use]
    pub fn parts(&self) -> Self {
        let split = self.with(split(&self.entries(), L::admit));
        if L::admit(&split.whole.stated.formula).is_ok() {
            split
        } else {
            self.clone()
        }
    }
}

/// The parts of each entry; or the entry itself, if one of them is outside the logic.
fn split(entries: &[&Entry], admit: Admit) -> Vec<Entry> {
    let mut split = Vec::new();
    for &entry in entries {
        let parts = parts(&entry.stated);
        if parts.iter().any(|part| admit(&part.formula).is_err()) {
            split.push(entry.clone());
        } else {
            split.extend(parts.into_iter().map(|stated| Entry {
                stated,
                ..entry.clone()
            }));
        }
    }
    split
}

fn operand(stated: &Stated, place: usize) -> Stated {
    Stated {
        formula: stated.formula.operands()[place].clone(),
        outline: stated.outline.operands()[place].clone(),
    }
}

/// `expr`, with another operand at `place`.
fn replaced(expr: &Expr, place: usize, operand: Expr) -> Expr {
    let mut operands = expr.operands().to_vec();
    operands[place] = operand;
    Expr::node(expr.op().clone(), operands)
}

/// The operator of the outline, unless it is an atom that stands for more.
fn operator(stated: &Stated) -> Option<&Op> {
    Some(stated.outline.op()).filter(|&op| op == stated.formula.op())
}

/// The operand in which the operator distributes over `&`.
fn distributing(stated: &Stated) -> Option<usize> {
    use Op::*;
    match operator(stated)? {
        Always | Next | WeakNext | WeakUntil | Historically | Yesterday | WeakYesterday => Some(0),
        AllPaths | Knows(_) | Forall(_) | Necessarily | Everywhere | EveryInterval(_) => Some(0),
        Implies | Release | Triggered => Some(1),
        Or if *stated.outline.operands()[0].op() == Not => Some(1),
        _ => None,
    }
}

/// Formulas whose conjunction says what `stated` does.
pub(super) fn parts(stated: &Stated) -> Vec<Stated> {
    parts_within(stated, DEEPEST, &mut 0)
}

fn parts_within(stated: &Stated, depth: usize, visits: &mut usize) -> Vec<Stated> {
    let mut parts = Vec::new();
    let mut stack = vec![stated.clone()];
    while let Some(whole) = stack.pop() {
        *visits += 1;
        match distributing(&whole) {
            _ if *visits > MAX_VISITS => parts.push(whole),
            None if operator(&whole) == Some(&Op::And) => {
                stack.extend([operand(&whole, 1), operand(&whole, 0)])
            }
            Some(place) if depth > 0 => {
                let within = |part: Stated| Stated {
                    formula: replaced(&whole.formula, place, part.formula),
                    outline: replaced(&whole.outline, place, part.outline),
                };
                parts.extend(
                    parts_within(&operand(&whole, place), depth - 1, visits)
                        .into_iter()
                        .map(within),
                );
            }
            _ => parts.push(whole),
        }
    }
    parts
}

/// The condition of an implication.
pub(super) struct Trigger {
    pub(super) outline: Expr,
    /// That it never holds where the requirement asks about it.
    pub(super) never: Expr,
}

/// The triggers of one of the [`parts`], from the outside in.
pub(super) fn triggers(part: &Stated) -> Vec<Trigger> {
    let mut triggers = Vec::new();
    let mut context = Vec::<(Expr, usize)>::new();
    let mut rest = part.clone();
    while context.len() <= DEEPEST {
        let condition = match (operator(&rest), distributing(&rest)) {
            (Some(Op::Implies), _) => Some((operand(&rest, 0).outline, !operand(&rest, 0).formula)),
            (Some(Op::Or), Some(_)) => Some((
                operand(&rest, 0).outline.operands()[0].clone(),
                operand(&rest, 0).formula,
            )),
            (Some(Op::Included), _) => Some((
                operand(&rest, 0).outline,
                replaced(&rest.formula, 1, Expr::bottom()),
            )),
            _ => None,
        };
        if let Some((outline, denial)) = condition {
            let never = context.iter().rev().fold(denial, |inner, (outer, place)| {
                replaced(outer, *place, inner)
            });
            triggers.push(Trigger { outline, never });
        }
        let Some(place) = distributing(&rest) else {
            break;
        };
        context.push((rest.formula.clone(), place));
        rest = operand(&rest, place);
    }
    triggers
}

/// The atoms, predicates and comparisons of `stated`, from left to right, but for those that have been `seen`.
pub(super) fn atoms(stated: &Stated, seen: &mut Set<Expr>) -> Vec<Stated> {
    let mut atoms = Vec::new();
    let mut stack = vec![stated.clone()];
    while let Some(own) = stack.pop() {
        match own.outline.op() {
            _ if !seen.insert(own.outline.clone()) => {}
            Op::Atom(_) | Op::Predicate(..) => atoms.push(own),
            op if operator(&own).is_some() => {
                stack.extend((0..op.arity()).rev().map(|place| operand(&own, place)))
            }
            _ => {}
        }
    }
    atoms
}
