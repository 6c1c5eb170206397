//! Saturation as a SAT problem, solved by conflict-driven clause learning (CDCL).
//!
//! α and β rules are clauses, and a label is a set of assumptions. The solver is incremental: the
//! clauses that it learns from one label serve every later label.
//!
//! The solver differs from a usual one in its decisions, which come from the tableau. The tableau
//! branches only on the open β formulas that the label needs, and stops once those are satisfied,
//! even if other variables are unassigned. A label that propagation settles takes no decision.
//!
//! | module | job |
//! |---|---|
//! | [`saturator`] | the interface, and the search loop |
//! | [`assumptions`] | a label as assumptions, and a clash as the assumptions that failed |
//! | [`variable_map`] | formulas as variables, and their rules as clauses |
//! | [`decisions`], [`justification`] | what to decide next, and the branch of the tableau |
//! | [`solver`], [`clauses`] | the trail, and the clause database |
//! | [`propagation`] | unit propagation with two watched literals |
//! | [`analysis`] | first-UIP learning, clause minimisation, and the literal block distance (LBD) |
//! | [`vsids`], [`restarts`] | VSIDS and Luby restarts, for hard labels |
//! | [`reduction`], [`subsumption`] | clause-database reduction |
//! | [`theory`] | the interface to a theory solver, as in DPLL(T) |
//! | [`tracer`] | proof logging |
//! | [`tuning`] | the tuning values, each with its effect |

mod analysis;
mod assumptions;
mod clauses;
mod decisions;
mod expansion;
mod justification;
mod propagation;
mod reduction;
mod request;
mod restarts;
mod saturator;
mod solver;
mod subsumption;
mod theory;
mod tracer;
mod tuning;
mod variable_map;
mod vsids;

pub use expansion::Expansion;
pub(crate) use expansion::Shape;
pub use request::{Clash, Request, Saturation, Scope};
pub use saturator::Saturator;
pub(crate) use theory::TheoryPropagator;

use std::ops::Not;

/// Variable v of the solver as 2v, or its negation as 2v + 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Literal(u32);

impl Literal {
    /// The variable if `sign`, else its negation.
    #[inline]
    fn new(variable: usize, sign: bool) -> Self {
        Self(2 * variable as u32 + u32::from(!sign))
    }

    /// The index into arrays that have an item for each literal.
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
}

impl Not for Literal {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}
