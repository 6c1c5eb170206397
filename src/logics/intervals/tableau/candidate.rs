//! A branch taken as a model: where each subformula is true in it.

use super::branch::{Assertion, Branch};
use super::subformulas::Subformulas;
use super::table::{Cell, Table};
use crate::dag::{Id, View};
use crate::logics::intervals::Intervals;
use crate::logics::intervals::operator::{Formulas, Modality, Operator, Point};
use crate::run::{Interrupt, Reservation, Run};
use crate::util::heap_size::{array, block};
use std::borrow::Cow;

pub(super) struct Candidate<'a> {
    pub(super) branch: &'a Branch,
    pub(super) subformulas: &'a Subformulas,
    /// The literals that go against their atom's default, sorted by cell. These are what falsifies a universal.
    pub(super) exceptions: Vec<Assertion>,
    /// One for each positive subformula. Invariant: it holds only intervals.
    tables: Vec<Table>,
    _reservation: Reservation,
}

impl<'a> Candidate<'a> {
    /// `branch` must not assert an atom and its negation on one cell.
    pub(super) fn of(
        branch: &'a Branch,
        subformulas: &'a Subformulas,
        dag: &Formulas,
        run: &mut Run,
    ) -> Result<Self, Interrupt> {
        let is_exception = |assertion: &&Assertion| match dag.view(assertion.formula) {
            View::Atom(_, value) => {
                value
                    != subformulas
                        .true_by_default
                        .contains(&assertion.formula.positive())
            }
            _ => false,
        };
        let exceptions: Vec<Assertion> = branch
            .assertions
            .iter()
            .filter(is_exception)
            .copied()
            .collect();
        let mut by_atom = exceptions.clone();
        by_atom.sort_by_key(|exception| exception.formula);
        let mut by_atom = by_atom.into_iter().peekable();

        let count = subformulas.formulas.len();
        let table = size_of::<Table>() + block::<u64>(branch.poset.intervals.words());
        let reservation = run.reserve(count * table + 2 * array(&exceptions))?;
        let mut candidate = Self {
            branch,
            subformulas,
            exceptions,
            tables: Vec::with_capacity(count),
            _reservation: reservation,
        };
        for &formula in &subformulas.formulas {
            let mut table = candidate.evaluate(formula, dag, run)?;
            while let Some(exception) =
                by_atom.next_if(|exception| exception.formula.positive() == formula)
            {
                table.set(exception.cell, exception.formula.is_positive());
            }
            candidate.tables.push(table);
        }
        Ok(candidate)
    }

    /// Where `formula` holds, given its operands; for an atom, its default.
    fn evaluate(&self, formula: Id, dag: &Formulas, run: &mut Run) -> Result<Table, Interrupt> {
        let poset = &self.branch.poset;
        let everywhere = || poset.intervals.clone();
        let nowhere = || Table::empty(poset.places);
        let words = poset.intervals.words();
        run.step(4 + (1 + dag.operands(formula).len()) * words / 32)?;
        Ok(match dag.view(formula) {
            View::Atom(..) if !self.subformulas.true_by_default.contains(&formula) => nowhere(),
            View::And(conjuncts) => conjuncts.iter().fold(everywhere(), |all, &conjunct| {
                let table = &self.tables[self.subformulas.place(conjunct)];
                if conjunct.is_positive() {
                    all.and(table)
                } else {
                    all.without(table)
                }
            }),
            View::Own(Operator::Pi, _) => everywhere().without(&poset.after),
            View::Own(&Operator::Modal(Modality::Binary(binary, operands)), _) => {
                let [left, right] = operands.map(|operand| self.truth(operand));
                run.step(8 + words / 4 + (left.len() + right.len()) * words / poset.places / 8)?;
                poset.binary(binary, &left, &right)
            }
            View::Own(&Operator::Modal(Modality::Related(relations, operand)), _) => {
                let operand = self.truth(operand);
                let mut truth = nowhere();
                for relation in relations.iter().filter(|_| !operand.is_empty()) {
                    run.step(8 + poset.places / 2 + words / 8)?;
                    truth = truth.or(&poset.diamond(relation, &operand));
                }
                truth
            }
            _ => everywhere(),
        })
    }

    /// The intervals on which `formula` holds.
    pub(super) fn truth(&self, formula: Id) -> Cow<'_, Table> {
        let table = &self.tables[self.subformulas.place(formula)];
        if formula.is_positive() {
            Cow::Borrowed(table)
        } else {
            Cow::Owned(self.branch.poset.intervals.clone().without(table))
        }
    }

    /// Whether `formula` holds on `cell`, which is an interval.
    pub(super) fn holds(&self, formula: Id, cell: Cell) -> bool {
        self.tables[self.subformulas.place(formula)].contains(cell) == formula.is_positive()
    }

    /// The candidate as a model with this start, unless it has too many points for one.
    pub(super) fn model(
        &self,
        start: Cell,
        dag: &Formulas,
        run: &mut Run,
    ) -> Result<Option<Intervals>, Interrupt> {
        let poset = &self.branch.poset;
        if poset.places > Intervals::MOST_POINTS {
            return Ok(None);
        }
        let narrow = |(a, b): Cell| (a as Point, b as Point);
        let mut literals: Vec<_> = self
            .branch
            .groups()
            .map(|group| (narrow(group[0].cell), group[0].formula))
            .collect();
        for &atom in &self.subformulas.true_by_default {
            let truth = self.truth(atom);
            run.allocate(12 * truth.len());
            run.step(truth.len())?;
            literals.extend(truth.cells().map(|cell| (narrow(cell), atom)));
        }
        let order: Vec<_> = poset.steps.iter().copied().map(narrow).collect();
        Intervals::read(dag, poset.places, &order, narrow(start), literals, run).map(Some)
    }
}
