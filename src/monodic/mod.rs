//! The framework of Kontchakov, Lutz, Wolter and Zakharyaschev: a first-order saturation rule
//! goes in, and a tableau for its monodic temporalisation comes out.
//!
//! A *type* is a set of formulas about one individual, in which temporal formulas stand for
//! themselves as *surrogates*. A *flock* is a set of types that can exist side by side. The
//! states of the tableau are flocks, and a model is a [`Quasimodel`].
//!
//! [`Fotl`](crate::Fotl), [`S4u`](crate::S4u) and [`Alc`](crate::Alc) are instances. For another,
//! implement [`FirstOrderRule`], and return a [`Temporalisation`] from
//! [`Logic::rules`](crate::Logic::rules).

mod absorption;
mod cubes;
mod finite;
mod flock;
mod formulas;
pub(crate) mod model;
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
pub(crate) use model::{ACCESSIBILITY, Atoms};
pub use model::{Domain, Individual, Moment, Quasimodel};
pub(crate) use rule::Structure;
pub use rule::{FirstOrderRule, Neighbour};
