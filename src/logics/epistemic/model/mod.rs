//! The models of knowledge and belief: lassos, with an accessibility relation for each agent.

pub(crate) mod check;
mod display;
mod relation;
#[cfg(feature = "serde")]
mod stored;

use crate::model::{Lasso, ModelError, require};
use crate::syntax::Name;
use crate::util::hash::Set;
use std::collections::BTreeMap;
use std::sync::OnceLock;

/// Which relations a model may have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Attitude {
    /// S5: equivalence relations.
    Knowledge,
    /// KD45: serial, transitive and Euclidean relations.
    Belief,
}

/// A moment of a timeline. It prints as `timeline.time`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Point {
    /// The index of the timeline in its model.
    pub timeline: usize,
    /// The index of the state in its lasso. The point stands for that state in every pass through
    /// the loop.
    pub time: usize,
}

/// Some timelines, and for each agent a relation between their points. Formulas are evaluated at
/// the start of timeline 0.
///
/// ```
/// use temporal_tableaux::{Kl, Lasso, Logic, Point, Timelines, Valuation};
///
/// let steady = |p| Lasso::new(vec![Valuation::from_iter([("p", p)])], 0);
/// let mut model = Timelines::new(vec![steady(true)?, steady(false)?])?;
/// let both = [0, 1].map(|timeline| Point { timeline, time: 0 });
/// model.relate("alice", both, both)?;
/// assert!(Kl.check(&model, &"G p & ![alice] p".parse()?)?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Timelines {
    timelines: Vec<Lasso>,
    relations: Relations,
    /// Whether a point that lies in no block of an agent is related to itself alone. Without this,
    /// a model would grow with its agents times its points.
    unlisted_points_see_themselves: bool,
    /// If that is so: the relations with a block for each such point. They are made only when a
    /// caller asks for them.
    explicit_relations: OnceLock<Relations>,
}

impl PartialEq for Timelines {
    fn eq(&self, other: &Self) -> bool {
        // `explicit_relations` is only a cache.
        self.timelines == other.timelines
            && self.relations == other.relations
            && self.unlisted_points_see_themselves == other.unlisted_points_see_themselves
    }
}

impl Eq for Timelines {}

/// The accessibility relation of each agent, as a union of blocks.
type Relations = BTreeMap<Name, Vec<Block>>;

/// Relates each point of `from` to each point of `to`. Invariant: both are sorted and distinct.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Block {
    from: Vec<Point>,
    to: Vec<Point>,
}

impl Timelines {
    /// A model with these timelines, in which no agent has a relation yet.
    ///
    /// # Errors
    /// If there is no timeline.
    pub fn new(timelines: Vec<Lasso>) -> Result<Self, ModelError> {
        require!(!timelines.is_empty(), "a model needs a timeline");
        Ok(Self::unrelated(timelines))
    }

    /// As [`new`](Self::new), for `timelines` that are known not to be empty.
    pub(crate) fn unrelated(timelines: Vec<Lasso>) -> Self {
        debug_assert!(!timelines.is_empty());
        Self {
            timelines,
            relations: BTreeMap::new(),
            unlisted_points_see_themselves: false,
            explicit_relations: OnceLock::new(),
        }
    }

    /// Gives each of `agents` a relation, in which any point that lies in none of the agent's
    /// blocks is related to itself alone.
    pub(crate) fn let_unlisted_points_see_themselves(&mut self, agents: &[Name]) {
        self.unlisted_points_see_themselves = true;
        for agent in agents {
            self.relations.entry(agent.clone()).or_default();
        }
    }

    /// The relations, with every pair of related points in some block.
    fn explicit_relations(&self) -> &Relations {
        if self.unlisted_points_see_themselves {
            self.explicit_relations
                .get_or_init(|| self.with_blocks_for_unlisted_points())
        } else {
            &self.relations
        }
    }

    fn with_blocks_for_unlisted_points(&self) -> Relations {
        let mut relations = self.relations.clone();
        for blocks in relations.values_mut() {
            let listed: Set<Point> = blocks
                .iter()
                .flat_map(|block| &block.from)
                .copied()
                .collect();
            for point in self.points().filter(|point| !listed.contains(point)) {
                blocks.push(Block {
                    from: vec![point],
                    to: vec![point],
                });
            }
        }
        relations
    }

    /// Has `agent`, at each point of `from`, consider each point of `to` possible.
    ///
    /// # Errors
    /// If one of the points does not exist.
    pub fn relate(
        &mut self,
        agent: impl Into<Name>,
        from: impl IntoIterator<Item = Point>,
        to: impl IntoIterator<Item = Point>,
    ) -> Result<(), ModelError> {
        let from: Vec<Point> = from.into_iter().collect();
        let to: Vec<Point> = to.into_iter().collect();
        for point in from.iter().chain(&to) {
            require!(self.has_point(point), "there is no point {point}");
        }
        // A new block must not take from an unlisted point its relation to itself.
        if self.unlisted_points_see_themselves {
            self.relations = self.explicit_relations().clone();
            self.unlisted_points_see_themselves = false;
            self.explicit_relations = OnceLock::new();
        }
        self.add_block(agent.into(), from, to);
        Ok(())
    }

    /// As [`relate`](Self::relate), for points that are known to exist.
    pub(crate) fn add_block(&mut self, agent: Name, mut from: Vec<Point>, mut to: Vec<Point>) {
        debug_assert!(from.iter().chain(&to).all(|point| self.has_point(point)));
        for points in [&mut from, &mut to] {
            points.sort();
            points.dedup();
        }
        let blocks = self.relations.entry(agent).or_default();
        blocks.push(Block { from, to });
    }

    fn has_point(&self, point: &Point) -> bool {
        self.timelines
            .get(point.timeline)
            .is_some_and(|lasso| point.time < lasso.states().len())
    }

    /// The timelines.
    pub fn timelines(&self) -> &[Lasso] {
        &self.timelines
    }

    /// The relations, in the blocks that [`relate`](Self::relate) takes, sorted by agent.
    pub fn relations(&self) -> impl Iterator<Item = (&Name, &[Point], &[Point])> {
        blocks(self.explicit_relations())
    }

    /// All points, in order.
    pub(crate) fn points(&self) -> impl Iterator<Item = Point> + '_ {
        let times = |(timeline, lasso): (usize, &Lasso)| {
            (0..lasso.states().len()).map(move |time| Point { timeline, time })
        };
        self.timelines.iter().enumerate().flat_map(times)
    }
}

/// Each block as its agent, its `from` and its `to`.
fn blocks(relations: &Relations) -> impl Iterator<Item = (&Name, &[Point], &[Point])> {
    relations.iter().flat_map(|(agent, blocks)| {
        blocks
            .iter()
            .map(move |block| (agent, &block.from[..], &block.to[..]))
    })
}
