//! The list of logics. Each folder holds all that is its logic's own: the syntax that it admits, its
//! rules, its model with checker and stored form, and its random models.
//!
//! A logic imports another only if it contains it. What is exported here reaches the crate root.

pub(crate) mod alc;
pub(crate) mod cdt;
pub(crate) mod ctlstar;
pub(crate) mod ectl;
pub(crate) mod epistemic;
pub(crate) mod fotl;
pub(crate) mod ltl;
pub(crate) mod past;
pub(crate) mod qtl;
pub(crate) mod s4u;

pub use alc::{Alc, Concept};
pub use cdt::{Cdt, Intervals, Order};
pub use ctlstar::*;
pub use ectl::{Ectl, Kripke};
pub use epistemic::{Bl, Kl, Point, Timelines};
pub use fotl::{Fotl, Fragment};
pub use ltl::{ContainsLtl, Ltl};
pub use past::*;
pub use qtl::Qtl;
pub use s4u::S4u;
