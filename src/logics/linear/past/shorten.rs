//! Looking for a shorter trace, for as long as that is cheap.
//!
//! The search goes depth first, with a bound on the length. There is one scope for each number of moments
//! left: with none the state must be the last, and a label that fails is blamed in the scope of the state
//! before it.

use crate::calculus::TransitionRule;
use crate::dag::{FormulaSet, Id};
use crate::run::{Interrupt, Run};
use crate::sat::{Request, Saturation, Scope};

/// The states of the shortest trace that is found in about `steps`, if one has fewer than `len`.
pub(super) fn shorter(
    rules: &mut dyn TransitionRule<State = FormulaSet>,
    last: Id,
    mut len: usize,
    steps: u64,
    run: &mut Run,
) -> Result<Option<Vec<FormulaSet>>, Interrupt> {
    // Every search tries first to end at the root.
    if len <= 2 {
        return Ok(None);
    }
    let scopes: Vec<Scope> = (1..len).map(|_| Scope::fresh(run)).collect();
    rules.exclude(&FormulaSet::from_iter([!last]), Some(scopes[0]));
    let mut shortest = None;
    // The search is brief, and keeps its turn.
    let search = |run: &mut Run| {
        while len > 2
            && let Some(states) = within(rules, &scopes[..len - 1], run)?
        {
            len = shortest.insert(states).len();
        }
        Ok(())
    };
    run.without_preemption(|run| run.with_step_budget(steps, search))
        .map(|_| shortest)
}

/// A trace with no more states than there are `scopes`.
fn within(
    rules: &mut dyn TransitionRule<State = FormulaSet>,
    scopes: &[Scope],
    run: &mut Run,
) -> Result<Option<Vec<FormulaSet>>, Interrupt> {
    let mut labels = vec![rules.root()];
    let mut states = Vec::new();
    while let Some(label) = labels.last() {
        run.step(16)?;
        let moments_left = scopes.len() - labels.len();
        match rules.saturate(
            &Request {
                scopes: &[scopes[moments_left]],
                ..Request::new(label)
            },
            run,
        )? {
            Saturation::Open(state) => {
                let successor = rules.successors(&state).pop();
                states.push(state);
                let Some(successor) = successor else {
                    return Ok(Some(states));
                };
                labels.push(successor.demands);
            }
            Saturation::Closed(clash) => {
                labels.pop();
                if let Some(before) = states.pop() {
                    let lesson = rules.blame(&before, 0, &clash.demands);
                    rules.exclude(&lesson, Some(scopes[moments_left + 1]));
                }
            }
        }
    }
    Ok(None)
}
