//! Hash-consed formulas in negation normal form, and sets of them.
//!
//! As in section 5 of the interval paper, a formula and its negation are numbered 2n and 2n + 1.
//! A node is stored in one polarity only, so negation is free: `|` is a negated `&`, and `R` a
//! negated `U`.
//!
//! Each formula also has a *cost*, a guess at how much it asks of other states. β rules try their
//! cheaper parts first.

mod boolean;
mod id;
mod lower;
mod set;
mod show;
mod simplify;
mod sources;

pub use id::Id;
pub(crate) use id::Ids;
pub(crate) use lower::Junction;
pub use set::FormulaSet;

use crate::run::Reservation;
use crate::syntax::Name;
use crate::util::hash::Interner;
use crate::util::heap_size::{block_bytes, vec_bytes};
use sources::Sources;
use std::hash::Hash;

/// Most small formulas fit in so many nodes, and so never make the tables grow.
const INITIAL_CAPACITY: usize = 32;
/// A conjunction with more operands stays nested in another. Copying its operands would be
/// quadratic on a chain of conjunctions.
const MAX_FLATTENED_OPERANDS: usize = 6;

/// What `X` and `U` add to the cost of their operand, since they may need a successor.
const SUCCESSOR_COST: u16 = 1;
/// What keeping a release open for ever adds to the cost of its invariant.
const UNRELEASED_COST: u16 = 4;
/// The cost of an operator of a logic's own, asserted or negated, unless the logic gives one.
const OWN_OPERATOR_COST: u16 = 2;
/// Putting an eventuality off is the last resort, short of `false`.
const POSTPONEMENT_COST: u16 = u16::MAX / 2;

/// The top operator of a formula in a [`Dag`], with its operands.
///
/// A `bool` beside other fields is `true` if the formula is asserted, and `false` if it is negated.
#[non_exhaustive]
pub enum View<'a, K> {
    /// `true` or `false`.
    Constant(bool),
    /// A proposition.
    Atom(&'a Name, bool),
    /// The conjunction of these formulas.
    And(&'a [Id]),
    /// The negated conjunction of these formulas: the disjunction of their negations.
    NotAnd(&'a [Id]),
    /// `X a`
    Next(Id),
    /// `a U b`
    Until(Id, Id),
    /// `a R b`
    Release(Id, Id),
    /// The mark that a state puts off this until.
    Postponed(Id, bool),
    /// An operator of the logic's own.
    Own(&'a K, bool),
}

#[derive(PartialEq, Eq, Hash)]
enum Node<K> {
    True,
    Atom(Name),
    /// Invariant: two or more operands, sorted, distinct, and none constant.
    And(Ids),
    /// Invariant: the operand is positive, and not `true`.
    Next(Id),
    Until(Id, Id),
    Postponed(Id),
    Own(K),
}

impl<K> Node<K> {
    /// Whether the invariants hold, which give a formula just one node.
    fn is_canonical(&self) -> bool {
        match self {
            Self::And(operands) => {
                operands.len() >= 2
                    && operands.is_sorted_by(|a, b| a < b)
                    && !operands.iter().any(|operand| operand.is_constant())
            }
            Self::Next(operand) => operand.is_positive() && !operand.is_constant(),
            _ => true,
        }
    }
}

/// The costs of the two formulas of a node.
#[derive(Clone, Copy)]
pub(crate) struct Costs {
    pub(crate) asserted: u16,
    pub(crate) negated: u16,
}

impl Costs {
    pub(crate) const fn new(asserted: u16, negated: u16) -> Self {
        Self { asserted, negated }
    }
}

/// The formulas of one decision, hash-consed. `K` is the type of the logic's own operators.
///
/// Equal formulas get the same [`Id`], and the numbering grows as rules make new ones.
///
/// ```
/// use temporal_tableaux::calculus::{Dag, Id};
///
/// let mut dag = Dag::<()>::new();
/// let p = dag.atom(&"p".into());
/// assert_eq!(dag.next(!p), !dag.next(p));
/// assert_eq!(dag.and([p, !p]), Id::FALSE);
/// ```
pub struct Dag<K> {
    nodes: Interner<Node<K>>,
    /// The cost of each formula, by its number.
    costs: Vec<u16>,
    /// The memory of the conjunctions whose operands have spilled to the heap.
    spilled_bytes: usize,
    reservation: Reservation,
    /// Present only in a run that is recorded.
    sources: Option<Box<Sources>>,
}

impl<K: Hash + Eq> Default for Dag<K> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: Hash + Eq> Dag<K> {
    /// A DAG that holds only `true` and `false`.
    pub fn new() -> Self {
        let mut dag = Self {
            nodes: Interner::with_capacity(INITIAL_CAPACITY),
            costs: Vec::with_capacity(2 * INITIAL_CAPACITY),
            spilled_bytes: 0,
            reservation: Reservation::default(),
            sources: None,
        };
        let costs = Costs {
            asserted: 0,
            negated: u16::MAX,
        };
        let first = dag.intern(Node::True, costs);
        debug_assert_eq!(first, Id::TRUE);
        dag
    }

    /// The formula of `node`. The costs count only if the node is new.
    fn intern(&mut self, node: Node<K>, costs: Costs) -> Id {
        debug_assert!(node.is_canonical());
        let spilled_bytes = match &node {
            Node::And(operands) if operands.spilled() => block_bytes::<Id>(operands.capacity()),
            _ => 0,
        };
        let (index, is_new) = self.nodes.insert(node);
        if is_new {
            self.costs.extend([costs.asserted, costs.negated]);
            self.spilled_bytes += spilled_bytes;
            self.reservation
                .set(self.nodes.heap_bytes() + vec_bytes(&self.costs) + self.spilled_bytes);
        }
        Id::of_node(index)
    }

    /// The proposition `name`.
    pub fn atom(&mut self, name: &Name) -> Id {
        let costs = Costs {
            asserted: 0,
            negated: 0,
        };
        self.intern(Node::Atom(name.clone()), costs)
    }

    /// A formula with an operator of the logic's own.
    pub fn own(&mut self, operator: K) -> Id {
        self.own_with_costs(operator, Costs::new(OWN_OPERATOR_COST, OWN_OPERATOR_COST))
    }

    /// Like [`own`](Self::own), with the costs of the formula and of its negation.
    pub(crate) fn own_with_costs(&mut self, operator: K, costs: Costs) -> Id {
        self.intern(Node::Own(operator), costs)
    }

    /// The formula with this operator, if it has been made.
    pub(crate) fn find_own(&self, operator: K) -> Option<Id> {
        self.nodes.find(&Node::Own(operator)).map(Id::of_node)
    }

    /// The conjunction of `operands`.
    pub fn and(&mut self, operands: impl IntoIterator<Item = Id>) -> Id {
        let operands = self.flatten(operands);
        // Sorting has put each formula next to its negation.
        if operands.windows(2).any(|pair| pair[0] == !pair[1]) {
            return Id::FALSE;
        }
        self.intern_conjunction(operands)
    }

    /// Like [`and`](Self::and), but a formula and its negation both stay. The tableau then finds
    /// their clash, and an explanation can show it.
    fn and_keeping_clash(&mut self, operands: impl IntoIterator<Item = Id>) -> Id {
        let operands = self.flatten(operands);
        self.intern_conjunction(operands)
    }

    /// The sorted, distinct conjuncts of `operands`, without `true`. If `false` is among them, it
    /// is the only one.
    fn flatten(&self, operands: impl IntoIterator<Item = Id>) -> Ids {
        let mut flat = Ids::new();
        let mut is_false = false;
        for operand in operands {
            match self.view(operand) {
                View::Constant(true) => {}
                View::Constant(false) => is_false = true,
                View::And(inner) if inner.len() <= MAX_FLATTENED_OPERANDS => {
                    flat.extend_from_slice(inner);
                }
                _ => flat.push(operand),
            }
        }
        if is_false {
            return Ids::from_slice(&[Id::FALSE]);
        }
        flat.sort_unstable();
        flat.dedup();
        flat
    }

    /// The conjunction of `operands`, which must have been [flattened](Self::flatten).
    fn intern_conjunction(&mut self, operands: Ids) -> Id {
        match operands[..] {
            [] => Id::TRUE,
            [only] => only,
            _ => {
                // The conjunction needs every operand, and its negation only the cheapest.
                let mut costs = Costs {
                    asserted: 0,
                    negated: u16::MAX,
                };
                for &operand in &operands {
                    costs.asserted = costs.asserted.saturating_add(self.cost(operand));
                    costs.negated = costs.negated.min(self.cost(!operand));
                }
                self.intern(Node::And(operands), costs)
            }
        }
    }

    /// The disjunction of `operands`.
    pub fn or(&mut self, operands: impl IntoIterator<Item = Id>) -> Id {
        !self.and(operands.into_iter().map(|operand| !operand))
    }

    /// `a <-> b`
    pub fn iff(&mut self, a: Id, b: Id) -> Id {
        let directions = [self.or([!a, b]), self.or([a, !b])];
        self.and(directions)
    }

    /// `X operand`, which is its own dual.
    pub fn next(&mut self, operand: Id) -> Id {
        if operand.is_constant() {
            return operand;
        }
        let positive = operand.positive();
        let costs = Costs {
            asserted: self.cost(positive).saturating_add(SUCCESSOR_COST),
            negated: self.cost(!positive).saturating_add(SUCCESSOR_COST),
        };
        self.intern(Node::Next(positive), costs)
            .signed(operand.is_positive())
    }

    /// `hold U goal`
    pub fn until(&mut self, hold: Id, goal: Id) -> Id {
        if !self.skips_simplification()
            && let Some(simpler) = self.redundant_until(hold, goal)
        {
            return simpler;
        }
        // The negation is `!hold R !goal`. It needs its invariant now, and then either its trigger
        // or its invariant for ever.
        let invariant = self.cost(!goal);
        let trigger = self.cost(!hold);
        let for_ever = invariant.saturating_add(UNRELEASED_COST);
        let costs = Costs {
            asserted: self.cost(goal).saturating_add(SUCCESSOR_COST),
            negated: invariant.saturating_add(trigger.min(for_ever)),
        };
        self.intern(Node::Until(hold, goal), costs)
    }

    /// `trigger R invariant`
    pub fn release(&mut self, trigger: Id, invariant: Id) -> Id {
        !self.until(!trigger, !invariant)
    }

    /// The mark that a state puts `eventuality` off.
    pub(crate) fn postponed(&mut self, eventuality: Id) -> Id {
        let costs = Costs {
            asserted: POSTPONEMENT_COST,
            negated: 0,
        };
        self.intern(Node::Postponed(eventuality), costs)
    }
}

impl<K> Dag<K> {
    /// The top operator of `formula`, with its operands.
    ///
    /// # Panics
    /// If `formula` comes from another, larger DAG.
    #[inline]
    pub fn view(&self, formula: Id) -> View<'_, K> {
        let sign = formula.is_positive();
        match &self.nodes[formula.node()] {
            Node::True => View::Constant(sign),
            Node::Atom(name) => View::Atom(name, sign),
            Node::And(operands) if sign => View::And(operands),
            Node::And(operands) => View::NotAnd(operands),
            Node::Next(operand) => View::Next(operand.signed(sign)),
            &Node::Until(hold, goal) if sign => View::Until(hold, goal),
            &Node::Until(hold, goal) => View::Release(!hold, !goal),
            &Node::Postponed(eventuality) => View::Postponed(eventuality, sign),
            Node::Own(operator) => View::Own(operator, sign),
        }
    }

    /// The fields of [`View::Own`], if that is the view of `formula`. States are often scanned for
    /// such formulas alone, and this is faster than [`view`](Self::view).
    #[inline]
    pub(crate) fn as_own(&self, formula: Id) -> Option<(&K, bool)> {
        let Node::Own(operator) = &self.nodes[formula.node()] else {
            return None;
        };
        Some((operator, formula.is_positive()))
    }

    pub(crate) fn cost(&self, formula: Id) -> u16 {
        self.costs[formula.0 as usize]
    }

    /// Raises the cost of `formula` to at least `least`, so that later β rules try it after
    /// cheaper branches.
    pub(crate) fn raise_cost(&mut self, formula: Id, least: u16) {
        self.costs[formula.0 as usize] = self.cost(formula).max(least);
    }

    /// The positive formula of each node, from the node with the index `first` on.
    pub(crate) fn formulas_from(&self, first: usize) -> impl Iterator<Item = Id> + use<K> {
        (first..self.nodes.len()).map(Id::of_node)
    }

    /// The number of nodes.
    pub(crate) fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Whether any node from the index `first` on has a temporal operator.
    pub(crate) fn has_temporal(&self, first: usize) -> bool {
        self.nodes[first..]
            .iter()
            .any(|node| matches!(node, Node::Next(_) | Node::Until(..)))
    }
}
