//! The operators of Spot, SPIN and SMV, whatever their spelling.

use crate::syntax::Op;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operator {
    Not,
    And,
    Or,
    Xor,
    Implies,
    Iff,
    Time(Time),
    Compare(Comparison),
    Arithmetic(Arithmetic),
    /// Conditions and results in turn. The first condition that holds gives the value.
    Case,
    /// SMV's `next`: the value in the next state.
    Ahead,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Time {
    /// One that the logics have themselves.
    Plain(Op),
    /// `a M b`, which is `b U (a & b)`.
    StrongRelease,
    Window(Window),
}

/// A formula at some or at each of the moments that are `from` to `to` steps away.
///
/// With two operands, the first must hold on the way there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Window {
    pub(crate) step: Step,
    pub(crate) demand: Demand,
    pub(crate) from: u64,
    /// `None` for no end.
    pub(crate) to: Option<u64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Step {
    Next,
    /// True at the end of a finite trace.
    WeakNext,
    Previous,
    /// True at time 0.
    WeakPrevious,
    EveryNext,
    SomeNext,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Demand {
    Some,
    Each,
}

impl Operator {
    pub(crate) const fn plain(op: Op) -> Self {
        Self::Time(Time::Plain(op))
    }

    /// One step, such as `X`.
    pub(crate) const fn step(step: Step) -> Self {
        Self::Time(Time::Window(Window {
            step,
            demand: Demand::Some,
            from: 1,
            to: Some(1),
        }))
    }

    /// Whether it makes a formula of formulas.
    pub(crate) fn is_logical(&self) -> bool {
        matches!(
            self,
            Self::Not
                | Self::And
                | Self::Or
                | Self::Xor
                | Self::Implies
                | Self::Iff
                | Self::Time(_)
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Comparison {
    pub(crate) fn is_equality(self) -> bool {
        matches!(self, Self::Equal | Self::Unequal)
    }

    pub(crate) fn holds(self, order: std::cmp::Ordering) -> bool {
        match self {
            Self::Equal => order.is_eq(),
            Self::Unequal => order.is_ne(),
            Self::Less => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::Greater => order.is_gt(),
            Self::AtLeast => order.is_ge(),
        }
    }

    /// The same with its sides swapped.
    pub(crate) fn mirrored(self) -> Self {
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
pub(crate) enum Arithmetic {
    Negate,
    Add,
    Subtract,
    Multiply,
    /// On integers it rounds towards zero.
    Divide,
    /// It has the sign of its first operand.
    Remainder,
    Absolute,
    Minimum,
    Maximum,
    /// Makes a truth value 0 or 1.
    ToInteger,
    /// Its operand, which must be an integer.
    Whole,
    BitNot,
    BitAnd,
    BitOr,
    BitXor,
    ShiftLeft,
    ShiftRight,
}
