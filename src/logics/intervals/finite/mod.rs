//! The search for a smallest model, as a calculus: one point, then two, and so on.
//!
//! Every witness is one of the points that there are, so a label has no successor. When the root
//! is eliminated, the rules add a point and start again.

mod grid;

use super::operator::{Formulas, Interval, Operator, Point};
use super::{Cdt, Intervals, Order};
use crate::calculus::Branches;
use crate::calculus::{Conclusion, Eliminator, SaturationRule, Successor, TransitionRule, Witness};
use crate::dag::{FormulaSet, Id, View};
use crate::explain::Step;
use crate::run::{Interrupt, Run};
use crate::sat::{Request, Saturation, Saturator, Scope};
use crate::syntax::Expr;
use grid::Grid;

pub(super) struct Finite {
    grid: Grid,
    formula: Id,
    saturator: Saturator,
    /// That the formula holds on some interval.
    somewhere: Id,
    /// That each two points are not comparable, which is what the solver tries first.
    apart: Vec<Id>,
}

impl Finite {
    /// The search among `points` points or more.
    pub(super) fn new(
        expr: &Expr,
        logic: Cdt,
        points: usize,
        run: &mut Run,
    ) -> Result<Self, Interrupt> {
        let (dag, formula) = Formulas::normal_form(expr, logic.is_strict, run)?;
        let grid = Grid {
            dag,
            logic,
            points: points as Point,
        };
        let mut finite = Self {
            grid,
            formula,
            saturator: Saturator::new(),
            somewhere: Id::FALSE,
            apart: Vec::new(),
        };
        finite.lay_out(run).map(|()| finite)
    }

    /// The search that leads straight to `model`, which must satisfy `expr`, and be numbered along its order.
    pub(super) fn towards(
        model: &Intervals,
        expr: &Expr,
        logic: Cdt,
        run: &mut Run,
    ) -> Result<Self, Interrupt> {
        let mut finite = Self::new(expr, logic, model.points(), run)?;
        let Self {
            grid,
            saturator,
            formula,
            ..
        } = &mut finite;
        let mut atoms = grid.dag.subformulas(*formula, run)?;
        atoms.retain(|&formula| matches!(grid.dag.view(formula), View::Atom(..)));
        let mut valuations = model.valuations().peekable();
        for (a, b) in (0..model.points()).flat_map(|a| (a..model.points()).map(move |b| (a, b))) {
            run.step(8 + 8 * atoms.len())?;
            let interval = (a as Point, b as Point);
            let valuation = valuations.next_if(|&(own, _)| own == (a, b));
            let mut fix = |fact: Id, value: bool| {
                saturator.exclude(&FormulaSet::from_iter([fact.signed(!value)]), None)
            };
            if logic.order == Order::Branching && a < b {
                fix(grid.before(interval.0, interval.1), model.is_before(a, b));
            }
            for atom in atoms.iter().map(|literal| literal.positive()) {
                let View::Atom(name, _) = grid.dag.view(atom) else {
                    continue;
                };
                let value = valuation.is_some_and(|(_, atoms)| atoms.holds(name.as_str()));
                fix(grid.on(atom, interval), value);
            }
        }
        let start = (model.start().0 as Point, model.start().1 as Point);
        finite.somewhere = finite.grid.dag.own(Operator::Start(finite.formula, start));
        Ok(finite)
    }

    /// About how many there are.
    pub(super) fn subformulas(&self) -> usize {
        self.formula.node()
    }

    /// Starts afresh on the points of the grid.
    fn lay_out(&mut self, run: &mut Run) -> Result<(), Interrupt> {
        let Self {
            grid,
            formula,
            saturator,
            somewhere,
            apart,
        } = self;
        *saturator = Saturator::new();
        let pairs: Vec<Interval> = (0..grid.points)
            .flat_map(|b| (0..=b).map(move |a| (a, b)))
            .collect();
        run.step(4 * pairs.len())?;
        let starts: Vec<Id> = pairs
            .iter()
            .map(|&interval| grid.dag.own(Operator::Start(*formula, interval)))
            .collect();
        *somewhere = grid.dag.or(starts);
        apart.clear();
        if grid.logic.order == Order::Linear {
            return Ok(());
        }
        for (a, d) in pairs.into_iter().filter(|&(a, d)| a < d) {
            let mut before = |a, b| grid.before(a, b);
            apart.push(!before(a, d));
            for c in a + 1..d {
                saturator.exclude(
                    &FormulaSet::from_iter([before(a, c), before(c, d), !before(a, d)]),
                    None,
                );
                // Intervals are linear: two points between a and d are comparable.
                for b in a + 1..c {
                    let diamond = [
                        before(a, b),
                        before(b, d),
                        before(a, c),
                        before(c, d),
                        !before(b, c),
                    ];
                    saturator.exclude(&FormulaSet::from_iter(diamond), None);
                }
                run.step(32 * (c - a) as usize)?;
            }
        }
        Ok(())
    }
}

impl SaturationRule for Finite {
    type State = FormulaSet;

    fn root(&self) -> FormulaSet {
        FormulaSet::from_iter([self.somewhere])
    }

    fn saturate(
        &mut self,
        request: &Request<'_>,
        run: &mut Run,
    ) -> Result<Saturation<FormulaSet>, Interrupt> {
        let request = Request {
            settle: &self.apart,
            ..*request
        };
        self.saturator
            .saturate(&request, run, |formula| self.grid.expand(formula))
    }

    fn exclude(&mut self, formulas: &FormulaSet, scope: Option<Scope>) {
        self.saturator.exclude(formulas, scope);
    }

    fn show(&self, formula: Id) -> String {
        self.grid.dag.text(formula, self.grid.logic.order)
    }

    fn steps(
        &mut self,
        demands: &FormulaSet,
        state: Option<&FormulaSet>,
        run: &mut Run,
    ) -> Result<Vec<Step>, Interrupt> {
        let rule = |formula| self.grid.expand(formula);
        Branches::of(
            demands,
            state.is_some(),
            &mut self.saturator,
            &[],
            rule,
            run,
        )?
        .render(|formula| self.show(formula), run)
    }
}

impl TransitionRule for Finite {
    fn successors(&mut self, _: &FormulaSet) -> Vec<Successor> {
        Vec::new()
    }

    fn blame(&mut self, _: &FormulaSet, _: usize, _: &FormulaSet) -> FormulaSet {
        unreachable!("no state has a successor")
    }
}

impl Eliminator for Finite {
    type Model = Intervals;

    fn survived(
        &mut self,
        witness: &Witness<'_, FormulaSet>,
        run: &mut Run,
    ) -> Result<Conclusion<Intervals>, Interrupt> {
        let Grid { dag, logic, points } = &self.grid;
        let mut order: Vec<Interval> = match logic.order {
            Order::Linear => (1..*points).map(|point| (point - 1, point)).collect(),
            Order::Branching => Vec::new(),
        };
        let mut literals = Vec::new();
        let mut start = (0, 0);
        for formula in witness.states()[0].iter() {
            match dag.view(formula) {
                View::Own(&Operator::Before(a, b), true) => order.push((a, b)),
                View::Own(&Operator::On(inner, interval), sign) => {
                    literals.push((interval, inner.signed(sign)))
                }
                View::Own(&Operator::Start(_, interval), true) => start = interval,
                _ => {}
            }
        }
        Intervals::read(dag, *points as usize, &order, start, literals, run)
            .map(Conclusion::Satisfiable)
    }

    fn eliminated(&mut self, run: &mut Run) -> Result<Conclusion<Intervals>, Interrupt> {
        let points = self.grid.points as usize;
        run.partial_result.points_ruled_out = run.partial_result.points_ruled_out.max(Some(points));
        if points >= Intervals::MOST_POINTS {
            return Ok(Conclusion::Inconclusive);
        }
        self.grid.points += 1;
        self.lay_out(run).map(|()| Conclusion::Refined)
    }
}

#[cfg(all(test, feature = "proptest"))]
mod tests;
