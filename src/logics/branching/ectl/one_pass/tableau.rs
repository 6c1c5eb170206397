//! One tableau, built depth first (Algorithm 1).
//!
//! Only the current branch is kept, as a stack of stages, with the part of an open bunch
//! (Definition 29) that has been found so far. When a successor closes, the states that relied on
//! it are cut off the bunch again.

use super::Answer;
use super::oracle::{self, DecidedSets};
use super::stage::{Ancestor, Leaf, LeafKind, Stage};
use crate::calculus::Valuations;
use crate::dag::{FormulaSet, Id};
use crate::explain::{Cause, Label, State, Step, Transition};
use crate::logics::branching::ectl::operator::Formulas;
use crate::logics::branching::kripke::Kripke;
use crate::model::Valuation;
use crate::run::{Interrupt, Reservation, Run};
use crate::util::hash::Map;

/// The memory of a state of the bunch, with a typical list of successors.
const BYTES_PER_STATE: usize = 160;
/// The memory of an entry in the table of closed labels, with its share of the spare capacity.
const BYTES_PER_CLOSED_LABEL: usize = 96;

/// How a tableau ends.
pub(super) enum Outcome {
    Closed,
    Open {
        /// The structure of the open bunch.
        model: Kripke,
        /// The uniform sets that the game is to decide if that structure is no model. They come
        /// from the loops of the bunch.
        suspects: Vec<FormulaSet>,
    },
}

/// The result of a stage, or of one of its leaves.
#[derive(Clone, Copy)]
enum Status {
    Closed,
    /// Open, with the index of its state in the bunch.
    Open(usize),
}

/// A stage on the current branch.
struct ActiveStage {
    label: FormulaSet,
    /// The number of its label in the explanation.
    number: usize,
    stage: Stage,
    leaf: Option<ActiveLeaf>,
}

/// An elementary leaf whose successors are being searched.
struct ActiveLeaf {
    /// The index of its state in the bunch.
    state: usize,
    /// The labels of the successors that have yet to be searched.
    unsearched: Vec<FormulaSet>,
    /// The eventuality that stays marked in the successors.
    marked: Option<Id>,
}

/// A state of the open bunch.
struct BunchState {
    valuation: Valuation,
    successors: Vec<usize>,
    /// The sets that are suspect because successors of this state loop.
    suspects: Vec<FormulaSet>,
}

pub(super) struct DepthFirstTableau<'a> {
    dag: &'a mut Formulas,
    decided: &'a DecidedSets,
    /// If a branch loops or is abandoned, its uniform set at this depth is suspect.
    oracle_depth: usize,
    branch: Vec<ActiveStage>,
    /// The uniform node of each stage on the branch that has an active leaf.
    ancestors: Vec<Ancestor>,
    bunch: Vec<BunchState>,
    bunch_reservation: Reservation,
    valuations: Valuations,
    /// The labels known to be closed, each with its number in the explanation.
    closed: Map<FormulaSet, usize>,
    /// The labels of the explanation. Empty unless the run is explaining.
    labels: Vec<Label>,
    /// The memory of the closed labels and of the explanation.
    reservation: Reservation,
}

impl<'a> DepthFirstTableau<'a> {
    pub(super) fn new(
        dag: &'a mut Formulas,
        decided: &'a DecidedSets,
        oracle_depth: usize,
        run: &Run,
    ) -> Self {
        Self {
            dag,
            decided,
            oracle_depth,
            branch: Vec::new(),
            ancestors: Vec::new(),
            bunch: Vec::new(),
            bunch_reservation: run.reservation(),
            valuations: Valuations::default(),
            closed: Map::default(),
            labels: Vec::new(),
            reservation: run.reservation(),
        }
    }

    /// Builds the tableau for `root`, until it closes or has an open bunch.
    pub(super) fn build(&mut self, root: Id, run: &mut Run) -> Result<Outcome, Interrupt> {
        self.push_stage(FormulaSet::from_iter([root]), None, run);
        loop {
            let Some(status) = self.advance(run)? else {
                continue;
            };
            self.pop_stage(status);
            if self.branch.is_empty() {
                return match status {
                    Status::Closed => Ok(Outcome::Closed),
                    Status::Open(state) => {
                        debug_assert_eq!(state, 0, "a structure is evaluated at state 0");
                        self.take_bunch(run)
                    }
                };
            }
        }
    }

    /// The set that is suspect if the current branch is abandoned.
    pub(super) fn suspect_if_abandoned(&self) -> Option<&FormulaSet> {
        self.ancestors
            .get(self.oracle_depth)
            .or(self.ancestors.last())
            .map(|ancestor| &ancestor.uniform)
    }

    /// The answer that this tableau explains.
    pub(super) fn into_answer(self, model: Option<Kripke>) -> Answer {
        Answer {
            model,
            labels: self.labels,
        }
    }

    fn take_bunch(&mut self, run: &mut Run) -> Result<Outcome, Interrupt> {
        let mut states = Vec::new();
        let mut successors = Vec::new();
        let mut suspects = Vec::new();
        for state in self.bunch.drain(..) {
            states.push(state.valuation);
            successors.push(state.successors);
            suspects.extend(state.suspects);
        }
        let model = Kripke::folded(states, successors, run)?;
        Ok(Outcome::Open { model, suspects })
    }

    fn push_stage(&mut self, label: FormulaSet, marked: Option<Id>, run: &Run) {
        let number = self.labels.len();
        if run.explaining {
            let demands = label.iter().map(|formula| self.dag.text(formula)).collect();
            self.labels.push(Label {
                demands,
                states: Vec::new(),
                refutation: Vec::new(),
                dead: None,
            });
        }
        self.branch.push(ActiveStage {
            stage: Stage::new(&label, marked, run),
            label,
            number,
            leaf: None,
        });
    }

    /// Pops the top stage, which has ended with `status`.
    fn pop_stage(&mut self, status: Status) {
        let ActiveStage { label, number, .. } = self.branch.pop().expect("there is a top stage");
        if let Status::Closed = status {
            self.reservation
                .add(BYTES_PER_CLOSED_LABEL + label.heap_bytes());
            self.closed.insert(label, number);
            if let Some(label) = self.labels.get_mut(number) {
                let all_clash = label
                    .states
                    .iter()
                    .all(|state| state.dead == Some(Cause::Clash));
                label.dead = Some(if all_clash {
                    Cause::Clash
                } else {
                    Cause::NoState
                });
            }
        }
        self.record_successor(status, number);
    }

    /// Gives the active leaf of the top stage, if there is a stage, the `status` of one of its
    /// successors. `number` is that successor's label in the explanation.
    fn record_successor(&mut self, status: Status, number: usize) {
        let Some(top) = self.branch.last_mut() else {
            return;
        };
        if let Some(label) = self.labels.get_mut(top.number)
            && let Some(state) = label.states.last_mut()
        {
            state.successors.push(Transition::new("Q○", number));
            state.dead = match status {
                Status::Closed => Some(Cause::NoSuccessor(number)),
                Status::Open(_) => None,
            };
        }
        let leaf = top
            .leaf
            .as_ref()
            .expect("only an active leaf has successors");
        match status {
            Status::Open(successor) => self.bunch[leaf.state].successors.push(successor),
            Status::Closed => {
                self.bunch.truncate(leaf.state);
                self.ancestors.pop();
                top.leaf = None;
            }
        }
    }

    /// Takes one step in the top stage. Returns the status of that stage once it has one.
    fn advance(&mut self, run: &mut Run) -> Result<Option<Status>, Interrupt> {
        let top = self.branch.len() - 1;
        let Some(leaf) = &mut self.branch[top].leaf else {
            debug_assert_eq!(self.ancestors.len(), top);
            return self.visit_next_leaf(top, run);
        };
        debug_assert_eq!(self.ancestors.len(), top + 1);
        let Some(label) = leaf.unsearched.pop() else {
            self.ancestors.pop();
            return Ok(Some(Status::Open(leaf.state)));
        };
        let marked = leaf.marked;
        match self.closed.get(&label) {
            Some(&number) => self.record_successor(Status::Closed, number),
            None => self.push_stage(label, marked, run),
        }
        Ok(None)
    }

    /// Goes on to the next leaf of the stage `top`. Returns the status of that stage if the leaf
    /// is open at once, or if no leaf is left.
    fn visit_next_leaf(&mut self, top: usize, run: &mut Run) -> Result<Option<Status>, Interrupt> {
        let stage = &mut self.branch[top].stage;
        let Some(Leaf { kind, mut steps }) =
            stage.next_leaf(self.dag, &self.ancestors, self.decided, run)?
        else {
            return Ok(Some(Status::Closed));
        };
        let mut status = None;
        let mut dead = None;
        match kind {
            LeafKind::Clash => dead = Some(Cause::Clash),
            LeafKind::Loop(companion) => {
                let text = format!("its companion is in L{}", self.branch[companion].number);
                steps.push(Step::new("loop", text, []));
                status = Some(Status::Open(self.close_loop(top, companion)));
            }
            LeafKind::Decided(set) => {
                let model = self.decided[&set].as_ref();
                steps.push(oracle::step(model));
                match model {
                    Some(model) => status = Some(Status::Open(self.append_model(model, run)?)),
                    None => dead = Some(Cause::Clash),
                }
            }
            LeafKind::Elementary {
                formulas,
                ancestor,
                marked,
            } => {
                self.branch[top].leaf = Some(ActiveLeaf {
                    state: self.bunch.len(),
                    unsearched: self.dag.next_state(&formulas),
                    marked,
                });
                self.ancestors.push(ancestor);
                let valuation = self.valuations.of(&formulas, self.dag, run)?;
                self.add_state(valuation, Vec::new());
                run.statistics.states += 1;
            }
        }
        if let Some(label) = self.labels.get_mut(self.branch[top].number) {
            self.reservation.add(steps.iter().map(Step::bytes).sum());
            label.states.push(State {
                steps,
                successors: Vec::new(),
                dead,
            });
        }
        Ok(status)
    }

    fn add_state(&mut self, valuation: Valuation, successors: Vec<usize>) {
        self.bunch.push(BunchState {
            valuation,
            successors,
            suspects: Vec::new(),
        });
        self.bunch_reservation
            .set(BYTES_PER_STATE * self.bunch.len());
    }

    /// Records that the stage `top` loops back to the stage `companion`, and returns the state of
    /// the companion.
    fn close_loop(&mut self, top: usize, companion: usize) -> usize {
        debug_assert!(companion < top);
        let parent_state = self.state_of(top - 1);
        for depth in [companion, self.oracle_depth] {
            if let Some(ancestor) = self.ancestors.get(depth) {
                self.bunch[parent_state]
                    .suspects
                    .push(ancestor.uniform.clone());
            }
        }
        self.state_of(companion)
    }

    /// The state in the bunch of a stage below the top.
    fn state_of(&self, depth: usize) -> usize {
        let leaf = self.branch[depth].leaf.as_ref();
        leaf.expect("each stage below the top has an active leaf")
            .state
    }

    /// Adds the states of `model` to the bunch, and returns the index of the first.
    fn append_model(&mut self, model: &Kripke, run: &mut Run) -> Result<usize, Interrupt> {
        let first = self.bunch.len();
        for (valuation, successors) in model.states().iter().zip(model.successors()) {
            run.step(4 + successors.len())?;
            let successors = successors.iter().map(|state| first + state).collect();
            self.add_state(valuation.clone(), successors);
        }
        Ok(first)
    }
}
