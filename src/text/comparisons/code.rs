//! The atoms of one quantity, and which value each valuation of them stands for.

use super::Quantity;
use super::interval::{Cut, Interval, Side};
use super::sums::{Digit, at_most};
use crate::syntax::{Expr, Name, Op};
use crate::text::terms::{Domain, Number, Sort, Value};
use crate::util::hash::{Map, Set};

/// In a sum, a range with more values than this is written in binary.
pub(super) const MAX_VALUES_AS_CELLS: i128 = 16;

/// What the constraints ask of a quantity.
#[derive(Clone, Default)]
pub(super) struct Needs {
    pub(super) cuts: Vec<Cut>,
    pub(super) points: Vec<Number>,
    /// It is in a sum that is interpreted.
    pub(super) digits: bool,
    /// It is in a sum or a term that is not, so that any of its values may be wanted.
    pub(super) is_entangled: bool,
}

#[derive(Debug)]
pub(super) enum Code {
    /// The atom is its value.
    Flag(Name),
    Cells(Cells),
    Bits(Bits),
}

/// The first atom that is true tells the cell. The last cell has none.
#[derive(Debug)]
pub(super) struct Cells {
    cells: Vec<Cell>,
    atoms: Vec<Name>,
    /// For each cell, that the value is in it or in an earlier one.
    up_to: Vec<Expr>,
    /// The cells that hold just one value.
    places: Map<Value, usize>,
}

#[derive(Debug)]
struct Cell {
    /// The value that a model shows.
    example: Value,
    /// Its numbers, unless it holds just the example.
    interval: Option<Interval>,
}

/// The value is `base` and the weights of the true atoms; or `base`, if that sum is out of range.
#[derive(Debug)]
pub(super) struct Bits {
    base: i128,
    range: (i128, i128),
    atoms: Vec<(Name, i128)>,
    digits: Vec<Digit>,
}

impl Code {
    /// `None` if two constants are so close that no number that we can write lies between them.
    pub(super) fn new(Quantity { name, domain, .. }: &Quantity, needs: Needs) -> Option<Self> {
        let single = |example| Cell {
            example,
            interval: None,
        };
        let cells = match domain {
            Domain::Boolean => return Some(Self::Flag(name.clone())),
            Domain::Values(values) | Domain::AnySymbol(values) => {
                values.iter().cloned().map(single).collect()
            }
            &Domain::Range(low, high)
                if needs.digits && i128::from(high) - i128::from(low) >= MAX_VALUES_AS_CELLS =>
            {
                return Bits::new(name, low.into(), high.into()).map(Self::Bits);
            }
            &Domain::Range(low, high) if needs.digits => (low..=high)
                .map(|n| single(Value::Number(n.into())))
                .collect(),
            Domain::Range(..) | Domain::Integer | Domain::Real => {
                cells_between_cuts(domain, needs)?
            }
        };
        Some(Self::Cells(Cells::new(name, cells)))
    }

    pub(super) fn atoms(&self) -> Vec<&Name> {
        match self {
            Self::Flag(atom) => vec![atom],
            Self::Cells(cells) => cells.atoms.iter().collect(),
            Self::Bits(bits) => bits.atoms.iter().map(|(atom, _)| atom).collect(),
        }
    }

    pub(super) fn is(&self, value: &Value) -> Expr {
        match (self, value.number()) {
            (Self::Flag(atom), _) => Expr::atom(atom),
            (Self::Cells(cells), _) => cells
                .places
                .get(value)
                .map_or(Expr::constant(false), |&place| cells.is(place)),
            (Self::Bits(_), Some(number)) => {
                !self.before(Cut::before(number)) & self.before(Cut::after(number))
            }
            (Self::Bits(_), None) => Expr::constant(false),
        }
    }

    /// `cut` must be one of those that it was made for.
    pub(super) fn before(&self, cut: Cut) -> Expr {
        let formula = match self {
            Self::Flag(_) => None,
            Self::Cells(Cells { cells, up_to, .. }) => {
                let count = cells.partition_point(|cell| {
                    cell.example.number().is_some_and(|n| cut.lies_after(n))
                });
                count.checked_sub(1).map(|last| up_to[last].clone())
            }
            Self::Bits(Bits { base, digits, .. }) => (cut.last_integer_before())
                .and_then(|bound| at_most(digits.clone(), bound.numerator() - base, usize::MAX))
                .map(|(formula, _)| formula),
        };
        formula.unwrap_or_else(|| Expr::constant(false))
    }

    /// The value as a constant and a sum of digits. It must have been made for that.
    pub(super) fn digits(&self) -> (i128, Vec<Digit>) {
        match self {
            Self::Flag(atom) => (
                0,
                vec![Digit {
                    weight: 1,
                    truth: Expr::atom(atom),
                }],
            ),
            Self::Bits(bits) => (bits.base, bits.digits.clone()),
            Self::Cells(Cells { cells, up_to, .. }) => {
                let values: Vec<i128> = cells
                    .iter()
                    .filter_map(|cell| cell.example.number()?.as_integer())
                    .collect();
                let digit = |(pair, up_to): (&[i128], &Expr)| Digit {
                    weight: pair[1] - pair[0],
                    truth: !up_to,
                };
                (values[0], values.windows(2).zip(up_to).map(digit).collect())
            }
        }
    }

    /// The value for a valuation, in which a missing atom is false.
    pub(super) fn value(&self, truth: &dyn Fn(&Name) -> Option<bool>) -> Value {
        match self {
            Self::Flag(atom) => Value::Boolean(truth(atom) == Some(true)),
            Self::Cells(cells) => cells.cells[cells.place(truth)].example.clone(),
            Self::Bits(Bits {
                base, range, atoms, ..
            }) => {
                let added: i128 = atoms
                    .iter()
                    .filter(|(atom, _)| truth(atom) == Some(true))
                    .map(|(_, weight)| weight)
                    .sum();
                let value = Some(base + added)
                    .filter(|value| (range.0..=range.1).contains(value))
                    .unwrap_or(*base);
                Value::Number((value as i64).into())
            }
        }
    }

    /// Numbers that the valuation stands for, with its missing atoms filled in one way or another.
    pub(super) fn leeway(
        &self,
        domain: &Domain,
        truth: &dyn Fn(&Name) -> Option<bool>,
    ) -> Option<Interval> {
        match self {
            Self::Cells(cells) if !matches!(domain, Domain::Values(_)) => {
                let last = cells.place(truth);
                let first = cells.atoms[..last]
                    .iter()
                    .rposition(|atom| truth(atom).is_some())
                    .map_or(0, |place| place + 1);
                Some(Interval {
                    low: cells.cells[first].numbers()?.low,
                    high: cells.cells[last].numbers()?.high,
                })
            }
            Self::Bits(bits) if bits.atoms.iter().all(|(atom, _)| truth(atom).is_none()) => {
                Some(Interval::around(domain))
            }
            _ => self.value(truth).number().map(Interval::point),
        }
    }

    /// The atoms that are true for `value`.
    pub(super) fn atoms_for(&self, value: &Value) -> Vec<&Name> {
        match self {
            Self::Flag(atom) => (value.truth() == Some(true))
                .then_some(atom)
                .into_iter()
                .collect(),
            Self::Cells(Cells {
                cells,
                atoms,
                places,
                ..
            }) => {
                let holds_it = |cell: &Cell| {
                    cell.interval
                        .zip(value.number())
                        .is_some_and(|(cell, n)| cell.contains(n))
                };
                // A value that no constraint names is like any other such, and they share the last cell.
                let place = places
                    .get(value)
                    .copied()
                    .or_else(|| cells.iter().position(holds_it));
                place
                    .and_then(|place| atoms.get(place))
                    .into_iter()
                    .collect()
            }
            Self::Bits(Bits { base, atoms, .. }) => {
                let added = value.number().map_or(0, |number| number.numerator() - base);
                atoms
                    .iter()
                    .enumerate()
                    .filter(|(bit, _)| added >> bit & 1 == 1)
                    .map(|(_, (atom, _))| atom)
                    .collect()
            }
        }
    }

    /// Whether some cell has no integer.
    pub(super) fn has_gap(&self) -> bool {
        let is_gap = |cell: &Cell| {
            cell.example
                .number()
                .is_some_and(|number| number.as_integer().is_none())
        };
        matches!(self, Self::Cells(cells) if cells.cells.iter().any(is_gap))
    }
}

/// The cells between the cuts that are needed, in order.
fn cells_between_cuts(
    domain: &Domain,
    Needs {
        mut cuts,
        points,
        is_entangled,
        ..
    }: Needs,
) -> Option<Vec<Cell>> {
    let whole = Interval::around(domain);
    let is_integer = Sort::of_domain(domain) == Sort::Integer;
    let needs_order = is_entangled || !cuts.is_empty();
    cuts.extend(
        points
            .iter()
            .flat_map(|&point| [Cut::before(point), Cut::after(point)]),
    );
    cuts.retain(|&cut| {
        whole.low.is_none_or(|low| low < cut) && whole.high.is_none_or(|high| cut < high)
    });
    cuts.sort();
    cuts.dedup();
    let ends: Vec<Option<Cut>> = [whole.low]
        .into_iter()
        .chain(cuts.into_iter().map(Some))
        .chain([whole.high])
        .collect();
    let points: Set<Number> = points.into_iter().collect();
    let mut cells = Vec::new();
    for interval in ends.windows(2).map(|ends| Interval {
        low: ends[0],
        high: ends[1],
    }) {
        let example = if is_integer {
            interval.integer()
        } else {
            Some(interval.number()?)
        };
        let cell = |number| Cell {
            example: Value::Number(number),
            interval: (!points.contains(&number)).then_some(interval),
        };
        cells.extend(example.map(cell));
    }
    if !needs_order {
        // One cell will do for all the values that are not named.
        let plainness = |cell: &Cell| {
            cell.example
                .number()
                .map(|number| (number.denominator(), number.magnitude()))
        };
        let (mut named, others): (Vec<Cell>, Vec<Cell>) =
            cells.into_iter().partition(|cell| cell.interval.is_none());
        named.extend(others.into_iter().min_by_key(plainness).map(|cell| Cell {
            interval: Some(whole),
            ..cell
        }));
        return Some(named);
    }
    Some(cells)
}

impl Cell {
    fn numbers(&self) -> Option<Interval> {
        self.interval
            .or_else(|| self.example.number().map(Interval::point))
    }
}

impl Cells {
    fn new(quantity: &Name, cells: Vec<Cell>) -> Self {
        let atom = |cell: &Cell| match cell.interval.and_then(|interval| interval.high) {
            Some(Cut {
                number,
                side: Side::Before,
            }) => format!("{} < {number}", quantity.as_str()),
            Some(Cut {
                number,
                side: Side::After,
            }) => format!("{} <= {number}", quantity.as_str()),
            None => format!("{} = {}", quantity.as_str(), cell.example),
        };
        let atoms: Vec<Name> = cells[..cells.len() - 1]
            .iter()
            .map(|cell| atom(cell).into())
            .collect();
        let mut up_to: Vec<Expr> = Vec::with_capacity(cells.len());
        for atom in atoms.iter().map(Expr::atom) {
            up_to.push(
                up_to
                    .last()
                    .map_or_else(|| atom.clone(), |earlier| earlier | &atom),
            );
        }
        up_to.push(Expr::constant(true));
        let singles = cells
            .iter()
            .enumerate()
            .filter(|(_, cell)| cell.interval.is_none());
        Self {
            places: singles
                .map(|(place, cell)| (cell.example.clone(), place))
                .collect(),
            cells,
            atoms,
            up_to,
        }
    }

    fn is(&self, place: usize) -> Expr {
        let no_earlier = place.checked_sub(1).map(|before| !&self.up_to[before]);
        Expr::conjunction(
            no_earlier
                .into_iter()
                .chain(self.atoms.get(place).map(Expr::atom)),
        )
    }

    fn place(&self, truth: &dyn Fn(&Name) -> Option<bool>) -> usize {
        self.atoms
            .iter()
            .position(|atom| truth(atom) == Some(true))
            .unwrap_or(self.atoms.len())
    }
}

impl Bits {
    /// A range that has negative numbers and zero is written in two's complement.
    fn new(quantity: &Name, low: i128, high: i128) -> Option<Self> {
        let is_signed = low < 0 && high >= 0;
        let (base, greatest) = if is_signed {
            (0, high.max(!low))
        } else {
            (low, high - low)
        };
        let width = greatest.ilog2() + 1;
        let weights = (0..width)
            .map(|bit| 1 << bit)
            .chain(is_signed.then_some(-1 << width));
        let name = |bit: usize| Name::from(format!("{} bit {bit}", quantity.as_str()));
        let atoms: Vec<(Name, i128)> = weights
            .enumerate()
            .map(|(bit, weight)| (name(bit), weight))
            .collect();

        let raw = |sign: i128| {
            atoms
                .iter()
                .map(|(atom, weight)| Digit {
                    weight: sign * weight,
                    truth: Expr::atom(atom),
                })
                .collect()
        };
        let limits = [
            at_most(raw(1), high - base, usize::MAX)?.0,
            at_most(raw(-1), base - low, usize::MAX)?.0,
        ];
        let in_range = limits
            .into_iter()
            .filter(|limit| *limit.op() != Op::True)
            .reduce(|a, b| a & b);
        let mut digits: Vec<Digit> = raw(1);
        if let Some(in_range) = in_range {
            for digit in digits.iter_mut() {
                digit.truth = &digit.truth & &in_range;
            }
        }
        Some(Self {
            base,
            range: (low, high),
            atoms,
            digits,
        })
    }
}
