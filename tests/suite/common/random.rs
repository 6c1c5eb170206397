//! Helpers for the properties over random formulas and models.

use super::Answer;
use temporal_tableaux::testing::{Formulas, Signature, formulas};
use temporal_tableaux::{Expr, Formula, Logic};

/// Counts cases by their verdict, so that a property cannot pass by being unknown or one-sided.
#[derive(Debug, Default)]
pub(crate) struct Tally {
    pub(crate) sat: u32,
    pub(crate) unsat: u32,
    pub(crate) unknown: u32,
}

impl Tally {
    pub(crate) fn add(&mut self, answer: Answer) {
        match answer {
            Answer::Sat => self.sat += 1,
            Answer::Unsat => self.unsat += 1,
            Answer::Unknown => self.unknown += 1,
        }
    }

    /// The number of cases with a verdict.
    pub(crate) fn known(&self) -> u32 {
        self.sat + self.unsat
    }

    /// Asserts that each verdict has over a tenth of the cases, and that under a tenth are unknown.
    #[track_caller]
    pub(crate) fn assert_balanced(&self) {
        let total = self.known() + self.unknown;
        assert!(10 * self.sat > total, "{self:?}");
        assert!(10 * self.unsat > total, "{self:?}");
        assert!(10 * self.unknown < total, "{self:?}");
    }
}

/// Random formulas over the default names, with at most about `size` operators and atoms.
pub(crate) fn formulas_of_size<L: Logic>(size: usize) -> Formulas<L> {
    formulas(&Signature::default().size(size))
}

/// The last operand of `formula`, or the formula itself if it has none.
///
/// Random formulas are conjunctions, and often unsatisfiable. One conjunct is a weaker demand.
pub(crate) fn last_operand<L: Logic>(formula: &Formula<L>) -> &Expr {
    let expr = formula.expr();
    expr.operands().last().unwrap_or(expr)
}

/// `formula` if it is true in `model`, and otherwise its negation.
pub(crate) fn made_true<L: Logic>(logic: &L, model: &L::Model, formula: Formula<L>) -> Formula<L> {
    if logic.check(model, &formula).unwrap() {
        formula
    } else {
        !formula
    }
}
