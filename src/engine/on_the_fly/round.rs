//! Settling one round: a depth-first search for moves that meet all that is owed.
//!
//! A *stretch* is a run of labels that owe the same. It fixes on one of those eventualities and
//! counts down levels: a label at level k must meet it within k steps, as far as the frames know.

use super::Search;
use super::graph::{Choice, NodeId, Status};
use crate::budget::{Interrupt, Run};
use crate::calculus::AnyRules;
use crate::dag::{FormulaSet, Id};
use crate::saturation::{Clash, Request, Saturation};
use smallvec::SmallVec;

pub(super) struct Attempt {
    node: NodeId,
    level: usize,
    /// The level of the first label of the stretch, above which this one gives up. `None` for that
    /// label itself, whose level rises until it succeeds or dies.
    bound: Option<usize>,
    /// The state on trial, and how many of its edges are known to be fine.
    trial: Option<(Choice, usize)>,
}

impl Search {
    pub(super) fn begin_stretch(&mut self, node: NodeId) {
        self.attempts.push(Attempt { node, level: 0, bound: None, trial: None });
    }

    /// Works until the start of the round is settled or dead.
    pub(super) fn settle(&mut self, rules: &mut dyn AnyRules, run: &mut Run) -> Result<(), Interrupt> {
        while let Some(attempt) = self.attempts.last() {
            run.step_or_yield(4)?;
            if !matches!(self.graph[attempt.node].status, Status::Open) {
                self.attempts.pop();
            } else if attempt.trial.is_some() {
                self.examine(rules);
            } else {
                self.choose(rules, run)?;
            }
        }
        Ok(())
    }

    /// Asks for a state of the top label.
    fn choose(&mut self, rules: &mut dyn AnyRules, run: &mut Run) -> Result<(), Interrupt> {
        let Some(Attempt { node, level, bound, trial }) = self.attempts.last_mut() else { return Ok(()) };
        let node = *node;
        let key = self.graph.key(node);
        let owed: SmallVec<[Id; 16]> = key.owed.iter().collect();
        let focus = owed.first().copied();
        let scopes = focus.map_or(&[][..], |focus| self.frames.scopes(focus, *level, rules, run));
        let request = Request { scopes, avoid: &owed, ..Request::new(&key.label) };
        match rules.saturate(&request, run)? {
            Saturation::Open(state) => {
                let successors = rules.successors(&state);
                let work = successors.iter().map(|successor| 16 + successor.demands.len() / 2).sum();
                let edges = successors.into_iter().map(|successor| self.graph.edge(node, successor, run)).collect();
                let choice = Choice { state, edges };
                self.trial_bytes = choice.heap_bytes();
                *trial = Some((choice, 0));
                self.report_memory(run);
                run.statistics.states += 1;
                run.step(work)
            }
            Saturation::Closed(clash) => {
                // The first label of a stretch leaves no lemma, so its core matters only if it is dead.
                let teaches = bound.is_some() || clash.scopes.is_empty();
                let clash = if teaches { self.shrinker.shrink(clash, scopes, rules, run)? } else { clash };
                match focus.and_then(|focus| Some((focus, self.frames.level_of(focus, &clash)?))) {
                    Some((focus, level)) => self.blocked(focus, level, clash, rules, run),
                    None => {
                        self.attempts.pop();
                        self.graph.kill(node, clash.demands, rules, run);
                        Ok(())
                    }
                }
            }
        }
    }

    /// The top label cannot meet `focus` within `level` steps.
    fn blocked(
        &mut self,
        focus: Id,
        level: usize,
        clash: Clash,
        rules: &mut dyn AnyRules,
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        match &mut self.attempts[..] {
            [.., Attempt { trial: trial @ Some(_), .. }, Attempt { level: own, bound: Some(bound), .. }] => {
                let blame = trial
                    .as_ref()
                    .map_or_else(FormulaSet::new, |(choice, index)| rules.blame(&choice.state, *index, &clash.demands));
                self.frames.learn(focus, level + 1, clash.demands, blame, rules, run);
                // Within the bound, going on from here finds long paths sooner than going back.
                if level < *bound {
                    *own = level + 1;
                } else {
                    *trial = None;
                    self.attempts.pop();
                }
            }
            [.., leader] => {
                self.frames.push(focus, level, rules, run)?;
                leader.level = level + 1;
            }
            [] => {}
        }
        Ok(())
    }

    /// Looks at the edges of the state on trial: drops it, descends, or settles the top label.
    fn examine(&mut self, rules: &mut dyn AnyRules) {
        let Some(Attempt { node, level, bound, trial }) = self.attempts.last_mut() else { return };
        let Some((choice, fine)) = trial else { return };
        let graph = &self.graph;
        let needs_work = |index: &usize| match graph[choice.edges[*index].target].status {
            Status::Open => !choice.edges[*index].ends_round,
            Status::Settled(_) => false,
            Status::Dead(_) => true,
        };
        // Edges that were fine may have been reopened since, so they get a last look.
        let Some(index) = (*fine..choice.edges.len()).chain(0..*fine).find(needs_work) else {
            if let Some(Attempt { node, trial: Some((choice, _)), .. }) = self.attempts.pop() {
                self.graph.settle(node, choice);
            }
            return;
        };
        *fine = index;
        let target = choice.edges[index].target;
        if let Status::Dead(core) = &graph[target].status {
            let lesson = rules.blame(&choice.state, index, core);
            rules.exclude(&lesson, None);
            *trial = None;
        } else if graph.key(target).owed == graph.key(*node).owed {
            let attempt =
                Attempt { node: target, level: level.saturating_sub(1), bound: bound.or(Some(*level)), trial: None };
            self.attempts.push(attempt);
        } else {
            self.begin_stretch(target);
        }
    }
}
