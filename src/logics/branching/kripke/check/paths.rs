//! Path formulas over evaluated state formulas, in terms of `!`, `&`, `X` and `U`.

use crate::model::Truth;
use crate::run::{Reservation, Run};
use crate::syntax::Op;
use crate::util::bits::Bits;
use crate::util::hash::{Map, Set};

/// The path formula with the number n, as 2n, or its negation, as 2n + 1.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Literal(u32);

impl Literal {
    pub(super) const TRUE: Self = Self(0);

    pub(super) fn new(number: usize) -> Self {
        Self(2 * number as u32)
    }

    pub(super) fn index(self) -> usize {
        self.0 as usize
    }

    pub(super) fn number(self) -> usize {
        self.index() / 2
    }

    pub(super) fn sign(self) -> bool {
        self.0.is_multiple_of(2)
    }

    /// Itself if `sign`, else its negation.
    pub(super) fn signed(self, sign: bool) -> Self {
        Self(self.0 ^ u32::from(!sign))
    }
}

impl std::ops::Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        self.signed(false)
    }
}

/// Invariant: operands have lower numbers.
pub(super) enum Path {
    True,
    State(Truth),
    And(Literal, Literal),
    Next(Literal),
    Until(Literal, Literal),
}

/// The path formulas that wait for their quantifier.
pub(super) struct Paths {
    paths: Vec<Path>,
    /// For each entry of the listing that is one: its formula, and how many parents have yet to take it.
    waiting: Map<usize, (Literal, u32)>,
    reservation: Reservation,
}

impl std::ops::Index<Literal> for Paths {
    type Output = Path;

    fn index(&self, literal: Literal) -> &Path {
        &self.paths[literal.number()]
    }
}

impl Paths {
    pub(super) fn new(run: &Run) -> Self {
        Self {
            paths: vec![Path::True],
            waiting: Map::default(),
            reservation: run.reservation(),
        }
    }

    fn add(&mut self, path: Path) -> Literal {
        self.reservation.add(size_of::<Path>());
        self.paths.push(path);
        Literal::new(self.paths.len() - 1)
    }

    pub(super) fn state(&mut self, truth: Truth) -> Literal {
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
                let [both, neither] =
                    [Path::And(a, b), Path::And(!a, !b)].map(|case| self.add(case));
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
        self.waiting.insert(entry, (literal, uses));
    }

    /// The formula of `entry`, for one of its parents.
    pub(super) fn take(&mut self, entry: usize) -> Literal {
        let (literal, uses) = self.waiting[&entry];
        if uses == 1 {
            self.waiting.swap_remove(&entry)
        } else {
            self.waiting.insert(entry, (literal, uses - 1))
        };
        literal
    }

    /// Forgets all formulas, if none is waiting.
    pub(super) fn tidy(&mut self) {
        if self.waiting.is_empty() {
            self.paths.truncate(1);
            self.reservation.set(0);
        }
    }

    /// The states at which `literal` is true, if it is a state formula. It must have been evaluated at all.
    pub(super) fn states(&self, literal: Literal, size: usize) -> Option<Bits> {
        match &self[literal] {
            Path::True => Some(Bits::filled(size, literal.sign())),
            Path::State(truth) => Some(truth.bits.clone().signed(literal.sign())),
            _ => None,
        }
    }

    pub(super) fn disjuncts(&self, literal: Literal) -> Vec<Literal> {
        let mut disjuncts = Vec::new();
        let mut seen = Set::default();
        let mut stack = vec![literal];
        while let Some(literal) = stack.pop() {
            match self[literal] {
                _ if !seen.insert(literal) => {}
                Path::And(a, b) if !literal.sign() => stack.extend([!a, !b]),
                _ => disjuncts.push(literal),
            }
        }
        disjuncts
    }

    /// The numbers of `literal` and of its parts, in order.
    pub(super) fn parts(&self, literal: Literal) -> Vec<usize> {
        let mut parts = Set::from_iter([Literal::TRUE.number()]);
        let mut stack = vec![literal];
        while let Some(literal) = stack.pop() {
            match self[literal] {
                _ if !parts.insert(literal.number()) => {}
                Path::And(a, b) | Path::Until(a, b) => stack.extend([a, b]),
                Path::Next(a) => stack.push(a),
                Path::True | Path::State(_) => {}
            }
        }
        let mut parts: Vec<usize> = parts.into_iter().collect();
        parts.sort_unstable();
        parts
    }
}
