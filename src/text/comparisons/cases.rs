//! From a comparison to a circuit over linear constraints, by cases.
//!
//! A term becomes a list of cases, of which exactly one applies. `abs(n) * k`, with `k` in `1..2`,
//! has four: `n` if `n >= 0 & k = 1`, `-n` if `n < 0 & k = 1`, and so on. A term that would have too
//! many cases, or one that is not linear, is left uninterpreted.

use super::circuit::{Circuit, Gate, GateId};
use super::constraints::Constraints;
use super::linear::Linear;
use super::{Origin, QuantityId};
use crate::syntax::{Error, Name};
use crate::text::allowance::Allowance;
use crate::text::terms::{Comparison, Domain, Head, Number, Operator, Sort, TermId, Terms, Value};
use crate::util::hash::Map;

/// The most pairs of cases that one operator combines.
pub(super) const MAX_PAIRS: usize = 1 << 14;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Outcome {
    Number(Linear),
    Symbol(Name),
    /// Whatever value this enumeration has.
    Member(QuantityId),
}

#[derive(Clone)]
pub(super) struct Case<T = Outcome> {
    pub(super) condition: GateId,
    pub(super) outcome: T,
}

#[derive(Clone)]
pub(super) enum Lowered {
    Truth(GateId),
    Cases(Vec<Case>),
}

pub(super) struct Lowering<'a> {
    pub(super) terms: &'a Terms,
    pub(super) sorts: &'a [Sort],
    /// Whether each state has one successor, so that `next` can be interpreted.
    looks_ahead: bool,
    pub(super) constraints: Constraints,
    /// Each term that is still needed, and by how many others.
    lowered: Map<TermId, Lowered>,
    uses: Map<TermId, usize>,
    /// What has been done since the allowance was last charged.
    pub(super) work: usize,
}

fn always(outcome: Outcome) -> Lowered {
    Lowered::Cases(vec![Case {
        condition: Circuit::TRUE,
        outcome,
    }])
}

impl<'a> Lowering<'a> {
    pub(super) fn new(terms: &'a Terms, sorts: &'a [Sort], looks_ahead: bool) -> Self {
        let (lowered, uses) = Default::default();
        Self {
            terms,
            sorts,
            looks_ahead,
            constraints: Constraints::new(),
            lowered,
            uses,
            work: 0,
        }
    }

    /// The gate of each of `leaves`.
    pub(super) fn run(
        &mut self,
        leaves: &[TermId],
        allowance: &mut Allowance,
    ) -> Result<Vec<GateId>, Error> {
        let terms = self.terms;
        let all = terms.below(leaves.iter().copied());
        self.uses.extend(leaves.iter().map(|&leaf| (leaf, 1)));
        for &id in all.iter().rev() {
            if self.uses.contains_key(&id)
                && !matches!(terms[id].head, Head::Call(_) | Head::Apply(Operator::Ahead))
            {
                for &operand in terms[id].operands.iter() {
                    *self.uses.entry(operand).or_default() += 1;
                }
            }
        }
        for id in all {
            let gates = self.constraints.circuit.gates.len();
            if self.uses.contains_key(&id) {
                self.constraints.circuit.bytes = terms[id].bytes.clone();
                let lowered = self
                    .interpreted(id)
                    .unwrap_or_else(|| self.uninterpreted(id));
                self.lowered.insert(id, lowered);
            } else if matches!(terms[id].head, Head::Variable(_)) {
                // It is only an argument, but a model shows its value.
                self.variable(id);
            }
            let work =
                std::mem::take(&mut self.work) + self.constraints.circuit.gates.len() - gates;
            allowance.spend(work, &"the cases of this term", &terms[id].bytes)?;
        }
        let mut truth = |&leaf: &TermId| {
            self.truth(leaf)
                .ok_or_else(|| terms.refuse(leaf, "has too large a number"))
        };
        leaves.iter().map(&mut truth).collect()
    }

    fn variable(&mut self, id: TermId) -> QuantityId {
        let terms = self.terms;
        self.constraints.quantity(Origin::Variable(id), |_| {
            (terms.name(id), terms.domains[&id].clone())
        })
    }

    pub(super) fn uninterpreted(&mut self, id: TermId) -> Lowered {
        let terms = self.terms;
        let domain = match self.sorts[id.index()] {
            Sort::Boolean => Domain::Boolean,
            Sort::Integer => Domain::Integer,
            Sort::Real => Domain::Real,
            Sort::Symbol => terms.domains[&id].clone(),
        };
        let quantity = self
            .constraints
            .quantity(Origin::Term(id), |_| (terms.name(id), domain));
        self.of_quantity(quantity)
    }

    fn of_quantity(&mut self, quantity: QuantityId) -> Lowered {
        match Sort::of_domain(self.constraints.domain(quantity)) {
            Sort::Boolean => Lowered::Truth(
                self.constraints
                    .circuit
                    .add(Gate::Is(quantity, Value::Boolean(true))),
            ),
            Sort::Integer | Sort::Real => always(Outcome::Number(quantity.into())),
            Sort::Symbol => always(Outcome::Member(quantity)),
        }
    }

    fn interpreted(&mut self, id: TermId) -> Option<Lowered> {
        let terms = self.terms;
        let operands = &terms[id].operands[..];
        Some(match &terms[id].head {
            Head::Constant(Value::Boolean(truth)) => Lowered::Truth(Circuit::constant(*truth)),
            Head::Constant(Value::Symbol(name)) => always(Outcome::Symbol(name.clone())),
            Head::Constant(Value::Number(number)) | Head::Decimal(number) => {
                always(Outcome::Number((*number).into()))
            }
            Head::Variable(_) => {
                let quantity = self.variable(id);
                self.of_quantity(quantity)
            }
            Head::Apply(Operator::Ahead)
                if self.looks_ahead && matches!(terms[operands[0]].head, Head::Variable(_)) =>
            {
                let now = self.variable(operands[0]);
                let ahead = self.constraints.quantity(Origin::Ahead(now), |known| {
                    (terms.name(id), known.domain(now).clone())
                });
                self.of_quantity(ahead)
            }
            Head::Call(_) | Head::Apply(Operator::Ahead | Operator::Time(_)) => return None,
            Head::Apply(Operator::Case) => self.choose(id)?,
            Head::Apply(Operator::Compare(comparison)) => {
                Lowered::Truth(self.compare(*comparison, operands)?)
            }
            Head::Apply(Operator::Arithmetic(arithmetic)) => self.arithmetic(*arithmetic, id)?,
            Head::Apply(connective) => Lowered::Truth(self.connective(connective, operands)?),
        })
    }

    /// A long sum is moved from term to term, and not copied.
    fn take(&mut self, id: TermId) -> Option<Lowered> {
        let uses = self.uses.get_mut(&id)?;
        *uses -= 1;
        if *uses == 0 {
            return self.lowered.swap_remove(&id);
        }
        let copy = self.lowered.get(&id)?.clone();
        if let Lowered::Cases(cases) = &copy {
            self.work += cases
                .iter()
                .map(|case| 1 + size(&case.outcome))
                .sum::<usize>();
        }
        Some(copy)
    }

    fn truth(&mut self, id: TermId) -> Option<GateId> {
        let cases = match self.take(id)? {
            Lowered::Truth(gate) => return Some(gate),
            Lowered::Cases(cases) => cases,
        };
        let zero = Case {
            condition: Circuit::TRUE,
            outcome: Outcome::Number(Number::ZERO.into()),
        };
        self.compare_cases(Comparison::Unequal, cases, vec![zero])
    }

    pub(super) fn cases(&mut self, id: TermId) -> Option<Vec<Case>> {
        let lowered = self.take(id)?;
        Some(self.as_cases(lowered))
    }

    pub(super) fn as_cases(&mut self, lowered: Lowered) -> Vec<Case> {
        match lowered {
            Lowered::Cases(cases) => cases,
            Lowered::Truth(gate) => [
                (gate, Number::ONE),
                (self.constraints.circuit.not(gate), Number::ZERO),
            ]
            .map(|(condition, number)| Case {
                condition,
                outcome: Outcome::Number(number.into()),
            })
            .into(),
        }
    }

    fn connective(&mut self, operator: &Operator, operands: &[TermId]) -> Option<GateId> {
        let a = self.truth(operands[0])?;
        let b = if let Some(&second) = operands.get(1) {
            self.truth(second)?
        } else {
            a
        };
        let circuit = &mut self.constraints.circuit;
        let gate = match operator {
            Operator::And => circuit.and(a, b),
            Operator::Or => circuit.or(a, b),
            Operator::Implies => {
                let not_a = circuit.not(a);
                circuit.or(not_a, b)
            }
            Operator::Iff | Operator::Xor => circuit.add(Gate::Iff(a, b)),
            _ => a,
        };
        Some(if matches!(operator, Operator::Not | Operator::Xor) {
            circuit.not(gate)
        } else {
            gate
        })
    }

    fn choose(&mut self, id: TermId) -> Option<Lowered> {
        let mut chosen = Vec::new();
        let mut none_yet = Circuit::TRUE;
        for branch in self.terms[id].operands.chunks(2) {
            let condition = self.truth(branch[0])?;
            let cases = self.cases(branch[1])?;
            let applies = self.constraints.circuit.and(none_yet, condition);
            chosen.extend(self.under(applies, cases));
            let fails = self.constraints.circuit.not(condition);
            none_yet = self.constraints.circuit.and(none_yet, fails);
        }
        if none_yet != Circuit::FALSE {
            let undefined = self.uninterpreted(id);
            let cases = self.as_cases(undefined);
            chosen.extend(self.under(none_yet, cases));
        }
        Some(self.merged(chosen))
    }

    pub(super) fn under(&mut self, condition: GateId, mut cases: Vec<Case>) -> Vec<Case> {
        for case in cases.iter_mut() {
            case.condition = self.constraints.circuit.and(condition, case.condition);
        }
        cases
    }

    /// Cases with the same outcome become one.
    pub(super) fn merged(&mut self, cases: Vec<Case>) -> Lowered {
        if cases.len() == 1 {
            return Lowered::Cases(cases);
        }
        let (mut merged, mut places): (Vec<Case>, Map<Outcome, usize>) = Default::default();
        for case in cases
            .into_iter()
            .filter(|case| case.condition != Circuit::FALSE)
        {
            self.work += 1 + size(&case.outcome);
            let place = *places.entry(case.outcome.clone()).or_insert(merged.len());
            match merged.get_mut(place) {
                Some(same) => {
                    same.condition = self.constraints.circuit.or(same.condition, case.condition)
                }
                None => merged.push(case),
            }
        }
        Lowered::Cases(merged)
    }

    /// Each case of one with each of the other.
    pub(super) fn pairs(
        &mut self,
        mut left: Vec<Case>,
        mut right: Vec<Case>,
    ) -> Option<Vec<Case<[Outcome; 2]>>> {
        let mut pair = |a: Case, b: Case| Case {
            condition: self.constraints.circuit.and(a.condition, b.condition),
            outcome: [a.outcome, b.outcome],
        };
        if left.len() == 1 && right.len() == 1 {
            return Some(vec![pair(left.pop()?, right.pop()?)]);
        }
        let weight = |cases: &[Case]| {
            cases
                .iter()
                .map(|case| size(&case.outcome).max(1))
                .sum::<usize>()
        };
        if left.len() > 1
            && right.len() > 1
            && weight(&left).saturating_mul(weight(&right)) > MAX_PAIRS
        {
            return None;
        }
        let copies = weight(&left) * right.len() + weight(&right) * left.len();
        if copies > 64 * MAX_PAIRS {
            return None;
        }
        self.work += copies / 2;
        Some(
            left.iter()
                .flat_map(|a| right.iter().map(move |b| (a, b)))
                .map(|(a, b)| pair(a.clone(), b.clone()))
                .collect(),
        )
    }
}

fn size(outcome: &Outcome) -> usize {
    if let Outcome::Number(sum) = outcome {
        sum.len()
    } else {
        0
    }
}
