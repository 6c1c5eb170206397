//! The paper's one-pass tableau (section 4), mended. `docs/ectl.md` lists the departures.
//!
//! Every rule preserves satisfiability, so a closed tableau is a proof. An open bunch is only a
//! candidate: loops that are good branch by branch can combine into a bad path. It becomes a model
//! if the checker accepts it; otherwise the answer is unknown.

mod context;
mod rules;
mod stage;

use super::model::check;
use super::operator::Formulas;
use super::{Ectl, Kripke, normal_form};
use crate::budget::{Interrupt, Reason, Run};
use crate::calculus::{Formula, Valuations};
use crate::dag::{FormulaSet, Id};
use crate::explain::{Cause, Label, State, Step, Transition};
use crate::hash::Map;
use crate::model::Valuation;
use stage::{Ancestor, Leaf, Stage};

/// Contexts can nest without end, so a branch is given up this far beyond the size of the formula.
const SPARE_STAGES: usize = 200;
/// In nodes. A single rule takes time in the square of its premise, and could outlast a timeout.
const LARGEST_FORMULA: usize = 2000;

/// What became of a stage, or of one of its leaves.
#[derive(Clone, Copy)]
enum Fate {
    Closed,
    /// With its state in the bunch.
    Open(usize),
    Unsettled,
}

/// A stage on the current branch.
struct OpenStage {
    label: FormulaSet,
    /// Its place in the explanation.
    number: usize,
    stage: Stage,
    trial: Option<Trial>,
    is_unsettled: bool,
}

/// An elementary leaf whose successors are being searched.
struct Trial {
    /// Its state in the bunch.
    state: usize,
    waiting: Vec<FormulaSet>,
    marked: Option<Id>,
    is_unsettled: bool,
}

struct OnePass {
    dag: Formulas,
    branch: Vec<OpenStage>,
    /// One for each open with a trial.
    ancestors: Vec<Ancestor>,
    /// The states of the open bunch so far.
    states: Vec<Valuation>,
    successors: Vec<Vec<usize>>,
    valuations: Valuations,
    /// Labels known to be closed, each with its place in the explanation.
    closed: Map<FormulaSet, usize>,
    /// Empty unless explaining.
    labels: Vec<Label>,
}

pub(super) fn search(formula: &Formula<Ectl>, run: &mut Run) -> Result<(Option<Kripke>, Vec<Label>), Interrupt> {
    let (dag, root) = normal_form::lower(formula.expr(), run)?;
    let size = run.listing(formula.expr())?.len();
    if size > LARGEST_FORMULA {
        return Err(Reason::Incomplete.into());
    }
    let longest = SPARE_STAGES + size;
    let mut search = OnePass {
        dag,
        branch: Vec::new(),
        ancestors: Vec::new(),
        states: Vec::new(),
        successors: Vec::new(),
        valuations: Valuations::default(),
        closed: Map::default(),
        labels: Vec::new(),
    };
    search.enter(FormulaSet::from_iter([root]), None, run);
    loop {
        let Some(fate) = search.advance(longest, run)? else { continue };
        match (fate, search.branch.len()) {
            (Fate::Closed, 1) => return Ok((None, search.leave(fate, run))),
            (Fate::Unsettled, 1) => return Err(Reason::Incomplete.into()),
            (Fate::Open(_), 1) => {
                let model =
                    Kripke::folded(std::mem::take(&mut search.states), std::mem::take(&mut search.successors), run)?;
                if check::holds(&model, formula.expr(), run)? {
                    return Ok((Some(model), search.labels));
                }
                search.branch[0].is_unsettled = true;
            }
            _ => drop(search.leave(fate, run)),
        }
    }
}

impl OnePass {
    fn enter(&mut self, label: FormulaSet, marked: Option<Id>, run: &Run) {
        let number = self.labels.len();
        if run.explaining {
            let demands = label.iter().map(|formula| self.dag.text(formula)).collect();
            self.labels.push(Label { demands, states: Vec::new(), refutation: Vec::new(), dead: None });
        }
        self.branch.push(OpenStage {
            stage: Stage::new(label.clone(), marked),
            label,
            number,
            trial: None,
            is_unsettled: false,
        });
    }

    /// Pops the top stage. If that was the root, returns the explanation.
    fn leave(&mut self, fate: Fate, run: &mut Run) -> Vec<Label> {
        let Some(OpenStage { label, number, .. }) = self.branch.pop() else { return Vec::new() };
        if let Fate::Closed = fate {
            run.allocate(96 + label.heap_bytes());
            self.closed.insert(label, number);
            if let Some(label) = self.labels.get_mut(number) {
                label.dead = Some(if label.states.iter().all(|state| state.dead == Some(Cause::Clash)) {
                    Cause::Clash
                } else {
                    Cause::NoState
                });
            }
        }
        self.report(fate, number);
        if self.branch.is_empty() { std::mem::take(&mut self.labels) } else { Vec::new() }
    }

    /// Tells the top stage what became of a successor, which is `label` in the explanation.
    fn report(&mut self, fate: Fate, label: usize) {
        let Some(open) = self.branch.last_mut() else { return };
        if let Some(state) = self.labels.get_mut(open.number).and_then(|own| own.states.last_mut()) {
            state.successors.push(Transition::new("Q○", label));
            state.dead = matches!(fate, Fate::Closed).then_some(Cause::NoSuccessor(label));
        }
        match (fate, &mut open.trial) {
            (Fate::Open(state), Some(trial)) => self.successors[trial.state].push(state),
            (Fate::Unsettled, Some(trial)) => trial.is_unsettled = true,
            _ => self.abandon_trial(),
        }
    }

    fn abandon_trial(&mut self) {
        if let Some(trial) = self.branch.last_mut().and_then(|open| open.trial.take()) {
            self.ancestors.pop();
            self.states.truncate(trial.state);
            self.successors.truncate(trial.state);
        }
    }

    /// Takes one step in the top stage, and returns its fate once it has one.
    fn advance(&mut self, longest: usize, run: &mut Run) -> Result<Option<Fate>, Interrupt> {
        let top = self.branch.len() - 1;
        let open = &mut self.branch[top];
        let Some(trial) = &mut open.trial else { return self.next_leaf(top, run) };
        match trial.waiting.pop() {
            Some(label) => match (self.closed.get(&label), trial.marked) {
                (Some(&number), _) => self.report(Fate::Closed, number),
                _ if top >= longest => trial.is_unsettled = true,
                (None, marked) => self.enter(label, marked, run),
            },
            None if trial.is_unsettled => {
                open.is_unsettled = true;
                self.abandon_trial();
            }
            None => {
                self.ancestors.pop();
                return Ok(open.trial.take().map(|trial| Fate::Open(trial.state)));
            }
        }
        Ok(None)
    }

    fn next_leaf(&mut self, top: usize, run: &mut Run) -> Result<Option<Fate>, Interrupt> {
        let open = &mut self.branch[top];
        let Some((leaf, mut steps)) = open.stage.next(&mut self.dag, &self.ancestors, run)? else {
            return Ok(Some(if open.is_unsettled { Fate::Unsettled } else { Fate::Closed }));
        };
        let (number, dead) = (open.number, matches!(leaf, Leaf::Clash).then_some(Cause::Clash));
        let fate = match leaf {
            Leaf::Clash => None,
            Leaf::Loop(companion) => {
                steps.push(Step::new("loop", format!("its companion is in L{}", self.branch[companion].number), []));
                self.branch[companion].trial.as_ref().map(|trial| Fate::Open(trial.state))
            }
            Leaf::Elementary { formulas, ancestor, marked } => {
                let waiting = self.dag.next_state(&formulas);
                open.trial = Some(Trial { state: self.states.len(), waiting, marked, is_unsettled: false });
                self.ancestors.push(ancestor);
                self.states.push(self.valuations.of(&formulas, &self.dag, run)?);
                self.successors.push(Vec::new());
                run.allocate(128);
                run.statistics.states += 1;
                None
            }
        };
        if let Some(label) = self.labels.get_mut(number) {
            run.allocate(steps.iter().map(Step::bytes).sum());
            label.states.push(State { steps, successors: Vec::new(), dead });
        }
        Ok(fate)
    }
}
