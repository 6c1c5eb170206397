//! Formulas as users write them: trees with sharing, their text, and what can be wrong with it.
//!
//! Nothing here recurses on the depth of a formula.

mod allowance;
mod axioms;
mod bounded;
mod comparisons;
mod constructors;
mod decode;
mod document;
mod error;
mod export;
mod expr;
mod foreign;
mod grammar;
mod hints;
mod lexer;
mod lint;
mod listing;
mod op;
mod parser;
mod precedence;
mod printer;
mod terms;
mod warning;

pub(crate) use comparisons::{Scene, State, Target, Variables};
pub use decode::decode;
pub use document::Syntax;
pub(crate) use document::{Admit, Document, Layout, Reading, Stated, locate, parse_admitted, parse_conjuncts};
pub use error::{Error, ErrorKind, Location};
pub(crate) use error::{excerpt, shortened};
pub(crate) use export::{Export, Statement};
pub use expr::Expr;
pub(crate) use grammar::Family;
pub use grammar::Grammar;
pub(crate) use listing::Listing;
pub use op::{Name, Op, Relation};
pub(crate) use parser::OnError;
pub(crate) use printer::{Quoted, Text};
pub use terms::{Number, Value};
pub use warning::{Warning, WarningKind};

/// The longest text that the parser reads, in bytes: 256 MiB.
pub const MAX_TEXT_BYTES: usize = 1 << 28;
