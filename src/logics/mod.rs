//! One module for each paper. They depend on the core, and never on each other.

pub(crate) mod alc;
pub(crate) mod cdt;
pub(crate) mod ectl;
pub(crate) mod embedding;
pub(crate) mod epistemic;
pub(crate) mod fotl;
pub(crate) mod ltl;
pub(crate) mod s4u;
