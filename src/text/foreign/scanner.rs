//! Splits a text into tokens, as its [`Dialect`] says.
//!
//! A character that starts no token is an error only if a parser reads it. So the parts of a file
//! that describe a system can be skipped, whatever they hold.

use super::dialect::{Dialect, length_while};
use crate::syntax::Error;
use crate::syntax::spelling::ends_line;
use crate::text::Syntax;
use std::ops::Range;

const BYTE_ORDER_MARK: char = '\u{feff}';
/// Old editors end a file with this character.
const CTRL_Z: &str = "\x1a";
/// How much of an unclosed comment its error points at.
const UNCLOSED_COMMENT_SPAN: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum TokenKind {
    Word,
    Quoted,
    Number,
    /// Punctuation, or an operator that is not spelled as a word.
    Punctuation,
    /// A character that starts no token, or a quoted name that is not closed.
    Invalid,
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Token<'a> {
    pub(super) kind: TokenKind,
    /// Punctuation has its canonical spelling here, and a quoted name has no quotes.
    pub(super) text: &'a str,
    pub(super) bytes: Range<usize>,
    pub(super) starts_line: bool,
}

impl<'a> Token<'a> {
    /// The text of a word or of punctuation, and otherwise the empty string.
    pub(super) fn symbol(&self) -> &'a str {
        if matches!(self.kind, TokenKind::Word | TokenKind::Punctuation) {
            self.text
        } else {
            ""
        }
    }
}

pub(super) struct Comment<'a> {
    /// The text between the delimiters.
    pub(super) content: &'a str,
    pub(super) end: usize,
}

pub(super) struct Scanned<'a> {
    /// The last token is [`TokenKind::End`].
    pub(super) tokens: Vec<Token<'a>>,
    /// The comments that have no token before them on their line, trimmed.
    pub(super) comments: Vec<Comment<'a>>,
}

/// Scans `text[part]`. Spans count from the start of `text`.
pub(super) fn scan<'a>(
    text: &'a str,
    part: Range<usize>,
    dialect: &Dialect,
) -> Result<Scanned<'a>, Error> {
    let mut scanner = Scanner {
        text: &text[..part.end],
        dialect,
        position: part.start,
        starts_line: true,
        tokens: Vec::new(),
        comments: Vec::new(),
    };
    while let Some(first) = scanner.rest().chars().next() {
        let start = scanner.position;
        scanner.step(first)?;
        debug_assert!(scanner.position > start);
    }
    scanner.tokens.push(Token {
        kind: TokenKind::End,
        text: "",
        bytes: part.end..part.end,
        starts_line: true,
    });
    Ok(Scanned {
        tokens: scanner.tokens,
        comments: scanner.comments,
    })
}

struct Scanner<'a, 'd> {
    text: &'a str,
    dialect: &'d Dialect,
    position: usize,
    /// Whether the current line has had no token yet.
    starts_line: bool,
    tokens: Vec<Token<'a>>,
    comments: Vec<Comment<'a>>,
}

impl<'a> Scanner<'a, '_> {
    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    /// Consumes one blank, comment or token, which starts with the character `first`.
    fn step(&mut self, first: char) -> Result<(), Error> {
        let rest = self.rest();
        let is_spin = self.dialect.syntax == Syntax::Spin;
        if first.is_whitespace() || first == BYTE_ORDER_MARK || rest == CTRL_Z {
            self.starts_line |= ends_line(first);
            self.position += first.len_utf8();
        } else if is_spin && let Some(length) = line_continuation_length(rest) {
            self.position += length;
        } else if let Some(Comment { content, end }) = self.comment()? {
            self.position = end;
            if self.starts_line {
                let content = content.trim();
                self.comments.push(Comment { content, end });
            }
            // To the C preprocessor, a line break within a comment ends no line.
            self.starts_line |= !is_spin && content.contains(ends_line);
        } else {
            let token = self.token(first);
            self.position = token.bytes.end;
            self.starts_line = false;
            self.tokens.push(token);
        }
        Ok(())
    }

    /// The comment at the current position, if there is one.
    fn comment(&self) -> Result<Option<Comment<'a>>, Error> {
        let rest = self.rest();
        // Spot itself has no line comments. They are read only where a line starts, so that they
        // cannot swallow a part of a formula.
        let allows_line_comment = self.starts_line || self.dialect.syntax != Syntax::Spot;
        if allows_line_comment && rest.starts_with(self.dialect.line_comment) {
            let length = length_while(rest, |c| !ends_line(c));
            Ok(Some(Comment {
                content: &rest[self.dialect.line_comment.len()..length],
                end: self.position + length,
            }))
        } else if rest.starts_with(self.dialect.block_comment_open) {
            self.block_comment().map(Some)
        } else {
            Ok(None)
        }
    }

    fn block_comment(&self) -> Result<Comment<'a>, Error> {
        let rest = self.rest();
        let open = self.dialect.block_comment_open;
        let close = self.dialect.block_comment_close;
        let comments_nest = self.dialect.syntax == Syntax::Spot;
        let mut depth = 1;
        let mut length = open.len();
        while depth > 0 {
            let ahead = &rest.as_bytes()[length..];
            if ahead.is_empty() {
                let error = Error::syntax(format!("expected `{close}` to close this comment"));
                return Err(error.spanning(self.position..self.position + UNCLOSED_COMMENT_SPAN));
            } else if ahead.starts_with(close.as_bytes()) {
                depth -= 1;
                length += close.len();
            } else if comments_nest && ahead.starts_with(open.as_bytes()) {
                depth += 1;
                length += open.len();
            } else {
                length += 1;
            }
        }
        Ok(Comment {
            content: &rest[open.len()..length - close.len()],
            end: self.position + length,
        })
    }

    /// The token at the current position, which starts with the character `first`.
    fn token(&self, first: char) -> Token<'a> {
        let rest = self.rest();
        if first == '"' {
            return self.quoted_name();
        }
        if !first.is_ascii_alphanumeric() {
            // Comparing the first byte is much cheaper than comparing strings.
            for &(spelling, canonical) in self.dialect.punctuation {
                if spelling.as_bytes()[0] == rest.as_bytes()[0] && rest.starts_with(spelling) {
                    return self.new_token(TokenKind::Punctuation, canonical, spelling.len());
                }
            }
        }
        let verbatim = |kind, length| self.new_token(kind, &rest[..length], length);
        let length = (self.dialect.number_length)(rest);
        if length > 0 {
            return verbatim(TokenKind::Number, length);
        }
        let previous = if self.starts_line {
            None
        } else {
            self.tokens.last()
        };
        let length = (self.dialect.word_length)(rest, previous);
        if length > 0 {
            verbatim(TokenKind::Word, length)
        } else if first.is_ascii_punctuation() {
            verbatim(TokenKind::Punctuation, first.len_utf8())
        } else {
            verbatim(TokenKind::Invalid, first.len_utf8())
        }
    }

    /// A name that is not closed on its line becomes an invalid token up to the end of the line.
    fn quoted_name(&self) -> Token<'a> {
        const QUOTE: &str = "\"";
        let inside = &self.rest()[QUOTE.len()..];
        let has_escapes = self.dialect.syntax != Syntax::Smv;
        let mut length = inside.len();
        let mut is_escaped = false;
        for (offset, c) in inside.char_indices() {
            if ends_line(c) || (c == '"' && !is_escaped) {
                length = offset;
                break;
            }
            is_escaped = has_escapes && c == '\\' && !is_escaped;
        }
        let (name, after) = inside.split_at(length);
        if after.starts_with(QUOTE) {
            self.new_token(TokenKind::Quoted, name, length + 2 * QUOTE.len())
        } else {
            self.new_token(TokenKind::Invalid, QUOTE, length + QUOTE.len())
        }
    }

    fn new_token(&self, kind: TokenKind, text: &'a str, length: usize) -> Token<'a> {
        Token {
            kind,
            text,
            bytes: self.position..self.position + length,
            starts_line: self.starts_line,
        }
    }
}

/// The length of a backslash with the line break after it, if `rest` starts with those.
fn line_continuation_length(rest: &str) -> Option<usize> {
    let after = rest.strip_prefix('\\')?.trim_start_matches([' ', '\t']);
    let after = after
        .strip_prefix("\r\n")
        .or_else(|| after.strip_prefix(ends_line))?;
    Some(rest.len() - after.len())
}
