//! Linear temporal logic. Its calculus is Wolper's tableau, in [`crate::logics::linear::wolper`].

mod embedding;
#[cfg(feature = "proptest")]
mod random;

pub use embedding::ContainsLtl;

use crate::calculus::symmetry::Reach;
use crate::calculus::{
    Connectives, Formula, Internal, Logic, Propositions, Shortcuts, Temporal, Valuations,
};
use crate::dag::{Dag, FormulaSet, Id};
use crate::logics::linear::wolper::{Abstraction, Linear};
use crate::logics::{impl_boxed_rules, impl_check};
use crate::model::{CheckError, Lasso, Transparent, Valuation, holds_on};
use crate::proof::System;
use crate::run::{Interrupt, Run};
use crate::syntax::{Expr, Grammar};
use std::convert::Infallible;
use std::slice;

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
    type Rules = Linear<Propositional>;

    const NAME: &'static str = "ltl";
    const GRAMMAR: Grammar = Grammar::TEMPORAL;

    fn rules(&self, formula: &Formula<Self>, run: &mut Run) -> Result<Self::Rules, Interrupt> {
        rules(formula.expr(), run)
    }

    impl_boxed_rules!();

    fn shortcuts(
        &self,
        formula: &Formula<Self>,
        shortcuts: &mut Shortcuts<Lasso>,
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        shortcuts.break_symmetries(formula.expr(), Reach::Path, run, rules);
        Ok(())
    }

    fn proof_system(&self, _: Internal) -> Option<System> {
        Some(System::Line { is_finite: false })
    }

    fn has_products(&self, _: Internal) -> bool {
        true
    }

    impl_check!();

    fn check_within(
        &self,
        lasso: &Lasso,
        formula: &Formula<Self>,
        run: &mut Run,
    ) -> Result<bool, CheckError> {
        holds_on(slice::from_ref(lasso), formula.expr(), &Transparent, run)
    }
}

fn rules(expr: &Expr, run: &mut Run) -> Result<Linear<Propositional>, Interrupt> {
    let mut dag = Dag::new();
    let root = lower(&mut dag, expr, run)?;
    Ok(Linear::new(dag, root, Propositional))
}

fn lower(dag: &mut Dag<Infallible>, expr: &Expr, run: &mut Run) -> Result<Id, Interrupt> {
    dag.lower(expr, run, |_, op, _| {
        unreachable!("{op:?} is not in the grammar")
    })
}

/// The abstraction of LTL by itself: it only reads the states of a lasso as valuations.
pub struct Propositional;

impl Abstraction for Propositional {
    type Fact = Infallible;
    type Model = Lasso;

    fn lower(
        dag: &mut Dag<Infallible>,
        expr: &Expr,
        run: &mut Run,
    ) -> Result<Option<Id>, Interrupt> {
        lower(dag, expr, run).map(Some)
    }

    fn model(
        &self,
        dag: &Dag<Infallible>,
        states: &[&FormulaSet],
        loop_start: usize,
        run: &mut Run,
    ) -> Result<Lasso, Interrupt> {
        run.allocate(states.len() * size_of::<Valuation>());
        let mut valuations = Valuations::default();
        let states = states
            .iter()
            .map(|state| valuations.of(state, dag, run))
            .collect::<Result<_, _>>()?;
        Ok(Lasso::minimised(states, loop_start))
    }
}
