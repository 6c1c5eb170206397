//! Model extraction: from a saturated branch of either search to a model.

use super::Intervals;
use super::operator::{Formulas, Interval};
use crate::dag::{Id, View};
use crate::model::Valuation;
use crate::run::{Interrupt, Run};
use crate::syntax::Name;

/// An estimate of the memory of an interval's valuation, without its literals.
const BYTES_PER_VALUATION: usize = 64;

/// A formula that a branch makes true on an interval.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Fact {
    pub(super) interval: Interval,
    pub(super) formula: Id,
}

impl Intervals {
    /// The model of a saturated branch, with the order that the pairs in `order` generate.
    ///
    /// Of the `facts`, only the literals count.
    pub(super) fn read(
        dag: &Formulas,
        points: usize,
        order: &[Interval],
        start: Interval,
        mut facts: Vec<Fact>,
        run: &mut Run,
    ) -> Result<Self, Interrupt> {
        run.step(points * points)?;
        let widen = |(a, b): Interval| (a as usize, b as usize);
        let mut model = Self::new(points, order.iter().copied().map(widen), widen(start))
            .expect("a branch has a partial order");
        let as_literal = |fact: &Fact| match dag.view(fact.formula) {
            View::Atom(name, value) => Some((name, value)),
            _ => None,
        };
        facts.sort();
        for same_interval in facts.chunk_by(|a, b| a.interval == b.interval) {
            let interval = widen(same_interval[0].interval);
            let valuation: Valuation = same_interval.iter().filter_map(as_literal).collect();
            let literals = valuation.iter().len();
            run.allocate(BYTES_PER_VALUATION + literals * size_of::<(Name, bool)>());
            run.step(8 + 2 * same_interval.len())?;
            // A branch may negate an operand on a pair of points that it then leaves incomparable.
            if literals > 0 && model.has_interval(interval) {
                model.set(interval, valuation).expect("the interval exists");
            }
        }
        Ok(model)
    }
}
