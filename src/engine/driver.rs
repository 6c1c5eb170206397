//! One calculus with the strategy that runs it: a search that can be paused and resumed.

use super::Strategy;
use super::exhaustive::{Elimination, Graph};
use super::on_the_fly::{Core, Search, Solution};
use crate::calculus::{AnyCalculus, AnyModel, Conclusion};
use crate::dag::FormulaSet;
use crate::run::proof_log::ProofLog;
use crate::run::{Interrupt, Run};

pub(crate) struct Driver {
    pub(crate) rules: Box<dyn AnyCalculus>,
    /// What the root demands beside the rules' own demands. These may change between calls only
    /// while there is no `graph`.
    pub(crate) assumptions: FormulaSet,
    strategy: Strategy,
    search: Search,
    /// The graph of the exhaustive strategy, or of a game with excuses.
    pub(crate) graph: Option<Graph>,
    pub(crate) elimination: Option<Elimination>,
    /// The core of the root, once the root is dead.
    pub(crate) core: Option<Core>,
    pub(crate) proof_log: Option<ProofLog>,
}

impl Driver {
    pub(crate) fn new(rules: Box<dyn AnyCalculus>, strategy: Strategy) -> Self {
        Self {
            rules,
            assumptions: FormulaSet::new(),
            strategy,
            search: Search::default(),
            graph: None,
            elimination: None,
            core: None,
            proof_log: None,
        }
    }

    /// Searches, and starts again whenever the rules refine themselves. So it never returns
    /// [`Conclusion::Refined`].
    pub(crate) fn conclude(&mut self, run: &mut Run) -> Result<Conclusion<AnyModel>, Interrupt> {
        let log = if run.recording.is_some() {
            Some(self.proof_log.get_or_insert_default().clone())
        } else {
            None
        };
        let outer_log = std::mem::replace(&mut run.proof_log, log);
        let mut outcome = self.search_once(run);
        while let Ok(Conclusion::Refined) = outcome {
            self.search = Search::default();
            self.graph = None;
            self.elimination = None;
            outcome = self.search_once(run);
        }
        run.proof_log = outer_log;
        outcome
    }

    /// Like [`conclude`](Self::conclude), for a time slice of so many `steps`.
    pub(crate) fn run_slice(
        &mut self,
        steps: u64,
        run: &mut Run,
    ) -> Result<Conclusion<AnyModel>, Interrupt> {
        run.slice_end = run.statistics.steps.saturating_add(steps);
        let outcome = self.conclude(run);
        run.slice_end = u64::MAX;
        outcome
    }

    fn search_once(&mut self, run: &mut Run) -> Result<Conclusion<AnyModel>, Interrupt> {
        let root = self.rules.root().union(&self.assumptions);
        if self.strategy == Strategy::OnTheFly && !self.rules.has_excuses() {
            self.search_on_the_fly(root, run)
        } else {
            self.solve_game(root, run)
        }
    }

    fn search_on_the_fly(
        &mut self,
        root: FormulaSet,
        run: &mut Run,
    ) -> Result<Conclusion<AnyModel>, Interrupt> {
        match self.search.solve(&mut *self.rules, root, run)? {
            Solution::Won(node) => {
                let (witness, _) = self.search.witness(&[node], run)?;
                self.rules.survived(witness, run)
            }
            Solution::Dead(core) => {
                self.core = Some(core);
                self.rules.eliminated(run)
            }
        }
    }

    fn solve_game(
        &mut self,
        root: FormulaSet,
        run: &mut Run,
    ) -> Result<Conclusion<AnyModel>, Interrupt> {
        let rules = &mut *self.rules;
        let graph = self
            .graph
            .get_or_insert_with(|| Graph::new(root.clone(), run));
        debug_assert_eq!(graph.labels[Graph::ROOT], root);
        let elimination = match self.strategy {
            Strategy::OnTheFly => graph.grow(rules, run)?,
            _ => graph.complete(rules, run)?,
        };
        let elimination = self.elimination.insert(elimination);
        if let Some(witness) = elimination.witness(graph, run)? {
            return rules.survived(witness, run);
        }
        let entry = run.without_preemption(|run| graph.record(elimination, rules, run))?;
        self.core = Some(Core {
            demands: root,
            entry,
        });
        rules.eliminated(run)
    }
}
