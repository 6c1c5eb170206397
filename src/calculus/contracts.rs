//! What the engine asserts of every calculus, in a build with debug assertions.
//!
//! The engine can look inside a state only if that is a set of formulas. Even then a state need not
//! list all that is true in it, so the engine asserts only that the state does not deny a formula
//! that it must hold. Each calculus asserts the rest of its contracts itself.

use super::{AnyState, Successor};
use crate::dag::{FormulaSet, Id};

/// The state holds each mark that it puts on a successor. Otherwise no exclusion of that mark would
/// keep the state from coming back.
pub(super) fn assert_successors(state: &AnyState, successors: &[Successor]) {
    for successor in successors {
        assert_holds(state, &successor.postponed, "postpones");
        assert_holds(state, &successor.lapses, "lapses on");
    }
}

/// The state holds its blame, so that the blocking clause excludes that state.
pub(super) fn assert_blame(state: &AnyState, blame: &FormulaSet) {
    assert_holds(state, blame, "is blamed for");
}

fn assert_holds(state: &AnyState, formulas: &FormulaSet, relation: &str) {
    let AnyState::Formulas(state) = state else {
        return;
    };
    for formula in formulas.iter() {
        assert!(
            formula != Id::FALSE && !state.contains(!formula),
            "the state {state:?} {relation} {formula:?}, which is false in it"
        );
    }
}
