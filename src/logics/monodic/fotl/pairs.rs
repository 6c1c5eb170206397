//! What unguarded blocks ask of two individuals that no tuple joins.
//!
//! A *pair* is a state about two slots: a 2-type of the two-variable fragment. Every two types of a
//! flock must have one.

use super::operator::{Formulas, Predication};
use super::tuples::Tuples;
use crate::dag::FormulaSet;
use crate::run::{Interrupt, Reservation, Run};
use crate::sat::{Request, Saturation, Saturator};
use crate::util::hash::{Interner, Map};
use std::mem;

/// The memory of a pair and its key in the table, without their heap blocks.
const BYTES_PER_PAIR: usize = 160;

#[derive(Default)]
pub(super) struct Pairs {
    saturator: Saturator,
    /// The pair for two types, each projected to the interface.
    known: Map<[FormulaSet; 2], FormulaSet>,
    reservation: Reservation,
}

/// Whether two types have a pair.
pub(super) enum Pairing {
    Pair(FormulaSet),
    /// These parts of the two types rule out every pair.
    Conflict([FormulaSet; 2]),
}

impl Tuples {
    /// Parts of two of `types` that have no pair, if there are such parts.
    pub(super) fn find_unpairable(
        &mut self,
        formulas: &mut Formulas,
        types: &[&FormulaSet],
        run: &mut Run,
    ) -> Result<Option<[FormulaSet; 2]>, Interrupt> {
        if self.unguarded.is_empty() {
            return Ok(None);
        }
        let mut distinct = Interner::default();
        distinct.extend(types.iter().map(|ty| self.project(ty)));
        for (index, first) in distinct.iter().enumerate() {
            for second in &distinct[..=index] {
                if let Pairing::Conflict(parts) = self.pair(formulas, [first, second], run)? {
                    return Ok(Some(parts));
                }
            }
        }
        Ok(None)
    }

    /// Looks for a pair that has `types` in its two slots.
    pub(super) fn pair(
        &mut self,
        formulas: &mut Formulas,
        types: [&FormulaSet; 2],
        run: &mut Run,
    ) -> Result<Pairing, Interrupt> {
        run.step(4 + types[0].len() + types[1].len())?;
        let key = types.map(|ty| self.project(ty));
        if let Some(pair) = self.pairs.known.get(&key) {
            return Ok(Pairing::Pair(pair.clone()));
        }
        let mut label = vec![formulas.first_order(Predication::Pair)];
        for (ty, slot) in key.iter().zip(0..) {
            label.extend(ty.iter().map(|formula| formulas.at(slot, formula)));
        }
        match self.saturate_pair(formulas, &FormulaSet::from_iter(label), run)? {
            Saturation::Open(pair) => {
                let blocks = key[0].heap_bytes() + key[1].heap_bytes() + pair.heap_bytes();
                run.attach(&mut self.pairs.reservation);
                self.pairs.reservation.add(BYTES_PER_PAIR + blocks);
                let pair = self.pairs.known.entry(key).or_insert(pair);
                Ok(Pairing::Pair(pair.clone()))
            }
            Saturation::Closed(clash) => {
                let part_in_clash = |slot: u32| {
                    key[slot as usize]
                        .iter()
                        .filter(|&formula| clash.demands.contains(formulas.at(slot, formula)))
                        .collect()
                };
                Ok(Pairing::Conflict([0, 1].map(part_in_clash)))
            }
        }
    }

    fn saturate_pair(
        &mut self,
        formulas: &mut Formulas,
        label: &FormulaSet,
        run: &mut Run,
    ) -> Result<Saturation<FormulaSet>, Interrupt> {
        // The rule borrows all of `self`, so the saturator is taken out meanwhile.
        let mut saturator = mem::take(&mut self.pairs.saturator);
        let rule = |formula| match formulas.as_first_order(formula) {
            Some(_) => self.expansion(formulas, formula),
            None => formulas.expand(formula),
        };
        let outcome = saturator.saturate(&Request::new(label), run, rule);
        self.pairs.saturator = saturator;
        outcome
    }

    /// The formulas of a type that its pairs depend on.
    fn project(&self, ty: &FormulaSet) -> FormulaSet {
        ty.iter()
            .filter(|formula| self.interface.contains(formula.positive()))
            .collect()
    }
}
