//! Hash-consed formulas in negation normal form, and sets of them.
//!
//! As in section 5 of the interval paper, a formula and its negation are numbered 2n and 2n + 1.
//! A node is stored in one polarity only: `|` is a negated `&`, and `R` a negated `U`.

mod boolean;
mod lower;
mod set;
mod show;
mod simplify;
mod skeleton;
mod sources;

pub(crate) use lower::Junction;
pub use set::FormulaSet;
pub(crate) use skeleton::Skeleton;

use crate::gather::Gather;
use crate::hash::Interner;
use crate::sizes::array;
use crate::syntax::Name;
use smallvec::SmallVec;
use std::hash::Hash;

/// The number of a formula in a [`Dag`]. `!id` is the number of its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(u32);

impl Id {
    /// `true`, in every [`Dag`].
    pub const TRUE: Self = Self(0);
    /// `false`, in every [`Dag`].
    pub const FALSE: Self = Self(1);

    #[inline]
    pub(crate) fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    #[inline]
    pub(crate) fn positive(self) -> Self {
        Self(self.0 & !1)
    }

    /// Itself if `sign`, else its negation.
    #[inline]
    pub(crate) fn signed(self, sign: bool) -> Self {
        Self(self.0 ^ u32::from(!sign))
    }

    /// The number by which a journal knows it.
    pub(crate) fn number(self) -> u32 {
        self.0
    }

    pub(crate) const fn numbered(number: u32) -> Self {
        Self(number)
    }

    /// The n of 2n and 2n + 1.
    #[inline]
    pub(crate) fn node(self) -> usize {
        self.0 as usize >> 1
    }
}

impl std::ops::Not for Id {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

pub(crate) type Ids = SmallVec<[Id; 4]>;

/// The top of a formula in a [`Dag`]. A `bool` says whether it is asserted or negated.
#[non_exhaustive]
pub enum View<'a, K> {
    /// `true` or `false`.
    Constant(bool),
    /// A proposition.
    Atom(&'a Name, bool),
    /// The conjunction of these.
    And(&'a [Id]),
    /// The negated conjunction of these: the disjunction of their negations.
    NotAnd(&'a [Id]),
    /// `X a`
    Next(Id),
    /// `a U b`
    Until(Id, Id),
    /// `a R b`
    Release(Id, Id),
    /// The mark that a state puts off this until.
    Postponed(Id, bool),
    /// An operator of the logic's own.
    Own(&'a K, bool),
}

/// The formulas of one decision. `K` is the type of the logic's own operators.
///
/// Equal formulas get the same [`Id`], and the numbering grows as rules make new ones.
///
/// ```
/// use temporal_tableaux::calculus::{Dag, Id};
///
/// let mut dag = Dag::<()>::new();
/// let p = dag.atom(&"p".into());
/// assert_eq!(dag.next(!p), !dag.next(p));
/// assert_eq!(dag.and([p, !p]), Id::FALSE);
/// ```
pub struct Dag<K> {
    pub(crate) skeleton: Skeleton,
    operators: Interner<K>,
    /// For each operator, its formula.
    formulas: Vec<Id>,
}

impl<K: Hash + Eq> Default for Dag<K> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: Hash + Eq> Dag<K> {
    /// A DAG that holds only `true` and `false`.
    pub fn new() -> Self {
        Self { skeleton: Skeleton::new(), operators: Interner::default(), formulas: Vec::new() }
    }

    pub(crate) fn cost(&self, formula: Id) -> u16 {
        self.skeleton.cost(formula)
    }

    /// The proposition `name`.
    pub fn atom(&mut self, name: &Name) -> Id {
        self.skeleton.atom(name)
    }

    /// A formula with an operator of the logic's own.
    pub fn own(&mut self, operator: K) -> Id {
        self.own_costing(operator, [2, 2])
    }

    /// `costs` are those of the formula and of its negation.
    pub(crate) fn own_costing(&mut self, operator: K, costs: [u16; 2]) -> Id {
        let (number, is_new) = self.operators.insert(operator);
        if is_new {
            let bytes = self.operators.heap_bytes() + array(&self.formulas);
            self.formulas.push(self.skeleton.add_own(number, costs, bytes));
        }
        self.formulas[number]
    }

    /// The formula with this operator, if it has been made.
    pub(crate) fn find_own(&self, operator: K) -> Option<Id> {
        self.operators.find(&operator).map(|number| self.formulas[number])
    }

    /// The conjunction of `operands`.
    pub fn and(&mut self, operands: impl IntoIterator<Item = Id>) -> Id {
        self.skeleton.and(&operands.into_iter().gather::<Ids>())
    }

    /// The disjunction of `operands`.
    pub fn or(&mut self, operands: impl IntoIterator<Item = Id>) -> Id {
        self.skeleton.or(&operands.into_iter().gather::<Ids>())
    }

    /// `a <-> b`
    pub fn iff(&mut self, a: Id, b: Id) -> Id {
        self.skeleton.iff(a, b)
    }

    /// `X operand`, which is its own dual.
    pub fn next(&mut self, operand: Id) -> Id {
        self.skeleton.next(operand)
    }

    /// `hold U goal`
    pub fn until(&mut self, hold: Id, goal: Id) -> Id {
        self.skeleton.until(hold, goal)
    }

    /// `trigger R invariant`
    pub fn release(&mut self, trigger: Id, invariant: Id) -> Id {
        self.skeleton.release(trigger, invariant)
    }

    /// The mark that a state puts `eventuality` off.
    pub(crate) fn postponed(&mut self, eventuality: Id) -> Id {
        self.skeleton.postponed(eventuality)
    }
}

impl<K> Dag<K> {
    /// The top of `formula`.
    ///
    /// # Panics
    /// If `formula` comes from another, larger DAG.
    #[inline]
    pub fn view(&self, formula: Id) -> View<'_, K> {
        match self.skeleton.view(formula) {
            View::Constant(value) => View::Constant(value),
            View::Atom(name, sign) => View::Atom(name, sign),
            View::And(operands) => View::And(operands),
            View::NotAnd(operands) => View::NotAnd(operands),
            View::Next(operand) => View::Next(operand),
            View::Until(hold, goal) => View::Until(hold, goal),
            View::Release(trigger, invariant) => View::Release(trigger, invariant),
            View::Postponed(eventuality, sign) => View::Postponed(eventuality, sign),
            View::Own(&number, sign) => View::Own(&self.operators[number], sign),
        }
    }

    /// As [`View::Own`], for less: states are often scanned for these alone.
    #[inline]
    pub(crate) fn as_own(&self, formula: Id) -> Option<(&K, bool)> {
        Some((&self.operators[self.skeleton.own_number(formula)?], formula.is_positive()))
    }
}
