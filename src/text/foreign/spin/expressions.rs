//! Parses the constructs of SPIN's expressions that an operator table cannot describe: numbers,
//! indices, fields, and questions about channels and processes.

use crate::syntax::Error;
use crate::text::foreign::expression::{Expect, Parser};
use crate::text::foreign::scanner::{Token, TokenKind};
use crate::text::foreign::tokens::Tokens;
use crate::text::foreign::tree::NodeKind;
use crate::text::terms::{Head, Value};

/// Promela's built-in functions of channels and processes, which are left uninterpreted.
const BUILT_IN_FUNCTIONS: [&str; 8] = [
    "len",
    "empty",
    "nempty",
    "full",
    "nfull",
    "enabled",
    "pc_value",
    "get_priority",
];

/// Takes one step where an operand is expected. Returns `None` if the tables cover the token.
pub(in crate::text::foreign) fn operand(
    parser: &mut Parser<'_, '_>,
) -> Result<Option<Expect>, Error> {
    let tokens = &mut *parser.tokens;
    let Token { kind, text, .. } = *tokens.peek();
    let start = tokens.start();
    let leaf = match (kind, tokens.ahead(1).symbol()) {
        (TokenKind::Number, _) => NodeKind::from(Value::Number(integer(tokens)?.into())),
        // The whole text of the call is its name.
        (TokenKind::Word, "(") if BUILT_IN_FUNCTIONS.contains(&text) => {
            let position = tokens.position();
            tokens.advance();
            tokens.skip_brackets("(", ")")?;
            NodeKind::Term(Head::Call(tokens.text_since(position).into()))
        }
        _ => return Ok(None),
    };
    Ok(Some(parser.push_leaf(leaf, start)))
}

/// Consumes a decimal integer, or a character such as `'a'`.
fn integer(tokens: &mut Tokens<'_>) -> Result<i64, Error> {
    let text = tokens.peek().text;
    let integer = match text.as_bytes() {
        [b'\'', character, _] => i64::from(*character),
        [b'\'', b'\\', escaped, _] => i64::from(match escaped {
            b'n' => b'\n',
            b'r' => b'\r',
            b't' => b'\t',
            b'f' => b'\x0c',
            b'\\' | b'\'' | b'"' => *escaped,
            _ => return Err(tokens.expected("a character with a known escape")),
        }),
        _ => text
            .parse()
            .map_err(|_| tokens.expected("a decimal integer of at most 18 digits"))?,
    };
    tokens.advance();
    Ok(integer)
}

/// Takes one step after an operand. Returns `None` if the tables cover the token.
pub(in crate::text::foreign) fn operator(
    parser: &mut Parser<'_, '_>,
) -> Result<Option<Expect>, Error> {
    let tokens = &mut *parser.tokens;
    let symbol = tokens.symbol();
    let following = tokens.ahead(1).clone();
    let field = match symbol {
        "[" => return Ok(Some(parser.open_index())),
        // A field of a structure, a label of a process, or a local variable of a process.
        "." | "@" | ":" if following.kind == TokenKind::Word => {
            tokens.skip(2);
            NodeKind::Field {
                separator: char::from(symbol.as_bytes()[0]),
                name: following.text.into(),
            }
        }
        // A poll: whether a channel has a message of this form.
        "?" | "??" if following.text == "[" => {
            let position = tokens.position();
            tokens.advance();
            tokens.skip_brackets("[", "]")?;
            let poll = tokens.text_since(position);
            NodeKind::Field {
                separator: '?',
                name: poll['?'.len_utf8()..].into(),
            }
        }
        _ => return Ok(None),
    };
    Ok(Some(parser.apply_postfix(field)))
}
