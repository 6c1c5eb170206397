//! The models that are made of states, and so can hold values.
//!
//! They are recognised by their type, not by their logic. So a logic from outside this crate has
//! variables if its models are of one of these types.

use crate::logics::branching::kripke::Kripke;
use crate::logics::linear::past::Trace;
use crate::model::{Lasso, ModelError, Valuation};
use std::any::{Any, TypeId};

/// A model that is made of states.
#[derive(Clone, Copy)]
pub(super) enum States<'a> {
    Lasso(&'a Lasso),
    Trace(&'a Trace),
    Kripke(&'a Kripke),
}

/// Whether [`States::of`] accepts models of type `M`.
pub(super) fn has_states<M: Any>() -> bool {
    is_lasso::<M>() || is_kripke::<M>() || TypeId::of::<M>() == TypeId::of::<Trace>()
}

pub(super) fn is_kripke<M: Any>() -> bool {
    TypeId::of::<M>() == TypeId::of::<Kripke>()
}

pub(super) fn is_lasso<M: Any>() -> bool {
    TypeId::of::<M>() == TypeId::of::<Lasso>()
}

impl<'a> States<'a> {
    pub(super) fn of(model: &'a dyn Any) -> Result<Self, ModelError> {
        if let Some(lasso) = model.downcast_ref() {
            Ok(Self::Lasso(lasso))
        } else if let Some(trace) = model.downcast_ref() {
            Ok(Self::Trace(trace))
        } else if let Some(kripke) = model.downcast_ref() {
            Ok(Self::Kripke(kripke))
        } else {
            Err(ModelError::new("a model of this kind holds no values"))
        }
    }

    pub(super) fn valuations(self) -> &'a [Valuation] {
        match self {
            Self::Lasso(lasso) => lasso.states(),
            Self::Trace(trace) => trace.states(),
            Self::Kripke(kripke) => kripke.states(),
        }
    }

    /// The successor of the state at `index`. The last state of a trace has none, and a state of a
    /// Kripke structure need not have exactly one.
    pub(super) fn successor(self, index: usize) -> Option<usize> {
        let is_last = index + 1 == self.valuations().len();
        match self {
            Self::Lasso(lasso) if is_last => Some(lasso.loop_start()),
            Self::Lasso(_) | Self::Trace(_) => (!is_last).then_some(index + 1),
            Self::Kripke(_) => None,
        }
    }

    /// A model of the same shape, with these valuations.
    pub(super) fn with_valuations(
        self,
        valuations: Vec<Valuation>,
    ) -> Result<Box<dyn Any>, ModelError> {
        debug_assert_eq!(valuations.len(), self.valuations().len());
        Ok(match self {
            Self::Lasso(lasso) => Box::new(Lasso::new(valuations, lasso.loop_start())?),
            Self::Trace(_) => Box::new(Trace::new(valuations)?),
            Self::Kripke(kripke) => {
                Box::new(Kripke::new(valuations, kripke.successors().to_vec())?)
            }
        })
    }
}
