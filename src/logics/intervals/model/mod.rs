//! The models of interval logic.

pub(crate) mod check;
mod points;
#[cfg(feature = "serde")]
mod stored;
mod timeline;

use crate::model::{ModelError, Valuation, require};
use crate::util::dot::{Dot, ToDot};
use crate::util::hash::Map;
use points::Points;
use std::collections::BTreeMap;
use std::fmt;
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
/// evaluated. Points are numbered from 0, and an interval is a pair of them. An atom is false wherever
/// no valuation makes it true.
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
            after[a] |= Points::only(b);
        }
        for (middle, point) in
            (0..points).flat_map(|middle| (0..points).map(move |point| (middle, point)))
        {
            if after[point].contains(middle) {
                after[point] = after[point] | after[middle];
            }
        }
        let model = Self {
            after,
            valuations: BTreeMap::new(),
            start,
        };
        (0..points).try_for_each(|point| {
            require!(
                !model.is_before(point, point),
                "the order has a cycle through point {point}"
            );
            Ok(())
        })?;
        model.require_interval(start).map(|()| model)
    }

    fn require_interval(&self, (a, b): (usize, usize)) -> Result<(), ModelError> {
        require!(
            (a == b && a < self.points()) || self.is_before(a, b),
            "[{a}, {b}] is not an interval"
        );
        Ok(())
    }

    /// Says which atoms hold on an interval.
    ///
    /// # Errors
    /// If it is no interval.
    pub fn set(
        &mut self,
        interval: (usize, usize),
        valuation: Valuation,
    ) -> Result<(), ModelError> {
        self.require_interval(interval)
            .map(|()| drop(self.valuations.insert(interval, valuation)))
    }

    /// How many points there are.
    pub fn points(&self) -> usize {
        self.after.len()
    }

    /// Whether `a < b`.
    pub fn is_before(&self, a: usize, b: usize) -> bool {
        a < self.points() && b < self.points() && self.after[a].contains(b)
    }

    /// The pairs `a < b` with nothing between them.
    pub fn steps(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        let next = |after: Points| after - after.image(&self.after);
        self.after
            .iter()
            .enumerate()
            .flat_map(move |(a, &after)| next(after).iter().map(move |b| (a, b)))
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

    /// A picture in text of which atom holds over which stretch, if the order is linear.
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

/// The order, the start and the valuations; then the [timeline](Intervals::timeline), if there is one with an atom on it.
impl fmt::Display for Intervals {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} {}",
            self.points(),
            if self.points() == 1 {
                "point"
            } else {
                "points"
            }
        )?;
        let mut last = None;
        for (a, b) in self.steps() {
            match last.replace(b) {
                Some(end) if end == a => write!(f, " < {b}")?,
                end => write!(f, "{} {a} < {b}", if end.is_some() { "," } else { ":" })?,
            }
        }
        write!(f, "\nstart on [{}, {}]", self.start.0, self.start.1)?;
        self.valuations()
            .try_for_each(|((a, b), valuation)| write!(f, "\n[{a}, {b}]: {valuation}"))?;
        let worth_drawing = Timeline::of(self).filter(Timeline::has_atoms);
        worth_drawing.map_or(Ok(()), |timeline| write!(f, "\n\n{timeline}"))
    }
}

/// A linear order is a timeline. Any other is a graph in black, in which an interval with a valuation is a blue arc,
/// and the start a bold one.
impl ToDot for Intervals {
    fn to_dot(&self) -> String {
        if let Some(timeline) = Timeline::of(self) {
            return timeline.to_dot();
        }
        let mut dot = Dot::new("intervals", "rankdir=LR");
        for point in 0..self.points() {
            dot.node(&format!("c{point}"), &point.to_string(), "shape=circle");
        }
        for (a, b) in self.steps() {
            dot.edge(&format!("c{a}"), &format!("c{b}"), "", "weight=20");
        }
        let mut captions: Map<_, _> = self
            .valuations()
            .map(|(interval, valuation)| (interval, valuation.to_string()))
            .collect();
        captions
            .entry(self.start)
            .or_default()
            .insert_str(0, "start ");
        captions.sort_keys();
        for ((a, b), caption) in captions {
            let style = if (a, b) == self.start {
                "bold"
            } else {
                "dashed"
            };
            dot.edge(
                &format!("c{a}"),
                &format!("c{b}"),
                caption.trim_end(),
                &format!(r##"style={style} arrowhead=none color="#1a5fb4" fontcolor="#1a5fb4""##),
            );
        }
        dot.finish()
    }
}
