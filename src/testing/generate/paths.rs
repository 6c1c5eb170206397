//! Random path formulas, for the branching-time logics.

use super::{CONNECTIVES, Generator, Sort, TEMPORAL};
use crate::syntax::{Expr, Family, Op};

/// How many unconstrained path formulas are drawn in search of one that the logic admits.
const UNCONSTRAINED_ATTEMPTS: usize = 4;
/// How deep the operators of an unconstrained path formula nest.
const MAX_UNCONSTRAINED_DEPTH: usize = 3;

impl Generator<'_> {
    /// A path formula under `A` or `E`.
    pub(super) fn quantified_path(&mut self, size: usize) -> Expr {
        let path = self.path(size);
        if self.dice.flip() {
            path.all_paths()
        } else {
            path.some_path()
        }
    }

    /// A path formula. It is one of ECTL#, unless the grammar lets path formulas nest freely.
    fn path(&mut self, size: usize) -> Expr {
        if size > 2 && self.grammar.has(Family::NestedPaths) && !self.one_in(4) {
            let op = if self.one_in(3) {
                self.dice.pick(&CONNECTIVES)
            } else {
                self.dice.pick(&TEMPORAL)
            };
            let operand_size = (size - 1) / op.arity();
            let operands: Vec<Expr> = (0..op.arity()).map(|_| self.path(operand_size)).collect();
            return Expr::node(op, operands);
        }
        if size > 3 && self.one_in(3) {
            let op = self.dice.pick(&[Op::And, Op::Or, Op::Or, Op::Implies]);
            return Expr::node(op, [self.path(size / 2), self.path(size / 2)]);
        }
        if self.one_in(4) {
            for _ in 0..UNCONSTRAINED_ATTEMPTS {
                let path = self.unconstrained_path(size, MAX_UNCONSTRAINED_DEPTH);
                if (self.admits)(&path.clone().all_paths()) {
                    return path;
                }
            }
        }
        self.ectl_path(size)
    }

    /// One of the shapes of path formula that ECTL# has, over state formulas.
    fn ectl_path(&mut self, size: usize) -> Expr {
        let shape = self.dice.below(14);
        // One of `count` state formulas that share the size.
        let mut state = |count: usize| self.any(&Sort::Formula, size.saturating_sub(1) / count);
        match shape {
            0 | 1 => state(1).next(),
            2 => state(1).eventually(),
            3..=5 => state(1).always(),
            6 => state(1).eventually().always(),
            7 => state(1).always().eventually(),
            8 => state(2).until(state(2)),
            9 => state(2).weak_until(state(2)),
            10 => state(2).until(state(2).always()),
            11 => state(2).until(state(2)).always(),
            12 => (state(2) | state(2).always()).always(),
            _ => !state(3).until(state(3) & state(3).eventually()),
        }
    }

    /// Any operators, at most `depth` deep, over state formulas. The logic may refuse the result.
    fn unconstrained_path(&mut self, size: usize, depth: usize) -> Expr {
        if depth == 0 || size <= 1 || self.one_in(4) {
            return self.any(&Sort::Formula, size);
        }
        let op = if self.dice.flip() {
            self.dice.pick(&CONNECTIVES)
        } else {
            self.dice.pick(&TEMPORAL)
        };
        let operand_size = (size - 1) / op.arity();
        let operands: Vec<Expr> = (0..op.arity())
            .map(|_| self.unconstrained_path(operand_size, depth - 1))
            .collect();
        Expr::node(op, operands)
    }
}
