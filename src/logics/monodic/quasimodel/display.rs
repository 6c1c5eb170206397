//! A quasimodel as text, and as a Graphviz drawing.

use super::{Moment, Quasimodel};
use crate::util::dot::{Dot, ToDot};
use std::fmt;

/// The Graphviz attributes of the tuples of a relation.
const RELATION_STYLE: &str = r##"color="#1a5fb4" fontcolor="#1a5fb4""##;

impl Moment {
    /// An individual with its names, as in `#0 = alice`.
    fn caption(&self, index: usize) -> String {
        let names: String = self
            .objects
            .iter()
            .filter(|&(_, &individual)| individual == index)
            .map(|(name, _)| format!(" = {name}"))
            .collect();
        format!("#{index}{names}")
    }

    fn has_propositions(&self) -> bool {
        self.propositions.iter().len() > 0
    }
}

/// Some individuals, as in `#0, #2`.
fn list(individuals: &[usize]) -> String {
    let texts: Vec<String> = individuals
        .iter()
        .map(|index| format!("#{index}"))
        .collect();
    texts.join(", ")
}

impl fmt::Display for Quasimodel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shows_links = !self.is_finite();
        for (time, moment) in self.moments().enumerate() {
            if moment.has_propositions() {
                writeln!(f, "moment {time}: {}", moment.propositions)?;
            } else {
                writeln!(f, "moment {time}")?;
            }
            for (index, individual) in moment.individuals.iter().enumerate() {
                write!(f, "  {}: {}", moment.caption(index), individual.labels)?;
                if shows_links {
                    write!(f, " becomes #{}", individual.next)?;
                    if !individual.detours.is_empty() {
                        write!(f, ", or by a detour {}", list(&individual.detours))?;
                    }
                }
                writeln!(f)?;
            }
            for (name, tuple) in moment.facts() {
                writeln!(f, "  {name}({})", list(tuple))?;
            }
        }
        write!(f, "back to {}", self.loop_start)
    }
}

/// Each moment is a cluster. Links are black, detours dashed, and relations blue.
impl ToDot for Quasimodel {
    fn to_dot(&self) -> String {
        let mut dot = Dot::new("quasimodel", "rankdir=LR");
        for (time, moment) in self.moments().enumerate() {
            let title = if moment.has_propositions() {
                format!("moment {time} {}", moment.propositions)
            } else {
                format!("moment {time}")
            };
            dot.cluster(time, &title, |dot| draw_moment(dot, time, moment));
        }
        for (time, moment) in self.moments().enumerate() {
            draw_links(&mut dot, time, self.after(time), moment);
        }
        dot.finish()
    }
}

fn node_id(time: usize, individual: usize) -> String {
    format!("m{time}_{individual}")
}

fn draw_moment(dot: &mut Dot, time: usize, moment: &Moment) {
    for (index, individual) in moment.individuals.iter().enumerate() {
        let label = format!("{}\n{}", moment.caption(index), individual.labels);
        dot.node(&node_id(time, index), &label, "");
    }
    for (number, (name, tuple)) in moment.facts().enumerate() {
        if let [from, to] = *tuple {
            let from = node_id(time, from);
            let to = node_id(time, to);
            dot.edge(&from, &to, &name.to_string(), RELATION_STYLE);
        } else {
            let label = format!("{name}({})", list(tuple));
            let style = format!("shape=plain {RELATION_STYLE}");
            dot.node(&format!("f{time}_{number}"), &label, &style);
        }
    }
}

fn draw_links(dot: &mut Dot, time: usize, next_time: usize, moment: &Moment) {
    // The edges that close the loop must not decide the order of the clusters.
    let constraint = if next_time <= time {
        "constraint=false"
    } else {
        ""
    };
    let link_style = format!("{constraint} ");
    let detour_style = format!("{constraint} style=dashed");
    for (index, individual) in moment.individuals.iter().enumerate() {
        let from = node_id(time, index);
        dot.edge(&from, &node_id(next_time, individual.next), "", &link_style);
        for &detour in &individual.detours {
            dot.edge(&from, &node_id(next_time, detour), "", &detour_style);
        }
    }
}
