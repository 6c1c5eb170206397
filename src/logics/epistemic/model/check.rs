//! The model checker: verifies the frame of a model, and evaluates a formula on it as in the
//! paper's Figure 1.
//!
//! The checker for lassos evaluates the operators of LTL. This file adds `[i]` and `<i>` to it.

use super::relation::{Accessibility, Numbering};
use super::{Attitude, Timelines};
use crate::model::{CheckError, Modalities, ModelError, Positions, Truth, holds_on};
use crate::run::{Reservation, Run};
use crate::syntax::{Expr, Name, Op};
use crate::util::bits::Bits;
use crate::util::hash::{Interner, Map};

/// Looking at this many positions counts as one step.
const POSITIONS_PER_STEP: usize = 4;

/// Whether `formula` is true at the start of the first timeline.
pub(crate) fn holds(
    model: &Timelines,
    formula: &Expr,
    attitude: Attitude,
    run: &mut Run,
) -> Result<bool, CheckError> {
    let numbering = Numbering::new(&model.timelines);
    let mut agents = Agents {
        relations: Map::default(),
        size: numbering.count(),
        reservation: run.reservation(),
    };
    for (agent, blocks) in &model.relations {
        let relation = Accessibility::new(blocks, &numbering, run)?;
        if !model.unlisted_points_see_themselves {
            relation.require_every_position_listed(agent, &numbering)?;
        }
        relation.require_frame_conditions(agent, attitude, &numbering)?;
        let bytes = size_of::<Accessibility>() + relation.heap_bytes();
        agents.reservation.add(bytes);
        agents.relations.insert(agent, relation);
    }
    holds_on(model.timelines(), formula, &agents, run)
}

/// The modalities of all agents.
struct Agents<'a> {
    relations: Map<&'a Name, Accessibility>,
    /// How many positions the model has.
    size: usize,
    reservation: Reservation,
}

impl Agents<'_> {
    /// The relation that the modality `op` follows.
    fn relation(&self, op: &Op) -> Result<&Accessibility, ModelError> {
        let (Op::Knows(agent) | Op::Considers(agent)) = op else {
            unreachable!("{op:?} is not in the grammar")
        };
        self.relations
            .get(agent)
            .ok_or_else(|| ModelError::new(format!("agent {agent} has no relation")))
    }
}

impl Modalities for Agents<'_> {
    fn reach(&self, op: &Op, positions: &[u32]) -> Vec<usize> {
        let Ok(relation) = self.relation(op) else {
            // `evaluate` reports the error.
            return Vec::new();
        };
        let mut reached = Vec::new();
        let mut distinct_images = Interner::default();
        for &position in positions {
            match relation.image_of(position as usize) {
                Some(image) => {
                    distinct_images.insert(image);
                }
                None => reached.push(position as usize),
            }
        }
        for &image in distinct_images.iter() {
            reached.extend(&relation.images[image]);
        }
        reached
    }

    fn evaluate(
        &self,
        op: &Op,
        positions: &Positions,
        operand: Truth,
        run: &mut Run,
    ) -> Result<Bits, CheckError> {
        let relation = self.relation(op)?;
        let is_diamond = matches!(op, Op::Considers(_));
        // The value of the modality depends only on the image, so it is worked out once for each.
        let mut value_by_image = Map::default();
        let mut members_visited = 0;
        let mut value_for = |image: usize| {
            *value_by_image.entry(image).or_insert_with(|| {
                let members = &relation.images[image];
                members_visited += members.len();
                if is_diamond {
                    members.iter().any(|&member| operand.get(member))
                } else {
                    members.iter().all(|&member| operand.get(member))
                }
            })
        };
        // A position that is not listed is related to itself alone, and so has the operand's value.
        let bits = match positions {
            Positions::All => {
                debug_assert_eq!(operand.bits.len(), self.size);
                let mut bits = operand.bits.clone();
                for same_image in relation.listed.chunk_by(|a, b| a.image == b.image) {
                    let value = value_for(same_image[0].image);
                    for listed in same_image {
                        bits.set(listed.position, value);
                    }
                }
                bits
            }
            Positions::Few(_) => {
                let mut value_at = |position| match relation.image_of(position) {
                    Some(image) => value_for(image),
                    None => operand.get(position),
                };
                positions.tabulate(self.size, &mut value_at)
            }
        };
        let positions_visited = positions.len(relation.listed.len());
        run.step((members_visited + positions_visited) / POSITIONS_PER_STEP)?;
        Ok(bits)
    }
}
