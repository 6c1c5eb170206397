//! The clause database: an arena for the long clauses, and a watch list for each literal.
//!
//! A long clause has three literals or more. A binary clause lives in its two watches alone, so
//! propagating it reads no other memory. A unit clause is only an assignment at level 0.

use super::Literal;
use super::reduction::ReductionSchedule;
use super::solver::Antecedent;
use crate::util::heap_size::{block_bytes, vec_bytes};
use smallvec::SmallVec;
use std::ops::Range;
use std::{iter, slice};

/// In place of the literal block distance (LBD) of a clause that is not learned. Such a clause is
/// dropped only when it is satisfied for good, or subsumed.
pub(super) const IRREDUNDANT: u32 = 0;

/// In the arena, the literals of a clause follow two words: their count, and the clause's LBD.
const HEADER_WORDS: usize = 2;

/// The offset of a long clause in the arena. It is valid until the next reduction.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct ClauseRef(u32);

impl ClauseRef {
    /// In a watch: the clause is binary, and its other literal is the blocker.
    pub(super) const BINARY: Self = Self(u32::MAX);

    #[inline]
    pub(super) fn offset(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy)]
pub(super) struct Watch {
    /// Another literal of the clause. While it is true, the clause need not be read.
    pub(super) blocker: Literal,
    pub(super) clause: ClauseRef,
}

/// Most literals have at most two watches, and so need no allocation.
pub(super) type Watches = SmallVec<[Watch; 2]>;

/// A view of a clause in an [`Arena`].
#[derive(Clone, Copy)]
pub(super) struct LongClause<'a> {
    pub(super) reference: ClauseRef,
    pub(super) lbd: u32,
    pub(super) literals: &'a [Literal],
}

/// The long clauses, one after another. The words of a header are stored as if they were literals.
#[derive(Default)]
pub(super) struct Arena(Vec<Literal>);

impl Arena {
    /// The number of words in use.
    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    fn push(&mut self, literals: &[Literal], lbd: u32) -> ClauseRef {
        debug_assert!(literals.len() > 2);
        let clause = ClauseRef(self.0.len() as u32);
        let header: [Literal; HEADER_WORDS] = [Literal(literals.len() as u32), Literal(lbd)];
        self.0.extend(header);
        self.0.extend_from_slice(literals);
        clause
    }

    #[inline]
    fn literal_range(&self, clause: ClauseRef) -> Range<usize> {
        let start = clause.offset() + HEADER_WORDS;
        let length = self.0[clause.offset()].index();
        start..start + length
    }

    /// The clauses, from the oldest on.
    pub(super) fn iter(&self) -> impl Iterator<Item = LongClause<'_>> {
        let mut offset = 0;
        iter::from_fn(move || {
            let [length, lbd, rest @ ..] = &self.0[offset..] else {
                return None;
            };
            let clause = LongClause {
                reference: ClauseRef(offset as u32),
                lbd: lbd.0,
                literals: &rest[..length.index()],
            };
            offset += HEADER_WORDS + length.index();
            Some(clause)
        })
    }
}

#[derive(Default)]
pub(super) struct Clauses {
    pub(super) arena: Arena,
    /// For each literal, the clauses to visit when it becomes false.
    pub(super) watches: Vec<Watches>,
    /// The number of binary and long clauses.
    pub(super) count: usize,
    pub(super) schedule: ReductionSchedule,
    /// The memory of the watch lists that have spilled to the heap. No list ever shrinks.
    spilled_bytes: usize,
}

impl Clauses {
    pub(super) fn new_variable(&mut self) {
        self.watches.extend([Watches::new(), Watches::new()]);
    }

    pub(super) fn heap_bytes(&self) -> usize {
        vec_bytes(&self.arena.0) + vec_bytes(&self.watches) + self.spilled_bytes
    }

    /// Adds `clause` to the watch list of `literal`.
    #[inline]
    pub(super) fn watch(&mut self, literal: Literal, blocker: Literal, clause: ClauseRef) {
        let watches = &mut self.watches[literal.index()];
        if watches.len() == watches.capacity() {
            // The capacity is about to double. An inline list moves to the heap whole.
            let new_on_heap = if watches.spilled() {
                watches.len()
            } else {
                2 * watches.len()
            };
            self.spilled_bytes += block_bytes::<Watch>(new_on_heap);
        }
        watches.push(Watch { blocker, clause });
    }

    /// Stores a clause, and watches its first two literals. Returns the clause as an antecedent of
    /// its first literal. A clause of fewer than two literals is not stored.
    pub(super) fn add(&mut self, literals: &[Literal], lbd: u32) -> Antecedent {
        let (clause, antecedent) = match *literals {
            [] | [_] => return Antecedent::None,
            [_, second] => (ClauseRef::BINARY, Antecedent::Binary(second)),
            _ => {
                if lbd != IRREDUNDANT {
                    self.schedule.learned += 1;
                }
                let clause = self.arena.push(literals, lbd);
                (clause, Antecedent::Long(clause))
            }
        };
        self.watch(literals[0], literals[1], clause);
        self.watch(literals[1], literals[0], clause);
        self.count += 1;
        antecedent
    }

    /// The literals of `antecedent` other than the one that it implies. They are all false.
    pub(super) fn premises<'a>(&'a self, antecedent: &'a Antecedent) -> &'a [Literal] {
        match antecedent {
            Antecedent::None => &[],
            Antecedent::Binary(literal) => slice::from_ref(literal),
            Antecedent::Long(clause) => &self.arena.0[self.arena.literal_range(*clause)][1..],
        }
    }

    #[inline]
    pub(super) fn literals_mut(&mut self, clause: ClauseRef) -> &mut [Literal] {
        let range = self.arena.literal_range(clause);
        &mut self.arena.0[range]
    }
}
