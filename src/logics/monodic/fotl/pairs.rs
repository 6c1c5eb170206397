//! What unguarded blocks ask of two individuals that no tuple joins.

use super::operator::{Formulas, Predication};
use super::tuples::Tuples;
use crate::dag::FormulaSet;
use crate::logics::monodic::framework::FirstOrderRule;
use crate::run::{Interrupt, Reservation, Run};
use crate::sat::{Request, Saturation, Saturator};
use crate::util::hash::{Interner, Map};

/// Two types, or parts of them.
type Two = [FormulaSet; 2];

#[derive(Default)]
pub(super) struct Pairs {
    saturator: Saturator,
    /// The pair for two types, each cut down to the interface.
    known: Map<Two, FormulaSet>,
    reservation: Reservation,
}

impl Tuples {
    /// Parts of two of `types` that have no pair, if there are such.
    pub(super) fn unpairable(
        &mut self,
        formulas: &mut Formulas,
        types: &[&FormulaSet],
        run: &mut Run,
    ) -> Result<Option<Two>, Interrupt> {
        if self.unguarded.is_empty() {
            return Ok(None);
        }
        let mut distinct = Interner::default();
        distinct.extend(types.iter().map(|own| self.projected(own)));
        for (index, first) in distinct.iter().enumerate() {
            for second in &distinct[..=index] {
                if let Err(parts) = self.pair(formulas, [first, second], run)? {
                    return Ok(Some(parts));
                }
            }
        }
        Ok(None)
    }

    /// The pair for two types, or the parts of them that rule one out.
    pub(super) fn pair(
        &mut self,
        formulas: &mut Formulas,
        types: [&FormulaSet; 2],
        run: &mut Run,
    ) -> Result<Result<FormulaSet, Two>, Interrupt> {
        run.step(4 + types[0].len() + types[1].len())?;
        let key = [self.projected(types[0]), self.projected(types[1])];
        if let Some(pair) = self.pairs.known.get(&key) {
            return Ok(Ok(pair.clone()));
        }
        let mut label = vec![formulas.first_order(Predication::Pair)];
        for (own, slot) in key.iter().zip(0..) {
            label.extend(own.iter().map(|formula| formulas.at(slot, formula)));
        }
        let label = FormulaSet::from_iter(label);
        let mut saturator = std::mem::take(&mut self.pairs.saturator);
        let outcome = saturator.saturate(&Request::new(&label), run, |formula| {
            match formulas.as_first_order(formula) {
                Some(_) => self.expand(formulas, formula),
                None => formulas.expand(formula),
            }
        });
        self.pairs.saturator = saturator;
        match outcome? {
            Saturation::Open(pair) => {
                run.attach(&mut self.pairs.reservation);
                self.pairs
                    .reservation
                    .add(160 + key[0].heap_bytes() + key[1].heap_bytes() + pair.heap_bytes());
                Ok(Ok(self.pairs.known.entry(key).or_insert(pair).clone()))
            }
            Saturation::Closed(clash) => {
                let mut needed = |slot: u32| {
                    key[slot as usize]
                        .iter()
                        .filter(|&formula| clash.demands.contains(formulas.at(slot, formula)))
                        .collect()
                };
                Ok(Err([needed(0), needed(1)]))
            }
        }
    }

    /// What a type says that pairs depend on.
    fn projected(&self, of: &FormulaSet) -> FormulaSet {
        of.iter()
            .filter(|formula| self.interface.contains(formula.positive()))
            .collect()
    }
}
