//! The product of a structure with the obligations of a path formula.
//!
//! A node is a state with what the path must satisfy from there. Obligations that the bounds settle are
//! dropped, and those about the limit are carried along whole, for [`cycles`](super::cycles) to judge.

use super::bounds::{Bounds, Part, Values, both, either};
use super::cycles;
use super::graph::Graph;
use super::paths::Literal;
use crate::run::{Interrupt, Run};
use crate::util::bits::Bits;
use crate::util::hash::Interner;
use crate::util::heap_size::block;

/// Sorted and distinct.
pub(super) type Obligations = Vec<Literal>;

#[derive(Default)]
pub(super) struct Product {
    pub(super) nodes: Interner<(usize, Obligations)>,
    pub(super) edges: Vec<Vec<Edge>>,
    /// For each node: some step from it leaves no obligation.
    pub(super) is_done: Vec<bool>,
}

pub(super) struct Edge {
    pub(super) target: usize,
    /// The untils that this step does not meet.
    pub(super) put_off: Obligations,
}

/// One way to meet obligations on a transition.
#[derive(Clone)]
struct Way {
    todo: Vec<Literal>,
    done: Bits,
    next: Obligations,
    put_off: Obligations,
}

/// For each of `states`, whether some path from it satisfies `goal`.
pub(super) fn has_path(
    graph: &Graph,
    bounds: &Bounds,
    goal: Literal,
    states: &[usize],
    run: &mut Run,
) -> Result<Vec<bool>, Interrupt> {
    let mut product = Product::default();
    let mut reservation = run.reservation();
    product
        .nodes
        .extend(states.iter().map(|&state| (state, vec![goal])));
    while let Some((state, obligations)) = product.nodes.get(product.edges.len()).cloned() {
        let mut edges = Vec::new();
        let mut is_done = false;
        'successors: for target in graph.successors(state) {
            run.step(8 + bounds.parts.len() / 2)?;
            let transition = Transition::new(bounds, state, target);
            let done = Bits::empty(2 * bounds.parts.len());
            let mut ways = vec![Way {
                todo: obligations.clone(),
                done,
                next: Vec::new(),
                put_off: Vec::new(),
            }];
            while let Some(way) = ways.pop() {
                run.step(8 + bounds.parts.len() / 2)?;
                let Some(Way { next, put_off, .. }) = transition.follow(way, &mut ways) else {
                    continue;
                };
                if next.is_empty() {
                    edges = Vec::new();
                    is_done = true;
                    break 'successors;
                }
                reservation.add(size_of::<Edge>() + block::<Literal>(put_off.capacity()));
                edges.push(Edge {
                    target: product.nodes.intern((target, next)),
                    put_off,
                });
            }
        }
        reservation.add(160 + block::<Literal>(obligations.len()));
        product.edges.push(edges);
        product.is_done.push(is_done);
    }
    let mut is_fair = cycles::fair_nodes(&product, bounds, run)?;
    is_fair.truncate(states.len());
    Ok(is_fair)
}

/// What is known of the paths that start with one transition.
struct Transition<'a> {
    bounds: &'a Bounds,
    target: usize,
    values: Values,
}

impl<'a> Transition<'a> {
    fn new(bounds: &'a Bounds, state: usize, target: usize) -> Self {
        let mut values = Values(Vec::with_capacity(bounds.parts.len()));
        for (number, &part) in bounds.parts.iter().enumerate() {
            let own = Literal::new(number);
            let unfolded = match part {
                Part::State => None,
                Part::And(a, b) => both(values.of(a), values.of(b)),
                Part::Next(a) => bounds.value(a, target),
                Part::Until(hold, end) => either(
                    values.of(end),
                    both(values.of(hold), bounds.value(own, target)),
                ),
                Part::Stable(_) => bounds.value(own, target),
            };
            values.0.push(bounds.value(own, state).or(unfolded));
        }
        Self {
            bounds,
            target,
            values,
        }
    }

    /// Takes `way` to its end, unless it fails. The other case of each choice goes to `others`.
    fn follow(&self, mut way: Way, others: &mut Vec<Way>) -> Option<Way> {
        while let Some(literal) = way.todo.pop() {
            match self.values.of(literal) {
                Some(false) => return None,
                None if way.done.insert(literal.index()) => {}
                _ => continue,
            }
            let mut or_else = |way: &Way, case: Literal| {
                if self.values.of(case) != Some(false) {
                    others.push(Way {
                        todo: [&way.todo[..], &[case]].concat(),
                        ..way.clone()
                    });
                }
            };
            match (self.bounds.parts[literal.number()], literal.sign()) {
                _ if self.bounds.is_limit(literal) => way.next.push(literal),
                (Part::And(a, b), true) => way.todo.extend([a, b]),
                (Part::And(a, b), false) => {
                    or_else(&way, !b);
                    way.todo.push(!a);
                }
                (Part::Next(a), sign) => way.next.push(a.signed(sign)),
                (Part::Until(hold, end), true) => {
                    or_else(&way, end);
                    way.todo.push(hold);
                    way.put_off.extend(self.carry(literal, &mut way.next)?);
                }
                (Part::Until(hold, end), false) => {
                    way.todo.push(!end);
                    if self.values.of(!hold) != Some(true) {
                        or_else(&way, !hold);
                        self.carry(literal, &mut way.next)?;
                    }
                }
                (Part::State | Part::Stable(_), _) => {
                    unreachable!("it has a value, or is about the limit")
                }
            }
        }
        for obligations in [&mut way.next, &mut way.put_off] {
            obligations.sort();
            obligations.dedup();
        }
        Some(way)
    }

    /// Asks `literal` of the target. `None` if that fails, and else the literal if it is still open there.
    fn carry(&self, literal: Literal, next: &mut Obligations) -> Option<Option<Literal>> {
        match self.bounds.value(literal, self.target) {
            Some(holds) => holds.then_some(None),
            None => {
                next.push(literal);
                Some(Some(literal))
            }
        }
    }
}
