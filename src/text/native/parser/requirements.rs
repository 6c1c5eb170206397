//! Parses what stands round the formulas: names, definitions and the ends of requirements.

use super::Parser;
use crate::syntax::{Error, Expr, Name, excerpt};
use crate::text::document::ParsedRequirement;
use crate::text::native::lexer::Token;

impl<'a> Parser<'a> {
    /// The next requirement, after any definitions. After an error, the parser skips to the end
    /// of the requirement.
    pub(super) fn requirement(&mut self) -> Option<ParsedRequirement<Expr>> {
        loop {
            while matches!(self.token, Token::LineBreak | Token::Punctuation(';')) {
                self.advance();
            }
            let start = self.token_bytes.start;
            let mut name = None;
            let body = match self.token {
                Token::End => return None,
                Token::Reference(defined) if !self.definitions.contains_key(defined) => {
                    match self.definition(defined) {
                        Ok(()) => continue,
                        Err(error) => Err(error),
                    }
                }
                _ => match self.label() {
                    Ok(label) => {
                        name = label;
                        self.formula()
                    }
                    Err(error) => Err(error),
                },
            };
            while !self.is_at_terminator() {
                self.advance();
            }
            self.items.clear();
            self.groups.clear();
            return Some(ParsedRequirement {
                name,
                bytes: start..self.previous_end.max(start),
                body: body.map(|operand| operand.expr),
            });
        }
    }

    /// `$name := formula;`
    fn definition(&mut self, name: &'a str) -> Result<(), Error> {
        let reference = self.token_bytes.clone();
        self.advance();
        if self.token != Token::Define {
            let name = excerpt(&name);
            let message = format!("expected a name that has been defined, or `:=` after `${name}`");
            return Err(Error::syntax(message).spanning(reference));
        }
        self.advance();
        let definition = self.formula()?;
        debug_assert!(self.is_at_terminator());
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
        self.expect(':', "`:` after the name of a requirement")?;
        Ok(Some(name))
    }
}
