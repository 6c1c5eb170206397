//! Parses the tokens of the native syntax into requirements.
//!
//! The parser lists the operators and operands between two parentheses, and has
//! [`TreeBuilder`] reduce the list when the parenthesis closes. Open parentheses wait on an
//! explicit stack, so nesting needs no recursion.

mod operands;
mod requirements;

use super::axioms::reduce_axioms;
use super::lexer::{Lexer, Token};
use super::precedence::{Item, ItemKind, NodeSpans, Operand, TreeBuilder};
use crate::syntax::{Error, Expr, Family, Grammar, Name, Op, excerpt};
use crate::text::document::ParsedRequirement;
use crate::text::lint::Observations;
use crate::text::{Layout, OnError};
use crate::util::hash::Map;
use std::ops::Range;

/// What a text in the native syntax holds.
pub(in crate::text) struct ParsedText {
    pub(in crate::text) requirements: Vec<ParsedRequirement<Expr>>,
    pub(in crate::text) spans: NodeSpans,
    pub(in crate::text) observations: Observations,
}

/// Parses `text[part]`. Spans count from the start of `text`.
pub(in crate::text) fn parse(
    text: &str,
    part: Range<usize>,
    grammar: &Grammar,
    layout: Layout,
    on_error: OnError,
) -> ParsedText {
    let mut parser = Parser::new(&text[..part.end], part.start, grammar, layout);
    let mut requirements = Vec::new();
    while let Some(requirement) = parser.requirement() {
        let has_error = requirement.body.is_err();
        requirements.push(requirement);
        if has_error && on_error == OnError::Stop {
            break;
        }
    }
    parser.observations.comments = parser.lexer.suspicious_comments;
    ParsedText {
        requirements,
        spans: parser.builder.spans,
        observations: parser.observations,
    }
}

struct Parser<'a> {
    text: &'a str,
    grammar: &'a Grammar,
    lexer: Lexer<'a>,
    /// The current token, which has not been consumed.
    token: Token<'a>,
    token_bytes: Range<usize>,
    /// Where the previous token ended.
    previous_end: usize,
    builder: TreeBuilder,
    /// The items of the requirement that have not been reduced, outermost group first.
    items: Vec<Item>,
    groups: Vec<Group>,
    /// Each name, interned, and whether it has stood as an operand without quotes.
    names: Map<Name, bool>,
    definitions: Map<&'a str, Operand>,
    observations: Observations,
}

/// An open parenthesis or bracket.
struct Group {
    first_item: usize,
    opened_at: usize,
    closer: char,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, start: usize, grammar: &'a Grammar, layout: Layout) -> Self {
        let mut lexer = Lexer::new(text, start, grammar, layout);
        let (token, token_bytes) = lexer.next();
        Self {
            text,
            grammar,
            lexer,
            token,
            token_bytes,
            previous_end: start,
            builder: TreeBuilder::default(),
            items: Vec::new(),
            groups: Vec::new(),
            names: Map::default(),
            definitions: Map::default(),
            observations: Observations::default(),
        }
    }

    fn is_at_terminator(&self) -> bool {
        matches!(
            self.token,
            Token::End | Token::LineBreak | Token::Punctuation(';')
        )
    }

    fn advance(&mut self) {
        self.previous_end = self.token_bytes.end;
        (self.token, self.token_bytes) = self.lexer.next();
    }

    fn eat(&mut self, punctuation: char) -> bool {
        let found = self.token == Token::Punctuation(punctuation);
        if found {
            self.advance();
        }
        found
    }

    fn expect(&mut self, punctuation: char, what: &str) -> Result<(), Error> {
        if self.eat(punctuation) {
            Ok(())
        } else {
            Err(self.expected(what))
        }
    }

    /// The error for finding the current token instead of `what`.
    fn expected(&self, what: &str) -> Error {
        let after_previous = self.previous_end..self.previous_end;
        let (found, bytes) = match &self.token {
            Token::Invalid(error) => return error.clone(),
            Token::End => ("the end of the text".into(), after_previous),
            Token::LineBreak => ("the end of the line".into(), after_previous),
            _ => {
                let written = &self.text[self.token_bytes.clone()];
                (format!("`{}`", excerpt(&written)), self.token_bytes.clone())
            }
        };
        Error::syntax(format!("expected {what}, found {found}")).spanning(bytes)
    }

    /// Adds an item that spans from `start` to the end of the previous token.
    fn push(&mut self, kind: ItemKind, start: usize) {
        self.items.push(Item {
            kind,
            bytes: start..self.previous_end,
        });
    }

    /// Reads up to a terminator, and leaves the terminator as the current token.
    fn formula(&mut self) -> Result<Operand, Error> {
        debug_assert!(self.items.is_empty() && self.groups.is_empty());
        loop {
            self.prefixes_and_operand()?;
            self.close_groups()?;
            if self.groups.is_empty() && self.is_at_terminator() {
                return self.reduce_from(0);
            }
            self.infix_operator()?;
        }
    }

    /// Consumes closing parentheses, and reduces each group to one operand.
    fn close_groups(&mut self) -> Result<(), Error> {
        while let Some(group) = self
            .groups
            .pop_if(|group| self.token == Token::Punctuation(group.closer))
        {
            let operand = self.reduce_from(group.first_item)?;
            self.advance();
            self.push(ItemKind::Operand(operand), group.opened_at);
        }
        Ok(())
    }

    fn infix_operator(&mut self) -> Result<(), Error> {
        let Some(op) = self.operator().filter(|op| op.arity() == 2) else {
            let what = match self.groups.last() {
                Some(group) => format!("an infix operator or `{}`", group.closer),
                None => "an infix operator or the end of the formula".into(),
            };
            return Err(self.expected(&what));
        };
        let start = self.token_bytes.start;
        self.advance();
        self.push(ItemKind::Infix(op), start);
        Ok(())
    }

    /// Removes the items from the index `first` on, and builds their tree.
    fn reduce_from(&mut self, first: usize) -> Result<Operand, Error> {
        self.observations
            .check_operators(&self.items[first..], self.text, self.grammar);
        let reduced = if self.grammar.has(Family::Description) {
            let items = reduce_axioms(self.items.split_off(first), &mut self.builder)?;
            self.builder.reduce(items)
        } else {
            self.builder.reduce(self.items.drain(first..))
        };
        match reduced {
            Some((operand, _)) => Ok(operand),
            None => Err(self.expected("a formula")),
        }
    }

    /// The current token as an operator of this logic.
    fn operator(&self) -> Option<Op> {
        match &self.token {
            Token::Operator(op) if self.grammar.allows(op) => Some(op.clone()),
            Token::Word(word) => self.grammar.operator(word),
            _ => None,
        }
    }
}
