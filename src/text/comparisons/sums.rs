//! The formula for a bound on a weighted sum of truth values.
//!
//! It is a decision diagram that takes the digits from the least significant up. For `x + y <= 2`
//! on two bits each, after the low bits the bound that is left is 2, 1 or 0. The high bits can only
//! add multiples of 2, so 1 is as good as 0, and two nodes do. In general a layer has one node for
//! each carry.

use crate::syntax::{Expr, Op};
use crate::util::hash::Map;

/// A formula that adds its weight to a sum if it is true.
#[derive(Clone, Debug)]
pub(super) struct Digit {
    pub(super) weight: i128,
    pub(super) truth: Expr,
}

/// What the digits from one place on can add.
#[derive(Clone, Copy, Default)]
struct Reach {
    least: i128,
    most: i128,
    /// They add only multiples of 2 to this power.
    shift: u32,
}

impl Reach {
    /// The one bound that stands for all that are as good as `bound`.
    fn canonical(self, bound: i128) -> i128 {
        (bound >> self.shift << self.shift).clamp(self.least - 1, self.most)
    }

    fn decides(self, bound: i128) -> Option<bool> {
        if bound < self.least {
            Some(false)
        } else {
            (bound >= self.most).then_some(true)
        }
    }
}

/// The formula, and how many decisions it has; or `None` if they are more than `most`.
pub(super) fn at_most(mut digits: Vec<Digit>, bound: i128, most: usize) -> Option<(Expr, usize)> {
    digits.sort_by_key(|digit| digit.weight.trailing_zeros());
    let mut reaches = vec![Reach::default(); digits.len() + 1];
    for (place, Digit { weight, .. }) in digits.iter().enumerate().rev() {
        let Reach { least, most, .. } = reaches[place + 1];
        reaches[place] = Reach {
            least: least + weight.min(&0),
            most: most + weight.max(&0),
            shift: weight.trailing_zeros(),
        };
    }

    let mut layers = vec![vec![reaches[0].canonical(bound)]];
    let mut decisions = 0;
    for (place, digit) in digits.iter().enumerate() {
        let open = layers[place]
            .iter()
            .filter(|&&bound| reaches[place].decides(bound).is_none());
        let mut next: Vec<i128> = open
            .flat_map(|&bound| [bound, bound - digit.weight])
            .collect();
        for bound in next.iter_mut() {
            *bound = reaches[place + 1].canonical(*bound);
        }
        next.sort();
        next.dedup();
        decisions += next.len();
        if decisions > most {
            return None;
        }
        layers.push(next);
    }

    let mut later: Map<i128, Expr> = Map::default();
    for (place, layer) in layers.iter().enumerate().rev() {
        let node = |bound: i128| match reaches[place].decides(bound) {
            Some(truth) => Expr::constant(truth),
            None => {
                let after = |added: i128| &later[&reaches[place + 1].canonical(bound - added)];
                let Digit { weight, truth } = &digits[place];
                // The branch with the larger sum implies the other.
                let (cheap, added) = if *weight > 0 {
                    (!truth, [0, *weight])
                } else {
                    (truth.clone(), [*weight, 0])
                };
                monotone(cheap, after(added[0]), after(added[1]))
            }
        };
        later = layer.iter().map(|&bound| (bound, node(bound))).collect();
    }
    later.into_values().next().map(|root| (root, decisions))
}

/// `easy` if `cheap` holds, and else `hard`, which implies `easy`.
fn monotone(cheap: Expr, easy: &Expr, hard: &Expr) -> Expr {
    match (easy.op(), hard.op()) {
        (Op::False, _) | (_, Op::True) => easy.clone(),
        (Op::True, Op::False) => cheap,
        (Op::True, _) => cheap | hard,
        (_, Op::False) => cheap & easy,
        _ => (cheap & easy) | hard,
    }
}
