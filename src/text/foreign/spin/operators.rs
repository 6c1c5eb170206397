//! The expressions in SPIN's `ltl` blocks.

use crate::syntax::spelling::is_word_character;
use crate::syntax::{Error, Op};
use crate::text::Syntax;
use crate::text::foreign::dialect::{Binding, Dialect, run_of};
use crate::text::foreign::expression::{Next, Parser};
use crate::text::foreign::scanner::{Kind, Token};
use crate::text::foreign::tree::Form;
use crate::text::terms::{Arithmetic, Comparison, Head, Operator, Value};

const PREFIX: u8 = 13;

/// What Promela can ask of channels and processes.
const PROBES: [&str; 8] = [
    "len",
    "empty",
    "nempty",
    "full",
    "nfull",
    "enabled",
    "pc_value",
    "get_priority",
];

#[rustfmt::skip]
pub(in crate::text::foreign) static DIALECT: Dialect = Dialect {
    syntax: Syntax::Spin,
    line_comment: "//",
    block_comment: ["/*", "*/"],
    marks: &[
        ("<->", "<->"), ("->", "->"), ("[]", "[]"), ("<>", "<>"), ("&&", "&&"), ("/\\", "&&"), ("||", "||"), ("\\/", "||"),
        ("==", "=="), ("!=", "!="), ("<=", "<="), (">=", ">="), ("<<", "<<"), (">>", ">>"), ("??", "??"),
    ],
    word: |rest, _| if rest.starts_with(|c: char| c.is_ascii_digit()) { 0 } else { run_of(rest, is_word_character) },
    number: |rest| match rest.as_bytes() {
        [b'\'', b' '..=b'~', b'\'', ..] => 3,
        [b'0'..=b'9', ..] => run_of(rest, |c| c.is_ascii_alphanumeric()),
        _ => 0,
    },
    prefix,
    infix,
    constant: |word| match word {
        "true" | "skip" => Some(true),
        "false" => Some(false),
        _ => None,
    },
    keywords: &["ltl", "proctype", "never", "typedef", "inline"],
};

fn prefix(symbol: &str) -> Option<Binding> {
    let form: Form = match symbol {
        "!" => Operator::Not.into(),
        "-" => Arithmetic::Negate.into(),
        "~" => Arithmetic::BitNot.into(),
        "[]" | "always" => Op::Always.into(),
        "<>" | "eventually" => Op::Eventually.into(),
        "X" | "next" => Op::Next.into(),
        _ => return None,
    };
    Binding::new(form, PREFIX)
}

/// All of them group to the left, even `->` and `U`.
fn infix(symbol: &str) -> Option<Binding> {
    match symbol {
        "->" | "implies" => Binding::new(Operator::Implies, 1),
        "<->" | "equivalent" => Binding::new(Operator::Iff, 1),
        "||" => Binding::new(Operator::Or, 2),
        "&&" => Binding::new(Operator::And, 3),
        "U" | "until" | "stronguntil" => Binding::new(Op::Until, 4),
        "W" | "weakuntil" => Binding::new(Op::WeakUntil, 4),
        "V" | "release" => Binding::new(Op::Release, 4),
        "|" => Binding::new(Arithmetic::BitOr, 5),
        "^" => Binding::new(Arithmetic::BitXor, 6),
        "&" => Binding::new(Arithmetic::BitAnd, 7),
        "==" => Binding::new(Comparison::Equal, 8),
        "!=" => Binding::new(Comparison::Unequal, 8),
        "<" => Binding::new(Comparison::Less, 9),
        "<=" => Binding::new(Comparison::AtMost, 9),
        ">" => Binding::new(Comparison::Greater, 9),
        ">=" => Binding::new(Comparison::AtLeast, 9),
        "<<" => Binding::new(Arithmetic::ShiftLeft, 10),
        ">>" => Binding::new(Arithmetic::ShiftRight, 10),
        "+" => Binding::new(Arithmetic::Add, 11),
        "-" => Binding::new(Arithmetic::Subtract, 11),
        "*" => Binding::new(Arithmetic::Multiply, 12),
        "/" => Binding::new(Arithmetic::Divide, 12),
        "%" => Binding::new(Arithmetic::Remainder, 12),
        _ => None,
    }
}

pub(in crate::text::foreign) fn operand(
    parser: &mut Parser<'_, '_>,
) -> Result<Option<Next>, Error> {
    let Token {
        kind, text, bytes, ..
    } = parser.tokens.peek().clone();
    let position = parser.tokens.position;
    let form = match (kind, parser.tokens.ahead(1).symbol()) {
        (Kind::Number, _) => {
            let number = if let [b'\'', character, _] = text.as_bytes() {
                Ok(i64::from(*character))
            } else {
                text.parse()
            };
            let number = number.map_err(|_| {
                parser
                    .tokens
                    .expected("a decimal integer of at most 18 digits")
            })?;
            parser.tokens.advance();
            Form::from(Value::Number(number.into()))
        }
        (Kind::Word, "(") if PROBES.contains(&text) => {
            parser.tokens.advance();
            parser.tokens.skip_brackets("(", ")")?;
            Form::Term(Head::Call(parser.tokens.spelled_since(position).into()))
        }
        _ => return Ok(None),
    };
    Ok(Some(parser.leaf(form, bytes.start)))
}

pub(in crate::text::foreign) fn operator(
    parser: &mut Parser<'_, '_>,
) -> Result<Option<Next>, Error> {
    let position = parser.tokens.position;
    Ok(Some(
        match (parser.tokens.symbol(), parser.tokens.ahead(1)) {
            ("[", _) => parser.open_index(),
            (
                mark @ ("." | "@" | ":"),
                Token {
                    kind: Kind::Word,
                    text,
                    ..
                },
            ) => {
                let field = Form::Field(char::from(mark.as_bytes()[0]), (*text).into());
                parser.tokens.position += 2;
                parser.postfix(field)
            }
            // Whether a channel has a message of this form.
            ("?" | "??", Token { text: "[", .. }) => {
                parser.tokens.advance();
                parser.tokens.skip_brackets("[", "]")?;
                let poll = parser.tokens.spelled_since(position);
                parser.postfix(Form::Field('?', poll[1..].into()))
            }
            _ => return Ok(None),
        },
    ))
}
