//! Puts instances in the place of quantifiers.
//!
//! Over the range `alice` and [`UNNAMED`], `forall x. Reads(x, alice)` becomes
//! `"Reads(alice, alice)" & forall x. "Reads(*, alice)"(x)`. Without equality any individual can be copied, so
//! it loses no model to take the constants for distinct from each other and from the unnamed. That is the
//! step which Remark 2.1 of the monodic paper leaves to the reader. A run of like quantifiers is taken at
//! once, so each instance keeps its guard.
//!
//! Without [`UNNAMED`] in the range, the result is a formula of LTL. [`weakening`](super::weakening) has the
//! manner of translating that only refutes.

use super::facts::Facts;
use super::individuals::{Individuals, Term, Terms, UNNAMED};
use super::outline::{Argument, Operator, Outline, Variable};
use super::relevance::Asserted;
use super::weakening::{Time, Witnesses};
use crate::dag::{Id, View};
use crate::run::{Interrupt, Reservation, Run};
use crate::syntax::{Expr, Name};
use crate::util::hash::Map;

/// A task with its result, which is about two nodes.
const BYTES_PER_TASK: usize = 280;
/// Each node of a result is freed by itself.
const TIME_TO_FREE_A_MEBIBYTE: std::time::Duration = std::time::Duration::from_millis(3);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum TranslationMode {
    /// The result says the same, of individuals in the range.
    Exact,
    /// The result follows from the formula, wherever that is evaluated at this time.
    Weak(Time),
}

/// A formula to translate, with a term for each of its free variables.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Task {
    pub(super) formula: Id,
    pub(super) terms: Terms,
    pub(super) manner: TranslationMode,
}

/// How the results of some tasks make another.
#[derive(Clone, Copy)]
pub(super) enum Joint {
    All,
    Any,
    Not,
    Next,
    Until,
    Release,
    /// `goal | hold & X again`, from the goal, two forms of `hold`, and the rest.
    UnrolledUntil,
    /// `hold & (trigger | X again)`, likewise.
    UnrolledRelease,
}

/// A task whose result is to stand under quantifiers, and beside the arrival of some late individuals.
pub(super) struct Part {
    pub(super) task: Task,
    pub(super) bound: Vec<Name>,
    pub(super) arrivals: Vec<Name>,
    pub(super) is_universal: bool,
}

impl From<Task> for Part {
    fn from(task: Task) -> Self {
        Self {
            task,
            bound: Vec::new(),
            arrivals: Vec::new(),
            is_universal: true,
        }
    }
}

pub(super) enum Plan {
    Done(Expr),
    Join(Joint, Vec<Part>),
    /// All instances of `body`, with each way to fill `variables` from the range.
    Instances {
        variables: Vec<Variable>,
        body: Id,
    },
}

impl Plan {
    pub(super) fn of(joint: Joint, tasks: impl IntoIterator<Item = Task>) -> Self {
        Self::Join(joint, tasks.into_iter().map(Part::from).collect())
    }
}

struct Frame {
    task: Task,
    plan: Plan,
    /// The results of its first parts.
    results: Vec<Expr>,
}

/// A translation in progress. It can be interrupted, and taken up again.
pub(super) struct Translation {
    pub(super) outline: Outline,
    pub(super) individuals: Individuals,
    pub(super) facts: Facts,
    pub(super) witnesses: Witnesses,
    pub(super) asserted: Asserted,
    narrowed: Map<Id, Id>,
    /// What quantifiers range over.
    pub(super) range: Vec<Term>,
    done: Map<Task, Expr>,
    stack: Vec<Frame>,
    reservation: Reservation,
}

impl Translation {
    pub(super) fn new(
        outline: Outline,
        individuals: Individuals,
        witnesses: Witnesses,
        run: &Run,
    ) -> Self {
        let mut facts = Facts::default();
        let done = Map::default();
        let stack = Vec::new();
        facts.reservation = run.reservation();
        let (asserted, narrowed) = Default::default();
        Self {
            outline,
            individuals,
            facts,
            witnesses,
            asserted,
            narrowed,
            range: Vec::new(),
            done,
            stack,
            reservation: run.reservation(),
        }
    }

    /// Forgets all results, and takes a new range.
    pub(super) fn restart(&mut self, range: Vec<Term>) {
        self.range = range;
        self.done = Map::default();
        self.stack = Vec::new();
        self.reservation.set(0);
    }

    /// If it is interrupted, the next call must be for a sentence that is done, or else for this one.
    pub(super) fn sentence(
        &mut self,
        formula: Id,
        manner: TranslationMode,
        run: &mut Run,
    ) -> Result<Expr, Interrupt> {
        run.time_to_free_a_mebibyte = TIME_TO_FREE_A_MEBIBYTE;
        let root = Task {
            formula,
            terms: Terms::new(),
            manner,
        };
        while !self.done.contains_key(&root) {
            if self.stack.is_empty() {
                self.begin(root.clone());
            }
            while !self.stack.is_empty() {
                let visits = std::mem::take(&mut self.asserted.visits);
                run.step_or_yield(6 + 2 * visits)?;
                self.advance();
            }
        }
        Ok(self.done[&root].clone())
    }

    /// The narrower form of a universal, unless it is one already, or must keep its guards.
    fn narrower(
        &mut self,
        Task {
            formula, manner, ..
        }: &Task,
    ) -> Option<Id> {
        let keeps_guards = *manner == TranslationMode::Exact && self.range.contains(&UNNAMED);
        if keeps_guards
            || !matches!(
                self.outline.dag.view(*formula),
                View::Own(Operator::Forall(..), true)
            )
        {
            return None;
        }
        let narrower = *self
            .narrowed
            .entry(*formula)
            .or_insert_with(|| self.outline.narrowed(*formula));
        self.narrowed.insert(narrower, narrower);
        (narrower != *formula).then_some(narrower)
    }

    fn begin(&mut self, task: Task) {
        let plan = match (self.narrower(&task), task.manner) {
            (Some(narrower), manner) => {
                Plan::of(Joint::All, [self.below(&task, narrower, &[], manner)])
            }
            (_, TranslationMode::Exact) => self.exact_plan(&task),
            (_, TranslationMode::Weak(time)) => self.weak_plan(&task, time),
        };
        self.reservation.add(BYTES_PER_TASK);
        self.stack.push(Frame {
            task,
            plan,
            results: Vec::new(),
        });
    }

    /// Takes the result of the top frame's next part, or starts on that part, or finishes the frame.
    fn advance(&mut self) {
        let Some(mut frame) = self.stack.pop() else {
            return;
        };
        let instance;
        let part = match &frame.plan {
            Plan::Done(_) => None,
            Plan::Join(_, parts) => parts.get(frame.results.len()),
            Plan::Instances { variables, body } => {
                instance = self.instance(&frame.task, variables, *body, frame.results.len());
                instance.as_ref()
            }
        };
        let Some(part) = part else {
            let result = match frame.plan {
                Plan::Done(result) => result,
                Plan::Join(joint, _) => joint.apply(frame.results),
                Plan::Instances { .. } => Expr::conjunction(frame.results),
            };
            self.done.insert(frame.task, result);
            return;
        };
        let result = self.done.get(&part.task).map(|result| part.around(result));
        let unstarted = result.is_none().then(|| part.task.clone());
        frame.results.extend(result);
        self.stack.push(frame);
        if let Some(task) = unstarted {
            self.begin(task);
        }
    }

    /// The task for a subformula of `task`, some of whose variables are newly `bound`.
    pub(super) fn below(
        &self,
        task: &Task,
        formula: Id,
        bound: &[(Variable, Term)],
        manner: TranslationMode,
    ) -> Task {
        let term = |&variable: &Variable| match bound.iter().find(|&&(own, _)| own == variable) {
            Some(&(_, term)) => term,
            None => self.term(task, variable),
        };
        Task {
            formula,
            terms: self.outline.free(formula).iter().map(term).collect(),
            manner,
        }
    }

    fn term(&self, task: &Task, variable: Variable) -> Term {
        task.terms[self
            .outline
            .free(task.formula)
            .partition_point(|&own| own < variable)]
    }

    /// The fact that is the formula of `task`, without its sign. `name` gives the variables that stay.
    pub(super) fn fact(&mut self, task: &Task, name: impl Fn(&Outline, Variable) -> Name) -> Expr {
        let View::Own(Operator::Fact(predicate, arguments), _) =
            self.outline.dag.view(task.formula)
        else {
            unreachable!("the caller has seen a fact")
        };
        let mut terms = Terms::new();
        let mut variables = Vec::new();
        for &argument in arguments {
            terms.push(match argument {
                Argument::Constant(number) => number,
                Argument::Variable(variable) => {
                    let term = self.term(task, variable);
                    variables.extend((term == UNNAMED).then(|| name(&self.outline, variable)));
                    term
                }
            });
        }
        Expr::predicate(
            self.facts.name(predicate, terms, &self.individuals),
            variables,
        )
    }

    fn exact_plan(&mut self, task: &Task) -> Plan {
        let joint = match self.outline.dag.view(task.formula) {
            View::Constant(value) => return Plan::Done(Expr::constant(value)),
            _ if !task.formula.is_positive() => {
                return Plan::of(
                    Joint::Not,
                    [Task {
                        formula: !task.formula,
                        ..task.clone()
                    }],
                );
            }
            View::Own(Operator::Fact(..), _) => {
                return Plan::Done(self.fact(task, |outline, variable| {
                    outline.variables[variable as usize].clone()
                }));
            }
            View::Own(Operator::Forall(..), _) => {
                let mut variables = Vec::new();
                let mut body = task.formula;
                while let View::Own(&Operator::Forall(variable, inner), true) =
                    self.outline.dag.view(body)
                {
                    variables.push(variable);
                    body = inner;
                }
                return Plan::Instances { variables, body };
            }
            View::Next(_) => Joint::Next,
            View::Until(..) => Joint::Until,
            _ => Joint::All,
        };
        let operands = self.outline.operands(task.formula);
        Plan::of(
            joint,
            operands
                .into_iter()
                .map(|operand| self.below(task, operand, &[], TranslationMode::Exact)),
        )
    }

    /// The instance whose terms the digits of `number` pick from the range, if there is one.
    fn instance(
        &self,
        task: &Task,
        variables: &[Variable],
        body: Id,
        mut number: usize,
    ) -> Option<Part> {
        let mut bound = Vec::with_capacity(variables.len());
        for &variable in variables {
            bound.push((variable, self.range[number % self.range.len()]));
            number /= self.range.len();
        }
        let unnamed = bound.iter().filter(|&&(_, term)| term == UNNAMED);
        (number == 0).then(|| Part {
            task: self.below(task, body, &bound, TranslationMode::Exact),
            bound: unnamed
                .map(|&(variable, _)| self.outline.variables[variable as usize].clone())
                .collect(),
            arrivals: bound
                .iter()
                .filter_map(|&(_, term)| self.individuals.has_come(term))
                .collect(),
            is_universal: true,
        })
    }
}

impl Part {
    fn around(&self, result: &Expr) -> Expr {
        let arrivals = self.arrivals.iter().map(Expr::atom);
        if self.is_universal {
            self.bound.iter().fold(
                arrivals.fold(result.clone(), |body, come| come.implies(body)),
                Expr::forall,
            )
        } else {
            self.bound.iter().fold(
                arrivals.fold(result.clone(), |body, come| come & body),
                Expr::exists,
            )
        }
    }
}

impl Joint {
    fn apply(self, results: Vec<Expr>) -> Expr {
        match (self, &results[..]) {
            (Self::Not, [a]) => !a,
            (Self::Next, [a]) => a.clone().next(),
            (Self::Until, [a, b]) => a.clone().until(b),
            (Self::Release, [a, b]) => a.clone().release(b),
            (Self::UnrolledUntil, [goal, hold, too, again]) => {
                goal | (hold & too & again.clone().next())
            }
            (Self::UnrolledRelease, [trigger, hold, too, again]) => {
                hold & too & (trigger | again.clone().next())
            }
            (Self::Any, _) => Expr::disjunction(results),
            _ => Expr::conjunction(results),
        }
    }
}
