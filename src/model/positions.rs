//! Where a checker evaluates each subformula.
//!
//! A model has *positions*. Evaluating every subformula at all of them is quadratic, so a checker first
//! goes down the formula and gathers what each subformula is *wanted* at: in `X X p` that is position 0,
//! then 1, then 2. Where that is a good share of the model, it takes all positions, a word at a time.

use crate::run::{Interrupt, Reservation, Run};
use crate::syntax::PostOrder;
use crate::util::bits::Bits;
use crate::util::hash::Set;
use smallvec::SmallVec;
use std::rc::Rc;

/// A model this small is evaluated everywhere.
pub(crate) const SMALL_MODEL: usize = 64;
/// From one position in so many, taking all is faster.
const DENSE_SHARE: usize = 8;

/// Some positions of a model.
#[derive(Clone, Default)]
pub(crate) enum Positions {
    #[default]
    All,
    /// Sorted and distinct.
    Few(Rc<[u32]>),
}

impl Positions {
    /// Whether `count` of `size` positions are so many that taking all is faster.
    pub(crate) fn are_many(count: usize, size: usize) -> bool {
        size <= SMALL_MODEL || count.saturating_mul(DENSE_SHARE) >= size
    }

    /// How many they are, in a model with `size` positions.
    pub(crate) fn len(&self, size: usize) -> usize {
        if let Self::Few(positions) = self {
            positions.len()
        } else {
            size
        }
    }

    pub(crate) fn iter(&self, size: usize) -> impl Iterator<Item = usize> + '_ {
        (0..self.len(size)).map(move |place| {
            if let Self::Few(positions) = self {
                positions[place] as usize
            } else {
                place
            }
        })
    }

    /// The place of `position` among them.
    #[inline]
    pub(crate) fn place(&self, position: usize) -> usize {
        let Self::Few(positions) = self else {
            return position;
        };
        positions.partition_point(|&other| (other as usize) < position)
    }

    /// A bit for each, which is its `value`.
    pub(crate) fn tabulate(&self, size: usize, value: &mut dyn FnMut(usize) -> bool) -> Bits {
        match self {
            Self::All => Bits::from_fn(size, value),
            Self::Few(positions) => {
                Bits::from_fn(positions.len(), |place| value(positions[place] as usize))
            }
        }
    }

    pub(crate) fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Few(own), Self::Few(other)) => Rc::ptr_eq(own, other),
            _ => matches!((self, other), (Self::All, Self::All)),
        }
    }
}

/// The value of a subformula, with a bit for each of its places.
#[derive(Clone, Default)]
pub(crate) struct Truth {
    pub(crate) places: Positions,
    pub(crate) bits: Bits,
}

impl Truth {
    /// `position` must be one of its places.
    #[inline]
    pub(crate) fn get(&self, position: usize) -> bool {
        self.bits.get(self.places.place(position))
    }

    /// Its bits for `places`, which must be among its own.
    pub(crate) fn on(self, places: &Positions, size: usize) -> Bits {
        if self.places.is_same(places) {
            self.bits
        } else {
            places.tabulate(size, &mut |position| self.get(position))
        }
    }
}

#[derive(Clone)]
enum Wish {
    Nothing,
    Exactly(Positions),
    Gathered(Vec<u32>),
}

/// The positions at which each entry of a listing is wanted. Parents must speak before an entry is settled.
pub(crate) struct Wanted {
    wishes: Vec<Wish>,
    reservation: Reservation,
}

impl Wanted {
    pub(crate) fn nowhere(post_order: &PostOrder<'_>, run: &Run) -> Result<Self, Interrupt> {
        let reservation = run.reserve(post_order.len() * size_of::<Wish>())?;
        Ok(Self {
            wishes: vec![Wish::Nothing; post_order.len()],
            reservation,
        })
    }

    pub(crate) fn everywhere() -> Self {
        Self {
            wishes: Vec::new(),
            reservation: Reservation::default(),
        }
    }

    pub(crate) fn at(&mut self, entry: usize, places: &Positions) {
        match (&self.wishes[entry], places) {
            (Wish::Exactly(own), _) if own.is_same(places) => {}
            (Wish::Nothing, _) | (_, Positions::All) => {
                self.wishes[entry] = Wish::Exactly(places.clone())
            }
            (_, Positions::Few(positions)) => self.at_each(
                entry,
                &mut positions.iter().map(|&position| position as usize),
            ),
        }
    }

    pub(crate) fn at_each(&mut self, entry: usize, positions: &mut dyn Iterator<Item = usize>) {
        let mut gathered =
            match std::mem::replace(&mut self.wishes[entry], Wish::Exactly(Positions::All)) {
                Wish::Exactly(Positions::All) => return,
                Wish::Exactly(Positions::Few(own)) => own.to_vec(),
                Wish::Nothing => Vec::new(),
                Wish::Gathered(gathered) => gathered,
            };
        let before = gathered.len();
        gathered.extend(positions.map(|position| position as u32));
        self.reservation.add(4 * (gathered.len() - before));
        self.wishes[entry] = Wish::Gathered(gathered);
    }

    /// Fixes the places of `entry`, in a model with `size` positions.
    pub(crate) fn settle(
        &mut self,
        entry: usize,
        size: usize,
        run: &mut Run,
    ) -> Result<Positions, Interrupt> {
        let mut places = match std::mem::replace(&mut self.wishes[entry], Wish::Nothing) {
            Wish::Nothing => Positions::Few(Rc::new([])),
            Wish::Exactly(places) => places,
            Wish::Gathered(mut positions) => {
                run.step(positions.len())?;
                positions.sort_unstable();
                positions.dedup();
                Positions::Few(positions.into())
            }
        };
        if Positions::are_many(places.len(size), size) {
            places = Positions::All;
        }
        self.wishes[entry] = Wish::Exactly(places.clone());
        run.step(1).map(|()| places)
    }

    /// Like [`settle`](Self::settle), with every position that `next` leads to as well.
    pub(crate) fn settle_onwards(
        &mut self,
        entry: usize,
        size: usize,
        next: &dyn Fn(usize) -> usize,
        run: &mut Run,
    ) -> Result<Positions, Interrupt> {
        let Positions::Few(positions) = self.settle(entry, size, run)? else {
            return Ok(Positions::All);
        };
        // A fixpoint costs far more by the position than by the word.
        let most = size / (8 * DENSE_SHARE);
        let mut reached = Set::default();
        for mut position in positions.iter().map(|&position| position as usize) {
            while reached.len() <= most && reached.insert(position) {
                position = next(position);
            }
        }
        run.step(reached.len())?;
        if reached.len() > most {
            self.at(entry, &Positions::All)
        } else {
            self.at_each(entry, &mut reached.into_iter())
        }
        self.settle(entry, size, run)
    }

    fn places(&self, entry: usize) -> Positions {
        if let Some(Wish::Exactly(places)) = self.wishes.get(entry) {
            places.clone()
        } else {
            Positions::All
        }
    }

    /// The value of the root. `visit` makes the bits of an entry for its places, from the values of its operands.
    pub(crate) fn evaluate<E: From<Interrupt>>(
        &self,
        post_order: &PostOrder<'_>,
        run: &mut Run,
        visit: &mut Visitor<'_, E>,
    ) -> Result<Truth, E> {
        let mut reservation = run.reserve(post_order.len() * (size_of::<(Truth, u32)>() + 8))?;
        let mut values: Vec<(Truth, u32)> = post_order
            .iter()
            .map(|entry| (Truth::default(), entry.uses))
            .collect();
        let mut held = reservation.bytes();
        for entry in deepest_first(post_order) {
            let mut operands = Operands::new();
            for operand in post_order[entry].operands() {
                let (value, uses) = &mut values[operand];
                *uses -= 1;
                held -= if *uses == 0 {
                    value.bits.heap_bytes()
                } else {
                    0
                };
                operands.push(if *uses == 0 {
                    std::mem::take(value)
                } else {
                    value.clone()
                });
            }
            let places = self.places(entry);
            let bits = visit(entry, &places, operands, run)?;
            held += bits.heap_bytes();
            reservation.set(held);
            run.step(2 + bits.heap_bytes() / 128)?;
            values[entry].0 = Truth { places, bits };
        }
        Ok(values.pop().unwrap_or_default().0)
    }
}

pub(crate) type Operands = SmallVec<[Truth; 2]>;
pub(crate) type Visitor<'a, E> =
    dyn FnMut(usize, &Positions, Operands, &mut Run) -> Result<Bits, E> + 'a;

/// The entries, each after its operands. Taking the deeper operand first keeps few values waiting.
fn deepest_first(post_order: &PostOrder<'_>) -> Vec<usize> {
    const DONE: u32 = u32::MAX;
    let mut depths: Vec<u32> = Vec::with_capacity(post_order.len());
    for entry in post_order.iter() {
        depths.push(
            1 + entry
                .operands()
                .map(|operand| depths[operand])
                .max()
                .unwrap_or(0),
        );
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
                order.extend(path.pop());
            }
        }
    }
    order
}
