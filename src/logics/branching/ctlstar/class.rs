//! The syntactic classes of nested path formulas, on which rewriting and tracing depend.

use super::closure::{Closure, Wider};
use crate::dag::{Id, Ids, View};

/// What the syntax of a nested formula shows. Each property is sufficient, and none necessary.
#[derive(Clone, Copy)]
pub(super) struct Class {
    /// It has no temporal operator and no quantifier.
    pub(super) is_propositional: bool,
    /// It has no temporal operator outside a quantifier.
    pub(super) is_state: bool,
    /// The only such operator is `X`.
    pub(super) is_bounded: bool,
    /// If it ever holds, it holds now: `F π` says no more than `π`.
    pub(super) is_eventual: bool,
    /// Once it holds, it holds for ever: `G π` says no more than `π`.
    pub(super) is_lasting: bool,
    /// How deep `X` is nested outside quantifiers, up to the largest `u8`.
    pub(super) look_ahead: u8,
    has_release: bool,
    /// It has a release within an until, as in `F G a`. Only then can its `A` need more than eventualities.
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

    /// No finite prefix of a path changes its truth, as for `G F a`.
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
        let Self {
            is_eventual,
            is_lasting,
            ..
        } = right;
        Self {
            is_propositional: false,
            is_state: false,
            is_bounded: false,
            is_eventual,
            is_lasting,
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

    pub(super) fn class(&mut self, nested: Id) -> Class {
        if let Some(&class) = self.classes.get(&nested) {
            return class;
        }
        let mut stack = vec![nested];
        while let Some(&formula) = stack.last() {
            let operands = self.operands(formula);
            let height = stack.len();
            stack.extend(
                operands
                    .iter()
                    .filter(|operand| !self.classes.contains_key(*operand)),
            );
            self.work += 2 + operands.len();
            if stack.len() == height {
                self.classes
                    .insert(formula, self.classify(formula, &operands));
                stack.pop();
            }
        }
        self.classes[&nested]
    }

    /// The class of a formula whose operands have theirs.
    fn classify(&self, formula: Id, operands: &[Id]) -> Class {
        let class = |operand: Id| self.classes[&operand];
        match self.dag.view(formula) {
            View::Constant(_) | View::Atom(..) => Class::LITERAL,
            View::Own(..) if matches!(self.operator(formula), Some(Wider::Yesterday(_))) => {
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

    /// The [operands](Self::operands), with the state formulas of a conjunction or a disjunction as one.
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
        match self.dag.view(nested) {
            View::And(_) => self.dag.and(operands.iter().copied()),
            View::NotAnd(_) => self.dag.or(operands.iter().copied()),
            View::Next(_) => self.dag.next(operands[0]),
            View::Until(..) => self.dag.until(operands[0], operands[1]),
            View::Release(..) => self.dag.release(operands[0], operands[1]),
            _ => nested,
        }
    }
}
