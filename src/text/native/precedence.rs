//! Turns the operators and operands between two parentheses into a tree, by the shunting-yard
//! algorithm.

use crate::syntax::spelling::{is_left_associative, strength};
use crate::syntax::{Expr, Op};
use std::ops::Range;

/// The address of each node that the parser has built, with the node's span in the text.
///
/// An address comes again only after its node has been dropped, so its last entry counts.
pub(in crate::text) type NodeSpans = Vec<(usize, Range<usize>)>;

/// An operator or an operand, with its span in the text.
pub(in crate::text) struct Item {
    pub(in crate::text) kind: ItemKind,
    pub(in crate::text) bytes: Range<usize>,
}

pub(in crate::text) enum ItemKind {
    Operand(Operand),
    Prefix(Op),
    Infix(Op),
}

#[derive(Clone)]
pub(in crate::text) struct Operand {
    pub(super) expr: Expr,
    /// Whether the expression holds an axiom of description logic, and so is not a concept.
    pub(super) has_axiom: bool,
}

/// Builds nodes, and records their spans.
#[derive(Default)]
pub(super) struct TreeBuilder {
    pub(super) spans: NodeSpans,
    operands: Vec<(Operand, Range<usize>)>,
    operators: Vec<(Op, Range<usize>)>,
}

impl TreeBuilder {
    pub(super) fn node<const N: usize>(
        &mut self,
        op: Op,
        operands: [Operand; N],
        bytes: Range<usize>,
    ) -> Operand {
        let is_axiom = matches!(
            op,
            Op::True | Op::False | Op::Included | Op::Equal | Op::Instance(_) | Op::Related(..)
        );
        let has_axiom = is_axiom || operands.iter().any(|operand| operand.has_axiom);
        let expr = Expr::node(op, operands.map(|operand| operand.expr));
        self.spans.push((expr.address(), bytes));
        Operand { expr, has_axiom }
    }

    /// Builds the tree of `items`, which must be operands, each after its prefix operators, with
    /// one infix operator between neighbours. Returns `None` if an operand is missing.
    pub(super) fn reduce(
        &mut self,
        items: impl IntoIterator<Item = Item>,
    ) -> Option<(Operand, Range<usize>)> {
        for Item { kind, bytes } in items {
            match kind {
                ItemKind::Operand(operand) => self.operands.push((operand, bytes)),
                ItemKind::Prefix(op) => self.operators.push((op, bytes)),
                ItemKind::Infix(op) => {
                    let weakest_to_apply = if is_left_associative(&op) {
                        strength(&op)
                    } else {
                        strength(&op) + 1
                    };
                    self.apply_down_to(weakest_to_apply)?;
                    self.operators.push((op, bytes));
                }
            }
        }
        self.apply_down_to(0)?;
        debug_assert!(self.operands.len() <= 1, "an infix operator is missing");
        self.operands.pop()
    }

    /// Applies the pending operators that bind at least as tightly as `weakest`.
    fn apply_down_to(&mut self, weakest: u8) -> Option<()> {
        while let Some((op, op_bytes)) = self.operators.pop_if(|(op, _)| strength(op) >= weakest) {
            let (right, right_bytes) = self.operands.pop()?;
            let applied = if op.arity() == 2 {
                let (left, left_bytes) = self.operands.pop()?;
                let bytes = left_bytes.start..right_bytes.end;
                (self.node(op, [left, right], bytes.clone()), bytes)
            } else {
                let bytes = op_bytes.start..right_bytes.end;
                (self.node(op, [right], bytes.clone()), bytes)
            };
            self.operands.push(applied);
        }
        Some(())
    }
}
