//! What stands behind `unsat`: the lemmas for a reader, and a proof for the checker.

use super::{Decider, Tableau};
use crate::calculus::{Formula, Logic};
use crate::engine::{Decision, Driver, Strategy};
use crate::evidence::by_lemmas;
use crate::evidence::reconstruct;
use crate::explain::Refutation;
use crate::proof::{Proof, ProofError, System};
use crate::run::proof_log::Recording;
use crate::run::{Interrupt, Run, Technique, Unknown};
use crate::syntax::Expr;
use crate::util::hash::Map;
use std::sync::Arc;

/// The steps of the first attempt at a refutation that keeps the user's formulas as they are.
const FIRST_ATTEMPT: u64 = 1 << 23;

impl<L: Logic> Tableau<L> {
    /// Why `formula` has no model: the lemmas that the default search used, the conclusion first.
    /// It is `None` if there is a model.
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

    /// A proof that `formula` has no model, which has passed [`verify`](Self::verify). To prove a formula valid,
    /// negate it.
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
    /// If there is a model, if the checker has no rule for the refutation, or if a limit is reached first.
    pub fn prove(&mut self, formula: impl Into<Formula<L>>) -> Result<Proof, ProofError> {
        let formula = formula.into();
        flattened(
            self.within_limits(|decider, run| raised(decider.prove(formula.expr(), L::NAME, run))),
        )
    }

    /// Like [`prove`](Self::prove), but `None` if it meets a limit, or takes far longer than the latest call did.
    #[cfg(feature = "proptest")]
    pub(crate) fn try_proving(&mut self, expr: &Expr) -> Option<Result<Proof, ProofError>> {
        let steps = self
            .statistics()
            .steps
            .saturating_mul(64)
            .max(FIRST_ATTEMPT);
        self.within_limits(|decider, run| {
            run.with_step_budget(steps, |run| raised(decider.prove(expr, L::NAME, run)))
        })
        .ok()?
    }

    /// Checks that `proof` refutes `formula`. The checker shares nothing with the search.
    ///
    /// # Errors
    /// [`ProofError::Rejected`] if it does not. Otherwise, if the logic has no proofs or a limit is reached first.
    pub fn verify(
        &mut self,
        formula: impl Into<Formula<L>>,
        proof: &Proof,
    ) -> Result<(), ProofError> {
        let formula = formula.into();
        flattened(self.within_limits(|decider, run| {
            raised(decider.verify(formula.expr(), proof, L::NAME, run))
        }))
    }
}

/// Takes a limit out of the error, so that the run can say how far it got.
fn raised<T>(outcome: Result<T, ProofError>) -> Result<Result<T, ProofError>, Interrupt> {
    if let Err(ProofError::Unknown(unknown)) = outcome {
        Err(unknown.reason.into())
    } else {
        Ok(outcome)
    }
}

fn flattened<T>(outcome: Result<Result<T, ProofError>, Unknown>) -> Result<T, ProofError> {
    outcome.unwrap_or_else(|unknown| Err(ProofError::Unknown(Box::new(unknown))))
}

impl Decider<'_> {
    /// The search that has refuted `expr`, with its journal.
    fn recorded(
        mut self,
        expr: &Expr,
        recording: Recording,
        run: &mut Run,
    ) -> Result<Option<Box<Driver>>, Interrupt> {
        self.strategy = Strategy::OnTheFly;
        run.recording = Some(recording);
        let decision = self.decision(expr, run);
        run.recording = None;
        match decision? {
            Decision::Model(model) => self.checked(model, expr, run).map(|_| None),
            Decision::Refuted(driver) => Ok(Some(driver)),
        }
    }

    /// A search without simplifications speaks of what the user wrote, but can be far slower. So both kinds get turns.
    pub(crate) fn refute(
        self,
        expr: &Expr,
        captions: Map<Expr, String>,
        run: &mut Run,
    ) -> Result<Option<Refutation>, Interrupt> {
        let captions = Arc::new(captions);
        let attempt = |skips_simplification, run: &mut Run| {
            let recording = Recording {
                skips_simplification,
                grammar: self.logic.grammar(),
                captions: captions.clone(),
            };
            run.scoped(|run| {
                self.recorded(expr, recording, run)?
                    .map(|driver| by_lemmas(&driver, run))
                    .transpose()
            })
        };
        let mut steps = FIRST_ATTEMPT;
        loop {
            if let Some(outcome) = run.with_step_budget(steps, |run| {
                run.without(Technique::Merging, |run| attempt(true, run))
            })? {
                return Ok(outcome);
            }
            steps = steps.saturating_mul(4);
            if let Some(outcome) = run.with_step_budget(steps, |run| attempt(false, run))? {
                return Ok(outcome);
            }
        }
    }

    fn system(self, name: &str) -> Result<System, ProofError> {
        self.logic
            .proof_system()
            .ok_or_else(|| ProofError::Unsupported(format!("the checker has no rules for {name}")))
    }

    fn prove(self, expr: &Expr, name: &str, run: &mut Run) -> Result<Proof, ProofError> {
        let system = self.system(name)?;
        let recording = Recording {
            skips_simplification: true,
            grammar: self.logic.grammar(),
            captions: Arc::default(),
        };
        let attempt = |run: &mut Run| {
            let mut driver = self
                .recorded(expr, recording.clone(), run)?
                .ok_or(ProofError::Satisfiable)?;
            reconstruct::prove(&mut driver, expr, name, system, run)
        };
        let proof = match run.scoped(attempt) {
            // Merging `G a & G !a` folds a clash away, and leaves the prover no trace of it.
            Err(ProofError::Unsupported(_)) => {
                run.without(Technique::Merging, |run| run.scoped(attempt))
            }
            outcome => outcome,
        }?;
        proof.verify(expr, name, system, run).map(|()| proof)
    }

    fn verify(
        self,
        expr: &Expr,
        proof: &Proof,
        name: &str,
        run: &mut Run,
    ) -> Result<(), ProofError> {
        proof.verify(expr, name, self.system(name)?, run)
    }
}
