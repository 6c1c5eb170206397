//! Finds where each subformula is wanted, from the root down: at which moments for a sentence, and
//! else at which positions.
//!
//! Invariant: a formula with a free variable is wanted at all positions, or else at none that is
//! forked.

use super::images::Images;
use super::layout::Layout;
use super::{Input, takes_concepts};
use crate::model::{CheckError, MAX_SMALL_MODEL, Positions, Wanted};
use crate::run::{Interrupt, Run};
use crate::syntax::Op;

/// The positions of some moments, or all positions if those are many or one of them is forked.
pub(super) fn positions_of_moments(layout: &Layout<'_>, moments: &Positions) -> Positions {
    let Positions::Few(times) = moments else {
        return Positions::All;
    };
    let ranges = times.iter().map(|&time| layout.positions_at(time as usize));
    let count: usize = ranges.clone().map(|range| range.len()).sum();
    let has_fork = |range| layout.is_forked.has_within(range, true);
    if Positions::are_many(count, layout.size()) || ranges.clone().any(has_fork) {
        return Positions::All;
    }
    Positions::Few(ranges.flatten().map(|position| position as u32).collect())
}

pub(super) fn wanted_positions(
    input: &Input<'_>,
    images: &mut Images,
    run: &mut Run,
) -> Result<Wanted, CheckError> {
    if input.layout.size() <= MAX_SMALL_MODEL {
        return Ok(Wanted::everywhere());
    }
    let mut pass = DownwardPass {
        input,
        images,
        wanted: Wanted::nowhere(input.post_order, run)?,
    };
    let root = input.root();
    let mut at_time_zero = if input.is_sentence(root) {
        0..1
    } else {
        input.layout.positions_at(0)
    };
    pass.wanted.add_each(root, &mut at_time_zero);
    for node in (0..=root).rev() {
        let positions = pass.settle(node, run)?;
        for operand in input.post_order[node].operands() {
            pass.want_operand(node, &positions, operand, run)?;
        }
    }
    Ok(pass.wanted)
}

struct DownwardPass<'a> {
    input: &'a Input<'a>,
    images: &'a mut Images,
    wanted: Wanted,
}

impl Input<'_> {
    /// The number of moments if `node` is a sentence, and else the number of positions.
    fn size_for(&self, node: usize) -> usize {
        if self.is_sentence(node) {
            self.layout.moments()
        } else {
            self.layout.size()
        }
    }

    /// What follows the moment `current` if `node` is a sentence, and else the position `current`.
    fn next_for(&self, node: usize, current: usize) -> usize {
        if self.is_sentence(node) {
            self.layout.flow.next(current)
        } else {
            self.layout.next[current] as usize
        }
    }
}

impl DownwardPass<'_> {
    /// Fixes where `node` is wanted. All its parents have been visited.
    fn settle(&mut self, node: usize, run: &mut Run) -> Result<Positions, Interrupt> {
        let input = self.input;
        let size = input.size_for(node);
        let positions = if input.op(node).is_fixpoint() {
            let next = |current| input.next_for(node, current);
            self.wanted.settle_closed_under(node, size, &next, run)?
        } else {
            self.wanted.settle(node, size, run)?
        };
        if let Positions::Few(few) = &positions
            && self.needs_all_positions(node, few)
        {
            self.wanted.add(node, &Positions::All);
            return Ok(Positions::All);
        }
        Ok(positions)
    }

    /// Whether `node` cannot be evaluated at just these `few` positions.
    fn needs_all_positions(&self, node: usize, few: &[u32]) -> bool {
        let input = self.input;
        if input.is_wide(node) || matches!(input.op(node), Op::Necessarily | Op::Possibly) {
            return true;
        }
        let is_forked = |&position: &u32| input.layout.is_forked.get(position as usize);
        !input.is_sentence(node) && !input.layout.detours.is_empty() && few.iter().any(is_forked)
    }

    /// Notes where `operand` is wanted for its parent `node`, which is wanted at `positions`.
    fn want_operand(
        &mut self,
        node: usize,
        positions: &Positions,
        operand: usize,
        run: &mut Run,
    ) -> Result<(), CheckError> {
        let input = self.input;
        let layout = input.layout;
        let op = input.op(node);
        let each = positions.iter(input.size_for(node));
        let is_operand_open = !input.is_sentence(operand);
        match (op, positions) {
            (Op::Instance(name), _) if is_operand_open => {
                self.wanted
                    .add_each(operand, &mut each.map(layout.object(name)?));
            }
            _ if input.is_sentence(node) && ranges_over_individuals(op) => {
                let individuals = positions_of_moments(layout, positions);
                // Where an axiom compares its concepts at all classes, a concept that is a sentence
                // is needed at all moments.
                let compares_all = matches!(individuals, Positions::All) && takes_concepts(op);
                if is_operand_open || compares_all {
                    self.wanted.add(operand, &individuals);
                } else {
                    self.wanted.add(operand, positions);
                }
            }
            (Op::Next, Positions::Few(_)) => {
                let mut later = each.map(|current| input.next_for(node, current));
                self.wanted.add_each(operand, &mut later);
            }
            (Op::AllRelated(role) | Op::SomeRelated(role), Positions::Few(sources))
                if is_operand_open =>
            {
                let image = self.images.of(role, sources, layout, run)?;
                self.wanted.add(operand, &image.targets);
            }
            (_, Positions::Few(_)) if !input.is_sentence(node) && !is_operand_open => {
                let mut times = each.map(|position| layout.time_of(position));
                self.wanted.add_each(operand, &mut times);
            }
            _ => self.wanted.add(operand, positions),
        }
        Ok(())
    }
}

fn ranges_over_individuals(op: &Op) -> bool {
    matches!(
        op,
        Op::Included | Op::Equal | Op::Forall(_) | Op::Exists(_) | Op::Everywhere | Op::Somewhere
    )
}
