//! The operators of Spot, SPIN and SMV, whatever their spelling.

use crate::syntax::Op;
use std::cmp::Ordering;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::text) enum Operator {
    Not,
    And,
    Or,
    Xor,
    Implies,
    Iff,
    Temporal(Temporal),
    Compare(Comparison),
    Arithmetic(Arithmetic),
    /// The operands alternate between conditions and results. The first condition that holds
    /// gives the value.
    Case,
    /// SMV's `next`: the value of the operand in the next state.
    NextValue,
}

/// A temporal operator or a path quantifier.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::text) enum Temporal {
    /// An operator that expressions have too.
    Native(Op),
    /// `a M b`, which is `b U (a & b)`.
    StrongRelease,
    Bounded(Bounded),
}

/// A bounded operator: its operand holds at some, or at each, of the moments that are `from` to
/// `to` steps away.
///
/// With two operands it is a bounded until: the first must hold on the way to the second.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::text) struct Bounded {
    pub(in crate::text) step: Step,
    pub(in crate::text) quantifier: Quantifier,
    pub(in crate::text) from: u64,
    /// `None` if there is no upper bound.
    pub(in crate::text) to: Option<u64>,
}

/// The operator that takes one step of a bounded operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::text) enum Step {
    Next,
    /// True at the end of a finite trace.
    WeakNext,
    Previous,
    /// True at time 0.
    WeakPrevious,
    /// `AX`
    EveryNext,
    /// `EX`
    SomeNext,
}

/// At how many of the moments within its bounds the operand of a bounded operator must hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::text) enum Quantifier {
    Some,
    Each,
}

impl Operator {
    /// Exactly one step, such as `X`.
    pub(in crate::text) fn step(step: Step) -> Self {
        Self::from(Bounded {
            step,
            quantifier: Quantifier::Some,
            from: 1,
            to: Some(1),
        })
    }

    /// Whether the operands and the result are all formulas.
    pub(in crate::text) fn is_logical(&self) -> bool {
        matches!(
            self,
            Self::Not
                | Self::And
                | Self::Or
                | Self::Xor
                | Self::Implies
                | Self::Iff
                | Self::Temporal(_)
        )
    }
}

/// For temporal operators and path quantifiers. The connectives have variants of their own.
impl From<Op> for Operator {
    fn from(op: Op) -> Self {
        debug_assert!(!matches!(
            op,
            Op::Not | Op::And | Op::Or | Op::Implies | Op::Iff
        ));
        Self::Temporal(Temporal::Native(op))
    }
}

impl From<Bounded> for Operator {
    fn from(bounded: Bounded) -> Self {
        debug_assert!(bounded.to.is_none_or(|to| bounded.from <= to));
        Self::Temporal(Temporal::Bounded(bounded))
    }
}

impl From<Comparison> for Operator {
    fn from(comparison: Comparison) -> Self {
        Self::Compare(comparison)
    }
}

impl From<Arithmetic> for Operator {
    fn from(arithmetic: Arithmetic) -> Self {
        Self::Arithmetic(arithmetic)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::text) enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Comparison {
    pub(in crate::text) fn is_equality(self) -> bool {
        matches!(self, Self::Equal | Self::Unequal)
    }

    /// Whether the comparison holds if its left side has this `order` to its right.
    pub(in crate::text) fn holds(self, order: Ordering) -> bool {
        match self {
            Self::Equal => order.is_eq(),
            Self::Unequal => order.is_ne(),
            Self::Less => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::Greater => order.is_gt(),
            Self::AtLeast => order.is_ge(),
        }
    }

    /// The comparison that says the same with its sides swapped.
    pub(in crate::text) fn mirrored(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::AtMost => Self::AtLeast,
            Self::Greater => Self::Less,
            Self::AtLeast => Self::AtMost,
            equality => equality,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::text) enum Arithmetic {
    Negate,
    Add,
    Subtract,
    Multiply,
    /// Division of integers rounds towards zero.
    Divide,
    /// The remainder has the sign of the dividend.
    Remainder,
    Absolute,
    Minimum,
    Maximum,
    /// Makes a truth value 0 or 1.
    ToInteger,
    /// The identity, with the demand that the operand be an integer.
    AsInteger,
    BitNot,
    BitAnd,
    BitOr,
    BitXor,
    ShiftLeft,
    ShiftRight,
}
