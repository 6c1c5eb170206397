//! Where each atom is true, found in one pass over a model.

use super::{Positions, Valuation};
use crate::run::{Interrupt, Reservation, Run};
use crate::syntax::Name;
use crate::util::bits::Bits;
use crate::util::hash::{Interner, Map};
use smallvec::SmallVec;

enum Extension {
    /// Sorted.
    Listed(SmallVec<[u32; 4]>),
    Dense(Bits),
}

/// The positions at which each atom is true.
pub(crate) struct Extensions<'a> {
    size: usize,
    names: Interner<&'a Name>,
    extensions: Vec<Extension>,
    _reservation: Reservation,
}

impl<'a> Extensions<'a> {
    /// `valuations` are those of the `size` positions, in order.
    pub(crate) fn new(
        size: usize,
        valuations: &mut dyn Iterator<Item = &'a Valuation>,
        run: &mut Run,
    ) -> Result<Self, Interrupt> {
        let mut names = Interner::default();
        let mut extensions = Vec::new();
        let mut reservation = run.reservation();
        // A long model repeats a few valuations, so the numbers of their true atoms are kept.
        let mut known = Map::default();
        let mut numbers = Vec::new();
        for (position, valuation) in valuations.enumerate() {
            let mut look_up = || {
                let start = numbers.len();
                let true_atoms = valuation.iter().filter(|&(_, value)| value);
                numbers.extend(true_atoms.map(|(name, _)| names.intern(name) as u32));
                start..numbers.len()
            };
            let shared_at = valuation.shared_address();
            let own = match shared_at {
                Some(address) => known.entry(address).or_insert_with(look_up).clone(),
                None => look_up(),
            };
            extensions.resize_with(names.len(), || Extension::Listed(SmallVec::new()));
            for &number in &numbers[own.clone()] {
                extensions[number as usize].insert(position, size);
            }
            numbers.truncate(if shared_at.is_some() {
                numbers.len()
            } else {
                own.start
            });
            run.step(1 + own.len() / 2)?;
        }
        let bytes = |extension: &Extension| match extension {
            Extension::Listed(positions) => 4 * positions.capacity(),
            Extension::Dense(bits) => bits.heap_bytes(),
        };
        reservation.set(
            names.heap_bytes()
                + extensions
                    .iter()
                    .map(|own| size_of_val(own) + bytes(own))
                    .sum::<usize>(),
        );
        Ok(Self {
            size,
            names,
            extensions,
            _reservation: reservation,
        })
    }

    /// The bits of `atom` for `places`.
    pub(crate) fn on(&self, atom: &'a Name, places: &Positions) -> Bits {
        let Some(number) = self.names.find(&atom) else {
            return Bits::empty(places.len(self.size));
        };
        match (&self.extensions[number], places) {
            (Extension::Dense(bits), Positions::All) => bits.clone(),
            (Extension::Dense(bits), _) => {
                places.tabulate(self.size, &mut |position| bits.get(position))
            }
            (Extension::Listed(positions), Positions::All) => dense(positions, self.size),
            (Extension::Listed(positions), _) => places.tabulate(self.size, &mut |position| {
                positions.binary_search(&(position as u32)).is_ok()
            }),
        }
    }
}

impl Extension {
    fn insert(&mut self, position: usize, size: usize) {
        match self {
            Self::Listed(positions) if 32 * positions.len() < size => {
                positions.push(position as u32)
            }
            Self::Listed(positions) => {
                positions.push(position as u32);
                *self = Self::Dense(dense(positions, size));
            }
            Self::Dense(bits) => bits.set(position, true),
        }
    }
}

fn dense(positions: &[u32], size: usize) -> Bits {
    let mut bits = Bits::empty(size);
    for &position in positions.iter() {
        bits.set(position as usize, true);
    }
    bits
}
