//! The calculus: from a label to a state, and from a state to the next label.
//!
//! It is Wolper's tableau with two additions. First, a label carries the
//! [promises](super::promises) of the state before it. Second, on a finite trace a state may be the
//! last, with no successor. Every other state postpones the end, which is one more eventuality.

use super::lower::Traversal;
use super::operator::{Formulas, Operator};
use super::promises::Promises;
use super::shorten::shorter_trace;
use crate::calculus::{
    Branches, Conclusion, Eliminator, Extension, Internal, ProofTerm, SaturationRule, Successor,
    TransitionRule, Valuations, Witness,
};
use crate::dag::{FormulaSet, Id};
use crate::explain::Step;
use crate::logics::linear::wolper::{BYTES_PER_LASSO_STATE, demands_what_it_postpones};
use crate::model::Valuation;
use crate::run::{Interrupt, Run};
use crate::sat::{Request, Saturation, Saturator, Scope};
use crate::syntax::Expr;

/// Shortening a trace gets at least this many steps, which is about a millisecond.
const MIN_STEPS_TO_SHORTEN: u64 = 1 << 15;
/// Shortening gets one more step for every so many steps that finding the trace took.
const SEARCH_STEPS_PER_SHORTENING_STEP: u64 = 4;

/// Denying one promise can make a state rely on the next. In this round of saturating one label,
/// all promises that the label lacks are denied at once.
const MAX_SATURATION_ROUNDS: usize = 64;

/// Makes a model from its states, and from the index of the state that follows the last.
type ModelMaker<M> = fn(Vec<Valuation>, usize) -> M;

/// The rules of `Pltl` and `Ltlf`.
pub struct Rules<M> {
    formulas: Formulas,
    traversal: Traversal,
    root: Id,
    saturator: Saturator,
    /// `None` if the formula says nothing of the past.
    promises: Option<Promises>,
    /// On finite traces, the mark that the end is postponed.
    unfinished: Option<Id>,
    make_model: ModelMaker<M>,
    /// The step at which the rules were made.
    first_step: u64,
    /// A formula that has yet to be lowered. Until then the root is `false`, and the search starts
    /// on this formula as soon as it has refuted that root.
    deferred: Option<Expr>,
    /// Whether a search may start from more demands than the root. A trace is then not shortened,
    /// because the shorter trace would meet the root alone.
    is_extended: bool,
}

impl<M> Rules<M> {
    pub(super) fn new(
        expr: &Expr,
        traversal: Traversal,
        make_model: ModelMaker<M>,
        run: &mut Run,
    ) -> Result<Self, Interrupt> {
        let mut rules = Self::for_false(traversal, make_model);
        rules.first_step = run.statistics.steps;
        let formulas = &mut rules.formulas;
        // The engine attends first to the eventuality with the lowest number, and the end is the
        // best to start with. So its mark is made before the formula is lowered.
        if formulas.is_finite() {
            rules.unfinished = Some(formulas.dag.own(Operator::Unfinished));
        }
        rules.root = formulas.lower(expr, traversal, run)?;
        if formulas.has_past {
            if !run.explaining && !run.skips_simplification() {
                rules.root = formulas.at_start(rules.root, run)?;
            }
            let mut promises = Promises::of(rules.root, formulas, run)?;
            if run.explaining {
                promises.mark_all_needed(formulas, &mut rules.saturator);
            }
            rules.promises = Some(promises);
        }
        if let Some(unfinished) = rules.unfinished {
            // Every state but the last has the mark.
            let unmarked = FormulaSet::from_iter([!formulas.last, !unfinished]);
            rules.saturator.exclude(&unmarked, None);
        }
        Ok(rules)
    }

    /// The same rules as from [`new`](Self::new), at no cost until they get a time slice.
    pub(super) fn deferred(expr: &Expr, traversal: Traversal, make_model: ModelMaker<M>) -> Self {
        Self {
            deferred: Some(expr.clone()),
            ..Self::for_false(traversal, make_model)
        }
    }

    /// The rules whose root is `false`.
    fn for_false(traversal: Traversal, make_model: ModelMaker<M>) -> Self {
        Self {
            formulas: Formulas::new(traversal),
            traversal,
            root: Id::FALSE,
            saturator: Saturator::new(),
            promises: None,
            unfinished: None,
            make_model,
            first_step: 0,
            deferred: None,
            is_extended: false,
        }
    }
}

/// Saturates a label of a formula with past operators. A sealed label is saturated again for as
/// long as its state relies on a promise that no state has used before.
fn saturate_with_promises(
    request: &Request<'_>,
    promises: &mut Promises,
    formulas: &mut Formulas,
    saturator: &mut Saturator,
    run: &mut Run,
) -> Result<Saturation<FormulaSet>, Interrupt> {
    // Only the root's label has `first`. Every other label and core is about a later moment, and
    // leaves `!first` implicit: it is added to the request here, and removed from the clash.
    let first = formulas.first;
    let is_root = request.demands.contains(first);
    let is_sealed = request.demands.contains(promises.sealed);
    let mut rounds = 0;
    loop {
        rounds += 1;
        debug_assert!(rounds <= MAX_SATURATION_ROUNDS);
        if rounds == MAX_SATURATION_ROUNDS {
            promises.mark_all_used();
        }
        let mut demands = if is_sealed {
            promises.unsealed(request.demands)
        } else {
            request.demands.clone()
        };
        demands.insert(first.signed(is_root));
        run.step(demands.len() / 4)?;
        let settle = if is_root || is_sealed {
            &promises.making_free
        } else {
            &promises.withholding_all
        };
        let request = Request {
            demands: &demands,
            settle,
            ..*request
        };
        match saturator.saturate(&request, run, |formula| formulas.expand(formula))? {
            Saturation::Open(state) => {
                let uses_new_promise = is_sealed && promises.mark_used(&state, formulas);
                if !uses_new_promise {
                    return Ok(Saturation::Open(state));
                }
            }
            Saturation::Closed(mut clash) => {
                if !run.explaining {
                    let explicit = clash.demands.iter().filter(|&demand| demand != !first);
                    clash.demands = explicit.collect();
                }
                // A request without `first` would be about a later moment.
                clash.anchor = is_root.then_some(first);
                return Ok(Saturation::Closed(clash));
            }
        }
    }
}

impl<M: 'static> SaturationRule for Rules<M> {
    type State = FormulaSet;

    fn root(&self) -> FormulaSet {
        let mut label = FormulaSet::from_iter([self.root]);
        if self.formulas.has_past {
            label.insert(self.formulas.first);
        }
        label
    }

    fn saturate(
        &mut self,
        request: &Request<'_>,
        run: &mut Run,
    ) -> Result<Saturation<FormulaSet>, Interrupt> {
        let formulas = &mut self.formulas;
        let saturator = &mut self.saturator;
        let last = [formulas.last];
        let not_last = [!formulas.last];
        let mut request = *request;
        if formulas.is_finite() {
            // A state ends the trace if it can.
            request.settle = &last;
            if request.avoid.is_empty() {
                request.avoid = &not_last;
            }
        }
        match &mut self.promises {
            Some(promises) => saturate_with_promises(&request, promises, formulas, saturator, run),
            None => saturator.saturate(&request, run, |formula| formulas.expand(formula)),
        }
    }

    fn exclude(&mut self, formulas: &FormulaSet, scope: Option<Scope>) {
        self.saturator.exclude(formulas, scope);
    }

    fn extend(&mut self, expr: &Expr, run: &mut Run) -> Result<Extension, Interrupt> {
        self.is_extended = true;
        let formula = self.formulas.lower(expr, self.traversal, run)?;
        match &mut self.promises {
            Some(promises) => {
                let formula = self.formulas.at_start(formula, run)?;
                promises.register(formula, &mut self.formulas, run)?;
                Ok(Extension::Added(formula))
            }
            None if self.formulas.has_past => Ok(Extension::Outgrown),
            None => Ok(Extension::Added(formula)),
        }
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
        // A state makes its promises by choice, so no step from the demands leads to them.
        let mut sources = demands.clone();
        if let Some(state) = state {
            for formula in state.iter() {
                if self.formulas.subject_of_next(formula).is_some() {
                    sources.insert(formula);
                }
            }
        }
        let rule = |formula| self.formulas.expand(formula);
        let branches = Branches::of(&sources, state, &mut self.saturator, &[], rule, run)?;
        branches.render(|formula| self.formulas.show(formula), run)
    }
}

impl<M: 'static> TransitionRule for Rules<M> {
    fn successors(&mut self, state: &FormulaSet) -> Vec<Successor> {
        if state.contains(self.formulas.last) {
            return Vec::new();
        }
        let mut successor = self.formulas.dag.next_moment(state);
        if let Some(promises) = &self.promises {
            // The seal stands for all denials.
            let undenied = successor
                .demands
                .iter()
                .filter(|&demand| !self.formulas.denies_promise(demand));
            successor.demands = undenied.chain([promises.sealed]).collect();
        }
        debug_assert!(
            demands_what_it_postpones(&successor, &self.formulas.dag),
            "a postponed until is demanded again"
        );
        if let Some(unfinished) = self.unfinished {
            debug_assert!(
                state.contains(!self.formulas.last),
                "the state holds `!last`, which implies the mark"
            );
            successor.postponed.insert(unfinished);
        }
        vec![successor]
    }

    fn blame(&mut self, state: &FormulaSet, index: usize, demands: &FormulaSet) -> FormulaSet {
        debug_assert_eq!(index, 0, "a state has at most one successor");
        debug_assert!(!state.contains(self.formulas.last));
        let formulas = &mut self.formulas;
        let mut demands: Vec<Id> = match &mut self.promises {
            // The exhaustive strategy passes a whole label, to learn what makes it hard. Promises
            // only make a label easier, so they are left out, and their denials stay.
            Some(promises) if demands.contains(promises.sealed) => {
                promises.mark_all_needed(formulas, &mut self.saturator);
                promises
                    .unsealed(demands)
                    .iter()
                    .filter(|&demand| formulas.subject(demand).is_none())
                    .collect()
            }
            _ => demands.iter().collect(),
        };
        demands.retain(|&demand| demand != !formulas.first);
        if let Some(promises) = &mut self.promises {
            for &demand in &demands {
                if formulas.denies_promise(demand) {
                    promises.record_missing(!demand, formulas);
                }
            }
        }
        // `X` says nothing at a last moment, so it forces a demand only together with `!last`.
        let not_last = formulas.not_last();
        let blame_for = |demand| {
            let next = formulas.dag.next(demand);
            // A state that predates the need for a promise withholds it without saying so.
            debug_assert!(
                state.contains(next) || (formulas.denies_promise(demand) && !state.contains(!next)),
                "the state forces each demand on its successor"
            );
            next
        };
        demands.into_iter().map(blame_for).chain(not_last).collect()
    }
}

impl<M: 'static> Eliminator for Rules<M> {
    type Model = M;

    fn survived(
        &mut self,
        witness: &Witness<'_, FormulaSet>,
        run: &mut Run,
    ) -> Result<Conclusion<M>, Interrupt> {
        let _path = run.reserve(BYTES_PER_LASSO_STATE * witness.states().len())?;
        let (path, loop_start) = witness.lasso(0);
        let shorter = if self.formulas.is_finite() && !run.explaining && !self.is_extended {
            let search_steps = run.statistics.steps.saturating_sub(self.first_step);
            let budget = MIN_STEPS_TO_SHORTEN + search_steps / SEARCH_STEPS_PER_SHORTENING_STEP;
            let last = self.formulas.last;
            shorter_trace(self, last, path.len(), budget, run)?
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
            .map(|state| valuations.of(state, &self.formulas.dag, run))
            .collect::<Result<_, _>>()?;
        let model = (self.make_model)(states, loop_start);
        Ok(Conclusion::Satisfiable(model))
    }

    fn eliminated(&mut self, run: &mut Run) -> Result<Conclusion<M>, Interrupt> {
        let Some(expr) = self.deferred.take() else {
            return Ok(Conclusion::Unsatisfiable);
        };
        debug_assert_eq!(self.root, Id::FALSE);
        *self = Self::new(&expr, self.traversal, self.make_model, run)?;
        Ok(Conclusion::Refined)
    }
}
