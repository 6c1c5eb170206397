//! Prints requirements for Spot: one on each line, with its name in a comment.

use super::formula::FormulaWriter;
use super::names::check_names;
use super::{Content, Export};
use crate::syntax::spelling::ends_line;
use crate::syntax::{Error, Name};
use crate::text::{Syntax, foreign};

/// `content` must be encoded, since Spot has no comparisons.
pub(super) fn write(
    export: &Export<'_>,
    content: &Content<'_>,
    out: &mut String,
) -> Result<(), Error> {
    debug_assert!(content.heads().next().is_none());
    check_names(&content.atoms, Syntax::Spot, ends_line)?;
    let writer = FormulaWriter {
        syntax: Syntax::Spot,
        grammar: export.grammar,
        atom_texts: &content.atom_texts(Syntax::Spot, spell).unwrap_or_default(),
    };
    // A label must be one word, and must not close its comment.
    let names = export.requirement_names(|c| !c.is_whitespace() && !c.is_control() && c != '*');
    for (name, expr) in names.into_iter().zip(&content.exprs) {
        if let Some(name) = name {
            *out += &format!("/* {name} */ ");
        }
        writer.write(expr, out)?;
        out.push('\n');
    }
    Ok(())
}

fn spell(name: &Name) -> String {
    let name = name.as_str();
    if foreign::is_identifier(name, Syntax::Spot) && !name.starts_with("..") {
        name.into()
    } else {
        format!("\"{}\"", name.replace('\\', "\\\\").replace('"', "\\\""))
    }
}
