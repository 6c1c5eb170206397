//! Labelled formulas over named points: their Boolean rules, and the order as an SMT theory.
//!
//! Two names may mean one point. In a linear order, `a ≤ b` is the negation of `b < a`, and `a = b`
//! is both `a ≤ b` and `b ≤ a`. In a branching order, `a = b` is a formula of its own, and a
//! negated comparison adds no edge to the [graph of the order](super::order_graph).

use super::order_graph::{Edge, OrderGraph};
use crate::dag::{Costs, Id, View};
use crate::logics::intervals::operator::{Formulas, Interval, NO_COSTS, Operator, Point};
use crate::logics::intervals::relations::{Comparison, End};
use crate::logics::intervals::{Cdt, Order};
use crate::sat::{Expansion, TheoryPropagator};
use crate::util::hash::Map;
use crate::util::heap_size::{HeapSize, block_bytes, vec_bytes};
use smallvec::{SmallVec, smallvec};

/// The costs of `a < b` and of its negation. β rules try to let points coincide first.
const BEFORE_COSTS: Costs = Costs {
    asserted: 1,
    negated: 0,
};

// Typical lengths of lists, for the estimate of memory.
const COMPARISONS_PER_CONFLICT: usize = 4;
const CONSEQUENCES_PER_FORMULA: usize = 2;

/// Where a point comes from.
#[derive(Clone, Copy)]
pub(super) struct Origin {
    /// 0 for the first interval. A witness is one generation younger than its existential.
    pub(super) generation: u32,
    /// The labelled existential whose witness the point is an end of, or `None` for the first
    /// interval.
    pub(super) existential: Option<Id>,
    pub(super) endpoint: Endpoint,
}

/// Which end of an interval a point was named as.
#[derive(Clone, Copy)]
pub(super) enum Endpoint {
    /// The one point that witnesses `C`, `D` or `T` also counts as a start.
    Start,
    End,
}

/// An edge that the solver has assumed.
struct AssumedEdge {
    /// Where on the solver's trail the reason for the edge stands.
    trail_index: usize,
    from: Point,
}

pub(super) struct LabelledFormulas {
    pub(super) dag: Formulas,
    pub(super) logic: Cdt,
    /// One for each point.
    pub(super) origins: Vec<Origin>,
    /// What the rules have concluded from each formula so far: the instances of a universal, or
    /// what an existential says of its witness.
    pub(super) consequences: Map<Id, Vec<Id>>,
    /// The comparisons that the solver has assumed.
    pub(super) graph: OrderGraph,
    /// One for each edge in `graph`, in the order of the trail.
    assumed: Vec<AssumedEdge>,
    /// The sets of comparisons that were found to contradict the axioms of an order, if they are
    /// [kept](Self::keep_order_conflicts).
    pub(super) order_conflicts: Option<Vec<Vec<Id>>>,
}

impl LabelledFormulas {
    pub(super) fn new(dag: Formulas, logic: Cdt) -> Self {
        Self {
            dag,
            logic,
            origins: Vec::new(),
            consequences: Map::default(),
            graph: OrderGraph::default(),
            assumed: Vec::new(),
            order_conflicts: None,
        }
    }

    /// Keeps the conflicts of the order from now on. An explanation shows them as rules.
    pub(super) fn keep_order_conflicts(&mut self) {
        self.order_conflicts = Some(Vec::new());
    }

    pub(super) fn heap_bytes(&self) -> usize {
        let mut bytes =
            vec_bytes(&self.origins) + vec_bytes(&self.assumed) + self.graph.heap_bytes();
        bytes += self.consequences.heap_bytes();
        bytes += self.consequences.len() * block_bytes::<Id>(CONSEQUENCES_PER_FORMULA);
        if let Some(conflicts) = &self.order_conflicts {
            bytes += vec_bytes(conflicts)
                + conflicts.len() * block_bytes::<Id>(COMPARISONS_PER_CONFLICT);
        }
        bytes
    }

    /// Names an end of the first interval.
    pub(super) fn new_initial_point(&mut self, endpoint: Endpoint) -> Point {
        self.new_point(Origin {
            generation: 0,
            existential: None,
            endpoint,
        })
    }

    pub(super) fn new_point(&mut self, origin: Origin) -> Point {
        let point = self.points() as Point;
        self.origins.push(origin);
        self.graph.grow_to(self.points());
        point
    }

    /// How many points have been named.
    pub(super) fn points(&self) -> usize {
        self.origins.len()
    }

    pub(super) fn point_generation(&self, point: Point) -> u32 {
        self.origins[point as usize].generation
    }

    /// The generation of the younger end.
    pub(super) fn generation(&self, (a, b): Interval) -> u32 {
        self.point_generation(a).max(self.point_generation(b))
    }

    /// The formula `a < b`.
    pub(super) fn before(&mut self, a: Point, b: Point) -> Id {
        if a == b {
            Id::FALSE
        } else {
            self.dag
                .own_with_costs(Operator::Before(a, b), BEFORE_COSTS)
        }
    }

    /// The formula `a = b`.
    pub(super) fn same(&mut self, a: Point, b: Point) -> Id {
        if a == b {
            return Id::TRUE;
        }
        match self.logic.order {
            Order::Branching => {
                let same = Operator::Same(a.min(b), a.max(b));
                self.dag.own_with_costs(same, NO_COSTS)
            }
            Order::Linear => {
                let neither_is_first = [!self.before(a, b), !self.before(b, a)];
                self.dag.and(neither_is_first)
            }
        }
    }

    /// The formula `a ≤ b`.
    fn at_most(&mut self, a: Point, b: Point) -> Id {
        match self.logic.order {
            Order::Linear => !self.before(b, a),
            Order::Branching => {
                let cases = [self.same(a, b), self.before(a, b)];
                self.dag.or(cases)
            }
        }
    }

    /// The formula that says that `[a, b]` is an interval.
    pub(super) fn is_interval(&mut self, (a, b): Interval) -> Id {
        if self.logic.is_strict {
            self.before(a, b)
        } else {
            self.at_most(a, b)
        }
    }

    /// The formula that says that all of `comparisons` hold of the `ends` `[a, b, c, d]`.
    pub(super) fn conjunction(&mut self, comparisons: &[Comparison], ends: [Point; 4]) -> Id {
        let at = |end: End| ends[end as usize];
        let formula = |comparison: &Comparison| match *comparison {
            Comparison::Less(x, y) => self.before(at(x), at(y)),
            Comparison::AtMost(x, y) => self.at_most(at(x), at(y)),
            Comparison::Equal(x, y) => self.same(at(x), at(y)),
        };
        let conjuncts: SmallVec<[Id; 5]> = comparisons.iter().map(formula).collect();
        self.dag.and(conjuncts)
    }

    /// The labelled formula that says that `pair` is an interval, and that `formula` holds on it.
    pub(super) fn asserted(&mut self, formula: Id, pair: Interval) -> Id {
        let (a, b) = pair;
        if a == b && self.logic.is_strict {
            return Id::FALSE;
        }
        match self.dag.view(formula) {
            View::Constant(false) => Id::FALSE,
            View::Constant(true) => self.is_interval(pair),
            View::Own(Operator::Pi, true) => self.same(a, b),
            View::Own(Operator::Pi, false) => self.before(a, b),
            _ => {
                // The negation of an assertion asks nothing, so it is free.
                let costs = Costs::new(self.dag.cost(formula), 0);
                self.dag
                    .own_with_costs(Operator::Asserted(formula, pair), costs)
            }
        }
    }

    /// The edges that `formula` puts into the graph of the order.
    pub(super) fn edges(&self, formula: Id) -> SmallVec<[Edge; 2]> {
        match self.dag.view(formula) {
            View::Own(&Operator::Before(a, b), true) => smallvec![Edge::less(a, b, formula)],
            View::Own(&Operator::Before(a, b), false) if self.logic.order == Order::Linear => {
                smallvec![Edge::at_most(b, a, formula)]
            }
            View::Own(&Operator::Same(a, b), true) => {
                smallvec![Edge::at_most(a, b, formula), Edge::at_most(b, a, formula)]
            }
            _ => SmallVec::new(),
        }
    }

    /// If `formula` is a negated comparison that a path in the graph contradicts: the reasons for
    /// that path, and `formula` itself.
    pub(super) fn conflict_of_negation(&mut self, formula: Id) -> Option<Vec<Id>> {
        let View::Own(&(Operator::Before(a, b) | Operator::Same(a, b)), false) =
            self.dag.view(formula)
        else {
            return None;
        };
        // The heights tell what a path from a to b would imply. If it goes up, it has a `<` in it.
        // If it stays level, it has only equalities.
        let would_a_path_contradict = self.favours(formula) == Some(false);
        if !would_a_path_contradict {
            return None;
        }
        let mut conflict = self.graph.path(a, b)?;
        conflict.push(formula);
        self.record_conflict(&conflict);
        Some(conflict)
    }

    fn record_conflict(&mut self, comparisons: &[Id]) {
        debug_assert!(comparisons.len() >= 2);
        if let Some(conflicts) = &mut self.order_conflicts {
            conflicts.push(comparisons.to_vec());
        }
    }

    /// What comes with asserting `formula` on `pair`: the pair is an interval, and the negation of
    /// `formula` is not asserted on it.
    pub(super) fn side_conditions(&mut self, formula: Id, pair: Interval) -> [Id; 2] {
        [self.is_interval(pair), !self.asserted(!formula, pair)]
    }

    /// The rule for `labelled`, which asserts `formula` on `interval`.
    fn expand_asserted(&mut self, labelled: Id, formula: Id, interval: Interval) -> Expansion {
        let rule = match self.dag.view(formula) {
            View::And(_) | View::NotAnd(_) => {
                let expansion = self.dag.expand(formula);
                return expansion.map(|part| self.asserted(part, interval)).kept();
            }
            View::Own(&Operator::Modal(modality), sign) => modality.rule(sign),
            _ => "atom",
        };
        let side_conditions = self.side_conditions(formula, interval);
        self.alpha_with_consequences(labelled, rule, &side_conditions)
    }

    /// The α rule of a formula that gains parts as the search goes on: `fixed_parts`, and then its
    /// consequences so far.
    fn alpha_with_consequences(
        &self,
        formula: Id,
        rule: &'static str,
        fixed_parts: &[Id],
    ) -> Expansion {
        let consequences = self.consequences_of(formula);
        Expansion::alpha(rule, fixed_parts.iter().chain(consequences).copied()).kept()
    }

    pub(super) fn consequences_of(&self, formula: Id) -> &[Id] {
        self.consequences.get(&formula).map_or(&[], Vec::as_slice)
    }
}

impl TheoryPropagator for LabelledFormulas {
    fn expand(&mut self, formula: Id) -> Expansion {
        match self.dag.view(formula) {
            View::Own(&Operator::Start(root, interval), true) => {
                let asserted = self.asserted(root, interval);
                let linearity = self.dag.own(Operator::Linearity);
                Expansion::alpha("start", [asserted, linearity])
            }
            View::Own(Operator::Linearity, true) => {
                self.alpha_with_consequences(formula, "linear", &[])
            }
            View::Own(&Operator::Asserted(inner, interval), true) => {
                self.expand_asserted(formula, inner, interval)
            }
            View::Own(Operator::Transitivity(cases), true) => Expansion {
                premises: cases.len() - 1,
                ..Expansion::beta("<", cases.iter().copied())
            },
            _ => self.dag.expand(formula),
        }
    }

    fn assume(&mut self, formula: Id, trail_index: usize) -> Result<(), Vec<Id>> {
        let latest = self.assumed.last();
        debug_assert!(latest.is_none_or(|edge| edge.trail_index < trail_index));
        let edges = self.edges(formula);
        if edges.is_empty()
            && let Some(conflict) = self.conflict_of_negation(formula)
        {
            return Err(conflict);
        }
        for edge in edges {
            if let Err(cycle) = self.graph.add(edge) {
                // The first edge of an equality may be in the graph already.
                self.retract(trail_index);
                self.record_conflict(&cycle);
                return Err(cycle);
            }
            self.assumed.push(AssumedEdge {
                trail_index,
                from: edge.from,
            });
        }
        Ok(())
    }

    fn retract(&mut self, trail_index: usize) {
        while let Some(edge) = self.assumed.pop_if(|edge| edge.trail_index >= trail_index) {
            self.graph.remove_latest_from(edge.from);
        }
    }

    fn favours(&self, formula: Id) -> Option<bool> {
        let height = |point| self.graph.height(point);
        match self.dag.view(formula) {
            View::Own(&Operator::Before(a, b), sign) => Some((height(a) < height(b)) == sign),
            View::Own(&Operator::Same(a, b), sign) => Some((height(a) == height(b)) == sign),
            _ => None,
        }
    }

    fn take_work(&mut self) -> usize {
        self.graph.take_steps()
    }
}
