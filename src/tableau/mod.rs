//! [`Tableau`], through which a caller decides formulas within limits.
//!
//! Its methods are thin and generic over the logic. Each starts a [`Run`] and hands the work to the
//! type-erased [`Decider`].

mod core;
mod decider;
mod evidence;
mod ontology;
#[cfg(feature = "serde")]
mod report;
mod session;
mod settings;
mod theory;
mod verdict;

pub use self::core::Core;
pub(crate) use self::core::minimise;
pub(crate) use decider::{Decider, failed_check};
pub use ontology::{Class, Hierarchy};
#[cfg(feature = "serde")]
pub use report::{Outcome, Report, Requirement};
pub(crate) use session::{Reply, Session};
pub use theory::{Assumed, Theory};
pub use verdict::{Validity, Verdict};

use crate::calculus::{Formula, Logic};
use crate::engine::Strategy;
use crate::explain::Explanation;
use crate::logics::branching::ectl::Ectl;
use crate::model::CheckError;
use crate::run::{CancelHandle, Interrupt, Limits, Reason, Run, Statistics, Technique, Unknown};
use crate::syntax::Expr;
use settings::Settings;
use std::fmt;
use std::time::Duration;

/// Decides formulas of the logic `L`.
///
/// [`decide`](Self::decide) needs no set-up. A configured tableau has limits, which apply to each
/// call afresh, and keeps nothing from one call to the next but the statistics. For many questions
/// about one background, make it a [`Theory`].
///
/// ```
/// use std::time::Duration;
/// use temporal_tableaux::{Formula, Ltl, Tableau};
///
/// let fair: Formula<Ltl> = "G F p".parse()?;
/// let stable: Formula<Ltl> = "F G p".parse()?;
/// assert!(Tableau::<Ltl>::decide(&fair & !&stable).is_sat());
///
/// let mut tableau = Tableau::new(Ltl).timeout(Duration::from_secs(10));
/// assert!(tableau.entails(&stable, &fair).is_valid());
/// println!("{}", tableau.entails(&fair, &stable).countermodel().unwrap());
/// # Ok::<(), temporal_tableaux::Error>(())
/// ```
pub struct Tableau<L: Logic> {
    logic: L,
    settings: Settings,
}

impl<L: Logic> Default for Tableau<L> {
    fn default() -> Self {
        Self::new(L::default())
    }
}

impl<L: Logic> Tableau<L> {
    /// Decides whether `formula`, given by value or by reference, is satisfiable.
    pub fn decide(formula: impl Into<Formula<L>>) -> Verdict<L> {
        Self::default().satisfiable(formula)
    }

    /// A tableau for `logic`, with the default strategy and no limits.
    pub fn new(logic: L) -> Self {
        Self {
            logic,
            settings: Settings::default(),
        }
    }

    /// Chooses how the rules are run.
    #[must_use]
    pub fn strategy(mut self, strategy: Strategy) -> Self {
        self.settings.strategy = strategy;
        self
    }

    /// Gives up after this much wall-clock time.
    #[must_use]
    pub fn timeout(mut self, time: Duration) -> Self {
        self.settings.limits.time = Some(time);
        self
    }

    /// Gives up when the search holds about this many bytes. The default and the maximum is 32 GiB.
    #[must_use]
    pub fn memory_limit(mut self, bytes: usize) -> Self {
        self.settings.limits.memory = bytes.min(Limits::default().memory);
        self
    }

    /// Gives up after this many [steps](Statistics::steps). Unlike a timeout, a step limit stops
    /// the search at the same point on every run.
    #[must_use]
    pub fn step_limit(mut self, steps: u64) -> Self {
        self.settings.limits.steps = Some(steps);
        self
    }

    /// Gives up once `handle` is cancelled.
    #[must_use]
    pub fn cancel_with(mut self, handle: &CancelHandle) -> Self {
        self.settings.limits.cancel = Some(handle.clone());
        self
    }

    /// Calls `report` about ten times a second, on the deciding thread.
    #[must_use]
    pub fn on_progress(mut self, report: impl FnMut(&Statistics) + Send + 'static) -> Self {
        self.settings.progress = Some(Box::new(report));
        self
    }

    /// Switches a technique off. Verdicts stay the same; this is for tests and measurements.
    #[must_use]
    pub fn without(mut self, technique: Technique) -> Self {
        self.settings.limits.disable(technique);
        self
    }

    /// Returns models without checking them. By default each model is [checked](Self::check) first,
    /// and a failed check makes the verdict unknown, with [`Reason::BadModel`].
    #[must_use]
    pub fn without_model_check(mut self) -> Self {
        self.settings.checks_models = false;
        self
    }

    /// The logic, with its choices of semantics.
    pub fn logic(&self) -> &L {
        &self.logic
    }

    /// What the latest call spent.
    pub fn statistics(&self) -> &Statistics {
        &self.settings.statistics
    }

    /// Whether `formula` is true in some model.
    pub fn satisfiable(&mut self, formula: impl Into<Formula<L>>) -> Verdict<L> {
        let formula = formula.into();
        Verdict::from_outcome(
            self.within_limits(|decider, run| decider.find_model(formula.expr(), run)),
        )
    }

    /// Whether `formula` is true in every model.
    pub fn valid(&mut self, formula: impl Into<Formula<L>>) -> Validity<L> {
        self.satisfiable(!formula.into()).into_validity()
    }

    /// Whether `conclusion` is true wherever `premise` is.
    pub fn entails(
        &mut self,
        premise: impl Into<Formula<L>>,
        conclusion: impl Into<Formula<L>>,
    ) -> Validity<L> {
        self.valid_expr(Expr::from(premise.into()).implies(conclusion.into()))
    }

    /// Whether the two formulas are true in the same models.
    pub fn equivalent(
        &mut self,
        left: impl Into<Formula<L>>,
        right: impl Into<Formula<L>>,
    ) -> Validity<L> {
        self.valid_expr(Expr::from(left.into()).iff(right.into()))
    }

    /// Whether `expr` is valid. It combines formulas of the logic, but may itself lie outside it.
    fn valid_expr(&mut self, expr: Expr) -> Validity<L> {
        match L::admit(&expr) {
            Ok(()) => self.valid(Formula::admitted(expr)),
            Err(error) => Validity::Unknown(Reason::OutsideLogic(error).into()),
        }
    }

    /// Evaluates `formula` on `model`, as [`Logic::check`] does, but within the limits.
    ///
    /// ```
    /// use temporal_tableaux::{Formula, Lasso, Ltl, Tableau, Valuation};
    ///
    /// let steady = Lasso::new(vec![Valuation::from_iter([("p", true)])], 0)?;
    /// let phi: Formula<Ltl> = "G p".parse()?;
    /// assert!(Tableau::new(Ltl).step_limit(1000).check(&steady, &phi)?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If `model` is not a model of this logic, or a limit is reached first.
    pub fn check(
        &mut self,
        model: &L::Model,
        formula: impl Into<Formula<L>>,
    ) -> Result<bool, CheckError> {
        let formula = formula.into();
        let outcome =
            self.within_limits(|decider, run| Ok(decider.logic.check(model, formula.expr(), run)));
        outcome.unwrap_or_else(|unknown| Err(CheckError::Stopped(unknown.reason)))
    }

    /// The whole tableau for `formula`: each step with its rule, each dead state with its cause.
    ///
    /// The tableau can be exponentially large, so cut a specification down to its
    /// [core](Self::core) first, or ask for just the lemmas that [refute](Self::refute) it.
    ///
    /// ```
    /// use temporal_tableaux::{Formula, Ltl, Tableau};
    ///
    /// let phi: Formula<Ltl> = "p & G (p -> X p) & F !p".parse()?;
    /// let explanation = Tableau::new(Ltl).explain(&phi)?;
    /// assert!(explanation.to_string().contains("F !p is never met"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If a limit is reached first.
    pub fn explain(&mut self, formula: impl Into<Formula<L>>) -> Result<Explanation, Unknown> {
        let formula = formula.into();
        self.within_limits(|decider, run| decider.explain(formula.expr(), run))
    }

    /// Runs `work` under fresh limits, and keeps the statistics of the run.
    pub(crate) fn within_limits<T>(
        &mut self,
        work: impl FnOnce(Decider<'_>, &mut Run) -> Result<T, Interrupt>,
    ) -> Result<T, Unknown> {
        let (decider, mut run) = self.settings.start(&self.logic, None);
        // The empty step notices a limit that is already reached, such as a cancelled handle.
        let outcome = run.step(0).and_then(|()| work(decider, &mut run));
        self.settings.finish(&mut run, outcome)
    }
}

impl Tableau<Ectl> {
    /// Uses the one-pass tableau with contexts of the ECTL# paper, whose
    /// [explanation](Self::explain) reads as a proof.
    ///
    /// That tableau is far slower than the default. Where its own rules cannot settle a set of
    /// formulas, it asks the default strategy.
    ///
    /// ```
    /// use temporal_tableaux::{Ectl, Formula, Tableau};
    ///
    /// let phi: Formula<Ectl> = "A F p & E G !q & A G (!p | q)".parse()?;
    /// let proof = Tableau::new(Ectl).one_pass().explain(&phi)?;
    /// assert!(proof.to_string().contains("(AUσ⁺)"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn one_pass(self) -> Self {
        self.strategy(Strategy::OnePass)
    }
}

impl<L: Logic> fmt::Debug for Tableau<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tableau")
            .field("logic", &L::NAME)
            .field("strategy", &self.settings.strategy)
            .field("limits", &self.settings.limits)
            .finish_non_exhaustive()
    }
}
