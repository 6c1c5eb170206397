//! Settling one round: a depth-first search for moves that meet all that is owed.
//!
//! A *stretch* is a run of labels that owe the same. It first wanders, taking whatever state comes.
//! If that goes in circles, or on for too long, it fixes on one eventuality and counts down levels:
//! a label at level k must meet it within k steps, as far as the frames know.

use super::graph::{Choice, NodeId, Status};
use super::{Search, frames};
use crate::Technique;
use crate::calculus::{Clash, FormulaSet, Id, Interrupt, Request, Run, Saturation, TransitionRule};
use smallvec::SmallVec;

/// How many steps a stretch may take without frames.
const WANDER_STEPS: u32 = 64;

pub(super) struct Attempt<S> {
    node: NodeId,
    mode: Mode,
    /// The state on trial, and how many of its edges are known to be fine.
    trial: Option<(Choice<S>, usize)>,
}

#[derive(Clone, Copy)]
enum Mode {
    /// With the steps that are left.
    Wandering(u32),
    /// The first label of a stretch with frames; its level rises until it succeeds or dies.
    Leading { level: usize },
    /// A later one, which gives up above the level of the leader.
    Following { level: usize, bound: usize },
}

impl Mode {
    fn level(self) -> Option<usize> {
        match self {
            Self::Wandering(_) => None,
            Self::Leading { level } | Self::Following { level, .. } => Some(level),
        }
    }
}

impl<S> Search<S> {
    pub(super) fn begin_round(&mut self, start: NodeId) {
        self.graph.remember_round(start);
        self.attempt(start, Mode::Wandering(WANDER_STEPS));
    }

    pub(super) fn abandon_round(&mut self) {
        while !self.attempts.is_empty() {
            self.retreat();
        }
    }

    fn attempt(&mut self, node: NodeId, mode: Mode) {
        self.graph[node].attempts += 1;
        self.attempts.push(Attempt { node, mode, trial: None });
    }

    fn retreat(&mut self) -> Option<Attempt<S>> {
        self.attempts.pop().inspect(|attempt| self.graph[attempt.node].attempts -= 1)
    }

    /// Works until the start of the round is settled or dead.
    pub(super) fn settle<R: TransitionRule<State = S>>(
        &mut self,
        rules: &mut R,
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        while let Some(attempt) = self.attempts.last() {
            run.step_or_yield(4)?;
            if !matches!(self.graph[attempt.node].status, Status::Open) {
                self.retreat();
            } else if attempt.trial.is_some() {
                self.examine(rules, run);
            } else {
                self.choose(attempt.node, attempt.mode, rules, run)?;
            }
        }
        Ok(())
    }

    /// Asks for a state of the top label.
    fn choose<R: TransitionRule<State = S>>(
        &mut self,
        node: NodeId,
        mode: Mode,
        rules: &mut R,
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        let key = self.graph.key(node);
        let owed: SmallVec<[Id; 16]> = key.owed.iter().collect();
        let focus = owed.first().copied().zip(mode.level());
        let scopes = focus.map_or(&[][..], |(focus, level)| self.frames.scopes(focus, level, rules, run));
        let request = Request { scopes, avoid: &owed, ..Request::new(&key.label) };
        match rules.saturate(&request, run)? {
            Saturation::Open(state) => {
                let successors = rules.successors(&state);
                let work = successors.iter().map(|successor| 16 + successor.demands.len() / 2).sum();
                let edges = successors.into_iter().map(|successor| self.graph.edge(node, successor, run)).collect();
                let top = self.attempts.len() - 1;
                self.attempts[top].trial = Some((Choice { state, edges }, 0));
                run.statistics.states += 1;
                run.step(work)
            }
            Saturation::Closed(clash) => {
                let clash = match mode {
                    Mode::Leading { .. } if !clash.scopes.is_empty() => clash,
                    _ => frames::shrink(clash, scopes, rules, run)?,
                };
                match focus.and_then(|(focus, _)| Some((focus, self.frames.level_of(focus, &clash)?))) {
                    Some((focus, level)) => self.blocked(focus, level, clash, rules, run),
                    None => {
                        self.retreat();
                        self.graph.kill(node, clash.demands, rules, run);
                        Ok(())
                    }
                }
            }
        }
    }

    /// The top label cannot meet `focus` within `level` steps.
    fn blocked<R: TransitionRule<State = S>>(
        &mut self,
        focus: Id,
        level: usize,
        clash: Clash,
        rules: &mut R,
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        match &mut self.attempts[..] {
            [
                ..,
                Attempt { trial: trial @ Some(_), .. },
                Attempt { mode: Mode::Following { level: own, bound }, .. },
            ] => {
                let blame = trial
                    .as_ref()
                    .map_or_else(FormulaSet::new, |(choice, index)| rules.blame(&choice.state, *index, &clash.demands));
                self.frames.learn(focus, level + 1, clash.demands, blame, rules, run);
                // Within the bound, going on from here finds long paths sooner than going back.
                if level < *bound {
                    *own = level + 1;
                } else {
                    *trial = None;
                    self.retreat();
                }
            }
            [.., leader] => {
                self.frames.push(focus, level, rules, run)?;
                leader.mode = Mode::Leading { level: level + 1 };
            }
            [] => {}
        }
        Ok(())
    }

    /// Looks at the edges of the state on trial: drops it, descends, or settles the top label.
    fn examine<R: TransitionRule<State = S>>(&mut self, rules: &mut R, run: &mut Run) {
        let Some(Attempt { node, mode, trial }) = self.attempts.last_mut() else { return };
        let Some((choice, fine)) = trial else { return };
        let graph = &self.graph;
        let needs_work = |index: &usize| match graph[choice.edges[*index].target].status {
            Status::Open => !choice.edges[*index].ends_round,
            Status::Settled(_) => false,
            Status::Dead(_) => true,
        };
        // Edges that were fine may have been reopened since, so they get a last look.
        let Some(index) = (*fine..choice.edges.len()).chain(0..*fine).find(needs_work) else {
            if let Some(Attempt { node, trial: Some((choice, _)), .. }) = self.retreat() {
                self.graph.settle(node, choice, run);
            }
            return;
        };
        *fine = index;
        let target = choice.edges[index].target;
        if matches!(graph[target].status, Status::Dead(_)) {
            if let Some(lesson) = graph.lesson(choice, index, rules) {
                rules.exclude(&lesson, None);
            }
            *trial = None;
            return;
        }
        let next = match *mode {
            _ if !run.uses(Technique::Wandering) && matches!(mode, Mode::Wandering(_)) => Mode::Leading { level: 0 },
            _ if graph.key(target).owed != graph.key(*node).owed => Mode::Wandering(WANDER_STEPS),
            Mode::Wandering(steps @ 1..) if graph[target].attempts == 0 => Mode::Wandering(steps - 1),
            Mode::Wandering(_) => Mode::Leading { level: 0 },
            Mode::Leading { level } => Mode::Following { level: level.saturating_sub(1), bound: level },
            Mode::Following { level, bound } => Mode::Following { level: level.saturating_sub(1), bound },
        };
        self.attempt(target, next);
    }
}
