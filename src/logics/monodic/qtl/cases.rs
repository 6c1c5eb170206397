//! Case splitting: refutes a disjunction one disjunct at a time, as when each conjunct of a
//! conclusion is proved by itself.
//!
//! The witnesses of one case are of no use to another. And a case has a *goal*, whose symbols tell
//! which witnesses to try first.

use super::individuals::Term;
use super::normal_form::{Argument, NormalForm, Operator};
use crate::dag::{Id, View};
use crate::syntax::Name;
use crate::util::hash::Set;

/// Under how many operators a goal may lie.
const MAX_DEPTH: usize = 24;
/// A formula with more cases is not split at all.
const MAX_CASES: usize = 64;
/// How many subformulas are looked at, for all cases or for the symbols of one formula.
const MAX_VISITS: usize = 4096;

#[derive(Clone, Copy)]
pub(super) struct Case {
    pub(super) sentence: Id,
    /// The disjunct that the sentence has in the place of the disjunction.
    pub(super) goal: Id,
}

#[derive(PartialEq, Eq, Hash)]
pub(super) enum Symbol {
    Predicate(Name),
    Constant(Term),
}

impl Case {
    /// The only case of a sentence that is not split.
    pub(super) fn whole(sentence: Id) -> Self {
        Self {
            sentence,
            goal: sentence,
        }
    }
}

impl NormalForm {
    /// Cases whose disjunction is the root.
    pub(super) fn cases(&mut self) -> Vec<Case> {
        let mut visits = 0;
        let cases = self.split(self.root, MAX_DEPTH, &mut visits);
        self.summarise_new();
        if cases.len() <= MAX_CASES {
            cases
        } else {
            vec![Case::whole(self.root)]
        }
    }

    /// Cases whose disjunction is `formula`. Only a formula with an existential is worth splitting.
    fn split(&mut self, formula: Id, depth: usize, visits: &mut usize) -> Vec<Case> {
        *visits += 1;
        if depth == 0 || *visits > MAX_VISITS || !self.has_existential(formula) {
            return vec![Case::whole(formula)];
        }
        match self.dag.view(formula) {
            View::NotAnd(_) => self
                .operands(formula)
                .into_iter()
                .flat_map(|disjunct| self.split(disjunct, depth - 1, visits))
                .collect(),
            View::And(_) => self.split_conjunction(formula, depth, visits),
            View::Next(operand) => {
                let mut cases = self.split(operand, depth - 1, visits);
                for case in &mut cases {
                    case.sentence = self.dag.next(case.sentence);
                }
                cases
            }
            View::Until(hold, goal) => {
                let mut cases = self.split(goal, depth - 1, visits);
                for case in &mut cases {
                    case.sentence = self.dag.until(hold, case.sentence);
                }
                cases
            }
            _ => vec![Case::whole(formula)],
        }
    }

    /// Splits only the conjunct that has most cases.
    fn split_conjunction(
        &mut self,
        conjunction: Id,
        depth: usize,
        visits: &mut usize,
    ) -> Vec<Case> {
        let conjuncts = self.operands(conjunction);
        let (chosen, mut cases) = conjuncts
            .iter()
            .map(|&conjunct| (conjunct, self.split(conjunct, depth - 1, visits)))
            .max_by_key(|(_, cases)| cases.len())
            .expect("a conjunction has operands");
        if cases.len() == 1 {
            return vec![Case::whole(conjunction)];
        }
        let others = conjuncts.into_iter().filter(|&conjunct| conjunct != chosen);
        let rest = self.dag.and(others);
        for case in &mut cases {
            case.sentence = self.dag.and([rest, case.sentence]);
        }
        cases
    }

    /// The predicates and constants of `formula`, as far as [`MAX_VISITS`] subformulas show them.
    pub(super) fn symbols(&self, formula: Id) -> Set<Symbol> {
        let mut symbols = Set::default();
        let mut seen = Set::default();
        let mut stack = vec![formula];
        while seen.len() < MAX_VISITS
            && let Some(formula) = stack.pop()
        {
            if let View::Own(Operator::Fact(predicate, arguments), _) = self.dag.view(formula) {
                for &argument in arguments {
                    if let Argument::Constant(term) = argument {
                        symbols.insert(Symbol::Constant(term));
                    }
                }
                symbols.insert(Symbol::Predicate(predicate.clone()));
            }
            for operand in self.operands(formula) {
                if seen.insert(operand) {
                    stack.push(operand);
                }
            }
        }
        symbols
    }
}
