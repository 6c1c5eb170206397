//! The extension of each atom, which is the set of positions at which it is true.
//!
//! All extensions are found in one pass over a model. Each is a sorted list until a bit set would
//! be smaller, so that a model with many atoms and many positions does not cost their product.

use super::{Positions, Valuation};
use crate::run::{Interrupt, Reservation, Run};
use crate::syntax::Name;
use crate::util::bits::Bits;
use crate::util::hash::{Interner, Map};
use smallvec::SmallVec;
use std::ops::Range;

/// The positions at which each atom is true.
pub(crate) struct Extensions<'a> {
    /// How many positions the model has.
    size: usize,
    /// The atoms that are true somewhere.
    atoms: Interner<&'a Name>,
    /// One for each of `atoms`.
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
        let mut atoms = Interner::default();
        let mut extensions = Vec::new();
        // A long model repeats a few valuations. The indices of the true atoms of such a valuation
        // stay in `true_atoms`, so that their names are hashed only once.
        let mut true_atoms: Vec<u32> = Vec::new();
        let mut span_by_address: Map<usize, Range<usize>> = Map::default();
        for (position, valuation) in valuations.enumerate() {
            debug_assert!(position < size);
            let mut append_true_atoms = || {
                let start = true_atoms.len();
                for (name, is_true) in valuation.iter() {
                    if is_true {
                        true_atoms.push(atoms.intern(name) as u32);
                    }
                }
                start..true_atoms.len()
            };
            let shared_address = valuation.shared_address();
            let span = match shared_address {
                Some(address) => {
                    let cached = span_by_address.entry(address);
                    cached.or_insert_with(append_true_atoms).clone()
                }
                None => append_true_atoms(),
            };
            extensions.resize_with(atoms.len(), || Extension::Sparse(SmallVec::new()));
            for &atom in &true_atoms[span.clone()] {
                extensions[atom as usize].push(position, size);
            }
            if shared_address.is_none() {
                true_atoms.truncate(span.start);
            }
            run.step(1 + span.len() / 2)?;
        }
        let extension_bytes: usize = extensions.iter().map(Extension::total_bytes).sum();
        let mut reservation = run.reservation();
        reservation.set(atoms.heap_bytes() + extension_bytes);
        Ok(Self {
            size,
            atoms,
            extensions,
            _reservation: reservation,
        })
    }

    /// The value of `atom` at each of `positions`.
    pub(crate) fn on(&self, atom: &'a Name, positions: &Positions) -> Bits {
        let Some(index) = self.atoms.find(&atom) else {
            return Bits::empty(positions.len(self.size));
        };
        match (&self.extensions[index], positions) {
            (Extension::Dense(bits), Positions::All) => bits.clone(),
            (Extension::Dense(bits), Positions::Few(_)) => {
                positions.tabulate(self.size, &mut |position| bits.get(position))
            }
            (Extension::Sparse(members), Positions::All) => to_bits(members, self.size),
            (Extension::Sparse(members), Positions::Few(_)) => {
                let mut is_member = |position| members.binary_search(&(position as u32)).is_ok();
                positions.tabulate(self.size, &mut is_member)
            }
        }
    }
}

/// The positions at which one atom is true.
enum Extension {
    /// Invariant: sorted.
    Sparse(SmallVec<[u32; 4]>),
    Dense(Bits),
}

impl Extension {
    /// Adds `position`, which must lie after all members, in a model with `size` positions.
    fn push(&mut self, position: usize, size: usize) {
        match self {
            Self::Sparse(members) => {
                debug_assert!(members.last() < Some(&(position as u32)));
                let is_smaller_than_bits = members.len() * (u32::BITS as usize) < size;
                members.push(position as u32);
                if !is_smaller_than_bits {
                    *self = Self::Dense(to_bits(members, size));
                }
            }
            Self::Dense(bits) => bits.set(position, true),
        }
    }

    /// The memory of the extension, inline and on the heap.
    fn total_bytes(&self) -> usize {
        let heap_bytes = match self {
            Self::Sparse(members) => size_of::<u32>() * members.capacity(),
            Self::Dense(bits) => bits.heap_bytes(),
        };
        size_of::<Self>() + heap_bytes
    }
}

fn to_bits(members: &[u32], size: usize) -> Bits {
    let mut bits = Bits::empty(size);
    for &position in members {
        bits.set(position as usize, true);
    }
    bits
}
