//! The error for a text or an expression that is not a formula, and its location in the text.

use super::Expr;
use super::spelling::ends_line;
use std::fmt;
use std::ops::Range;

/// The most characters of a formula or a text that a message quotes.
const MAX_EXCERPT_CHARS: usize = 120;

const BYTE_ORDER_MARK: char = '\u{feff}';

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

/// A span of source text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The line on which the span starts, from 1.
    pub line: usize,
    /// The character of that line at which the span starts, from 1.
    pub column: usize,
    /// The span, as byte offsets into the text.
    pub bytes: Range<usize>,
}

impl Location {
    pub(crate) const START: Self = Self {
        line: 1,
        column: 1,
        bytes: 0..0,
    };

    /// Locates `bytes`, which must not start before `self`.
    ///
    /// Lines and columns are counted on from `self`, so that locating many sorted spans takes one
    /// pass over `text`.
    pub(crate) fn advanced(&self, text: &str, bytes: Range<usize>) -> Self {
        debug_assert!(self.bytes.start <= bytes.start);
        let mut line = self.line;
        let mut column = self.column;
        for (offset, c) in text[self.bytes.start..bytes.start].char_indices() {
            match c {
                // The `\n` of this pair ends the line.
                '\r' if text[self.bytes.start + offset..].starts_with("\r\n") => {}
                BYTE_ORDER_MARK => {}
                c if ends_line(c) => {
                    line += 1;
                    column = 1;
                }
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
        let message = format!("`{}` {reason}", excerpt(subformula));
        let mut error = Self::new(ErrorKind::OutsideLogic, message);
        error.0.subformula = Some(subformula.clone());
        error
    }

    /// Locates the error at the span `bytes` of `text`.
    pub(crate) fn at(mut self, text: &str, bytes: Range<usize>) -> Self {
        self.0.location = Some(Location::START.advanced(text, bytes));
        self
    }

    /// Gives the error a span, but no line and column yet. Those are counted when all errors are
    /// known, in one pass over the text.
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

    /// The kind of the fault.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause, without the location or the hint.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What would mend the fault.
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
        if let Some(hint) = self.hint() {
            write!(f, " ({hint})")?;
        }
        Ok(())
    }
}

/// The start of a text that may be very long. Control characters other than line feeds are escaped,
/// so that a terminal does not obey them.
pub(crate) fn excerpt(text: &dyn fmt::Display) -> String {
    shortened(text, MAX_EXCERPT_CHARS)
}

/// An [`excerpt`] of at most `length` characters.
pub(crate) fn shortened(text: &dyn fmt::Display, length: usize) -> String {
    let mut writer = BoundedWriter {
        written: String::new(),
        chars_left: length,
    };
    let is_cut_short = fmt::write(&mut writer, format_args!("{text}")).is_err();
    if is_cut_short {
        writer.written.push('…');
    }
    writer.written
}

/// A writer that fails once it is full. The failure stops the printing of a huge formula early.
struct BoundedWriter {
    written: String,
    chars_left: usize,
}

impl fmt::Write for BoundedWriter {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for c in text.chars() {
            if self.chars_left == 0 {
                return Err(fmt::Error);
            }
            self.chars_left -= 1;
            if c.is_control() && c != '\n' {
                self.written.extend(c.escape_default());
            } else {
                self.written.push(c);
            }
        }
        Ok(())
    }
}
