//! Finds how far the concepts on either side of `=`, `<=` and `:` reach.
//!
//! Concepts and formulas share their connectives, so precedence cannot tell. A concept reaches
//! as far as it can without swallowing an axiom; where that leaves a choice, the text is refused.

use super::precedence::{Item, ItemKind, TreeBuilder};
use crate::syntax::{Error, Op};

/// Replaces each axiom among `items` by one operand.
pub(super) fn reduce_axioms(
    items: Vec<Item>,
    builder: &mut TreeBuilder,
) -> Result<Vec<Item>, Error> {
    let separators = formula_connectives(&items)?;
    let mut reduced = Vec::new();
    let mut items = items.into_iter();
    let mut start = 0;
    for separator in separators {
        let segment = items.by_ref().take(separator - start).collect();
        reduced.extend(reduce_segment(segment, builder)?);
        let connective = items.next().expect("a separator is one of the items");
        debug_assert!(is_connective(&connective));
        reduced.push(connective);
        start = separator + 1;
    }
    reduced.extend(reduce_segment(items.collect(), builder)?);
    Ok(reduced)
}

/// The indices of the connectives that join formulas rather than concepts.
///
/// Each axiom has one anchor: its `=`, `<=` or `object :`, or itself if it is an operand already.
/// Exactly one connective between two neighbouring anchors joins formulas.
fn formula_connectives(items: &[Item]) -> Result<Vec<usize>, Error> {
    let anchors: Vec<usize> = (0..items.len())
        .filter(|&index| is_relation(&items[index]) || starts_axiom(&items[index]))
        .collect();
    let mut separators = Vec::new();
    for pair in anchors.windows(2) {
        let left = &items[pair[0]];
        let right = &items[pair[1]];
        let connectives: Vec<usize> = (pair[0] + 1..pair[1])
            .filter(|&index| is_connective(&items[index]))
            .collect();
        let separator = match connectives[..] {
            [] => {
                let message = "an axiom stands where a concept is expected";
                let hint = "`top` and `bot` are the constant concepts";
                return Err(error_at(right, message, hint));
            }
            [first, ..] if matches!(left.kind, ItemKind::Operand(_)) => first,
            [.., last] if starts_axiom(right) => last,
            [only] => only,
            [_, second, ..] => {
                let message = "it is unclear where one axiom ends and the next begins";
                let hint = "put parentheses round each axiom";
                return Err(error_at(&items[second], message, hint));
            }
        };
        separators.push(separator);
    }
    Ok(separators)
}

/// Replaces the axiom in a segment that has at most one by an operand.
fn reduce_segment(mut segment: Vec<Item>, builder: &mut TreeBuilder) -> Result<Vec<Item>, Error> {
    if let Some(relation) = segment.iter().position(is_relation) {
        if is_ambiguous_prefix(&segment[0]) {
            let message = "this operator could apply to the concept or to the whole axiom";
            let hint = "write `(G C) <= D` for the concept, or `G (C <= D)` for the axiom";
            return Err(error_at(&segment[0], message, hint));
        }
        let right = segment.split_off(relation + 1);
        let relation = segment.pop();
        let left = reduce_to_item(segment, builder);
        let right = reduce_to_item(right, builder);
        let axiom = reduce_to_item([left, relation, right].into_iter().flatten(), builder);
        return Ok(Vec::from_iter(axiom));
    }
    if let Some(object) = segment.iter().position(starts_assertion) {
        let assertion = segment.split_off(object);
        if let Some(assertion) = reduce_to_item(assertion, builder) {
            segment.push(assertion);
        }
    }
    Ok(segment)
}

fn reduce_to_item(
    items: impl IntoIterator<Item = Item>,
    builder: &mut TreeBuilder,
) -> Option<Item> {
    let (operand, bytes) = builder.reduce(items)?;
    Some(Item {
        kind: ItemKind::Operand(operand),
        bytes,
    })
}

fn is_relation(item: &Item) -> bool {
    matches!(item.kind, ItemKind::Infix(Op::Included | Op::Equal))
}

fn is_connective(item: &Item) -> bool {
    matches!(item.kind, ItemKind::Infix(_)) && !is_relation(item)
}

fn starts_assertion(item: &Item) -> bool {
    matches!(item.kind, ItemKind::Prefix(Op::Instance(_)))
}

fn starts_axiom(item: &Item) -> bool {
    match &item.kind {
        ItemKind::Operand(operand) => operand.has_axiom,
        ItemKind::Prefix(_) | ItemKind::Infix(_) => starts_assertion(item),
    }
}

/// Whether `item` is a prefix operator other than a role quantifier, which takes only concepts.
fn is_ambiguous_prefix(item: &Item) -> bool {
    match &item.kind {
        ItemKind::Prefix(op) => !matches!(op, Op::AllRelated(_) | Op::SomeRelated(_)),
        ItemKind::Operand(_) | ItemKind::Infix(_) => false,
    }
}

fn error_at(item: &Item, message: &str, hint: &str) -> Error {
    Error::syntax(message)
        .spanning(item.bytes.clone())
        .with_hint(hint)
}
