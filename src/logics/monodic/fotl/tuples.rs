//! The first-order rule of the two-variable and guarded fragments.
//!
//! Between a type and its neighbours stands a *tuple*: a label about several individuals.
//!
//! | rule | formula | parts or neighbour |
//! |---|---|---|
//! | ∃ | a negated block | a tuple with fresh slots for its variables, and its negated body |
//! | fresh | a fresh slot | a type with all that the tuple says of the slot |
//! | guard | a fact that matches a block's guard | the block is false there, or its body is true |
//! | pair | two slots | the same for each unguarded block, in both directions |
//! | self | an unguarded block about one individual | its body with that individual in both slots |
//! | cut | slots that two labels share | all that either could assert of them is decided |
//!
//! The tuple of (∃) also inherits all that is decided about the slots that it shares. Unguarded
//! blocks also bind individuals that no tuple joins, so every two types must have a
//! [pair](super::pairs).
//!
//! Take `(exists x. P(x) & exists y. D(x, y) & Q(y)) & forall x, y. D(x, y) -> P(y)`. It has two
//! *blocks*, each about `x`: B is `forall y. D(x, y) -> P(y)`, and C is
//! `forall y. !(D(x, y) & Q(y))`.
//!
//! 1. The first individual has the type `{P, !C, B}`. By cuts it also decides `Q` and `D(x, x)`,
//!    the rest of the *interface*.
//! 2. By (∃), `!C` needs a tuple. Slot 0 inherits that type, slot 1 is fresh, and the negated body
//!    of C is `D(0, 1) & Q(1)`.
//! 3. `D(0, 1)` matches the guard of B. B holds of slot 0, so by (guard) `P(1)` follows.
//! 4. By (fresh), slot 1 needs a type with `P` and `Q`. It gets B from the context, and needs
//!    nothing more.

use super::expand::cut;
use super::neighbours::needs;
use super::operator::{Block, Formulas, Head, Heads, Predication, Slots};
use super::pairs::Pairs;
use super::{cover, normal_form};
use crate::calculus::{Extension, Internal, Witness};
use crate::dag::{FormulaSet, Id};
use crate::logics::monodic::framework::{FirstOrderRule, Kind, Neighbour, Structure, TupleRule};
use crate::run::{Interrupt, Reason, Run};
use crate::sat::Expansion;
use crate::syntax::{Expr, Op};

/// The most facts of one predicate or block that a cut over shared slots may have to decide.
const MAX_FACTS_PER_CUT: usize = 1 << 20;

/// The first-order rule of [`Fotl`](crate::Fotl).
pub struct Tuples {
    pub(super) heads: Heads,
    /// For each predicate, its occurrences as a guard.
    pub(super) guards: Vec<Vec<Guard>>,
    /// The blocks without a guard. Each has two variables.
    pub(super) unguarded: Vec<usize>,
    /// The sentences and the formulas about one individual that tuples may mention. Types and
    /// tuples decide them all.
    pub(super) interface: FormulaSet,
    /// The conjunction of the cuts that make a type decide the interface.
    cuts: Id,
    pub(super) pairs: Pairs,
}

/// An occurrence of a predicate as the guard of a block.
#[derive(Clone)]
pub(super) struct Guard {
    pub(super) block: usize,
    /// The arguments of the predicate. Each variable of the block is among them.
    pub(super) variables: Slots,
}

impl Tuples {
    /// # Errors
    /// With [`Reason::Incomplete`] if a block has no guard and more than two variables, or if a cut
    /// would be too large.
    pub(super) fn new(
        heads: Heads,
        formulas: &mut Formulas,
        run: &mut Run,
    ) -> Result<Self, Interrupt> {
        let mut guards = vec![Vec::new(); heads.predicates.len()];
        let mut unguarded = Vec::new();
        let mut interface = Vec::new();
        for (index, block) in heads.blocks.iter().enumerate() {
            let leaves = formulas.leaves(block.body);
            run.step(8 * leaves.len())?;
            interface.extend(
                leaves
                    .iter()
                    .filter_map(|&leaf| interface_formula(formulas, leaf)),
            );
            if block.is_closure {
                continue;
            }
            match find_guard(formulas, block) {
                Some((predicate, variables)) => guards[predicate].push(Guard {
                    block: index,
                    variables,
                }),
                None if block.width == 2 => unguarded.push(index),
                None => return Err(Reason::Incomplete.into()),
            }
        }
        if has_too_large_cut(&heads) {
            return Err(Reason::Incomplete.into());
        }
        for (head, arity) in heads.assertable() {
            interface.push(formulas.diagonal(head, arity));
        }
        let interface = FormulaSet::from_iter(interface);
        let cuts: Vec<Id> = interface
            .iter()
            .map(|formula| cut(formulas, formula))
            .collect();
        Ok(Self {
            heads,
            guards,
            unguarded,
            interface,
            cuts: formulas.and(cuts),
            pairs: Pairs::default(),
        })
    }
}

/// The formula that a leaf of a block's body adds to the interface, if any.
fn interface_formula(formulas: &Formulas, leaf: Id) -> Option<Id> {
    match formulas.as_kind(leaf)? {
        (&Kind::Rule(Predication::At(_, formula)), _) => Some(formula),
        // A pair sees nothing but its two types, so they must tell it the value of each sentence.
        (Kind::Holds(_), _) => Some(leaf.positive()),
        _ => None,
    }
}

/// The predicate and the arguments of a negated disjunct that has all variables of `block`.
fn find_guard(formulas: &Formulas, block: &Block) -> Option<(usize, Slots)> {
    for disjunct in formulas.disjuncts(block.body) {
        if let Some((Predication::Apply(Head::Predicate(predicate), arguments), false)) =
            formulas.as_first_order(disjunct)
            && formulas.slots(disjunct).len() == block.width as usize
        {
            return Some((*predicate, arguments.clone()));
        }
    }
    None
}

fn has_too_large_cut(heads: &Heads) -> bool {
    let shared_slots = heads.blocks.iter().map(|block| block.free as usize);
    let max_shared = shared_slots.max().unwrap_or(0);
    heads.assertable().any(|(_, arity)| {
        let facts = max_shared.checked_pow(arity as u32);
        facts.is_none_or(|facts| facts > MAX_FACTS_PER_CUT)
    })
}

impl FirstOrderRule for Tuples {
    type Operator = Predication;

    fn lower(&mut self, _: &mut Formulas, op: &Op, _: &[Id]) -> Id {
        unreachable!("{op:?} has variables, and is lowered with them")
    }

    fn expand(&mut self, formulas: &mut Formulas, formula: Id) -> Expansion {
        self.expansion(formulas, formula)
    }

    fn neighbours(&mut self, formulas: &mut Formulas, state: &FormulaSet) -> Vec<Neighbour> {
        needs(formulas, state)
            .iter()
            .map(|need| self.neighbour(formulas, state, need))
            .collect()
    }

    fn blame(
        &mut self,
        formulas: &mut Formulas,
        state: &FormulaSet,
        index: usize,
        demands: &FormulaSet,
    ) -> FormulaSet {
        let need = &needs(formulas, state)[index];
        self.causes(formulas, state, need, demands)
    }

    fn show(&self, operator: &Predication, asserted: bool) -> (String, Vec<Id>) {
        self.heads.show(operator, asserted)
    }

    fn as_tuple_rule(&mut self, _: Internal) -> Option<&mut dyn TupleRule<Predication>> {
        Some(self)
    }
}

impl TupleRule<Predication> for Tuples {
    fn cuts(&self) -> Id {
        self.cuts
    }

    fn lower_sentence(
        &mut self,
        formulas: &mut Formulas,
        expr: &Expr,
        run: &mut Run,
    ) -> Result<Extension, Interrupt> {
        let old_count = self.heads.count();
        let closure = normal_form::lower(expr, formulas, &mut self.heads, run)?;
        // The interface and the guards were worked out for the old predicates and blocks.
        if self.heads.count() > old_count {
            return Ok(Extension::Outgrown);
        }
        Ok(closure.extension())
    }

    fn conflict(
        &mut self,
        formulas: &mut Formulas,
        types: &[&FormulaSet],
        run: &mut Run,
    ) -> Result<Option<[FormulaSet; 2]>, Interrupt> {
        self.find_unpairable(formulas, types, run)
    }

    fn structure(
        &mut self,
        formulas: &mut Formulas,
        graph: &Witness<'_, FormulaSet>,
        run: &mut Run,
    ) -> Result<Structure, Interrupt> {
        cover::structure(self, formulas, graph, run)
    }
}
