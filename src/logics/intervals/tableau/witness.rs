//! The existential rules, which name new points as witnesses, and the fair order in which they are
//! applied.
//!
//! | rule | on [a, b] | new points | gives |
//! |---|---|---|---|
//! | C | `φ C ψ` | m | `φ` on [a, m], and `ψ` on [m, b] |
//! | D | `φ D ψ` | m | `φ` on [m, a], and `ψ` on [m, b] |
//! | T | `φ T ψ` | m | `φ` on [b, m], and `ψ` on [a, m] |
//! | ◇ | `<R> φ` | c and d, unless `R` ties them to a or b | [c, d] is in `R`, and `φ` on it |
//!
//! The paper has a case for each old point and each gap. Here a new point is only a new name, like
//! a Skolem constant. The solver finds out where it lies, and whether it equals an old point.

use super::branch::Assertion;
use super::candidate::Candidate;
use super::labelled::{Endpoint, Origin};
use super::tree::Tree;
use crate::dag::{Id, View};
use crate::logics::intervals::operator::{Binary, Interval, Modality, Operator};
use crate::logics::intervals::relations::{End, Relations};
use crate::util::hash::Map;

/// An existential that other points happen to satisfy waits this many generations for its witness.
const SATISFIED_DELAY: u32 = 2;
/// One transition gives at most this many existentials their witnesses, plus one for every
/// [`POINTS_PER_EXTRA_WITNESS`] points that have been named.
const BASE_WITNESSES: usize = 4;
const POINTS_PER_EXTRA_WITNESS: usize = 2;
/// One transition gives at most this many witnesses to one formula. The first witnesses often serve
/// the formula on other intervals too.
const MAX_WITNESSES_PER_FORMULA: usize = 3;

/// An existential on a branch, which has no witness yet.
#[derive(Clone, Copy)]
pub(super) struct Existential {
    pub(super) labelled: Id,
    pub(super) modality: Modality,
    interval: Interval,
}

/// The existentials that get their witnesses in the next transition.
pub(super) struct DueExistentials {
    pub(super) existentials: Vec<Existential>,
    /// The generation of the oldest existential that the candidate does not satisfy.
    pub(super) generation: u32,
}

/// An existential, and the generation in which it is due.
struct Scheduled {
    due_in: u32,
    existential: Existential,
}

/// The existentials on a branch that have no witness.
#[derive(Default)]
struct Unwitnessed {
    /// False in the candidate.
    unsatisfied: Vec<Scheduled>,
    /// True in the candidate, or served by the witness for another name of the same cell.
    satisfied: Vec<Scheduled>,
}

impl Tree {
    /// `None` if every existential is true in `candidate`, or has its witness.
    ///
    /// The oldest existentials go first, and each generation is finite. So on an infinite branch,
    /// each existential gets its witness.
    pub(super) fn due_existentials(&self, candidate: &Candidate<'_>) -> Option<DueExistentials> {
        let unwitnessed = self.unwitnessed(candidate);
        let mut due = unwitnessed.unsatisfied;
        let generation = due.iter().map(|scheduled| scheduled.due_in).min()?;
        let is_due = |scheduled: &Scheduled| scheduled.due_in <= generation;
        due.extend(unwitnessed.satisfied.into_iter().filter(is_due));
        due.sort_by_key(|scheduled| (scheduled.due_in, scheduled.existential.labelled));

        let mut count_by_formula: Map<Modality, usize> = Map::default();
        due.retain(|scheduled| {
            let modality = scheduled.existential.modality;
            let count = count_by_formula.entry(modality).or_default();
            *count += 1;
            *count <= MAX_WITNESSES_PER_FORMULA
        });
        due.truncate(BASE_WITNESSES + self.formulas.points() / POINTS_PER_EXTRA_WITNESS);
        let existentials = due.into_iter().map(|scheduled| scheduled.existential);
        Some(DueExistentials {
            existentials: existentials.collect(),
            generation,
        })
    }

    fn unwitnessed(&self, candidate: &Candidate<'_>) -> Unwitnessed {
        let has_witness = |assertion: &Assertion| self.witnessed.contains(&assertion.labelled);
        let mut unwitnessed = Unwitnessed::default();
        for group in candidate.branch.groups() {
            let Assertion { formula, cell, .. } = group[0];
            let View::Own(&Operator::Modal(modality), true) = self.formulas.dag.view(formula)
            else {
                continue;
            };
            let mut is_satisfied = candidate.holds(formula, cell) || group.iter().any(has_witness);
            for assertion in group.iter().filter(|assertion| !has_witness(assertion)) {
                let existential = Existential {
                    labelled: assertion.labelled,
                    modality,
                    interval: assertion.interval,
                };
                let generation = self.formulas.generation(assertion.interval);
                if is_satisfied {
                    unwitnessed.satisfied.push(Scheduled {
                        due_in: generation + SATISFIED_DELAY,
                        existential,
                    });
                } else {
                    unwitnessed.unsatisfied.push(Scheduled {
                        due_in: generation,
                        existential,
                    });
                    // One witness serves all the names of a cell.
                    is_satisfied = true;
                }
            }
        }
        unwitnessed
    }

    /// Gives `existential` its witness, on every branch that has it, unless it has one already.
    pub(super) fn add_witness(&mut self, existential: Existential) {
        let premise = existential.labelled;
        let is_new = self.witnessed.insert(premise);
        if !is_new {
            return;
        }
        let interval = existential.interval;
        let origin = Origin {
            generation: self.formulas.generation(interval) + 1,
            existential: Some(premise),
            endpoint: Endpoint::Start,
        };
        let consequences = match existential.modality {
            Modality::Binary(binary, operands) => {
                self.binary_witness(binary, operands, interval, origin)
            }
            Modality::Related(relations, operand) => {
                self.related_witness(relations, operand, interval, origin)
            }
        };
        for consequence in consequences {
            self.conclude(premise, consequence);
        }
    }

    /// Names the point m for `C`, `D` or `T` on `interval`, and returns what the rule says of it.
    fn binary_witness(
        &mut self,
        binary: Binary,
        [left, right]: [Id; 2],
        interval: Interval,
        origin: Origin,
    ) -> Vec<Id> {
        let formulas = &mut self.formulas;
        let m = formulas.new_point(origin);
        let [first, second] = binary.intervals(interval, m);
        vec![
            formulas.is_interval(first),
            formulas.is_interval(second),
            formulas.asserted(left, first),
            formulas.asserted(right, second),
        ]
    }

    /// Names the interval `[c, d]` for a diamond on `[a, b]`, and returns what the rule says of it.
    fn related_witness(
        &mut self,
        relations: Relations,
        operand: Id,
        (a, b): Interval,
        origin: Origin,
    ) -> Vec<Id> {
        let encoding = self.encoding(relations);
        let formulas = &mut self.formulas;
        let mut point_for = |end: End, endpoint: Endpoint| {
            if encoding.implies_equal(End::A, end) {
                a
            } else if encoding.implies_equal(End::B, end) {
                b
            } else {
                formulas.new_point(Origin { endpoint, ..origin })
            }
        };
        let c = point_for(End::C, Endpoint::Start);
        let d = point_for(End::D, Endpoint::End);
        let ends = [a, b, c, d];
        let mut consequences = vec![
            formulas.is_interval((c, d)),
            formulas.conjunction(&encoding.implied, ends),
        ];
        if let Some(exceptions) = &encoding.exceptions {
            for exception in exceptions {
                consequences.push(!formulas.conjunction(exception, ends));
            }
        } else {
            let cases = encoding.cases.iter();
            let cases: Vec<Id> = cases.map(|case| formulas.conjunction(case, ends)).collect();
            consequences.push(formulas.dag.or(cases));
        }
        consequences.push(formulas.asserted(operand, (c, d)));
        consequences
    }
}
