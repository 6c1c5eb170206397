//! What the blocks of `A π` owe on an endless path.
//!
//! A *trace* goes from a block to one that it leaves, and so on. It is good if it ends, or if from
//! some step on it keeps one release for ever: that release is then true. Otherwise it is *bad*.
//! `A π` holds if no path has a bad trace.
//!
//! A member can come back only from itself or from a larger one. So on an endless trace the largest
//! members settle. If one of them is a release, it is kept for ever. If all are untils, they are the
//! trace's *core*. So only the steps within one core need watching, in one of three ways.
//!
//! - **Deadlines.** A state without the mark "postponed" makes all the core's traces *due*, and
//!   while a due trace stays in the core every state has that mark. So the builder must end them
//!   all, again and again. That is exact for a core without a release.
//! - **Promises.** She may also excuse a trace by promising a release that it will keep, and may
//!   break a bounded number of promises. That finds only models.
//! - **History.** A [`SafraTree`](super::forest) follows all the traces. That is always exact.
//!
//! `F (p & G q)` is its own core. In a state with `p` and `q`, the trace goes on to
//! `G q | F (p & G q)` and keeps `G q`. The builder promises that it always will, and need not end
//! it. If a later state lacks `q`, that costs her a promise, and the trace is under deadlines again.

use super::closure::{Closure, Rewriting, Wider};
use crate::dag::{FormulaSet, Id, View};
use crate::logics::branching::ectl::{FgEncoding, Operator};
use crate::sat::Expansion;
use crate::util::hash::Set;

/// The traces through a block that have one standing.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Trace {
    pub(super) block: Id,
    /// The disjunction of its core.
    pub(super) core: Id,
    pub(super) standing: Standing,
    /// How many more promises the builder may make for them.
    promises: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Standing {
    /// They become due at the next state that does not postpone.
    Free,
    /// They must end, or get a promise, before a state may cease to postpone.
    Due,
    /// The builder has promised that they keep this release.
    Keeps(Id),
}

/// A step within a core.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Move {
    pub(super) source: Trace,
    pub(super) target: Id,
    pub(super) kept: FormulaSet,
}

pub(super) struct Core {
    /// The releases within its untils, in order.
    pub(super) releases: Vec<Id>,
}

impl Closure {
    /// The traces that start at `block`, unless they need no watching there.
    pub(super) fn trace(&mut self, block: Id, fg_encoding: FgEncoding) -> Option<Trace> {
        let core = self.core(block)?;
        Some(Trace {
            block,
            core,
            standing: Standing::Free,
            promises: most_promises(fg_encoding),
        })
    }

    fn core(&mut self, block: Id) -> Option<Id> {
        if let Some(&known) = self.core_of.get(&block) {
            return known;
        }
        let mut members = self.dag.disjuncts(block);
        members.retain(|&member| !self.class(member).is_bounded);
        let within = self.unbounded_parts(&members);
        self.work += 4 * (members.len() + within.len());
        members.retain(|member| !within.contains(member));
        let is_until = |&member: &Id| matches!(self.dag.view(member), View::Until(..));
        let core =
            (!members.is_empty() && members.iter().all(is_until)).then(|| self.dag.or(members));
        if let Some(core) = core {
            let is_release = |&part: &Id| matches!(self.dag.view(part), View::Release(..));
            let mut releases: Vec<Id> = within.into_iter().filter(is_release).collect();
            releases.sort();
            self.cores.insert(core, Core { releases });
        }
        self.core_of.insert(block, core);
        core
    }

    /// The proper subformulas of `members` that have an until or a release outside any quantifier.
    fn unbounded_parts(&self, members: &[Id]) -> Set<Id> {
        let mut parts = Set::default();
        let mut stack = members.to_vec();
        while let Some(formula) = stack.pop() {
            let unbounded = self
                .operands(formula)
                .into_iter()
                .filter(|operand| !self.classes[operand].is_bounded);
            stack.extend(unbounded.filter(|&operand| parts.insert(operand)));
        }
        parts
    }

    /// What a state must hold to leave the block `target`, by a step that keeps the releases `kept`.
    pub(super) fn pass_on(&mut self, source: Option<Trace>, target: Id, kept: &FormulaSet) -> Id {
        if let Some(state) = self.within_ectl(target) {
            return self.dag.all_next(state);
        }
        match source.filter(|source| self.core(target) == Some(source.core)) {
            Some(source) => self.make(Wider::Move(Move {
                source,
                target,
                kept: kept.clone(),
            })),
            None => self.start_next(target),
        }
    }

    /// `A block` as a formula of ECTL#, whose own rules then take over.
    pub(super) fn within_ectl(&mut self, block: Id) -> Option<Id> {
        let class = self.class(block);
        if class.is_state {
            return Some(block);
        }
        let flat = if self.rewriting == Rewriting::On {
            self.flatten(block)?
        } else {
            return None;
        };
        // The game is prepared for an `F G` only if the formula alternates.
        (class.alternates || !self.dag.mentions_stability(flat)).then(|| self.dag.all(flat))
    }

    /// `A X A block`, with traces that start afresh.
    fn start_next(&mut self, block: Id) -> Id {
        let all = self.make(Wider::All(block));
        self.dag.all_next(all)
    }

    /// `A X` of the traces `next`.
    fn continue_next(&mut self, next: Trace, fg_encoding: FgEncoding) -> Id {
        if next.standing == Standing::Free && next.promises == most_promises(fg_encoding) {
            return self.start_next(next.block);
        }
        let traced = self.make(Wider::Traced(next));
        self.dag.all_next(traced)
    }

    /// The rule for a step within a core.
    pub(super) fn watch(&mut self, step: &Move, fg_encoding: FgEncoding) -> Expansion {
        let Move {
            source,
            target,
            ref kept,
        } = *step;
        let next = Trace {
            block: target,
            ..source
        };
        match (fg_encoding, source.standing) {
            // The next-state rule finds the move in the state, and adds it to the history.
            (FgEncoding::Exact, _) if !self.cores[&source.core].releases.is_empty() => {
                Expansion::alpha("trace", [self.start_next(target)]).kept()
            }
            // Only a trace that never keeps a release is sure to be bad.
            (FgEncoding::OverApprox, _) if !kept.is_empty() => {
                Expansion::alpha("trace", [self.start_next(target)])
            }
            (_, Standing::Keeps(release)) if kept.contains(release) => {
                Expansion::alpha("promise", [self.continue_next(next, fg_encoding)])
            }
            _ => self.promise_or_wait(next, kept, fg_encoding),
        }
    }

    /// The builder promises one of the releases `kept`, or else the traces `next` are under deadlines.
    fn promise_or_wait(
        &mut self,
        next: Trace,
        kept: &FormulaSet,
        fg_encoding: FgEncoding,
    ) -> Expansion {
        let mut cases = Vec::new();
        if let Some(promises) = next.promises.checked_sub(1) {
            for release in kept.iter() {
                cases.push(self.continue_next(
                    Trace {
                        standing: Standing::Keeps(release),
                        promises,
                        ..next
                    },
                    fg_encoding,
                ));
            }
        }
        let waits = self.dag.own(Operator::Waits {
            residual: next.core,
            clause: Id::FALSE,
        });
        let due = self.continue_next(
            Trace {
                standing: Standing::Due,
                ..next
            },
            fg_encoding,
        );
        if next.standing == Standing::Due {
            cases.push(self.dag.and([waits, due]));
        } else {
            let free = self.continue_next(
                Trace {
                    standing: Standing::Free,
                    ..next
                },
                fg_encoding,
            );
            cases.extend([due, self.dag.and([waits, free])]);
        }
        if cases.len() == 1 {
            Expansion::alpha("deadline", cases)
        } else {
            Expansion::beta("deadline", cases)
        }
    }
}

fn most_promises(fg_encoding: FgEncoding) -> usize {
    match fg_encoding {
        FgEncoding::UnderApprox(rounds) => rounds,
        FgEncoding::Exact | FgEncoding::OverApprox => 0,
    }
}
