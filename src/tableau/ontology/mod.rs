//! The reasoning services of description logic, as methods of `Tableau<Alc>`.

mod classification;
mod description;
mod hierarchy;
mod told;

pub use hierarchy::{Class, Hierarchy};
