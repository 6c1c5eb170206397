//! The stored form of [`Timelines`].

use super::{Point, Timelines};
use crate::model::stored::stored_as;
use crate::model::{Lasso, ModelError, Valuation, require};
use crate::syntax::Name;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredTimelines {
    /// 1, or 2 if a point in no block of an agent sees itself alone.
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
            relations.extend(blocks.iter().map(|(from, to)| Block {
                agent: agent.clone(),
                from: pairs(from),
                to: pairs(to),
            }));
            // An empty block says that the agent has a relation at all.
            relations.extend(blocks.is_empty().then(|| Block {
                agent: agent.clone(),
                from: Vec::new(),
                to: Vec::new(),
            }));
        }
        Self {
            format: 1 + u64::from(model.others_see_themselves),
            timelines: model.timelines().iter().map(timeline).collect(),
            relations,
        }
    }

    fn read(self) -> Result<Timelines, ModelError> {
        require!(
            matches!(self.format, 1 | 2),
            "this release reads formats 1 and 2, not format {}",
            self.format
        );
        let agents: Vec<Name> = self
            .relations
            .iter()
            .map(|block| block.agent.clone())
            .collect();
        let lassos = self
            .timelines
            .into_iter()
            .map(|timeline| Lasso::new(timeline.states, timeline.loop_start));
        let mut model = Timelines::new(lassos.collect::<Result<_, _>>()?)?;
        let point = |[timeline, time]: [usize; 2]| Point { timeline, time };
        for Block { agent, from, to } in self.relations {
            if self.format == 1 || !(from.is_empty() && to.is_empty()) {
                model.relate(
                    agent,
                    from.into_iter().map(point),
                    to.into_iter().map(point),
                )?;
            }
        }
        if self.format == 2 {
            model.let_others_see_themselves(&agents);
        }
        Ok(model)
    }
}

stored_as!(Timelines, StoredTimelines);
