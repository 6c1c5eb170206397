//! The rules that decide one [approximation](super::approximations) after another: those of `Fotl`,
//! or those of `Ltl` for approximations without a variable.

use super::approximations::{Approximations, Finding, NextStep};
use crate::calculus::{
    Conclusion, Eliminator, Formula, Logic, SaturationRule, Successor, TransitionRule, Witness,
};
use crate::dag::{Dag, FormulaSet, Id};
use crate::explain::Step;
use crate::logics::linear::ltl::Propositional;
use crate::logics::linear::wolper::{Abstraction, Linear, Refinement};
use crate::logics::monodic::fotl::Fotl;
use crate::logics::monodic::quasimodel::Quasimodel;
use crate::run::{Interrupt, Reason, Run};
use crate::sat::{Request, Saturation, Scope};
use std::convert::Infallible;

type FotlRules = <Fotl as Logic>::Rules;
type Flock = <FotlRules as SaturationRule>::State;

/// The rules of [`Qtl`](crate::Qtl).
pub struct Rules {
    /// The rules for the current approximation. At first they are those for `false`, so that the
    /// first translation runs within the search's time slices too.
    current: FotlRules,
    approximations: Approximations,
}

impl Rules {
    pub(super) fn new(approximations: Approximations, run: &mut Run) -> Result<Self, Interrupt> {
        let fotl = Fotl::new(approximations.domain);
        Ok(Self {
            current: fotl.rules(&Formula::constant(false), run)?,
            approximations,
        })
    }

    /// Moves on to the next approximation that the rules of `Fotl` can take.
    fn refine(
        &mut self,
        mut finding: Finding,
        run: &mut Run,
    ) -> Result<Conclusion<Quasimodel>, Interrupt> {
        let fotl = Fotl::new(self.approximations.domain);
        loop {
            let approximation = match self.approximations.advance(finding, run)? {
                NextStep::Decide(expr) => Formula::admitted(expr),
                NextStep::Conclude(conclusion) => return Ok(conclusion),
            };
            match fotl.rules(&approximation, run).map_err(Interrupt::reason) {
                Ok(rules) => {
                    self.current = rules;
                    return Ok(Conclusion::Refined);
                }
                Err(Some(Reason::Incomplete) | None) => finding = Finding::Unsupported,
                Err(Some(reason)) => return Err(reason.into()),
            }
        }
    }
}

impl SaturationRule for Rules {
    type State = Flock;

    fn root(&self) -> FormulaSet {
        self.current.root()
    }

    fn saturate(
        &mut self,
        request: &Request<'_>,
        run: &mut Run,
    ) -> Result<Saturation<Flock>, Interrupt> {
        self.current.saturate(request, run)
    }

    fn exclude(&mut self, formulas: &FormulaSet, scope: Option<Scope>) {
        self.current.exclude(formulas, scope);
    }

    fn show(&self, formula: Id) -> String {
        self.current.show(formula)
    }

    fn steps(
        &mut self,
        demands: &FormulaSet,
        flock: Option<&Flock>,
        run: &mut Run,
    ) -> Result<Vec<Step>, Interrupt> {
        self.current.steps(demands, flock, run)
    }
}

impl TransitionRule for Rules {
    fn successors(&mut self, flock: &Flock) -> Vec<Successor> {
        self.current.successors(flock)
    }

    fn blame(&mut self, flock: &Flock, index: usize, demands: &FormulaSet) -> FormulaSet {
        self.current.blame(flock, index, demands)
    }
}

impl Eliminator for Rules {
    type Model = Quasimodel;

    fn survived(
        &mut self,
        witness: &Witness<'_, Flock>,
        run: &mut Run,
    ) -> Result<Conclusion<Quasimodel>, Interrupt> {
        // The translation of the next approximation was interrupted, and goes on now.
        if !self.approximations.is_handed_out() {
            return self.refine(Finding::Satisfiable, run);
        }
        match self.current.survived(witness, run)? {
            Conclusion::Satisfiable(model) if self.approximations.gives_models() => {
                let model = self.approximations.decode_quasimodel(&model, run)?;
                Ok(Conclusion::Satisfiable(model))
            }
            Conclusion::Refined => Ok(Conclusion::Refined),
            _ => self.refine(Finding::Satisfiable, run),
        }
    }

    fn eliminated(&mut self, run: &mut Run) -> Result<Conclusion<Quasimodel>, Interrupt> {
        self.refine(Finding::Unsatisfiable, run)
    }
}

impl Approximations {
    /// The rules of LTL, for approximations without a variable. Like [`Rules`], they start with
    /// `false`.
    pub(super) fn into_ltl_rules(self) -> Linear<Self> {
        Linear::new(Dag::new(), Id::FALSE, self)
    }

    fn refinement(
        &mut self,
        finding: Finding,
        run: &mut Run,
    ) -> Result<Refinement<Self>, Interrupt> {
        match self.advance(finding, run)? {
            NextStep::Decide(expr) => {
                let mut dag = Dag::new();
                let root =
                    dag.lower(&expr, run, |_, op, _| unreachable!("{op:?} has a variable"))?;
                Ok(Refinement::Next(dag, root))
            }
            NextStep::Conclude(conclusion) => Ok(Refinement::Done(conclusion)),
        }
    }
}

impl Abstraction for Approximations {
    type Fact = Infallible;
    type Model = Quasimodel;

    fn model(
        &self,
        dag: &Dag<Infallible>,
        states: &[&FormulaSet],
        loop_start: usize,
        run: &mut Run,
    ) -> Result<Quasimodel, Interrupt> {
        let lasso = Propositional.model(dag, states, loop_start, run)?;
        self.decode_lasso(&lasso, run)
    }

    fn spurious(&mut self, run: &mut Run) -> Result<Option<Refinement<Self>>, Interrupt> {
        if self.is_handed_out() && self.gives_models() {
            return Ok(None);
        }
        self.refinement(Finding::Satisfiable, run).map(Some)
    }

    fn refuted(&mut self, run: &mut Run) -> Result<Refinement<Self>, Interrupt> {
        self.refinement(Finding::Unsatisfiable, run)
    }
}
