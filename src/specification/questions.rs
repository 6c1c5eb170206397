//! What can be asked of a specification.

use super::values::Valuer;
use super::{NamedRequirement, Specification};
use crate::budget::{Interrupt, Limits, Reason, Run, Unknown};
use crate::calculus::{Formula, Logic};
use crate::explain::Refutation;
use crate::hash::Map;
use crate::model::{CheckError, ModelError};
use crate::syntax::{Error, ErrorKind, Expr, Listing, Op, Stated, Text, shortened};
use crate::tableau::{Core, Tableau, Validity, Verdict};
use std::any::Any;
use std::sync::Arc;

/// In characters.
const LONGEST_CAPTION: usize = 100;

impl<L: Logic> Specification<L> {
    /// Whether all the requirements can hold together.
    pub fn satisfiable(&self, tableau: &mut Tableau<L>) -> Verdict<L> {
        match tableau.satisfiable(self.formula()) {
            Verdict::Satisfiable(model) => self
                .with_values(tableau.logic(), model, &mut unlimited())
                .map_or_else(|stop| Verdict::Unknown(stop.into()), Verdict::Satisfiable),
            other => other,
        }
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
        claim.map_or_else(|error| Validity::Unknown(Reason::OutsideLogic(error).into()), |claim| claim.valid(tableau))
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
        let is_apart = match (&self.variables, &other.variables, self, other) {
            (Some(own), Some(others), ..) => !Arc::ptr_eq(own, others),
            (Some(variables), None, _, plain) | (None, Some(variables), plain, _) => {
                let is_taken = |op: &Op| matches!(op, Op::Atom(atom) if variables.reserves(atom));
                Listing::new(&plain.whole.formula).iter().any(|entry| is_taken(entry.expr.op()))
            }
            (None, None, ..) => false,
        };
        if is_apart {
            let error = Error::new(ErrorKind::OutsideLogic, "the two specifications do not share their variables");
            return Err(error.with_hint("read them with `Reader::read_together`"));
        }
        let join = |part: fn(&Stated) -> &Expr| {
            Expr::node(op.clone(), [part(&self.whole).clone(), part(&other.whole).clone()])
        };
        let stated = Stated { formula: join(|stated| &stated.formula), outline: join(|stated| &stated.outline) };
        L::admit(&stated.formula)?;
        let joined = Self::of(
            vec![NamedRequirement::new(None, None, stated)],
            self.variables.clone().or_else(|| other.variables.clone()),
        );
        Ok(Self { is_abstracted: self.is_abstracted || other.is_abstracted, ..joined })
    }

    /// Finds requirements that conflict, and from which none can be dropped.
    ///
    /// If some terms are [uninterpreted](Self::uninterpreted), a conflict stands, but fewer of its
    /// requirements might conflict too.
    pub fn core(&self, tableau: &mut Tableau<L>) -> Core<L, &NamedRequirement<L>> {
        match tableau.core(self.requirements.iter().map(|requirement| (requirement, requirement.formula()))) {
            Core::Consistent(model) => self
                .with_values(tableau.logic(), model, &mut unlimited())
                .map_or_else(|stop| Core::Unknown(stop.into()), Core::Consistent),
            other => other,
        }
    }

    /// As [`Tableau::refute`], but a requirement goes by its name, or by its line if it is long.
    ///
    /// # Errors
    /// If a limit is reached first.
    pub fn refute(&self, tableau: &mut Tableau<L>) -> Result<Option<Refutation>, Unknown> {
        let mut captions = Map::default();
        for requirement in &self.requirements {
            let text = shortened(&Text::new(&self.worded(&requirement.stated).outline, &L::GRAMMAR), LONGEST_CAPTION);
            let is_long = text.chars().count() >= LONGEST_CAPTION && requirement.location.is_some();
            let caption = if is_long || requirement.name.is_some() { requirement.to_string() } else { text };
            captions.entry(requirement.stated.formula.clone()).or_insert(caption);
        }
        tableau.within_limits(|decider, run| decider.refute(&self.whole.formula, captions, run))
    }

    /// Evaluates the requirements on a model, and each comparison on the model's [values](Self::values).
    ///
    /// # Errors
    /// If `model` is not one of this logic, or lacks a value that matters or has one that its variable
    /// cannot take; or if the answer rests on an uninterpreted term, or a limit is reached first.
    pub fn check(&self, model: &L::Model, tableau: &mut Tableau<L>) -> Result<bool, CheckError> {
        let Some(variables) = &self.variables else { return tableau.check(model, self.formula()) };
        let checker = checker(tableau.logic());
        Valuer::new(variables, &self.whole, self.is_abstracted, &checker).check(model, &mut unlimited())
    }

    pub(super) fn with_values(&self, logic: &L, model: L::Model, run: &mut Run) -> Result<L::Model, Interrupt> {
        let Some(variables) = &self.variables else { return Ok(model) };
        let checker = checker(logic);
        let valued = Valuer::new(variables, &self.whole, self.is_abstracted, &checker).interpret(&model, run);
        match valued.and_then(|valued| valued.downcast().map_err(|_| of_another_kind())) {
            Ok(valued) => Ok(*valued),
            Err(CheckError::NoModel(error)) => Err(Reason::BadModel(error.to_string()).into()),
            Err(CheckError::Stopped(reason)) => Err(reason.into()),
        }
    }
}

/// Values take time linear in the model and the comparisons.
fn unlimited() -> Run {
    Run::new(Limits::default(), None)
}

fn checker<L: Logic>(logic: &L) -> impl Fn(&dyn Any, &Expr, &mut Run) -> Result<Option<bool>, CheckError> {
    move |model, expr, run| {
        let model = model.downcast_ref().ok_or_else(of_another_kind)?;
        Formula::new(expr).ok().map(|formula| logic.check_within(model, &formula, run)).transpose()
    }
}

fn of_another_kind() -> CheckError {
    ModelError::new("the model is not of this logic's kind").into()
}
