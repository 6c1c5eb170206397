//! Saturation as a SAT problem.
//!
//! α and β rules are clauses, and a label is a set of assumptions. A conflict-driven solver
//! propagates and learns; the choices come from the tableau, which branches only on the open
//! β formulas that the label needs. A step that propagation settles makes no choice at all.

mod activity;
mod analysis;
mod clauses;
mod expansion;
mod justification;
mod request;
mod restarts;
mod saturator;
mod solver;
mod subsumption;
mod theory;
mod tracer;
mod variable_map;

pub use expansion::Expansion;
pub(crate) use expansion::Shape;
pub use request::{Clash, Request, Saturation, Scope};
pub use saturator::Saturator;
pub(crate) use theory::TheoryPropagator;

/// A variable of the solver, or its negation: 2v or 2v + 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Literal(u32);

impl Literal {
    #[inline]
    fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    fn variable(self) -> usize {
        self.0 as usize >> 1
    }

    #[inline]
    fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    #[inline]
    fn new(variable: usize, sign: bool) -> Self {
        Self(2 * variable as u32 + u32::from(!sign))
    }
}

impl std::ops::Not for Literal {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}
