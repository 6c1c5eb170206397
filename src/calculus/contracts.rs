//! What the engine asserts of every calculus, in a build with debug assertions.
//!
//! The engine can look inside a state only if that is a set of formulas. A calculus asserts the
//! rest of its contracts itself.

use super::{AnyState, Successor};
use crate::dag::{FormulaSet, Id};

/// The state holds each mark that it puts on a successor. Otherwise no exclusion of that mark would
/// keep the state from coming back.
pub(super) fn assert_successors(state: &AnyState, successors: &[Successor]) {
    let AnyState::Formulas(state) = state else {
        return;
    };
    for successor in successors {
        assert!(
            successor.postponed.is_subset(state) && successor.lapses.is_subset(state),
            "the state {state:?} lacks a mark of its successor {successor:?}"
        );
    }
}

/// The blame is true in the state, so that its blocking clause excludes that state. A state need not
/// list all that is true in it, but it must deny no part of the blame.
pub(super) fn assert_blame(state: &AnyState, blame: &FormulaSet) {
    let AnyState::Formulas(state) = state else {
        return;
    };
    for formula in blame.iter() {
        assert!(
            formula != Id::FALSE && !state.contains(!formula),
            "the state {state:?} denies {formula:?} of its blame {blame:?}"
        );
    }
}
