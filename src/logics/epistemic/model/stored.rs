//! The serde form of [`Timelines`].

use super::{Point, Timelines};
use crate::model::stored::stored_as;
use crate::model::{Lasso, ModelError, Valuation, require};
use crate::syntax::Name;
use serde::{Deserialize, Serialize};

/// The format in which the blocks list every pair of related points.
const EXPLICIT_FORMAT: u64 = 1;
/// The format in which a point that lies in no block of an agent is related to itself alone.
const SPARSE_FORMAT: u64 = 2;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredTimelines {
    format: u64,
    timelines: Vec<Timeline>,
    relations: Vec<Block>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Timeline {
    states: Vec<Valuation>,
    loop_start: usize,
}

/// A point is `[timeline, time]`.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Block {
    agent: Name,
    from: Vec<[usize; 2]>,
    to: Vec<[usize; 2]>,
}

impl StoredTimelines {
    fn of(model: &Timelines) -> Self {
        let timeline = |lasso: &Lasso| Timeline {
            states: lasso.states().to_vec(),
            loop_start: lasso.loop_start(),
        };
        let pairs = |points: &[Point]| {
            points
                .iter()
                .map(|point| [point.timeline, point.time])
                .collect()
        };
        let mut relations = Vec::new();
        for (agent, blocks) in &model.relations {
            relations.extend(blocks.iter().map(|block| Block {
                agent: agent.clone(),
                from: pairs(&block.from),
                to: pairs(&block.to),
            }));
            if blocks.is_empty() {
                // An empty block says that the agent has a relation at all.
                relations.push(Block {
                    agent: agent.clone(),
                    from: Vec::new(),
                    to: Vec::new(),
                });
            }
        }
        let format = if model.unlisted_points_see_themselves {
            SPARSE_FORMAT
        } else {
            EXPLICIT_FORMAT
        };
        Self {
            format,
            timelines: model.timelines().iter().map(timeline).collect(),
            relations,
        }
    }

    fn read(self) -> Result<Timelines, ModelError> {
        require!(
            matches!(self.format, EXPLICIT_FORMAT | SPARSE_FORMAT),
            "this release reads formats {EXPLICIT_FORMAT} and {SPARSE_FORMAT}, not format {}",
            self.format
        );
        let is_sparse = self.format == SPARSE_FORMAT;
        let agents: Vec<Name> = self
            .relations
            .iter()
            .map(|block| block.agent.clone())
            .collect();
        let lassos = self
            .timelines
            .into_iter()
            .map(|timeline| Lasso::new(timeline.states, timeline.loop_start))
            .collect::<Result<_, _>>()?;
        let mut model = Timelines::new(lassos)?;
        let point = |[timeline, time]: [usize; 2]| Point { timeline, time };
        for Block { agent, from, to } in self.relations {
            let only_names_the_agent = is_sparse && from.is_empty() && to.is_empty();
            if !only_names_the_agent {
                let from = from.into_iter().map(point);
                let to = to.into_iter().map(point);
                model.relate(agent, from, to)?;
            }
        }
        if is_sparse {
            model.let_unlisted_points_see_themselves(&agents);
        }
        Ok(model)
    }
}

stored_as!(Timelines, StoredTimelines);
