//! The models of interval logic: a finite partial order, stored as its transitive closure, with a
//! valuation of its intervals.

pub(crate) mod check;
mod display;
mod points;
#[cfg(feature = "serde")]
mod stored;
mod timeline;

use crate::model::{ModelError, Valuation, require};
use points::Points;
use std::collections::BTreeMap;
use timeline::Timeline;

/// The orders that intervals are taken from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Order {
    /// Partial orders in which every interval is linear: BCDT+.
    #[default]
    Branching,
    /// Linear orders: CDT.
    Linear,
}

/// A finite partial order, a valuation of its intervals, and the interval on which formulas are
/// evaluated. Points are numbered from 0, and an interval is a pair of them. An atom is false
/// wherever no valuation makes it true.
///
/// ```
/// use temporal_tableaux::{Cdt, Intervals, Logic, Valuation};
///
/// let mut model = Intervals::new(3, [(0, 1), (1, 2)], (0, 2))?;
/// model.set((0, 1), Valuation::from_iter([("p", true)]))?;
/// assert!(Cdt::default().check(&model, &"p C unit".parse()?)?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Intervals {
    /// For each point, the points after it. Invariant: transitive and irreflexive.
    after: Vec<Points>,
    valuations: BTreeMap<(usize, usize), Valuation>,
    start: (usize, usize),
}

impl Eq for Intervals {}

impl Intervals {
    /// The most points that a model may have.
    pub const MOST_POINTS: usize = 256;

    /// The order that the pairs in `before` generate, with no atom true anywhere.
    ///
    /// # Errors
    /// If the pairs have a cycle, a point does not exist, or `start` is no interval.
    pub fn new(
        points: usize,
        before: impl IntoIterator<Item = (usize, usize)>,
        start: (usize, usize),
    ) -> Result<Self, ModelError> {
        require!(
            (1..=Self::MOST_POINTS).contains(&points),
            "a model must have from 1 to {} points",
            Self::MOST_POINTS
        );
        let mut after = vec![Points::NONE; points];
        for (a, b) in before {
            require!(
                a < points && b < points,
                "{a} < {b} is about a point that does not exist"
            );
            after[a].insert(b);
        }
        // Warshall's algorithm for the transitive closure.
        for middle in 0..points {
            let after_middle = after[middle];
            for later in &mut after {
                if later.contains(middle) {
                    *later |= after_middle;
                }
            }
        }
        debug_assert!(is_transitive(&after));
        for (point, later) in after.iter().enumerate() {
            require!(
                !later.contains(point),
                "the order has a cycle through point {point}"
            );
        }
        let model = Self {
            after,
            valuations: BTreeMap::new(),
            start,
        };
        model.require_interval(start)?;
        Ok(model)
    }

    /// Whether `a ≤ b`.
    pub(super) fn has_interval(&self, (a, b): (usize, usize)) -> bool {
        (a == b && a < self.points()) || self.is_before(a, b)
    }

    fn require_interval(&self, (a, b): (usize, usize)) -> Result<(), ModelError> {
        require!(self.has_interval((a, b)), "[{a}, {b}] is not an interval");
        Ok(())
    }

    /// Says which atoms hold on an interval.
    ///
    /// # Errors
    /// If the pair is no interval.
    pub fn set(
        &mut self,
        interval: (usize, usize),
        valuation: Valuation,
    ) -> Result<(), ModelError> {
        self.require_interval(interval)?;
        self.valuations.insert(interval, valuation);
        Ok(())
    }

    /// How many points there are.
    pub fn points(&self) -> usize {
        self.after.len()
    }

    /// Whether `a < b`.
    pub fn is_before(&self, a: usize, b: usize) -> bool {
        a < self.points() && b < self.points() && self.after[a].contains(b)
    }

    /// The covering relation: the pairs `a < b` with nothing between them.
    #[doc(alias = "covers")]
    pub fn steps(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        self.after.iter().enumerate().flat_map(move |(a, &later)| {
            let immediately_later = later - later.image(&self.after);
            immediately_later.iter().map(move |b| (a, b))
        })
    }

    /// The intervals that have a valuation, in order.
    pub fn valuations(&self) -> impl Iterator<Item = ((usize, usize), &Valuation)> {
        self.valuations
            .iter()
            .map(|(&interval, valuation)| (interval, valuation))
    }

    /// The interval on which formulas are evaluated.
    pub fn start(&self) -> (usize, usize) {
        self.start
    }

    /// A picture in text of which atom holds on which intervals, if the order is linear.
    ///
    /// ```
    /// use temporal_tableaux::{Intervals, Valuation};
    ///
    /// let mut model = Intervals::new(4, [(0, 1), (1, 2), (2, 3)], (0, 3))?;
    /// model.set((1, 3), Valuation::from_iter([("roast", true)]))?;
    /// model.set((2, 2), Valuation::from_iter([("baste", true)]))?;
    /// assert_eq!(
    ///     model.timeline().unwrap(),
    ///     "         0  1  2  3\n\
    ///      (start)  |--------|\n\
    ///      roast       |-----|\n\
    ///      baste          *"
    /// );
    /// # Ok::<(), temporal_tableaux::ModelError>(())
    /// ```
    pub fn timeline(&self) -> Option<String> {
        Timeline::of(self).map(|timeline| timeline.to_string())
    }
}

/// Whether the relation that gives the points `after` each point is transitive.
fn is_transitive(after: &[Points]) -> bool {
    let is_closed = |&later: &Points| later.iter().all(|point| (after[point] - later).is_empty());
    after.iter().all(is_closed)
}
