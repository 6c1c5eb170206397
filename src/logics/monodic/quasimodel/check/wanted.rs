//! The moments or positions at which each subformula is wanted.

use super::images::Images;
use super::layout::Layout;
use super::wide::Scene;
use crate::model::{CheckError, Places, SMALL_MODEL, Wanted};
use crate::run::Run;
use crate::syntax::Op;

pub(super) fn takes_concepts(op: &Op) -> bool {
    use Op::*;
    matches!(op, Necessarily | Possibly | AllRelated(_) | SomeRelated(_) | Included | Equal | Instance(_))
}

/// The positions of some moments: all positions, if one of those is forked.
pub(super) fn individuals(layout: &Layout<'_>, moments: &Places) -> Places {
    let Places::Few(times) = moments else { return Places::All };
    let ranges = times.iter().map(|&time| layout.at(time as usize));
    let count: usize = ranges.clone().map(|range| range.len()).sum();
    if Places::are_many(count, layout.size()) || ranges.clone().any(|range| layout.is_forked.has_within(range, true)) {
        return Places::All;
    }
    Places::Few(ranges.flatten().map(|position| position as u32).collect())
}

pub(super) fn places(scene: &Scene<'_>, images: &mut Images, run: &mut Run) -> Result<Wanted, CheckError> {
    let Scene { listing, free, layout, .. } = *scene;
    if layout.size() <= SMALL_MODEL {
        return Ok(Wanted::everywhere());
    }
    let mut wanted = Wanted::nowhere(listing, run)?;
    let root = listing.len() - 1;
    wanted.at_each(root, &mut if free[root].is_empty() { 0..1 } else { layout.at(0) });
    for (index, entry) in listing.iter().enumerate().rev() {
        let (op, is_sentence) = (entry.expr.op(), free[index].is_empty());
        let size = if is_sentence { layout.moments() } else { layout.size() };
        let next = |own: usize| if is_sentence { layout.flow.next(own) } else { layout.next[own] as usize };
        let mut places = if op.is_fixpoint() {
            wanted.settle_onwards(index, size, &next, run)?
        } else {
            wanted.settle(index, size, run)?
        };
        let is_forked =
            |places: &Places| !layout.detours.is_empty() && places.iter(size).any(|own| layout.is_forked.get(own));
        if matches!(places, Places::Few(_))
            && (free[index].len() > 1
                || matches!(op, Op::Necessarily | Op::Possibly)
                || (!is_sentence && is_forked(&places)))
        {
            places = Places::All;
            wanted.at(index, &places);
        }

        for operand in entry.operands() {
            let is_open = !free[operand].is_empty();
            // What the operator looks at: moments if it is a sentence about moments, and else positions.
            let (seen, are_positions): (Vec<usize>, bool) = match (op, &places) {
                (Op::Instance(name), _) if is_open => (places.iter(size).map(layout.object(name)?).collect(), true),
                (Op::Included | Op::Equal | Op::Forall(_) | Op::Exists(_) | Op::Everywhere | Op::Somewhere, _)
                    if is_sentence =>
                {
                    let individuals = individuals(layout, &places);
                    let is_whole = matches!(individuals, Places::All) && takes_concepts(op);
                    wanted.at(operand, if is_open || is_whole { &individuals } else { &places });
                    continue;
                }
                (Op::Next, Places::Few(_)) => (places.iter(size).map(next).collect(), !is_sentence),
                (Op::AllRelated(role) | Op::SomeRelated(role), Places::Few(positions)) if is_open => {
                    wanted.at(operand, &images.of(role, positions, layout, run)?.targets);
                    continue;
                }
                (_, Places::Few(_)) if !is_sentence && !is_open => (places.iter(size).collect(), true),
                _ => {
                    wanted.at(operand, &places);
                    continue;
                }
            };
            let converted = |own: usize| if are_positions && !is_open { layout.time_of(own) } else { own };
            wanted.at_each(operand, &mut seen.into_iter().map(converted));
        }
    }
    Ok(wanted)
}
