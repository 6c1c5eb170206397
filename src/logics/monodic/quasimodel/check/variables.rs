//! The free variables of each subformula, and quantifiers moved in as far as the connectives allow.
//!
//! `forall x, y, z. P(x) | Q(y) | R(z)` would take every triple of individuals. With each quantifier
//! on its own disjunct, it takes each individual three times.

use super::Atoms;
use crate::run::{Interrupt, Run};
use crate::syntax::{Expr, Name, Op, PostOrder};
use crate::util::hash::{Interner, Map, Set};
use smallvec::SmallVec;

/// The number of a variable.
pub(super) type Variable = u32;
/// The variable of a concept or a modal formula, which has no name.
pub(super) const CURRENT: Variable = 0;
/// Sorted and distinct.
pub(super) type Free = SmallVec<[Variable; 4]>;

/// How many alternations of `&` and `|` a quantifier is moved through.
const DEEPEST_MOVE: usize = 6;

pub(super) struct Variables {
    names: Interner<Name>,
    atoms: Atoms,
}

impl Variables {
    pub(super) fn new(atoms: Atoms) -> Self {
        Self {
            names: Interner::default(),
            atoms,
        }
    }

    pub(super) fn count(&self) -> usize {
        1 + self.names.len()
    }

    /// The number of a variable that [`free`](Self::free) has met.
    pub(super) fn number(&self, name: &Name) -> Variable {
        self.names
            .find(name)
            .map_or(CURRENT, |number| 1 + number as Variable)
    }

    /// The free variables of a formula, given all those of its operands.
    fn free(&mut self, op: &Op, mut free: Free) -> Free {
        let mut number = |name: &Name| 1 + self.names.intern(name.clone()) as Variable;
        match op {
            Op::Atom(_) if self.atoms == Atoms::Propositions => {}
            Op::Atom(_)
            | Op::Necessarily
            | Op::Possibly
            | Op::AllRelated(_)
            | Op::SomeRelated(_) => free.push(CURRENT),
            Op::Predicate(_, arguments) => free.extend(arguments.iter().map(number)),
            Op::Forall(name) | Op::Exists(name) => {
                let bound = number(name);
                free.retain(|variable| *variable != bound);
            }
            Op::Everywhere | Op::Somewhere | Op::Included | Op::Equal | Op::Instance(_) => {
                free.retain(|variable| *variable != CURRENT);
            }
            _ => {}
        }
        free.sort_unstable();
        free.dedup();
        free
    }

    /// The free variables of each entry.
    pub(super) fn of(
        &mut self,
        post_order: &PostOrder<'_>,
        run: &mut Run,
    ) -> Result<Vec<Free>, Interrupt> {
        let mut all: Vec<Free> = Vec::with_capacity(post_order.len());
        for entry in post_order.iter() {
            run.step(1)?;
            let below = entry
                .operands()
                .flat_map(|operand| &all[operand])
                .copied()
                .collect();
            all.push(self.free(entry.expr.op(), below));
        }
        Ok(all)
    }

    /// The formula under `exists` for each of its named `free` variables, with its quantifiers moved in.
    pub(super) fn narrowed(
        &mut self,
        expr: &Expr,
        free: &Free,
        run: &mut Run,
    ) -> Result<Expr, Interrupt> {
        let names = free
            .iter()
            .filter(|&&variable| variable != CURRENT)
            .map(|&variable| &self.names[variable as usize - 1]);
        let closed = names.fold(expr.clone(), |body, name| body.exists(name));
        let mut mover = Mover {
            variables: self,
            free: Map::default(),
        };
        run.scoped(|run| {
            run.post_order(&closed)?
                .fold(|expr, operands: &mut [Expr]| {
                    run.allocate(192);
                    run.step(8)?;
                    match (expr.op(), &*operands) {
                        (Op::Forall(name), [body]) => {
                            mover.forall(name, (body.clone(), true), DEEPEST_MOVE, run)
                        }
                        (Op::Exists(name), [body]) => {
                            let denial =
                                mover.forall(name, (body.clone(), false), DEEPEST_MOVE, run)?;
                            Ok(mover.node(Op::Not, &[denial]))
                        }
                        (op, operands) => Ok(mover.node(op.clone(), operands)),
                    }
                })
        })
    }
}

/// A formula, or with `false` its negation.
type Signed = (Expr, bool);

struct Mover<'a> {
    variables: &'a mut Variables,
    /// By address, for each node made here. It holds on to the node, so no address comes twice.
    free: Map<usize, (Expr, Free)>,
}

impl Mover<'_> {
    fn free(&self, expr: &Expr) -> &Free {
        &self.free[&expr.address()].1
    }

    fn node(&mut self, op: Op, operands: &[Expr]) -> Expr {
        let free = self.variables.free(
            &op,
            operands
                .iter()
                .flat_map(|operand| self.free(operand))
                .copied()
                .collect(),
        );
        let node = Expr::node(op, operands.iter().cloned());
        self.free.insert(node.address(), (node.clone(), free));
        node
    }

    /// The disjuncts of a formula. What has one free variable stays whole.
    fn disjuncts(&self, formula: Signed, run: &mut Run) -> Result<Vec<Signed>, Interrupt> {
        let mut disjuncts = Vec::new();
        let mut seen = Set::default();
        let mut stack = vec![formula];
        while let Some((expr, sign)) = stack.pop() {
            run.step(4)?;
            match (expr.op(), sign, expr.operands()) {
                _ if !seen.insert((expr.address(), sign)) => {}
                _ if self.free(&expr).len() < 2 => disjuncts.push((expr, sign)),
                (Op::Not, _, [a]) => stack.push((a.clone(), !sign)),
                (Op::Or, true, [a, b]) | (Op::And, false, [a, b]) => {
                    stack.extend([(b.clone(), sign), (a.clone(), sign)])
                }
                (Op::Implies, true, [a, b]) => {
                    stack.extend([(b.clone(), true), (a.clone(), false)])
                }
                _ => disjuncts.push((expr, sign)),
            }
        }
        Ok(disjuncts)
    }

    fn joined(&mut self, op: &Op, parts: Vec<Signed>) -> Expr {
        let parts: Vec<Expr> = parts
            .into_iter()
            .map(|(expr, sign)| {
                if sign {
                    expr
                } else {
                    self.node(Op::Not, &[expr])
                }
            })
            .collect();
        parts
            .into_iter()
            .reduce(|all, part| self.node(op.clone(), &[all, part]))
            .expect("there is a part")
    }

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
            .partition(|(part, _)| self.free(part).contains(&variable));
        let denials = match &inside[..] {
            [] => return Ok(self.joined(&Op::Or, outside)),
            [(only, sign)] if depth > 0 => self.disjuncts((only.clone(), !sign), run)?,
            _ => Vec::new(),
        };
        let quantified = if denials.len() > 1 {
            let mut conjuncts = Vec::new();
            for (part, sign) in denials {
                conjuncts.push((self.forall(name, (part, !sign), depth - 1, run)?, true));
            }
            self.joined(&Op::And, conjuncts)
        } else {
            let body = self.joined(&Op::Or, inside);
            self.node(Op::Forall(name.clone()), &[body])
        };
        outside.push((quantified, true));
        Ok(self.joined(&Op::Or, outside))
    }
}
