//! Temporalisation: the tableau for the monodic temporal logic over any first-order saturation
//! rule.
//!
//! [`crate::monodic`] has its public parts, and explains the terms. There are two tableaux, one
//! inside the other. The states of the outer one are [flocks](flock), one for each moment. The
//! states of the inner one are [types], one for each individual. A variable named `ty` holds a
//! type.

mod absorption;
mod completion;
mod constant_domain;
mod cubes;
mod explain;
mod finite;
mod flock;
mod formulas;
mod lower;
mod polarity;
mod populate;
#[cfg(feature = "proptest")]
mod random;
mod read_model;
mod rule;
mod sentences;
mod snapshot;
mod temporalisation;
mod transition;
mod tuple_rule;
mod types;

pub(crate) use finite::add_finite_domains;
pub(crate) use formulas::Kind;
pub use formulas::{Formulas, Operator};
pub(crate) use lower::{ExistentialClosure, Lowered};
pub(crate) use polarity::ByPolarity;
pub use rule::{FirstOrderRule, Neighbour};
pub use temporalisation::Temporalisation;
pub(crate) use tuple_rule::{Structure, TupleRule};
