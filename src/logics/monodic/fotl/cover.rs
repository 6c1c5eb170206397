//! A finite structure for a graph of types and tuples.
//!
//! Unwinding the graph gives an infinite one. A way to fold it is good if no two tuples disagree on
//! individuals that they share. The first attempt reuses any individual that fits, which gives small
//! structures but need not end. Later ones name each individual after the last few tuples on the way
//! to it, as in the covers of Rosati and of Bárány, Gottlob and Otto, with ever longer names.
//!
//! Tuples need agree only on their [footprints](super::footprint).

use super::footprint::{Fact, Footprint, Footprints};
use super::operator::{Formulas, Head};
use super::tuples::Tuples;
use crate::calculus::Witness;
use crate::dag::FormulaSet;
use crate::logics::monodic::framework::Structure;
use crate::run::{Interrupt, Reservation, Run};
use crate::util::hash::{Interner, Map, Set};
use crate::util::heap_size::HeapSize;
use crate::util::heap_size::array;
use smallvec::SmallVec;

/// How many individuals of one type the first attempt may make.
const MAX_COPIES: usize = 64;

/// Individuals, or terms.
type Members = SmallVec<[u32; 4]>;

/// The name of an individual.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Term {
    /// The footprint of its type.
    own: usize,
    /// The footprint of the tuple that introduced it, and its slot there.
    origin: Option<(usize, usize)>,
    /// A number that none of `parents` has anywhere; in the first attempt, which copy it is.
    colour: usize,
    /// The individuals that the tuple shared, with their names cut short.
    parents: Members,
}

struct Cover<'a> {
    footprints: &'a Footprints,
    /// How many tuples a name records; 0 in the first attempt.
    depth: usize,
    terms: Interner<Term>,
    /// The terms that are individuals.
    individuals: Interner<u32>,
    /// For the footprint of each type, its individuals.
    copies: Vec<Vec<u32>>,
    /// The footprints of types and tuples, each with the individuals in its slots.
    placed: Interner<(usize, Members)>,
    facts: Map<Fact, bool>,
    /// The negated blocks that have their witness.
    witnessed: Set<Fact>,
    /// The individuals that fill a tuple of two, the lower first.
    joined: Set<(u32, u32)>,
    reservation: Reservation,
}

pub(super) fn structure(
    rule: &mut Tuples,
    formulas: &mut Formulas,
    graph: &Witness<'_, FormulaSet>,
    run: &mut Run,
) -> Result<Structure, Interrupt> {
    let footprints = Footprints::new(rule, formulas, graph, run)?;
    let mut cover = Cover::new(&footprints, 0, run);
    while !cover.unwind(run)? {
        cover = Cover::new(&footprints, cover.depth + 1, run);
    }
    let types: Vec<usize> = cover
        .individuals
        .iter()
        .map(|&term| footprints[cover.terms[term as usize].own].state)
        .collect();
    if !rule.unguarded.is_empty() {
        for (a, b) in (0..types.len() as u32).flat_map(|a| (0..a).map(move |b| (a, b))) {
            run.step(2)?;
            if !cover.joined.contains(&(b, a)) {
                let pair = rule.pair(
                    formulas,
                    [a, b].map(|individual| graph.states()[types[individual as usize]]),
                    run,
                )?;
                cover.record(
                    &Footprint::whole(formulas, &pair.expect("the types of a flock have pairs")),
                    &[a, b],
                );
            }
        }
    }
    let true_facts = cover
        .facts
        .into_iter()
        .filter(|&(_, holds)| holds)
        .map(|(fact, _)| fact);
    let facts = true_facts.filter_map(|(head, members)| match head {
        Head::Predicate(number) => Some((
            rule.heads.predicates[number].0.clone(),
            members.into_iter().map(|member| member as usize).collect(),
        )),
        Head::Block(_) => None,
    });
    Ok(Structure {
        types,
        facts: facts.collect(),
    })
}

/// What a footprint says of the individuals in its slots, as far as those are given.
fn facts<'a>(
    footprint: &'a Footprint,
    members: &'a [u32],
) -> impl Iterator<Item = (Fact, bool)> + 'a {
    footprint
        .facts
        .iter()
        .filter_map(|(fact, holds)| Some((about(fact, members)?, *holds)))
}

fn about((head, slots): &Fact, members: &[u32]) -> Option<Fact> {
    Some((
        *head,
        slots
            .iter()
            .map(|&slot| members.get(slot as usize).copied())
            .collect::<Option<_>>()?,
    ))
}

impl<'a> Cover<'a> {
    fn new(footprints: &'a Footprints, depth: usize, run: &Run) -> Self {
        let (terms, individuals, placed, facts, witnessed, joined) = Default::default();
        let copies = vec![Vec::new(); footprints.types];
        let reservation = run.reservation();
        let mut cover = Self {
            footprints,
            depth,
            terms,
            individuals,
            copies,
            placed,
            facts,
            witnessed,
            joined,
            reservation,
        };
        for own in 0..footprints.types {
            cover.individual(Term {
                own,
                origin: None,
                colour: 0,
                parents: Members::new(),
            });
        }
        cover
    }

    fn individual(&mut self, term: Term) -> u32 {
        let own = term.own;
        let (individual, is_new) = self.individuals.insert(self.terms.intern(term) as u32);
        let individual = individual as u32;
        if is_new {
            self.copies[own].push(individual);
            self.put(own, Members::from_slice(&[individual]));
        }
        individual
    }

    fn put(&mut self, footprint: usize, members: Members) {
        if let [a, b] = members[..] {
            self.joined.insert((a.min(b), a.max(b)));
        }
        self.record(&self.footprints[footprint], &members);
        self.placed.intern((footprint, members));
    }

    fn record(&mut self, footprint: &Footprint, members: &[u32]) {
        self.facts.extend(facts(footprint, members));
        let sets = self.facts.heap_bytes() + self.witnessed.heap_bytes() + self.joined.heap_bytes();
        let lists =
            self.terms.heap_bytes() + self.individuals.heap_bytes() + self.placed.heap_bytes();
        self.reservation.set(sets + lists + array(&self.copies));
    }

    /// Whether `tuple` agrees with all that is placed, as far as `members` fill its slots.
    fn agrees(&self, tuple: usize, members: &[u32]) -> bool {
        facts(&self.footprints[tuple], members)
            .all(|(fact, holds)| self.facts.get(&fact) != Some(&!holds))
    }

    /// Whether `individual` can take the next slot of `tuple`.
    fn fits(&self, tuple: usize, members: &[u32], individual: u32) -> bool {
        !members.contains(&individual)
            && self.agrees(
                tuple,
                &members
                    .iter()
                    .copied()
                    .chain([individual])
                    .collect::<Members>(),
            )
    }

    /// Gives everything placed its witnesses, and says whether the fold is good.
    fn unwind(&mut self, run: &mut Run) -> Result<bool, Interrupt> {
        let mut next = 0;
        while let Some((footprint, members)) = self.placed.get(next).cloned() {
            next += 1;
            for need in &self.footprints[footprint].needs {
                let block = about(&need.block, &members).expect("all slots are filled");
                let shared = need
                    .shared
                    .iter()
                    .map(|&slot| members[slot as usize])
                    .collect();
                if self.witnessed.insert(block) && !self.place(need.tuple, shared, run)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// Fills the fresh slots of a tuple that starts with `members`, and says whether that could be done.
    fn place(
        &mut self,
        tuple: usize,
        mut members: Members,
        run: &mut Run,
    ) -> Result<bool, Interrupt> {
        let footprint = &self.footprints[tuple];
        let inherited: Members = members
            .iter()
            .map(|&member| self.individuals[member as usize])
            .collect();
        let (colour, ancestors) = self.unused_colour(&inherited);
        let parents = self.shortened(&inherited, self.depth.saturating_sub(1));
        run.step(16 + 16 * ancestors)?;
        for &own in &footprint.fresh {
            let copies = &self.copies[own];
            let individual = if self.depth > 0 {
                self.individual(Term {
                    own,
                    origin: Some((tuple, members.len())),
                    colour,
                    parents: parents.clone(),
                })
            } else {
                run.step(copies.len() * footprint.facts.len())?;
                match copies
                    .iter()
                    .find(|&&copy| self.fits(tuple, &members, copy))
                {
                    Some(&copy) => copy,
                    None if copies.len() == MAX_COPIES => return Ok(false),
                    None => self.individual(Term {
                        own,
                        origin: None,
                        colour: copies.len(),
                        parents: Members::new(),
                    }),
                }
            };
            run.step(4 * footprint.facts.len())?;
            if !self.fits(tuple, &members, individual) {
                return Ok(false);
            }
            members.push(individual);
        }
        self.put(tuple, members);
        Ok(true)
    }

    /// The least colour that is nowhere in `terms`, and how many terms they are made of.
    fn unused_colour(&self, terms: &[u32]) -> (usize, usize) {
        let mut used = Set::default();
        let mut stack = terms.to_vec();
        let mut count = 0;
        while let Some(term) = stack.pop() {
            count += 1;
            used.insert(self.terms[term as usize].colour);
            stack.extend(&self.terms[term as usize].parents);
        }
        (
            (0..).take_while(|colour| used.contains(colour)).count(),
            count,
        )
    }

    /// Names that record at most `depth` tuples; none at all for depth 0.
    fn shortened(&mut self, terms: &[u32], depth: usize) -> Members {
        let shorten = |&term: &u32| {
            let own = self.terms[term as usize].clone();
            let parents = self.shortened(&own.parents, depth - 1);
            self.terms.intern(Term { parents, ..own }) as u32
        };
        terms.iter().filter(|_| depth > 0).map(shorten).collect()
    }
}
