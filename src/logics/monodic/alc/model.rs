//! Checking a model against a large terminology, most of which is about concepts that it has no instance of.

use crate::logics::monodic::quasimodel::Quasimodel;
use crate::run::{Interrupt, Run};
use crate::syntax::{Expr, Name, Op};
use crate::util::hash::Set;

/// How far into a concept the reason for its being empty is sought.
const DEEPEST: usize = 6;
/// With fewer axioms there is nothing to gain.
const MIN_AXIOMS: usize = 32;

/// The concept names and roles that are not empty at some moment.
struct Inhabited<'a> {
    concepts: Set<&'a Name>,
    roles: Set<&'a Name>,
}

/// A formula that has the value of `expr` in `model`: it lacks axioms whose left side is empty at all times.
pub(super) fn without_idle_axioms(
    model: &Quasimodel,
    expr: &Expr,
    run: &mut Run,
) -> Result<Expr, Interrupt> {
    let axioms = conjuncts(expr);
    if axioms.len() < MIN_AXIOMS {
        return Ok(expr.clone());
    }
    let (concepts, roles) = Default::default();
    let mut inhabited = Inhabited { concepts, roles };
    for moment in model.moments() {
        for individual in &moment.individuals {
            run.step(1 + individual.labels.iter().len())?;
            inhabited.concepts.extend(
                individual
                    .labels
                    .iter()
                    .filter(|&(_, holds)| holds)
                    .map(|(name, _)| name),
            );
        }
        // The full check is to refuse such a model.
        if moment.facts().any(|(_, tuple)| tuple.len() != 2) {
            return Ok(expr.clone());
        }
        inhabited.roles.extend(moment.relations.keys());
    }
    run.step(2 * axioms.len())?;
    let busy = axioms
        .into_iter()
        .filter(|(axiom, _)| !inhabited.is_idle(axiom));
    Ok(Expr::conjunction(busy.map(|(axiom, is_invariant)| {
        if is_invariant {
            axiom.clone().always()
        } else {
            axiom.clone()
        }
    })))
}

/// The conjuncts, also those under `G`; and for each, whether it stands under one.
fn conjuncts(expr: &Expr) -> Vec<(&Expr, bool)> {
    let mut conjuncts = Vec::new();
    let mut stack = vec![(expr, false)];
    let mut seen = Set::default();
    while let Some((expr, is_invariant)) = stack.pop() {
        match expr.op() {
            _ if expr.is_shared() && !seen.insert((expr.address(), is_invariant)) => {}
            Op::And => stack.extend(
                expr.operands()
                    .iter()
                    .map(|operand| (operand, is_invariant)),
            ),
            Op::Always => stack.push((&expr.operands()[0], true)),
            _ => conjuncts.push((expr, is_invariant)),
        }
    }
    conjuncts
}

impl Inhabited<'_> {
    fn is_idle(&self, axiom: &Expr) -> bool {
        match (axiom.op(), axiom.operands()) {
            (Op::Included, [narrower, _]) => self.is_empty(narrower, DEEPEST),
            (Op::Equal, [left, right]) => {
                self.is_empty(left, DEEPEST) && self.is_empty(right, DEEPEST)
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
