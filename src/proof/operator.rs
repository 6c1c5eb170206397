//! The language of proofs: the kinds of model, and the operators that formulas are written in.

use crate::syntax::{Name, Relation};

/// The kind of model that a logic has. It decides which operators and axioms a proof may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum System {
    /// A line of moments with a start, and with an end if it is finite.
    Line { is_finite: bool },
    /// Endless lines, with a relation for each agent. The relations are equivalences if they are
    /// reflexive, and else serial, transitive and Euclidean.
    Agents { is_reflexive: bool },
    /// The paths of a Kripke structure.
    Paths,
    /// Individuals on an endless line, with roles, a preorder, and names.
    Individuals,
    /// The intervals of a partial order in which each interval is linear. If `is_linear`, the whole
    /// order is linear. If `is_strict`, a single point is no interval.
    Intervals { is_linear: bool, is_strict: bool },
}

impl System {
    pub(super) fn is_line(self) -> bool {
        matches!(self, Self::Line { .. })
    }

    pub(super) fn is_finite_line(self) -> bool {
        matches!(self, Self::Line { is_finite } if is_finite)
    }

    pub(super) fn has_agents(self) -> bool {
        matches!(self, Self::Agents { .. })
    }

    pub(super) fn has_reflexive_agents(self) -> bool {
        matches!(self, Self::Agents { is_reflexive } if is_reflexive)
    }

    pub(crate) fn has_intervals(self) -> bool {
        matches!(self, Self::Intervals { .. })
    }

    pub(super) fn has_linear_intervals(self) -> bool {
        matches!(self, Self::Intervals { is_linear, .. } if is_linear)
    }

    pub(super) fn has_strict_intervals(self) -> bool {
        matches!(self, Self::Intervals { is_strict, .. } if is_strict)
    }
}

/// An operator of a proof's formulas. Negation is no operator, but the sign of a literal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    True,
    Atom(Name),
    /// The conjunction of any number of operands.
    And,
    /// The operand holds at the next moment, or at this moment if it is the last.
    Next,
    Until,
    /// This moment is the last.
    Last,
    /// This moment is the first.
    First,
    Yesterday,
    Since,
    /// `[i]`, for this agent.
    Knows(Name),
    /// `A`
    AllPaths,
    /// The operands are `A π` and a path formula. The path formula holds on the witness of `A π`: a
    /// path that is chosen for each state, and that refutes π if any path does.
    Witness,
    /// `forall r.`, for this role.
    AllRelated(Name),
    /// `box`
    Necessarily,
    /// `all`
    Everywhere,
    /// The operand holds of the individual with this name.
    Object(Name),
    /// `r(a, b)`
    Related(Name, Box<[Name; 2]>),
    /// The present interval is a single point.
    Pi,
    /// `C`
    Chop,
    /// `D`
    ExtendLeft,
    /// `T`
    ExtendRight,
    /// `<R>`, for this relation.
    SomeInterval(Relation),
    /// The operands are two points and a formula. The formula holds on the interval between the
    /// points, or on the present interval if they make none.
    On,
    /// The first point is before the second.
    Before,
    /// The two points are equal.
    Same,
    /// A point: the start of the present interval.
    Start,
    /// A point: the end of the present interval.
    End,
    /// A point: the start of the witness that is chosen for the operand, which is an `On`.
    WitnessStart,
    /// A point: the end of that witness.
    WitnessEnd,
}

impl Operator {
    /// Whether the operator evaluates its last operand at exactly one point of the model, and so
    /// commutes with the connectives. Its other operands are parameters that choose the point.
    pub(crate) fn commutes_with_connectives(&self) -> bool {
        matches!(
            self,
            Self::Next | Self::Witness | Self::Object(_) | Self::On
        )
    }

    /// Whether the operator makes a point of an interval model, and not a formula.
    pub(super) fn is_point(&self) -> bool {
        matches!(
            self,
            Self::Start | Self::End | Self::WitnessStart | Self::WitnessEnd
        )
    }

    /// Whether the `monotony` rule applies: weakening an operand weakens the formula.
    pub(super) fn is_monotone(&self) -> bool {
        matches!(
            self,
            Self::Next
                | Self::Until
                | Self::Yesterday
                | Self::Since
                | Self::Knows(_)
                | Self::AllPaths
                | Self::AllRelated(_)
                | Self::Necessarily
                | Self::Everywhere
                | Self::Object(_)
        ) || self.is_interval_existential()
    }

    /// Whether the operator says that its operands hold on some intervals.
    pub(crate) fn is_interval_existential(&self) -> bool {
        matches!(
            self,
            Self::Chop | Self::ExtendLeft | Self::ExtendRight | Self::SomeInterval(_)
        )
    }
}
