//! Miniscoping: moves quantifiers inwards, as far as the connectives allow.
//!
//! `forall x, y, z. P(x) | Q(y) | R(z)` would take every triple of individuals. With each
//! quantifier on its own disjunct, it takes each individual three times.

use super::variables::{FreeVariables, Variables};
use crate::run::{Interrupt, Run};
use crate::syntax::{Expr, Name, Op};
use crate::util::hash::{Map, Set};

/// How many alternations of `&` and `|` a quantifier is moved through.
const MAX_ALTERNATIONS: usize = 6;
/// The memory of a node that is made here, with its entry in the table of free variables.
const BYTES_PER_NODE: usize = 192;

/// `expr` under `exists` for each of its named `free` variables, with its quantifiers moved in.
pub(super) fn close_and_miniscope(
    expr: &Expr,
    free: &FreeVariables,
    variables: &mut Variables,
    run: &mut Run,
) -> Result<Expr, Interrupt> {
    let mut closed = expr.clone();
    for name in free.iter().filter_map(|&variable| variables.name(variable)) {
        closed = closed.exists(name);
    }
    let mut miniscoper = Miniscoper {
        variables,
        nodes: Map::default(),
    };
    run.with_scoped_memory(|run| {
        let post_order = run.post_order(&closed)?;
        post_order.fold(|expr, operands: &mut [Expr]| {
            run.allocate(BYTES_PER_NODE);
            run.step(8)?;
            miniscoper.apply(expr.op(), operands, run)
        })
    })
}

/// A formula, or its negation.
struct Signed {
    expr: Expr,
    sign: bool,
}

impl Signed {
    fn new(expr: &Expr, sign: bool) -> Self {
        Self {
            expr: expr.clone(),
            sign,
        }
    }

    fn asserted(expr: Expr) -> Self {
        Self { expr, sign: true }
    }

    fn negated(&self) -> Self {
        Self::new(&self.expr, !self.sign)
    }
}

struct Node {
    /// Nodes are known by their address. This keeps the address from being used again.
    _expr: Expr,
    free: FreeVariables,
}

struct Miniscoper<'a> {
    variables: &'a mut Variables,
    /// Each node that was made here, by its address.
    nodes: Map<usize, Node>,
}

impl Miniscoper<'_> {
    /// Applies `op` to operands that are miniscoped.
    fn apply(&mut self, op: &Op, operands: &[Expr], run: &mut Run) -> Result<Expr, Interrupt> {
        match (op, operands) {
            (Op::Forall(name), [body]) => {
                let body = Signed::asserted(body.clone());
                self.forall(name, body, MAX_ALTERNATIONS, run)
            }
            (Op::Exists(name), [body]) => {
                let negated_body = Signed::asserted(body.clone()).negated();
                let negation = self.forall(name, negated_body, MAX_ALTERNATIONS, run)?;
                Ok(self.node(Op::Not, &[negation]))
            }
            _ => Ok(self.node(op.clone(), operands)),
        }
    }

    fn free(&self, expr: &Expr) -> &FreeVariables {
        &self.nodes[&expr.address()].free
    }

    /// Makes a node, and notes its free variables.
    fn node(&mut self, op: Op, operands: &[Expr]) -> Expr {
        let of_operands = operands
            .iter()
            .flat_map(|operand| self.free(operand))
            .copied()
            .collect();
        let free = self.variables.free_in(&op, of_operands);
        let expr = Expr::node(op, operands.iter().cloned());
        let node = Node {
            _expr: expr.clone(),
            free,
        };
        self.nodes.insert(expr.address(), node);
        expr
    }

    /// The disjuncts of `formula`. A subformula with at most one free variable stays whole.
    fn disjuncts(&self, formula: Signed, run: &mut Run) -> Result<Vec<Signed>, Interrupt> {
        let mut disjuncts = Vec::new();
        let mut seen = Set::default();
        let mut stack = vec![formula];
        while let Some(formula) = stack.pop() {
            run.step(4)?;
            let expr = &formula.expr;
            let sign = formula.sign;
            if !seen.insert((expr.address(), sign)) {
                continue;
            }
            match (expr.op(), sign, expr.operands()) {
                _ if self.free(expr).len() < 2 => disjuncts.push(formula),
                (Op::Not, _, [a]) => stack.push(Signed::new(a, !sign)),
                (Op::Or, true, [a, b]) | (Op::And, false, [a, b]) => {
                    stack.extend([Signed::new(b, sign), Signed::new(a, sign)]);
                }
                (Op::Implies, true, [a, b]) => {
                    stack.extend([Signed::new(b, sign), Signed::new(a, !sign)]);
                }
                _ => disjuncts.push(formula),
            }
        }
        Ok(disjuncts)
    }

    /// Joins one or more `parts` with the connective `op`.
    fn join(&mut self, op: &Op, parts: Vec<Signed>) -> Expr {
        let mut operands = Vec::new();
        for Signed { expr, sign } in parts {
            operands.push(if sign {
                expr
            } else {
                self.node(Op::Not, &[expr])
            });
        }
        operands
            .into_iter()
            .reduce(|left, right| self.node(op.clone(), &[left, right]))
            .expect("there is a part")
    }

    /// `forall name. body`, with the quantifier moved through at most `depth` conjunctions.
    fn forall(
        &mut self,
        name: &Name,
        body: Signed,
        depth: usize,
        run: &mut Run,
    ) -> Result<Expr, Interrupt> {
        let variable = self.variables.number(name);
        let (inside, mut outside): (Vec<Signed>, Vec<Signed>) = self
            .disjuncts(body, run)?
            .into_iter()
            .partition(|disjunct| self.free(&disjunct.expr).contains(&variable));
        let negated_conjuncts = match &inside[..] {
            [] => return Ok(self.join(&Op::Or, outside)),
            [only] if depth > 0 => self.disjuncts(only.negated(), run)?,
            _ => Vec::new(),
        };
        let quantified = if negated_conjuncts.len() > 1 {
            let mut conjuncts = Vec::new();
            for negation in negated_conjuncts {
                let conjunct = self.forall(name, negation.negated(), depth - 1, run)?;
                conjuncts.push(Signed::asserted(conjunct));
            }
            self.join(&Op::And, conjuncts)
        } else {
            let body = self.join(&Op::Or, inside);
            self.node(Op::Forall(name.clone()), &[body])
        };
        outside.push(Signed::asserted(quantified));
        Ok(self.join(&Op::Or, outside))
    }
}
