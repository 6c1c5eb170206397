//! The paper's labelled tableau, as a calculus, with model-based instantiation of its rules.
//!
//! | trait | rules |
//! |---|---|
//! | saturation | the [Boolean](labelled), [order](structure) and [universal] rules |
//! | transition | the existential rules, which name new points as [witnesses](witness) |
//! | elimination | a branch that needs no witness is a model |
//!
//! Take `<A> p & [r] !p`. The root label has it on `[c0, c1]`. Its one branch, read as a
//! [candidate] model, has no `p` at all; so the box holds, and the diamond does not. The transition
//! names `c2`, and puts `c1 < c2` and `p` on `[c1, c2]`. Now the candidate violates the box, which
//! is instantiated just there, and the branch clashes. The engine blames the diamond and the root,
//! and excludes them; so the root label has no state.
//!
//! Every rule is true of any model, under some meaning for the new points; so a closed tableau
//! refutes. Every rule that matters is applied in the end; so an infinite branch has a model in the
//! limit.

mod bit_matrix;
mod branch;
mod candidate;
mod encoding;
mod explain;
mod labelled;
mod order_graph;
mod poset;
mod proof_terms;
mod structure;
mod subformulas;
mod tree;
mod universal;
mod witness;

use super::operator::{Formulas, Operator};
use super::{Cdt, Intervals};
use crate::calculus::{
    Conclusion, Eliminator, Internal, ProofTerm, SaturationRule, Successor, TransitionRule, Witness,
};
use crate::dag::{FormulaSet, Id};
use crate::explain::Step;
use crate::run::{Interrupt, Reason, Run};
use crate::sat::{Request, Saturation, Scope};
use crate::syntax::Expr;
use crate::util::heap_size::vec_bytes;
use branch::Branch;
use candidate::Candidate;
use labelled::{Endpoint, LabelledFormulas};
use subformulas::Subformulas;
use tree::Tree;
use witness::Existential;

/// The rules of [`Cdt`].
pub struct Rules {
    tree: Tree,
    subformulas: Subformulas,
    /// The normal form of the formula to decide.
    formula: Id,
    /// Says that `formula` holds on the first two points.
    start: Id,
    /// Whether the tableau covers all the orders that count, so that closing it refutes.
    is_exact: bool,
}

/// An open branch on which the oldest rule that still applies, if any does, is an existential rule.
pub struct State(OpenBranch);

enum OpenBranch {
    /// The branch is this model.
    Model(Box<Intervals>),
    /// The branch is a model, but has more points than [`Intervals`] can hold.
    OversizedModel,
    /// The branch needs a successor.
    Unfinished(UnfinishedBranch),
}

struct UnfinishedBranch {
    label: FormulaSet,
    /// The existentials that get their witnesses next. Invariant: there is at least one.
    existentials: Vec<Existential>,
}

impl UnfinishedBranch {
    /// The successor keeps the label, and commits to the existentials.
    fn successor_label(&self) -> FormulaSet {
        let existentials = self.existentials.iter();
        let committed = existentials.map(|existential| existential.labelled);
        self.label.iter().chain(committed).collect()
    }

    /// The name of the rule that makes the successor.
    fn rule_name(&self) -> &'static str {
        let rule = |existential: &Existential| existential.modality.existential_rule();
        let first = rule(&self.existentials[0]);
        if self.existentials.iter().all(|other| rule(other) == first) {
            first
        } else {
            "witnesses"
        }
    }
}

impl Rules {
    pub(super) fn new(expr: &Expr, logic: Cdt, run: &mut Run) -> Result<Self, Interrupt> {
        let (dag, formula) = Formulas::normal_form(expr, logic.is_strict, run)?;
        let subformulas = Subformulas::of(&dag, formula, run)?;
        let mut formulas = LabelledFormulas::new(dag, logic);
        if run.explaining {
            formulas.keep_order_conflicts();
        }
        let a = formulas.new_initial_point(Endpoint::Start);
        let b = formulas.new_initial_point(Endpoint::End);
        let start = formulas.dag.own(Operator::Start(formula, (a, b)));
        Ok(Self {
            tree: Tree::new(formulas, run),
            subformulas,
            formula,
            start,
            is_exact: true,
        })
    }

    /// The same rules, for use in a logic that has more orders than they cover. A model then
    /// counts, and a closed tableau does not.
    pub(super) fn for_models_only(self) -> Self {
        Self {
            is_exact: false,
            ..self
        }
    }

    /// The state that `branch` of `label` is. `None` if the branch violates some rules, which have
    /// now been applied.
    fn examine(
        &mut self,
        branch: &Branch,
        label: &FormulaSet,
        run: &mut Run,
    ) -> Result<Option<OpenBranch>, Interrupt> {
        let tree = &mut self.tree;
        if tree.apply_structural_rules(branch, run)? {
            return Ok(None);
        }
        let candidate = Candidate::of(branch, &self.subformulas, &tree.formulas.dag, run)?;
        if let Some(start) = candidate.truth(self.formula).cells().next() {
            let open = match candidate.model(start, &tree.formulas.dag, run)? {
                Some(model) => OpenBranch::Model(Box::new(model)),
                None => OpenBranch::OversizedModel,
            };
            return Ok(Some(open));
        }
        let due = tree.due_existentials(&candidate);
        if tree.instantiate_violated(&candidate, due.as_ref(), run)? {
            return Ok(None);
        }
        // If no existential were due, then by induction on formulas all of the branch would be true
        // in the candidate, which would have been returned as a model.
        debug_assert!(due.is_some());
        let due = due.ok_or(Reason::Incomplete)?;
        if due.generation > 0 {
            tree.instantiate_overdue(due.generation - 1, &candidate, run)?;
        }
        debug_assert!(!due.existentials.is_empty());
        run.allocate(vec_bytes(&due.existentials));
        Ok(Some(OpenBranch::Unfinished(UnfinishedBranch {
            label: label.clone(),
            existentials: due.existentials,
        })))
    }
}

impl SaturationRule for Rules {
    type State = State;

    fn root(&self) -> FormulaSet {
        FormulaSet::from_iter([self.start])
    }

    fn saturate(
        &mut self,
        request: &Request<'_>,
        run: &mut Run,
    ) -> Result<Saturation<State>, Interrupt> {
        // Every label has the start, but the engine also asks about parts of a core, which may not.
        let label = request.demands.union(&self.root());
        let request = Request {
            demands: &label,
            ..*request
        };
        // Each pass finds a branch, and applies rules that the branch violates, until none is left.
        loop {
            self.tree.report_memory();
            run.step_or_yield(label.len() + self.tree.formulas.points())?;
            let theory = &mut self.tree.formulas;
            let branch = match self.tree.saturator.saturate_modulo(&request, run, theory)? {
                Saturation::Open(state) => Branch::read(&state, &self.tree.formulas, run)?,
                Saturation::Closed(clash) => return Ok(Saturation::Closed(clash)),
            };
            if let Some(open) = self.examine(&branch, &label, run)? {
                return Ok(Saturation::Open(State(open)));
            }
        }
    }

    fn exclude(&mut self, formulas: &FormulaSet, scope: Option<Scope>) {
        self.tree.saturator.exclude(formulas, scope);
    }

    fn proof_term(&mut self, _: Internal, formula: Id) -> Option<ProofTerm> {
        self.tree.formulas.proof_term(formula)
    }

    fn show(&self, formula: Id) -> String {
        self.tree.formulas.text(formula)
    }

    fn steps(
        &mut self,
        demands: &FormulaSet,
        state: Option<&State>,
        run: &mut Run,
    ) -> Result<Vec<Step>, Interrupt> {
        match state {
            Some(_) => self.tree.open_steps(demands, run),
            None => self.tree.closing_steps(demands, run),
        }
    }
}

impl TransitionRule for Rules {
    /// The one successor commits to the existentials that are due, which now come with their
    /// witnesses. It postpones nothing.
    fn successors(&mut self, state: &State) -> Vec<Successor> {
        let OpenBranch::Unfinished(branch) = &state.0 else {
            return Vec::new();
        };
        for &existential in &branch.existentials {
            self.tree.add_witness(existential);
        }
        vec![Successor::new(branch.rule_name(), branch.successor_label())]
    }

    /// A successor demands only formulas that its state holds, so those formulas force themselves.
    fn blame(&mut self, state: &State, index: usize, demands: &FormulaSet) -> FormulaSet {
        debug_assert_eq!(index, 0, "a state has at most one successor");
        debug_assert!(match &state.0 {
            OpenBranch::Unfinished(branch) => demands.is_subset(&branch.successor_label()),
            OpenBranch::Model(_) | OpenBranch::OversizedModel => false,
        });
        demands.clone()
    }
}

impl Eliminator for Rules {
    type Model = Intervals;

    /// The surviving states form a path, which ends at the model.
    fn survived(
        &mut self,
        witness: &Witness<'_, State>,
        _: &mut Run,
    ) -> Result<Conclusion<Intervals>, Interrupt> {
        Ok(match witness.states().last() {
            Some(State(OpenBranch::Model(model))) => Conclusion::Satisfiable((**model).clone()),
            _ => Conclusion::Inconclusive,
        })
    }

    fn eliminated(&mut self, _: &mut Run) -> Result<Conclusion<Intervals>, Interrupt> {
        Ok(if self.is_exact {
            Conclusion::Unsatisfiable
        } else {
            Conclusion::Inconclusive
        })
    }
}

#[cfg(all(test, feature = "proptest"))]
mod tests;
