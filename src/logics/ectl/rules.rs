//! The game of ECTL#: its next-state rule, and what its plays must satisfy.
//!
//! A label holds state formulas, and path formulas for the one path that the refuter follows.
//! The refuter either stays on that path or switches to the witness of an `E`.

use super::operator::{Formulas, Operator, Path};
use super::{Kripke, normal_form};
use crate::budget::{Interrupt, Run};
use crate::calculus::{Conclusion, Eliminator, SaturationRule, Successor, TransitionRule, Valuations, Witness};
use crate::dag::{FormulaSet, Id, View};
use crate::engine::Branches;
use crate::explain::Step;
use crate::hash::Set;
use crate::saturation::{Request, Saturation, Saturator, Scope};
use crate::sort::Arrange;
use crate::syntax::Expr;

/// The most rounds that [`Stability::Bounded`] goes up to.
const MOST_ROUNDS: usize = 8;
/// The most witnesses that [`Stability::Relaxed`] keeps up in every state.
const MOST_WITNESSES: usize = 4;

/// How `F G` under `A` is treated. It is the one construct that eventualities cannot express:
/// `A F G p` does not imply `A F A G p`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stability {
    /// As an excuse, which makes the tableau a Streett game.
    Exact,
    /// As a promise to go through its alternatives at most this often. It finds only models.
    Bounded(usize),
    /// By some of its consequences. It finds only refutations.
    Relaxed,
}

/// What stands under the quantifiers of a formula.
#[derive(Default)]
pub(super) struct Survey {
    /// An `F G` under `A`.
    pub(super) has_stability: bool,
    /// A disjunction under `A`.
    pub(super) has_disjunction: bool,
    /// The first few `E` formulas over a conjunction.
    conjunctive: Vec<Id>,
}

impl Survey {
    fn of(dag: &Formulas, root: Id, run: &mut Run) -> Result<Self, Interrupt> {
        let (mut survey, mut seen) = (Self::default(), Set::default());
        // Each formula with whether it is a path formula under `A`.
        let mut stack = vec![(root, false)];
        while let Some((formula, universal)) = stack.pop() {
            run.step(2)?;
            let sign = formula.is_positive();
            let mut visit = |operands: &[Id], universal| {
                stack.extend(operands.iter().map(|operand| (operand.signed(sign), universal)))
            };
            match dag.view(formula) {
                View::Atom(..) => {}
                _ if !seen.insert((formula, universal)) => {}
                View::And(operands) | View::NotAnd(operands) => {
                    survey.has_disjunction |= universal && !sign;
                    visit(operands, universal);
                }
                View::Next(state) => visit(&[state.signed(sign)], false),
                View::Own(&Operator::All(path), _) => {
                    if !sign && matches!(dag.view(path), View::NotAnd(_)) && survey.conjunctive.len() < MOST_WITNESSES {
                        survey.conjunctive.push(formula);
                    }
                    visit(&[path], sign);
                }
                View::Own(&Operator::Now(state), _) => visit(&[state], false),
                View::Own(&Operator::Until { hold, goal, then }, _) => visit(&[hold, goal, then], false),
                View::Own(&Operator::Recurs(state), _) => {
                    survey.has_stability |= universal && !sign;
                    visit(&[state], false);
                }
                _ => {}
            }
        }
        Ok(survey)
    }
}

/// The rules of [`Ectl`](crate::Ectl).
pub struct Rules {
    dag: Formulas,
    root: Id,
    saturator: Saturator,
    stability: Stability,
    pub(super) survey: Survey,
}

impl Rules {
    pub(super) fn new(expr: &Expr, stability: Stability, run: &mut Run) -> Result<Self, Interrupt> {
        let (dag, root) = normal_form::lower(expr, run)?;
        Ok(Self { survey: Survey::of(&dag, root, run)?, dag, root, saturator: Saturator::new(), stability })
    }

    /// What `state` asks of the next state of each of its paths, sorted by path.
    fn path_demands(&self, state: &FormulaSet) -> Vec<(Path, Id)> {
        let demand = |formula| match self.dag.view(formula) {
            View::Own(&Operator::Then(path, demand), sign) => Some((path, demand.signed(sign))),
            _ => None,
        };
        let mut demands: Vec<_> = state.iter().filter_map(demand).collect();
        demands.arrange();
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

/// The next-state rule (Q○): a successor for each path, or a single one if there is none.
impl TransitionRule for Rules {
    fn successors(&mut self, state: &FormulaSet) -> Vec<Successor> {
        let [mut common, mut waiting, mut followed, mut lapses] = [(); 4].map(|()| FormulaSet::new());
        for formula in state.iter() {
            match self.dag.view(formula) {
                View::Own(&Operator::All(path), true) => {
                    if let View::Next(demand) = self.dag.view(path) {
                        common.insert(demand);
                    }
                }
                View::Own(Operator::Waits { .. }, true) => waiting.insert(formula),
                View::Own(Operator::Lapse(_), true) => lapses.insert(formula),
                View::Postponed(_, true) => followed.insert(formula),
                _ => {}
            }
        }
        let successor = |own: &[(Path, Id)]| {
            let demands = common.union(&own.iter().map(|&(_, demand)| demand).collect());
            let postponed =
                if let [(Path::Followed, _), ..] = own { waiting.union(&followed) } else { waiting.clone() };
            Successor::new("Q○", demands).postponing(postponed).lapsing(lapses.clone())
        };
        match &self.path_demands(state)[..] {
            [] => vec![successor(&[])],
            demands => demands.chunk_by(|a, b| a.0 == b.0).map(successor).collect(),
        }
    }

    fn blame(&mut self, state: &FormulaSet, index: usize, demands: &FormulaSet) -> FormulaSet {
        let path = self.path_demands(state).chunk_by(|a, b| a.0 == b.0).nth(index).map(|own| own[0].0);
        let cause = |demand| match (self.dag.all_next(demand), path) {
            (on_all, Some(path)) if !state.contains(on_all) => self.dag.then(path, demand),
            (on_all, _) => on_all,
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
        self.dag
            .recurring(clause, false)
            .into_iter()
            .filter_map(|stable| self.dag.find_own(Operator::Lapse(stable)))
            .collect()
    }

    fn survived(&mut self, witness: &Witness<'_, FormulaSet>, run: &mut Run) -> Result<Conclusion<Kripke>, Interrupt> {
        if self.stability == Stability::Relaxed && self.survey.has_stability {
            return Ok(Conclusion::Inconclusive);
        }
        // The structure, and as much again while it is folded.
        run.allocate((0..witness.states().len()).map(|state| 2 * (48 + 8 * witness.successors(state).len())).sum());
        let mut valuations = Valuations::default();
        let states =
            witness.states().iter().map(|state| valuations.of(state, &self.dag, run)).collect::<Result<_, _>>()?;
        let successors = (0..witness.states().len()).map(|state| witness.successors(state).to_vec()).collect();
        Kripke::folded(states, successors, run).map(Conclusion::Satisfiable)
    }

    fn eliminated(&mut self, _: &mut Run) -> Result<Conclusion<Kripke>, Interrupt> {
        Ok(match self.stability {
            Stability::Bounded(_) if !self.survey.has_stability => Conclusion::Unsatisfiable,
            Stability::Bounded(MOST_ROUNDS..) => Conclusion::Inconclusive,
            Stability::Bounded(rounds) => {
                self.stability = Stability::Bounded(2 * rounds);
                self.saturator = Saturator::new();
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
