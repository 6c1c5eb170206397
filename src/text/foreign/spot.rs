//! Spot's syntax for LTL, with a formula on each line.

use super::dialect::{Binding, Dialect, run_of};
use super::expression::{Next, Parser, expression};
use super::program::{Claim, ClaimKind, Program};
use super::scanner::{Kind, Token, scan};
use super::tokens::Tokens;
use crate::syntax::spelling::is_word_character;
use crate::syntax::{Error, Op};
use crate::text::Syntax;
use crate::text::terms::{Demand, Operator, Step, Time, Value, Window};
use std::ops::Range;

const PREFIX: u8 = 6;

#[rustfmt::skip]
pub(super) static DIALECT: Dialect = Dialect {
    syntax: Syntax::Spot,
    line_comment: "#",
    block_comment: ["/*", "*/"],
    marks: &[
        ("<-->", "<->"), ("<->", "<->"), ("<=>", "<->"), ("↔", "<->"), ("⇔", "<->"),
        ("-->", "->"), ("->", "->"), ("=>", "->"), ("→", "->"), ("⟶", "->"), ("⇒", "->"), ("⟹", "->"),
        ("||", "|"), ("+", "|"), ("\\/", "|"), ("∨", "|"), ("∪", "|"), ("^", "xor"), ("⊕", "xor"),
        ("&&", "&"), ("*", "&"), ("/\\", "&"), ("∧", "&"), ("∩", "&"), ("~", "!"), ("¬", "!"),
        ("[]", "G"), ("□", "G"), ("⬜", "G"), ("◻", "G"), ("<>", "F"), ("◇", "F"), ("⋄", "F"), ("♢", "F"),
        ("()", "X"), ("○", "X"), ("◯", "X"), ("Ⓧ", "X[!]"),
        ("=0", "=0"), ("\u{304}", "=0"), ("\u{305}", "=0"), ("=1", "=1"), ("..", ".."),
    ],
    word,
    number: |rest| run_of(rest, |c| c.is_ascii_digit()),
    prefix,
    infix,
    constant,
    keywords: &["first_match"],
};

/// `GFa` is three words. So is `(a)Ub`, but `aUb` and `F0` are one.
fn word(rest: &str, previous: Option<&Token<'_>>) -> usize {
    let follows_operand = previous.is_some_and(|token| match token.kind {
        Kind::Word => prefix(token.text).is_none() && infix(token.text).is_none(),
        Kind::Mark => matches!(token.text, ")" | "=0" | "=1"),
        _ => true,
    });
    match rest.as_bytes() {
        [b'0'..=b'9', ..] => 0,
        [b'F', ..]
            if rest
                .get(..5)
                .is_some_and(|start| start.eq_ignore_ascii_case("false")) =>
        {
            5
        }
        [b'F' | b'G' | b'X', next @ ..] if !next.first().is_some_and(u8::is_ascii_digit) => 1,
        [b'U' | b'R' | b'V' | b'W' | b'M', ..] if follows_operand => 1,
        _ => run_of(rest, |c| {
            c == '.' || (is_word_character(c) && !matches!(c, '\u{304}' | '\u{305}' | 'Ⓧ'))
        }),
    }
}

fn prefix(symbol: &str) -> Option<Binding> {
    match symbol {
        "!" => Binding::new(Operator::Not, PREFIX),
        "F" => Binding::new(Op::Eventually, PREFIX),
        "G" => Binding::new(Op::Always, PREFIX),
        "X" => Binding::new(Operator::step(Step::WeakNext), PREFIX),
        "X[!]" => Binding::new(Operator::step(Step::Next), PREFIX),
        _ => None,
    }
}

fn infix(symbol: &str) -> Option<Binding> {
    match symbol {
        "->" => Binding::rightwards(Operator::Implies, 1),
        "<->" => Binding::rightwards(Operator::Iff, 1),
        "|" => Binding::new(Operator::Or, 2),
        "xor" => Binding::new(Operator::Xor, 3),
        "&" => Binding::new(Operator::And, 4),
        "U" => Binding::rightwards(Op::Until, 5),
        "W" => Binding::rightwards(Op::WeakUntil, 5),
        "R" | "V" => Binding::rightwards(Op::Release, 5),
        "M" => Binding::rightwards(Operator::Time(Time::StrongRelease), 5),
        _ => None,
    }
}

fn constant(word: &str) -> Option<bool> {
    [("true", true), ("false", false)]
        .into_iter()
        .find(|(name, _)| word.eq_ignore_ascii_case(name))
        .map(|(_, truth)| truth)
}

pub(super) fn operand(parser: &mut Parser<'_, '_>) -> Result<Option<Next>, Error> {
    let Token {
        kind, text, bytes, ..
    } = parser.tokens.peek().clone();
    Ok(Some(match (kind, text) {
        (Kind::Number, "0" | "1") => {
            parser.tokens.advance();
            parser.leaf(Value::Boolean(text == "1"), bytes.start)
        }
        (Kind::Word, "X" | "F" | "G") if parser.tokens.ahead(1).symbol() == "[" => {
            let form = Operator::Time(Time::Window(window(parser)?)).into();
            parser.prefix(
                Binding {
                    form,
                    strength: PREFIX,
                    groups_rightwards: false,
                },
                bytes.start,
            )
        }
        _ => return Ok(None),
    }))
}

/// `X[!]`, `X[2]`, `F[1:3]`, `G[1:]` and their like.
fn window(parser: &mut Parser<'_, '_>) -> Result<Window, Error> {
    let letter = parser.tokens.advance().text;
    parser.tokens.advance();
    let from = if letter == "X" && parser.tokens.symbol() == "!" {
        1
    } else {
        parser.bound()?
    };
    let mut to = Some(from);
    if letter != "X"
        && [":", "..", ",", "to"]
            .iter()
            .any(|separator| parser.tokens.eat(separator))
    {
        let is_endless = parser.tokens.eat("$")
            || parser.tokens.eat("inf")
            || matches!(parser.tokens.symbol(), "]" | "!");
        to = if is_endless {
            None
        } else {
            Some(parser.bound()?)
        };
    }
    let step = if parser.tokens.eat("!") {
        Step::Next
    } else {
        Step::WeakNext
    };
    parser.tokens.expect("]")?;
    let demand = if letter == "G" {
        Demand::Each
    } else {
        Demand::Some
    };
    // Spot takes the bounds in either order.
    Ok(Window {
        step,
        demand,
        from: from.min(to.unwrap_or(from)),
        to: to.map(|to| to.max(from)),
    })
}

/// `a=0` and `a=1`.
pub(super) fn operator(parser: &mut Parser<'_, '_>) -> Option<Next> {
    let node = &parser.tree[*parser.operands.last()?];
    if node.has_parentheses || !matches!(node.form, super::tree::Form::Name(_)) {
        None
    } else if parser.tokens.eat("=0") {
        Some(parser.postfix(Operator::Not))
    } else {
        parser.tokens.eat("=1").then_some(Next::Operator)
    }
}

pub(super) fn read(text: &str, part: Range<usize>, program: &mut Program) -> Result<(), Error> {
    let mut tokens = Tokens::new(text, scan(text, part, &DIALECT)?, &DIALECT);
    let main = program.text().main;
    while !tokens.is_at_end() {
        let name = tokens.label();
        let start = tokens.peek().bytes.start;
        let body = tokens.on_this_line(|tokens| expression(tokens, &mut program.tree));
        program.modules[main].claims.push(Claim {
            name,
            bytes: tokens.since(start),
            kind: ClaimKind::AsWritten,
            body,
        });
    }
    Ok(())
}
