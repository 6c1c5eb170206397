//! Random first-order formulas: each kind of subformula at each position that the fragment allows.

use super::{CONNECTIVES, Generator, Sort, TEMPORAL};
use crate::calculus::random::Dice;
use crate::syntax::{Expr, Family, Grammar, Name, Op};

pub(super) const VARIABLES: [&str; 3] = ["x", "y", "z"];

/// One block of quantifiers in this many binds a variable twice.
const REBINDING_ODDS: usize = 16;

/// The fragment that a formula is drawn from.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fragment {
    /// Only unary predicates, and this many variables.
    Monadic {
        variables: usize,
    },
    TwoVariable,
    Guarded,
    /// Three variables, with no guard, and all of them under any temporal operator.
    Unrestricted,
}

impl Fragment {
    pub(super) const ONE_VARIABLE: Self = Self::Monadic { variables: 1 };
    pub(super) const MONADIC: Self = Self::Monadic {
        variables: VARIABLES.len(),
    };

    /// A random fragment. Only the logic with constants admits unrestricted formulas.
    pub(super) fn draw(dice: &mut Dice<'_>, grammar: &Grammar) -> Self {
        let decidable = dice.pick(&[
            Self::ONE_VARIABLE,
            Self::MONADIC,
            Self::TwoVariable,
            Self::TwoVariable,
            Self::Guarded,
            Self::Guarded,
        ]);
        if grammar.has(Family::Constants) && dice.flip() {
            Self::Unrestricted
        } else {
            decidable
        }
    }
}

/// The variables of a block of quantifiers.
struct Binding {
    /// The variables that the block binds, innermost first.
    bound: Vec<&'static str>,
    /// The variables that may be free in the body, sorted.
    in_scope: Vec<&'static str>,
    is_guarded: bool,
}

impl Generator<'_> {
    /// A formula with no free variable but `free`. It need not have them all.
    pub(super) fn first_order(&mut self, free: &[&'static str], size: usize) -> Expr {
        let narrowing_odds = if free.len() > 1 { 5 } else { 12 };
        if !free.is_empty() && self.one_in(narrowing_odds) {
            let mut kept = Vec::new();
            for &variable in free {
                if self.one_in(3) {
                    kept.push(variable);
                }
            }
            return self.any(&Sort::FirstOrder(kept), size);
        }
        let choice = self.dice.below(3);
        if size <= 1 && (!free.is_empty() || choice > 0) {
            let atom = self.atom(free);
            self.perhaps_negated(atom)
        } else if choice == 1 {
            self.temporal(free, size)
        } else if choice == 2 && (!free.is_empty() || self.dice.flip()) {
            let op = self.dice.pick(&CONNECTIVES);
            self.apply(op, &Sort::FirstOrder(free.to_vec()), size)
        } else {
            self.quantified(free, size)
        }
    }

    /// A temporal operator on random operands. In a monodic fragment they have at most one free
    /// variable.
    fn temporal(&mut self, free: &[&'static str], size: usize) -> Expr {
        let op = self.dice.pick(&TEMPORAL);
        let kept = if self.fragment == Fragment::Unrestricted {
            free.to_vec()
        } else {
            let index = self.dice.below(free.len());
            Vec::from_iter(free.get(index).copied())
        };
        self.apply(op, &Sort::FirstOrder(kept), size)
    }

    /// An atomic formula over some of the variables `free`.
    fn atom(&mut self, free: &[&'static str]) -> Expr {
        if self.grammar.has(Family::Constants) && self.one_in(3) {
            return self.atom_with_constant(free);
        }
        let arity = self.arity(free.len());
        let name: Name = match arity {
            0 => self.signature.proposition(),
            1 => self.dice.pick(&self.signature.atoms),
            2 => self.dice.pick(&self.signature.roles),
            _ => self.signature.ternary(),
        };
        Expr::predicate(name, (0..arity).map(|_| self.dice.pick(free)))
    }

    /// The arity of an atom in the scope of so many variables. With several variables, relations
    /// are more frequent.
    fn arity(&mut self, variables: usize) -> usize {
        let choice = self.dice.below(if variables > 1 { 4 } else { 12 });
        if variables == 0 {
            return 0;
        }
        let may_be_ternary = matches!(
            (self.fragment, choice),
            (Fragment::Guarded, 0) | (Fragment::TwoVariable, 2)
        );
        let is_monadic = matches!(self.fragment, Fragment::Monadic { .. });
        if may_be_ternary && (variables != 2 || self.dice.flip()) {
            3
        } else if !is_monadic && choice < 2 {
            2
        } else {
            1
        }
    }

    /// An atomic formula with a constant. It has at most one variable, so it stays within any
    /// fragment.
    fn atom_with_constant(&mut self, free: &[&'static str]) -> Expr {
        let mut arguments = vec![self.dice.pick(&self.signature.objects)];
        let is_unary = self.dice.below(if free.is_empty() { 3 } else { 4 }) < 2;
        if is_unary {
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

    /// A block of quantifiers with its body. Quantifiers alternate only in a block that has no
    /// guard.
    fn quantified(&mut self, free: &[&'static str], size: usize) -> Expr {
        let binding = self.binding(free);
        let mut is_universal = self.dice.flip();
        let body_sort = Sort::FirstOrder(binding.in_scope.clone());
        let mut formula = self.any(&body_sort, size.saturating_sub(1));
        if binding.is_guarded {
            let guard = self.guard(binding.in_scope);
            let is_guard_last = self.one_in(4);
            formula = match (is_universal, is_guard_last) {
                (true, true) => formula | !guard,
                (true, false) => guard.implies(formula),
                (false, true) => formula & guard,
                (false, false) => guard & formula,
            };
        }
        for variable in binding.bound {
            let quantifier = if is_universal {
                Op::Forall(variable.into())
            } else {
                Op::Exists(variable.into())
            };
            formula = Expr::node(quantifier, [formula]);
            if !binding.is_guarded && self.one_in(3) {
                is_universal = !is_universal;
            }
        }
        formula
    }

    /// Chooses the variables of a block of quantifiers, so that the body stays within the fragment.
    fn binding(&mut self, free: &[&'static str]) -> Binding {
        let max_in_scope = match self.fragment {
            Fragment::Monadic { variables } => variables,
            Fragment::TwoVariable => 2,
            Fragment::Unrestricted => VARIABLES.len(),
            Fragment::Guarded => 2 + self.dice.below(2),
        };
        // A variable that is dropped here may be bound again, which shadows it.
        let mut in_scope = free.to_vec();
        while in_scope.len() >= max_in_scope {
            in_scope.remove(self.dice.below(in_scope.len()));
        }
        let room = max_in_scope - in_scope.len();

        let is_guarded_fragment = self.fragment == Fragment::Guarded;
        let is_guarded = is_guarded_fragment && (!in_scope.is_empty() || self.dice.flip());
        let mut count = if is_guarded {
            room
        } else {
            1 + self.dice.below(room)
        };
        if is_guarded_fragment && !is_guarded {
            // Only a single variable can do without a guard.
            count = 1;
        }

        let mut bound: Vec<&'static str> = VARIABLES
            .into_iter()
            .filter(|variable| !in_scope.contains(variable))
            .collect();
        let shift = self.dice.below(bound.len());
        bound.rotate_left(shift);
        bound.truncate(count);
        in_scope.extend(&bound);
        in_scope.sort();
        debug_assert!(in_scope.len() <= max_in_scope);
        if self.one_in(REBINDING_ODDS) {
            bound.push(bound[0]);
        }
        Binding {
            bound,
            in_scope,
            is_guarded,
        }
    }

    /// An atom with all of `variables`, in any order, and perhaps one of them twice.
    fn guard(&mut self, mut variables: Vec<&'static str>) -> Expr {
        debug_assert!(matches!(variables.len(), 2 | 3));
        if variables.len() == 2 && self.one_in(4) {
            variables.push(self.dice.pick(&variables));
        }
        // The Fisher–Yates shuffle.
        for index in 1..variables.len() {
            variables.swap(index, self.dice.below(index + 1));
        }
        let name = if variables.len() == 3 {
            self.signature.ternary()
        } else {
            self.dice.pick(&self.signature.roles)
        };
        Expr::predicate(name, variables)
    }
}
