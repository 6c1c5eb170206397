//! The choices that a caller makes about how a text is read.

use crate::syntax::{Error, Expr, Grammar};
use std::fmt;

/// A notation for requirements.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Syntax {
    /// Our own, which has the operators of every logic.
    #[default]
    Native,
    /// Spot's LTL, with a formula on each line.
    Spot,
    /// The `ltl` blocks of SPIN's Promela.
    Spin,
    /// The specifications of NuSMV and nuXmv.
    Smv,
}

impl fmt::Display for Syntax {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Native => "native",
            Self::Spot => "spot",
            Self::Spin => "spin",
            Self::Smv => "smv",
        })
    }
}

/// What a line break means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Layout {
    /// A line break is a space.
    Free,
    /// A line break ends a requirement.
    Lines,
}

/// What to do after a requirement that has an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum OnError {
    Stop,
    Continue,
}

/// What a reader needs to know of the logic that it reads for.
#[derive(Clone, Copy)]
pub(crate) struct Target {
    pub(crate) grammar: Grammar,
    pub(crate) name: &'static str,
    /// Whether the logic's models are made of states, which can hold the values of variables.
    pub(crate) has_states: bool,
    /// Whether each state has exactly one successor, so that SMV's `next` has one value.
    pub(crate) has_unique_successor: bool,
    /// Whether a state may have several successors, so that `next` has a value only on a path.
    pub(crate) is_branching: bool,
    /// Whether it admits `A G X p`, which CTL\* does and ECTL# does not.
    pub(crate) nests_path_formulas: bool,
}

/// A logic's test of whether an expression is one of its formulas.
pub(crate) type Admit = fn(&Expr) -> Result<(), Error>;

/// The options for reading a [`Document`](super::Document).
pub(crate) struct ReadOptions {
    pub(crate) syntax: Syntax,
    pub(crate) layout: Layout,
    pub(crate) on_error: OnError,
    pub(crate) target: Target,
    /// Whether a lone requirement without a name counts as its top-level conjuncts.
    pub(crate) splits_conjuncts: bool,
}
