//! Dinner, scheduled with Allen's relations. Each task is an atom that is true on its interval.

use temporal_tableaux::Relation::*;
use temporal_tableaux::{Cdt, Formula, Intervals, Order, Relation, Tableau, Verdict};

fn task(name: &str) -> Formula<Cdt> {
    Formula::atom(name) & !Formula::point()
}

/// On every proper interval strictly within the evening.
fn throughout(formula: Formula<Cdt>) -> Formula<Cdt> {
    (Formula::point() | formula).on_every(During)
}

/// The task takes place within the evening, and only once.
fn once(name: &str) -> Formula<Cdt> {
    let inverses = [
        AfterInverse,
        LaterInverse,
        BeginsInverse,
        EndsInverse,
        DuringInverse,
        OverlapsInverse,
    ];
    let others = [After, Later, Begins, Ends, During, Overlaps]
        .into_iter()
        .chain(inverses);
    let not_again = others.map(|relation| (!task(name)).on_every(relation));
    task(name).on_some(During) & throughout(task(name).implies(Formula::conjunction(not_again)))
}

fn plan(constraints: &[(&str, Relation, &str)]) -> Verdict<Cdt> {
    let tasks = ["roast", "boil", "carve", "serve"].map(once);
    let related = constraints.iter().map(|&(first, relation, second)| {
        throughout(task(first).implies(task(second).on_some(relation)))
    });
    Tableau::new(Cdt::new(Order::Linear))
        .satisfiable(Formula::conjunction(tasks.into_iter().chain(related)))
}

const DINNER: [(&str, Relation, &str); 3] = [
    ("roast", After, "carve"),
    ("roast", Overlaps, "boil"),
    ("carve", Later, "serve"),
];

fn main() {
    let verdict = plan(&DINNER);
    println!(
        "{}",
        verdict
            .model()
            .and_then(Intervals::timeline)
            .unwrap_or_else(|| verdict.to_string())
    );
}

#[test]
fn dinner_takes_eight_points() {
    assert_eq!(
        plan(&DINNER).model().map(|schedule| schedule.points()),
        Some(8)
    );
}

#[test]
fn serving_cannot_also_precede_the_roast() {
    assert!(plan(&[&DINNER[..], &[("serve", After, "roast")]].concat()).is_unsat());
}
