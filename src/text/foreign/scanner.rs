//! From text to tokens. A character that is no token is an error only where it is read, so that
//! what describes a system can be passed over.

use super::dialect::{Dialect, run_of};
use crate::syntax::Error;
use crate::syntax::spelling::ends_line;
use crate::text::Syntax;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Word,
    Quoted,
    Number,
    Mark,
    Stray,
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    /// A mark in its usual spelling, and a quoted name without its quotes.
    pub(super) text: &'a str,
    pub(super) bytes: Range<usize>,
    pub(super) starts_line: bool,
}

impl<'a> Token<'a> {
    /// Its text, if it is a word or a mark.
    pub(super) fn symbol(&self) -> &'a str {
        if matches!(self.kind, Kind::Word | Kind::Mark) {
            self.text
        } else {
            ""
        }
    }
}

/// A comment with nothing before it on its line.
pub(super) struct Comment<'a> {
    pub(super) content: &'a str,
    pub(super) end: usize,
}

/// The tokens of `text[part]`, of which the last is the end.
pub(super) fn scan<'a>(
    text: &'a str,
    part: Range<usize>,
    dialect: &Dialect,
) -> Result<(Vec<Token<'a>>, Vec<Comment<'a>>), Error> {
    let mut tokens: Vec<Token<'a>> = Vec::new();
    let mut comments = Vec::new();
    let mut start = part.start;
    let mut starts_line = true;
    loop {
        let rest = &text[start..part.end];
        let Some(first) = rest.chars().next() else {
            break;
        };
        // Old editors end a file with Ctrl-Z.
        if first.is_whitespace() || first == '\u{feff}' || rest == "\x1a" {
            starts_line |= ends_line(first);
            start += first.len_utf8();
        } else if let Some(length) = continuation(rest).filter(|_| dialect.syntax == Syntax::Spin) {
            start += length;
        } else if let Some((content, length)) =
            comment(rest, dialect, starts_line).map_err(|error| error.spanning(start..start + 2))?
        {
            start += length;
            comments.extend(starts_line.then_some(Comment {
                content: content.trim(),
                end: start,
            }));
            starts_line |= dialect.syntax != Syntax::Spin && content.contains(ends_line);
        } else {
            let (kind, own_text, length) =
                token(rest, dialect, tokens.last().filter(|_| !starts_line));
            tokens.push(Token {
                kind,
                text: own_text,
                bytes: start..start + length,
                starts_line,
            });
            start += length;
            starts_line = false;
        }
    }
    tokens.push(Token {
        kind: Kind::End,
        text: "",
        bytes: start..start,
        starts_line: true,
    });
    Ok((tokens, comments))
}

/// The length of a backslash with the line break after it.
fn continuation(rest: &str) -> Option<usize> {
    let after = rest.strip_prefix('\\')?.trim_start_matches([' ', '\t']);
    let after = after
        .strip_prefix("\r\n")
        .or_else(|| after.strip_prefix(ends_line))?;
    Some(rest.len() - after.len())
}

/// The content and the length of the comment that `rest` starts with.
fn comment<'a>(
    rest: &'a str,
    dialect: &Dialect,
    starts_line: bool,
) -> Result<Option<(&'a str, usize)>, Error> {
    // Spot has no line comments of its own, so ours must not swallow a part of a formula.
    let is_spot = dialect.syntax == Syntax::Spot;
    let [open, close] = dialect.block_comment;
    if rest.starts_with(dialect.line_comment) && (starts_line || !is_spot) {
        let length = run_of(rest, |c| !ends_line(c));
        return Ok(Some((&rest[dialect.line_comment.len()..length], length)));
    }
    if !rest.starts_with(open) {
        return Ok(None);
    }
    let mut depth = 1;
    let mut length = open.len();
    while depth > 0 {
        let ahead = &rest.as_bytes()[length..];
        if ahead.is_empty() {
            return Err(Error::syntax(format!(
                "expected `{close}` to close this comment"
            )));
        } else if ahead.starts_with(close.as_bytes()) {
            depth -= 1;
            length += close.len();
        } else if is_spot && ahead.starts_with(open.as_bytes()) {
            depth += 1;
            length += open.len();
        } else {
            length += 1;
        }
    }
    Ok(Some((&rest[open.len()..length - close.len()], length)))
}

fn token<'a>(
    rest: &'a str,
    dialect: &Dialect,
    previous: Option<&Token<'a>>,
) -> (Kind, &'a str, usize) {
    if let Some(inside) = rest.strip_prefix('"') {
        let (length, is_closed) = quoted(inside, dialect.syntax != Syntax::Smv);
        return if is_closed {
            (Kind::Quoted, &inside[..length], length + 2)
        } else {
            (Kind::Stray, "\"", length + 1)
        };
    }
    let could_be_mark = !rest.starts_with(|c: char| c.is_ascii_alphanumeric());
    let mut marks = dialect
        .marks
        .iter()
        .filter(|(spelling, _)| spelling.as_bytes()[0] == rest.as_bytes()[0]);
    if could_be_mark
        && let Some((spelling, mark)) = marks.find(|(spelling, _)| rest.starts_with(spelling))
    {
        return (Kind::Mark, mark, spelling.len());
    }
    let (kind, length) = match (dialect.number)(rest) {
        0 => match (dialect.word)(rest, previous) {
            0 if rest.starts_with(|c: char| c.is_ascii_punctuation()) => (Kind::Mark, 1),
            0 => (Kind::Stray, rest.chars().next().map_or(0, char::len_utf8)),
            length => (Kind::Word, length),
        },
        length => (Kind::Number, length),
    };
    (kind, &rest[..length], length)
}

/// The length up to the closing quote or the end of the line, and whether it is the former.
fn quoted(inside: &str, has_escapes: bool) -> (usize, bool) {
    let mut is_escaped = false;
    for (offset, c) in inside.char_indices() {
        if ends_line(c) || (c == '"' && !is_escaped) {
            return (offset, c == '"');
        }
        is_escaped = has_escapes && c == '\\' && !is_escaped;
    }
    (inside.len(), false)
}
