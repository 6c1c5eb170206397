//! The reader of the native syntax: a lexer, and an operator-precedence parser.

mod axioms;
mod lexer;
mod parser;
mod precedence;

pub(super) use lexer::parse_quoted_name;
pub(super) use parser::parse;
pub(super) use precedence::{Item, ItemKind, NodeSpans};
