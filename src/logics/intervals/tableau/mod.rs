//! The paper's labelled tableau, as a calculus.
//!
//! | trait | rules |
//! |---|---|
//! | saturation | on the points named so far: the [Boolean](labelled), [order](structure) and [universal] rules |
//! | transition | the existential rules, which place [witnesses](witness) |
//! | elimination | a branch that needs no witness is a model |
//!
//! Take `<A> p & [r] !p`. The root label has it on `[c0, c1]`. Its one branch, read as a
//! [candidate] model, has no `p` at all; so the box holds, and the diamond does not. The transition
//! names `c2`, and puts `c1 < c2` and `p` on `[c1, c2]`. Now the candidate breaks the box, which is
//! instantiated just there, and the branch clashes. The engine blames the diamond and the root, and
//! excludes them; so the root label has no state.
//!
//! Every rule is true of any model, under some meaning for the new points; so a closed tableau
//! refutes. Every rule that matters is applied in the end; so an endless branch has a model in the limit.

mod branch;
mod candidate;
mod description;
mod explain;
mod heights;
mod labelled;
mod poset;
mod proof_terms;
mod structure;
mod subformulas;
mod table;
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
use crate::util::heap_size::array;
use branch::Branch;
use candidate::Candidate;
use labelled::{Labelled, Origin};
use subformulas::Subformulas;
use tree::Tree;
use witness::Existential;

/// The rules of [`Cdt`].
pub struct Rules {
    tree: Tree,
    subformulas: Subformulas,
    formula: Id,
    /// The formula on the first two points.
    start: Id,
    /// Whether the tableau is over all the orders that count, so that closing it refutes.
    is_exact: bool,
}

/// A branch on which the oldest rule that still applies is an existential one, if any is.
pub struct State(Openness);

enum Openness {
    /// It is a model, which is given unless it has too many points.
    Model(Option<Box<Intervals>>),
    /// Its label, and the existentials that get their witnesses next.
    Waiting(FormulaSet, Vec<Existential>),
}

impl Rules {
    pub(super) fn new(expr: &Expr, logic: Cdt, run: &mut Run) -> Result<Self, Interrupt> {
        let (dag, formula) = Formulas::normal_form(expr, logic.is_strict, run)?;
        let subformulas = Subformulas::of(&dag, formula, run)?;
        let mut labelled = Labelled::new(dag, logic);
        labelled.impossible = run.explaining.then(Vec::new);
        let interval = [false, true]
            .map(|is_end| {
                labelled.new_point(Origin {
                    generation: 0,
                    existential: None,
                    is_end,
                })
            })
            .into();
        let start = labelled.dag.own(Operator::Start(formula, interval));
        Ok(Self {
            tree: Tree::new(labelled, run),
            subformulas,
            formula,
            start,
            is_exact: true,
        })
    }

    /// The same rules, for a logic with more orders than theirs: a model counts, and a closed tableau does not.
    pub(super) fn for_models_only(self) -> Self {
        Self {
            is_exact: false,
            ..self
        }
    }

    /// The state that `branch` is. `None` if it broke some rules, which have now been applied.
    fn examine(
        &mut self,
        branch: &Branch,
        label: &FormulaSet,
        run: &mut Run,
    ) -> Result<Option<Openness>, Interrupt> {
        let Self {
            tree,
            subformulas,
            formula,
            ..
        } = self;
        if tree.mend_structure(branch, run)? {
            return Ok(None);
        }
        let candidate = Candidate::of(branch, subformulas, &tree.labelled.dag, run)?;
        if let Some(start) = candidate.truth(*formula).cells().next() {
            return Ok(Some(Openness::Model(
                candidate
                    .model(start, &tree.labelled.dag, run)?
                    .map(Box::new),
            )));
        }
        let due = tree.due(&candidate);
        if tree.instantiate_broken(&candidate, due.as_ref(), run)? {
            return Ok(None);
        }
        // If nothing were due, all of the branch would be true in the candidate, by induction on formulas.
        let due = due.ok_or(Reason::Incomplete)?;
        if let Some(generation) = due.generation.checked_sub(1) {
            tree.instantiate_overdue(generation, &candidate, run)?;
        }
        run.allocate(array(&due.existentials));
        Ok(Some(Openness::Waiting(label.clone(), due.existentials)))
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
        // Every label has the start, but not each part of a core that the engine asks about.
        let label = request.demands.union(&self.root());
        let request = Request {
            demands: &label,
            ..*request
        };
        loop {
            self.tree.report_memory();
            run.step_or_yield(label.len() + self.tree.labelled.points())?;
            let Tree {
                saturator,
                labelled,
                ..
            } = &mut self.tree;
            let branch = match saturator.saturate_modulo(&request, run, labelled)? {
                Saturation::Open(formulas) => Branch::read(&formulas, labelled, run)?,
                Saturation::Closed(clash) => return Ok(Saturation::Closed(clash)),
            };
            if let Some(openness) = self.examine(&branch, &label, run)? {
                return Ok(Saturation::Open(State(openness)));
            }
        }
    }

    fn exclude(&mut self, formulas: &FormulaSet, scope: Option<Scope>) {
        self.tree.saturator.exclude(formulas, scope);
    }

    fn proof_term(&mut self, _: Internal, formula: Id) -> Option<ProofTerm> {
        self.tree.labelled.proof_term(formula)
    }

    fn show(&self, formula: Id) -> String {
        self.tree.labelled.text(formula)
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
    /// The one successor keeps to the existentials that are due, which now come with their witnesses.
    fn successors(&mut self, state: &State) -> Vec<Successor> {
        let Openness::Waiting(label, existentials) = &state.0 else {
            return Vec::new();
        };
        for &existential in existentials {
            self.tree.place_witness(existential);
        }
        let demands = label
            .iter()
            .chain(existentials.iter().map(|existential| existential.labelled))
            .collect();
        let rule = |existential: &Existential| existential.modality.rule(true);
        let is_one_rule = existentials
            .iter()
            .all(|existential| rule(existential) == rule(&existentials[0]));
        vec![Successor::new(
            if is_one_rule {
                rule(&existentials[0])
            } else {
                "witnesses"
            },
            demands,
        )]
    }

    /// A successor demands only formulas of its state.
    fn blame(&mut self, _: &State, _: usize, demands: &FormulaSet) -> FormulaSet {
        demands.clone()
    }
}

impl Eliminator for Rules {
    type Model = Intervals;

    fn survived(
        &mut self,
        witness: &Witness<'_, State>,
        _: &mut Run,
    ) -> Result<Conclusion<Intervals>, Interrupt> {
        Ok(match witness.states().last() {
            Some(State(Openness::Model(Some(model)))) => Conclusion::Satisfiable((**model).clone()),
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
