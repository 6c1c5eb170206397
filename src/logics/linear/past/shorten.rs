//! Looks for a shorter trace by bounded depth-first search, for as long as that is cheap.
//!
//! There is one scope of exclusions for each number of moments left. With no moment left, the state
//! must be the last. When a label fails, its blame is excluded in the scope of the state before it.

use crate::calculus::TransitionRule;
use crate::dag::{FormulaSet, Id};
use crate::run::{Interrupt, Run};
use crate::sat::{Request, Saturation, Scope};

/// A trace of this length is not shortened, because every search first tries to end at the root.
const SHORT_ENOUGH: usize = 2;

/// The states of the shortest trace that is found within `budget` steps, if that has fewer than
/// `len` states. `last` is the formula that holds at the last moment.
pub(super) fn shorter_trace(
    rules: &mut impl TransitionRule<State = FormulaSet>,
    last: Id,
    mut len: usize,
    budget: u64,
    run: &mut Run,
) -> Result<Option<Vec<FormulaSet>>, Interrupt> {
    if len <= SHORT_ENOUGH {
        return Ok(None);
    }
    let scopes: Vec<Scope> = (1..len).map(|_| Scope::fresh(run)).collect();
    rules.exclude(&FormulaSet::from_iter([!last]), Some(scopes[0]));
    let mut shortest = None;
    let search = |run: &mut Run| {
        while len > SHORT_ENOUGH
            && let Some(states) = bounded_search(rules, &scopes[..len - 1], run)?
        {
            debug_assert!(states.len() < len);
            len = states.len();
            shortest = Some(states);
        }
        Ok(())
    };
    // The search is brief and cannot be resumed, so it does not give way to other searches.
    run.without_preemption(|run| run.with_step_budget(budget, search))?;
    Ok(shortest)
}

/// A trace with no more states than there are `scopes`. `scopes[n]` applies with `n` moments left.
fn bounded_search(
    rules: &mut impl TransitionRule<State = FormulaSet>,
    scopes: &[Scope],
    run: &mut Run,
) -> Result<Option<Vec<FormulaSet>>, Interrupt> {
    let mut labels = vec![rules.root()];
    let mut states = Vec::new();
    while let Some(label) = labels.last() {
        debug_assert_eq!(labels.len(), states.len() + 1);
        run.step(16)?;
        let moments_left = scopes.len() - labels.len();
        let request = Request {
            scopes: &[scopes[moments_left]],
            ..Request::new(label)
        };
        match rules.saturate(&request, run)? {
            Saturation::Open(state) => {
                let successor = rules.successors(&state).pop();
                states.push(state);
                let Some(successor) = successor else {
                    return Ok(Some(states));
                };
                debug_assert!(moments_left > 0, "with no moment left, a state is the last");
                labels.push(successor.demands);
            }
            Saturation::Closed(clash) => {
                labels.pop();
                if let Some(previous) = states.pop() {
                    let blamed = rules.blame(&previous, 0, &clash.demands);
                    rules.exclude(&blamed, Some(scopes[moments_left + 1]));
                }
            }
        }
    }
    Ok(None)
}
