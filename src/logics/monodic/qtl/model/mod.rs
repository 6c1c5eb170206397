//! The model checker: evaluates a formula with constants on a quasimodel that names them.
//!
//! `R(x, c)` is a predicate of `x` alone, whose extension is a [`projection`] of that of `R`. Once
//! each such predicate is in the model, the quasimodel's own checker can evaluate a monodic
//! formula. Any other formula needs [`tables`].

mod projection;
mod separated;
mod tables;

pub(super) use separated::Separated;

use crate::logics::monodic::quasimodel::{Atoms, Domain, Quasimodel};
use crate::model::{CheckError, require};
use crate::run::Run;
use crate::syntax::Expr;
use projection::Projection;

pub(super) fn holds(
    model: &Quasimodel,
    expr: &Expr,
    domain: Domain,
    run: &mut Run,
) -> Result<bool, CheckError> {
    let separated = Separated::of(expr, run)?;
    if separated.constants.is_empty() && separated.is_monodic {
        return model.satisfies(&separated.expr, domain, Atoms::Propositions, run);
    }
    model.verify()?;
    for constant in separated.constants.iter() {
        require!(
            model.moment(0).objects.contains_key(constant),
            "the model has no constant {constant}"
        );
    }
    run.with_scoped_memory(|run| {
        let mut projection = Projection::default();
        let expr = projection.rewrite(&separated, run)?;
        let model = projection.project(model, run)?;
        if separated.is_monodic {
            return model.satisfies(&expr, domain, Atoms::Propositions, run);
        }
        // Evaluating `true` verifies the domain assumption, which the tables do not look at.
        model.satisfies(&Expr::constant(true), domain, Atoms::Propositions, run)?;
        tables::holds(&model, &expr, run)
    })
}
