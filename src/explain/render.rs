//! An explanation as indented text and as DOT.

use super::{Cause, Explanation, Label, Step, Transition};
use crate::util::dot::{Dot, ToDot};
use std::fmt;

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Clash => f.write_str("every branch clashes"),
            Self::NoState => f.write_str("every state is dead"),
            Self::NoSuccessor(label) => write!(f, "no successor, as L{label} is dead"),
            Self::Unfulfilled(eventuality) => write!(f, "{} is never met", bare(eventuality)),
        }
    }
}

/// The eventuality itself, if `mark` is the mark that it is postponed.
pub(crate) fn bare(mark: &str) -> &str {
    mark.strip_prefix("postponed[")
        .and_then(|rest| rest.strip_suffix(']'))
        .unwrap_or(mark)
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { rule, premise, .. } = self;
        let conclusions = self.conclusions.join(", ");
        match (premise.is_empty(), conclusions.is_empty()) {
            (false, false) => write!(f, "({rule}) {premise}  ⟹  {conclusions}"),
            _ => write!(f, "({rule}) {premise}{conclusions}"),
        }
    }
}

impl Transition {
    fn postponing(&self) -> String {
        let eventualities: Vec<&str> = self.postponed.iter().map(|mark| bare(mark)).collect();
        if eventualities.is_empty() {
            String::new()
        } else {
            format!(" postponing {}", eventualities.join(", "))
        }
    }
}

fn fate(dead: Option<&Cause>) -> String {
    dead.map_or_else(|| "alive".into(), |cause| format!("dead: {cause}"))
}

fn write_steps(steps: &[Step], indent: usize, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    steps
        .iter()
        .try_for_each(|step| writeln!(f, "{}{step}", "  ".repeat(indent + step.depth.min(40))))
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (
            number,
            Label {
                demands,
                states,
                refutation,
                dead,
            },
        ) in self.labels.iter().enumerate()
        {
            writeln!(
                f,
                "L{number} {{{}}}  {}",
                demands.join(", "),
                fate(dead.as_ref())
            )?;
            write_steps(refutation, 1, f)?;
            for (index, state) in states.iter().enumerate() {
                writeln!(f, "  state {number}.{index}  {}", fate(state.dead.as_ref()))?;
                write_steps(&state.steps, 2, f)?;
                for transition in &state.successors {
                    writeln!(
                        f,
                        "    ({}) L{}{}",
                        transition.rule,
                        transition.label,
                        transition.postponing()
                    )?;
                }
            }
        }
        Ok(())
    }
}

/// Labels are boxes and states are ellipses; what is dead is red.
impl ToDot for Explanation {
    fn to_dot(&self) -> String {
        let mut dot = Dot::new("tableau", "");
        let style = |dead: &Option<Cause>| {
            if dead.is_some() {
                r##"color="#b3261e" fillcolor="#fdeceb""##
            } else {
                r##"color="#1e6b34" fillcolor="#eaf6ed""##
            }
        };
        let caption = |mut lines: Vec<String>, dead: &Option<Cause>| {
            lines.extend(dead.iter().map(|cause| format!("✗ {cause}")));
            lines.join("\n")
        };
        for (number, label) in self.labels.iter().enumerate() {
            let name = format!("L{number}");
            let lines = [name.clone()]
                .into_iter()
                .chain(label.demands.iter().cloned())
                .collect();
            dot.node(
                &name,
                &caption(lines, &label.dead),
                &format!("shape=box style=filled {}", style(&label.dead)),
            );
            for (index, state) in label.states.iter().enumerate() {
                let own = format!("S{number}_{index}");
                let choices = state
                    .steps
                    .iter()
                    .filter(|step| step.rule.starts_with('β'))
                    .flat_map(|step| step.conclusions.iter().cloned());
                let lines = [format!("{number}.{index}")]
                    .into_iter()
                    .chain(choices)
                    .collect();
                dot.node(
                    &own,
                    &caption(lines, &state.dead),
                    &format!("shape=ellipse style=filled {}", style(&state.dead)),
                );
                dot.edge(&name, &own, "", "style=dashed arrowhead=none");
                for transition in &state.successors {
                    dot.edge(
                        &own,
                        &format!("L{}", transition.label),
                        &format!(" {}{}", transition.rule, transition.postponing()),
                        "",
                    );
                }
            }
        }
        dot.finish()
    }
}
