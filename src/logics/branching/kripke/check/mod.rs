//! A model checker for all of CTL*, on the formula as the user wrote it.
//!
//! State formulas are evaluated from the atoms up, and `A π` is `!E !π`. For `E π`, the fixpoints
//! of CTL bound each part of `π` from above and from below: see [`bounds`]. The bounds are exact on
//! CTL, and wherever all paths agree. Only at the remaining states does the checker look for a
//! path, in the [`product`] of the structure with the tableau of `π`.

mod bounds;
mod components;
mod cycles;
mod graph;
mod kleene;
mod paths;
mod product;

use super::Kripke;
use crate::model::{
    CheckError, Extensions, Lasso, Operands, Positions, Transparent, Truth, Wanted, connective,
    holds_on,
};
use crate::run::{Interrupt, Run};
use crate::syntax::{Expr, Op, PostOrder};
use crate::util::bits::Bits;
use bounds::Bounds;
use graph::Graph;
use paths::{Literal, Path, Paths};

/// Whether the state formula `formula` is true at state 0.
pub(crate) fn holds(model: &Kripke, formula: &Expr, run: &mut Run) -> Result<bool, Interrupt> {
    // With a single path the quantifiers mean nothing, and the checker of LTL is faster.
    if let Some(lasso) = as_lasso(model) {
        return holds_on(&[lasso], formula, &Transparent, run).map_err(|error| match error {
            CheckError::Stopped(reason) => reason.into(),
            CheckError::NoModel(error) => {
                unreachable!("the grammar has no other operator: {error}")
            }
        });
    }
    let post_order = run.post_order(formula)?;
    let mut checker = Checker {
        post_order: &post_order,
        is_path: path_formulas(&post_order),
        graph: Graph::new(model, run)?,
        atoms: Extensions::new(model.states().len(), &mut model.states().iter(), run)?,
        paths: Paths::new(run),
    };
    debug_assert_eq!(
        checker.is_path.last(),
        Some(&false),
        "the root is a state formula"
    );
    let wanted = checker.wanted_positions(run)?;
    let root = wanted.evaluate(&post_order, run, &mut |index, positions, operands, run| {
        checker.evaluate(index, positions, operands, run)
    })?;
    Ok(root.get(0))
}

/// The structure as a lasso, if each state leads to the next alone.
fn as_lasso(model: &Kripke) -> Option<Lasso> {
    let (last, earlier) = model.successors().split_last()?;
    let &[loop_start] = &last[..] else {
        return None;
    };
    let is_chain = earlier
        .iter()
        .enumerate()
        .all(|(state, targets)| targets[..] == [state + 1]);
    is_chain.then(|| Lasso::unchecked(model.states().to_vec(), loop_start))
}

fn is_quantifier(op: &Op) -> bool {
    matches!(op, Op::AllPaths | Op::SomePath)
}

/// For each entry, whether it has a temporal operator that no quantifier governs.
fn path_formulas(post_order: &PostOrder<'_>) -> Vec<bool> {
    let mut is_path: Vec<bool> = Vec::with_capacity(post_order.len());
    for entry in post_order.iter() {
        let op = entry.expr.op();
        let has_path_operand = entry.operands().any(|operand| is_path[operand]);
        is_path.push(!is_quantifier(op) && (op.is_temporal() || has_path_operand));
    }
    is_path
}

/// The evaluation of one formula on one structure.
struct Checker<'a> {
    post_order: &'a PostOrder<'a>,
    /// For each entry of the post-order, whether it is a path formula.
    is_path: Vec<bool>,
    graph: Graph,
    atoms: Extensions<'a>,
    paths: Paths,
}

impl Checker<'_> {
    /// The states at which each subformula must be evaluated, for the root's value at state 0.
    fn wanted_positions(&self, run: &mut Run) -> Result<Wanted, Interrupt> {
        let mut wanted = Wanted::nowhere(self.post_order, run)?;
        wanted.add_each(self.post_order.len() - 1, &mut (0..1));
        for (index, entry) in self.post_order.iter().enumerate().rev() {
            let positions = wanted.settle(index, self.graph.size(), run)?;
            for operand in entry.operands() {
                if !self.is_path[index] {
                    wanted.add(operand, &positions);
                } else if let Positions::Few(states) = &positions
                    && *entry.expr.op() == Op::Next
                    && !self.is_path[operand]
                {
                    // Only a quantifier wants a path formula at few states, so this is `A X a` or
                    // `E X a`.
                    let mut successors = states
                        .iter()
                        .flat_map(|&state| self.graph.successors(state as usize));
                    wanted.add_each(operand, &mut successors);
                } else {
                    wanted.add(operand, &Positions::All);
                }
            }
        }
        Ok(wanted)
    }

    /// The value of entry `index` at `positions`. A path formula has no value, and is stored for
    /// the quantifier above it.
    fn evaluate(
        &mut self,
        index: usize,
        positions: &Positions,
        operands: Operands,
        run: &mut Run,
    ) -> Result<Bits, Interrupt> {
        let entry = &self.post_order[index];
        let op = entry.expr.op();
        if let Op::Atom(name) = op {
            return Ok(self.atoms.on(name, positions));
        }
        if !self.is_path[index] && !is_quantifier(op) {
            let size = self.graph.size();
            let operands: Vec<Bits> = operands
                .into_iter()
                .map(|operand| operand.on(positions, size))
                .collect();
            let value = connective(op, &operands, positions.len(size));
            return Ok(value.expect("the grammar has no other operator"));
        }
        let mut literals = Vec::with_capacity(operands.len());
        for (operand, truth) in entry.operands().zip(operands) {
            literals.push(if self.is_path[operand] {
                self.paths.take(operand)
            } else {
                self.paths.add_state(truth)
            });
        }
        if self.is_path[index] {
            self.paths.define(index, entry.uses, op, &literals);
            return Ok(Bits::default());
        }
        let is_existential = *op == Op::SomePath;
        let has_path = self.some_path(literals[0].signed(is_existential), positions, run)?;
        self.paths.collect_garbage();
        Ok(has_path.signed(is_existential))
    }

    /// `E goal` at `positions`. The operators of CTL are evaluated directly.
    fn some_path(
        &self,
        goal: Literal,
        positions: &Positions,
        run: &mut Run,
    ) -> Result<Bits, Interrupt> {
        let size = self.graph.size();
        let sign = goal.sign();
        match self.paths[goal] {
            Path::State(ref truth) => return Ok(truth.clone().on(positions, size).signed(sign)),
            Path::Next(operand) => {
                if let Path::State(truth) = &self.paths[operand] {
                    run.step(positions.len(size) / 4)?;
                    let wanted_value = operand.signed(sign).sign();
                    let is_witness = |state| truth.get(state) == wanted_value;
                    let mut has_witness = |state| self.graph.successors(state).any(is_witness);
                    return Ok(positions.tabulate(size, &mut has_witness));
                }
            }
            Path::Until(left, right) => {
                if let Some(left) = self.paths.states(left.signed(sign), size)
                    && let Some(right) = self.paths.states(right.signed(sign), size)
                {
                    let states = if sign {
                        self.graph.until(&left, right, run)?
                    } else {
                        self.graph.release(&left, right, run)?
                    };
                    return Ok(restrict(states, positions));
                }
            }
            Path::True | Path::And(..) => {}
        }
        self.some_path_beyond_ctl(goal, positions, run)
    }

    /// `E goal` at `positions`, for any path formula. `E` distributes over disjunctions.
    fn some_path_beyond_ctl(
        &self,
        goal: Literal,
        positions: &Positions,
        run: &mut Run,
    ) -> Result<Bits, Interrupt> {
        let size = self.graph.size();
        let mut found = Bits::empty(size);
        for disjunct in self.paths.disjuncts(goal) {
            let (bounds, goal) = Bounds::new(&self.graph, &self.paths, disjunct, run)?;
            if bounds.is_exact(goal) {
                found = found.or(bounds.possible(goal));
                continue;
            }
            let on_all_paths = bounds.possible(!goal).complement();
            found = found.or(&on_all_paths);
            let undecided: Vec<usize> = positions
                .iter(size)
                .filter(|&state| !found.get(state) && bounds.possible(goal).get(state))
                .collect();
            let answers = product::has_path(&self.graph, &bounds, goal, &undecided, run)?;
            for (state, has_path) in undecided.into_iter().zip(answers) {
                found.set(state, has_path);
            }
        }
        Ok(restrict(found, positions))
    }
}

/// From a bit for every state to a bit for each of `positions`.
fn restrict(bits: Bits, positions: &Positions) -> Bits {
    let size = bits.len();
    let everywhere = Truth {
        positions: Positions::All,
        bits,
    };
    everywhere.on(positions, size)
}
