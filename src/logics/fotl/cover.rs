//! A finite structure for a graph of types and tuples.
//!
//! Unwinding the graph gives an infinite one. A way to fold it is good if no two tuples disagree on
//! individuals that they share. The first attempt reuses any individual that fits, which gives small
//! structures but need not end. Later ones name each individual after the last few tuples on the way
//! to it, as in the covers of Rosati and of Bárány, Gottlob and Otto, with ever longer names.

use super::operator::{Formulas, Head, Predication};
use super::tuples::{Need, Tuples};
use crate::budget::{Interrupt, Run};
use crate::calculus::Witness;
use crate::dag::FormulaSet;
use crate::hash::{Interner, Map, Set};
use crate::monodic::{Kind, Structure};

/// How many individuals of one type the first attempt may make. Unit tests are about the later ones.
const MOST_COPIES: usize = if cfg!(test) { 1 } else { 24 };

type Fact = (Head, Vec<usize>);

#[derive(Clone, PartialEq, Eq, Hash)]
struct Term {
    /// Its type in the graph.
    state: usize,
    /// The tuple and slot that introduced it.
    origin: Option<(usize, u32)>,
    /// A number that none of `parents` has anywhere; in the first attempt, which copy it is.
    colour: usize,
    /// The individuals that the tuple shared, with their names cut short.
    parents: Vec<usize>,
}

struct Cover<'a> {
    graph: &'a Witness<'a, FormulaSet>,
    /// How many tuples a name records; 0 in the first attempt.
    depth: usize,
    terms: Interner<Term>,
    /// The terms that are individuals.
    individuals: Interner<usize>,
    /// For each type, its individuals.
    copies: Vec<Vec<usize>>,
    /// Types and tuples, each with the individuals in its slots and how many of those it inherited.
    placed: Interner<(usize, Vec<usize>, usize)>,
    facts: Map<Fact, bool>,
}

pub(super) fn structure(
    rule: &mut Tuples,
    formulas: &mut Formulas,
    graph: &Witness<'_, FormulaSet>,
    run: &mut Run,
) -> Result<Structure, Interrupt> {
    let mut cover = Cover::new(formulas, graph, 0);
    while !cover.unwind(formulas, run)? {
        cover = Cover::new(formulas, graph, cover.depth + 1);
    }
    let types: Vec<usize> = cover.individuals.iter().map(|&term| cover.terms[term].state).collect();
    if !rule.unguarded.is_empty() {
        let joined: Set<&[usize]> = cover.placed.iter().map(|(_, members, _)| &members[..]).collect();
        for (a, b) in (0..types.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            if !joined.contains(&[a, b][..]) && !joined.contains(&[b, a][..]) {
                let pair = rule.pair(formulas, [a, b].map(|individual| graph.states()[types[individual]]), run)?;
                cover.facts.extend(facts(formulas, &pair.expect("the types of a flock have pairs"), &[a, b]));
            }
        }
    }
    let facts = cover.facts.into_iter().filter_map(|((head, members), holds)| match head {
        Head::Predicate(number) if holds => Some((rule.heads.predicates[number].0.clone(), members)),
        _ => None,
    });
    Ok(Structure { types, facts: facts.collect() })
}

/// What a label says of the individuals in its slots, as far as those are given.
fn facts<'a>(
    formulas: &'a Formulas,
    state: &'a FormulaSet,
    members: &'a [usize],
) -> impl Iterator<Item = (Fact, bool)> + 'a {
    state.iter().filter_map(|formula| {
        let (Predication::Apply(head, slots), holds) = formulas.as_first_order(formula)? else { return None };
        Some(((*head, slots.iter().map(|&slot| members.get(slot as usize).copied()).collect::<Option<_>>()?), holds))
    })
}

impl<'a> Cover<'a> {
    fn new(formulas: &mut Formulas, graph: &'a Witness<'a, FormulaSet>, depth: usize) -> Self {
        let (tuple, states) = (formulas.kind(Kind::Tuple), graph.states());
        let (terms, individuals, placed) = Default::default();
        let mut cover = Self {
            graph,
            depth,
            terms,
            individuals,
            copies: vec![Vec::new(); states.len()],
            placed,
            facts: Map::default(),
        };
        for state in (0..states.len()).filter(|&state| !states[state].contains(tuple)) {
            cover.individual(formulas, Term { state, origin: None, colour: 0, parents: Vec::new() });
        }
        cover
    }

    fn individual(&mut self, formulas: &Formulas, term: Term) -> usize {
        let state = term.state;
        let (individual, is_new) = self.individuals.insert(self.terms.intern(term));
        if is_new {
            self.copies[state].push(individual);
            self.record(formulas, state, vec![individual], 0);
        }
        individual
    }

    fn record(&mut self, formulas: &Formulas, state: usize, members: Vec<usize>, inherited: usize) {
        self.facts.extend(facts(formulas, self.graph.states()[state], &members));
        self.placed.intern((state, members, inherited));
    }

    /// Whether `individual` can take the next slot of `tuple`.
    fn fits(&self, formulas: &Formulas, tuple: usize, members: &[usize], individual: usize) -> bool {
        let agrees = |(fact, holds): (Fact, bool)| self.facts.get(&fact) != Some(&!holds);
        !members.contains(&individual)
            && facts(formulas, self.graph.states()[tuple], &[members, &[individual]].concat()).all(agrees)
    }

    /// Gives everything placed its neighbours, and says whether the fold is good.
    fn unwind(&mut self, formulas: &Formulas, run: &mut Run) -> Result<bool, Interrupt> {
        let (graph, mut next) = (self.graph, 0);
        while let Some((state, members, inherited)) = self.placed.get(next).cloned() {
            next += 1;
            for (need, &target) in Tuples::needs(formulas, graph.states()[state]).iter().zip(graph.successors(state)) {
                // What is about inherited slots alone has been seen to where they came from.
                if let Need::Tuple { shared, .. } = need
                    && shared.iter().any(|&slot| slot as usize >= inherited)
                {
                    run.allocate(1024);
                    run.step(32 * graph.states()[target].len())?;
                    if self
                        .place(formulas, target, shared.iter().map(|&slot| members[slot as usize]).collect())
                        .is_none()
                    {
                        return Ok(false);
                    }
                }
            }
        }
        Ok(true)
    }

    /// Fills the fresh slots of a tuple that starts with `members`. `None` if that fails.
    fn place(&mut self, formulas: &Formulas, tuple: usize, mut members: Vec<usize>) -> Option<()> {
        let inherited: Vec<usize> = members.iter().map(|&member| self.individuals[member]).collect();
        let (colour, parents) =
            (self.unused_colour(&inherited), self.shortened(&inherited, self.depth.saturating_sub(1)));
        let needs = Tuples::needs(formulas, self.graph.states()[tuple]).into_iter().zip(self.graph.successors(tuple));
        let mut fresh: Vec<(u32, usize)> = needs
            .filter_map(|(need, &state)| if let Need::Type(slot) = need { Some((slot, state)) } else { None })
            .collect();
        fresh.sort_unstable();
        for (slot, state) in fresh {
            let copies = &self.copies[state];
            let individual = match self.depth {
                0 => match copies.iter().find(|&&copy| self.fits(formulas, tuple, &members, copy)) {
                    Some(&copy) => copy,
                    None if copies.len() == MOST_COPIES => return None,
                    None => self
                        .individual(formulas, Term { state, origin: None, colour: copies.len(), parents: Vec::new() }),
                },
                _ => self.individual(
                    formulas,
                    Term { state, origin: Some((tuple, slot)), colour, parents: parents.clone() },
                ),
            };
            self.fits(formulas, tuple, &members, individual).then(|| members.push(individual))?;
        }
        self.record(formulas, tuple, members, inherited.len());
        Some(())
    }

    fn unused_colour(&self, terms: &[usize]) -> usize {
        let (mut used, mut stack) = (Set::default(), terms.to_vec());
        while let Some(term) = stack.pop() {
            used.insert(self.terms[term].colour);
            stack.extend(&self.terms[term].parents);
        }
        (0..).take_while(|colour| used.contains(colour)).count()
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

#[cfg(test)]
mod tests {
    use crate::budget::Technique;
    use crate::calculus::{Formula, Logic};
    use crate::logics::fotl::Fotl;
    use crate::tableau::Tableau;

    #[test]
    fn names_fold_what_reuse_cannot() {
        for text in [
            "forall x. exists y. D(x, y) & !D(y, x)",
            "(forall x. exists y. D(x, y)) & forall x, y. D(x, y) -> !D(y, x) & (P(x) <-> !P(y))",
            "(forall x. exists y, z. J(x, y, z)) & forall x, y, z. J(x, y, z) -> D(x, y) & !D(y, x) & !D(y, z) & D(z, y)",
            "(exists x, y. D(x, y)) & forall x, y. D(x, y) -> !D(y, x) & exists z. J(x, y, z) & D(y, z) & !D(z, x)",
        ] {
            let phi: Formula<Fotl> = text.parse().unwrap();
            let verdict = Tableau::new(Fotl::default()).without(Technique::Shortcuts).satisfiable(&phi);
            assert_eq!(Fotl::default().check(verdict.model().unwrap(), &phi), Ok(true), "{text}");
        }
    }
}
