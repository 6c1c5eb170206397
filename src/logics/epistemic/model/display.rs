//! Shows [`Timelines`] as text, and as a Graphviz picture.

use super::{Block, Point, Timelines, blocks};
use crate::syntax::Name;
use crate::util::dot::{Dot, ToDot};
use std::fmt;

/// The agents take these in turn.
const COLOURS: [&str; 5] = ["#1a5fb4", "#c64600", "#26a269", "#813d9c", "#865e3c"];

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.timeline, self.time)
    }
}

impl fmt::Display for Timelines {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (timeline, lasso) in self.timelines.iter().enumerate() {
            if timeline > 0 {
                f.write_str("\n")?;
            }
            write!(f, "timeline {timeline}")?;
            for (time, state) in lasso.states().iter().enumerate() {
                write!(f, "\n  {timeline}.{time}: {state}")?;
            }
            write!(f, "\n  back to {timeline}.{}", lasso.loop_start())?;
        }
        for (agent, from, to) in blocks(&self.relations) {
            write!(f, "\nagent {agent} ")?;
            if from == to {
                write!(f, "cannot tell apart {}", as_set(from))?;
            } else {
                write!(f, "at {} considers possible {}", as_set(from), as_set(to))?;
            }
        }
        if self.unlisted_points_see_themselves {
            f.write_str("\nat any other point, an agent considers only that point possible")?;
        }
        Ok(())
    }
}

/// `points` in braces.
fn as_set(points: &[Point]) -> String {
    let points: Vec<String> = points.iter().map(Point::to_string).collect();
    format!("{{{}}}", points.join(", "))
}

/// Each block of a relation is a small node in its agent's colour, joined to its points.
impl ToDot for Timelines {
    fn to_dot(&self) -> String {
        let mut dot = Dot::new("timelines", "rankdir=LR");
        for (timeline, lasso) in self.timelines.iter().enumerate() {
            dot.cluster(timeline, &format!("timeline {timeline}"), |dot| {
                lasso.draw(&format!("p{timeline}_"), dot)
            });
        }
        dot.start("p0_0");
        for (agent_index, (agent, blocks)) in self.relations.iter().enumerate() {
            let colour = COLOURS[agent_index % COLOURS.len()];
            for (block_index, block) in blocks.iter().enumerate() {
                let hub = format!("a{agent_index}_{block_index}");
                draw_block(block, &hub, agent, colour, &mut dot);
            }
        }
        dot.finish()
    }
}

/// Draws `block` as a node with the identifier `hub`. A point on both sides of the block gets a
/// single edge, without an arrow.
fn draw_block(block: &Block, hub: &str, agent: &Name, colour: &str, dot: &mut Dot) {
    let id = |point: &Point| format!("p{}_{}", point.timeline, point.time);
    let colours = format!(r#"color="{colour}" fontcolor="{colour}""#);
    let hub_style = format!("shape=ellipse width=0.3 height=0.3 {colours}");
    dot.node(hub, &agent.to_string(), &hub_style);
    for point in &block.from {
        let is_on_both_sides = block.to.binary_search(point).is_ok();
        let direction = if is_on_both_sides { "dir=none" } else { "" };
        let style = format!("style=dashed {direction} {colours}");
        dot.edge(&id(point), hub, "", &style);
    }
    for point in &block.to {
        if block.from.binary_search(point).is_err() {
            dot.edge(hub, &id(point), "", &format!("style=dashed {colours}"));
        }
    }
}
