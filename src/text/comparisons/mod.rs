//! Encodes comparisons as formulas over atoms, and decodes the atoms of a model back to values.
//! This is the eager approach to SMT: the search never sees a number.
//!
//! `speed > 40 & speed <= 20` compares one *quantity* with two constants, which cut its values
//! into three *cells*. Each cell but the last gets an atom, and the first atom that is true tells
//! the cell. So the formula becomes `!("speed <= 20" | "speed <= 40") & "speed <= 20"`.
//!
//! Invariant: every valuation of the atoms stands for some value. So no axiom is needed beside a
//! formula, and the formula can be negated, split or combined like any other.
//!
//! | module | step |
//! |---|---|
//! | `lowering` | a comparison becomes a circuit over constraints on linear sums |
//! | `constraints` | those are normalised; a sum that is not interpreted becomes a quantity |
//! | `encoding`, `pseudo_boolean` | each quantity gets atoms, and each constraint a formula |
//! | `states`, `fourier_motzkin` | atoms become values again |

mod circuit;
mod constraints;
mod encode;
mod encoding;
mod fourier_motzkin;
mod guessed_reals;
mod interval;
mod linear;
mod lowering;
mod pseudo_boolean;
mod states;
mod variables;

pub(super) use encode::encode;
pub(crate) use states::State;
pub(crate) use variables::{Cone, Variables};

use super::terms::{Domain, TermId};
use crate::syntax::Name;
use linear::Linear;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct QuantityId(usize);

/// Something that has a value in each state: a variable, or a term that is abstracted to one.
#[derive(Debug)]
struct Quantity {
    name: Name,
    domain: Domain,
    origin: Origin,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Origin {
    Variable(TermId),
    /// The value of a variable in the next state. It uses that variable's atoms, under `X`.
    NextValue(QuantityId),
    /// A term that is not interpreted, and so is independent of its operands.
    Term(TermId),
    /// A sum that is infinite or too large to interpret, and so is independent of its parts.
    Sum(Linear),
}

impl Origin {
    fn is_uninterpreted(&self) -> bool {
        matches!(self, Self::Term(_) | Self::Sum(_))
    }

    /// The variable or the uninterpreted term that the quantity stands for.
    fn term(&self) -> Option<TermId> {
        match *self {
            Self::Variable(term) | Self::Term(term) => Some(term),
            Self::NextValue(_) | Self::Sum(_) => None,
        }
    }
}

/// The truth of each atom in one state. It is `None` for an atom that the model leaves open.
type Truth<'a> = &'a dyn Fn(&Name) -> Option<bool>;
