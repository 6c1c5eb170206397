//! The acceptance condition for the blocks of `A π`: what they owe on an infinite path.
//!
//! A *trace* goes from a block to a block that it leaves to the next state, and so on. A trace is
//! good if it ends, or if from some step on it keeps one release for ever: that release is then
//! true. Otherwise the trace is *bad*. `A π` holds if no path has a bad trace.
//!
//! A member can come back only from itself or from a larger member. So on an infinite trace the
//! largest members settle. If one of them is a release, it is kept for ever. If all are untils,
//! they are the trace's *core*. So only the steps within one core need tracking, in one of three
//! ways.
//!
//! - **Deadlines**, which are a breakpoint construction. A state without the mark "postponed" makes
//!   all the core's traces *due*, and while a due trace stays in the core every state has that
//!   mark. So the builder must end all traces, again and again. This is exact for a core without a
//!   release.
//! - **Promises.** The builder may also excuse a trace by promising a release that it will keep,
//!   and may break a bounded number of promises. This finds only models.
//! - **History.** A [Safra tree](super::safra_tree) follows all the traces. This is always exact.
//!
//! `F (p & G q)` is its own core. In a state with `p` and `q`, the trace goes on to
//! `G q | F (p & G q)` and keeps `G q`. The builder promises that it always will, and need not end
//! it. If a later state lacks `q`, that costs a promise, and the trace is under deadlines again.

use super::closure::{Closure, Rewriting, StarOperator};
use crate::dag::{FormulaSet, Id, View};
use crate::logics::branching::ectl::{FgEncoding, Operator, one_of};
use crate::sat::Expansion;
use crate::util::hash::Set;

/// The traces through a block that have one status.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Trace {
    pub(super) block: Id,
    /// The disjunction of the block's core.
    pub(super) core: Id,
    pub(super) status: TraceStatus,
    /// How many more promises the builder may make for these traces.
    promises: usize,
}

impl Trace {
    fn with_status(self, status: TraceStatus) -> Self {
        Self { status, ..self }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum TraceStatus {
    /// The traces become due at the next state that does not postpone.
    Free,
    /// The traces must end, or get a promise, before a state may cease to postpone.
    Due,
    /// The builder has promised that the traces keep this release.
    Keeps(Id),
}

/// A step of a trace within a core.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Move {
    pub(super) source: Trace,
    /// The block of the next state.
    pub(super) target: Id,
    /// The releases that the step keeps.
    pub(super) kept: FormulaSet,
}

impl Closure {
    /// The traces that start at `block`, unless they need no tracking there.
    pub(super) fn new_trace(&mut self, block: Id, fg_encoding: FgEncoding) -> Option<Trace> {
        let core = self.core(block)?;
        Some(Trace {
            block,
            core,
            status: TraceStatus::Free,
            promises: max_promises(fg_encoding),
        })
    }

    /// The disjunction of the largest unbounded members of `block`, if they are all untils.
    fn core(&mut self, block: Id) -> Option<Id> {
        if let Some(&known) = self.core_of.get(&block) {
            return known;
        }
        let mut members = self.dag.disjuncts(block);
        members.retain(|&member| !self.class(member).is_bounded);
        let subformulas = self.unbounded_subformulas(&members);
        self.work += 4 * (members.len() + subformulas.len());
        members.retain(|member| !subformulas.contains(member));
        let is_until = |&member: &Id| matches!(self.dag.view(member), View::Until(..));
        if members.is_empty() || !members.iter().all(is_until) {
            self.core_of.insert(block, None);
            return None;
        }
        let core = self.dag.or(members);
        let is_release = |&formula: &Id| matches!(self.dag.view(formula), View::Release(..));
        let mut releases: Vec<Id> = subformulas.into_iter().filter(is_release).collect();
        releases.sort();
        self.releases_of.insert(core, releases);
        self.core_of.insert(block, Some(core));
        Some(core)
    }

    /// The proper subformulas of `members` that have an until or a release outside any quantifier.
    /// The members must have been classified.
    fn unbounded_subformulas(&self, members: &[Id]) -> Set<Id> {
        let mut subformulas = Set::default();
        let mut stack = members.to_vec();
        while let Some(formula) = stack.pop() {
            for operand in self.operands(formula) {
                if !self.classes[&operand].is_bounded && subformulas.insert(operand) {
                    stack.push(operand);
                }
            }
        }
        subformulas
    }

    /// What a state must hold to leave the block `target` to all its successors, by a step of the
    /// traces `source` that keeps the releases `kept`.
    pub(super) fn demand_next(
        &mut self,
        source: Option<Trace>,
        target: Id,
        kept: &FormulaSet,
    ) -> Id {
        if let Some(state) = self.within_ectl(target) {
            return self.dag.all_next(state);
        }
        if let Some(source) = source
            && self.core(target) == Some(source.core)
        {
            let kept = kept.clone();
            return self.make(StarOperator::Move(Move {
                source,
                target,
                kept,
            }));
        }
        self.start_next(target)
    }

    /// `A block` as a formula of ECTL#, whose own rules then take over.
    pub(super) fn within_ectl(&mut self, block: Id) -> Option<Id> {
        let class = self.class(block);
        if class.is_state {
            return Some(block);
        }
        if self.rewriting == Rewriting::Off {
            return None;
        }
        let flat = self.flatten(block)?;
        // The game is prepared for an `F G` only if the formula alternates.
        if !class.alternates && self.dag.has_persistence(flat) {
            return None;
        }
        Some(self.dag.all(flat))
    }

    /// `A X A block`, with traces that start afresh.
    fn start_next(&mut self, block: Id) -> Id {
        let all = self.make(StarOperator::All(block));
        self.dag.all_next(all)
    }

    /// `A X` of the traces `next`.
    fn continue_next(&mut self, next: Trace, fg_encoding: FgEncoding) -> Id {
        debug_assert!(next.promises <= max_promises(fg_encoding));
        // Such traces are the same as new ones, and sharing their formula saves labels.
        if next.status == TraceStatus::Free && next.promises == max_promises(fg_encoding) {
            return self.start_next(next.block);
        }
        let traced = self.make(StarOperator::Traced(next));
        self.dag.all_next(traced)
    }

    /// The rule for a step within a core.
    pub(super) fn expand_move(&mut self, step: &Move, fg_encoding: FgEncoding) -> Expansion {
        let core = step.source.core;
        debug_assert_eq!(self.core_of[&step.target], Some(core));
        let next = Trace {
            block: step.target,
            ..step.source
        };
        match (fg_encoding, step.source.status) {
            // The next-state rule finds the move in the state, and adds it to the history.
            (FgEncoding::Exact, _) if !self.releases_of[&core].is_empty() => {
                Expansion::alpha("trace", [self.start_next(step.target)]).kept()
            }
            // Only a trace that never keeps a release is sure to be bad.
            (FgEncoding::OverApprox, _) if !step.kept.is_empty() => {
                Expansion::alpha("trace", [self.start_next(step.target)])
            }
            (_, TraceStatus::Keeps(release)) if step.kept.contains(release) => {
                Expansion::alpha("promise", [self.continue_next(next, fg_encoding)])
            }
            _ => self.promise_or_wait(next, &step.kept, fg_encoding),
        }
    }

    /// The builder promises one of the releases `kept`, or else the traces `next` are under
    /// deadlines.
    fn promise_or_wait(
        &mut self,
        next: Trace,
        kept: &FormulaSet,
        fg_encoding: FgEncoding,
    ) -> Expansion {
        let mut cases = Vec::new();
        if next.promises > 0 {
            for release in kept.iter() {
                let promised = Trace {
                    status: TraceStatus::Keeps(release),
                    promises: next.promises - 1,
                    ..next
                };
                cases.push(self.continue_next(promised, fg_encoding));
            }
        }
        // The mark of the core is that of a residual whose clause has no excuse.
        let waits = self.dag.own(Operator::Waits {
            residual: next.core,
            clause: Id::FALSE,
        });
        let due = self.continue_next(next.with_status(TraceStatus::Due), fg_encoding);
        if next.status == TraceStatus::Due {
            cases.push(self.dag.and([waits, due]));
        } else {
            let free = self.continue_next(next.with_status(TraceStatus::Free), fg_encoding);
            cases.extend([due, self.dag.and([waits, free])]);
        }
        one_of("deadline", cases)
    }
}

/// How many promises the builder may make for a new trace.
fn max_promises(fg_encoding: FgEncoding) -> usize {
    match fg_encoding {
        FgEncoding::UnderApprox(rounds) => rounds,
        FgEncoding::Exact | FgEncoding::OverApprox => 0,
    }
}
