//! Refuting a disjunction case by case, as when each conjunct of a conclusion is proved by itself.
//!
//! The witnesses of one case are of no use to another. And a case has a *goal*, whose words tell which witnesses
//! to try first.

use super::individuals::Term;
use super::outline::{Argument, Operator, Outline};
use crate::dag::{Id, View};
use crate::syntax::Name;
use crate::util::hash::Set;

/// Under how many operators a goal may lie.
const DEEPEST: usize = 24;
const MAX_CASES: usize = 64;
/// How many subformulas are looked at, for all cases or for the words of one formula.
const MAX_VISITS: usize = 4096;

#[derive(Clone, Copy)]
pub(super) struct Case {
    pub(super) sentence: Id,
    /// The disjunct that it has in the place of the disjunction.
    pub(super) goal: Id,
}

/// A predicate or a constant.
#[derive(PartialEq, Eq, Hash)]
pub(super) enum Word {
    Predicate(Name),
    Constant(Term),
}

impl Case {
    pub(super) fn whole(sentence: Id) -> Self {
        Self {
            sentence,
            goal: sentence,
        }
    }
}

impl Outline {
    /// Their disjunction is the root.
    pub(super) fn cases(&mut self) -> Vec<Case> {
        let cases = self.split(self.root, DEEPEST, &mut 0);
        self.catch_up();
        if cases.len() <= MAX_CASES {
            cases
        } else {
            vec![Case::whole(self.root)]
        }
    }

    fn split(&mut self, formula: Id, depth: usize, visits: &mut usize) -> Vec<Case> {
        *visits += 1;
        if depth == 0 || *visits > MAX_VISITS || !self.has_existential(formula) {
            return vec![Case::whole(formula)];
        }
        let operands = self.operands(formula);
        let mut cases = vec![Case::whole(formula)];
        match self.dag.view(formula) {
            View::NotAnd(_) => {
                cases = operands
                    .iter()
                    .flat_map(|&operand| self.split(operand, depth - 1, visits))
                    .collect()
            }
            View::And(_) => {
                let splits = operands
                    .iter()
                    .map(|&operand| (operand, self.split(operand, depth - 1, visits)));
                if let Some((widest, own)) = splits
                    .max_by_key(|(_, own)| own.len())
                    .filter(|(_, own)| own.len() > 1)
                {
                    let rest = self
                        .dag
                        .and(operands.into_iter().filter(|&operand| operand != widest));
                    cases = own;
                    for case in cases.iter_mut() {
                        case.sentence = self.dag.and([rest, case.sentence]);
                    }
                }
            }
            View::Next(later) => {
                cases = self.split(later, depth - 1, visits);
                for case in cases.iter_mut() {
                    case.sentence = self.dag.next(case.sentence);
                }
            }
            View::Until(hold, goal) => {
                cases = self.split(goal, depth - 1, visits);
                for case in cases.iter_mut() {
                    case.sentence = self.dag.until(hold, case.sentence);
                }
            }
            _ => {}
        }
        cases
    }

    pub(super) fn words(&self, formula: Id) -> Set<Word> {
        let mut words = Set::default();
        let mut seen = Set::default();
        let mut stack = vec![formula];
        while let Some(formula) = stack.pop().filter(|_| seen.len() < MAX_VISITS) {
            if let View::Own(Operator::Fact(predicate, arguments), _) = self.dag.view(formula) {
                let constant = |&argument| {
                    if let Argument::Constant(term) = argument {
                        Some(Word::Constant(term))
                    } else {
                        None
                    }
                };
                words.extend(
                    arguments
                        .iter()
                        .filter_map(constant)
                        .chain([Word::Predicate(predicate.clone())]),
                );
            }
            stack.extend(
                self.operands(formula)
                    .into_iter()
                    .filter(|&operand| seen.insert(operand)),
            );
        }
        words
    }
}
