//! Verifies the frame of a model, and evaluates a formula on it as in the paper's Figure 1.

use super::{Attitude, Block, Point, Timelines};
use crate::model::{CheckError, Modalities, ModelError, Positions, Truth, holds_on, require};
use crate::run::{Reservation, Run};
use crate::syntax::{Expr, Name, Op};
use crate::util::bits::Bits;
use crate::util::hash::{Interner, Map};

/// One agent's relation. Points that consider the same points possible share a horizon.
struct Relation {
    /// Each is sorted.
    horizons: Interner<Vec<usize>>,
    /// The positions that lie in some block, sorted, each with its horizon. Any other sees itself alone.
    listed: Vec<(usize, usize)>,
}

/// The points of all timelines, laid end to end.
struct Frame {
    /// Where each timeline starts, and where the last one ends.
    starts: Vec<usize>,
}

impl Frame {
    fn count(&self) -> usize {
        self.starts[self.starts.len() - 1]
    }

    fn of(&self, point: &Point) -> usize {
        self.starts[point.timeline] + point.time
    }

    fn point(&self, position: usize) -> Point {
        let timeline = self.starts.partition_point(|&start| start <= position) - 1;
        Point {
            timeline,
            time: position - self.starts[timeline],
        }
    }
}

impl Relation {
    fn new(blocks: &[Block], positions: &Frame, run: &mut Run) -> Result<Self, CheckError> {
        let mut memberships: Vec<(usize, usize)> = Vec::new();
        for (block, (from, _)) in blocks.iter().enumerate() {
            run.step(1 + from.len())?;
            memberships.extend(from.iter().map(|point| (positions.of(point), block)));
        }
        memberships.sort();
        let mut horizons = Interner::default();
        let mut listed = Vec::new();
        let mut known: Map<smallvec::SmallVec<[usize; 2]>, usize> = Map::default();
        for own in memberships.chunk_by(|a, b| a.0 == b.0) {
            let mut work = 1;
            let horizon = known
                .entry(own.iter().map(|&(_, block)| block).collect())
                .or_insert_with_key(|own| {
                    let mut possible: Vec<usize> = own
                        .iter()
                        .flat_map(|&block| &blocks[block].1)
                        .map(|to| positions.of(to))
                        .collect();
                    work += possible.len();
                    possible.sort_unstable();
                    possible.dedup();
                    horizons.intern(possible)
                });
            listed.push((own[0].0, *horizon));
            run.step(work)?;
        }
        Ok(Self { horizons, listed })
    }

    fn heap_bytes(&self) -> usize {
        let horizons: usize = self
            .horizons
            .iter()
            .map(|horizon| size_of_val(&horizon[..]))
            .sum();
        horizons + self.horizons.heap_bytes() + 16 * self.listed.capacity()
    }

    fn horizon_of(&self, position: usize) -> Option<usize> {
        // Where every point is listed, it stands at its own place.
        let direct = self
            .listed
            .get(position)
            .filter(|&&(own, _)| own == position);
        let searched = || {
            self.listed
                .binary_search_by_key(&position, |&(own, _)| own)
                .ok()
                .map(|place| &self.listed[place])
        };
        direct.or_else(searched).map(|&(_, horizon)| horizon)
    }

    fn verify(
        &self,
        agent: &Name,
        attitude: Attitude,
        positions: &Frame,
    ) -> Result<(), ModelError> {
        let mut is_verified = Bits::empty(self.horizons.len());
        for &(position, own) in &self.listed {
            let horizon = &self.horizons[own];
            let point = || positions.point(position);
            require!(
                !horizon.is_empty(),
                "the relation of agent {agent} is not serial: {} is related to no point",
                point()
            );
            let is_reflexive =
                attitude == Attitude::Belief || horizon.binary_search(&position).is_ok();
            require!(
                is_reflexive,
                "the relation of agent {agent} is not reflexive at {}",
                point()
            );
            if !is_verified.insert(own) {
                continue;
            }
            // Transitive and Euclidean together: whatever a point sees has the same horizon.
            let differs = |&&other: &&usize| {
                self.horizon_of(other)
                    .map_or(horizon.len() > 1, |theirs| theirs != own)
            };
            if let Some(&other) = horizon.iter().find(differs) {
                let mut theirs = self
                    .horizon_of(other)
                    .into_iter()
                    .flat_map(|theirs| &self.horizons[theirs]);
                let property = if theirs.any(|third| horizon.binary_search(third).is_err()) {
                    "transitive"
                } else {
                    "Euclidean"
                };
                let (point, other) = (point(), positions.point(other));
                return Err(ModelError::new(format!(
                    "the relation of agent {agent} is not {property} at {point} and {other}"
                )));
            }
        }
        Ok(())
    }
}

struct Agents<'a> {
    relations: Map<&'a Name, Relation>,
    size: usize,
    reservation: Reservation,
}

impl Agents<'_> {
    fn relation(&self, op: &Op) -> Result<&Relation, ModelError> {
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
            return Vec::new();
        };
        let mut reached = Vec::new();
        let mut horizons = Interner::default();
        for position in positions.iter().map(|&position| position as usize) {
            match relation.horizon_of(position) {
                Some(horizon) => horizons.extend([horizon]),
                None => reached.push(position),
            }
        }
        reached.extend(
            horizons
                .iter()
                .flat_map(|&horizon| &relation.horizons[horizon]),
        );
        reached
    }

    fn evaluate(
        &self,
        op: &Op,
        places: &Positions,
        operand: Truth,
        run: &mut Run,
    ) -> Result<Bits, CheckError> {
        let relation = self.relation(op)?;
        let exists = matches!(op, Op::Considers(_));
        let mut verdicts = Map::default();
        let mut work = 0;
        let mut verdict = |horizon: usize| {
            *verdicts.entry(horizon).or_insert_with(|| {
                work += relation.horizons[horizon].len();
                relation.horizons[horizon]
                    .iter()
                    .any(|&position| operand.get(position) == exists)
                    == exists
            })
        };
        let bits = if let Positions::All = places {
            let mut bits = operand.bits.clone();
            for stretch in relation.listed.chunk_by(|a, b| a.1 == b.1) {
                let value = verdict(stretch[0].1);
                for &(position, _) in stretch.iter() {
                    bits.set(position, value);
                }
            }
            bits
        } else {
            places.tabulate(self.size, &mut |own| {
                relation
                    .horizon_of(own)
                    .map_or_else(|| operand.get(own), &mut verdict)
            })
        };
        run.step((work + places.len(relation.listed.len())) / 4)?;
        Ok(bits)
    }
}

pub(crate) fn holds(
    model: &Timelines,
    formula: &Expr,
    attitude: Attitude,
    run: &mut Run,
) -> Result<bool, CheckError> {
    let mut positions = Frame { starts: vec![0] };
    for lasso in model.timelines.iter() {
        positions
            .starts
            .push(positions.count() + lasso.states().len());
    }
    let mut agents = Agents {
        relations: Map::default(),
        size: positions.count(),
        reservation: run.reservation(),
    };
    for (agent, blocks) in &model.relations {
        let relation = Relation::new(blocks, &positions, run)?;
        if !model.others_see_themselves
            && let Some(unlisted) =
                (0..positions.count()).find(|&position| relation.horizon_of(position).is_none())
        {
            let point = positions.point(unlisted);
            return Err(ModelError::new(format!(
                "the relation of agent {agent} is not serial: {point} is related to no point"
            ))
            .into());
        }
        relation.verify(agent, attitude, &positions)?;
        agents
            .reservation
            .add(size_of::<Relation>() + relation.heap_bytes());
        agents.relations.insert(agent, relation);
    }
    holds_on(model.timelines(), formula, &agents, run)
}
