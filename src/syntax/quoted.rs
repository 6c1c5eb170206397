//! Prints a name so that it is read back as the same name: in quotes and with escapes, if need be.

use super::spelling::{ends_line, is_word_character};
use super::{Grammar, Name};
use std::fmt::{self, Write};
use unicode_normalization::is_nfc;

/// A name, in quotes if it needs them.
pub(crate) struct Quoted<'a> {
    name: &'a str,
    has_quotes: bool,
}

impl<'a> Quoted<'a> {
    /// Quotes `name` unless it is a single word in Unicode's normal form C.
    pub(crate) fn unless_plain(name: &'a Name) -> Self {
        let name = name.as_str();
        let is_plain = !name.is_empty() && name.chars().all(is_word_character) && is_nfc(name);
        Self {
            name,
            has_quotes: !is_plain,
        }
    }

    pub(crate) fn always(name: &'a Name) -> Self {
        Self {
            name: name.as_str(),
            has_quotes: true,
        }
    }

    /// For a position where an operator could stand as well. Reserved words and numbers need
    /// quotes there too.
    pub(super) fn operand(name: &'a Name, grammar: &Grammar) -> Self {
        let text = name.as_str();
        let is_number = text.bytes().all(|byte| byte.is_ascii_digit());
        if is_number || grammar.reserves(text) {
            Self::always(name)
        } else {
            Self::unless_plain(name)
        }
    }
}

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.has_quotes {
            return f.write_str(self.name);
        }
        f.write_char('"')?;
        for c in self.name.chars() {
            match c {
                '"' | '\\' | '\n' | '\r' | '\t' => write!(f, "{}", c.escape_default())?,
                _ if c.is_control() || ends_line(c) => write!(f, "{}", c.escape_unicode())?,
                _ => f.write_char(c)?,
            }
        }
        f.write_char('"')
    }
}
