//! Finite model search, as a calculus: it looks for a model of one point, then of two, and so on.
//!
//! On a fixed number of points, the formula is [grounded](grounding) and the solver decides it.
//! Every witness is one of those points, so a state has no successor. When the root is eliminated,
//! the rules add a point and start again. So the first model is a smallest one.

mod grounding;

use super::operator::{Formulas, Interval, Operator, Point};
use super::read_model::Fact;
use super::{Cdt, Intervals, Order};
use crate::calculus::{
    Branches, Conclusion, Eliminator, SaturationRule, Successor, TransitionRule, Witness,
};
use crate::dag::{FormulaSet, Id, View};
use crate::explain::Step;
use crate::model::Valuation;
use crate::run::{Interrupt, Run};
use crate::sat::{Request, Saturation, Saturator, Scope};
use crate::syntax::Expr;
use grounding::Grounding;

pub(super) struct FiniteSearch {
    grounding: Grounding,
    /// The normal form of the formula to decide.
    formula: Id,
    saturator: Saturator,
    /// Says that `formula` holds on some interval.
    root: Id,
    /// In a branching order, `a ≮ b` for each pair of points. The solver tries these first, so that
    /// points are comparable only where they must be.
    incomparable: Vec<Id>,
}

impl FiniteSearch {
    /// The search among `min_points` points or more.
    pub(super) fn new(
        expr: &Expr,
        logic: Cdt,
        min_points: usize,
        run: &mut Run,
    ) -> Result<Self, Interrupt> {
        let (dag, formula) = Formulas::normal_form(expr, logic.is_strict, run)?;
        let grounding = Grounding {
            dag,
            logic,
            points: min_points as Point,
        };
        let mut search = Self {
            grounding,
            formula,
            saturator: Saturator::new(),
            root: Id::FALSE,
            incomparable: Vec::new(),
        };
        search.restart(run)?;
        Ok(search)
    }

    /// The search with its order, its valuation and its start fixed to those of `model`. It has a
    /// state just if `model` satisfies `expr`.
    ///
    /// The points of `model` must be numbered along its order.
    pub(super) fn towards(
        model: &Intervals,
        expr: &Expr,
        logic: Cdt,
        run: &mut Run,
    ) -> Result<Self, Interrupt> {
        debug_assert!(model.steps().all(|(a, b)| a < b));
        let mut search = Self::new(expr, logic, model.points(), run)?;
        let dag = &search.grounding.dag;
        let mut literals = dag.subformulas(search.formula, run)?;
        literals.retain(|&formula| matches!(dag.view(formula), View::Atom(..)));
        // The valuations come in the order of this loop.
        let mut valuations = model.valuations().peekable();
        for a in 0..model.points() {
            for b in a..model.points() {
                run.step(8 + 8 * literals.len())?;
                if logic.order == Order::Branching && a < b {
                    let before = search.grounding.before(a as Point, b as Point);
                    search.fix(before, model.is_before(a, b));
                }
                let valuation = valuations
                    .next_if(|&(interval, _)| interval == (a, b))
                    .map(|(_, valuation)| valuation);
                search.fix_atoms(&literals, (a as Point, b as Point), valuation);
            }
        }
        let (a, b) = model.start();
        let start = Operator::Start(search.formula, (a as Point, b as Point));
        search.root = search.grounding.dag.own(start);
        Ok(search)
    }

    /// Gives the atom of each of `literals` on `interval` the value that it has in `valuation`.
    fn fix_atoms(&mut self, literals: &[Id], interval: Interval, valuation: Option<&Valuation>) {
        for literal in literals {
            let atom = literal.positive();
            if let View::Atom(name, _) = self.grounding.dag.view(atom) {
                let value = valuation.is_some_and(|valuation| valuation.holds(name.as_str()));
                let on_interval = self.grounding.on(atom, interval);
                self.fix(on_interval, value);
            }
        }
    }

    /// Gives `formula` the truth value `value` in every state.
    fn fix(&mut self, formula: Id, value: bool) {
        self.forbid([formula.signed(!value)]);
    }

    /// Lets no state hold all of `formulas`.
    fn forbid(&mut self, formulas: impl IntoIterator<Item = Id>) {
        self.saturator
            .exclude(&FormulaSet::from_iter(formulas), None);
    }

    /// Roughly how many subformulas the formula has.
    pub(super) fn formula_size(&self) -> usize {
        self.formula.node()
    }

    /// Starts afresh on the present number of points.
    fn restart(&mut self, run: &mut Run) -> Result<(), Interrupt> {
        self.saturator = Saturator::new();
        let pairs: Vec<Interval> = (0..self.grounding.points)
            .flat_map(|b| (0..=b).map(move |a| (a, b)))
            .collect();
        run.step(4 * pairs.len())?;
        let dag = &mut self.grounding.dag;
        let starts: Vec<Id> = pairs
            .iter()
            .map(|&interval| dag.own(Operator::Start(self.formula, interval)))
            .collect();
        self.root = dag.or(starts);
        self.incomparable.clear();
        // In a linear order, the numbering of the points is the order.
        if self.grounding.logic.order == Order::Branching {
            for (a, d) in pairs {
                if a < d {
                    self.incomparable.push(!self.grounding.before(a, d));
                    self.add_order_axioms(a, d, run)?;
                }
            }
        }
        Ok(())
    }

    /// Adds the axioms of a branching order for the points that are numbered between `a` and `d`.
    fn add_order_axioms(&mut self, a: Point, d: Point, run: &mut Run) -> Result<(), Interrupt> {
        let a_d = self.grounding.before(a, d);
        for c in a + 1..d {
            let a_c = self.grounding.before(a, c);
            let c_d = self.grounding.before(c, d);
            // The order is transitive.
            self.forbid([a_c, c_d, !a_d]);
            // Intervals are linear: two points between a and d are comparable.
            for b in a + 1..c {
                let a_b = self.grounding.before(a, b);
                let b_d = self.grounding.before(b, d);
                let b_c = self.grounding.before(b, c);
                self.forbid([a_b, b_d, a_c, c_d, !b_c]);
            }
            run.step(32 * (c - a) as usize)?;
        }
        Ok(())
    }
}

impl SaturationRule for FiniteSearch {
    type State = FormulaSet;

    fn root(&self) -> FormulaSet {
        FormulaSet::from_iter([self.root])
    }

    fn saturate(
        &mut self,
        request: &Request<'_>,
        run: &mut Run,
    ) -> Result<Saturation<FormulaSet>, Interrupt> {
        let request = Request {
            settle: &self.incomparable,
            ..*request
        };
        self.saturator
            .saturate(&request, run, |formula| self.grounding.expand(formula))
    }

    fn exclude(&mut self, formulas: &FormulaSet, scope: Option<Scope>) {
        self.saturator.exclude(formulas, scope);
    }

    fn show(&self, formula: Id) -> String {
        self.grounding.dag.text(formula, self.grounding.logic.order)
    }

    fn steps(
        &mut self,
        demands: &FormulaSet,
        state: Option<&FormulaSet>,
        run: &mut Run,
    ) -> Result<Vec<Step>, Interrupt> {
        let rule = |formula| self.grounding.expand(formula);
        let branches = Branches::of(demands, state, &mut self.saturator, &[], rule, run)?;
        branches.render(|formula| self.show(formula), run)
    }
}

impl TransitionRule for FiniteSearch {
    fn successors(&mut self, _: &FormulaSet) -> Vec<Successor> {
        Vec::new()
    }

    fn blame(&mut self, _: &FormulaSet, _: usize, _: &FormulaSet) -> FormulaSet {
        unreachable!("no state has a successor")
    }
}

impl Eliminator for FiniteSearch {
    type Model = Intervals;

    fn survived(
        &mut self,
        witness: &Witness<'_, FormulaSet>,
        run: &mut Run,
    ) -> Result<Conclusion<Intervals>, Interrupt> {
        debug_assert_eq!(witness.states().len(), 1, "no state has a successor");
        let dag = &self.grounding.dag;
        let points = self.grounding.points;
        let mut order: Vec<Interval> = match self.grounding.logic.order {
            Order::Linear => (1..points).map(|point| (point - 1, point)).collect(),
            Order::Branching => Vec::new(),
        };
        let mut facts = Vec::new();
        let mut start = (0, 0);
        for formula in witness.states()[0].iter() {
            match dag.view(formula) {
                View::Own(&Operator::Before(a, b), true) => order.push((a, b)),
                View::Own(&Operator::On(inner, interval), sign) => {
                    let formula = inner.signed(sign);
                    facts.push(Fact { interval, formula });
                }
                View::Own(&Operator::Start(_, interval), true) => start = interval,
                _ => {}
            }
        }
        let model = Intervals::read(dag, points as usize, &order, start, facts, run)?;
        Ok(Conclusion::Satisfiable(model))
    }

    fn eliminated(&mut self, run: &mut Run) -> Result<Conclusion<Intervals>, Interrupt> {
        let points = self.grounding.points as usize;
        let ruled_out = &mut run.partial_result.points_ruled_out;
        *ruled_out = (*ruled_out).max(Some(points));
        if points >= Intervals::MOST_POINTS {
            return Ok(Conclusion::Inconclusive);
        }
        self.grounding.points += 1;
        self.restart(run)?;
        Ok(Conclusion::Refined)
    }
}

#[cfg(all(test, feature = "proptest"))]
mod tests;
