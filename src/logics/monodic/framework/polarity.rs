//! A value for each polarity of a formula.

/// One value for a formula, and one for its negation.
#[derive(Clone, Copy, Default)]
pub(crate) struct ByPolarity<T> {
    pub(crate) asserted: T,
    pub(crate) negated: T,
}

impl<T: Copy> ByPolarity<T> {
    /// The value for the formula if `sign`, and else for its negation.
    pub(crate) fn get(self, sign: bool) -> T {
        if sign { self.asserted } else { self.negated }
    }

    /// The values for the negation of the formula.
    pub(crate) fn flipped(self) -> Self {
        Self {
            asserted: self.negated,
            negated: self.asserted,
        }
    }
}
