//! The models that are made of states, and so can hold values.
//!
//! They are told by their type, so a logic of one's own has variables if its models are among them.

use crate::logics::branching::kripke::Kripke;
use crate::logics::linear::past::Trace;
use crate::model::{Lasso, ModelError, Valuation};
use std::any::{Any, TypeId};

#[derive(Clone, Copy)]
pub(super) enum States<'a> {
    Lasso(&'a Lasso),
    Trace(&'a Trace),
    Kripke(&'a Kripke),
}

pub(super) fn has_states<M: Any>() -> bool {
    [
        TypeId::of::<Lasso>(),
        TypeId::of::<Trace>(),
        TypeId::of::<Kripke>(),
    ]
    .contains(&TypeId::of::<M>())
}

pub(super) fn is_lasso<M: Any>() -> bool {
    TypeId::of::<M>() == TypeId::of::<Lasso>()
}

impl<'a> States<'a> {
    pub(super) fn of(model: &'a dyn Any) -> Result<Self, ModelError> {
        let states = (model.downcast_ref().map(Self::Lasso))
            .or_else(|| model.downcast_ref().map(Self::Trace))
            .or_else(|| model.downcast_ref().map(Self::Kripke));
        states.ok_or_else(|| ModelError::new("a model of this kind holds no values"))
    }

    pub(super) fn valuations(self) -> &'a [Valuation] {
        match self {
            Self::Lasso(lasso) => lasso.states(),
            Self::Trace(trace) => trace.states(),
            Self::Kripke(kripke) => kripke.states(),
        }
    }

    /// The one state after the state at `place`, in a lasso.
    pub(super) fn next(self, place: usize) -> Option<usize> {
        let Self::Lasso(lasso) = self else {
            return None;
        };
        Some(if place + 1 < lasso.states().len() {
            place + 1
        } else {
            lasso.loop_start()
        })
    }

    /// A model of the same shape, with these valuations.
    pub(super) fn with(self, valuations: Vec<Valuation>) -> Result<Box<dyn Any>, ModelError> {
        Ok(match self {
            Self::Lasso(lasso) => Box::new(Lasso::new(valuations, lasso.loop_start())?),
            Self::Trace(_) => Box::new(Trace::new(valuations)?),
            Self::Kripke(kripke) => {
                Box::new(Kripke::new(valuations, kripke.successors().to_vec())?)
            }
        })
    }
}
