//! ECTL#, after Bolotov, Hermo and Lucio.
//!
//! The paper's calculus gives wrong answers as printed. So the default procedure is [`game`], a
//! Streett game that is exact. [`one_pass`] is the paper's own tableau, with corrections.

mod game;
mod normal_form;
mod one_pass;
mod operator;
#[cfg(feature = "proptest")]
mod random;

// What CTL* builds on.
pub(crate) use game::{Features, FgEncoding, holds_all_marks, one_of};
pub(crate) use normal_form::lower;
pub(crate) use operator::{Formulas, Operator, Path};

use super::kripke::{Kripke, check};
use crate::calculus::symmetry::Reach;
use crate::calculus::{Connectives, Formula, Internal, Logic, Propositions, Shortcuts};
use crate::explain::Explanation;
use crate::logics::{impl_boxed_rules, impl_check};
use crate::model::CheckError;
use crate::proof::System;
use crate::run::{Interrupt, Limits, Reason, Run};
use crate::syntax::{Error, Expr, Grammar};
use game::Rules;

/// The branching-time logic ECTL#, and so CTL, ECTL and ECTL+.
///
/// Under `A` or `E` stands a Boolean combination of state formulas and of `X a`, `a U b`,
/// `a U G b`, `G (a U b)`, `G (a | G b)` and `a U (b & F c)`, where `a`, `b` and `c` are state
/// formulas. `F`, `G`, `W` and `R` may abbreviate these. For any other nesting, use
/// [`CtlStar`](crate::CtlStar).
///
/// ```
/// use temporal_tableaux::{Ectl, Formula, Tableau};
///
/// let phi: Formula<Ectl> = "A F G p & A G E F !p".parse()?;
/// assert!(Tableau::<Ectl>::decide(phi).is_unsat());
/// assert!("A F (X p & E X !p)".parse::<Formula<Ectl>>().is_err());
/// # Ok::<(), temporal_tableaux::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Ectl;

impl Propositions for Ectl {}
impl Connectives for Ectl {}

impl Logic for Ectl {
    type Model = Kripke;
    type Rules = Rules;

    const NAME: &'static str = "ectl";
    const GRAMMAR: Grammar = Grammar::PATHS;
    const IS_CLOSED_UNDER_CONNECTIVES: bool = true;

    fn admit(expr: &Expr) -> Result<(), Error> {
        let run = &mut Run::new(Limits::default(), None);
        match normal_form::lower(expr, run).map_err(Interrupt::reason) {
            Err(Some(Reason::OutsideLogic(error))) => Err(error),
            _ => Ok(()),
        }
    }

    fn rules(&self, formula: &Formula<Self>, run: &mut Run) -> Result<Rules, Interrupt> {
        Rules::new(formula.expr(), FgEncoding::Exact, run)
    }

    impl_boxed_rules!();

    fn shortcuts(
        &self,
        formula: &Formula<Self>,
        shortcuts: &mut Shortcuts<Kripke>,
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        shortcuts.break_symmetries(formula.expr(), Reach::Start, run, |expr, run| {
            Rules::new(expr, FgEncoding::Exact, run)
        });
        let under_approx = Rules::new(formula.expr(), FgEncoding::UnderApprox(1), run)?;
        let has_persistence = under_approx.features.has_persistence;
        let has_disjunction = under_approx.features.has_disjunction;
        if has_persistence {
            shortcuts.add(under_approx);
        } else {
            // Without an `F G` under `A`, nothing is approximated.
            shortcuts.add_decisive(under_approx);
        }
        if has_persistence || has_disjunction {
            shortcuts.add(Rules::new(formula.expr(), FgEncoding::OverApprox, run)?);
        }
        Ok(())
    }

    fn one_pass(
        &self,
        formula: &Formula<Self>,
        explanation: Option<&mut Explanation>,
        run: &mut Run,
    ) -> Result<Option<Kripke>, Interrupt> {
        let answer = one_pass::search(formula, run)?;
        if let Some(explanation) = explanation {
            explanation.labels = answer.labels;
        }
        Ok(answer.model)
    }

    fn proof_system(&self, _: Internal) -> Option<System> {
        Some(System::Paths)
    }

    fn has_products(&self, _: Internal) -> bool {
        true
    }

    impl_check!();

    fn check_within(
        &self,
        model: &Kripke,
        formula: &Formula<Self>,
        run: &mut Run,
    ) -> Result<bool, CheckError> {
        Ok(check::holds(model, formula.expr(), run)?)
    }
}

/// The operators of CTL. For other path formulas, build an [`Expr`].
impl Formula<Ectl> {
    fn under(self, temporal: impl FnOnce(Expr) -> Expr, quantifier: fn(Expr) -> Expr) -> Self {
        Self::admitted(quantifier(temporal(self.into())))
    }

    /// `A X self`
    pub fn ax(self) -> Self {
        self.under(Expr::next, Expr::all_paths)
    }

    /// `E X self`
    pub fn ex(self) -> Self {
        self.under(Expr::next, Expr::some_path)
    }

    /// `A F self`
    pub fn af(self) -> Self {
        self.under(Expr::eventually, Expr::all_paths)
    }

    /// `E F self`
    pub fn ef(self) -> Self {
        self.under(Expr::eventually, Expr::some_path)
    }

    /// `A G self`
    pub fn ag(self) -> Self {
        self.under(Expr::always, Expr::all_paths)
    }

    /// `E G self`
    pub fn eg(self) -> Self {
        self.under(Expr::always, Expr::some_path)
    }

    /// `A (self U goal)`
    pub fn au(self, goal: impl Into<Self>) -> Self {
        self.under(|hold| hold.until(goal.into()), Expr::all_paths)
    }

    /// `E (self U goal)`
    pub fn eu(self, goal: impl Into<Self>) -> Self {
        self.under(|hold| hold.until(goal.into()), Expr::some_path)
    }
}
