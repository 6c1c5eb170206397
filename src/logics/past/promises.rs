//! The past, promised on demand.

use super::closure::reachable;
use super::operator::{Formulas, Operator};
use crate::budget::{Interrupt, Run};
use crate::dag::{FormulaSet, Id, View};
use crate::hash::{Map, Set};
use crate::saturation::Saturator;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Demand {
    Unused,
    Used,
    Needed,
}

struct Promise {
    /// `X promised[a]`
    making: Id,
    is_free: bool,
    demand: Demand,
}

pub(super) struct Promises {
    pub(super) sealed: Id,
    all: Map<Id, Promise>,
    order: Vec<Id>,
    used: Vec<Id>,
    pub(super) generous: Vec<Id>,
    pub(super) sparing: Vec<Id>,
}

impl Promises {
    /// `None` if `root` says nothing of the past.
    pub(super) fn of(root: Id, formulas: &mut Formulas, run: &mut Run) -> Result<Option<Self>, Interrupt> {
        let subformulas = reachable(root, |formula| formulas.operands(formula), run)?;
        let (mut all, mut order, mut with_future) = (Map::default(), Vec::new(), Set::default());
        let mut has_past = false;
        for formula in subformulas {
            run.step(4)?;
            has_past |= formula.positive() == formulas.first;
            let looks_ahead = matches!(
                formulas.dag.view(formula),
                View::Next(_) | View::Until(..) | View::Release(..) | View::Own(Operator::Last, _)
            );
            if looks_ahead || formulas.operands(formula).iter().any(|operand| with_future.contains(operand)) {
                with_future.insert(formula);
            }
            if let Some(subject) = formulas.recalled_by(formula) {
                let promised = formulas.promised(subject);
                let making = formulas.dag.next(promised);
                let promise = Promise { making, is_free: !with_future.contains(&subject), demand: Demand::Unused };
                if all.insert(promised, promise).is_none() {
                    order.push(promised);
                }
            }
        }
        if !has_past && all.is_empty() {
            return Ok(None);
        }
        let sealed = formulas.dag.own(Operator::Sealed);
        let ending: Vec<Id> = formulas.is_finite().then_some(formulas.last).into_iter().collect();
        Ok(Some(Self { sealed, all, order, used: Vec::new(), generous: ending.clone(), sparing: ending }))
    }

    /// What the sealed `label` demands, with a denial of each promise in use that it lacks.
    pub(super) fn spelled_out(&self, label: &FormulaSet) -> FormulaSet {
        let denials = self.used.iter().filter(|&&promised| !label.contains(promised)).map(|&promised| !promised);
        label.iter().filter(|&demand| demand != self.sealed).chain(denials).collect()
    }

    /// Takes note of the promises that `state` relies on, and says whether any is new.
    pub(super) fn notice(&mut self, state: &FormulaSet, formulas: &Formulas) -> bool {
        let known = self.used.len();
        for promised in state.iter() {
            if formulas.subject(promised).is_some() && self.all[&promised].demand == Demand::Unused {
                self.use_one(promised);
            }
        }
        self.used.len() > known
    }

    fn use_one(&mut self, promised: Id) {
        let Some(promise) = self.all.get_mut(&promised).filter(|promise| promise.demand == Demand::Unused) else {
            return;
        };
        promise.demand = Demand::Used;
        self.used.push(promised);
    }

    fn opposite(&self, promised: Id, formulas: &Formulas) -> Option<Id> {
        formulas.dag.find_own(Operator::Promised(!formulas.subject(promised)?)).filter(|id| self.all.contains_key(id))
    }

    pub(super) fn need(&mut self, promised: Id) {
        self.use_one(promised);
        let Some(promise) = self.all.get_mut(&promised).filter(|promise| promise.demand < Demand::Needed) else {
            return;
        };
        promise.demand = Demand::Needed;
        self.sparing.push(!promise.making);
        self.generous.push(promise.making.signed(promise.is_free));
    }

    pub(super) fn need_all(&mut self, formulas: &mut Formulas, saturator: &mut Saturator) {
        for promised in std::mem::take(&mut self.order) {
            self.need(promised);
            if let Some(opposite) = self.opposite(promised, formulas) {
                let neither = [!self.all[&promised].making, !self.all[&opposite].making, !formulas.last];
                saturator.exclude(&neither.into_iter().filter(|&id| id != Id::TRUE).collect(), None);
            }
        }
    }
}
