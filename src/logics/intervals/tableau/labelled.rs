//! Labelled formulas over named points: their Boolean rules, and the order as a theory.
//!
//! Two names may mean one point. In a linear order `a ≤ b` is the negation of `b < a`, and `a = b` is
//! both `a ≤ b` and `b ≤ a`. In a branching one `a = b` is a formula of its own, and a negation is no edge.

use super::heights::{Edge, Heights};
use crate::dag::{Id, View};
use crate::logics::intervals::operator::{Formulas, Interval, Operator, Point};
use crate::logics::intervals::relations::{Comparison, End};
use crate::logics::intervals::{Cdt, Order};
use crate::sat::{Expansion, TheoryPropagator};
use crate::util::hash::Map;
use crate::util::heap_size::HeapSize;
use crate::util::heap_size::{array, block};
use smallvec::{SmallVec, smallvec};

/// Where a point comes from.
#[derive(Clone, Copy)]
pub(super) struct Origin {
    /// How many witnesses lie on the way to it.
    pub(super) generation: u32,
    /// The labelled formula whose witness it is an end of; `None` for the first interval.
    pub(super) existential: Option<Id>,
    /// Whether it is the second end. The one point of `C`, `D` or `T` counts as a first.
    pub(super) is_end: bool,
}

pub(super) struct Labelled {
    pub(super) dag: Formulas,
    pub(super) logic: Cdt,
    pub(super) origins: Vec<Origin>,
    /// What the rules have added to each formula so far: its instances, or the placing of its witness.
    pub(super) consequences: Map<Id, Vec<Id>>,
    pub(super) heights: Heights,
    /// Where each edge in `heights` starts, with the place at which it was assumed.
    assumed: Vec<(usize, Point)>,
    /// If they are wanted: the sets of comparisons that were found to be impossible.
    pub(super) impossible: Option<Vec<Vec<Id>>>,
}

impl Labelled {
    pub(super) fn new(dag: Formulas, logic: Cdt) -> Self {
        Self {
            dag,
            logic,
            origins: Vec::new(),
            consequences: Map::default(),
            heights: Heights::default(),
            assumed: Vec::new(),
            impossible: None,
        }
    }

    pub(super) fn heap_bytes(&self) -> usize {
        let noted = self
            .impossible
            .as_ref()
            .map_or(0, |sets| array(sets) + sets.len() * block::<Id>(4));
        let lists = self.consequences.heap_bytes() + self.consequences.len() * block::<Id>(2);
        array(&self.origins) + array(&self.assumed) + self.heights.heap_bytes() + lists + noted
    }

    pub(super) fn new_point(&mut self, origin: Origin) -> Point {
        self.origins.push(origin);
        self.heights.reach(self.points());
        self.points() as Point - 1
    }

    pub(super) fn points(&self) -> usize {
        self.origins.len()
    }

    /// The generation of the younger end.
    pub(super) fn generation(&self, (a, b): Interval) -> u32 {
        self.origins[a as usize]
            .generation
            .max(self.origins[b as usize].generation)
    }

    pub(super) fn before(&mut self, a: Point, b: Point) -> Id {
        if a == b {
            Id::FALSE
        } else {
            self.dag.own_costing(Operator::Before(a, b), [1, 0])
        }
    }

    pub(super) fn same(&mut self, a: Point, b: Point) -> Id {
        match self.logic.order {
            _ if a == b => Id::TRUE,
            Order::Branching => self
                .dag
                .own_costing(Operator::Same(a.min(b), a.max(b)), [0, 0]),
            Order::Linear => {
                let neither_is_first = [!self.before(a, b), !self.before(b, a)];
                self.dag.and(neither_is_first)
            }
        }
    }

    fn at_most(&mut self, a: Point, b: Point) -> Id {
        match self.logic.order {
            Order::Linear => !self.before(b, a),
            Order::Branching => {
                let cases = [self.same(a, b), self.before(a, b)];
                self.dag.or(cases)
            }
        }
    }

    pub(super) fn is_interval(&mut self, (a, b): Interval) -> Id {
        if self.logic.is_strict {
            self.before(a, b)
        } else {
            self.at_most(a, b)
        }
    }

    /// That all of `comparisons` hold of `[a, b, c, d]`.
    pub(super) fn all(&mut self, comparisons: &[Comparison], ends: [Point; 4]) -> Id {
        let at = |end: End| ends[end as usize];
        let formula = |comparison: &Comparison| match *comparison {
            Comparison::Less(x, y) => self.before(at(x), at(y)),
            Comparison::AtMost(x, y) => self.at_most(at(x), at(y)),
            Comparison::Equal(x, y) => self.same(at(x), at(y)),
        };
        let formulas: SmallVec<[Id; 5]> = comparisons.iter().map(formula).collect();
        self.dag.and(formulas)
    }

    /// That `interval` is one, and `formula` holds on it.
    pub(super) fn asserted(&mut self, formula: Id, interval @ (a, b): Interval) -> Id {
        match self.dag.view(formula) {
            _ if a == b && self.logic.is_strict => Id::FALSE,
            View::Constant(false) => Id::FALSE,
            View::Constant(true) => self.is_interval(interval),
            View::Own(Operator::Pi, true) => self.same(a, b),
            View::Own(Operator::Pi, false) => self.before(a, b),
            _ => self.dag.own_costing(
                Operator::Asserted(formula, interval),
                [self.dag.cost(formula), 0],
            ),
        }
    }

    /// The edges that `formula` puts into the order.
    pub(super) fn edges(&self, formula: Id) -> SmallVec<[Edge; 2]> {
        let edge = |from, to, is_strict| Edge {
            from,
            to,
            is_strict,
            reason: formula,
        };
        match self.dag.view(formula) {
            View::Own(&Operator::Before(a, b), true) => smallvec![edge(a, b, true)],
            View::Own(&Operator::Before(a, b), false) if self.logic.order == Order::Linear => {
                smallvec![edge(b, a, false)]
            }
            View::Own(&Operator::Same(a, b), true) => {
                smallvec![edge(a, b, false), edge(b, a, false)]
            }
            _ => SmallVec::new(),
        }
    }

    /// If `formula` is a negation that the edges so far contradict: it, with their reasons.
    pub(super) fn false_denial(&mut self, formula: Id) -> Option<Vec<Id>> {
        // A path between points of different heights has a `<` in it, and one on the level has none.
        let (View::Own(&(Operator::Before(a, b) | Operator::Same(a, b)), false), Some(false)) =
            (self.dag.view(formula), self.favours(formula))
        else {
            return None;
        };
        let mut impossible = self.heights.path(a, b)?;
        impossible.push(formula);
        self.note_impossible(&impossible);
        Some(impossible)
    }

    fn note_impossible(&mut self, comparisons: &[Id]) {
        if let Some(impossible) = &mut self.impossible {
            impossible.push(comparisons.to_vec());
        }
    }

    /// What comes with any formula on `interval`: that it is an interval, and lacks the negation.
    pub(super) fn routine(&mut self, formula: Id, interval: Interval) -> [Id; 2] {
        [
            self.is_interval(interval),
            !self.asserted(!formula, interval),
        ]
    }

    /// The α rule of a formula that gains parts as the search goes on.
    fn growing(&self, formula: Id, rule: &'static str, first: &[Id]) -> Expansion {
        let later = self.consequences.get(&formula).into_iter().flatten();
        Expansion::alpha(rule, first.iter().chain(later).copied()).kept()
    }
}

impl TheoryPropagator for Labelled {
    fn expand(&mut self, formula: Id) -> Expansion {
        match self.dag.view(formula) {
            View::Own(&Operator::Start(root, interval), true) => {
                let parts = [
                    self.asserted(root, interval),
                    self.dag.own(Operator::Linearity),
                ];
                Expansion::alpha("start", parts)
            }
            View::Own(Operator::Linearity, true) => self.growing(formula, "linear", &[]),
            View::Own(&Operator::Asserted(inner, interval), true) => {
                let rule = match self.dag.view(inner) {
                    View::And(_) | View::NotAnd(_) => {
                        return self
                            .dag
                            .expand(inner)
                            .map(|part| self.asserted(part, interval))
                            .kept();
                    }
                    View::Own(&Operator::Modal(modality), sign) => modality.rule(sign),
                    _ => "atom",
                };
                let first = self.routine(inner, interval);
                self.growing(formula, rule, &first)
            }
            View::Own(Operator::Transitivity(cases), true) => Expansion {
                premises: cases.len() - 1,
                ..Expansion::beta("<", cases.iter().copied())
            },
            _ => self.dag.expand(formula),
        }
    }

    fn assume(&mut self, formula: Id, place: usize) -> Result<(), Vec<Id>> {
        let edges = self.edges(formula);
        if edges.is_empty() {
            return self.false_denial(formula).map_or(Ok(()), Err);
        }
        for edge in edges {
            if let Err(cycle) = self.heights.add(edge) {
                self.retract(place);
                self.note_impossible(&cycle);
                return Err(cycle);
            }
            self.assumed.push((place, edge.from));
        }
        Ok(())
    }

    fn retract(&mut self, place: usize) {
        while let Some((_, point)) = self.assumed.pop_if(|(assumed_at, _)| *assumed_at >= place) {
            self.heights.remove(point);
        }
    }

    fn favours(&self, formula: Id) -> Option<bool> {
        match self.dag.view(formula) {
            View::Own(&Operator::Before(a, b), sign) => {
                Some((self.heights.of(a) < self.heights.of(b)) == sign)
            }
            View::Own(&Operator::Same(a, b), sign) => {
                Some((self.heights.of(a) == self.heights.of(b)) == sign)
            }
            _ => None,
        }
    }

    fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.heights.work) / 4
    }
}
