//! The formulas of a search, as formulas of the checker's table.

use super::Stop;
use crate::calculus::{AnyRules, ProofTerm};
use crate::dag::Id;
use crate::proof::{Literal, Operator, Table};
use crate::run::Run;
use crate::util::hash::Map;

pub(super) struct Senses<'a> {
    rules: &'a mut dyn AnyRules,
    /// For formulas that are not negated.
    known: Map<Id, Literal>,
    /// For each mark that has been met: the until that it puts off, as the rule of induction takes it.
    pub(super) eventualities: Map<Literal, Literal>,
}

impl<'a> Senses<'a> {
    pub(super) fn new(rules: &'a mut dyn AnyRules) -> Self {
        Self {
            rules,
            known: Map::from_iter([(Id::TRUE, Literal::TRUE)]),
            eventualities: Map::default(),
        }
    }

    /// That no rule is about the formula with this number.
    pub(super) fn no_rule(&self, number: u32) -> Stop {
        Stop::NoRule(Some(self.rules.show(Id::numbered(number))))
    }

    pub(super) fn literal(
        &mut self,
        number: u32,
        table: &mut Table,
        run: &mut Run,
    ) -> Result<Literal, Stop> {
        let root = Id::numbered(number);
        let mut stack = vec![root.positive()];
        while let Some(&formula) = stack.last() {
            if self.known.contains_key(&formula) {
                stack.pop();
                continue;
            }
            let term = self
                .rules
                .proof_term(formula)
                .ok_or_else(|| self.no_rule(formula.number()))?;
            let mut mentioned = Vec::new();
            let height = stack.len();
            term.mentions(&mut mentioned);
            run.step(8 + mentioned.len())?;
            stack.extend(
                mentioned
                    .into_iter()
                    .map(Id::positive)
                    .filter(|own| !self.known.contains_key(own)),
            );
            if stack.len() == height {
                let literal = self
                    .built(&term, table)
                    .ok_or_else(|| self.no_rule(formula.number()))?;
                self.known.insert(formula, literal);
            }
        }
        Ok(self.known[&root.positive()].signed(root.is_positive()))
    }

    fn built(&mut self, term: &ProofTerm, table: &mut Table) -> Option<Literal> {
        Some(match term {
            ProofTerm::Of(formula) => self.known[&formula.positive()].signed(formula.is_positive()),
            ProofTerm::Not(inner) => !self.built(inner, table)?,
            ProofTerm::Apply(operator, operands) => {
                let operands: Vec<Literal> = operands
                    .iter()
                    .map(|own| self.built(own, table))
                    .collect::<Option<_>>()?;
                match (operator, operands.split_last()) {
                    (
                        Operator::Next | Operator::Witness | Operator::Object(_) | Operator::On,
                        Some((&last, parameters)),
                    ) => table.lens(operator.clone(), parameters, last),
                    _ => table.add(operator.clone(), &operands),
                }
            }
            ProofTerm::IsInterval(ends) => {
                let ends = (
                    self.built(&ProofTerm::Of(ends[0]), table)?,
                    self.built(&ProofTerm::Of(ends[1]), table)?,
                );
                table.is_interval(ends)
            }
            ProofTerm::Waiting(inner) | ProofTerm::WaitingOnAllPaths(inner) => {
                let until = self
                    .built(inner, table)
                    .filter(|until| until.is_positive())?;
                let (Operator::Until, &[_, goal]) = table.view(until) else {
                    return None;
                };
                let (eventuality, parts) = if let ProofTerm::Waiting(_) = term {
                    (until, vec![!goal, until, !table.last(), table.next(until)])
                } else {
                    let on_all_paths = table.add(Operator::AllPaths, &[until]);
                    (on_all_paths, vec![!goal, on_all_paths])
                };
                let mark = table.and(&parts);
                self.eventualities.insert(mark, eventuality);
                mark
            }
            ProofTerm::Unfinished => {
                self.eventualities.insert(!table.last(), Literal::TRUE);
                !table.last()
            }
        })
    }
}
