//! The rules that decide one [attempt](super::attempts) after another: those of `Fotl`, or on the ground those of `Ltl`.

use super::attempts::{Attempts, Finding};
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
use crate::syntax::Expr;
use std::convert::Infallible;

type Monodic = <Fotl as Logic>::Rules;
type Flock = <Monodic as SaturationRule>::State;

/// The rules of [`Qtl`](crate::Qtl).
pub struct Rules {
    /// Those for `false` at first, so that translating takes its turns like the search.
    current: Monodic,
    attempts: Attempts,
}

impl Rules {
    pub(super) fn new(attempts: Attempts, run: &mut Run) -> Result<Self, Interrupt> {
        Ok(Self {
            current: Fotl::new(attempts.domain).rules(&Formula::constant(false), run)?,
            attempts,
        })
    }

    fn refine(
        &mut self,
        mut finding: Finding,
        run: &mut Run,
    ) -> Result<Conclusion<Quasimodel>, Interrupt> {
        loop {
            let attempt = match self.attempts.next(finding, run)? {
                Ok(attempt) => Formula::admitted(attempt),
                Err(conclusion) => return Ok(conclusion),
            };
            match Fotl::new(self.attempts.domain)
                .rules(&attempt, run)
                .map_err(Interrupt::reason)
            {
                Ok(rules) => self.current = rules,
                Err(Some(Reason::Incomplete) | None) => {
                    finding = Finding::TooWide;
                    continue;
                }
                Err(Some(reason)) => return Err(reason.into()),
            }
            return Ok(Conclusion::Refined);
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
        if !self.attempts.is_under_way() {
            return self.refine(Finding::Satisfiable, run);
        }
        match self.current.survived(witness, run)? {
            Conclusion::Satisfiable(model) if self.attempts.gives_models() => self
                .attempts
                .model(&model, run)
                .map(Conclusion::Satisfiable),
            Conclusion::Refined => Ok(Conclusion::Refined),
            _ => self.refine(Finding::Satisfiable, run),
        }
    }

    fn eliminated(&mut self, run: &mut Run) -> Result<Conclusion<Quasimodel>, Interrupt> {
        self.refine(Finding::Unsatisfiable, run)
    }
}

impl Attempts {
    /// The rules of LTL, for attempts without a variable.
    pub(super) fn on_ground(self) -> Linear<Self> {
        Linear::new(Dag::new(), Id::FALSE, self)
    }

    fn sequel(&mut self, finding: Finding, run: &mut Run) -> Result<Refinement<Self>, Interrupt> {
        let lowered = |attempt: Expr, run: &mut Run| {
            let mut dag = Dag::new();
            let root = dag.lower(&attempt, run, |_, op, _| {
                unreachable!("{op:?} has a variable")
            })?;
            Ok(Refinement::Next(dag, root))
        };
        self.next(finding, run)?.map_or_else(
            |conclusion| Ok(Refinement::Done(conclusion)),
            |attempt| lowered(attempt, run),
        )
    }
}

impl Abstraction for Attempts {
    type Fact = Infallible;
    type Model = Quasimodel;

    fn model(
        &self,
        dag: &Dag<Infallible>,
        states: &[&FormulaSet],
        loop_start: usize,
        run: &mut Run,
    ) -> Result<Quasimodel, Interrupt> {
        self.finite_model(&Propositional.model(dag, states, loop_start, run)?, run)
    }

    fn spurious(&mut self, run: &mut Run) -> Result<Option<Refinement<Self>>, Interrupt> {
        let is_real = self.is_under_way() && self.gives_models();
        (!is_real)
            .then(|| self.sequel(Finding::Satisfiable, run))
            .transpose()
    }

    fn refuted(&mut self, run: &mut Run) -> Result<Refinement<Self>, Interrupt> {
        self.sequel(Finding::Unsatisfiable, run)
    }
}
