//! The questions that a specification answers, each within the limits of a [`Tableau`].

use super::{AnyRequirement, NamedRequirement, Specification};
use crate::calculus::Logic;
use crate::explain::Refutation;
use crate::model::CheckError;
use crate::run::{Reason, Unknown};
use crate::syntax::{Error, Expr, Op};
use crate::tableau::{Core, Tableau, Validity, Verdict};

impl<L: Logic> Specification<L> {
    /// Whether all the requirements can hold together.
    pub fn satisfiable(&self, tableau: &mut Tableau<L>) -> Verdict<L> {
        let outcome =
            tableau.within_limits(|decider, run| self.conjunction.find_model(decider, run));
        Verdict::from_outcome(outcome)
    }

    /// Whether all the requirements hold in every model.
    pub fn valid(&self, tableau: &mut Tableau<L>) -> Validity<L> {
        self.negated().satisfiable(tableau).into_validity()
    }

    /// Whether `conclusion` holds wherever this specification does. See [`implies`](Self::implies).
    pub fn entails(&self, conclusion: &Self, tableau: &mut Tableau<L>) -> Validity<L> {
        Self::valid_if_admitted(self.implies(conclusion), tableau)
    }

    /// Whether the two specifications hold in the same models. See [`iff`](Self::iff).
    pub fn equivalent(&self, other: &Self, tableau: &mut Tableau<L>) -> Validity<L> {
        Self::valid_if_admitted(self.iff(other), tableau)
    }

    fn valid_if_admitted(claim: Result<Self, Error>, tableau: &mut Tableau<L>) -> Validity<L> {
        match claim {
            Ok(claim) => claim.valid(tableau),
            Err(error) => Validity::Unknown(Reason::OutsideLogic(error).into()),
        }
    }

    /// A specification whose only requirement is that `conclusion` holds if `self` does.
    ///
    /// # Errors
    /// If the implication is outside the logic; or if both specifications have comparisons, and
    /// were not [read together](crate::Reader::read_together).
    pub fn implies(&self, conclusion: &Self) -> Result<Self, Error> {
        self.joined(Op::Implies, conclusion)
    }

    /// A specification whose only requirement is that both specifications hold or neither does.
    ///
    /// # Errors
    /// As for [`implies`](Self::implies).
    pub fn iff(&self, other: &Self) -> Result<Self, Error> {
        self.joined(Op::Iff, other)
    }

    fn joined(&self, op: Op, other: &Self) -> Result<Self, Error> {
        let joined = self.conjunction.joined(&op, &other.conjunction)?;
        L::admit(&joined.stated.encoded)?;
        let requirements = vec![AnyRequirement::unnamed(joined.stated.clone())];
        Ok(Self::admitted(joined, requirements))
    }

    /// Finds requirements that conflict, and from which none can be dropped.
    ///
    /// If some terms are [uninterpreted](Self::uninterpreted), a conflict stands, but fewer of its
    /// requirements might conflict too.
    pub fn core(&self, tableau: &mut Tableau<L>) -> Core<L, &NamedRequirement<L>> {
        let formulas: Vec<Expr> = self
            .requirements
            .iter()
            .map(|requirement| requirement.inner.stated.encoded.clone())
            .collect();
        let core = tableau.core_among(&formulas, |logic, model, run| {
            self.conjunction.with_values(logic, model, run)
        });
        core.named(&self.requirements)
    }

    /// As [`Tableau::refute`], but a requirement goes by its name, or by its line if it is long.
    ///
    /// # Errors
    /// If a limit is reached first.
    pub fn refute(&self, tableau: &mut Tableau<L>) -> Result<Option<Refutation>, Unknown> {
        let requirements = self.any_requirements();
        let formula = &self.conjunction.stated.encoded;
        tableau.within_limits(|decider, run| {
            let captions = self.conjunction.captions(&requirements, &L::GRAMMAR, run)?;
            decider.refute(formula, captions, run)
        })
    }

    /// Evaluates the requirements on a model, and each comparison on the model's
    /// [values](Self::values).
    ///
    /// # Errors
    /// If `model` is not a model of this logic, or lacks a value that matters or has a value that
    /// its variable cannot take; or if the answer rests on an uninterpreted term, or a limit is
    /// reached first.
    pub fn check(&self, model: &L::Model, tableau: &mut Tableau<L>) -> Result<bool, CheckError> {
        let outcome = tableau
            .within_limits(|decider, run| Ok(self.conjunction.check(decider.logic, model, run)));
        outcome.unwrap_or_else(|unknown| Err(CheckError::Stopped(unknown.reason)))
    }
}
