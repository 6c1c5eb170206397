//! The operators that the past and the end of time add to LTL, and their α and β rules.
//!
//! | rule | formula | parts |
//! |---|---|---|
//! | αY | `Y a` | `promised[a]` |
//! | βZ | `Z a` | `first` or `promised[a]` |
//! | βS, βO | `a S b` | `b`, or else `a` and `promised[a S b]` |
//! | αT, αH | `a T b` | `b`, `a \| first \| promised[a T b]` |
//! | recall | `promised[a]` | `!first` |
//! | promise | `X promised[a]` | `a`, `!last` |
//! | postpone | the mark of `a U b` | `X (a U b)`, `!last` |
//! | αR, α□ | `a R b` | `b`, `a \| last \| X (a R b)` |
//!
//! `promised[a]` means `Y a`. It is a formula of its own because its negation has no rule: a label
//! can lack a promise of `a` without needing a promise of `!a`.
//!
//! The `X` of the DAG is its own dual, and says nothing at a last moment. The user's `X a` is
//! `!last & X a`, and `wX a` is `last | X a`. Where time has no end, `last` is the constant
//! `false`, and the rules for the future are those of LTL.

use super::lower::Traversal;
use crate::calculus::{Meaning, ProofTerm};
use crate::dag::{Costs, Dag, Id, View};
use crate::proof;
use crate::sat::Expansion;

/// The costs of `first` and `last`, asserted and negated. They ask nothing of other states.
const NO_COST: Costs = Costs {
    asserted: 0,
    negated: 0,
};
/// What it adds to the cost of `a T b` that `b` must have held at all earlier moments.
const NEVER_TRIGGERED_COST: u16 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Operator {
    /// True at time 0 alone.
    First,
    /// True at the last moment of a finite trace alone.
    Last,
    /// `Y a`; negated, `Z !a`.
    Yesterday(Id),
    /// `a S b`; negated, `!a T !b`.
    Since(Id, Id),
    /// The state before has promised that it holds this formula, the *subject* of the promise.
    Promised(Id),
    /// In a label: the moment before promised no more than the label lists.
    Sealed,
    /// The mark that a state puts off the end of the trace.
    Unfinished,
}

/// The formulas of one decision.
pub(super) struct Formulas {
    pub(super) dag: Dag<Operator>,
    pub(super) first: Id,
    /// The constant `false` if time has no end.
    pub(super) last: Id,
    /// Whether a past operator has been applied.
    pub(super) has_past: bool,
}

impl Formulas {
    pub(super) fn new(traversal: Traversal) -> Self {
        let mut dag = Dag::new();
        let first = dag.own_with_costs(Operator::First, NO_COST);
        let last = if traversal == Traversal::Endless {
            Id::FALSE
        } else {
            dag.own_with_costs(Operator::Last, NO_COST)
        };
        Self {
            dag,
            first,
            last,
            has_past: false,
        }
    }

    pub(super) fn is_finite(&self) -> bool {
        self.last != Id::FALSE
    }

    /// `!last`, unless that always holds.
    pub(super) fn not_last(&self) -> Option<Id> {
        self.is_finite().then_some(!self.last)
    }

    /// The strong `X operand`.
    pub(super) fn next(&mut self, operand: Id) -> Id {
        let next = match self.dag.view(operand) {
            _ if self.dag.skips_simplification() => self.dag.next(operand),
            View::Own(&Operator::Yesterday(now), sign) => now.signed(sign),
            View::Own(Operator::First, sign) => Id::FALSE.signed(sign),
            _ => self.dag.next(operand),
        };
        self.dag.and([!self.last, next])
    }

    /// `Y operand`
    pub(super) fn yesterday(&mut self, operand: Id) -> Id {
        self.has_past = true;
        let may_simplify = !self.dag.skips_simplification();
        match self.dag.view(operand) {
            View::Constant(true) if may_simplify => !self.first,
            View::Constant(false) | View::Own(Operator::Last, true) if may_simplify => Id::FALSE,
            View::Next(now) if may_simplify => self.dag.and([!self.first, now]),
            _ => {
                let cost = |formula| self.dag.cost(formula).saturating_add(1);
                let costs = Costs::new(cost(operand), cost(!operand));
                self.dag.own_with_costs(Operator::Yesterday(operand), costs)
            }
        }
    }

    /// `hold S goal`
    pub(super) fn since(&mut self, hold: Id, goal: Id) -> Id {
        self.has_past = true;
        let goal_absorbs = match self.dag.view(goal) {
            View::Constant(_) => true,
            View::Own(&Operator::Since(inner, _), true) => inner == hold || inner == Id::TRUE,
            _ => false,
        };
        let equals_goal = goal_absorbs || hold == Id::FALSE || hold == goal;
        if equals_goal && !self.dag.skips_simplification() {
            return goal;
        }
        let cost = |formula| self.dag.cost(formula);
        let triggered = cost(!hold).min(cost(!goal).saturating_add(NEVER_TRIGGERED_COST));
        let costs = Costs::new(
            cost(goal).saturating_add(1),
            cost(!goal).saturating_add(triggered),
        );
        self.dag.own_with_costs(Operator::Since(hold, goal), costs)
    }

    /// `promised[formula]`
    pub(super) fn promised(&mut self, formula: Id) -> Id {
        let costs = Costs::new(self.dag.cost(formula).saturating_add(1), 0);
        self.dag.own_with_costs(Operator::Promised(formula), costs)
    }

    /// The `a` of `promised[a]`.
    pub(super) fn subject(&self, formula: Id) -> Option<Id> {
        match self.dag.view(formula) {
            View::Own(&Operator::Promised(subject), true) => Some(subject),
            _ => None,
        }
    }

    /// Whether `formula` is some `!promised[a]`.
    pub(super) fn denies_promise(&self, formula: Id) -> bool {
        self.subject(!formula).is_some()
    }

    /// The `a` of `X promised[a]`, which is the formula by which a state makes that promise.
    pub(super) fn subject_of_next(&self, formula: Id) -> Option<Id> {
        match self.dag.view(formula) {
            View::Next(demand) => self.subject(demand),
            _ => None,
        }
    }

    /// The `a` of `O a`.
    pub(super) fn once_operand(&self, formula: Id) -> Option<Id> {
        match self.dag.view(formula) {
            View::Own(&Operator::Since(Id::TRUE, operand), true) => Some(operand),
            _ => None,
        }
    }

    /// The α or β rule for `formula`.
    pub(super) fn expand(&mut self, formula: Id) -> Expansion {
        let first = self.first;
        let last = self.last;
        match self.dag.view(formula) {
            View::Own(&Operator::Yesterday(a), true) => Expansion::alpha("αY", [self.promised(a)]),
            View::Own(&Operator::Yesterday(a), false) => {
                Expansion::beta("βZ", [first, self.promised(!a)])
            }
            View::Own(&Operator::Since(hold, goal), true) => {
                let earlier = self.promised(formula);
                let rule = if hold == Id::TRUE { "βO" } else { "βS" };
                Expansion::beta(rule, [goal, self.dag.and([hold, earlier])])
            }
            View::Own(&Operator::Since(hold, goal), false) => {
                let earlier = self.promised(formula);
                let rule = if hold == Id::TRUE { "αH" } else { "αT" };
                Expansion::alpha(rule, [!goal, self.dag.or([!hold, first, earlier])])
            }
            View::Own(Operator::Promised(_), true) => Expansion::alpha("recall", [!first]).kept(),
            View::Next(demand) => match self.subject(demand) {
                Some(subject) => self.with_successor("promise", subject),
                None => Expansion::elementary(),
            },
            View::Postponed(eventuality, true) => {
                let again = self.dag.next(eventuality);
                self.with_successor("postpone", again)
            }
            View::Release(trigger, invariant) => {
                let again = self.dag.next(formula);
                let rule = if trigger == Id::FALSE { "α□" } else { "αR" };
                Expansion::alpha(rule, [invariant, self.dag.or([trigger, last, again])])
            }
            _ => self.dag.expand(formula),
        }
    }

    /// The α rule for a formula that stays in its state, and needs `part` and a next moment.
    fn with_successor(&self, rule: &'static str, part: Id) -> Expansion {
        let expansion = match self.not_last() {
            Some(not_last) => Expansion::alpha(rule, [part, not_last]),
            None => Expansion::alpha(rule, [part]),
        };
        expansion.kept()
    }

    /// What `formula`, which is not negated, means in a proof.
    pub(super) fn proof_term(&self, formula: Id) -> Option<ProofTerm> {
        let operator = match self.dag.meaning(formula) {
            // A state that makes a promise is not the last, although the DAG's `X` does not say so.
            Meaning::Term(next) if self.subject_of_next(formula).is_some() => {
                let conjuncts = vec![ProofTerm::Of(!self.last), next];
                return Some(ProofTerm::Apply(proof::Operator::And, conjuncts));
            }
            Meaning::Term(term) => return Some(term),
            Meaning::Own(&operator) => operator,
        };
        Some(match operator {
            Operator::First => ProofTerm::new(proof::Operator::First, []),
            Operator::Last => ProofTerm::new(proof::Operator::Last, []),
            Operator::Yesterday(a) | Operator::Promised(a) => {
                ProofTerm::new(proof::Operator::Yesterday, [a])
            }
            Operator::Since(hold, goal) => ProofTerm::new(proof::Operator::Since, [hold, goal]),
            Operator::Unfinished => ProofTerm::Unfinished,
            Operator::Sealed => return None,
        })
    }

    pub(super) fn show(&self, formula: Id) -> String {
        self.dag.show(formula, |&operator, sign| {
            let not = if sign { "" } else { "!" };
            match (operator, sign) {
                (Operator::First, _) => (format!("{not}first"), vec![]),
                (Operator::Last, _) => (format!("{not}last"), vec![]),
                (Operator::Yesterday(a), true) => ("Y {}".into(), vec![a]),
                (Operator::Yesterday(a), false) => ("Z {}".into(), vec![!a]),
                (Operator::Since(Id::TRUE, goal), true) => ("O {}".into(), vec![goal]),
                (Operator::Since(Id::TRUE, goal), false) => ("H {}".into(), vec![!goal]),
                (Operator::Since(hold, goal), true) => ("({} S {})".into(), vec![hold, goal]),
                (Operator::Since(hold, goal), false) => ("({} T {})".into(), vec![!hold, !goal]),
                (Operator::Promised(a), _) => (format!("{not}promised[{{}}]"), vec![a]),
                (Operator::Sealed, _) => ("no other promise".into(), vec![]),
                (Operator::Unfinished, _) => (format!("{not}postponed[the end]"), vec![]),
            }
        })
    }
}
