//! A branch read as a candidate model, and model-checked: where each subformula is true in it.
//!
//! An atom has the value that the branch asserts. Where the branch is silent, the atom has its
//! [default](Subformulas::true_by_default).

use super::bit_matrix::{BitMatrix, Cell};
use super::branch::{Assertion, Branch};
use super::subformulas::Subformulas;
use crate::dag::{Id, View};
use crate::logics::intervals::Intervals;
use crate::logics::intervals::operator::{Formulas, Modality, Operator, Point};
use crate::logics::intervals::read_model::Fact;
use crate::run::{Interrupt, Reservation, Run};
use crate::util::heap_size::vec_bytes;
use std::borrow::Cow;

pub(super) struct Candidate<'a> {
    pub(super) branch: &'a Branch,
    pub(super) subformulas: &'a Subformulas,
    /// The asserted literals that go against their atom's default, sorted by cell. These are what
    /// usually makes a universal false.
    pub(super) exceptions: Vec<Assertion>,
    /// For each positive subformula, where it is true. Invariant: only on intervals.
    truths: Vec<BitMatrix>,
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
        let is_literal = |formula| matches!(dag.view(formula), View::Atom(..));
        debug_assert!(
            !branch
                .complementary_pairs()
                .any(|[a, _]| is_literal(a.formula))
        );
        let is_exception = |assertion: &Assertion| {
            let formula = assertion.formula;
            let default = || subformulas.true_by_default.contains(&formula.positive());
            is_literal(formula) && formula.is_positive() != default()
        };
        let assertions = branch.assertions.iter().copied();
        let exceptions: Vec<Assertion> = assertions.filter(is_exception).collect();
        // In this order, the exceptions come up as the loop below reaches their atoms.
        let mut by_atom = exceptions.clone();
        by_atom.sort_by_key(|exception| exception.formula);
        let mut by_atom = by_atom.into_iter().peekable();

        let count = subformulas.formulas.len();
        let matrix_bytes = size_of::<BitMatrix>() + BitMatrix::heap_bytes_for(branch.poset.size);
        let reservation = run.reserve(count * matrix_bytes + 2 * vec_bytes(&exceptions))?;
        let mut candidate = Self {
            branch,
            subformulas,
            exceptions,
            truths: Vec::with_capacity(count),
            _reservation: reservation,
        };
        for &formula in &subformulas.formulas {
            let mut truth = candidate.evaluate(formula, dag, run)?;
            let is_about_formula = |exception: &Assertion| exception.formula.positive() == formula;
            while let Some(exception) = by_atom.next_if(is_about_formula) {
                truth.set(exception.cell, exception.formula.is_positive());
            }
            debug_assert!(truth.is_subset(&branch.poset.intervals));
            candidate.truths.push(truth);
        }
        debug_assert!(by_atom.peek().is_none());
        Ok(candidate)
    }

    /// Where the positive `formula` holds, given its operands. For an atom, this is its default.
    fn evaluate(&self, formula: Id, dag: &Formulas, run: &mut Run) -> Result<BitMatrix, Interrupt> {
        let poset = &self.branch.poset;
        let everywhere = || poset.intervals.clone();
        let nowhere = || BitMatrix::empty(poset.size);
        let words = poset.intervals.words();
        run.step(4 + (1 + dag.operands(formula).len()) * words / 32)?;
        Ok(match dag.view(formula) {
            View::Atom(..) if self.subformulas.true_by_default.contains(&formula) => everywhere(),
            View::Atom(..) => nowhere(),
            View::And(conjuncts) => {
                let mut truth = everywhere();
                for &conjunct in conjuncts {
                    let positive_truth = self.positive_truth(conjunct);
                    truth = if conjunct.is_positive() {
                        truth.and(positive_truth)
                    } else {
                        truth.without(positive_truth)
                    };
                }
                truth
            }
            View::Own(Operator::Pi, _) => everywhere().without(&poset.after),
            View::Own(&Operator::Modal(Modality::Binary(binary, [left, right])), _) => {
                let left = self.truth(left);
                let right = self.truth(right);
                // Each cell of an operand may cost a pass over one row.
                let row_words = (left.len() + right.len()) * words / poset.size;
                run.step(8 + words / 4 + row_words / 8)?;
                poset.binary(binary, &left, &right)
            }
            View::Own(&Operator::Modal(Modality::Related(relations, operand)), _) => {
                let operand = self.truth(operand);
                let mut truth = nowhere();
                if !operand.is_empty() {
                    for relation in relations.iter() {
                        run.step(8 + poset.size / 2 + words / 8)?;
                        truth = truth.or(&poset.diamond(relation, &operand));
                    }
                }
                truth
            }
            _ => {
                debug_assert_eq!(formula, Id::TRUE);
                everywhere()
            }
        })
    }

    /// The intervals on which `formula.positive()` holds.
    fn positive_truth(&self, formula: Id) -> &BitMatrix {
        &self.truths[self.subformulas.index(formula)]
    }

    /// The intervals on which `formula` holds.
    pub(super) fn truth(&self, formula: Id) -> Cow<'_, BitMatrix> {
        let positive_truth = self.positive_truth(formula);
        if formula.is_positive() {
            Cow::Borrowed(positive_truth)
        } else {
            Cow::Owned(self.branch.poset.intervals.clone().without(positive_truth))
        }
    }

    /// Whether `formula` holds on `cell`, which must be an interval.
    pub(super) fn holds(&self, formula: Id, cell: Cell) -> bool {
        debug_assert!(self.branch.poset.intervals.contains(cell));
        self.positive_truth(formula).contains(cell) == formula.is_positive()
    }

    /// The exceptions that lie on `cell`.
    pub(super) fn exceptions_on(&self, cell: Cell) -> impl Iterator<Item = &Assertion> {
        let first = self
            .exceptions
            .partition_point(|exception| exception.cell < cell);
        self.exceptions[first..]
            .iter()
            .take_while(move |exception| exception.cell == cell)
    }

    /// The candidate as a model with this start, unless it has too many points for a model.
    pub(super) fn model(
        &self,
        start: Cell,
        dag: &Formulas,
        run: &mut Run,
    ) -> Result<Option<Intervals>, Interrupt> {
        let poset = &self.branch.poset;
        if poset.size > Intervals::MOST_POINTS {
            return Ok(None);
        }
        // The positions become the points of the model.
        let narrow = |(a, b): Cell| (a as Point, b as Point);
        let fact = |formula, cell| Fact {
            interval: narrow(cell),
            formula,
        };
        let mut facts: Vec<Fact> = self
            .branch
            .groups()
            .map(|group| fact(group[0].formula, group[0].cell))
            .collect();
        for &atom in &self.subformulas.true_by_default {
            let truth = self.truth(atom);
            run.allocate(truth.len() * size_of::<Fact>());
            run.step(truth.len())?;
            facts.extend(truth.cells().map(|cell| fact(atom, cell)));
        }
        let order: Vec<_> = poset.covers.iter().copied().map(narrow).collect();
        Intervals::read(dag, poset.size, &order, narrow(start), facts, run).map(Some)
    }
}
