//! The tests, in one binary so that they are linked once.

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
mod properties;
mod qtl;
mod reading;
mod stored;
mod syntax;
