//! What sets one tool's expressions apart from another's.

use super::scanner::Token;
use super::tree::Form;
use crate::text::Syntax;

pub(super) struct Dialect {
    pub(super) syntax: Syntax,
    pub(super) line_comment: &'static str,
    pub(super) block_comment: [&'static str; 2],
    /// Each with the mark that it stands for. A mark comes before those that it starts with.
    pub(super) marks: &'static [(&'static str, &'static str)],
    /// The length of the word that a text starts with, given the token before it.
    pub(super) word: fn(&str, Option<&Token<'_>>) -> usize,
    /// The length of the number that a text starts with.
    pub(super) number: fn(&str) -> usize,
    pub(super) prefix: fn(&str) -> Option<Binding>,
    pub(super) infix: fn(&str) -> Option<Binding>,
    pub(super) constant: fn(&str) -> Option<bool>,
    /// The other words that are no names.
    pub(super) keywords: &'static [&'static str],
}

impl Dialect {
    pub(super) fn reserves(&self, word: &str) -> bool {
        (self.prefix)(word).is_some()
            || (self.infix)(word).is_some()
            || (self.constant)(word).is_some()
            || self.keywords.contains(&word)
    }
}

/// An operator, and how it takes its operands.
#[derive(Clone)]
pub(super) struct Binding {
    pub(super) form: Form,
    /// Higher is tighter.
    pub(super) strength: u8,
    pub(super) groups_rightwards: bool,
}

impl Binding {
    pub(super) fn new(form: impl Into<Form>, strength: u8) -> Option<Self> {
        Some(Self {
            form: form.into(),
            strength,
            groups_rightwards: false,
        })
    }

    pub(super) fn rightwards(form: impl Into<Form>, strength: u8) -> Option<Self> {
        Some(Self {
            form: form.into(),
            strength,
            groups_rightwards: true,
        })
    }
}

/// The length of the longest start of `text` that is all of characters to `keep`.
pub(super) fn run_of(text: &str, keep: impl Fn(char) -> bool) -> usize {
    text.find(|c| !keep(c)).unwrap_or(text.len())
}
