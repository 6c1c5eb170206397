//! The paper's one-pass tableau (section 4), with corrections. `docs/ectl.md` lists them.
//!
//! Every rule preserves satisfiability, so a closed tableau is a proof. An open bunch is only a
//! candidate, because loops that are good branch by branch can combine into a bad path. The bunch
//! is a model if the checker accepts it. If not, the game serves as an [oracle]: it decides the
//! sets at which the bunch loops, and the tableau is built again. A decided set is then a leaf,
//! which is closed or else carries the game's model.
//!
//! In `A (F G p | F G q) & A G E X (p & !q) & A G E X (q & !p)` one branch loops with `p` and
//! another with `q`, but a path can alternate. The game finds no model for the set at which they
//! loop, so the second tableau closes there.
//!
//! A tableau that takes too long is abandoned, and the game decides a set on its current branch.
//! After a few tableaux the game decides the formula itself, so the search always has a verdict.

mod context;
mod oracle;
mod rules;
mod stage;
mod tableau;

use super::{Ectl, normal_form};
use crate::calculus::Formula;
use crate::explain::Label;
use crate::logics::branching::kripke::{Kripke, check};
use crate::run::{Interrupt, Run};
use oracle::DecidedSets;
use tableau::{DepthFirstTableau, Outcome};

/// Contexts can nest without end, so the first tableau is abandoned after this many steps for each
/// node of the formula. By then it has far more states than anyone would read.
const FIRST_STEPS_PER_NODE: u64 = 1 << 18;
/// The same budget for each later tableau.
const LATER_STEPS_PER_NODE: u64 = 1 << 14;
/// For each tableau, the depth in stages at which the game decides a branch that fails. The
/// branches beside it are likely to fail too, so each time the game takes over earlier.
const ORACLE_DEPTHS: [usize; 5] = [8, 4, 2, 1, 0];
/// A formula with more nodes goes straight to the game. A single rule takes time in the square of
/// its premise, and could outlast a timeout.
const MAX_FORMULA_SIZE: usize = 2000;

/// The result of a search.
pub(super) struct Answer {
    /// `None` if the formula is unsatisfiable.
    pub(super) model: Option<Kripke>,
    /// The labels of the last tableau, if the run is explaining.
    pub(super) labels: Vec<Label>,
}

/// Decides `formula` by one-pass tableaux, with the game as an oracle.
pub(super) fn search(formula: &Formula<Ectl>, run: &mut Run) -> Result<Answer, Interrupt> {
    let (mut dag, root) = normal_form::lower(formula.expr(), run)?;
    let size = run.post_order(formula.expr())?.len();
    let oracle_depths = if size <= MAX_FORMULA_SIZE {
        &ORACLE_DEPTHS[..]
    } else {
        &[]
    };
    let mut decided = DecidedSets::default();
    let mut steps_per_node = FIRST_STEPS_PER_NODE;
    for &oracle_depth in oracle_depths {
        let mut tableau = DepthFirstTableau::new(&mut dag, &decided, oracle_depth, run);
        let budget = steps_per_node * size as u64;
        let suspects = match run.with_step_budget(budget, |run| tableau.build(root, run))? {
            Some(Outcome::Closed) => return Ok(tableau.into_answer(None)),
            Some(Outcome::Open { model, suspects }) => {
                if suspects.is_empty() || check::holds(&model, formula.expr(), run)? {
                    return Ok(tableau.into_answer(Some(model)));
                }
                suspects
            }
            None => Vec::from_iter(tableau.suspect_if_abandoned().cloned()),
        };
        // The tableau's memory must not count against the game.
        drop(tableau);
        for set in suspects {
            if !decided.contains_key(&set) {
                let conjunction = oracle::conjunction(&dag, &set, run)?;
                decided.insert(set, oracle::decide(&conjunction, run)?);
            }
        }
        steps_per_node = LATER_STEPS_PER_NODE;
    }
    let model = oracle::decide(formula, run)?;
    let labels = vec![oracle::label(dag.text(root), model.as_ref())];
    Ok(Answer { model, labels })
}
