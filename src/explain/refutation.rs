//! Why a formula has no model, as the lemmas that its refutation used.

use super::{Cause, Explanation, Label, State, Step, Transition};
use crate::util::dot::ToDot;
use std::fmt;

/// The lemmas that refute a formula, from [`Tableau::refute`](crate::Tableau::refute).
///
/// It prints as numbered paragraphs, and converts to an [`Explanation`] with a dead label for each lemma.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Refutation {
    /// The conclusion comes first, and each other lemma after one that uses it.
    pub lemmas: Vec<Lemma>,
    /// Whether there were so many that the rest are left out.
    pub is_cut_short: bool,
}

/// That some formulas cannot hold together.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lemma {
    /// The formulas, as the user wrote or named them where that is possible.
    pub formulas: Vec<String>,
    /// The choices within them that the argument goes through.
    pub cases: Vec<String>,
    /// The ways to meet them that do not clash at once. Each needs what another lemma rules out.
    pub ways: Vec<Way>,
    /// The eventuality that is never met, if the argument goes round in a circle.
    pub never_met: Option<String>,
}

/// One way to meet the formulas of a [`Lemma`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Way {
    /// What it asks of another moment, world or individual.
    pub asks: Vec<String>,
    /// The place in [`Refutation::lemmas`] of the lemma about that.
    pub lemma: usize,
    /// Whether it puts off the eventuality that is never met.
    pub puts_off: bool,
}

/// The most members of a list that the text has.
const MAX_LISTED: usize = 8;
/// A list that is longer than this gets a line for each member.
const WIDTH: usize = 100;

fn write_list(
    f: &mut fmt::Formatter<'_>,
    lead: &str,
    members: &[String],
    most: usize,
) -> fmt::Result {
    let shown = &members[..members.len().min(most)];
    let is_short = lead.len()
        + shown
            .iter()
            .map(|member| member.chars().count() + 3)
            .sum::<usize>()
        <= WIDTH;
    let (first, joint) = if is_short {
        (" ", ",  ")
    } else {
        ("\n        ", "\n        ")
    };
    write!(f, "{lead}{first}{}", shown.join(joint))?;
    if members.len() > most {
        write!(f, "{joint}and {} more", members.len() - most)?;
    }
    writeln!(f)
}

impl fmt::Display for Refutation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (
            place,
            Lemma {
                formulas,
                cases,
                ways,
                never_met,
            },
        ) in self.lemmas.iter().enumerate()
        {
            let verb = if formulas.len() == 1 {
                "cannot hold"
            } else {
                "cannot hold together"
            };
            write_list(f, &format!("({}) {verb}:", place + 1), formulas, usize::MAX)?;
            if !cases.is_empty() {
                write_list(f, "    by cases on", cases, MAX_LISTED)?;
            }
            let numbers = |puts_off: bool| {
                let mut places: Vec<usize> = ways
                    .iter()
                    .filter(|way| way.puts_off == puts_off)
                    .map(|way| way.lemma)
                    .collect();
                places.sort_unstable();
                places.dedup();
                places
                    .into_iter()
                    .map(|place| format!("({})", place + 1))
                    .collect::<Vec<_>>()
            };
            match (&ways[..], numbers(false)) {
                ([], _) if never_met.is_none() => writeln!(f, "    every branch clashes")?,
                (
                    [
                        Way {
                            asks,
                            lemma,
                            puts_off: false,
                        },
                    ],
                    _,
                ) if !asks.is_empty() => {
                    write_list(
                        f,
                        &format!("    ({}) rules out what follows:", lemma + 1),
                        asks,
                        MAX_LISTED,
                    )?;
                }
                (_, dead) if dead.is_empty() => {}
                (_, dead) => write_list(
                    f,
                    "    what does not clash is ruled out by",
                    &dead,
                    2 * MAX_LISTED,
                )?,
            }
            match (never_met, numbers(true)) {
                (Some(eventuality), circle) if circle.is_empty() => {
                    writeln!(f, "    {eventuality} is never met")?
                }
                (Some(eventuality), circle) => {
                    write_list(
                        f,
                        &format!("    {eventuality} is never met: it is put off into"),
                        &circle,
                        2 * MAX_LISTED,
                    )?;
                }
                (None, _) => {}
            }
        }
        if self.is_cut_short {
            writeln!(f, "… the lemmas after ({}) are left out", self.lemmas.len())
        } else {
            Ok(())
        }
    }
}

impl From<&Refutation> for Explanation {
    fn from(refutation: &Refutation) -> Self {
        let label = |Lemma {
                         formulas,
                         cases,
                         ways,
                         never_met,
                     }: &Lemma| {
            let state = |way: &Way| {
                let postponed = never_met.iter().filter(|_| way.puts_off).cloned().collect();
                let cause = never_met
                    .clone()
                    .filter(|_| way.puts_off)
                    .map_or(Cause::NoSuccessor(way.lemma), Cause::Unfulfilled);
                State {
                    steps: vec![Step::new("β", "", way.asks.iter().cloned())],
                    successors: vec![Transition {
                        postponed,
                        ..Transition::new("needs", way.lemma)
                    }],
                    dead: Some(cause),
                }
            };
            let states: Vec<State> = ways
                .iter()
                .filter(|way| way.lemma < refutation.lemmas.len())
                .map(state)
                .collect();
            let (refutation, cause) = match &states[..] {
                [] => (vec![Step::new("clash", cases.join(", "), [])], Cause::Clash),
                _ => (Vec::new(), Cause::NoState),
            };
            Label {
                demands: formulas.clone(),
                states,
                refutation,
                dead: Some(never_met.clone().map_or(cause, Cause::Unfulfilled)),
            }
        };
        Self {
            labels: refutation.lemmas.iter().map(label).collect(),
        }
    }
}

impl ToDot for Refutation {
    fn to_dot(&self) -> String {
        Explanation::from(self).to_dot()
    }
}
