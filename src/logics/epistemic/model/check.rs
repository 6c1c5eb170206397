//! Verifies the frame of a model, and evaluates a formula on it as in the paper's Figure 1.

use super::{Attitude, Point, Timelines};
use crate::bits::Bits;
use crate::hash::{Interner, Map};
use crate::model::{Lasso, ModelError, require};
use crate::syntax::{Expr, Name, Op};

/// One agent's relation. Points that consider the same points possible share a horizon.
struct Relation {
    horizons: Interner<Vec<usize>>,
    horizon_of: Vec<usize>,
}

impl Relation {
    fn new(blocks: &[(&Name, &[Point], &[Point])], points: &[Point]) -> Self {
        let position = |point: &Point| points.partition_point(|other| other < point);
        let mut blocks_of = vec![Vec::new(); points.len()];
        for (block, (_, from, _)) in blocks.iter().enumerate() {
            from.iter().for_each(|point| blocks_of[position(point)].push(block));
        }
        let (mut horizons, mut known) = (Interner::default(), Map::default());
        let horizon = |own: Vec<usize>| {
            *known.entry(own).or_insert_with_key(|own| {
                let mut possible: Vec<usize> = own.iter().flat_map(|&block| blocks[block].2).map(position).collect();
                possible.sort_unstable();
                possible.dedup();
                horizons.intern(possible)
            })
        };
        Self { horizon_of: blocks_of.into_iter().map(horizon).collect(), horizons }
    }

    fn verify(&self, agent: &Name, attitude: Attitude, points: &[Point]) -> Result<(), ModelError> {
        let mut verified = vec![false; self.horizons.len()];
        for (position, (point, &own)) in points.iter().zip(&self.horizon_of).enumerate() {
            let horizon = &self.horizons[own];
            require!(
                !horizon.is_empty(),
                "the relation of agent {agent} is not serial: {point} is related to no point"
            );
            let is_reflexive = attitude == Attitude::Belief || horizon.binary_search(&position).is_ok();
            require!(is_reflexive, "the relation of agent {agent} is not reflexive at {point}");
            if std::mem::replace(&mut verified[own], true) {
                continue;
            }
            // Transitive and Euclidean together: whatever a point sees has the same horizon.
            if let Some(&other) = horizon.iter().find(|&&other| self.horizon_of[other] != own) {
                let sees_more =
                    self.horizons[self.horizon_of[other]].iter().any(|third| horizon.binary_search(third).is_err());
                let property = if sees_more { "transitive" } else { "Euclidean" };
                return Err(ModelError::new(format!(
                    "the relation of agent {agent} is not {property} at {point} and {}",
                    points[other]
                )));
            }
        }
        Ok(())
    }
}

pub(crate) fn holds(model: &Timelines, formula: &Expr, attitude: Attitude) -> Result<bool, ModelError> {
    let (points, blocks): (Vec<Point>, Vec<_>) = (model.points().collect(), model.relations().collect());
    let mut relations = Map::default();
    for blocks in blocks.chunk_by(|a, b| a.0 == b.0) {
        let relation = Relation::new(blocks, &points);
        relation.verify(blocks[0].0, attitude, &points)?;
        relations.insert(blocks[0].0, relation);
    }
    let truth = Lasso::evaluate(model.timelines(), formula, |op, operands| {
        let (Op::Knows(agent) | Op::Considers(agent)) = op else { unreachable!("{op:?} is not in the grammar") };
        let relation = relations.get(agent).ok_or_else(|| ModelError::new(format!("agent {agent} has no relation")))?;
        let at = |&position: &usize| operands[0].get(position);
        let verdict = |horizon: &Vec<usize>| {
            if matches!(op, Op::Knows(_)) { horizon.iter().all(at) } else { horizon.iter().any(at) }
        };
        let verdicts: Vec<bool> = relation.horizons.iter().map(verdict).collect();
        Ok(Bits::from_fn(points.len(), |position| verdicts[relation.horizon_of[position]]))
    })?;
    Ok(truth.get(0))
}
