//! The tests, in one binary so that the generic engine is compiled once.

mod common;
mod properties;
