//! A cache of where a role leads from a few positions.
//!
//! Many subformulas are wanted at the same positions, such as all that stand three `forall r.`
//! deep. So each image is computed once, and the operands of those subformulas share their
//! positions in turn.

use super::layout::{Layout, Relation};
use crate::model::{CheckError, Positions};
use crate::run::{Interrupt, Reservation, Run};
use crate::syntax::Name;
use crate::util::hash::Map;
use std::rc::Rc;

/// The memory of an image without edges, with its share of the table.
const BYTES_PER_IMAGE: usize = 128;
/// The memory of an edge, and of its target.
const BYTES_PER_EDGE: usize = size_of::<Edge>() + size_of::<u32>();

/// The image of some positions under a role.
pub(super) struct Image {
    /// The cache knows the sources by their address. This keeps the address from being used again.
    _sources: Rc<[u32]>,
    pub(super) targets: Positions,
    pub(super) edges: Vec<Edge>,
}

/// A pair of the role, as an index among the sources and an index among the targets.
pub(super) struct Edge {
    pub(super) source: u32,
    pub(super) target: u32,
}

impl Image {
    fn new(role: &Relation, sources: &Rc<[u32]>, run: &mut Run) -> Result<Self, Interrupt> {
        // At first the target of an edge is a position.
        let mut edges = Vec::new();
        for (&position, source) in sources.iter().zip(0..) {
            run.step(4)?;
            for pair in role.starting_with(&[position]) {
                let target = pair[1];
                edges.push(Edge { source, target });
            }
        }
        let mut targets: Vec<u32> = edges.iter().map(|edge| edge.target).collect();
        targets.sort_unstable();
        targets.dedup();
        let targets = Positions::Few(targets.into());
        for edge in &mut edges {
            edge.target = targets.rank(edge.target as usize) as u32;
        }
        Ok(Self {
            _sources: Rc::clone(sources),
            targets,
            edges,
        })
    }
}

pub(super) struct Images {
    /// By role, and by the address of the sources.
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
            let image = Image::new(layout.relation(role, 2)?, sources, run)?;
            let bytes = BYTES_PER_IMAGE + BYTES_PER_EDGE * image.edges.len();
            self.reservation.add(bytes);
            self.known.insert(key.clone(), image);
        }
        Ok(&self.known[&key])
    }
}
