//! The strongly connected components of a product, by the path-based algorithm of Gabow.
//!
//! The stacks are explicit, because a product can be too deep for recursion.

use super::product::Product;
use crate::run::{Interrupt, Run};
use crate::util::hash::Map;

/// What the search knows of a node.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Unvisited,
    /// Its component is incomplete, and it has this index on the stack of open nodes.
    Open(usize),
    /// Its component is complete.
    Closed,
}

/// A node on the path of the depth-first search.
struct Visit {
    node: usize,
    next_edge: usize,
}

impl Visit {
    fn new(node: usize) -> Self {
        Self { node, next_edge: 0 }
    }
}

/// The components of the subgraph that `nodes` induce. Each comes after those that it reaches.
pub(super) fn components(
    product: &Product,
    nodes: &[usize],
    run: &mut Run,
) -> Result<Vec<Vec<usize>>, Interrupt> {
    let mut statuses: Map<usize, Status> = nodes
        .iter()
        .map(|&node| (node, Status::Unvisited))
        .collect();
    let mut components = Vec::new();
    let mut open_nodes = Vec::new();
    // The indices in `open_nodes` at which the incomplete components start.
    let mut boundaries = Vec::new();
    let mut path = Vec::new();
    for &start in nodes {
        if statuses[&start] == Status::Unvisited {
            path.push(Visit::new(start));
        }
        while let Some(Visit { node, next_edge }) = path.pop() {
            run.step(1)?;
            if next_edge == 0 {
                statuses.insert(node, Status::Open(open_nodes.len()));
                boundaries.push(open_nodes.len());
                open_nodes.push(node);
            }
            if let Some(edge) = product.edges[node].get(next_edge) {
                let next_edge = next_edge + 1;
                path.push(Visit { node, next_edge });
                match statuses.get(&edge.target) {
                    Some(Status::Unvisited) => path.push(Visit::new(edge.target)),
                    // The edge closes a cycle, which merges the components from its target on.
                    Some(&Status::Open(index)) => {
                        while boundaries.last().is_some_and(|&boundary| boundary > index) {
                            boundaries.pop();
                        }
                    }
                    Some(Status::Closed) | None => {}
                }
            } else if let Some(&boundary) = boundaries.last()
                && open_nodes[boundary] == node
            {
                boundaries.pop();
                let component = open_nodes.split_off(boundary);
                for &member in &component {
                    statuses.insert(member, Status::Closed);
                }
                components.push(component);
            }
        }
        debug_assert!(open_nodes.is_empty() && boundaries.is_empty());
    }
    Ok(components)
}
