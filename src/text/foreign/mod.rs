//! The readers of Spot, SPIN and SMV.
//!
//! Text becomes tokens, and those a [`Program`] of declarations and claims, whose expressions are
//! in one tree. Resolving its names gives [terms](super::terms).

mod claims;
mod dialect;
mod expression;
mod meaning;
mod program;
mod resolve;
mod scanner;
mod smv;
mod spin;
mod spot;
mod tokens;
mod tree;

pub(super) use claims::{Resolved, resolve};
pub(super) use program::Program;

use super::allowance::Allowance;
use super::{Layout, Syntax};
use crate::syntax::Error;
use std::ops::Range;

/// Reads the parts of `text`, each as a file of its own that may use the others' declarations.
pub(super) fn parse(
    text: &str,
    parts: &[Range<usize>],
    (syntax, layout): (Syntax, Layout),
    allowance: &mut Allowance,
) -> Result<Program, Error> {
    let mut program = Program::default();
    let mut macros = spin::Macros::default();
    for part in parts {
        program.start_text();
        match syntax {
            Syntax::Smv => smv::read(text, part.clone(), layout, &mut program)?,
            Syntax::Spin => spin::read(
                text,
                part.clone(),
                layout,
                &mut macros,
                &mut program,
                allowance,
            )?,
            Syntax::Spot | Syntax::Native => spot::read(text, part.clone(), &mut program)?,
        }
    }
    Ok(program)
}

/// Whether `name` can stand without quotes.
pub(super) fn is_plain(name: &str, syntax: Syntax) -> bool {
    let dialect = match syntax {
        Syntax::Smv => &smv::DIALECT,
        Syntax::Spin => &spin::DIALECT,
        Syntax::Spot | Syntax::Native => &spot::DIALECT,
    };
    !name.is_empty()
        && name.is_ascii()
        && (dialect.word)(name, None) == name.len()
        && !dialect.reserves(name)
}
