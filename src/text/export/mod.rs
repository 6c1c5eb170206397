//! Prints requirements in any syntax.
//!
//! Comparisons are written as comparisons where the syntax can declare their variables. Elsewhere
//! the atoms that encode them are written, which gives an equisatisfiable text.

mod content;
mod formula;
mod names;
mod smv;
mod spin;
mod spot;

use super::{FormulaForms, Syntax, Variables, lint};
use crate::syntax::{Error, Family, Grammar, Name, Text};
use crate::util::hash::Map;
use content::Content;
use names::FreshNames;

/// A requirement that is to be printed.
pub(crate) struct ExportedRequirement<'a> {
    pub(crate) name: Option<&'a Name>,
    pub(crate) stated: &'a FormulaForms,
}

pub(crate) struct Export<'a> {
    pub(crate) statements: Vec<ExportedRequirement<'a>>,
    pub(crate) variables: Option<&'a Variables>,
    pub(crate) grammar: &'a Grammar,
    /// The names of the terms that are not interpreted.
    pub(crate) uninterpreted: Vec<&'a Name>,
}

/// Whether a syntax could express the comparisons of some requirements.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Outcome {
    Written,
    /// Nothing has been written.
    Inexpressible,
}

impl Export<'_> {
    pub(crate) fn text(&self, syntax: Syntax) -> Result<String, Error> {
        let mut out = String::new();
        let has_comparisons = matches!(syntax, Syntax::Spin | Syntax::Smv);
        if has_comparisons {
            if self.grammar.has(Family::Finite) {
                let note = "These are meant for finite traces, on which X is false at the end.";
                out += &comment(syntax, note);
            }
            let symbolic = self
                .statements
                .iter()
                .map(|statement| &statement.stated.symbolic);
            let content = Content::new(symbolic.collect(), self.variables);
            if self.write(syntax, &content, &mut out)? == Outcome::Written {
                return Ok(out);
            }
        }
        if !self.uninterpreted.is_empty() {
            let note =
                "Some atoms stand for uninterpreted terms, so a model may not be a real one.";
            out += &comment(syntax, note);
        }
        let encoded = self
            .statements
            .iter()
            .map(|statement| &statement.stated.encoded);
        let content = Content::new(encoded.collect(), None);
        let outcome = self.write(syntax, &content, &mut out)?;
        debug_assert_eq!(outcome, Outcome::Written, "every syntax has atoms");
        Ok(out)
    }

    fn write(
        &self,
        syntax: Syntax,
        content: &Content<'_>,
        out: &mut String,
    ) -> Result<Outcome, Error> {
        debug_assert_eq!(content.exprs.len(), self.statements.len());
        match syntax {
            Syntax::Native => self.write_native(content, out),
            Syntax::Spot => spot::write(self, content, out)?,
            Syntax::Smv => return smv::write(self, content, out),
            Syntax::Spin => return spin::write(self, content, out),
        }
        Ok(Outcome::Written)
    }

    fn write_native(&self, content: &Content<'_>, out: &mut String) {
        let quoted = lint::suspicious_names(&content.atoms, self.grammar);
        let mut defined = Map::default();
        for (ExportedRequirement { name, .. }, expr) in self.statements.iter().zip(&content.exprs) {
            let label = name.map_or_else(String::new, |name| format!("@{name}: "));
            let _ = Text::new(expr, self.grammar)
                .quoting(&quoted)
                .write(&label, &mut defined, out);
            if self.statements.len() > 1 || name.is_some() {
                out.push(';');
            }
            out.push('\n');
        }
    }

    /// The names of the requirements, made distinct, and of characters that satisfy `is_allowed`.
    fn requirement_names(&self, is_allowed: fn(char) -> bool) -> Vec<Option<String>> {
        let mut fresh_names = FreshNames::default();
        self.statements
            .iter()
            .map(|statement| Some(fresh_names.make(statement.name?.as_str(), is_allowed)))
            .collect()
    }
}

/// A comment to stand before the requirements. In Spot, it shares the line of the first.
fn comment(syntax: Syntax, text: &str) -> String {
    match syntax {
        Syntax::Native => format!("# {text}\n"),
        Syntax::Spot => format!("/* {text} */ "),
        Syntax::Spin => format!("// {text}\n"),
        Syntax::Smv => format!("-- {text}\n"),
    }
}
