//! A cursor over the tokens of a text, with lookahead and backtracking.

use super::dialect::Dialect;
use super::scanner::{Comment, Scanned, Token, TokenKind};
use crate::syntax::{Error, Name, excerpt};
use crate::text::{Syntax, hints};
use std::ops::Range;
use unicode_normalization::UnicodeNormalization;

/// A comment with more white space after it does not name the next requirement.
const MAX_BYTES_AFTER_LABEL: usize = 99;

pub(super) struct Tokens<'a> {
    text: &'a str,
    pub(super) dialect: &'static Dialect,
    /// The last token is [`TokenKind::End`].
    tokens: Vec<Token<'a>>,
    comments: Vec<Comment<'a>>,
    /// The index of the current token. Invariant: it is at most `limit`.
    position: usize,
    /// The index from which all tokens read as the end: the end of the text, or of the line while
    /// [`on_this_line`](Self::on_this_line) runs.
    limit: usize,
}

impl<'a> Tokens<'a> {
    pub(super) fn new(text: &'a str, scanned: Scanned<'a>, dialect: &'static Dialect) -> Self {
        let last = scanned.tokens.len() - 1;
        debug_assert_eq!(scanned.tokens[last].kind, TokenKind::End);
        Self {
            text,
            dialect,
            tokens: scanned.tokens,
            comments: scanned.comments,
            position: 0,
            limit: last,
        }
    }

    /// The token that lies `distance` tokens after the current one.
    pub(super) fn ahead(&self, distance: usize) -> &Token<'a> {
        let index = self.position + distance;
        if index < self.limit {
            &self.tokens[index]
        } else {
            &self.tokens[self.tokens.len() - 1]
        }
    }

    pub(super) fn peek(&self) -> &Token<'a> {
        self.ahead(0)
    }

    /// The [symbol](Token::symbol) of the current token.
    pub(super) fn symbol(&self) -> &'a str {
        self.peek().symbol()
    }

    /// The byte at which the current token starts.
    pub(super) fn start(&self) -> usize {
        self.peek().bytes.start
    }

    pub(super) fn is_at_end(&self) -> bool {
        self.peek().kind == TokenKind::End
    }

    pub(super) fn position(&self) -> usize {
        self.position
    }

    /// Goes back to an earlier [`position`](Self::position).
    pub(super) fn rewind(&mut self, position: usize) {
        debug_assert!(position <= self.position);
        self.position = position;
    }

    /// Consumes the current token, and returns it. The end is never consumed.
    pub(super) fn advance(&mut self) -> Token<'a> {
        let token = self.peek().clone();
        self.position = self.limit.min(self.position + 1);
        token
    }

    /// Consumes `count` tokens that the caller has looked at.
    pub(super) fn skip(&mut self, count: usize) {
        self.position += count;
        debug_assert!(self.position <= self.limit);
    }

    pub(super) fn eat(&mut self, symbol: &str) -> bool {
        let found = self.symbol() == symbol;
        if found {
            self.skip(1);
        }
        found
    }

    /// Consumes the current token if it is one of `symbols`.
    pub(super) fn eat_any(&mut self, symbols: &[&str]) -> bool {
        let found = symbols.contains(&self.symbol());
        if found {
            self.skip(1);
        }
        found
    }

    pub(super) fn expect(&mut self, symbol: &str) -> Result<(), Error> {
        if self.eat(symbol) {
            Ok(())
        } else {
            Err(self.expected(&format!("`{symbol}`")))
        }
    }

    /// Where the last token that was consumed ends.
    fn previous_end(&self) -> Option<usize> {
        let previous = self.position.checked_sub(1)?;
        Some(self.tokens[previous].bytes.end)
    }

    /// The span from the byte `start` to the end of the last token that was consumed.
    pub(super) fn span_from(&self, start: usize) -> Range<usize> {
        // After macro expansion, a later token may have an earlier span.
        let end = self.previous_end().unwrap_or(start).max(start);
        start..end
    }

    /// Runs `parse` as if the text ended with the current line, and demands that it read the
    /// whole line. The cursor then stands after the line, even if there was an error.
    pub(super) fn on_this_line<T>(
        &mut self,
        parse: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let outer_limit = self.limit;
        self.limit = (self.position + 1..outer_limit)
            .find(|&index| self.tokens[index].starts_line)
            .unwrap_or(outer_limit);
        let mut outcome = parse(self);
        if outcome.is_ok() && !self.is_at_end() {
            outcome = Err(self.expected("an infix operator or the end of the line"));
        }
        self.position = self.limit;
        self.limit = outer_limit;
        outcome
    }

    /// Consumes an opening bracket, and everything up to and including the matching bracket.
    pub(super) fn skip_brackets(&mut self, open: &str, close: &str) -> Result<(), Error> {
        let opening = self.peek().bytes.clone();
        self.expect(open)?;
        let mut depth = 1_usize;
        while depth > 0 {
            if self.is_at_end() {
                let message = format!("expected `{close}` to close this `{open}`");
                return Err(Error::syntax(message).spanning(opening));
            }
            let symbol = self.advance().symbol();
            if symbol == open {
                depth += 1;
            } else if symbol == close {
                depth -= 1;
            }
        }
        Ok(())
    }

    /// The text of the tokens that were consumed since `position`, without white space.
    pub(super) fn text_since(&self, position: usize) -> String {
        self.tokens[position..self.position]
            .iter()
            .map(|token| token.text)
            .collect()
    }

    pub(super) fn is_at_name(&self) -> bool {
        let token = self.peek();
        match token.kind {
            TokenKind::Word => !self.dialect.reserves(token.text),
            TokenKind::Quoted => self.dialect.syntax != Syntax::Spin,
            _ => false,
        }
    }

    /// Consumes a name. `what` describes the name in an error.
    pub(super) fn name(&mut self, what: &str) -> Result<Name, Error> {
        if !self.is_at_name() {
            return Err(self.expected(what));
        }
        let Token { kind, text, .. } = self.advance();
        Ok(match kind {
            TokenKind::Quoted if self.dialect.syntax == Syntax::Spot => unescaped(text).into(),
            TokenKind::Word if !text.is_ascii() => text.nfc().collect::<String>().into(),
            _ => text.into(),
        })
    }

    /// The name that a one-word comment just before the current token gives to a requirement.
    pub(super) fn label(&self) -> Option<Name> {
        let start = self.start();
        let earlier = self
            .comments
            .partition_point(|comment| comment.end <= start);
        let Comment { content, end } = *self.comments[..earlier].last()?;
        let between = &self.text[end..start];
        let is_adjacent = between.len() <= MAX_BYTES_AFTER_LABEL
            && between.trim().is_empty()
            && between.matches('\n').count() <= 1;
        let is_one_word = content.starts_with(|c: char| c.is_alphanumeric() || c == '_')
            && !content.contains(char::is_whitespace);
        (is_adjacent && is_one_word).then(|| content.into())
    }

    /// The error for finding the current token instead of `what`.
    pub(super) fn expected(&self, what: &str) -> Error {
        let token = self.peek();
        let message = match token.kind {
            TokenKind::End => {
                let is_end_of_line = self.limit + 1 < self.tokens.len();
                let unit = if is_end_of_line { "line" } else { "text" };
                let end = self.previous_end().unwrap_or(token.bytes.start);
                let message = format!("expected {what}, found the end of the {unit}");
                return Error::syntax(message).spanning(end..end);
            }
            TokenKind::Invalid if token.text == "\"" => {
                "expected `\"` to close this name on the same line".into()
            }
            TokenKind::Invalid => {
                hints::unexpected_character(token.text.chars().next().unwrap_or_default())
            }
            TokenKind::Quoted => format!("expected {what}, found `\"{}\"`", excerpt(&token.text)),
            _ => format!("expected {what}, found `{}`", excerpt(&token.text)),
        };
        Error::syntax(message).spanning(token.bytes.clone())
    }
}

/// In Spot's quoted names, a backslash makes the next character stand for itself.
fn unescaped(text: &str) -> String {
    let mut name = String::new();
    let mut is_escaped = false;
    for c in text.chars() {
        is_escaped = c == '\\' && !is_escaped;
        if !is_escaped {
            name.push(c);
        }
    }
    name
}
