//! The incremental search of a session.
//!
//! Its rules are made from the background alone, and each assumption becomes one more demand on its
//! root label. So all that the search learns holds for every question.

use super::BYTES_PER_MAP_ENTRY;
use super::question::Question;
use crate::calculus::Extension;
use crate::dag::Id;
use crate::engine::{Driver, Strategy};
use crate::run::{Interrupt, Reservation, Run};
use crate::syntax::Expr;
use crate::tableau::Decider;
use crate::util::hash::{Map, Set};
use std::iter;

/// The background formula, with the search that is kept for it.
pub(super) struct Background {
    formula: Expr,
    /// `a | !a` for assumptions `a` that the rules can take only if they are subformulas from the
    /// start.
    tautologies: Vec<Expr>,
    /// Made when a question first needs it.
    search: Option<IncrementalSearch>,
}

impl Background {
    pub(super) fn new(formula: Expr) -> Self {
        Self {
            formula,
            tautologies: Vec::new(),
            search: None,
        }
    }

    /// Drops all but the formula.
    pub(super) fn forget(&mut self) {
        self.search = None;
        self.tautologies = Vec::new();
    }

    pub(super) fn conjoined_with(&self, formulas: &[Expr]) -> Expr {
        Expr::conjunction(iter::once(&self.formula).chain(formulas))
    }

    pub(super) fn search_mut(&mut self) -> Option<&mut IncrementalSearch> {
        self.search.as_mut()
    }

    /// The demand that stands for each assumption, if the search can take them all.
    pub(super) fn demands(
        &mut self,
        question: &Question<'_>,
        run: &mut Run,
    ) -> Result<Option<Vec<Id>>, Interrupt> {
        let mut extensions = self.extensions(question, run)?;
        while extensions.contains(&Extension::Outgrown) {
            // Make the rules again, with the assumptions that they could not take as subformulas.
            self.search = None;
            let outgrown = iter::zip(question.assumptions, extensions)
                .filter(|(_, extension)| *extension == Extension::Outgrown)
                .map(|(assumption, _)| assumption);
            let outgrown = Expr::conjunction(outgrown);
            let tautology = &outgrown | !&outgrown;
            if self.tautologies.contains(&tautology) {
                return Ok(None);
            }
            if !question.decider.logic.admits(&(self.root() & &tautology)) {
                return Ok(None);
            }
            self.tautologies.push(tautology);
            extensions = self.extensions(question, run)?;
        }
        // A game with excuses is solved on one fixed graph, so its root cannot change.
        match &self.search {
            Some(search) if !search.driver.rules.has_excuses() => Ok(as_demands(&extensions)),
            _ => Ok(None),
        }
    }

    /// Whether a model of each assumption is known to be a model of their conjunction. Otherwise
    /// each assumption may hold on a different path, or of a different individual.
    pub(super) fn is_conjunctive(
        &mut self,
        question: &Question<'_>,
        run: &mut Run,
    ) -> Result<bool, Interrupt> {
        if self.search.is_none() || self.demands(question, run)?.is_none() {
            return Ok(false);
        }
        let extensions = self.extensions(question, run)?;
        Ok(extensions
            .iter()
            .all(|extension| matches!(extension, Extension::Added(_))))
    }

    /// The formula from which the rules are made.
    fn root(&self) -> Expr {
        self.conjoined_with(&self.tautologies)
    }

    /// Extends the rules by each assumption. Makes the search first, if there is none.
    fn extensions(
        &mut self,
        question: &Question<'_>,
        run: &mut Run,
    ) -> Result<Vec<Extension>, Interrupt> {
        let search = match self.search.take() {
            Some(search) => search,
            None => IncrementalSearch::new(question.decider, &self.root(), run)?,
        };
        let search = self.search.insert(search);
        question
            .assumptions
            .iter()
            .map(|assumption| search.extend(assumption, run))
            .collect()
    }
}

/// The demands of `extensions`, if they can all stand in one label. At most one may be existential.
fn as_demands(extensions: &[Extension]) -> Option<Vec<Id>> {
    let mut demands = Vec::with_capacity(extensions.len());
    let mut has_existential = false;
    for &extension in extensions {
        match extension {
            Extension::Added(demand) => demands.push(demand),
            Extension::Existential(demand) if !has_existential => {
                has_existential = true;
                demands.push(demand);
            }
            _ => return None,
        }
    }
    Some(demands)
}

/// An on-the-fly search, with the assumptions that its rules have been extended by.
pub(super) struct IncrementalSearch {
    pub(super) driver: Driver,
    extensions: Map<Expr, Extension>,
    /// The steps that making the rules took, or their costliest extension. A fresh decision would
    /// spend them again.
    pub(super) setup_steps: u64,
    /// The memory of `extensions`.
    reservation: Reservation,
}

impl IncrementalSearch {
    fn new(decider: Decider<'_>, root: &Expr, run: &mut Run) -> Result<Self, Interrupt> {
        let steps_before = run.statistics.steps;
        let driver = Driver::new(decider.logic.rules(root, run)?, Strategy::OnTheFly);
        Ok(Self {
            driver,
            extensions: Map::default(),
            setup_steps: run.statistics.steps - steps_before,
            reservation: run.reservation(),
        })
    }

    /// Extends the rules by `formula`, unless that has been done before.
    fn extend(&mut self, formula: &Expr, run: &mut Run) -> Result<Extension, Interrupt> {
        if let Some(&extension) = self.extensions.get(formula) {
            return Ok(extension);
        }
        let steps_before = run.statistics.steps;
        let extension = self.driver.rules.extend(formula, run)?;
        self.setup_steps = self.setup_steps.max(run.statistics.steps - steps_before);
        self.reservation.add(BYTES_PER_MAP_ENTRY);
        self.extensions.insert(formula.clone(), extension);
        Ok(extension)
    }

    /// The indices of the `demands` that are in the core of the dead root: the failed assumptions.
    ///
    /// A demand that the background makes anyway is left out, and of equal demands only the first
    /// counts.
    pub(super) fn failed_assumptions(&self, demands: &[Id]) -> Vec<usize> {
        let mut seen: Set<Id> = self.driver.rules.root().iter().collect();
        let core = self.driver.core.as_ref();
        let mut failed = Vec::new();
        for (index, &demand) in demands.iter().enumerate() {
            let is_in_core = core.is_none_or(|core| core.demands.contains(demand));
            if is_in_core && seen.insert(demand) {
                failed.push(index);
            }
        }
        failed
    }
}
