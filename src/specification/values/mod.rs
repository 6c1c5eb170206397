//! Models with values: making one from a model over atoms, and checking one.
//!
//! A state holds a value as a true atom that is named like `speed = 41`.

mod assign;
mod bounds;
mod check;

use crate::calculus::AnyLogic;
use crate::model::{CheckError, Valuation};
use crate::run::Reason;
use crate::syntax::{Error, ErrorKind, Name, excerpt};
use crate::text::{Cone, FormulaForms, Variables};

/// Evaluates one formula with comparisons on models.
pub(super) struct Evaluator<'a> {
    variables: &'a Variables,
    stated: &'a FormulaForms,
    /// The variables and comparisons that occur in `stated`.
    cone: Cone,
    /// Whether uninterpreted terms may take any values.
    is_abstracted: bool,
    logic: &'a dyn AnyLogic,
}

impl<'a> Evaluator<'a> {
    pub(super) fn new(
        variables: &'a Variables,
        stated: &'a FormulaForms,
        is_abstracted: bool,
        logic: &'a dyn AnyLogic,
    ) -> Self {
        Self {
            variables,
            stated,
            cone: variables.cone(&stated.symbolic, &stated.encoded),
            is_abstracted,
            logic,
        }
    }

    /// The literals of `valuation` without the atoms that encode values, and without placeholders.
    fn propositions(&self, valuation: &Valuation) -> impl Iterator<Item = (Name, bool)> {
        valuation
            .iter()
            .filter(|(atom, _)| {
                !self.variables.is_generated_atom(atom) && !self.is_placeholder(atom)
            })
            .map(|(atom, truth)| (atom.clone(), truth))
    }

    /// Whether `atom` stands for a comparison in an outline.
    fn is_placeholder(&self, atom: &Name) -> bool {
        self.variables.placeholders.contains_key(atom)
    }

    fn first_uninterpreted(&self) -> Option<&Name> {
        self.variables.uninterpreted(&self.cone).next()
    }
}

/// The error that the truth of the formula depends on what the uninterpreted `term` means.
fn rests_on(term: &Name) -> CheckError {
    let message = format!(
        "the model rests on the uninterpreted term `{}`",
        excerpt(&term.as_str())
    );
    let error = Error::new(ErrorKind::OutsideLogic, message);
    CheckError::Stopped(Reason::OutsideLogic(error))
}

/// The text of a model, without the quotes round the atoms that stand for values.
pub(super) fn unquote_values(text: &str, variables: &Variables) -> String {
    let mut unquoted = String::with_capacity(text.len());
    let mut rest = text;
    while let Some((before, after_quote)) = rest.split_once('"')
        && let Some((name, after)) = split_at_closing_quote(after_quote)
    {
        if variables.assignment(&name.into()).is_some() {
            unquoted.extend([before, name]);
        } else {
            unquoted.extend([before, "\"", name, "\""]);
        }
        rest = after;
    }
    unquoted + rest
}

/// What stands before and after the first `"` that no backslash escapes.
fn split_at_closing_quote(text: &str) -> Option<(&str, &str)> {
    let mut is_escaped = false;
    for (index, c) in text.char_indices() {
        if c == '"' && !is_escaped {
            return Some((&text[..index], &text[index + 1..]));
        }
        is_escaped = c == '\\' && !is_escaped;
    }
    None
}
