//! The framework as a logic holds it: [`Flocks`], with the type of its first-order rule.

use super::flock::{Flock, Flocks};
use super::formulas::Names;
use super::language::Typed;
use super::{Closure, Domain, FirstOrderRule, Formulas, Quasimodel};
use crate::budget::{Interrupt, Run};
use crate::calculus::{Conclusion, Eliminator, Extension, Internal, SaturationRule, Sense};
use crate::calculus::{Successor, TransitionRule, Witness};
use crate::dag::{FormulaSet, Id};
use crate::explain::Step;
use crate::saturation::{Request, Saturation, Scope};
use crate::syntax::Expr;
use std::marker::PhantomData;

/// The tableau for the temporalisation of a first-order rule: a complete decision procedure under
/// either domain assumption.
pub struct Temporalisation<R: FirstOrderRule>(Flocks, PhantomData<R>);

impl<R: FirstOrderRule> Temporalisation<R> {
    /// The rules that decide whether some individual satisfies `expr` at time 0.
    ///
    /// Atoms are about the current individual, and `rule` lowers the logic's own operators.
    ///
    /// # Errors
    /// If `run` is interrupted.
    pub fn new(expr: &Expr, mut rule: R, domain: Domain, run: &mut Run) -> Result<Self, Interrupt> {
        let (mut formulas, mut names) = (Formulas::new(), Names::default());
        let lowered = formulas.lower_modal(expr, &mut rule, &mut names, run)?;
        let root = Closure { sentence: formulas.closed(&lowered, run), is_open: lowered.is_open };
        let flocks = Flocks::new(Box::new(Typed { formulas, rule }), names, root, domain, run)?;
        Ok(Self(flocks, PhantomData))
    }

    pub(crate) fn of_sentence(
        formulas: Formulas<R::Operator>,
        root: Closure,
        rule: R,
        domain: Domain,
        run: &mut Run,
    ) -> Result<Self, Interrupt> {
        let flocks = Flocks::new(Box::new(Typed { formulas, rule }), Names::default(), root, domain, run)?;
        Ok(Self(flocks, PhantomData))
    }
}

impl<R: FirstOrderRule> SaturationRule for Temporalisation<R> {
    type State = Flock;

    fn root(&self) -> FormulaSet {
        self.0.root()
    }

    fn saturate(&mut self, request: &Request<'_>, run: &mut Run) -> Result<Saturation<Flock>, Interrupt> {
        self.0.saturate(request, run)
    }

    fn exclude(&mut self, formulas: &FormulaSet, scope: Option<Scope>) {
        self.0.exclude(formulas, scope);
    }

    fn extend(&mut self, expr: &Expr, run: &mut Run) -> Result<Extension, Interrupt> {
        self.0.extend(expr, run)
    }

    fn sense(&mut self, _: Internal, formula: Id) -> Option<Sense> {
        self.0.sentence_sense(formula)
    }

    fn show(&self, formula: Id) -> String {
        self.0.text(formula)
    }

    fn steps(&mut self, demands: &FormulaSet, flock: Option<&Flock>, run: &mut Run) -> Result<Vec<Step>, Interrupt> {
        self.0.steps(demands, flock, run)
    }
}

impl<R: FirstOrderRule> TransitionRule for Temporalisation<R> {
    fn successors(&mut self, flock: &Flock) -> Vec<Successor> {
        vec![flock.next.clone()]
    }

    fn blame(&mut self, flock: &Flock, _: usize, demands: &FormulaSet) -> FormulaSet {
        self.0.blame(flock, demands)
    }
}

impl<R: FirstOrderRule> Eliminator for Temporalisation<R> {
    type Model = Quasimodel;

    fn survived(&mut self, witness: &Witness<'_, Flock>, run: &mut Run) -> Result<Conclusion<Quasimodel>, Interrupt> {
        run.scoped(|run| self.0.read_model(witness, run))
    }
}
