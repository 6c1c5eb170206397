//! From tokens to an expression, by operator precedence, with explicit stacks.
//!
//! In SMV's `!X n = 1 U p`, the operators `!` and `X` wait on the stack. `=` is tighter than `X`,
//! and so joins them. `U` is looser than all three, which gives `(!(X (n = 1))) U p`.

use super::dialect::Binding;
use super::scanner::Kind;
use super::tokens::Tokens;
use super::tree::{Form, NodeId, Tree};
use super::{smv, spin, spot};
use crate::syntax::Error;
use crate::text::Syntax;
use crate::text::terms::{Operator, Value};

/// What must come next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Next {
    Operand,
    Operator,
}

struct Waiting {
    binding: Binding,
    arity: usize,
    /// For a prefix operator, where it starts.
    start: Option<usize>,
}

/// An open bracket, or the like.
pub(super) struct Group {
    /// What its operands make. Parentheses have none.
    pub(super) form: Option<Form>,
    pub(super) closer: &'static str,
    pub(super) separator: Option<&'static str>,
    pub(super) start: usize,
    first_operand: usize,
    first_operator: usize,
}

pub(super) struct Parser<'p, 'a> {
    pub(super) tokens: &'p mut Tokens<'a>,
    pub(super) tree: &'p mut Tree,
    pub(super) operands: Vec<NodeId>,
    operators: Vec<Waiting>,
    pub(super) groups: Vec<Group>,
}

/// Reads as far as the expression goes.
pub(super) fn expression(tokens: &mut Tokens<'_>, tree: &mut Tree) -> Result<NodeId, Error> {
    let mut parser = Parser {
        tokens,
        tree,
        operands: Vec::new(),
        operators: Vec::new(),
        groups: Vec::new(),
    };
    let mut next = Some(Next::Operand);
    while let Some(wanted) = next {
        next = if wanted == Next::Operand {
            Some(parser.operand()?)
        } else {
            parser.operator()?
        };
    }
    parser.apply_down_to(0);
    Ok(parser.operands[0])
}

impl Parser<'_, '_> {
    fn operand(&mut self) -> Result<Next, Error> {
        let dialect = self.tokens.dialect;
        let own = match dialect.syntax {
            Syntax::Smv => smv::operand(self)?,
            Syntax::Spin => spin::operand(self)?,
            Syntax::Spot | Syntax::Native => spot::operand(self)?,
        };
        let symbol = self.tokens.symbol();
        let start = self.tokens.peek().bytes.start;
        if let Some(next) = own {
            Ok(next)
        } else if self.tokens.eat("(") {
            Ok(self.open(None, ")", None, start))
        } else if let Some(binding) = (dialect.prefix)(symbol) {
            self.tokens.advance();
            Ok(self.prefix(binding, start))
        } else if let Some(truth) = (dialect.constant)(symbol) {
            self.tokens.advance();
            Ok(self.leaf(Value::Boolean(truth), start))
        } else {
            let name = self.tokens.name(if dialect.syntax == Syntax::Spot {
                "a formula"
            } else {
                "a formula or a term"
            })?;
            Ok(self.leaf(Form::Name(name), start))
        }
    }

    /// `None` at the end of the expression.
    fn operator(&mut self) -> Result<Option<Next>, Error> {
        let own = match self.tokens.dialect.syntax {
            Syntax::Smv => smv::operator(self)?,
            Syntax::Spin => spin::operator(self)?,
            Syntax::Spot | Syntax::Native => spot::operator(self),
        };
        let symbol = self.tokens.symbol();
        Ok(Some(
            match (own, self.groups.last(), (self.tokens.dialect.infix)(symbol)) {
                (Some(next), ..) => next,
                (_, Some(group), _) if group.closer == symbol => self.close(),
                (_, Some(group), _) if group.separator == Some(symbol) => self.separate(),
                (_, _, Some(binding)) => {
                    self.tokens.advance();
                    self.infix(binding)
                }
                (_, Some(group), None) => {
                    return Err(self
                        .tokens
                        .expected(&format!("an infix operator or `{}`", group.closer)));
                }
                (_, None, None) => return Ok(None),
            },
        ))
    }

    /// Its tokens have been taken.
    pub(super) fn leaf(&mut self, form: impl Into<Form>, start: usize) -> Next {
        self.operands
            .push(self.tree.add(form, &[], self.tokens.since(start)));
        Next::Operator
    }

    pub(super) fn prefix(&mut self, binding: Binding, start: usize) -> Next {
        self.operators.push(Waiting {
            binding,
            arity: 1,
            start: Some(start),
        });
        Next::Operand
    }

    /// Applies to the operand that was read last.
    pub(super) fn postfix(&mut self, form: impl Into<Form>) -> Next {
        self.combine(
            form.into(),
            self.operands.len() - 1,
            self.start_of_operand(),
        );
        Next::Operator
    }

    /// Whether an operator of the innermost group waits for its operand.
    pub(super) fn awaits_operand(&self) -> bool {
        self.operators.len() > self.groups.last().map_or(0, |group| group.first_operator)
    }

    pub(super) fn start_of_operand(&self) -> usize {
        self.operands
            .last()
            .map_or(0, |&operand| self.tree[operand].bytes.start)
    }

    fn infix(&mut self, binding: Binding) -> Next {
        self.apply_down_to(binding.strength + u8::from(binding.groups_rightwards));
        self.operators.push(Waiting {
            binding,
            arity: 2,
            start: None,
        });
        Next::Operand
    }

    /// After `a ? b :`, which has been read as a group.
    pub(super) fn otherwise(&mut self, strength: u8) -> Next {
        self.separate();
        self.groups.pop();
        let always = self
            .tree
            .add(Value::Boolean(true), &[], self.tokens.peek().bytes.clone());
        self.operands.push(always);
        let binding = Binding {
            form: Operator::Case.into(),
            strength,
            groups_rightwards: true,
        };
        self.operators.push(Waiting {
            binding,
            arity: 4,
            start: None,
        });
        Next::Operand
    }

    /// Its opening has been taken.
    pub(super) fn open(
        &mut self,
        form: Option<Form>,
        closer: &'static str,
        separator: Option<&'static str>,
        start: usize,
    ) -> Next {
        let first_operand = self.operands.len();
        let first_operator = self.operators.len();
        self.groups.push(Group {
            form,
            closer,
            separator,
            start,
            first_operand,
            first_operator,
        });
        Next::Operand
    }

    /// Takes a `[`, and opens a group that starts with the operand before it.
    pub(super) fn open_index(&mut self) -> Next {
        self.tokens.advance();
        self.open(Some(Form::Index), "]", None, self.start_of_operand());
        if let Some(group) = self.groups.last_mut() {
            group.first_operand -= 1;
        }
        Next::Operand
    }

    /// How many operands the innermost group has, once its waiting operators are applied.
    pub(super) fn finish_operand(&mut self) -> usize {
        self.apply_down_to(0);
        self.operands.len() - self.groups.last().map_or(0, |group| group.first_operand)
    }

    /// Takes a token that ends an operand of a group.
    pub(super) fn separate(&mut self) -> Next {
        self.apply_down_to(0);
        self.tokens.advance();
        Next::Operand
    }

    /// Takes the token that ends a group.
    pub(super) fn close(&mut self) -> Next {
        self.separate();
        match self.groups.pop() {
            Some(Group {
                form: Some(form),
                first_operand,
                start,
                ..
            }) => self.combine(form, first_operand, start),
            Some(Group {
                first_operand,
                start,
                ..
            }) => self
                .tree
                .parenthesise(self.operands[first_operand], self.tokens.since(start)),
            None => {}
        }
        Next::Operator
    }

    fn combine(&mut self, form: Form, first_operand: usize, start: usize) {
        let node = self.tree.add(
            form,
            &self.operands[first_operand..],
            self.tokens.since(start),
        );
        self.operands.truncate(first_operand);
        self.operands.push(node);
    }

    pub(super) fn apply_down_to(&mut self, weakest: u8) {
        let floor = self.groups.last().map_or(0, |group| group.first_operator);
        while self.operators.len() > floor
            && let Some(Waiting {
                binding,
                arity,
                start,
            }) = self.operators.pop_if(|top| top.binding.strength >= weakest)
        {
            let first = self.operands.len() - arity;
            let start = start.unwrap_or(self.tree[self.operands[first]].bytes.start);
            let end = self.tree[self.operands[first + arity - 1]]
                .bytes
                .end
                .max(start);
            let node = self
                .tree
                .add(binding.form, &self.operands[first..], start..end);
            self.operands.truncate(first);
            self.operands.push(node);
        }
    }

    /// A number of steps. One that is too large to count is refused with all others that are large.
    pub(super) fn bound(&mut self) -> Result<u64, Error> {
        let token = self.tokens.peek();
        if token.kind != Kind::Number || !token.text.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(self.tokens.expected("a number of steps"));
        }
        Ok(self.tokens.advance().text.parse().unwrap_or(u64::MAX))
    }
}
