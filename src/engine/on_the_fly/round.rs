//! Settling one round: a depth-first search for moves that meet all that is owed.
//!
//! A *stretch* is a run of labels that owe the same. It fixes on one of those eventualities and
//! counts down levels: a label at level k must meet it within k steps, as far as the frames know.

use super::Search;
use super::frames::is_self_inductive;
use super::graph::{Choice, NodeId, Status};
use crate::calculus::AnyRules;
use crate::dag::{FormulaSet, Id};
use crate::run::{Interrupt, Run};
use crate::sat::{Clash, Request, Saturation};
use smallvec::SmallVec;

const HIGH_LEVEL: usize = 8;

pub(super) struct ProofObligation {
    pub(super) node: NodeId,
    level: usize,
    role: Role,
    /// The state on trial, and how many of its edges are known to be fine.
    trial: Option<(Choice, usize)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    /// The first label of a stretch. Its level rises until it succeeds or dies.
    Leader,
    /// A later label, which gives up above `bound`, the level of the leader.
    Follower { bound: usize },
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
    pub(super) fn begin_stretch(&mut self, node: NodeId) {
        self.obligations
            .push(ProofObligation::new(node, 0, Role::Leader));
    }

    /// Works until the start of the round is settled or dead.
    pub(super) fn settle(
        &mut self,
        rules: &mut dyn AnyRules,
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        while let Some(obligation) = self.obligations.last() {
            run.step_or_yield(4)?;
            let node = obligation.node;
            let role = obligation.role;
            if !matches!(self.graph[node].status, Status::Open) {
                self.finish_obligation();
            } else if obligation.trial.is_some() {
                self.examine(rules, run);
            } else if role != Role::Rollout
                && !self.graph.key(node).owed.is_empty()
                && self.rollouts.is_paid_for()
            {
                let leader = self.obligations[self.leader()].node;
                self.rollouts.set_out(leader, &mut self.obligations);
            } else {
                let before = run.statistics.steps;
                self.choose(rules, run)?;
                let steps = run.statistics.steps - before;
                if role == Role::Rollout {
                    self.rollouts.spend(steps)
                } else {
                    self.rollouts.earn(steps)
                }
            }
        }
        Ok(())
    }

    /// The place of the leader of the top stretch.
    fn leader(&self) -> usize {
        self.obligations
            .iter()
            .rposition(|obligation| obligation.role == Role::Leader)
            .unwrap_or(0)
    }

    /// Takes off the top attempt, whose label is settled or dead.
    fn finish_obligation(&mut self) -> Option<ProofObligation> {
        let finished = self.obligations.pop()?;
        // A scout starts at the leader's label. Once that is decided, the followers have nothing to do.
        if finished.is_rollout()
            && !self
                .obligations
                .last()
                .is_some_and(ProofObligation::is_rollout)
        {
            self.obligations.truncate(self.leader() + 1);
        }
        Some(finished)
    }

    /// Asks for a state of the top label.
    fn choose(&mut self, rules: &mut dyn AnyRules, run: &mut Run) -> Result<(), Interrupt> {
        let Some(ProofObligation {
            node,
            level,
            role,
            trial,
        }) = self.obligations.last_mut()
        else {
            return Ok(());
        };
        let node = *node;
        let key = self.graph.key(node);
        let owed: SmallVec<[Id; 16]> = key.owed.iter().collect();
        let focus = owed.first().copied().filter(|_| *role != Role::Rollout);
        let scopes = focus.map_or(&[][..], |focus| {
            self.frames.scopes(focus, *level, rules, run)
        });
        let request = Request {
            scopes,
            avoid: &owed,
            ..Request::new(&key.label)
        };
        match rules.saturate(&request, run)? {
            Saturation::Open(state) => {
                let (edges, work) = self.graph.edges(node, &state, rules, run);
                let choice = Choice { state, edges };
                self.trial_bytes = choice.heap_bytes();
                *trial = Some((choice, 0));
                self.report_memory(run);
                run.statistics.states += 1;
                run.step(work)
            }
            Saturation::Closed(clash) => {
                // The first label of a stretch leaves no lemma, so its core matters only if it is dead.
                let teaches = *role != Role::Leader || clash.scopes.is_empty();
                let clash = if teaches {
                    self.shrinker.shrink(clash, scopes, rules, run)?
                } else {
                    clash
                };
                match focus.and_then(|focus| Some((focus, self.frames.level_of(focus, &clash)?))) {
                    Some((focus, level)) => self.blocked(focus, level, clash, rules, run),
                    None => {
                        self.finish_obligation();
                        self.graph.kill(node, clash.into(), rules, run);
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
        if self.is_caught_in_itself(focus, rules, run)? {
            self.obligations.pop();
            if let Some(before) = self.obligations.last_mut() {
                before.trial = None;
            }
            return Ok(());
        }
        match &mut self.obligations[..] {
            [
                ..,
                ProofObligation {
                    trial: trial @ Some(_),
                    ..
                },
                ProofObligation {
                    level: own,
                    role: Role::Follower { bound },
                    ..
                },
            ] => {
                let blame = trial
                    .as_ref()
                    .map_or_else(FormulaSet::new, |(choice, index)| {
                        rules.blame(&choice.state, *index, &clash.demands)
                    });
                self.frames
                    .learn(focus, level + 1, clash.demands, blame, rules, run);
                // Within the bound, going on from here finds long paths sooner than going back.
                if level < *bound {
                    *own = level + 1;
                } else {
                    *trial = None;
                    self.obligations.pop();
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

    /// If the top label has led back to itself at a high level, tries once whether it is dead by an induction of its own.
    fn is_caught_in_itself(
        &mut self,
        focus: Id,
        rules: &mut dyn AnyRules,
        run: &mut Run,
    ) -> Result<bool, Interrupt> {
        let [
            ..,
            ProofObligation {
                node,
                trial: Some((choice, index)),
                ..
            },
            top,
        ] = &self.obligations[..]
        else {
            return Ok(false);
        };
        let is_high = matches!(top.role, Role::Follower { bound } if bound >= HIGH_LEVEL);
        // The prover could not follow the blame for a whole label in every logic.
        if !is_high
            || top.node != *node
            || run.proof_log.is_some()
            || !self.tried_alone.insert(*node)
        {
            return Ok(false);
        }
        let label = &self.graph.key(*node).label;
        let blame = rules.blame(&choice.state, *index, label);
        is_self_inductive(focus, label, blame, rules, run)
    }

    /// Looks at the edges of the state on trial: drops it, descends, or settles the top label.
    fn examine(&mut self, rules: &mut dyn AnyRules, run: &Run) {
        let Some(ProofObligation {
            node,
            level,
            role,
            trial,
        }) = self.obligations.last_mut()
        else {
            return;
        };
        let Some((choice, fine)) = trial else { return };
        let graph = &self.graph;
        let needs_work = |index: &usize| match graph[choice.edges[*index].target].status {
            Status::Open => !choice.edges[*index].ends_round,
            Status::Settled(_) => false,
            Status::Dead(_) => true,
        };
        // Edges that were fine may have been reopened since, so they get a last look.
        let Some(index) = (*fine..choice.edges.len()).chain(0..*fine).find(needs_work) else {
            if let Some(ProofObligation {
                node,
                trial: Some((choice, _)),
                ..
            }) = self.finish_obligation()
            {
                self.graph.settle(node, choice);
            }
            return;
        };
        *fine = index;
        let target = choice.edges[index].target;
        if let Status::Dead(core) = &graph[target].status {
            let lesson = rules.blame(&choice.state, index, &core.demands);
            rules.block(&lesson, core.entry, run);
            *trial = None;
        } else if graph.key(target).owed != graph.key(*node).owed {
            self.begin_stretch(target);
        } else if *role == Role::Rollout {
            self.rollouts.advance(target, &mut self.obligations);
        } else {
            let role = if *role == Role::Leader {
                Role::Follower { bound: *level }
            } else {
                *role
            };
            let obligation = ProofObligation::new(target, level.saturating_sub(1), role);
            self.obligations.push(obligation);
        }
    }
}
