//! What is read, but may not be read as it was meant.

use crate::syntax::Location;
use std::fmt;
use std::ops::Range;

/// A place where a text may not say what its author meant. It changes nothing in the reading.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// What kind of doubt it is.
    pub kind: WarningKind,
    /// How the text was read.
    pub message: String,
    /// What would mend it, or silence the warning.
    pub hint: String,
    /// Where it is.
    pub location: Location,
}

/// The kinds of [`Warning`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WarningKind {
    /// A name such as `GFp` looks like operators and their operand.
    GluedOperators,
    /// A name such as `ff` is a constant in another tool.
    ForeignConstant,
    /// An operator such as `[]` in `s4u` has two usual meanings.
    AmbiguousOperator,
    /// A comment looks like a part of the formula.
    Comment,
    /// Two names look the same, and are not.
    LookAlike,
    /// Tools differ on how these operators group.
    Grouping,
    /// A part of the text, such as `ASSIGN` or a `proctype`, is not in the requirements.
    Ignored,
    /// A name is not declared, and the verdict may depend on what it was taken for.
    Undeclared,
}

impl Warning {
    /// Its line and column are counted later.
    pub(crate) fn new(
        kind: WarningKind,
        message: impl Into<String>,
        hint: impl Into<String>,
        bytes: Range<usize>,
    ) -> Self {
        Self {
            kind,
            message: message.into(),
            hint: hint.into(),
            location: Location {
                bytes,
                ..Location::START
            },
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            message,
            hint,
            location: Location { line, column, .. },
            ..
        } = self;
        write!(f, "line {line}, column {column}: {message} ({hint})")
    }
}
