//! The runs of a quasimodel, sorted into classes that no subformula so far tells apart.
//!
//! At first there is a class for each position. A temporal formula whose value depends on the detours
//! that a run takes splits a class in two. Classes stay in the order of their positions.

use super::layout::Layout;
use crate::model::Fixpoint;
use crate::run::{Interrupt, Reservation, Run};
use crate::syntax::Op;
use crate::util::adjacency::Adjacency;
use crate::util::bits::Bits;
use std::ops::Range;

pub(super) struct Runs {
    count: usize,
    /// For each position its first class, and then the count. Empty until a class splits.
    first: Vec<u32>,
    /// For each split: the class that each class came from.
    parents: Vec<Vec<u32>>,
    /// Made when the first temporal formula needs it.
    links: Option<Links>,
    reservation: Reservation,
}

struct Links {
    targets: Adjacency,
    sources: Adjacency,
    /// For each class that holds the run which takes no further detour: that run's next class.
    straight: Vec<Option<u32>>,
    _reservation: Reservation,
}

impl Links {
    fn new(
        pairs: &[(u32, u32)],
        straight: Vec<Option<u32>>,
        run: &mut Run,
    ) -> Result<Self, Interrupt> {
        let count = straight.len();
        let reservation = run.reserve(16 * count + 8 * pairs.len())?;
        run.step(pairs.len())?;
        Ok(Self {
            targets: Adjacency::new(count, pairs),
            sources: Adjacency::reversed(count, pairs),
            straight,
            _reservation: reservation,
        })
    }
}

impl Runs {
    pub(super) fn new(layout: &Layout<'_>, run: &Run) -> Self {
        Self {
            count: layout.size(),
            first: Vec::new(),
            parents: Vec::new(),
            links: None,
            reservation: run.reservation(),
        }
    }

    pub(super) fn count(&self) -> usize {
        self.count
    }

    /// How often classes have been split.
    pub(super) fn generation(&self) -> usize {
        self.parents.len()
    }

    /// The classes of some positions.
    pub(super) fn classes(&self, positions: Range<usize>) -> Range<usize> {
        if self.first.is_empty() {
            positions
        } else {
            self.first[positions.start] as usize..self.first[positions.end] as usize
        }
    }

    pub(super) fn of(&self, position: usize) -> Range<usize> {
        self.classes(position..position + 1)
    }

    pub(super) fn position(&self, class: usize) -> usize {
        if self.first.is_empty() {
            class
        } else {
            self.first.partition_point(|&first| first as usize <= class) - 1
        }
    }

    /// The class of the run that takes no detour from `position` on.
    pub(super) fn straight(&self, position: usize) -> usize {
        let is_straight = |&class: &usize| {
            self.links
                .as_ref()
                .is_none_or(|links| links.straight[class].is_some())
        };
        self.of(position)
            .find(is_straight)
            .expect("that run is in some class")
    }

    /// From a bit for each position to one for each class.
    pub(super) fn spread(&self, positions: Bits) -> Bits {
        if self.first.is_empty() {
            return positions;
        }
        let mut classes = Bits::empty(self.count);
        for position in positions.ones() {
            classes.insert_all(self.of(position));
        }
        classes
    }

    /// The positions that have one of `classes`.
    pub(super) fn by_position(&self, classes: Bits) -> Bits {
        match self.first.len() {
            0 => classes,
            ends => Bits::from_fn(ends - 1, |position| {
                classes.has_within(self.of(position), true)
            }),
        }
    }

    /// `bits`, which were made in an earlier `generation`, for today's classes.
    pub(super) fn renewed(
        &self,
        mut bits: Bits,
        generation: usize,
        run: &mut Run,
    ) -> Result<Bits, Interrupt> {
        for parents in &self.parents[generation..] {
            run.step(parents.len() / 16)?;
            bits = Bits::from_fn(parents.len(), |class| bits.get(parents[class] as usize));
        }
        Ok(bits)
    }

    /// The classes at which a temporal formula is true. It splits those on which the formula has no one value.
    pub(super) fn evaluate(
        &mut self,
        op: &Op,
        operands: &[Bits],
        layout: &Layout<'_>,
        run: &mut Run,
    ) -> Result<Bits, Interrupt> {
        let links = match self.links.take() {
            Some(links) => links,
            None => {
                let pairs: Vec<(u32, u32)> = (0..)
                    .zip(layout.next.iter().copied())
                    .chain(layout.detours.iter().copied())
                    .collect();
                Links::new(&pairs, layout.next.iter().copied().map(Some).collect(), run)?
            }
        };
        run.step(links.targets.edges() / 2)?;
        let fixpoint = Fixpoint::of(op, operands);
        // The value at a class, given the next class and the value there.
        let step = |class: usize, next: usize, later: bool| match &fixpoint {
            Some(Fixpoint { now, meanwhile, .. }) => {
                now.get(class) || (meanwhile.get(class) && later)
            }
            None => operands[0].get(next),
        };

        let start = fixpoint
            .as_ref()
            .is_some_and(|fixpoint| fixpoint.is_greatest);
        let mut straight = Bits::filled(self.count, start);
        let mut stack: Vec<usize> = (0..self.count).collect();
        while let Some(class) = stack.pop() {
            let Some(next) = links.straight[class].map(|next| next as usize) else {
                continue;
            };
            if step(class, next, straight.get(next)) != straight.get(class) {
                straight.set(class, !start);
                stack.extend(links.sources.of(class).filter(|_| fixpoint.is_some()));
            }
        }
        if layout.detours.is_empty() {
            self.links = Some(links);
            return Ok(straight);
        }

        // Every run goes straight in the end, so its values are found by going back from there.
        let mut occurs = [Bits::empty(self.count), Bits::empty(self.count)];
        let settled = (0..self.count).filter(|&class| links.straight[class].is_some());
        let mut stack: Vec<(usize, bool)> =
            settled.map(|class| (class, straight.get(class))).collect();
        while let Some((class, value)) = stack.pop() {
            if occurs[usize::from(value)].insert(class) {
                stack.extend(
                    links
                        .sources
                        .of(class)
                        .map(|source| (source, step(source, class, value))),
                );
            }
        }
        if !occurs[0].and(&occurs[1]).any() {
            self.links = Some(links);
            return Ok(std::mem::take(&mut occurs[1]));
        }
        self.split(&links, &occurs, &straight, &step, layout.size(), run)
    }

    /// Makes a class for each value that `occurs` in a class, and returns those with the value true.
    fn split(
        &mut self,
        links: &Links,
        occurs: &[Bits; 2],
        straight: &Bits,
        step: &dyn Fn(usize, usize, bool) -> bool,
        positions: usize,
        run: &mut Run,
    ) -> Result<Bits, Interrupt> {
        let halves_of = |class: usize| {
            [false, true]
                .into_iter()
                .filter(move |&value| occurs[usize::from(value)].get(class))
                .map(move |value| (class, value))
        };
        let halves: Vec<(usize, bool)> = (0..self.count).flat_map(halves_of).collect();
        let _reservation = run.reserve(16 * halves.len() + 32 * links.targets.edges())?;
        let place = |half: (usize, bool)| halves.partition_point(|&other| other < half) as u32;
        let mut pairs = Vec::new();
        let mut straights = Vec::new();
        for (&(class, value), own) in halves.iter().zip(0..) {
            run.step(4 * links.targets.of(class).len())?;
            let targets = links.targets.of(class).flat_map(halves_of);
            pairs.extend(
                targets
                    .filter(|&(next, later)| step(class, next, later) == value)
                    .map(|half| (own, place(half))),
            );
            let next = links.straight[class]
                .filter(|_| straight.get(class) == value)
                .map(|next| next as usize);
            straights.push(next.map(|next| place((next, straight.get(next)))));
        }
        self.first = (0..=positions)
            .map(|position| place((self.classes(position..position).start, false)))
            .collect();
        self.parents
            .push(halves.iter().map(|&(class, _)| class as u32).collect());
        self.reservation.add(4 * halves.len());
        self.count = halves.len();
        self.links = Some(Links::new(&pairs, straights, run)?);
        Ok(Bits::from_fn(halves.len(), |class| halves[class].1))
    }
}
