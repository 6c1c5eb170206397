//! Walking through the tokens of a text.

use super::dialect::Dialect;
use super::scanner::{Comment, Kind, Token};
use crate::syntax::{Error, Name, excerpt};
use crate::text::Syntax;
use crate::text::hints;
use std::ops::Range;
use unicode_normalization::UnicodeNormalization;

pub(super) struct Tokens<'a> {
    pub(super) text: &'a str,
    pub(super) dialect: &'static Dialect,
    /// The last is the end.
    tokens: Vec<Token<'a>>,
    comments: Vec<Comment<'a>>,
    pub(super) position: usize,
    /// The token that stands for the end, while one line is being read.
    fence: usize,
}

impl<'a> Tokens<'a> {
    pub(super) fn new(
        text: &'a str,
        (tokens, comments): (Vec<Token<'a>>, Vec<Comment<'a>>),
        dialect: &'static Dialect,
    ) -> Self {
        Self {
            text,
            dialect,
            fence: tokens.len() - 1,
            tokens,
            comments,
            position: 0,
        }
    }

    pub(super) fn ahead(&self, distance: usize) -> &Token<'a> {
        let place = self.position + distance;
        &self.tokens[if place < self.fence {
            place
        } else {
            self.tokens.len() - 1
        }]
    }

    pub(super) fn peek(&self) -> &Token<'a> {
        self.ahead(0)
    }

    pub(super) fn symbol(&self) -> &'a str {
        self.peek().symbol()
    }

    pub(super) fn is_at_end(&self) -> bool {
        self.peek().kind == Kind::End
    }

    pub(super) fn advance(&mut self) -> Token<'a> {
        let token = self.peek().clone();
        self.position = self.fence.min(self.position + 1);
        token
    }

    pub(super) fn eat(&mut self, symbol: &str) -> bool {
        let found = self.symbol() == symbol;
        self.position += usize::from(found);
        found
    }

    pub(super) fn expect(&mut self, symbol: &str) -> Result<(), Error> {
        if self.eat(symbol) {
            Ok(())
        } else {
            Err(self.expected(&format!("`{symbol}`")))
        }
    }

    /// From `start` to the end of the last token that was taken.
    pub(super) fn since(&self, start: usize) -> Range<usize> {
        // The arguments of a macro may come in any order.
        start
            ..self
                .position
                .checked_sub(1)
                .map_or(start, |last| self.tokens[last].bytes.end)
                .max(start)
    }

    /// Runs `read` as if the text ended with this line, and then leaves the line if it failed.
    pub(super) fn on_this_line<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let last = self.fence;
        self.fence = (self.position + 1..last)
            .find(|&place| self.tokens[place].starts_line)
            .unwrap_or(last);
        let outcome = read(self).and_then(|value| match self.is_at_end() {
            true => Ok(value),
            false => Err(self.expected("an infix operator or the end of the line")),
        });
        self.position = self.fence;
        self.fence = last;
        outcome
    }

    /// Passes over a bracket and all up to the one that closes it.
    pub(super) fn skip_brackets(&mut self, open: &str, close: &str) -> Result<(), Error> {
        let opening = self.peek().bytes.clone();
        self.expect(open)?;
        let mut depth = 1_usize;
        while depth > 0 {
            if self.is_at_end() {
                return Err(
                    Error::syntax(format!("expected `{close}` to close this `{open}`"))
                        .spanning(opening),
                );
            }
            let symbol = self.advance().symbol();
            depth = depth + usize::from(symbol == open) - usize::from(symbol == close);
        }
        Ok(())
    }

    /// The tokens from `position` on that were taken, with nothing between them.
    pub(super) fn spelled_since(&self, position: usize) -> String {
        self.tokens[position..self.position]
            .iter()
            .map(|token| token.text)
            .collect()
    }

    pub(super) fn is_at_name(&self) -> bool {
        match self.peek() {
            Token {
                kind: Kind::Word,
                text,
                ..
            } => !self.dialect.reserves(text),
            token => token.kind == Kind::Quoted && self.dialect.syntax != Syntax::Spin,
        }
    }

    pub(super) fn name(&mut self, what: &str) -> Result<Name, Error> {
        if !self.is_at_name() {
            return Err(self.expected(what));
        }
        let Token { kind, text, .. } = self.advance();
        Ok(match kind {
            Kind::Quoted if self.dialect.syntax == Syntax::Spot => unescaped(text).into(),
            Kind::Word if !text.is_ascii() => text.nfc().collect::<String>().into(),
            _ => text.into(),
        })
    }

    /// The one word in a comment just before this token, which names what follows.
    pub(super) fn label(&self) -> Option<Name> {
        let start = self.peek().bytes.start;
        let comment = &self.comments[self
            .comments
            .partition_point(|comment| comment.end <= start)
            .checked_sub(1)?];
        let between = &self.text[comment.end..start];
        let is_close =
            between.len() < 100 && between.trim().is_empty() && between.matches('\n').count() < 2;
        let is_word = comment
            .content
            .starts_with(|c: char| c.is_alphanumeric() || c == '_')
            && !comment.content.contains(char::is_whitespace);
        (is_close && is_word).then(|| comment.content.into())
    }

    pub(super) fn expected(&self, what: &str) -> Error {
        let token = self.peek();
        let message = match token.kind {
            Kind::End => {
                let unit = if self.fence + 1 < self.tokens.len() {
                    "line"
                } else {
                    "text"
                };
                let end = self
                    .position
                    .checked_sub(1)
                    .map_or(token.bytes.start, |last| self.tokens[last].bytes.end);
                return Error::syntax(format!("expected {what}, found the end of the {unit}"))
                    .spanning(end..end);
            }
            Kind::Stray if token.text == "\"" => {
                "expected `\"` to close this name on the same line".into()
            }
            Kind::Stray => hints::stray(token.text.chars().next().unwrap_or_default()),
            Kind::Quoted => format!("expected {what}, found `\"{}\"`", excerpt(&token.text)),
            _ => format!("expected {what}, found `{}`", excerpt(&token.text)),
        };
        Error::syntax(message).spanning(token.bytes.clone())
    }
}

/// In Spot a backslash stands for the character after it.
fn unescaped(text: &str) -> String {
    let mut characters = text.chars();
    let mut name = String::new();
    while let Some(c) = characters.next() {
        name.extend(if c == '\\' {
            characters.next()
        } else {
            Some(c)
        });
    }
    name
}
