//! From text to tokens. Only white space and comments are passed over.

use crate::syntax::grammar::{Family, Grammar};
use crate::syntax::spelling::{ends_line, is_word_character};
use crate::syntax::{Error, Op};
use crate::text::{Layout, hints};
use std::borrow::Cow;
use std::ops::Range;
use unicode_normalization::{UnicodeNormalization, is_nfc};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Token<'a> {
    Word(Cow<'a, str>),
    Quoted(String),
    /// `$name`, which stands for a definition.
    Reference(&'a str),
    Operator(Op),
    /// One of `( ) [ ] < > , . : ; @`, or `≔` for `:=`.
    Mark(char),
    /// Where each line is a requirement.
    LineBreak,
    /// What is no token. It is an error of the requirement that it stands in.
    Invalid(Error),
    End,
}

pub(crate) struct Lexer<'a> {
    text: &'a str,
    grammar: &'a Grammar,
    layout: Layout,
    pub(crate) position: usize,
    /// Where the comments are that may not be meant as comments.
    pub(crate) odd_comments: Vec<Range<usize>>,
}

impl<'a> Lexer<'a> {
    pub(crate) fn new(text: &'a str, grammar: &'a Grammar, layout: Layout) -> Self {
        Self {
            text,
            grammar,
            layout,
            position: 0,
            odd_comments: Vec::new(),
        }
    }

    pub(crate) fn next(&mut self) -> (Token<'a>, Range<usize>) {
        self.skip_blanks();
        let start = self.position;
        let token = self
            .token()
            .unwrap_or_else(|error| Token::Invalid(error.spanning(start..self.position)));
        (token, start..self.position)
    }

    #[inline]
    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn take_while(&mut self, keep: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !keep(c)).unwrap_or(rest.len());
        self.position += length;
        &rest[..length]
    }

    fn take(&mut self) -> Option<char> {
        self.rest()
            .chars()
            .next()
            .inspect(|c| self.position += c.len_utf8())
    }

    fn take_on_line(&mut self) -> Option<char> {
        if self.rest().starts_with(ends_line) {
            None
        } else {
            self.take()
        }
    }

    fn eat(&mut self, expected: &str) -> bool {
        let found = self.rest().starts_with(expected);
        self.position += if found { expected.len() } else { 0 };
        found
    }

    fn skip_blanks(&mut self) {
        let keeps_lines = self.layout == Layout::Lines;
        loop {
            self.take_while(|c| {
                (c.is_whitespace() || c == '\u{feff}') && !(keeps_lines && ends_line(c))
            });
            let start = self.position;
            if !self.eat("#") {
                return;
            }
            let comment = self.take_while(|c| !ends_line(c));
            if self.text[..start].ends_with(is_word_character)
                || crate::text::lint::is_directive(comment)
            {
                self.odd_comments.push(start..self.position);
            }
        }
    }

    fn token(&mut self) -> Result<Token<'a>, Error> {
        let word = self.take_while(is_word_character);
        if !word.is_empty() {
            // Editors differ on whether an accent is part of its letter.
            return Ok(Token::Word(if word.is_ascii() || is_nfc(word) {
                word.into()
            } else {
                word.nfc().collect()
            }));
        }
        let Some(c) = self.take() else {
            return Ok(Token::End);
        };
        let concepts = self.grammar.has(Family::Description);
        Ok(Token::Operator(match c {
            _ if ends_line(c) => return Ok(Token::LineBreak),
            '<' if self.eat("->") || self.eat("=>") => Op::Iff,
            '<' if self.eat(">") => Op::Eventually,
            '<' if self.eat("=") => Op::Included,
            '[' if self.eat("]") => Op::Always,
            '-' | '=' if self.eat(">") => Op::Implies,
            ':' if self.eat("=") => return Ok(Token::Mark('≔')),
            '(' | ')' | '[' | ']' | '<' | '>' | ',' | '.' | ':' | ';' | '@' => {
                return Ok(Token::Mark(c));
            }
            '⟨' | '〈' => return Ok(Token::Mark('<')),
            '⟩' | '〉' => return Ok(Token::Mark('>')),
            '"' => return self.quoted().map(Token::Quoted),
            '$' => return Ok(Token::Reference(self.take_while(is_word_character))),
            '∀' if self.grammar.has_quantifiers() => return Ok(Token::Word("forall".into())),
            '∃' if self.grammar.has_quantifiers() => return Ok(Token::Word("exists".into())),
            '&' | '|' => {
                self.eat(if c == '&' { "&" } else { "|" });
                if c == '&' { Op::And } else { Op::Or }
            }
            '!' if self.eat("=") => return Err(Error::syntax("there is no operator `!=`")),
            '!' | '~' | '¬' => Op::Not,
            '∧' | '⊓' => Op::And,
            '∨' | '⊔' => Op::Or,
            '→' | '⇒' | '⟶' | '⟹' => Op::Implies,
            '↔' | '⇔' | '⟷' | '⟺' => Op::Iff,
            '=' | '≡' => Op::Equal,
            '⊑' => Op::Included,
            '⊤' if concepts => Op::Top,
            '⊥' if concepts => Op::Bottom,
            '⊤' => Op::True,
            '⊥' => Op::False,
            '⊠' => Op::Everywhere,
            '○' | '◯' | '∘' if self.grammar.has(Family::Intervals) => Op::Tail,
            '○' | '◯' | '∘' => Op::Next,
            '□' | '◻' | '☐' | '◇' | '◊' | '⋄' | '♢' | '♦' if self.grammar.has(Family::Modal) =>
            {
                let error = Error::syntax(format!("`{c}` could be about time or about worlds"));
                return Err(error.with_hint("write `G` or `F` for time, `box` or `dia` for worlds"));
            }
            '◇' | '◊' | '⋄' | '♢' | '♦' if self.grammar.has(Family::Intervals) && self.eat("r") => {
                Op::SomeInterval(crate::syntax::Relation::RightNeighbour)
            }
            '◇' | '◊' | '⋄' | '♢' | '♦' if self.grammar.has(Family::Intervals) && self.eat("l") => {
                Op::SomeInterval(crate::syntax::Relation::LeftNeighbour)
            }
            '□' | '◻' | '☐' => Op::Always,
            '◇' | '◊' | '⋄' | '♢' | '♦' => Op::Eventually,
            _ => return Err(Error::syntax(hints::stray(c))),
        }))
    }

    /// The rest of a name whose opening quote has been read.
    fn quoted(&mut self) -> Result<String, Error> {
        let mut name = String::new();
        loop {
            match self.take_on_line() {
                Some('"') => return Ok(name),
                Some('\\') => name.push(self.escape().ok_or_else(|| {
                    Error::syntax("unknown escape in a quoted name")
                        .with_hint(r#"there are \" \\ \n \r \t and \u{hex}"#)
                })?),
                Some(c) => name.push(c),
                None => {
                    return Err(Error::syntax(
                        "expected `\"` to close this name on the same line",
                    ));
                }
            }
        }
    }

    fn escape(&mut self) -> Option<char> {
        match self.take_on_line()? {
            c @ ('"' | '\\') => Some(c),
            'n' => Some('\n'),
            'r' => Some('\r'),
            't' => Some('\t'),
            'u' if self.eat("{") => {
                let code =
                    u32::from_str_radix(self.take_while(|c| c.is_ascii_hexdigit()), 16).ok()?;
                char::from_u32(code).filter(|_| self.eat("}"))
            }
            _ => None,
        }
    }
}
