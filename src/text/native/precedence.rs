//! Turns the operators and operands between two parentheses into a tree.

use crate::syntax::spelling::{groups_leftwards, strength};
use crate::syntax::{Expr, Op};
use std::ops::Range;

/// An operator or operand, with its place in the text.
pub(crate) struct Item {
    pub(crate) piece: Piece,
    pub(crate) bytes: Range<usize>,
}

pub(crate) enum Piece {
    Operand(Operand),
    Prefix(Op),
    Infix(Op),
}

#[derive(Clone)]
pub(crate) struct Operand {
    pub(crate) expr: Expr,
    /// Whether it holds an axiom of description logic, and so is not a concept.
    pub(crate) has_axiom: bool,
}

/// Builds nodes, and remembers where in the text each one stands.
#[derive(Default)]
pub(crate) struct Builder {
    /// Each node's address and place. An address comes again only after its node has been dropped.
    pub(crate) places: Vec<(usize, Range<usize>)>,
    operands: Vec<(Operand, Range<usize>)>,
    operators: Vec<(Op, Range<usize>)>,
}

impl Builder {
    pub(crate) fn node(
        &mut self,
        op: Op,
        operands: impl IntoIterator<Item = Operand>,
        bytes: Range<usize>,
    ) -> Operand {
        let mut has_axiom = matches!(
            op,
            Op::True | Op::False | Op::Included | Op::Equal | Op::Instance(_) | Op::Related(..)
        );
        let operands = operands
            .into_iter()
            .inspect(|operand| has_axiom |= operand.has_axiom);
        let expr = Expr::node(op, operands.map(|operand| operand.expr));
        self.places.push((expr.address(), bytes));
        Operand { expr, has_axiom }
    }

    /// `items` must be operands, each after its prefixes, with infixes between them.
    pub(crate) fn reduce(
        &mut self,
        items: impl IntoIterator<Item = Item>,
    ) -> Option<(Operand, Range<usize>)> {
        for Item { piece, bytes } in items {
            match piece {
                Piece::Operand(operand) => self.operands.push((operand, bytes)),
                Piece::Prefix(op) => self.operators.push((op, bytes)),
                Piece::Infix(op) => {
                    let weakest_to_apply = strength(&op) + u8::from(!groups_leftwards(&op));
                    self.apply_down_to(weakest_to_apply)?;
                    self.operators.push((op, bytes));
                }
            }
        }
        self.apply_down_to(0)?;
        self.operands.pop()
    }

    fn apply_down_to(&mut self, weakest: u8) -> Option<()> {
        while let Some((op, bytes)) = self.operators.pop_if(|(op, _)| strength(op) >= weakest) {
            let (right, right_bytes) = self.operands.pop()?;
            let left = if op.arity() == 2 {
                Some(self.operands.pop()?)
            } else {
                None
            };
            let bytes =
                left.as_ref().map_or(bytes.start, |(_, bytes)| bytes.start)..right_bytes.end;
            let node = self.node(
                op,
                left.map(|(left, _)| left).into_iter().chain([right]),
                bytes.clone(),
            );
            self.operands.push((node, bytes));
        }
        Some(())
    }
}
