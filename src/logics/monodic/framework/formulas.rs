//! Sentences and formulas about one individual, in one DAG.
//!
//! Invariant: the two sorts meet only at [`Kind::Everyone`], [`Kind::Of`] and [`Kind::Holds`].

use super::cubes::CubeId;
use crate::dag::{Costs, Dag, FormulaSet, Id};
use crate::syntax::Name;
use std::hash::Hash;

/// The formulas of a temporalisation whose rule has operators of the type `O`.
pub type Formulas<O> = Dag<Operator<O>>;

/// An operator of the framework, or of the first-order rule.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Operator<O>(pub(crate) Kind<O>);

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Kind<O> {
    /// An operator of the first-order rule.
    Rule(O),
    /// The sentence that every individual satisfies this formula.
    Everyone(Id),
    /// The sentence that a named object satisfies this formula.
    Of(usize, Id),
    /// The sentence that a role leads from one named object to another.
    Related(Name, usize, usize),
    /// The surrogate of a sentence: the sentence as a formula about any individual.
    Holds(Id),
    /// The sentence that some individual satisfies all formulas of a cube.
    Someone(CubeId),
    /// An until that this individual must meet before the breakpoint.
    Owed(Id),
    /// The mark that some individual puts off an until that it owes.
    Owing,
    /// Asks each individual that is not carried to satisfy this tautology. See
    /// [`constant_domain`](super::constant_domain).
    EntryCondition(Id),
    /// The individual continues one that left this cube. Unlike a conjunction, the cube is never
    /// simplified.
    Continues(FormulaSet),
    /// The individual need not continue one of the moment before.
    Newcomer,
    /// The tautology that this formula is false or true, which makes a type decide the formula.
    Cut(Id),
    /// The individual satisfies the axioms that were [absorbed](super::absorption) under this
    /// number.
    Selector(usize),
    /// The label is about several individuals at once, and is not a type.
    Tuple,
}

impl<O: Hash + Eq> Formulas<O> {
    /// A formula about one individual, with an operator of the first-order rule.
    pub fn first_order(&mut self, operator: O) -> Id {
        self.kind(Kind::Rule(operator))
    }

    /// The rule's operator at the top of `formula`, and whether it is asserted or negated.
    pub fn as_first_order(&self, formula: Id) -> Option<(&O, bool)> {
        match self.as_kind(formula)? {
            (Kind::Rule(operator), sign) => Some((operator, sign)),
            _ => None,
        }
    }

    /// The formula about one individual that says: all individuals satisfy `formula`.
    pub fn everywhere(&mut self, formula: Id) -> Id {
        let sentence = self.everyone(formula);
        self.holds(sentence)
    }

    /// The sentence that the named object with this number satisfies `formula`.
    pub fn of(&mut self, object: usize, formula: Id) -> Id {
        self.self_dual(|formula| Operator(Kind::Of(object, formula)), formula)
    }

    pub(crate) fn kind(&mut self, kind: Kind<O>) -> Id {
        self.own(Operator(kind))
    }

    /// Like [`kind`](Self::kind), with the costs by which β rules order their branches.
    pub(crate) fn kind_with_costs(&mut self, kind: Kind<O>, costs: Costs) -> Id {
        self.own_with_costs(Operator(kind), costs)
    }

    /// The formula of this kind, if it has been made.
    pub(crate) fn find_kind(&self, kind: Kind<O>) -> Option<Id> {
        self.find_own(Operator(kind))
    }

    pub(crate) fn as_kind(&self, formula: Id) -> Option<(&Kind<O>, bool)> {
        let (Operator(kind), sign) = self.as_own(formula)?;
        Some((kind, sign))
    }

    /// The sentence that every individual satisfies `formula`.
    pub(crate) fn everyone(&mut self, formula: Id) -> Id {
        // Domains are never empty, so a quantifier over a constant or a sentence is vacuous.
        if formula.positive() == Id::TRUE {
            return formula;
        }
        match self.as_kind(formula) {
            Some((&Kind::Holds(sentence), sign)) => sentence.signed(sign),
            _ => self.kind(Kind::Everyone(formula)),
        }
    }

    /// The surrogate of `sentence`.
    pub(crate) fn holds(&mut self, sentence: Id) -> Id {
        debug_assert!(
            self.as_first_order(sentence).is_none(),
            "a formula about an individual is no sentence"
        );
        self.self_dual(|sentence| Operator(Kind::Holds(sentence)), sentence)
    }

    /// The conjuncts of `formula`, through nested conjunctions.
    pub(super) fn nested_conjuncts(&self, formula: Id) -> Vec<Id> {
        let negations = self.disjuncts(!formula);
        negations.into_iter().map(|negation| !negation).collect()
    }
}
