//! Grounds the modalities on a fixed number of points, which are numbered along the order.
//!
//! | formula on `[a, b]` | cases |
//! |---|---|
//! | `φ C ψ`, `φ D ψ`, `φ T ψ` | for each point m, that it is the witness |
//! | `<Bi> φ`, in a linear order | `φ` on `[a, b + 1]`, or `<Bi> φ` there |
//! | `<Bi> φ`, in a branching order | for each point m: b < m, and `φ` on `[a, m]` |
//! | their negations | the negations of all those |
//!
//! The other relations go like `Bi`: see [`Sweep`]. So on a line of n points, a relation costs n²
//! cases, and `C` costs n³.

use crate::dag::{Id, View};
use crate::logics::intervals::operator::{
    Binary, Formulas, Interval, Modality, NO_COSTS, Operator, Point,
};
use crate::logics::intervals::{Cdt, Order};
use crate::sat::Expansion;
use crate::syntax::Relation;

/// The steps that making one case of a modality counts as.
const STEPS_PER_CASE: usize = 12;

/// The α and β rules on the points `0..points`.
pub(super) struct Grounding {
    pub(super) dag: Formulas,
    pub(super) logic: Cdt,
    pub(super) points: Point,
}

impl Grounding {
    /// The formula `a < b`. It is a constant unless the numbering leaves the question open.
    pub(super) fn before(&mut self, a: Point, b: Point) -> Id {
        if a >= b {
            return Id::FALSE;
        }
        match self.logic.order {
            Order::Linear => Id::TRUE,
            Order::Branching => self.dag.own_with_costs(Operator::Before(a, b), NO_COSTS),
        }
    }

    fn is_interval(&mut self, (a, b): Interval) -> Id {
        if a == b && !self.logic.is_strict {
            Id::TRUE
        } else {
            self.before(a, b)
        }
    }

    /// The formula that says that `formula` holds on `[a, b]`.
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

    /// Two conjuncts: `pair` is an interval, and `formula` holds on it.
    fn on_interval(&mut self, formula: Id, pair: Interval) -> [Id; 2] {
        let is_interval = self.is_interval(pair);
        if is_interval == Id::FALSE {
            return [Id::FALSE, Id::FALSE];
        }
        [is_interval, self.on(formula, pair)]
    }

    fn diamond(&mut self, relation: Relation, operand: Id) -> Id {
        self.dag.modal(Modality::Related(relation.into(), operand))
    }

    /// The α or β rule for `formula`.
    pub(super) fn expand(&mut self, formula: Id) -> Expansion {
        match self.dag.view(formula) {
            View::Own(&Operator::On(inner, interval), sign) => {
                self.expand_on(inner.signed(sign), interval)
            }
            View::Own(&Operator::Start(root, interval), true) => {
                Expansion::alpha("start", self.on_interval(root, interval)).kept()
            }
            _ => self.dag.expand(formula),
        }
    }

    /// The rule for `formula` on `interval`.
    fn expand_on(&mut self, formula: Id, interval: Interval) -> Expansion {
        let View::Own(&Operator::Modal(modality), sign) = self.dag.view(formula) else {
            let expansion = self.dag.expand(formula);
            return expansion.map(|part| self.on(part, interval));
        };
        let mut cases = self.cases(modality, interval);
        let work = STEPS_PER_CASE * cases.len();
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
            Modality::Binary(binary, operands) => (0..self.points)
                .map(|witness| self.witness_case(binary, operands, interval, witness))
                .collect(),
            Modality::Related(relations, operand) => {
                if let Some(relation) = relations.only() {
                    return self.sweep_cases(relation, operand, interval);
                }
                let case = |relation| {
                    let diamond = self.diamond(relation, operand);
                    self.on(diamond, interval)
                };
                relations.iter().map(case).collect()
            }
        }
    }

    /// The case in which `witness` is the point that `C`, `D` or `T` on `interval` asks for.
    fn witness_case(
        &mut self,
        binary: Binary,
        [left, right]: [Id; 2],
        interval: Interval,
        witness: Point,
    ) -> Id {
        let [left_interval, right_interval] = binary.intervals(interval, witness);
        let left_holds = self.on_interval(left, left_interval);
        let right_holds = self.on_interval(right, right_interval);
        self.dag.and(left_holds.into_iter().chain(right_holds))
    }

    /// The ways in which `<relation> operand` can hold on `interval`.
    fn sweep_cases(&mut self, relation: Relation, operand: Id, interval: Interval) -> Vec<Id> {
        let sweep = Sweep::of(relation);
        let mut cases = Vec::new();
        if matches!(relation, Relation::RightNeighbour | Relation::LeftNeighbour) {
            // `on` has shrunk the interval to one of its ends, which is a neighbour too.
            debug_assert_eq!(interval.0, interval.1);
            let on_the_point = self.on_interval(operand, interval);
            cases.push(self.dag.and(on_the_point));
        }
        let target = match sweep.then {
            Some(then) => self.diamond(then, operand),
            None => operand,
        };
        // On a line, one step is enough: the rest of the sweep is a diamond on the moved interval.
        let is_linear = self.logic.order == Order::Linear;
        let room = sweep.direction.room(interval, self.points);
        let max_distance = if is_linear { room.min(1) } else { room };
        for distance in 1..=max_distance {
            let Move { moved, passed } = sweep.direction.apply(interval, distance);
            let is_along_the_order = self.before(passed.0, passed.1);
            let is_allowed = Id::TRUE.signed(!sweep.stays_proper || moved.0 != moved.1);
            let [is_interval, target_holds] = self.on_interval(target, moved);
            let conjuncts = [is_along_the_order, is_allowed, is_interval, target_holds];
            cases.push(self.dag.and(conjuncts));
            if is_linear {
                let rest = self.diamond(after_first_step(relation), operand);
                cases.push(self.on(rest, moved));
            }
        }
        cases
    }
}

/// A relation as a move of one end by any distance, followed by a simpler relation or by none.
struct Sweep {
    direction: Direction,
    then: Option<Relation>,
    /// Whether the move must not reach the other end.
    stays_proper: bool,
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

/// The relation that goes on with the sweep of `relation` after its first step.
fn after_first_step(relation: Relation) -> Relation {
    match relation {
        Relation::After | Relation::RightNeighbour => Relation::BeginsInverse,
        Relation::AfterInverse | Relation::LeftNeighbour => Relation::EndsInverse,
        other => other,
    }
}

/// Which end of an interval moves, and which way.
#[derive(Clone, Copy)]
enum Direction {
    EarlierStart,
    LaterStart,
    EarlierEnd,
    LaterEnd,
}

/// The result of moving one end of an interval.
struct Move {
    moved: Interval,
    /// The old and the new point of that end, the lower first.
    passed: Interval,
}

impl Direction {
    /// How far the end can move, among `points` points.
    fn room(self, (a, b): Interval, points: Point) -> Point {
        debug_assert!(a <= b && b < points);
        match self {
            Self::EarlierStart => a,
            Self::LaterStart | Self::EarlierEnd => b - a,
            Self::LaterEnd => points - 1 - b,
        }
    }

    fn apply(self, (a, b): Interval, distance: Point) -> Move {
        let (moved, passed) = match self {
            Self::EarlierStart => ((a - distance, b), (a - distance, a)),
            Self::LaterStart => ((a + distance, b), (a, a + distance)),
            Self::EarlierEnd => ((a, b - distance), (b - distance, b)),
            Self::LaterEnd => ((a, b + distance), (b, b + distance)),
        };
        Move { moved, passed }
    }
}
