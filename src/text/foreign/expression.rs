//! Parses an expression by operator precedence (the shunting-yard algorithm), without recursion.
//!
//! In SMV's `!X n = 1 U p`, the operators `!` and `X` wait on the stack. `=` is tighter than `X`,
//! and so joins them. `U` is looser than all three, which gives `(!(X (n = 1))) U p`.
//!
//! Each dialect has an `operand` and an `operator` function for the constructs that its tables
//! cannot describe. Those functions get each token first.

use super::dialect::OperatorInfo;
use super::scanner::TokenKind;
use super::tokens::Tokens;
use super::tree::{NodeId, NodeKind, Tree};
use super::{smv, spin, spot};
use crate::syntax::Error;
use crate::text::Syntax;
use crate::text::terms::{Operator, Value};
use std::ops::Range;

/// What the parser expects next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Expect {
    Operand,
    Operator,
}

/// An operator that waits for its last operand.
struct PendingOperator {
    info: OperatorInfo,
    arity: usize,
    /// Where a prefix operator starts. Other operators start with their first operand.
    start: Option<usize>,
}

/// The tokens that end a group, and that separate its operands.
#[derive(Clone, Copy)]
pub(super) struct Delimiters {
    pub(super) closer: &'static str,
    separator: Option<&'static str>,
}

impl Delimiters {
    pub(super) fn until(closer: &'static str) -> Self {
        Self {
            closer,
            separator: None,
        }
    }

    pub(super) fn commas_until(closer: &'static str) -> Self {
        Self {
            closer,
            separator: Some(","),
        }
    }
}

/// An open bracket, or a construct such as `case` that is parsed like one.
pub(super) struct Group {
    /// The node that the group's operands make. Parentheses make none.
    pub(super) kind: Option<NodeKind>,
    pub(super) delimiters: Delimiters,
    /// The byte at which the group starts.
    pub(super) start: usize,
    /// The indices at which the group's parts of the two stacks start.
    first_operand: usize,
    first_operator: usize,
}

pub(super) struct Parser<'p, 'a> {
    pub(super) tokens: &'p mut Tokens<'a>,
    pub(super) tree: &'p mut Tree,
    pub(super) operands: Vec<NodeId>,
    operators: Vec<PendingOperator>,
    pub(super) groups: Vec<Group>,
}

/// Parses as far as the expression goes.
pub(super) fn expression(tokens: &mut Tokens<'_>, tree: &mut Tree) -> Result<NodeId, Error> {
    let mut parser = Parser {
        tokens,
        tree,
        operands: Vec::new(),
        operators: Vec::new(),
        groups: Vec::new(),
    };
    let mut next = Some(Expect::Operand);
    while let Some(expected) = next {
        next = match expected {
            Expect::Operand => Some(parser.operand()?),
            Expect::Operator => parser.operator()?,
        };
    }
    parser.apply_down_to(0);
    debug_assert!(parser.groups.is_empty() && parser.operators.is_empty());
    debug_assert_eq!(parser.operands.len(), 1);
    Ok(parser.operands[0])
}

/// Parses an expression that fills the current line, but for an optional `;`.
pub(super) fn expression_on_line(
    tokens: &mut Tokens<'_>,
    tree: &mut Tree,
) -> Result<NodeId, Error> {
    tokens.on_this_line(|tokens| {
        let root = expression(tokens, tree)?;
        tokens.eat(";");
        Ok(root)
    })
}

impl Parser<'_, '_> {
    /// Takes one step where an operand is expected.
    fn operand(&mut self) -> Result<Expect, Error> {
        let dialect = self.tokens.dialect;
        let handled = match dialect.syntax {
            Syntax::Smv => smv::operand(self)?,
            Syntax::Spin => spin::operand(self)?,
            Syntax::Spot | Syntax::Native => spot::operand(self)?,
        };
        if let Some(next) = handled {
            return Ok(next);
        }
        let symbol = self.tokens.symbol();
        let start = self.tokens.start();
        if self.tokens.eat("(") {
            Ok(self.open_group(None, Delimiters::until(")"), start))
        } else if let Some(info) = (dialect.prefix)(symbol) {
            self.tokens.advance();
            Ok(self.push_prefix(info, start))
        } else if let Some(truth) = (dialect.constant)(symbol) {
            self.tokens.advance();
            Ok(self.push_leaf(Value::Boolean(truth), start))
        } else {
            let what = match dialect.syntax {
                Syntax::Spot => "a formula",
                _ => "a formula or a term",
            };
            let name = self.tokens.name(what)?;
            Ok(self.push_leaf(NodeKind::Name(name), start))
        }
    }

    /// Takes one step after an operand. Returns `None` at the end of the expression.
    fn operator(&mut self) -> Result<Option<Expect>, Error> {
        let dialect = self.tokens.dialect;
        let handled = match dialect.syntax {
            Syntax::Smv => smv::operator(self)?,
            Syntax::Spin => spin::operator(self)?,
            Syntax::Spot | Syntax::Native => spot::operator(self),
        };
        if handled.is_some() {
            return Ok(handled);
        }
        let symbol = self.tokens.symbol();
        let delimiters = self.groups.last().map(|group| group.delimiters);
        if let Some(Delimiters { closer, separator }) = delimiters {
            if symbol == closer {
                return Ok(Some(self.close_group()));
            }
            if Some(symbol) == separator {
                return Ok(Some(self.separate()));
            }
        }
        if let Some(info) = (dialect.infix)(symbol) {
            self.tokens.advance();
            return Ok(Some(self.push_infix(info)));
        }
        match delimiters {
            Some(Delimiters { closer, .. }) => {
                let what = format!("an infix operator or `{closer}`");
                Err(self.tokens.expected(&what))
            }
            None => Ok(None),
        }
    }

    /// Pushes an operand that has no operands, and whose tokens have been consumed.
    pub(super) fn push_leaf(&mut self, kind: impl Into<NodeKind>, start: usize) -> Expect {
        let leaf = self.tree.add(kind, &[], self.tokens.span_from(start));
        self.operands.push(leaf);
        Expect::Operator
    }

    pub(super) fn push_prefix(&mut self, info: OperatorInfo, start: usize) -> Expect {
        self.operators.push(PendingOperator {
            info,
            arity: 1,
            start: Some(start),
        });
        Expect::Operand
    }

    fn push_infix(&mut self, info: OperatorInfo) -> Expect {
        if info.is_right_associative {
            self.apply_down_to(info.precedence + 1);
        } else {
            self.apply_down_to(info.precedence);
        }
        self.operators.push(PendingOperator {
            info,
            arity: 2,
            start: None,
        });
        Expect::Operand
    }

    /// Applies a postfix operator, whose tokens have been consumed, to the last operand.
    pub(super) fn apply_postfix(&mut self, kind: impl Into<NodeKind>) -> Expect {
        let bytes = self.tokens.span_from(self.start_of_last_operand());
        self.reduce(kind.into(), self.operands.len() - 1, bytes);
        Expect::Operator
    }

    /// Whether an operator of the innermost group waits for its operand.
    pub(super) fn has_pending_operator(&self) -> bool {
        self.operators.len() > self.groups.last().map_or(0, |group| group.first_operator)
    }

    fn start_of_last_operand(&self) -> usize {
        let last = self.operands.last();
        last.map_or(0, |&operand| self.tree[operand].bytes.start)
    }

    /// Consumes the `:` of `a ? b : c`, whose `b` has been parsed as a group. The whole becomes
    /// `case a : b; TRUE : c; esac`.
    pub(super) fn start_else_branch(&mut self, precedence: u8) -> Expect {
        self.separate();
        self.groups.pop();
        let bytes = self.tokens.peek().bytes.clone();
        let otherwise = self.tree.add(Value::Boolean(true), &[], bytes);
        self.operands.push(otherwise);
        self.operators.push(PendingOperator {
            info: OperatorInfo::right(Operator::Case, precedence),
            arity: 4,
            start: None,
        });
        Expect::Operand
    }

    /// Opens a group whose opening tokens have been consumed.
    pub(super) fn open_group(
        &mut self,
        kind: Option<NodeKind>,
        delimiters: Delimiters,
        start: usize,
    ) -> Expect {
        self.groups.push(Group {
            kind,
            delimiters,
            start,
            first_operand: self.operands.len(),
            first_operator: self.operators.len(),
        });
        Expect::Operand
    }

    /// Consumes the `[` of `a[b]`, and opens a group that has `a` as its first operand.
    pub(super) fn open_index(&mut self) -> Expect {
        self.tokens.advance();
        self.groups.push(Group {
            kind: Some(NodeKind::Index),
            delimiters: Delimiters::until("]"),
            start: self.start_of_last_operand(),
            first_operand: self.operands.len() - 1,
            first_operator: self.operators.len(),
        });
        Expect::Operand
    }

    pub(super) fn innermost_group(&mut self) -> &mut Group {
        self.groups.last_mut().expect("a group is open")
    }

    /// Applies the pending operators of the innermost group, and counts the group's operands.
    pub(super) fn finish_operands(&mut self) -> usize {
        self.apply_down_to(0);
        self.operands.len() - self.innermost_group().first_operand
    }

    /// Consumes a token that ends an operand of the innermost group.
    pub(super) fn separate(&mut self) -> Expect {
        self.apply_down_to(0);
        self.tokens.advance();
        Expect::Operand
    }

    /// Consumes the token that ends the innermost group.
    pub(super) fn close_group(&mut self) -> Expect {
        self.separate();
        let group = self.groups.pop().expect("a group is open");
        let bytes = self.tokens.span_from(group.start);
        match group.kind {
            Some(kind) => self.reduce(kind, group.first_operand, bytes),
            None => {
                debug_assert_eq!(self.operands.len(), group.first_operand + 1);
                self.tree
                    .parenthesise(self.operands[group.first_operand], bytes);
            }
        }
        Expect::Operator
    }

    /// Replaces the operands from the index `first` on by one node.
    fn reduce(&mut self, kind: NodeKind, first: usize, bytes: Range<usize>) {
        let node = self.tree.add(kind, &self.operands[first..], bytes);
        self.operands.truncate(first);
        self.operands.push(node);
    }

    /// Applies the pending operators of the innermost group whose precedence is at least `lowest`.
    pub(super) fn apply_down_to(&mut self, lowest: u8) {
        while self.has_pending_operator()
            && let Some(pending) = self.operators.pop_if(|top| top.info.precedence >= lowest)
        {
            let first = self.operands.len() - pending.arity;
            let first_bytes = &self.tree[self.operands[first]].bytes;
            let last_bytes = &self.tree[self.operands[self.operands.len() - 1]].bytes;
            let start = pending.start.unwrap_or(first_bytes.start);
            let end = last_bytes.end.max(start);
            self.reduce(pending.info.kind, first, start..end);
        }
    }

    /// Consumes a number of steps. A number that overflows saturates, and is refused later, when
    /// the operator is unrolled.
    pub(super) fn bound(&mut self) -> Result<u64, Error> {
        let token = self.tokens.peek();
        let is_digits = token.text.bytes().all(|byte| byte.is_ascii_digit());
        if token.kind != TokenKind::Number || !is_digits {
            return Err(self.tokens.expected("a number of steps"));
        }
        Ok(self.tokens.advance().text.parse().unwrap_or(u64::MAX))
    }
}
