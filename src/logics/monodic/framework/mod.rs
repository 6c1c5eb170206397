//! Temporalisation: the tableau for the monodic temporal logic over any first-order saturation rule.
//!
//! [`crate::monodic`] has its public parts, and explains the terms.

mod absorption;
mod cubes;
mod finite;
mod flock;
mod formulas;
mod pasts;
mod populate;
mod predecessors;
#[cfg(feature = "proptest")]
mod random;
mod read_model;
mod rule;
mod sentences;
mod transition;
mod types;

pub(crate) use finite::add_finite_domains;
pub(crate) use flock::Closure;
pub use flock::Temporalisation;
pub use formulas::{Formulas, Operator};
pub(crate) use formulas::{Kind, Lowered};
pub(crate) use rule::Structure;
pub use rule::{FirstOrderRule, Neighbour};
