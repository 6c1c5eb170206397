//! A finite structure for a graph of types and tuples: a finite cover.
//!
//! Unravelling the graph gives an infinite structure. A way to fold that is good if no two tuples
//! disagree on individuals that they share. The first attempt reuses any individual that fits,
//! which gives small structures but need not end. Later attempts name each individual by a term
//! that records the last few tuples on the way to it, as in the covers of Rosati and of Bárány,
//! Gottlob and Otto. Each attempt has deeper terms than the last.
//!
//! Tuples need agree only on their [footprints](super::footprint).

use super::footprint::{Fact, Footprints, facts_of};
use super::operator::{Formulas, Head};
use super::pairs::Pairing;
use super::tuples::Tuples;
use crate::calculus::Witness;
use crate::dag::FormulaSet;
use crate::logics::monodic::framework::Structure;
use crate::run::{Interrupt, Reservation, Run};
use crate::util::hash::{Interner, Map, Set};
use crate::util::heap_size::{HeapSize, vec_bytes};
use smallvec::SmallVec;

/// How many individuals of one type the first attempt may make.
const MAX_COPIES: usize = 64;

/// The individuals in the slots of a type or a tuple.
type Members = SmallVec<[u32; 4]>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct TermId(u32);

type TermIds = SmallVec<[TermId; 4]>;

/// The name of an individual.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Term {
    /// The footprint of its type.
    ty: usize,
    origin: Option<Origin>,
    /// A number that occurs nowhere in `parents`. In the first attempt, which copy of its type the
    /// individual is.
    colour: usize,
    /// The truncated terms of the individuals that the tuple of its origin shared.
    parents: TermIds,
}

/// Where an individual was introduced.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Origin {
    /// The footprint of the tuple.
    tuple: usize,
    slot: usize,
}

impl Term {
    /// The term for one of the copies of a type, which records no tuple.
    fn copy(ty: usize, colour: usize) -> Self {
        Self {
            ty,
            origin: None,
            colour,
            parents: TermIds::new(),
        }
    }
}

/// One attempt at a finite structure.
struct Cover<'a> {
    footprints: &'a Footprints,
    /// How many tuples a term records; 0 in the first attempt.
    depth: usize,
    terms: Interner<Term>,
    /// The term of each individual. Other terms occur only as parents.
    individuals: Interner<TermId>,
    /// For the footprint of each type, its individuals.
    copies: Vec<Vec<u32>>,
    /// The footprints of types and tuples, each with the individuals in its slots.
    instances: Interner<(usize, Members)>,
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
    while !cover.add_witnesses(run)? {
        cover = Cover::new(&footprints, cover.depth + 1, run);
    }
    let types: Vec<usize> = cover
        .individuals
        .iter()
        .map(|&term| footprints[cover.term(term).ty].state)
        .collect();
    // Two individuals that no tuple joins get the facts of a pair.
    if !rule.unguarded.is_empty() {
        let type_of = |individual: u32| graph.states()[types[individual as usize]];
        for higher in 0..types.len() as u32 {
            for lower in 0..higher {
                run.step(2)?;
                if cover.joined.contains(&(lower, higher)) {
                    continue;
                }
                let members = [higher, lower];
                let Pairing::Pair(pair) = rule.pair(formulas, members.map(type_of), run)? else {
                    unreachable!("the types of a flock have pairs")
                };
                cover.record(&facts_of(formulas, &pair), &members);
            }
        }
    }
    let mut facts = Vec::new();
    for ((head, members), holds) in cover.facts {
        if holds && let Head::Predicate(index) = head {
            let name = rule.heads.predicates[index].name.clone();
            facts.push((
                name,
                members.iter().map(|&member| member as usize).collect(),
            ));
        }
    }
    Ok(Structure { types, facts })
}

/// `fact` with `members` in its slots, or `None` if it has a slot beyond those.
fn instantiate((head, slots): &Fact, members: &[u32]) -> Option<Fact> {
    let arguments = slots
        .iter()
        .map(|&slot| members.get(slot as usize).copied())
        .collect::<Option<_>>()?;
    Some((*head, arguments))
}

/// Those of `facts` whose slots `members` fill, instantiated.
fn instantiate_all(facts: &[(Fact, bool)], members: &[u32]) -> impl Iterator<Item = (Fact, bool)> {
    facts
        .iter()
        .filter_map(|(fact, holds)| Some((instantiate(fact, members)?, *holds)))
}

impl<'a> Cover<'a> {
    /// A cover with one individual for each type, and no tuples yet.
    fn new(footprints: &'a Footprints, depth: usize, run: &Run) -> Self {
        let mut cover = Self {
            footprints,
            depth,
            terms: Interner::default(),
            individuals: Interner::default(),
            copies: vec![Vec::new(); footprints.type_count],
            instances: Interner::default(),
            facts: Map::default(),
            witnessed: Set::default(),
            joined: Set::default(),
            reservation: run.reservation(),
        };
        for ty in 0..footprints.type_count {
            cover.individual(Term::copy(ty, 0));
        }
        cover
    }

    fn term(&self, id: TermId) -> &Term {
        &self.terms[id.0 as usize]
    }

    fn intern_term(&mut self, term: Term) -> TermId {
        TermId(self.terms.intern(term) as u32)
    }

    /// The individual that `term` names. It is added if it is new.
    fn individual(&mut self, term: Term) -> u32 {
        let ty = term.ty;
        let term = self.intern_term(term);
        let (index, is_new) = self.individuals.insert(term);
        let individual = index as u32;
        if is_new {
            self.copies[ty].push(individual);
            self.add_instance(ty, Members::from_slice(&[individual]));
        }
        individual
    }

    fn add_instance(&mut self, footprint: usize, members: Members) {
        if let [a, b] = members[..] {
            self.joined.insert((a.min(b), a.max(b)));
        }
        self.record(&self.footprints[footprint].facts, &members);
        self.instances.insert((footprint, members));
    }

    /// Makes `facts` hold of `members`.
    fn record(&mut self, facts: &[(Fact, bool)], members: &[u32]) {
        self.facts.extend(instantiate_all(facts, members));
        let sets = self.facts.heap_bytes() + self.witnessed.heap_bytes() + self.joined.heap_bytes();
        let lists =
            self.terms.heap_bytes() + self.individuals.heap_bytes() + self.instances.heap_bytes();
        self.reservation.set(sets + lists + vec_bytes(&self.copies));
    }

    /// Whether `individual` can take the slot of `tuple` that follows `members`: it is not among
    /// them, and the facts about these slots agree with all that is recorded.
    fn fits(&self, tuple: usize, members: &[u32], individual: u32) -> bool {
        if members.contains(&individual) {
            return false;
        }
        let members: Members = members.iter().copied().chain([individual]).collect();
        instantiate_all(&self.footprints[tuple].facts, &members)
            .all(|(fact, holds)| self.facts.get(&fact) != Some(&!holds))
    }

    /// Gives each instance its witnesses, and says whether this attempt has succeeded.
    fn add_witnesses(&mut self, run: &mut Run) -> Result<bool, Interrupt> {
        let mut next = 0;
        while let Some((footprint, members)) = self.instances.get(next).cloned() {
            next += 1;
            for witness in &self.footprints[footprint].witnesses {
                let block = instantiate(&witness.block, &members).expect("all slots are filled");
                if !self.witnessed.insert(block) {
                    continue;
                }
                let shared = witness.shared.iter().map(|&slot| members[slot as usize]);
                if !self.add_tuple(witness.tuple, shared.collect(), run)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// Fills the fresh slots of a tuple that starts with `members`, and says whether that could be
    /// done.
    fn add_tuple(
        &mut self,
        tuple: usize,
        mut members: Members,
        run: &mut Run,
    ) -> Result<bool, Interrupt> {
        let footprint = &self.footprints[tuple];
        let shared_terms: TermIds = members
            .iter()
            .map(|&member| self.individuals[member as usize])
            .collect();
        let colour = self.unused_colour(&shared_terms, run)?;
        let parents = self.truncate(&shared_terms, self.depth.saturating_sub(1));
        for &ty in &footprint.fresh {
            let individual = if self.depth > 0 {
                let slot = members.len();
                self.individual(Term {
                    ty,
                    origin: Some(Origin { tuple, slot }),
                    colour,
                    parents: parents.clone(),
                })
            } else {
                run.step(self.copies[ty].len() * footprint.facts.len())?;
                let Some(copy) = self.reuse_or_copy(ty, tuple, &members) else {
                    return Ok(false);
                };
                copy
            };
            run.step(4 * footprint.facts.len())?;
            if !self.fits(tuple, &members, individual) {
                return Ok(false);
            }
            members.push(individual);
        }
        self.add_instance(tuple, members);
        Ok(true)
    }

    /// For the first attempt: an individual of the type `ty` that fits the slot of `tuple` after
    /// `members`, or else a new copy. Returns `None` if the type has too many copies.
    fn reuse_or_copy(&mut self, ty: usize, tuple: usize, members: &[u32]) -> Option<u32> {
        let copies = &self.copies[ty];
        if let Some(&copy) = copies.iter().find(|&&copy| self.fits(tuple, members, copy)) {
            return Some(copy);
        }
        if copies.len() == MAX_COPIES {
            return None;
        }
        Some(self.individual(Term::copy(ty, copies.len())))
    }

    /// The least colour that occurs nowhere in `terms`.
    fn unused_colour(&self, terms: &[TermId], run: &mut Run) -> Result<usize, Interrupt> {
        let mut used = Set::default();
        let mut stack = terms.to_vec();
        let mut subterms = 0;
        while let Some(id) = stack.pop() {
            subterms += 1;
            let term = self.term(id);
            used.insert(term.colour);
            stack.extend(&term.parents);
        }
        run.step(16 + 16 * subterms)?;
        Ok((0..).take_while(|colour| used.contains(colour)).count())
    }

    /// `terms`, cut down to record at most `depth` tuples. For depth 0, no terms at all.
    fn truncate(&mut self, terms: &[TermId], depth: usize) -> TermIds {
        let mut truncated = TermIds::new();
        if depth == 0 {
            return truncated;
        }
        for &id in terms {
            let term = self.term(id).clone();
            let parents = self.truncate(&term.parents, depth - 1);
            truncated.push(self.intern_term(Term { parents, ..term }));
        }
        truncated
    }
}
