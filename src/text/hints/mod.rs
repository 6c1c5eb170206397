//! Adds hints to syntax errors, by guessing what the author meant from the text round the error.
//!
//! A hint that sends someone to a logic or a syntax in which the text has another meaning is worse
//! than none. So rules that look for a particular mistake come first, and trial parses in other
//! logics and syntaxes come last.

mod foreign;
mod formats;
mod general;
mod native;

use super::budget::ExpansionBudget;
use super::foreign::parse as parse_foreign;
use super::native::parse as parse_native;
use super::{Layout, OnError, Syntax};
use crate::syntax::spelling::{ends_line, is_word_character};
use crate::syntax::{Error, ErrorKind, Family, Grammar};
use std::ops::Range;

/// How the messages start that report a token in the wrong place. Only those get a hint.
const UNEXPECTED_TOKEN_MESSAGES: [&str; 3] = ["expected", "unexpected", "there is no operator"];

/// The message for a character that starts no token.
pub(super) fn unexpected_character(c: char) -> String {
    format!("unexpected character {c:?} (U+{:04X})", u32::from(c))
}

/// Gives a hint to an error within `text[context]`, unless the error has one or none would help.
pub(super) fn add(
    error: Error,
    text: &str,
    context: Range<usize>,
    syntax: Syntax,
    grammar: &Grammar,
) -> Error {
    let Some(position) = error.location().map(|location| location.bytes.start) else {
        return error;
    };
    let wants_hint = error.kind() == ErrorKind::Syntax
        && error.hint().is_none()
        && starts_with_any(error.message(), &UNEXPECTED_TOKEN_MESSAGES);
    if !wants_hint || !(context.start..=context.end).contains(&position) {
        return error;
    }
    let site = ErrorSite {
        text: &text[context.clone()],
        before: &text[context.start..position],
        rest: &text[position..context.end],
        syntax,
        grammar,
    };
    let hint = general::hint(&site).or_else(|| match syntax {
        Syntax::Native => native::hint(&site),
        Syntax::Spot | Syntax::Spin | Syntax::Smv => foreign::hint(&site),
    });
    match hint {
        Some(hint) => error.with_hint(hint),
        None => error,
    }
}

/// A text, split at the position of an error.
struct ErrorSite<'a> {
    text: &'a str,
    before: &'a str,
    rest: &'a str,
    syntax: Syntax,
    grammar: &'a Grammar,
}

impl ErrorSite<'_> {
    /// The word at the error.
    fn word(&self) -> &str {
        first_word(self.rest)
    }

    /// The word just before the error, on the same line.
    fn word_before(&self) -> &str {
        last_word(self.before_spaces())
    }

    fn starts_line(&self) -> bool {
        self.before_spaces().ends_with(ends_line)
    }

    /// The text before the error, without the spaces that precede the error on its line.
    fn before_spaces(&self) -> &str {
        self.before
            .trim_end_matches(|c: char| c.is_whitespace() && !ends_line(c))
    }

    /// Whether the text parses in the native syntax with the operators of `grammar`.
    fn parses_with(&self, grammar: &Grammar, layout: Layout) -> bool {
        let whole = 0..self.text.len();
        let parsed = parse_native(self.text, whole, grammar, layout, OnError::Stop);
        let requirements = parsed.requirements;
        !requirements.is_empty() && requirements.iter().all(|parsed| parsed.body.is_ok())
    }

    fn parses_as(&self, syntax: Syntax, layout: Layout) -> bool {
        if syntax == Syntax::Native {
            return self.parses_with(self.grammar, layout);
        }
        let whole = 0..self.text.len();
        let mut budget = ExpansionBudget::for_trial(self.text);
        parse_foreign(self.text, &[whole], syntax, layout, &mut budget)
            .is_ok_and(|program| program.has_only_valid_claims())
    }

    /// The hint that the text is in another `syntax`.
    fn use_syntax(&self, syntax: Syntax) -> String {
        let tool = match syntax {
            Syntax::Native => "our own syntax",
            Syntax::Spot => "Spot's syntax",
            Syntax::Spin => "SPIN's syntax",
            Syntax::Smv => "SMV's syntax",
        };
        let mut hint = format!("this is {tool}: use --syntax {syntax}");
        if syntax == Syntax::Spot && self.grammar.has(Family::Finite) {
            hint += ", where a step is weak unless it has a `!`, as in `X[!]` and `F[0:5!]`";
        }
        hint
    }

    /// The first of `candidates`, other than the current syntax, in which the text parses.
    fn other_syntax(&self, candidates: &[Syntax]) -> Option<Syntax> {
        candidates
            .iter()
            .copied()
            .find(|&syntax| syntax != self.syntax && self.parses_as(syntax, Layout::Free))
    }
}

/// The hint for a text that has one requirement on each line, without `;`.
fn one_on_each_line(site: &ErrorSite<'_>) -> Option<String> {
    let applies = site.starts_line() && site.parses_as(site.syntax, Layout::Lines);
    applies.then(|| "end each requirement with `;`, or use --lines for one on each line".into())
}

fn first_word(text: &str) -> &str {
    &text[..text.find(|c| !is_word_character(c)).unwrap_or(text.len())]
}

fn last_word(text: &str) -> &str {
    &text[text.trim_end_matches(is_word_character).len()..]
}

fn starts_with_any(text: &str, prefixes: &[&str]) -> bool {
    prefixes.iter().any(|prefix| text.starts_with(prefix))
}
