//! All of a [`Dag`](super::Dag) but the logic's own operators, which it knows by number. It is not
//! generic, so it is compiled once.

use super::sources::Sources;
use super::{Id, Ids, View};
use crate::budget::Charge;
use crate::hash::Interner;
use crate::sizes::{array, block};
use crate::syntax::Name;

#[derive(PartialEq, Eq, Hash)]
enum Node {
    True,
    Atom(Name),
    /// Invariant: two or more operands, sorted, distinct, and none constant.
    And(Ids),
    /// Invariant: the operand is positive.
    Next(Id),
    Until(Id, Id),
    Postponed(Id),
    Own(usize),
}

pub(crate) struct Skeleton {
    nodes: Interner<Node>,
    /// For each formula, a guess at how much it asks of other states. β rules try cheap parts first.
    costs: Vec<u16>,
    /// The memory of the long conjunctions.
    spilled: usize,
    /// The memory of the logic's own operators.
    operators_bytes: usize,
    pub(super) charge: Charge,
    /// Only in a run that is recorded.
    pub(super) sources: Option<Box<Sources>>,
}

impl Skeleton {
    pub(super) fn new() -> Self {
        // Most small formulas then need no growing.
        const FIRST_ROOM: usize = 32;
        let (nodes, costs) = (Interner::with_capacity(FIRST_ROOM), Vec::with_capacity(2 * FIRST_ROOM));
        let charge = Charge::default();
        let mut skeleton = Self { nodes, costs, spilled: 0, operators_bytes: 0, charge, sources: None };
        skeleton.intern(Node::True, [0, u16::MAX]);
        skeleton
    }

    fn intern(&mut self, node: Node, costs: [u16; 2]) -> Id {
        let spilled = match &node {
            Node::And(operands) if operands.spilled() => block::<Id>(operands.capacity()),
            _ => 0,
        };
        let (number, is_new) = self.nodes.insert(node);
        if is_new {
            self.costs.extend(costs);
            self.spilled += spilled;
            self.report_memory();
        }
        // A run's memory ceiling ends it long before 2^31 nodes.
        Id(2 * number as u32)
    }

    pub(crate) fn cost(&self, formula: Id) -> u16 {
        self.costs[formula.0 as usize]
    }

    /// Has β rules that are yet to be applied try `formula` after what costs less than `least`.
    pub(crate) fn raise_cost(&mut self, formula: Id, least: u16) {
        self.costs[formula.0 as usize] = self.cost(formula).max(least);
    }

    pub(crate) fn atom(&mut self, name: &Name) -> Id {
        self.intern(Node::Atom(name.clone()), [0, 0])
    }

    /// The formula for the logic's own operator with this number, which must be new.
    pub(super) fn add_own(&mut self, number: usize, costs: [u16; 2], operators_bytes: usize) -> Id {
        self.operators_bytes = operators_bytes;
        self.costs.extend(costs);
        let node = self.nodes.append(Node::Own(number));
        self.report_memory();
        Id(2 * node as u32)
    }

    fn report_memory(&mut self) {
        self.charge.set(self.nodes.heap_bytes() + array(&self.costs) + self.spilled + self.operators_bytes);
    }

    pub(crate) fn and(&mut self, operands: &[Id]) -> Id {
        self.conjunction(operands, false)
    }

    /// With `keeps_clash`, a formula and its negation stay for the tableau to find.
    pub(super) fn conjunction(&mut self, operands: &[Id], keeps_clash: bool) -> Id {
        // Copying the operands of long conjunctions would be quadratic on a chain of them.
        const LONGEST_TO_FLATTEN: usize = 6;
        let mut flat = Ids::new();
        for &operand in operands {
            match self.view(operand) {
                View::Constant(true) => {}
                View::Constant(false) => return Id::FALSE,
                View::And(inner) if inner.len() <= LONGEST_TO_FLATTEN => flat.extend_from_slice(inner),
                _ => flat.push(operand),
            }
        }
        flat.sort_unstable();
        flat.dedup();
        match flat[..] {
            [] => Id::TRUE,
            [only] => only,
            _ if !keeps_clash && flat.windows(2).any(|pair| pair[0] == !pair[1]) => Id::FALSE,
            _ => {
                let all = flat.iter().fold(0, |sum: u16, &operand| sum.saturating_add(self.cost(operand)));
                let cheapest_denial = flat.iter().map(|&operand| self.cost(!operand)).min().unwrap_or(0);
                self.intern(Node::And(flat), [all, cheapest_denial])
            }
        }
    }

    pub(crate) fn or(&mut self, operands: &[Id]) -> Id {
        let mut denials = Ids::from_slice(operands);
        denials.iter_mut().for_each(|operand| *operand = !*operand);
        !self.and(&denials)
    }

    pub(crate) fn iff(&mut self, a: Id, b: Id) -> Id {
        let directions = [self.or(&[!a, b]), self.or(&[a, !b])];
        self.and(&directions)
    }

    pub(crate) fn next(&mut self, operand: Id) -> Id {
        let positive = operand.positive();
        if positive == Id::TRUE {
            return operand;
        }
        let costs = [positive, !positive].map(|formula| self.cost(formula).saturating_add(1));
        self.intern(Node::Next(positive), costs).signed(operand.is_positive())
    }

    pub(crate) fn until(&mut self, hold: Id, goal: Id) -> Id {
        if let Some(simpler) = self.redundant_until(hold, goal).filter(|_| !self.is_plain()) {
            return simpler;
        }
        let released = self.cost(!hold).min(self.cost(!goal).saturating_add(4));
        let costs = [self.cost(goal).saturating_add(1), self.cost(!goal).saturating_add(released)];
        self.intern(Node::Until(hold, goal), costs)
    }

    pub(crate) fn release(&mut self, trigger: Id, invariant: Id) -> Id {
        !self.until(!trigger, !invariant)
    }

    /// The mark that a state puts `eventuality` off.
    pub(crate) fn postponed(&mut self, eventuality: Id) -> Id {
        self.intern(Node::Postponed(eventuality), [u16::MAX / 2, 0])
    }

    /// The positive formula of each node, from the one with the number `first` on.
    pub(crate) fn formulas_from(&self, first: usize) -> impl Iterator<Item = Id> + use<> {
        (first as u32..self.nodes.len() as u32).map(|node| Id(2 * node))
    }

    /// How many nodes it has.
    pub(crate) fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Whether any node from the one with the number `first` on has a temporal operator.
    pub(crate) fn has_temporal(&self, first: usize) -> bool {
        self.nodes[first..].iter().any(|node| matches!(node, Node::Next(_) | Node::Until(..)))
    }

    #[inline]
    pub(super) fn own_number(&self, formula: Id) -> Option<usize> {
        if let Node::Own(number) = self.nodes[formula.node()] { Some(number) } else { None }
    }

    #[inline]
    pub(crate) fn view(&self, formula: Id) -> View<'_, usize> {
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
}
