//! Logics without their types, so that a property is compiled once, and not for each logic.

use proptest::strategy::{BoxedStrategy, Strategy as _};
use std::any::Any;
use std::fmt::{Debug, Display};
use temporal_tableaux::explain::{Explanation, Refutation};
use temporal_tableaux::testing::{RandomModels, Signature, formulas, models};
use temporal_tableaux::*;

/// Enough for nearly every case; the properties count those that it is not enough for.
pub(super) const STEPS: u64 = 1_500_000;

pub(super) trait AnyModel: Any + Debug + Display {
    fn equals(&self, other: &dyn Any) -> bool;
}

impl<M: Any + Debug + Display + PartialEq> AnyModel for M {
    fn equals(&self, other: &dyn Any) -> bool {
        other.downcast_ref() == Some(self)
    }
}

/// A [`Verdict`], a [`Core`] or an [`Assumed`].
pub(super) enum Answer {
    Model(Box<dyn AnyModel>),
    /// With the places of the formulas that are to blame, if that was asked.
    Refuted(Vec<usize>),
    Unknown(Unknown),
}

impl<L: Logic<Model: PartialEq>> From<Verdict<L>> for Answer {
    fn from(verdict: Verdict<L>) -> Self {
        match verdict {
            Verdict::Satisfiable(model) => Self::Model(Box::new(model)),
            Verdict::Unsatisfiable => Self::Refuted(Vec::new()),
            Verdict::Unknown(unknown) => Self::Unknown(unknown),
        }
    }
}

/// How a tableau differs from the default one.
#[derive(Clone, Copy)]
pub(super) enum Variant {
    Default,
    Exhaustive,
    Without(Technique),
}

/// The methods of a logic and of its [`Tableau`]. Each expression must be one that it admits.
pub(super) trait AnyLogic {
    fn name(&self) -> &'static str;
    fn admits(&self, expr: &Expr) -> bool;
    fn exprs(&self, signature: &Signature) -> BoxedStrategy<Expr>;
    fn models(&self, signature: &Signature) -> BoxedStrategy<Box<dyn AnyModel>>;
    fn printed_and_parsed(&self, expr: &Expr) -> Result<Expr, Error>;
    fn holds(&self, model: &dyn AnyModel, expr: &Expr) -> Result<bool, ModelError>;
    fn satisfiable(&self, variant: Variant, expr: &Expr) -> Answer;
    fn core(&self, requirements: &[Expr]) -> Answer;
    fn explain(&self, expr: &Expr) -> Result<Explanation, Unknown>;
    fn refute(&self, expr: &Expr) -> Result<Option<Refutation>, Unknown>;
    fn prove(&self, expr: &Expr) -> Result<Proof, ProofError>;
    fn verify(&self, expr: &Expr, proof: &Proof) -> Result<(), ProofError>;
    fn theory(&self, background: &Expr) -> Box<dyn AnyTheory>;
}

#[inline(never)]
fn tableau<L: Logic>(logic: &L) -> Tableau<L> {
    Tableau::new(logic.clone()).step_limit(STEPS)
}

#[inline(never)]
fn typed<L: Logic>(expr: &Expr) -> Formula<L> {
    Formula::new(expr).unwrap()
}

impl<L: RandomModels<Model: PartialEq>> AnyLogic for L {
    fn name(&self) -> &'static str {
        L::NAME
    }

    fn admits(&self, expr: &Expr) -> bool {
        Formula::<L>::new(expr).is_ok()
    }

    fn exprs(&self, signature: &Signature) -> BoxedStrategy<Expr> {
        formulas::<L>(signature).prop_map(Expr::from).boxed()
    }

    fn models(&self, signature: &Signature) -> BoxedStrategy<Box<dyn AnyModel>> {
        models(self.clone(), signature).prop_map(|model| Box::new(model) as _).boxed()
    }

    fn printed_and_parsed(&self, expr: &Expr) -> Result<Expr, Error> {
        typed::<L>(expr).to_string().parse::<Formula<L>>().map(Expr::from)
    }

    fn holds(&self, model: &dyn AnyModel, expr: &Expr) -> Result<bool, ModelError> {
        self.check((model as &dyn Any).downcast_ref().expect("a model goes back to its logic"), &typed(expr))
    }

    fn satisfiable(&self, variant: Variant, expr: &Expr) -> Answer {
        let mut tableau = match (variant, tableau(self)) {
            (Variant::Default, tableau) => tableau,
            (Variant::Exhaustive, tableau) => tableau.strategy(Strategy::Exhaustive),
            (Variant::Without(technique), tableau) => tableau.without(technique),
        };
        tableau.satisfiable(typed(expr)).into()
    }

    fn core(&self, requirements: &[Expr]) -> Answer {
        match tableau(self).core(requirements.iter().map(typed::<L>).enumerate()) {
            Core::Consistent(model) => Answer::Model(Box::new(model)),
            Core::Conflict(places) => Answer::Refuted(places),
            Core::Unknown(unknown) => Answer::Unknown(unknown),
        }
    }

    fn explain(&self, expr: &Expr) -> Result<Explanation, Unknown> {
        tableau(self).explain(typed(expr))
    }

    fn refute(&self, expr: &Expr) -> Result<Option<Refutation>, Unknown> {
        tableau(self).refute(typed(expr))
    }

    fn prove(&self, expr: &Expr) -> Result<Proof, ProofError> {
        tableau(self).prove(typed(expr))
    }

    fn verify(&self, expr: &Expr, proof: &Proof) -> Result<(), ProofError> {
        tableau(self).verify(typed(expr), proof)
    }

    fn theory(&self, background: &Expr) -> Box<dyn AnyTheory> {
        Box::new(tableau(self).theory(typed(background)))
    }
}

/// The methods of a [`Theory`].
pub(super) trait AnyTheory {
    fn push(&mut self, expr: &Expr);
    fn pop(&mut self) -> Option<Expr>;
    fn limit_steps(&mut self, steps: u64);
    fn satisfiable(&mut self, expr: &Expr) -> Answer;
    fn assuming(&mut self, assumptions: &[Expr]) -> Answer;
}

impl<L: Logic<Model: PartialEq>> AnyTheory for Theory<L> {
    fn push(&mut self, expr: &Expr) {
        self.push(typed(expr));
    }

    fn pop(&mut self) -> Option<Expr> {
        self.pop().map(Expr::from)
    }

    fn limit_steps(&mut self, steps: u64) {
        self.configure(|tableau| tableau.step_limit(steps));
    }

    fn satisfiable(&mut self, expr: &Expr) -> Answer {
        self.satisfiable(typed(expr)).into()
    }

    fn assuming(&mut self, assumptions: &[Expr]) -> Answer {
        match self.assuming(assumptions.iter().map(typed::<L>).enumerate()) {
            Assumed::Consistent(model) => Answer::Model(Box::new(model)),
            Assumed::Refuted(places) => Answer::Refuted(places),
            Assumed::Unknown(unknown) => Answer::Unknown(unknown),
        }
    }
}
