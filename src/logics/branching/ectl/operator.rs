//! The formulas of ECTL# in normal form, and those that its rules make along the way.
//!
//! A *path formula* is a Boolean combination of four kinds of *path atom*, each asserted or
//! negated: a state formula, `X a`, `a U (b & F c)` and `G F a`. That covers Definition 8, since
//! `G (a U b)` is `G (a | b) & G F b`, and `a U G b` is `G (a | G b) & F G b`.

use crate::dag::{Dag, FormulaSet, Id, View};

pub(crate) type Formulas = Dag<Operator>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Operator {
    /// `A path`; negated, `E !path`.
    All(Id),
    /// A state formula as a path formula.
    Now(Id),
    /// `hold U (goal & F then)`. Negated with `hold` true, it is `G (!goal | G !then)`.
    Until { hold: Id, goal: Id, then: Id },
    /// `G F a`; negated, `F G !a`.
    Recurs(Id),

    /// The path formula holds along a path that this state must have.
    Along(Path, Id),
    /// The state formula holds in the next state of that path.
    Then(Path, Id),

    /// Within a path formula: what an atom leaves for the next state.
    Stepped(Id),
    /// `A partial`, where some atoms have been stepped. `unchanged` is the formula that it came
    /// from, as long as each of them has stepped to itself.
    Stepping { partial: Id, unchanged: Option<Id> },
    /// `A residual` steps to itself here.
    Stays(Id),
    /// A path on which `A residual` stays for ever must satisfy `limit`, a combination of `G F`s.
    Fair { residual: Id, limit: Id },
    /// The mark that this state does nothing towards a clause of such a limit.
    Waits { residual: Id, clause: Id },
    /// The mark that the `a` of an `F G a` is not asserted here.
    Lapse(Id),
    /// The clause holds with at most so many changes of mind about which `F G a` to keep.
    Allowance {
        residual: Id,
        clause: Id,
        changes: usize,
    },
    /// As long as `A residual` stays, it satisfies this one disjunct of its limit.
    Commitment { residual: Id, disjunct: Id },

    /// An operator of a logic that contains ECTL#, by its number there.
    Wider(usize),
}

/// A path that a state must have.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Path {
    /// The one along which the refuter came here.
    Followed,
    /// The witness of this `E` formula. It is the followed one from its second state on.
    Of(Id),
}

impl Formulas {
    pub(crate) fn now(&mut self, state: Id) -> Id {
        self.self_dual(Operator::Now, state)
    }

    pub(crate) fn along(&mut self, path: Path, formula: Id) -> Id {
        match self.view(formula) {
            View::Own(&Operator::Now(state), sign) => state.signed(sign),
            _ => self.self_dual(|formula| Operator::Along(path, formula), formula),
        }
    }

    pub(crate) fn then(&mut self, path: Path, state: Id) -> Id {
        self.self_dual(|state| Operator::Then(path, state), state)
    }

    pub(super) fn stepped(&mut self, formula: Id) -> Id {
        self.self_dual(Operator::Stepped, formula)
    }

    pub(crate) fn all(&mut self, path: Id) -> Id {
        match self.view(path) {
            View::Constant(_) => path,
            View::Own(&Operator::Now(state), sign) => state.signed(sign),
            _ => self.own_costing(
                Operator::All(path),
                [self.cost(path), self.cost(!path).saturating_add(2)],
            ),
        }
    }

    /// `A X state`
    pub(crate) fn all_next(&mut self, state: Id) -> Id {
        let next = self.next(state);
        self.all(next)
    }

    /// `hold U (goal & F then)`
    pub(crate) fn until_then(&mut self, hold: Id, goal: Id, then: Id) -> Id {
        match (hold, goal, then) {
            (_, Id::FALSE, _) | (_, _, Id::FALSE) => Id::FALSE,
            (_, Id::TRUE, Id::TRUE) => Id::TRUE,
            (_, Id::TRUE, _) => self.until_then(Id::TRUE, then, Id::TRUE),
            (Id::FALSE, _, Id::TRUE) => self.now(goal),
            _ => {
                let costs = [
                    self.cost(goal).saturating_add(1),
                    self.cost(!goal).saturating_add(4),
                ];
                self.own_costing(Operator::Until { hold, goal, then }, costs)
            }
        }
    }

    /// `hold U G invariant`, which is `G (hold | G invariant) & F G invariant`.
    pub(crate) fn until_always(&mut self, hold: Id, invariant: Id) -> Id {
        let parts = [
            !self.until_then(Id::TRUE, !hold, !invariant),
            !self.recurs(!invariant),
        ];
        self.and(parts)
    }

    pub(super) fn eventually(&mut self, state: Id) -> Id {
        self.until_then(Id::TRUE, state, Id::TRUE)
    }

    pub(crate) fn always(&mut self, state: Id) -> Id {
        !self.eventually(!state)
    }

    pub(crate) fn recurs(&mut self, state: Id) -> Id {
        if state.positive() == Id::TRUE {
            state
        } else {
            self.own_costing(Operator::Recurs(state), [4, 4])
        }
    }

    /// The conjuncts of a formula, through nested conjunctions.
    pub(crate) fn conjuncts(&self, formula: Id) -> FormulaSet {
        self.disjuncts(!formula)
            .into_iter()
            .map(|denial| !denial)
            .collect()
    }

    /// The ways in which a path atom can hold, best first: what the state must assert, and what
    /// is left for the path from the next state on. The first that is true is the exact one.
    pub(super) fn ways(&mut self, atom: Id) -> Vec<(Id, Id)> {
        let mut ways = match self.view(atom) {
            View::Next(state) => vec![(Id::TRUE, self.now(state))],
            View::Own(&Operator::Now(state), sign) => vec![(state.signed(sign), Id::TRUE)],
            View::Own(&Operator::Until { hold, goal, then }, true) => {
                vec![
                    (self.and([goal, then]), Id::TRUE),
                    (goal, self.eventually(then)),
                    (hold, atom),
                ]
            }
            View::Own(&Operator::Until { hold, goal, then }, false) => {
                vec![
                    (self.and([!goal, !hold]), Id::TRUE),
                    (!goal, atom),
                    (!then, self.always(!then)),
                ]
            }
            _ => vec![(Id::TRUE, atom)],
        };
        ways.retain(|&(guard, _)| guard != Id::FALSE);
        ways.dedup();
        ways
    }

    pub(super) fn text(&self, formula: Id) -> String {
        self.show(formula, |operator, sign| operator.pattern(sign))
    }
}

impl Operator {
    /// Its text when asserted or negated, and the formulas that take the places of the `{}`s.
    pub(crate) fn pattern(self, sign: bool) -> (String, Vec<Id>) {
        let not = if sign { "" } else { "!" };
        let on = |path| {
            if path == Path::Followed {
                "followed"
            } else {
                "witness"
            }
        };
        match self {
            Self::All(path) => (
                if sign { "A {}" } else { "E {}" }.into(),
                vec![path.signed(sign)],
            ),
            Self::Now(state) => ("{}".into(), vec![state.signed(sign)]),
            Self::Until { hold, goal, then } => {
                let pattern = match (sign, hold == Id::TRUE, then == Id::TRUE) {
                    (true, true, true) => "F {}",
                    (true, true, false) => "F ({} & F {})",
                    (true, false, true) => "({} U {})",
                    (true, false, false) => "({} U ({} & F {}))",
                    (false, true, true) => "G {}",
                    (false, true, false) => "G ({} | G {})",
                    (false, false, true) => "({} R {})",
                    (false, false, false) => "({} R ({} | G {}))",
                };
                let operands = [
                    (hold != Id::TRUE).then_some(hold),
                    Some(goal),
                    (then != Id::TRUE).then_some(then),
                ];
                (
                    pattern.into(),
                    operands
                        .into_iter()
                        .flatten()
                        .map(|operand| operand.signed(sign))
                        .collect(),
                )
            }
            Self::Recurs(state) => (
                if sign { "G F {}" } else { "F G {}" }.into(),
                vec![state.signed(sign)],
            ),
            Self::Along(path, formula) => {
                (format!("{}[{{}}]", on(path)), vec![formula.signed(sign)])
            }
            Self::Then(path, state) => (format!("X-{} {{}}", on(path)), vec![state.signed(sign)]),
            Self::Stepped(formula) => ("X {}".into(), vec![formula.signed(sign)]),
            Self::Stepping { partial, .. } => (format!("{not}A {{}}"), vec![partial]),
            Self::Stays(residual) => (format!("{not}stays[A {{}}]"), vec![residual]),
            Self::Fair { residual, .. } => (format!("{not}fair[A {{}}]"), vec![residual]),
            Self::Waits { residual, .. } => (format!("{not}postponed[A {{}}]"), vec![residual]),
            Self::Lapse(state) => (format!("{not}lapse[{{}}]"), vec![state]),
            Self::Allowance {
                clause, changes, ..
            } => (format!("{not}within-{changes}[{{}}]"), vec![clause]),
            Self::Commitment { disjunct, .. } => (format!("{not}committed[{{}}]"), vec![disjunct]),
            Self::Wider(number) => (format!("{not}operator-{number}"), Vec::new()),
        }
    }
}
