//! Proof reconstruction: from the proof log of a refutation to a [`Proof`].
//!
//! Nothing here is trusted: a fault makes a proof that the checker rejects, or no proof.
//!
//! 1. [`replay`] turns each entry that the refutation used into steps. For that, [`terms`]
//!    translates the formulas of the search into those of the checker, and [`inferences`] finds the
//!    checker's rule behind each clause.
//! 2. [`normal_form`] proves that the formula which the search refuted is the user's.
//! 3. [`trim`] drops what the conclusion does not need.
//!
//! The first two leave small gaps to a [`ProofBuilder`]. It closes them by resolution, from the
//! axioms that [`instantiation`] picks.

mod builder;
mod inferences;
mod instantiation;
mod normal_form;
mod replay;
mod terms;
mod trim;

use crate::engine::Driver;
use crate::proof::{Proof, ProofError, System};
use crate::run::{Interrupt, Run};
use crate::syntax::Expr;
use builder::ProofBuilder;
use normal_form::NormalFormProof;
use replay::Replay;

/// Why the reconstruction cannot go on.
enum Failure {
    Interrupted(Interrupt),
    /// The checker has no rule for something that the search did.
    NoRule,
    /// The same, where the text of the formula in question is known.
    NoRuleAbout(String),
}

impl From<Interrupt> for Failure {
    fn from(interrupt: Interrupt) -> Self {
        Self::Interrupted(interrupt)
    }
}

impl Failure {
    fn into_error(self) -> ProofError {
        const NO_RULE: &str = "the checker has no rule for a step of the refutation";
        match self {
            Self::Interrupted(interrupt) => interrupt.into(),
            Self::NoRule => ProofError::Unsupported(NO_RULE.into()),
            Self::NoRuleAbout(formula) => {
                ProofError::Unsupported(format!("{NO_RULE}, about `{formula}`"))
            }
        }
    }
}

/// A proof that `expr` has no model in the logic with this `name`.
///
/// `driver` must have refuted `expr` in a run that was recorded, and that skipped simplification.
pub(crate) fn prove(
    driver: &mut Driver,
    expr: &Expr,
    name: &str,
    system: System,
    run: &mut Run,
) -> Result<Proof, ProofError> {
    reconstruct(driver, expr, name, system, run).map_err(Failure::into_error)
}

fn reconstruct(
    driver: &mut Driver,
    expr: &Expr,
    name: &str,
    system: System,
    run: &mut Run,
) -> Result<Proof, Failure> {
    let proof_log = driver.proof_log.clone().ok_or(Failure::NoRule)?;
    let core = driver.core.as_ref().ok_or(Failure::NoRule)?;
    let root = core.entry.ok_or(Failure::NoRule)?;

    let mut builder = ProofBuilder::new(system, run)?;
    let formula = builder.table.translate(expr, run)?.ok_or(Failure::NoRule)?;
    let refutation =
        Replay::new(&proof_log.entries(), &mut *driver.rules, &mut builder).prove(root, run)?;

    let refuted = builder.clause(refutation).to_vec();
    let mut normal_forms = NormalFormProof::new(&mut builder);
    normal_forms.normalise(formula, run)?;
    for literal in refuted {
        normal_forms.normalise(literal, run)?;
    }

    builder.assume(refutation);
    let goal = [!formula, !builder.table.first()];
    let conclusion = builder.derive(&goal, run)?;
    Ok(builder.finish(conclusion, name, run)?)
}
