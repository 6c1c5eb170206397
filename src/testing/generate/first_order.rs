//! Random first-order formulas: each kind of subformula in each place that the fragment allows.

use super::{CONNECTIVES, Generator, Sort, TEMPORAL};
use crate::syntax::{Expr, Family, Name, Op};

pub(super) const VARIABLES: [&str; 3] = ["x", "y", "z"];

/// The fragment that a formula is drawn from.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Quantifiers {
    Monadic {
        variables: usize,
    },
    TwoVariable,
    Guarded,
    /// Three variables, with no guard, and all of them under any temporal operator.
    Unrestricted,
}

impl Generator<'_> {
    /// A formula with no free variable but `free`. It need not have them all.
    pub(super) fn first_order(&mut self, free: &[&'static str], size: usize) -> Expr {
        if !free.is_empty() && self.dice.below(if free.len() > 1 { 5 } else { 12 }) == 0 {
            let kept = free
                .iter()
                .copied()
                .filter(|_| self.dice.below(3) == 0)
                .collect();
            return self.any(&Sort::Over(kept), size);
        }
        match self.dice.below(3) {
            choice if size <= 1 && (!free.is_empty() || choice > 0) => {
                let fact = self.fact(free);
                if self.dice.flip() { !fact } else { fact }
            }
            1 if self.quantifiers == Quantifiers::Unrestricted => {
                let op = self.dice.pick(&TEMPORAL);
                self.apply(op, &Sort::Over(free.to_vec()), size)
            }
            1 => {
                let op = self.dice.pick(&TEMPORAL);
                let kept = self.dice.below(free.len());
                self.apply(
                    op,
                    &Sort::Over(free.get(kept..=kept).unwrap_or_default().to_vec()),
                    size,
                )
            }
            2 if !free.is_empty() || self.dice.flip() => {
                let op = self.dice.pick(&CONNECTIVES);
                self.apply(op, &Sort::Over(free.to_vec()), size)
            }
            _ => self.quantified(free, size),
        }
    }

    fn fact(&mut self, free: &[&'static str]) -> Expr {
        if self.grammar.has(Family::Constants) && self.dice.below(3) == 0 {
            return self.fact_with_constant(free);
        }
        let (name, arity): (Name, usize) = match (
            self.quantifiers,
            self.dice.below(if free.len() > 1 { 4 } else { 12 }),
        ) {
            _ if free.is_empty() => (self.signature.proposition(), 0),
            (Quantifiers::Guarded, 0) | (Quantifiers::TwoVariable, 2)
                if free.len() != 2 || self.dice.flip() =>
            {
                (self.signature.ternary(), 3)
            }
            (
                Quantifiers::Guarded | Quantifiers::TwoVariable | Quantifiers::Unrestricted,
                0 | 1,
            ) => (self.dice.pick(&self.signature.roles), 2),
            _ => (self.dice.pick(&self.signature.atoms), 1),
        };
        Expr::predicate(name, (0..arity).map(|_| self.dice.pick(free)))
    }

    /// It has at most one variable, so it stays within any fragment.
    fn fact_with_constant(&mut self, free: &[&'static str]) -> Expr {
        let mut arguments = vec![self.dice.pick(&self.signature.objects)];
        if self.dice.below(if free.is_empty() { 3 } else { 4 }) < 2 {
            return Expr::predicate(self.dice.pick(&self.signature.atoms), arguments);
        }
        let other = if free.is_empty() {
            self.dice.pick(&self.signature.objects)
        } else {
            self.dice.pick(free).into()
        };
        arguments.insert(self.dice.below(2), other);
        Expr::predicate(self.dice.pick(&self.signature.roles), arguments)
    }

    fn quantified(&mut self, free: &[&'static str], size: usize) -> Expr {
        let width = match self.quantifiers {
            Quantifiers::Monadic { variables } => variables,
            Quantifiers::TwoVariable => 2,
            Quantifiers::Unrestricted => 3,
            Quantifiers::Guarded => 2 + self.dice.below(2),
        };
        // A variable that is dropped here may be bound again, which shadows it.
        let mut inner = free.to_vec();
        while inner.len() >= width {
            inner.remove(self.dice.below(inner.len()));
        }
        let is_guarded =
            self.quantifiers == Quantifiers::Guarded && (!inner.is_empty() || self.dice.flip());
        let count = if is_guarded {
            width - inner.len()
        } else {
            1 + self.dice.below(width - inner.len())
        };
        let count = if self.quantifiers == Quantifiers::Guarded && !is_guarded {
            1
        } else {
            count
        };
        let mut bound: Vec<&'static str> = VARIABLES
            .into_iter()
            .filter(|variable| !inner.contains(variable))
            .collect();
        let shift = self.dice.below(bound.len());
        bound.rotate_left(shift);
        bound.truncate(count);
        inner.extend(&bound);
        inner.sort();
        if self.dice.below(16) == 0 {
            bound.push(bound[0]);
        }

        let mut is_universal = self.dice.flip();
        let mut body = self.any(&Sort::Over(inner.clone()), size.saturating_sub(1));
        if is_guarded {
            let guard = self.guard(inner);
            body = match (is_universal, self.dice.below(4)) {
                (true, 0) => body | !guard,
                (true, _) => guard.implies(body),
                (false, 0) => body & guard,
                (false, _) => guard & body,
            };
        }
        for variable in bound {
            body = Expr::node(
                if is_universal {
                    Op::Forall(variable.into())
                } else {
                    Op::Exists(variable.into())
                },
                [body],
            );
            is_universal ^= !is_guarded && self.dice.below(3) == 0;
        }
        body
    }

    /// An atom with all of `variables`, in any order, and perhaps one of them twice.
    fn guard(&mut self, mut variables: Vec<&'static str>) -> Expr {
        if variables.len() == 2 && self.dice.below(4) == 0 {
            variables.push(self.dice.pick(&variables));
        }
        for place in 1..variables.len() {
            variables.swap(place, self.dice.below(place + 1));
        }
        let name = if variables.len() == 3 {
            self.signature.ternary()
        } else {
            self.dice.pick(&self.signature.roles)
        };
        Expr::predicate(name, variables)
    }
}
