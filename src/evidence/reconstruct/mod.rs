//! From the journal of a refutation to a [`Proof`].
//!
//! Nothing here is trusted: a fault makes a proof that the checker rejects, or none. The work has three parts.
//!
//! - [`replay`] gives each formula of the search its [sense](crate::calculus::ProofTerm), and turns each entry that the
//!   refutation used into steps.
//! - [`bridge`] shows that the search's normal form says what the user's formula says.
//! - Both leave the small gaps to a [`ProofBuilder`], which closes them by resolution from the checker's axioms.

mod builder;
mod learned_clauses;
mod normal_form;
mod replay;
mod terms;

use crate::engine::Driver;
use crate::proof::{Proof, ProofError, System};
use crate::run::{Interrupt, Run};
use crate::syntax::Expr;
use builder::ProofBuilder;
use normal_form::NormalFormProof;
use replay::Replay;

/// Why the proof cannot go on.
enum Stop {
    Interrupted(Interrupt),
    /// The checker has no rule for what the search did with this formula, if it is known.
    NoRule(Option<String>),
}

impl From<Interrupt> for Stop {
    fn from(interrupt: Interrupt) -> Self {
        Self::Interrupted(interrupt)
    }
}

/// `driver` must have refuted `expr` in a run that was recorded, and plain.
pub(crate) fn prove(
    driver: &mut Driver,
    expr: &Expr,
    name: &str,
    system: System,
    run: &mut Run,
) -> Result<Proof, ProofError> {
    proof(driver, expr, name, system, run).map_err(|stop| match stop {
        Stop::Interrupted(interrupt) => interrupt.into(),
        Stop::NoRule(formula) => {
            let about = formula
                .map(|formula| format!(", about `{formula}`"))
                .unwrap_or_default();
            ProofError::Unsupported(format!(
                "the checker has no rule for a step of the refutation{about}"
            ))
        }
    })
}

fn proof(
    driver: &mut Driver,
    expr: &Expr,
    name: &str,
    system: System,
    run: &mut Run,
) -> Result<Proof, Stop> {
    let root = driver.core.as_ref().and_then(|core| core.entry);
    let (proof_log, root) = driver
        .proof_log
        .clone()
        .zip(root)
        .ok_or(Stop::NoRule(None))?;
    let mut builder = ProofBuilder::new(system, run)?;
    let formula = builder
        .table
        .formula(expr, run)?
        .ok_or(Stop::NoRule(None))?;
    let refuted =
        Replay::new(&proof_log.entries(), &mut *driver.rules, &mut builder).step(root, run)?;

    let mut bridge = NormalFormProof::new(&mut builder);
    bridge.normal(formula, run)?;
    for literal in bridge.builder.clause(refuted).to_vec() {
        bridge.normal(literal, run)?;
    }
    builder.assume(refuted);
    let goal = [!formula, !builder.table.first()];
    let conclusion = builder.derive(&goal, run)?;
    Ok(builder.finish(conclusion, name, run)?)
}
