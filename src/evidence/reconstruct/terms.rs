//! Translates the formulas of a search into the checker's table, through their [`ProofTerm`]s.

use super::Failure;
use crate::calculus::{AnyRules, ProofTerm};
use crate::dag::Id;
use crate::proof::{Literal, Operator, Table};
use crate::run::Run;
use crate::util::hash::Map;

pub(super) struct TermTranslator<'a> {
    rules: &'a mut dyn AnyRules,
    /// The translation of each formula so far. The keys are not negated.
    translations: Map<Id, Literal>,
    /// For each mark so far: the eventuality that it puts off, as the `induction` rule takes it.
    pub(super) eventualities: Map<Literal, Literal>,
}

impl<'a> TermTranslator<'a> {
    pub(super) fn new(rules: &'a mut dyn AnyRules) -> Self {
        Self {
            rules,
            translations: Map::from_iter([(Id::TRUE, Literal::TRUE)]),
            eventualities: Map::default(),
        }
    }

    pub(super) fn no_rule_about(&self, formula: Id) -> Failure {
        Failure::NoRuleAbout(self.rules.show(formula))
    }

    /// Translates `root`, after all formulas that its term mentions.
    pub(super) fn translate(
        &mut self,
        root: Id,
        table: &mut Table,
        run: &mut Run,
    ) -> Result<Literal, Failure> {
        let mut stack = vec![root.positive()];
        while let Some(&formula) = stack.last() {
            if self.is_translated(formula) {
                stack.pop();
                continue;
            }
            let Some(term) = self.rules.proof_term(formula) else {
                return Err(self.no_rule_about(formula));
            };
            let mut mentioned = Vec::new();
            term.mentions(&mut mentioned);
            run.step(8 + mentioned.len())?;
            mentioned.retain(|&other| !self.is_translated(other));
            if !mentioned.is_empty() {
                stack.extend(mentioned.into_iter().map(Id::positive));
                continue;
            }
            let Some(literal) = self.add_term(&term, table) else {
                return Err(self.no_rule_about(formula));
            };
            self.translations.insert(formula, literal);
        }
        Ok(self.translation(root))
    }

    fn is_translated(&self, formula: Id) -> bool {
        self.translations.contains_key(&formula.positive())
    }

    /// `formula` must have been translated.
    fn translation(&self, formula: Id) -> Literal {
        self.translations[&formula.positive()].signed(formula.is_positive())
    }

    /// Adds `term`, whose formulas must have been translated. `None` if it has a mark that puts off
    /// something other than an until.
    fn add_term(&mut self, term: &ProofTerm, table: &mut Table) -> Option<Literal> {
        Some(match term {
            ProofTerm::Of(formula) => self.translation(*formula),
            ProofTerm::Not(inner) => !self.add_term(inner, table)?,
            ProofTerm::Apply(operator, terms) => {
                let mut operands = Vec::with_capacity(terms.len());
                for term in terms {
                    operands.push(self.add_term(term, table)?);
                }
                match operands.split_last() {
                    Some((&last, parameters)) if operator.commutes_with_connectives() => {
                        table.add_commuting(operator.clone(), parameters, last)
                    }
                    _ => table.add(operator.clone(), &operands),
                }
            }
            ProofTerm::IsInterval(ends) => table.is_interval(ends.map(|end| self.translation(end))),
            ProofTerm::Waiting(inner) => {
                let until = self.add_term(inner, table)?;
                let goal = goal_of(until, table)?;
                let last = table.last();
                let next = table.next(until);
                let mark = table.and(&[!goal, until, !last, next]);
                self.eventualities.insert(mark, until);
                mark
            }
            ProofTerm::WaitingOnAllPaths(inner) => {
                let until = self.add_term(inner, table)?;
                let goal = goal_of(until, table)?;
                let on_all_paths = table.add(Operator::AllPaths, &[until]);
                let mark = table.and(&[!goal, on_all_paths]);
                self.eventualities.insert(mark, on_all_paths);
                mark
            }
            ProofTerm::Unfinished => {
                let mark = !table.last();
                self.eventualities.insert(mark, Literal::TRUE);
                mark
            }
        })
    }
}

/// The `b` of `a U b`.
fn goal_of(until: Literal, table: &Table) -> Option<Literal> {
    match table.view(until) {
        (Operator::Until, &[_, goal]) if until.is_positive() => Some(goal),
        _ => None,
    }
}
