//! The existential rules, which place witnesses.
//!
//! | rule | on [a, b] | new points | gives |
//! |---|---|---|---|
//! | C | `φ C ψ` | m | `φ` on [a, m], and `ψ` on [m, b] |
//! | D | `φ D ψ` | m | `φ` on [m, a], and `ψ` on [m, b] |
//! | T | `φ T ψ` | m | `φ` on [b, m], and `ψ` on [a, m] |
//! | ◇ | `<R> φ` | c and d, unless `R` ties them to a or b | [c, d] is in the relation `R`, and `φ` on it |
//!
//! The paper has a case for each old point and each gap. Here a new point is only a new name, and
//! the solver finds out where it lies, and whether it is an old one.

use super::branch::Assertion;
use super::candidate::Candidate;
use super::labelled::Origin;
use super::tree::Tree;
use crate::dag::{Id, View};
use crate::logics::intervals::operator::{Interval, Modality, Operator};
use crate::logics::intervals::relations::{End, Relations};
use crate::util::hash::Map;

/// How many generations an existential may wait while other points happen to meet it.
const GRACE: u32 = 2;
/// The witnesses of one transition, beside one for every two points.
const FIRST_WITNESSES: usize = 4;
/// Of those, the most for one formula. Its first witnesses often serve it on the other intervals too.
const WITNESSES_PER_FORMULA: usize = 3;

/// An existential on a branch, which has no witness yet.
#[derive(Clone, Copy)]
pub(super) struct Existential {
    pub(super) labelled: Id,
    pub(super) modality: Modality,
    interval: Interval,
}

/// The existentials that are next, and the generation of the oldest one that is false.
pub(super) struct Due {
    pub(super) existentials: Vec<Existential>,
    pub(super) generation: u32,
}

impl Tree {
    /// `None` if every existential is true in `candidate`, or has its witness.
    ///
    /// The oldest go first, and each generation is finite. So on an endless branch each gets its witness.
    pub(super) fn due(&self, candidate: &Candidate<'_>) -> Option<Due> {
        let mut unmet = Vec::new();
        let mut met = Vec::new();
        for group in candidate.branch.groups() {
            let Assertion { formula, cell, .. } = group[0];
            let View::Own(&Operator::Modal(modality), true) = self.labelled.dag.view(formula)
            else {
                continue;
            };
            // One witness serves all the names of a cell.
            let mut is_met = candidate.holds(formula, cell)
                || group
                    .iter()
                    .any(|own| self.witnessed.contains(&own.labelled));
            for &Assertion {
                labelled, interval, ..
            } in group
                .iter()
                .filter(|own| !self.witnessed.contains(&own.labelled))
            {
                let existential = Existential {
                    labelled,
                    modality,
                    interval,
                };
                let generation = self.labelled.generation(interval);
                if std::mem::replace(&mut is_met, true) {
                    met.push((generation + GRACE, existential));
                } else {
                    unmet.push((generation, existential));
                }
            }
        }
        let generation = unmet.iter().map(|&(generation, _)| generation).min()?;
        let mut waiting = unmet;
        waiting.extend(met.into_iter().filter(|&(due, _)| due <= generation));
        waiting.sort_by_key(|&(due, existential)| (due, existential.labelled));
        let mut taken = Map::<Modality, usize>::default();
        waiting.retain(|(_, existential)| {
            let count = taken.entry(existential.modality).or_default();
            *count += 1;
            *count <= WITNESSES_PER_FORMULA
        });
        waiting.truncate(FIRST_WITNESSES + self.labelled.points() / 2);
        Some(Due {
            existentials: waiting
                .into_iter()
                .map(|(_, existential)| existential)
                .collect(),
            generation,
        })
    }

    /// Gives `existential` its witness, on every branch that has it.
    pub(super) fn place_witness(&mut self, existential: Existential) {
        let Existential {
            labelled: premise,
            modality,
            interval,
        } = existential;
        if !self.witnessed.insert(premise) {
            return;
        }
        let origin = Origin {
            generation: self.labelled.generation(interval) + 1,
            existential: Some(premise),
            is_end: false,
        };
        let parts = match modality {
            Modality::Binary(binary, [left, right]) => {
                let labelled = &mut self.labelled;
                let [first, second] = binary.intervals(interval, labelled.new_point(origin));
                let placing = [labelled.is_interval(first), labelled.is_interval(second)];
                [
                    placing,
                    [
                        labelled.asserted(left, first),
                        labelled.asserted(right, second),
                    ],
                ]
                .concat()
            }
            Modality::Related(relations, operand) => {
                self.related_witness(relations, operand, interval, origin)
            }
        };
        for part in parts {
            self.conclude(premise, part);
        }
    }

    fn related_witness(
        &mut self,
        relations: Relations,
        operand: Id,
        (a, b): Interval,
        origin: Origin,
    ) -> Vec<Id> {
        let description = self.description(relations);
        let labelled = &mut self.labelled;
        let [c, d] = [End::C, End::D].map(|end| match description.tied(end) {
            Some(known) => [a, b][known as usize],
            None => labelled.new_point(Origin {
                is_end: end == End::D,
                ..origin
            }),
        });
        let ends = [a, b, c, d];
        let mut parts = vec![
            labelled.is_interval((c, d)),
            labelled.all(&description.always, ends),
        ];
        match &description.exceptions {
            Some(exceptions) => parts.extend(
                exceptions
                    .iter()
                    .map(|exception| !labelled.all(exception, ends)),
            ),
            None => {
                let cases: Vec<Id> = description
                    .cases
                    .iter()
                    .map(|case| labelled.all(case, ends))
                    .collect();
                parts.push(labelled.dag.or(cases));
            }
        }
        parts.push(labelled.asserted(operand, (c, d)));
        parts
    }
}
