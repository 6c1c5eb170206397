//! Kripke structures, which are the models of branching time, and their bisimulation quotients.

pub(crate) mod check;
#[cfg(feature = "serde")]
mod stored;

use crate::model::{ModelError, Valuation, require};
use crate::run::{Interrupt, Run};
use crate::util::dot::{Dot, ToDot};
use crate::util::hash::Interner;
use std::fmt;

/// A structure is left unfolded if partition refinement needs more rounds than this. Each round
/// takes linear time, and a chain needs as many rounds as it has states.
const MAX_REFINEMENT_ROUNDS: usize = 32;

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

    /// The structure with bisimilar states merged, by signature-based partition refinement.
    ///
    /// The arguments must be such as [`new`](Self::new) accepts.
    pub(crate) fn folded(
        states: Vec<Valuation>,
        mut successors: Vec<Vec<usize>>,
        run: &mut Run,
    ) -> Result<Self, Interrupt> {
        debug_assert_eq!(states.len(), successors.len());
        for targets in &mut successors {
            debug_assert!(!targets.is_empty(), "every state has a successor");
            sort_and_dedup(targets);
        }
        let mut valuations = Interner::default();
        let mut class_of: Vec<usize> = states
            .iter()
            .map(|state| valuations.intern(state))
            .collect();
        let mut class_count = valuations.len();
        for _ in 0..MAX_REFINEMENT_ROUNDS {
            if class_count == states.len() {
                break;
            }
            let mut signatures = Interner::default();
            let mut refined = Vec::new();
            for (&class, targets) in class_of.iter().zip(&successors) {
                run.step(4 + targets.len())?;
                refined.push(signatures.intern(Signature::new(class, targets, &class_of)));
            }
            if signatures.len() == class_count {
                // Classes are numbered in the order of their first states, so a stable partition
                // keeps its numbers.
                debug_assert_eq!(refined, class_of);
                return Ok(Self::quotient(states, &class_of, &signatures));
            }
            class_of = refined;
            class_count = signatures.len();
        }
        Ok(Self { states, successors })
    }

    /// The structure with one state for each class of a stable partition.
    fn quotient(states: Vec<Valuation>, class_of: &[usize], signatures: &[Signature]) -> Self {
        let mut merged = vec![Valuation::default(); signatures.len()];
        for (&class, state) in class_of.iter().zip(states) {
            merged[class] = state;
        }
        Self {
            states: merged,
            successors: signatures
                .iter()
                .map(|signature| signature.successor_classes.clone())
                .collect(),
        }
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

/// What one round of partition refinement sees of a state.
#[derive(PartialEq, Eq, Hash)]
struct Signature {
    class: usize,
    successor_classes: Vec<usize>,
}

impl Signature {
    fn new(class: usize, successors: &[usize], class_of: &[usize]) -> Self {
        let mut successor_classes = successors.iter().map(|&state| class_of[state]).collect();
        sort_and_dedup(&mut successor_classes);
        Self {
            class,
            successor_classes,
        }
    }
}

fn sort_and_dedup(numbers: &mut Vec<usize>) {
    numbers.sort_unstable();
    numbers.dedup();
}

impl fmt::Display for Kripke {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (number, (state, successors)) in self.states.iter().zip(&self.successors).enumerate() {
            let successors: Vec<String> = successors.iter().map(usize::to_string).collect();
            if number > 0 {
                writeln!(f)?;
            }
            write!(f, "{number}: {state} -> {}", successors.join(", "))?;
        }
        Ok(())
    }
}

impl ToDot for Kripke {
    fn to_dot(&self) -> String {
        let mut dot = Dot::new("kripke", "rankdir=LR");
        for (number, (state, successors)) in self.states.iter().zip(&self.successors).enumerate() {
            let node = format!("s{number}");
            dot.node(&node, &format!("{number}\n{state}"), "");
            for successor in successors {
                dot.edge(&node, &format!("s{successor}"), "", "");
            }
        }
        dot.start("s0");
        dot.finish()
    }
}
