//! Parses what can stand where an operand is expected: opening parentheses, prefix operators,
//! quantifiers and atomic formulas.

use super::{Group, Parser};
use crate::syntax::{Error, Family, Name, Op, Relation};
use crate::text::native::lexer::Token;
use crate::text::native::precedence::ItemKind;
use std::ops::Range;

/// What the parser has found where an operand is expected.
#[derive(PartialEq, Eq)]
enum Found {
    /// A prefix operator or an opening parenthesis, so the operand is still to come.
    Prefix,
    Operand,
}

/// Tells `forall` from `exists`, and a box from a diamond.
#[derive(Clone, Copy)]
enum Quantifier {
    Universal,
    Existential,
}

impl Parser<'_> {
    /// Reads up to the end of the next atomic operand.
    pub(super) fn prefixes_and_operand(&mut self) -> Result<(), Error> {
        while self.prefix_or_operand()? == Found::Prefix {}
        Ok(())
    }

    fn prefix_or_operand(&mut self) -> Result<Found, Error> {
        let start = self.token_bytes.start;
        if let Some(op) = self.operator().filter(|op| op.arity() < 2) {
            self.advance();
            return Ok(self.push_op(op, start));
        }
        let has = |family| self.grammar.has(family);
        let has_modalities = has(Family::Agents) || has(Family::Intervals);
        let op = match &self.token {
            Token::Punctuation('(') => return Ok(self.open_group(')')),
            Token::Punctuation('[') if has(Family::Paths) => return Ok(self.open_group(']')),
            Token::Punctuation('[') if has_modalities => self.modality(Quantifier::Universal)?,
            Token::Punctuation('<') if has_modalities => self.modality(Quantifier::Existential)?,
            Token::Reference(name) => {
                let Some(definition) = self.definitions.get(name).cloned() else {
                    return Err(self.expected("a name that has been defined"));
                };
                self.advance();
                self.push(ItemKind::Operand(definition), start);
                return Ok(Found::Operand);
            }
            // The reserved words that are not single operators: `AG` and its like, and quantifiers.
            Token::Word(word) if self.grammar.reserves(word) => {
                if let Some(ops) = self.grammar.fused(word) {
                    self.advance();
                    for op in ops {
                        self.push(ItemKind::Prefix(op), start);
                    }
                } else if word == "forall" {
                    self.quantifiers(Quantifier::Universal)?;
                } else {
                    self.quantifiers(Quantifier::Existential)?;
                }
                return Ok(Found::Prefix);
            }
            Token::Word(word) if word.bytes().all(|byte| byte.is_ascii_digit()) => {
                return Err(self.expected("a formula"));
            }
            Token::Word(_) | Token::Quoted(_) => self.named_op()?,
            _ => return Err(self.expected("a formula")),
        };
        Ok(self.push_op(op, start))
    }

    /// Adds an atomic operand or a prefix operator, whose tokens have been consumed.
    fn push_op(&mut self, op: Op, start: usize) -> Found {
        debug_assert!(op.arity() < 2);
        if op.arity() == 0 {
            let operand = self.builder.node(op, [], start..self.previous_end);
            self.push(ItemKind::Operand(operand), start);
            Found::Operand
        } else {
            self.push(ItemKind::Prefix(op), start);
            Found::Prefix
        }
    }

    fn open_group(&mut self, closer: char) -> Found {
        self.groups.push(Group {
            first_item: self.items.len(),
            opened_at: self.token_bytes.start,
            closer,
        });
        self.advance();
        Found::Prefix
    }

    /// Consumes a name, and interns it. `what` describes the name in an error.
    pub(super) fn name(&mut self, what: &str) -> Result<Name, Error> {
        let text: &str = match &self.token {
            Token::Word(word) => word,
            Token::Quoted(text) => text,
            _ => return Err(self.expected(what)),
        };
        let name = match self.names.get_key_value(text) {
            Some((known, _)) => known.clone(),
            None => {
                let name = Name::from(text);
                self.names.insert(name.clone(), false);
                self.observations.names.push(name.clone());
                name
            }
        };
        self.advance();
        Ok(name)
    }

    /// An atom, a predicate, a role assertion, or the `object :` of a concept assertion.
    fn named_op(&mut self) -> Result<Op, Error> {
        let bytes = self.token_bytes.clone();
        let is_unquoted = matches!(self.token, Token::Word(_));
        let name = self.name("a name")?;
        if is_unquoted {
            self.observe_unquoted_operand(&name, bytes.clone());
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
            let signature = &mut self.observations.signature;
            signature.roles.insert(name.clone());
            signature.objects.extend([from.clone(), to.clone()]);
            Ok(Op::Related(name, Box::new([from, to])))
        } else if self.grammar.has(Family::Description) && self.eat(':') {
            self.observations.signature.objects.insert(name.clone());
            Ok(Op::Instance(name))
        } else {
            if is_unquoted && self.grammar.has(Family::Description) {
                self.observations.signature.add_concept(name.clone(), bytes);
            }
            Ok(Op::Atom(name))
        }
    }

    /// Records the first such use of a name, so that the name gets at most one warning.
    fn observe_unquoted_operand(&mut self, name: &Name, bytes: Range<usize>) {
        let is_observed = &mut self.names[name];
        if !*is_observed {
            *is_observed = true;
            let operands = &mut self.observations.unquoted_operands;
            operands.push((name.clone(), bytes));
        }
    }

    /// `[i]` or `<i>`, for an agent or an interval relation.
    fn modality(&mut self, quantifier: Quantifier) -> Result<Op, Error> {
        self.advance();
        let op = if self.grammar.has(Family::Agents) {
            let agent = self.name("an agent")?;
            match quantifier {
                Quantifier::Universal => Op::Knows(agent),
                Quantifier::Existential => Op::Considers(agent),
            }
        } else {
            let relation = self.interval_relation()?;
            match quantifier {
                Quantifier::Universal => Op::EveryInterval(relation),
                Quantifier::Existential => Op::SomeInterval(relation),
            }
        };
        match quantifier {
            Quantifier::Universal => self.expect(']', "`]`")?,
            Quantifier::Existential => self.expect('>', "`>`")?,
        }
        Ok(op)
    }

    fn interval_relation(&mut self) -> Result<Relation, Error> {
        if let Token::Word(word) = &self.token
            && let Some(relation) = Relation::from_spelling(word)
        {
            self.advance();
            return Ok(relation);
        }
        Err(self.expected("one of A B E D L O, the same with `i` for the inverse, `l` or `r`"))
    }

    /// `forall` or `exists`, then a role or some variables, and a dot.
    fn quantifiers(&mut self, quantifier: Quantifier) -> Result<(), Error> {
        let start = self.token_bytes.start;
        self.advance();
        if self.grammar.has(Family::Description) {
            let role = self.name("a role")?;
            self.observations.signature.roles.insert(role.clone());
            let op = match quantifier {
                Quantifier::Universal => Op::AllRelated(role),
                Quantifier::Existential => Op::SomeRelated(role),
            };
            self.push(ItemKind::Prefix(op), start);
        } else {
            loop {
                let variable = self.name("a variable")?;
                let op = match quantifier {
                    Quantifier::Universal => Op::Forall(variable),
                    Quantifier::Existential => Op::Exists(variable),
                };
                self.push(ItemKind::Prefix(op), start);
                if !self.eat(',') {
                    break;
                }
            }
        }
        self.expect('.', "`.` after the quantifier")
    }
}
