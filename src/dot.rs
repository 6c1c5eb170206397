//! Graphviz DOT.

use std::fmt::Write;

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
        let _ = writeln!(self.0, "  {subject} [label={} {attributes}];", quoted(caption));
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

    pub(crate) fn cluster(&mut self, number: usize, caption: &str, contents: impl FnOnce(&mut Self)) {
        let _ = writeln!(self.0, "  subgraph cluster_{number} {{\n  label={}; color=gray;", quoted(caption));
        contents(self);
        self.0.push_str("  }\n");
    }

    pub(crate) fn finish(self) -> String {
        self.0 + "}\n"
    }
}

fn quoted(text: &str) -> String {
    // Graphviz reads HTML entities even in plain strings.
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;").replace('\n', "\\n"))
}
