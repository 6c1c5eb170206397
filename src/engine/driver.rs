//! One calculus with the engine that runs it: a search that can be put down and taken up again.

use super::Strategy;
use super::exhaustive::{Elimination, Graph};
use super::on_the_fly::{Core, Search};
use crate::calculus::{AnyCalculus, AnyModel, Conclusion};
use crate::dag::FormulaSet;
use crate::run::proof_log::ProofLog;
use crate::run::{Interrupt, Run};

pub(crate) struct Driver {
    pub(crate) rules: Box<dyn AnyCalculus>,
    /// What the root demands beside the rules' own. Only on the fly, and without excuses, can it change.
    pub(crate) assumptions: FormulaSet,
    strategy: Strategy,
    search: Search,
    /// The graph of the exhaustive strategy, or of a game with excuses.
    pub(crate) graph: Option<Graph>,
    pub(crate) elimination: Option<Elimination>,
    /// That of the root, once it is dead.
    pub(crate) core: Option<Core>,
    pub(crate) proof_log: Option<ProofLog>,
}

impl Driver {
    pub(crate) fn new(rules: Box<dyn AnyCalculus>, strategy: Strategy) -> Self {
        let (assumptions, search) = Default::default();
        Self {
            rules,
            assumptions,
            strategy,
            search,
            graph: None,
            elimination: None,
            core: None,
            proof_log: None,
        }
    }

    /// Never returns [`Conclusion::Refined`].
    pub(crate) fn conclude(&mut self, run: &mut Run) -> Result<Conclusion<AnyModel>, Interrupt> {
        let own = run
            .recording
            .is_some()
            .then(|| self.proof_log.get_or_insert_default().clone());
        let outer = std::mem::replace(&mut run.proof_log, own);
        let outcome = loop {
            match self.attempt(run) {
                Ok(Conclusion::Refined) => {
                    (self.search, self.graph, self.elimination) = (Search::default(), None, None)
                }
                outcome => break outcome,
            }
        };
        run.proof_log = outer;
        outcome
    }

    /// Like [`conclude`](Self::conclude), but its turn ends after `steps`.
    pub(crate) fn run_slice(
        &mut self,
        steps: u64,
        run: &mut Run,
    ) -> Result<Conclusion<AnyModel>, Interrupt> {
        run.slice_ends = run.statistics.steps.saturating_add(steps);
        let outcome = self.conclude(run);
        run.slice_ends = u64::MAX;
        outcome
    }

    fn attempt(&mut self, run: &mut Run) -> Result<Conclusion<AnyModel>, Interrupt> {
        let Self {
            rules,
            assumptions,
            strategy,
            search,
            graph,
            elimination,
            core,
            ..
        } = self;
        let root = rules.root().union(assumptions);
        let rules = &mut **rules;
        if *strategy == Strategy::OnTheFly && !rules.has_excuses() {
            match search.solve(rules, root, run)? {
                Ok(node) => return rules.survived(search.witness(&[node], run)?.0, run),
                Err(dead) => *core = Some(dead),
            }
        } else {
            let graph = graph.get_or_insert_with(|| Graph::new(root.clone(), run));
            let outcome = if *strategy == Strategy::OnTheFly {
                graph.grow(rules, run)?
            } else {
                graph.complete(rules, run)?
            };
            let elimination = elimination.insert(outcome);
            if let Some(witness) = elimination.witness(graph, run)? {
                return rules.survived(witness, run);
            }
            *core = Some(Core {
                demands: root,
                entry: run.without_preemption(|run| graph.record(elimination, rules, run))?,
            });
        }
        rules.eliminated(run)
    }
}
