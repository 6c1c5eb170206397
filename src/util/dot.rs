//! A writer of Graphviz DOT, which keeps captions within the limits of Graphviz.
//!
//! Graphviz refuses a string of over 16 KiB, and a node that is over 65,535 points wide or high. So
//! a caption is wrapped, written as one string for each line, and in the end cut short.

use std::fmt::{self, Write};

/// A longer line of a caption is wrapped.
const MAX_LINE_CHARS: usize = 100;
/// Further lines of a caption are left out.
const MAX_LINES: usize = 2000;
/// A longer caption is written as a concatenation of strings, one for each line.
const MAX_SINGLE_STRING_BYTES: usize = 8 * MAX_LINE_CHARS;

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
    /// The picture, in the DOT language.
    fn to_dot(&self) -> String;
}

/// A directed graph that is being written. Identifiers and attributes must be valid DOT, and
/// captions may be any text.
pub(crate) struct Dot(String);

impl Dot {
    pub(crate) fn new(name: &str, attributes: &str) -> Self {
        let font = r#"fontname="Helvetica" fontsize=11"#;
        Self(format!(
            "digraph {name} {{\n  \
             graph [{font} {attributes}];\n  \
             node [{font} shape=box style=rounded];\n  \
             edge [{font}];\n"
        ))
    }

    fn statement(&mut self, subject: fmt::Arguments<'_>, caption: &str, attributes: &str) {
        let label = quoted(caption);
        // Writing to a `String` cannot fail.
        let _ = writeln!(self.0, "  {subject} [label={label} {attributes}];");
    }

    pub(crate) fn node(&mut self, id: &str, caption: &str, attributes: &str) {
        self.statement(format_args!("{id}"), caption, attributes);
    }

    pub(crate) fn edge(&mut self, from: &str, to: &str, caption: &str, attributes: &str) {
        self.statement(format_args!("{from} -> {to}"), caption, attributes);
    }

    /// An arrow from nowhere to the node at which the formula is evaluated.
    pub(crate) fn start(&mut self, id: &str) {
        self.node("start", "", "shape=point");
        self.edge("start", id, "", "");
    }

    /// A frame around the nodes that `contents` adds. Each cluster needs a number of its own.
    pub(crate) fn cluster(
        &mut self,
        number: usize,
        caption: &str,
        contents: impl FnOnce(&mut Self),
    ) {
        let _ = writeln!(self.0, "  subgraph cluster_{number} {{");
        let _ = writeln!(self.0, "  label={}; color=gray;", quoted(caption));
        contents(self);
        self.0.push_str("  }\n");
    }

    pub(crate) fn finish(self) -> String {
        self.0 + "}\n"
    }
}

/// `text` as a DOT string.
fn quoted(text: &str) -> String {
    let lines: Vec<&str> = text.split('\n').flat_map(wrapped).collect();
    let mut shown: Vec<String> = lines.iter().copied().take(MAX_LINES).map(escaped).collect();
    if lines.len() > MAX_LINES {
        shown.push(format!("… and {} more lines", lines.len() - MAX_LINES));
    }
    let separator = if text.len() > MAX_SINGLE_STRING_BYTES {
        r#"\n" + ""#
    } else {
        r"\n"
    };
    format!("\"{}\"", shown.join(separator))
}

/// `&` is escaped too, since Graphviz reads HTML entities even in plain strings. A control character
/// is shown as its Rust escape, so that a terminal obeys nothing in the output.
fn escaped(line: &str) -> String {
    let mut escaped = String::with_capacity(line.len());
    for c in line.chars() {
        match c {
            '\\' => escaped.push_str(r"\\"),
            '"' => escaped.push_str(r#"\""#),
            '&' => escaped.push_str("&amp;"),
            _ if c.is_control() => {
                escaped.push('\\');
                escaped.extend(c.escape_default());
            }
            _ => escaped.push(c),
        }
    }
    escaped
}

/// Splits `line` into lines of at most [`MAX_LINE_CHARS`], after a space where there is one.
fn wrapped(mut line: &str) -> Vec<&str> {
    let mut lines = Vec::new();
    while let Some((limit, _)) = line.char_indices().nth(MAX_LINE_CHARS) {
        let end = line[..limit].rfind(' ').map_or(limit, |space| space + 1);
        let (first, rest) = line.split_at(end);
        lines.push(first);
        line = rest;
    }
    lines.push(line);
    lines
}
