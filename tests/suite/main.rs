//! The tests, in one binary so that the generic engine is compiled once.

mod branching;
mod command;
mod common;
mod embedding;
mod epistemic;
mod intervals;
mod limits;
mod linear;
mod monodic;
mod properties;
mod stored;
mod syntax;
