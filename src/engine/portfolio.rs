//! A portfolio: runs a logic's rules and its shortcuts in time slices, until one of them has a
//! verdict.
//!
//! Slices are counted in steps, not in seconds, so the same input gives the same model.

use super::{Driver, Strategy};
use crate::calculus::{AnyCalculus, AnyModel, Conclusion, MakeRules, Searches, TryMakeRules};
use crate::run::{Interrupt, Reason, Run};

/// A formula that has taken so many steps is hard enough to look for its symmetries.
const STEPS_BEFORE_SYMMETRY_BREAKING: u64 = 1 << 24;

/// Makes the logic's own rules.
pub(crate) type RuleMaker<'a> = &'a dyn Fn(&mut Run) -> Result<Box<dyn AnyCalculus>, Interrupt>;

pub(crate) enum Decision {
    Model(AnyModel),
    /// With the search that has found it.
    Refuted(Box<Driver>),
}

impl Decision {
    pub(crate) fn model(self) -> Option<AnyModel> {
        if let Self::Model(model) = self {
            Some(model)
        } else {
            None
        }
    }
}

/// A search that has not been started.
enum Waiting {
    /// A search that the logic has asked for.
    Shortcut(MakeRules),
    /// The logic's own rules. Absent if a shortcut is known to decide the formula.
    Complete,
    /// The formula with lex-leader constraints, if it has any symmetry.
    SymmetryBreaking(TryMakeRules),
}

/// A decision in progress.
pub(crate) struct Portfolio {
    running: Vec<Driver>,
    /// The last one is the next to start.
    waiting: Vec<Waiting>,
    /// The index of the running search that gets the next slice.
    current: usize,
    /// The length of a slice, in steps. It grows with each round.
    slice: u64,
    steps_spent: u64,
    /// As [`Searches::extra_steps`].
    extra_steps: Option<u64>,
    /// How to run the logic's own rules. Shortcuts always run on the fly.
    strategy: Strategy,
}

impl Portfolio {
    pub(crate) fn new(searches: Searches, strategy: Strategy) -> Self {
        let mut waiting = Vec::from_iter(searches.symmetry_breaking.map(Waiting::SymmetryBreaking));
        if !searches.is_decisive {
            waiting.push(Waiting::Complete);
        }
        waiting.extend(searches.deferred.into_iter().rev().map(Waiting::Shortcut));
        let running = searches
            .immediate
            .into_iter()
            .map(|rules| Driver::new(rules, Strategy::OnTheFly))
            .collect();
        Self {
            running,
            waiting,
            current: 0,
            slice: searches.first_slice,
            steps_spent: 0,
            extra_steps: searches.extra_steps,
            strategy,
        }
    }

    /// The logic's own rules are made only if the first slices of the shortcuts settle nothing.
    pub(crate) fn decide(
        mut self,
        own_rules: RuleMaker<'_>,
        run: &mut Run,
    ) -> Result<Decision, Interrupt> {
        loop {
            if let Some(decision) = self.run_slice(own_rules, u64::MAX, run)? {
                return Ok(decision);
            }
        }
    }

    /// Runs one search for one slice. A search that has no rival gets `solo_steps`.
    pub(crate) fn run_slice(
        &mut self,
        own_rules: RuleMaker<'_>,
        solo_steps: u64,
        run: &mut Run,
    ) -> Result<Option<Decision>, Interrupt> {
        if self.current == self.running.len() {
            self.end_round(own_rules, run)?;
        }
        let steps = match (self.running.len(), &self.waiting[..]) {
            (1, []) => solo_steps,
            (1, [Waiting::SymmetryBreaking(_)]) => solo_steps.min(self.slice),
            _ => self.slice,
        };
        let driver = self
            .running
            .get_mut(self.current)
            .ok_or(Reason::Incomplete)?;
        let before = run.statistics.steps;
        let outcome = driver.run_slice(steps, run);
        self.steps_spent += run.statistics.steps - before;
        match outcome {
            Ok(Conclusion::Satisfiable(model)) => {
                let best = self.better_model(run).unwrap_or(model);
                return Ok(Some(Decision::Model(best)));
            }
            Ok(Conclusion::Unsatisfiable) => {
                let driver = self.running.swap_remove(self.current);
                return Ok(Some(Decision::Refuted(Box::new(driver))));
            }
            Ok(Conclusion::Inconclusive | Conclusion::Refined) => {
                self.running.remove(self.current);
                if self.current == 0 {
                    self.extra_steps = None;
                }
            }
            Err(interrupt) if interrupt.is_end_of_slice() => self.current += 1,
            Err(interrupt) => return Err(interrupt),
        }
        Ok(None)
    }

    /// Every running search has had its slice. Starts the next search that is due, or else a longer
    /// round.
    fn end_round(&mut self, own_rules: RuleMaker<'_>, run: &mut Run) -> Result<(), Interrupt> {
        let is_hard = self.steps_spent >= STEPS_BEFORE_SYMMETRY_BREAKING;
        let is_due =
            |search: &mut Waiting| is_hard || !matches!(search, Waiting::SymmetryBreaking(_));
        let started = match self.waiting.pop_if(is_due) {
            Some(Waiting::Shortcut(make)) => Some(Driver::new(make(run)?, Strategy::OnTheFly)),
            Some(Waiting::Complete) => Some(Driver::new(own_rules(run)?, self.strategy)),
            Some(Waiting::SymmetryBreaking(make)) => {
                make(run)?.map(|rules| Driver::new(rules, Strategy::OnTheFly))
            }
            None => None,
        };
        match started {
            Some(driver) => self.running.push(driver),
            None => {
                self.slice = self.slice.saturating_add(self.slice / 2);
                self.current = 0;
            }
        }
        Ok(())
    }

    /// The current search has a model. Returns that of the first search, if it is preferred and
    /// comes soon enough.
    fn better_model(&mut self, run: &mut Run) -> Option<AnyModel> {
        if self.current == 0 {
            return None;
        }
        match self.running[0].run_slice(self.extra_steps?, run) {
            Ok(Conclusion::Satisfiable(model)) => Some(model),
            _ => None,
        }
    }
}
