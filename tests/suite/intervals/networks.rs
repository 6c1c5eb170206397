//! Constraint networks of Allen's interval algebra, written as formulas.

use super::allen::{ALLEN_RELATIONS, Interval, related};
use super::{explanation, model_points, variants};
use crate::common::Answer::{self, Sat, Unsat};
use crate::common::{assert_contains, decide_within, for_all, parse};
use proptest::collection::vec;
use temporal_tableaux::Order::Linear;
use temporal_tableaux::*;

/// The number of tasks in the networks that are also solved by brute force.
const FEW_TASKS: usize = 4;

/// The task `second` stands in one of `relations` to the task `first`.
pub(super) struct Constraint {
    first: usize,
    relations: Vec<&'static str>,
    second: usize,
}

impl Constraint {
    fn new(first: usize, relations: &[&'static str], second: usize) -> Self {
        Self {
            first,
            relations: relations.to_vec(),
            second,
        }
    }

    /// Whether the constraint fails, given the intervals of the first tasks.
    fn is_violated(&self, placed: &[Interval]) -> bool {
        let (Some(&first), Some(&second)) = (placed.get(self.first), placed.get(self.second))
        else {
            return false;
        };
        !self
            .relations
            .iter()
            .any(|relation| related_on_a_line(relation, first, second))
    }
}

fn related_on_a_line(relation: &str, first: Interval, second: Interval) -> bool {
    related(relation, first, second, |x, y| x < y)
}

/// Tasks that each take place once and meet `constraints`, as in `examples/schedule.rs`.
pub(super) fn network(tasks: usize, constraints: &[Constraint]) -> Formula<Cdt> {
    let task = |index: usize| format!("(t{index} & !pi)");
    let mut conjuncts = Vec::new();
    for task in (0..tasks).map(task) {
        let not_again = ALLEN_RELATIONS.map(|relation| format!("[{relation}] !{task}"));
        conjuncts.push(format!(
            "<D> {task} & [D] ({task} -> {})",
            not_again.join(" & ")
        ));
    }
    for constraint in constraints {
        let first = task(constraint.first);
        let second = task(constraint.second);
        let case = |relation| format!("<{relation}> {second}");
        let cases: Vec<String> = constraint.relations.iter().map(case).collect();
        conjuncts.push(format!("[D] ({first} -> {})", cases.join(" | ")));
    }
    parse(&conjuncts.join(" & "))
}

/// Each task has one of `relations` to the next, and the last task to the first.
fn cycle(tasks: usize, relations: &[&'static str]) -> Vec<Constraint> {
    (0..tasks)
        .map(|task| Constraint::new(task, relations, (task + 1) % tasks))
        .collect()
}

/// Constraints that one irregular schedule meets. Each allows the true relation and one more.
fn planted(tasks: usize) -> Vec<Constraint> {
    let schedule = |task: usize| {
        let start = task * 7 % 23;
        let length = 1 + task * 5 % 11;
        (start, start + length)
    };
    let mut constraints = Vec::new();
    for first in 0..tasks {
        for distance in [1, 4, 9] {
            let second = (first + distance) % tasks;
            let holds =
                |relation: &&str| related_on_a_line(relation, schedule(first), schedule(second));
            let actual = ALLEN_RELATIONS.into_iter().find(holds).unwrap();
            let decoy = ALLEN_RELATIONS[(first + second) % ALLEN_RELATIONS.len()];
            constraints.push(Constraint::new(first, &[actual, decoy], second));
        }
    }
    constraints
}

#[test]
fn networks_of_thirty_intervals() {
    let tasks = 30;
    let chain: Vec<_> = (1..tasks)
        .map(|task| Constraint::new(task - 1, &["L"], task))
        .collect();
    for logic in variants() {
        let points = model_points(10_000_000, logic, &network(tasks, &chain));
        assert_eq!(points, Some(62), "{logic:?}");
    }
    let cyclic = network(tasks, &cycle(tasks, &["A", "L", "O"]));
    assert_eq!(decide_within(2_000_000, Cdt::new(Linear), &cyclic), Unsat);
    let solvable = network(tasks, &planted(tasks));
    assert_eq!(decide_within(20_000_000, Cdt::new(Linear), &solvable), Sat);
}

/// Whether `placed` extends to a schedule of [`FEW_TASKS`] tasks, found by backtracking.
fn can_be_placed(placed: &mut Vec<Interval>, constraints: &[Constraint]) -> bool {
    if constraints
        .iter()
        .any(|constraint| constraint.is_violated(placed))
    {
        return false;
    }
    if placed.len() == FEW_TASKS {
        return true;
    }
    // Two points for each task are enough for any schedule.
    for end in 0..2 * FEW_TASKS {
        for start in 0..end {
            placed.push((start, end));
            let fits = can_be_placed(placed, constraints);
            placed.pop();
            if fits {
                return true;
            }
        }
    }
    false
}

#[test]
fn small_networks_agree_with_trying_all_placements() {
    let pairs = [(0, 1), (2, 0), (0, 3), (1, 2), (3, 1), (2, 3)];
    let relation_indices = vec(0..ALLEN_RELATIONS.len(), 2..6);
    let mut consistent = 0;
    for_all(60, vec(relation_indices, pairs.len()), |choices| {
        let mut constraints = Vec::new();
        for (&(first, second), indices) in pairs.iter().zip(&choices) {
            let relations = indices
                .iter()
                .map(|&index| ALLEN_RELATIONS[index])
                .collect();
            constraints.push(Constraint {
                first,
                relations,
                second,
            });
        }
        // The parity of one draw picks the semantics, which must not change the verdict.
        let logic = if choices[0][0] % 2 == 0 {
            Cdt::new(Linear)
        } else {
            Cdt::new(Linear).strict()
        };
        let expected = Answer::known(can_be_placed(&mut Vec::new(), &constraints));
        let formula = network(FEW_TASKS, &constraints);
        assert_eq!(decide_within(5_000_000, logic, &formula), expected);
        if expected == Sat {
            consistent += 1;
        }
    });
    assert!(consistent > 8, "{consistent}");
}

#[test]
fn the_explanation_of_a_network_names_its_rules() {
    let constraints = cycle(3, &["A", "L"]);
    let refuted = explanation(Cdt::new(Linear), &network(3, &constraints));
    for rule in ["(◇)", "(□)", "(<)"] {
        assert_contains(&refuted, rule);
    }
    let solved = explanation(Cdt::new(Linear), &network(3, &constraints[..2]));
    assert_contains(solved, "alive");
}
