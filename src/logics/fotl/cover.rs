//! A finite structure for a graph of types and tuples.
//!
//! Unwinding the graph gives an infinite one. It is folded by naming each individual after the
//! last few tuples on the way to it, as in the covers of Rosati and of Bárány, Gottlob and Otto. A
//! fold is good if no two tuples disagree on individuals that they share; the names are made longer
//! until that holds. Most graphs need the shortest names, or none.

use super::operator::{Formulas, Head, Predication, Slots};
use super::tuples::{Need, Tuples};
use crate::calculus::{FormulaSet, Interrupt, Run, Witness};
use crate::hash::{Interner, Map, Set};
use crate::monodic::{Kind, Structure};

#[derive(Clone, PartialEq, Eq, Hash)]
struct Term {
    /// Its type in the graph.
    state: usize,
    /// The tuple and slot that introduced it, and a colour that none of `parents` has anywhere.
    origin: Option<(usize, u32, u32)>,
    /// The individuals that the tuple shared, with their names cut short.
    parents: Vec<usize>,
}

struct Cover<'a> {
    graph: &'a Witness<'a, FormulaSet>,
    /// How many tuples a name records.
    depth: usize,
    terms: Interner<Term>,
    /// The terms that are individuals.
    individuals: Interner<usize>,
    /// Types and tuples, each with the individuals in its slots and how many of those it inherited.
    placed: Interner<(usize, Vec<usize>, usize)>,
    facts: Map<(Head, Vec<usize>), bool>,
}

pub(super) fn structure(
    rule: &mut Tuples,
    formulas: &mut Formulas,
    graph: &Witness<'_, FormulaSet>,
    run: &mut Run,
) -> Result<Structure, Interrupt> {
    let tuple = formulas.kind(Kind::Tuple);
    let mut depth = 0;
    let mut cover = loop {
        let mut cover = Cover {
            graph,
            depth,
            terms: Interner::default(),
            individuals: Interner::default(),
            placed: Interner::default(),
            facts: Map::default(),
        };
        for state in (0..graph.states().len()).filter(|&state| !graph.states()[state].contains(tuple)) {
            cover.individual(Term { state, origin: None, parents: Vec::new() });
        }
        if cover.unwind(formulas, run)? {
            break cover;
        }
        depth += 1;
    };
    let types: Vec<usize> = cover.individuals.iter().map(|&term| cover.terms[term].state).collect();
    if !rule.unguarded.is_empty() {
        let joined: Set<Vec<usize>> = cover.placed.iter().map(|(_, members, _)| members.clone()).collect();
        for (a, b) in (0..types.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            if !joined.contains(&vec![a, b]) && !joined.contains(&vec![b, a]) {
                let pair = rule.pair(formulas, [a, b].map(|individual| graph.states()[types[individual]]), run)?;
                cover.record(formulas, &pair.unwrap_or_default(), &[a, b]);
            }
        }
    }
    let facts = cover.facts.into_iter().filter_map(|((head, members), holds)| match head {
        Head::Predicate(number) if holds => Some((rule.signature.predicates[number].0.clone(), members)),
        _ => None,
    });
    Ok(Structure { types, facts: facts.collect() })
}

impl Cover<'_> {
    fn individual(&mut self, term: Term) -> usize {
        let state = term.state;
        let individual = self.individuals.intern(self.terms.intern(term));
        self.placed.intern((state, vec![individual], 0));
        individual
    }

    /// Notes what a label says of `members`, and says whether that agrees with what is known.
    fn record(&mut self, formulas: &Formulas, state: &FormulaSet, members: &[usize]) -> bool {
        state.iter().all(|formula| {
            let Some((Predication::Apply(head, slots), holds)) = formulas.as_first_order(formula) else { return true };
            *self.facts.entry((*head, slots.iter().map(|&slot| members[slot as usize]).collect())).or_insert(holds)
                == holds
        })
    }

    /// Gives everything placed its neighbours, and says whether the fold is good.
    fn unwind(&mut self, formulas: &Formulas, run: &mut Run) -> Result<bool, Interrupt> {
        let (graph, mut next) = (self.graph, 0);
        while let Some((state, members, inherited)) = self.placed.get(next).cloned() {
            next += 1;
            run.allocate(512);
            run.step(8 * graph.states()[state].len())?;
            let is_repeated = |(place, member): (usize, &usize)| members[..place].contains(member);
            if members.iter().enumerate().any(is_repeated) || !self.record(formulas, graph.states()[state], &members) {
                return Ok(false);
            }
            for (need, &target) in Tuples::needs(formulas, graph.states()[state]).iter().zip(graph.successors(state)) {
                // What is about inherited slots alone has been seen to where they came from.
                if let Need::Tuple { shared, .. } = need
                    && shared.iter().any(|&slot| slot as usize >= inherited)
                {
                    self.place(formulas, target, shared, &members);
                }
            }
        }
        Ok(true)
    }

    fn place(&mut self, formulas: &Formulas, tuple: usize, shared: &Slots, members: &[usize]) {
        let mut members: Vec<usize> = shared.iter().map(|&slot| members[slot as usize]).collect();
        let terms: Vec<usize> = members.iter().map(|&member| self.individuals[member]).collect();
        let (mut used, mut stack) = (Set::default(), terms.clone());
        while let Some(term) = stack.pop() {
            used.extend(self.terms[term].origin.map(|(_, _, colour)| colour));
            stack.extend(&self.terms[term].parents);
        }
        let colour = (0..).take_while(|colour| used.contains(colour)).count() as u32;
        let parents = self.shortened(&terms, self.depth.saturating_sub(1));
        let needs = Tuples::needs(formulas, self.graph.states()[tuple]).into_iter().zip(self.graph.successors(tuple));
        let mut fresh: Vec<(u32, usize)> = needs
            .filter_map(|(need, &state)| if let Need::Type(slot) = need { Some((slot, state)) } else { None })
            .collect();
        fresh.sort_unstable();
        for (slot, state) in fresh {
            members.push(self.individual(Term {
                state,
                origin: (self.depth > 0).then_some((tuple, slot, colour)),
                parents: parents.clone(),
            }));
        }
        self.placed.intern((tuple, members, shared.len()));
    }

    /// Names that record at most `depth` tuples; none at all for depth 0.
    fn shortened(&mut self, terms: &[usize], depth: usize) -> Vec<usize> {
        let shorten = |&term: &usize| {
            let own = self.terms[term].clone();
            let parents = self.shortened(&own.parents, depth - 1);
            self.terms.intern(Term { parents, ..own })
        };
        terms.iter().filter(|_| depth > 0).map(shorten).collect()
    }
}
