//! A model checker for all of CTL*, on the formula as the user wrote it.
//!
//! `A π` is `!E !π`. For `E π`, the fixpoints of CTL bound each part of `π` from above and below: see
//! [`bounds`]. That is exact on CTL, and wherever paths agree. Only at the other states does the
//! [`product`] look for a path.

mod bounds;
mod cycles;
mod graph;
mod paths;
mod product;

use super::Kripke;
use crate::model::{
    CheckError, Extensions, Lasso, Operands, Positions, Transparent, Wanted, connective, holds_on,
};
use crate::run::{Interrupt, Run};
use crate::syntax::{Expr, Op, PostOrder};
use crate::util::bits::Bits;
use bounds::Bounds;
use graph::Graph;
use paths::{Literal, Path, Paths};

/// Whether the state formula `formula` is true at state 0.
pub(crate) fn holds(model: &Kripke, formula: &Expr, run: &mut Run) -> Result<bool, Interrupt> {
    if let Some(lasso) = as_lasso(model) {
        return holds_on(&[lasso], formula, &Transparent, run).map_err(|error| match error {
            CheckError::Stopped(reason) => reason.into(),
            CheckError::NoModel(error) => {
                unreachable!("the grammar has no other operator: {error}")
            }
        });
    }
    let post_order = run.post_order(formula)?;
    let size = model.states().len();
    let graph = Graph::new(model, run)?;
    let atoms = Extensions::new(size, &mut model.states().iter(), run)?;
    let mut is_path: Vec<bool> = Vec::with_capacity(post_order.len());
    for entry in post_order.iter() {
        let op = entry.expr.op();
        is_path.push(
            !is_quantifier(op)
                && (op.is_temporal() || entry.operands().any(|operand| is_path[operand])),
        );
    }

    let mut paths = Paths::new(run);
    let mut visit = |index: usize, places: &Positions, operands: Operands, run: &mut Run| {
        let entry = &post_order[index];
        let op = post_order[index].expr.op();
        if let Op::Atom(name) = op {
            return Ok(atoms.on(name, places));
        }
        if !is_path[index] && !is_quantifier(op) {
            let operands: Vec<Bits> = operands
                .into_iter()
                .map(|operand| operand.on(places, size))
                .collect();
            return Ok(connective(op, &operands, places.len(size))
                .expect("the grammar has no other operator"));
        }
        let as_path = |(operand, truth)| {
            if is_path[operand] {
                paths.take(operand)
            } else {
                paths.state(truth)
            }
        };
        let literals: Vec<Literal> = entry.operands().zip(operands).map(as_path).collect();
        if is_path[index] {
            paths.define(index, entry.uses, op, &literals);
            return Ok(Bits::default());
        }
        let exists = *op == Op::SomePath;
        let witnessed = witnessed(&graph, &paths, literals[0].signed(exists), places, run)?;
        paths.tidy();
        Ok::<_, Interrupt>(witnessed.signed(exists))
    };
    Ok(wanted(&post_order, &is_path, &graph, run)?
        .evaluate(&post_order, run, &mut visit)?
        .get(0))
}

fn is_quantifier(op: &Op) -> bool {
    matches!(op, Op::AllPaths | Op::SomePath)
}

/// The structure as a lasso, if each state leads to the next alone.
fn as_lasso(model: &Kripke) -> Option<Lasso> {
    let (last, earlier) = model.successors().split_last()?;
    let is_chain = earlier
        .iter()
        .zip(1..)
        .all(|(targets, next)| targets[..] == [next]);
    (is_chain && last.len() == 1).then(|| Lasso::unchecked(model.states().to_vec(), last[0]))
}

fn wanted(
    post_order: &PostOrder<'_>,
    is_path: &[bool],
    graph: &Graph,
    run: &mut Run,
) -> Result<Wanted, Interrupt> {
    let mut wanted = Wanted::nowhere(post_order, run)?;
    wanted.at_each(post_order.len() - 1, &mut (0..1));
    for (index, entry) in post_order.iter().enumerate().rev() {
        let places = wanted.settle(index, graph.size(), run)?;
        for operand in entry.operands() {
            match &places {
                _ if !is_path[index] => wanted.at(operand, &places),
                // Only a quantifier wants a path formula at few places.
                Positions::Few(states) if *entry.expr.op() == Op::Next && !is_path[operand] => {
                    wanted.at_each(
                        operand,
                        &mut states
                            .iter()
                            .flat_map(|&state| graph.successors(state as usize)),
                    );
                }
                _ => wanted.at(operand, &Positions::All),
            }
        }
    }
    Ok(wanted)
}

/// For each of `places`, whether some path from it satisfies `goal`.
fn witnessed(
    graph: &Graph,
    paths: &Paths,
    goal: Literal,
    places: &Positions,
    run: &mut Run,
) -> Result<Bits, Interrupt> {
    let size = graph.size();
    let sign = goal.sign();
    let restricted = |all: Bits| {
        crate::model::Truth {
            places: Positions::All,
            bits: all,
        }
        .on(places, size)
    };
    match paths[goal] {
        Path::State(ref truth) => return Ok(truth.clone().on(places, size).signed(sign)),
        Path::Next(operand) => {
            if let Path::State(truth) = &paths[operand] {
                let is_witness = |state| truth.get(state) == operand.signed(sign).sign();
                run.step(places.len(size) / 4)?;
                return Ok(
                    places.tabulate(size, &mut |state| graph.successors(state).any(is_witness))
                );
            }
        }
        Path::Until(hold, end) => {
            if let Some((hold, end)) = paths
                .states(hold.signed(sign), size)
                .zip(paths.states(end.signed(sign), size))
            {
                return if sign {
                    graph.until(&hold, end, run)
                } else {
                    graph.release(&hold, end, run)
                }
                .map(restricted);
            }
        }
        Path::True | Path::And(..) => {}
    }
    let mut found = Bits::empty(size);
    for disjunct in paths.disjuncts(goal) {
        let (bounds, goal) = Bounds::new(graph, paths, disjunct, run)?;
        if bounds.is_exact(goal) {
            found = found.or(bounds.possible(goal));
            continue;
        }
        found = found.or(&bounds.possible(!goal).complement());
        let open: Vec<usize> = places
            .iter(size)
            .filter(|&state| !found.get(state) && bounds.possible(goal).get(state))
            .collect();
        for (&state, has_path) in open
            .iter()
            .zip(product::has_path(graph, &bounds, goal, &open, run)?)
        {
            found.set(state, has_path);
        }
    }
    Ok(restricted(found))
}
