//! The `proptest` strategy for formulas, and their greedy shrinking.
//!
//! Shrinking tries one edit at a time, from the root down. It keeps the first edit after which the
//! test still fails, and starts again.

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
            let expr = generate::expr(Dice(runner.rng()), &L::GRAMMAR, &self.signature, |expr| {
                L::admit(expr).is_ok()
            });
            match Formula::new(expr) {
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

/// A formula that shrinks by replacing a subformula by one of its operands, or by a constant.
pub struct FormulaTree<L> {
    /// The smallest formula known to fail.
    failing: Formula<L>,
    /// The edit of `failing` that is being tested.
    trial: Option<Formula<L>>,
    /// How many edits of `failing` have been tried. Each node has all of [`EDITS`].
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

/// What replaces a subformula.
#[derive(Clone, Copy)]
enum Edit {
    /// Its operand at this position.
    Operand(usize),
    Constant(bool),
}

const EDITS: [Edit; 4] = [
    Edit::Operand(0),
    Edit::Operand(1),
    Edit::Constant(true),
    Edit::Constant(false),
];

impl Edit {
    /// `None` if the edit does not apply to `target`, or would make it no simpler.
    fn replacement(self, target: &Expr) -> Option<Expr> {
        match self {
            Self::Operand(position) => target.operands().get(position).cloned(),
            Self::Constant(_) if matches!(target.op(), Op::True | Op::False | Op::Atom(_)) => None,
            Self::Constant(truth) => Some(Expr::constant(truth)),
        }
    }
}

impl<L: Logic> FormulaTree<L> {
    /// The next smaller formula that the logic admits, editing from the root down.
    fn next_trial(&mut self) -> Option<Formula<L>> {
        let root = self.failing.expr();
        let post_order = PostOrder::new(root);
        loop {
            let rank = self.next_edit / EDITS.len();
            let target = post_order.iter().rev().nth(rank)?.expr;
            let edit = EDITS[self.next_edit % EDITS.len()];
            self.next_edit += 1;
            if let Some(replacement) = edit.replacement(target)
                && let Ok(formula) = Formula::new(replaced(root, target, &replacement))
            {
                return Some(formula);
            }
        }
    }
}

/// `root`, with `replacement` wherever it has the node `target`.
fn replaced(root: &Expr, target: &Expr, replacement: &Expr) -> Expr {
    root.fold(|expr, operands| {
        if expr.address() == target.address() {
            replacement.clone()
        } else {
            Expr::node(expr.op().clone(), operands.iter().cloned())
        }
    })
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
        if self.trial.is_none() {
            return false;
        }
        // Without a further trial, the current value goes back to the failing formula.
        self.trial = self.next_trial();
        true
    }
}
