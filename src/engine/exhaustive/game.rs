//! Elimination: Zielonka's recursion for a generalised Streett game.
//!
//! For one eventuality after another, find the *trap* in which the refuter can postpone it for
//! ever. Within the trap the builder may still win where some excuse can be kept from lapsing and
//! all other eventualities are met: a smaller game. What remains of the trap is eliminated, with
//! all that the refuter can force into it. Without excuses these are the usual CTL fixpoints.

use super::arena::{Arena, Condition};
use super::winning_strategy::{Move, Phase, WinningStrategy};
use crate::dag::Id;
use crate::run::{Interrupt, Reason, Run};
use crate::util::bits::Bits;
use crate::util::hash::Map;

/// Games nest once for each eventuality with excuses, and each level multiplies the work.
const MAX_NESTING: usize = 64;

/// Why a label or state is eliminated.
#[derive(Clone, Copy, Debug)]
pub(crate) enum EliminationCause {
    /// A label has no live state, or a state needs a dead label.
    Propagated,
    /// The refuter can postpone this eventuality for ever.
    Unfulfilled(Id),
}

pub(super) struct Solution {
    /// For each vertex; `None` where the builder wins.
    pub(super) causes: Vec<Option<EliminationCause>>,
    /// For each label, when it was eliminated.
    pub(super) ranks: Vec<u32>,
    pub(super) strategy: WinningStrategy,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Player {
    Builder,
    Refuter,
}

pub(super) struct Game<'a> {
    arena: &'a Arena,
    run: &'a mut Run,
    causes: Vec<Option<EliminationCause>>,
    ranks: Vec<u32>,
    eliminated: u32,
}

impl<'a> Game<'a> {
    pub(super) fn new(arena: &'a Arena, run: &'a mut Run) -> Self {
        Self {
            arena,
            run,
            causes: vec![None; arena.size],
            ranks: vec![0; arena.labels],
            eliminated: 0,
        }
    }

    pub(super) fn solve(mut self) -> Result<Solution, Interrupt> {
        let arena = self.arena;
        let mut region = Bits::full(arena.size);
        let stuck = Bits::from_fn(arena.size, |vertex| {
            arena.moves.targets(vertex).next().is_none()
        });
        self.eliminate(&mut region, &stuck, EliminationCause::Propagated)?;
        let strategy = self.win(&mut region, 0)?;
        Ok(Solution {
            causes: self.causes,
            ranks: self.ranks,
            strategy,
        })
    }

    /// Removes from `region` the vertices of `lost` and all that the refuter can force into them.
    /// Returns those vertices, nearest first.
    fn remove(&mut self, region: &mut Bits, lost: &Bits) -> Result<Vec<usize>, Interrupt> {
        let removed = self.attract(Player::Refuter, region, lost, |_, _| {})?;
        for &vertex in &removed {
            region.set(vertex, false);
        }
        Ok(removed)
    }

    /// As [`remove`](Self::remove), in the outermost game, where the result is final.
    fn eliminate(
        &mut self,
        region: &mut Bits,
        lost: &Bits,
        cause: EliminationCause,
    ) -> Result<(), Interrupt> {
        for vertex in self.remove(region, lost)? {
            self.causes[vertex] = Some(if lost.get(vertex) {
                cause
            } else {
                EliminationCause::Propagated
            });
            self.eliminated += 1;
            if self.arena.is_label(vertex) {
                self.ranks[vertex] = self.eliminated;
            }
        }
        Ok(())
    }

    /// Shrinks `region`, in which every vertex has a move, to where the builder wins within it.
    fn win(&mut self, region: &mut Bits, depth: usize) -> Result<WinningStrategy, Interrupt> {
        if depth > MAX_NESTING {
            return Err(Reason::Incomplete.into());
        }
        let arena = self.arena;
        debug_assert!(
            region
                .ones()
                .all(|vertex| arena.moves.targets(vertex).any(|to| region.get(to)))
        );
        loop {
            let mut phases = Vec::new();
            let mut has_shrunk = false;
            for (index, condition) in arena.conditions.iter().enumerate() {
                let occurs = |edges: &Vec<usize>| edges.iter().any(|&edge| region.get(edge));
                self.run.step(condition.postponing.len() / 8 + 1)?;
                if !occurs(&condition.postponing) || !condition.lapsing.iter().all(occurs) {
                    continue;
                }
                let mut phase = Phase {
                    condition: index,
                    moves: Map::default(),
                    inner: Vec::new(),
                };
                let trap = self.trap(region, condition, &mut phase, depth)?;
                phases.push(phase);
                if !trap.any() {
                    continue;
                }
                has_shrunk = true;
                if depth == 0 {
                    self.eliminate(
                        region,
                        &trap,
                        EliminationCause::Unfulfilled(condition.eventuality),
                    )?;
                } else {
                    self.remove(region, &trap)?;
                }
            }
            if !has_shrunk {
                return Ok(WinningStrategy {
                    region: region.clone(),
                    phases,
                });
            }
        }
    }

    /// Where in `region` the refuter wins by `condition`. Elsewhere, `phase` gets the builder's
    /// moves.
    fn trap(
        &mut self,
        region: &Bits,
        condition: &Condition,
        phase: &mut Phase,
        depth: usize,
    ) -> Result<Bits, Interrupt> {
        let arena = self.arena;
        let mut meeting = Bits::from_fn(arena.size, |vertex| {
            arena.is_step(vertex) && region.get(vertex)
        });
        for &edge in &condition.postponing {
            meeting.set(edge, false);
        }
        let mut trap = region.clone();
        self.escape(&mut trap, &meeting, phase)?;
        let mut tried_in_vain = 0;
        for lapsing in condition.lapsing.iter().cycle() {
            if tried_in_vain == condition.lapsing.len() || !trap.any() {
                break;
            }
            let mut lapses = Bits::empty(arena.size);
            for &edge in lapsing {
                lapses.set(edge, trap.get(edge));
            }
            let mut excused = trap.clone();
            self.remove(&mut excused, &lapses)?;
            let inner = self.win(&mut excused, depth + 1)?;
            if !excused.any() {
                tried_in_vain += 1;
                continue;
            }
            tried_in_vain = 0;
            for label in excused.ones().take_while(|&vertex| arena.is_label(vertex)) {
                phase.moves.insert(label, Move::Inner(phase.inner.len()));
            }
            phase.inner.push(inner);
            self.escape(&mut trap, &excused, phase)?;
        }
        Ok(trap)
    }

    /// Removes from `trap` all that the builder can force into `target`, and gives `phase` those
    /// moves.
    fn escape(
        &mut self,
        trap: &mut Bits,
        target: &Bits,
        phase: &mut Phase,
    ) -> Result<(), Interrupt> {
        let note_move = |label, to| {
            phase.moves.insert(label, Move::To(to));
        };
        for vertex in self.attract(Player::Builder, trap, target, note_move)? {
            trap.set(vertex, false);
        }
        Ok(())
    }

    /// The attractor: the part of `region` from which `player` can force a play into `target`,
    /// nearest first. `chosen` is called with each of that player's moves.
    fn attract(
        &mut self,
        player: Player,
        region: &Bits,
        target: &Bits,
        mut chosen: impl FnMut(usize, usize),
    ) -> Result<Vec<usize>, Interrupt> {
        let arena = self.arena;
        let mut attracted = target.clone();
        let mut queue: Vec<usize> = target.ones().collect();
        let mut next: usize = 0;
        // For the other player's vertices: one more than the moves that still lead elsewhere.
        let mut escapes = vec![0_u32; arena.size];
        self.run.step(arena.size / 8)?;
        while let Some(&vertex) = queue.get(next) {
            next += 1;
            for origin in arena.origins.targets(vertex) {
                self.run.step(1)?;
                if !region.get(origin) || attracted.get(origin) {
                    continue;
                }
                if arena.is_label(origin) == (player == Player::Builder) {
                    chosen(origin, vertex);
                } else {
                    if escapes[origin] == 0 {
                        let moves = arena.moves.targets(origin).filter(|&to| region.get(to));
                        escapes[origin] = 1 + moves.count() as u32;
                    }
                    escapes[origin] -= 1;
                    if escapes[origin] > 1 {
                        continue;
                    }
                }
                attracted.set(origin, true);
                queue.push(origin);
            }
        }
        Ok(queue)
    }
}
