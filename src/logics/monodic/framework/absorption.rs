//! Absorption, as in description logic reasoners: axioms that cost nothing where they do not apply.
//!
//! `forall x. A(x) -> D(x)` makes every type choose between `!A` and `D`. But an atom that a type
//! does not hold is false in the model, so only a type with `A` needs the axiom. The axiom is
//! *absorbed* into its *trigger* `A`, whose rule gets the part `!selector | D`. What remains of the
//! axiom only says that everyone satisfies the *selector*, and one selector serves a whole
//! terminology. A role can be a trigger too, since `forall r. C` is true of every individual
//! without a neighbour by `r`.
//!
//! A selector stands only where its axioms are asserted. There it is equisatisfiable with them.

use super::types::Types;
use super::{FirstOrderRule, Formulas, Kind};
use crate::dag::{Costs, Id, View};
use crate::run::{Interrupt, Reservation, Run, Technique};
use crate::sat::{Expansion, Shape};
use crate::syntax::Name;
use crate::util::hash::{Map, Set};
use std::hash::Hash;

/// How many `G`s the axioms may stand under.
const MAX_DEPTH: usize = 2;
/// The least cost of a consequence of an axiom. An atom costs nothing by itself, but it triggers
/// more axioms. With this cost, a type first tries to deny the condition of an axiom.
const MIN_CONSEQUENCE_COST: u16 = 2;
/// The memory of an absorbed axiom, with its share of the table.
const BYTES_PER_AXIOM: usize = 48;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Trigger {
    Atom(Id),
    Relation(Name),
}

/// An individual with the trigger and the selector satisfies the consequence.
struct AbsorbedAxiom {
    selector: Id,
    consequence: Id,
}

#[derive(Default)]
pub(super) struct Triggers {
    /// The axioms of each trigger, sorted by selector.
    axioms: Map<Trigger, Vec<AbsorbedAxiom>>,
    /// The triggers that have been expanded. The solver asks for each expansion only once, so these
    /// can take no more axioms.
    fired: Set<Trigger>,
    /// How many selectors have been made.
    selectors: usize,
    reservation: Reservation,
}

impl Triggers {
    /// The formulas that hold of an individual with `trigger`: one for each selector.
    pub(super) fn fire<O: Hash + Eq>(
        &mut self,
        trigger: Trigger,
        formulas: &mut Formulas<O>,
    ) -> Vec<Id> {
        let mut parts = Vec::new();
        if let Some(axioms) = self.axioms.get(&trigger) {
            for group in axioms.chunk_by(|a, b| a.selector == b.selector) {
                let consequences = formulas.and(group.iter().map(|axiom| axiom.consequence));
                parts.push(formulas.or([!group[0].selector, consequences]));
            }
        }
        self.fired.insert(trigger);
        parts
    }

    /// Adds the axioms that `formula` triggers to its `expansion`.
    pub(super) fn add_axioms<R: FirstOrderRule>(
        &mut self,
        mut expansion: Expansion,
        formula: Id,
        formulas: &mut Formulas<R::Operator>,
        rule: &R,
    ) -> Expansion {
        let Some(trigger) = as_trigger(formula, formulas, rule) else {
            return expansion;
        };
        let axioms = self.fire(trigger, formulas);
        match expansion.shape {
            Shape::Alpha => {
                expansion.parts.extend(axioms);
                expansion
            }
            Shape::Beta => {
                expansion.map(|branch| formulas.and(axioms.iter().copied().chain([branch])))
            }
        }
    }

    fn insert(&mut self, trigger: Trigger, axiom: AbsorbedAxiom) {
        debug_assert!(!self.fired.contains(&trigger), "the axiom would be lost");
        self.reservation.add(BYTES_PER_AXIOM);
        let axioms = self.axioms.entry(trigger).or_default();
        debug_assert!(
            axioms
                .last()
                .is_none_or(|last| last.selector <= axiom.selector)
        );
        axioms.push(axiom);
    }
}

/// `formula` as a trigger. It is one if its negation holds of every individual whose type lacks the
/// trigger.
fn as_trigger<R: FirstOrderRule>(
    formula: Id,
    formulas: &Formulas<R::Operator>,
    rule: &R,
) -> Option<Trigger> {
    if let View::Atom(_, true) = formulas.view(formula) {
        return Some(Trigger::Atom(formula));
    }
    match formulas.as_first_order(formula)? {
        (operator, false) => rule.relation(operator).cloned().map(Trigger::Relation),
        (_, true) => None,
    }
}

impl<R: FirstOrderRule> Types<R> {
    /// Absorbs the axioms of `sentence`, and returns a sentence that can be asserted in its place.
    pub(super) fn absorb_axioms(&mut self, sentence: Id, run: &mut Run) -> Result<Id, Interrupt> {
        if !run.uses(Technique::Absorption) || run.explaining || run.recording.is_some() {
            return Ok(sentence);
        }
        run.attach(&mut self.triggers.reservation);
        self.absorb_within(sentence, MAX_DEPTH, run)
    }

    /// Like [`absorb_axioms`](Self::absorb_axioms), for the axioms under at most `depth` `G`s.
    fn absorb_within(
        &mut self,
        sentence: Id,
        depth: usize,
        run: &mut Run,
    ) -> Result<Id, Interrupt> {
        let mut conjuncts = Vec::new();
        let mut axioms = Vec::new();
        for conjunct in self.formulas.nested_conjuncts(sentence) {
            run.step(4)?;
            if let Some((&Kind::Everyone(body), true)) = self.formulas.as_kind(conjunct) {
                axioms.extend(self.formulas.nested_conjuncts(body));
            } else if let Some(invariant) = self.formulas.invariant_of(conjunct)
                && depth > 0
            {
                let invariant = self.absorb_within(invariant, depth - 1, run)?;
                conjuncts.push(self.formulas.release(Id::FALSE, invariant));
            } else {
                conjuncts.push(conjunct);
            }
        }
        if !axioms.is_empty() {
            conjuncts.push(self.absorb_terminology(&axioms, run)?);
        }
        Ok(self.formulas.and(conjuncts))
    }

    /// Absorbs `axioms` under a new selector. Returns the sentence that everyone satisfies the
    /// selector and the axioms that have no trigger.
    fn absorb_terminology(&mut self, axioms: &[Id], run: &mut Run) -> Result<Id, Interrupt> {
        let kind = Kind::Selector(self.triggers.selectors);
        let no_costs = Costs::new(0, 0);
        let selector = self.formulas.kind_with_costs(kind, no_costs);
        self.triggers.selectors += 1;
        let mut remainder = Vec::new();
        for &axiom in axioms {
            run.step(16)?;
            let is_absorbed =
                self.absorb_whole(axiom, selector) || self.absorb_by_cases(axiom, selector);
            remainder.push(if is_absorbed { selector } else { axiom });
        }
        let body = self.formulas.and(remainder);
        Ok(self.formulas.everyone(body))
    }

    /// Hands `axiom` to a trigger, and says whether it has one.
    fn absorb_whole(&mut self, axiom: Id, selector: Id) -> bool {
        let mut disjuncts = self.formulas.disjuncts(axiom);
        for &disjunct in &disjuncts {
            if as_trigger(!disjunct, &self.formulas, &self.rule).is_none() {
                self.formulas.raise_cost(disjunct, MIN_CONSEQUENCE_COST);
            }
        }
        let Some((index, trigger)) = self.best_trigger(&disjuncts) else {
            return false;
        };
        // An atom refutes the disjunct that denies it. A role does not refute a restriction.
        if let Trigger::Atom(_) = trigger {
            disjuncts.swap_remove(index);
        }
        let axiom = AbsorbedAxiom {
            selector,
            consequence: self.formulas.or(disjuncts),
        };
        self.triggers.insert(trigger, axiom);
        true
    }

    /// Absorbs an axiom such as `(A | B) -> C` as `A -> C` and `B -> C`, and says whether that
    /// worked.
    fn absorb_by_cases(&mut self, axiom: Id, selector: Id) -> bool {
        let mut disjuncts = self.formulas.disjuncts(axiom);
        let has_trigger = |&case: &Id| self.best_trigger(&self.formulas.disjuncts(case)).is_some();
        let as_cases = |(index, &disjunct)| match self.formulas.view(disjunct) {
            View::And(cases) if cases.iter().all(has_trigger) => Some((index, cases.to_vec())),
            _ => None,
        };
        let Some((index, cases)) = disjuncts.iter().enumerate().find_map(as_cases) else {
            return false;
        };
        disjuncts.swap_remove(index);
        let rest = self.formulas.or(disjuncts);
        for case in cases {
            let part = self.formulas.or([case, rest]);
            if !self.absorb_whole(part, selector) {
                return false;
            }
        }
        true
    }

    /// The index of the disjunct whose negation is the best trigger, with that trigger. Atoms come
    /// before roles, and then the trigger with the fewest axioms so far.
    fn best_trigger(&self, disjuncts: &[Id]) -> Option<(usize, Trigger)> {
        let candidate = |(index, &disjunct): (usize, &Id)| {
            Some((index, as_trigger(!disjunct, &self.formulas, &self.rule)?))
        };
        let rank = |trigger: &Trigger| {
            let is_relation = matches!(trigger, Trigger::Relation(_));
            let axioms = self.triggers.axioms.get(trigger).map_or(0, Vec::len);
            (is_relation, axioms)
        };
        disjuncts
            .iter()
            .enumerate()
            .filter_map(candidate)
            .filter(|(_, trigger)| !self.triggers.fired.contains(trigger))
            .min_by_key(|(_, trigger)| rank(trigger))
    }
}
