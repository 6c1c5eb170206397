//! The individuals that a translation can put in the place of a variable: the constants, the
//! further members of a finite domain, and witnesses.

use crate::syntax::Name;
use crate::util::hash::Interner;
use smallvec::SmallVec;
use std::ops::Range;

/// The number of an [`Individual`], or [`UNNAMED`].
pub(super) type Term = u32;
pub(super) type Terms = SmallVec<[Term; 4]>;

/// The term for a variable that stays a variable.
pub(super) const UNNAMED: Term = Term::MAX;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Presence {
    /// The individual is there from time 0.
    Always,
    /// In an expanding domain, the individual may come later.
    Late,
    /// The term is not rigid. It stands for some individual at each moment, but not always for the
    /// same one.
    Flexible,
}

#[derive(Clone, Copy)]
pub(super) struct Individual {
    pub(super) presence: Presence,
    /// Lighter witnesses enter the range first. The weight grows with the witnesses that this one
    /// depends on, and only finitely many have the same weight. So each enters in the end.
    pub(super) weight: u32,
}

impl Individual {
    /// The weight of an individual that depends on no other.
    pub(super) const MIN_WEIGHT: u32 = 1;

    pub(super) const CONSTANT: Self = Self {
        presence: Presence::Always,
        weight: Self::MIN_WEIGHT,
    };

    pub(super) fn is_rigid(self) -> bool {
        self.presence != Presence::Flexible
    }
}

pub(super) struct Individuals {
    /// The names of the first individuals.
    pub(super) constants: Interner<Name>,
    all: Vec<Individual>,
}

impl Individuals {
    pub(super) fn new(constants: Interner<Name>) -> Self {
        Self {
            all: vec![Individual::CONSTANT; constants.len()],
            constants,
        }
    }

    pub(super) fn terms(&self) -> Range<Term> {
        0..self.all.len() as Term
    }

    pub(super) fn add(&mut self, individual: Individual) -> Term {
        let term = self.all.len() as Term;
        self.all.push(individual);
        term
    }

    /// The individual of `term`. [`UNNAMED`] behaves like a constant.
    pub(super) fn get(&self, term: Term) -> Individual {
        if term == UNNAMED {
            Individual::CONSTANT
        } else {
            self.all[term as usize]
        }
    }

    pub(super) fn is_constant(&self, term: Term) -> bool {
        (term as usize) < self.constants.len()
    }

    /// A constant is quoted unless it is a plain word, so no two terms have the same text.
    pub(super) fn text(&self, term: Term) -> String {
        match self.constants.get(term as usize) {
            Some(name) => name.to_string(),
            None if term == UNNAMED => "*".into(),
            None => format!("#{term}"),
        }
    }

    /// For a late individual, the proposition that it exists by now.
    pub(super) fn existence_atom(&self, term: Term) -> Option<Name> {
        let is_late = self.get(term).presence == Presence::Late;
        is_late.then(|| format!("#{term} exists").into())
    }
}
