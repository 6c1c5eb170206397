//! Breaking the symmetries of a formula, so that each arrangement of interchangeable atoms is not
//! refuted by itself.
//!
//! Put the atoms in one order, and compare models by their values: moment by moment, and in each
//! moment atom by atom. If some exchanges of atoms keep the formula, they turn a model into
//! finitely many others, and one of those is the greatest. So it costs no satisfiability to demand
//! that no exchange makes the model greater. This is the lex-leader constraint of Crawford,
//! Ginsberg, Luks and Roy (KR 1996), carried along a path.
//!
//! Take `G !(p & q) & G F p & G F q`, which exchanging `p` and `q` keeps. The demand is
//! `!(p <-> q) R (p | !q)`: at the first moment at which they differ, `p` is the true one.

mod graph;
mod search;

use crate::run::{Interrupt, Run};
use crate::syntax::Expr;
use graph::Graph;

/// The steps that looking for symmetries may take.
const BUDGET: u64 = 1 << 24;
/// With fewer exchanges, there is less to gain than a second search costs.
const MIN_EXCHANGES: usize = 3;

/// The moments by which models are compared.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reach {
    /// The first alone, as it must be where time branches.
    Start,
    /// All those of the one infinite path.
    Path,
}

/// A stronger formula that has a model if `expr` does, provided that `expr` has symmetries.
///
/// Its operators must not name atoms, and its paths must be infinite.
pub(crate) fn broken(expr: &Expr, reach: Reach, run: &mut Run) -> Result<Option<Expr>, Interrupt> {
    let Some(mut graph) = run.with_step_budget(BUDGET, |run| Graph::new(expr, run))? else {
        return Ok(None);
    };
    let mut exchanges = Vec::new();
    search::sort_atoms_naturally(&mut graph);
    run.with_step_budget(BUDGET, |run| search::find(&graph, &mut exchanges, run))?;
    if exchanges.len() < MIN_EXCHANGES {
        return Ok(None);
    }
    let atom = |index: usize| Expr::atom(graph.atoms[index].0.clone());
    let demands = exchanges.iter().map(|pairs| {
        let mut is_no_less = Expr::constant(true);
        let mut is_equal = Expr::constant(true);
        for [a, b] in pairs.iter().rev().map(|pair| pair.map(atom)) {
            is_no_less = (&a | !&b) & ((&a & !&b) | is_no_less);
            is_equal = a.iff(b) & is_equal;
        }
        if reach == Reach::Path {
            (!is_equal).release(is_no_less)
        } else {
            is_no_less
        }
    });
    Ok(Some(expr & Expr::conjunction(demands)))
}

#[cfg(all(test, feature = "proptest"))]
mod tests;
