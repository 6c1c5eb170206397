//! The model checker: verifies the class of an order, and evaluates a formula on it from the leaves
//! up.
//!
//! Each relation is evaluated from the ends that define it, and shares no code with the searches.
//! For `<D> φ`: take the intervals `[c, d]` with `φ` and one start c. They lie within just those
//! `[a, b]` that have a before c, and b after one of their ends. So an operator costs n² operations
//! on sets of points at most, and n if its operand holds on few intervals.

use super::points::Points;
use super::{Intervals, Order};
use crate::model::{CheckError, ModelError, require};
use crate::run::{Interrupt, Reservation, Run};
use crate::syntax::{Expr, Name, Op, Relation};
use crate::util::hash::Map;
use crate::util::heap_size::block_bytes;
use std::mem;
use std::rc::Rc;

/// This many operations on sets of points count as one step.
const OPERATIONS_PER_STEP: usize = 4;
/// What taking the [image](Points::image) of a set counts as.
const OPERATIONS_PER_IMAGE: usize = 4;
/// An estimate of the memory of a shared [`Value`], without its sets of points.
const BYTES_PER_VALUE: usize = 64;

/// The structures that count as models.
#[derive(Clone, Copy)]
pub(crate) struct ModelClass {
    pub(crate) order: Order,
    pub(crate) is_strict: bool,
}

/// A set of intervals: for each start, the ends.
type IntervalSet = Vec<Points>;

/// The intervals on which a subformula is true.
struct Value {
    intervals: IntervalSet,
    _reservation: Reservation,
}

/// Whether `formula` is true on the start of `model`. A model outside `class` is an error.
pub(crate) fn holds(
    model: &Intervals,
    formula: &Expr,
    class: ModelClass,
    run: &mut Run,
) -> Result<bool, CheckError> {
    let points = model.points();
    let (a, b) = model.start();
    let literals: usize = model
        .valuations()
        .map(|(_, valuation)| valuation.iter().len())
        .sum();
    let _atom_reservation = run.reserve(block_bytes::<(usize, usize)>(literals))?;
    run.step(points * points / OPERATIONS_PER_STEP + literals)?;
    let mut checker = Checker::new(model, class);
    checker.require_order(class.order)?;
    require!(
        !class.is_strict || a != b,
        "the start is a point, which the strict semantics lacks"
    );
    let root = run.with_scoped_memory(|run| {
        let post_order = run.post_order(formula)?;
        post_order.fold(|expr, operands| checker.visit(expr.op(), operands, run))
    })?;
    Ok(root.intervals[a].contains(b))
}

struct Checker<'a> {
    /// For each point, the points after it.
    after: &'a [Points],
    /// For each point, the points before it.
    before: Vec<Points>,
    all_intervals: IntervalSet,
    unit_intervals: IntervalSet,
    /// The intervals on which each atom is true.
    atoms: Map<&'a str, Vec<(usize, usize)>>,
    /// The operations on sets of points that have not been counted as steps yet.
    operations: usize,
}

impl<'a> Checker<'a> {
    fn new(model: &'a Intervals, class: ModelClass) -> Self {
        let after = &model.after[..];
        let mut before = vec![Points::NONE; model.points()];
        let mut all_intervals = after.to_vec();
        for (a, later) in after.iter().enumerate() {
            for b in later.iter() {
                before[b].insert(a);
            }
            if !class.is_strict {
                all_intervals[a].insert(a);
            }
        }
        let mut unit_intervals = vec![Points::NONE; model.points()];
        for (a, b) in model.steps() {
            unit_intervals[a].insert(b);
        }
        let mut atoms: Map<&str, Vec<_>> = Map::default();
        for (interval, valuation) in model.valuations() {
            for (name, is_true) in valuation.iter() {
                if is_true {
                    atoms.entry(name.as_str()).or_default().push(interval);
                }
            }
        }
        Self {
            after,
            before,
            all_intervals,
            unit_intervals,
            atoms,
            operations: 0,
        }
    }

    fn points(&self) -> usize {
        self.after.len()
    }

    /// Checks that the whole order is linear, or for a branching order that each interval is.
    fn require_order(&self, order: Order) -> Result<(), ModelError> {
        for d in 0..self.points() {
            for c in 0..d {
                if self.after[c].contains(d) || self.after[d].contains(c) {
                    continue;
                }
                require!(
                    order == Order::Branching,
                    "the order is not linear: {c} and {d} are not comparable"
                );
                if let Some(a) = (self.before[c] & self.before[d]).first()
                    && let Some(b) = (self.after[c] & self.after[d]).first()
                {
                    return Err(ModelError::new(format!(
                        "the interval [{a}, {b}] is not linear: {c} and {d} are not comparable"
                    )));
                }
            }
        }
        Ok(())
    }

    /// [Evaluates](Self::evaluate) one subformula, and counts the memory and steps for that.
    fn visit(
        &mut self,
        op: &Op,
        operands: &[Rc<Value>],
        run: &mut Run,
    ) -> Result<Rc<Value>, Interrupt> {
        let reservation = run.reserve(BYTES_PER_VALUE + block_bytes::<Points>(self.points()))?;
        let operand = |index: usize| match operands.get(index) {
            Some(value) => &value.intervals[..],
            None => &[],
        };
        let intervals = self.evaluate(op, operand(0), operand(1));
        let operations = self.points() + mem::take(&mut self.operations);
        run.step(2 + operations / OPERATIONS_PER_STEP)?;
        Ok(Rc::new(Value {
            intervals,
            _reservation: reservation,
        }))
    }

    /// Where `op` is true, given where its operands are. An operand that `op` lacks is empty.
    fn evaluate(&mut self, op: &Op, left: &[Points], right: &[Points]) -> IntervalSet {
        let all = &self.all_intervals;
        match op {
            Op::True => all.clone(),
            Op::False => self.no_intervals(),
            Op::Atom(name) => self.atom(name),
            Op::Not => self.complement(left),
            Op::And => self.with_ends(|a| left[a] & right[a]),
            Op::Or => self.with_ends(|a| left[a] | right[a]),
            Op::Implies => self.with_ends(|a| (all[a] - left[a]) | right[a]),
            Op::Iff => self.with_ends(|a| (left[a] & right[a]) | (all[a] - left[a] - right[a])),
            Op::Point => self.with_ends(Points::only),
            Op::Unit => self.unit_intervals.clone(),
            Op::Tail => self.chop(&self.unit_intervals.clone(), left),
            Op::Chop => self.chop(left, right),
            Op::ExtendLeft => self.extend_left(left, right),
            Op::ExtendRight => self.extend_right(left, right),
            &Op::SomeInterval(relation) => self.diamond(relation, left),
            &Op::EveryInterval(relation) => {
                let violated = self.diamond(relation, &self.complement(left));
                self.complement(&violated)
            }
            _ => unreachable!("{op:?} is not in the grammar"),
        }
    }

    fn no_intervals(&self) -> IntervalSet {
        vec![Points::NONE; self.points()]
    }

    /// The intervals `[a, b]` with b in `ends(a)`. Pairs that are no intervals are left out.
    fn with_ends(&self, ends: impl Fn(usize) -> Points) -> IntervalSet {
        (0..self.points())
            .map(|a| self.all_intervals[a] & ends(a))
            .collect()
    }

    fn complement(&self, intervals: &[Points]) -> IntervalSet {
        self.with_ends(|a| self.all_intervals[a] - intervals[a])
    }

    fn atom(&mut self, name: &Name) -> IntervalSet {
        let mut ends = self.no_intervals();
        if let Some(intervals) = self.atoms.get(name.as_str()) {
            for &(a, b) in intervals {
                ends[a].insert(b);
            }
            self.operations += intervals.len();
        }
        self.with_ends(|a| ends[a])
    }

    /// `left C right`: `left` holds on some `[a, m]`, and `right` on `[m, b]`.
    fn chop(&mut self, left: &[Points], right: &[Points]) -> IntervalSet {
        self.operations += left.iter().map(|middles| middles.len()).sum::<usize>();
        self.with_ends(|a| left[a].iter().fold(Points::NONE, |ends, m| ends | right[m]))
    }

    /// `left D right`: `left` holds on some `[m, a]`, and `right` on `[m, b]`.
    fn extend_left(&mut self, left: &[Points], right: &[Points]) -> IntervalSet {
        let mut ends = self.no_intervals();
        for m in 0..self.points() {
            for a in left[m].iter() {
                ends[a] |= right[m];
            }
            self.operations += left[m].len();
        }
        self.with_ends(|a| ends[a])
    }

    /// `left T right`: `left` holds on some `[b, m]`, and `right` on `[a, m]`.
    fn extend_right(&mut self, left: &[Points], right: &[Points]) -> IntervalSet {
        self.operations += self.points() * self.points() / 2;
        self.with_ends(|a| {
            let has_witness = |&b: &usize| !(left[b] & right[a]).is_empty();
            self.all_intervals[a].iter().filter(has_witness).collect()
        })
    }

    /// The intervals `[a, b]` to which some `[c, d]` of `witnesses` stands in `relation`.
    fn diamond(&mut self, relation: Relation, witnesses: &[Points]) -> IntervalSet {
        let after = self.after;
        let before = &self.before;
        let anywhere: Points = (0..self.points()).collect();
        let mut ends_by_start = self.no_intervals();
        // `ds` are the ends of the witnesses that start at c.
        for (c, &ds) in witnesses.iter().enumerate() {
            if ds.is_empty() {
                continue;
            }
            let just_c = Points::only(c);
            let proper_ds = ds & after[c];
            let anywhere_if_proper = if proper_ds.is_empty() {
                Points::NONE
            } else {
                anywhere
            };
            // These witnesses serve each interval with a in `starts` and b in `ends`.
            let (starts, ends) = match relation {
                Relation::After => (anywhere_if_proper, just_c),
                Relation::AfterInverse => (proper_ds, anywhere),
                Relation::Later => (anywhere_if_proper, before[c]),
                Relation::LaterInverse => (proper_ds.image(after), anywhere),
                Relation::Begins => (just_c, ds.image(after)),
                Relation::BeginsInverse => (just_c, ds.image(before)),
                Relation::Ends => (before[c], ds),
                Relation::EndsInverse => (after[c], ds),
                Relation::During => (before[c], ds.image(after)),
                Relation::DuringInverse => (after[c], ds.image(before)),
                Relation::Overlaps => (before[c], after[c] & ds.image(before)),
                Relation::OverlapsInverse => {
                    // Only here do the ends depend on the start, since d lies between a and b.
                    for a in after[c].iter() {
                        ends_by_start[a] |= (ds & after[a]).image(after);
                    }
                    self.operations += OPERATIONS_PER_IMAGE * after[c].len();
                    continue;
                }
                Relation::RightNeighbour => (anywhere, just_c),
                Relation::LeftNeighbour => (ds, anywhere),
            };
            for a in starts.iter() {
                ends_by_start[a] |= ends;
            }
            self.operations += starts.len() + ds.len();
        }
        for (ends, &all) in ends_by_start.iter_mut().zip(&self.all_intervals) {
            *ends = *ends & all;
        }
        ends_by_start
    }
}
