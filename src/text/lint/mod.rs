//! Finds text that can be read, but perhaps not as it was meant.
//!
//! A stored formula keeps its meaning, so no lint can be an error. A warning that is often wrong
//! teaches people to ignore all warnings, so each lint asks for evidence from the rest of the text.

mod foreign;
mod glued;
mod homoglyphs;
mod native;
mod punning;
mod weak_steps;

pub(super) use foreign::foreign_warnings;
pub(super) use glued::split_operators;
pub(super) use homoglyphs::to_latin;
pub(super) use native::{Observations, is_define_directive, native_warnings, suspicious_names};
pub(super) use weak_steps::weak_step_warnings;
