//! The integration tests, in one binary that shares the helpers in `common`.
//!
//! A module that needs a feature of the library is gated where it is declared. Those called
//! `random` draw formulas or models from `temporal_tableaux::testing`, and so need `proptest`.

mod analysis;
mod checking;
#[cfg(feature = "cli")]
mod command;
mod common;
mod ctlstar;
mod ectl;
mod embedding;
mod epistemic;
mod intervals;
mod layers;
mod limits;
mod ltl;
mod memory;
mod monodic;
mod past;
mod pictures;
mod proofs;
#[cfg(feature = "proptest")]
mod properties;
mod qtl;
mod reading;
#[cfg(feature = "serde")]
mod stored;
mod symmetry;
mod syntax;
#[cfg(feature = "proptest")]
mod testing;
mod theories;
