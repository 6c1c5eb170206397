//! Settling one round: a depth-first search for moves that meet all that is owed.
//!
//! A *segment* is a path of labels that owe the same eventualities. It takes the first of those as
//! its *focus*, and counts down levels. A label at level k is a proof obligation, as in IC3: it
//! must meet the focus within k steps, as far as the frames know.

use super::Search;
use super::frames::is_self_inductive;
use super::graph::{Choice, NodeId, Status};
use super::tuning::MIN_LEVEL_FOR_SELF_INDUCTION;
use crate::calculus::AnyRules;
use crate::dag::Id;
use crate::run::{Interrupt, Run};
use crate::sat::{Clash, Request, Saturation};
use smallvec::SmallVec;

pub(super) struct ProofObligation {
    pub(super) node: NodeId,
    level: usize,
    role: Role,
    trial: Option<Trial>,
}

/// A state that is being tried for a label.
struct Trial {
    choice: Choice,
    /// The index of the edge that is being worked on. Those before it were fine when last seen.
    edge: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    /// The first label of a segment. Its level rises until it is settled or dead.
    First,
    /// A later label of a segment. It gives up above `bound`, the level of the first.
    Later { bound: usize },
    /// A label that is tried without the frames, and so has no level.
    Rollout,
}

impl ProofObligation {
    fn new(node: NodeId, level: usize, role: Role) -> Self {
        Self {
            node,
            level,
            role,
            trial: None,
        }
    }

    pub(super) fn rollout(node: NodeId) -> Self {
        Self::new(node, 0, Role::Rollout)
    }

    pub(super) fn is_rollout(&self) -> bool {
        self.role == Role::Rollout
    }
}

impl Search {
    pub(super) fn begin_segment(&mut self, node: NodeId) {
        self.obligations
            .push(ProofObligation::new(node, 0, Role::First));
    }

    /// Works until the start of the round is settled or dead.
    pub(super) fn settle(
        &mut self,
        rules: &mut dyn AnyRules,
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        while let Some(top) = self.obligations.last() {
            run.step_or_yield(4)?;
            let is_rollout = top.is_rollout();
            if !matches!(self.graph[top.node].status, Status::Open) {
                self.finish_obligation();
            } else if top.trial.is_some() {
                self.examine(rules, run);
            } else if !is_rollout
                && !self.graph.key(top.node).owed.is_empty()
                && self.rollouts.is_due()
            {
                let start = self.obligations[self.segment_start()].node;
                self.rollouts.start(start, &mut self.obligations);
            } else {
                let before = run.statistics.steps;
                self.choose(rules, run)?;
                let steps = run.statistics.steps - before;
                if is_rollout {
                    self.rollouts.spend(steps);
                } else {
                    self.rollouts.earn(steps);
                }
            }
        }
        Ok(())
    }

    /// The index of the first obligation of the top segment.
    fn segment_start(&self) -> usize {
        self.obligations
            .iter()
            .rposition(|obligation| obligation.role == Role::First)
            .unwrap_or(0)
    }

    /// Takes off the top obligation, whose label is settled or dead.
    fn finish_obligation(&mut self) -> Option<ProofObligation> {
        let finished = self.obligations.pop()?;
        // A rollout starts at the first label of its segment. Once that label is decided, the later
        // obligations of the segment are moot.
        let is_within_rollout = self
            .obligations
            .last()
            .is_some_and(ProofObligation::is_rollout);
        if finished.is_rollout() && !is_within_rollout {
            self.obligations.truncate(self.segment_start() + 1);
        }
        Some(finished)
    }

    /// Asks for a state of the top label.
    fn choose(&mut self, rules: &mut dyn AnyRules, run: &mut Run) -> Result<(), Interrupt> {
        let Some(top) = self.obligations.last_mut() else {
            return Ok(());
        };
        let node = top.node;
        let key = self.graph.key(node);
        let owed: SmallVec<[Id; 16]> = key.owed.iter().collect();
        let focus = if top.is_rollout() {
            None
        } else {
            owed.first().copied()
        };
        let scopes = match focus {
            Some(focus) => self.frames.scopes(focus, top.level, rules, run),
            None => &[],
        };
        let request = Request {
            scopes,
            avoid: &owed,
            ..Request::new(&key.label)
        };
        match rules.saturate(&request, run)? {
            Saturation::Open(state) => {
                let (edges, steps) = self.graph.edges(node, &state, rules, run);
                let choice = Choice { state, edges };
                self.trial_bytes = choice.heap_bytes();
                top.trial = Some(Trial { choice, edge: 0 });
                self.report_memory(run);
                run.statistics.states += 1;
                run.step(steps)
            }
            Saturation::Closed(mut clash) => {
                // The first label of a segment leaves no lemma, so its core matters only if it is
                // dead.
                if top.role != Role::First || clash.scopes.is_empty() {
                    clash = self.shrinker.shrink(clash, scopes, rules, run)?;
                }
                if let Some(focus) = focus
                    && let Some(level) = self.frames.level_of(focus, &clash)
                {
                    return self.block_obligation(focus, level, clash, rules, run);
                }
                self.finish_obligation();
                self.graph.kill(node, clash.into(), rules, run);
                Ok(())
            }
        }
    }

    /// Learns that the top label cannot meet `focus` within `level` steps.
    fn block_obligation(
        &mut self,
        focus: Id,
        level: usize,
        clash: Clash,
        rules: &mut dyn AnyRules,
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        if self.is_dead_by_self_induction(focus, rules, run)? {
            self.backtrack();
            return Ok(());
        }
        let Some((top, earlier)) = self.obligations.split_last_mut() else {
            return Ok(());
        };
        let parent_trial = earlier.last().and_then(|parent| parent.trial.as_ref());
        if let Role::Later { bound } = top.role
            && let Some(trial) = parent_trial
        {
            let blame = rules.blame(&trial.choice.state, trial.edge, &clash.demands);
            self.frames
                .learn(focus, level + 1, clash.demands, blame, rules, run);
            // Within the bound, going on from here finds long paths sooner than going back.
            if level < bound {
                top.level = level + 1;
            } else {
                self.backtrack();
            }
        } else {
            self.frames.propagate(focus, level, rules, run)?;
            top.level = level + 1;
        }
        Ok(())
    }

    /// Drops the top obligation, and the state that led to it.
    fn backtrack(&mut self) {
        self.obligations.pop();
        if let Some(parent) = self.obligations.last_mut() {
            parent.trial = None;
        }
    }

    /// If the top label has led back to itself at a high level, tests once whether it is inductive
    /// alone.
    fn is_dead_by_self_induction(
        &mut self,
        focus: Id,
        rules: &mut dyn AnyRules,
        run: &mut Run,
    ) -> Result<bool, Interrupt> {
        let [.., parent, top] = &self.obligations[..] else {
            return Ok(false);
        };
        let Some(trial) = &parent.trial else {
            return Ok(false);
        };
        let is_high =
            matches!(top.role, Role::Later { bound } if bound >= MIN_LEVEL_FOR_SELF_INDUCTION);
        // Proof reconstruction cannot follow the blame for a whole label in every logic.
        if !is_high || top.node != parent.node || run.proof_log.is_some() {
            return Ok(false);
        }
        if !self.tried_alone.insert(top.node) {
            return Ok(false);
        }
        let label = &self.graph.key(top.node).label;
        let blame = rules.blame(&trial.choice.state, trial.edge, label);
        is_self_inductive(focus, label, blame, rules, run)
    }

    /// Looks at the edges of the state on trial: drops the state, descends, or settles the top
    /// label.
    fn examine(&mut self, rules: &mut dyn AnyRules, run: &Run) {
        let Some(top) = self.obligations.last_mut() else {
            return;
        };
        let Some(trial) = &mut top.trial else { return };
        let edges = &trial.choice.edges;
        // Edges that were fine may have been reopened since, so they get a last look.
        let mut indices = (trial.edge..edges.len()).chain(0..trial.edge);
        let Some(index) = indices.find(|&index| self.graph.needs_work(&edges[index])) else {
            if let Some(finished) = self.finish_obligation()
                && let Some(trial) = finished.trial
            {
                self.graph.settle(finished.node, trial.choice);
            }
            return;
        };
        trial.edge = index;
        let target = edges[index].target;
        if let Status::Dead(core) = &self.graph[target].status {
            let blame = rules.blame(&trial.choice.state, index, &core.demands);
            rules.block(&blame, core.entry, run);
            top.trial = None;
        } else if self.graph.key(target).owed != self.graph.key(top.node).owed {
            self.begin_segment(target);
        } else if top.is_rollout() {
            self.rollouts.advance(target, &mut self.obligations);
        } else {
            let role = match top.role {
                Role::First => Role::Later { bound: top.level },
                role => role,
            };
            let next = ProofObligation::new(target, top.level.saturating_sub(1), role);
            self.obligations.push(next);
        }
    }
}
