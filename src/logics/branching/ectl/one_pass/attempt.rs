//! One tableau, depth first (Algorithm 1): its current branch, and its open bunch so far (Definition 29).

use super::judge::{self, Judgements};
use super::stage::{Ancestor, Leaf, Stage};
use crate::calculus::Valuations;
use crate::dag::{FormulaSet, Id};
use crate::explain::{Cause, Label, State, Step, Transition};
use crate::logics::branching::ectl::operator::Formulas;
use crate::logics::branching::kripke::Kripke;
use crate::model::Valuation;
use crate::run::{Interrupt, Reservation, Run};
use crate::util::hash::Map;

const BYTES_PER_STATE: usize = 160;

/// How a tableau ends.
pub(super) enum Outcome {
    Closed,
    /// With the structure of its open bunch, and the uniform sets that its loops put in doubt.
    Open {
        model: Kripke,
        doubtful: Vec<FormulaSet>,
    },
}

/// What became of a stage, or of one of its leaves.
#[derive(Clone, Copy)]
enum Fate {
    Closed,
    /// With its state in the bunch.
    Open(usize),
}

/// A stage on the current branch.
struct OpenStage {
    label: FormulaSet,
    /// Its place in the explanation.
    number: usize,
    stage: Stage,
    trial: Option<Trial>,
}

/// An elementary leaf whose successors are being searched.
struct Trial {
    /// Its state in the bunch.
    state: usize,
    waiting: Vec<FormulaSet>,
    marked: Option<Id>,
}

/// A state of the open bunch.
struct BunchState {
    valuation: Valuation,
    successors: Vec<usize>,
    /// The sets that are in doubt because its successors loop.
    doubtful: Vec<FormulaSet>,
}

pub(super) struct Attempt<'a> {
    dag: &'a mut Formulas,
    judgements: &'a Judgements,
    /// If a branch loops or is given up, its uniform set at this stage is in doubt.
    early_stage: usize,
    branch: Vec<OpenStage>,
    /// One for each stage with a trial.
    ancestors: Vec<Ancestor>,
    bunch: Vec<BunchState>,
    bunch_charge: Reservation,
    valuations: Valuations,
    /// Labels known to be closed, each with its place in the explanation.
    closed: Map<FormulaSet, usize>,
    /// Empty unless explaining.
    labels: Vec<Label>,
    /// For the closed labels and the explanation.
    reservation: Reservation,
}

impl<'a> Attempt<'a> {
    pub(super) fn new(
        dag: &'a mut Formulas,
        judgements: &'a Judgements,
        early_stage: usize,
        run: &Run,
    ) -> Self {
        Self {
            dag,
            judgements,
            early_stage,
            branch: Vec::new(),
            ancestors: Vec::new(),
            bunch: Vec::new(),
            bunch_charge: run.reservation(),
            valuations: Valuations::default(),
            closed: Map::default(),
            labels: Vec::new(),
            reservation: run.reservation(),
        }
    }

    pub(super) fn build(&mut self, root: Id, run: &mut Run) -> Result<Outcome, Interrupt> {
        self.enter(FormulaSet::from_iter([root]), None, run);
        loop {
            let Some(fate) = self.advance(run)? else {
                continue;
            };
            self.leave(fate);
            match fate {
                _ if !self.branch.is_empty() => {}
                Fate::Closed => return Ok(Outcome::Closed),
                Fate::Open(_) => return self.open_bunch(run),
            }
        }
    }

    /// The set that is in doubt if the current branch is given up.
    pub(super) fn early_set(&self) -> Option<&FormulaSet> {
        self.ancestors
            .get(self.early_stage)
            .or(self.ancestors.last())
            .map(|ancestor| &ancestor.uniform)
    }

    pub(super) fn into_labels(self) -> Vec<Label> {
        self.labels
    }

    fn open_bunch(&mut self, run: &mut Run) -> Result<Outcome, Interrupt> {
        let mut states = Vec::new();
        let mut successors = Vec::new();
        let mut doubtful = Vec::new();
        for state in self.bunch.drain(..) {
            states.push(state.valuation);
            successors.push(state.successors);
            doubtful.extend(state.doubtful);
        }
        Ok(Outcome::Open {
            model: Kripke::folded(states, successors, run)?,
            doubtful,
        })
    }

    fn enter(&mut self, label: FormulaSet, marked: Option<Id>, run: &Run) {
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
        self.branch.push(OpenStage {
            stage: Stage::new(label.clone(), marked, run),
            label,
            number,
            trial: None,
        });
    }

    /// Pops the top stage.
    fn leave(&mut self, fate: Fate) {
        let Some(OpenStage { label, number, .. }) = self.branch.pop() else {
            return;
        };
        if let Fate::Closed = fate {
            self.reservation.add(96 + label.heap_bytes());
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
        self.report(fate, number);
    }

    /// Tells the top stage what became of a successor, which is `label` in the explanation.
    fn report(&mut self, fate: Fate, label: usize) {
        let Some(open) = self.branch.last_mut() else {
            return;
        };
        if let Some(state) = self
            .labels
            .get_mut(open.number)
            .and_then(|own| own.states.last_mut())
        {
            state.successors.push(Transition::new("Q○", label));
            state.dead = matches!(fate, Fate::Closed).then_some(Cause::NoSuccessor(label));
        }
        match (fate, &open.trial) {
            (Fate::Open(state), Some(trial)) => self.bunch[trial.state].successors.push(state),
            (Fate::Closed, Some(trial)) => {
                self.bunch.truncate(trial.state);
                self.ancestors.pop();
                open.trial = None;
            }
            (_, None) => {}
        }
    }

    /// Takes one step in the top stage, and returns its fate once it has one.
    fn advance(&mut self, run: &mut Run) -> Result<Option<Fate>, Interrupt> {
        let top = self.branch.len() - 1;
        let Some(trial) = &mut self.branch[top].trial else {
            return self.next_leaf(top, run);
        };
        let Some(label) = trial.waiting.pop() else {
            self.ancestors.pop();
            return Ok(Some(Fate::Open(trial.state)));
        };
        match (self.closed.get(&label), trial.marked) {
            (Some(&number), _) => self.report(Fate::Closed, number),
            (None, marked) => self.enter(label, marked, run),
        }
        Ok(None)
    }

    fn next_leaf(&mut self, top: usize, run: &mut Run) -> Result<Option<Fate>, Interrupt> {
        let next = self.branch[top]
            .stage
            .next(self.dag, &self.ancestors, self.judgements, run)?;
        let Some((leaf, mut steps)) = next else {
            return Ok(Some(Fate::Closed));
        };
        let mut fate = None;
        let mut dead = None;
        match leaf {
            Leaf::Clash => dead = Some(Cause::Clash),
            Leaf::Loop(companion) => {
                steps.push(Step::new(
                    "loop",
                    format!("its companion is in L{}", self.branch[companion].number),
                    [],
                ));
                fate = self.close_loop(top, companion).map(Fate::Open);
            }
            Leaf::Judged(set) => {
                let model = self.judgements[&set].as_ref();
                steps.push(judge::step(model));
                match model {
                    Some(model) => fate = Some(Fate::Open(self.graft(model, run)?)),
                    None => dead = Some(Cause::Clash),
                }
            }
            Leaf::Elementary {
                formulas,
                ancestor,
                marked,
            } => {
                let waiting = self.dag.next_state(&formulas);
                self.branch[top].trial = Some(Trial {
                    state: self.bunch.len(),
                    waiting,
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
        Ok(fate)
    }

    fn add_state(&mut self, valuation: Valuation, successors: Vec<usize>) {
        self.bunch.push(BunchState {
            valuation,
            successors,
            doubtful: Vec::new(),
        });
        self.bunch_charge.set(BYTES_PER_STATE * self.bunch.len());
    }

    /// Notes that the stage `top` loops back to the stage `companion`, and returns the state of that.
    fn close_loop(&mut self, top: usize, companion: usize) -> Option<usize> {
        let state_of = |stage: usize| Some(self.branch[stage].trial.as_ref()?.state);
        let before = state_of(top - 1)?;
        let again = state_of(companion)?;
        let doubtful = [companion, self.early_stage]
            .into_iter()
            .filter_map(|stage| self.ancestors.get(stage));
        self.bunch[before]
            .doubtful
            .extend(doubtful.map(|ancestor| ancestor.uniform.clone()));
        Some(again)
    }

    /// Adds `model` to the bunch, and returns the place of its first state.
    fn graft(&mut self, model: &Kripke, run: &mut Run) -> Result<usize, Interrupt> {
        let first = self.bunch.len();
        for (valuation, successors) in model.states().iter().zip(model.successors()) {
            run.step(4 + successors.len())?;
            self.add_state(
                valuation.clone(),
                successors
                    .iter()
                    .map(|successor| first + successor)
                    .collect(),
            );
        }
        Ok(first)
    }
}
