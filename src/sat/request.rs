//! What saturation is asked, and what it answers.

use crate::dag::{FormulaSet, Id};
use crate::run::Run;
use crate::run::proof_log::EntryId;
use smallvec::SmallVec;

/// A group of exclusions that apply only when a [`Request`] names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Scope(pub(crate) u64);

impl Scope {
    pub(crate) fn fresh(run: &mut Run) -> Self {
        Self(run.fresh_number())
    }
}

/// A label to saturate.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Request<'a> {
    /// What the state must meet.
    pub demands: &'a FormulaSet,
    /// The groups of exclusions that apply, beside the permanent ones.
    pub scopes: &'a [Scope],
    /// Formulas that the state had better not hold, the most pressing first. Only advice.
    pub avoid: &'a [Id],
    /// Formulas that the state must hold if it can, and else deny.
    pub(crate) settle: &'a [Id],
}

impl<'a> Request<'a> {
    /// A request for any state that meets `demands`.
    pub fn new(demands: &'a FormulaSet) -> Self {
        Self {
            demands,
            scopes: &[],
            avoid: &[],
            settle: &[],
        }
    }
}

/// The answer to a [`Request`].
#[derive(Clone, Debug)]
pub enum Saturation<S> {
    /// A state that meets it.
    Open(S),
    /// No state does.
    Closed(Clash),
}

/// The part of a [`Request`] that no state meets.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Clash {
    /// Demands of the request, or formulas that they imply.
    pub demands: FormulaSet,
    pub(crate) scopes: SmallVec<[Scope; 4]>,
    /// Where the journal has it, if there is one.
    pub(crate) entry: Option<EntryId>,
}

impl Clash {
    /// No state meets `demands` under the exclusions of `scopes`.
    pub fn new(demands: FormulaSet, scopes: &[Scope]) -> Self {
        Self {
            demands,
            scopes: scopes.into(),
            entry: None,
        }
    }
}
