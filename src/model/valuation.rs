//! Which atoms hold in one state, as a sorted list that clones share.

use crate::syntax::Name;
use std::fmt;
use std::sync::Arc;

/// The truth values of some atoms.
///
/// A model leaves out the atoms that the formula does not constrain. Checkers read those as false.
///
/// ```
/// use temporal_tableaux::Valuation;
///
/// let state = Valuation::from_iter([("p", true), ("q", false)]);
/// assert_eq!(state.to_string(), "{p, !q}");
/// assert_eq!(state.get("r"), None);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Valuation(Arc<[(Name, bool)]>);

impl Valuation {
    /// The value of `atom`, if it has one.
    pub fn get(&self, atom: &str) -> Option<bool> {
        let found = self.0.binary_search_by(|(name, _)| name.as_str().cmp(atom));
        let (_, value) = self.0[found.ok()?];
        Some(value)
    }

    /// The address of the list, if this valuation has clones that share it.
    pub(super) fn shared_address(&self) -> Option<usize> {
        (Arc::strong_count(&self.0) > 1).then(|| self.0.as_ptr() as usize)
    }

    /// Whether `atom` is true.
    pub fn holds(&self, atom: &str) -> bool {
        self.get(atom) == Some(true)
    }

    /// The atoms and their values, in the order of their names.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&Name, bool)> {
        self.0.iter().map(|(name, value)| (name, *value))
    }
}

/// An atom that comes twice gets its last value.
impl<N: Into<Name>> FromIterator<(N, bool)> for Valuation {
    fn from_iter<I: IntoIterator<Item = (N, bool)>>(literals: I) -> Self {
        let mut literals: Vec<_> = literals
            .into_iter()
            .map(|(name, value)| (name.into(), value))
            .collect();
        // The sort is stable and `dedup_by` keeps the first of equals, so the last value must lead.
        literals.reverse();
        literals.sort_by(|a, b| a.0.cmp(&b.0));
        literals.dedup_by(|later, earlier| later.0 == earlier.0);
        Self(literals.into())
    }
}

impl fmt::Display for Valuation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("{")?;
        for (index, (name, value)) in self.iter().enumerate() {
            let separator = if index == 0 { "" } else { ", " };
            let negation = if value { "" } else { "!" };
            write!(f, "{separator}{negation}{name}")?;
        }
        f.write_str("}")
    }
}
