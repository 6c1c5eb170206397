//! The logics, grouped by the paper or the family that they come from.
//!
//! A logic's folder holds the syntax that it admits, its rules and its random models. A model, with its checker and
//! stored form, lies beside the logics that share it. A logic imports another only if it contains it.

pub(crate) mod branching;
pub(crate) mod epistemic;
pub(crate) mod intervals;
pub(crate) mod linear;
pub(crate) mod monodic;
