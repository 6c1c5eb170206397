//! An ultimately periodic sequence of states, stored as a stem and a loop.

use super::{ModelError, Valuation, require};
use crate::util::dot::{Dot, ToDot};
use std::fmt;

/// A linear model: some states, after the last of which time returns to an earlier one.
///
/// ```
/// use temporal_tableaux::{Lasso, Logic, Ltl, Valuation};
///
/// let [on, off] = [true, false].map(|value| Valuation::from_iter([("p", value)]));
/// let blinking = Lasso::new(vec![on, off], 0)?;
/// assert!(Ltl.check(&blinking, &"G F p & G F !p".parse()?)?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lasso {
    states: Vec<Valuation>,
    loop_start: usize,
}

impl Lasso {
    /// The lasso that runs through `states` and then repeats them from `loop_start`.
    ///
    /// # Errors
    /// If `loop_start` is not the index of a state.
    pub fn new(states: Vec<Valuation>, loop_start: usize) -> Result<Self, ModelError> {
        require!(
            loop_start < states.len(),
            "the loop starts at {loop_start}, but there are only {} states",
            states.len()
        );
        Ok(Self { states, loop_start })
    }

    /// `loop_start` must be the index of a state.
    pub(crate) fn unchecked(states: Vec<Valuation>, loop_start: usize) -> Self {
        debug_assert!(loop_start < states.len());
        Self { states, loop_start }
    }

    /// The shortest lasso for the same sequence.
    pub(crate) fn minimised(mut states: Vec<Valuation>, loop_start: usize) -> Self {
        let loop_start = minimise_lasso(&mut states, loop_start);
        Self::unchecked(states, loop_start)
    }

    /// The states of the stem, and then those of the loop.
    pub fn states(&self) -> &[Valuation] {
        &self.states
    }

    /// The index of the state that follows the last.
    pub fn loop_start(&self) -> usize {
        self.loop_start
    }

    /// The state at any time.
    pub fn at(&self, time: usize) -> &Valuation {
        if time < self.loop_start {
            return &self.states[time];
        }
        let period = self.states.len() - self.loop_start;
        &self.states[self.loop_start + (time - self.loop_start) % period]
    }

    /// Draws the states as nodes whose identifiers start with `prefix`.
    pub(crate) fn draw(&self, prefix: &str, dot: &mut Dot) {
        for (time, state) in self.states.iter().enumerate() {
            let node = format!("{prefix}{time}");
            dot.node(&node, &format!("{time}\n{state}"), "");
            if time + 1 < self.states.len() {
                let next = format!("{prefix}{}", time + 1);
                dot.edge(&node, &next, "", "weight=10");
            } else {
                let loop_start = format!("{prefix}{}", self.loop_start);
                dot.edge(&node, &loop_start, "", "constraint=false");
            }
        }
    }
}

/// Makes a lasso as short as the same sequence allows, and returns the new start of its loop.
///
/// The loop is cut down to its least period, and then rolled back over the end of the stem:
/// `a b (c b c b)` becomes `a b (c b)`, and then `a (b c)`.
pub(crate) fn minimise_lasso<T: PartialEq>(states: &mut Vec<T>, mut loop_start: usize) -> usize {
    debug_assert!(loop_start < states.len());
    let cycle = &states[loop_start..];
    let is_period = |&period: &usize| {
        cycle.len().is_multiple_of(period) && cycle[period..] == cycle[..cycle.len() - period]
    };
    let period = (1..cycle.len()).find(is_period).unwrap_or(cycle.len());
    states.truncate(loop_start + period);
    while loop_start > 0 && states.last() == Some(&states[loop_start - 1]) {
        states.pop();
        loop_start -= 1;
    }
    loop_start
}

impl fmt::Display for Lasso {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (time, state) in self.states.iter().enumerate() {
            writeln!(f, "{time}: {state}")?;
        }
        write!(f, "back to {}", self.loop_start)
    }
}

impl ToDot for Lasso {
    fn to_dot(&self) -> String {
        let mut dot = Dot::new("lasso", "rankdir=LR");
        self.draw("s", &mut dot);
        dot.start("s0");
        dot.finish()
    }
}
