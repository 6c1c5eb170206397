//! The tokens and the operator tables of SPIN's `ltl` blocks.

use crate::syntax::Op;
use crate::syntax::spelling::is_word_character;
use crate::text::Syntax;
use crate::text::foreign::dialect::{Dialect, OperatorInfo, length_while};
use crate::text::foreign::scanner::Token;
use crate::text::terms::{Arithmetic, Comparison, Operator};

const PREFIX_PRECEDENCE: u8 = 13;

#[rustfmt::skip]
const PUNCTUATION: &[(&str, &str)] = &[
    ("<->", "<->"), ("->", "->"), ("[]", "[]"), ("<>", "<>"),
    ("&&", "&&"), ("/\\", "&&"), ("||", "||"), ("\\/", "||"),
    ("==", "=="), ("!=", "!="), ("<=", "<="), (">=", ">="),
    ("<<", "<<"), (">>", ">>"), ("??", "??"), ("##", "##"), ("...", "..."),
];

pub(in crate::text::foreign) static DIALECT: Dialect = Dialect {
    syntax: Syntax::Spin,
    line_comment: "//",
    block_comment_open: "/*",
    block_comment_close: "*/",
    punctuation: PUNCTUATION,
    word_length,
    number_length,
    prefix,
    infix,
    constant,
    keywords: &["ltl", "proctype", "never", "typedef", "inline"],
};

fn word_length(rest: &str, _: Option<&Token<'_>>) -> usize {
    if rest.starts_with(|c: char| c.is_ascii_digit()) {
        0
    } else {
        length_while(rest, is_word_character)
    }
}

/// `12`, or a character such as `'a'` or `'\n'`.
fn number_length(rest: &str) -> usize {
    match rest.as_bytes() {
        [b'\'', b'\\', b' '..=b'~', b'\'', ..] => r"'\n'".len(),
        [b'\'', b' '..=b'~', b'\'', ..] => "'a'".len(),
        [b'0'..=b'9', ..] => length_while(rest, |c| c.is_ascii_alphanumeric()),
        _ => 0,
    }
}

fn constant(word: &str) -> Option<bool> {
    match word {
        "true" | "skip" => Some(true),
        "false" => Some(false),
        _ => None,
    }
}

fn prefix(symbol: &str) -> Option<OperatorInfo> {
    let operator = match symbol {
        "!" => Operator::Not,
        "-" => Arithmetic::Negate.into(),
        "~" => Arithmetic::BitNot.into(),
        "[]" | "always" => Op::Always.into(),
        "<>" | "eventually" => Op::Eventually.into(),
        "X" | "next" => Op::Next.into(),
        _ => return None,
    };
    Some(OperatorInfo::prefix(operator, PREFIX_PRECEDENCE))
}

/// All infix operators group to the left, even `->` and `U`.
fn infix(symbol: &str) -> Option<OperatorInfo> {
    Some(match symbol {
        "->" | "implies" => OperatorInfo::left(Operator::Implies, 1),
        "<->" | "equivalent" => OperatorInfo::left(Operator::Iff, 1),
        "||" => OperatorInfo::left(Operator::Or, 2),
        "&&" => OperatorInfo::left(Operator::And, 3),
        "U" | "until" | "stronguntil" => OperatorInfo::left(Op::Until, 4),
        "W" | "weakuntil" => OperatorInfo::left(Op::WeakUntil, 4),
        "V" | "release" => OperatorInfo::left(Op::Release, 4),
        "|" => OperatorInfo::left(Arithmetic::BitOr, 5),
        "^" => OperatorInfo::left(Arithmetic::BitXor, 6),
        "&" => OperatorInfo::left(Arithmetic::BitAnd, 7),
        "==" => OperatorInfo::left(Comparison::Equal, 8),
        "!=" => OperatorInfo::left(Comparison::Unequal, 8),
        "<" => OperatorInfo::left(Comparison::Less, 9),
        "<=" => OperatorInfo::left(Comparison::AtMost, 9),
        ">" => OperatorInfo::left(Comparison::Greater, 9),
        ">=" => OperatorInfo::left(Comparison::AtLeast, 9),
        "<<" => OperatorInfo::left(Arithmetic::ShiftLeft, 10),
        ">>" => OperatorInfo::left(Arithmetic::ShiftRight, 10),
        "+" => OperatorInfo::left(Arithmetic::Add, 11),
        "-" => OperatorInfo::left(Arithmetic::Subtract, 11),
        "*" => OperatorInfo::left(Arithmetic::Multiply, 12),
        "/" => OperatorInfo::left(Arithmetic::Divide, 12),
        "%" => OperatorInfo::left(Arithmetic::Remainder, 12),
        _ => return None,
    })
}
