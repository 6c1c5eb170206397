//! Why a text or an expression is not a formula.

use super::Expr;
use std::fmt;
use std::ops::Range;

/// Why a text or an expression is not a formula of a logic.
///
/// ```
/// use temporal_tableaux::{Formula, Ltl};
///
/// let error = "G (p ->\n F)".parse::<Formula<Ltl>>().unwrap_err();
/// assert_eq!(error.to_string(), "line 2, column 3: expected a formula, found `)`");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    message: String,
    hint: Option<String>,
    subformula: Option<Expr>,
    location: Option<Location>,
}

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The bytes are neither UTF-8 nor UTF-16.
    Encoding,
    /// The text is longer than [`MAX_TEXT_BYTES`](crate::MAX_TEXT_BYTES).
    TooLarge,
    /// The text does not follow the grammar.
    Syntax,
    /// The formula is well formed, but outside the logic.
    OutsideLogic,
}

/// A stretch of source text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The line on which it starts, from 1.
    pub line: usize,
    /// The character of that line at which it starts, from 1.
    pub column: usize,
    /// Its place in the text, in bytes.
    pub bytes: Range<usize>,
}

impl Location {
    pub(crate) const START: Self = Self {
        line: 1,
        column: 1,
        bytes: 0..0,
    };

    /// Locates `bytes`, which must not start before `self`, by counting on from `self`.
    pub(crate) fn advanced(&self, text: &str, bytes: Range<usize>) -> Self {
        let mut line = self.line;
        let mut column = self.column;
        for (offset, c) in text[self.bytes.start..bytes.start].char_indices() {
            match c {
                '\r' if text[self.bytes.start + offset..].starts_with("\r\n") => {}
                '\u{feff}' => {}
                c if super::spelling::ends_line(c) => (line, column) = (line + 1, 1),
                _ => column += 1,
            }
        }
        Self {
            line,
            column,
            bytes,
        }
    }
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            message: message.into(),
            hint: None,
            subformula: None,
            location: None,
        }))
    }

    pub(crate) fn syntax(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Syntax, message)
    }

    /// Refuses a formula because of `subformula`. `reason` completes a sentence that starts
    /// with the subformula, as in "nests two quantifiers".
    pub fn outside_logic(subformula: &Expr, reason: impl fmt::Display) -> Self {
        let mut error = Self::new(
            ErrorKind::OutsideLogic,
            format!("`{}` {reason}", excerpt(subformula)),
        );
        error.0.subformula = Some(subformula.clone());
        error
    }

    pub(crate) fn at(mut self, text: &str, bytes: Range<usize>) -> Self {
        self.0.location = Some(Location::START.advanced(text, bytes));
        self
    }

    /// Places it, and leaves its line and column to be counted when all errors are known.
    pub(crate) fn spanning(mut self, bytes: Range<usize>) -> Self {
        self.0.location = Some(Location {
            bytes,
            ..Location::START
        });
        self
    }

    pub(crate) fn location_mut(&mut self) -> Option<&mut Location> {
        self.0.location.as_mut()
    }

    pub(crate) fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.0.hint = Some(hint.into());
        self
    }

    /// What kind of fault it is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause, without the place or the hint.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What would mend it.
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }

    /// The part that lies outside the logic.
    pub fn subformula(&self) -> Option<&Expr> {
        self.0.subformula.as_ref()
    }

    /// Where the fault is, if the formula came from text.
    pub fn location(&self) -> Option<&Location> {
        self.0.location.as_ref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(Location { line, column, .. }) = self.location() {
            write!(f, "line {line}, column {column}: ")?;
        }
        f.write_str(self.message())?;
        self.hint().map_or(Ok(()), |hint| write!(f, " ({hint})"))
    }
}

/// The start of a text that may be very long, with nothing in it that a terminal would obey.
pub(crate) fn excerpt(text: &dyn fmt::Display) -> String {
    shortened(text, 120)
}

/// An [`excerpt`] of at most `length` characters.
pub(crate) fn shortened(text: &dyn fmt::Display, length: usize) -> String {
    struct Capped(String, usize);
    impl fmt::Write for Capped {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            for c in text.chars() {
                self.1 = self.1.checked_sub(1).ok_or(fmt::Error)?;
                if c.is_control() && c != '\n' {
                    self.0.extend(c.escape_default())
                } else {
                    self.0.push(c)
                }
            }
            Ok(())
        }
    }
    let mut capped = Capped(String::new(), length);
    if fmt::write(&mut capped, format_args!("{text}")).is_err() {
        capped.0.push('…');
    }
    capped.0
}
