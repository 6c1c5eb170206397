//! Graphviz DOT.

use std::fmt::Write;

/// In characters.
const WIDEST_LINE: usize = 100;
const MAX_LINES: usize = 2000;

/// Something that Graphviz can draw: every built-in model, and explanations.
///
/// ```
/// use temporal_tableaux::{Formula, Ltl, Tableau, ToDot};
///
/// let verdict = Tableau::<Ltl>::decide("p & X !p".parse::<Formula<Ltl>>()?);
/// assert!(verdict.model().unwrap().to_dot().starts_with("digraph"));
/// # Ok::<(), temporal_tableaux::Error>(())
/// ```
pub trait ToDot {
    /// The source of the picture.
    fn to_dot(&self) -> String;
}

/// A directed graph being written. Identifiers and attributes must be DOT; captions are any text.
pub(crate) struct Dot(String);

impl Dot {
    pub(crate) fn new(name: &str, attributes: &str) -> Self {
        let font = r#"fontname="Helvetica" fontsize=11"#;
        Self(format!(
            "digraph {name} {{\n  graph [{font} {attributes}];\n  node [{font} shape=box style=rounded];\n  edge [{font}];\n"
        ))
    }

    fn line(&mut self, subject: std::fmt::Arguments<'_>, caption: &str, attributes: &str) {
        let _ = writeln!(
            self.0,
            "  {subject} [label={} {attributes}];",
            quoted(caption)
        );
    }

    pub(crate) fn node(&mut self, id: &str, caption: &str, attributes: &str) {
        self.line(format_args!("{id}"), caption, attributes);
    }

    pub(crate) fn edge(&mut self, from: &str, to: &str, caption: &str, attributes: &str) {
        self.line(format_args!("{from} -> {to}"), caption, attributes);
    }

    /// An arrow from nowhere to where the formula is evaluated.
    pub(crate) fn start(&mut self, id: &str) {
        self.node("start", "", "shape=point");
        self.edge("start", id, "", "");
    }

    pub(crate) fn cluster(
        &mut self,
        number: usize,
        caption: &str,
        contents: impl FnOnce(&mut Self),
    ) {
        let _ = writeln!(
            self.0,
            "  subgraph cluster_{number} {{\n  label={}; color=gray;",
            quoted(caption)
        );
        contents(self);
        self.0.push_str("  }\n");
    }

    pub(crate) fn finish(self) -> String {
        self.0 + "}\n"
    }
}

/// Graphviz refuses a string of over 16 KiB, and a node of over 65,535 points either way. So a caption is
/// wrapped, written line by line, and cut short in the end.
fn quoted(text: &str) -> String {
    let mut lines: Vec<&str> = text.split('\n').flat_map(wrapped).collect();
    let omission = format!("… and {} more lines", lines.len().saturating_sub(MAX_LINES));
    if lines.len() > MAX_LINES {
        lines.truncate(MAX_LINES);
        lines.push(&omission);
    }
    // Graphviz reads HTML entities even in plain strings.
    let escaped = |line: &&str| {
        line.replace('\\', "\\\\")
            .replace('"', "\\\"")
            .replace('&', "&amp;")
    };
    let joint = if text.len() > 8 * WIDEST_LINE {
        "\\n\" + \""
    } else {
        "\\n"
    };
    format!(
        "\"{}\"",
        lines.iter().map(escaped).collect::<Vec<_>>().join(joint)
    )
}

/// Breaks after a space where it can.
fn wrapped(mut line: &str) -> Vec<&str> {
    let mut lines = Vec::new();
    while let Some((limit, _)) = line.char_indices().nth(WIDEST_LINE) {
        let (first, rest) =
            line.split_at(line[..limit].rfind(' ').map_or(limit, |space| space + 1));
        lines.push(first);
        line = rest;
    }
    lines.push(line);
    lines
}
