//! Lazy tracking of the past: a state promises a formula to its successor only on demand.
//!
//! A state can rely on `Y a` only if the state before it holds `a`, and says so with
//! `X promised[a]`. If every state decided every such `a`, it would take on obligations that
//! nothing needs. So a label lists the promises that were made, and is *sealed*: it denies all
//! others. Take `X (Y p | q) & X !q`.
//!
//! 1. The first state promises nothing.
//! 2. The solver is not told of denials that never mattered, so the second state relies on
//!    `promised[p]`. That promise is now *used*, and the label is saturated again with
//!    `!promised[p]`.
//! 3. The label is dead, with that denial in its core. The promise is now *needed*: from here on
//!    each state makes or withholds it, and a state with these `X` formulas must make it.
//! 4. The first state is chosen again, and holds `p`.
//!
//! Cores list their denials and are not sealed. So they keep the engine's law, that fewer demands
//! are no harder to win, and a lemma stays true whichever promises are used later.

use super::operator::{Formulas, Operator};
use super::subformulas::reachable;
use crate::dag::{FormulaSet, Id, View};
use crate::run::{Interrupt, Reservation, Run};
use crate::sat::Saturator;
use crate::util::hash::{Map, Set};
use crate::util::heap_size::{HeapSize, block_bytes};
use std::mem;

/// Past operators nested no deeper than this take few states to reach their lasting values, so it
/// costs little to track their promises.
const MAX_SHALLOW_DEPTH: u32 = 3;

/// The lists of [`Promises`] in which one promise can have an entry.
const LISTS_PER_PROMISE: usize = 4;

/// How far the search has come to depend on a promise. It only ever advances.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Usage {
    /// No state has relied on the promise.
    Unused,
    /// Some state has relied on the promise, so each sealed label that lacks it must deny it.
    Used,
    /// Some label has died for lack of the promise, so each state must make or withhold it.
    Needed,
}

struct Promise {
    /// `X promised[a]`, by which a state makes the promise.
    made: Id,
    /// Whether `a` says nothing of the future, so that promising it costs later states nothing.
    is_free: bool,
    usage: Usage,
}

/// The temporal operators within a formula.
#[derive(Clone, Copy, Default)]
struct Tenses {
    has_future: bool,
    /// How deep past operators are nested.
    past_depth: u32,
}

/// The promises that a formula can call for, each known by its `promised[a]`.
pub(super) struct Promises {
    /// The formula [`Operator::Sealed`].
    pub(super) sealed: Id,
    all: Map<Id, Promise>,
    /// The promises that are used or needed.
    used: Vec<Id>,
    /// Free and shallow promises. They all become needed as soon as one free promise does, which
    /// spares a dead label for each.
    shallow: Vec<Id>,
    /// The formulas within which every promise is needed already.
    fully_needed: Set<Id>,
    /// The choices that a state settles: whether it is the last, and each needed promise. It makes
    /// the free promises if it can, and withholds the others if it can.
    pub(super) making_free: Vec<Id>,
    /// The same choices with every promise withheld, which is quicker where any state will do.
    pub(super) withholding_all: Vec<Id>,
    reservation: Reservation,
}

impl Promises {
    pub(super) fn of(root: Id, formulas: &mut Formulas, run: &mut Run) -> Result<Self, Interrupt> {
        // A request has one list of choices, so the choice of ending the trace is on it too.
        let choices = if formulas.is_finite() {
            vec![formulas.last]
        } else {
            Vec::new()
        };
        let mut promises = Self {
            sealed: formulas.dag.own(Operator::Sealed),
            all: Map::default(),
            used: Vec::new(),
            shallow: Vec::new(),
            fully_needed: Set::default(),
            making_free: choices.clone(),
            withholding_all: choices,
            reservation: run.reservation(),
        };
        promises.register(root, formulas, run)?;
        Ok(promises)
    }

    /// Adds the promises that `root` can call for.
    pub(super) fn register(
        &mut self,
        root: Id,
        formulas: &mut Formulas,
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        let subformulas = reachable(root, |formula| formulas.operands(formula), run)?;
        // A growing table has room for half as many entries again, on average.
        let table_capacity = subformulas.len() * 3 / 2;
        let _table = run.reserve(block_bytes::<(Id, Id, Tenses)>(table_capacity))?;
        let mut known: Map<Id, Tenses> = Map::default();
        for formula in subformulas {
            run.step(8)?;
            let tenses = Tenses::of(formula, &known, formulas);
            known.insert(formula, tenses);
            let Some(subject) = formulas.recalled_by(formula) else {
                continue;
            };
            let promised = formulas.promised(subject);
            if !self.all.contains_key(&promised) {
                self.add(promised, tenses, formulas);
            }
        }
        Ok(())
    }

    /// Adds a promise for a past formula that has these `tenses`.
    fn add(&mut self, promised: Id, tenses: Tenses, formulas: &mut Formulas) {
        let is_free = !tenses.has_future;
        let promise = Promise {
            made: formulas.dag.next(promised),
            is_free,
            usage: Usage::Unused,
        };
        self.all.insert(promised, promise);
        if is_free && tenses.past_depth <= MAX_SHALLOW_DEPTH {
            self.shallow.push(promised);
        }
        let lists = block_bytes::<Id>(LISTS_PER_PROMISE * self.all.len());
        self.reservation.set(self.all.heap_bytes() + lists);
    }

    /// The demands of the sealed `label`, with a denial of each used promise that it lacks in place
    /// of the seal.
    pub(super) fn unsealed(&self, label: &FormulaSet) -> FormulaSet {
        debug_assert!(label.contains(self.sealed));
        let denials = self
            .used
            .iter()
            .filter(|&&promised| !label.contains(promised))
            .map(|&promised| !promised);
        label
            .iter()
            .filter(|&demand| demand != self.sealed)
            .chain(denials)
            .collect()
    }

    /// Marks the promises that `state` relies on as used. Returns whether any of them was unused.
    pub(super) fn mark_used(&mut self, state: &FormulaSet, formulas: &Formulas) -> bool {
        let used_before = self.used.len();
        for formula in state.iter() {
            if formulas.subject(formula).is_some()
                && let Some(promise) = self.all.get_mut(&formula)
                && promise.usage == Usage::Unused
            {
                promise.usage = Usage::Used;
                self.used.push(formula);
            }
        }
        self.used.len() > used_before
    }

    pub(super) fn mark_all_used(&mut self) {
        let used_before = self.used.len();
        for (&promised, promise) in &mut self.all {
            if promise.usage == Usage::Unused {
                promise.usage = Usage::Used;
                self.used.push(promised);
            }
        }
        self.used[used_before..].sort_unstable();
        debug_assert_eq!(self.used.len(), self.all.len());
    }

    /// Records that a label has died for lack of `promised`, which is needed from now on.
    ///
    /// If the promise is free, then so are the promises within its subject. They become needed with
    /// it, and so do the shallow ones.
    pub(super) fn record_missing(&mut self, promised: Id, formulas: &mut Formulas) {
        let is_newly_needed = self.mark_needed(promised);
        if !is_newly_needed || !self.all[&promised].is_free {
            return;
        }
        let subject = formulas.subject(promised).expect("a promise has a subject");
        let mut stack = vec![subject];
        while let Some(formula) = stack.pop() {
            if self.fully_needed.insert(formula) {
                stack.extend(formulas.operands(formula));
                if let Some(subject) = formulas.recalled_by(formula) {
                    self.mark_needed(formulas.promised(subject));
                }
            }
        }
        for promised in mem::take(&mut self.shallow) {
            self.mark_needed(promised);
        }
    }

    /// Marks every promise as needed, for a search that lists the states of a label only once.
    pub(super) fn mark_all_needed(&mut self, formulas: &Formulas, saturator: &mut Saturator) {
        if self.are_all_needed(formulas) {
            return;
        }
        let mut all: Vec<Id> = self.all.keys().copied().collect();
        all.sort_unstable();
        for promised in all {
            self.mark_needed(promised);
            // With neither `a` nor `!a` promised, a label could be dead although no branch of it
            // clashes. So a state that has a successor must promise one of them.
            if let Some(subject) = formulas.subject(promised)
                && let Some(opposite) = formulas.dag.find_own(Operator::Promised(!subject))
                && promised < opposite
            {
                let withheld = [promised, opposite].map(|promised| !self.all[&promised].made);
                let mut neither = FormulaSet::from_iter(withheld);
                if let Some(not_last) = formulas.not_last() {
                    neither.insert(not_last);
                }
                saturator.exclude(&neither, None);
            }
        }
        debug_assert!(self.are_all_needed(formulas));
    }

    fn are_all_needed(&self, formulas: &Formulas) -> bool {
        // The choices are `last`, if time has an end, and one for each needed promise.
        let other_choices = usize::from(formulas.is_finite());
        self.withholding_all.len() == other_choices + self.all.len()
    }

    /// Marks `promised` as needed. Returns whether it was not needed before.
    fn mark_needed(&mut self, promised: Id) -> bool {
        let Some(promise) = self.all.get_mut(&promised) else {
            return false;
        };
        match promise.usage {
            Usage::Unused => self.used.push(promised),
            Usage::Used => {}
            Usage::Needed => return false,
        }
        promise.usage = Usage::Needed;
        self.making_free.push(promise.made.signed(promise.is_free));
        self.withholding_all.push(!promise.made);
        true
    }
}

impl Tenses {
    /// The tenses of `formula`. Those of its operands must be `known`.
    fn of(formula: Id, known: &Map<Id, Self>, formulas: &Formulas) -> Self {
        let mut has_future = matches!(
            formulas.dag.view(formula),
            View::Next(_) | View::Until(..) | View::Release(..) | View::Own(Operator::Last, _)
        );
        let mut past_depth = 0;
        for operand in formulas.operands(formula) {
            let inner = known[&operand];
            has_future |= inner.has_future;
            past_depth = past_depth.max(inner.past_depth);
        }
        if formulas.recalled_by(formula).is_some() {
            past_depth += 1;
        }
        Self {
            has_future,
            past_depth,
        }
    }
}
