//! Proof trimming: keeps the steps that the conclusion rests on, and the formulas that they
//! mention.
//!
//! Steps and formulas refer only to earlier ones, so one backward pass marks all that are used.

use crate::proof::{Literal, Node, Proof, Step};
use crate::run::{Interrupt, Run};

/// The proof of the last of `steps`, for the logic with this name.
pub(super) fn trim(
    logic: &str,
    nodes: &[Node],
    steps: Vec<Step>,
    run: &mut Run,
) -> Result<Proof, Interrupt> {
    let mut is_step_used = vec![false; steps.len()];
    let mut is_node_used = vec![false; nodes.len()];
    is_step_used[steps.len() - 1] = true;
    // `true` stays the first formula of every proof.
    is_node_used[Literal::TRUE.node()] = true;
    for (index, step) in steps.iter().enumerate().rev() {
        if is_step_used[index] {
            run.step(1 + step.premises.len() / 4)?;
            for &premise in &step.premises {
                is_step_used[premise as usize] = true;
            }
            mark_nodes(&step.clause, &mut is_node_used);
            mark_nodes(&step.subjects, &mut is_node_used);
        }
    }
    for (index, node) in nodes.iter().enumerate().rev() {
        if is_node_used[index] {
            debug_assert!(node.operands.iter().all(|operand| operand.node() < index));
            mark_nodes(&node.operands, &mut is_node_used);
        }
    }

    let node_indices = new_indices(&is_node_used);
    let mut kept_nodes = Vec::new();
    for (node, is_used) in nodes.iter().zip(is_node_used) {
        if is_used {
            let mut node = node.clone();
            renumber(&mut node.operands, &node_indices);
            kept_nodes.push(node);
        }
    }

    let step_indices = new_indices(&is_step_used);
    let mut kept_steps = steps;
    let mut is_step_used = is_step_used.into_iter();
    kept_steps.retain(|_| is_step_used.next() == Some(true));
    for step in &mut kept_steps {
        renumber(&mut step.clause, &node_indices);
        renumber(&mut step.subjects, &node_indices);
        for premise in &mut step.premises {
            *premise = step_indices[*premise as usize];
        }
    }
    Ok(Proof {
        logic: logic.into(),
        nodes: kept_nodes,
        steps: kept_steps,
    })
}

fn mark_nodes(literals: &[Literal], is_node_used: &mut [bool]) {
    for literal in literals {
        is_node_used[literal.node()] = true;
    }
}

/// For each item, how many items before it are used: its index once the others are dropped.
fn new_indices(is_used: &[bool]) -> Vec<u32> {
    let mut indices = Vec::with_capacity(is_used.len());
    let mut count = 0;
    for &is_used in is_used {
        indices.push(count);
        if is_used {
            count += 1;
        }
    }
    indices
}

fn renumber(literals: &mut [Literal], node_indices: &[u32]) {
    for literal in literals {
        let index = node_indices[literal.node()] as usize;
        *literal = Literal::of_node(index).signed(literal.is_positive());
    }
}
