//! The formulas of ECTL# in normal form, and those that its rules make along the way.
//!
//! A *path formula* is a Boolean combination of four kinds of *path atom*, each asserted or
//! negated: a state formula, `X a`, `a U (b & F c)` and `G F a`. That covers Definition 8, since
//! `G (a U b)` is `G (a | b) & G F b`, and `a U G b` is `G (a | G b) & F G b`.

use crate::dag::{Costs, Dag, FormulaSet, Id, View};

/// What it adds to the cost of `E π` that a state needs one more successor.
const WITNESS_COST: u16 = 2;
/// What it adds to the cost of a formula that it constrains all later states.
const FOR_EVER_COST: u16 = 4;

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
    /// from, as long as each of those atoms has stepped to itself.
    Stepping { partial: Id, unchanged: Option<Id> },
    /// `A residual` steps to itself here.
    Stays(Id),
    /// A path on which `A residual` stays for ever must satisfy `limit`, a combination of `G F`s.
    Fair { residual: Id, limit: Id },
    /// The mark that this state does nothing towards a clause of such a limit.
    Waits { residual: Id, clause: Id },
    /// The mark that the `a` of an `F G a` is not asserted here.
    Lapse(Id),
    /// The builder meets the clause, and switches at most `changes` more times between its `F G a`.
    Allowance {
        residual: Id,
        clause: Id,
        changes: usize,
    },
    /// As long as `A residual` stays, it satisfies this one disjunct of its limit.
    Commitment { residual: Id, disjunct: Id },

    /// An operator of a logic that extends ECTL#, by its index in that logic's table.
    External(usize),
}

/// A path that a state must have.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Path {
    /// The path along which the refuter came here.
    Followed,
    /// The witness of this `E` formula. It is the followed path from its second state on.
    Of(Id),
}

/// One way in which a path atom can hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Unfolding {
    /// What the present state must assert.
    pub(super) guard: Id,
    /// What is left for the path from the next state on.
    pub(super) rest: Id,
}

impl Formulas {
    /// `state` as a path formula.
    pub(crate) fn now(&mut self, state: Id) -> Id {
        self.self_dual(Operator::Now, state)
    }

    /// The state formula that says that the path formula `formula` holds along `path`.
    pub(crate) fn along(&mut self, path: Path, formula: Id) -> Id {
        match self.view(formula) {
            View::Own(&Operator::Now(state), sign) => state.signed(sign),
            _ => self.self_dual(|formula| Operator::Along(path, formula), formula),
        }
    }

    /// The state formula that says that `state` holds in the next state of `path`.
    pub(crate) fn then(&mut self, path: Path, state: Id) -> Id {
        self.self_dual(|state| Operator::Then(path, state), state)
    }

    /// The path formula that says that `formula` holds from the next state on.
    pub(super) fn stepped(&mut self, formula: Id) -> Id {
        self.self_dual(Operator::Stepped, formula)
    }

    /// `A path`
    pub(crate) fn all(&mut self, path: Id) -> Id {
        match self.view(path) {
            View::Constant(_) => path,
            View::Own(&Operator::Now(state), sign) => state.signed(sign),
            _ => self.own_with_costs(Operator::All(path), self.quantifier_costs(path)),
        }
    }

    /// The costs of `A path` and of its negation.
    pub(crate) fn quantifier_costs(&self, path: Id) -> Costs {
        Costs::new(
            self.cost(path),
            self.cost(!path).saturating_add(WITNESS_COST),
        )
    }

    /// `A G state`
    pub(crate) fn all_always(&mut self, state: Id) -> Id {
        let always = self.always(state);
        self.all(always)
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
                let costs = Costs::new(
                    self.cost(goal).saturating_add(1),
                    self.cost(!goal).saturating_add(FOR_EVER_COST),
                );
                self.own_with_costs(Operator::Until { hold, goal, then }, costs)
            }
        }
    }

    /// `hold U G invariant`, which is `G (hold | G invariant) & F G invariant`.
    pub(crate) fn until_always(&mut self, hold: Id, invariant: Id) -> Id {
        let parts = [
            self.weak_until_always(hold, invariant),
            !self.recurs(!invariant),
        ];
        self.and(parts)
    }

    /// `hold W G invariant`, which is `G (hold | G invariant)`.
    pub(super) fn weak_until_always(&mut self, hold: Id, invariant: Id) -> Id {
        !self.until_then(Id::TRUE, !hold, !invariant)
    }

    /// `F state`
    pub(super) fn eventually(&mut self, state: Id) -> Id {
        self.until_then(Id::TRUE, state, Id::TRUE)
    }

    /// `G state`
    pub(crate) fn always(&mut self, state: Id) -> Id {
        !self.eventually(!state)
    }

    /// `G F state`
    pub(crate) fn recurs(&mut self, state: Id) -> Id {
        if state.positive() == Id::TRUE {
            state
        } else {
            self.own_with_costs(
                Operator::Recurs(state),
                Costs::new(FOR_EVER_COST, FOR_EVER_COST),
            )
        }
    }

    /// The conjuncts of a formula, through nested conjunctions.
    pub(crate) fn conjuncts(&self, formula: Id) -> FormulaSet {
        self.disjuncts(!formula)
            .into_iter()
            .map(|denial| !denial)
            .collect()
    }

    /// The Boolean combination `formula`, with `replacement` for its leaf `leaf`.
    pub(crate) fn substitute(&mut self, formula: Id, leaf: Id, replacement: Id) -> Id {
        self.rewrite(
            formula,
            |_, other| if other == leaf { replacement } else { other },
        )
    }

    /// The ways in which a path atom can hold, best first. The first whose guard is true leaves
    /// exactly what the atom still asks of the path.
    pub(super) fn unfoldings(&mut self, atom: Id) -> Vec<Unfolding> {
        let unfolding = |guard, rest| Unfolding { guard, rest };
        let mut unfoldings = match self.view(atom) {
            View::Next(state) => vec![unfolding(Id::TRUE, self.now(state))],
            View::Own(&Operator::Now(state), sign) => vec![unfolding(state.signed(sign), Id::TRUE)],
            View::Own(&Operator::Until { hold, goal, then }, true) => vec![
                unfolding(self.and([goal, then]), Id::TRUE),
                unfolding(goal, self.eventually(then)),
                unfolding(hold, atom),
            ],
            View::Own(&Operator::Until { hold, goal, then }, false) => vec![
                unfolding(self.and([!goal, !hold]), Id::TRUE),
                unfolding(!goal, atom),
                unfolding(!then, self.always(!then)),
            ],
            _ => vec![unfolding(Id::TRUE, atom)],
        };
        unfoldings.retain(|unfolding| unfolding.guard != Id::FALSE);
        unfoldings.dedup();
        unfoldings
    }

    /// The [unfoldings](Self::unfoldings) of an atom under `A`. Unless some guard is always true,
    /// the atom may also fail, which leaves the path to the other atoms. That is the paper's branch
    /// `A Π`.
    pub(super) fn unfoldings_or_failure(&mut self, atom: Id) -> Vec<Unfolding> {
        let mut unfoldings = self.unfoldings(atom);
        if unfoldings
            .iter()
            .all(|unfolding| unfolding.guard != Id::TRUE)
        {
            unfoldings.push(Unfolding {
                guard: Id::TRUE,
                rest: Id::FALSE,
            });
        }
        unfoldings
    }

    /// `formula` as explanations show it.
    pub(super) fn text(&self, formula: Id) -> String {
        self.show(formula, |operator, sign| operator.pattern(sign))
    }
}

impl Operator {
    /// The operator's text when asserted or negated, and the formulas that replace its `{}`s.
    pub(crate) fn pattern(self, sign: bool) -> (String, Vec<Id>) {
        let not = if sign { "" } else { "!" };
        let name_of = |path| {
            if path == Path::Followed {
                "followed"
            } else {
                "witness"
            }
        };
        match self {
            Self::All(path) => {
                let pattern = if sign { "A {}" } else { "E {}" };
                (pattern.into(), vec![path.signed(sign)])
            }
            Self::Now(state) => ("{}".into(), vec![state.signed(sign)]),
            Self::Until { hold, goal, then } => until_pattern(hold, goal, then, sign),
            Self::Recurs(state) => {
                let pattern = if sign { "G F {}" } else { "F G {}" };
                (pattern.into(), vec![state.signed(sign)])
            }
            Self::Along(path, formula) => (
                format!("{}[{{}}]", name_of(path)),
                vec![formula.signed(sign)],
            ),
            Self::Then(path, state) => (
                format!("X-{} {{}}", name_of(path)),
                vec![state.signed(sign)],
            ),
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
            Self::External(index) => (format!("{not}operator-{index}"), Vec::new()),
        }
    }
}

/// The [pattern](Operator::pattern) of `hold U (goal & F then)`. It omits `hold` and `then` where
/// they are `true`.
fn until_pattern(hold: Id, goal: Id, then: Id, sign: bool) -> (String, Vec<Id>) {
    let (asserted, negated, mut operands) = match (hold, then) {
        (Id::TRUE, Id::TRUE) => ("F {}", "G {}", vec![goal]),
        (Id::TRUE, _) => ("F ({} & F {})", "G ({} | G {})", vec![goal, then]),
        (_, Id::TRUE) => ("({} U {})", "({} R {})", vec![hold, goal]),
        _ => (
            "({} U ({} & F {}))",
            "({} R ({} | G {}))",
            vec![hold, goal, then],
        ),
    };
    for operand in &mut operands {
        *operand = operand.signed(sign);
    }
    let pattern = if sign { asserted } else { negated };
    (pattern.into(), operands)
}
