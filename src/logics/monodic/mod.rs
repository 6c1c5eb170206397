//! Monodic temporal logics, after *Temporalising Tableaux* and the paper on PTL-ALC.
//!
//! [`framework`] turns a first-order saturation rule into a tableau, whose model is a
//! [`quasimodel`]. [`fotl`], [`s4u`] and [`alc`] each give the framework such a rule, and [`qtl`]
//! translates into [`fotl`] or LTL.

pub(crate) mod alc;
pub(crate) mod fotl;
pub(crate) mod framework;
pub(crate) mod qtl;
pub(crate) mod quasimodel;
pub(crate) mod s4u;
