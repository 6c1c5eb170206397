//! Walks over subformulas, for the analyses that run before the search starts.

use super::operator::{Formulas, Operator};
use crate::dag::{Id, Ids, View};
use crate::run::{Interrupt, Run};
use crate::util::hash::Set;
use crate::util::heap_size::{HeapSize, vec_bytes};
use smallvec::smallvec;

impl Formulas {
    /// The operands of `formula`, each with the sign that it has there.
    pub(super) fn operands(&self, formula: Id) -> Ids {
        match self.dag.view(formula) {
            View::And(operands) | View::NotAnd(operands) => operands
                .iter()
                .map(|operand| operand.signed(formula.is_positive()))
                .collect(),
            View::Next(a) => smallvec![a],
            View::Until(a, b) | View::Release(a, b) => smallvec![a, b],
            View::Own(&Operator::Yesterday(a), sign) => smallvec![a.signed(sign)],
            View::Own(&Operator::Since(a, b), sign) => smallvec![a.signed(sign), b.signed(sign)],
            _ => Ids::new(),
        }
    }

    /// The formula whose promise the rule for `formula` can ask for.
    pub(super) fn recalled_by(&self, formula: Id) -> Option<Id> {
        match self.dag.view(formula) {
            View::Own(&Operator::Yesterday(a), sign) => Some(a.signed(sign)),
            View::Own(Operator::Since(..), _) => Some(formula),
            _ => None,
        }
    }
}

/// The formulas that `parts` leads to from `root`, and `root` itself.
///
/// They are sorted by number, which puts an operand before the formulas that contain it.
pub(super) fn reachable(
    root: Id,
    parts: impl Fn(Id) -> Ids,
    run: &mut Run,
) -> Result<Vec<Id>, Interrupt> {
    let mut found = vec![root];
    let mut seen = Set::from_iter([root]);
    let mut next = 0;
    let mut reservation = run.reservation();
    while let Some(&formula) = found.get(next) {
        next += 1;
        let parts = parts(formula);
        run.step(1 + parts.len())?;
        reservation.set(vec_bytes(&found) + seen.heap_bytes());
        for part in parts {
            debug_assert!(part < formula, "an operand is made before its formula");
            if seen.insert(part) {
                found.push(part);
            }
        }
    }
    found.sort_unstable();
    Ok(found)
}
