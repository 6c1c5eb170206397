//! The tables that tell the shared scanner and expression parser about one tool's syntax.

use super::scanner::Token;
use super::tree::NodeKind;
use crate::text::Syntax;

pub(super) struct Dialect {
    pub(super) syntax: Syntax,
    pub(super) line_comment: &'static str,
    pub(super) block_comment_open: &'static str,
    pub(super) block_comment_close: &'static str,
    /// Spellings of punctuation and operators, each with its canonical spelling. The first match
    /// counts, so a spelling comes before its own prefixes. An ASCII punctuation character that
    /// stands for itself needs no entry.
    pub(super) punctuation: &'static [(&'static str, &'static str)],
    /// The length of the word that a text starts with, given the previous token of the line.
    pub(super) word_length: fn(&str, Option<&Token<'_>>) -> usize,
    /// The length of the number that a text starts with.
    pub(super) number_length: fn(&str) -> usize,
    pub(super) prefix: fn(&str) -> Option<OperatorInfo>,
    pub(super) infix: fn(&str) -> Option<OperatorInfo>,
    pub(super) constant: fn(&str) -> Option<bool>,
    /// The reserved words that are neither operators nor constants.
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

/// The node that an operator makes, and how the operator takes its operands.
#[derive(Clone)]
pub(super) struct OperatorInfo {
    pub(super) kind: NodeKind,
    /// A higher precedence binds tighter.
    pub(super) precedence: u8,
    pub(super) is_right_associative: bool,
}

impl OperatorInfo {
    pub(super) fn prefix(kind: impl Into<NodeKind>, precedence: u8) -> Self {
        Self::left(kind, precedence)
    }

    /// A left-associative infix operator.
    pub(super) fn left(kind: impl Into<NodeKind>, precedence: u8) -> Self {
        Self {
            kind: kind.into(),
            precedence,
            is_right_associative: false,
        }
    }

    /// A right-associative infix operator.
    pub(super) fn right(kind: impl Into<NodeKind>, precedence: u8) -> Self {
        Self {
            kind: kind.into(),
            precedence,
            is_right_associative: true,
        }
    }
}

/// The length of the longest prefix of `text` whose characters all satisfy `predicate`.
pub(super) fn length_while(text: &str, predicate: impl Fn(char) -> bool) -> usize {
    text.find(|c| !predicate(c)).unwrap_or(text.len())
}
