//! From comparisons to atoms, and from the atoms of a model back to values.
//!
//! `speed > 40 & speed <= 20` compares one *quantity* with two constants, which cut its values
//! into three *cells*. The cells but the last get an atom each, and the first atom that is true
//! tells the cell. So the formula becomes `!("speed <= 20" | "speed <= 40") & "speed <= 20"`.
//!
//! Invariant: every valuation of the atoms stands for some value. So no axiom is needed beside a
//! formula, and the formula can be negated, split or combined like any other.
//!
//! | file | step |
//! |---|---|
//! | `cases`, `arithmetic`, `relations` | a comparison becomes a circuit over constraints on linear sums |
//! | `constraints` | those are normalised; what is not exact gets a quantity of its own |
//! | `code`, `sums` | each quantity gets atoms, and each constraint a formula |
//! | `variables`, `witness` | atoms become values again |

mod arithmetic;
mod cases;
mod circuit;
mod code;
mod constraints;
mod encode;
mod interval;
mod linear;
mod relations;
mod sums;
mod variables;
mod witness;

pub(crate) use encode::{Encoded, Target, encode};
pub(crate) use variables::{Scene, State, Variables};

use super::terms::{Domain, TermId};
use crate::syntax::Name;
use linear::Linear;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct QuantityId(usize);

/// Something that has a value in each state.
#[derive(Debug)]
struct Quantity {
    name: Name,
    domain: Domain,
    origin: Origin,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Origin {
    Variable(TermId),
    /// A variable in the next state. It has no atoms of its own.
    Ahead(QuantityId),
    /// A term that is not interpreted, and so is free of its operands.
    Term(TermId),
    /// A sum that is too large to interpret, and so is free of its parts.
    Sum(Linear),
}

impl Origin {
    fn is_uninterpreted(&self) -> bool {
        matches!(self, Self::Term(_) | Self::Sum(_))
    }
}
