//! Instantiation: puts instances in the place of quantifiers.
//!
//! Over the range `alice` and [`UNNAMED`], `forall x. Reads(x, alice)` becomes
//! `"Reads(alice, alice)" & forall x. "Reads(*, alice)"(x)`. Without equality any individual can be
//! copied, so no model is lost by taking the constants to be distinct from each other and from the
//! unnamed individuals. That is the step which Remark 2.1 of the monodic paper leaves to the
//! reader. A run of like quantifiers is instantiated at once, so each instance keeps its guard.
//!
//! Without [`UNNAMED`] in the range, the result is a formula of LTL. This file has the exact
//! translation, and [`weakening`](super::weakening) has the one that only refutes.

use super::individuals::{Individuals, Term, Terms, UNNAMED};
use super::model::Separated;
use super::normal_form::{Argument, NormalForm, Operator, Variable};
use super::relevance::AssertedFacts;
use super::specialisation::Specialisations;
use super::task::{Combinator, Decomposition, Subtask, Task, TranslationMode};
use super::weakening::{WEAK_VARIABLE, Witnesses};
use crate::dag::{Id, View};
use crate::logics::monodic::quasimodel::Domain;
use crate::run::{Interrupt, Reservation, Run};
use crate::syntax::{Expr, Name};
use crate::util::hash::Map;
use std::mem;
use std::time::Duration;

/// The memory of a task with its result, which is about two nodes.
const BYTES_PER_TASK: usize = 280;
/// Each node of a result is freed by itself, so freeing takes longer than for other searches.
const TIME_TO_FREE_A_MEBIBYTE: Duration = Duration::from_millis(3);

/// A task that has been started.
struct StackFrame {
    task: Task,
    decomposition: Decomposition,
    /// The results of its first subtasks.
    results: Vec<Expr>,
}

/// A translation in progress. It has an explicit stack, so it can be interrupted and resumed.
pub(super) struct Translation {
    pub(super) normal_form: NormalForm,
    pub(super) individuals: Individuals,
    pub(super) specialisations: Specialisations,
    pub(super) witnesses: Witnesses,
    pub(super) asserted: AssertedFacts,
    /// The miniscoped form of each universal that has been met.
    miniscoped: Map<Id, Id>,
    /// What quantifiers range over. Invariant: [`UNNAMED`] can only be the last term.
    pub(super) range: Vec<Term>,
    results: Map<Task, Expr>,
    stack: Vec<StackFrame>,
    reservation: Reservation,
}

impl Translation {
    pub(super) fn new(
        separated: &Separated,
        domain: Domain,
        run: &mut Run,
    ) -> Result<Self, Interrupt> {
        Ok(Self {
            normal_form: NormalForm::of(separated, run)?,
            individuals: Individuals::new(separated.constants.clone()),
            specialisations: Specialisations::new(run),
            witnesses: Witnesses::new(domain),
            asserted: AssertedFacts::new(run),
            miniscoped: Map::default(),
            range: Vec::new(),
            results: Map::default(),
            stack: Vec::new(),
            reservation: run.reservation(),
        })
    }

    /// Forgets all results, and takes a new range.
    pub(super) fn restart(&mut self, range: Vec<Term>) {
        debug_assert!(
            range
                .split_last()
                .is_some_and(|(_, others)| !others.contains(&UNNAMED))
        );
        self.range = range;
        self.results = Map::default();
        self.stack = Vec::new();
        self.reservation.set(0);
    }

    /// Whether the result keeps variables, for the individuals that have no term.
    pub(super) fn keeps_variables(&self) -> bool {
        self.range.last() == Some(&UNNAMED)
    }

    /// Translates a sentence. If this is interrupted, the next call must be for a sentence that is
    /// done, or else for the same one.
    pub(super) fn translate(
        &mut self,
        sentence: Id,
        mode: TranslationMode,
        run: &mut Run,
    ) -> Result<Expr, Interrupt> {
        debug_assert!(self.normal_form.free(sentence).is_empty());
        run.time_to_free_a_mebibyte = TIME_TO_FREE_A_MEBIBYTE;
        let root = Task {
            formula: sentence,
            terms: Terms::new(),
            mode,
        };
        while !self.results.contains_key(&root) {
            if self.stack.is_empty() {
                self.begin(root.clone());
            }
            debug_assert!(self.stack[0].task == root, "another sentence is half done");
            while !self.stack.is_empty() {
                let visits = mem::take(&mut self.asserted.visits);
                run.step_or_yield(6 + 2 * visits)?;
                self.advance();
            }
        }
        Ok(self.results[&root].clone())
    }

    fn begin(&mut self, task: Task) {
        let decomposition = if let Some(miniscoped) = self.miniscope(&task) {
            let equivalent = self.subformula_task(&task, miniscoped, &[], task.mode);
            Decomposition::of(Combinator::And, [equivalent])
        } else {
            match task.mode {
                TranslationMode::Exact => self.decompose_exactly(&task),
                TranslationMode::Weak(time) => self.decompose_weakly(&task, time),
            }
        };
        self.reservation.add(BYTES_PER_TASK);
        self.stack.push(StackFrame {
            task,
            decomposition,
            results: Vec::new(),
        });
    }

    /// The miniscoped form of the formula of `task`, if that is a universal, differs from its
    /// miniscoped form, and need not keep its guards.
    fn miniscope(&mut self, task: &Task) -> Option<Id> {
        if task.mode == TranslationMode::Exact && self.keeps_variables() {
            return None;
        }
        let formula = task.formula;
        let View::Own(Operator::Forall(..), true) = self.normal_form.dag.view(formula) else {
            return None;
        };
        let miniscoped = *self
            .miniscoped
            .entry(formula)
            .or_insert_with(|| self.normal_form.miniscope(formula));
        self.miniscoped.insert(miniscoped, miniscoped);
        (miniscoped != formula).then_some(miniscoped)
    }

    /// Takes the result of the top frame's next subtask, or starts that subtask, or finishes the
    /// frame.
    fn advance(&mut self) {
        let mut frame = self.stack.pop().expect("a task has been started");
        let index = frame.results.len();
        let instance;
        let subtask = match &frame.decomposition {
            Decomposition::Leaf(_) => None,
            Decomposition::Compound(_, subtasks) => subtasks.get(index),
            Decomposition::Instances { variables, body } => {
                instance = self.instance(&frame.task, variables, *body, index);
                instance.as_ref()
            }
        };
        let Some(subtask) = subtask else {
            let result = frame.decomposition.combine(frame.results);
            self.results.insert(frame.task, result);
            return;
        };
        if let Some(result) = self.results.get(&subtask.task) {
            frame.results.push(subtask.wrap(result));
            self.stack.push(frame);
        } else {
            let task = subtask.task.clone();
            self.stack.push(frame);
            self.begin(task);
        }
    }

    /// The task for a subformula of the formula of `task`. `bound` has the terms of the variables
    /// that are bound between the two.
    pub(super) fn subformula_task(
        &self,
        task: &Task,
        formula: Id,
        bound: &[(Variable, Term)],
        mode: TranslationMode,
    ) -> Task {
        let term = |&variable: &Variable| match bound.iter().find(|&&(other, _)| other == variable)
        {
            Some(&(_, term)) => term,
            None => self.term_of(task, variable),
        };
        let terms = self.normal_form.free(formula).iter().map(term).collect();
        Task {
            formula,
            terms,
            mode,
        }
    }

    /// The term that `task` gives to one of its free variables.
    fn term_of(&self, task: &Task, variable: Variable) -> Term {
        let free = self.normal_form.free(task.formula);
        let index = free.partition_point(|&other| other < variable);
        debug_assert_eq!(free.get(index), Some(&variable));
        task.terms[index]
    }

    /// The translation of the fact that is the formula of `task`, without its sign.
    pub(super) fn fact(&mut self, task: &Task) -> Expr {
        let View::Own(Operator::Fact(predicate, arguments), _) =
            self.normal_form.dag.view(task.formula)
        else {
            unreachable!("the caller has seen a fact")
        };
        let mut terms = Terms::new();
        let mut variables: Vec<Name> = Vec::new();
        for &argument in arguments {
            match argument {
                Argument::Constant(term) => terms.push(term),
                Argument::Variable(variable) => {
                    let term = self.term_of(task, variable);
                    terms.push(term);
                    if term == UNNAMED {
                        variables.push(match task.mode {
                            TranslationMode::Exact => self.normal_form.name(variable).clone(),
                            TranslationMode::Weak(_) => WEAK_VARIABLE.into(),
                        });
                    }
                }
            }
        }
        let name = self
            .specialisations
            .name(predicate, terms, &self.individuals);
        Expr::predicate(name, variables)
    }

    fn decompose_exactly(&mut self, task: &Task) -> Decomposition {
        let combinator = match self.normal_form.dag.view(task.formula) {
            View::Constant(value) => return Decomposition::Leaf(Expr::constant(value)),
            _ if !task.formula.is_positive() => {
                let negation = Task {
                    formula: !task.formula,
                    ..task.clone()
                };
                return Decomposition::of(Combinator::Not, [negation]);
            }
            View::Own(Operator::Fact(..), _) => return Decomposition::Leaf(self.fact(task)),
            View::Own(Operator::Forall(..), _) => {
                let (variables, body) = self.normal_form.universal_prefix(task.formula);
                return Decomposition::Instances { variables, body };
            }
            View::Next(_) => Combinator::Next,
            View::Until(..) => Combinator::Until,
            _ => Combinator::And,
        };
        let operands = self.normal_form.operands(task.formula).into_iter();
        let task_for = |operand| self.subformula_task(task, operand, &[], TranslationMode::Exact);
        Decomposition::of(combinator, operands.map(task_for))
    }

    /// The instance whose terms the digits of `number` pick from the range. Returns `None` if there
    /// are not that many instances.
    fn instance(
        &self,
        task: &Task,
        variables: &[Variable],
        body: Id,
        number: usize,
    ) -> Option<Subtask> {
        let mut bound = Vec::with_capacity(variables.len());
        let mut digits = number;
        for &variable in variables {
            bound.push((variable, self.range[digits % self.range.len()]));
            digits /= self.range.len();
        }
        if digits > 0 {
            return None;
        }
        let mut subtask =
            Subtask::from(self.subformula_task(task, body, &bound, TranslationMode::Exact));
        for (variable, term) in bound {
            if term == UNNAMED {
                subtask.bound.push(self.normal_form.name(variable).clone());
            } else if let Some(atom) = self.individuals.existence_atom(term) {
                subtask.existence_atoms.push(atom);
            }
        }
        Some(subtask)
    }
}
