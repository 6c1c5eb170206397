//! What the next-state rule does with the [`SafraTree`]s of a state.
//!
//! A history is a demand of a label, but says nothing about models: the builder wins a label with
//! one history if and only if she wins it with any other.

use super::closure::{Closure, Wider};
use super::safra_tree::{Arrow, SafraTree};
use crate::calculus::Successor;
use crate::dag::{FormulaSet, Id};
use crate::util::hash::Map;

/// What a state holds for one core.
#[derive(Default)]
struct Watch<'a> {
    forest: Option<&'a SafraTree>,
    arrows: Vec<Arrow<'a>>,
}

impl Closure {
    /// The marks of a state that has the history `forest`.
    pub(super) fn marks(&mut self, core: Id, forest: &SafraTree) -> Vec<Id> {
        let mut marks = Vec::new();
        for age in 0..forest.survivors() {
            // An eventuality needs its excuse from the start, whether or not that ever lapses.
            let laps = self.make(Wider::Laps { core, age });
            marks.push(self.make(Wider::Lives { core, age }));
            marks.extend((forest.lapped() == Some(age)).then_some(laps));
        }
        marks
    }

    /// Adds to each successor of `state` its histories, and the marks of those that the state has.
    pub(super) fn add_histories(&mut self, state: &FormulaSet, successors: &mut [Successor]) {
        let mut postponed = FormulaSet::new();
        let mut lapses = FormulaSet::new();
        let mut watches: Map<Id, Watch<'_>> = Map::default();
        for formula in state.iter() {
            match self.operator(formula) {
                Some(Wider::Move(step)) => {
                    let arrow = Arrow {
                        from: step.source.block,
                        to: step.target,
                        kept: &step.kept,
                    };
                    watches
                        .entry(step.source.core)
                        .or_default()
                        .arrows
                        .push(arrow);
                    // As a lapse it excuses nothing, but a state with other moves counts as another choice.
                    lapses.insert(formula);
                }
                Some(Wider::History { core, forest }) => {
                    watches.entry(*core).or_default().forest = Some(forest)
                }
                Some(Wider::Lives { .. }) => postponed.insert(formula),
                Some(Wider::Laps { .. }) => lapses.insert(formula),
                _ => {}
            }
        }
        let mut histories = Vec::new();
        for (core, Watch { forest, arrows }) in watches
            .into_iter()
            .filter(|(_, watch)| !watch.arrows.is_empty())
        {
            let forest = forest
                .unwrap_or(&SafraTree::default())
                .after(&arrows, &self.cores[&core].releases);
            histories.push(Wider::History { core, forest });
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
            .filter(|&demand| !matches!(self.operator(demand), Some(Wider::History { .. })))
            .collect()
    }

    /// The lapses that excuse the mark `eventuality`, if one of them ceases.
    pub(super) fn excuses(&self, eventuality: Id) -> FormulaSet {
        match self.operator(eventuality) {
            Some(&Wider::Lives { core, age }) => {
                self.find(&Wider::Laps { core, age }).into_iter().collect()
            }
            _ => self.dag.excuses(eventuality),
        }
    }
}
