//! Encodes a set of relations in few comparisons of ends, so that the solver reasons about the
//! whole set at once. This is two-level minimisation by greedy set cover.
//!
//! `A|L|O` is three cases by definition. In a linear order it is just `a ≤ c`, `b < d`, `c < d`,
//! and not `a = c` with `c < b`. So unit propagation follows a chain of such constraints, where the
//! cases would be tried in all their combinations.

use crate::logics::intervals::relations::{Comparison, End, Relations, definition};
use crate::logics::intervals::{Cdt, Order};
use smallvec::SmallVec;
use std::cmp::Reverse;

/// The pairs of ends whose order tells the relations apart.
const PAIRS: [(End, End); 5] = [
    (End::A, End::C),
    (End::A, End::D),
    (End::B, End::C),
    (End::B, End::D),
    (End::C, End::D),
];

/// A line with this many points has room for every way in which two intervals can lie.
const LINE_POINTS: usize = 4;

/// A conjunction of comparisons, with at most one for each of the [`PAIRS`].
pub(super) type Case = SmallVec<[Comparison; PAIRS.len()]>;

/// When `[c, d]` stands in one of some relations to `[a, b]`, given that both are intervals.
pub(super) struct RelationEncoding {
    /// The intervals are related just if one of these holds.
    pub(super) cases: Vec<Case>,
    /// What all the cases imply.
    pub(super) implied: Case,
    /// If these are known, the intervals are related just if `implied` holds and none of these do.
    pub(super) exceptions: Option<Vec<Case>>,
}

impl RelationEncoding {
    pub(super) fn of(relations: Relations, logic: Cdt) -> Self {
        let definitions: Vec<Case> = relations
            .iter()
            .map(|relation| definition(relation).into())
            .collect();
        if let [only] = &definitions[..] {
            return Self {
                implied: only.clone(),
                cases: definitions,
                exceptions: Some(Vec::new()),
            };
        }
        let layouts = Layouts::new(logic);
        let related = layouts.satisfying_any(&definitions);
        // What a definition implies in every linear order, it implies by transitivity. So it does
        // so in branching orders too.
        let is_implied =
            |&comparison: &Comparison| is_subset(related, layouts.satisfying(&[comparison]));
        let strongest_implied = |pair| comparisons(pair).into_iter().find(is_implied);
        let implied: Case = PAIRS.into_iter().filter_map(strongest_implied).collect();
        // The layouts are all linear, so what they say of the cases holds only in linear orders.
        if logic.order != Order::Linear {
            return Self {
                cases: definitions,
                implied,
                exceptions: None,
            };
        }
        let unrelated = layouts.all() & !related;
        let exceptional = unrelated & layouts.satisfying(&implied);
        Self {
            cases: layouts.cover(related, related),
            implied,
            exceptions: Some(layouts.cover(exceptional, unrelated)),
        }
    }

    /// Whether the end `current` of `[a, b]` always equals the end `related` of `[c, d]`.
    pub(super) fn implies_equal(&self, current: End, related: End) -> bool {
        self.implied.contains(&Comparison::Equal(current, related))
    }
}

/// All the comparisons of a pair of ends, the strongest first.
fn comparisons((x, y): (End, End)) -> [Comparison; 5] {
    use Comparison::{AtMost, Equal, Less};
    [
        Less(x, y),
        Less(y, x),
        Equal(x, y),
        AtMost(x, y),
        AtMost(y, x),
    ]
}

/// A set of layouts, with a bit for each.
type LayoutSet = u128;

fn is_subset(subset: LayoutSet, superset: LayoutSet) -> bool {
    subset & !superset == 0
}

/// A case, with the layouts that satisfy it.
struct Cube {
    case: Case,
    layouts: LayoutSet,
}

/// The ways to lay two intervals on a line of [`LINE_POINTS`] points, each as `[a, b, c, d]`.
struct Layouts(Vec<[usize; 4]>);

impl Layouts {
    fn new(logic: Cdt) -> Self {
        let min_length = if logic.is_strict { 1 } else { 0 };
        let intervals: Vec<(usize, usize)> = (0..LINE_POINTS)
            .flat_map(|a| (a + min_length..LINE_POINTS).map(move |b| (a, b)))
            .collect();
        let mut layouts = Vec::new();
        for &(a, b) in &intervals {
            for &(c, d) in &intervals {
                layouts.push([a, b, c, d]);
            }
        }
        debug_assert!(layouts.len() <= LayoutSet::BITS as usize);
        Self(layouts)
    }

    fn all(&self) -> LayoutSet {
        self.satisfying(&[])
    }

    fn satisfying(&self, case: &[Comparison]) -> LayoutSet {
        let mut set = 0;
        for &ends in &self.0 {
            let holds = |comparison: &Comparison| comparison.holds(ends, |x, y| x < y);
            set = set << 1 | LayoutSet::from(case.iter().all(holds));
        }
        set
    }

    fn satisfying_any(&self, cases: &[Case]) -> LayoutSet {
        cases
            .iter()
            .fold(0, |set, case| set | self.satisfying(case))
    }

    /// A few short cases that together hold in all layouts of `required`, and only in layouts of
    /// `allowed`.
    fn cover(&self, required: LayoutSet, allowed: LayoutSet) -> Vec<Case> {
        debug_assert!(is_subset(required, allowed));
        let implicants = self.implicants(required, allowed);
        let mut uncovered = required;
        let mut cases = Vec::new();
        while uncovered != 0 {
            // The best case covers the most, then is the most general, and then is the shortest.
            let merit = |cube: &&Cube| {
                let newly_covered = (cube.layouts & uncovered).count_ones();
                (
                    newly_covered,
                    cube.layouts.count_ones(),
                    Reverse(cube.case.len()),
                )
            };
            let best = implicants.iter().max_by_key(merit);
            let best = best.expect("the five pairs settle every relation");
            debug_assert_ne!(best.layouts & uncovered, 0);
            cases.push(best.case.clone());
            uncovered &= !best.layouts;
        }
        cases
    }

    /// Cases that hold in some layout of `required`, and only in layouts of `allowed`.
    ///
    /// They grow from the empty case, one pair at a time, for as long as they hold in too much.
    fn implicants(&self, required: LayoutSet, allowed: LayoutSet) -> Vec<Cube> {
        let mut cubes = vec![Cube {
            case: Case::new(),
            layouts: self.all(),
        }];
        for pair in PAIRS {
            let without_this_pair = cubes.len();
            for comparison in comparisons(pair) {
                let satisfying = self.satisfying(&[comparison]);
                for index in 0..without_this_pair {
                    let cube = &cubes[index];
                    let layouts = cube.layouts & satisfying;
                    let is_too_wide = !is_subset(cube.layouts, allowed);
                    let is_narrower = layouts != cube.layouts;
                    if is_too_wide && is_narrower && layouts & required != 0 {
                        let mut case = cube.case.clone();
                        case.push(comparison);
                        cubes.push(Cube { case, layouts });
                    }
                }
            }
        }
        cubes.retain(|cube| is_subset(cube.layouts, allowed));
        cubes
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::Relation;

    /// The relations whose bit is set in `subset`.
    fn relations_of(subset: u32) -> Vec<Relation> {
        Relation::SPELLINGS
            .into_iter()
            .map(|(relation, _)| relation)
            .filter(|&relation| subset >> relation as u32 & 1 == 1)
            .collect()
    }

    #[test]
    fn an_encoding_says_what_the_definitions_say() {
        let all_of_allens = (1 << 12) - 1;
        let all = (1 << Relation::SPELLINGS.len()) - 1;
        for subset in (1..=all).step_by(37).chain([all_of_allens, all]) {
            let relations = relations_of(subset);
            let definitions: Vec<Case> = relations
                .iter()
                .map(|&relation| definition(relation).into())
                .collect();
            let set = relations
                .into_iter()
                .map(Relations::from)
                .reduce(Relations::union)
                .unwrap();
            for logic in [Cdt::new(Order::Linear), Cdt::new(Order::Linear).strict()] {
                let encoding = RelationEncoding::of(set, logic);
                let layouts = Layouts::new(logic);
                let related = layouts.satisfying_any(&definitions);
                assert_eq!(layouts.satisfying_any(&encoding.cases), related, "{set}");
                let implied = layouts.satisfying(&encoding.implied);
                let exceptional = layouts.satisfying_any(&encoding.exceptions.unwrap());
                assert_eq!(implied & !exceptional, related, "{set}");
            }
        }
    }
}
