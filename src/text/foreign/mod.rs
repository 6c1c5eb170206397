//! The readers of Spot, SPIN and SMV.
//!
//! The scanner turns a text into tokens. Each tool's parser turns those into a [`Program`] of
//! declarations and claims, whose expressions are in one syntax tree. Resolving the names in that
//! tree gives [terms](super::terms).

mod dialect;
mod expression;
mod program;
mod resolve;
mod scanner;
mod smv;
mod spin;
mod spot;
mod tokens;
mod tree;

pub(super) use program::Program;
pub(super) use resolve::resolve;

use super::budget::ExpansionBudget;
use super::{Layout, Syntax};
use crate::syntax::Error;
use std::ops::Range;

/// Parses the parts of `text`, each as a file of its own that may use the others' declarations.
pub(super) fn parse(
    text: &str,
    parts: &[Range<usize>],
    syntax: Syntax,
    layout: Layout,
    budget: &mut ExpansionBudget,
) -> Result<Program, Error> {
    debug_assert_ne!(syntax, Syntax::Native);
    let mut program = Program::default();
    let spellings = typed_arena::Arena::new();
    let mut macros = spin::Macros::new(&spellings);
    for part in parts.iter().cloned() {
        program.start_file();
        match syntax {
            Syntax::Smv => smv::parse(text, part, layout, &mut program, budget)?,
            Syntax::Spin => spin::parse(text, part, layout, &mut macros, &mut program, budget)?,
            Syntax::Spot | Syntax::Native => spot::parse(text, part, &mut program)?,
        }
    }
    Ok(program)
}

/// Whether `name` can stand without quotes.
pub(super) fn is_identifier(name: &str, syntax: Syntax) -> bool {
    let dialect = match syntax {
        Syntax::Smv => &smv::DIALECT,
        Syntax::Spin => &spin::DIALECT,
        Syntax::Spot | Syntax::Native => &spot::DIALECT,
    };
    !name.is_empty()
        && name.is_ascii()
        && (dialect.word_length)(name, None) == name.len()
        && !dialect.reserves(name)
}
