//! Checking a model against a large terminology.
//!
//! Most axioms of such a terminology are about concepts that have no instance in the model. They
//! hold vacuously, and are dropped before the formula is evaluated.

use crate::logics::monodic::quasimodel::Quasimodel;
use crate::run::{Interrupt, Run};
use crate::syntax::{Expr, Name, Op};
use crate::util::hash::Set;

/// How deep into a concept a reason for its being empty is sought.
const MAX_DEPTH: usize = 6;
/// With fewer axioms there is nothing to gain.
const MIN_AXIOMS: usize = 32;

/// A formula that has the value of `expr` in `model`. It lacks the axioms whose left side is empty
/// at all times.
pub(super) fn without_vacuous_axioms(
    model: &Quasimodel,
    expr: &Expr,
    run: &mut Run,
) -> Result<Expr, Interrupt> {
    let conjuncts = conjuncts(expr);
    if conjuncts.len() < MIN_AXIOMS {
        return Ok(expr.clone());
    }
    let mut inhabited = Inhabited::default();
    for moment in model.moments() {
        for individual in &moment.individuals {
            run.step(1 + individual.labels.iter().len())?;
            for (name, holds) in individual.labels.iter() {
                if holds {
                    inhabited.concepts.insert(name);
                }
            }
        }
        // The checker must see every role of the formula, to refuse one that is not binary.
        if moment.facts().any(|(_, tuple)| tuple.len() != 2) {
            return Ok(expr.clone());
        }
        inhabited.roles.extend(moment.relations.keys());
    }
    run.step(2 * conjuncts.len())?;
    run.allocate(conjuncts.len() * Expr::NODE_BYTES);
    let remaining = conjuncts
        .into_iter()
        .filter(|conjunct| !inhabited.is_vacuous(conjunct.expr));
    Ok(Expr::conjunction(remaining.map(Conjunct::to_expr)))
}

#[derive(Clone, Copy)]
struct Conjunct<'a> {
    expr: &'a Expr,
    /// Whether it stands under a `G`.
    is_invariant: bool,
}

impl Conjunct<'_> {
    fn to_expr(self) -> Expr {
        let expr = self.expr.clone();
        if self.is_invariant {
            expr.always()
        } else {
            expr
        }
    }
}

/// The conjuncts of `expr`, including those under `G`.
fn conjuncts(expr: &Expr) -> Vec<Conjunct<'_>> {
    let mut conjuncts = Vec::new();
    let mut seen = Set::default();
    let mut stack = vec![Conjunct {
        expr,
        is_invariant: false,
    }];
    while let Some(conjunct) = stack.pop() {
        let Conjunct { expr, is_invariant } = conjunct;
        if expr.is_shared() && !seen.insert((expr.address(), is_invariant)) {
            continue;
        }
        match expr.op() {
            Op::And => {
                let operands = expr.operands().iter();
                stack.extend(operands.map(|expr| Conjunct { expr, is_invariant }));
            }
            Op::Always => stack.push(Conjunct {
                expr: &expr.operands()[0],
                is_invariant: true,
            }),
            _ => conjuncts.push(conjunct),
        }
    }
    conjuncts
}

/// The concept names and roles that are not empty at some moment.
#[derive(Default)]
struct Inhabited<'a> {
    concepts: Set<&'a Name>,
    roles: Set<&'a Name>,
}

impl Inhabited<'_> {
    fn is_vacuous(&self, axiom: &Expr) -> bool {
        match (axiom.op(), axiom.operands()) {
            (Op::Included, [subconcept, _]) => self.is_empty(subconcept, MAX_DEPTH),
            (Op::Equal, [left, right]) => {
                self.is_empty(left, MAX_DEPTH) && self.is_empty(right, MAX_DEPTH)
            }
            _ => false,
        }
    }

    /// Whether `concept` is sure to have no instance at any time.
    fn is_empty(&self, concept: &Expr, depth: usize) -> bool {
        let is_empty = |operand| depth > 0 && self.is_empty(operand, depth - 1);
        match (concept.op(), concept.operands()) {
            (Op::Bottom, _) => true,
            (Op::Atom(name), _) => !self.concepts.contains(name),
            (Op::And, [left, right]) => is_empty(right) || is_empty(left),
            (Op::Or, [left, right]) => is_empty(right) && is_empty(left),
            (Op::SomeRelated(role), [filler]) => is_empty(filler) || !self.roles.contains(role),
            (Op::Next | Op::Eventually | Op::Always, [operand]) => is_empty(operand),
            _ => false,
        }
    }
}
