//! A set of relations as few comparisons of ends, so that the solver reasons about the set at once.
//!
//! `A|L|O` is three cases by definition. In a linear order it is just `a ≤ c`, `b < d`, `c < d`, and
//! not `a = c` with `c < b`. So a chain of such constraints is followed by propagation, where the
//! cases would be tried in all their combinations.

use crate::logics::intervals::relations::{Comparison, End, Relations, definition};
use crate::logics::intervals::{Cdt, Order};
use smallvec::SmallVec;
use std::cmp::Reverse;

/// Comparisons that all hold.
pub(super) type Case = SmallVec<[Comparison; 5]>;

/// When `[c, d]` stands in one of some relations to `[a, b]`, given that both are intervals.
pub(super) struct Description {
    /// It does exactly if one of these holds.
    pub(super) cases: Vec<Case>,
    /// What all the cases imply.
    pub(super) always: Case,
    /// If known: it does exactly if `always` holds and none of these.
    pub(super) exceptions: Option<Vec<Case>>,
}

impl Description {
    pub(super) fn of(relations: Relations, logic: Cdt) -> Self {
        let definitions: Vec<Case> = relations
            .iter()
            .map(|relation| definition(relation).into())
            .collect();
        if let [only] = &definitions[..] {
            return Self {
                always: only.clone(),
                cases: definitions,
                exceptions: Some(Vec::new()),
            };
        }
        let layouts = Layouts::new(logic);
        let members = definitions
            .iter()
            .fold(0, |members, case| members | layouts.meeting(case));
        // What a definition implies in every linear order it implies by transitivity, and so in every order.
        let implied = |&comparison: &Comparison| members & !layouts.meeting(&[comparison]) == 0;
        let always: Case = PAIRS
            .into_iter()
            .filter_map(|pair| comparisons(pair).into_iter().find(implied))
            .collect();
        if logic.order != Order::Linear {
            return Self {
                cases: definitions,
                always,
                exceptions: None,
            };
        }
        let others = layouts.meeting(&[]) & !members;
        let exceptions = layouts.cover(others & layouts.meeting(&always), others);
        Self {
            cases: layouts.cover(members, members),
            always,
            exceptions: Some(exceptions),
        }
    }

    /// The end of `[a, b]` that `end` of `[c, d]` always is, if there is one.
    pub(super) fn tied(&self, end: End) -> Option<End> {
        [End::A, End::B]
            .into_iter()
            .find(|&known| self.always.contains(&Comparison::Equal(known, end)))
    }
}

/// The pairs of ends whose order tells the relations apart.
const PAIRS: [(End, End); 5] = [
    (End::A, End::C),
    (End::A, End::D),
    (End::B, End::C),
    (End::B, End::D),
    (End::C, End::D),
];

/// All that can be said of a pair, the strongest first.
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
type Selection = u128;

/// The ways to lay two intervals on four points of a line: 100 at most.
struct Layouts(Vec<[usize; 4]>);

impl Layouts {
    fn new(logic: Cdt) -> Self {
        let intervals =
            || (0..4).flat_map(move |a| (a + usize::from(logic.is_strict)..4).map(move |b| (a, b)));
        Self(
            intervals()
                .flat_map(|(a, b)| intervals().map(move |(c, d)| [a, b, c, d]))
                .collect(),
        )
    }

    fn meeting(&self, case: &[Comparison]) -> Selection {
        let meets = |ends: [usize; 4]| {
            case.iter()
                .all(|comparison| comparison.holds(ends, |x, y| x < y))
        };
        self.0.iter().fold(0, |selection, &ends| {
            selection << 1 | Selection::from(meets(ends))
        })
    }

    /// A few short cases that together hold in all of `wanted`, and only in `allowed`. Greedy.
    fn cover(&self, mut wanted: Selection, allowed: Selection) -> Vec<Case> {
        let mut options = vec![(Case::new(), self.meeting(&[]))];
        for pair in PAIRS {
            let known = options.len();
            for comparison in comparisons(pair) {
                let meeting = self.meeting(&[comparison]);
                for index in 0..known {
                    let (case, selection) = &options[index];
                    let narrowed = selection & meeting;
                    if selection & !allowed != 0 && narrowed & wanted != 0 && narrowed != *selection
                    {
                        options
                            .push((case.iter().copied().chain([comparison]).collect(), narrowed));
                    }
                }
            }
        }
        options.retain(|(_, selection)| selection & !allowed == 0);
        let mut cases = Vec::new();
        while wanted != 0 {
            let merit = |(case, selection): &&(Case, Selection)| {
                (
                    (selection & wanted).count_ones(),
                    selection.count_ones(),
                    Reverse(case.len()),
                )
            };
            let (case, selection) = options
                .iter()
                .max_by_key(merit)
                .expect("the five pairs settle every relation");
            cases.push(case.clone());
            wanted &= !selection;
        }
        cases
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::Relation;

    #[test]
    fn a_description_says_what_the_definitions_say() {
        let relations = || {
            Relation::SPELLINGS
                .into_iter()
                .map(|(relation, _)| relation)
        };
        for subset in (1..1_u32 << 14)
            .step_by(37)
            .chain([(1 << 12) - 1, (1 << 14) - 1])
        {
            let chosen = || relations().filter(|&relation| subset >> relation as u32 & 1 == 1);
            let set = chosen()
                .map(Relations::from)
                .reduce(Relations::union)
                .unwrap();
            for logic in [Cdt::new(Order::Linear), Cdt::new(Order::Linear).strict()] {
                let description = Description::of(set, logic);
                let layouts = Layouts::new(logic);
                let any = |cases: &[Case]| {
                    cases
                        .iter()
                        .fold(0, |any, case| any | layouts.meeting(case))
                };
                let members = any(&chosen()
                    .map(|relation| definition(relation).into())
                    .collect::<Vec<_>>());
                assert_eq!(any(&description.cases), members, "{set}");
                assert_eq!(
                    layouts.meeting(&description.always) & !any(&description.exceptions.unwrap()),
                    members,
                    "{set}"
                );
            }
        }
    }
}
