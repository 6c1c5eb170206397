//! A model checker for all of CTL*, on the formula as the user wrote it.
//!
//! `E π` holds where the product of the structure with the obligations of `π` has a path into a
//! cycle on which no eventuality is put off throughout.

use super::Kripke;
use crate::bits::Bits;
use crate::budget::{Interrupt, Run};
use crate::hash::{Interner, Set};
use crate::model::connective;
use crate::syntax::{Expr, Listing, Op};
use std::collections::BTreeSet;

/// An entry of the listing, and whether it must be true or false.
type Obligation = (usize, bool);

/// The states at which a state formula is true.
pub(crate) fn truth(model: &Kripke, formula: &Expr, run: &mut Run) -> Result<Bits, Interrupt> {
    let (listing, size) = (Listing::new(formula), model.states().len());
    // `None` for a path formula.
    let mut truths: Vec<Option<Bits>> = Vec::with_capacity(listing.len());
    for entry in listing.iter() {
        let truth = match entry.expr.op() {
            Op::Atom(name) => Some(Bits::from_fn(size, |state| model.states()[state].holds(name.as_str()))),
            op @ (Op::SomePath | Op::AllPaths) => {
                let (path, exists) = (entry.operands().next().unwrap_or_default(), *op == Op::SomePath);
                let witnessed = Product { model, listing: &listing, truths: &truths }.witnessed((path, exists), run)?;
                Some(if exists { witnessed } else { witnessed.complement() })
            }
            op => {
                let operands: Option<Vec<Bits>> = entry.operands().map(|operand| truths[operand].clone()).collect();
                operands.and_then(|operands| connective(op, &operands, size))
            }
        };
        truths.push(truth);
    }
    Ok(truths.pop().flatten().expect("an admitted formula is a state formula"))
}

struct Product<'a> {
    model: &'a Kripke,
    listing: &'a Listing<'a>,
    truths: &'a [Option<Bits>],
}

/// One way to meet obligations in a state.
#[derive(Clone, Default)]
struct Way {
    todo: Vec<Obligation>,
    done: Set<Obligation>,
    next: BTreeSet<Obligation>,
    put_off: BTreeSet<usize>,
}

/// An edge of the product, with the eventualities that it puts off.
type Edge = (usize, BTreeSet<usize>);

impl Product<'_> {
    /// The states that have a path which meets `goal`.
    fn witnessed(&self, goal: Obligation, run: &mut Run) -> Result<Bits, Interrupt> {
        let size = self.model.states().len();
        let mut nodes = Interner::default();
        nodes.extend((0..size).map(|state| (state, BTreeSet::from([goal]))));
        let mut charge = run.charge();
        let mut edges: Vec<Vec<Edge>> = Vec::new();
        while let Some((state, obligations)) = nodes.get(edges.len()).cloned() {
            let mut outgoing = Vec::new();
            for (next, put_off) in self.ways(state, obligations) {
                for &successor in &self.model.successors()[state] {
                    outgoing.push((nodes.intern((successor, next.clone())), put_off.clone()));
                }
            }
            charge.add(256 * (1 + outgoing.len()));
            run.step(64 * (1 + outgoing.len()))?;
            edges.push(outgoing);
        }
        let fair = reaches_fair_cycle(&edges);
        Ok(Bits::from_fn(size, |state| fair[state]))
    }

    fn value(&self, (entry, sign): Obligation, state: usize) -> Option<bool> {
        self.truths[entry].as_ref().map(|truth| truth.get(state) == sign)
    }

    fn ways(
        &self,
        state: usize,
        obligations: BTreeSet<Obligation>,
    ) -> BTreeSet<(BTreeSet<Obligation>, BTreeSet<usize>)> {
        let mut finished = BTreeSet::new();
        let mut open = vec![Way { todo: obligations.into_iter().collect(), ..Way::default() }];
        while let Some(mut way) = open.pop() {
            let Some(obligation) = way.todo.pop() else {
                finished.insert((way.next, way.put_off));
                continue;
            };
            match self.value(obligation, state) {
                Some(false) => {}
                None if way.done.insert(obligation) => self.split(obligation, state, way, &mut open),
                _ => open.push(way),
            }
        }
        finished
    }

    /// Adds to `open` the ways in which `way` can go on to meet a path formula.
    fn split(&self, obligation: Obligation, state: usize, mut way: Way, open: &mut Vec<Way>) {
        let (entry, sign) = (&self.listing[obligation.0], obligation.1);
        let operands: Vec<usize> = entry.operands().collect();
        let (a, b) = (operands[0], operands[operands.len() - 1]);
        // Each case is what must hold now, and whether the obligation comes back.
        let cases: Vec<(Vec<Obligation>, bool)> = match (entry.expr.op(), sign) {
            (Op::Next, _) => {
                way.next.insert((a, sign));
                vec![(vec![], false)]
            }
            (Op::Not, _) => vec![(vec![(a, !sign)], false)],
            (Op::And, true) | (Op::Or, false) => vec![(vec![(a, sign), (b, sign)], false)],
            (Op::And, false) | (Op::Or, true) => vec![(vec![(a, sign)], false), (vec![(b, sign)], false)],
            (Op::Implies, true) => vec![(vec![(a, false)], false), (vec![(b, true)], false)],
            (Op::Implies, false) => vec![(vec![(a, true), (b, false)], false)],
            (Op::Iff, _) => vec![(vec![(a, true), (b, sign)], false), (vec![(a, false), (b, !sign)], false)],
            (Op::Eventually, true) | (Op::Always, false) => vec![(vec![(a, sign)], false), (vec![], true)],
            (Op::Eventually, false) | (Op::Always, true) => vec![(vec![(a, sign)], true)],
            (Op::Until | Op::WeakUntil, true) | (Op::Release, false) => {
                vec![(vec![(b, sign)], false), (vec![(a, sign)], true)]
            }
            _ => vec![(vec![(a, sign), (b, sign)], false), (vec![(b, sign)], true)],
        };
        let must_end = matches!(entry.expr.op(), Op::Eventually | Op::Until) == sign;
        let has =
            |now: &[Obligation], value| now.iter().filter(|&&part| self.value(part, state) == Some(value)).count();
        if cases.iter().any(|(now, again)| !again && has(now, true) == now.len()) {
            return open.push(way);
        }
        let cases: Vec<_> = cases.into_iter().filter(|(now, _)| has(now, false) == 0).collect();
        for (mut way, (now, again)) in std::iter::repeat_n(way, cases.len()).zip(cases) {
            way.todo.extend(now);
            way.next.extend(again.then_some(obligation));
            way.put_off.extend((again && must_end).then_some(obligation.0));
            open.push(way);
        }
    }
}

/// For each node, whether it reaches a strongly connected component in which no eventuality is
/// put off on every edge. This is the path-based algorithm, with explicit stacks.
fn reaches_fair_cycle(edges: &[Vec<Edge>]) -> Vec<bool> {
    const UNSEEN: usize = usize::MAX;
    const FINISHED: usize = usize::MAX - 1;
    let mut fair = vec![false; edges.len()];
    // While a node's component is open, its place in `members`.
    let mut places = vec![UNSEEN; edges.len()];
    let (mut members, mut boundaries, mut path) = (Vec::new(), Vec::new(), Vec::new());
    for start in 0..edges.len() {
        path.extend((places[start] == UNSEEN).then_some((start, 0)));
        while let Some((node, next)) = path.pop() {
            if next == 0 {
                places[node] = members.len();
                boundaries.push(members.len());
                members.push(node);
            }
            if let Some(&(target, _)) = edges[node].get(next) {
                path.push((node, next + 1));
                path.extend((places[target] == UNSEEN).then_some((target, 0)));
                while boundaries.pop_if(|boundary| *boundary > places[target]).is_some() {}
            } else if boundaries.pop_if(|boundary| *boundary == places[node]).is_some() {
                let component = members.split_off(places[node]);
                let outgoing = || component.iter().flat_map(|&member| &edges[member]);
                let within = outgoing().filter(|(target, _)| places[*target] != FINISHED);
                let starved = within.map(|(_, put_off)| put_off.clone()).reduce(|a, b| &a & &b);
                let is_fair =
                    starved.is_some_and(|starved| starved.is_empty()) || outgoing().any(|&(target, _)| fair[target]);
                component.into_iter().for_each(|member| (places[member], fair[member]) = (FINISHED, is_fair));
            }
        }
    }
    fair
}
