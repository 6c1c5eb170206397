//! The models of knowledge and belief.

pub(crate) mod check;
#[cfg(feature = "serde")]
mod stored;

use crate::model::{Lasso, ModelError, require};
use crate::syntax::Name;
use crate::util::dot::{Dot, ToDot};
use crate::util::hash::Set;
use std::collections::BTreeMap;
use std::fmt;
use std::sync::OnceLock;

/// Which relations a model may have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Attitude {
    Knowledge,
    Belief,
}

/// A moment of a timeline. It prints as `timeline.time`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Point {
    /// The place of the timeline in its model.
    pub timeline: usize,
    /// The place of the state in its lasso. It stands for that state on every lap.
    pub time: usize,
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.timeline, self.time)
    }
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
    /// Each relation as a union of blocks.
    relations: Relations,
    /// Whether a point that lies in no block of an agent sees itself alone. Without this, a model would
    /// grow with its agents times its points.
    others_see_themselves: bool,
    /// In that case, the relations with a block for each such point, once a caller has asked for them.
    spelled_out: OnceLock<Relations>,
}

impl PartialEq for Timelines {
    fn eq(&self, other: &Self) -> bool {
        (&self.timelines, &self.relations, self.others_see_themselves)
            == (
                &other.timelines,
                &other.relations,
                other.others_see_themselves,
            )
    }
}

impl Eq for Timelines {}

type Relations = BTreeMap<Name, Vec<Block>>;

/// Each point of the first list is related to each point of the second. Both are sorted.
type Block = (Vec<Point>, Vec<Point>);

impl Timelines {
    /// A model with these timelines, in which no agent has a relation yet.
    ///
    /// # Errors
    /// If there is no timeline.
    pub fn new(timelines: Vec<Lasso>) -> Result<Self, ModelError> {
        require!(!timelines.is_empty(), "a model needs a timeline");
        Ok(Self::unrelated(timelines))
    }

    pub(crate) fn unrelated(timelines: Vec<Lasso>) -> Self {
        Self {
            timelines,
            relations: BTreeMap::new(),
            others_see_themselves: false,
            spelled_out: OnceLock::new(),
        }
    }

    /// Has each of `agents`, at any point that lies in none of its blocks, see that point alone.
    pub(crate) fn let_others_see_themselves(&mut self, agents: &[Name]) {
        self.others_see_themselves = true;
        for agent in agents {
            self.relations.entry(agent.clone()).or_default();
        }
    }

    fn full_relations(&self) -> &Relations {
        let spell_out = || {
            let mut relations = self.relations.clone();
            for blocks in relations.values_mut() {
                let listed: Set<Point> =
                    blocks.iter().flat_map(|(from, _)| from).copied().collect();
                blocks.extend(
                    self.points()
                        .filter(|point| !listed.contains(point))
                        .map(|point| (vec![point], vec![point])),
                );
            }
            relations
        };
        if self.others_see_themselves {
            self.spelled_out.get_or_init(spell_out)
        } else {
            &self.relations
        }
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
        let (from, to): Block = (from.into_iter().collect(), to.into_iter().collect());
        for point in from.iter().chain(&to) {
            let exists = self
                .timelines
                .get(point.timeline)
                .is_some_and(|lasso| point.time < lasso.states().len());
            require!(exists, "there is no point {point}");
        }
        if self.others_see_themselves {
            self.relations = self.full_relations().clone();
            self.others_see_themselves = false;
            self.spelled_out.take();
        }
        self.add_block(agent.into(), from, to);
        Ok(())
    }

    pub(crate) fn add_block(&mut self, agent: Name, mut from: Vec<Point>, mut to: Vec<Point>) {
        for points in [&mut from, &mut to] {
            points.sort();
            points.dedup();
        }
        self.relations.entry(agent).or_default().push((from, to));
    }

    /// The timelines.
    pub fn timelines(&self) -> &[Lasso] {
        &self.timelines
    }

    /// The relations, in the blocks that [`relate`](Self::relate) takes, sorted by agent.
    pub fn relations(&self) -> impl Iterator<Item = (&Name, &[Point], &[Point])> {
        blocks(self.full_relations())
    }

    /// All points, in order.
    pub(crate) fn points(&self) -> impl Iterator<Item = Point> + '_ {
        let times = |(timeline, lasso): (usize, &Lasso)| {
            (0..lasso.states().len()).map(move |time| Point { timeline, time })
        };
        self.timelines.iter().enumerate().flat_map(times)
    }
}

fn blocks(relations: &Relations) -> impl Iterator<Item = (&Name, &[Point], &[Point])> {
    relations.iter().flat_map(|(agent, blocks)| {
        blocks
            .iter()
            .map(move |(from, to)| (agent, &from[..], &to[..]))
    })
}

fn listed(points: &[Point]) -> String {
    points
        .iter()
        .map(Point::to_string)
        .collect::<Vec<_>>()
        .join(", ")
}

impl fmt::Display for Timelines {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (timeline, lasso) in self.timelines.iter().enumerate() {
            write!(
                f,
                "{}timeline {timeline}",
                if timeline == 0 { "" } else { "\n" }
            )?;
            for (time, state) in lasso.states().iter().enumerate() {
                write!(f, "\n  {timeline}.{time}: {state}")?;
            }
            write!(f, "\n  back to {timeline}.{}", lasso.loop_start())?;
        }
        for (agent, from, to) in blocks(&self.relations) {
            match from == to {
                true => write!(f, "\nagent {agent} cannot tell apart {{{}}}", listed(from))?,
                false => write!(
                    f,
                    "\nagent {agent} at {{{}}} considers possible {{{}}}",
                    listed(from),
                    listed(to)
                )?,
            }
        }
        if self.others_see_themselves {
            f.write_str("\nat any other point, an agent considers only that point possible")?;
        }
        Ok(())
    }
}

/// Each block of a relation is a small node in its agent's colour, joined to its points.
impl ToDot for Timelines {
    fn to_dot(&self) -> String {
        const COLOURS: [&str; 5] = ["#1a5fb4", "#c64600", "#26a269", "#813d9c", "#865e3c"];
        let mut dot = Dot::new("timelines", "rankdir=LR");
        for (timeline, lasso) in self.timelines.iter().enumerate() {
            dot.cluster(timeline, &format!("timeline {timeline}"), |dot| {
                lasso.draw(&format!("p{timeline}_"), dot)
            });
        }
        dot.start("p0_0");
        let id = |point: &Point| format!("p{}_{}", point.timeline, point.time);
        for (number, (agent, blocks)) in self.relations.iter().enumerate() {
            let colour = format!(
                r#"color="{0}" fontcolor="{0}""#,
                COLOURS[number % COLOURS.len()]
            );
            for (index, (from, to)) in blocks.iter().enumerate() {
                let hub = format!("a{number}_{index}");
                dot.node(
                    &hub,
                    &agent.to_string(),
                    &format!("shape=ellipse width=0.3 height=0.3 {colour}"),
                );
                for point in from {
                    let both_ways = if to.binary_search(point).is_ok() {
                        "dir=none"
                    } else {
                        ""
                    };
                    dot.edge(
                        &id(point),
                        &hub,
                        "",
                        &format!("style=dashed {both_ways} {colour}"),
                    );
                }
                for point in to.iter().filter(|point| from.binary_search(point).is_err()) {
                    dot.edge(&hub, &id(point), "", &format!("style=dashed {colour}"));
                }
            }
        }
        dot.finish()
    }
}
