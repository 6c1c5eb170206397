//! Expressions as they are written, before their names are resolved.

use crate::syntax::{Name, Op};
use crate::text::terms::{Arithmetic, Comparison, Head, Operator, Value};
use smallvec::SmallVec;
use std::ops::{Index, Range};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct NodeId(u32);

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Form {
    /// A constant, an operator or an unknown function.
    Term(Head),
    Name(Name),
    /// `a.b`, `a@b` or `a:b`, with the mark and what follows it.
    Field(char, Name),
    Index,
    /// `A F` and its like, which are one word.
    Quantified(Op, Op),
    Count,
    /// `{a, b}` and `a union b`.
    Set,
    Range,
    In,
    /// `[a, b]`
    List,
    /// It is refused, with this name, if a requirement needs it.
    Unsupported(&'static str),
}

impl From<Operator> for Form {
    fn from(operator: Operator) -> Self {
        Self::Term(Head::Apply(operator))
    }
}

impl From<Op> for Form {
    fn from(op: Op) -> Self {
        Operator::plain(op).into()
    }
}

impl From<Arithmetic> for Form {
    fn from(arithmetic: Arithmetic) -> Self {
        Operator::Arithmetic(arithmetic).into()
    }
}

impl From<Comparison> for Form {
    fn from(comparison: Comparison) -> Self {
        Operator::Compare(comparison).into()
    }
}

impl From<Value> for Form {
    fn from(value: Value) -> Self {
        Self::Term(Head::Constant(value))
    }
}

pub(super) struct Node {
    pub(super) form: Form,
    pub(super) operands: SmallVec<[NodeId; 2]>,
    /// With the parentheses round it, if it has some.
    pub(super) bytes: Range<usize>,
    pub(super) has_parentheses: bool,
}

#[derive(Default)]
pub(super) struct Tree(Vec<Node>);

impl Tree {
    pub(super) fn add(
        &mut self,
        form: impl Into<Form>,
        operands: &[NodeId],
        bytes: Range<usize>,
    ) -> NodeId {
        self.0.push(Node {
            form: form.into(),
            operands: operands.into(),
            bytes,
            has_parentheses: false,
        });
        NodeId(self.0.len() as u32 - 1)
    }

    pub(super) fn integer(&mut self, integer: i64, bytes: Range<usize>) -> NodeId {
        self.add(Value::Number(integer.into()), &[], bytes)
    }

    pub(super) fn parenthesise(&mut self, id: NodeId, bytes: Range<usize>) {
        let node = &mut self.0[id.0 as usize];
        node.bytes = bytes;
        node.has_parentheses = true;
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    /// The nodes that were added since it had `length`, operands first.
    pub(super) fn since(&self, length: usize) -> impl Iterator<Item = NodeId> + use<> {
        (length as u32..self.0.len() as u32).map(NodeId)
    }

    /// The operands of the top-level `&`s, from left to right.
    pub(super) fn conjuncts(&self, root: NodeId) -> Vec<NodeId> {
        let mut conjuncts = Vec::new();
        let mut stack = vec![root];
        while let Some(id) = stack.pop() {
            match self[id].form {
                Form::Term(Head::Apply(Operator::And)) => {
                    stack.extend(self[id].operands.iter().rev())
                }
                _ => conjuncts.push(id),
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
