//! Axioms that cost nothing where they do not apply.
//!
//! `forall x. A(x) -> D(x)` makes every type choose between `!A` and `D`. But an atom that a type does not hold is
//! false in the model, so only a type with `A` needs to hear of the axiom. It is *absorbed* into its *trigger* `A`,
//! whose rule gets the part `!governed | D`. The axiom itself only says that everyone is `governed`, and one such
//! mark serves a whole terminology. Likewise `forall r. C` is true of whoever has no neighbour by `r`.
//!
//! The mark only stands where the axioms are asserted. There it is equisatisfiable with them.

use super::types::Types;
use super::{FirstOrderRule, Formulas, Kind};
use crate::dag::{Id, View};
use crate::run::{Interrupt, Reservation, Run, Technique};
use crate::sat::{Expansion, Shape};
use crate::syntax::Name;
use crate::util::hash::{Map, Set};
use std::hash::Hash;

/// How many `G`s the axioms may stand under.
const DEEPEST: usize = 2;
/// An atom costs nothing by itself, but it triggers more axioms. So a type rather denies the condition of an axiom.
const COST_OF_A_CONSEQUENCE: u16 = 2;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Trigger {
    Atom(Id),
    Relation(Name),
}

#[derive(Default)]
pub(super) struct Triggers {
    /// For each, the marks and what they ask, in the order of the marks.
    axioms: Map<Trigger, Vec<(Id, Id)>>,
    /// A rule is asked for once, so these can take no more axioms.
    fired: Set<Trigger>,
    marks: usize,
    reservation: Reservation,
}

impl Triggers {
    /// What holds of an individual that has `trigger`.
    pub(super) fn fire<O: Hash + Eq>(
        &mut self,
        trigger: Trigger,
        formulas: &mut Formulas<O>,
    ) -> Vec<Id> {
        let axioms = self.axioms.get(&trigger).map_or(&[][..], Vec::as_slice);
        let governed = |group: &[(Id, Id)]| {
            let all = formulas.and(group.iter().map(|&(_, rest)| rest));
            formulas.or([!group[0].0, all])
        };
        let parts = axioms.chunk_by(|a, b| a.0 == b.0).map(governed).collect();
        self.fired.insert(trigger);
        parts
    }

    /// `expansion`, which is that of `formula`, with the axioms that this triggers.
    pub(super) fn extend<R: FirstOrderRule>(
        &mut self,
        mut expansion: Expansion,
        formula: Id,
        formulas: &mut Formulas<R::Operator>,
        rule: &R,
    ) -> Expansion {
        if let Some(trigger) = trigger(formula, formulas, rule) {
            let parts = self.fire(trigger, formulas);
            match expansion.shape {
                Shape::All => expansion.parts.extend(parts),
                Shape::Any => {
                    expansion =
                        expansion.map(|case| formulas.and(parts.iter().copied().chain([case])))
                }
            }
        }
        expansion
    }
}

/// The trigger that `formula` is, if its negation holds of whoever lacks that.
fn trigger<R: FirstOrderRule>(
    formula: Id,
    formulas: &Formulas<R::Operator>,
    rule: &R,
) -> Option<Trigger> {
    match (formulas.view(formula), formulas.as_first_order(formula)) {
        (View::Atom(_, true), _) => Some(Trigger::Atom(formula)),
        (_, Some((operator, false))) => rule.relation(operator).cloned().map(Trigger::Relation),
        _ => None,
    }
}

impl<R: FirstOrderRule> Types<R> {
    /// A sentence that can stand for the asserted `sentence`, with its axioms gathered and absorbed.
    pub(super) fn absorbed(&mut self, sentence: Id, run: &mut Run) -> Result<Id, Interrupt> {
        if !run.uses(Technique::Absorption) || run.explaining || run.recording.is_some() {
            return Ok(sentence);
        }
        run.attach(&mut self.triggers.reservation);
        self.absorbed_within(sentence, DEEPEST, run)
    }

    fn absorbed_within(
        &mut self,
        sentence: Id,
        depth: usize,
        run: &mut Run,
    ) -> Result<Id, Interrupt> {
        let mut others = Vec::new();
        let mut axioms = Vec::new();
        for conjunct in self
            .formulas
            .disjuncts(!sentence)
            .into_iter()
            .map(|denial| !denial)
        {
            run.step(4)?;
            match (
                self.formulas.as_kind(conjunct),
                self.formulas.invariant(conjunct),
            ) {
                (Some((&Kind::Everyone(axiom), true)), _) => {
                    axioms.extend(self.formulas.disjuncts(!axiom))
                }
                (_, Some(invariant)) if depth > 0 => {
                    let invariant = self.absorbed_within(invariant, depth - 1, run)?;
                    others.push(self.formulas.release(Id::FALSE, invariant));
                }
                _ => others.push(conjunct),
            }
        }
        if !axioms.is_empty() {
            let mark = self
                .formulas
                .own_costing(super::Operator(Kind::Governed(self.triggers.marks)), [0, 0]);
            self.triggers.marks += 1;
            let mut general = Vec::new();
            for denial in axioms {
                run.step(16)?;
                general.push(if self.absorb(!denial, mark, true) {
                    mark
                } else {
                    !denial
                });
            }
            let everything = self.formulas.and(general);
            others.push(self.formulas.everyone(everything));
        }
        Ok(self.formulas.and(others))
    }

    /// Hands `axiom` to a trigger, and says whether it has one. `(A | B) -> C` is two axioms, if it `may_split`.
    fn absorb(&mut self, axiom: Id, mark: Id, may_split: bool) -> bool {
        let mut disjuncts = self.formulas.disjuncts(axiom);
        for &disjunct in &disjuncts {
            if trigger(!disjunct, &self.formulas, &self.rule).is_none() {
                self.formulas.raise_cost(disjunct, COST_OF_A_CONSEQUENCE);
            }
        }
        if let Some((place, trigger)) = self.best_trigger(&disjuncts) {
            if let Trigger::Atom(_) = trigger {
                disjuncts.swap_remove(place);
            }
            self.triggers.reservation.add(48);
            self.triggers
                .axioms
                .entry(trigger)
                .or_default()
                .push((mark, self.formulas.or(disjuncts)));
            return true;
        }
        let has_trigger = |&case: &Id| self.best_trigger(&self.formulas.disjuncts(case)).is_some();
        let cases = |disjunct| match self.formulas.view(disjunct) {
            View::And(cases) if may_split && cases.iter().all(has_trigger) => Some(cases.to_vec()),
            _ => None,
        };
        let Some((place, cases)) = disjuncts
            .iter()
            .enumerate()
            .find_map(|(place, &own)| Some((place, cases(own)?)))
        else {
            return false;
        };
        disjuncts.swap_remove(place);
        let rest = self.formulas.or(disjuncts);
        cases.into_iter().all(|case| {
            let part = self.formulas.or([case, rest]);
            self.absorb(part, mark, false)
        })
    }

    /// An atom if there is one, and of those the one that has the fewest axioms so far.
    fn best_trigger(&self, disjuncts: &[Id]) -> Option<(usize, Trigger)> {
        let triggers = disjuncts
            .iter()
            .enumerate()
            .filter_map(|(place, &own)| Some((place, trigger(!own, &self.formulas, &self.rule)?)));
        let load = |trigger: &Trigger| self.triggers.axioms.get(trigger).map_or(0, Vec::len);
        let open = triggers.filter(|(_, trigger)| !self.triggers.fired.contains(trigger));
        open.min_by_key(|(_, trigger)| (matches!(trigger, Trigger::Relation(_)), load(trigger)))
    }
}
