//! Why a formula has no model, told as the lemmas that its refutation used, with their printer.

use super::{Cause, Explanation, Label, State, Step, Transition};
use crate::util::dot::ToDot;
use std::fmt;

/// How many cases or formulas of a list are printed. The rest are only counted.
const MAX_LISTED_FORMULAS: usize = 8;
/// How many numbers of lemmas in a list are printed.
const MAX_LISTED_LEMMAS: usize = 16;
/// A list that is wider gets a line for each member.
const MAX_LINE_WIDTH: usize = 100;
const SEPARATOR_IN_LINE: &str = ",  ";
const SEPARATOR_OF_LINES: &str = "\n        ";

/// The lemmas that refute a formula, from [`Tableau::refute`](crate::Tableau::refute).
///
/// It prints as numbered paragraphs, and converts to an [`Explanation`] with a dead label for each
/// lemma.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Refutation {
    /// The conclusion comes first, and each other lemma after one that uses it.
    pub lemmas: Vec<Lemma>,
    /// Whether there were so many lemmas that the rest are left out.
    pub is_cut_short: bool,
}

/// The claim that some formulas cannot hold together.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lemma {
    /// The formulas, as the user wrote or named them where that is possible.
    pub formulas: Vec<String>,
    /// The disjunctions within the formulas on which the argument splits into cases.
    pub cases: Vec<String>,
    /// The ways to meet the formulas that do not clash at once. Each needs what another lemma rules
    /// out.
    pub ways: Vec<Way>,
    /// The eventuality that is never met, if the argument is an induction.
    pub never_met: Option<String>,
}

/// One way to meet the formulas of a [`Lemma`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Way {
    /// The formulas that this way asks of another moment, world or individual.
    pub asks: Vec<String>,
    /// The index in [`Refutation::lemmas`] of the lemma that rules those formulas out.
    pub lemma: usize,
    /// Whether this way puts off the eventuality that is never met.
    pub puts_off: bool,
}

/// Writes `lead` and at most `limit` of `members`: on one line if they fit, and else one on each.
fn write_list(
    f: &mut fmt::Formatter<'_>,
    lead: &str,
    members: &[String],
    limit: usize,
) -> fmt::Result {
    let shown = &members[..members.len().min(limit)];
    let members_width: usize = shown
        .iter()
        .map(|member| member.chars().count() + SEPARATOR_IN_LINE.len())
        .sum();
    let separator = if lead.len() + members_width <= MAX_LINE_WIDTH {
        write!(f, "{lead} ")?;
        SEPARATOR_IN_LINE
    } else {
        write!(f, "{lead}{SEPARATOR_OF_LINES}")?;
        SEPARATOR_OF_LINES
    };
    f.write_str(&shown.join(separator))?;
    if members.len() > limit {
        write!(f, "{separator}and {} more", members.len() - limit)?;
    }
    writeln!(f)
}

/// How the text refers to the lemma with this index.
fn reference(index: usize) -> String {
    format!("({})", index + 1)
}

/// The references to the lemmas that `ways` need, in order, and each once.
fn references<'a>(ways: impl Iterator<Item = &'a Way>) -> Vec<String> {
    let mut indices: Vec<usize> = ways.map(|way| way.lemma).collect();
    indices.sort_unstable();
    indices.dedup();
    indices.into_iter().map(reference).collect()
}

impl Lemma {
    /// Writes the paragraph of this lemma, which has `index`.
    fn write(&self, f: &mut fmt::Formatter<'_>, index: usize) -> fmt::Result {
        let claim = if self.formulas.len() == 1 {
            "cannot hold"
        } else {
            "cannot hold together"
        };
        let lead = format!("{} {claim}:", reference(index));
        write_list(f, &lead, &self.formulas, usize::MAX)?;
        if !self.cases.is_empty() {
            write_list(f, "    by cases on", &self.cases, MAX_LISTED_FORMULAS)?;
        }
        self.write_dead_ends(f)?;
        self.write_induction(f)
    }

    /// Writes why the ways fail that put nothing off.
    fn write_dead_ends(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.ways.is_empty() && self.never_met.is_none() {
            return writeln!(f, "    every branch clashes");
        }
        if let [way] = &self.ways[..]
            && !way.puts_off
            && !way.asks.is_empty()
        {
            let lead = format!("    {} rules out what follows:", reference(way.lemma));
            return write_list(f, &lead, &way.asks, MAX_LISTED_FORMULAS);
        }
        let lemmas = references(self.ways.iter().filter(|way| !way.puts_off));
        if lemmas.is_empty() {
            return Ok(());
        }
        let lead = "    what does not clash is ruled out by";
        write_list(f, lead, &lemmas, MAX_LISTED_LEMMAS)
    }

    /// Writes which eventuality is never met, if any, and which lemmas it is put off into.
    fn write_induction(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(eventuality) = &self.never_met else {
            return Ok(());
        };
        let lemmas = references(self.ways.iter().filter(|way| way.puts_off));
        if lemmas.is_empty() {
            return writeln!(f, "    {eventuality} is never met");
        }
        let lead = format!("    {eventuality} is never met: it is put off into");
        write_list(f, &lead, &lemmas, MAX_LISTED_LEMMAS)
    }

    /// The lemma as a dead label. A way is left out if it needs a lemma beyond `lemma_count`, as in
    /// a refutation that is cut short.
    fn to_label(&self, lemma_count: usize) -> Label {
        let states: Vec<State> = self
            .ways
            .iter()
            .filter(|way| way.lemma < lemma_count)
            .map(|way| self.to_state(way))
            .collect();
        let mut refutation = Vec::new();
        if states.is_empty() {
            refutation.push(Step::new("clash", self.cases.join(", "), []));
        }
        let cause = match &self.never_met {
            Some(eventuality) => Cause::Unfulfilled(eventuality.clone()),
            None if states.is_empty() => Cause::Clash,
            None => Cause::NoState,
        };
        Label {
            demands: self.formulas.clone(),
            states,
            refutation,
            dead: Some(cause),
        }
    }

    /// One of the lemma's ways as a dead state.
    fn to_state(&self, way: &Way) -> State {
        let mut transition = Transition::new("needs", way.lemma);
        let mut cause = Cause::NoSuccessor(way.lemma);
        if way.puts_off
            && let Some(eventuality) = &self.never_met
        {
            transition.postponed.push(eventuality.clone());
            cause = Cause::Unfulfilled(eventuality.clone());
        }
        State {
            steps: vec![Step::new("β", "", way.asks.iter().cloned())],
            successors: vec![transition],
            dead: Some(cause),
        }
    }
}

impl fmt::Display for Refutation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, lemma) in self.lemmas.iter().enumerate() {
            lemma.write(f, index)?;
        }
        if self.is_cut_short {
            writeln!(f, "… the lemmas after ({}) are left out", self.lemmas.len())?;
        }
        Ok(())
    }
}

impl From<&Refutation> for Explanation {
    fn from(refutation: &Refutation) -> Self {
        let lemmas = &refutation.lemmas;
        let labels = lemmas.iter().map(|lemma| lemma.to_label(lemmas.len()));
        Self {
            labels: labels.collect(),
        }
    }
}

impl ToDot for Refutation {
    fn to_dot(&self) -> String {
        Explanation::from(self).to_dot()
    }
}
