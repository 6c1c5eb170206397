//! The tests, in one binary so that they are linked once.

mod analysis;
mod branching;
mod checking;
mod command;
mod common;
mod ctlstar;
mod embedding;
mod epistemic;
mod generators;
mod intervals;
mod layers;
mod limits;
mod linear;
mod memory;
mod monodic;
mod past;
mod pictures;
mod proofs;
mod properties;
mod qtl;
mod reading;
mod stored;
mod symmetry;
mod syntax;
mod theories;
