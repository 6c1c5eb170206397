//! Kleene's three-valued logic, in which `None` stands for an unknown truth value.

use super::paths::Literal;

/// A value for each part of a path formula, in the order of their numbers.
pub(super) struct Values(Vec<Option<bool>>);

impl Values {
    pub(super) fn with_capacity(parts: usize) -> Self {
        Self(Vec::with_capacity(parts))
    }

    /// Sets the value of the next part.
    pub(super) fn push(&mut self, value: Option<bool>) {
        self.0.push(value);
    }

    pub(super) fn of(&self, literal: Literal) -> Option<bool> {
        self.0[literal.number()].map(|value| value == literal.sign())
    }

    pub(super) fn is_false(&self, literal: Literal) -> bool {
        self.of(literal) == Some(false)
    }
}

pub(super) fn and(a: Option<bool>, b: Option<bool>) -> Option<bool> {
    match (a, b) {
        (Some(false), _) | (_, Some(false)) => Some(false),
        (Some(true), Some(true)) => Some(true),
        _ => None,
    }
}

pub(super) fn or(a: Option<bool>, b: Option<bool>) -> Option<bool> {
    match (a, b) {
        (Some(true), _) | (_, Some(true)) => Some(true),
        (Some(false), Some(false)) => Some(false),
        _ => None,
    }
}
