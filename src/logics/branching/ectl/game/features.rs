//! What stands under the quantifiers of a formula, which decides the games that are worth playing.

use crate::dag::{Id, View};
use crate::logics::branching::ectl::operator::{Formulas, Operator};
use crate::run::{Interrupt, Run};
use crate::util::hash::Set;

/// The most witnesses that the relaxed game keeps up in every state.
const MAX_WITNESSES: usize = 4;

#[derive(Default)]
pub(crate) struct Features {
    /// An `F G` under `A`.
    pub(crate) has_stability: bool,
    /// A disjunction under `A`.
    pub(crate) has_disjunction: bool,
    /// The first few `E` formulas over a conjunction.
    pub(crate) conjunctive: Vec<Id>,
    /// The path formula of each `A` that belongs to a wider logic.
    pub(crate) wider: Vec<Id>,
}

/// Where a formula stands.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    /// In the Boolean combination right under an `A`.
    UnderAll,
    Elsewhere,
}

impl Features {
    pub(super) fn of(dag: &Formulas, root: Id, run: &mut Run) -> Result<Self, Interrupt> {
        Self::of_wider(dag, root, &|_| None, run)
    }

    /// For a quantifier of a wider logic, `scope` gives the path formula under it.
    pub(crate) fn of_wider(
        dag: &Formulas,
        root: Id,
        scope: &dyn Fn(Id) -> Option<Id>,
        run: &mut Run,
    ) -> Result<Self, Interrupt> {
        let mut features = Self::default();
        let mut seen = Set::default();
        let mut stack = vec![(root, Place::Elsewhere)];
        while let Some((formula, place)) = stack.pop() {
            run.step(2)?;
            let sign = formula.is_positive();
            let mut visit = |operands: &[Id], place| {
                stack.extend(operands.iter().map(|operand| (operand.signed(sign), place)));
            };
            match dag.view(formula) {
                View::Atom(..) => {}
                _ if !seen.insert((formula, place)) => {}
                View::And(operands) => visit(operands, place),
                View::NotAnd(operands) => {
                    features.has_disjunction |= place == Place::UnderAll;
                    visit(operands, place);
                }
                View::Next(state) => stack.push((state, Place::Elsewhere)),
                View::Own(&Operator::All(path), true) => visit(&[path], Place::UnderAll),
                View::Own(&Operator::All(path), false) => {
                    if matches!(dag.view(!path), View::And(_)) {
                        features.note_conjunctive(formula);
                    }
                    visit(&[path], Place::Elsewhere);
                }
                View::Own(&Operator::Now(state), _) => visit(&[state], Place::Elsewhere),
                View::Own(&Operator::Until { hold, goal, then }, _) => {
                    visit(&[hold, goal, then], Place::Elsewhere)
                }
                View::Own(&Operator::Recurs(state), is_recurrence) => {
                    features.has_stability |= place == Place::UnderAll && !is_recurrence;
                    visit(&[state], Place::Elsewhere);
                }
                View::Until(left, right) | View::Release(left, right) => {
                    stack.extend([(left, Place::Elsewhere), (right, Place::Elsewhere)]);
                }
                _ => {
                    let Some(path) = scope(formula) else { continue };
                    if sign {
                        features.wider.push(path);
                    } else {
                        features.note_conjunctive(formula);
                    }
                    stack.push((path, Place::Elsewhere));
                }
            }
        }
        Ok(features)
    }

    fn note_conjunctive(&mut self, formula: Id) {
        if self.conjunctive.len() < MAX_WITNESSES {
            self.conjunctive.push(formula);
        }
    }
}
