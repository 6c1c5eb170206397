//! Dinner, scheduled with Allen's relations. The formula is evaluated on the whole evening, and
//! each task is an atom that is true on the interval that the task takes.
//!
//! ```sh
//! cargo run --example schedule
//! ```

use temporal_tableaux::Relation::{
    After, AfterInverse, Begins, BeginsInverse, During, DuringInverse, Ends, EndsInverse, Later,
    LaterInverse, Overlaps, OverlapsInverse,
};
use temporal_tableaux::{Cdt, Formula, Intervals, Order, Relation, Tableau, Verdict};

const TASKS: [&str; 4] = ["roast", "boil", "carve", "serve"];

/// The ways in which two different intervals on a line can be related.
const ALLEN_RELATIONS: [Relation; 12] = [
    After,
    Later,
    Begins,
    Ends,
    During,
    Overlaps,
    AfterInverse,
    LaterInverse,
    BeginsInverse,
    EndsInverse,
    DuringInverse,
    OverlapsInverse,
];

/// The task `name` takes exactly the current interval, which is more than a point.
fn task(name: &str) -> Formula<Cdt> {
    Formula::atom(name) & !Formula::point()
}

/// `formula` holds on every proper interval strictly within the evening.
fn throughout(formula: Formula<Cdt>) -> Formula<Cdt> {
    (Formula::point() | formula).on_every(During)
}

/// The task `name` takes place within the evening, and only once.
fn once(name: &str) -> Formula<Cdt> {
    let nowhere_else = ALLEN_RELATIONS.map(|relation| (!task(name)).on_every(relation));
    let is_unique = task(name).implies(Formula::conjunction(nowhere_else));
    task(name).on_some(During) & throughout(is_unique)
}

/// Seen from the task `first`, the task `second` is reached by `relation`.
fn constraint(first: &str, relation: Relation, second: &str) -> Formula<Cdt> {
    throughout(task(first).implies(task(second).on_some(relation)))
}

fn dinner() -> Vec<Formula<Cdt>> {
    vec![
        // Carving starts at the moment when roasting ends.
        constraint("roast", After, "carve"),
        // Boiling starts during the roasting, and goes on for longer.
        constraint("roast", Overlaps, "boil"),
        // Serving starts some time after carving has ended.
        constraint("carve", Later, "serve"),
    ]
}

/// Looks for a schedule of all tasks that meets `constraints`.
fn plan(constraints: Vec<Formula<Cdt>>) -> Verdict<Cdt> {
    let conjuncts = TASKS.map(once).into_iter().chain(constraints);
    Tableau::new(Cdt::new(Order::Linear)).satisfiable(Formula::conjunction(conjuncts))
}

fn main() {
    let verdict = plan(dinner());
    match verdict.model().and_then(Intervals::timeline) {
        Some(timeline) => println!("{timeline}"),
        None => println!("{verdict}"),
    }
}

#[test]
fn dinner_takes_eight_points() {
    assert_eq!(plan(dinner()).model().map(Intervals::points), Some(8));
}

#[test]
fn serving_cannot_also_precede_the_roast() {
    let mut constraints = dinner();
    constraints.push(constraint("serve", After, "roast"));
    assert!(plan(constraints).is_unsat());
}
