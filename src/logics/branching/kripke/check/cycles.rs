//! The emptiness check of the product: which nodes reach a *fair* cycle.
//!
//! A cycle is fair if no until is postponed on all its edges, and if it satisfies the limits among
//! its obligations. For untils and for `G F`, the best cycle goes through a whole component. If
//! that cycle breaks an `F G a`, then either the nodes without `a` are removed, or `F G a` is given
//! up. This is Emerson and Lei's recursion.

use super::bounds::{Bounds, Part};
use super::components::components;
use super::kleene::{self, Values};
use super::paths::Literal;
use super::product::Product;
use crate::run::{Interrupt, Run};
use crate::util::hash::Set;

/// A strongly connected set of nodes that may contain a fair cycle.
struct Candidate {
    nodes: Vec<usize>,
    /// The numbers of the `F G` parts for which no more nodes are to be removed.
    given_up: Vec<usize>,
}

/// The part `F G invariant`.
struct Persistence {
    number: usize,
    invariant: Literal,
}

/// For each node, whether it reaches a fair cycle or a node that is done.
pub(super) fn fair_nodes(
    product: &Product,
    bounds: &Bounds,
    run: &mut Run,
) -> Result<Vec<bool>, Interrupt> {
    let mut is_fair = product.is_done.clone();
    let all: Vec<usize> = (0..is_fair.len()).collect();
    for component in components(product, &all, run)? {
        let leads_to_fair_node = component
            .iter()
            .flat_map(|&node| &product.edges[node])
            .any(|edge| is_fair[edge.target]);
        if leads_to_fair_node || has_fair_cycle(product, bounds, &component, run)? {
            for node in component {
                is_fair[node] = true;
            }
        }
    }
    Ok(is_fair)
}

fn has_fair_cycle(
    product: &Product,
    bounds: &Bounds,
    component: &[usize],
    run: &mut Run,
) -> Result<bool, Interrupt> {
    // A limit is dropped only where it holds, so one node has the limits of the whole component.
    let obligations = product.nodes[component[0]].obligations.iter().copied();
    let limits: Vec<Literal> = obligations
        .filter(|&obligation| bounds.is_limit(obligation))
        .collect();
    let mut steps_per_node = 4;
    if !limits.is_empty() {
        steps_per_node += bounds.parts.len() / 8;
    }
    let satisfies =
        |node: usize, literal: Literal| bounds.possible(literal).get(product.nodes[node].state);
    let mut candidates = vec![Candidate {
        nodes: component.to_vec(),
        given_up: Vec::new(),
    }];
    while let Some(mut candidate) = candidates.pop() {
        let nodes = &candidate.nodes;
        run.step(nodes.len() * steps_per_node)?;
        if !fulfils_untils(product, nodes) {
            continue;
        }
        if limits.is_empty() {
            return Ok(true);
        }
        let holds_throughout = |literal| nodes.iter().all(|&node| satisfies(node, literal));
        // The values on a cycle through all the nodes.
        let whole = limit_values(bounds, |part| Some(holds_throughout(part.invariant)));
        // The values that no smaller cycle is to change.
        let fixed = limit_values(bounds, |part| {
            if holds_throughout(part.invariant) {
                Some(true)
            } else if candidate.given_up.contains(&part.number) {
                Some(false)
            } else {
                None
            }
        });
        let Some(&broken) = limits.iter().find(|&&limit| whole.is_false(limit)) else {
            return Ok(true);
        };
        if limits.iter().any(|&limit| fixed.is_false(limit)) {
            continue;
        }
        let persistence = repairable_persistence(broken, bounds, &whole, &fixed);
        let kept: Vec<usize> = nodes
            .iter()
            .copied()
            .filter(|&node| satisfies(node, persistence.invariant))
            .collect();
        debug_assert!(kept.len() < nodes.len(), "the recursion makes progress");
        for nodes in components(product, &kept, run)? {
            let given_up = candidate.given_up.clone();
            candidates.push(Candidate { nodes, given_up });
        }
        candidate.given_up.push(persistence.number);
        candidates.push(candidate);
    }
    Ok(false)
}

/// An `F G a` within the limit `broken` that fails on the `whole` cycle, but is not `fixed`, and so
/// might hold on a smaller cycle. The same must be true of `broken` itself.
fn repairable_persistence(
    mut broken: Literal,
    bounds: &Bounds,
    whole: &Values,
    fixed: &Values,
) -> Persistence {
    let is_repairable = |literal| whole.is_false(literal) && fixed.of(literal).is_none();
    loop {
        debug_assert!(is_repairable(broken));
        let number = broken.number();
        match bounds.parts[number] {
            Part::And(a, b) => {
                let a = a.signed(broken.sign());
                let b = b.signed(broken.sign());
                broken = if is_repairable(a) { a } else { b };
            }
            Part::Persistence(invariant) => return Persistence { number, invariant },
            _ => unreachable!("a limit is made of these"),
        }
    }
}

/// The values of the parts that are limits, from the value of each `F G a`.
fn limit_values(bounds: &Bounds, value_of: impl Fn(Persistence) -> Option<bool>) -> Values {
    let mut values = Values::with_capacity(bounds.parts.len());
    for (number, &part) in bounds.parts.iter().enumerate() {
        values.push(match part {
            Part::Persistence(invariant) => value_of(Persistence { number, invariant }),
            Part::And(a, b) => kleene::and(values.of(a), values.of(b)),
            _ => None,
        });
    }
    values
}

/// Whether there is an edge among `nodes`, and no until is postponed on all such edges.
fn fulfils_untils(product: &Product, nodes: &[usize]) -> bool {
    let members: Set<usize> = nodes.iter().copied().collect();
    let mut inner_edges = nodes
        .iter()
        .flat_map(|&node| &product.edges[node])
        .filter(|edge| members.contains(&edge.target));
    let Some(first) = inner_edges.next() else {
        return false;
    };
    let mut always_postponed = first.postponed.clone();
    for edge in inner_edges {
        always_postponed.retain(|until| edge.postponed.contains(until));
    }
    always_postponed.is_empty()
}
