//! The paper's tableau construction, on top of Wolper's rules for time.
//!
//! | rule | formula | parts or successor |
//! |---|---|---|
//! | T | `[i] a`, for knowledge alone | `a` |
//! | cut | `[i] a` or `![i] a` | for each `[i] b` that `a` may assert now: `[i] b` or `![i] b` |
//! | Rᵢ | a state with `![i] a` | `!a`, the `b` of each `[i] b`, and all of `i`'s literals |
//! | D | a state with some `[i] b` and no `![i] a`, for belief alone | the same without `!a` |
//! | ○ | a state | `a` for each `X a` |
//!
//! The cut covers `![i] a` as Definition 18 requires; Definition 13 leaves that out. The cut
//! ensures the invariant that an `i`-successor has exactly the `i`-literals of its state. So those
//! literals identify a cluster of agent `i`, which is solved once for all states that share them.

use super::alternatives::Alternative;
use super::formulas::{Formulas, Operator};
use super::witness_cache::WitnessCache;
use super::{Attitude, Timelines, read_model};
use crate::calculus::{
    Branches, Conclusion, Eliminator, Extension, Internal, ProofTerm, SaturationRule, Successor,
    TransitionRule, Witness,
};
use crate::dag::{FormulaSet, Id, View};
use crate::explain::Step;
use crate::run::{Interrupt, Run};
use crate::sat::{Request, Saturation, Saturator, Scope};
use crate::syntax::Expr;

/// The rules of [`Kl`](crate::Kl) and [`Bl`](crate::Bl).
pub struct Rules {
    formulas: Formulas,
    root: Id,
    saturator: Saturator,
    witness_cache: WitnessCache,
}

impl Rules {
    pub(super) fn new(expr: &Expr, attitude: Attitude, run: &mut Run) -> Result<Self, Interrupt> {
        let mut formulas = Formulas::new(attitude);
        let root = formulas.lower(expr, run)?;
        // An explanation reads the steps to a state off the solver, which a cached state bypasses.
        let witness_cache = if attitude == Attitude::Knowledge && !run.explaining {
            WitnessCache::switched_on()
        } else {
            WitnessCache::switched_off()
        };
        Ok(Self {
            formulas,
            root,
            saturator: Saturator::new(),
            witness_cache,
        })
    }

    /// The literal of `state` that forces `demand` on the successor for `alternative`.
    fn cause_of(&self, demand: Id, alternative: &Alternative, state: &FormulaSet) -> Option<Id> {
        let dag = &self.formulas.dag;
        let agent = alternative.agent;
        let knows = |body| dag.find_own(Operator::Knows(agent, body));

        // Every successor for the agent keeps the agent's literals,
        if let View::Own(&Operator::Knows(knower, _), _) = dag.view(demand)
            && knower == agent
            && state.contains(demand)
        {
            return Some(demand);
        }
        // and has `b` for each `[i] b`.
        if let Some(box_literal) = knows(demand)
            && state.contains(box_literal)
        {
            return Some(box_literal);
        }
        // Two diamonds may have different witnesses, so no diamond but this one may be blamed.
        debug_assert_eq!(demand, alternative.witnessed);
        if let Some(box_literal) = knows(!demand)
            && state.contains(!box_literal)
        {
            return Some(!box_literal);
        }
        debug_assert_eq!(demand, Id::TRUE, "the state does not force this demand");
        None
    }
}

impl SaturationRule for Rules {
    type State = FormulaSet;

    fn root(&self) -> FormulaSet {
        FormulaSet::from_iter([self.root])
    }

    fn saturate(
        &mut self,
        request: &Request<'_>,
        run: &mut Run,
    ) -> Result<Saturation<FormulaSet>, Interrupt> {
        // The cache knows only the permanent exclusions.
        if request.scopes.is_empty()
            && let Some(state) = self.witness_cache.find(request.demands, run)
        {
            return Ok(Saturation::Open(state));
        }
        self.saturator
            .saturate(request, run, |formula| self.formulas.expand(formula))
    }

    fn exclude(&mut self, formulas: &FormulaSet, scope: Option<Scope>) {
        if scope.is_none() {
            self.witness_cache.exclude(formulas);
        }
        self.saturator.exclude(formulas, scope);
    }

    fn extend(&mut self, expr: &Expr, run: &mut Run) -> Result<Extension, Interrupt> {
        self.formulas.lower(expr, run).map(Extension::Added)
    }

    fn proof_term(&mut self, _: Internal, formula: Id) -> Option<ProofTerm> {
        Some(self.formulas.proof_term(formula))
    }

    fn show(&self, formula: Id) -> String {
        self.formulas.show(formula)
    }

    fn steps(
        &mut self,
        demands: &FormulaSet,
        state: Option<&FormulaSet>,
        run: &mut Run,
    ) -> Result<Vec<Step>, Interrupt> {
        let rule = |formula| self.formulas.expand(formula);
        let branches = Branches::of(demands, state, &mut self.saturator, &[], rule, run)?;
        branches.render(|formula| self.show(formula), run)
    }
}

impl TransitionRule for Rules {
    /// Step 3 of the construction (the next moment), then step 2 (one successor for each `![i] a`).
    fn successors(&mut self, state: &FormulaSet) -> Vec<Successor> {
        let dag = &self.formulas.dag;
        let next_moment = dag.next_moment(state);
        debug_assert!(next_moment.postponed.is_subset(state));
        let mut successors = vec![next_moment];

        let cached = self.witness_cache.add_state(state);
        let alternatives = self.formulas.alternatives(state);
        if alternatives.is_empty() {
            return successors;
        }
        let literals = self.formulas.literals_by_agent(state);
        for same_agent in alternatives.chunk_by(|a, b| a.agent == b.agent) {
            // Definition 18: every i-successor keeps the literals of agent i, and has `b` for each
            // `[i] b`.
            let inherited = literals.inherited_by(same_agent[0].agent, dag);
            for alternative in same_agent {
                let demands = alternative.label(&inherited);
                successors.push(Successor::new(alternative.rule_name(), demands));
            }
            if let Some(cached) = cached {
                self.witness_cache
                    .add_to_cluster(cached, &inherited, same_agent, dag);
            }
        }
        successors
    }

    fn blame(&mut self, state: &FormulaSet, index: usize, demands: &FormulaSet) -> FormulaSet {
        let blamed = if index == 0 {
            self.formulas.dag.before(demands)
        } else {
            let alternative = &self.formulas.alternatives(state)[index - 1];
            let cause = |demand| self.cause_of(demand, alternative, state);
            demands.iter().filter_map(cause).collect()
        };
        debug_assert!(blamed.is_subset(state));
        blamed
    }
}

impl Eliminator for Rules {
    type Model = Timelines;

    fn survived(
        &mut self,
        witness: &Witness<'_, FormulaSet>,
        run: &mut Run,
    ) -> Result<Conclusion<Timelines>, Interrupt> {
        read_model::timelines(&self.formulas, witness, run).map(Conclusion::Satisfiable)
    }
}
