//! The first-order rule of the two-variable and guarded fragments.
//!
//! Between a type and its neighbours stands a *tuple*: a label about several individuals.
//!
//! | rule | formula | parts or neighbour |
//! |---|---|---|
//! | ∃ | a negated block | a tuple with fresh slots for its variables, the negated body, and all that is decided about the shared slots |
//! | fresh | a fresh slot | a type with all that the tuple says of the slot |
//! | guard | a fact that matches the guard of a block | the block is false of those slots, or its body is true |
//! | pair | two slots | the same for each unguarded block, in both directions |
//! | self | an unguarded block about one individual | its body with that individual in both slots |
//! | cut | slots that two labels share | all that either could assert of them is decided |
//!
//! Unguarded blocks also bind individuals that no tuple joins, so each two types must have a pair.
//!
//! Take `(exists x. P(x) & exists y. D(x, y) & Q(y)) & forall x, y. D(x, y) -> P(y)`. It has two *blocks*,
//! each about `x`: B is `forall y. D(x, y) -> P(y)`, and C is `forall y. !(D(x, y) & Q(y))`.
//!
//! 1. The first individual has the type `{P, !C, B}`. By cuts it also decides `Q` and `D(x, x)`, the rest
//!    of the *interface*.
//! 2. By (∃), `!C` needs a tuple. Slot 0 inherits that type, slot 1 is fresh, and the negated body of C
//!    is `D(0, 1) & Q(1)`.
//! 3. `D(0, 1)` matches the guard of B. B holds of slot 0, so by (guard) `P(1)` follows.
//! 4. By (fresh), slot 1 needs a type with `P` and `Q`. It gets B from the context, and needs nothing more.

use super::operator::{Block, Formulas, Head, Heads, Predication, Slots, place};
use super::pairs::Pairs;
use super::{cover, normal_form};
use crate::calculus::Internal;
use crate::calculus::{Extension, Witness};
use crate::dag::{FormulaSet, Id};
use crate::logics::monodic::framework::{Closure, FirstOrderRule, Kind, Neighbour, Structure};
use crate::run::{Interrupt, Reason, Run};
use crate::sat::Expansion;
use crate::syntax::{Expr, Op};
use std::ops::Range;

/// The most formulas that a cut over shared slots may have to decide.
const LARGEST_CUT: usize = 1 << 20;

/// The first-order rule of [`Fotl`](crate::Fotl).
pub struct Tuples {
    pub(super) heads: Heads,
    /// For each predicate, the blocks that it guards, each with the slots of the guard.
    guarded: Vec<Vec<(usize, Slots)>>,
    pub(super) unguarded: Vec<usize>,
    /// The sentences and the formulas about one individual that tuples may mention. Types and tuples decide them all.
    pub(super) interface: FormulaSet,
    cuts: Id,
    pub(super) pairs: Pairs,
}

/// A neighbour of a type or a tuple.
pub(super) enum Need {
    /// The type of this slot.
    Type(u32),
    /// The tuple that refutes this block. Its first slots are these of the label that needs it.
    Tuple { formula: Id, shared: Slots },
}

impl Tuples {
    pub(super) fn new(
        heads: Heads,
        formulas: &mut Formulas,
        run: &mut Run,
    ) -> Result<Self, Interrupt> {
        let mut guarded = vec![Vec::new(); heads.predicates.len()];
        let mut unguarded = Vec::new();
        let mut interface = Vec::new();
        for (number, block) in heads.blocks.iter().enumerate() {
            let leaves = formulas.leaves(block.body);
            run.step(8 * leaves.len())?;
            interface.extend(
                leaves
                    .iter()
                    .filter_map(|&leaf| match formulas.as_kind(leaf)?.0 {
                        &Kind::Rule(Predication::At(_, formula)) => Some(formula),
                        // A pair sees nothing but its two types, so they must tell it the value of each sentence.
                        Kind::Holds(_) => Some(leaf.positive()),
                        _ => None,
                    }),
            );
            let guard = formulas
                .disjuncts(block.body)
                .into_iter()
                .find_map(|disjunct| match formulas.as_first_order(disjunct)? {
                    (Predication::Apply(Head::Predicate(predicate), slots), false)
                        if formulas.slots(disjunct).len() == block.width as usize =>
                    {
                        Some((*predicate, slots.clone()))
                    }
                    _ => None,
                });
            match guard {
                _ if block.is_closure => {}
                Some((predicate, slots)) => guarded[predicate].push((number, slots)),
                None if block.width == 2 => unguarded.push(number),
                None => return Err(Reason::Incomplete.into()),
            }
        }
        let mut rule = Self {
            heads,
            guarded,
            unguarded,
            interface: FormulaSet::new(),
            cuts: Id::TRUE,
            pairs: Pairs::default(),
        };
        let shared = rule
            .heads
            .blocks
            .iter()
            .map(|block| block.free as usize)
            .max()
            .unwrap_or(0);
        if rule.assertable().any(|(_, arity)| {
            shared
                .checked_pow(arity as u32)
                .is_none_or(|count| count > LARGEST_CUT)
        }) {
            return Err(Reason::Incomplete.into());
        }
        interface.extend(
            rule.assertable()
                .map(|(head, arity)| formulas.diagonal(head, arity)),
        );
        rule.interface = interface.into_iter().collect();
        let cuts: Vec<Id> = rule
            .interface
            .iter()
            .map(|formula| cut(formulas, formula))
            .collect();
        rule.cuts = formulas.and(cuts);
        Ok(rule)
    }

    /// The predicates and blocks that may be asserted anywhere, with their arities.
    fn assertable(&self) -> impl Iterator<Item = (Head, usize)> + '_ {
        let predicates = self
            .heads
            .predicates
            .iter()
            .enumerate()
            .map(|(number, &(_, arity))| (Head::Predicate(number), arity));
        let blocks = self
            .heads
            .blocks
            .iter()
            .enumerate()
            .filter(|(_, block)| !block.is_closure);
        predicates.chain(blocks.map(|(number, block)| (Head::Block(number), block.free as usize)))
    }

    /// That the block is false of the first slots of `assignment`, or its body true of them all.
    fn instance(&self, formulas: &mut Formulas, number: usize, assignment: &[u32]) -> Id {
        let Block { free, body, .. } = self.heads.blocks[number];
        let parts = [
            !formulas.applied(Head::Block(number), assignment[..free as usize].into()),
            formulas.renamed(body, |slot| assignment[slot as usize]),
        ];
        formulas.or(parts)
    }

    /// The instances of the blocks whose guard is this fact.
    fn triggered(&self, formulas: &mut Formulas, predicate: usize, slots: &[u32]) -> Vec<Id> {
        let instance = |(number, guard): &(usize, Slots)| {
            let assignment: Slots = (0..self.heads.blocks[*number].width)
                .map(|variable| slots[place(guard, variable) as usize])
                .collect();
            let matches = guard
                .iter()
                .zip(slots)
                .all(|(&variable, &slot)| assignment[variable as usize] == slot);
            let instance = matches.then(|| self.instance(formulas, *number, &assignment))?;
            Some(if slots.iter().all(|&slot| slot == 0) {
                formulas.collapsed(instance)
            } else {
                instance
            })
        };
        self.guarded[predicate]
            .iter()
            .filter_map(instance)
            .collect()
    }

    /// A cut for each predicate and block, with each way to fill its arguments from `shared`.
    fn cuts_over(&self, formulas: &mut Formulas, shared: &[u32]) -> Vec<Id> {
        let mut cuts = Vec::new();
        let base = shared.len();
        for (head, arity) in self.assertable() {
            for filling in 0..base.pow(arity as u32) {
                // The digits of `filling` pick the slots.
                let slots = (0..arity as u32)
                    .map(|digit| shared[filling / base.pow(digit) % base])
                    .collect();
                let fact = formulas.applied(head, slots);
                cuts.push(cut(formulas, fact));
            }
        }
        cuts
    }

    /// A cut for each formula of the interface, about `slot`.
    fn cuts_at(&self, formulas: &mut Formulas, slot: u32) -> Vec<Id> {
        let decide = |formula: Id| {
            let there = formulas.at(slot, costly_side(formulas, formula));
            formulas.kind(Kind::Cut(there))
        };
        self.interface.iter().map(decide).collect()
    }

    /// Each unguarded block of slot 0 applied to slot 1, and the other way round.
    fn unguarded_instances(&self, formulas: &mut Formulas) -> Vec<Id> {
        let mut instances = Vec::new();
        for &block in &self.unguarded {
            instances.extend([
                self.instance(formulas, block, &[0, 1]),
                self.instance(formulas, block, &[1, 0]),
            ]);
        }
        instances
    }

    pub(super) fn needs(formulas: &Formulas, of: &FormulaSet) -> Vec<Need> {
        let need = |formula| match formulas.as_first_order(formula)? {
            (&Predication::Fresh(slot), true) => Some(Need::Type(slot)),
            (Predication::Apply(Head::Block(_), _), false) => Some(Need::Tuple {
                formula,
                shared: formulas.slots(formula),
            }),
            _ => None,
        };
        of.iter().filter_map(need).collect()
    }

    /// For the tuple that refutes the block `formula`: its negated body there, and its fresh slots.
    pub(super) fn counterexample(
        &self,
        formulas: &mut Formulas,
        formula: Id,
        shared: &[u32],
    ) -> (Id, Range<u32>) {
        let Some((Predication::Apply(Head::Block(number), slots), _)) =
            formulas.as_first_order(formula)
        else {
            unreachable!("a tuple refutes a block")
        };
        let Block {
            free, width, body, ..
        } = self.heads.blocks[*number];
        let fresh = shared.len() as u32..shared.len() as u32 + width - free;
        let assignment: Slots = slots
            .iter()
            .map(|&slot| place(shared, slot))
            .chain(fresh.clone())
            .collect();
        (
            !formulas.renamed(body, |slot| assignment[slot as usize]),
            fresh,
        )
    }

    /// What `of` passes on to a neighbour: each demand with the formula that it comes from.
    fn inherited(&self, formulas: &mut Formulas, of: &FormulaSet, need: &Need) -> Vec<(Id, Id)> {
        let passed = |formula: Id| {
            let demand = match (need, formulas.as_first_order(formula)) {
                (&Need::Type(slot), Some((&Predication::At(own, inner), sign))) if own == slot => {
                    inner.signed(sign)
                }
                (Need::Tuple { shared, .. }, _)
                    if shared.len() == 1 && self.interface.contains(formula.positive()) =>
                {
                    formulas.at(0, formula)
                }
                (
                    Need::Tuple { shared, .. },
                    Some((Predication::At(..) | Predication::Apply(..), _)),
                ) if shared.len() > 1
                    && formulas
                        .slots(formula)
                        .iter()
                        .all(|slot| shared.contains(slot)) =>
                {
                    formulas.renamed(formula, |slot| place(shared, slot))
                }
                _ => return None,
            };
            Some((demand, formula))
        };
        of.iter().filter_map(passed).collect()
    }
}

/// The side of `formula` that a cut tries last, since it may ask for a neighbour.
fn costly_side(formulas: &Formulas, formula: Id) -> Id {
    let is_block = matches!(
        formulas.as_first_order(formula),
        Some((Predication::Apply(Head::Block(_), _), _))
    );
    formula.signed(!is_block)
}

fn cut(formulas: &mut Formulas, formula: Id) -> Id {
    formulas.kind(Kind::Cut(costly_side(formulas, formula)))
}

impl FirstOrderRule for Tuples {
    type Operator = Predication;

    fn lower(&mut self, _: &mut Formulas, op: &Op, _: &[Id]) -> Id {
        unreachable!("{op:?} has variables, and is lowered with them")
    }

    fn expand(&mut self, formulas: &mut Formulas, formula: Id) -> Expansion {
        let Some((operator, sign)) = formulas.as_first_order(formula) else {
            return Expansion::elementary();
        };
        let (rule, parts): (_, Vec<Id>) = match (operator.clone(), sign) {
            (Predication::Apply(Head::Predicate(predicate), slots), true) => {
                ("guard", self.triggered(formulas, predicate, &slots))
            }
            (Predication::Apply(Head::Block(number), _), true)
                if self.unguarded.contains(&number) =>
            {
                (
                    "self",
                    vec![formulas.collapsed(self.heads.blocks[number].body)],
                )
            }
            (Predication::Apply(Head::Block(_), _), false) if formulas.slots(formula).len() > 1 => {
                let mut shared = formulas.slots(formula);
                shared.sort_unstable();
                (
                    "cut",
                    vec![formulas.first_order(Predication::Decided(shared))],
                )
            }
            (Predication::Decided(shared), true) => ("cut", self.cuts_over(formulas, &shared)),
            (Predication::Fresh(slot), true) => ("cut", self.cuts_at(formulas, slot)),
            (Predication::Pair, true) => ("pair", self.unguarded_instances(formulas)),
            _ => return Expansion::elementary(),
        };
        Expansion {
            work: 32 * parts.len(),
            ..Expansion::alpha(rule, parts).kept()
        }
    }

    fn neighbours(&mut self, formulas: &mut Formulas, of: &FormulaSet) -> Vec<Neighbour> {
        let needs = Self::needs(formulas, of);
        let neighbour = |need: &Need| {
            let mut demands: Vec<Id> = self
                .inherited(formulas, of, need)
                .into_iter()
                .map(|(demand, _)| demand)
                .collect();
            if let Need::Tuple { formula, shared } = need {
                let (counterexample, fresh) = self.counterexample(formulas, *formula, shared);
                demands.push(counterexample);
                demands.extend(
                    fresh
                        .map(Predication::Fresh)
                        .chain([Predication::Pair])
                        .map(|mark| formulas.first_order(mark)),
                );
                demands.push(formulas.kind(Kind::Tuple));
            }
            Neighbour {
                relation: None,
                demands: demands.into_iter().collect(),
            }
        };
        needs.iter().map(neighbour).collect()
    }

    fn blame(
        &mut self,
        formulas: &mut Formulas,
        of: &FormulaSet,
        index: usize,
        demands: &FormulaSet,
    ) -> FormulaSet {
        let need = Self::needs(formulas, of).swap_remove(index);
        let reason = match need {
            Need::Type(slot) => formulas.first_order(Predication::Fresh(slot)),
            Need::Tuple { formula, .. } => formula,
        };
        let inherited = self.inherited(formulas, of, &need).into_iter();
        inherited
            .filter(|&(demand, _)| demands.contains(demand))
            .map(|(_, cause)| cause)
            .chain([reason])
            .collect()
    }

    fn show(&self, operator: &Predication, asserted: bool) -> (String, Vec<Id>) {
        let not = if asserted { "" } else { "!" };
        let listed = |slots: &mut dyn Iterator<Item = u32>| {
            slots
                .map(|slot| format!("x{slot}"))
                .collect::<Vec<_>>()
                .join(", ")
        };
        match operator {
            Predication::Apply(Head::Predicate(number), slots) => (
                format!(
                    "{not}{}({})",
                    self.heads.predicates[*number].0,
                    listed(&mut slots.iter().copied())
                ),
                vec![],
            ),
            Predication::Apply(Head::Block(number), slots) => {
                let Block {
                    free, width, body, ..
                } = self.heads.blocks[*number];
                let arguments = if slots.iter().copied().eq(0..free) {
                    String::new()
                } else {
                    format!("({})", listed(&mut slots.iter().copied()))
                };
                (
                    format!(
                        "({} {}. {{}}){arguments}",
                        if asserted { "forall" } else { "exists" },
                        listed(&mut (free..width))
                    ),
                    vec![body.signed(asserted)],
                )
            }
            Predication::At(slot, formula) => {
                (format!("(x{slot} : {{}})"), vec![formula.signed(asserted)])
            }
            Predication::Fresh(_) | Predication::Pair | Predication::Decided(_) => {
                (format!("{not}mark"), vec![])
            }
        }
    }

    fn lower_sentence(
        &mut self,
        _: Internal,
        formulas: &mut Formulas,
        expr: &Expr,
        run: &mut Run,
    ) -> Result<Option<Extension>, Interrupt> {
        let known = (self.heads.predicates.len(), self.heads.blocks.len());
        let Closure { sentence, is_open } =
            normal_form::lower(expr, formulas, &mut self.heads, run)?;
        // The interface and the guards were worked out for the predicates and blocks that there were.
        Ok(Some(match is_open {
            _ if known != (self.heads.predicates.len(), self.heads.blocks.len()) => {
                Extension::Outgrown
            }
            true => Extension::Existential(sentence),
            false => Extension::Added(sentence),
        }))
    }

    fn cuts(&self, _: Internal) -> Id {
        self.cuts
    }

    fn conflict(
        &mut self,
        _: Internal,
        formulas: &mut Formulas,
        types: &[&FormulaSet],
        run: &mut Run,
    ) -> Result<Option<[FormulaSet; 2]>, Interrupt> {
        self.unpairable(formulas, types, run)
    }

    fn structure(
        &mut self,
        _: Internal,
        formulas: &mut Formulas,
        graph: &Witness<'_, FormulaSet>,
        run: &mut Run,
    ) -> Result<Structure, Interrupt> {
        cover::structure(self, formulas, graph, run)
    }
}
