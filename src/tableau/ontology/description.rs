//! Consistency, concept satisfiability, subsumption and instance checking, each by reduction to
//! satisfiability.
//!
//! All four are about time 0. An axiom that is to hold at all times needs its `G`.

use crate::calculus::Formula;
use crate::logics::monodic::alc::{Alc, Concept};
use crate::syntax::Name;
use crate::tableau::{Tableau, Validity, Verdict};

impl Tableau<Alc> {
    /// Whether the knowledge base has a model.
    pub fn consistent(&mut self, base: impl Into<Formula<Alc>>) -> Verdict<Alc> {
        self.satisfiable(base)
    }

    /// Whether `concept` has an instance in some model of the knowledge base.
    pub fn concept_satisfiable(
        &mut self,
        base: impl Into<Formula<Alc>>,
        concept: &Concept,
    ) -> Verdict<Alc> {
        self.satisfiable(base.into() & !concept.included_in(&Concept::bottom()))
    }

    /// Whether every `narrower` is a `wider` in every model of the knowledge base.
    pub fn subsumed(
        &mut self,
        base: impl Into<Formula<Alc>>,
        narrower: &Concept,
        wider: &Concept,
    ) -> Validity<Alc> {
        self.entails(base, narrower.included_in(wider))
    }

    /// Whether `object` is a `concept` in every model of the knowledge base.
    pub fn instance(
        &mut self,
        base: impl Into<Formula<Alc>>,
        object: impl Into<Name>,
        concept: &Concept,
    ) -> Validity<Alc> {
        self.entails(base, concept.has_instance(object))
    }
}
