//! The search for a model with a given number of points.
//!
//! | formula on `[a, b]` | parts |
//! |---|---|
//! | `φ C ψ` | for some point m: a ≤ m ≤ b, `φ` on `[a, m]`, `ψ` on `[m, b]` |
//! | `φ D ψ` | for some point m: m ≤ a, `φ` on `[m, a]`, `ψ` on `[m, b]` |
//! | `φ T ψ` | for some point m: b ≤ m, `φ` on `[b, m]`, `ψ` on `[a, m]` |
//! | their negations | for every point m, the negation of that |
//!
//! Points are numbered along the order. Which of them are comparable is the solver's choice too.

use super::operator::{Formulas, Interval, Operator, Point};
use super::{Cdt, Intervals, Order};
use crate::budget::{Interrupt, Run};
use crate::dag::{FormulaSet, Id, View};
use crate::saturation::{Expansion, Request, Saturation, Saturator};

pub(super) struct Finite {
    grid: Grid,
    saturator: Saturator,
    demands: FormulaSet,
    /// That each two points are not comparable, which is what the solver tries first.
    apart: Vec<Id>,
}

#[derive(Clone, Copy)]
struct Grid {
    logic: Cdt,
    points: Point,
}

impl Grid {
    fn is_interval(self, dag: &mut Formulas, (a, b): Interval) -> Id {
        match a.cmp(&b) {
            std::cmp::Ordering::Less if self.logic.order == Order::Branching => {
                dag.own_costing(Operator::Before(a, b), [0, 0])
            }
            ordering => Id::TRUE.signed(ordering.is_lt() || (ordering.is_eq() && !self.logic.is_strict)),
        }
    }

    /// That `interval` is one, and `formula` holds on it.
    fn holds(self, dag: &mut Formulas, formula: Id, interval: Interval) -> [Id; 2] {
        let exists = self.is_interval(dag, interval);
        [exists, if exists == Id::FALSE { exists } else { on(dag, formula, interval) }]
    }

    fn expand(self, dag: &mut Formulas, formula: Id) -> Expansion {
        let (inner, interval, sign) = match dag.view(formula) {
            View::Own(&Operator::On(inner, interval), sign) => (inner, interval, sign),
            View::Own(&Operator::Start(root, interval), true) => {
                return Expansion::alpha("start", self.holds(dag, root, interval)).kept();
            }
            _ => return dag.expand(formula),
        };
        let View::Own(&Operator::Binary(modality, left, right), _) = dag.view(inner) else {
            return dag.expand(inner.signed(sign)).map(|part| on(dag, part, interval));
        };
        let placement = |witness| {
            let [first, second] = modality.intervals(interval, witness);
            let parts = [self.holds(dag, left, first), self.holds(dag, right, second)];
            dag.and(parts.into_iter().flatten())
        };
        let placements = (0..self.points).map(placement).filter(|&placement| placement != Id::FALSE);
        let expansion = if sign {
            Expansion::beta("witness", placements)
        } else {
            Expansion::alpha("every point", placements.map(|placement| !placement))
        };
        Expansion { work: 16 * self.points as usize, ..expansion }
    }
}

fn on(dag: &mut Formulas, formula: Id, interval: Interval) -> Id {
    match dag.fixed_value(formula, interval) {
        Some(value) => Id::TRUE.signed(value),
        None => dag.self_dual(|formula| Operator::On(formula, interval), formula),
    }
}

impl Finite {
    pub(super) fn new(
        dag: &mut Formulas,
        root: Id,
        logic: Cdt,
        points: usize,
        run: &mut Run,
    ) -> Result<Self, Interrupt> {
        let grid = Grid { logic, points: points as Point };
        let pairs = || (0..grid.points).flat_map(|b| (0..=b).map(move |a| (a, b)));
        let starts: Box<[Id]> = pairs().map(|interval| dag.own(Operator::Start(root, interval))).collect();
        let demands = FormulaSet::from_iter([dag.or(starts)]);
        let (mut saturator, mut apart) = (Saturator::new(), Vec::new());
        for (a, d) in pairs().filter(|&(a, d)| a < d && logic.order == Order::Branching) {
            let mut before = |a, b| grid.is_interval(dag, (a, b));
            apart.push(!before(a, d));
            for c in a + 1..d {
                saturator.exclude(&FormulaSet::from_iter([before(a, c), before(c, d), !before(a, d)]), None);
                // Intervals are linear: two points between a and d are comparable.
                for b in a + 1..c {
                    saturator.exclude(
                        &FormulaSet::from_iter([before(a, b), before(b, d), before(a, c), before(c, d), !before(b, c)]),
                        None,
                    );
                }
                run.step(32 * (c - a) as usize)?;
            }
        }
        Ok(Self { grid, saturator, demands, apart })
    }

    pub(super) fn points(&self) -> usize {
        self.grid.points as usize
    }

    pub(super) fn search(&mut self, dag: &mut Formulas, run: &mut Run) -> Result<Option<Intervals>, Interrupt> {
        let (grid, request) = (self.grid, Request { settle: &self.apart, ..Request::new(&self.demands) });
        let Saturation::Open(state) = self.saturator.saturate(&request, run, |formula| grid.expand(dag, formula))?
        else {
            return Ok(None);
        };
        let mut order: Vec<Interval> =
            (1..grid.points).filter(|_| grid.logic.order == Order::Linear).map(|point| (point - 1, point)).collect();
        let (mut literals, mut start) = (Vec::new(), (0, 0));
        for formula in state.iter() {
            match dag.view(formula) {
                View::Own(&Operator::Before(a, b), true) => order.push((a, b)),
                View::Own(&Operator::On(inner, interval), sign) => literals.push((interval, inner.signed(sign))),
                View::Own(&Operator::Start(_, interval), true) => start = interval,
                _ => {}
            }
        }
        Ok(Some(Intervals::read(dag, self.points(), &order, start, literals)))
    }
}
