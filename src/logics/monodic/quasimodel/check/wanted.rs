//! The moments or positions at which each subformula is wanted.

use super::images::Images;
use super::layout::Layout;
use super::wide::Scene;
use crate::model::{CheckError, Positions, SMALL_MODEL, Wanted};
use crate::run::Run;
use crate::syntax::Op;

pub(super) fn takes_concepts(op: &Op) -> bool {
    use Op::*;
    matches!(
        op,
        Necessarily | Possibly | AllRelated(_) | SomeRelated(_) | Included | Equal | Instance(_)
    )
}

/// The positions of some moments: all positions, if one of those is forked.
pub(super) fn individuals(layout: &Layout<'_>, moments: &Positions) -> Positions {
    let Positions::Few(times) = moments else {
        return Positions::All;
    };
    let ranges = times.iter().map(|&time| layout.at(time as usize));
    let count: usize = ranges.clone().map(|range| range.len()).sum();
    if Positions::are_many(count, layout.size())
        || ranges
            .clone()
            .any(|range| layout.is_forked.has_within(range, true))
    {
        return Positions::All;
    }
    Positions::Few(ranges.flatten().map(|position| position as u32).collect())
}

pub(super) fn places(
    scene: &Scene<'_>,
    images: &mut Images,
    run: &mut Run,
) -> Result<Wanted, CheckError> {
    let Scene {
        post_order,
        free,
        layout,
        ..
    } = *scene;
    if layout.size() <= SMALL_MODEL {
        return Ok(Wanted::everywhere());
    }
    let mut wanted = Wanted::nowhere(post_order, run)?;
    let root = post_order.len() - 1;
    wanted.at_each(
        root,
        &mut if free[root].is_empty() {
            0..1
        } else {
            layout.at(0)
        },
    );
    for (index, entry) in post_order.iter().enumerate().rev() {
        let op = entry.expr.op();
        let is_sentence = free[index].is_empty();
        let size = if is_sentence {
            layout.moments()
        } else {
            layout.size()
        };
        let next = |own: usize| {
            if is_sentence {
                layout.flow.next(own)
            } else {
                layout.next[own] as usize
            }
        };
        let mut places = if op.is_fixpoint() {
            wanted.settle_onwards(index, size, &next, run)?
        } else {
            wanted.settle(index, size, run)?
        };
        let is_forked = |places: &Positions| {
            !layout.detours.is_empty() && places.iter(size).any(|own| layout.is_forked.get(own))
        };
        if matches!(places, Positions::Few(_))
            && (free[index].len() > 1
                || matches!(op, Op::Necessarily | Op::Possibly)
                || (!is_sentence && is_forked(&places)))
        {
            places = Positions::All;
            wanted.at(index, &places);
        }

        for operand in entry.operands() {
            let is_open = !free[operand].is_empty();
            // What the operator looks at: moments if it is a sentence about moments, and else positions.
            let (seen, are_positions): (Vec<usize>, bool) = match (op, &places) {
                (Op::Instance(name), _) if is_open => {
                    (places.iter(size).map(layout.object(name)?).collect(), true)
                }
                (
                    Op::Included
                    | Op::Equal
                    | Op::Forall(_)
                    | Op::Exists(_)
                    | Op::Everywhere
                    | Op::Somewhere,
                    _,
                ) if is_sentence => {
                    let individuals = individuals(layout, &places);
                    let is_whole = matches!(individuals, Positions::All) && takes_concepts(op);
                    wanted.at(
                        operand,
                        if is_open || is_whole {
                            &individuals
                        } else {
                            &places
                        },
                    );
                    continue;
                }
                (Op::Next, Positions::Few(_)) => {
                    (places.iter(size).map(next).collect(), !is_sentence)
                }
                (Op::AllRelated(role) | Op::SomeRelated(role), Positions::Few(positions))
                    if is_open =>
                {
                    wanted.at(operand, &images.of(role, positions, layout, run)?.targets);
                    continue;
                }
                (_, Positions::Few(_)) if !is_sentence && !is_open => {
                    (places.iter(size).collect(), true)
                }
                _ => {
                    wanted.at(operand, &places);
                    continue;
                }
            };
            let converted = |own: usize| {
                if are_positions && !is_open {
                    layout.time_of(own)
                } else {
                    own
                }
            };
            wanted.at_each(operand, &mut seen.into_iter().map(converted));
        }
    }
    Ok(wanted)
}
