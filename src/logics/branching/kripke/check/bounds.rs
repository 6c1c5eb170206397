//! CTL bounds on a path formula: for each subformula, or *part*, the states from which some path
//! may satisfy it.
//!
//! Putting `E` before every temporal operator gives an over-approximation: `E G F p` becomes
//! `E G E F p`. Where even that fails, no path satisfies the part. Where it fails for the negation,
//! every path does.

use super::graph::Graph;
use super::paths::{Literal, Path, Paths};
use crate::run::{Interrupt, Reservation, Run};
use crate::util::bits::Bits;

/// Computing the bounds of one part at this many states counts as a step.
const STATES_PER_STEP: usize = 256;

/// A subformula. Its operands are literals in the numbering of [`Bounds::parts`].
#[derive(Clone, Copy)]
pub(super) enum Part {
    /// A formula on which all paths from a state agree.
    State,
    And(Literal, Literal),
    Next(Literal),
    Until(Literal, Literal),
    /// `F G a`, where all paths from a state agree on `a`.
    Persistence(Literal),
}

/// An over-approximation of `E literal`.
struct UpperBound {
    /// The states from which some path may satisfy the literal.
    possible: Bits,
    /// Whether from each of those states some path does satisfy it.
    is_exact: bool,
}

impl UpperBound {
    fn exact(possible: Bits) -> Self {
        Self {
            possible,
            is_exact: true,
        }
    }
}

pub(super) struct Bounds {
    /// Each part comes after its operands.
    pub(super) parts: Vec<Part>,
    /// For each part, whether it is a *limit*: a Boolean combination of [`Part::Persistence`].
    /// Only the cycle that a path ends in matters to a limit.
    is_limit: Vec<bool>,
    /// The bound of each literal.
    upper: Vec<UpperBound>,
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
        let renumbered = |literal: Literal| {
            let rank = numbers.partition_point(|&number| number < literal.number());
            debug_assert_eq!(numbers[rank], literal.number());
            Literal::new(rank).signed(literal.sign())
        };
        let mut bounds = Self {
            parts: Vec::new(),
            is_limit: Vec::new(),
            upper: Vec::new(),
            reservation: run.reservation(),
        };
        for &number in &numbers {
            run.step(8 + graph.size() / STATES_PER_STEP)?;
            let literal = Literal::new(number);
            match paths[literal] {
                Path::And(a, b) => bounds.add_and(renumbered(a), renumbered(b)),
                Path::Next(a) => bounds.add_next(renumbered(a), graph, run)?,
                Path::Until(hold, goal) => {
                    bounds.add_until(renumbered(hold), renumbered(goal), graph, run)?;
                }
                Path::True | Path::State(_) => {
                    let states = paths
                        .states(literal, graph.size())
                        .expect("it is a state formula");
                    let fails = UpperBound::exact(states.complement());
                    bounds.add(Part::State, UpperBound::exact(states), fails);
                }
            }
        }
        Ok((bounds, renumbered(goal)))
    }

    /// The states from which some path may satisfy `literal`.
    pub(super) fn possible(&self, literal: Literal) -> &Bits {
        &self.upper[literal.index()].possible
    }

    /// Whether some path does satisfy `literal` wherever that is [`possible`](Self::possible).
    pub(super) fn is_exact(&self, literal: Literal) -> bool {
        self.upper[literal.index()].is_exact
    }

    pub(super) fn is_limit(&self, literal: Literal) -> bool {
        self.is_limit[literal.number()]
    }

    /// The value that `literal` has on all paths from `state`, if that is known.
    pub(super) fn value(&self, literal: Literal, state: usize) -> Option<bool> {
        let may_hold = self.possible(literal).get(state);
        let may_fail = self.possible(!literal).get(state);
        debug_assert!(may_hold || may_fail, "every state has a path");
        (may_hold != may_fail).then_some(may_hold)
    }

    fn is_state(&self, literal: Literal) -> bool {
        matches!(self.parts[literal.number()], Part::State)
    }

    /// Adds `part`, with the bounds of the part itself and of its negation.
    fn add(&mut self, mut part: Part, mut holds: UpperBound, mut fails: UpperBound) {
        // If the part may hold and may fail at no state, all paths from a state agree on it.
        if !holds.possible.and(&fails.possible).any() {
            part = Part::State;
            holds.is_exact = true;
            fails.is_exact = true;
        }
        self.is_limit.push(match part {
            Part::And(a, b) => self.is_limit(a) && self.is_limit(b),
            Part::Persistence(_) => true,
            Part::State | Part::Next(_) | Part::Until(..) => false,
        });
        self.parts.push(part);
        let bytes_per_bound = size_of::<Bits>() + holds.possible.heap_bytes();
        self.reservation.add(2 * bytes_per_bound);
        self.upper.extend([holds, fails]);
    }

    fn add_and(&mut self, a: Literal, b: Literal) {
        // Each operand may need a path of its own, unless all paths agree on one of them.
        let one_path_serves =
            (self.is_state(a) && self.is_exact(b)) || (self.is_state(b) && self.is_exact(a));
        let holds = UpperBound {
            possible: self.possible(a).and(self.possible(b)),
            is_exact: one_path_serves,
        };
        let fails = UpperBound {
            possible: self.possible(!a).or(self.possible(!b)),
            is_exact: self.is_exact(!a) && self.is_exact(!b),
        };
        self.add(Part::And(a, b), holds, fails);
    }

    fn add_next(&mut self, a: Literal, graph: &Graph, run: &mut Run) -> Result<(), Interrupt> {
        let holds = UpperBound {
            possible: graph.next(self.possible(a), run)?,
            is_exact: self.is_exact(a),
        };
        let fails = UpperBound {
            possible: graph.next(self.possible(!a), run)?,
            is_exact: self.is_exact(!a),
        };
        self.add(Part::Next(a), holds, fails);
        Ok(())
    }

    fn add_until(
        &mut self,
        hold: Literal,
        goal: Literal,
        graph: &Graph,
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        let holds = UpperBound {
            possible: graph.until(self.possible(hold), self.possible(goal).clone(), run)?,
            is_exact: self.is_state(hold) && self.is_exact(goal),
        };
        let fails = UpperBound {
            possible: graph.release(self.possible(!hold), self.possible(!goal).clone(), run)?,
            is_exact: self.is_state(hold) && self.is_state(goal),
        };
        let part = match self.parts[goal.number()] {
            // `F !F a` is `F G !a`.
            Part::Until(Literal::TRUE, a)
                if hold == Literal::TRUE && !goal.sign() && self.is_state(a) =>
            {
                Part::Persistence(!a)
            }
            _ => Part::Until(hold, goal),
        };
        self.add(part, holds, fails);
        Ok(())
    }
}
