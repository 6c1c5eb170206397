//! The tests, in one binary so that they are linked once.

mod branching;
mod command;
mod common;
mod ctlstar;
mod embedding;
mod epistemic;
mod intervals;
mod layers;
mod limits;
mod linear;
mod monodic;
mod properties;
mod stored;
mod syntax;
