//! A walk that finds what stands under the quantifiers of a formula. That decides which games are
//! worth playing.

use crate::dag::{Id, View};
use crate::logics::branching::ectl::operator::{Formulas, Operator};
use crate::run::{Interrupt, Run};
use crate::util::hash::Set;

/// The over-approximation imposes each `A` on the witnesses of at most this many `E` formulas. Each
/// of those witnesses is one more successor of every state.
const MAX_WITNESSES: usize = 4;

#[derive(Default)]
pub(crate) struct Features {
    /// Whether there is an `F G` under `A`.
    pub(crate) has_persistence: bool,
    /// Whether there is a disjunction under `A`.
    pub(crate) has_disjunction: bool,
    /// The first few `E` formulas that are over a conjunction, or are
    /// [external](Operator::External).
    pub(crate) witnessed: Vec<Id>,
    /// The path formula of each `A` that is [external](Operator::External).
    pub(crate) external_universals: Vec<Id>,
}

/// Where a formula stands.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Position {
    /// In the Boolean combination right under an `A`.
    UnderAll,
    Elsewhere,
}

impl Features {
    /// The features of a formula of ECTL#.
    pub(super) fn of(dag: &Formulas, root: Id, run: &mut Run) -> Result<Self, Interrupt> {
        Self::with_external(dag, root, |_| None, run)
    }

    /// The features of a formula that may have external operators. If such an operator is a
    /// quantifier, `scope` gives the path formula under it.
    pub(crate) fn with_external(
        dag: &Formulas,
        root: Id,
        scope: impl Fn(Id) -> Option<Id>,
        run: &mut Run,
    ) -> Result<Self, Interrupt> {
        let mut features = Self::default();
        let mut seen = Set::default();
        let mut stack = vec![(root, Position::Elsewhere)];
        while let Some((formula, position)) = stack.pop() {
            run.step(2)?;
            let view = dag.view(formula);
            if matches!(view, View::Atom(..)) || !seen.insert((formula, position)) {
                continue;
            }
            let sign = formula.is_positive();
            let is_under_all = position == Position::UnderAll;
            // A node stores its operands as they are in its positive formula.
            let mut visit = |operands: &[Id], position| {
                stack.extend(
                    operands
                        .iter()
                        .map(|operand| (operand.signed(sign), position)),
                );
            };
            match view {
                View::And(operands) => visit(operands, position),
                View::NotAnd(operands) => {
                    features.has_disjunction |= is_under_all;
                    visit(operands, position);
                }
                View::Own(&Operator::All(path), true) => visit(&[path], Position::UnderAll),
                View::Own(&Operator::All(path), false) => {
                    if matches!(dag.view(!path), View::And(_)) {
                        features.add_witnessed(formula);
                    }
                    visit(&[path], Position::Elsewhere);
                }
                View::Own(&Operator::Now(state), _) => visit(&[state], Position::Elsewhere),
                View::Own(&Operator::Until { hold, goal, then }, _) => {
                    visit(&[hold, goal, then], Position::Elsewhere);
                }
                View::Own(&Operator::Recurs(state), is_recurrence) => {
                    features.has_persistence |= is_under_all && !is_recurrence;
                    visit(&[state], Position::Elsewhere);
                }
                // In the other cases, the operands have their signs already.
                View::Next(state) => stack.push((state, Position::Elsewhere)),
                View::Until(left, right) | View::Release(left, right) => {
                    stack.extend([(left, Position::Elsewhere), (right, Position::Elsewhere)]);
                }
                _ => {
                    let Some(path) = scope(formula) else { continue };
                    if sign {
                        features.external_universals.push(path);
                    } else {
                        features.add_witnessed(formula);
                    }
                    stack.push((path, Position::Elsewhere));
                }
            }
        }
        Ok(features)
    }

    fn add_witnessed(&mut self, existential: Id) {
        if self.witnessed.len() < MAX_WITNESSES {
            self.witnessed.push(existential);
        }
    }
}
