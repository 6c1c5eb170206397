//! For each part of a path formula, the states from which some path may satisfy it.
//!
//! Putting `E` before every temporal operator gives too many: `E G F p` becomes `E G E F p`. But where
//! even that fails, no path will do; and where it fails for the negation, every path will.

use super::graph::Graph;
use super::paths::{Literal, Path, Paths};
use crate::run::{Interrupt, Reservation, Run};
use crate::util::bits::Bits;

/// A part, over the numbers of the other parts.
#[derive(Clone, Copy)]
pub(super) enum Part {
    /// All paths from a state agree on it.
    State,
    And(Literal, Literal),
    Next(Literal),
    Until(Literal, Literal),
    /// `F G a`, where all paths from a state agree on `a`.
    Stable(Literal),
}

pub(super) struct Bounds {
    pub(super) parts: Vec<Part>,
    /// For each part: it is a Boolean combination of [`Part::Stable`], so only a path's cycle matters.
    is_limit: Vec<bool>,
    /// For each literal.
    possible: Vec<Bits>,
    /// For each literal: wherever it is possible, some path does satisfy it.
    is_exact: Vec<bool>,
    reservation: Reservation,
}

impl Bounds {
    /// The bounds of the parts of `goal`, which are numbered afresh; and `goal` in that numbering.
    pub(super) fn new(
        graph: &Graph,
        paths: &Paths,
        goal: Literal,
        run: &mut Run,
    ) -> Result<(Self, Literal), Interrupt> {
        let numbers = paths.parts(goal);
        let local = |old: Literal| {
            Literal::new(numbers.partition_point(|&number| number < old.number()))
                .signed(old.sign())
        };
        let mut bounds = Self {
            parts: Vec::new(),
            is_limit: Vec::new(),
            possible: Vec::new(),
            is_exact: Vec::new(),
            reservation: run.reservation(),
        };
        for literal in numbers.iter().map(|&number| Literal::new(number)) {
            run.step(8 + graph.size() / 256)?;
            match paths[literal] {
                Path::And(a, b) => bounds.add_and(local(a), local(b)),
                Path::Next(a) => bounds.add_next(local(a), graph, run)?,
                Path::Until(hold, end) => bounds.add_until(local(hold), local(end), graph, run)?,
                Path::True | Path::State(_) => {
                    let states = paths
                        .states(literal, graph.size())
                        .expect("it is a state formula");
                    bounds.add(
                        Part::State,
                        (states.clone(), true),
                        (states.complement(), true),
                    );
                }
            }
        }
        Ok((bounds, local(goal)))
    }

    pub(super) fn possible(&self, literal: Literal) -> &Bits {
        &self.possible[literal.index()]
    }

    pub(super) fn is_exact(&self, literal: Literal) -> bool {
        self.is_exact[literal.index()]
    }

    pub(super) fn is_limit(&self, literal: Literal) -> bool {
        self.is_limit[literal.number()]
    }

    /// The value that `literal` has on all paths from `state`, if that is known.
    pub(super) fn value(&self, literal: Literal, state: usize) -> Option<bool> {
        let [may_hold, may_fail] = [literal, !literal].map(|side| self.possible(side).get(state));
        (may_hold != may_fail).then_some(may_hold)
    }

    fn is_state(&self, literal: Literal) -> bool {
        matches!(self.parts[literal.number()], Part::State)
    }

    /// `holds` and `fails` are where each is possible, and whether that is exact.
    fn add(&mut self, part: Part, holds: (Bits, bool), fails: (Bits, bool)) {
        let is_state = !holds.0.and(&fails.0).any();
        let part = if is_state { Part::State } else { part };
        self.is_limit.push(match part {
            Part::And(a, b) => self.is_limit(a) && self.is_limit(b),
            _ => matches!(part, Part::Stable(_)),
        });
        self.parts.push(part);
        self.reservation
            .add(2 * (size_of::<Bits>() + holds.0.heap_bytes()));
        self.is_exact
            .extend([holds.1 || is_state, fails.1 || is_state]);
        self.possible.extend([holds.0, fails.0]);
    }

    fn add_and(&mut self, a: Literal, b: Literal) {
        // Two paths, one for each operand, are one path only if some operand does not care.
        let one_path_serves =
            (self.is_state(a) && self.is_exact(b)) || (self.is_state(b) && self.is_exact(a));
        let holds = (self.possible(a).and(self.possible(b)), one_path_serves);
        let fails = (
            self.possible(!a).or(self.possible(!b)),
            self.is_exact(!a) && self.is_exact(!b),
        );
        self.add(Part::And(a, b), holds, fails);
    }

    fn add_next(&mut self, a: Literal, graph: &Graph, run: &mut Run) -> Result<(), Interrupt> {
        let holds = (graph.next(self.possible(a), run)?, self.is_exact(a));
        let fails = (graph.next(self.possible(!a), run)?, self.is_exact(!a));
        self.add(Part::Next(a), holds, fails);
        Ok(())
    }

    fn add_until(
        &mut self,
        hold: Literal,
        end: Literal,
        graph: &Graph,
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        let holds = graph.until(self.possible(hold), self.possible(end).clone(), run)?;
        let fails = graph.release(self.possible(!hold), self.possible(!end).clone(), run)?;
        let part = match self.parts[end.number()] {
            Part::Until(Literal::TRUE, lapse)
                if hold == Literal::TRUE && !end.sign() && self.is_state(lapse) =>
            {
                Part::Stable(!lapse)
            }
            _ => Part::Until(hold, end),
        };
        let skips_simplification = self.is_state(hold);
        self.add(
            part,
            (holds, skips_simplification && self.is_exact(end)),
            (fails, skips_simplification && self.is_state(end)),
        );
        Ok(())
    }
}

/// Values that may be unknown, for each part.
pub(super) struct Values(pub(super) Vec<Option<bool>>);

impl Values {
    pub(super) fn of(&self, literal: Literal) -> Option<bool> {
        self.0[literal.number()].map(|value| value == literal.sign())
    }
}

pub(super) fn both(a: Option<bool>, b: Option<bool>) -> Option<bool> {
    if a == Some(false) || b == Some(false) {
        Some(false)
    } else {
        a.and(b)
    }
}

pub(super) fn either(a: Option<bool>, b: Option<bool>) -> Option<bool> {
    if a == Some(true) || b == Some(true) {
        Some(true)
    } else {
        a.and(b)
    }
}
