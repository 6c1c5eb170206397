//! What the engine and the rules hand to each other.

use crate::dag::{FormulaSet, Id};
use crate::run::{Reservation, Run};
use crate::util::hash::Map;
use crate::util::heap_size::vec_bytes;

/// A label that a state needs, and the marks on the way there.
#[derive(Clone, Debug)]
pub struct Successor {
    pub(crate) rule: &'static str,
    pub(crate) demands: FormulaSet,
    pub(crate) postponed: FormulaSet,
    pub(crate) lapses: FormulaSet,
}

impl Successor {
    /// The successor that the rule called `rule` makes.
    pub fn new(rule: &'static str, demands: FormulaSet) -> Self {
        Self {
            rule,
            demands,
            postponed: FormulaSet::new(),
            lapses: FormulaSet::new(),
        }
    }

    /// Sets the eventualities that this step puts off, each named by a mark that the state holds.
    #[must_use]
    pub fn postponing(self, marks: FormulaSet) -> Self {
        Self {
            postponed: marks,
            ..self
        }
    }

    /// Sets the Streett requests on this step: its lapses, each a mark that the state holds.
    /// See [`Eliminator::excuses`](super::Eliminator::excuses).
    #[must_use]
    #[doc(alias = "Streett")]
    pub fn lapsing(self, marks: FormulaSet) -> Self {
        Self {
            lapses: marks,
            ..self
        }
    }
}

/// The builder's winning moves: a finite graph of states, with the root's at 0.
pub struct Witness<'a, S> {
    states: Vec<&'a S>,
    /// The successors of state `i` are `targets[starts[i]..starts[i + 1]]`.
    starts: Vec<usize>,
    targets: Vec<usize>,
    reservation: Reservation,
}

impl<'a, S> Witness<'a, S> {
    pub(crate) fn new(run: &Run) -> Self {
        Self {
            states: Vec::new(),
            starts: vec![0],
            targets: Vec::new(),
            reservation: run.reservation(),
        }
    }

    pub(crate) fn push(&mut self, state: &'a S, successors: impl IntoIterator<Item = usize>) {
        self.states.push(state);
        self.targets.extend(successors);
        self.starts.push(self.targets.len());
        self.reservation
            .set(vec_bytes(&self.states) + vec_bytes(&self.starts) + vec_bytes(&self.targets));
    }

    pub(crate) fn map<T>(self, convert: impl FnMut(&'a S) -> &'a T) -> Witness<'a, T> {
        let Self {
            states,
            starts,
            targets,
            reservation,
        } = self;
        Witness {
            states: states.into_iter().map(convert).collect(),
            starts,
            targets,
            reservation,
        }
    }

    /// The states. There is at least one.
    pub fn states(&self) -> &[&'a S] {
        &self.states
    }

    /// Where the successors of a state lead, in the order of
    /// [`TransitionRule::successors`](super::TransitionRule::successors).
    ///
    /// # Panics
    /// If there is no such state.
    pub fn successors(&self, state: usize) -> &[usize] {
        &self.targets[self.starts[state]..self.starts[state + 1]]
    }

    /// The states met by following first successors from `start`, and the index in that list to
    /// which the last one returns.
    pub fn lasso(&self, start: usize) -> (Vec<usize>, usize) {
        let next = |state| self.successors(state).first().copied().unwrap_or(state);
        let mut path = vec![start];
        let mut state = next(start);
        // States are numbered as they are reached, so most paths ascend until they close.
        while path.last() < Some(&state) {
            path.push(state);
            state = next(state);
        }
        if let Ok(index) = path.binary_search(&state) {
            return (path, index);
        }
        let mut indices: Map<usize, usize> = path.iter().copied().zip(0..).collect();
        loop {
            let index = *indices.entry(state).or_insert(path.len());
            if index < path.len() {
                return (path, index);
            }
            path.push(state);
            state = next(state);
        }
    }
}

/// What a finished tableau says about the formula.
#[derive(Debug)]
#[non_exhaustive]
pub enum Conclusion<M> {
    /// It has this model.
    Satisfiable(M),
    /// It has none.
    Unsatisfiable,
    /// The rules have changed themselves: build the tableau again, from their root.
    Refined,
    /// Nothing; these rules only approximate the logic.
    Inconclusive,
}

/// What has come of [`SaturationRule::extend`](super::SaturationRule::extend).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Extension {
    /// A root with this demand has the formula as one more conjunct.
    Added(Id),
    /// The same, unless another of this kind stands beside it. Each says that something exists, and
    /// the conjunction would say so of one and the same thing.
    Existential(Id),
    /// The rules cannot take it, and are as they were.
    Refused,
    /// The rules could have taken it, had it been a subformula from the start. They must be made
    /// again.
    Outgrown,
}
