//! Reads and writes texts in the native syntax and in those of Spot, SPIN and SMV, and encodes
//! their comparisons as formulas over atoms.
//!
//! No checker depends on this module. Nothing here recurses on the depth of a formula.

mod budget;
mod comparisons;
mod decode;
mod document;
mod export;
mod foreign;
mod from_str;
mod hints;
mod lint;
mod native;
mod options;
mod terms;
mod warning;

pub(crate) use comparisons::{Cone, State, Variables};
pub use decode::decode;
pub(crate) use document::{FormulaForms, locate};
pub(crate) use export::{Export, ExportedRequirement};
pub use options::Syntax;
pub(crate) use options::{Admit, Layout, OnError, ReadOptions, Target};
pub use terms::{Number, Value};
pub use warning::{Warning, WarningKind};

/// The longest text that the parser reads, in bytes: 256 MiB.
pub const MAX_TEXT_BYTES: usize = 1 << 28;

/// The same limit in the unit that messages use.
const MAX_TEXT_MEBIBYTES: usize = MAX_TEXT_BYTES >> 20;
