//! Wolper's tableau: the rules for linear time that the other logics build on, and the calculus
//! of LTL, which needs no others.
//!
//! The calculus also serves logics that reduce to LTL. Such a logic supplies an [`Abstraction`],
//! which reads a lasso back as a model, and may ask for a better LTL formula, as in CEGAR.

mod rules;

use crate::calculus::{
    Branches, Conclusion, Eliminator, Extension, Internal, Meaning, ProofTerm, SaturationRule,
    Successor, TransitionRule, Witness,
};
use crate::dag::{Dag, FormulaSet, Id, View};
use crate::explain::Step;
use crate::run::{Interrupt, Run};
use crate::sat::{Request, Saturation, Saturator, Scope};
use crate::syntax::Expr;
use std::fmt::Debug;
use std::hash::Hash;

/// While a lasso is read off a witness, each of its states is held by index and by reference.
pub(super) const BYTES_PER_LASSO_STATE: usize = size_of::<(usize, &FormulaSet)>();

/// The link between a problem and the LTL formula that stands for it.
pub trait Abstraction: Sized + Send + 'static {
    /// The atoms of the LTL formula, beside named propositions.
    type Fact: Hash + Eq + Debug + Send;
    /// A model of the problem.
    type Model;

    /// The model for a lasso that runs through `states` and then returns to `states[loop_start]`.
    fn model(
        &self,
        dag: &Dag<Self::Fact>,
        states: &[&FormulaSet],
        loop_start: usize,
        run: &mut Run,
    ) -> Result<Self::Model, Interrupt>;

    /// Adds a further formula of the user's to the DAG. The default returns `None`, because that is
    /// possible only if the user's formulas are LTL formulas themselves.
    fn lower(_: &mut Dag<Self::Fact>, _: &Expr, _: &mut Run) -> Result<Option<Id>, Interrupt> {
        Ok(None)
    }

    /// Called when the LTL formula has a model. Returns `None` if that gives a model of the
    /// problem, and otherwise how to go on.
    fn spurious(&mut self, _: &mut Run) -> Result<Option<Refinement<Self>>, Interrupt> {
        Ok(None)
    }

    /// Called when the LTL formula has no model. Returns how to go on.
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
pub struct Linear<A: Abstraction> {
    dag: Dag<A::Fact>,
    root: Id,
    saturator: Saturator,
    abstraction: A,
}

impl<A: Abstraction> Linear<A> {
    pub(crate) fn new(dag: Dag<A::Fact>, root: Id, abstraction: A) -> Self {
        Self {
            dag,
            root,
            saturator: Saturator::new(),
            abstraction,
        }
    }

    fn refine(&mut self, refinement: Refinement<A>) -> Conclusion<A::Model> {
        match refinement {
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

impl<A: Abstraction> SaturationRule for Linear<A> {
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
        let formula = A::lower(&mut self.dag, expr, run)?;
        Ok(formula.map_or(Extension::Refused, Extension::Added))
    }

    fn proof_term(&mut self, _: Internal, formula: Id) -> Option<ProofTerm> {
        match self.dag.meaning(formula) {
            Meaning::Term(term) => Some(term),
            Meaning::Own(_) => None,
        }
    }

    fn show(&self, formula: Id) -> String {
        self.dag.show(formula, |fact, sign| {
            let not = if sign { "" } else { "!" };
            (format!("{not}{fact:?}"), Vec::new())
        })
    }

    fn steps(
        &mut self,
        demands: &FormulaSet,
        state: Option<&FormulaSet>,
        run: &mut Run,
    ) -> Result<Vec<Step>, Interrupt> {
        let rule = |formula| self.dag.expand(formula);
        let branches = Branches::of(demands, state, &mut self.saturator, &[], rule, run)?;
        branches.render(|formula| self.show(formula), run)
    }
}

impl<A: Abstraction> TransitionRule for Linear<A> {
    fn successors(&mut self, state: &FormulaSet) -> Vec<Successor> {
        let successor = self.dag.next_moment(state);
        debug_assert!(
            demands_what_it_postpones(&successor, &self.dag),
            "a postponed until is demanded again"
        );
        vec![successor]
    }

    fn blame(&mut self, state: &FormulaSet, index: usize, demands: &FormulaSet) -> FormulaSet {
        debug_assert_eq!(index, 0, "a state has one successor");
        let blamed = self.dag.before(demands);
        debug_assert!(
            blamed.iter().all(|formula| state.contains(formula)),
            "the state holds `X a` for each demand `a` of its successor"
        );
        blamed
    }
}

/// Whether each mark that `successor` postpones belongs to an until that it demands.
pub(super) fn demands_what_it_postpones<K>(successor: &Successor, dag: &Dag<K>) -> bool {
    successor.postponed.iter().all(|mark| {
        matches!(dag.view(mark), View::Postponed(until, true) if successor.demands.contains(until))
    })
}

impl<A: Abstraction> Eliminator for Linear<A> {
    type Model = A::Model;

    fn survived(
        &mut self,
        witness: &Witness<'_, FormulaSet>,
        run: &mut Run,
    ) -> Result<Conclusion<A::Model>, Interrupt> {
        if let Some(refinement) = self.abstraction.spurious(run)? {
            return Ok(self.refine(refinement));
        }
        let _path = run.reserve(BYTES_PER_LASSO_STATE * witness.states().len())?;
        let (path, loop_start) = witness.lasso(0);
        let states: Vec<&FormulaSet> = path
            .into_iter()
            .map(|state| witness.states()[state])
            .collect();
        let model = self
            .abstraction
            .model(&self.dag, &states, loop_start, run)?;
        Ok(Conclusion::Satisfiable(model))
    }

    fn eliminated(&mut self, run: &mut Run) -> Result<Conclusion<A::Model>, Interrupt> {
        let refinement = self.abstraction.refuted(run)?;
        Ok(self.refine(refinement))
    }
}
