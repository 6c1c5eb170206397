//! A linear model as a Gantt chart: the points from left to right, and a bar wherever an atom is
//! true.
//!
//! Each atom has a track. Bars of a track that would overlap go into different lanes, by first fit.

use super::Intervals;
use crate::syntax::Name;
use crate::util::dot::{Dot, ToDot};
use crate::util::hash::Map;
use std::fmt::{self, Write};
use std::ops::Range;

/// An atom may hold on every interval. Bars that find no room in this many lanes are only counted.
const MAX_LANES: usize = 8;
/// A longer name is cut short.
const MAX_CAPTION_CHARS: usize = 40;
/// In text, the spaces between the longest caption and the first point.
const CAPTION_GAP: usize = 2;
/// In text, the columns from one point to the next: the digits of a number, and a space.
const TWO_DIGIT_PITCH: usize = 3;
const THREE_DIGIT_PITCH: usize = 4;
/// With more points than this, some point has a number of three digits.
const MAX_TWO_DIGIT_POINTS: usize = 100;

const START_COLOUR: &str = "#9a9996";
const ATOM_COLOUR: &str = "#1a5fb4";
/// The two cells under a point, whose borders draw the axis and the point's tick.
const TICK_CELLS: &str = concat!(
    r#"<TD WIDTH="14" HEIGHT="6" BORDER="1" SIDES="BR"></TD>"#,
    r#"<TD WIDTH="14" BORDER="1" SIDES="B"></TD>"#,
);

pub(super) struct Timeline {
    /// The number of the point at each position on the line.
    points: Vec<usize>,
    /// The track of the start, and then those of the atoms, in the order of their first bars.
    tracks: Vec<Track>,
}

impl Timeline {
    /// `None` unless the order is linear.
    pub(super) fn of(model: &Intervals) -> Option<Self> {
        let position = |point: usize| model.points() - 1 - model.after[point].len();
        let mut points: Vec<usize> = (0..model.points()).collect();
        points.sort_by_key(|&point| position(point));
        let is_linear = points.is_sorted_by(|&a, &b| model.is_before(a, b));
        if !is_linear {
            return None;
        }
        let bar = |(a, b)| Bar {
            from: position(a),
            to: position(b),
        };
        let mut bars_by_atom: Map<&Name, Vec<Bar>> = Map::default();
        for (interval, valuation) in model.valuations() {
            for (name, is_true) in valuation.iter() {
                if is_true {
                    bars_by_atom.entry(name).or_default().push(bar(interval));
                }
            }
        }
        let mut atoms: Vec<(&Name, Vec<Bar>)> = bars_by_atom.into_iter().collect();
        for (_, bars) in &mut atoms {
            bars.sort();
        }
        atoms.sort_by_key(|(name, bars)| (bars[0], *name));
        let mut tracks = vec![Track::new("(start)", &[bar(model.start())])];
        for (name, bars) in atoms {
            tracks.push(Track::new(&name.to_string(), &bars));
        }
        Some(Self { points, tracks })
    }

    pub(super) fn has_atoms(&self) -> bool {
        self.tracks.len() > 1
    }
}

/// An interval, by the positions of its ends on the line.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Bar {
    from: usize,
    to: usize,
}

impl Bar {
    fn is_point(self) -> bool {
        self.from == self.to
    }

    /// The half-columns that the bar covers.
    ///
    /// Each position has a left and a right half. A point covers both, and a proper interval covers
    /// only the inner half of each end. So two intervals that meet fit in one lane.
    fn halves(self) -> Range<usize> {
        if self.is_point() {
            2 * self.from..2 * self.to + 2
        } else {
            2 * self.from + 1..2 * self.to + 1
        }
    }

    fn fits_before(self, later: Self) -> bool {
        self.halves().end <= later.halves().start
    }
}

/// The bars of one atom, or the bar of the start.
struct Track {
    caption: String,
    /// Invariant: each bar of a lane [fits before](Bar::fits_before) the next.
    lanes: Vec<Vec<Bar>>,
    /// How many bars found no room.
    left_out: usize,
}

impl Track {
    /// `bars` must be sorted.
    fn new(name: &str, bars: &[Bar]) -> Self {
        debug_assert!(bars.is_sorted());
        let mut track = Self {
            caption: caption(name),
            lanes: Vec::new(),
            left_out: 0,
        };
        for &bar in bars {
            let has_room = |lane: &Vec<Bar>| lane.last().is_none_or(|last| last.fits_before(bar));
            match track.lanes.iter().position(has_room) {
                Some(lane) => track.lanes[lane].push(bar),
                None if track.lanes.len() < MAX_LANES => track.lanes.push(vec![bar]),
                None => track.left_out += 1,
            }
        }
        track
    }

    fn footnote(&self) -> Option<String> {
        (self.left_out > 0).then(|| format!("and {} more", self.left_out))
    }
}

/// `name`, cut short if need be, and without control characters.
fn caption(name: &str) -> String {
    let printable = |c: char| {
        if c.is_control() {
            char::REPLACEMENT_CHARACTER
        } else {
            c
        }
    };
    let mut caption: String = name
        .chars()
        .take(MAX_CAPTION_CHARS)
        .map(printable)
        .collect();
    if name.chars().count() > MAX_CAPTION_CHARS {
        caption.push('…');
    }
    caption
}

impl fmt::Display for Timeline {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let caption_widths = self
            .tracks
            .iter()
            .map(|track| track.caption.chars().count());
        let margin = caption_widths.max().unwrap_or(0) + CAPTION_GAP;
        let pitch = if self.points.len() > MAX_TWO_DIGIT_POINTS {
            THREE_DIGIT_PITCH
        } else {
            TWO_DIGIT_PITCH
        };
        let axis: String = self
            .points
            .iter()
            .map(|point| format!("{point:<pitch$}"))
            .collect();
        write!(f, "{:margin$}{}", "", axis.trim_end())?;
        for track in &self.tracks {
            for (index, lane) in track.lanes.iter().enumerate() {
                let caption = if index == 0 { &track.caption } else { "" };
                write!(f, "\n{caption:margin$}{}", lane_as_text(lane, pitch))?;
            }
            if let Some(footnote) = track.footnote() {
                write!(f, "\n{:margin$}{footnote}", "")?;
            }
        }
        Ok(())
    }
}

fn lane_as_text(lane: &[Bar], pitch: usize) -> String {
    let mut line = String::new();
    for bar in lane {
        let column = bar.from * pitch;
        // Two bars that meet share a stroke.
        line.truncate(column);
        line += &" ".repeat(column - line.len());
        if bar.is_point() {
            line.push('*');
        } else {
            let dashes = "-".repeat((bar.to - bar.from) * pitch - 1);
            line += &format!("|{dashes}|");
        }
    }
    line
}

impl ToDot for Timeline {
    fn to_dot(&self) -> String {
        let mut table = String::new();
        self.write_table(&mut table)
            .expect("writing to a string cannot fail");
        let mut dot = Dot::new("intervals", "");
        let attributes = format!("shape=plain style=solid label=<{table}>");
        dot.node("timeline", "", &attributes);
        dot.finish()
    }
}

impl Timeline {
    /// Writes the chart as an HTML table for Graphviz, with a column for each half of a position.
    fn write_table(&self, out: &mut String) -> fmt::Result {
        writeln!(out, r#"<TABLE BORDER="0" CELLSPACING="0" CELLPADDING="2">"#)?;
        write!(out, "<TR><TD></TD>")?;
        for point in &self.points {
            write!(out, r#"<TD COLSPAN="2">{point}</TD>"#)?;
        }
        writeln!(out, "</TR>")?;
        // Graphviz sizes a column by the cells that span it alone, and only these cells do.
        let ticks = TICK_CELLS.repeat(self.points.len());
        writeln!(out, "<TR><TD></TD>{ticks}</TR>")?;
        let columns = 2 * self.points.len();
        for (index, track) in self.tracks.iter().enumerate() {
            let colour = if index == 0 {
                START_COLOUR
            } else {
                ATOM_COLOUR
            };
            track.write_rows(colour, columns, out)?;
        }
        write!(out, "</TABLE>")
    }
}

impl Track {
    fn write_rows(&self, colour: &str, columns: usize, out: &mut String) -> fmt::Result {
        let caption = escaped(&self.caption);
        for (index, lane) in self.lanes.iter().enumerate() {
            let caption = if index == 0 { &caption } else { " " };
            write!(out, r#"<TR><TD ALIGN="RIGHT">{caption}</TD>"#)?;
            write_cells(lane, colour, out)?;
            writeln!(out, "</TR>")?;
        }
        if let Some(footnote) = self.footnote() {
            let cell = format!(r#"<TD COLSPAN="{columns}" ALIGN="LEFT">{footnote}</TD>"#);
            writeln!(out, "<TR><TD></TD>{cell}</TR>")?;
        }
        Ok(())
    }
}

fn write_cells(lane: &[Bar], colour: &str, out: &mut String) -> fmt::Result {
    let mut filled = 0;
    for bar in lane {
        let covered = bar.halves();
        debug_assert!(filled <= covered.start);
        if filled < covered.start {
            write!(out, r#"<TD COLSPAN="{}"></TD>"#, covered.start - filled)?;
        }
        write!(out, r#"<TD COLSPAN="{}""#, covered.len())?;
        if bar.is_point() {
            write!(out, r#"><FONT COLOR="{colour}">●</FONT></TD>"#)?;
        } else {
            write!(out, r#" BGCOLOR="{colour}" BORDER="1" COLOR="white"></TD>"#)?;
        }
        filled = covered.end;
    }
    Ok(())
}

/// Escapes `text` for an HTML table. Graphviz interprets a backslash even there.
fn escaped(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace('\\', "\\\\")
}
