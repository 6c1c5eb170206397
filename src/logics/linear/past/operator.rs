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
//! can lack a promise of `a` without owing one of `!a`.
//!
//! The `X` of the DAG is its own dual, and says nothing at a last moment. The user's `X a` is
//! `!last & X a`, and `wX a` is `last | X a`. Where time has no end, `last` is the constant `false`,
//! and the rules for the future are those of LTL.

use super::lower::Passage;
use crate::calculus::ProofTerm;
use crate::dag::{Dag, Id, View};
use crate::proof;
use crate::sat::Expansion;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Operator {
    First,
    Last,
    Yesterday(Id),
    Since(Id, Id),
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
    pub(super) last: Id,
    /// Whether a past operator has been applied.
    pub(super) has_past: bool,
}

impl Formulas {
    pub(super) fn new(passage: Passage) -> Self {
        let mut dag = Dag::new();
        let first = dag.own_costing(Operator::First, [0, 0]);
        let last = if passage == Passage::Endless {
            Id::FALSE
        } else {
            dag.own_costing(Operator::Last, [0, 0])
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
    pub(super) fn goes_on(&self) -> Option<Id> {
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

    pub(super) fn yesterday(&mut self, operand: Id) -> Id {
        self.has_past = true;
        let may_simplify = !self.dag.skips_simplification();
        match self.dag.view(operand) {
            View::Constant(true) if may_simplify => !self.first,
            View::Constant(false) | View::Own(Operator::Last, true) if may_simplify => Id::FALSE,
            View::Next(now) if may_simplify => self.dag.and([!self.first, now]),
            _ => {
                let costs =
                    [operand, !operand].map(|formula| self.dag.cost(formula).saturating_add(1));
                self.dag.own_costing(Operator::Yesterday(operand), costs)
            }
        }
    }

    pub(super) fn since(&mut self, hold: Id, goal: Id) -> Id {
        self.has_past = true;
        let absorbs = match self.dag.view(goal) {
            View::Constant(_) => true,
            View::Own(&Operator::Since(inner, _), true) => inner == hold || inner == Id::TRUE,
            _ => false,
        };
        if (absorbs || hold == Id::FALSE || hold == goal) && !self.dag.skips_simplification() {
            return goal;
        }
        let cost = |formula| self.dag.cost(formula);
        let released = cost(!hold).min(cost(!goal).saturating_add(4));
        let costs = [
            cost(goal).saturating_add(1),
            cost(!goal).saturating_add(released),
        ];
        self.dag.own_costing(Operator::Since(hold, goal), costs)
    }

    /// `promised[formula]`
    pub(super) fn promised(&mut self, formula: Id) -> Id {
        self.dag.own_costing(
            Operator::Promised(formula),
            [self.dag.cost(formula).saturating_add(1), 0],
        )
    }

    /// The `a` of `promised[a]`.
    pub(super) fn subject(&self, formula: Id) -> Option<Id> {
        match self.dag.view(formula) {
            View::Own(&Operator::Promised(subject), true) => Some(subject),
            _ => None,
        }
    }

    pub(super) fn expand(&mut self, formula: Id) -> Expansion {
        let first = self.first;
        let last = self.last;
        let goes_on = self.goes_on();
        match self.dag.view(formula) {
            View::Own(&Operator::Yesterday(a), true) => Expansion::alpha("αY", [self.promised(a)]),
            View::Own(&Operator::Yesterday(a), false) => {
                Expansion::beta("βZ", [first, self.promised(!a)])
            }
            View::Own(&Operator::Since(hold, goal), true) => {
                let earlier = self.promised(formula);
                Expansion::beta(
                    if hold == Id::TRUE { "βO" } else { "βS" },
                    [goal, self.dag.and([hold, earlier])],
                )
            }
            View::Own(&Operator::Since(hold, goal), false) => {
                let earlier = self.promised(formula);
                let rule = if hold == Id::TRUE { "αH" } else { "αT" };
                Expansion::alpha(rule, [!goal, self.dag.or([!hold, first, earlier])])
            }
            View::Own(Operator::Promised(_), true) => Expansion::alpha("recall", [!first]).kept(),
            View::Next(demand) if self.subject(demand).is_some() => {
                Expansion::alpha("promise", self.subject(demand).into_iter().chain(goes_on)).kept()
            }
            View::Postponed(eventuality, true) => Expansion::alpha(
                "postpone",
                [self.dag.next(eventuality)].into_iter().chain(goes_on),
            )
            .kept(),
            View::Release(trigger, invariant) => {
                let again = self.dag.next(formula);
                let rule = if trigger == Id::FALSE { "α□" } else { "αR" };
                Expansion::alpha(rule, [invariant, self.dag.or([trigger, last, again])])
            }
            _ => self.dag.expand(formula),
        }
    }

    pub(super) fn proof_term(&self, formula: Id) -> Option<ProofTerm> {
        Some(
            match (self.dag.proof_term(formula), self.dag.view(formula)) {
                (Ok(next), View::Next(demand)) if self.subject(demand).is_some() => {
                    ProofTerm::Apply(proof::Operator::And, vec![ProofTerm::Of(!self.last), next])
                }
                (Ok(term), _) => term,
                (Err(Operator::First), _) => ProofTerm::new(proof::Operator::First, []),
                (Err(Operator::Last), _) => ProofTerm::new(proof::Operator::Last, []),
                (Err(&(Operator::Yesterday(a) | Operator::Promised(a))), _) => {
                    ProofTerm::new(proof::Operator::Yesterday, [a])
                }
                (Err(&Operator::Since(hold, goal)), _) => {
                    ProofTerm::new(proof::Operator::Since, [hold, goal])
                }
                (Err(Operator::Unfinished), _) => ProofTerm::Unfinished,
                (Err(Operator::Sealed), _) => return None,
            },
        )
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
