//! What the printer and the parser of the native syntax must agree on.

use super::Op;
use unicode_normalization::char::is_combining_mark;

pub(crate) fn ends_line(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

pub(crate) fn is_word_character(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || (!c.is_ascii() && is_combining_mark(c))
}

/// How tightly an operator binds; higher is tighter.
pub(crate) fn strength(op: &Op) -> u8 {
    match op {
        Op::Forall(_) | Op::Exists(_) | Op::Included | Op::Equal | Op::Instance(_) => 0,
        Op::Iff => 1,
        Op::Implies => 2,
        Op::Or => 3,
        Op::And => 4,
        _ if op.arity() == 2 => 5,
        _ => 6,
    }
}

pub(crate) fn groups_leftwards(op: &Op) -> bool {
    matches!(op, Op::And | Op::Or | Op::Iff)
}
