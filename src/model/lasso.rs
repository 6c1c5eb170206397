//! An ultimately periodic sequence of states.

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
    /// If `loop_start` is not the place of a state.
    pub fn new(states: Vec<Valuation>, loop_start: usize) -> Result<Self, ModelError> {
        require!(
            loop_start < states.len(),
            "the loop starts at {loop_start}, but there are only {} states",
            states.len()
        );
        Ok(Self { states, loop_start })
    }

    /// `loop_start` must be the place of a state.
    pub(crate) fn unchecked(states: Vec<Valuation>, loop_start: usize) -> Self {
        Self { states, loop_start }
    }

    /// The shortest lasso for the same sequence.
    pub(crate) fn folded(mut states: Vec<Valuation>, loop_start: usize) -> Self {
        let loop_start = fold(&mut states, loop_start);
        Self::unchecked(states, loop_start)
    }

    /// The states, up to the end of the first lap.
    pub fn states(&self) -> &[Valuation] {
        &self.states
    }

    /// The place of the state that follows the last.
    pub fn loop_start(&self) -> usize {
        self.loop_start
    }

    /// The state at any time.
    pub fn at(&self, time: usize) -> &Valuation {
        let period = self.states.len() - self.loop_start;
        &self.states[time
            .checked_sub(self.loop_start)
            .map_or(time, |since| self.loop_start + since % period)]
    }

    /// Draws the states as nodes whose identifiers start with `prefix`.
    pub(crate) fn draw(&self, prefix: &str, dot: &mut Dot) {
        for (time, state) in self.states.iter().enumerate() {
            let is_last = time + 1 == self.states.len();
            let next = if is_last { self.loop_start } else { time + 1 };
            dot.node(&format!("{prefix}{time}"), &format!("{time}\n{state}"), "");
            dot.edge(
                &format!("{prefix}{time}"),
                &format!("{prefix}{next}"),
                "",
                if is_last {
                    "constraint=false"
                } else {
                    "weight=10"
                },
            );
        }
    }
}

/// Cuts the loop down to its period and rolls it back over the stem. Returns its new start.
pub(crate) fn fold<T: PartialEq>(states: &mut Vec<T>, mut loop_start: usize) -> usize {
    let lap = &states[loop_start..];
    let repeats = |&period: &usize| {
        lap.len().is_multiple_of(period) && lap[period..] == lap[..lap.len() - period]
    };
    let period = (1..lap.len()).find(repeats).unwrap_or(lap.len());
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
