//! Takes `next` out of comparisons, for a logic in which a state has many successors.
//!
//! There `next(n)` has a value on a path, but none in a state. So a comparison is split by the
//! values of its present variables, and what remains of it moves under `X`. With `n` in `0..1`,
//! `next(n) > n` becomes `n = 0 & X n > 0 | n = 1 & X n > 1`.

use super::to_expr::{is_connective, subformulas};
use super::{Comparison, Domain, Head, Operator, Sort, TermId, Terms, Value};
use crate::syntax::{Error, ErrorKind, Op};
use crate::text::Target;
use crate::text::budget::ExpansionBudget;
use crate::util::hash::{Map, Set};
use std::ops::Range;

/// The most valuations of its present variables that one comparison is split by.
const MAX_VALUATIONS: usize = 1024;

/// Formulas that are equivalent to `roots`, and have no `next` within a comparison.
pub(in crate::text) fn lift_next(
    terms: &mut Terms,
    sorts: &mut Vec<Sort>,
    roots: &[TermId],
    target: &Target,
    budget: &mut ExpansionBudget,
) -> Result<Vec<TermId>, Error> {
    let mut rewriter = Rewriter {
        terms,
        sorts,
        nests_path_formulas: target.nests_path_formulas,
    };
    let mut roots = roots.to_vec();
    // Each round takes out the outermost `next` of each comparison.
    while let Some(lifted) = rewriter.lift_outermost(&roots, budget)? {
        roots = lifted;
    }
    Ok(roots)
}

/// Adds terms, and keeps their sorts in step.
struct Rewriter<'a> {
    terms: &'a mut Terms,
    sorts: &'a mut Vec<Sort>,
    nests_path_formulas: bool,
}

impl Rewriter<'_> {
    /// Returns `None` if no comparison has a `next`.
    fn lift_outermost(
        &mut self,
        roots: &[TermId],
        budget: &mut ExpansionBudget,
    ) -> Result<Option<Vec<TermId>>, Error> {
        let mut has_next = Set::default();
        for id in self.terms.ids() {
            let term = &self.terms[id];
            if term.is_next_value() || term.operands.iter().any(|part| has_next.contains(part)) {
                has_next.insert(id);
            }
        }
        let mut replacements = Map::default();
        for id in subformulas(self.terms, self.sorts, roots) {
            if !has_next.contains(&id) {
                continue;
            }
            let replacement = if is_connective(self.terms, self.sorts, id) {
                self.with_operands_replaced(id, &replacements)
            } else {
                self.split(id, budget)?
            };
            if replacement != id {
                replacements.insert(id, self.requantified(replacement));
            }
        }
        let Some(&first) = replacements.keys().next() else {
            return Ok(None);
        };
        // A round visits every term, and a text can ask for a round with each `next`.
        budget.spend(self.terms.len(), "this `next`", &self.terms[first].bytes)?;
        let replaced = |root| *replacements.get(root).unwrap_or(root);
        Ok(Some(roots.iter().map(replaced).collect()))
    }

    /// If the logic has no `X` directly under `G` or `F`, turns `A G a` into `A G A a`, and `E F a`
    /// into `E F E a`. Both are equivalences of CTL\*.
    fn requantified(&mut self, formula: TermId) -> TermId {
        if self.nests_path_formulas {
            return formula;
        }
        for (quantifier, temporal) in [(Op::AllPaths, Op::Always), (Op::SomePath, Op::Eventually)] {
            let inner = self
                .operand_of(&quantifier, formula)
                .and_then(|path| self.operand_of(&temporal, path));
            if let Some(mut formula) = inner {
                let bytes = self.terms[formula].bytes.clone();
                for op in [quantifier.clone(), temporal, quantifier] {
                    formula = self.formula(op, &[formula], &bytes);
                }
                return formula;
            }
        }
        formula
    }

    /// The operand of `formula`, if its operator is the unary `op`.
    fn operand_of(&self, op: &Op, formula: TermId) -> Option<TermId> {
        let term = &self.terms[formula];
        (term.head == Head::Apply(op.clone().into())).then(|| term.operands[0])
    }

    /// The disjunction, over the valuations of the present variables, that the valuation holds now
    /// and the rest of `comparison` holds in the next state.
    fn split(&mut self, comparison: TermId, budget: &mut ExpansionBudget) -> Result<TermId, Error> {
        let bytes = &self.terms[comparison].bytes.clone();
        let present = self.present_subterms(comparison);
        let mut variables = Vec::new();
        let mut valuation_count = 1;
        for &id in &present {
            if matches!(self.terms[id].head, Head::Variable(_) | Head::Call(_)) {
                let values = self.values(id, MAX_VALUATIONS / valuation_count);
                let values = values.ok_or_else(|| self.too_many_values(comparison, id))?;
                valuation_count *= values.len();
                variables.push((id, values));
            }
        }
        let cost = valuation_count.saturating_mul(present.len() + 2 * variables.len());
        budget.spend(cost, "this comparison", bytes)?;

        let mut disjuncts = Vec::with_capacity(valuation_count);
        for mut valuation in 0..valuation_count {
            let mut replacements = Map::default();
            let mut conjuncts = Vec::new();
            for (variable, values) in &variables {
                let value = &values[valuation % values.len()];
                valuation /= values.len();
                let sort = Sort::of_value(value);
                let constant = self.add(Head::Constant(value.clone()), &[], sort, bytes);
                let stand_in = self.stand_in(*variable, constant, bytes);
                replacements.insert(*variable, stand_in);
                conjuncts.push(self.formula(Comparison::Equal, &[*variable, constant], bytes));
            }
            for &id in &present {
                if self.terms[id].is_next_value() {
                    replacements.insert(id, self.terms[id].operands[0]);
                } else if !self.terms[id].operands.is_empty() {
                    let replacement = self.with_operands_replaced(id, &replacements);
                    replacements.insert(id, replacement);
                }
            }
            conjuncts.push(self.formula(Op::Next, &[replacements[&comparison]], bytes));
            disjuncts.push(self.join(&Operator::And, &conjuncts, bytes));
        }
        Ok(self.join(&Operator::Or, &disjuncts, bytes))
    }

    /// A term that has the value of `constant`, and may stand wherever `variable` does.
    ///
    /// A variable of a mixed enumeration may be compared with numbers and with symbols, but a
    /// constant may not. A `case` may, so an exported formula still passes the sort checker.
    fn stand_in(&mut self, variable: TermId, constant: TermId, bytes: &Range<usize>) -> TermId {
        let Domain::Values(values) = &self.terms.domains[&variable] else {
            return constant;
        };
        // The symbols come first, and the numbers last.
        let symbol = match &values[..] {
            [symbol @ Value::Symbol(_), .., Value::Number(_)] => symbol.clone(),
            _ => return constant,
        };
        let symbol = self.add(Head::Constant(symbol), &[], Sort::Symbol, bytes);
        let always = Head::Constant(Value::Boolean(true));
        let always = self.add(always, &[], Sort::Boolean, bytes);
        let branches = [always, constant, always, symbol];
        self.add(Head::Apply(Operator::Case), &branches, Sort::Symbol, bytes)
    }

    /// The subterms of `root` that stand under no `next`, operands first.
    fn present_subterms(&self, root: TermId) -> Vec<TermId> {
        let mut seen = Set::default();
        let mut stack = vec![root];
        while let Some(id) = stack.pop() {
            if seen.insert(id) && !self.terms[id].is_next_value() {
                stack.extend(&self.terms[id].operands);
            }
        }
        let mut subterms: Vec<TermId> = seen.into_iter().collect();
        subterms.sort();
        subterms
    }

    /// The values of a term, if it is a variable with at most `max_count` of them.
    fn values(&self, id: TermId, max_count: usize) -> Option<Vec<Value>> {
        if !self.terms[id].is_variable() {
            return None;
        }
        let values: Vec<Value> = match &self.terms.domains[&id] {
            Domain::Boolean => vec![Value::Boolean(false), Value::Boolean(true)],
            Domain::Range(low, high) => (*low..=*high)
                .take(max_count + 1)
                .map(|integer| Value::Number(integer.into()))
                .collect(),
            Domain::Values(values) => values.to_vec(),
            Domain::Integer | Domain::Real | Domain::AnySymbol(_) => return None,
        };
        (values.len() <= max_count).then_some(values)
    }

    fn too_many_values(&self, comparison: TermId, present: TermId) -> Error {
        let message = format!(
            "`{}` relates `next` to the present `{}`, which has too many values for branching time",
            self.terms.name(comparison),
            self.terms.name(present)
        );
        let hint = format!(
            "outside `next`, use declared variables with at most {MAX_VALUATIONS} valuations \
             together; or use ltl"
        );
        Error::new(ErrorKind::OutsideLogic, message)
            .spanning(self.terms[comparison].bytes.clone())
            .with_hint(hint)
    }

    fn with_operands_replaced(&mut self, id: TermId, replacements: &Map<TermId, TermId>) -> TermId {
        let term = &self.terms[id];
        let replaced = |operand| *replacements.get(operand).unwrap_or(operand);
        let operands: Vec<TermId> = term.operands.iter().map(replaced).collect();
        let bytes = term.bytes.clone();
        self.add(term.head.clone(), &operands, self.sorts[id.index()], &bytes)
    }

    /// Joins one or more formulas by a binary connective.
    fn join(&mut self, connective: &Operator, formulas: &[TermId], bytes: &Range<usize>) -> TermId {
        let mut joined = formulas[0];
        for &formula in &formulas[1..] {
            joined = self.formula(connective.clone(), &[joined, formula], bytes);
        }
        joined
    }

    fn formula(
        &mut self,
        operator: impl Into<Operator>,
        operands: &[TermId],
        bytes: &Range<usize>,
    ) -> TermId {
        self.add(Head::Apply(operator.into()), operands, Sort::Boolean, bytes)
    }

    fn add(&mut self, head: Head, operands: &[TermId], sort: Sort, bytes: &Range<usize>) -> TermId {
        let id = self.terms.add(head, operands, bytes);
        self.sorts.resize(self.terms.len(), sort);
        id
    }
}
