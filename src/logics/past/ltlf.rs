//! LTL with past operators, on finite traces.

use super::lower::Passage;
use super::model::{Ending, holds};
use super::rules::Rules;
use super::{Past, Pltl, Trace};
use crate::budget::{Interrupt, Run};
use crate::calculus::{BoxedRules, Connectives, Formula, Logic, Propositions, Shortcuts, Temporal};
use crate::logics::ltl::Ltl;
use crate::model::{CheckError, ModelError, without_limits};
use crate::syntax::Grammar;

/// The steps that the forward search has to itself: some milliseconds.
const FIRST_TURN: u64 = 1 << 18;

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
        Rules::new(formula.expr(), Passage::Forwards, |states, _| Trace::unchecked(states), run)
    }

    fn boxed_rules(&self, formula: &Formula<Self>, run: &mut Run) -> Result<BoxedRules<Trace>, Interrupt> {
        self.rules(formula, run).map(BoxedRules::new)
    }

    /// A search learns what cannot reach the end. One that starts from the last state learns what cannot
    /// be reached, and either kind of lemma can be exponentially shorter.
    fn shortcuts(
        &self,
        formula: &Formula<Self>,
        shortcuts: &mut Shortcuts<Trace>,
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        let reversed = |states: Vec<_>, _| Trace::unchecked(states.into_iter().rev().collect());
        shortcuts.first_turn = FIRST_TURN;
        shortcuts.add_decisive(self.rules(formula, run)?);
        shortcuts.add_decisive(Rules::deferred(formula.expr(), Passage::Backwards, reversed));
        Ok(())
    }

    fn check(&self, trace: &Trace, formula: &Formula<Self>) -> Result<bool, ModelError> {
        without_limits(|run| self.check_within(trace, formula, run))
    }

    fn check_within(&self, trace: &Trace, formula: &Formula<Self>, run: &mut Run) -> Result<bool, CheckError> {
        Ok(holds(trace.states(), Ending::End, formula.expr(), run)?)
    }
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
