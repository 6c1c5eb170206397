//! The atoms of one quantity, and the value that each valuation of those atoms stands for.
//!
//! Most quantities have an atom for each [cell](cells) of their values. A large range that occurs
//! in a sum is written in [binary].

mod binary;
mod cells;

use super::interval::{Cut, Interval};
use super::pseudo_boolean::{Summand, WeightedSum};
use super::{Quantity, Truth};
use crate::syntax::{Expr, Name};
use crate::text::terms::{Domain, Number, Value};
use binary::Binary;
use cells::Cells;

/// In a sum, a range with more values than this is written in binary.
pub(super) const MAX_VALUES_AS_CELLS: i128 = 16;

/// How the constraints use a quantity.
#[derive(Clone, Default)]
pub(super) struct Uses {
    /// The cuts that the quantity is ordered against.
    pub(super) cuts: Vec<Cut>,
    /// The numbers that the quantity is equated with.
    pub(super) points: Vec<Number>,
    /// If so, the atoms must tell the exact value.
    pub(super) is_in_interpreted_sum: bool,
    /// The quantity is an uninterpreted sum, or a part of one. Its cells must then be intervals,
    /// since a model may need any value in them.
    pub(super) is_in_uninterpreted_sum: bool,
}

#[derive(Debug)]
pub(super) enum Encoding {
    /// The quantity is Boolean, and is its own atom.
    Boolean(Name),
    Cells(Cells),
    Binary(Binary),
}

impl Encoding {
    /// Returns `None` if two constants are so close that no [`Number`] lies between them.
    pub(super) fn new(quantity: &Quantity, uses: Uses) -> Option<Self> {
        let name = &quantity.name;
        Some(match quantity.domain {
            Domain::Boolean => Self::Boolean(name.clone()),
            Domain::Values(ref values) | Domain::AnySymbol(ref values) => {
                Self::Cells(Cells::of_values(name, values.iter().cloned()))
            }
            Domain::Range(low, high) if uses.is_in_interpreted_sum => {
                let value_count = i128::from(high) - i128::from(low) + 1;
                if value_count > MAX_VALUES_AS_CELLS {
                    Self::Binary(Binary::new(name, low.into(), high.into())?)
                } else {
                    let values = (low..=high).map(|integer| Value::Number(integer.into()));
                    Self::Cells(Cells::of_values(name, values))
                }
            }
            Domain::Range(..) | Domain::Integer | Domain::Real => {
                Self::Cells(Cells::between_cuts(name, &quantity.domain, uses)?)
            }
        })
    }

    pub(super) fn atoms(&self) -> Vec<&Name> {
        match self {
            Self::Boolean(atom) => vec![atom],
            Self::Cells(cells) => cells.atoms().iter().collect(),
            Self::Binary(binary) => binary.atoms().collect(),
        }
    }

    /// The formula that the quantity has this value. A Boolean is only ever asked about `TRUE`.
    pub(super) fn equals(&self, value: &Value) -> Expr {
        match self {
            Self::Boolean(atom) => {
                debug_assert_eq!(*value, Value::Boolean(true));
                Expr::atom(atom)
            }
            Self::Cells(cells) => cells.equals(value),
            Self::Binary(binary) => match value.number() {
                Some(number) => {
                    !binary.before(Cut::before(number)) & binary.before(Cut::after(number))
                }
                None => Expr::constant(false),
            },
        }
    }

    /// The formula that the quantity lies before `cut`, which must be among its [`Uses`].
    pub(super) fn before(&self, cut: Cut) -> Expr {
        match self {
            Self::Boolean(_) => Expr::constant(false),
            Self::Cells(cells) => cells.before(cut),
            Self::Binary(binary) => binary.before(cut),
        }
    }

    /// The quantity's value. The quantity must be [in an interpreted sum](Uses).
    pub(super) fn as_weighted_sum(&self) -> WeightedSum {
        match self {
            Self::Boolean(atom) => WeightedSum {
                offset: 0,
                summands: vec![Summand {
                    weight: 1,
                    condition: Expr::atom(atom),
                }],
            },
            Self::Cells(cells) => cells.as_weighted_sum(),
            Self::Binary(binary) => binary.as_weighted_sum(),
        }
    }

    /// The value for a valuation, in which an atom that is left open counts as false.
    pub(super) fn decode(&self, truth: Truth<'_>) -> Value {
        match self {
            Self::Boolean(atom) => Value::Boolean(truth(atom) == Some(true)),
            Self::Cells(cells) => cells.decode(truth),
            Self::Binary(binary) => binary.decode(truth),
        }
    }

    /// An interval of numbers, each of which the valuation stands for if its open atoms are filled
    /// in suitably.
    pub(super) fn consistent_interval(
        &self,
        domain: &Domain,
        truth: Truth<'_>,
    ) -> Option<Interval> {
        match self {
            // The numbers of an enumeration may have gaps, so only one of them is safe.
            Self::Cells(cells) if !matches!(domain, Domain::Values(_)) => {
                cells.consistent_interval(truth)
            }
            Self::Binary(binary) if binary.atoms().all(|atom| truth(atom).is_none()) => {
                Some(Interval::hull(domain))
            }
            _ => self.decode(truth).number().map(Interval::point),
        }
    }

    /// The atoms that are true if the quantity has this value.
    pub(super) fn true_atoms(&self, value: &Value) -> Vec<&Name> {
        match self {
            Self::Boolean(atom) if value.truth() == Some(true) => vec![atom],
            Self::Boolean(_) => Vec::new(),
            Self::Cells(cells) => Vec::from_iter(cells.true_atom(value)),
            Self::Binary(binary) => binary.true_atoms(value),
        }
    }

    pub(super) fn has_cell_without_integer(&self) -> bool {
        matches!(self, Self::Cells(cells) if cells.has_cell_without_integer())
    }
}
