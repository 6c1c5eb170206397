//! The syntactic classes of nested path formulas, on which rewriting and tracing depend.
//!
//! Each formula is classified once, from the classes of its operands.

use super::closure::{Closure, StarOperator};
use crate::dag::{Id, Ids, View};

/// What the syntax of a nested formula shows. Each property is sufficient, and none necessary.
#[derive(Clone, Copy)]
pub(super) struct Class {
    /// The formula has no temporal operator and no quantifier.
    pub(super) is_propositional: bool,
    /// The formula has no temporal operator outside a quantifier.
    pub(super) is_state: bool,
    /// Its only temporal operator outside a quantifier is `X`.
    pub(super) is_bounded: bool,
    /// The formula is a pure eventuality: if it ever holds, it holds now. `F π` is `π`.
    pub(super) is_eventual: bool,
    /// The formula is purely universal: once it holds, it holds for ever. `G π` is `π`.
    pub(super) is_lasting: bool,
    /// How deep `X` is nested outside quantifiers, up to the largest `u8`.
    pub(super) look_ahead: u8,
    /// The formula has a release outside any quantifier.
    has_release: bool,
    /// The formula has a release within an until, as in `F G a`. Only then can its `A` need more
    /// than eventualities.
    pub(super) alternates: bool,
}

impl Class {
    const QUANTIFIED: Self = Self {
        is_propositional: false,
        is_state: true,
        is_bounded: true,
        is_eventual: false,
        is_lasting: false,
        look_ahead: 0,
        has_release: false,
        alternates: false,
    };
    const LITERAL: Self = Self {
        is_propositional: true,
        ..Self::QUANTIFIED
    };

    /// Whether the formula is prefix-independent, as `G F a` is.
    pub(super) fn is_limit(self) -> bool {
        self.is_eventual && self.is_lasting
    }

    /// The class of a conjunction or a disjunction.
    fn joined(self, other: Self) -> Self {
        Self {
            is_propositional: self.is_propositional && other.is_propositional,
            is_state: self.is_state && other.is_state,
            is_bounded: self.is_bounded && other.is_bounded,
            is_eventual: self.is_eventual && other.is_eventual,
            is_lasting: self.is_lasting && other.is_lasting,
            look_ahead: self.look_ahead.max(other.look_ahead),
            has_release: self.has_release || other.has_release,
            alternates: self.alternates || other.alternates,
        }
    }

    /// What an until and a release have in common: they are eventual or lasting if `right` is.
    fn fixpoint(left: Self, right: Self) -> Self {
        Self {
            is_propositional: false,
            is_state: false,
            is_bounded: false,
            is_eventual: right.is_eventual,
            is_lasting: right.is_lasting,
            ..left.joined(right)
        }
    }
}

impl Closure {
    /// The operands of a connective or a temporal operator, each with the sign that it has there.
    pub(super) fn operands(&self, nested: Id) -> Ids {
        match self.dag.view(nested) {
            View::And(conjuncts) => conjuncts.into(),
            View::NotAnd(conjuncts) => conjuncts.iter().map(|&conjunct| !conjunct).collect(),
            View::Next(operand) => Ids::from_slice(&[operand]),
            View::Until(left, right) | View::Release(left, right) => {
                Ids::from_slice(&[left, right])
            }
            _ => Ids::new(),
        }
    }

    pub(super) fn is_state(&mut self, nested: Id) -> bool {
        self.class(nested).is_state
    }

    /// The class of `nested`. Afterwards, [`Closure::classes`] has all its subformulas too.
    pub(super) fn class(&mut self, nested: Id) -> Class {
        if let Some(&class) = self.classes.get(&nested) {
            return class;
        }
        let mut stack = vec![nested];
        while let Some(&formula) = stack.last() {
            let operands = self.operands(formula);
            self.work += 2 + operands.len();
            let mut is_ready = true;
            for &operand in &operands {
                if !self.classes.contains_key(&operand) {
                    stack.push(operand);
                    is_ready = false;
                }
            }
            if is_ready {
                let class = self.classify(formula, &operands);
                self.classes.insert(formula, class);
                stack.pop();
            }
        }
        self.classes[&nested]
    }

    /// The class of a formula whose operands have been classified.
    fn classify(&self, formula: Id, operands: &[Id]) -> Class {
        let class = |operand: Id| self.classes[&operand];
        match self.dag.view(formula) {
            View::Constant(_) | View::Atom(..) => Class::LITERAL,
            View::Own(..) if matches!(self.operator(formula), Some(StarOperator::Yesterday(_))) => {
                Class::LITERAL
            }
            View::Next(operand) => {
                let look_ahead = class(operand).look_ahead.saturating_add(1);
                Class {
                    is_propositional: false,
                    is_state: false,
                    look_ahead,
                    ..class(operand)
                }
            }
            View::Until(hold, goal) => {
                let until = Class::fixpoint(class(hold), class(goal));
                Class {
                    is_eventual: until.is_eventual || hold == Id::TRUE,
                    alternates: until.has_release,
                    ..until
                }
            }
            View::Release(trigger, invariant) => {
                let release = Class::fixpoint(class(trigger), class(invariant));
                Class {
                    is_lasting: release.is_lasting || trigger == Id::FALSE,
                    has_release: true,
                    ..release
                }
            }
            _ => operands
                .iter()
                .copied()
                .map(class)
                .reduce(Class::joined)
                .unwrap_or(Class::QUANTIFIED),
        }
    }

    /// The [operands](Self::operands), with the state formulas of a conjunction or a disjunction
    /// joined into one.
    pub(super) fn grouped_operands(&mut self, nested: Id) -> Ids {
        if !matches!(self.dag.view(nested), View::And(_) | View::NotAnd(_)) {
            return self.operands(nested);
        }
        let (states, mut operands): (Ids, Ids) = self
            .operands(nested)
            .into_iter()
            .partition(|&operand| self.is_state(operand));
        if !states.is_empty() {
            operands.insert(0, self.rebuild(nested, &states));
        }
        operands
    }

    /// The operator at the top of `nested`, over other `operands`.
    pub(super) fn rebuild(&mut self, nested: Id, operands: &[Id]) -> Id {
        match (self.dag.view(nested), operands) {
            (View::And(_), _) => self.dag.and(operands.iter().copied()),
            (View::NotAnd(_), _) => self.dag.or(operands.iter().copied()),
            (View::Next(_), &[operand]) => self.dag.next(operand),
            (View::Until(..), &[hold, goal]) => self.dag.until(hold, goal),
            (View::Release(..), &[trigger, invariant]) => self.dag.release(trigger, invariant),
            _ => {
                debug_assert!(operands.is_empty(), "no other formula has operands");
                nested
            }
        }
    }
}
