//! Hash-consed formulas in negation normal form, and sets of them.
//!
//! As in section 5 of the interval paper, a formula and its negation are numbered 2n and 2n + 1.
//! A node is stored in one polarity only: `|` is a negated `&`, and `R` a negated `U`.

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
use crate::util::heap_size::{array, block};
use sources::Sources;
use std::hash::Hash;

/// The top of a formula in a [`Dag`]. A `bool` says whether it is asserted or negated.
#[non_exhaustive]
pub enum View<'a, K> {
    /// `true` or `false`.
    Constant(bool),
    /// A proposition.
    Atom(&'a Name, bool),
    /// The conjunction of these.
    And(&'a [Id]),
    /// The negated conjunction of these: the disjunction of their negations.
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
    /// Invariant: the operand is positive.
    Next(Id),
    Until(Id, Id),
    Postponed(Id),
    Own(K),
}

/// The formulas of one decision. `K` is the type of the logic's own operators.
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
    /// For each formula, a guess at how much it asks of other states. β rules try cheap parts first.
    costs: Vec<u16>,
    /// The memory of the long conjunctions.
    spilled: usize,
    reservation: Reservation,
    /// Only in a run that is recorded.
    sources: Option<Box<Sources>>,
}

/// Most small formulas fit in so many nodes.
const INITIAL_CAPACITY: usize = 32;
/// Copying the operands of longer conjunctions would be quadratic on a chain of them.
const MAX_FLATTENED_OPERANDS: usize = 6;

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
            spilled: 0,
            reservation: Reservation::default(),
            sources: None,
        };
        dag.intern(Node::True, [0, u16::MAX]);
        dag
    }

    /// `costs` are those of the formula and of its negation.
    fn intern(&mut self, node: Node<K>, costs: [u16; 2]) -> Id {
        let spilled = match &node {
            Node::And(operands) if operands.spilled() => block::<Id>(operands.capacity()),
            _ => 0,
        };
        let (index, is_new) = self.nodes.insert(node);
        if is_new {
            self.costs.extend(costs);
            self.spilled += spilled;
            self.reservation
                .set(self.nodes.heap_bytes() + array(&self.costs) + self.spilled);
        }
        // A run's memory ceiling ends it long before 2^31 nodes.
        Id(2 * index as u32)
    }

    /// The proposition `name`.
    pub fn atom(&mut self, name: &Name) -> Id {
        self.intern(Node::Atom(name.clone()), [0, 0])
    }

    /// A formula with an operator of the logic's own.
    pub fn own(&mut self, operator: K) -> Id {
        self.own_costing(operator, [2, 2])
    }

    /// `costs` are those of the formula and of its negation.
    pub(crate) fn own_costing(&mut self, operator: K, costs: [u16; 2]) -> Id {
        self.intern(Node::Own(operator), costs)
    }

    /// The formula with this operator, if it has been made.
    pub(crate) fn find_own(&self, operator: K) -> Option<Id> {
        self.nodes
            .find(&Node::Own(operator))
            .map(|index| Id(2 * index as u32))
    }

    /// The conjunction of `operands`.
    pub fn and(&mut self, operands: impl IntoIterator<Item = Id>) -> Id {
        let operands = self.flatten(operands);
        if operands.windows(2).any(|pair| pair[0] == !pair[1]) {
            return Id::FALSE;
        }
        self.intern_conjunction(operands)
    }

    /// As [`and`](Self::and), but a formula and its negation both stay, for the tableau to find the clash.
    fn and_keeping_clash(&mut self, operands: impl IntoIterator<Item = Id>) -> Id {
        let operands = self.flatten(operands);
        self.intern_conjunction(operands)
    }

    /// The sorted, distinct conjuncts of `operands`: without `true`, and only `false` if that is among them.
    fn flatten(&self, operands: impl IntoIterator<Item = Id>) -> Ids {
        let mut flat = Ids::new();
        let mut is_false = false;
        for operand in operands {
            match self.view(operand) {
                View::Constant(value) => is_false |= !value,
                View::And(inner) if inner.len() <= MAX_FLATTENED_OPERANDS => {
                    flat.extend_from_slice(inner)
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

    fn intern_conjunction(&mut self, operands: Ids) -> Id {
        match operands[..] {
            [] => Id::TRUE,
            [only] => only,
            _ => {
                let all = operands.iter().fold(0, |sum: u16, &operand| {
                    sum.saturating_add(self.cost(operand))
                });
                let cheapest_denial = operands
                    .iter()
                    .map(|&operand| self.cost(!operand))
                    .min()
                    .unwrap_or(0);
                self.intern(Node::And(operands), [all, cheapest_denial])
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
        let positive = operand.positive();
        if positive == Id::TRUE {
            return operand;
        }
        let costs = [positive, !positive].map(|formula| self.cost(formula).saturating_add(1));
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
        let released = self.cost(!hold).min(self.cost(!goal).saturating_add(4));
        let costs = [
            self.cost(goal).saturating_add(1),
            self.cost(!goal).saturating_add(released),
        ];
        self.intern(Node::Until(hold, goal), costs)
    }

    /// `trigger R invariant`
    pub fn release(&mut self, trigger: Id, invariant: Id) -> Id {
        !self.until(!trigger, !invariant)
    }

    /// The mark that a state puts `eventuality` off.
    pub(crate) fn postponed(&mut self, eventuality: Id) -> Id {
        self.intern(Node::Postponed(eventuality), [u16::MAX / 2, 0])
    }
}

impl<K> Dag<K> {
    /// The top of `formula`.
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

    /// As [`View::Own`], for less: states are often scanned for these alone.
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

    /// Raises the cost of `formula` to at least `least`, so that later β rules try it after cheaper branches.
    pub(crate) fn raise_cost(&mut self, formula: Id, least: u16) {
        self.costs[formula.0 as usize] = self.cost(formula).max(least);
    }

    /// The positive formula of each node, from the one with the number `first` on.
    pub(crate) fn formulas_from(&self, first: usize) -> impl Iterator<Item = Id> + use<K> {
        (first as u32..self.nodes.len() as u32).map(|node| Id(2 * node))
    }

    /// How many nodes it has.
    pub(crate) fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Whether any node from the one with the number `first` on has a temporal operator.
    pub(crate) fn has_temporal(&self, first: usize) -> bool {
        self.nodes[first..]
            .iter()
            .any(|node| matches!(node, Node::Next(_) | Node::Until(..)))
    }
}
