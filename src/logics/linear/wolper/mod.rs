//! Wolper's tableau: the rules for linear time that the other logics build on, and the calculus
//! that has nothing else.

mod rules;

use crate::calculus::Branches;
use crate::calculus::{
    Conclusion, Eliminator, Extension, Internal, ProofTerm, SaturationRule, Successor,
    TransitionRule, Witness,
};
use crate::dag::{Dag, FormulaSet, Id};
use crate::explain::Step;
use crate::run::{Interrupt, Run};
use crate::sat::{Request, Saturation, Saturator, Scope};
use crate::syntax::Expr;
use std::fmt::Debug;
use std::hash::Hash;

/// What a formula of LTL stands for.
pub trait Abstraction: Sized + Send + 'static {
    /// Its atoms, beside named propositions.
    type Fact: Hash + Eq + Debug + Send;
    type Model;

    /// The model for a lasso of states.
    fn model(
        &self,
        dag: &Dag<Self::Fact>,
        states: &[&FormulaSet],
        loop_start: usize,
        run: &mut Run,
    ) -> Result<Self::Model, Interrupt>;

    /// A further formula, if the user's are just those of the DAG.
    fn lower(_: &mut Dag<Self::Fact>, _: &Expr, _: &mut Run) -> Result<Option<Id>, Interrupt> {
        Ok(None)
    }

    /// The formula has a model. If that shows nothing: the formula to try next, or the conclusion.
    fn spurious(&mut self, _: &mut Run) -> Result<Option<Refinement<Self>>, Interrupt> {
        Ok(None)
    }

    /// The formula has no model: the one to try next, or the conclusion.
    fn refuted(&mut self, _: &mut Run) -> Result<Refinement<Self>, Interrupt> {
        Ok(Refinement::Done(Conclusion::Unsatisfiable))
    }
}

/// How the search goes on once a formula of LTL has been decided.
pub enum Refinement<A: Abstraction> {
    /// It decides another formula, which is given by its DAG and its root.
    Next(Dag<A::Fact>, Id),
    /// It ends with this conclusion.
    Done(Conclusion<A::Model>),
}

/// The rules of LTL.
pub struct Linear<R: Abstraction> {
    dag: Dag<R::Fact>,
    root: Id,
    saturator: Saturator,
    abstraction: R,
}

impl<R: Abstraction> Linear<R> {
    pub(crate) fn new(dag: Dag<R::Fact>, root: Id, abstraction: R) -> Self {
        Self {
            dag,
            root,
            saturator: Saturator::new(),
            abstraction,
        }
    }

    fn refine(&mut self, sequel: Refinement<R>) -> Conclusion<R::Model> {
        match sequel {
            Refinement::Next(dag, root) => {
                self.dag = dag;
                self.root = root;
                self.saturator = Saturator::new();
                Conclusion::Refined
            }
            Refinement::Done(conclusion) => conclusion,
        }
    }
}

impl<R: Abstraction> SaturationRule for Linear<R> {
    type State = FormulaSet;

    fn root(&self) -> FormulaSet {
        FormulaSet::from_iter([self.root])
    }

    fn saturate(
        &mut self,
        request: &Request<'_>,
        run: &mut Run,
    ) -> Result<Saturation<FormulaSet>, Interrupt> {
        self.saturator
            .saturate(request, run, |formula| self.dag.expand(formula))
    }

    fn exclude(&mut self, formulas: &FormulaSet, scope: Option<Scope>) {
        self.saturator.exclude(formulas, scope);
    }

    fn extend(&mut self, expr: &Expr, run: &mut Run) -> Result<Extension, Interrupt> {
        Ok(R::lower(&mut self.dag, expr, run)?.map_or(Extension::Refused, Extension::Added))
    }

    fn proof_term(&mut self, _: Internal, formula: Id) -> Option<ProofTerm> {
        self.dag.proof_term(formula).ok()
    }

    fn show(&self, formula: Id) -> String {
        self.dag.show(formula, |fact, sign| {
            (
                format!("{}{fact:?}", if sign { "" } else { "!" }),
                Vec::new(),
            )
        })
    }

    fn steps(
        &mut self,
        demands: &FormulaSet,
        state: Option<&FormulaSet>,
        run: &mut Run,
    ) -> Result<Vec<Step>, Interrupt> {
        let branches = Branches::of(
            demands,
            state.is_some(),
            &mut self.saturator,
            &[],
            |formula| self.dag.expand(formula),
            run,
        )?;
        branches.render(|formula| self.show(formula), run)
    }
}

impl<R: Abstraction> TransitionRule for Linear<R> {
    fn successors(&mut self, state: &FormulaSet) -> Vec<Successor> {
        vec![self.dag.next_moment(state)]
    }

    fn blame(&mut self, _: &FormulaSet, _: usize, demands: &FormulaSet) -> FormulaSet {
        self.dag.before(demands)
    }
}

impl<R: Abstraction> Eliminator for Linear<R> {
    type Model = R::Model;

    fn survived(
        &mut self,
        witness: &Witness<'_, FormulaSet>,
        run: &mut Run,
    ) -> Result<Conclusion<R::Model>, Interrupt> {
        if let Some(sequel) = self.abstraction.spurious(run)? {
            return Ok(self.refine(sequel));
        }
        let _path = run.reserve(16 * witness.states().len())?;
        let (path, loop_start) = witness.lasso(0);
        let states: Vec<&FormulaSet> = path
            .into_iter()
            .map(|state| witness.states()[state])
            .collect();
        self.abstraction
            .model(&self.dag, &states, loop_start, run)
            .map(Conclusion::Satisfiable)
    }

    fn eliminated(&mut self, run: &mut Run) -> Result<Conclusion<R::Model>, Interrupt> {
        self.abstraction
            .refuted(run)
            .map(|sequel| self.refine(sequel))
    }
}
