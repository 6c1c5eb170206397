//! The rules on a fixed number of points, which are numbered along the order.
//!
//! | formula on `[a, b]` | cases |
//! |---|---|
//! | `φ C ψ`, `φ D ψ`, `φ T ψ` | for each point m, that it is the witness |
//! | `<Bi> φ`, in a linear order | `φ` on `[a, b + 1]`, or `<Bi> φ` there |
//! | `<Bi> φ`, in a branching order | for each point m: b < m, and `φ` on `[a, m]` |
//! | their negations | the negations of all those |
//!
//! The other relations go like `Bi`: see [`Sweep`]. So on a line of n points a relation costs n², and `C` costs n³.

use crate::dag::{Id, View};
use crate::logics::intervals::operator::{Formulas, Interval, Modality, Operator, Point};
use crate::logics::intervals::{Cdt, Order};
use crate::sat::Expansion;
use crate::syntax::Relation;
use std::cmp::Ordering;

pub(super) struct Grid {
    pub(super) dag: Formulas,
    pub(super) logic: Cdt,
    pub(super) points: Point,
}

/// A relation as a move of one end by any distance, followed by a simpler relation or by none.
struct Sweep {
    direction: Direction,
    then: Option<Relation>,
    /// Whether the move must not reach the other end.
    stays_proper: bool,
}

#[derive(Clone, Copy)]
enum Direction {
    EarlierStart,
    LaterStart,
    EarlierEnd,
    LaterEnd,
}

impl Sweep {
    /// `A` and `r` are `Bi` from the point `[b, b]`, and their inverses are `Ei` from `[a, a]`.
    fn of(relation: Relation) -> Self {
        use Direction::*;
        use Relation::*;
        let (direction, then) = match relation {
            Begins => (EarlierEnd, None),
            BeginsInverse | After | RightNeighbour => (LaterEnd, None),
            Ends => (LaterStart, None),
            EndsInverse | AfterInverse | LeftNeighbour => (EarlierStart, None),
            During => (LaterStart, Some(Begins)),
            DuringInverse => (EarlierStart, Some(BeginsInverse)),
            Overlaps => (LaterStart, Some(BeginsInverse)),
            OverlapsInverse => (EarlierEnd, Some(EndsInverse)),
            Later => (LaterEnd, Some(After)),
            LaterInverse => (EarlierStart, Some(AfterInverse)),
        };
        Self {
            direction,
            then,
            stays_proper: matches!(relation, Overlaps | OverlapsInverse),
        }
    }
}

impl Grid {
    pub(super) fn before(&mut self, a: Point, b: Point) -> Id {
        match self.logic.order {
            Order::Branching if a < b => self.dag.own_costing(Operator::Before(a, b), [0, 0]),
            _ => Id::TRUE.signed(a < b),
        }
    }

    fn is_interval(&mut self, (a, b): Interval) -> Id {
        match a.cmp(&b) {
            Ordering::Equal => Id::TRUE.signed(!self.logic.is_strict),
            _ => self.before(a, b),
        }
    }

    pub(super) fn on(&mut self, formula: Id, (a, b): Interval) -> Id {
        use Relation::*;
        let interval = match self.dag.view(formula) {
            View::Own(Operator::Pi, sign) => return Id::TRUE.signed((a == b) == sign),
            // These look at one end only, so all the intervals with that end share one formula.
            View::Own(Operator::Modal(Modality::Related(relations, _)), _) => {
                match relations.only() {
                    Some(After | Later | RightNeighbour) => (b, b),
                    Some(AfterInverse | LaterInverse | LeftNeighbour) => (a, a),
                    _ => (a, b),
                }
            }
            _ => (a, b),
        };
        self.dag
            .self_dual(|formula| Operator::On(formula, interval), formula)
    }

    /// That `interval` is one, and `formula` holds on it.
    fn holds(&mut self, formula: Id, interval: Interval) -> [Id; 2] {
        let exists = self.is_interval(interval);
        [
            exists,
            if exists == Id::FALSE {
                exists
            } else {
                self.on(formula, interval)
            },
        ]
    }

    fn diamond(&mut self, relation: Relation, operand: Id) -> Id {
        self.dag.modal(Modality::Related(relation.into(), operand))
    }

    pub(super) fn expand(&mut self, formula: Id) -> Expansion {
        let (inner, interval, sign) = match self.dag.view(formula) {
            View::Own(&Operator::On(inner, interval), sign) => (inner, interval, sign),
            View::Own(&Operator::Start(root, interval), true) => {
                return Expansion::alpha("start", self.holds(root, interval)).kept();
            }
            _ => return self.dag.expand(formula),
        };
        let View::Own(&Operator::Modal(modality), _) = self.dag.view(inner) else {
            return self
                .dag
                .expand(inner.signed(sign))
                .map(|part| self.on(part, interval));
        };
        let mut cases = self.cases(modality, interval);
        let work = 12 * cases.len();
        cases.retain(|&case| case != Id::FALSE);
        let expansion = if sign {
            Expansion::beta(modality.rule(sign), cases)
        } else {
            Expansion::alpha(modality.rule(sign), cases.into_iter().map(|case| !case))
        };
        Expansion { work, ..expansion }
    }

    /// The ways in which `modality` can hold on `interval`.
    fn cases(&mut self, modality: Modality, interval: Interval) -> Vec<Id> {
        match modality {
            Modality::Binary(binary, [left, right]) => {
                let witnesses = 0..self.points;
                let case = |witness| {
                    let [first, second] = binary.intervals(interval, witness);
                    let parts = [self.holds(left, first), self.holds(right, second)];
                    self.dag.and(parts.into_iter().flatten())
                };
                witnesses.map(case).collect()
            }
            Modality::Related(relations, operand) => match relations.only() {
                Some(relation) => self.swept(relation, operand, interval),
                None => {
                    let case = |relation| {
                        let diamond = self.diamond(relation, operand);
                        self.on(diamond, interval)
                    };
                    relations.iter().map(case).collect()
                }
            },
        }
    }

    fn swept(&mut self, relation: Relation, operand: Id, interval @ (a, b): Interval) -> Vec<Id> {
        let Sweep {
            direction,
            then,
            stays_proper,
        } = Sweep::of(relation);
        let mut cases = Vec::new();
        if matches!(relation, Relation::RightNeighbour | Relation::LeftNeighbour) {
            let on_the_point = self.holds(operand, interval);
            cases.push(self.dag.and(on_the_point));
        }
        let target = then.map_or(operand, |then| self.diamond(then, operand));
        let is_linear = self.logic.order == Order::Linear;
        let room = match direction {
            Direction::EarlierStart => a,
            Direction::LaterStart | Direction::EarlierEnd => b - a,
            Direction::LaterEnd => self.points - 1 - b,
        };
        for distance in 1..=if is_linear { room.min(1) } else { room } {
            let (moved, passed) = match direction {
                Direction::EarlierStart => ((a - distance, b), (a - distance, a)),
                Direction::LaterStart => ((a + distance, b), (a, a + distance)),
                Direction::EarlierEnd => ((a, b - distance), (b - distance, b)),
                Direction::LaterEnd => ((a, b + distance), (b, b + distance)),
            };
            let allowed = [
                self.before(passed.0, passed.1),
                Id::TRUE.signed(!stays_proper || moved.0 != moved.1),
            ];
            let there = self.holds(target, moved);
            cases.push(self.dag.and(allowed.into_iter().chain(there)));
            if is_linear {
                let further = self.diamond(onward(relation), operand);
                cases.push(self.on(further, moved));
            }
        }
        cases
    }
}

/// The relation that goes on with the sweep of `relation` after its first step.
fn onward(relation: Relation) -> Relation {
    match relation {
        Relation::After | Relation::RightNeighbour => Relation::BeginsInverse,
        Relation::AfterInverse | Relation::LeftNeighbour => Relation::EndsInverse,
        other => other,
    }
}
