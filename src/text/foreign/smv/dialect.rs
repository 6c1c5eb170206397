//! The tokens and the operator tables of NuSMV.

use crate::syntax::Op;
use crate::syntax::spelling::is_word_character;
use crate::text::Syntax;
use crate::text::foreign::dialect::{Dialect, OperatorInfo, length_while};
use crate::text::foreign::scanner::Token;
use crate::text::foreign::tree::NodeKind;
use crate::text::terms::{Arithmetic, Comparison, Operator};

/// The precedence of `? :`.
pub(super) const CONDITIONAL_PRECEDENCE: u8 = 3;
/// The precedence of temporal prefix operators, which is below that of comparisons.
pub(super) const TEMPORAL_PRECEDENCE: u8 = 7;
/// The precedence of `!` and of unary `-`.
const NEGATION_PRECEDENCE: u8 = 16;

/// What an error calls SMV's bit vectors, which are not supported.
pub(super) const WORDS: &str = "words and their operators";

#[rustfmt::skip]
const PUNCTUATION: &[(&str, &str)] = &[
    ("<->", "<->"), ("<=>", "<->"), ("->", "->"), ("=>", "->"),
    ("<=", "<="), (">=", ">="), ("!=", "!="),
    ("<<", "<<"), (">>", ">>"), (":=", ":="), ("::", "::"), ("..", ".."),
    // These are errors, but get better messages as one token than as two.
    ("==", "=="), ("<>", "<>"), ("&&", "&&"), ("||", "||"),
];

#[rustfmt::skip]
const KEYWORDS: &[&str] = &[
    "MODULE", "VAR", "IVAR", "FROZENVAR", "DEFINE", "MDEFINE", "CONSTANTS", "ASSIGN", "INIT",
    "TRANS", "INVAR", "FAIRNESS", "JUSTICE", "COMPASSION", "SPEC", "CTLSPEC", "LTLSPEC",
    "INVARSPEC", "PSLSPEC", "COMPUTE", "ISA", "NAME", "case", "esac", "BU", "EBF", "ABF", "EBG",
    "ABG",
];

pub(in crate::text::foreign) static DIALECT: Dialect = Dialect {
    syntax: Syntax::Smv,
    line_comment: "--",
    block_comment_open: "/--",
    block_comment_close: "--/",
    punctuation: PUNCTUATION,
    word_length,
    number_length,
    prefix,
    infix,
    constant,
    keywords: KEYWORDS,
};

/// `n-1` is one name, as in NuSMV. But an arrow or a comment ends a name.
fn word_length(rest: &str, _: Option<&Token<'_>>) -> usize {
    if !rest.starts_with(|c: char| c.is_alphabetic() || c == '_') {
        return 0;
    }
    let ends_name = |&(offset, c): &(usize, char)| match c {
        '-' => rest[offset + 1..].starts_with(['>', '-']),
        _ => !is_word_character(c) && !matches!(c, '$' | '#'),
    };
    rest.char_indices()
        .find(ends_name)
        .map_or(rest.len(), |(offset, _)| offset)
}

/// `12`, `0.5`, `1e-3`, `f'1/3`, or a bit vector such as `0ud8_5`.
fn number_length(text: &str) -> usize {
    let is_digit = |c: char| c.is_ascii_digit();
    let mut rest = text;
    if let Some(fraction) = strip_before_digit(rest, &["f'", "F'"]) {
        rest = fraction.trim_start_matches(|c| is_digit(c) || c == '/');
    } else if rest.starts_with(is_digit) {
        rest = rest.trim_start_matches(is_digit);
        if let Some(decimals) = strip_before_digit(rest, &["."]) {
            rest = decimals.trim_start_matches(is_digit);
        }
        if let Some(exponent) = strip_before_digit(rest, &["e+", "e-", "E+", "E-"]) {
            rest = exponent;
        }
        rest = &rest[length_while(rest, |c| c.is_ascii_alphanumeric() || c == '_')..];
    }
    text.len() - rest.len()
}

/// Strips one of `prefixes` from `text`, provided that a digit follows the prefix.
fn strip_before_digit<'a>(text: &'a str, prefixes: &[&str]) -> Option<&'a str> {
    let rest = prefixes
        .iter()
        .find_map(|prefix| text.strip_prefix(prefix))?;
    rest.starts_with(|c: char| c.is_ascii_digit())
        .then_some(rest)
}

pub(super) fn constant(word: &str) -> Option<bool> {
    match word {
        "TRUE" => Some(true),
        "FALSE" => Some(false),
        _ => None,
    }
}

fn prefix(symbol: &str) -> Option<OperatorInfo> {
    let quantified = |quantifier, temporal| NodeKind::Quantified {
        quantifier,
        temporal,
    };
    let kind: NodeKind = match symbol {
        "!" => return Some(OperatorInfo::prefix(Operator::Not, NEGATION_PRECEDENCE)),
        "-" => {
            return Some(OperatorInfo::prefix(
                Arithmetic::Negate,
                NEGATION_PRECEDENCE,
            ));
        }
        "X" => Op::Next.into(),
        "F" => Op::Eventually.into(),
        "G" => Op::Always.into(),
        "Y" => Op::Yesterday.into(),
        "Z" => Op::WeakYesterday.into(),
        "O" => Op::Once.into(),
        "H" => Op::Historically.into(),
        "A" => Op::AllPaths.into(),
        "E" => Op::SomePath.into(),
        "AX" => quantified(Op::AllPaths, Op::Next),
        "AF" => quantified(Op::AllPaths, Op::Eventually),
        "AG" => quantified(Op::AllPaths, Op::Always),
        "EX" => quantified(Op::SomePath, Op::Next),
        "EF" => quantified(Op::SomePath, Op::Eventually),
        "EG" => quantified(Op::SomePath, Op::Always),
        _ => return None,
    };
    Some(OperatorInfo::prefix(kind, TEMPORAL_PRECEDENCE))
}

fn infix(symbol: &str) -> Option<OperatorInfo> {
    Some(match symbol {
        "->" => OperatorInfo::right(Operator::Implies, 1),
        "<->" => OperatorInfo::left(Operator::Iff, 2),
        "|" => OperatorInfo::left(Operator::Or, 4),
        "xor" => OperatorInfo::left(Operator::Xor, 4),
        "xnor" => OperatorInfo::left(Operator::Iff, 4),
        "&" => OperatorInfo::left(Operator::And, 5),
        "U" => OperatorInfo::left(Op::Until, 6),
        "V" => OperatorInfo::left(Op::Release, 6),
        "S" => OperatorInfo::left(Op::Since, 6),
        "T" => OperatorInfo::left(Op::Triggered, 6),
        "=" => OperatorInfo::left(Comparison::Equal, 8),
        "!=" => OperatorInfo::left(Comparison::Unequal, 8),
        "<" => OperatorInfo::left(Comparison::Less, 8),
        "<=" => OperatorInfo::left(Comparison::AtMost, 8),
        ">" => OperatorInfo::left(Comparison::Greater, 8),
        ">=" => OperatorInfo::left(Comparison::AtLeast, 8),
        "in" => OperatorInfo::left(NodeKind::In, 9),
        "union" => OperatorInfo::left(NodeKind::Set, 10),
        ".." => OperatorInfo::left(NodeKind::Range, 11),
        "<<" | ">>" => OperatorInfo::left(NodeKind::Unsupported(WORDS), 12),
        "+" => OperatorInfo::left(Arithmetic::Add, 13),
        "-" => OperatorInfo::left(Arithmetic::Subtract, 13),
        "*" => OperatorInfo::left(Arithmetic::Multiply, 14),
        "/" => OperatorInfo::left(Arithmetic::Divide, 14),
        "mod" => OperatorInfo::left(Arithmetic::Remainder, 14),
        "::" => OperatorInfo::left(NodeKind::Unsupported(WORDS), 15),
        _ => return None,
    })
}
