//! States as a formula that the variables of `FROZENVAR` keep their first values.
//!
//! A variable with few values gets `G k = 1 | G k = 2 | …`. For one with many, each comparison of
//! frozen variables alone keeps its truth value. That decides all unless the variable is compared
//! with one that changes, which needs `G next(k) = k`.

use super::Resolver;
use crate::syntax::{Error, ErrorKind, Op};
use crate::text::Target;
use crate::text::document::ParsedRequirement;
use crate::text::terms::{Comparison, Domain, Head, Operator, TermId, Value};
use crate::util::hash::Map;
use std::ops::Range;

/// The most values of a variable for which the formula has a disjunct each.
const MAX_LISTED_VALUES: u64 = 256;
/// What a disjunct costs in the budget.
const NODES_PER_VALUE: usize = 4;
/// The name of the requirement that the formula becomes.
const REQUIREMENT_NAME: &str = "frozen";

impl Resolver<'_> {
    /// The requirement that no frozen variable changes. `None` if the claims use no such variable,
    /// or if the logic has no time.
    pub(super) fn frozen_requirement(
        &mut self,
        target: &Target,
    ) -> Result<Option<ParsedRequirement<TermId>>, Error> {
        let Some(bytes) = self.frozen.values().next().cloned() else {
            return Ok(None);
        };
        if !target.grammar.allows(&Op::Always) {
            return Ok(None);
        }
        let mut listed = Vec::new();
        let mut unlisted = Vec::new();
        for &variable in self.frozen.keys() {
            match few_values(&self.terms.domains[&variable]) {
                Some(values) => listed.push((variable, values)),
                None => unlisted.push(variable),
            }
        }
        let uses = self.uses_of(&unlisted);

        // In each of these lists, one formula must hold for ever.
        let mut alternatives = Vec::new();
        for (variable, values) in listed {
            let nodes = values.len() * NODES_PER_VALUE;
            self.budget.spend(nodes, "this frozen variable", &bytes)?;
            let has_value = |value| self.has_value(variable, value, &bytes);
            alternatives.push(values.into_iter().map(has_value).collect());
        }
        for comparison in uses.rigid_comparisons {
            let negation = self.terms.apply(Operator::Not, &[comparison], &bytes);
            alternatives.push(vec![comparison, negation]);
        }
        if !target.has_unique_successor
            && let Some(mixed) = uses.first_mixed_term
        {
            return Err(self.mixed_term_error(mixed, target));
        }
        for variable in unlisted {
            // On an infinite domain the equation is uninterpreted, so it is added only if needed.
            let is_finite = matches!(self.terms.domains[&variable], Domain::Range(..));
            if target.has_unique_successor && (is_finite || uses.first_mixed_term.is_some()) {
                let next = self.terms.apply(Operator::NextValue, &[variable], &bytes);
                let stays = self
                    .terms
                    .apply(Comparison::Equal, &[next, variable], &bytes);
                alternatives.push(vec![stays]);
            }
        }

        let mut conjuncts = Vec::new();
        for formulas in alternatives {
            let always = |formula| self.always(formula, target, &bytes);
            let disjuncts = formulas.into_iter().map(always).collect();
            conjuncts.extend(self.join(&Operator::Or, disjuncts, &bytes));
        }
        let formula = self.join(&Operator::And, conjuncts, &bytes);
        Ok(formula.map(|formula| ParsedRequirement {
            name: Some(REQUIREMENT_NAME.into()),
            bytes,
            body: Ok(formula),
        }))
    }

    fn has_value(&mut self, variable: TermId, value: Value, bytes: &Range<usize>) -> TermId {
        match value {
            Value::Boolean(true) => variable,
            Value::Boolean(false) => self.terms.apply(Operator::Not, &[variable], bytes),
            _ => {
                let constant = self.terms.add(Head::Constant(value), &[], bytes);
                self.terms
                    .apply(Comparison::Equal, &[variable, constant], bytes)
            }
        }
    }

    /// `G formula`, on all paths if the logic has several.
    fn always(&mut self, formula: TermId, target: &Target, bytes: &Range<usize>) -> TermId {
        let always = self.terms.apply(Op::Always, &[formula], bytes);
        if target.grammar.allows(&Op::AllPaths) {
            self.terms.apply(Op::AllPaths, &[always], bytes)
        } else {
            always
        }
    }

    fn join(
        &mut self,
        connective: &Operator,
        formulas: Vec<TermId>,
        bytes: &Range<usize>,
    ) -> Option<TermId> {
        formulas
            .into_iter()
            .reduce(|left, right| self.terms.apply(connective.clone(), &[left, right], bytes))
    }

    /// Finds how the terms use the `unlisted` frozen variables.
    fn uses_of(&self, unlisted: &[TermId]) -> Uses {
        let mut uses = Uses::default();
        // The terms whose value never changes, each with whether it is a number or a symbol that
        // depends on an unlisted variable.
        let mut rigid: Map<TermId, bool> = self.frozen.keys().map(|&id| (id, false)).collect();
        rigid.extend(unlisted.iter().map(|&id| (id, true)));
        for id in self.terms.ids() {
            let term = &self.terms[id];
            let operands = &term.operands;
            let has_unlisted = operands.iter().any(|part| rigid.get(part) == Some(&true));
            let is_rigid = match &term.head {
                Head::Constant(_) | Head::Decimal(_) => true,
                Head::Variable(_) | Head::Call(_) => false,
                Head::Apply(Operator::Temporal(_) | Operator::NextValue) => false,
                Head::Apply(_) => operands.iter().all(|part| rigid.contains_key(part)),
            };
            if is_rigid && has_unlisted && matches!(term.head, Head::Apply(Operator::Compare(_))) {
                uses.rigid_comparisons.push(id);
                rigid.insert(id, false);
            } else if is_rigid {
                rigid.insert(id, has_unlisted);
            } else if has_unlisted {
                uses.first_mixed_term.get_or_insert(id);
            }
        }
        uses
    }

    fn mixed_term_error(&self, mixed: TermId, target: &Target) -> Error {
        let message = format!(
            "`{}` relates a frozen variable of more than {MAX_LISTED_VALUES} values to a term that \
             changes, which {} cannot express",
            self.terms.name(mixed),
            target.name
        );
        Error::new(ErrorKind::OutsideLogic, message)
            .spanning(self.terms[mixed].bytes.clone())
            .with_hint("give the frozen variable a smaller range, or use ltl or pltl")
    }
}

/// How the terms use the frozen variables that have too many values to list.
#[derive(Default)]
struct Uses {
    /// The comparisons that have such a variable, and nothing that changes.
    rigid_comparisons: Vec<TermId>,
    /// A term that has such a variable beside something that changes.
    first_mixed_term: Option<TermId>,
}

fn few_values(domain: &Domain) -> Option<Vec<Value>> {
    match domain {
        Domain::Boolean => Some(vec![Value::Boolean(true), Value::Boolean(false)]),
        Domain::Values(values) => Some(values.to_vec()),
        &Domain::Range(low, high) if high.abs_diff(low) < MAX_LISTED_VALUES => Some(
            (low..=high)
                .map(|value| Value::Number(value.into()))
                .collect(),
        ),
        _ => None,
    }
}
