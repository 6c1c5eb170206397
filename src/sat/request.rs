//! The input and output of saturation: a label under assumptions, and a state or a clash.

use crate::dag::{FormulaSet, Id};
use crate::run::Run;
use crate::run::proof_log::EntryId;
use smallvec::SmallVec;

/// A group of exclusions that apply only when a [`Request`] names it, like clauses that share an
/// activation literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[doc(alias = "activation literal")]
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
    /// The formulas that the state must meet.
    pub demands: &'a FormulaSet,
    /// The groups of exclusions that apply, beside the permanent ones.
    pub scopes: &'a [Scope],
    /// Formulas that the state had better not hold, the most pressing first. They only guide the
    /// search.
    pub avoid: &'a [Id],
    /// Formulas that the state must decide. Each is made true if that is possible, and else false.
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
    /// A state that meets the request.
    Open(S),
    /// No state meets the request.
    Closed(Clash),
}

/// An unsatisfiable core of a [`Request`]: a part of it that no state meets.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
#[doc(alias = "unsatisfiable core", alias = "failed assumptions")]
pub struct Clash {
    /// Demands of the request, or formulas that they imply.
    pub demands: FormulaSet,
    /// The scopes of the request whose exclusions take part.
    pub(crate) scopes: SmallVec<[Scope; 4]>,
    /// The entry of the proof log that denies the clash, if a log is kept.
    pub(crate) entry: Option<EntryId>,
    /// A demand of the request whose absence would itself be a demand, so that dropping it is no
    /// weakening. A request for a part of the clash must keep it, even if the clash does not use it.
    pub(crate) anchor: Option<Id>,
}

impl Clash {
    /// No state meets `demands` under the exclusions of `scopes`.
    pub fn new(demands: FormulaSet, scopes: &[Scope]) -> Self {
        Self {
            demands,
            scopes: scopes.into(),
            entry: None,
            anchor: None,
        }
    }
}
