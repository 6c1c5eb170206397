//! The past, promised on demand.
//!
//! A state can rely on `Y a` only if the state before it holds `a`, and says so with `X promised[a]`.
//! If every state decided every such `a`, it would take on obligations that nothing needs. So a label lists
//! the promises that were made, and is *sealed*: it denies all others. Take `X (Y p | q) & X !q`.
//!
//! 1. The first state promises nothing.
//! 2. The solver is not told of denials that never mattered, so the second state relies on `promised[p]`.
//!    That promise is now *used*, and the label is saturated again with `!promised[p]`.
//! 3. The label is dead, with that denial in its core. The promise is now *needed*: from here on each state
//!    makes or withholds it, and one with these `X` formulas must make it.
//! 4. The first state is chosen again, and holds `p`.
//!
//! Cores spell their denials out and are not sealed. So they keep the engine's law, that fewer demands are
//! no harder to win, and a lemma stays true whatever is used later.

use super::closure::reachable;
use super::operator::{Formulas, Operator};
use crate::dag::{FormulaSet, Id, View};
use crate::run::{Interrupt, Reservation, Run};
use crate::sat::Saturator;
use crate::util::hash::{Map, Set};
use crate::util::heap_size::HeapSize;
use crate::util::heap_size::block;

/// Past operators nested no deeper than this take few states to reach their lasting values.
const SHALLOW: u32 = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Usage {
    Unused,
    Used,
    Needed,
}

struct Promise {
    /// `X promised[a]`
    making: Id,
    /// Its subject says nothing of the future, so to make it costs later states nothing.
    is_free: bool,
    usage: Usage,
}

/// Which way a formula looks in time.
#[derive(Clone, Copy, Default)]
struct Outlook {
    has_future: bool,
    past_depth: u32,
}

/// The promises that a formula can call for, each known by its `promised[a]`.
pub(super) struct Promises {
    pub(super) sealed: Id,
    all: Map<Id, Promise>,
    used: Vec<Id>,
    /// Free and shallow promises. All are needed once one free promise is, which spares a dead label for each.
    shallow: Vec<Id>,
    /// Formulas whose own promises are all needed.
    provided_for: Set<Id>,
    /// What a state settles: it makes the free promises that it can, and withholds the others if it can.
    pub(super) generous: Vec<Id>,
    /// The same with all withheld, which is quicker where any state will do.
    pub(super) sparing: Vec<Id>,
    reservation: Reservation,
}

impl Promises {
    pub(super) fn of(root: Id, formulas: &mut Formulas, run: &mut Run) -> Result<Self, Interrupt> {
        // Whether it is the last is settled in the same pass.
        let ending: Vec<Id> = formulas
            .is_finite()
            .then_some(formulas.last)
            .into_iter()
            .collect();
        let mut promises = Self {
            sealed: formulas.dag.own(Operator::Sealed),
            all: Map::default(),
            used: Vec::new(),
            shallow: Vec::new(),
            provided_for: Set::default(),
            generous: ending.clone(),
            sparing: ending,
            reservation: run.reservation(),
        };
        promises.provide_for(root, formulas, run).map(|()| promises)
    }

    /// Adds those that `root` can call for.
    pub(super) fn provide_for(
        &mut self,
        root: Id,
        formulas: &mut Formulas,
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        let subformulas = reachable(root, |formula| formulas.operands(formula), run)?;
        let _outlooks = run.reserve(block::<(Id, Id, Outlook)>(subformulas.len() * 3 / 2))?;
        let mut outlooks: Map<Id, Outlook> = Map::default();
        for formula in subformulas {
            run.step(8)?;
            let outlook = Outlook::of(formula, &outlooks, formulas);
            outlooks.insert(formula, outlook);
            let promised = formulas
                .recalled_by(formula)
                .map(|subject| formulas.promised(subject));
            if let Some(promised) = promised.filter(|promised| !self.all.contains_key(promised)) {
                let is_free = !outlook.has_future;
                self.all.insert(
                    promised,
                    Promise {
                        making: formulas.dag.next(promised),
                        is_free,
                        usage: Usage::Unused,
                    },
                );
                self.shallow
                    .extend((is_free && outlook.past_depth <= SHALLOW).then_some(promised));
                self.reservation
                    .set(self.all.heap_bytes() + block::<[Id; 4]>(self.all.len()));
            }
        }
        Ok(())
    }

    /// What the sealed `label` demands, with a denial of each promise in use that it lacks.
    pub(super) fn spelled_out(&self, label: &FormulaSet) -> FormulaSet {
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

    /// Takes note of the promises that `state` relies on, and says whether any was unused.
    pub(super) fn notice(&mut self, state: &FormulaSet, formulas: &Formulas) -> bool {
        let known = self.used.len();
        for promised in state
            .iter()
            .filter(|&formula| formulas.subject(formula).is_some())
        {
            if let Some(promise) = self
                .all
                .get_mut(&promised)
                .filter(|promise| promise.usage == Usage::Unused)
            {
                promise.usage = Usage::Used;
                self.used.push(promised);
            }
        }
        self.used.len() > known
    }

    /// Takes every promise for used.
    pub(super) fn use_all(&mut self) {
        let known = self.used.len();
        for (&promised, promise) in self
            .all
            .iter_mut()
            .filter(|(_, promise)| promise.usage == Usage::Unused)
        {
            promise.usage = Usage::Used;
            self.used.push(promised);
        }
        self.used[known..].sort_unstable();
    }

    /// A label has failed for want of `promised`. A free promise brings along those that it rests on.
    pub(super) fn missed(&mut self, promised: Id, formulas: &mut Formulas) {
        if !self.need(promised) || !self.all[&promised].is_free {
            return;
        }
        let mut stack = Vec::from_iter(formulas.subject(promised));
        while let Some(formula) = stack.pop() {
            if self.provided_for.insert(formula) {
                stack.extend(formulas.operands(formula));
                if let Some(subject) = formulas.recalled_by(formula) {
                    self.need(formulas.promised(subject));
                }
            }
        }
        for promised in std::mem::take(&mut self.shallow) {
            self.need(promised);
        }
    }

    /// For a search that lists the states of a label once and for all.
    pub(super) fn need_all(&mut self, formulas: &Formulas, saturator: &mut Saturator) {
        if self.sparing.len() == self.all.len() + usize::from(formulas.is_finite()) {
            return;
        }
        let mut all: Vec<Id> = self.all.keys().copied().collect();
        all.sort_unstable();
        for promised in all {
            self.need(promised);
            // With neither `a` nor `!a` promised, a label could be dead although no branch of it clashes.
            let opposite = formulas
                .subject(promised)
                .and_then(|a| formulas.dag.find_own(Operator::Promised(!a)));
            if let Some(opposite) = opposite.filter(|&opposite| promised < opposite) {
                let neither = [promised, opposite].map(|promised| !self.all[&promised].making);
                saturator.exclude(
                    &neither.into_iter().chain(formulas.goes_on()).collect(),
                    None,
                );
            }
        }
    }

    /// Says whether that is news.
    fn need(&mut self, promised: Id) -> bool {
        let Some(promise) = self
            .all
            .get_mut(&promised)
            .filter(|promise| promise.usage != Usage::Needed)
        else {
            return false;
        };
        if std::mem::replace(&mut promise.usage, Usage::Needed) == Usage::Unused {
            self.used.push(promised);
        }
        self.generous.push(promise.making.signed(promise.is_free));
        self.sparing.push(!promise.making);
        true
    }
}

impl Outlook {
    /// `known` has the operands of `formula`.
    fn of(formula: Id, known: &Map<Id, Self>, formulas: &Formulas) -> Self {
        let has_future = matches!(
            formulas.dag.view(formula),
            View::Next(_) | View::Until(..) | View::Release(..) | View::Own(Operator::Last, _)
        );
        let operands = formulas.operands(formula);
        let operands = operands.iter().map(|operand| known[operand]);
        let deepest = operands
            .clone()
            .map(|operand| operand.past_depth)
            .max()
            .unwrap_or(0);
        Self {
            has_future: has_future || operands.clone().any(|operand| operand.has_future),
            past_depth: deepest + u32::from(formulas.recalled_by(formula).is_some()),
        }
    }
}
