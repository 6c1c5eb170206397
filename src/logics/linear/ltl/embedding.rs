//! The embedding of LTL formulas in the logics that contain LTL.

use super::Ltl;
use crate::calculus::{Formula, Logic};

/// A logic that contains LTL. See [`Formula::embed`].
pub trait ContainsLtl: Logic {
    /// The formula of this logic that says what `formula` does.
    fn embed(formula: &Formula<Ltl>) -> Formula<Self>;
}

impl Formula<Ltl> {
    /// The same formula in a larger logic, where it has the same verdict.
    ///
    /// In [`Alc`](crate::Alc), whose atoms are concepts, the formula becomes an assertion about the
    /// object `it`.
    ///
    /// ```
    /// use temporal_tableaux::{Alc, Formula, Kl, Ltl};
    ///
    /// let phi: Formula<Ltl> = "G F p".parse()?;
    /// assert_eq!(phi.embed::<Kl>().known_by(1).to_string(), "[1] G F p");
    /// assert_eq!(phi.embed::<Alc>().to_string(), "it : G F p");
    /// # Ok::<(), temporal_tableaux::Error>(())
    /// ```
    pub fn embed<L: ContainsLtl>(&self) -> Formula<L> {
        L::embed(self)
    }
}

impl ContainsLtl for Ltl {
    fn embed(formula: &Formula<Ltl>) -> Formula<Self> {
        Formula::admitted(formula.into())
    }
}
