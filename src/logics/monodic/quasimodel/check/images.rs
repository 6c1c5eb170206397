//! Where a role leads from a few positions.
//!
//! Many subformulas are wanted at the same places, such as all that stand three `forall r.` deep. So
//! each step is looked up once, and they go on sharing their places below it.

use super::layout::Layout;
use crate::model::{CheckError, Positions};
use crate::run::{Reservation, Run};
use crate::syntax::Name;
use crate::util::hash::Map;
use std::rc::Rc;

pub(super) struct Image {
    /// It keeps the address of the positions from being used again.
    _sources: Rc<[u32]>,
    pub(super) targets: Positions,
    /// Each pair of the role, as a place among the sources and one among the targets.
    pub(super) pairs: Vec<(u32, u32)>,
}

pub(super) struct Images {
    known: Map<(Name, *const u32), Image>,
    reservation: Reservation,
}

impl Images {
    pub(super) fn new(run: &Run) -> Self {
        Self {
            known: Map::default(),
            reservation: run.reservation(),
        }
    }

    pub(super) fn of(
        &mut self,
        role: &Name,
        sources: &Rc<[u32]>,
        layout: &Layout<'_>,
        run: &mut Run,
    ) -> Result<&Image, CheckError> {
        let key = (role.clone(), sources.as_ptr());
        if !self.known.contains_key(&key) {
            let tuples = layout.relation(role, 2)?;
            let mut pairs = Vec::new();
            for (&source, place) in sources.iter().zip(0..) {
                run.step(4)?;
                pairs.extend(tuples.starting(&[source]).map(|pair| (place, pair[1])));
            }
            let mut targets: Vec<u32> = pairs.iter().map(|&(_, target)| target).collect();
            targets.sort_unstable();
            targets.dedup();
            let targets = Positions::Few(targets.into());
            for (_, target) in pairs.iter_mut() {
                *target = targets.place(*target as usize) as u32;
            }
            self.reservation.add(128 + 12 * pairs.len());
            self.known.insert(
                key.clone(),
                Image {
                    _sources: Rc::clone(sources),
                    targets,
                    pairs,
                },
            );
        }
        Ok(&self.known[&key])
    }
}
