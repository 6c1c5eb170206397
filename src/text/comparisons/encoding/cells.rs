//! The encoding of a quantity by *cells*: classes of values that no constraint tells apart.
//!
//! Each cell but the last has an atom, and the first atom that is true tells the cell. Unlike the
//! order encoding or the one-hot encoding, this needs no axioms on the atoms.

use super::Uses;
use crate::syntax::{Expr, Name};
use crate::text::comparisons::Truth;
use crate::text::comparisons::interval::{Cut, Interval, Side};
use crate::text::comparisons::pseudo_boolean::{Summand, WeightedSum};
use crate::text::terms::{Domain, Number, Sort, Value};
use crate::util::hash::{Map, Set};

#[derive(Debug)]
pub(in crate::text::comparisons) struct Cells {
    cells: Vec<Cell>,
    /// The atom of each cell but the last.
    atoms: Vec<Name>,
    /// For each cell, the formula that the value is in that cell or in an earlier one.
    up_to: Vec<Expr>,
    /// The index of each cell that holds a single value.
    singletons: Map<Value, usize>,
}

#[derive(Debug)]
struct Cell {
    /// The value that a model shows. It is an integer if the cell holds one.
    representative: Value,
    /// The numbers of the cell; `None` if it holds only its representative.
    interval: Option<Interval>,
}

impl Cell {
    fn numbers(&self) -> Option<Interval> {
        self.interval
            .or_else(|| self.representative.number().map(Interval::point))
    }

    /// The name of the cell's atom, such as `speed <= 20` or `mode = idle`.
    fn atom(&self, quantity: &Name) -> Name {
        let quantity = quantity.as_str();
        let name = match self.interval.and_then(|interval| interval.high) {
            Some(cut) if cut.side == Side::Before => format!("{quantity} < {}", cut.number),
            Some(cut) => format!("{quantity} <= {}", cut.number),
            None => format!("{quantity} = {}", self.representative),
        };
        name.into()
    }
}

impl Cells {
    /// One cell for each of `values`.
    pub(super) fn of_values(quantity: &Name, values: impl Iterator<Item = Value>) -> Self {
        let singleton = |representative| Cell {
            representative,
            interval: None,
        };
        Self::new(quantity, values.map(singleton).collect())
    }

    /// The cells into which the constants in `uses` divide a numeric domain. Returns `None` if an
    /// interval of reals holds no [`Number`].
    pub(super) fn between_cuts(quantity: &Name, domain: &Domain, uses: Uses) -> Option<Self> {
        let needs_order = uses.is_in_uninterpreted_sum || !uses.cuts.is_empty();
        let hull = Interval::hull(domain);
        let mut cuts = uses.cuts;
        for &point in &uses.points {
            cuts.extend([Cut::before(point), Cut::after(point)]);
        }
        cuts.retain(|&cut| hull.is_split_by(cut));
        cuts.sort();
        cuts.dedup();

        let is_integer = Sort::of_domain(domain) == Sort::Integer;
        let points: Set<Number> = uses.points.into_iter().collect();
        let mut cells = Vec::new();
        let mut low = hull.low;
        for high in cuts.into_iter().map(Some).chain([hull.high]) {
            let interval = Interval { low, high };
            low = high;
            let representative = if !is_integer {
                interval.some_number()?
            } else if let Some(integer) = interval.smallest_integer() {
                integer
            } else {
                continue;
            };
            let is_singleton = points.contains(&representative);
            cells.push(Cell {
                representative: Value::Number(representative),
                interval: (!is_singleton).then_some(interval),
            });
        }
        if !needs_order {
            cells = merge_intervals(cells, hull);
        }
        Some(Self::new(quantity, cells))
    }

    fn new(quantity: &Name, cells: Vec<Cell>) -> Self {
        let (_, all_but_last) = cells.split_last().expect("a domain has a value");
        let atoms: Vec<Name> = all_but_last
            .iter()
            .map(|cell| cell.atom(quantity))
            .collect();
        let mut up_to: Vec<Expr> = Vec::with_capacity(cells.len());
        for atom in atoms.iter().map(Expr::atom) {
            let disjunction = match up_to.last() {
                Some(earlier) => earlier | &atom,
                None => atom,
            };
            up_to.push(disjunction);
        }
        up_to.push(Expr::constant(true));
        let singletons = cells
            .iter()
            .enumerate()
            .filter(|(_, cell)| cell.interval.is_none())
            .map(|(index, cell)| (cell.representative.clone(), index))
            .collect();
        Self {
            cells,
            atoms,
            up_to,
            singletons,
        }
    }

    pub(super) fn atoms(&self) -> &[Name] {
        &self.atoms
    }

    pub(super) fn equals(&self, value: &Value) -> Expr {
        let Some(&index) = self.singletons.get(value) else {
            return Expr::constant(false);
        };
        let in_no_earlier_cell = index.checked_sub(1).map(|previous| !&self.up_to[previous]);
        let atom = self.atoms.get(index).map(Expr::atom);
        Expr::conjunction([in_no_earlier_cell, atom].into_iter().flatten())
    }

    pub(super) fn before(&self, cut: Cut) -> Expr {
        let is_before = |cell: &Cell| {
            let number = cell.representative.number();
            number.is_some_and(|number| cut.lies_after(number))
        };
        let Some(last) = self.cells.partition_point(is_before).checked_sub(1) else {
            return Expr::constant(false);
        };
        let interval = self.cells[last].interval;
        debug_assert!(!interval.is_some_and(|interval| interval.is_split_by(cut)));
        self.up_to[last].clone()
    }

    /// The least value, plus the distance to the next value for each cell that the value is beyond.
    pub(super) fn as_weighted_sum(&self) -> WeightedSum {
        debug_assert!(self.cells.iter().all(|cell| cell.interval.is_none()));
        let values: Vec<i128> = self
            .cells
            .iter()
            .filter_map(|cell| cell.representative.number()?.as_integer())
            .collect();
        debug_assert_eq!(values.len(), self.cells.len());
        let summands = values
            .windows(2)
            .zip(&self.up_to)
            .map(|(pair, up_to)| Summand {
                weight: pair[1] - pair[0],
                condition: !up_to,
            });
        WeightedSum {
            offset: values[0],
            summands: summands.collect(),
        }
    }

    /// The index of the cell that a valuation selects.
    fn selected(&self, truth: Truth<'_>) -> usize {
        let first_true = self.atoms.iter().position(|atom| truth(atom) == Some(true));
        first_true.unwrap_or(self.atoms.len())
    }

    pub(super) fn decode(&self, truth: Truth<'_>) -> Value {
        self.cells[self.selected(truth)].representative.clone()
    }

    /// The selected cell, and the cells just before it whose atoms are left open.
    pub(super) fn consistent_interval(&self, truth: Truth<'_>) -> Option<Interval> {
        let last = self.selected(truth);
        let last_false = self.atoms[..last]
            .iter()
            .rposition(|atom| truth(atom).is_some());
        let first = last_false.map_or(0, |index| index + 1);
        Some(Interval {
            low: self.cells[first].numbers()?.low,
            high: self.cells[last].numbers()?.high,
        })
    }

    /// The atom of the cell that holds `value`. A value that no constraint names may be in no
    /// cell; it then counts as in the last, which has no atom.
    pub(super) fn true_atom(&self, value: &Value) -> Option<&Name> {
        if let Some(&index) = self.singletons.get(value) {
            return self.atoms.get(index);
        }
        let number = value.number()?;
        let holds_number = |cell: &Cell| cell.interval.is_some_and(|cell| cell.contains(number));
        self.atoms.get(self.cells.iter().position(holds_number)?)
    }

    pub(super) fn has_cell_without_integer(&self) -> bool {
        self.cells
            .iter()
            .filter_map(|cell| cell.representative.number())
            .any(|number| number.as_integer().is_none())
    }
}

/// Replaces the cells that are no singletons by one last cell, with the simplest representative.
/// If a quantity is only tested for equality, nothing tells those cells apart.
fn merge_intervals(cells: Vec<Cell>, hull: Interval) -> Vec<Cell> {
    let complexity = |cell: &Cell| {
        let number = cell.representative.number()?;
        Some((number.denominator(), number.magnitude()))
    };
    let (mut merged, intervals): (Vec<Cell>, Vec<Cell>) =
        cells.into_iter().partition(|cell| cell.interval.is_none());
    if let Some(simplest) = intervals.into_iter().min_by_key(complexity) {
        merged.push(Cell {
            representative: simplest.representative,
            interval: Some(hull),
        });
    }
    merged
}
