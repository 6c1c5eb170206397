//! The calculus: labels, states and the step to the next moment.

use super::operator::{Formulas, Operator, Time};
use super::promises::Promises;
use crate::budget::{Interrupt, Run};
use crate::calculus::{Conclusion, Eliminator, SaturationRule, Successor, TransitionRule, Valuations, Witness};
use crate::dag::{FormulaSet, Id, View};
use crate::engine::Branches;
use crate::explain::Step;
use crate::model::Valuation;
use crate::saturation::{Request, Saturation, Saturator, Scope};
use crate::syntax::Expr;

/// The rules of `Pltl` and `Ltlf`.
pub struct Rules<M> {
    formulas: Formulas,
    root: Id,
    saturator: Saturator,
    /// `None` if the formula says nothing of the past.
    promises: Option<Promises>,
    unfinished: Id,
    /// Makes the model from its states, and the place of the one that follows the last.
    model: fn(Vec<Valuation>, usize) -> M,
}

impl<M> Rules<M> {
    pub(super) fn new(
        expr: &Expr,
        time: Time,
        model: fn(Vec<Valuation>, usize) -> M,
        run: &mut Run,
    ) -> Result<Self, Interrupt> {
        let (mut formulas, mut saturator) = (Formulas::new(time), Saturator::new());
        let mut root = formulas.lower(expr, run)?;
        if !run.explaining {
            root = formulas.at_start(root, run)?;
        }
        let mut promises = Promises::of(root, &mut formulas, run)?;
        if run.explaining
            && let Some(promises) = &mut promises
        {
            promises.need_all(&mut formulas, &mut saturator);
        }
        let mut unfinished = Id::FALSE;
        if time == Time::Finite {
            unfinished = formulas.dag.own(Operator::Unfinished);
            saturator.exclude(&FormulaSet::from_iter([!formulas.last, !unfinished]), None);
        }
        Ok(Self { formulas, root, saturator, promises, unfinished, model })
    }
}

impl<M: 'static> SaturationRule for Rules<M> {
    type State = FormulaSet;

    fn root(&self) -> FormulaSet {
        [self.root].into_iter().chain(self.promises.as_ref().map(|_| self.formulas.first)).collect()
    }

    fn saturate(&mut self, request: &Request<'_>, run: &mut Run) -> Result<Saturation<FormulaSet>, Interrupt> {
        let Self { formulas, saturator, promises, .. } = self;
        let ending = [formulas.last];
        let avoid: Vec<Id>;
        let mut request = *request;
        if formulas.is_finite() {
            avoid = [!formulas.last].into_iter().chain(request.avoid.iter().copied()).collect();
            request.avoid = &avoid;
            request.settle = &ending;
        }
        let Some(promises) = promises else {
            return saturator.saturate(&request, run, |formula| formulas.expand(formula));
        };
        if !request.demands.contains(promises.sealed) {
            let settle = if request.demands.contains(formulas.first) { &promises.generous } else { &promises.sparing };
            return saturator.saturate(&Request { settle, ..request }, run, |formula| formulas.expand(formula));
        }
        loop {
            let demands = promises.spelled_out(request.demands);
            run.step(demands.len() / 4)?;
            let request = Request { demands: &demands, settle: &promises.generous, ..request };
            match saturator.saturate(&request, run, |formula| formulas.expand(formula))? {
                Saturation::Open(state) if promises.notice(&state, formulas) => {}
                outcome => return Ok(outcome),
            }
        }
    }

    fn exclude(&mut self, formulas: &FormulaSet, scope: Option<Scope>) {
        self.saturator.exclude(formulas, scope);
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
        let is_promise = |&formula: &Id| matches!(self.formulas.dag.view(formula), View::Next(demand) if self.formulas.subject(demand).is_some());
        let demands = demands.iter().chain(state.into_iter().flat_map(FormulaSet::iter).filter(is_promise)).collect();
        let expand = |formula| self.formulas.expand(formula);
        let branches = Branches::of(&demands, state.is_some(), &mut self.saturator, &[], expand, run)?;
        branches.worded(|formula| self.formulas.show(formula), run)
    }
}

impl<M: 'static> TransitionRule for Rules<M> {
    fn successors(&mut self, state: &FormulaSet) -> Vec<Successor> {
        let Self { formulas, promises, .. } = self;
        if formulas.is_finite() && state.contains(formulas.last) {
            return Vec::new();
        }
        let mut successor = formulas.dag.next_moment(state);
        if let Some(promises) = promises {
            let demands = successor.demands.iter().filter(|&demand| formulas.subject(!demand).is_none());
            successor.demands = demands.chain([!formulas.first, promises.sealed]).collect();
        }
        if formulas.is_finite() {
            successor.postponed.insert(self.unfinished);
        }
        vec![successor]
    }

    fn blame(&mut self, _: &FormulaSet, _: usize, demands: &FormulaSet) -> FormulaSet {
        let Self { formulas, promises, saturator, .. } = self;
        let mut demands = demands.clone();
        if let Some(promises) = promises {
            if demands.contains(promises.sealed) {
                promises.need_all(formulas, saturator);
                demands = promises
                    .spelled_out(&demands)
                    .iter()
                    .filter(|&demand| formulas.subject(demand).is_none())
                    .collect();
            }
            for demand in demands.iter() {
                if formulas.subject(!demand).is_some() {
                    promises.need(!demand);
                }
            }
        }
        let (first, goes_on) = (formulas.first, formulas.is_finite().then_some(!formulas.last));
        demands
            .iter()
            .filter(|&demand| demand != !first)
            .map(|demand| formulas.dag.next(demand))
            .chain(goes_on)
            .collect()
    }
}

impl<M: 'static> Eliminator for Rules<M> {
    type Model = M;

    fn survived(&mut self, witness: &Witness<'_, FormulaSet>, run: &mut Run) -> Result<Conclusion<M>, Interrupt> {
        let (path, loop_start) = witness.lasso(0);
        let mut valuations = Valuations::default();
        let states = path.into_iter().map(|state| valuations.of(witness.states()[state], &self.formulas.dag, run));
        Ok(Conclusion::Satisfiable((self.model)(states.collect::<Result<_, _>>()?, loop_start)))
    }
}
