//! The evidence for `unsat`: lemmas for a reader, and a proof for the checker.
//!
//! Both come from deciding the formula on the fly with a proof log.

use super::{Decider, Tableau};
use crate::calculus::{Formula, Logic};
use crate::engine::{Decision, Driver, Strategy};
use crate::evidence::{by_lemmas, reconstruct};
use crate::explain::Refutation;
use crate::proof::{Proof, ProofError, System};
use crate::run::proof_log::Recording;
use crate::run::{Interrupt, Run, Technique, Unknown};
use crate::syntax::Expr;
use crate::util::hash::Map;
use std::sync::Arc;

/// The step budget of the first attempt at a refutation that keeps the user's formulas as they are.
const FIRST_STEP_BUDGET: u64 = 1 << 23;
/// After each attempt without simplification, the step budget is multiplied by this.
const BUDGET_GROWTH: u64 = 4;
/// A property test waits for a proof for this many times the steps of the decision.
#[cfg(feature = "proptest")]
const PROOF_BUDGET_FACTOR: u64 = 64;

impl<L: Logic> Tableau<L> {
    /// Why `formula` has no model: the lemmas that the default search used, the conclusion first.
    /// The result is `None` if there is a model.
    ///
    /// ```
    /// use temporal_tableaux::{Formula, Ltl, Tableau};
    ///
    /// let phi: Formula<Ltl> = "p & G (p -> X p) & G F q & F !p".parse()?;
    /// let refutation = Tableau::new(Ltl).refute(&phi)?.unwrap();
    /// assert_eq!(refutation.lemmas[0].formulas, ["p", "G (p -> X p)", "F !p"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If a limit is reached first.
    pub fn refute(
        &mut self,
        formula: impl Into<Formula<L>>,
    ) -> Result<Option<Refutation>, Unknown> {
        let formula = formula.into();
        self.within_limits(|decider, run| decider.refute(formula.expr(), Map::default(), run))
    }

    /// A proof that `formula` has no model, which has passed [`verify`](Self::verify). To prove a
    /// formula valid, negate it.
    ///
    /// ```
    /// use temporal_tableaux::{Formula, Ltl, Proof, Tableau};
    ///
    /// let law: Formula<Ltl> = "F G p -> G F p".parse()?;
    /// let text = Tableau::new(Ltl).prove(!&law)?.to_string();
    ///
    /// let proof: Proof = text.parse()?;
    /// assert!(Tableau::new(Ltl).verify(!&law, &proof).is_ok());
    /// assert!(Tableau::new(Ltl).verify(&law, &proof).is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If there is a model, if the checker has no rule for the refutation, or if a limit is reached
    /// first.
    pub fn prove(&mut self, formula: impl Into<Formula<L>>) -> Result<Proof, ProofError> {
        let formula = formula.into();
        self.within_limits_on_proof(|decider, run| decider.prove(formula.expr(), L::NAME, run))
    }

    /// Like [`prove`](Self::prove), but `None` if it meets a limit, or takes far longer than the
    /// latest call did.
    #[cfg(feature = "proptest")]
    pub(crate) fn try_proving(&mut self, expr: &Expr) -> Option<Result<Proof, ProofError>> {
        let step_budget = self
            .statistics()
            .steps
            .saturating_mul(PROOF_BUDGET_FACTOR)
            .max(FIRST_STEP_BUDGET);
        let outcome = self.within_limits(|decider, run| {
            run.with_step_budget(step_budget, |run| {
                interrupt_on_limit(decider.prove(expr, L::NAME, run))
            })
        });
        outcome.ok().flatten()
    }

    /// Checks that `proof` refutes `formula`. The checker shares nothing with the search.
    ///
    /// # Errors
    /// [`ProofError::Rejected`] if the proof does not refute the formula. Another error if the
    /// logic has no proofs, or a limit is reached first.
    pub fn verify(
        &mut self,
        formula: impl Into<Formula<L>>,
        proof: &Proof,
    ) -> Result<(), ProofError> {
        let formula = formula.into();
        self.within_limits_on_proof(|decider, run| {
            decider.verify(formula.expr(), proof, L::NAME, run)
        })
    }

    /// [`within_limits`](Self::within_limits), for `work` that reports a limit as a [`ProofError`].
    fn within_limits_on_proof<T>(
        &mut self,
        work: impl FnOnce(Decider<'_>, &mut Run) -> Result<T, ProofError>,
    ) -> Result<T, ProofError> {
        match self.within_limits(|decider, run| interrupt_on_limit(work(decider, run))) {
            Ok(outcome) => outcome,
            Err(unknown) => Err(ProofError::Unknown(Box::new(unknown))),
        }
    }
}

/// Turns a [`ProofError::Unknown`] back into an interrupt, so that the run can add how far it got.
fn interrupt_on_limit<T>(
    outcome: Result<T, ProofError>,
) -> Result<Result<T, ProofError>, Interrupt> {
    match outcome {
        Err(ProofError::Unknown(unknown)) => Err(unknown.reason.into()),
        outcome => Ok(outcome),
    }
}

impl Decider<'_> {
    /// The search that has refuted `expr`, with its proof log, or `None` if `expr` has a model.
    fn refuting_search(
        mut self,
        expr: &Expr,
        recording: &Recording,
        run: &mut Run,
    ) -> Result<Option<Box<Driver>>, Interrupt> {
        self.strategy = Strategy::OnTheFly;
        run.recording = Some(recording.clone());
        let decision = self.run_portfolio(expr, run);
        run.recording = None;
        match decision? {
            Decision::Model(model) => {
                self.checked(model, expr, run)?;
                Ok(None)
            }
            Decision::Refuted(driver) => Ok(Some(driver)),
        }
    }

    /// The lemmas that refute `expr`, or `None` if it has a model. `captions` names some of its
    /// subformulas.
    ///
    /// The lemmas of a search without simplification are about what the user wrote, but that search
    /// can be far slower. So it alternates with the usual search, under a growing step budget.
    pub(crate) fn refute(
        self,
        expr: &Expr,
        captions: Map<Expr, String>,
        run: &mut Run,
    ) -> Result<Option<Refutation>, Interrupt> {
        let verbatim = Recording {
            skips_simplification: true,
            grammar: self.logic.grammar(),
            captions: Arc::new(captions),
        };
        let simplified = Recording {
            skips_simplification: false,
            ..verbatim.clone()
        };
        let mut step_budget = FIRST_STEP_BUDGET;
        loop {
            let outcome = run.with_step_budget(step_budget, |run| {
                run.without(Technique::Merging, |run| self.lemmas(expr, &verbatim, run))
            })?;
            if let Some(refutation) = outcome {
                return Ok(refutation);
            }
            step_budget = step_budget.saturating_mul(BUDGET_GROWTH);
            let outcome =
                run.with_step_budget(step_budget, |run| self.lemmas(expr, &simplified, run))?;
            if let Some(refutation) = outcome {
                return Ok(refutation);
            }
        }
    }

    /// One attempt of [`refute`](Self::refute).
    fn lemmas(
        self,
        expr: &Expr,
        recording: &Recording,
        run: &mut Run,
    ) -> Result<Option<Refutation>, Interrupt> {
        run.with_scoped_memory(|run| match self.refuting_search(expr, recording, run)? {
            Some(driver) => by_lemmas(&driver, run).map(Some),
            None => Ok(None),
        })
    }

    fn proof_system(self, logic_name: &str) -> Result<System, ProofError> {
        self.logic.proof_system().ok_or_else(|| {
            ProofError::Unsupported(format!("the checker has no rules for {logic_name}"))
        })
    }

    /// Refutes `expr`, reconstructs a proof from the proof log, and has the checker verify it.
    fn prove(self, expr: &Expr, logic_name: &str, run: &mut Run) -> Result<Proof, ProofError> {
        let system = self.proof_system(logic_name)?;
        let recording = Recording {
            skips_simplification: true,
            grammar: self.logic.grammar(),
            captions: Arc::default(),
        };
        let attempt = |run: &mut Run| {
            let mut driver = self
                .refuting_search(expr, &recording, run)?
                .ok_or(ProofError::Satisfiable)?;
            reconstruct::prove(&mut driver, expr, logic_name, system, run)
        };
        let proof = match run.with_scoped_memory(attempt) {
            // Merging `G a & G !a` folds a clash away, and leaves proof reconstruction no trace of
            // it.
            Err(ProofError::Unsupported(_)) => {
                run.without(Technique::Merging, |run| run.with_scoped_memory(attempt))?
            }
            outcome => outcome?,
        };
        proof.verify(expr, logic_name, system, run)?;
        Ok(proof)
    }

    fn verify(
        self,
        expr: &Expr,
        proof: &Proof,
        logic_name: &str,
        run: &mut Run,
    ) -> Result<(), ProofError> {
        proof.verify(expr, logic_name, self.proof_system(logic_name)?, run)
    }
}
