//! Runs a logic's rules and its shortcuts in turns, until one of them has a verdict.
//!
//! Turns are counted in steps, not in time, so the same input gives the same model.

use super::Strategy;
use super::exhaustive::{Elimination, Graph};
use super::on_the_fly::Search;
use crate::budget::{Interrupt, Reason, Run};
use crate::calculus::{AnyCalculus, AnyModel, Conclusion, Shortcuts};

/// Rules with the engine that runs them: a search that can be put down and taken up again.
pub(crate) struct Driver {
    pub(crate) rules: Box<dyn AnyCalculus>,
    strategy: Strategy,
    search: Search,
    /// The graph of the exhaustive strategy, or of a game with excuses.
    pub(crate) graph: Option<Graph>,
    pub(crate) elimination: Option<Elimination>,
}

impl Driver {
    pub(crate) fn new(rules: Box<dyn AnyCalculus>, strategy: Strategy) -> Self {
        Self { rules, strategy, search: Search::default(), graph: None, elimination: None }
    }

    /// Never returns [`Conclusion::Refined`].
    pub(crate) fn conclude(&mut self, run: &mut Run) -> Result<Conclusion<AnyModel>, Interrupt> {
        loop {
            match self.attempt(run)? {
                Conclusion::Refined => (self.search, self.graph, self.elimination) = (Search::default(), None, None),
                conclusion => return Ok(conclusion),
            }
        }
    }

    /// Like [`conclude`](Self::conclude), but its turn ends after `steps`.
    fn take_turn(&mut self, steps: u64, run: &mut Run) -> Result<Conclusion<AnyModel>, Interrupt> {
        run.turn_ends = run.statistics.steps.saturating_add(steps);
        let outcome = self.conclude(run);
        run.turn_ends = u64::MAX;
        outcome
    }

    fn attempt(&mut self, run: &mut Run) -> Result<Conclusion<AnyModel>, Interrupt> {
        let Self { rules, strategy, search, graph, elimination } = self;
        let (root, rules) = (rules.root(), &mut **rules);
        let witness = if *strategy == Strategy::OnTheFly && !rules.has_excuses() {
            match search.solve(rules, root, run)? {
                Ok(node) => Some(search.witness(&[node], run)?.0),
                Err(_) => None,
            }
        } else {
            let graph = graph.get_or_insert_with(|| Graph::new(root, run));
            let outcome =
                if *strategy == Strategy::OnTheFly { graph.grow(rules, run)? } else { graph.complete(rules, run)? };
            elimination.insert(outcome).witness(graph, run)?
        };
        match witness {
            Some(witness) => rules.survived(witness, run),
            None => rules.eliminated(run),
        }
    }
}

/// Makes the logic's own rules.
pub(crate) type RuleMaker<'a> = &'a dyn Fn(&mut Run) -> Result<Box<dyn AnyCalculus>, Interrupt>;

/// A model, or `None` if there is none. `rules` are made only if the first turn of the shortcuts
/// settles nothing.
pub(crate) fn decide(
    shortcuts: Shortcuts<()>,
    rules: RuleMaker<'_>,
    strategy: Strategy,
    run: &mut Run,
) -> Result<Option<AnyModel>, Interrupt> {
    let mut drivers: Vec<Driver> =
        shortcuts.searches.into_iter().map(|search| Driver::new(search, Strategy::OnTheFly)).collect();
    let mut deferred = shortcuts.deferred.into_iter();
    let mut rules_wanted = !shortcuts.is_decisive;
    let (mut turn, mut next) = (shortcuts.first_turn, 0);
    let mut patience = shortcuts.patience;
    loop {
        if next == drivers.len() {
            if let Some(make) = deferred.next() {
                drivers.push(Driver::new(make(run)?, Strategy::OnTheFly));
            } else if std::mem::take(&mut rules_wanted) {
                drivers.push(Driver::new(rules(run)?, strategy));
            } else {
                (turn, next) = (turn.saturating_add(turn / 2), 0);
            }
        }
        let alone = drivers.len() == 1 && deferred.len() == 0 && !rules_wanted;
        let driver = drivers.get_mut(next).ok_or(Reason::Incomplete)?;
        match driver.take_turn(if alone { u64::MAX } else { turn }, run) {
            Ok(Conclusion::Satisfiable(model)) => {
                let last_turn = patience.filter(|_| next > 0).map(|steps| drivers[0].take_turn(steps, run));
                return Ok(Some(if let Some(Ok(Conclusion::Satisfiable(better))) = last_turn {
                    better
                } else {
                    model
                }));
            }
            Ok(Conclusion::Unsatisfiable) => return Ok(None),
            Ok(Conclusion::Inconclusive | Conclusion::Refined) => {
                drivers.remove(next);
                patience = patience.filter(|_| next > 0);
            }
            Err(interrupt) if interrupt.is_end_of_turn() => next += 1,
            Err(interrupt) => return Err(interrupt),
        }
    }
}
