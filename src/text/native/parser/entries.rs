//! What stands round the formulas: names, definitions and the ends of requirements.

use super::Parser;
use crate::syntax::{Error, Expr, Name, excerpt};
use crate::text::document::Entry;
use crate::text::native::lexer::Token;

impl<'a> Parser<'a> {
    /// The next requirement, after any definitions.
    pub(super) fn entry(&mut self) -> Option<Entry<Expr>> {
        loop {
            while matches!(self.token, Token::LineBreak | Token::Mark(';')) {
                self.advance();
            }
            let start = self.bytes.start;
            let mut name = None;
            let body = match self.token {
                Token::End => return None,
                Token::Reference(defined) if !self.definitions.contains_key(defined) => {
                    match self.definition(defined) {
                        Ok(()) => continue,
                        Err(error) => Err(error),
                    }
                }
                _ => self.label().and_then(|label| {
                    name = label;
                    self.formula()
                }),
            };
            while !self.is_at_terminator() {
                self.advance();
            }
            let bytes = start..self.end.max(start);
            (self.items, self.groups) = Default::default();
            return Some(Entry {
                name,
                bytes,
                body: body.map(|operand| operand.expr),
            });
        }
    }

    fn definition(&mut self, name: &'a str) -> Result<(), Error> {
        let reference = self.bytes.clone();
        self.advance();
        if !self.eat('≔') {
            let message = format!(
                "expected a name that has been defined, or `:=` after `${}`",
                excerpt(&name)
            );
            return Err(Error::syntax(message).spanning(reference));
        }
        let definition = self.formula()?;
        if self.token == Token::End {
            return Err(self.expected("an infix operator or `;`"));
        }
        self.advance();
        self.definitions.insert(name, definition);
        Ok(())
    }

    /// `@name:`
    fn label(&mut self) -> Result<Option<Name>, Error> {
        if !self.eat('@') {
            return Ok(None);
        }
        let name = self.name("the name of a requirement")?;
        self.expect(':', "`:` after the name of a requirement")
            .map(|()| Some(name))
    }
}
