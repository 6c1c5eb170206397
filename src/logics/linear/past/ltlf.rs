//! The logic [`Ltlf`]: LTL with past operators, on finite traces.
//!
//! Its portfolio has two complete searches: one from the first moment, and one from the last.

use super::lower::Traversal;
use super::model::{Ending, holds};
use super::rules::Rules;
use super::{Past, Pltl, Trace};
use crate::calculus::{Connectives, Formula, Internal, Logic, Propositions, Shortcuts, Temporal};
use crate::logics::linear::ltl::Ltl;
use crate::logics::{impl_boxed_rules, impl_check};
use crate::model::CheckError;
use crate::proof::System;
use crate::run::{Interrupt, Run};
use crate::syntax::{Expr, Grammar};

/// The length of the first time slice, in steps. The forward search runs alone for that long, which
/// is some milliseconds.
const FIRST_SLICE: u64 = 1 << 18;

/// The language of [`Pltl`] with `wX`, on finite traces.
///
/// A trace has at least one moment. At its last, `X a` is false and `wX a` is true.
///
/// ```
/// use temporal_tableaux::{Formula, Ltlf, Tableau};
///
/// let served: Formula<Ltlf> = "order & G (order -> X F ship)".parse()?;
/// assert_eq!(Tableau::<Ltlf>::decide(&served).model().unwrap().states().len(), 2);
///
/// let endless: Formula<Ltlf> = "G (ship -> X F order)".parse()?;
/// assert!(Tableau::<Ltlf>::decide(served & endless).is_unsat());
/// # Ok::<(), temporal_tableaux::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Ltlf;

impl Propositions for Ltlf {}
impl Connectives for Ltlf {}
impl Temporal for Ltlf {}
impl Past for Ltlf {}

impl Logic for Ltlf {
    type Model = Trace;
    type Rules = Rules<Trace>;

    const NAME: &'static str = "ltlf";
    const GRAMMAR: Grammar = Grammar::FINITE;

    fn rules(&self, formula: &Formula<Self>, run: &mut Run) -> Result<Self::Rules, Interrupt> {
        let make_trace = |states, _| Trace::unchecked(states);
        Rules::new(formula.expr(), Traversal::Forwards, make_trace, run)
    }

    impl_boxed_rules!();

    /// The forward search learns which states cannot reach the end, and the backward search which
    /// states cannot be reached. Either kind of lemma can be exponentially shorter than the other.
    fn shortcuts(
        &self,
        formula: &Formula<Self>,
        shortcuts: &mut Shortcuts<Trace>,
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        shortcuts.set_first_slice(FIRST_SLICE);
        shortcuts.add_decisive(self.rules(formula, run)?);
        if !run.skips_simplification() {
            shortcuts.add_decisive(backwards(formula.expr()));
        }
        Ok(())
    }

    fn proof_system(&self, _: Internal) -> Option<System> {
        Some(System::Line { is_finite: true })
    }

    impl_check!();

    fn check_within(
        &self,
        trace: &Trace,
        formula: &Formula<Self>,
        run: &mut Run,
    ) -> Result<bool, CheckError> {
        Ok(holds(trace.states(), Ending::End, formula.expr(), run)?)
    }
}

/// The search from the last moment.
fn backwards(expr: &Expr) -> Rules<Trace> {
    Rules::deferred(expr, Traversal::Backwards, |states, _| {
        Trace::unchecked(states.into_iter().rev().collect())
    })
}

/// The same operators, read on finite traces. The verdict may differ, as for `G X true`.
impl From<Formula<Ltl>> for Formula<Ltlf> {
    fn from(formula: Formula<Ltl>) -> Self {
        Self::admitted(formula.into())
    }
}

/// The same operators, read on finite traces. The verdict may differ, as for `G X true`.
impl From<Formula<Pltl>> for Formula<Ltlf> {
    fn from(formula: Formula<Pltl>) -> Self {
        Self::admitted(formula.into())
    }
}

#[cfg(all(test, feature = "proptest"))]
mod tests {
    use super::*;
    use crate::Tableau;
    use crate::model::ModelError;
    use crate::testing::{Signature, planted};

    /// `Ltlf` with its backward search alone, which small formulas never reach otherwise.
    #[derive(Clone, Default)]
    struct Backwards;

    impl Logic for Backwards {
        type Model = Trace;
        type Rules = Rules<Trace>;

        const NAME: &'static str = "backwards";
        const GRAMMAR: Grammar = Grammar::FINITE;

        fn rules(&self, formula: &Formula<Self>, _: &mut Run) -> Result<Self::Rules, Interrupt> {
            Ok(backwards(formula.expr()))
        }

        fn check(&self, trace: &Trace, formula: &Formula<Self>) -> Result<bool, ModelError> {
            Ltlf.check(trace, &Formula::admitted(formula.into()))
        }
    }

    #[test]
    fn the_backward_search_agrees() {
        let mut refuted = 0;
        for (_, truths) in planted(Ltlf, &Signature::default().size(12), 150, Expr::always) {
            let conjuncts = truths.expr().conjuncts();
            let one_negated = Expr::conjunction(conjuncts[1..].iter().copied()) & !conjuncts[0];
            for expr in [truths.expr().clone(), one_negated] {
                let forwards = Tableau::<Ltlf>::decide(Formula::<Ltlf>::admitted(expr.clone()));
                let backwards = Tableau::<Backwards>::decide(Formula::admitted(expr));
                assert_eq!(forwards.to_string(), backwards.to_string(), "{truths}");
                if backwards.is_unsat() {
                    refuted += 1;
                }
            }
        }
        assert!(refuted > 20);
    }
}
