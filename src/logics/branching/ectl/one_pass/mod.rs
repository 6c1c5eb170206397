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
//! An attempt that takes too long is given up, and the game judges a set on its branch. After a few
//! attempts it judges the formula itself, so the search always ends with a verdict.

mod attempt;
mod context;
mod judge;
mod rules;
mod stage;

use super::{Ectl, normal_form};
use crate::calculus::Formula;
use crate::explain::Label;
use crate::logics::branching::kripke::Kripke;
use crate::logics::branching::kripke::check;
use crate::run::{Interrupt, Run};
use attempt::{Attempt, Outcome};
use judge::Judgements;

/// Contexts can nest without end, so the first attempt is given up after this many steps for each node
/// of the formula. By then it has far more states than anyone would read.
const FIRST_STEPS: u64 = 1 << 18;
const LATER_STEPS: u64 = 1 << 14;
/// For each attempt, the stage at which the game judges a branch that fails. The branches beside it are
/// likely to fail too, so each time the game steps in earlier.
const EARLY_STAGES: [usize; 5] = [8, 4, 2, 1, 0];
/// In nodes. A single rule takes time in the square of its premise, and could outlast a timeout.
const LARGEST_FORMULA: usize = 2000;

/// A model if there is one, and when explaining the labels of the tableau.
pub(super) fn search(
    formula: &Formula<Ectl>,
    run: &mut Run,
) -> Result<(Option<Kripke>, Vec<Label>), Interrupt> {
    let (mut dag, root) = normal_form::lower(formula.expr(), run)?;
    let size = run.post_order(formula.expr())?.len();
    let early_stages = if size <= LARGEST_FORMULA {
        &EARLY_STAGES[..]
    } else {
        &[]
    };
    let mut judgements = Judgements::default();
    let mut steps_per_node = FIRST_STEPS;
    for &early_stage in early_stages {
        let mut attempt = Attempt::new(&mut dag, &judgements, early_stage, run);
        let doubtful = match run
            .with_step_budget(steps_per_node * size as u64, |run| attempt.build(root, run))?
        {
            Some(Outcome::Closed) => return Ok((None, attempt.into_labels())),
            Some(Outcome::Open { model, doubtful }) => {
                if doubtful.is_empty() || check::holds(&model, formula.expr(), run)? {
                    return Ok((Some(model), attempt.into_labels()));
                }
                doubtful
            }
            None => attempt.early_set().into_iter().cloned().collect(),
        };
        drop(attempt);
        for set in doubtful {
            if !judgements.contains_key(&set) {
                let model = judge::play(&judge::conjunction(&dag, &set, run)?, run)?;
                judgements.insert(set, model);
            }
        }
        steps_per_node = LATER_STEPS;
    }
    let model = judge::play(formula, run)?;
    let label = judge::label(dag.text(root), model.as_ref());
    Ok((model, vec![label]))
}
