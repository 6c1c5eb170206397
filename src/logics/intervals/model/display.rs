//! Shows [`Intervals`] as text, and as a Graphviz picture.

use super::Intervals;
use super::timeline::Timeline;
use crate::util::dot::{Dot, ToDot};
use crate::util::hash::Map;
use std::fmt;

/// The Graphviz attributes that the arcs of all intervals share.
const ARC_ATTRIBUTES: &str = r##"arrowhead=none color="#1a5fb4" fontcolor="#1a5fb4""##;

/// The order, the start and the valuations; then the [timeline](Intervals::timeline), if there is
/// one with an atom on it.
impl fmt::Display for Intervals {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let points = self.points();
        let noun = if points == 1 { "point" } else { "points" };
        write!(f, "{points} {noun}")?;
        // Pairs that join up are written as one chain, as in `0 < 1 < 2, 1 < 3`.
        let mut chain_end = None;
        for (a, b) in self.steps() {
            match chain_end {
                None => write!(f, ": {a} < {b}")?,
                Some(end) if end == a => write!(f, " < {b}")?,
                Some(_) => write!(f, ", {a} < {b}")?,
            }
            chain_end = Some(b);
        }
        let (a, b) = self.start;
        write!(f, "\nstart on [{a}, {b}]")?;
        for ((a, b), valuation) in self.valuations() {
            write!(f, "\n[{a}, {b}]: {valuation}")?;
        }
        if let Some(timeline) = Timeline::of(self)
            && timeline.has_atoms()
        {
            write!(f, "\n\n{timeline}")?;
        }
        Ok(())
    }
}

/// A linear order is drawn as a timeline. Any other order is a Hasse diagram in black, in which an
/// interval with a valuation is a blue arc, and the start is a bold arc.
impl ToDot for Intervals {
    fn to_dot(&self) -> String {
        if let Some(timeline) = Timeline::of(self) {
            return timeline.to_dot();
        }
        let id = |point: usize| format!("c{point}");
        let mut dot = Dot::new("intervals", "rankdir=LR");
        for point in 0..self.points() {
            dot.node(&id(point), &point.to_string(), "shape=circle");
        }
        for (a, b) in self.steps() {
            dot.edge(&id(a), &id(b), "", "weight=20");
        }
        let mut captions: Map<(usize, usize), String> = self
            .valuations()
            .map(|(interval, valuation)| (interval, valuation.to_string()))
            .collect();
        let start_caption = captions.entry(self.start).or_default();
        start_caption.insert_str(0, "start ");
        captions.sort_keys();
        for ((a, b), caption) in captions {
            let is_start = (a, b) == self.start;
            let style = if is_start { "bold" } else { "dashed" };
            let attributes = format!("style={style} {ARC_ATTRIBUTES}");
            dot.edge(&id(a), &id(b), caption.trim_end(), &attributes);
        }
        dot.finish()
    }
}
