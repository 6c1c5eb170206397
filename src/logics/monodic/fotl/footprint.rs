//! What each type and tuple of a graph needs to be true in a structure.
//!
//! Cuts make a tuple decide every fact about the slots that it shares. Most of those decide nothing: in
//! `exists w. J(x, w)`, it is all one whether `J(w, x)` holds. The *footprint* of a tuple has only the facts
//! that its formula rests on, so it fits beside far more tuples.

use super::operator::{Formulas, Head, Predication, Slots};
use super::tuples::{Need, Tuples};
use crate::calculus::Witness;
use crate::dag::{FormulaSet, Id, View};
use crate::logics::monodic::framework::{FirstOrderRule, Kind};
use crate::run::{Interrupt, Run};
use crate::util::hash::Interner;

/// A predicate or block, of slots or of individuals.
pub(super) type Fact = (Head, Slots);

#[derive(Default)]
pub(super) struct Footprint {
    /// Its place in the graph.
    pub(super) state: usize,
    pub(super) facts: Vec<(Fact, bool)>,
    /// The witnesses of its negated blocks.
    pub(super) needs: Vec<Witnessing>,
    /// For each fresh slot, in order, the footprint of its type.
    pub(super) fresh: Vec<usize>,
}

pub(super) struct Witnessing {
    pub(super) block: Fact,
    /// The slots with which the tuple starts.
    pub(super) shared: Slots,
    /// Its footprint.
    pub(super) tuple: usize,
}

#[inline]
fn fact(formulas: &Formulas, formula: Id) -> Option<(Fact, bool)> {
    let (Predication::Apply(head, slots), holds) = formulas.as_first_order(formula)? else {
        return None;
    };
    Some(((*head, slots.clone()), holds))
}

impl Footprint {
    /// All the facts of `state`, and nothing else.
    pub(super) fn whole(formulas: &Formulas, state: &FormulaSet) -> Self {
        Self {
            facts: state
                .iter()
                .filter_map(|formula| fact(formulas, formula))
                .collect(),
            ..Self::default()
        }
    }
}

/// Those of the types come first.
pub(super) struct Footprints {
    all: Vec<Footprint>,
    pub(super) types: usize,
}

impl std::ops::Index<usize> for Footprints {
    type Output = Footprint;

    fn index(&self, number: usize) -> &Footprint {
        &self.all[number]
    }
}

impl Footprints {
    pub(super) fn new(
        rule: &mut Tuples,
        formulas: &mut Formulas,
        graph: &Witness<'_, FormulaSet>,
        run: &mut Run,
    ) -> Result<Self, Interrupt> {
        let tuple_mark = formulas.kind(Kind::Tuple);
        let states = graph.states();
        // A state, and for a tuple the formula that it is there to make true.
        let mut keys: Interner<(usize, Option<Id>)> = Interner::default();
        keys.extend(
            (0..states.len())
                .filter(|&state| !states[state].contains(tuple_mark))
                .map(|state| (state, None)),
        );
        let mut footprints = Self {
            all: Vec::new(),
            types: keys.len(),
        };
        while let Some(&(state, purpose)) = keys.get(footprints.all.len()) {
            run.step(16 * states[state].len())?;
            let relied_on = purpose.map_or_else(
                || states[state].clone(),
                |purpose| support(rule, formulas, states[state], purpose),
            );
            let mut footprint = Footprint {
                state,
                ..Footprint::whole(formulas, &relied_on)
            };
            let mut fresh = Vec::new();
            for (need, &target) in Tuples::needs(formulas, states[state])
                .into_iter()
                .zip(graph.successors(state))
            {
                match need {
                    Need::Type(slot) => fresh.push((slot, keys.intern((target, None)))),
                    Need::Tuple { formula, shared } if relied_on.contains(formula) => {
                        let (block, _) = fact(formulas, formula).expect("a tuple refutes a block");
                        let (counterexample, _) = rule.counterexample(formulas, formula, &shared);
                        footprint.needs.push(Witnessing {
                            block,
                            shared,
                            tuple: keys.intern((target, Some(counterexample))),
                        });
                    }
                    Need::Tuple { .. } => {}
                }
            }
            fresh.sort();
            footprint.fresh = fresh.into_iter().map(|(_, own)| own).collect();
            run.allocate(
                size_of::<Footprint>() + 64 * (footprint.facts.len() + footprint.needs.len()),
            );
            footprints.all.push(footprint);
        }
        Ok(footprints)
    }
}

/// The formulas of a tuple that make `purpose` true, with all that their guards and the pair rule then ask.
fn support(
    rule: &mut Tuples,
    formulas: &mut Formulas,
    tuple: &FormulaSet,
    purpose: Id,
) -> FormulaSet {
    let mut support = Interner::default();
    support.extend([purpose, formulas.first_order(Predication::Pair)]);
    let mut next = 0;
    while let Some(&formula) = support.get(next) {
        next += 1;
        match formulas.view(formula) {
            View::And(conjuncts) => support.extend(conjuncts.iter().copied()),
            View::NotAnd(denials) => {
                let held = denials
                    .iter()
                    .map(|&denial| !denial)
                    .filter(|&disjunct| tuple.contains(disjunct));
                let adds_facts = |&disjunct: &Id| {
                    support.find(&disjunct).is_none() && formulas.slots(disjunct).len() != 1
                };
                let best = held.min_by_key(adds_facts);
                support.extend(best);
            }
            _ => {
                if let Some((Predication::Apply(Head::Predicate(_), _) | Predication::Pair, true)) =
                    formulas.as_first_order(formula)
                {
                    support.extend(rule.expand(formulas, formula).parts);
                }
            }
        }
    }
    support.iter().copied().collect()
}
