//! Finds how far the concepts on either side of `=`, `<=` and `:` reach.
//!
//! Concepts and formulas share their connectives, so precedence cannot tell. A concept reaches
//! as far as it can without swallowing an axiom; where that leaves a choice, the text is refused.

use super::precedence::{Builder, Item, Piece};
use crate::syntax::{Error, Op};

fn is_relation(item: &Item) -> bool {
    matches!(item.piece, Piece::Infix(Op::Included | Op::Equal))
}

fn starts_axiom(item: &Item) -> bool {
    match &item.piece {
        Piece::Operand(operand) => operand.has_axiom,
        Piece::Prefix(op) => matches!(op, Op::Instance(_)),
        Piece::Infix(_) => false,
    }
}

fn is_connective(item: &Item) -> bool {
    matches!(item.piece, Piece::Infix(_)) && !is_relation(item)
}

/// Replaces each axiom among `items` by one operand.
pub(super) fn gather(items: Vec<Item>, builder: &mut Builder) -> Result<Vec<Item>, Error> {
    let refuse = |item: &Item, message: &str, hint: &str| {
        Error::syntax(message)
            .spanning(item.bytes.clone())
            .with_hint(hint)
    };

    // Between two neighbouring anchors, exactly one connective joins formulas.
    let anchors: Vec<usize> = (0..items.len())
        .filter(|&i| is_relation(&items[i]) || starts_axiom(&items[i]))
        .collect();
    let mut joints = Vec::new();
    for pair in anchors.windows(2) {
        let left = &items[pair[0]];
        let right = &items[pair[1]];
        let between: Vec<usize> = (pair[0] + 1..pair[1])
            .filter(|&i| is_connective(&items[i]))
            .collect();
        joints.push(match between[..] {
            [] => {
                return Err(refuse(
                    right,
                    "an axiom stands where a concept is expected",
                    "`top` and `bot` are the constant concepts",
                ));
            }
            [first, ..] if matches!(left.piece, Piece::Operand(_)) => first,
            [.., last] if starts_axiom(right) => last,
            [only] => only,
            [_, second, ..] => {
                let hint = "put parentheses round each axiom";
                return Err(refuse(
                    &items[second],
                    "it is unclear where one axiom ends and the next begins",
                    hint,
                ));
            }
        });
    }

    let mut gathered = Vec::new();
    let mut items = items.into_iter();
    let mut start = 0;
    for end in joints.into_iter().chain([usize::MAX]) {
        let mut part: Vec<Item> = items.by_ref().take(end - start).collect();
        if let Some(relation) = part.iter().position(is_relation) {
            if matches!(&part[0].piece, Piece::Prefix(op) if !matches!(op, Op::AllRelated(_) | Op::SomeRelated(_)))
            {
                let hint = "write `(G C) <= D` for the concept, or `G (C <= D)` for the axiom";
                return Err(refuse(
                    &part[0],
                    "this operator could apply to the concept or to the whole axiom",
                    hint,
                ));
            }
            let right = part.split_off(relation + 1);
            let relation = part.pop();
            let sides = [operand(part, builder), relation, operand(right, builder)];
            part = operand(sides.into_iter().flatten().collect(), builder)
                .into_iter()
                .collect();
        } else if let Some(object) = part
            .iter()
            .position(|item| matches!(item.piece, Piece::Prefix(Op::Instance(_))))
        {
            let assertion = part.split_off(object);
            part.extend(operand(assertion, builder));
        }
        gathered.extend(part);
        gathered.extend(items.next());
        start = end.saturating_add(1);
    }
    Ok(gathered)
}

fn operand(items: Vec<Item>, builder: &mut Builder) -> Option<Item> {
    builder.reduce(items).map(|(operand, bytes)| Item {
        piece: Piece::Operand(operand),
        bytes,
    })
}
