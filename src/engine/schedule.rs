//! Runs a logic's rules and its shortcuts in turns, until one of them has a verdict.
//!
//! Turns are counted in steps, not in time, so the same input gives the same model.

use super::exhaustive::{Elimination, Graph};
use super::on_the_fly::Search;
use crate::calculus::{Conclusion, Eliminator, Interrupt, Logic, Run};
use crate::{Formula, Reason, Strategy, Technique};

const FIRST_TURN: u64 = 1 << 14;

/// A search that can be put down and taken up again.
pub(crate) trait Task<M>: Send {
    /// Never returns [`Conclusion::Refined`].
    fn resume(&mut self, run: &mut Run) -> Result<Conclusion<M>, Interrupt>;
}

/// Rules with the engine that runs them.
pub(crate) struct Driver<R: Eliminator> {
    pub(crate) rules: R,
    strategy: Strategy,
    search: Search<R::State>,
    /// The graph of the exhaustive strategy, or of a game with excuses.
    pub(crate) graph: Option<Graph<R::State>>,
    pub(crate) elimination: Option<Elimination>,
}

impl<R: Eliminator> Driver<R> {
    pub(crate) fn new(rules: R, strategy: Strategy) -> Self {
        Self { rules, strategy, search: Search::default(), graph: None, elimination: None }
    }

    pub(crate) fn conclude(&mut self, run: &mut Run) -> Result<Conclusion<R::Model>, Interrupt> {
        loop {
            match self.attempt(run)? {
                Conclusion::Refined => {
                    run.release(
                        std::mem::take(&mut self.search).bytes() + self.graph.take().map_or(0, |graph| graph.bytes),
                    );
                }
                conclusion => return Ok(conclusion),
            }
        }
    }

    fn attempt(&mut self, run: &mut Run) -> Result<Conclusion<R::Model>, Interrupt> {
        let Self { rules, strategy, search, graph, elimination } = self;
        let root = rules.root();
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
            Some(witness) => rules.survived(&witness, run),
            None => rules.eliminated(run),
        }
    }
}

impl<R: Eliminator> Task<R::Model> for Driver<R> {
    fn resume(&mut self, run: &mut Run) -> Result<Conclusion<R::Model>, Interrupt> {
        self.conclude(run)
    }
}

/// Searches that take turns with a logic's rules. See [`Logic::shortcuts`].
pub struct Shortcuts<M> {
    tasks: Vec<Box<dyn Task<M>>>,
    decisive: bool,
    /// The length of the first turn, in steps.
    pub(crate) first_turn: u64,
}

impl<M> Shortcuts<M> {
    /// Adds rules that may conclude nothing, or never end.
    pub fn add(&mut self, rules: impl Eliminator<Model = M>) {
        self.tasks.push(Box::new(Driver::new(rules, Strategy::OnTheFly)));
    }

    /// Adds rules that decide this formula, so that the logic's own need not run.
    pub fn add_decisive(&mut self, rules: impl Eliminator<Model = M>) {
        self.add(rules);
        self.decisive = true;
    }
}

/// A model of `formula`, or `None` if it has none.
pub(crate) fn decide<L: Logic>(
    logic: &L,
    formula: &Formula<L>,
    strategy: Strategy,
    run: &mut Run,
) -> Result<Option<L::Model>, Interrupt> {
    let mut shortcuts = Shortcuts { tasks: Vec::new(), decisive: false, first_turn: FIRST_TURN };
    if strategy == Strategy::OnTheFly && run.uses(Technique::Shortcuts) {
        logic.shortcuts(formula, &mut shortcuts, run)?;
    }
    // The logic's own rules are made only if the first turn of the shortcuts settles nothing.
    let (mut tasks, mut rules_wanted) = (shortcuts.tasks, !shortcuts.decisive);
    let (mut turn, mut next) = (shortcuts.first_turn, 0);
    loop {
        if next == tasks.len() {
            if std::mem::take(&mut rules_wanted) {
                tasks.push(Box::new(Driver::new(logic.rules(formula, run)?, strategy)));
            } else {
                (turn, next) = (turn.saturating_add(turn / 2), 0);
            }
        }
        let alone = tasks.len() == 1 && !rules_wanted;
        let task = tasks.get_mut(next).ok_or(Reason::Incomplete)?;
        run.turn_ends = if alone { u64::MAX } else { run.statistics.steps.saturating_add(turn) };
        let outcome = task.resume(run);
        run.turn_ends = u64::MAX;
        match outcome {
            Ok(Conclusion::Satisfiable(model)) => return Ok(Some(model)),
            Ok(Conclusion::Unsatisfiable) => return Ok(None),
            Ok(Conclusion::Inconclusive | Conclusion::Refined) => drop(tasks.remove(next)),
            Err(interrupt) if interrupt.is_end_of_turn() => next += 1,
            Err(interrupt) => return Err(interrupt),
        }
    }
}
