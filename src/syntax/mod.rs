//! Formulas as users write them: trees with sharing, their text, and what can be wrong with it.
//!
//! Nothing here recurses on the depth of a formula.

mod axioms;
mod bounded;
mod constructors;
mod decode;
mod error;
mod expr;
mod grammar;
mod lexer;
mod listing;
mod op;
mod parser;
mod precedence;
mod printer;

pub use decode::decode;
pub(crate) use error::excerpt;
pub use error::{Error, ErrorKind, Location};
pub use expr::Expr;
#[cfg(feature = "proptest")]
pub(crate) use grammar::Family;
pub use grammar::Grammar;
pub(crate) use listing::Listing;
pub use op::{Name, Op, Relation};
pub(crate) use parser::{Parsed, parse_admitted};
pub(crate) use printer::{Quoted, Text};

/// The longest text that the parser reads, in bytes: 256 MiB.
pub const MAX_TEXT_BYTES: usize = 1 << 28;
