//! The paper's one-pass tableau (section 4), mended. `docs/ectl.md` lists the departures.
//!
//! Every rule preserves satisfiability, so a closed tableau is a proof. An open bunch is only a
//! candidate: loops that are good branch by branch can combine into a bad path. It is a model if the
//! checker accepts it. If not, the game [judges](judge) the sets at which it loops, and the tableau is
//! built again. A judged set is then a leaf, which is closed or else carries the game's model.
//!
//! In `A (F G p | F G q) & A G E X (p & !q) & A G E X (q & !p)` one branch loops with `p` and another
//! with `q`, but a path can alternate. The game finds no model for the set at which they loop, so
//! the second tableau closes there.
//!
//! This ends. Branches are bounded in length, so there are finitely many sets, and each attempt that
//! fails gets another one judged. A bunch without a loop is always a model.

mod attempt;
mod context;
mod judge;
mod rules;
mod stage;

use super::model::check;
use super::{Ectl, Kripke, normal_form};
use crate::budget::{Interrupt, Run};
use crate::calculus::Formula;
use crate::explain::{Cause, Label, State};
use attempt::{Attempt, Outcome};
use judge::Judgements;

/// Contexts can nest without end, so a branch is given up this far beyond the size of the formula.
const SPARE_STAGES: usize = 24;
/// The stage at which the game judges the first branch that is given up. Later sets have large contexts.
const FIRST_JUDGED_STAGE: usize = 8;
/// In nodes. A single rule takes time in the square of its premise, and could outlast a timeout.
const LARGEST_FORMULA: usize = 2000;

/// A model if there is one, and when explaining the labels of the tableau.
pub(super) fn search(formula: &Formula<Ectl>, run: &mut Run) -> Result<(Option<Kripke>, Vec<Label>), Interrupt> {
    let (mut dag, root) = normal_form::lower(formula.expr(), run)?;
    let size = run.listing(formula.expr())?.len();
    if size > LARGEST_FORMULA {
        let model = judge::play(formula, run)?;
        let dead = model.is_none().then_some(Cause::Clash);
        let state = State { steps: vec![judge::step(model.as_ref())], successors: Vec::new(), dead: dead.clone() };
        return Ok((
            model,
            vec![Label { demands: vec![dag.text(root)], states: vec![state], refutation: Vec::new(), dead }],
        ));
    }
    let (mut judgements, mut judged_stage) = (Judgements::default(), FIRST_JUDGED_STAGE);
    loop {
        let mut attempt = Attempt::new(&mut dag, &judgements, SPARE_STAGES + size, run);
        let doubtful = match attempt.build(root, run)? {
            Outcome::Closed => return Ok((None, attempt.into_labels())),
            Outcome::Open { model, loops } => {
                if loops.is_empty() || check::holds(&model, formula.expr(), run)? {
                    return Ok((Some(model), attempt.into_labels()));
                }
                loops
            }
            Outcome::TooLong(mut branch) => {
                // The branches beside it are likely to be as long, so each time the game steps in earlier.
                let set = branch.swap_remove(judged_stage);
                judged_stage /= 2;
                vec![set]
            }
        };
        drop(attempt);
        for set in doubtful {
            if !judgements.contains_key(&set) {
                let model = judge::play(&judge::conjunction(&dag, &set, run)?, run)?;
                judgements.insert(set, model);
            }
        }
    }
}
