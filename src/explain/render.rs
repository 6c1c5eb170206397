//! Prints an [`Explanation`] as indented text, and as Graphviz DOT.

use super::{Cause, Explanation, Label, State, Step, Transition};
use crate::util::dot::{Dot, ToDot};
use std::fmt;

/// Deeper case splits are indented no further, which keeps the text linear in the steps.
const MAX_INDENTED_DEPTH: usize = 40;

const DEAD_COLOURS: &str = r##"color="#b3261e" fillcolor="#fdeceb""##;
const ALIVE_COLOURS: &str = r##"color="#1e6b34" fillcolor="#eaf6ed""##;

/// The eventuality in `mark`, if that is the text of a mark of postponement. Otherwise `mark`.
pub(crate) fn eventuality_of(mark: &str) -> &str {
    mark.strip_prefix("postponed[")
        .and_then(|rest| rest.strip_suffix(']'))
        .unwrap_or(mark)
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Clash => f.write_str("every branch clashes"),
            Self::NoState => f.write_str("every state is dead"),
            Self::NoSuccessor(label) => write!(f, "no successor, as L{label} is dead"),
            Self::Unfulfilled(mark) => write!(f, "{} is never met", eventuality_of(mark)),
        }
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let conclusions = self.conclusions.join(", ");
        let arrow = if self.premise.is_empty() || conclusions.is_empty() {
            ""
        } else {
            "  ⟹  "
        };
        write!(f, "({}) {}{arrow}{conclusions}", self.rule, self.premise)
    }
}

impl Transition {
    /// The end of the transition's caption, which says what it puts off. It may be empty.
    fn postponement_suffix(&self) -> String {
        if self.postponed.is_empty() {
            return String::new();
        }
        let marks = self.postponed.iter();
        let eventualities: Vec<&str> = marks.map(|mark| eventuality_of(mark)).collect();
        format!(" postponing {}", eventualities.join(", "))
    }
}

fn status(dead: Option<&Cause>) -> String {
    match dead {
        Some(cause) => format!("dead: {cause}"),
        None => "alive".into(),
    }
}

fn write_steps(f: &mut fmt::Formatter<'_>, steps: &[Step], indent: usize) -> fmt::Result {
    for step in steps {
        let margin = "  ".repeat(indent + step.depth.min(MAX_INDENTED_DEPTH));
        writeln!(f, "{margin}{step}")?;
    }
    Ok(())
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (number, label) in self.labels.iter().enumerate() {
            let demands = label.demands.join(", ");
            let label_status = status(label.dead.as_ref());
            writeln!(f, "L{number} {{{demands}}}  {label_status}")?;
            write_steps(f, &label.refutation, 1)?;
            for (index, state) in label.states.iter().enumerate() {
                let state_status = status(state.dead.as_ref());
                writeln!(f, "  state {number}.{index}  {state_status}")?;
                write_steps(f, &state.steps, 2)?;
                for transition in &state.successors {
                    let suffix = transition.postponement_suffix();
                    writeln!(f, "    ({}) L{}{suffix}", transition.rule, transition.label)?;
                }
            }
        }
        Ok(())
    }
}

/// Labels are boxes, and states are ellipses. Those that are dead are red.
impl ToDot for Explanation {
    fn to_dot(&self) -> String {
        let mut dot = Dot::new("tableau", "");
        for (number, label) in self.labels.iter().enumerate() {
            draw_label(&mut dot, label, number);
            for (index, state) in label.states.iter().enumerate() {
                draw_state(&mut dot, state, number, index);
            }
        }
        dot.finish()
    }
}

fn label_id(number: usize) -> String {
    format!("L{number}")
}

fn draw_label(dot: &mut Dot, label: &Label, number: usize) {
    let id = label_id(number);
    let mut lines = vec![id.clone()];
    lines.extend_from_slice(&label.demands);
    draw_node(dot, &id, "box", lines, label.dead.as_ref());
}

/// Draws a state with its edges. Its caption lists the cases that its β rules have chosen.
fn draw_state(dot: &mut Dot, state: &State, label_number: usize, index: usize) {
    let id = format!("S{label_number}_{index}");
    let mut lines = vec![format!("{label_number}.{index}")];
    for step in &state.steps {
        if step.rule.starts_with('β') {
            lines.extend_from_slice(&step.conclusions);
        }
    }
    draw_node(dot, &id, "ellipse", lines, state.dead.as_ref());

    let label = label_id(label_number);
    dot.edge(&label, &id, "", "style=dashed arrowhead=none");
    for transition in &state.successors {
        let caption = format!(" {}{}", transition.rule, transition.postponement_suffix());
        dot.edge(&id, &label_id(transition.label), &caption, "");
    }
}

fn draw_node(dot: &mut Dot, id: &str, shape: &str, mut lines: Vec<String>, dead: Option<&Cause>) {
    let mut colours = ALIVE_COLOURS;
    if let Some(cause) = dead {
        lines.push(format!("✗ {cause}"));
        colours = DEAD_COLOURS;
    }
    let attributes = format!("shape={shape} style=filled {colours}");
    dot.node(id, &lines.join("\n"), &attributes);
}
