//! Which nodes of the product reach a fair cycle: one that puts off no until throughout, and meets the
//! obligations about the limit.
//!
//! Going through all of a component is best for untils and for `G F`. If that breaks an `F G a`, either
//! the states without `a` go, or `F G a` is given up: Emerson and Lei's recursion.

use super::bounds::{Bounds, Part, Values, both};
use super::paths::Literal;
use super::product::Product;
use crate::run::{Interrupt, Run};
use crate::util::hash::{Map, Set};

pub(super) fn fair_nodes(
    product: &Product,
    bounds: &Bounds,
    run: &mut Run,
) -> Result<Vec<bool>, Interrupt> {
    let mut is_fair = product.is_done.clone();
    let all: Vec<usize> = (0..is_fair.len()).collect();
    for component in components(product, &all, run)? {
        let mut targets = component
            .iter()
            .flat_map(|&node| &product.edges[node])
            .map(|edge| edge.target);
        if targets.any(|target| is_fair[target])
            || has_fair_cycle(product, bounds, &component, run)?
        {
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
    // They are never dropped unless they hold, so one node speaks for the component.
    let limits: Vec<Literal> = product.nodes[component[0]]
        .1
        .iter()
        .copied()
        .filter(|&own| bounds.is_limit(own))
        .collect();
    // Each candidate with the `F G` parts that have been given up.
    let mut candidates = vec![(component.to_vec(), Vec::new())];
    while let Some((nodes, mut given_up)) = candidates.pop() {
        run.step(
            nodes.len()
                * (4 + if limits.is_empty() {
                    0
                } else {
                    bounds.parts.len() / 8
                }),
        )?;
        if !meets_untils(product, &nodes) {
            continue;
        }
        if limits.is_empty() {
            return Ok(true);
        }
        let satisfies =
            |node: usize, literal: Literal| bounds.possible(literal).get(product.nodes[node].0);
        let is_stable = |literal: Literal| nodes.iter().all(|&node| satisfies(node, literal));
        let through_all = limit_values(bounds, &|_, literal| Some(is_stable(literal)));
        let through_some = limit_values(bounds, &|part, literal| match is_stable(literal) {
            true => Some(true),
            false => given_up.contains(&part).then_some(false),
        });
        let Some(mut broken) = limits
            .iter()
            .copied()
            .find(|&limit| through_all.of(limit) == Some(false))
        else {
            return Ok(true);
        };
        if limits
            .iter()
            .any(|&limit| through_some.of(limit) == Some(false))
        {
            continue;
        }
        // Go down to an `F G a` that fails on the whole, but might hold on a smaller cycle.
        let stable = loop {
            match bounds.parts[broken.number()] {
                Part::And(a, b) => {
                    let [a, b] = [a, b].map(|operand| operand.signed(broken.sign()));
                    broken = if through_all.of(a) == Some(false) && through_some.of(a).is_none() {
                        a
                    } else {
                        b
                    };
                }
                Part::Stable(stable) => break stable,
                _ => unreachable!("a limit is made of these"),
            }
        };
        let kept: Vec<usize> = nodes
            .iter()
            .copied()
            .filter(|&node| satisfies(node, stable))
            .collect();
        candidates.extend(
            components(product, &kept, run)?
                .into_iter()
                .map(|smaller| (smaller, given_up.clone())),
        );
        given_up.push(broken.number());
        candidates.push((nodes, given_up));
    }
    Ok(false)
}

/// The values of the parts about the limit, from that of each `F G a`, given its number and `a`.
fn limit_values(bounds: &Bounds, stable: &dyn Fn(usize, Literal) -> Option<bool>) -> Values {
    let mut values = Values(Vec::with_capacity(bounds.parts.len()));
    for (number, &part) in bounds.parts.iter().enumerate() {
        values.0.push(match part {
            Part::Stable(literal) => stable(number, literal),
            Part::And(a, b) => both(values.of(a), values.of(b)),
            _ => None,
        });
    }
    values
}

/// Whether there is an edge among `nodes`, and no until is put off on all such edges.
fn meets_untils(product: &Product, nodes: &[usize]) -> bool {
    let members: Set<usize> = nodes.iter().copied().collect();
    let mut within = nodes
        .iter()
        .flat_map(|&node| &product.edges[node])
        .filter(|edge| members.contains(&edge.target));
    let Some(first) = within.next() else {
        return false;
    };
    let mut starved = first.put_off.clone();
    for edge in within {
        starved.retain(|until| edge.put_off.contains(until));
    }
    starved.is_empty()
}

/// The strongly connected components among `nodes`, each after those that it reaches. This is the
/// path-based algorithm, with explicit stacks.
fn components(
    product: &Product,
    nodes: &[usize],
    run: &mut Run,
) -> Result<Vec<Vec<usize>>, Interrupt> {
    const UNSEEN: usize = usize::MAX;
    const FINISHED: usize = usize::MAX - 1;
    // While a node's component is open, its place in `members`.
    let mut places: Map<usize, usize> = nodes.iter().map(|&node| (node, UNSEEN)).collect();
    let mut components = Vec::new();
    let mut members = Vec::new();
    let mut boundaries = Vec::new();
    let mut path = Vec::new();
    for start in nodes {
        path.extend((places[start] == UNSEEN).then_some((*start, 0)));
        while let Some((node, next)) = path.pop() {
            run.step(1)?;
            if next == 0 {
                places.insert(node, members.len());
                boundaries.push(members.len());
                members.push(node);
            }
            if let Some(edge) = product.edges[node].get(next) {
                let place = places.get(&edge.target).copied().unwrap_or(FINISHED);
                path.push((node, next + 1));
                path.extend((place == UNSEEN).then_some((edge.target, 0)));
                while boundaries.pop_if(|boundary| *boundary > place).is_some() {}
            } else if boundaries
                .pop_if(|boundary| *boundary == places[&node])
                .is_some()
            {
                let component = members.split_off(places[&node]);
                places.extend(component.iter().map(|&member| (member, FINISHED)));
                components.push(component);
            }
        }
    }
    Ok(components)
}
