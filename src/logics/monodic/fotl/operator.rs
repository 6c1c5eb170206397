//! Formulas about several individuals.
//!
//! Individuals are numbered *slots*. Such a formula is a Boolean combination of sentences, of
//! [`Predication::At`], and of predicates and blocks applied to two or more distinct slots. Applied
//! to zeros alone, a predicate or block is a formula about one individual.

use crate::dag::{Costs, Id};
use crate::logics::monodic::framework::{self, Kind, Operator};
use crate::syntax::Name;
use crate::util::hash::Interner;
use smallvec::{SmallVec, smallvec};

/// What a predicate costs a β rule. Denying it is free, so relations stay small.
const PREDICATE_COSTS: Costs = Costs {
    asserted: 1,
    negated: 0,
};
/// What a block costs a β rule. Denying it asks for a tuple, so that is tried last.
const BLOCK_COSTS: Costs = Costs {
    asserted: 1,
    negated: 4,
};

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

/// What is applied to slots, by its index in [`Heads`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Head {
    Predicate(usize),
    Block(usize),
}

#[derive(PartialEq, Eq, Hash)]
pub(super) struct Predicate {
    pub(super) name: Name,
    /// Two or more.
    pub(super) arity: usize,
}

/// `forall` over some variables. In the body, the free variables have the first slots, and the
/// bound variables the others.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Block {
    /// The number of free variables.
    pub(super) free: u32,
    /// The number of free and bound variables.
    pub(super) width: u32,
    pub(super) body: Id,
    /// The block closes the free variables of the whole formula, and so only ever stands negated.
    pub(super) is_closure: bool,
}

#[derive(Default)]
pub(super) struct Heads {
    pub(super) predicates: Interner<Predicate>,
    pub(super) blocks: Interner<Block>,
}

impl Heads {
    /// The number of predicates and blocks. It never shrinks.
    pub(super) fn count(&self) -> usize {
        self.predicates.len() + self.blocks.len()
    }

    /// The predicates and blocks that may be asserted anywhere, with their arities.
    pub(super) fn assertable(&self) -> impl Iterator<Item = (Head, usize)> {
        let predicates = self
            .predicates
            .iter()
            .enumerate()
            .map(|(index, predicate)| (Head::Predicate(index), predicate.arity));
        let blocks = self
            .blocks
            .iter()
            .enumerate()
            .filter(|(_, block)| !block.is_closure)
            .map(|(index, block)| (Head::Block(index), block.free as usize));
        predicates.chain(blocks)
    }

    /// As [`FirstOrderRule::show`](framework::FirstOrderRule::show).
    pub(super) fn show(&self, operator: &Predication, asserted: bool) -> (String, Vec<Id>) {
        let not = if asserted { "" } else { "!" };
        match operator {
            Predication::Apply(Head::Predicate(index), slots) => {
                let name = &self.predicates[*index].name;
                let arguments = show_slots(slots.iter().copied());
                (format!("{not}{name}({arguments})"), vec![])
            }
            Predication::Apply(Head::Block(index), slots) => {
                let block = &self.blocks[*index];
                let quantifier = if asserted { "forall" } else { "exists" };
                let bound = show_slots(block.free..block.width);
                let arguments = if slots.iter().copied().eq(0..block.free) {
                    String::new()
                } else {
                    format!("({})", show_slots(slots.iter().copied()))
                };
                let text = format!("({quantifier} {bound}. {{}}){arguments}");
                (text, vec![block.body.signed(asserted)])
            }
            Predication::At(slot, formula) => {
                (format!("(x{slot} : {{}})"), vec![formula.signed(asserted)])
            }
            Predication::Fresh(_) | Predication::Pair | Predication::Decided(_) => {
                (format!("{not}mark"), vec![])
            }
        }
    }
}

fn show_slots(slots: impl Iterator<Item = u32>) -> String {
    let names: Vec<String> = slots.map(|slot| format!("x{slot}")).collect();
    names.join(", ")
}

impl Formulas {
    /// The formula that the individual in `slot` satisfies `formula`. A sentence stays as it is.
    pub(super) fn at(&mut self, slot: u32, formula: Id) -> Id {
        if let Some((Kind::Holds(_), _)) = self.as_kind(formula) {
            return formula;
        }
        let operator = |formula| Operator(Kind::Rule(Predication::At(slot, formula)));
        self.self_dual(operator, formula)
    }

    /// `head` with the current individual as each argument.
    pub(super) fn diagonal(&mut self, head: Head, arity: usize) -> Id {
        self.intern_application(head, smallvec![0; arity])
    }

    /// `head` applied to `slots`, as a formula about slots.
    pub(super) fn application(&mut self, head: Head, slots: Slots) -> Id {
        if slots.iter().any(|&slot| slot != slots[0]) {
            return self.intern_application(head, slots);
        }
        let diagonal = self.diagonal(head, slots.len());
        self.at(slots[0], diagonal)
    }

    fn intern_application(&mut self, head: Head, slots: Slots) -> Id {
        let costs = match head {
            Head::Predicate(_) => PREDICATE_COSTS,
            Head::Block(_) => BLOCK_COSTS,
        };
        self.kind_with_costs(Kind::Rule(Predication::Apply(head, slots)), costs)
    }

    /// The distinct slots that a leaf is about, in order of appearance.
    pub(super) fn slots(&self, leaf: Id) -> Slots {
        let mut distinct = Slots::new();
        match self.as_first_order(leaf) {
            Some((&Predication::At(slot, _), _)) => distinct.push(slot),
            Some((Predication::Apply(_, slots), _)) => {
                for &slot in slots {
                    if !distinct.contains(&slot) {
                        distinct.push(slot);
                    }
                }
            }
            _ => {}
        }
        distinct
    }

    /// `formula` with each slot renamed.
    pub(super) fn rename_slots(&mut self, formula: Id, rename: impl Fn(u32) -> u32) -> Id {
        self.rewrite(formula, |formulas, leaf| {
            match formulas.as_first_order(leaf) {
                Some((&Predication::At(slot, inner), sign)) => {
                    formulas.at(rename(slot), inner).signed(sign)
                }
                Some((Predication::Apply(head, slots), sign)) => {
                    let renamed = slots.iter().copied().map(&rename).collect();
                    formulas.application(*head, renamed).signed(sign)
                }
                _ => leaf,
            }
        })
    }

    /// `formula` with one individual in all slots, as a formula about that individual.
    pub(super) fn collapse_slots(&mut self, formula: Id) -> Id {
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

/// The first index of `slot` in `slots`, which must contain it.
pub(super) fn index_of(slots: &[u32], slot: u32) -> u32 {
    debug_assert!(slots.contains(&slot));
    slots.iter().take_while(|&&other| other != slot).count() as u32
}
