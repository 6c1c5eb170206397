//! The `order` rule: a clause of comparisons between points, checked by reachability in a graph.
//!
//! Suppose that every literal of the clause is false. That gives facts of the forms `a < b` and
//! `a <= b`, which are the edges of the graph. The clause is valid if a path through those edges
//! shows one of its literals to be true after all.

use super::{Clause, Literal, Operator, Table};
use crate::run::{Interrupt, Run};
use crate::util::hash::{Map, Set};

/// What an edge or a path says about its two ends. A path is as strong as its strongest edge.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Comparison {
    AtMost,
    Before,
}

struct OrderGraph {
    /// For each point, the edges that start there, each with its target.
    edges: Map<Literal, Vec<(Comparison, Literal)>>,
    /// The steps that one search of the graph counts for.
    steps_per_search: usize,
}

impl OrderGraph {
    /// The facts that hold if all of `clause` is false.
    fn of_negation(table: &Table, clause: &Clause) -> Self {
        let mut graph = Self {
            edges: Map::default(),
            steps_per_search: 2 * clause.len(),
        };
        for &literal in clause.iter() {
            let fact = !literal;
            match table.view(fact) {
                (Operator::Before, &[a, b]) if fact.is_positive() => {
                    graph.add(a, Comparison::Before, b);
                }
                // Only a linear order turns `!(a < b)` into `b <= a`.
                (Operator::Before, &[a, b]) if table.system.has_linear_intervals() => {
                    graph.add(b, Comparison::AtMost, a);
                }
                (Operator::Same, &[a, b]) if fact.is_positive() => {
                    graph.add(a, Comparison::AtMost, b);
                    graph.add(b, Comparison::AtMost, a);
                }
                _ => {}
            }
        }
        graph
    }

    fn add(&mut self, from: Literal, comparison: Comparison, to: Literal) {
        self.edges.entry(from).or_default().push((comparison, to));
    }

    /// Whether some path from `from` to `to` is at least as strong as `wanted`.
    fn shows(
        &self,
        from: Literal,
        wanted: Comparison,
        to: Literal,
        run: &mut Run,
    ) -> Result<bool, Interrupt> {
        run.step(self.steps_per_search)?;
        let empty_path = (Comparison::AtMost, from);
        let mut reached = Set::from_iter([empty_path]);
        let mut stack = vec![empty_path];
        while let Some((strength, point)) = stack.pop() {
            if point == to && strength >= wanted {
                return Ok(true);
            }
            let Some(edges) = self.edges.get(&point) else {
                continue;
            };
            for &(comparison, target) in edges {
                let longer_path = (strength.max(comparison), target);
                if reached.insert(longer_path) {
                    stack.push(longer_path);
                }
            }
        }
        Ok(false)
    }
}

/// Whether the comparisons in `clause` cannot all be false.
pub(crate) fn is_order_valid(
    table: &Table,
    clause: &Clause,
    run: &mut Run,
) -> Result<bool, Interrupt> {
    use Comparison::{AtMost, Before};
    let graph = OrderGraph::of_negation(table, clause);
    for &literal in clause.iter() {
        let is_true = match table.view(literal) {
            (Operator::Before, &[a, b]) if literal.is_positive() => {
                graph.shows(a, Before, b, run)?
            }
            (Operator::Before, &[a, b]) => graph.shows(b, AtMost, a, run)?,
            (Operator::Same, &[a, b]) if literal.is_positive() => {
                graph.shows(a, AtMost, b, run)? && graph.shows(b, AtMost, a, run)?
            }
            _ => false,
        };
        if is_true {
            return Ok(true);
        }
    }
    Ok(false)
}
