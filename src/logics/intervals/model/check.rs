//! Verifies the class of an order, and evaluates a formula on it.
//!
//! Each relation is evaluated from the ends that define it, and shares no code with the searches.
//! For `<D> φ`: take the intervals `[c, d]` with `φ` and one start c. They lie within just those
//! `[a, b]` that have a before c, and b after one of their ends. So an operator costs n² operations
//! on sets of points at most, and n if its operand holds on few intervals.

use super::points::Points;
use super::{Intervals, Order};
use crate::model::{CheckError, require};
use crate::run::{Reservation, Run};
use crate::syntax::{Expr, Op, Relation};
use crate::util::hash::Map;
use crate::util::heap_size::block;
use std::rc::Rc;

/// The structures that count as models.
#[derive(Clone, Copy)]
pub(crate) struct Class {
    pub(crate) order: Order,
    pub(crate) is_strict: bool,
}

/// A set of intervals: for each start, the ends.
type Truth = Vec<Points>;

struct Checker<'a> {
    after: &'a [Points],
    before: Vec<Points>,
    intervals: Truth,
    units: Truth,
    /// Where each atom is true.
    atoms: Map<&'a str, Vec<(usize, usize)>>,
    /// Operations on sets of points since it was last reset.
    work: usize,
}

pub(crate) fn holds(
    model: &Intervals,
    formula: &Expr,
    class: Class,
    run: &mut Run,
) -> Result<bool, CheckError> {
    let points = model.points();
    let (a, b) = model.start();
    let literals: usize = model
        .valuations()
        .map(|(_, valuation)| valuation.iter().len())
        .sum();
    let _index = run.reserve(block::<(usize, usize)>(literals))?;
    run.step(points * points / 4 + literals)?;
    let mut checker = Checker::new(model, class);
    checker.verify(class.order)?;
    require!(
        !class.is_strict || a != b,
        "the start is a point, which the strict semantics lacks"
    );

    let truth = run.scoped(|run| {
        run.post_order(formula)?
            .fold(|expr, operands: &mut [Rc<(Truth, Reservation)>]| {
                let reservation = run.reserve(64 + block::<Points>(points))?;
                let operand =
                    |index: usize| operands.get(index).map_or(&[][..], |operand| &operand.0);
                let truth = checker.evaluate(expr.op(), operand(0), operand(1));
                run.step(2 + (points + std::mem::take(&mut checker.work)) / 4)
                    .map(|()| Rc::new((truth, reservation)))
            })
    })?;
    Ok(truth.0[a].contains(b))
}

impl<'a> Checker<'a> {
    fn new(model: &'a Intervals, class: Class) -> Self {
        let after = &model.after[..];
        let mut before = vec![Points::NONE; model.points()];
        let mut intervals = after.to_vec();
        let mut units = before.clone();
        for a in 0..model.points() {
            for b in after[a].iter() {
                before[b] |= Points::only(a);
            }
            intervals[a] |= if class.is_strict {
                Points::NONE
            } else {
                Points::only(a)
            };
        }
        for (a, b) in model.steps() {
            units[a] |= Points::only(b);
        }
        let mut atoms = Map::<&str, Vec<_>>::default();
        for (interval, valuation) in model.valuations() {
            for (name, _) in valuation.iter().filter(|&(_, is_true)| is_true) {
                atoms.entry(name.as_str()).or_default().push(interval);
            }
        }
        Self {
            after,
            before,
            intervals,
            units,
            atoms,
            work: 0,
        }
    }

    fn verify(&self, order: Order) -> Result<(), CheckError> {
        let Self { after, before, .. } = self;
        for (c, d) in (0..after.len()).flat_map(|d| (0..d).map(move |c| (c, d))) {
            if !after[c].contains(d) && !after[d].contains(c) {
                require!(
                    order == Order::Branching,
                    "the order is not linear: {c} and {d} are not comparable"
                );
                let around = (before[c] & before[d])
                    .first()
                    .zip((after[c] & after[d]).first());
                let (a, b) = around.unwrap_or_default();
                require!(
                    around.is_none(),
                    "the interval [{a}, {b}] is not linear: {c} and {d} are not comparable"
                );
            }
        }
        Ok(())
    }

    /// The intervals that have the `ends` that go with their start.
    fn by_start(&self, ends: impl Fn(usize) -> Points) -> Truth {
        self.intervals
            .iter()
            .enumerate()
            .map(|(a, &all)| all & ends(a))
            .collect()
    }

    fn complement(&self, truth: &[Points]) -> Truth {
        let mut rest = self.intervals.clone();
        for (all, &ends) in rest.iter_mut().zip(truth) {
            *all = *all - ends;
        }
        rest
    }

    fn evaluate(&mut self, op: &Op, left: &[Points], right: &[Points]) -> Truth {
        let all = &self.intervals;
        match op {
            Op::True => all.clone(),
            Op::False => self.by_start(|_| Points::NONE),
            Op::Atom(name) => {
                let mut truth = self.by_start(|_| Points::NONE);
                let places = self.atoms.get(name.as_str()).map_or(&[][..], Vec::as_slice);
                for &(a, b) in places.iter() {
                    truth[a] |= Points::only(b);
                }
                self.work += places.len();
                self.by_start(|a| truth[a])
            }
            Op::Not => self.complement(left),
            Op::And => self.by_start(|a| left[a] & right[a]),
            Op::Or => self.by_start(|a| left[a] | right[a]),
            Op::Implies => self.by_start(|a| (all[a] - left[a]) | right[a]),
            Op::Iff => self.by_start(|a| (left[a] & right[a]) | (all[a] - left[a] - right[a])),
            Op::Point => self.by_start(Points::only),
            Op::Unit => self.units.clone(),
            Op::Tail => self.chop(&self.units.clone(), left),
            Op::Chop => self.chop(left, right),
            Op::ExtendLeft => {
                let mut truth = self.by_start(|_| Points::NONE);
                for m in 0..left.len() {
                    for a in left[m].iter() {
                        truth[a] |= right[m];
                    }
                    self.work += left[m].len();
                }
                self.by_start(|a| truth[a])
            }
            Op::ExtendRight => {
                self.work += all.len() * all.len() / 2;
                let ends = |a: usize| {
                    all[a]
                        .iter()
                        .filter(move |&b| !(left[b] & right[a]).is_empty())
                };
                self.by_start(|a| ends(a).fold(Points::NONE, |found, b| found | Points::only(b)))
            }
            &Op::SomeInterval(relation) => self.diamond(relation, left),
            &Op::EveryInterval(relation) => {
                let broken = self.diamond(relation, &self.complement(left));
                self.complement(&broken)
            }
            _ => unreachable!("{op:?} is not in the grammar"),
        }
    }

    fn chop(&mut self, left: &[Points], right: &[Points]) -> Truth {
        self.work += left.iter().map(|middles| middles.len()).sum::<usize>();
        self.by_start(|a| left[a].iter().fold(Points::NONE, |ends, m| ends | right[m]))
    }

    /// The intervals `[a, b]` to which some `[c, d]` of `witnesses` stands in `relation`.
    fn diamond(&mut self, relation: Relation, witnesses: &[Points]) -> Truth {
        let Self {
            after,
            before,
            intervals,
            work,
            ..
        } = self;
        let anywhere = (0..after.len()).fold(Points::NONE, |all, point| all | Points::only(point));
        let mut truth = vec![Points::NONE; after.len()];
        for (c, &ds) in witnesses
            .iter()
            .enumerate()
            .filter(|(_, ds)| !ds.is_empty())
        {
            let just_c = Points::only(c);
            let proper_ds = ds & after[c];
            let if_proper = if proper_ds.is_empty() {
                Points::NONE
            } else {
                anywhere
            };
            // The starts a, and the ends b, that these witnesses serve.
            let (starts, ends) = match relation {
                Relation::After => (if_proper, just_c),
                Relation::AfterInverse => (proper_ds, anywhere),
                Relation::Later => (if_proper, before[c]),
                Relation::LaterInverse => (proper_ds.image(after), anywhere),
                Relation::Begins => (just_c, ds.image(after)),
                Relation::BeginsInverse => (just_c, ds.image(before)),
                Relation::Ends => (before[c], ds),
                Relation::EndsInverse => (after[c], ds),
                Relation::During => (before[c], ds.image(after)),
                Relation::DuringInverse => (after[c], ds.image(before)),
                Relation::Overlaps => (before[c], after[c] & ds.image(before)),
                Relation::OverlapsInverse => {
                    // Here alone the ends depend on the start, as d lies between them.
                    for a in after[c].iter() {
                        truth[a] |= (ds & after[a]).image(after);
                    }
                    *work += 4 * after[c].len();
                    continue;
                }
                Relation::RightNeighbour => (anywhere, just_c),
                Relation::LeftNeighbour => (ds, anywhere),
            };
            for a in starts.iter() {
                truth[a] |= ends;
            }
            *work += starts.len() + ds.len();
        }
        truth
            .into_iter()
            .zip(intervals)
            .map(|(ends, all)| ends & *all)
            .collect()
    }
}
