//! The character classes and the operator precedence of the native syntax. The printer and the
//! parser must agree on them.

use super::Op;
use unicode_normalization::char::is_combining_mark;

/// The [`strength`] of quantifiers and axioms, which bind most loosely.
pub(super) const MIN_STRENGTH: u8 = 0;
/// The [`strength`] of prefix operators and of leaves, which bind most tightly.
pub(super) const MAX_STRENGTH: u8 = 6;

pub(crate) fn ends_line(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

pub(crate) fn is_word_character(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || (!c.is_ascii() && is_combining_mark(c))
}

/// The precedence of an operator. A higher one binds more tightly.
pub(crate) fn strength(op: &Op) -> u8 {
    match op {
        Op::Forall(_) | Op::Exists(_) | Op::Included | Op::Equal | Op::Instance(_) => MIN_STRENGTH,
        Op::Iff => 1,
        Op::Implies => 2,
        Op::Or => 3,
        Op::And => 4,
        _ if op.arity() == 2 => 5,
        _ => MAX_STRENGTH,
    }
}

/// Whether a binary operator is left-associative.
pub(crate) fn is_left_associative(op: &Op) -> bool {
    matches!(op, Op::And | Op::Or | Op::Iff)
}
