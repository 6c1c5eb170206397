//! What can be asked of a specification.

use super::{Entry, NamedRequirement, Specification};
use crate::calculus::{AnyModel, Logic};
use crate::explain::Refutation;
use crate::model::CheckError;
use crate::run::{Reason, Unknown};
use crate::syntax::{Error, Expr, Op};
use crate::tableau::{Core, Tableau, Validity, Verdict};

impl<L: Logic> Specification<L> {
    /// Whether all the requirements can hold together.
    pub fn satisfiable(&self, tableau: &mut Tableau<L>) -> Verdict<L> {
        let outcome = tableau.within_limits(|decider, run| self.whole.answer(decider, run));
        Verdict::of(outcome.map(|model| model.map(AnyModel::take)))
    }

    /// Whether all the requirements hold in every model.
    pub fn valid(&self, tableau: &mut Tableau<L>) -> Validity<L> {
        self.negated().satisfiable(tableau).denial()
    }

    /// Whether `conclusion` holds wherever this does. See [`implies`](Self::implies).
    pub fn entails(&self, conclusion: &Self, tableau: &mut Tableau<L>) -> Validity<L> {
        Self::valid_if_admitted(self.implies(conclusion), tableau)
    }

    /// Whether the two hold in the same models. See [`iff`](Self::iff).
    pub fn equivalent(&self, other: &Self, tableau: &mut Tableau<L>) -> Validity<L> {
        Self::valid_if_admitted(self.iff(other), tableau)
    }

    fn valid_if_admitted(claim: Result<Self, Error>, tableau: &mut Tableau<L>) -> Validity<L> {
        claim.map_or_else(
            |error| Validity::Unknown(Reason::OutsideLogic(error).into()),
            |claim| claim.valid(tableau),
        )
    }

    /// The one requirement that `conclusion` holds if this does.
    ///
    /// # Errors
    /// If that is outside the logic; or if both have comparisons, and were not
    /// [read together](crate::Reader::read_together).
    pub fn implies(&self, conclusion: &Self) -> Result<Self, Error> {
        self.joined(Op::Implies, conclusion)
    }

    /// The one requirement that both hold or neither does.
    ///
    /// # Errors
    /// As for [`implies`](Self::implies).
    pub fn iff(&self, other: &Self) -> Result<Self, Error> {
        self.joined(Op::Iff, other)
    }

    fn joined(&self, op: Op, other: &Self) -> Result<Self, Error> {
        let whole = self.whole.joined(&op, &other.whole)?;
        L::admit(&whole.stated.formula)?;
        let entries = vec![Entry::unnamed(whole.stated.clone())];
        Ok(Self::of(whole, entries))
    }

    /// Finds requirements that conflict, and from which none can be dropped.
    ///
    /// If some terms are [uninterpreted](Self::uninterpreted), a conflict stands, but fewer of its
    /// requirements might conflict too.
    pub fn core(&self, tableau: &mut Tableau<L>) -> Core<L, &NamedRequirement<L>> {
        let formulas: Vec<Expr> = self
            .requirements
            .iter()
            .map(|own| own.entry.stated.formula.clone())
            .collect();
        let core = tableau.core_among(&formulas, &|logic, model, run| {
            self.whole.with_values(logic, model, run)
        });
        core.named(&self.requirements)
    }

    /// As [`Tableau::refute`], but a requirement goes by its name, or by its line if it is long.
    ///
    /// # Errors
    /// If a limit is reached first.
    pub fn refute(&self, tableau: &mut Tableau<L>) -> Result<Option<Refutation>, Unknown> {
        let captions = self.whole.captions(&self.entries(), &L::GRAMMAR);
        tableau
            .within_limits(|decider, run| decider.refute(&self.whole.stated.formula, captions, run))
    }

    /// Evaluates the requirements on a model, and each comparison on the model's [values](Self::values).
    ///
    /// # Errors
    /// If `model` is not one of this logic, or lacks a value that matters or has one that its variable
    /// cannot take; or if the answer rests on an uninterpreted term, or a limit is reached first.
    pub fn check(&self, model: &L::Model, tableau: &mut Tableau<L>) -> Result<bool, CheckError> {
        let outcome =
            tableau.within_limits(|decider, run| Ok(self.whole.check(decider.logic, model, run)));
        outcome.unwrap_or_else(|unknown| Err(CheckError::Stopped(unknown.reason)))
    }
}
