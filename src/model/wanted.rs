//! Demand-driven evaluation: a checker evaluates each subformula only where its value is needed.
//!
//! Evaluating every subformula at every position is quadratic. So a checker first goes down the
//! formula, and gathers the positions at which each subformula is *wanted*: in `X X p` that is
//! position 0, then 1, then 2. Where those are a good share of the model, the checker takes all
//! positions, a word at a time. It then evaluates the subformulas from the leaves up.

use super::positions::{DENSE_SHARE, Positions, Truth};
use crate::run::{Interrupt, Reservation, Run};
use crate::syntax::PostOrder;
use crate::util::bits::Bits;
use crate::util::hash::Set;
use smallvec::SmallVec;
use std::mem;
use std::rc::Rc;

/// [`DENSE_SHARE`] for a fixpoint, which costs far more by the position than by the word.
const DENSE_SHARE_FOR_FIXPOINTS: usize = 8 * DENSE_SHARE;
/// Computing this many bytes of a bit set counts as one step.
const BYTES_PER_STEP: usize = 128;

/// The values of a subformula's operands, from left to right.
pub(crate) type Operands = SmallVec<[Truth; 2]>;

/// Given an entry of a post-order, some positions and the values of the entry's operands, computes
/// the value of the entry at each of those positions.
pub(crate) type Visitor<'a, E> =
    dyn FnMut(usize, &Positions, Operands, &mut Run) -> Result<Bits, E> + 'a;

/// Where one subformula is wanted so far.
#[derive(Clone)]
enum Demand {
    Nowhere,
    Exactly(Positions),
    /// In any order, and possibly with repeats.
    Gathered(Vec<u32>),
}

/// The positions at which each entry of a post-order is wanted.
///
/// All parents of an entry must add their demands before the entry is [settled](Self::settle).
pub(crate) struct Wanted {
    /// One for each entry, or none if every entry is wanted everywhere.
    demands: Vec<Demand>,
    reservation: Reservation,
}

impl Wanted {
    pub(crate) fn nowhere(post_order: &PostOrder<'_>, run: &Run) -> Result<Self, Interrupt> {
        let reservation = run.reserve(post_order.len() * size_of::<Demand>())?;
        Ok(Self {
            demands: vec![Demand::Nowhere; post_order.len()],
            reservation,
        })
    }

    pub(crate) fn everywhere() -> Self {
        Self {
            demands: Vec::new(),
            reservation: Reservation::default(),
        }
    }

    /// Wants `entry` at `positions` too. If they are its only demand, the list is shared.
    pub(crate) fn add(&mut self, entry: usize, positions: &Positions) {
        match (&self.demands[entry], positions) {
            (Demand::Exactly(earlier), _) if earlier.is_same(positions) => {}
            (Demand::Nowhere, _) | (_, Positions::All) => {
                self.demands[entry] = Demand::Exactly(positions.clone());
            }
            (_, Positions::Few(few)) => {
                self.add_each(entry, &mut few.iter().map(|&position| position as usize));
            }
        }
    }

    /// Wants `entry` at `positions` too, which may come in any order.
    pub(crate) fn add_each(&mut self, entry: usize, positions: &mut dyn Iterator<Item = usize>) {
        let mut gathered = match &mut self.demands[entry] {
            Demand::Exactly(Positions::All) => return,
            Demand::Exactly(Positions::Few(earlier)) => earlier.to_vec(),
            Demand::Nowhere => Vec::new(),
            Demand::Gathered(earlier) => mem::take(earlier),
        };
        let earlier_count = gathered.len();
        gathered.extend(positions.map(|position| position as u32));
        let added = gathered.len() - earlier_count;
        self.reservation.add(added * size_of::<u32>());
        self.demands[entry] = Demand::Gathered(gathered);
    }

    /// Fixes the positions at which `entry` is evaluated, in a model with `size` positions.
    pub(crate) fn settle(
        &mut self,
        entry: usize,
        size: usize,
        run: &mut Run,
    ) -> Result<Positions, Interrupt> {
        let mut positions = match mem::replace(&mut self.demands[entry], Demand::Nowhere) {
            Demand::Nowhere => Positions::Few(Rc::new([])),
            Demand::Exactly(positions) => positions,
            Demand::Gathered(mut gathered) => {
                run.step(gathered.len())?;
                gathered.sort_unstable();
                gathered.dedup();
                Positions::Few(gathered.into())
            }
        };
        if Positions::are_many(positions.len(size), size) {
            positions = Positions::All;
        }
        self.demands[entry] = Demand::Exactly(positions.clone());
        run.step(1)?;
        Ok(positions)
    }

    /// Like [`settle`](Self::settle), but closes the positions under `next`, as a fixpoint needs.
    pub(crate) fn settle_closed_under(
        &mut self,
        entry: usize,
        size: usize,
        next: &dyn Fn(usize) -> usize,
        run: &mut Run,
    ) -> Result<Positions, Interrupt> {
        let Positions::Few(starts) = self.settle(entry, size, run)? else {
            return Ok(Positions::All);
        };
        let max_reached = size / DENSE_SHARE_FOR_FIXPOINTS;
        let mut reached = Set::default();
        for &start in starts.iter() {
            let mut position = start as usize;
            while reached.len() <= max_reached && reached.insert(position) {
                position = next(position);
            }
        }
        run.step(reached.len())?;
        if reached.len() > max_reached {
            self.add(entry, &Positions::All);
        } else {
            self.add_each(entry, &mut reached.into_iter());
        }
        self.settle(entry, size, run)
    }

    fn settled_positions(&self, entry: usize) -> Positions {
        if let Some(Demand::Exactly(positions)) = self.demands.get(entry) {
            return positions.clone();
        }
        debug_assert!(self.demands.is_empty(), "entry {entry} is not settled");
        Positions::All
    }

    /// Evaluates each entry with `visit`, operands first, and returns the value of the root.
    pub(crate) fn evaluate<E: From<Interrupt>>(
        &self,
        post_order: &PostOrder<'_>,
        run: &mut Run,
        visit: &mut Visitor<'_, E>,
    ) -> Result<Truth, E> {
        // Each entry has a value, and an index in the order of evaluation.
        let bytes_per_entry = size_of::<CountedTruth>() + size_of::<usize>();
        let mut reservation = run.reserve(post_order.len() * bytes_per_entry)?;
        let mut values: Vec<CountedTruth> = post_order
            .iter()
            .map(|entry| CountedTruth {
                truth: Truth::default(),
                uses_left: entry.uses,
            })
            .collect();
        let mut held_bytes = reservation.bytes();
        for entry in deepest_first(post_order) {
            let mut operands = Operands::new();
            for operand in post_order[entry].operands() {
                let value = &mut values[operand];
                value.uses_left -= 1;
                if value.uses_left == 0 {
                    held_bytes -= value.truth.bits.heap_bytes();
                    operands.push(mem::take(&mut value.truth));
                } else {
                    operands.push(value.truth.clone());
                }
            }
            let positions = self.settled_positions(entry);
            let bits = visit(entry, &positions, operands, run)?;
            held_bytes += bits.heap_bytes();
            reservation.set(held_bytes);
            run.step(2 + bits.heap_bytes() / BYTES_PER_STEP)?;
            values[entry].truth = Truth { positions, bits };
        }
        let root = values.pop().expect("a post-order ends with its root");
        Ok(root.truth)
    }
}

/// The value of an entry, which is dropped after its last use.
struct CountedTruth {
    truth: Truth,
    uses_left: u32,
}

/// The entries, each after its operands.
///
/// The deeper operand goes first, so that few values wait for their parent at any time.
fn deepest_first(post_order: &PostOrder<'_>) -> Vec<usize> {
    /// Replaces the depth of an entry that is in the order already.
    const DONE: u32 = u32::MAX;
    let mut depths: Vec<u32> = Vec::with_capacity(post_order.len());
    for entry in post_order.iter() {
        let deepest_operand = entry.operands().map(|operand| depths[operand]).max();
        depths.push(1 + deepest_operand.unwrap_or(0));
    }
    let mut order = Vec::with_capacity(post_order.len());
    let mut path = vec![post_order.len() - 1];
    while let Some(&entry) = path.last() {
        let waiting = post_order[entry]
            .operands()
            .filter(|&operand| depths[operand] != DONE);
        match waiting.max_by_key(|&operand| depths[operand]) {
            Some(operand) => path.push(operand),
            None => {
                depths[entry] = DONE;
                order.push(entry);
                path.pop();
            }
        }
    }
    debug_assert_eq!(order.len(), post_order.len());
    order
}
