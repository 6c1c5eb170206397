//! The order of a candidate, and the modalities on it as operations on whole tables.
//!
//! Each of `B`, `E` and their inverses moves one end, and takes one pass over the rows. The other
//! relations are made of those: `<D> φ` is `<E> <B> φ`.

use super::table::{self, Cell, Table, first_common, is_blank, ones};
use crate::logics::intervals::operator::Binary;
use crate::logics::intervals::relations::{Relations, definition};
use crate::syntax::Relation;

/// A partial order on places. Invariant: a place has a higher number than those before it.
pub(super) struct Poset {
    pub(super) places: usize,
    pub(super) after: Table,
    pub(super) before: Table,
    pub(super) intervals: Table,
    /// The pairs with nothing between them, sorted.
    pub(super) steps: Vec<Cell>,
}

impl Poset {
    /// The order that `pairs` generate.
    pub(super) fn new(places: usize, mut pairs: Vec<Cell>, is_strict: bool) -> Self {
        let mut after = Table::empty(places);
        let mut before = Table::empty(places);
        let mut steps = Vec::new();
        pairs.sort_by_key(|&(a, b)| (std::cmp::Reverse(a), b));
        for (a, b) in pairs {
            if !after.contains((a, b)) {
                after.set((a, b), true);
                after.inherit(a, b);
                steps.push((a, b));
            }
        }
        steps.sort();
        for &(a, b) in &steps {
            before.set((b, a), true);
            before.inherit(b, a);
        }
        let mut intervals = after.clone();
        for place in 0..places {
            intervals.set((place, place), !is_strict);
        }
        Self {
            places,
            after,
            before,
            intervals,
            steps,
        }
    }

    pub(super) fn is_before(&self, a: usize, b: usize) -> bool {
        self.after.contains((a, b))
    }

    /// Whether the interval `[c, d]` stands in one of `relations` to the interval `[a, b]`.
    pub(super) fn relates(&self, relations: Relations, (a, b): Cell, (c, d): Cell) -> bool {
        let is_met = |relation| {
            definition(relation)
                .iter()
                .all(|comparison| comparison.holds([a, b, c, d], |x, y| self.is_before(x, y)))
        };
        relations.iter().any(is_met)
    }

    /// Where `left C right` holds, or the same with `D` or `T`.
    pub(super) fn binary(&self, binary: Binary, left: &Table, right: &Table) -> Table {
        let mut truth = Table::empty(self.places);
        match binary {
            Binary::C => left
                .cells()
                .for_each(|(a, m)| truth.add_to_row(a, right.row(m))),
            Binary::D => left
                .cells()
                .for_each(|(m, a)| truth.add_to_row(a, right.row(m))),
            Binary::T => {
                let mut starts = Table::empty(self.places);
                for (b, m) in left.cells() {
                    starts.set((m, b), true);
                }
                for (a, m) in right.cells() {
                    truth.add_to_row(a, starts.row(m));
                }
            }
        }
        truth.and(&self.intervals)
    }

    /// Where `<relation> operand` holds.
    pub(super) fn diamond(&self, relation: Relation, operand: &Table) -> Table {
        let proper = |table: Table| table.and(&self.after);
        match relation {
            Relation::Begins => self.earlier_end(operand),
            Relation::BeginsInverse => self.later_end(operand),
            Relation::Ends => self.later_start(operand),
            Relation::EndsInverse => self.earlier_start(operand),
            Relation::During => self.later_start(&self.earlier_end(operand)),
            Relation::DuringInverse => self.earlier_start(&self.later_end(operand)),
            Relation::Overlaps => self.later_start(&proper(self.later_end(operand))),
            Relation::OverlapsInverse => self.earlier_end(&proper(self.earlier_start(operand))),
            Relation::RightNeighbour => self.to_the_right(operand),
            Relation::LeftNeighbour => self.to_the_left(operand),
            Relation::After => self.to_the_right(&proper(operand.clone())),
            Relation::AfterInverse => self.to_the_left(&proper(operand.clone())),
            Relation::Later => self.later_end(&self.to_the_right(&proper(operand.clone()))),
            Relation::LaterInverse => {
                self.earlier_start(&self.to_the_left(&proper(operand.clone())))
            }
        }
    }

    fn earlier_end(&self, operand: &Table) -> Table {
        let mut truth = Table::empty(self.places);
        for a in 0..self.places {
            let row = truth.row_mut(a);
            // An end that is covered already adds nothing, so on a line only the first one is read.
            for (index, mut ends) in operand.row(a).iter().copied().enumerate() {
                while ends & !row[index] != 0 {
                    let bit = (ends & !row[index]).trailing_zeros() as usize;
                    table::add(row, self.after.row(64 * index + bit));
                    ends &= !(1 << bit);
                }
            }
        }
        truth
    }

    fn later_end(&self, operand: &Table) -> Table {
        let mut truth = Table::empty(self.places);
        for a in 0..self.places {
            let row = truth.row_mut(a);
            for (index, mut ends) in operand.row(a).iter().copied().enumerate().rev() {
                while ends & !row[index] != 0 {
                    let bit = (ends & !row[index]).ilog2() as usize;
                    table::add(row, self.before.row(64 * index + bit));
                    ends &= !(1 << bit);
                }
            }
        }
        truth.and(&self.intervals)
    }

    fn later_start(&self, operand: &Table) -> Table {
        let mut truth = Table::empty(self.places);
        for &(a, next) in self.steps.iter().rev() {
            truth.add_to_row(a, operand.row(next));
            truth.inherit(a, next);
        }
        truth
    }

    fn earlier_start(&self, operand: &Table) -> Table {
        let mut truth = Table::empty(self.places);
        for &(previous, a) in &self.steps {
            truth.add_to_row(a, operand.row(previous));
            truth.inherit(a, previous);
        }
        truth.and(&self.intervals)
    }

    fn to_the_right(&self, operand: &Table) -> Table {
        let mut truth = Table::empty(self.places);
        for b in 0..self.places {
            truth.set((0, b), !is_blank(operand.row(b)));
        }
        for a in 1..self.places {
            truth.inherit(a, 0);
        }
        truth.and(&self.intervals)
    }

    fn to_the_left(&self, operand: &Table) -> Table {
        let mut truth = Table::empty(self.places);
        let mut ends = vec![0; operand.row(0).len()];
        for c in 0..self.places {
            table::add(&mut ends, operand.row(c));
        }
        for a in ones(&ends) {
            truth.add_to_row(a, self.intervals.row(a));
        }
        truth
    }

    /// The ends of some interval that holds `c` and `d`, if they are not comparable.
    pub(super) fn around_incomparable(&self, c: usize, d: usize) -> Option<Cell> {
        if self.is_before(c, d) || self.is_before(d, c) {
            return None;
        }
        first_common(self.before.row(c), self.before.row(d))
            .zip(first_common(self.after.row(c), self.after.row(d)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A line or a forest, wide enough for rows of two words, with a few intervals picked out twice.
    fn sample(seed: usize) -> (Poset, [Table; 2]) {
        let places = [5, 9, 67][seed % 3];
        let scatter = |number: usize| (number + seed).wrapping_mul(2_654_435_761) >> 7;
        let parent = |place: usize| {
            if seed % 4 < 2 {
                place - 1
            } else {
                place - 1 - scatter(place) % place.min(3)
            }
        };
        let poset = Poset::new(
            places,
            (1..places).map(|place| (parent(place), place)).collect(),
            seed % 2 == 1,
        );
        let intervals: Vec<Cell> = poset.intervals.cells().collect();
        let tables = [100, 200].map(|offset| {
            let mut table = Table::empty(places);
            for pick in offset..offset + 1 + seed % 7 {
                table.set(intervals[scatter(pick) % intervals.len()], true);
            }
            table
        });
        (poset, tables)
    }

    #[test]
    fn whole_tables_agree_with_the_definitions() {
        for (poset, [left, right]) in (0..48).map(sample) {
            let agrees = |table: Table, holds: &dyn Fn(Cell) -> bool| {
                table
                    .cells()
                    .eq(poset.intervals.cells().filter(|&cell| holds(cell)))
            };
            for (relation, _) in Relation::SPELLINGS {
                let holds = |cell| {
                    left.cells()
                        .any(|other| poset.relates(relation.into(), cell, other))
                };
                assert!(
                    agrees(poset.diamond(relation, &left), &holds),
                    "{relation:?}"
                );
            }
            for binary in [Binary::C, Binary::D, Binary::T] {
                let is_witness =
                    |[first, second]: [Cell; 2]| left.contains(first) && right.contains(second);
                let holds = |cell| (0..poset.places).any(|m| is_witness(binary.intervals(cell, m)));
                assert!(
                    agrees(poset.binary(binary, &left, &right), &holds),
                    "{binary:?}"
                );
            }
        }
    }
}
