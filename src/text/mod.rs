//! Reading and writing texts: the native syntax, those of Spot, SPIN and SMV, and the encoding of their comparisons.
//!
//! No checker depends on this module. Nothing here recurses on the depth of a formula.

mod allowance;
mod comparisons;
mod decode;
mod document;
mod export;
mod foreign;
mod from_str;
mod hints;
mod lint;
mod native;
mod terms;
mod warning;

pub(crate) use comparisons::{Scene, State, Target, Variables};
pub use decode::decode;
pub use document::Syntax;
pub(crate) use document::{
    Admit, Document, Layout, Reading, Stated, locate, parse_admitted, parse_conjuncts,
};
pub(crate) use export::{Export, Statement};
pub(crate) use native::OnError;
pub use terms::{Number, Value};
pub use warning::{Warning, WarningKind};

/// The longest text that the parser reads, in bytes: 256 MiB.
pub const MAX_TEXT_BYTES: usize = 1 << 28;
