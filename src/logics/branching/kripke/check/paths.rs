//! Path formulas in terms of `!`, `&`, `X` and `U`, over state formulas that have been evaluated.
//!
//! A path formula has no value at a state, so it is stored here until the checker reaches the
//! quantifier above it.

use crate::model::Truth;
use crate::run::{Reservation, Run};
use crate::syntax::Op;
use crate::util::bits::Bits;
use crate::util::hash::{Map, Set};
use std::ops::{Index, Not};

/// The path formula with the number n, as 2n, or its negation, as 2n + 1.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Literal(u32);

impl Literal {
    pub(super) const TRUE: Self = Self(0);

    pub(super) fn new(number: usize) -> Self {
        Self(2 * number as u32)
    }

    /// Its index in a table that has an entry for each literal.
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }

    /// The number of its formula, which it shares with its negation.
    pub(super) fn number(self) -> usize {
        self.index() / 2
    }

    /// Whether it is the formula itself, and not the negation.
    pub(super) fn sign(self) -> bool {
        self.0.is_multiple_of(2)
    }

    /// This literal if `sign`, else its negation.
    pub(super) fn signed(self, sign: bool) -> Self {
        Self(self.0 ^ u32::from(!sign))
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// A path formula. Invariant: its operands have lower numbers than it has.
pub(super) enum Path {
    True,
    State(Truth),
    And(Literal, Literal),
    Next(Literal),
    Until(Literal, Literal),
}

impl Path {
    fn operands(&self) -> impl Iterator<Item = Literal> + use<> {
        let (operands, count) = match *self {
            Self::And(a, b) | Self::Until(a, b) => ([a, b], 2),
            Self::Next(a) => ([a, a], 1),
            Self::True | Self::State(_) => ([Literal::TRUE; 2], 0),
        };
        operands.into_iter().take(count)
    }
}

/// A path formula that some of its parents have yet to take.
struct Pending {
    literal: Literal,
    uses_left: u32,
}

/// The path formulas that wait for their quantifier.
pub(super) struct Paths {
    paths: Vec<Path>,
    /// The formulas that are still needed, by their entries in the post-order.
    pending: Map<usize, Pending>,
    reservation: Reservation,
}

impl Index<Literal> for Paths {
    type Output = Path;

    fn index(&self, literal: Literal) -> &Path {
        &self.paths[literal.number()]
    }
}

impl Paths {
    pub(super) fn new(run: &Run) -> Self {
        Self {
            paths: vec![Path::True],
            pending: Map::default(),
            reservation: run.reservation(),
        }
    }

    fn add(&mut self, path: Path) -> Literal {
        debug_assert!(
            path.operands()
                .all(|operand| operand.number() < self.paths.len())
        );
        self.reservation.add(size_of::<Path>());
        self.paths.push(path);
        Literal::new(self.paths.len() - 1)
    }

    /// Adds a state formula that has the value `truth`.
    pub(super) fn add_state(&mut self, truth: Truth) -> Literal {
        self.reservation.add(truth.bits.heap_bytes());
        self.add(Path::State(truth))
    }

    /// Makes the formula of `entry`, which has `uses` parents.
    pub(super) fn define(&mut self, entry: usize, uses: u32, op: &Op, operands: &[Literal]) {
        let a = operands[0];
        let b = operands[operands.len() - 1];
        let literal = match op {
            Op::Not => !a,
            Op::And => self.add(Path::And(a, b)),
            Op::Or => !self.add(Path::And(!a, !b)),
            Op::Implies => !self.add(Path::And(a, !b)),
            Op::Iff => {
                let both = self.add(Path::And(a, b));
                let neither = self.add(Path::And(!a, !b));
                !self.add(Path::And(!both, !neither))
            }
            Op::Next => self.add(Path::Next(a)),
            Op::Eventually => self.add(Path::Until(Literal::TRUE, a)),
            Op::Always => !self.add(Path::Until(Literal::TRUE, !a)),
            Op::Until => self.add(Path::Until(a, b)),
            Op::Release => !self.add(Path::Until(!a, !b)),
            Op::WeakUntil => {
                let neither = self.add(Path::And(!a, !b));
                !self.add(Path::Until(!b, neither))
            }
            _ => unreachable!("{op:?} is not in the grammar"),
        };
        let pending = Pending {
            literal,
            uses_left: uses,
        };
        self.pending.insert(entry, pending);
    }

    /// The formula of `entry`, for one of its parents.
    pub(super) fn take(&mut self, entry: usize) -> Literal {
        let pending = &mut self.pending[&entry];
        let literal = pending.literal;
        pending.uses_left -= 1;
        if pending.uses_left == 0 {
            self.pending.swap_remove(&entry);
        }
        literal
    }

    /// Frees all formulas but `true`, if none is still needed.
    pub(super) fn collect_garbage(&mut self) {
        if self.pending.is_empty() {
            self.paths.truncate(1);
            self.reservation.set(0);
        }
    }

    /// The states at which `literal` is true, if it is a state formula. That formula must have been
    /// evaluated at all `size` states.
    pub(super) fn states(&self, literal: Literal, size: usize) -> Option<Bits> {
        match &self[literal] {
            Path::True => Some(Bits::filled(size, literal.sign())),
            Path::State(truth) => {
                debug_assert_eq!(truth.bits.len(), size);
                Some(truth.bits.clone().signed(literal.sign()))
            }
            _ => None,
        }
    }

    /// The disjuncts of `literal`, through nested disjunctions.
    pub(super) fn disjuncts(&self, literal: Literal) -> Vec<Literal> {
        let mut disjuncts = Vec::new();
        let mut seen = Set::default();
        let mut stack = vec![literal];
        while let Some(literal) = stack.pop() {
            if !seen.insert(literal) {
                continue;
            }
            match self[literal] {
                Path::And(a, b) if !literal.sign() => stack.extend([!a, !b]),
                _ => disjuncts.push(literal),
            }
        }
        disjuncts
    }

    /// The numbers of `true`, of `literal` and of its subformulas, in ascending order.
    pub(super) fn parts(&self, literal: Literal) -> Vec<usize> {
        let mut parts = Set::from_iter([Literal::TRUE.number()]);
        let mut stack = vec![literal];
        while let Some(literal) = stack.pop() {
            if parts.insert(literal.number()) {
                stack.extend(self[literal].operands());
            }
        }
        let mut parts: Vec<usize> = parts.into_iter().collect();
        parts.sort_unstable();
        parts
    }
}
