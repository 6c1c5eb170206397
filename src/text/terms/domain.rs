//! The types of variables, as sets of values.

use super::Value;
use std::sync::Arc;

/// The values that a variable can take.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::text) enum Domain {
    Boolean,
    /// The integers from the first to the second, both included.
    Range(i64, i64),
    Integer,
    Real,
    /// A declared enumeration; see [`Domain::enumeration`].
    Values(Arc<[Value]>),
    /// Any symbol. The list has enough symbols for every pattern of equalities in the text.
    AnySymbol(Arc<[Value]>),
}

impl Domain {
    /// There must be at least one value. The symbols must come first, and then the numbers in
    /// ascending order.
    pub(in crate::text) fn enumeration(values: Vec<Value>) -> Self {
        debug_assert!(!values.is_empty());
        debug_assert!(values.is_sorted_by_key(Value::number));
        Self::Values(values.into())
    }

    /// The values of an enumeration, whether it is declared or inferred.
    pub(in crate::text) fn members(&self) -> Option<&Arc<[Value]>> {
        match self {
            Self::Values(values) | Self::AnySymbol(values) => Some(values),
            Self::Boolean | Self::Range(..) | Self::Integer | Self::Real => None,
        }
    }

    pub(in crate::text) fn contains(&self, value: &Value) -> bool {
        match (self, value) {
            (Self::Range(low, high), Value::Number(number)) => number
                .as_integer()
                .is_some_and(|integer| (i128::from(*low)..=i128::from(*high)).contains(&integer)),
            (Self::Integer, Value::Number(number)) => number.as_integer().is_some(),
            (Self::Values(values), _) => values.contains(value),
            (Self::Boolean, Value::Boolean(_))
            | (Self::Real, Value::Number(_))
            | (Self::AnySymbol(_), _) => true,
            _ => false,
        }
    }
}
