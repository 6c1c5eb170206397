//! The reader of the native syntax.

mod axioms;
pub(crate) mod lexer;
pub(crate) mod parser;
pub(crate) mod precedence;

pub(crate) use parser::OnError;
