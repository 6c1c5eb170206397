//! The reasoning services of description logic.

mod classification;
mod description;

pub use classification::{Class, Hierarchy};
