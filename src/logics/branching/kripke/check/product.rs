//! The product of a structure with the tableau of a path formula, built on the fly.
//!
//! A node is a state together with its *obligations*: what the path must satisfy from there.
//! Obligations that the bounds settle are dropped. Limits are carried along whole, and
//! [`cycles`] evaluates them on the cycles of the product.

use super::bounds::{Bounds, Part};
use super::cycles;
use super::graph::Graph;
use super::kleene::{self, Values};
use super::paths::Literal;
use crate::run::{Interrupt, Reservation, Run};
use crate::util::bits::Bits;
use crate::util::hash::Interner;
use crate::util::heap_size::block_bytes;

/// The memory of a node without its obligations and edges, with its share of the tables that the
/// search for cycles makes.
const BYTES_PER_NODE: usize = 160;

/// Literals, sorted and distinct.
pub(super) type Obligations = Vec<Literal>;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Node {
    pub(super) state: usize,
    pub(super) obligations: Obligations,
}

pub(super) struct Edge {
    pub(super) target: usize,
    /// The untils that this step does not fulfil.
    pub(super) postponed: Obligations,
}

#[derive(Default)]
pub(super) struct Product {
    pub(super) nodes: Interner<Node>,
    /// The edges of each node that has been explored.
    pub(super) edges: Vec<Vec<Edge>>,
    /// For each explored node, whether some step from it leaves no obligation. Such a node gets no
    /// edges, because any path will do from there.
    pub(super) is_done: Vec<bool>,
}

/// For each of `states`, whether some path from it satisfies `goal`. The states must be distinct.
pub(super) fn has_path(
    graph: &Graph,
    bounds: &Bounds,
    goal: Literal,
    states: &[usize],
    run: &mut Run,
) -> Result<Vec<bool>, Interrupt> {
    let mut product = Product::default();
    let mut reservation = run.reservation();
    for &state in states {
        let obligations = vec![goal];
        product.nodes.insert(Node { state, obligations });
    }
    debug_assert_eq!(product.nodes.len(), states.len());
    while let Some(node) = product.nodes.get(product.edges.len()).cloned() {
        let edges = product.explore(&node, graph, bounds, &mut reservation, run)?;
        reservation.add(BYTES_PER_NODE + block_bytes::<Literal>(node.obligations.len()));
        product.is_done.push(edges.is_none());
        product.edges.push(edges.unwrap_or_default());
    }
    let mut is_fair = cycles::fair_nodes(&product, bounds, run)?;
    is_fair.truncate(states.len());
    Ok(is_fair)
}

impl Product {
    /// The edges of `node`, whose targets become nodes. `None` if some step leaves no obligation.
    fn explore(
        &mut self,
        node: &Node,
        graph: &Graph,
        bounds: &Bounds,
        reservation: &mut Reservation,
        run: &mut Run,
    ) -> Result<Option<Vec<Edge>>, Interrupt> {
        let steps_per_pass = 8 + bounds.parts.len() / 2;
        let mut edges = Vec::new();
        for state in graph.successors(node.state) {
            run.step(steps_per_pass)?;
            let transition = Transition::new(bounds, node.state, state);
            let mut branches = vec![Branch::new(&node.obligations, bounds)];
            while let Some(branch) = branches.pop() {
                run.step(steps_per_pass)?;
                let Some(branch) = transition.saturate(branch, &mut branches) else {
                    continue;
                };
                if branch.next.is_empty() {
                    return Ok(None);
                }
                let postponed = branch.postponed;
                reservation.add(size_of::<Edge>() + block_bytes::<Literal>(postponed.capacity()));
                let obligations = branch.next;
                let target = self.nodes.intern(Node { state, obligations });
                edges.push(Edge { target, postponed });
            }
        }
        Ok(Some(edges))
    }
}

/// A tableau branch: one way to meet the obligations of a node on one transition.
#[derive(Clone)]
struct Branch {
    unexpanded: Vec<Literal>,
    /// The indices of the literals that have been expanded.
    expanded: Bits,
    /// What the branch leaves to the target of the transition.
    next: Obligations,
    /// The untils among `next` that the branch has put off.
    postponed: Obligations,
}

impl Branch {
    fn new(obligations: &[Literal], bounds: &Bounds) -> Self {
        Self {
            unexpanded: obligations.to_vec(),
            expanded: Bits::empty(2 * bounds.parts.len()),
            next: Vec::new(),
            postponed: Vec::new(),
        }
    }
}

/// What is known of the paths that start with one transition.
struct Transition<'a> {
    bounds: &'a Bounds,
    target: usize,
    /// The value of each part on all those paths.
    values: Values,
}

impl<'a> Transition<'a> {
    fn new(bounds: &'a Bounds, source: usize, target: usize) -> Self {
        let mut values = Values::with_capacity(bounds.parts.len());
        for (number, &part) in bounds.parts.iter().enumerate() {
            let literal = Literal::new(number);
            let unfolded = match part {
                Part::State => None,
                Part::And(a, b) => kleene::and(values.of(a), values.of(b)),
                Part::Next(a) => bounds.value(a, target),
                Part::Until(hold, goal) => {
                    let later = kleene::and(values.of(hold), bounds.value(literal, target));
                    kleene::or(values.of(goal), later)
                }
                Part::Persistence(_) => bounds.value(literal, target),
            };
            values.push(bounds.value(literal, source).or(unfolded));
        }
        Self {
            bounds,
            target,
            values,
        }
    }

    /// Expands all the literals of `branch`, or returns `None` if it closes. The other case of each
    /// β rule goes to `others`.
    fn saturate(&self, mut branch: Branch, others: &mut Vec<Branch>) -> Option<Branch> {
        while let Some(literal) = branch.unexpanded.pop() {
            match self.values.of(literal) {
                Some(false) => return None,
                Some(true) => continue,
                None => {}
            }
            if !branch.expanded.insert(literal.index()) {
                continue;
            }
            if self.bounds.is_limit(literal) {
                branch.next.push(literal);
                continue;
            }
            match (self.bounds.parts[literal.number()], literal.sign()) {
                (Part::And(a, b), true) => branch.unexpanded.extend([a, b]),
                (Part::And(a, b), false) => {
                    self.fork(&branch, !b, others);
                    branch.unexpanded.push(!a);
                }
                (Part::Next(a), sign) => branch.next.push(a.signed(sign)),
                (Part::Until(hold, goal), true) => {
                    self.fork(&branch, goal, others);
                    branch.unexpanded.push(hold);
                    match self.bounds.value(literal, self.target) {
                        Some(false) => return None,
                        Some(true) => {}
                        None => {
                            branch.next.push(literal);
                            branch.postponed.push(literal);
                        }
                    }
                }
                (Part::Until(hold, goal), false) => {
                    branch.unexpanded.push(!goal);
                    if self.values.is_false(hold) {
                        continue;
                    }
                    self.fork(&branch, !hold, others);
                    match self.bounds.value(literal, self.target) {
                        Some(false) => return None,
                        Some(true) => {}
                        None => branch.next.push(literal),
                    }
                }
                (Part::State | Part::Persistence(_), _) => {
                    unreachable!("it has a value, or is about the limit")
                }
            }
        }
        for obligations in [&mut branch.next, &mut branch.postponed] {
            obligations.sort();
            obligations.dedup();
        }
        Some(branch)
    }

    /// Adds to `others` a copy of `branch` that must also meet `case`, unless `case` is false.
    fn fork(&self, branch: &Branch, case: Literal, others: &mut Vec<Branch>) {
        if !self.values.is_false(case) {
            let mut other = branch.clone();
            other.unexpanded.push(case);
            others.push(other);
        }
    }
}
