//! The individuals that a translation can put in the place of a variable.

use crate::syntax::{Expr, Name};
use crate::util::hash::Interner;
use smallvec::SmallVec;

/// The number of an [`Individual`], or [`UNNAMED`].
pub(super) type Term = u32;
pub(super) type Terms = SmallVec<[Term; 4]>;

/// The variable stays one.
pub(super) const UNNAMED: Term = Term::MAX;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Presence {
    /// It is there from time 0.
    Always,
    /// In an expanding domain, it may come later.
    Late,
    /// It stands for some individual at each moment, and not always for the same.
    Fleeting,
}

#[derive(Clone, Copy)]
pub(super) struct Individual {
    pub(super) presence: Presence,
    /// It grows with the witnesses that this one depends on. Only finitely many have one weight.
    pub(super) weight: u32,
}

/// The constants come first.
pub(super) struct Individuals {
    pub(super) constants: Interner<Name>,
    all: Vec<Individual>,
}

impl Individuals {
    pub(super) fn new(constants: Interner<Name>) -> Self {
        Self {
            all: vec![
                Individual {
                    presence: Presence::Always,
                    weight: 1
                };
                constants.len()
            ],
            constants,
        }
    }

    pub(super) fn terms(&self) -> std::ops::Range<Term> {
        0..self.all.len() as Term
    }

    pub(super) fn add(&mut self, individual: Individual) -> Term {
        self.all.push(individual);
        self.terms().end - 1
    }

    pub(super) fn get(&self, term: Term) -> Individual {
        self.all.get(term as usize).copied().unwrap_or(Individual {
            presence: Presence::Always,
            weight: 1,
        })
    }

    /// A constant is quoted unless it is a plain word, so no two terms look alike.
    pub(super) fn text(&self, term: Term) -> String {
        match self.constants.get(term as usize) {
            Some(name) => name.to_string(),
            None if term == UNNAMED => "*".into(),
            None => format!("#{term}"),
        }
    }

    /// The proposition that `term` has come, if it is late.
    pub(super) fn has_come(&self, term: Term) -> Option<Name> {
        (self.get(term).presence == Presence::Late).then(|| format!("#{term} exists").into())
    }

    /// That none of `terms` ever leaves.
    pub(super) fn staying(&self, terms: &[Term]) -> Expr {
        let arrivals = terms
            .iter()
            .filter_map(|&term| self.has_come(term))
            .map(Expr::atom);
        Expr::conjunction(arrivals.map(|has_come| has_come.clone().implies(has_come.next())))
            .always()
    }
}
