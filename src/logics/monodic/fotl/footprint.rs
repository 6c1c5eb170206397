//! What each type and tuple of a graph needs to be true in a structure.
//!
//! Cuts make a tuple decide every fact about the slots that it shares. Most of those facts do not
//! matter: `exists w. J(x, w)` is true whether or not `J(w, x)` holds. The *footprint* of a tuple
//! has only the facts that its formula rests on, so it is compatible with far more other tuples.

use super::neighbours::{Need, needs};
use super::operator::{Formulas, Head, Predication, Slots};
use super::tuples::Tuples;
use crate::calculus::Witness;
use crate::dag::{FormulaSet, Id, View};
use crate::logics::monodic::framework::Kind;
use crate::run::{Interrupt, Run};
use crate::util::hash::Interner;
use std::ops::Index;

/// The memory of a fact or a witness in a footprint.
const BYTES_PER_ITEM: usize = 64;

/// A predicate or block, applied to slots or to individuals.
pub(super) type Fact = (Head, Slots);

pub(super) struct Footprint {
    /// The index of the type or tuple in the graph.
    pub(super) state: usize,
    /// The facts about its slots, each with its truth value.
    pub(super) facts: Vec<(Fact, bool)>,
    pub(super) witnesses: Vec<BlockWitness>,
    /// For each fresh slot, in order, the footprint of its type.
    pub(super) fresh: Vec<usize>,
}

/// The tuple that witnesses a negated block.
pub(super) struct BlockWitness {
    pub(super) block: Fact,
    /// The slots with which the tuple starts.
    pub(super) shared: Slots,
    /// The footprint of the tuple.
    pub(super) tuple: usize,
}

#[inline]
fn as_fact(formulas: &Formulas, formula: Id) -> Option<(Fact, bool)> {
    let (Predication::Apply(head, slots), holds) = formulas.as_first_order(formula)? else {
        return None;
    };
    Some(((*head, slots.clone()), holds))
}

/// All the facts of `state`, each with its truth value.
pub(super) fn facts_of(formulas: &Formulas, state: &FormulaSet) -> Vec<(Fact, bool)> {
    state
        .iter()
        .filter_map(|formula| as_fact(formulas, formula))
        .collect()
}

/// What a footprint is made from.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Source {
    state: usize,
    /// For a tuple, the formula that it is there to make true.
    goal: Option<Id>,
}

impl Source {
    fn of_type(state: usize) -> Self {
        Self { state, goal: None }
    }
}

/// The footprints of a graph, by number.
pub(super) struct Footprints {
    all: Vec<Footprint>,
    /// How many are footprints of types. Those come first.
    pub(super) type_count: usize,
}

impl Index<usize> for Footprints {
    type Output = Footprint;

    fn index(&self, number: usize) -> &Footprint {
        &self.all[number]
    }
}

impl Footprints {
    pub(super) fn new(
        rule: &Tuples,
        formulas: &mut Formulas,
        graph: &Witness<'_, FormulaSet>,
        run: &mut Run,
    ) -> Result<Self, Interrupt> {
        let tuple_mark = formulas.kind(Kind::Tuple);
        let states = graph.states();
        let mut sources = Interner::default();
        for (index, state) in states.iter().enumerate() {
            if !state.contains(tuple_mark) {
                sources.insert(Source::of_type(index));
            }
        }
        let type_count = sources.len();
        let mut all = Vec::new();
        while let Some(&source) = sources.get(all.len()) {
            run.step(16 * states[source.state].len())?;
            let footprint = footprint(source, &mut sources, rule, formulas, graph);
            debug_assert!(
                footprint.fresh.iter().all(|&fresh| fresh < type_count),
                "a fresh slot leads to a type"
            );
            let items = footprint.facts.len() + footprint.witnesses.len();
            run.allocate(size_of::<Footprint>() + BYTES_PER_ITEM * items);
            all.push(footprint);
        }
        Ok(Self { all, type_count })
    }
}

/// The footprint for `source`. The footprints that it refers to are added to `sources`.
fn footprint(
    source: Source,
    sources: &mut Interner<Source>,
    rule: &Tuples,
    formulas: &mut Formulas,
    graph: &Witness<'_, FormulaSet>,
) -> Footprint {
    let state = graph.states()[source.state];
    let relied_on = match source.goal {
        Some(goal) => support(rule, formulas, state, goal),
        None => state.clone(),
    };
    let mut witnesses = Vec::new();
    let mut fresh = Vec::new();
    let targets = graph.successors(source.state);
    for (need, &target) in needs(formulas, state).into_iter().zip(targets) {
        match need {
            Need::Type(slot) => fresh.push((slot, sources.intern(Source::of_type(target)))),
            Need::Tuple { formula, shared } if relied_on.contains(formula) => {
                let (block, _) = as_fact(formulas, formula).expect("a tuple refutes a block");
                let counterexample = rule.counterexample(formulas, formula, &shared);
                let tuple = sources.intern(Source {
                    state: target,
                    goal: Some(counterexample.negated_body),
                });
                witnesses.push(BlockWitness {
                    block,
                    shared,
                    tuple,
                });
            }
            Need::Tuple { .. } => {}
        }
    }
    fresh.sort();
    Footprint {
        state: source.state,
        facts: facts_of(formulas, &relied_on),
        witnesses,
        fresh: fresh.into_iter().map(|(_, footprint)| footprint).collect(),
    }
}

/// The formulas of `tuple` that make `goal` true, with all that the guard rule and the pair rule
/// then ask.
fn support(rule: &Tuples, formulas: &mut Formulas, tuple: &FormulaSet, goal: Id) -> FormulaSet {
    let mut support = Interner::default();
    support.extend([goal, formulas.first_order(Predication::Pair)]);
    let mut next = 0;
    while let Some(&formula) = support.get(next) {
        next += 1;
        match formulas.view(formula) {
            View::And(conjuncts) => support.extend(conjuncts.iter().copied()),
            View::NotAnd(negations) => {
                // A disjunct about one slot adds no fact, since the type of that slot has it.
                let adds_facts = |&disjunct: &Id| {
                    support.find(&disjunct).is_none() && formulas.slots(disjunct).len() != 1
                };
                let cheapest = negations
                    .iter()
                    .map(|&negation| !negation)
                    .filter(|&disjunct| tuple.contains(disjunct))
                    .min_by_key(adds_facts);
                if let Some(disjunct) = cheapest {
                    support.insert(disjunct);
                }
            }
            _ => {
                if let Some((Predication::Apply(Head::Predicate(_), _) | Predication::Pair, true)) =
                    formulas.as_first_order(formula)
                {
                    support.extend(rule.expansion(formulas, formula).parts);
                }
            }
        }
    }
    support.iter().copied().collect()
}
