//! Told subsumers: the subsumptions between concept names that a knowledge base states outright.
//!
//! Classification need not ask about these, nor about their transitive closure.

use crate::run::{Interrupt, Run};
use crate::syntax::{Expr, Name, Op};
use crate::util::adjacency::Adjacency;
use crate::util::bits::Bits;
use crate::util::hash::{Interner, Set};

/// A graph over the indices of concept names, with an edge from each to its told subsumers.
pub(super) struct ToldSubsumers {
    parents: Adjacency,
    names: usize,
}

impl ToldSubsumers {
    /// Reads each `A <= B & …` and `A = B & …` that stands under nothing but `&` and `G`. `names`
    /// must have all concept names of `base`.
    pub(super) fn of(
        base: &Expr,
        names: &Interner<Name>,
        run: &mut Run,
    ) -> Result<Self, Interrupt> {
        let index = |concept: &Expr| match concept.op() {
            Op::Atom(name) => names.find(name).map(|index| index as u32),
            _ => None,
        };
        let mut edges = Vec::new();
        let mut seen = Set::default();
        let mut stack = vec![base];
        while let Some(axiom) = stack.pop() {
            run.step(4)?;
            if !seen.insert(axiom.address()) {
                continue;
            }
            match (axiom.op(), axiom.operands()) {
                (Op::And | Op::Always, operands) => stack.extend(operands),
                (Op::Included | Op::Equal, [left, right]) => {
                    let Some(child) = index(left) else { continue };
                    let conjuncts = right.conjuncts();
                    run.step(4 * conjuncts.len())?;
                    edges.extend(
                        conjuncts
                            .into_iter()
                            .filter_map(index)
                            .map(|parent| (child, parent)),
                    );
                }
                _ => {}
            }
        }
        let parents = Adjacency::new(names.len(), &edges);
        run.allocate(parents.heap_bytes());
        Ok(Self {
            parents,
            names: names.len(),
        })
    }

    /// `name` and all that its told subsumers lead to.
    pub(super) fn closure(&self, name: usize, run: &mut Run) -> Result<Bits, Interrupt> {
        let mut closure = Bits::empty(self.names);
        closure.insert(name);
        let steps = self.parents.add_reachable(&mut closure);
        run.step(steps)?;
        Ok(closure)
    }

    /// All names, each after its told subsumers unless they form a cycle.
    pub(super) fn top_down(&self) -> Vec<usize> {
        let mut order = Vec::with_capacity(self.names);
        let mut is_entered = Bits::empty(self.names);
        for start in 0..self.names {
            let mut path = Vec::new();
            if is_entered.insert(start) {
                path.push((start, self.parents.targets(start)));
            }
            while let Some((name, parents)) = path.last_mut() {
                match parents.next() {
                    Some(parent) => {
                        if is_entered.insert(parent) {
                            path.push((parent, self.parents.targets(parent)));
                        }
                    }
                    None => {
                        order.push(*name);
                        path.pop();
                    }
                }
            }
        }
        order
    }
}
