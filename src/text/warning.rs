//! Warnings about text that can be read, but may not say what its author meant.

use crate::syntax::Location;
use std::fmt;
use std::ops::Range;

/// A passage that may not say what its author meant. A warning does not change how it is read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// What kind of doubt it is.
    pub kind: WarningKind,
    /// How the text was read.
    pub message: String,
    /// What would mend the text, or silence the warning.
    pub hint: String,
    /// Where the passage is.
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
    /// The name of a role or of an object also stands for a concept, which is unrelated to it.
    Punning,
}

impl Warning {
    /// A warning whose line and column are yet to be counted, by [`locate`](super::locate).
    pub(super) fn new(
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
        let Location { line, column, .. } = self.location;
        write!(
            f,
            "line {line}, column {column}: {} ({})",
            self.message, self.hint
        )
    }
}
