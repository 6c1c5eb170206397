//! From tokens to requirements, with an explicit stack of open parentheses.

mod entries;

use super::axioms;
use super::lexer::{Lexer, Token};
use super::precedence::{Builder, Item, Operand, Piece};
use crate::syntax::excerpt;
use crate::syntax::grammar::{Family, Grammar};
use crate::syntax::{Error, Expr, Name, Op, Relation};
use crate::text::Layout;
use crate::text::document::Entry;
use crate::text::lint::Sightings;
use crate::util::hash::Map;
use std::ops::Range;

/// What a text in our own syntax holds.
pub(crate) struct Native {
    pub(crate) entries: Vec<Entry<Expr>>,
    /// The place of each node, by address. The last one for an address counts.
    pub(crate) places: Vec<(usize, Range<usize>)>,
    pub(crate) sightings: Sightings,
}

/// What to do after a requirement that has an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum OnError {
    Stop,
    GoOn,
}

/// Parses `text` from `start` on.
pub(crate) fn parse(
    text: &str,
    start: usize,
    grammar: &Grammar,
    layout: Layout,
    on_error: OnError,
) -> Native {
    let mut lexer = Lexer::new(text, grammar, layout);
    lexer.position = start;
    let (token, bytes) = lexer.next();
    let (builder, items, groups, names, definitions, sightings) = Default::default();
    let mut parser = Parser {
        text,
        grammar,
        lexer,
        token,
        bytes,
        end: start,
        builder,
        items,
        groups,
        names,
        definitions,
        sightings,
    };
    let mut entries = Vec::new();
    while let Some(entry) = parser.entry() {
        let has_error = entry.body.is_err();
        entries.push(entry);
        if has_error && on_error == OnError::Stop {
            break;
        }
    }
    parser.sightings.comments = parser.lexer.odd_comments;
    Native {
        entries,
        places: parser.builder.places,
        sightings: parser.sightings,
    }
}

struct Parser<'a> {
    text: &'a str,
    grammar: &'a Grammar,
    lexer: Lexer<'a>,
    token: Token<'a>,
    bytes: Range<usize>,
    /// Where the token before this one ended.
    end: usize,
    builder: Builder,
    items: Vec<Item>,
    groups: Vec<Group>,
    /// Each name, and whether it has stood without quotes as an operand.
    names: Map<Name, bool>,
    definitions: Map<&'a str, Operand>,
    sightings: Sightings,
}

/// An open parenthesis.
struct Group {
    first_item: usize,
    opened_at: usize,
    closer: char,
}

impl<'a> Parser<'a> {
    fn is_at_terminator(&self) -> bool {
        matches!(self.token, Token::End | Token::LineBreak | Token::Mark(';'))
    }

    fn advance(&mut self) {
        self.end = self.bytes.end;
        (self.token, self.bytes) = self.lexer.next();
    }

    fn eat(&mut self, mark: char) -> bool {
        let found = self.token == Token::Mark(mark);
        if found {
            self.advance();
        }
        found
    }

    fn expect(&mut self, mark: char, what: &str) -> Result<(), Error> {
        if self.eat(mark) {
            Ok(())
        } else {
            Err(self.expected(what))
        }
    }

    fn expected(&self, what: &str) -> Error {
        let (found, bytes) = match &self.token {
            Token::Invalid(error) => return error.clone(),
            Token::End => ("the end of the text".into(), self.end..self.end),
            Token::LineBreak => ("the end of the line".into(), self.end..self.end),
            _ => (
                format!("`{}`", excerpt(&&self.text[self.bytes.clone()])),
                self.bytes.clone(),
            ),
        };
        Error::syntax(format!("expected {what}, found {found}")).spanning(bytes)
    }

    fn push(&mut self, piece: Piece, start: usize) {
        self.items.push(Item {
            piece,
            bytes: start..self.end,
        });
    }

    /// Reads up to a terminator, and leaves it as the current token.
    fn formula(&mut self) -> Result<Operand, Error> {
        loop {
            while !self.prefix_or_operand()? {}
            while let Some(group) = self
                .groups
                .pop_if(|group| self.token == Token::Mark(group.closer))
            {
                let operand = self.reduce_from(group.first_item)?;
                self.advance();
                self.push(Piece::Operand(operand), group.opened_at);
            }
            if self.groups.is_empty() && self.is_at_terminator() {
                return self.reduce_from(0);
            }
            let Some(op) = self.operator().filter(|op| op.arity() == 2) else {
                return Err(self.expected(&match self.groups.last() {
                    Some(group) => format!("an infix operator or `{}`", group.closer),
                    None => "an infix operator or the end of the formula".into(),
                }));
            };
            let start = self.bytes.start;
            self.advance();
            self.push(Piece::Infix(op), start);
        }
    }

    fn reduce_from(&mut self, first: usize) -> Result<Operand, Error> {
        self.sightings
            .note_operators(&self.items[first..], self.text, self.grammar);
        let reduced = if self.grammar.has(Family::Description) {
            let items = axioms::gather(self.items.split_off(first), &mut self.builder)?;
            self.builder.reduce(items)
        } else {
            self.builder.reduce(self.items.drain(first..))
        };
        reduced
            .map(|(operand, _)| operand)
            .ok_or_else(|| self.expected("a formula"))
    }

    /// The current token as an operator of this logic.
    fn operator(&self) -> Option<Op> {
        match &self.token {
            Token::Operator(op) => Some(op.clone()).filter(|op| self.grammar.allows(op)),
            Token::Word(word) => self.grammar.operator(word),
            _ => None,
        }
    }

    /// Reads one piece where an operand can stand, and says whether it was the operand.
    fn prefix_or_operand(&mut self) -> Result<bool, Error> {
        let start = self.bytes.start;
        let modalities = self.grammar.has(Family::Agents) || self.grammar.has(Family::Intervals);
        let op = if let Some(op) = self.operator().filter(|op| op.arity() < 2) {
            self.advance();
            op
        } else {
            match &self.token {
                &Token::Mark(opener @ ('(' | '['))
                    if opener == '(' || self.grammar.has(Family::Paths) =>
                {
                    let closer = if opener == '(' { ')' } else { ']' };
                    self.groups.push(Group {
                        first_item: self.items.len(),
                        opened_at: start,
                        closer,
                    });
                    self.advance();
                    return Ok(false);
                }
                &Token::Mark(opener @ ('[' | '<')) if modalities => self.modality(opener == '[')?,
                Token::Reference(name) => {
                    let definition = self.definitions.get(name).cloned();
                    let definition =
                        definition.ok_or_else(|| self.expected("a name that has been defined"))?;
                    self.advance();
                    self.push(Piece::Operand(definition), start);
                    return Ok(true);
                }
                Token::Word(word) if self.grammar.reserves(word) => {
                    let fused = self.grammar.fused(word);
                    let universal = word == "forall";
                    self.advance();
                    match fused {
                        Some(ops) => ops
                            .into_iter()
                            .for_each(|op| self.push(Piece::Prefix(op), start)),
                        None => self.quantifiers(universal, start)?,
                    }
                    return Ok(false);
                }
                Token::Word(word) if word.bytes().all(|byte| byte.is_ascii_digit()) => {
                    return Err(self.expected("a formula"));
                }
                Token::Word(_) | Token::Quoted(_) => self.named()?,
                _ => return Err(self.expected("a formula")),
            }
        };
        let is_operand = op.arity() == 0;
        let piece = if is_operand {
            Piece::Operand(self.builder.node(op, [], start..self.end))
        } else {
            Piece::Prefix(op)
        };
        self.push(piece, start);
        Ok(is_operand)
    }

    fn name(&mut self, what: &str) -> Result<Name, Error> {
        let text: &str = match &self.token {
            Token::Word(word) => word,
            Token::Quoted(text) => text,
            _ => return Err(self.expected(what)),
        };
        let known = self.names.get_key_value(text).map(|(name, _)| name.clone());
        let name = known.unwrap_or_else(|| {
            let name = Name::from(text);
            self.names.insert(name.clone(), false);
            self.sightings.names.push(name.clone());
            name
        });
        self.advance();
        Ok(name)
    }

    /// An atom, a predicate, a role assertion, or the `object :` of a concept assertion.
    fn named(&mut self) -> Result<Op, Error> {
        let bytes = self.bytes.clone();
        let is_bare = matches!(self.token, Token::Word(_));
        let name = self.name("a name")?;
        if is_bare
            && self
                .names
                .get_mut(&name)
                .is_some_and(|was_bare| !std::mem::replace(was_bare, true))
        {
            self.sightings.operands.push((name.clone(), bytes));
        }
        if self.grammar.has(Family::FirstOrder) && self.eat('(') {
            let mut variables = vec![self.name("a variable")?];
            while self.eat(',') {
                variables.push(self.name("a variable")?);
            }
            self.expect(')', "`,` or `)` after a variable")?;
            Ok(Op::Predicate(name, variables.into()))
        } else if self.grammar.has(Family::Description) && self.eat('(') {
            let from = self.name("an object")?;
            self.expect(',', "`,` and a second object")?;
            let to = self.name("an object")?;
            self.expect(')', "`)` after the second object")?;
            Ok(Op::Related(name, Box::new([from, to])))
        } else if self.grammar.has(Family::Description) && self.eat(':') {
            Ok(Op::Instance(name))
        } else {
            Ok(Op::Atom(name))
        }
    }

    /// `[i]` or `<i>`, for an agent or an interval relation.
    fn modality(&mut self, universal: bool) -> Result<Op, Error> {
        self.advance();
        let op = if self.grammar.has(Family::Agents) {
            let agent = self.name("an agent")?;
            if universal {
                Op::Knows(agent)
            } else {
                Op::Considers(agent)
            }
        } else {
            let relation = if let Token::Word(word) = &self.token {
                Relation::spelled(word)
            } else {
                None
            };
            let relation = relation.ok_or_else(|| {
                self.expected("one of A B E D L O, the same with `i` for the inverse, `l` or `r`")
            })?;
            self.advance();
            if universal {
                Op::EveryInterval(relation)
            } else {
                Op::SomeInterval(relation)
            }
        };
        if universal {
            self.expect(']', "`]`")
        } else {
            self.expect('>', "`>`")
        }
        .map(|()| op)
    }

    /// What follows `forall` or `exists`: a role or some variables, and a dot.
    fn quantifiers(&mut self, universal: bool, start: usize) -> Result<(), Error> {
        let roles = self.grammar.has(Family::Description);
        loop {
            let name = self.name(if roles { "a role" } else { "a variable" })?;
            let op = match (roles, universal) {
                (true, true) => Op::AllRelated(name),
                (true, false) => Op::SomeRelated(name),
                (false, true) => Op::Forall(name),
                (false, false) => Op::Exists(name),
            };
            self.push(Piece::Prefix(op), start);
            if roles || !self.eat(',') {
                return self.expect('.', "`.` after the quantifier");
            }
        }
    }
}
