//! Splits a text in the native syntax into tokens. Only white space and comments are skipped.

use crate::syntax::spelling::{ends_line, is_word_character};
use crate::syntax::{Error, Family, Grammar, Op, Relation};
use crate::text::{Layout, hints, lint};
use std::borrow::Cow;
use std::ops::Range;
use unicode_normalization::{UnicodeNormalization, is_nfc};

const BYTE_ORDER_MARK: char = '\u{feff}';

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token<'a> {
    Word(Cow<'a, str>),
    Quoted(String),
    /// `$name`, which stands for a definition.
    Reference(&'a str),
    Operator(Op),
    /// One of `( ) [ ] < > , . : ; @`.
    Punctuation(char),
    /// `:=`
    Define,
    /// A token only under [`Layout::Lines`].
    LineBreak,
    /// Text that is no token. The error belongs to the requirement that holds the text.
    Invalid(Error),
    End,
}

pub(super) struct Lexer<'a> {
    text: &'a str,
    grammar: &'a Grammar,
    layout: Layout,
    position: usize,
    /// The spans of the comments that may not be meant as comments.
    pub(super) suspicious_comments: Vec<Range<usize>>,
}

/// The name that `text` spells, if `text` is one quoted name and nothing else.
pub(in crate::text) fn parse_quoted_name(text: &str) -> Option<String> {
    let mut lexer = Lexer::new(text, 0, &Grammar::BOOLEAN, Layout::Free);
    let (first, _) = lexer.next();
    let (second, _) = lexer.next();
    match (first, second) {
        (Token::Quoted(name), Token::End) => Some(name),
        _ => None,
    }
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str, start: usize, grammar: &'a Grammar, layout: Layout) -> Self {
        Self {
            text,
            grammar,
            layout,
            position: start,
            suspicious_comments: Vec::new(),
        }
    }

    /// The next token, with its span.
    pub(super) fn next(&mut self) -> (Token<'a>, Range<usize>) {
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
        let c = self.rest().chars().next()?;
        self.position += c.len_utf8();
        Some(c)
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
        if found {
            self.position += expected.len();
        }
        found
    }

    fn skip_blanks(&mut self) {
        let keeps_lines = self.layout == Layout::Lines;
        let is_blank =
            |c: char| (c.is_whitespace() || c == BYTE_ORDER_MARK) && !(keeps_lines && ends_line(c));
        loop {
            self.take_while(is_blank);
            let start = self.position;
            if !self.eat("#") {
                return;
            }
            let comment = self.take_while(|c| !ends_line(c));
            let touches_word = self.text[..start].ends_with(is_word_character);
            if touches_word || lint::is_define_directive(comment) {
                self.suspicious_comments.push(start..self.position);
            }
        }
    }

    fn token(&mut self) -> Result<Token<'a>, Error> {
        let word = self.take_while(is_word_character);
        if !word.is_empty() {
            return Ok(Token::Word(normalised(word)));
        }
        if let Some(op) = self.compound_operator() {
            return Ok(Token::Operator(op));
        }
        if self.eat(":=") {
            return Ok(Token::Define);
        }
        if self.eat("!=") {
            return Err(Error::syntax("there is no operator `!=`"));
        }
        let Some(c) = self.take() else {
            return Ok(Token::End);
        };
        Ok(match c {
            _ if ends_line(c) => Token::LineBreak,
            '(' | ')' | '[' | ']' | '<' | '>' | ',' | '.' | ':' | ';' | '@' => {
                Token::Punctuation(c)
            }
            '⟨' | '〈' => Token::Punctuation('<'),
            '⟩' | '〉' => Token::Punctuation('>'),
            '"' => Token::Quoted(self.quoted_name()?),
            '$' => Token::Reference(self.take_while(is_word_character)),
            '∀' if self.grammar.has_quantifiers() => Token::Word("forall".into()),
            '∃' if self.grammar.has_quantifiers() => Token::Word("exists".into()),
            _ => Token::Operator(self.symbol_operator(c)?),
        })
    }

    /// Takes an operator that is spelled with several ASCII characters.
    fn compound_operator(&mut self) -> Option<Op> {
        let (op, length) = match self.rest().as_bytes() {
            [b'<', b'-' | b'=', b'>', ..] => (Op::Iff, 3),
            [b'<', b'>', ..] => (Op::Eventually, 2),
            [b'<', b'=', ..] => (Op::Included, 2),
            [b'[', b']', ..] => (Op::Always, 2),
            [b'-' | b'=', b'>', ..] => (Op::Implies, 2),
            [b'&', b'&', ..] => (Op::And, 2),
            [b'|', b'|', ..] => (Op::Or, 2),
            _ => return None,
        };
        self.position += length;
        Some(op)
    }

    /// The operator for the character `c`, which has been taken.
    fn symbol_operator(&mut self, c: char) -> Result<Op, Error> {
        let has = |family| self.grammar.has(family);
        Ok(match c {
            '!' | '~' | '¬' => Op::Not,
            '&' | '∧' | '⊓' => Op::And,
            '|' | '∨' | '⊔' => Op::Or,
            '→' | '⇒' | '⟶' | '⟹' => Op::Implies,
            '↔' | '⇔' | '⟷' | '⟺' => Op::Iff,
            '=' | '≡' => Op::Equal,
            '⊑' => Op::Included,
            '⊤' if has(Family::Description) => Op::Top,
            '⊥' if has(Family::Description) => Op::Bottom,
            '⊤' => Op::True,
            '⊥' => Op::False,
            '⊠' => Op::Everywhere,
            '○' | '◯' | '∘' if has(Family::Intervals) => Op::Tail,
            '○' | '◯' | '∘' => Op::Next,
            '□' | '◻' | '☐' | '◇' | '◊' | '⋄' | '♢' | '♦' if has(Family::Modal) => {
                let error = Error::syntax(format!("`{c}` could be about time or about worlds"));
                return Err(error.with_hint("write `G` or `F` for time, `box` or `dia` for worlds"));
            }
            '□' | '◻' | '☐' => Op::Always,
            '◇' | '◊' | '⋄' | '♢' | '♦' => self.diamond(),
            _ => return Err(Error::syntax(hints::unexpected_character(c))),
        })
    }

    /// The operator for a diamond that has been taken. Interval logics have `◇r` and `◇l`.
    fn diamond(&mut self) -> Op {
        if self.grammar.has(Family::Intervals) {
            if self.eat("r") {
                return Op::SomeInterval(Relation::RightNeighbour);
            }
            if self.eat("l") {
                return Op::SomeInterval(Relation::LeftNeighbour);
            }
        }
        Op::Eventually
    }

    /// The rest of a name whose opening quote has been taken.
    fn quoted_name(&mut self) -> Result<String, Error> {
        let mut name = String::new();
        loop {
            match self.take_on_line() {
                Some('"') => return Ok(name),
                Some('\\') => {
                    let Some(escaped) = self.escape() else {
                        let error = Error::syntax("unknown escape in a quoted name");
                        return Err(error.with_hint(r#"there are \" \\ \n \r \t and \u{hex}"#));
                    };
                    name.push(escaped);
                }
                Some(c) => name.push(c),
                None => {
                    let message = "expected `\"` to close this name on the same line";
                    return Err(Error::syntax(message));
                }
            }
        }
    }

    /// The character for an escape whose backslash has been taken.
    fn escape(&mut self) -> Option<char> {
        match self.take_on_line()? {
            c @ ('"' | '\\') => Some(c),
            'n' => Some('\n'),
            'r' => Some('\r'),
            't' => Some('\t'),
            'u' => self.unicode_escape(),
            _ => None,
        }
    }

    /// The `{hex}` of `\u{hex}`.
    fn unicode_escape(&mut self) -> Option<char> {
        if !self.eat("{") {
            return None;
        }
        let digits = self.take_while(|c| c.is_ascii_hexdigit());
        let c = char::from_u32(u32::from_str_radix(digits, 16).ok()?)?;
        self.eat("}").then_some(c)
    }
}

/// `word` in Unicode's NFC. Editors differ on whether an accent is part of its letter.
fn normalised(word: &str) -> Cow<'_, str> {
    if word.is_ascii() || is_nfc(word) {
        word.into()
    } else {
        word.nfc().collect()
    }
}
