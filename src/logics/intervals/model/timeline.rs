//! A linear model as a chart: the points from left to right, and a bar wherever an atom is true.

use super::Intervals;
use crate::syntax::Name;
use crate::util::dot::{Dot, ToDot};
use crate::util::hash::Map;
use std::fmt::{self, Write};

/// An atom may hold on every interval. Those that find no room in so many lanes are only counted.
const MAX_LANES: usize = 8;
/// A longer name is cut short.
const LONGEST_CAPTION: usize = 40;

/// Two positions on the line.
type Bar = (usize, usize);

pub(super) struct Timeline {
    /// The number of the point at each position.
    points: Vec<usize>,
    /// The start, and then the atoms as they first come up.
    tracks: Vec<Track>,
}

struct Track {
    caption: String,
    /// Invariant: the bars of a lane are in order, and their [`halves`] are disjoint.
    lanes: Vec<Vec<Bar>>,
    left_out: usize,
}

/// Each position has a left and a right half. These are the ones that `bar` covers.
fn halves((from, to): Bar) -> std::ops::Range<usize> {
    if from == to {
        2 * from..2 * to + 2
    } else {
        2 * from + 1..2 * to + 1
    }
}

impl Track {
    fn new(caption: &str, sorted: &[Bar]) -> Self {
        let printable = caption.chars().map(|letter| {
            if letter.is_control() {
                '\u{fffd}'
            } else {
                letter
            }
        });
        let cut = (caption.chars().count() > LONGEST_CAPTION).then_some('…');
        let mut track = Self {
            caption: printable.take(LONGEST_CAPTION).chain(cut).collect(),
            lanes: Vec::new(),
            left_out: 0,
        };
        for &bar in sorted {
            let has_room = |lane: &Vec<Bar>| {
                lane.last()
                    .is_none_or(|&last| halves(last).end <= halves(bar).start)
            };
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

impl Timeline {
    /// `None` unless the order is linear.
    pub(super) fn of(model: &Intervals) -> Option<Self> {
        let position = |point: usize| model.points() - 1 - model.after[point].len();
        let mut points: Vec<usize> = (0..model.points()).collect();
        points.sort_by_key(|&point| position(point));
        if !points
            .windows(2)
            .all(|pair| model.is_before(pair[0], pair[1]))
        {
            return None;
        }
        let bar = |(a, b)| (position(a), position(b));
        let mut atoms = Map::<&Name, Vec<Bar>>::default();
        for (interval, valuation) in model.valuations() {
            for (name, _) in valuation.iter().filter(|&(_, is_true)| is_true) {
                atoms.entry(name).or_default().push(bar(interval));
            }
        }
        atoms.sort_keys();
        let mut atoms: Vec<_> = atoms.into_iter().collect();
        for (_, bars) in atoms.iter_mut() {
            bars.sort();
        }
        atoms.sort_by_key(|(_, bars)| bars[0]);
        let mut tracks = vec![Track::new("(start)", &[bar(model.start())])];
        tracks.extend(
            atoms
                .iter()
                .map(|(name, bars)| Track::new(&name.to_string(), bars)),
        );
        Some(Self { points, tracks })
    }

    pub(super) fn has_atoms(&self) -> bool {
        self.tracks.len() > 1
    }
}

impl fmt::Display for Timeline {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let margin = 2 + self
            .tracks
            .iter()
            .map(|track| track.caption.chars().count())
            .max()
            .unwrap_or(0);
        let pitch = if self.points.len() > 100 { 4 } else { 3 };
        let scale: String = self
            .points
            .iter()
            .map(|point| format!("{point:<pitch$}"))
            .collect();
        write!(f, "{:margin$}{}", "", scale.trim_end())?;
        for track in &self.tracks {
            let drawn = track
                .lanes
                .iter()
                .map(|lane| drawn(lane, pitch))
                .chain(track.footnote());
            for (index, line) in drawn.enumerate() {
                write!(
                    f,
                    "\n{:margin$}{line}",
                    if index == 0 { &track.caption } else { "" }
                )?;
            }
        }
        Ok(())
    }
}

fn drawn(lane: &[Bar], pitch: usize) -> String {
    let mut line = String::new();
    for &(from, to) in lane {
        // Two bars that meet share a stroke.
        line.truncate(from * pitch);
        line += &" ".repeat(from * pitch - line.len());
        line += &if from == to {
            "*".into()
        } else {
            format!("|{}|", "-".repeat((to - from) * pitch - 1))
        };
    }
    line
}

/// One table, with a column for each half of a position.
impl ToDot for Timeline {
    fn to_dot(&self) -> String {
        let columns = 2 * self.points.len();
        let mut table = String::from("<TR><TD></TD>");
        for point in &self.points {
            let _ = write!(table, r#"<TD COLSPAN="2">{point}</TD>"#);
        }
        // Graphviz sizes a column by the cells that span it alone. These also draw the ticks.
        let ticks = r#"<TD WIDTH="14" HEIGHT="6" BORDER="1" SIDES="BR"></TD><TD WIDTH="14" BORDER="1" SIDES="B"></TD>"#;
        let _ = writeln!(
            table,
            "</TR>\n<TR><TD></TD>{}</TR>",
            ticks.repeat(self.points.len())
        );
        for (number, track) in self.tracks.iter().enumerate() {
            let colour = if number == 0 { "#9a9996" } else { "#1a5fb4" };
            for (index, lane) in track.lanes.iter().enumerate() {
                let caption = if index == 0 {
                    escaped(&track.caption)
                } else {
                    " ".into()
                };
                let _ = writeln!(
                    table,
                    r#"<TR><TD ALIGN="RIGHT">{caption}</TD>{}</TR>"#,
                    cells(lane, colour)
                );
            }
            if let Some(footnote) = track.footnote() {
                let _ = writeln!(
                    table,
                    r#"<TR><TD></TD><TD COLSPAN="{columns}" ALIGN="LEFT">{footnote}</TD></TR>"#
                );
            }
        }
        let mut dot = Dot::new("intervals", "");
        let label =
            format!("<<TABLE BORDER=\"0\" CELLSPACING=\"0\" CELLPADDING=\"2\">\n{table}</TABLE>>");
        dot.node(
            "timeline",
            "",
            &format!("shape=plain style=solid label={label}"),
        );
        dot.finish()
    }
}

fn cells(lane: &[Bar], colour: &str) -> String {
    let mut cells = String::new();
    let mut filled = 0;
    for &bar in lane {
        let covered = halves(bar);
        if filled < covered.start {
            let _ = write!(cells, r#"<TD COLSPAN="{}"></TD>"#, covered.start - filled);
        }
        let _ = match bar.0 == bar.1 {
            true => write!(
                cells,
                r#"<TD COLSPAN="2"><FONT COLOR="{colour}">●</FONT></TD>"#
            ),
            false => {
                write!(
                    cells,
                    r#"<TD COLSPAN="{}" BGCOLOR="{colour}" BORDER="1" COLOR="white"></TD>"#,
                    covered.len()
                )
            }
        };
        filled = covered.end;
    }
    cells
}

/// Graphviz reads a backslash even in a table.
fn escaped(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace('\\', "\\\\")
}
