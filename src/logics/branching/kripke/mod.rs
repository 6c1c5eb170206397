//! The models of branching time.

pub(crate) mod check;
#[cfg(feature = "serde")]
mod stored;

use crate::model::{ModelError, Valuation, require};
use crate::run::{Interrupt, Run};
use crate::util::dot::{Dot, ToDot};
use crate::util::hash::Interner;
use std::fmt;

/// Folding gives up on a structure whose states take more steps than this to tell apart.
const FOLDING_ROUNDS: usize = 32;

/// A Kripke structure. Formulas are evaluated at state 0.
///
/// ```
/// use temporal_tableaux::{Ectl, Kripke, Logic, Valuation};
///
/// let states = [true, false, true].map(|value| Valuation::from_iter([("p", value)]));
/// let model = Kripke::new(states.into(), vec![vec![0, 1], vec![2], vec![2]])?;
/// assert!(Ectl.check(&model, &"A F G p & !A F A G p".parse()?)?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Kripke {
    states: Vec<Valuation>,
    successors: Vec<Vec<usize>>,
}

impl Kripke {
    /// A structure in which state `i` has the valuation `states[i]` and leads to `successors[i]`.
    ///
    /// # Errors
    /// If there is no state, or a state has no successor or one that does not exist.
    pub fn new(states: Vec<Valuation>, successors: Vec<Vec<usize>>) -> Result<Self, ModelError> {
        let count = states.len();
        require!(count > 0, "a Kripke structure needs a state");
        require!(
            successors.len() == count,
            "there are {count} states but {} lists of successors",
            successors.len()
        );
        for (state, targets) in successors.iter().enumerate() {
            require!(!targets.is_empty(), "state {state} has no successor");
            require!(
                targets.iter().all(|&target| target < count),
                "state {state} leads to a state that does not exist"
            );
        }
        Ok(Self { states, successors })
    }

    /// The structure with bisimilar states merged.
    pub(crate) fn folded(
        states: Vec<Valuation>,
        mut successors: Vec<Vec<usize>>,
        run: &mut Run,
    ) -> Result<Self, Interrupt> {
        let set = |targets: &mut Vec<usize>| {
            targets.sort_unstable();
            targets.dedup();
        };
        successors.iter_mut().for_each(set);
        let mut valuations = Interner::default();
        let mut classes: Vec<usize> = states
            .iter()
            .map(|state| valuations.intern(state))
            .collect();
        let mut count = valuations.len();
        for _ in 0..FOLDING_ROUNDS {
            if count == states.len() {
                break;
            }
            let mut behaviours = Interner::default();
            let mut refined = Vec::new();
            for (class, targets) in classes.iter().zip(&successors) {
                run.step(4 + targets.len())?;
                let mut targets = targets.iter().map(|&target| classes[target]).collect();
                set(&mut targets);
                refined.push(behaviours.intern((*class, targets)));
            }
            // Classes are numbered by their first states, so a stable partition keeps its numbers.
            if behaviours.len() == count {
                let mut folded = vec![Valuation::default(); count];
                for (&class, state) in classes.iter().zip(states) {
                    folded[class] = state;
                }
                return Ok(Self {
                    states: folded,
                    successors: behaviours
                        .iter()
                        .map(|(_, targets)| targets.clone())
                        .collect(),
                });
            }
            classes = refined;
            count = behaviours.len();
        }
        Ok(Self { states, successors })
    }

    /// The valuation of each state.
    pub fn states(&self) -> &[Valuation] {
        &self.states
    }

    /// The successors of each state.
    pub fn successors(&self) -> &[Vec<usize>] {
        &self.successors
    }
}

impl fmt::Display for Kripke {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (number, (state, successors)) in self.states.iter().zip(&self.successors).enumerate() {
            let successors: Vec<String> = successors.iter().map(usize::to_string).collect();
            write!(
                f,
                "{}{number}: {state} -> {}",
                if number == 0 { "" } else { "\n" },
                successors.join(", ")
            )?;
        }
        Ok(())
    }
}

impl ToDot for Kripke {
    fn to_dot(&self) -> String {
        let mut dot = Dot::new("kripke", "rankdir=LR");
        for (number, (state, successors)) in self.states.iter().zip(&self.successors).enumerate() {
            dot.node(&format!("s{number}"), &format!("{number}\n{state}"), "");
            for successor in successors.iter() {
                dot.edge(&format!("s{number}"), &format!("s{successor}"), "", "");
            }
        }
        dot.start("s0");
        dot.finish()
    }
}
