//! The approximations of a formula that one search decides in turn.
//!
//! An approximation is a translation into a decidable logic. One over a finite domain is an
//! under-approximation: its models are models of the formula. A [weakened](super::weakening) one is
//! an over-approximation: it can refute the formula. A search has one or more
//! [sequences](super::sequence) of ever closer approximations, and takes one from each in turn.

use super::model::Separated;
use super::sequence::{SearchKind, Sequence};
use super::specialisation::Decoder;
use crate::calculus::Conclusion;
use crate::logics::monodic::quasimodel::{Domain, Moment, Quasimodel};
use crate::model::Lasso;
use crate::run::{Interrupt, Run};
use crate::syntax::Expr;

/// What has come of deciding an approximation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Finding {
    Satisfiable,
    Unsatisfiable,
    /// The approximation is beyond the rules of `Fotl`.
    Unsupported,
}

/// How a search goes on.
pub(super) enum NextStep {
    Decide(Expr),
    Conclude(Conclusion<Quasimodel>),
}

pub(super) struct Approximations {
    pub(super) domain: Domain,
    /// The sequences that have more to try. The current approximation belongs to the first.
    sequences: Vec<Sequence>,
    /// Whether the current approximation has been translated, and handed out to be decided.
    is_handed_out: bool,
}

impl Approximations {
    /// A search with one sequence for each of `kinds`.
    pub(super) fn new(
        separated: &Separated,
        kinds: &[SearchKind],
        domain: Domain,
        run: &mut Run,
    ) -> Result<Self, Interrupt> {
        debug_assert!(!kinds.is_empty());
        let mut sequences = Vec::new();
        for &kind in kinds {
            sequences.push(Sequence::new(separated, kind, domain, run)?);
        }
        Ok(Self {
            domain,
            sequences,
            is_handed_out: false,
        })
    }

    fn current(&self) -> &Sequence {
        &self.sequences[0]
    }

    /// Whether nothing in the formula asks for an individual.
    pub(super) fn is_universal(&self) -> bool {
        self.current().is_universal()
    }

    /// False at the start, and while the next approximation is being translated.
    pub(super) fn is_handed_out(&self) -> bool {
        self.is_handed_out
    }

    /// Whether the models of the current approximation are models of the formula.
    pub(super) fn gives_models(&self) -> bool {
        self.current().kind.gives_models()
    }

    /// Takes the `finding` on the approximation that was handed out, if one was, and moves on.
    ///
    /// If this is interrupted, it must be called in the same way again.
    pub(super) fn advance(
        &mut self,
        finding: Finding,
        run: &mut Run,
    ) -> Result<NextStep, Interrupt> {
        if self.is_handed_out {
            self.is_handed_out = false;
            let mut sequence = self.sequences.remove(0);
            if finding == Finding::Unsatisfiable {
                sequence.note_refuted_domain(run);
            }
            if finding == Finding::Unsatisfiable && sequence.can_refute() {
                if !sequence.next_case(run) {
                    return Ok(NextStep::Conclude(Conclusion::Unsatisfiable));
                }
                self.sequences.push(sequence);
            } else if sequence.refine() {
                self.sequences.push(sequence);
            }
        }
        let Some(sequence) = self.sequences.first_mut() else {
            return Ok(NextStep::Conclude(Conclusion::Inconclusive));
        };
        let approximation = sequence.approximation(run)?;
        self.is_handed_out = true;
        Ok(NextStep::Decide(approximation))
    }

    /// The model of the formula for a model of the current approximation, which is one of LTL.
    pub(super) fn decode_lasso(
        &self,
        lasso: &Lasso,
        run: &mut Run,
    ) -> Result<Quasimodel, Interrupt> {
        debug_assert!(self.gives_models());
        let translation = &self.current().translation;
        let states = lasso.states().iter();
        let moments = states.map(|state| Moment::new(state.clone(), []));
        Decoder::new(translation).model(moments, lasso.loop_start(), run)
    }

    /// The model of the formula for a model of the current approximation, which is one of `Fotl`.
    pub(super) fn decode_quasimodel(
        &self,
        model: &Quasimodel,
        run: &mut Run,
    ) -> Result<Quasimodel, Interrupt> {
        debug_assert!(self.gives_models());
        let translation = &self.current().translation;
        let moments = model.moments().cloned().map(|mut moment| {
            // A formula without variables says nothing of the individuals that its model has.
            if !translation.keeps_variables() {
                moment.individuals.clear();
            }
            moment
        });
        Decoder::new(translation).model(moments, model.loop_start(), run)
    }
}
