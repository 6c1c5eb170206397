//! Translates a pseudo-Boolean constraint, a bound on a weighted sum of truth values, to a formula.
//!
//! The formula is a binary decision diagram that takes the summands from the least significant up.
//! For `x + y <= 2` on two bits each, after the low bits the bound that is left is 2, 1 or 0. The
//! high bits can only add multiples of 2, so 1 is as good as 0, and two nodes do. In general a
//! layer has one node for each carry.

use crate::syntax::{Expr, Op};
use crate::util::hash::Map;

/// Adds its weight to a sum if its condition is true.
#[derive(Clone, Debug)]
pub(super) struct Summand {
    pub(super) weight: i128,
    pub(super) condition: Expr,
}

/// An integer, as a constant plus some summands.
pub(super) struct WeightedSum {
    pub(super) offset: i128,
    pub(super) summands: Vec<Summand>,
}

pub(super) struct Diagram {
    pub(super) formula: Expr,
    pub(super) node_count: usize,
}

/// What the summands from some index on can add up to.
#[derive(Clone, Copy, Default)]
struct SuffixSums {
    min: i128,
    max: i128,
    /// Each sum is a multiple of 2 to this power.
    shift: u32,
}

impl SuffixSums {
    /// The representative of all bounds that the same sums meet as `bound`.
    fn canonical(self, bound: i128) -> i128 {
        let rounded_down = (bound >> self.shift) << self.shift;
        rounded_down.clamp(self.min - 1, self.max)
    }

    /// Whether the sums are at most `bound`, if that is the same for all of them.
    fn decide(self, bound: i128) -> Option<bool> {
        if bound < self.min {
            Some(false)
        } else if bound >= self.max {
            Some(true)
        } else {
            None
        }
    }
}

/// The diagram for `sum of summands <= bound`; or `None` if it has more than `max_nodes` nodes.
pub(super) fn at_most(
    mut summands: Vec<Summand>,
    bound: i128,
    max_nodes: usize,
) -> Option<Diagram> {
    summands.sort_by_key(|summand| summand.weight.trailing_zeros());
    let suffixes = suffix_sums(&summands);

    // From the root down, find the nodes. Each is known by the bound that is left for its suffix.
    let mut layers = vec![vec![suffixes[0].canonical(bound)]];
    let mut node_count = 0;
    for (index, summand) in summands.iter().enumerate() {
        let mut next_layer = Vec::new();
        for &bound in &layers[index] {
            if suffixes[index].decide(bound).is_none() {
                next_layer.push(suffixes[index + 1].canonical(bound));
                next_layer.push(suffixes[index + 1].canonical(bound - summand.weight));
            }
        }
        next_layer.sort();
        next_layer.dedup();
        node_count += next_layer.len();
        if node_count > max_nodes {
            return None;
        }
        layers.push(next_layer);
    }

    // From the leaves up, build the formula of each node.
    let mut below: Map<i128, Expr> = Map::default();
    for (index, layer) in layers.iter().enumerate().rev() {
        let formula = |bound: i128| match suffixes[index].decide(bound) {
            Some(truth) => Expr::constant(truth),
            None => {
                let child = |added: i128| &below[&suffixes[index + 1].canonical(bound - added)];
                let Summand { weight, condition } = &summands[index];
                // The branch with the larger sum implies the other branch.
                if *weight > 0 {
                    monotone_choice(!condition, child(0), child(*weight))
                } else {
                    monotone_choice(condition.clone(), child(*weight), child(0))
                }
            }
        };
        below = layer.iter().map(|&bound| (bound, formula(bound))).collect();
    }
    debug_assert_eq!(below.len(), 1, "the first layer is the root");
    let formula = below.into_values().next()?;
    Some(Diagram {
        formula,
        node_count,
    })
}

/// The sums of each suffix of `summands`, including the empty suffix. The summands must be sorted
/// by the power of 2 that divides their weight.
fn suffix_sums(summands: &[Summand]) -> Vec<SuffixSums> {
    debug_assert!(summands.is_sorted_by_key(|summand| summand.weight.trailing_zeros()));
    let mut suffixes = vec![SuffixSums::default(); summands.len() + 1];
    for (index, summand) in summands.iter().enumerate().rev() {
        let rest = suffixes[index + 1];
        suffixes[index] = SuffixSums {
            min: rest.min + summand.weight.min(0),
            max: rest.max + summand.weight.max(0),
            shift: summand.weight.trailing_zeros(),
        };
    }
    suffixes
}

/// `if condition then weaker else stronger`. Since `stronger` implies `weaker`, the formula needs
/// `condition` only once.
fn monotone_choice(condition: Expr, weaker: &Expr, stronger: &Expr) -> Expr {
    match (weaker.op(), stronger.op()) {
        (Op::False, _) | (_, Op::True) => weaker.clone(),
        (Op::True, Op::False) => condition,
        (Op::True, _) => condition | stronger,
        (_, Op::False) => condition & weaker,
        _ => (condition & weaker) | stronger,
    }
}
