//! The logic [`Pltl`]: LTL with past operators, on infinite traces.

use super::Past;
use super::lower::Traversal;
use super::model::{Ending, holds};
use super::rules::Rules;
use crate::calculus::symmetry::Reach;
use crate::calculus::{Connectives, Formula, Internal, Logic, Propositions, Shortcuts, Temporal};
use crate::logics::linear::ltl::{ContainsLtl, Ltl};
use crate::logics::{impl_boxed_rules, impl_check};
use crate::model::{CheckError, Lasso};
use crate::proof::System;
use crate::run::{Interrupt, Run};
use crate::syntax::{Expr, Grammar};

/// LTL with the past operators `Y Z O H S T`, nested freely with the future. Formulas hold at
/// time 0.
///
/// ```
/// use temporal_tableaux::{Formula, Pltl, Tableau};
///
/// let past: Formula<Pltl> = "G (grant -> O request)".parse()?;
/// let future: Formula<Pltl> = "!grant W request".parse()?;
/// assert!(Tableau::new(Pltl).equivalent(past, future).is_valid());
/// # Ok::<(), temporal_tableaux::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pltl;

impl Propositions for Pltl {}
impl Connectives for Pltl {}
impl Temporal for Pltl {}
impl Past for Pltl {}

fn rules(expr: &Expr, run: &mut Run) -> Result<Rules<Lasso>, Interrupt> {
    Rules::new(expr, Traversal::Endless, Lasso::minimised, run)
}

impl Logic for Pltl {
    type Model = Lasso;
    type Rules = Rules<Lasso>;

    const NAME: &'static str = "pltl";
    const GRAMMAR: Grammar = Grammar::PAST;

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
        let period = lasso.states().len() - lasso.loop_start();
        let ending = Ending::Loop { period };
        Ok(holds(lasso.states(), ending, formula.expr(), run)?)
    }
}

impl ContainsLtl for Pltl {
    fn embed(formula: &Formula<Ltl>) -> Formula<Self> {
        Formula::admitted(formula.into())
    }
}

impl From<Formula<Ltl>> for Formula<Pltl> {
    fn from(formula: Formula<Ltl>) -> Self {
        Self::admitted(formula.into())
    }
}
