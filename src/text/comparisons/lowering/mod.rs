//! Lowers comparisons to a circuit over linear constraints, by case splitting.
//!
//! A term becomes a list of cases, of which exactly one applies. `abs(n) * k`, with `k` in `1..2`,
//! has four: `n` if `n >= 0 & k = 1`, `-n` if `n < 0 & k = 1`, and so on. A term that would have
//! too many cases, or that is not linear in each case, is left uninterpreted. The methods here
//! return `None` for such a term.

mod arithmetic;
mod cases;
mod relations;

use super::circuit::{Circuit, Gate, GateId};
use super::constraints::Constraints;
use super::{Origin, Quantity, QuantityId};
use crate::syntax::Error;
use crate::text::Target;
use crate::text::budget::ExpansionBudget;
use crate::text::terms::{Comparison, Domain, Head, Operator, Sort, TermId, Terms, Value};
use crate::util::hash::Map;
use cases::{Case, CaseValue};

/// The most pairs of cases, or of values, that one operator combines. A sum counts once for each
/// of its quantities.
const MAX_PAIRS: usize = 1 << 14;
/// The most terms of sums that one operator copies while it pairs cases.
const MAX_COPIED_TERMS: usize = 64 * MAX_PAIRS;
/// Copying this many terms while pairing cases costs one node of the budget.
const COPIED_TERMS_PER_NODE: usize = 2;
/// The most values that one quantity is split into, under an operator that is not linear.
const MAX_VALUES_OF_QUANTITY: usize = 1024;
/// The same for a sum of several quantities, where each value costs two decision diagrams.
const MAX_VALUES_OF_SUM: usize = 64;

pub(super) struct LoweredComparisons {
    pub(super) circuit: Circuit,
    pub(super) quantities: Vec<Quantity>,
    /// The gate of each comparison.
    pub(super) outputs: Vec<GateId>,
}

pub(super) fn lower(
    terms: &Terms,
    sorts: &[Sort],
    comparisons: &[TermId],
    target: &Target,
    budget: &mut ExpansionBudget,
) -> Result<LoweredComparisons, Error> {
    let subterms = terms.subterms(comparisons.iter().copied());
    let mut lowering = Lowering {
        terms,
        sorts,
        is_finite: !target.has_unique_successor,
        constraints: Constraints::new(),
        lowered: Map::default(),
        uses_left: count_uses(terms, comparisons, &subterms),
        work: 0,
    };
    for id in subterms {
        lowering.lower_term(id, budget)?;
    }
    let mut outputs = Vec::with_capacity(comparisons.len());
    for &comparison in comparisons {
        let Some(gate) = lowering.take_gate(comparison) else {
            return Err(terms.error(comparison, "has too large a number"));
        };
        outputs.push(gate);
    }
    Ok(LoweredComparisons {
        circuit: lowering.constraints.circuit,
        quantities: lowering.constraints.quantities,
        outputs,
    })
}

/// How often the result of each term is needed. The operands of an uninterpreted function and of
/// `next` are not lowered, so those uses do not count.
fn count_uses(terms: &Terms, roots: &[TermId], subterms: &[TermId]) -> Map<TermId, usize> {
    let mut uses: Map<TermId, usize> = roots.iter().map(|&root| (root, 1)).collect();
    for &id in subterms.iter().rev() {
        let is_opaque = matches!(terms[id].head, Head::Call(_)) || terms[id].is_next_value();
        if uses.contains_key(&id) && !is_opaque {
            for &operand in &terms[id].operands {
                *uses.entry(operand).or_default() += 1;
            }
        }
    }
    uses
}

#[derive(Clone)]
enum Lowered {
    Formula(GateId),
    Cases(Vec<Case>),
}

impl From<CaseValue> for Lowered {
    fn from(value: CaseValue) -> Self {
        Self::Cases(vec![Case::always(value)])
    }
}

struct Lowering<'a> {
    terms: &'a Terms,
    sorts: &'a [Sort],
    /// Whether time ends. In branching time, no comparison has a `next` by now.
    is_finite: bool,
    constraints: Constraints,
    /// The result of each term that is still needed.
    lowered: Map<TermId, Lowered>,
    /// How often each result is still needed.
    uses_left: Map<TermId, usize>,
    /// The work, other than new gates, that has not been charged to the budget.
    work: usize,
}

impl Lowering<'_> {
    /// Lowers a term whose operands have been lowered.
    fn lower_term(&mut self, id: TermId, budget: &mut ExpansionBudget) -> Result<(), Error> {
        let term = &self.terms[id];
        let gates_before = self.circuit().gates().len();
        if self.uses_left.contains_key(&id) {
            self.circuit().set_current_span(term.bytes.clone());
            let lowered = match self.interpret(id) {
                Some(lowered) => lowered,
                None => self.leave_uninterpreted(id),
            };
            self.lowered.insert(id, lowered);
        } else if term.is_variable() {
            // The variable is only an argument, but a model shows its value.
            self.variable_quantity(id);
        }
        let new_gates = self.circuit().gates().len() - gates_before;
        budget.spend(self.work + new_gates, "the cases of this term", &term.bytes)?;
        self.work = 0;
        Ok(())
    }

    fn circuit(&mut self) -> &mut Circuit {
        &mut self.constraints.circuit
    }

    fn interpret(&mut self, id: TermId) -> Option<Lowered> {
        let term = &self.terms[id];
        let operands = &term.operands[..];
        Some(match &term.head {
            Head::Constant(Value::Boolean(truth)) => Lowered::Formula(Circuit::constant(*truth)),
            Head::Constant(Value::Symbol(name)) => CaseValue::Symbol(name.clone()).into(),
            Head::Constant(Value::Number(number)) | Head::Decimal(number) => {
                CaseValue::Number((*number).into()).into()
            }
            Head::Variable(_) => {
                let quantity = self.variable_quantity(id);
                self.lower_quantity(quantity)
            }
            Head::Apply(Operator::NextValue) => self.next_value(id)?,
            Head::Call(_) | Head::Apply(Operator::Temporal(_)) => return None,
            Head::Apply(Operator::Case) => self.case_expression(id)?,
            Head::Apply(Operator::Compare(comparison)) => {
                Lowered::Formula(self.comparison(*comparison, id)?)
            }
            Head::Apply(Operator::Arithmetic(arithmetic)) => self.arithmetic(*arithmetic, id)?,
            Head::Apply(connective) => Lowered::Formula(self.connective(connective, operands)?),
        })
    }

    /// Abstracts a term to a quantity of its own.
    fn leave_uninterpreted(&mut self, id: TermId) -> Lowered {
        let terms = self.terms;
        let Some(domain) = self.uninterpreted_domain(id) else {
            return CaseValue::Unknown.into();
        };
        let describe = |_: &Constraints| (terms.name(id), domain);
        let quantity = self.constraints.quantity(Origin::Term(id), describe);
        self.lower_quantity(quantity)
    }

    /// A domain that has every value of the term, if there is one.
    fn uninterpreted_domain(&self, id: TermId) -> Option<Domain> {
        let terms = self.terms;
        if terms[id].is_next_value() && terms[terms[id].operands[0]].is_variable() {
            return Some(terms.domains[&terms[id].operands[0]].clone());
        }
        match self.sorts[id.index()] {
            Sort::Boolean => Some(Domain::Boolean),
            Sort::Integer => Some(Domain::Integer),
            Sort::Real => Some(Domain::Real),
            // A term that is equated with numbers too may have been given a domain of numbers.
            Sort::Symbol => {
                let inferred = terms.domains.get(&id)?;
                (Sort::of_domain(inferred) == Sort::Symbol).then(|| inferred.clone())
            }
        }
    }

    fn variable_quantity(&mut self, id: TermId) -> QuantityId {
        let terms = self.terms;
        debug_assert!(terms[id].is_variable());
        let describe = |_: &Constraints| (terms.name(id), terms.domains[&id].clone());
        self.constraints.quantity(Origin::Variable(id), describe)
    }

    /// `next(x)`, which is interpreted only for a variable `x`, in a state that has a successor.
    fn next_value(&mut self, id: TermId) -> Option<Lowered> {
        let terms = self.terms;
        let operand = terms[id].operands[0];
        if !terms[operand].is_variable() {
            return None;
        }
        let now = self.variable_quantity(operand);
        // The names of sums must tell the next value from its stand-in in the last state.
        let name = if self.is_finite {
            format!("{}'", terms.name(operand))
        } else {
            terms.name(id)
        };
        let describe = |known: &Constraints| (name, known.domain(now).clone());
        let next = self.constraints.quantity(Origin::NextValue(now), describe);
        let lowered = self.lower_quantity(next);
        if !self.is_finite {
            return Some(lowered);
        }
        let has_successor = self.circuit().add(Gate::HasSuccessor);
        let is_last = self.circuit().not(has_successor);
        let in_successor = self.cases_of(lowered);
        let at_end = self.uninterpreted_cases(id);
        let mut cases = self.restrict(in_successor, has_successor);
        cases.extend(self.restrict(at_end, is_last));
        Some(Lowered::Cases(self.merge_equal_values(cases)))
    }

    fn lower_quantity(&mut self, quantity: QuantityId) -> Lowered {
        match Sort::of_domain(self.constraints.domain(quantity)) {
            Sort::Boolean => {
                let is_true = Gate::Equals(quantity, Value::Boolean(true));
                Lowered::Formula(self.circuit().add(is_true))
            }
            Sort::Integer | Sort::Real => CaseValue::Number(quantity.into()).into(),
            Sort::Symbol => CaseValue::Member(quantity).into(),
        }
    }

    fn connective(&mut self, operator: &Operator, operands: &[TermId]) -> Option<GateId> {
        let a = self.take_gate(operands[0])?;
        if *operator == Operator::Not {
            return Some(self.circuit().not(a));
        }
        let b = self.take_gate(operands[1])?;
        let circuit = self.circuit();
        Some(match operator {
            Operator::And => circuit.and(a, b),
            Operator::Or => circuit.or(a, b),
            Operator::Implies => {
                let not_a = circuit.not(a);
                circuit.or(not_a, b)
            }
            Operator::Iff => circuit.add(Gate::Iff(a, b)),
            Operator::Xor => {
                let iff = circuit.add(Gate::Iff(a, b));
                circuit.not(iff)
            }
            _ => unreachable!("{operator:?} is no binary connective"),
        })
    }

    /// `case … esac`. Where no condition holds, its value is uninterpreted.
    fn case_expression(&mut self, id: TermId) -> Option<Lowered> {
        let mut all_cases = Vec::new();
        let mut no_earlier_branch = Circuit::TRUE;
        for branch in self.terms[id].operands.chunks(2) {
            let condition = self.take_gate(branch[0])?;
            let cases = self.take_cases(branch[1])?;
            let is_chosen = self.circuit().and(no_earlier_branch, condition);
            all_cases.extend(self.restrict(cases, is_chosen));
            let fails = self.circuit().not(condition);
            no_earlier_branch = self.circuit().and(no_earlier_branch, fails);
        }
        if no_earlier_branch != Circuit::FALSE {
            let cases = self.uninterpreted_cases(id);
            all_cases.extend(self.restrict(cases, no_earlier_branch));
        }
        Some(Lowered::Cases(self.merge_equal_values(all_cases)))
    }

    /// The result of a term, for one of its uses. The last use gets the original, so that a long
    /// sum moves from term to term without being copied.
    fn take(&mut self, id: TermId) -> Option<Lowered> {
        let uses = self.uses_left.get_mut(&id)?;
        *uses -= 1;
        if *uses == 0 {
            return self.lowered.swap_remove(&id);
        }
        let copy = self.lowered.get(&id)?.clone();
        if let Lowered::Cases(cases) = &copy {
            self.work += cases.iter().map(Case::copying_cost).sum::<usize>();
        }
        Some(copy)
    }

    fn take_gate(&mut self, id: TermId) -> Option<GateId> {
        let lowered = self.take(id)?;
        self.gate_of(lowered)
    }

    /// As a formula, a number is true unless it is 0.
    fn gate_of(&mut self, lowered: Lowered) -> Option<GateId> {
        match lowered {
            Lowered::Formula(gate) => Some(gate),
            Lowered::Cases(cases) => self.compare(Comparison::Unequal, cases, vec![Case::zero()]),
        }
    }

    fn take_cases(&mut self, id: TermId) -> Option<Vec<Case>> {
        let lowered = self.take(id)?;
        Some(self.cases_of(lowered))
    }

    fn uninterpreted_cases(&mut self, id: TermId) -> Vec<Case> {
        let lowered = self.leave_uninterpreted(id);
        self.cases_of(lowered)
    }
}
