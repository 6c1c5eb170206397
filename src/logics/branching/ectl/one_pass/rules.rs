//! The α, β and next-state rules (Figures 3 to 5), and simplification (section 3.5).
//!
//! `A Π` is a disjunction of path formulas and `E Π` a conjunction. A member that has been dealt
//! with stands as [`Operator::Stepped`], which is the paper's `○π`.

use crate::dag::{FormulaSet, Id, View};
use crate::logics::branching::ectl::operator::{Formulas, Operator};

/// `A Π` or `E Π`.
#[derive(Clone)]
pub(super) struct Quantified {
    pub(super) is_universal: bool,
    pub(super) members: Vec<Id>,
}

/// A rule with what it puts in place of its premise: one list of formulas for each branch.
pub(super) struct Rule {
    pub(super) name: &'static str,
    pub(super) branches: Vec<Vec<Id>>,
}

impl Quantified {
    pub(super) fn name(&self, universal: &'static str, existential: &'static str) -> &'static str {
        if self.is_universal {
            universal
        } else {
            existential
        }
    }

    /// The formula with `member` replaced by `others`.
    pub(super) fn replacing(&self, dag: &mut Formulas, member: Id, others: &[Id]) -> Id {
        let members = self
            .members
            .iter()
            .filter(|&&own| own != member)
            .chain(others)
            .copied()
            .collect();
        dag.quantify(&Self { members, ..*self })
    }
}

impl Formulas {
    pub(super) fn quantified(&self, formula: Id) -> Option<Quantified> {
        let View::Own(&Operator::All(path), is_universal) = self.view(formula) else {
            return None;
        };
        Some(Quantified {
            is_universal,
            members: self
                .disjuncts(path)
                .into_iter()
                .map(|member| member.signed(is_universal))
                .collect(),
        })
    }

    /// The formula for `Q Π`, without the members that others make redundant.
    pub(super) fn quantify(&mut self, quantified: &Quantified) -> Id {
        let Quantified {
            is_universal,
            members,
        } = quantified;
        let absorbs = |kept: Id, other: Id| {
            if *is_universal {
                self.implies(other, kept)
            } else {
                self.implies(kept, other)
            }
        };
        let is_needed = |&member: &Id| {
            !members
                .iter()
                .any(|&other| absorbs(other, member) && !absorbs(member, other))
        };
        let needed: Vec<Id> = members
            .iter()
            .copied()
            .filter(is_needed)
            .map(|member| member.signed(*is_universal))
            .collect();
        let path = self.or(needed);
        self.all(path).signed(*is_universal)
    }

    /// Whether one path formula is another, or a next-step variant of it.
    fn implies(&self, stronger: Id, weaker: Id) -> bool {
        match (self.view(stronger), self.view(weaker)) {
            (
                View::Own(&Operator::Until { hold, goal, then }, true),
                View::Own(
                    &Operator::Until {
                        hold: less,
                        goal: same,
                        then: also,
                    },
                    true,
                ),
            ) => {
                (goal, then) == (same, also)
                    && self.conjuncts(less).is_subset(&self.conjuncts(hold))
            }
            _ => stronger == weaker,
        }
    }

    /// `formulas` without those that others imply: the rules (⊏AUσ), (⊏EUσ), (⊏AΠ) and (⊏EΠ).
    pub(super) fn simplified(&self, formulas: &FormulaSet) -> FormulaSet {
        let quantified: Vec<Quantified> = formulas
            .iter()
            .filter_map(|formula| self.quantified(formula))
            .collect();
        let entails = |stronger: &Quantified, weaker: &Quantified| match (
            stronger.is_universal,
            weaker.is_universal,
        ) {
            (true, true) => stronger
                .members
                .iter()
                .all(|&own| weaker.members.iter().any(|&other| self.implies(own, other))),
            (false, false) => weaker
                .members
                .iter()
                .all(|&other| stronger.members.iter().any(|&own| self.implies(own, other))),
            _ => false,
        };
        let is_implied = |own: Quantified| {
            quantified
                .iter()
                .any(|other| entails(other, &own) && !entails(&own, other))
        };
        formulas
            .iter()
            .filter(|&formula| !self.quantified(formula).is_some_and(is_implied))
            .collect()
    }

    /// The rule that brings `formula` closer to a uniform set: literals, and `Q Π` with basic members.
    pub(super) fn towards_uniform(&mut self, formula: Id) -> Option<Rule> {
        let Some(quantified) = self.quantified(formula) else {
            return match self.view(formula) {
                View::And(conjuncts) => Some(junction("∧", conjuncts.to_vec(), true)),
                View::NotAnd(_) => Some(junction("∨", self.expand(formula).parts.to_vec(), false)),
                _ => None,
            };
        };
        quantified.members.iter().find_map(|&member| {
            let (name, parts): (_, Vec<Id>) = match self.view(member) {
                View::Own(&Operator::Now(state), sign) => (
                    quantified.name("Aσ", "Eσ"),
                    vec![state.signed(sign), quantified.replacing(self, member, &[])],
                ),
                View::And(_) | View::NotAnd(_) => {
                    let parts = self
                        .expand(member)
                        .parts
                        .into_iter()
                        .map(|part| quantified.replacing(self, member, &[part]))
                        .collect();
                    return Some(junction(
                        quantified.name("A∧", "E∨"),
                        parts,
                        quantified.is_universal,
                    ));
                }
                // Equivalence 7 of Proposition 9.
                View::Own(&Operator::Until { hold, goal, then }, false) if hold != Id::TRUE => {
                    let neither = self.and([!hold, !goal]);
                    let cases = [
                        !self.until_then(Id::TRUE, goal, then),
                        self.until_then(!goal, neither, Id::TRUE),
                    ];
                    let either = self.or(cases);
                    ("nnf", vec![quantified.replacing(self, member, &[either])])
                }
                _ => return None,
            };
            Some(junction(name, parts, !quantified.is_universal))
        })
    }

    /// The β rule for the first member of `Q Π` that is not of the form `○π`.
    pub(super) fn towards_elementary(&mut self, formula: Id) -> Option<Rule> {
        let quantified = self.quantified(formula)?;
        let member = *quantified.members.iter().find(|&&member| {
            !matches!(
                self.view(member),
                View::Next(_) | View::Own(Operator::Stepped(_), _)
            )
        })?;
        let name = match self.view(member) {
            View::Own(Operator::Until { .. }, true) => quantified.name("AUσ", "EUσ"),
            View::Own(Operator::Until { .. }, false) => quantified.name("A□σ", "E□σ"),
            View::Own(_, true) => quantified.name("A□◇", "E□◇"),
            _ => quantified.name("A◇□", "E◇□"),
        };
        let ways = self.ways(member);
        let can_fail = quantified.is_universal && ways.iter().all(|&(guard, _)| guard != Id::TRUE);
        let branch = |(guard, rest)| {
            let stepped = self.stepped(rest);
            vec![guard, quantified.replacing(self, member, &[stepped])]
        };
        Some(Rule {
            name,
            branches: ways
                .into_iter()
                .chain(can_fail.then_some((Id::TRUE, Id::FALSE)))
                .map(branch)
                .collect(),
        })
    }

    /// The rule (Q○): the label of a successor for each `E ○Π`, or of a single one if there is none.
    pub(super) fn next_state(&mut self, elementary: &FormulaSet) -> Vec<FormulaSet> {
        let mut common = FormulaSet::new();
        let mut own = Vec::new();
        for formula in elementary.iter() {
            let Some(mut quantified) = self.quantified(formula) else {
                continue;
            };
            for member in &mut quantified.members {
                *member = match self.view(*member) {
                    View::Next(state) => self.now(state),
                    View::Own(&Operator::Stepped(rest), sign) => rest.signed(sign),
                    _ => *member,
                };
            }
            let next = self.quantify(&quantified);
            if quantified.is_universal {
                common.insert(next)
            } else {
                own.push(next)
            }
        }
        if own.is_empty() {
            vec![common]
        } else {
            own.into_iter()
                .map(|next| common.union(&FormulaSet::from_iter([next])))
                .collect()
        }
    }
}

fn junction(name: &'static str, parts: Vec<Id>, is_conjunction: bool) -> Rule {
    Rule {
        name,
        branches: if is_conjunction {
            vec![parts]
        } else {
            parts.into_iter().map(|part| vec![part]).collect()
        },
    }
}
