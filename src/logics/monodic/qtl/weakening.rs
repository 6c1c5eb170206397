//! The weak translation, by Skolemisation and instantiation. Its result follows from the formula,
//! and so can refute it.
//!
//! A universal becomes its instances over the range, and an existential is met by a *witness*: a
//! Skolem constant. A rigid constant is sound where the existential is needed at one moment only,
//! as under `X` and `F`. Under `G` the witness is *flexible*: it may be another individual at each
//! moment, so nothing is kept of its future. To say more, the first few moments of a `G` are
//! unrolled.
//!
//! Take `G (exists x. P(x) & X Q(x)) & G forall x, y, z. P(x) & P(y) & P(z) -> X !Q(y)`. Unrolled
//! once, it has `P(#1) & X Q(#1)` at time 0. In the next approximation `#1` is in the range, and
//! the instance with `#1` for all three variables closes the tableau.
//!
//! If [`UNNAMED`] is in the range, the result also keeps all that can be said with one variable.

use super::cases::Symbol;
use super::individuals::{Individual, Presence, Term, UNNAMED};
use super::normal_form::{Operator, Variable};
use super::relevance::Binding;
use super::task::{Combinator, Decomposition, Subtask, Task, TranslationMode};
use super::translation::Translation;
use crate::dag::{Id, View};
use crate::logics::monodic::quasimodel::Domain;
use crate::syntax::Expr;
use crate::util::hash::{Map, Set};

/// The one variable of a weak translation.
pub(super) const WEAK_VARIABLE: &str = "x'";
/// The number of time 0. Other moments are numbered as they are named.
const FIRST_MOMENT: u32 = 0;

/// When a formula is needed.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Time {
    /// At one moment only.
    Once {
        /// The number of that moment.
        moment: u32,
        /// How many steps of fixpoints were unrolled to reach it.
        unrolled: u32,
    },
    Repeatedly,
}

impl Time {
    pub(super) const START: Self = Self::Once {
        moment: FIRST_MOMENT,
        unrolled: 0,
    };
}

/// A Skolem term for a moment.
#[derive(PartialEq, Eq, Hash)]
enum MomentTerm {
    /// The moment after the one with this number.
    After(u32),
    /// The moment at which this until meets its goal, or this release its trigger.
    End(Task),
}

/// The moments and witnesses that have been named. They keep their numbers from one approximation
/// to the next.
pub(super) struct Witnesses {
    domain: Domain,
    moments: Map<MomentTerm, u32>,
    /// The witness of each existential.
    terms: Map<Task, Term>,
    /// The formula that each witness is to satisfy.
    bodies: Map<Term, Id>,
    /// How many steps of fixpoints may be unrolled.
    pub(super) max_unrolled: u32,
    /// Whether further unrolling would give more witnesses.
    pub(super) needs_more_unrolling: bool,
    /// The symbols of the goal, if the case has one. A witness weighs more for each other symbol
    /// that it is about.
    pub(super) goal_symbols: Option<Set<Symbol>>,
}

impl Witnesses {
    pub(super) fn new(domain: Domain) -> Self {
        Self {
            domain,
            moments: Map::default(),
            terms: Map::default(),
            bodies: Map::default(),
            max_unrolled: 0,
            needs_more_unrolling: false,
            goal_symbols: None,
        }
    }

    /// The number of a moment, which is never [`FIRST_MOMENT`].
    fn moment(&mut self, term: MomentTerm) -> u32 {
        let unused = FIRST_MOMENT + 1 + self.moments.len() as u32;
        *self.moments.entry(term).or_insert(unused)
    }

    /// The time one moment after `time`.
    fn after(&mut self, time: Time) -> Time {
        match time {
            Time::Once { moment, unrolled } => Time::Once {
                moment: self.moment(MomentTerm::After(moment)),
                unrolled,
            },
            Time::Repeatedly => Time::Repeatedly,
        }
    }
}

impl Translation {
    pub(super) fn decompose_weakly(&mut self, task: &Task, time: Time) -> Decomposition {
        let operands = self.normal_form.operands(task.formula);
        let is_rigid = |&term: &Term| self.individuals.get(term).is_rigid();
        let has_flexible_term = !task.terms.iter().all(is_rigid);
        // What is said of a variable's future may be needed at another moment for each individual.
        let onwards = if task.terms.contains(&UNNAMED) {
            Time::Repeatedly
        } else {
            time
        };
        match self.normal_form.dag.view(task.formula) {
            View::Constant(value) => Decomposition::Leaf(Expr::constant(value)),
            View::Own(Operator::Fact(predicate, arguments), true) => {
                self.asserted
                    .insert(predicate, arguments, &self.binding(task));
                Decomposition::Leaf(self.fact(task))
            }
            View::Own(Operator::Fact(..), false) => Decomposition::Leaf(!self.fact(task)),
            View::Own(&Operator::Forall(variable, _), true) => {
                self.universal(task, variable, operands[0], time)
            }
            View::Own(&Operator::Forall(variable, _), false) => {
                self.existential(task, variable, operands[0], time)
            }
            View::And(_) => self.compound(Combinator::And, task, &operands, time),
            View::NotAnd(_) => self.compound(Combinator::Or, task, &operands, time),
            // Of a formula about a flexible term, only what it says of the present moment is kept.
            View::Next(_) if has_flexible_term => Decomposition::Leaf(Expr::constant(true)),
            View::Until(..) if has_flexible_term => {
                self.compound(Combinator::Or, task, &operands, time)
            }
            View::Release(_, invariant) if has_flexible_term => {
                self.compound(Combinator::And, task, &[invariant], time)
            }
            View::Next(_) => {
                let later = self.witnesses.after(onwards);
                self.compound(Combinator::Next, task, &operands, later)
            }
            View::Until(hold, goal) => self.until(task, hold, goal, onwards),
            View::Release(trigger, hold) => self.release(task, trigger, hold, onwards),
            View::Atom(..) | View::Postponed(..) => {
                unreachable!("a normal form has only facts as leaves")
            }
        }
    }

    /// The task for a subformula that is needed at `time`. Without an existential, its time does
    /// not matter, so all times share one result.
    fn weak_task(&self, task: &Task, formula: Id, bound: &[(Variable, Term)], time: Time) -> Task {
        let time = if self.normal_form.has_existential(formula) {
            time
        } else {
            Time::Repeatedly
        };
        self.subformula_task(task, formula, bound, TranslationMode::Weak(time))
    }

    /// Applies `combinator` to `operands` that are all needed at `time`.
    fn compound(
        &self,
        combinator: Combinator,
        task: &Task,
        operands: &[Id],
        time: Time,
    ) -> Decomposition {
        let timed = operands.iter().map(|&operand| (operand, time));
        self.timed_compound(combinator, task, timed)
    }

    /// Applies `combinator` to `operands` that each have their own time.
    fn timed_compound(
        &self,
        combinator: Combinator,
        task: &Task,
        operands: impl IntoIterator<Item = (Id, Time)>,
    ) -> Decomposition {
        let task_for = |(operand, time)| self.weak_task(task, operand, &[], time);
        Decomposition::of(combinator, operands.into_iter().map(task_for))
    }

    /// `hold U goal`: the goal is needed once, and `hold` at each moment until then.
    fn until(&mut self, task: &Task, hold: Id, goal: Id, time: Time) -> Decomposition {
        if let Some(operands) = self.unroll(task, goal, hold, time) {
            return self.timed_compound(Combinator::UnrolledUntil, task, operands);
        }
        let operands = [(hold, Time::Repeatedly), (goal, self.end_of(task, time))];
        self.timed_compound(Combinator::Until, task, operands)
    }

    /// `trigger R hold`: the trigger is needed once at most, and `hold` at each moment until then.
    fn release(&mut self, task: &Task, trigger: Id, hold: Id, time: Time) -> Decomposition {
        if let Some(operands) = self.unroll(task, trigger, hold, time) {
            return self.timed_compound(Combinator::UnrolledRelease, task, operands);
        }
        let operands = [(trigger, self.end_of(task, time)), (hold, Time::Repeatedly)];
        self.timed_compound(Combinator::Release, task, operands)
    }

    /// The operands for unrolling one step of the fixpoint `task`, in which `hold` is needed until
    /// `end` is true. Returns `None` if unrolling would give no rigid witness, or is not allowed
    /// yet.
    fn unroll(&mut self, task: &Task, end: Id, hold: Id, time: Time) -> Option<[(Id, Time); 4]> {
        let Time::Once { moment, unrolled } = time else {
            return None;
        };
        if !self.normal_form.has_existential(hold) {
            return None;
        }
        if unrolled >= self.witnesses.max_unrolled {
            self.witnesses.needs_more_unrolling = true;
            return None;
        }
        let now = Time::Once {
            moment,
            unrolled: unrolled + 1,
        };
        Some([
            (end, time),
            (hold, now),
            // The flexible witnesses stay, since earlier approximations have put them in the range.
            (hold, Time::Repeatedly),
            (task.formula, self.witnesses.after(now)),
        ])
    }

    /// The time at which the fixpoint `task` ends, if it is needed at `time`.
    fn end_of(&mut self, task: &Task, time: Time) -> Time {
        match time {
            Time::Once { unrolled, .. } => Time::Once {
                moment: self.witnesses.moment(MomentTerm::End(task.clone())),
                unrolled,
            },
            Time::Repeatedly => Time::Repeatedly,
        }
    }

    /// The instance of the quantifier `task` in which `term` stands for `variable` in `body`.
    fn weak_instance(
        &self,
        task: &Task,
        variable: Variable,
        term: Term,
        body: Id,
        time: Time,
    ) -> Subtask {
        let mut subtask = Subtask::from(self.weak_task(task, body, &[(variable, term)], time));
        subtask.is_universal = task.formula.is_positive();
        // If the one variable is in use, this instance is about the same individual.
        if term == UNNAMED && !task.terms.contains(&UNNAMED) {
            subtask.bound.push(WEAK_VARIABLE.into());
        }
        if let Some(atom) = self.individuals.existence_atom(term) {
            subtask.existence_atoms.push(atom);
        }
        subtask
    }

    fn binding(&self, task: &Task) -> Binding {
        let variables = self.normal_form.free(task.formula).iter().copied();
        variables.zip(task.terms.iter().copied()).collect()
    }

    /// The instances of a universal that are [relevant](super::relevance).
    fn universal(
        &mut self,
        task: &Task,
        variable: Variable,
        body: Id,
        time: Time,
    ) -> Decomposition {
        let mut binding = self.binding(task);
        let mut instances = Vec::new();
        for &term in &self.range {
            binding.push((variable, term));
            if !self
                .asserted
                .is_vacuous(body, &mut binding, &self.normal_form)
            {
                instances.push(self.weak_instance(task, variable, term, body, time));
            }
            binding.pop();
        }
        Decomposition::Compound(Combinator::And, instances)
    }

    /// The instance of an existential for its witness. If variables are kept, also the existential
    /// itself.
    fn existential(
        &mut self,
        task: &Task,
        variable: Variable,
        body: Id,
        time: Time,
    ) -> Decomposition {
        // The witness would depend on a variable, and there are no Skolem functions.
        if task.terms.contains(&UNNAMED) {
            return Decomposition::Leaf(Expr::constant(true));
        }
        let witness = match self.witnesses.terms.get(task) {
            Some(&witness) => witness,
            None => self.add_witness(task, body, time),
        };
        let mut instances = vec![self.weak_instance(task, variable, witness, body, time)];
        if self.keeps_variables() {
            instances.push(self.weak_instance(task, variable, UNNAMED, body, time));
        }
        Decomposition::Compound(Combinator::And, instances)
    }

    /// Makes the witness that is to satisfy the `body` of the existential `task`.
    fn add_witness(&mut self, task: &Task, body: Id, time: Time) -> Term {
        let is_expanding = self.witnesses.domain == Domain::Expanding;
        let presence = match time {
            Time::Once { moment, .. } if is_expanding && moment != FIRST_MOMENT => Presence::Late,
            Time::Once { .. } => Presence::Always,
            Time::Repeatedly => Presence::Flexible,
        };
        let weight = self.witness_weight(task, time);
        let witness = self.individuals.add(Individual { presence, weight });
        self.witnesses.terms.insert(task.clone(), witness);
        self.witnesses.bodies.insert(witness, body);
        witness
    }

    fn witness_weight(&self, task: &Task, time: Time) -> u32 {
        let weight_of = |&term: &Term| self.individuals.get(term).weight;
        // The witnesses of `exists x, y.` are of use only together, so they weigh the same.
        let is_outer_witness =
            |term: &&Term| self.witnesses.bodies.get(*term) == Some(&task.formula);
        if let Some(outer) = task.terms.iter().find(is_outer_witness) {
            return weight_of(outer);
        }
        let unrolled = match time {
            Time::Once { unrolled, .. } => unrolled,
            Time::Repeatedly => 0,
        };
        let base = Individual::MIN_WEIGHT + unrolled + self.symbols_outside_goal(task);
        task.terms
            .iter()
            .map(weight_of)
            .fold(base, u32::saturating_add)
    }

    /// How many symbols of `task` the goal does not have.
    fn symbols_outside_goal(&self, task: &Task) -> u32 {
        let Some(goal_symbols) = &self.witnesses.goal_symbols else {
            return 0;
        };
        let constants = task
            .terms
            .iter()
            .filter(|&&term| self.individuals.is_constant(term))
            .map(|&term| Symbol::Constant(term));
        let symbols = self
            .normal_form
            .symbols(task.formula)
            .into_iter()
            .chain(constants);
        symbols
            .filter(|symbol| !goal_symbols.contains(symbol))
            .count() as u32
    }
}
