//! Formulas about several individuals.
//!
//! Individuals are numbered *slots*. Such a formula is a Boolean combination of sentences, of
//! [`Predication::At`], and of predicates and blocks applied to two or more distinct slots. Applied
//! to zeros alone, a predicate or block is a formula about one individual.

use crate::dag::Id;
use crate::logics::monodic::framework;
use crate::logics::monodic::framework::{Kind, Operator};
use crate::syntax::Name;
use crate::util::hash::Interner;
use smallvec::SmallVec;

pub(super) type Formulas = framework::Formulas<Predication>;
pub(super) type Slots = SmallVec<[u32; 4]>;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Predication {
    Apply(Head, Slots),
    /// The individual in this slot satisfies the formula.
    At(u32, Id),
    /// The individual in this slot is new in this tuple.
    Fresh(u32),
    /// Slots 0 and 1 satisfy what unguarded blocks ask of every pair.
    Pair,
    /// Every predicate and block over these slots is decided.
    Decided(Slots),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Head {
    Predicate(usize),
    Block(usize),
}

/// `forall` over some variables. Its body has the free variables in the first slots, then those.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Block {
    pub(super) free: u32,
    pub(super) width: u32,
    pub(super) body: Id,
    /// It closes the free variables of the whole formula, and so only ever stands negated.
    pub(super) is_closure: bool,
}

#[derive(Default)]
pub(super) struct Heads {
    /// With their arities, which are two or more.
    pub(super) predicates: Interner<(Name, usize)>,
    pub(super) blocks: Interner<Block>,
}

impl Formulas {
    pub(super) fn at(&mut self, slot: u32, formula: Id) -> Id {
        match self.as_kind(formula) {
            Some((Kind::Holds(_), _)) => formula,
            _ => self.self_dual(
                |formula| Operator(Kind::Rule(Predication::At(slot, formula))),
                formula,
            ),
        }
    }

    /// `head` about the current individual alone.
    pub(super) fn diagonal(&mut self, head: Head, arity: usize) -> Id {
        self.raw(head, smallvec::smallvec![0; arity])
    }

    fn raw(&mut self, head: Head, slots: Slots) -> Id {
        let costs = if matches!(head, Head::Predicate(_)) {
            [1, 0]
        } else {
            [1, 4]
        };
        self.own_costing(Operator(Kind::Rule(Predication::Apply(head, slots))), costs)
    }

    pub(super) fn applied(&mut self, head: Head, slots: Slots) -> Id {
        if slots.iter().any(|&slot| slot != slots[0]) {
            return self.raw(head, slots);
        }
        let diagonal = self.diagonal(head, slots.len());
        self.at(slots[0], diagonal)
    }

    /// The slots that a leaf is about, in order of appearance.
    pub(super) fn slots(&self, leaf: Id) -> Slots {
        let mut distinct = Slots::new();
        match self.as_first_order(leaf) {
            Some((&Predication::At(slot, _), _)) => distinct.push(slot),
            Some((Predication::Apply(_, slots), _)) => slots
                .iter()
                .for_each(|slot| distinct.extend((!distinct.contains(slot)).then_some(*slot))),
            _ => {}
        }
        distinct
    }

    pub(super) fn renamed(&mut self, formula: Id, rename: impl Fn(u32) -> u32) -> Id {
        self.rewrite(formula, |formulas, leaf| {
            match formulas.as_first_order(leaf) {
                Some((&Predication::At(slot, inner), sign)) => {
                    formulas.at(rename(slot), inner).signed(sign)
                }
                Some((Predication::Apply(head, slots), sign)) => formulas
                    .applied(*head, slots.iter().copied().map(&rename).collect())
                    .signed(sign),
                _ => leaf,
            }
        })
    }

    /// `formula` with one individual in all slots, as a formula about that individual.
    pub(super) fn collapsed(&mut self, formula: Id) -> Id {
        self.rewrite(formula, |formulas, leaf| {
            match formulas.as_first_order(leaf) {
                Some((&Predication::At(_, inner), sign)) => inner.signed(sign),
                Some((Predication::Apply(head, slots), sign)) => {
                    formulas.diagonal(*head, slots.len()).signed(sign)
                }
                _ => leaf,
            }
        })
    }
}

/// The place of `slot` among `slots`.
pub(super) fn place(slots: &[u32], slot: u32) -> u32 {
    slots.iter().take_while(|&&other| other != slot).count() as u32
}
