//! The stored form of [`Timelines`].

use super::{Point, Timelines};
use crate::model::stored::{Format, stored_as};
use crate::model::{Lasso, ModelError, Valuation};
use crate::syntax::Name;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredTimelines {
    format: Format,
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
        let timeline = |lasso: &Lasso| Timeline { states: lasso.states().to_vec(), loop_start: lasso.loop_start() };
        let pairs = |points: &[Point]| points.iter().map(|point| [point.timeline, point.time]).collect();
        let relations =
            model.relations().map(|(agent, from, to)| Block { agent: agent.clone(), from: pairs(from), to: pairs(to) });
        Self {
            format: Format,
            timelines: model.timelines().iter().map(timeline).collect(),
            relations: relations.collect(),
        }
    }

    fn read(self) -> Result<Timelines, ModelError> {
        let lassos = self.timelines.into_iter().map(|timeline| Lasso::new(timeline.states, timeline.loop_start));
        let mut model = Timelines::new(lassos.collect::<Result<_, _>>()?)?;
        let point = |[timeline, time]: [usize; 2]| Point { timeline, time };
        for Block { agent, from, to } in self.relations {
            model.relate(agent, from.into_iter().map(point), to.into_iter().map(point))?;
        }
        Ok(model)
    }
}

stored_as!(Timelines, StoredTimelines);
