//! A cache of a session's latest models, with least-recently-used eviction.
//!
//! Evaluating the assumptions on a model of the background is usually far cheaper than a search.

use super::BYTES_PER_MAP_ENTRY;
use super::question::Question;
use crate::calculus::{AnyLogic, AnyModel};
use crate::model::CheckError;
use crate::run::{Interrupt, Reservation, Run};
use crate::syntax::Expr;
use crate::util::hash::Map;
use std::any::Any;

const MAX_MODELS: usize = 8;
/// Checking cached models may be wasted, so it gets the steps of a typical search divided by this.
const LOOKUP_DIVISOR: u64 = 4;
/// The steps that checking cached models gets beyond that share.
const EXTRA_LOOKUP_STEPS: u64 = 1 << 10;
/// In the moving average of a search's steps, the old average has this weight, and the latest
/// search has 1.
const HISTORY_WEIGHT: u64 = 3;

#[derive(Default)]
pub(super) struct ModelCache {
    /// The most recently used model comes first.
    models: Vec<CachedModel>,
    /// An exponential moving average of the steps that a search for a model takes.
    typical_steps: u64,
}

/// A model of the background.
struct CachedModel {
    model: Box<dyn Any + Send>,
    /// The truth in `model` of each assumption that has been evaluated on it.
    truths: Map<Expr, bool>,
    /// The memory of `truths`.
    reservation: Reservation,
}

impl ModelCache {
    pub(super) fn is_empty(&self) -> bool {
        self.models.is_empty()
    }

    pub(super) fn clear(&mut self) {
        self.models = Vec::new();
    }

    /// Adds a copy of `model`, which a search of `search_steps` steps has found for `question`.
    pub(super) fn insert(
        &mut self,
        model: &AnyModel,
        question: &Question<'_>,
        search_steps: u64,
        run: &Run,
    ) {
        self.typical_steps =
            (HISTORY_WEIGHT * self.typical_steps + search_steps) / (HISTORY_WEIGHT + 1);
        let truths = question
            .assumptions
            .iter()
            .map(|assumption| (assumption.clone(), true))
            .collect();
        self.models.truncate(MAX_MODELS - 1);
        let cached = CachedModel {
            model: question.decider.logic.copy(&*model.0),
            truths,
            reservation: run.reservation(),
        };
        self.models.insert(0, cached);
    }

    /// A copy of a cached model that satisfies `question`, if one is found soon enough.
    ///
    /// If the question `is_conjunctive`, it is enough that the model satisfies each assumption by
    /// itself.
    pub(super) fn find(
        &mut self,
        question: &Question<'_>,
        is_conjunctive: bool,
        run: &mut Run,
    ) -> Result<Option<AnyModel>, Interrupt> {
        let logic = question.decider.logic;
        let deadline =
            run.statistics.steps + self.typical_steps / LOOKUP_DIVISOR + EXTRA_LOOKUP_STEPS;
        for index in 0..self.models.len() {
            if run.statistics.steps > deadline {
                break;
            }
            let cached = &mut self.models[index];
            if cached.satisfies_each(question.assumptions, logic, run)?
                && (is_conjunctive || cached.satisfies(&question.conjunction, logic, run)?)
            {
                let model = AnyModel(logic.copy(&*cached.model));
                self.models[..=index].rotate_right(1);
                return Ok(Some(model));
            }
        }
        Ok(None)
    }
}

impl CachedModel {
    /// Whether each of `assumptions` is true in the model. Each is evaluated at most once.
    fn satisfies_each(
        &mut self,
        assumptions: &[Expr],
        logic: &dyn AnyLogic,
        run: &mut Run,
    ) -> Result<bool, Interrupt> {
        run.step(assumptions.len())?;
        let is_known_false = |assumption: &Expr| self.truths.get(assumption) == Some(&false);
        if assumptions.iter().any(is_known_false) {
            return Ok(false);
        }
        for assumption in assumptions.iter().rev() {
            if self.truths.contains_key(assumption) {
                continue;
            }
            let truth = self.satisfies(assumption, logic, run)?;
            self.truths.insert(assumption.clone(), truth);
            self.reservation
                .set(BYTES_PER_MAP_ENTRY * self.truths.len());
            if !truth {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn satisfies(
        &self,
        expr: &Expr,
        logic: &dyn AnyLogic,
        run: &mut Run,
    ) -> Result<bool, Interrupt> {
        match logic.check(&*self.model, expr, run) {
            Ok(truth) => Ok(truth),
            // The model was found for another question, so it may lack a name that `expr` has.
            Err(CheckError::NoModel(_)) => Ok(false),
            Err(CheckError::Stopped(reason)) => Err(reason.into()),
        }
    }
}
