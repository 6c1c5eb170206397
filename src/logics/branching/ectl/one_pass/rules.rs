//! The α, β and next-state rules (Figures 3 to 5), and simplification (section 3.5).
//!
//! `A Π` is a disjunction of path formulas, its *members*, and `E Π` is a conjunction. A member
//! that has been dealt with stands as [`Operator::Stepped`], which is the paper's `○π`.

use crate::dag::{FormulaSet, Id, View};
use crate::logics::branching::ectl::operator::{Formulas, Operator, Unfolding};

/// `A Π` or `E Π`.
#[derive(Clone)]
pub(super) struct Quantified {
    pub(super) is_universal: bool,
    pub(super) members: Vec<Id>,
}

impl Quantified {
    /// Of the two names of a rule, the one for this quantifier.
    pub(super) fn name(&self, universal: &'static str, existential: &'static str) -> &'static str {
        if self.is_universal {
            universal
        } else {
            existential
        }
    }

    /// The formula with `member` replaced by `replacements`.
    pub(super) fn replacing(&self, dag: &mut Formulas, member: Id, replacements: &[Id]) -> Id {
        debug_assert!(self.members.contains(&member));
        let members = self
            .members
            .iter()
            .filter(|&&other| other != member)
            .chain(replacements)
            .copied()
            .collect();
        dag.quantify(&Self { members, ..*self })
    }
}

/// A rule with what it puts in place of its premise: one list of formulas for each branch.
pub(super) struct Rule {
    pub(super) name: &'static str,
    pub(super) branches: Vec<Vec<Id>>,
}

impl Rule {
    /// One branch with all of `parts`.
    fn alpha(name: &'static str, parts: Vec<Id>) -> Self {
        let branches = vec![parts];
        Self { name, branches }
    }

    /// One branch for each of `parts`.
    fn beta(name: &'static str, parts: Vec<Id>) -> Self {
        let branches = parts.into_iter().map(|part| vec![part]).collect();
        Self { name, branches }
    }
}

impl Formulas {
    /// `formula` as `Q Π`, if its top is a quantifier.
    pub(super) fn quantified(&self, formula: Id) -> Option<Quantified> {
        let View::Own(&Operator::All(path), is_universal) = self.view(formula) else {
            return None;
        };
        let members = self
            .disjuncts(path)
            .into_iter()
            .map(|member| member.signed(is_universal))
            .collect();
        Some(Quantified {
            is_universal,
            members,
        })
    }

    /// The formula for `Q Π`, without the members that others make redundant.
    fn quantify(&mut self, quantified: &Quantified) -> Id {
        let is_universal = quantified.is_universal;
        // A disjunction keeps its weakest members, and a conjunction its strongest.
        let absorbs = |kept: Id, other: Id| {
            if is_universal {
                self.implies(other, kept)
            } else {
                self.implies(kept, other)
            }
        };
        let members = &quantified.members;
        let is_redundant = |member: Id| {
            members
                .iter()
                .any(|&other| absorbs(other, member) && !absorbs(member, other))
        };
        let disjuncts: Vec<Id> = members
            .iter()
            .filter(|&&member| !is_redundant(member))
            .map(|member| member.signed(is_universal))
            .collect();
        let path = self.or(disjuncts);
        self.all(path).signed(is_universal)
    }

    /// Whether the path formula `stronger` is `weaker`, or a next-step variant of it.
    fn implies(&self, stronger: Id, weaker: Id) -> bool {
        if let View::Own(&Operator::Until { hold, goal, then }, true) = self.view(stronger)
            && let View::Own(
                &Operator::Until {
                    hold: weaker_hold,
                    goal: weaker_goal,
                    then: weaker_then,
                },
                true,
            ) = self.view(weaker)
        {
            return goal == weaker_goal
                && then == weaker_then
                && self.conjuncts(weaker_hold).is_subset(&self.conjuncts(hold));
        }
        stronger == weaker
    }

    /// Whether `stronger` has the quantifier of `weaker`, and entails it member by member.
    fn entails(&self, stronger: &Quantified, weaker: &Quantified) -> bool {
        let premises = &stronger.members;
        let conclusions = &weaker.members;
        if stronger.is_universal != weaker.is_universal {
            false
        } else if stronger.is_universal {
            let implies_some = |&a: &Id| conclusions.iter().any(|&b| self.implies(a, b));
            premises.iter().all(implies_some)
        } else {
            let follows_from_some = |&b: &Id| premises.iter().any(|&a| self.implies(a, b));
            conclusions.iter().all(follows_from_some)
        }
    }

    /// `formulas` without those that others imply: the rules (⊏AUσ), (⊏EUσ), (⊏AΠ) and (⊏EΠ).
    pub(super) fn simplified(&self, formulas: &FormulaSet) -> FormulaSet {
        let all: Vec<Quantified> = formulas
            .iter()
            .filter_map(|formula| self.quantified(formula))
            .collect();
        let is_redundant = |quantified: Quantified| {
            all.iter()
                .any(|other| self.entails(other, &quantified) && !self.entails(&quantified, other))
        };
        formulas
            .iter()
            .filter(|&formula| !self.quantified(formula).is_some_and(is_redundant))
            .collect()
    }

    /// The rule that brings `formula` closer to a uniform set, which has only literals and formulas
    /// `Q Π` with basic members.
    pub(super) fn towards_uniform(&mut self, formula: Id) -> Option<Rule> {
        let Some(quantified) = self.quantified(formula) else {
            return match self.view(formula) {
                View::And(conjuncts) => Some(Rule::alpha("∧", conjuncts.to_vec())),
                View::NotAnd(_) => Some(Rule::beta("∨", self.expand(formula).parts.to_vec())),
                _ => None,
            };
        };
        quantified
            .members
            .iter()
            .find_map(|&member| self.towards_basic(&quantified, member))
    }

    /// The rule for `member` of `quantified`, unless that member is basic.
    fn towards_basic(&mut self, quantified: &Quantified, member: Id) -> Option<Rule> {
        let is_universal = quantified.is_universal;
        match self.view(member) {
            // A state formula moves out of the quantifier.
            View::Own(&Operator::Now(state), sign) => {
                let parts = vec![state.signed(sign), quantified.replacing(self, member, &[])];
                Some(if is_universal {
                    Rule::beta("Aσ", parts)
                } else {
                    Rule::alpha("Eσ", parts)
                })
            }
            // `A` distributes over a conjunction, and `E` over a disjunction.
            View::And(_) | View::NotAnd(_) => {
                let operands = self.expand(member).parts;
                let parts = operands
                    .into_iter()
                    .map(|operand| quantified.replacing(self, member, &[operand]))
                    .collect();
                Some(if is_universal {
                    Rule::alpha("A∧", parts)
                } else {
                    Rule::beta("E∨", parts)
                })
            }
            // Equivalence 7 of Proposition 9.
            View::Own(&Operator::Until { hold, goal, then }, false) if hold != Id::TRUE => {
                let neither = self.and([!hold, !goal]);
                let cases = [
                    !self.until_then(Id::TRUE, goal, then),
                    self.until_then(!goal, neither, Id::TRUE),
                ];
                let either = self.or(cases);
                let rewritten = quantified.replacing(self, member, &[either]);
                Some(Rule::alpha("nnf", vec![rewritten]))
            }
            _ => None,
        }
    }

    /// The β rule for the first member of `Q Π` that is not of the form `○π`.
    pub(super) fn towards_elementary(&mut self, formula: Id) -> Option<Rule> {
        let quantified = self.quantified(formula)?;
        let &member = quantified
            .members
            .iter()
            .find(|&&member| !self.is_next_step(member))?;
        let name = match self.view(member) {
            View::Own(Operator::Until { .. }, true) => quantified.name("AUσ", "EUσ"),
            View::Own(Operator::Until { .. }, false) => quantified.name("A□σ", "E□σ"),
            View::Own(_, true) => quantified.name("A□◇", "E□◇"),
            _ => quantified.name("A◇□", "E◇□"),
        };
        let unfoldings = if quantified.is_universal {
            self.unfoldings_or_failure(member)
        } else {
            self.unfoldings(member)
        };
        let mut branches = Vec::with_capacity(unfoldings.len());
        for Unfolding { guard, rest } in unfoldings {
            let stepped = self.stepped(rest);
            branches.push(vec![guard, quantified.replacing(self, member, &[stepped])]);
        }
        Some(Rule { name, branches })
    }

    /// Whether `member` has the form `○π`.
    fn is_next_step(&self, member: Id) -> bool {
        matches!(
            self.view(member),
            View::Next(_) | View::Own(Operator::Stepped(_), _)
        )
    }

    /// The rule (Q○): the label of a successor for each `E ○Π`, or of a single successor if there
    /// is no such formula.
    pub(super) fn next_state(&mut self, elementary: &FormulaSet) -> Vec<FormulaSet> {
        let mut universals = FormulaSet::new();
        let mut existentials = Vec::new();
        for formula in elementary.iter() {
            let Some(mut quantified) = self.quantified(formula) else {
                continue;
            };
            for member in &mut quantified.members {
                debug_assert!(self.is_next_step(*member), "the set is elementary");
                *member = match self.view(*member) {
                    View::Next(state) => self.now(state),
                    View::Own(&Operator::Stepped(rest), sign) => rest.signed(sign),
                    _ => *member,
                };
            }
            let next = self.quantify(&quantified);
            if quantified.is_universal {
                universals.insert(next);
            } else {
                existentials.push(next);
            }
        }
        if existentials.is_empty() {
            return vec![universals];
        }
        existentials
            .into_iter()
            .map(|existential| universals.union(&FormulaSet::from_iter([existential])))
            .collect()
    }
}
