//! Linear temporal logic, by Wolper's tableau.
//!
//! Its rules are those that [`Dag::expand`] and [`Dag::next_moment`] offer to every logic.

use crate::calculus::{
    Conclusion, Dag, Eliminator, FormulaSet, Id, Interrupt, Request, Run, Saturation, SaturationRule, Saturator, Scope,
    Successor, TransitionRule, Witness,
};
use crate::explain::{Branches, Step};
use crate::model::Valuations;
use crate::{Connectives, Formula, Grammar, Lasso, Logic, ModelError, Propositions, Temporal};
use std::convert::Infallible;

/// Linear temporal logic over the natural numbers: `X F G U W R`.
///
/// ```
/// use temporal_tableaux::{Formula, Logic, Ltl, Tableau};
///
/// let phi: Formula<Ltl> = "G (request -> F grant) & G F request".parse()?;
/// let verdict = Tableau::<Ltl>::decide(&phi);
/// assert!(Ltl.check(verdict.model().unwrap(), &phi)?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Ltl;

impl Propositions for Ltl {}
impl Connectives for Ltl {}
impl Temporal for Ltl {}

impl Logic for Ltl {
    type Model = Lasso;
    type Rules = Rules;

    const NAME: &'static str = "ltl";
    const GRAMMAR: Grammar = Grammar::TEMPORAL;

    fn rules(&self, formula: &Formula<Self>, run: &mut Run) -> Result<Rules, Interrupt> {
        let mut dag = Dag::new();
        let root = dag.lower(formula.expr(), run, |_, op, _| unreachable!("{op:?} is not in the grammar"))?;
        Ok(Rules { dag, root, saturator: Saturator::new() })
    }

    fn check(&self, lasso: &Lasso, formula: &Formula<Self>) -> Result<bool, ModelError> {
        let truth = Lasso::evaluate(std::slice::from_ref(lasso), formula.expr(), |op, _| {
            unreachable!("{op:?} is not in the grammar")
        })?;
        Ok(truth.get(0))
    }
}

/// The rules of [`Ltl`].
pub struct Rules {
    dag: Dag<Infallible>,
    root: Id,
    saturator: Saturator,
}

impl SaturationRule for Rules {
    type State = FormulaSet;

    fn root(&self) -> FormulaSet {
        FormulaSet::from_iter([self.root])
    }

    fn saturate(&mut self, request: &Request<'_>, run: &mut Run) -> Result<Saturation<FormulaSet>, Interrupt> {
        self.saturator.saturate(request, run, |formula| self.dag.expand(formula))
    }

    fn exclude(&mut self, formulas: &FormulaSet, scope: Option<Scope>) {
        self.saturator.exclude(formulas, scope);
    }

    fn show(&self, formula: Id) -> String {
        self.dag.show(formula, |&never, _| match never {})
    }

    fn steps(
        &mut self,
        demands: &FormulaSet,
        state: Option<&FormulaSet>,
        run: &mut Run,
    ) -> Result<Vec<Step>, Interrupt> {
        let branches =
            Branches::of(demands, state.is_some(), &mut self.saturator, &[], |formula| self.dag.expand(formula), run)?;
        branches.worded(|formula| self.show(formula), run)
    }
}

impl TransitionRule for Rules {
    fn successors(&mut self, state: &FormulaSet) -> Vec<Successor> {
        vec![self.dag.next_moment(state)]
    }

    fn blame(&mut self, _: &FormulaSet, _: usize, demands: &FormulaSet) -> FormulaSet {
        self.dag.before(demands)
    }
}

impl Eliminator for Rules {
    type Model = Lasso;

    fn survived(&mut self, witness: &Witness<'_, FormulaSet>, run: &mut Run) -> Result<Conclusion<Lasso>, Interrupt> {
        let (path, loop_start) = witness.lasso(0);
        let mut valuations = Valuations::default();
        let states = path.into_iter().map(|state| valuations.of(witness.states()[state], &self.dag, run));
        Ok(Conclusion::Satisfiable(Lasso::folded(states.collect::<Result<_, _>>()?, loop_start)))
    }
}
