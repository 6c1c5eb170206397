//! Parses Spot's syntax for LTL, with a formula on each line.

use super::dialect::{Dialect, OperatorInfo, length_while};
use super::expression::{Expect, Parser, expression};
use super::program::{Claim, ClaimKind, Program};
use super::scanner::{Token, TokenKind, scan};
use super::tokens::Tokens;
use super::tree::NodeKind;
use crate::syntax::spelling::is_word_character;
use crate::syntax::{Error, Op};
use crate::text::Syntax;
use crate::text::terms::{Bounded, Operator, Quantifier, Step, Temporal, Value};
use std::ops::Range;

const PREFIX_PRECEDENCE: u8 = 6;

#[rustfmt::skip]
const PUNCTUATION: &[(&str, &str)] = &[
    ("<-->", "<->"), ("<->", "<->"), ("<=>", "<->"), ("↔", "<->"), ("⇔", "<->"),
    ("-->", "->"), ("->", "->"), ("=>", "->"), ("→", "->"), ("⟶", "->"), ("⇒", "->"), ("⟹", "->"),
    ("||", "|"), ("+", "|"), ("\\/", "|"), ("∨", "|"), ("∪", "|"),
    ("^", "xor"), ("⊕", "xor"),
    ("&&", "&"), ("*", "&"), ("/\\", "&"), ("∧", "&"), ("∩", "&"),
    ("~", "!"), ("¬", "!"),
    ("[]", "G"), ("□", "G"), ("⬜", "G"), ("◻", "G"),
    ("<>", "F"), ("◇", "F"), ("⋄", "F"), ("♢", "F"),
    ("()", "X"), ("○", "X"), ("◯", "X"), ("Ⓧ", "X[!]"),
    ("=0", "=0"), ("\u{304}", "=0"), ("\u{305}", "=0"), ("=1", "=1"), ("..", ".."),
];

pub(super) static DIALECT: Dialect = Dialect {
    syntax: Syntax::Spot,
    line_comment: "#",
    block_comment_open: "/*",
    block_comment_close: "*/",
    punctuation: PUNCTUATION,
    word_length,
    number_length: |rest| length_while(rest, |c| c.is_ascii_digit()),
    prefix,
    infix,
    constant,
    keywords: &["first_match"],
};

pub(super) fn parse(text: &str, part: Range<usize>, program: &mut Program) -> Result<(), Error> {
    let mut tokens = Tokens::new(text, scan(text, part, &DIALECT)?, &DIALECT);
    let main = program.current_file().main;
    while !tokens.is_at_end() {
        let name = tokens.label();
        let start = tokens.start();
        let body = tokens.on_this_line(|tokens| expression(tokens, &mut program.tree));
        program.module_mut(main).claims.push(Claim {
            name,
            bytes: tokens.span_from(start),
            kind: ClaimKind::AsWritten,
            body,
        });
    }
    Ok(())
}

/// `GFa` is three words. So is `(a)Ub`, but `aUb` and `F0` are one word each.
fn word_length(rest: &str, previous: Option<&Token<'_>>) -> usize {
    const FALSE: &str = "false";
    let starts_with_false = || {
        let start = rest.get(..FALSE.len());
        start.is_some_and(|start| start.eq_ignore_ascii_case(FALSE))
    };
    match rest.as_bytes() {
        [b'0'..=b'9', ..] => 0,
        [b'F', ..] if starts_with_false() => FALSE.len(),
        [b'F' | b'G' | b'X', next @ ..] if !next.first().is_some_and(u8::is_ascii_digit) => 1,
        [b'U' | b'R' | b'V' | b'W' | b'M', ..] if previous.is_some_and(ends_operand) => 1,
        _ => length_while(rest, is_name_character),
    }
}

/// The overbars and `Ⓧ` are operators, although Unicode counts them as parts of words.
fn is_name_character(c: char) -> bool {
    c == '.' || (is_word_character(c) && !matches!(c, '\u{304}' | '\u{305}' | 'Ⓧ'))
}

fn ends_operand(token: &Token<'_>) -> bool {
    match token.kind {
        TokenKind::Word => prefix(token.text).is_none() && infix(token.text).is_none(),
        TokenKind::Punctuation => matches!(token.text, ")" | "=0" | "=1"),
        _ => true,
    }
}

fn prefix(symbol: &str) -> Option<OperatorInfo> {
    let operator = match symbol {
        "!" => Operator::Not,
        "F" => Op::Eventually.into(),
        "G" => Op::Always.into(),
        "X" => Operator::step(Step::WeakNext),
        "X[!]" => Operator::step(Step::Next),
        _ => return None,
    };
    Some(OperatorInfo::prefix(operator, PREFIX_PRECEDENCE))
}

fn infix(symbol: &str) -> Option<OperatorInfo> {
    Some(match symbol {
        "->" => OperatorInfo::right(Operator::Implies, 1),
        "<->" => OperatorInfo::right(Operator::Iff, 1),
        "|" => OperatorInfo::left(Operator::Or, 2),
        "xor" => OperatorInfo::left(Operator::Xor, 3),
        "&" => OperatorInfo::left(Operator::And, 4),
        "U" => OperatorInfo::right(Op::Until, 5),
        "W" => OperatorInfo::right(Op::WeakUntil, 5),
        "R" | "V" => OperatorInfo::right(Op::Release, 5),
        "M" => OperatorInfo::right(Operator::Temporal(Temporal::StrongRelease), 5),
        _ => return None,
    })
}

fn constant(word: &str) -> Option<bool> {
    if word.eq_ignore_ascii_case("true") {
        Some(true)
    } else if word.eq_ignore_ascii_case("false") {
        Some(false)
    } else {
        None
    }
}

/// Parses `0`, `1` and bounded operators. Returns `None` for anything else.
pub(super) fn operand(parser: &mut Parser<'_, '_>) -> Result<Option<Expect>, Error> {
    let Token { kind, text, .. } = *parser.tokens.peek();
    let start = parser.tokens.start();
    Ok(match (kind, text) {
        (TokenKind::Number, "0" | "1") => {
            parser.tokens.advance();
            Some(parser.push_leaf(Value::Boolean(text == "1"), start))
        }
        (TokenKind::Word, "X" | "F" | "G") if parser.tokens.ahead(1).symbol() == "[" => {
            let info = OperatorInfo::prefix(bounded_operator(parser)?, PREFIX_PRECEDENCE);
            Some(parser.push_prefix(info, start))
        }
        _ => None,
    })
}

/// `X[!]`, `X[2]`, `F[1:3]`, `G[1:]` and their like.
fn bounded_operator(parser: &mut Parser<'_, '_>) -> Result<Bounded, Error> {
    let letter = parser.tokens.advance().text;
    parser.tokens.expect("[")?;
    let first = if letter == "X" && parser.tokens.symbol() == "!" {
        1
    } else {
        parser.bound()?
    };
    let second = if letter != "X" && parser.tokens.eat_any(&[":", "..", ",", "to"]) {
        upper_bound(parser)?
    } else {
        Some(first)
    };
    let step = if parser.tokens.eat("!") {
        Step::Next
    } else {
        Step::WeakNext
    };
    parser.tokens.expect("]")?;
    let quantifier = if letter == "G" {
        Quantifier::Each
    } else {
        Quantifier::Some
    };
    // Spot takes the bounds in either order.
    Ok(Bounded {
        step,
        quantifier,
        from: second.map_or(first, |second| second.min(first)),
        to: second.map(|second| second.max(first)),
    })
}

/// A number; or `$`, `inf` or nothing, which all mean that there is no upper bound.
fn upper_bound(parser: &mut Parser<'_, '_>) -> Result<Option<u64>, Error> {
    if parser.tokens.eat_any(&["$", "inf"]) || matches!(parser.tokens.symbol(), "]" | "!") {
        return Ok(None);
    }
    parser.bound().map(Some)
}

/// Parses the ends of `a=0` and `a=1`. Returns `None` for anything else.
pub(super) fn operator(parser: &mut Parser<'_, '_>) -> Option<Expect> {
    let node = &parser.tree[*parser.operands.last()?];
    if node.has_parentheses || !matches!(node.kind, NodeKind::Name(_)) {
        None
    } else if parser.tokens.eat("=0") {
        Some(parser.apply_postfix(Operator::Not))
    } else if parser.tokens.eat("=1") {
        Some(Expect::Operator)
    } else {
        None
    }
}
