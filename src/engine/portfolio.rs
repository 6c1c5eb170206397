//! Runs a logic's rules and its shortcuts in turns, until one of them has a verdict.
//!
//! Turns are counted in steps, not in time, so the same input gives the same model.

use super::{Driver, Strategy};
use crate::calculus::{AnyCalculus, AnyModel, Conclusion, Shortcuts};
use crate::run::{Interrupt, Reason, Run};

/// The steps of the other searches after which a latecomer joins them.
const LATE: u64 = 1 << 24;

/// Makes the logic's own rules.
pub(crate) type RuleMaker<'a> = &'a dyn Fn(&mut Run) -> Result<Box<dyn AnyCalculus>, Interrupt>;

pub(crate) enum Decision {
    Model(AnyModel),
    /// With the search that has found it.
    Refuted(Box<Driver>),
}

impl Decision {
    pub(crate) fn model(self) -> Option<AnyModel> {
        if let Self::Model(model) = self { Some(model) } else { None }
    }
}

/// A decision in progress.
pub(crate) struct Schedule {
    /// Its searches have become `drivers`, and `first_turn` is the length of a turn by now.
    shortcuts: Shortcuts<()>,
    drivers: Vec<Driver>,
    /// Whose turn it is.
    next: usize,
    /// The steps of all turns so far.
    spent: u64,
    strategy: Strategy,
}

impl Schedule {
    pub(crate) fn new(mut shortcuts: Shortcuts<()>, strategy: Strategy) -> Self {
        let drivers = shortcuts.searches.drain(..).map(|search| Driver::new(search, Strategy::OnTheFly)).collect();
        shortcuts.deferred.reverse();
        Self { shortcuts, drivers, next: 0, spent: 0, strategy }
    }

    /// `rules` are made only if the first turn of the shortcuts settles nothing.
    pub(crate) fn decide(mut self, rules: RuleMaker<'_>, run: &mut Run) -> Result<Decision, Interrupt> {
        loop {
            if let Some(decision) = self.take_turn(rules, u64::MAX, run)? {
                return Ok(decision);
            }
        }
    }

    /// Gives one search its turn. One that has no rival gets `solo` steps.
    pub(crate) fn take_turn(
        &mut self,
        rules: RuleMaker<'_>,
        solo: u64,
        run: &mut Run,
    ) -> Result<Option<Decision>, Interrupt> {
        let Self {
            shortcuts: Shortcuts { deferred, latecomer, is_decisive, first_turn: turn, patience, .. },
            drivers,
            next,
            spent,
            strategy,
        } = self;
        if *next == drivers.len() {
            if let Some(make) = deferred.pop() {
                drivers.push(Driver::new(make(run)?, Strategy::OnTheFly));
            } else if !std::mem::replace(is_decisive, true) {
                drivers.push(Driver::new(rules(run)?, *strategy));
            } else if let Some(make) = latecomer.take_if(|_| *spent >= LATE) {
                drivers.extend(make(run)?.map(|rules| Driver::new(rules, Strategy::OnTheFly)));
                return Ok(None);
            } else {
                (*turn, *next) = (turn.saturating_add(*turn / 2), 0);
            }
        }
        let is_alone = drivers.len() == 1 && deferred.is_empty() && *is_decisive;
        let driver = drivers.get_mut(*next).ok_or(Reason::Incomplete)?;
        let solo = if latecomer.is_some() { solo.min(*turn) } else { solo };
        let before = run.statistics.steps;
        let outcome = driver.take_turn(if is_alone { solo } else { *turn }, run);
        *spent += run.statistics.steps - before;
        match outcome {
            Ok(Conclusion::Satisfiable(mut model)) => {
                let last_turn = patience.filter(|_| *next > 0).map(|steps| drivers[0].take_turn(steps, run));
                if let Some(Ok(Conclusion::Satisfiable(better))) = last_turn {
                    model = better;
                }
                return Ok(Some(Decision::Model(model)));
            }
            Ok(Conclusion::Unsatisfiable) => return Ok(Some(Decision::Refuted(Box::new(drivers.swap_remove(*next))))),
            Ok(Conclusion::Inconclusive | Conclusion::Refined) => {
                drivers.remove(*next);
                *patience = patience.filter(|_| *next > 0);
            }
            Err(interrupt) if interrupt.is_end_of_turn() => *next += 1,
            Err(interrupt) => return Err(interrupt),
        }
        Ok(None)
    }
}
