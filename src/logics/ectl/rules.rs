//! The game of ECTL#: its next-state rule, and what its plays must satisfy.
//!
//! A label holds state formulas, and path formulas for the one path that the refuter follows.
//! The refuter either stays on that path or switches to the witness of an `E`.
//!
//! Take `A F G p & E G F !p`, which has no model.
//!
//! 1. `E G F !p` puts `G F !p` along a witness path ([`expand`](super::expand)). `A F G p` steps to
//!    itself, and asks for `A X A F G p` ([`universal`](super::universal)).
//! 2. The next-state rule makes one successor for each path, here only the witness. Its label is
//!    `A F G p` with `G F !p` along what is now the followed path. So is every later label, at
//!    times with `F !p` still owed along that path.
//! 3. `A F G p` stays in every state, so every step is marked as postponing it. That is excused on
//!    a play where `p` *lapses*, or goes unasserted, only finitely often ([`fairness`](super::fairness)).
//! 4. In each state the builder asserts `!p`, which is a lapse, or postpones `F !p`. With finitely
//!    many lapses she postpones `F !p` for ever, and with infinitely many `A F G p` has no excuse.
//!    Either way the refuter wins.
//!
//! With `E G E X !p` in place of `E G F !p` she wins. The followed path keeps `p`, and when the refuter
//! switches to the witness of `E X !p` he gets one lapse, after which nothing asks for another.

use super::fairness::Stability;
use super::operator::{Formulas, Operator, Path};
use super::survey::Survey;
use super::{Kripke, normal_form};
use crate::budget::{Interrupt, Run};
use crate::calculus::{Conclusion, Eliminator, SaturationRule, Successor, TransitionRule, Valuations, Witness};
use crate::dag::{FormulaSet, Id, View};
use crate::engine::Branches;
use crate::explain::Step;
use crate::saturation::{Request, Saturation, Saturator, Scope};
use crate::syntax::Expr;

/// The most rounds that [`Stability::Bounded`] goes up to.
const MOST_ROUNDS: usize = 8;

/// The rules of [`Ectl`](crate::Ectl).
pub struct Rules {
    dag: Formulas,
    root: Id,
    saturator: Saturator,
    stability: Stability,
    pub(super) survey: Survey,
}

/// What a state asks of the next state of one of its paths.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct PathDemand {
    path: Path,
    demand: Id,
}

/// What a state asks of all its successors, and its marks.
#[derive(Default)]
struct Outlook {
    /// The `a` of each `A X a`.
    common: FormulaSet,
    /// The marks of residuals that wait. They count on the way to every successor.
    waiting: FormulaSet,
    /// The marks of the followed path's eventualities. They count only along that path.
    followed: FormulaSet,
    lapses: FormulaSet,
}

impl Outlook {
    fn of(state: &FormulaSet, dag: &Formulas) -> Self {
        let mut outlook = Self::default();
        for formula in state.iter() {
            match dag.view(formula) {
                View::Own(&Operator::All(path), true) => {
                    if let View::Next(demand) = dag.view(path) {
                        outlook.common.insert(demand);
                    }
                }
                View::Own(Operator::Waits { .. }, true) => outlook.waiting.insert(formula),
                View::Own(Operator::Lapse(_), true) => outlook.lapses.insert(formula),
                View::Postponed(_, true) => outlook.followed.insert(formula),
                _ => {}
            }
        }
        outlook
    }

    /// The successor on the path whose demands are `own`.
    fn successor(&self, own: &[PathDemand]) -> Successor {
        let own_demands: FormulaSet = own.iter().map(|own| own.demand).collect();
        let is_followed = own.first().is_some_and(|own| own.path == Path::Followed);
        let postponed = if is_followed { self.waiting.union(&self.followed) } else { self.waiting.clone() };
        Successor::new("Q○", self.common.union(&own_demands)).postponing(postponed).lapsing(self.lapses.clone())
    }
}

/// Demands that are sorted by path, in one group for each path.
fn by_path(demands: &[PathDemand]) -> impl Iterator<Item = &[PathDemand]> {
    demands.chunk_by(|a, b| a.path == b.path)
}

impl Rules {
    pub(super) fn new(expr: &Expr, stability: Stability, run: &mut Run) -> Result<Self, Interrupt> {
        let (dag, root) = normal_form::lower(expr, run)?;
        Ok(Self { survey: Survey::of(&dag, root, run)?, dag, root, saturator: Saturator::new(), stability })
    }

    /// Sorted by path.
    fn path_demands(&self, state: &FormulaSet) -> Vec<PathDemand> {
        let path_demand = |formula| match self.dag.view(formula) {
            View::Own(&Operator::Then(path, demand), sign) => Some(PathDemand { path, demand: demand.signed(sign) }),
            _ => None,
        };
        let mut demands: Vec<_> = state.iter().filter_map(path_demand).collect();
        demands.sort_unstable();
        demands
    }
}

impl SaturationRule for Rules {
    type State = FormulaSet;

    fn root(&self) -> FormulaSet {
        FormulaSet::from_iter([self.root])
    }

    fn saturate(&mut self, request: &Request<'_>, run: &mut Run) -> Result<Saturation<FormulaSet>, Interrupt> {
        self.saturator.saturate(request, run, |formula| {
            self.dag.expand_branching(formula, self.stability, &self.survey.conjunctive)
        })
    }

    fn exclude(&mut self, formulas: &FormulaSet, scope: Option<Scope>) {
        self.saturator.exclude(formulas, scope);
    }

    fn show(&self, formula: Id) -> String {
        self.dag.text(formula)
    }

    fn steps(
        &mut self,
        demands: &FormulaSet,
        state: Option<&FormulaSet>,
        run: &mut Run,
    ) -> Result<Vec<Step>, Interrupt> {
        let rule = |formula| self.dag.expand_branching(formula, self.stability, &self.survey.conjunctive);
        Branches::of(demands, state.is_some(), &mut self.saturator, &[], rule, run)?
            .worded(|formula| self.show(formula), run)
    }
}

/// The next-state rule (Q○) of Figure 5: a successor for each path, or a single one if there is none.
impl TransitionRule for Rules {
    fn successors(&mut self, state: &FormulaSet) -> Vec<Successor> {
        let (outlook, demands) = (Outlook::of(state, &self.dag), self.path_demands(state));
        if demands.is_empty() {
            return vec![outlook.successor(&[])];
        }
        by_path(&demands).map(|own| outlook.successor(own)).collect()
    }

    /// A demand comes from `A X` if the state has that, and else from the successor's own path.
    fn blame(&mut self, state: &FormulaSet, index: usize, demands: &FormulaSet) -> FormulaSet {
        let path = by_path(&self.path_demands(state)).nth(index).map(|own| own[0].path);
        let cause = |demand| {
            let on_all_paths = self.dag.all_next(demand);
            match path {
                Some(path) if !state.contains(on_all_paths) => self.dag.then(path, demand),
                _ => on_all_paths,
            }
        };
        demands.iter().map(cause).collect()
    }
}

impl Eliminator for Rules {
    type Model = Kripke;

    fn has_excuses(&self) -> bool {
        self.stability == Stability::Exact && self.survey.has_stability
    }

    fn excuses(&self, eventuality: Id) -> FormulaSet {
        let View::Own(&Operator::Waits { clause, .. }, _) = self.dag.view(eventuality) else {
            return FormulaSet::new();
        };
        let lapse = |stable| self.dag.find_own(Operator::Lapse(stable));
        self.dag.stables(clause).into_iter().filter_map(lapse).collect()
    }

    fn survived(&mut self, witness: &Witness<'_, FormulaSet>, run: &mut Run) -> Result<Conclusion<Kripke>, Interrupt> {
        if self.stability == Stability::Relaxed && self.survey.has_stability {
            return Ok(Conclusion::Inconclusive);
        }
        let mut valuations = Valuations::default();
        let states =
            witness.states().iter().map(|state| valuations.of(state, &self.dag, run)).collect::<Result<_, _>>()?;
        let successors = (0..witness.states().len()).map(|state| witness.successors(state).to_vec()).collect();
        Kripke::folded(states, successors, run).map(Conclusion::Satisfiable)
    }

    fn eliminated(&mut self, run: &mut Run) -> Result<Conclusion<Kripke>, Interrupt> {
        Ok(match self.stability {
            Stability::Bounded(_) if !self.survey.has_stability => Conclusion::Unsatisfiable,
            Stability::Bounded(MOST_ROUNDS..) => Conclusion::Inconclusive,
            Stability::Bounded(rounds) => {
                self.stability = Stability::Bounded(2 * rounds);
                std::mem::take(&mut self.saturator).discard(run);
                Conclusion::Refined
            }
            Stability::Exact | Stability::Relaxed => Conclusion::Unsatisfiable,
        })
    }
}

/// A decision races the approximations against each other, which would hide a wrong refutation.
#[cfg(all(test, feature = "proptest"))]
mod tests {
    use super::*;
    use crate::budget::Limits;
    use crate::engine::{Driver, Strategy};
    use crate::logics::ectl::Ectl;
    use crate::sampling::Signature;
    use crate::testing::planted;

    #[test]
    fn the_relaxation_refutes_nothing_that_has_a_model() {
        let mut finished = 0;
        let planted = planted(Ectl, &Signature::default().size(12).states(5), 400, |expr| expr.always().all_paths());
        let tables =
            [include_str!("../../../tests/tables/ectl.txt"), include_str!("../../../tests/tables/ectl-hard.txt")];
        let rows =
            tables.iter().flat_map(|table| table.lines()).filter_map(|line| line.strip_prefix("sat ")?.parse().ok());
        for formula in planted.into_iter().map(|(_, formula)| formula).chain(rows) {
            let run = &mut Run::new(Limits::default(), None);
            let rules = Rules::new(formula.expr(), Stability::Relaxed, run).unwrap();
            run.turn_ends = 1_000_000;
            let conclusion = Driver::new(Box::new(rules), Strategy::OnTheFly).conclude(run);
            assert!(!matches!(conclusion, Ok(Conclusion::Unsatisfiable)), "{formula}");
            finished += usize::from(conclusion.is_ok());
        }
        assert!(finished > 300);
    }
}
