//! From tokens to an expression, with an explicit stack of open parentheses.

use super::error::excerpt;
use super::grammar::{Family, Grammar};
use super::lexer::{Lexer, NO_EQUALITY, Token};
use super::precedence::{Builder, Item, Operand, Piece};
use super::{Error, ErrorKind, Expr, MAX_TEXT_BYTES, Name, Op, Relation, axioms};
use crate::hash::{Map, Set};
use std::ops::Range;

/// An expression, and the place of each of its nodes by address.
pub(crate) struct Parsed {
    pub(crate) expr: Expr,
    pub(crate) places: Vec<(usize, Range<usize>)>,
}

/// Parses `text`, and places in it whatever `admit` objects to.
pub(crate) fn parse_admitted(
    text: &str,
    grammar: &Grammar,
    admit: impl FnOnce(&Expr) -> Result<(), Error>,
) -> Result<Parsed, Error> {
    let parsed = parse(text, grammar)?;
    let Err(error) = admit(&parsed.expr) else { return Ok(parsed) };
    let address = error.subformula().map(Expr::address);
    Err(match parsed.places.iter().rfind(|(node, _)| Some(*node) == address) {
        Some((_, bytes)) => error.at(text, bytes.clone()),
        None => error,
    })
}

fn parse(text: &str, grammar: &Grammar) -> Result<Parsed, Error> {
    if text.len() > MAX_TEXT_BYTES {
        let message = format!("the text is longer than the limit of {} MiB", MAX_TEXT_BYTES >> 20);
        return Err(Error::new(ErrorKind::TooLarge, message));
    }
    Parser::run(text, grammar).map_err(|error| {
        let mut others = Grammar::BUILT_IN.iter().filter(|(other, _)| other != grammar && error.hint().is_none());
        match others.find(|(other, _)| Parser::run(text, other).is_ok()) {
            Some((_, logic)) => error.with_hint(format!("this reads as a formula of another logic: {logic}")),
            None => error,
        }
    })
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
    names: Set<Name>,
    definitions: Map<&'a str, Operand>,
}

/// An open parenthesis.
struct Group {
    first_item: usize,
    opened_at: usize,
    closer: char,
}

impl<'a> Parser<'a> {
    fn run(text: &'a str, grammar: &'a Grammar) -> Result<Parsed, Error> {
        let mut lexer = Lexer::new(text, grammar);
        let (token, bytes) = lexer.next()?;
        if token == Token::End {
            return Err(Error::syntax("there is no formula: the text is empty, or holds only comments").at(text, bytes));
        }
        let mut parser = Self {
            text,
            grammar,
            lexer,
            token,
            bytes,
            end: 0,
            builder: Builder::default(),
            items: Vec::new(),
            groups: Vec::new(),
            names: Set::default(),
            definitions: Map::default(),
        };
        while let Token::Reference(name) = parser.token
            && !parser.definitions.contains_key(name)
        {
            parser.advance()?;
            parser.expect('≔', "`:=` and a definition")?;
            let definition = parser.formula(&Token::Mark(';'))?;
            parser.advance()?;
            parser.definitions.insert(name, definition);
        }
        let expr = parser.formula(&Token::End)?.expr;
        Ok(Parsed { expr, places: parser.builder.places })
    }

    fn advance(&mut self) -> Result<Token<'a>, Error> {
        self.end = self.bytes.end;
        let (token, bytes) = self.lexer.next()?;
        self.bytes = bytes;
        Ok(std::mem::replace(&mut self.token, token))
    }

    fn eat(&mut self, mark: char) -> Result<bool, Error> {
        let found = self.token == Token::Mark(mark);
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    fn expect(&mut self, mark: char, what: &str) -> Result<(), Error> {
        if self.eat(mark)? { Ok(()) } else { Err(self.expected(what)) }
    }

    fn expected(&self, what: &str) -> Error {
        let (found, bytes) = match self.token {
            Token::End => ("the end of the text".into(), self.end..self.end),
            _ => (format!("`{}`", excerpt(&&self.text[self.bytes.clone()])), self.bytes.clone()),
        };
        let error = Error::syntax(format!("expected {what}, found {found}")).at(self.text, bytes);
        let equality = self.token == Token::Operator(Op::Equal) && self.grammar.has(Family::FirstOrder);
        if equality { error.with_hint(NO_EQUALITY) } else { error }
    }

    fn push(&mut self, piece: Piece, start: usize) {
        self.items.push(Item { piece, bytes: start..self.end });
    }

    /// Reads up to `terminator`, and leaves it as the current token.
    fn formula(&mut self, terminator: &Token<'_>) -> Result<Operand, Error> {
        loop {
            while !self.prefix_or_operand()? {}
            while let Some(group) = self.groups.pop_if(|group| self.token == Token::Mark(group.closer)) {
                let operand = self.reduce_from(group.first_item)?;
                self.advance()?;
                self.push(Piece::Operand(operand), group.opened_at);
            }
            if self.groups.is_empty() && self.token == *terminator {
                return self.reduce_from(0);
            }
            let Some(op) = self.operator().filter(|op| op.arity() == 2) else {
                return Err(self.expected(&match (self.groups.last(), terminator) {
                    (Some(group), _) => format!("an infix operator or `{}`", group.closer),
                    (None, Token::End) => "an infix operator or the end of the formula".into(),
                    (None, _) => "an infix operator or `;`".into(),
                }));
            };
            let start = self.bytes.start;
            self.advance()?;
            self.push(Piece::Infix(op), start);
        }
    }

    fn reduce_from(&mut self, first: usize) -> Result<Operand, Error> {
        let reduced = if self.grammar.has(Family::Description) {
            let items = axioms::gather(self.items.split_off(first), &mut self.builder, self.text)?;
            self.builder.reduce(items)
        } else {
            self.builder.reduce(self.items.drain(first..))
        };
        reduced.map(|(operand, _)| operand).ok_or_else(|| self.expected("a formula"))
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
            self.advance()?;
            op
        } else {
            match &self.token {
                &Token::Mark(opener @ ('(' | '[')) if opener == '(' || self.grammar.has(Family::Paths) => {
                    let closer = if opener == '(' { ')' } else { ']' };
                    self.groups.push(Group { first_item: self.items.len(), opened_at: start, closer });
                    return self.advance().map(|_| false);
                }
                &Token::Mark(opener @ ('[' | '<')) if modalities => self.modality(opener == '[')?,
                Token::Reference(name) => {
                    let definition = self.definitions.get(name).cloned();
                    let definition = definition.ok_or_else(|| self.expected("a name that has been defined"))?;
                    self.advance()?;
                    self.push(Piece::Operand(definition), start);
                    return Ok(true);
                }
                Token::Word(word) if self.grammar.reserves(word) => {
                    let (fused, universal) = (self.grammar.fused(word), word == "forall");
                    self.advance()?;
                    match fused {
                        Some(ops) => ops.into_iter().for_each(|op| self.push(Piece::Prefix(op), start)),
                        None => self.quantifiers(universal, start)?,
                    }
                    return Ok(false);
                }
                Token::Word(word) if word.bytes().all(|byte| byte.is_ascii_digit()) => {
                    return Err(self
                        .expected("a formula")
                        .with_hint("write `true` or `false`, or put the name in quotes"));
                }
                Token::Word(_) | Token::Quoted(_) => self.named()?,
                _ => return Err(self.expected("a formula")),
            }
        };
        let is_operand = op.arity() == 0;
        let piece =
            if is_operand { Piece::Operand(self.builder.node(op, [], start..self.end)) } else { Piece::Prefix(op) };
        self.push(piece, start);
        Ok(is_operand)
    }

    fn name(&mut self, what: &str) -> Result<Name, Error> {
        let text: &str = match &self.token {
            Token::Word(word) => word,
            Token::Quoted(text) => text,
            _ => return Err(self.expected(what)),
        };
        let known = self.names.get(text).cloned();
        let name = known.unwrap_or_else(|| {
            let name = Name::from(text);
            self.names.insert(name.clone());
            name
        });
        self.advance()?;
        Ok(name)
    }

    /// An atom, a predicate, a role assertion, or the `object :` of a concept assertion.
    fn named(&mut self) -> Result<Op, Error> {
        let name = self.name("a name")?;
        if self.grammar.has(Family::FirstOrder) && self.eat('(')? {
            let mut variables = vec![self.name("a variable")?];
            while self.eat(',')? {
                variables.push(self.name("a variable")?);
            }
            self.expect(')', "`,` or `)` after a variable")?;
            Ok(Op::Predicate(name, variables.into()))
        } else if self.grammar.has(Family::Description) && self.eat('(')? {
            let from = self.name("an object")?;
            self.expect(',', "`,` and a second object")?;
            let to = self.name("an object")?;
            self.expect(')', "`)` after the second object")?;
            Ok(Op::Related(name, Box::new([from, to])))
        } else if self.grammar.has(Family::Description) && self.eat(':')? {
            Ok(Op::Instance(name))
        } else {
            Ok(Op::Atom(name))
        }
    }

    /// `[i]` or `<i>`, for an agent or an interval relation.
    fn modality(&mut self, universal: bool) -> Result<Op, Error> {
        self.advance()?;
        let op = if self.grammar.has(Family::Agents) {
            let agent = self.name("an agent")?;
            if universal { Op::Knows(agent) } else { Op::Considers(agent) }
        } else {
            let relation = if let Token::Word(word) = &self.token { Relation::spelled(word) } else { None };
            let relation = relation
                .ok_or_else(|| self.expected("one of A B E D L O, the same with `i` for the inverse, `l` or `r`"))?;
            self.advance()?;
            if universal { Op::EveryInterval(relation) } else { Op::SomeInterval(relation) }
        };
        if universal { self.expect(']', "`]`") } else { self.expect('>', "`>`") }.map(|()| op)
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
            if roles || !self.eat(',')? {
                return self.expect('.', "`.` after the quantifier");
            }
        }
    }
}
