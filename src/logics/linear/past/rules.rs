//! The calculus: from a label to a state, and from a state to the next label.
//!
//! It is Wolper's tableau with two additions. A label carries the [promises](super::promises) of the state
//! before it. And on a finite trace a state may be the last, with no successor; every other state postpones
//! the end, which is one more eventuality.

use super::lower::Passage;
use super::operator::{Formulas, Operator};
use super::promises::Promises;
use super::shorten::shorter;
use crate::calculus::Branches;
use crate::calculus::{
    Conclusion, Eliminator, Extension, Internal, ProofTerm, SaturationRule, Successor,
    TransitionRule, Valuations, Witness,
};
use crate::dag::{FormulaSet, Id, View};
use crate::explain::Step;
use crate::model::Valuation;
use crate::run::{Interrupt, Run};
use crate::sat::{Request, Saturation, Saturator, Scope};
use crate::syntax::Expr;

/// A trace is shortened for this many steps, about a millisecond, and for a quarter of what finding it took.
const STEPS_TO_SHORTEN: u64 = 1 << 15;

/// Denying one promise can make a state rely on the next. After so many rounds of that, all are denied at once.
const MAX_ATTEMPTS: usize = 64;

/// Makes a model from its states, and the place of the one that follows the last.
type ModelMaker<M> = fn(Vec<Valuation>, usize) -> M;

/// The rules of `Pltl` and `Ltlf`.
pub struct Rules<M> {
    formulas: Formulas,
    passage: Passage,
    root: Id,
    saturator: Saturator,
    /// `None` if the formula says nothing of the past.
    promises: Option<Promises>,
    /// On finite traces, the mark that the end is postponed.
    unfinished: Option<Id>,
    model: ModelMaker<M>,
    /// The step at which the rules were made.
    started: u64,
    /// The formula to start on once the root, which is `false` until then, has been refuted.
    deferred: Option<Expr>,
    /// Whether a search may start from more than the root, which is all that shortening would keep to.
    is_extended: bool,
}

impl<M> Rules<M> {
    pub(super) fn new(
        expr: &Expr,
        passage: Passage,
        model: ModelMaker<M>,
        run: &mut Run,
    ) -> Result<Self, Interrupt> {
        let mut rules = Self {
            started: run.statistics.steps,
            ..Self::blank(passage, model)
        };
        let Self {
            formulas,
            root,
            saturator,
            promises,
            unfinished,
            ..
        } = &mut rules;
        // The engine attends first to the eventuality with the lowest number, and the end is the best to start with.
        if formulas.is_finite() {
            formulas.dag.own(Operator::Unfinished);
        }
        *root = formulas.lower(expr, passage, run)?;
        if formulas.has_past && !run.explaining && !run.skips_simplification() {
            *root = formulas.at_start(*root, run)?;
        }
        if formulas.has_past {
            let promises = promises.insert(Promises::of(*root, formulas, run)?);
            if run.explaining {
                promises.need_all(formulas, saturator);
            }
        }
        if formulas.is_finite() {
            let unfinished = *unfinished.insert(formulas.dag.own(Operator::Unfinished));
            saturator.exclude(&FormulaSet::from_iter([!formulas.last, !unfinished]), None);
        }
        Ok(rules)
    }

    /// The same rules, at no cost until they get a turn.
    pub(super) fn deferred(expr: &Expr, passage: Passage, model: ModelMaker<M>) -> Self {
        Self {
            deferred: Some(expr.clone()),
            ..Self::blank(passage, model)
        }
    }

    fn blank(passage: Passage, model: ModelMaker<M>) -> Self {
        let formulas = Formulas::new(passage);
        let saturator = Saturator::new();
        Self {
            formulas,
            passage,
            root: Id::FALSE,
            saturator,
            promises: None,
            unfinished: None,
            model,
            started: 0,
            deferred: None,
            is_extended: false,
        }
    }
}

impl<M: 'static> SaturationRule for Rules<M> {
    type State = FormulaSet;

    fn root(&self) -> FormulaSet {
        [self.root]
            .into_iter()
            .chain(self.formulas.has_past.then_some(self.formulas.first))
            .collect()
    }

    fn saturate(
        &mut self,
        request: &Request<'_>,
        run: &mut Run,
    ) -> Result<Saturation<FormulaSet>, Interrupt> {
        let Self {
            formulas,
            saturator,
            promises,
            ..
        } = self;
        let (first, last, goes_on) = (formulas.first, [formulas.last], [!formulas.last]);
        let mut request = *request;
        if formulas.is_finite() {
            request.settle = &last;
            request.avoid = if request.avoid.is_empty() {
                &goes_on
            } else {
                request.avoid
            };
        }
        let Some(promises) = promises else {
            return saturator.saturate(&request, run, |formula| formulas.expand(formula));
        };
        // Every label but the root's, and so every core, is about a later moment. That goes without saying.
        let is_root = request.demands.contains(first);
        let is_sealed = request.demands.contains(promises.sealed);
        let mut attempts = 0;
        loop {
            attempts += 1;
            if attempts == MAX_ATTEMPTS {
                promises.use_all();
            }
            let mut demands = if is_sealed {
                promises.spelled_out(request.demands)
            } else {
                request.demands.clone()
            };
            demands.insert(first.signed(is_root));
            run.step(demands.len() / 4)?;
            let settle = if is_root || is_sealed {
                &promises.generous
            } else {
                &promises.sparing
            };
            let request = Request {
                demands: &demands,
                settle,
                ..request
            };
            match saturator.saturate(&request, run, |formula| formulas.expand(formula))? {
                Saturation::Open(state) if is_sealed && promises.notice(&state, formulas) => {}
                Saturation::Closed(mut clash) if !run.explaining => {
                    clash.demands = clash
                        .demands
                        .iter()
                        .filter(|&demand| demand != !first)
                        .collect();
                    return Ok(Saturation::Closed(clash));
                }
                outcome => return Ok(outcome),
            }
        }
    }

    fn exclude(&mut self, formulas: &FormulaSet, scope: Option<Scope>) {
        self.saturator.exclude(formulas, scope);
    }

    fn extend(&mut self, expr: &Expr, run: &mut Run) -> Result<Extension, Interrupt> {
        self.is_extended = true;
        let Self {
            formulas,
            promises,
            passage,
            ..
        } = self;
        let formula = formulas.lower(expr, *passage, run)?;
        let Some(promises) = promises else {
            return Ok(if formulas.has_past {
                Extension::Outgrown
            } else {
                Extension::Added(formula)
            });
        };
        let formula = formulas.at_start(formula, run)?;
        promises
            .provide_for(formula, formulas, run)
            .map(|()| Extension::Added(formula))
    }

    fn proof_term(&mut self, _: Internal, formula: Id) -> Option<ProofTerm> {
        self.formulas.proof_term(formula)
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
        let Self {
            formulas,
            saturator,
            ..
        } = self;
        let is_promise = |&formula: &Id| matches!(formulas.dag.view(formula), View::Next(a) if formulas.subject(a).is_some());
        let promises = state
            .into_iter()
            .flat_map(FormulaSet::iter)
            .filter(is_promise);
        let sources = demands.iter().chain(promises).collect();
        let branches = Branches::of(
            &sources,
            state.is_some(),
            saturator,
            &[],
            |formula| formulas.expand(formula),
            run,
        )?;
        branches.render(|formula| formulas.show(formula), run)
    }
}

impl<M: 'static> TransitionRule for Rules<M> {
    fn successors(&mut self, state: &FormulaSet) -> Vec<Successor> {
        if state.contains(self.formulas.last) {
            return Vec::new();
        }
        let mut successor = self.formulas.dag.next_moment(state);
        if let Some(promises) = &self.promises {
            let undenied = successor
                .demands
                .iter()
                .filter(|&demand| self.formulas.subject(!demand).is_none());
            successor.demands = undenied.chain([promises.sealed]).collect();
        }
        if let Some(unfinished) = self.unfinished {
            successor.postponed.insert(unfinished);
        }
        vec![successor]
    }

    fn blame(&mut self, _: &FormulaSet, _: usize, demands: &FormulaSet) -> FormulaSet {
        let Self {
            formulas,
            promises,
            saturator,
            ..
        } = self;
        let mut demands: Vec<Id> = match promises {
            // A whole label comes from the exhaustive strategy, which asks what makes it hard.
            Some(promises) if demands.contains(promises.sealed) => {
                promises.need_all(formulas, saturator);
                promises
                    .spelled_out(demands)
                    .iter()
                    .filter(|&demand| formulas.subject(demand).is_none())
                    .collect()
            }
            _ => demands.iter().collect(),
        };
        demands.retain(|&demand| demand != !formulas.first);
        for &demand in &demands {
            if let Some(promises) = promises
                .as_mut()
                .filter(|_| formulas.subject(!demand).is_some())
            {
                promises.missed(!demand, formulas);
            }
        }
        let goes_on = formulas.goes_on();
        demands
            .into_iter()
            .map(|demand| formulas.dag.next(demand))
            .chain(goes_on)
            .collect()
    }
}

impl<M: 'static> Eliminator for Rules<M> {
    type Model = M;

    fn survived(
        &mut self,
        witness: &Witness<'_, FormulaSet>,
        run: &mut Run,
    ) -> Result<Conclusion<M>, Interrupt> {
        let _path = run.reserve(16 * witness.states().len())?;
        let (path, loop_start) = witness.lasso(0);
        let shorter = if self.formulas.is_finite() && !run.explaining && !self.is_extended {
            let steps = STEPS_TO_SHORTEN + run.statistics.steps.saturating_sub(self.started) / 4;
            let last = self.formulas.last;
            shorter(self, last, path.len(), steps, run)?
        } else {
            None
        };
        let states: Vec<&FormulaSet> = match &shorter {
            Some(states) => states.iter().collect(),
            None => path
                .into_iter()
                .map(|state| witness.states()[state])
                .collect(),
        };
        run.allocate(states.len() * size_of::<Valuation>());
        let mut valuations = Valuations::default();
        let states = states
            .into_iter()
            .map(|state| valuations.of(state, &self.formulas.dag, run));
        Ok(Conclusion::Satisfiable((self.model)(
            states.collect::<Result<_, _>>()?,
            loop_start,
        )))
    }

    fn eliminated(&mut self, run: &mut Run) -> Result<Conclusion<M>, Interrupt> {
        let Some(expr) = self.deferred.take() else {
            return Ok(Conclusion::Unsatisfiable);
        };
        *self = Self::new(&expr, self.passage, self.model, run)?;
        Ok(Conclusion::Refined)
    }
}
