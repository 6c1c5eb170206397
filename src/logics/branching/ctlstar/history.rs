//! The product of the game with the [`SafraTree`]s: the next-state rule advances them, and their
//! nodes give the marks of the Streett pairs.
//!
//! A *history*, the tree of one core, is a demand of a label. But it says nothing about models: the
//! builder wins a label with one history exactly if the builder wins it with any other.

use super::closure::{Closure, StarOperator};
use super::safra_tree::{Edge, SafraTree};
use crate::calculus::Successor;
use crate::dag::{FormulaSet, Id};
use crate::util::hash::Map;

/// What a state holds for one core.
#[derive(Default)]
struct CoreStep<'a> {
    /// The history so far, unless the state is the first with traces in this core.
    tree: Option<&'a SafraTree>,
    /// The moves of the state.
    edges: Vec<Edge<'a>>,
}

impl Closure {
    /// The marks of a state that has the history `tree`.
    pub(super) fn marks(&mut self, core: Id, tree: &SafraTree) -> Vec<Id> {
        let mut marks = Vec::new();
        for age in 0..tree.survivors() {
            // An eventuality needs its excuse from the start, whether or not that ever lapses.
            let breakpoint = self.make(StarOperator::Breakpoint { core, age });
            marks.push(self.make(StarOperator::Lives { core, age }));
            if tree.breakpoint() == Some(age) {
                marks.push(breakpoint);
            }
        }
        marks
    }

    /// Adds the next histories to each successor of `state`, and the marks of the present ones.
    pub(super) fn add_histories(&mut self, state: &FormulaSet, successors: &mut [Successor]) {
        let mut postponed = FormulaSet::new();
        let mut lapses = FormulaSet::new();
        let mut steps: Map<Id, CoreStep<'_>> = Map::default();
        for formula in state.iter() {
            match self.operator(formula) {
                Some(StarOperator::Move(step)) => {
                    let edge = Edge {
                        from: step.source.block,
                        to: step.target,
                        kept: &step.kept,
                    };
                    steps.entry(step.source.core).or_default().edges.push(edge);
                    // As a lapse, a move excuses nothing. But it makes the engine count a state
                    // with other moves as another choice.
                    lapses.insert(formula);
                }
                Some(StarOperator::History { core, tree }) => {
                    let step = steps.entry(*core).or_default();
                    debug_assert!(step.tree.is_none(), "a state has one history for each core");
                    step.tree = Some(tree);
                }
                Some(StarOperator::Lives { .. }) => postponed.insert(formula),
                Some(StarOperator::Breakpoint { .. }) => lapses.insert(formula),
                _ => {}
            }
        }
        let empty = SafraTree::default();
        let mut histories = Vec::new();
        for (core, step) in steps {
            // Without a move, all the traces of the core have ended.
            if !step.edges.is_empty() {
                let present = step.tree.unwrap_or(&empty);
                let tree = present.after(&step.edges, &self.releases_of[&core]);
                histories.push(StarOperator::History { core, tree });
            }
        }
        let demands: FormulaSet = histories
            .into_iter()
            .map(|history| self.make(history))
            .collect();
        for successor in successors {
            successor.demands = successor.demands.union(&demands);
            successor.postponed = successor.postponed.union(&postponed);
            successor.lapses = successor.lapses.union(&lapses);
        }
    }

    pub(super) fn without_histories(&self, demands: &FormulaSet) -> FormulaSet {
        demands
            .iter()
            .filter(|&demand| !matches!(self.operator(demand), Some(StarOperator::History { .. })))
            .collect()
    }

    /// The lapses that excuse the mark `eventuality`, if one of them ceases.
    pub(super) fn excuses(&self, eventuality: Id) -> FormulaSet {
        match self.operator(eventuality) {
            Some(&StarOperator::Lives { core, age }) => {
                let breakpoint = self.find(&StarOperator::Breakpoint { core, age });
                FormulaSet::from_iter([breakpoint.expect("`marks` makes both marks of a node")])
            }
            _ => self.dag.excuses(eventuality),
        }
    }
}
