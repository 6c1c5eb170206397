//! Where clauses are stored, and which are forgotten.

use super::Literal;
use super::solver::{Antecedent, Value};
use super::subsumption::subsumed;
use crate::util::heap_size::{array, block};

/// In place of a clause's position: it has two literals, and lives in its watches alone.
pub(super) const BINARY: u32 = u32::MAX;
/// A clause is stored as its length, its glue (0 unless learned), and its literals.
const HEADER: usize = 2;
/// Learned clauses that span so few levels are never forgotten.
const PRECIOUS_GLUE: u32 = 2;
/// With no more new lessons than this, few clauses are subsumed.
const MIN_BLOCKING_CLAUSES: usize = 64;
/// The literals of the clauses that are compared, newest first. It keeps the memory for that small.
const MAX_COMPARED: usize = 1 << 15;

#[derive(Clone, Copy)]
pub(super) struct Watch {
    /// Another literal of the clause. While it is true, the clause need not be read.
    pub(super) blocker: Literal,
    pub(super) clause: u32,
}

/// Most literals have a watch or two, and so need no allocation to make or to free.
pub(super) type Watches = smallvec::SmallVec<[Watch; 2]>;

#[derive(Default)]
pub(super) struct Clauses {
    arena: Vec<Literal>,
    /// For each literal, the clauses to visit when it turns false.
    pub(super) watches: Vec<Watches>,
    count: usize,
    /// Learned since the last rebuild.
    learned: usize,
    /// Clauses known to be satisfied for good.
    pub(super) garbage: usize,
    /// Lessons since the last rebuild.
    pub(super) blocking_clauses: usize,
    /// The length of the arena after the last rebuild.
    settled: usize,
    rebuilds: usize,
    /// The memory of the lists of watches that have outgrown their place. None ever shrinks.
    spilled: usize,
}

impl Clauses {
    pub(super) fn new_variable(&mut self) {
        self.watches.extend([Watches::new(), Watches::new()]);
    }

    #[inline]
    pub(super) fn watch(&mut self, literal: Literal, watch: Watch) {
        let watches = &mut self.watches[literal.index()];
        if watches.len() == watches.capacity() {
            self.spilled += block::<Watch>(if watches.spilled() {
                watches.len()
            } else {
                2 * watches.len()
            });
        }
        watches.push(watch);
    }

    /// Watches the first two literals, and returns the clause as an antecedent of the first.
    pub(super) fn add(&mut self, literals: &[Literal], glue: Option<u32>) -> Antecedent {
        let &[first, second, ref rest @ ..] = literals else {
            return Antecedent::Given;
        };
        let clause = if rest.is_empty() {
            BINARY
        } else {
            self.arena.len() as u32
        };
        self.watch(
            first,
            Watch {
                blocker: second,
                clause,
            },
        );
        self.watch(
            second,
            Watch {
                blocker: first,
                clause,
            },
        );
        self.count += 1;
        if rest.is_empty() {
            return Antecedent::Binary(second);
        }
        self.learned += usize::from(glue.is_some());
        self.arena
            .extend([Literal(literals.len() as u32), Literal(glue.unwrap_or(0))]);
        self.arena.extend_from_slice(literals);
        Antecedent::Clause(clause)
    }

    #[inline]
    fn range(&self, clause: u32) -> std::ops::Range<usize> {
        let start = clause as usize + HEADER;
        start..start + self.arena[clause as usize].index()
    }

    /// The false literals that `antecedent` rests on.
    pub(super) fn premises<'a>(&'a self, antecedent: &'a Antecedent) -> &'a [Literal] {
        match antecedent {
            Antecedent::Given => &[],
            Antecedent::Binary(literal) => std::slice::from_ref(literal),
            Antecedent::Clause(clause) => &self.arena[self.range(*clause)][1..],
        }
    }

    #[inline]
    pub(super) fn literals_mut(&mut self, clause: u32) -> &mut [Literal] {
        let range = self.range(clause);
        &mut self.arena[range]
    }

    pub(super) fn heap_bytes(&self) -> usize {
        array(&self.arena) + array(&self.watches) + self.spilled
    }

    pub(super) fn is_untidy(&self) -> bool {
        self.learned > 2000 + 100 * self.rebuilds + self.count / 8
            || self.garbage > 200 + self.count / 4
            || self.has_many_lessons()
    }

    fn has_many_lessons(&self) -> bool {
        self.blocking_clauses > 200 + self.count / 4
    }

    /// The clauses of three literals or more, each with its glue.
    pub(super) fn long(&self) -> impl Iterator<Item = (u32, &[Literal])> {
        let mut rest = &self.arena[..];
        std::iter::from_fn(move || {
            let [length, glue, tail @ ..] = rest else {
                return None;
            };
            let literals;
            (literals, rest) = tail.split_at(length.index());
            Some((glue.0, literals))
        })
    }

    /// `value` must be an assignment of level 0, fully propagated. Returns the work done.
    pub(super) fn rebuild(&mut self, value: impl Fn(Literal) -> Value) -> usize {
        let old = Self {
            arena: std::mem::take(&mut self.arena),
            ..Self::default()
        };
        let is_open = |literals: &[Literal]| {
            literals
                .iter()
                .all(|&literal| value(literal) != Value::True)
        };
        let mut stored: Vec<_> = old
            .long()
            .filter(|(_, literals)| is_open(literals))
            .collect();
        // The newest come first among those of equal glue.
        stored.reverse();
        let mut work = old.arena.len() / 4 + self.watches.len();
        if self.blocking_clauses > MIN_BLOCKING_CLAUSES {
            work += self.drop_subsumed(&mut stored, &old.arena[self.settled..]);
        }
        stored.sort_by_key(|&(glue, _)| glue);
        let precious = stored.partition_point(|&(glue, _)| glue <= PRECIOUS_GLUE);
        stored.truncate(precious + (stored.len() - precious) / 2);

        self.count = 0;
        for (index, watches) in self.watches.iter_mut().enumerate() {
            let open = value(Literal(index as u32)) == Value::Unassigned;
            watches.retain(|watch| {
                open && watch.clause == BINARY && value(watch.blocker) == Value::Unassigned
            });
            self.count += watches.len();
        }
        self.count /= 2;
        let mut open = Vec::new();
        for (glue, literals) in stored {
            open.clear();
            open.extend(
                literals
                    .iter()
                    .filter(|&&literal| value(literal) == Value::Unassigned),
            );
            self.add(&open, Some(glue).filter(|&glue| glue > 0));
        }
        self.learned = 0;
        self.garbage = 0;
        self.blocking_clauses = 0;
        self.settled = self.arena.len();
        self.rebuilds += 1;
        work
    }

    /// Drops what a clause in the `new` part of the arena subsumes. One that may be forgotten subsumes nothing.
    fn drop_subsumed(&self, stored: &mut Vec<(u32, &[Literal])>, new: &[Literal]) -> usize {
        let subsumes = |&(glue, literals): &(u32, &[Literal])| {
            glue == 0 && new.as_ptr_range().contains(&literals.as_ptr())
        };
        stored.sort_by_key(|clause| !subsumes(clause));
        let mut room = MAX_COMPARED;
        let fits = |literals: &&[Literal]| {
            room.checked_sub(literals.len())
                .map(|left| room = left)
                .is_some()
        };
        let clauses: Vec<&[Literal]> = stored
            .iter()
            .map(|&(_, literals)| literals)
            .take_while(fits)
            .collect();
        let (is_subsumed, work) = subsumed(
            &clauses,
            stored.partition_point(subsumes).min(clauses.len()),
            self.watches.len(),
        );
        let mut is_subsumed = is_subsumed.into_iter();
        stored.retain(|_| is_subsumed.next() != Some(true));
        work
    }
}
