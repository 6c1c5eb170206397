//! The strategy for formulas, and how they shrink.

use super::generate;
use crate::calculus::random::{Dice, Signature};
use crate::calculus::{Formula, Logic};
use crate::syntax::{Expr, Op, PostOrder};
use proptest::strategy::{NewTree, Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use std::fmt;
use std::marker::PhantomData;

/// The strategy that [`formulas`](super::formulas) returns.
#[derive(Clone)]
pub struct Formulas<L> {
    signature: Signature,
    logic: PhantomData<fn() -> L>,
}

impl<L> Formulas<L> {
    pub(super) fn new(signature: Signature) -> Self {
        Self {
            signature,
            logic: PhantomData,
        }
    }
}

impl<L> fmt::Debug for Formulas<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Formulas").field(&self.signature).finish()
    }
}

impl<L: Logic> Strategy for Formulas<L> {
    type Tree = FormulaTree<L>;
    type Value = Formula<L>;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        loop {
            match Formula::new(generate::expr(
                Dice(runner.rng()),
                &L::GRAMMAR,
                &self.signature,
                |expr| L::admit(expr).is_ok(),
            )) {
                Ok(formula) => {
                    return Ok(FormulaTree {
                        failing: formula,
                        trial: None,
                        next_edit: 0,
                    });
                }
                Err(error) => runner.reject_local(error.to_string())?,
            }
        }
    }
}

/// A formula that shrinks by putting an operand, or a constant, in the place of a subformula.
pub struct FormulaTree<L> {
    /// The smallest formula known to fail.
    failing: Formula<L>,
    trial: Option<Formula<L>>,
    next_edit: usize,
}

impl<L> Clone for FormulaTree<L> {
    fn clone(&self) -> Self {
        Self {
            failing: self.failing.clone(),
            trial: self.trial.clone(),
            next_edit: self.next_edit,
        }
    }
}

impl<L: Logic> fmt::Debug for FormulaTree<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FormulaTree")
            .field("failing", &self.failing)
            .field("trial", &self.trial)
            .finish_non_exhaustive()
    }
}

const EDITS_PER_NODE: usize = 4;

impl<L: Logic> FormulaTree<L> {
    /// The next smaller formula that the logic admits, editing from the root down.
    fn next_trial(&mut self) -> Option<Formula<L>> {
        loop {
            if let Ok(formula) = Formula::new(edited(self.failing.expr(), &mut self.next_edit)?) {
                return Some(formula);
            }
        }
    }
}

/// `root` after the first edit from `next_edit` on that applies.
fn edited(root: &Expr, next_edit: &mut usize) -> Option<Expr> {
    let post_order = PostOrder::new(root);
    loop {
        let target = post_order
            .iter()
            .rev()
            .nth(*next_edit / EDITS_PER_NODE)?
            .expr;
        let edit = *next_edit % EDITS_PER_NODE;
        *next_edit += 1;
        let replacement = match edit {
            0 | 1 => target.operands().get(edit).cloned(),
            _ if matches!(target.op(), Op::True | Op::False | Op::Atom(_)) => None,
            _ => Some(Expr::constant(edit == 2)),
        };
        let Some(replacement) = replacement else {
            continue;
        };
        return Some(
            root.fold(|expr, operands| match expr.address() == target.address() {
                true => replacement.clone(),
                false => Expr::node(expr.op().clone(), operands.iter().cloned()),
            }),
        );
    }
}

impl<L: Logic> ValueTree for FormulaTree<L> {
    type Value = Formula<L>;

    fn current(&self) -> Formula<L> {
        self.trial.as_ref().unwrap_or(&self.failing).clone()
    }

    fn simplify(&mut self) -> bool {
        if let Some(smaller) = self.trial.take() {
            self.failing = smaller;
            self.next_edit = 0;
        }
        self.trial = self.next_trial();
        self.trial.is_some()
    }

    fn complicate(&mut self) -> bool {
        let was_trying = self.trial.is_some();
        if was_trying {
            self.trial = self.next_trial();
        }
        was_trying
    }
}
