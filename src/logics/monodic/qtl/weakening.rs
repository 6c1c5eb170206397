//! The translation that follows from the formula, and so can refute it.
//!
//! A universal becomes its instances over the range, and an existential is met by a *witness*: a new
//! constant. That is sound where the existential is needed at one moment only, as under `X` and `F`. Under `G`
//! the witness is *fleeting*: it is another individual at each moment, so nothing is kept of its future. To
//! say more, the first few moments of a `G` are unrolled.
//!
//! Take `G (exists x. P(x) & X Q(x)) & G forall x, y, z. P(x) & P(y) & P(z) -> X !Q(y)`. Unrolled once, it has
//! `P(#1) & X Q(#1)` at time 0. In the next attempt `#1` is in the range, and the instance with `#1` for all
//! three variables closes the tableau.
//!
//! If [`UNNAMED`] is in the range, the result also keeps all that can be said with one variable.

use super::cases::Word;
use super::individuals::{Individual, Presence, Term, UNNAMED};
use super::outline::{Operator, Variable};
use super::relevance::Binding;
use super::translation::{Joint, Part, Plan, Task, Translation, TranslationMode};
use crate::dag::{Id, View};
use crate::logics::monodic::quasimodel::Domain;
use crate::syntax::Expr;
use crate::util::hash::{Map, Set};

/// The one variable of a weak translation.
const VARIABLE: &str = "x'";

/// When a formula is needed.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Time {
    /// At one moment, which has this number. To reach it, so many steps of fixpoints were unrolled.
    Once {
        moment: u32,
        unrolled: u32,
    },
    Repeatedly,
}

impl Time {
    pub(super) const START: Self = Self::Once {
        moment: 0,
        unrolled: 0,
    };
}

#[derive(PartialEq, Eq, Hash)]
enum Moment {
    After(u32),
    /// Where this until meets its goal.
    Goal(Task),
}

/// The moments and witnesses that have been named. They keep their numbers from one attempt to the next.
pub(super) struct Witnesses {
    domain: Domain,
    moments: Map<Moment, u32>,
    terms: Map<Task, Term>,
    /// What each witness is to satisfy.
    bodies: Map<Term, Id>,
    /// How many steps of a fixpoint are unrolled.
    pub(super) unrolling: u32,
    /// Whether more of that would give more witnesses.
    pub(super) is_cut_short: bool,
    /// The words of the goal, if there is one. A witness weighs more for each other word that it is about.
    pub(super) goal: Option<Set<Word>>,
}

impl Witnesses {
    pub(super) fn new(domain: Domain) -> Self {
        Self {
            domain,
            moments: Map::default(),
            terms: Map::default(),
            bodies: Map::default(),
            unrolling: 0,
            is_cut_short: false,
            goal: None,
        }
    }

    fn moment(&mut self, moment: Moment) -> u32 {
        let next = 1 + self.moments.len() as u32;
        *self.moments.entry(moment).or_insert(next)
    }
}

impl Translation {
    /// The task for a subformula. Without an existential, its time does not matter.
    fn weak(&self, task: &Task, formula: Id, bound: &[(Variable, Term)], time: Time) -> Task {
        let time = if self.outline.has_existential(formula) {
            time
        } else {
            Time::Repeatedly
        };
        self.below(task, formula, bound, TranslationMode::Weak(time))
    }

    fn all_at(&self, joint: Joint, task: &Task, formulas: &[Id], time: Time) -> Plan {
        Plan::of(
            joint,
            formulas
                .iter()
                .map(|&formula| self.weak(task, formula, &[], time)),
        )
    }

    pub(super) fn weak_plan(&mut self, task: &Task, time: Time) -> Plan {
        let operands = self.outline.operands(task.formula);
        let is_fleeting = task
            .terms
            .iter()
            .any(|&term| self.individuals.get(term).presence == Presence::Fleeting);
        // What is said of a variable may be needed at another moment for each individual.
        let onwards = if task.terms.contains(&UNNAMED) {
            Time::Repeatedly
        } else {
            time
        };
        match self.outline.dag.view(task.formula) {
            View::Constant(value) => Plan::Done(Expr::constant(value)),
            View::Own(Operator::Fact(predicate, arguments), sign) => {
                if sign {
                    self.asserted
                        .insert(predicate, arguments, &self.binding(task));
                }
                let fact = self.fact(task, |_, _| VARIABLE.into());
                Plan::Done(if sign { fact } else { !fact })
            }
            View::Own(&Operator::Forall(variable, _), true) => {
                self.universal(task, variable, operands[0], time)
            }
            View::Own(&Operator::Forall(variable, _), false) => {
                self.existential(task, variable, operands[0], time)
            }
            View::And(_) => self.all_at(Joint::All, task, &operands, time),
            View::NotAnd(_) => self.all_at(Joint::Any, task, &operands, time),
            View::Next(_) if is_fleeting => Plan::Done(Expr::constant(true)),
            View::Until(..) if is_fleeting => self.all_at(Joint::Any, task, &operands, time),
            View::Release(..) if is_fleeting => self.all_at(Joint::All, task, &operands[1..], time),
            View::Next(_) => {
                let later = self.after(onwards, 0);
                self.all_at(Joint::Next, task, &operands, later)
            }
            _ => self.fixpoint(task, [operands[0], operands[1]], onwards),
        }
    }

    fn after(&mut self, time: Time, unrolling: u32) -> Time {
        let Time::Once { moment, unrolled } = time else {
            return time;
        };
        Time::Once {
            moment: self.witnesses.moment(Moment::After(moment)),
            unrolled: unrolled + unrolling,
        }
    }

    /// `hold U goal`, or `goal R hold`: one operand is needed once at most, and the other until then.
    fn fixpoint(&mut self, task: &Task, [left, right]: [Id; 2], time: Time) -> Plan {
        let is_until = task.formula.is_positive();
        let (joint, unrolled_joint, hold) = if is_until {
            (Joint::Until, Joint::UnrolledUntil, left)
        } else {
            (Joint::Release, Joint::UnrolledRelease, right)
        };
        let Time::Once { moment, unrolled } = time else {
            return self.all_at(joint, task, &[left, right], time);
        };
        if self.outline.has_existential(hold) {
            if unrolled < self.witnesses.unrolling {
                let later = self.after(time, 1);
                let now = Time::Once {
                    moment,
                    unrolled: unrolled + 1,
                };
                let other = if is_until { right } else { left };
                // The fleeting witnesses stay, since earlier attempts have put them in the range.
                let parts = [
                    (other, time),
                    (hold, now),
                    (hold, Time::Repeatedly),
                    (task.formula, later),
                ];
                return Plan::of(
                    unrolled_joint,
                    parts.map(|(formula, time)| self.weak(task, formula, &[], time)),
                );
            }
            self.witnesses.is_cut_short = true;
        }
        let at_goal = Time::Once {
            moment: self.witnesses.moment(Moment::Goal(task.clone())),
            unrolled,
        };
        let times = if is_until {
            [Time::Repeatedly, at_goal]
        } else {
            [at_goal, Time::Repeatedly]
        };
        Plan::of(
            joint,
            [
                self.weak(task, left, &[], times[0]),
                self.weak(task, right, &[], times[1]),
            ],
        )
    }

    fn part(&self, task: &Task, (variable, term): (Variable, Term), body: Id, time: Time) -> Part {
        let is_new_variable = term == UNNAMED && !task.terms.contains(&UNNAMED);
        Part {
            task: self.weak(task, body, &[(variable, term)], time),
            bound: is_new_variable
                .then(|| VARIABLE.into())
                .into_iter()
                .collect(),
            arrivals: self.individuals.has_come(term).into_iter().collect(),
            is_universal: task.formula.is_positive(),
        }
    }

    fn binding(&self, task: &Task) -> Binding {
        self.outline
            .free(task.formula)
            .iter()
            .copied()
            .zip(task.terms.iter().copied())
            .collect()
    }

    fn universal(&mut self, task: &Task, variable: Variable, body: Id, time: Time) -> Plan {
        let mut binding = self.binding(task);
        let mut parts = Vec::new();
        for &term in &self.range {
            binding.push((variable, term));
            if !self.asserted.is_idle(body, &mut binding, &self.outline) {
                parts.push(self.part(task, (variable, term), body, time));
            }
            binding.pop();
        }
        Plan::Join(Joint::All, parts)
    }

    fn foreign_words(&self, task: &Task) -> u32 {
        let Some(goal) = &self.witnesses.goal else {
            return 0;
        };
        let constants = task
            .terms
            .iter()
            .filter(|&&term| (term as usize) < self.individuals.constants.len());
        let words = self
            .outline
            .words(task.formula)
            .into_iter()
            .chain(constants.map(|&term| Word::Constant(term)));
        words.filter(|word| !goal.contains(word)).count() as u32
    }

    fn existential(&mut self, task: &Task, variable: Variable, body: Id, time: Time) -> Plan {
        if task.terms.contains(&UNNAMED) {
            return Plan::Done(Expr::constant(true));
        }
        let (presence, unrolled) = match time {
            Time::Once {
                moment: 1..,
                unrolled,
            } if self.witnesses.domain == Domain::Expanding => (Presence::Late, unrolled),
            Time::Once { unrolled, .. } => (Presence::Always, unrolled),
            Time::Repeatedly => (Presence::Fleeting, 0),
        };
        let witness = self.witnesses.terms.get(task).copied().unwrap_or_else(|| {
            // The witnesses of `exists x, y.` are of use only together.
            let fellow = task
                .terms
                .iter()
                .find(|&term| self.witnesses.bodies.get(term) == Some(&task.formula));
            let weights = task
                .terms
                .iter()
                .map(|&term| self.individuals.get(term).weight);
            let weight = weights.fold(1 + unrolled + self.foreign_words(task), u32::saturating_add);
            let weight = fellow.map_or(weight, |&fellow| self.individuals.get(fellow).weight);
            self.individuals.add(Individual { presence, weight })
        });
        self.witnesses.terms.insert(task.clone(), witness);
        self.witnesses.bodies.insert(witness, body);
        let terms = [witness]
            .into_iter()
            .chain(self.range.last().copied().filter(|&last| last == UNNAMED));
        Plan::Join(
            Joint::All,
            terms
                .map(|term| self.part(task, (variable, term), body, time))
                .collect(),
        )
    }
}
