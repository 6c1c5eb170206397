//! The syntax tree of expressions as they are written, before their names are resolved.

use crate::syntax::{Name, Op};
use crate::text::terms::{Head, Operator, Value};
use smallvec::SmallVec;
use std::ops::{Index, Range};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct NodeId(u32);

#[derive(Clone, Debug, PartialEq)]
pub(super) enum NodeKind {
    /// A constant, an operator or an uninterpreted function.
    Term(Head),
    Name(Name),
    /// `a.b`; or SPIN's `a@b`, `a:b` and `a?[b]`. The operand is `a`.
    Field {
        separator: char,
        name: Name,
    },
    /// `a[b]`
    Index,
    /// A path quantifier with its temporal operator, as in `AF a` and `A [a U b]`.
    Quantified {
        quantifier: Op,
        temporal: Op,
    },
    /// `count(a, b)`
    Count,
    /// `{a, b}` and `a union b`.
    Set,
    /// `a..b`
    Range,
    /// `a in b`
    In,
    /// `a IN b`: the expression `a`, whose names are those of an instance. The operand is `b`.
    InInstance(NodeId),
    /// `[a, b]`
    List,
    /// A feature that is refused, under this name, if a requirement needs it.
    Unsupported(&'static str),
}

impl<T: Into<Operator>> From<T> for NodeKind {
    fn from(operator: T) -> Self {
        Self::Term(Head::Apply(operator.into()))
    }
}

impl From<Value> for NodeKind {
    fn from(value: Value) -> Self {
        Self::Term(Head::Constant(value))
    }
}

pub(super) struct Node {
    pub(super) kind: NodeKind,
    pub(super) operands: SmallVec<[NodeId; 2]>,
    /// The span, including any parentheses round the node.
    pub(super) bytes: Range<usize>,
    pub(super) has_parentheses: bool,
}

/// An arena of nodes. Invariant: a node comes after its operands.
#[derive(Default)]
pub(super) struct Tree(Vec<Node>);

impl Tree {
    pub(super) fn add(
        &mut self,
        kind: impl Into<NodeKind>,
        operands: &[NodeId],
        bytes: Range<usize>,
    ) -> NodeId {
        let id = NodeId(self.0.len() as u32);
        debug_assert!(operands.iter().all(|operand| operand.0 < id.0));
        self.0.push(Node {
            kind: kind.into(),
            operands: operands.into(),
            bytes,
            has_parentheses: false,
        });
        id
    }

    pub(super) fn integer(&mut self, integer: i64, bytes: Range<usize>) -> NodeId {
        self.add(Value::Number(integer.into()), &[], bytes)
    }

    /// Widens the span of a node to `bytes`, which include its parentheses.
    pub(super) fn parenthesise(&mut self, id: NodeId, bytes: Range<usize>) {
        let node = &mut self.0[id.0 as usize];
        node.bytes = bytes;
        node.has_parentheses = true;
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    /// The nodes that were added since the tree had this `length`, operands first.
    pub(super) fn since(&self, length: usize) -> impl Iterator<Item = NodeId> + use<> {
        (length as u32..self.0.len() as u32).map(NodeId)
    }

    /// The operands of the top-level `&`s, from left to right.
    pub(super) fn conjuncts(&self, root: NodeId) -> Vec<NodeId> {
        let mut conjuncts = Vec::new();
        let mut stack = vec![root];
        while let Some(id) = stack.pop() {
            if matches!(self[id].kind, NodeKind::Term(Head::Apply(Operator::And))) {
                stack.extend(self[id].operands.iter().rev());
            } else {
                conjuncts.push(id);
            }
        }
        conjuncts
    }
}

impl Index<NodeId> for Tree {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.0[id.0 as usize]
    }
}
