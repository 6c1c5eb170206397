//! Dinner, scheduled with Allen's relations. Each task is an atom that is true on its interval.

use temporal_tableaux::Relation::{After, Begins, During, Ends, Later, Overlaps};
use temporal_tableaux::{Cdt, Formula, Intervals, Order, Relation, Tableau};

fn task(name: &str) -> Formula<Cdt> {
    Formula::atom(name) & !Formula::point()
}

/// On every proper interval strictly within the evening.
fn throughout(formula: Formula<Cdt>) -> Formula<Cdt> {
    (Formula::point() | formula).on_every(During)
}

/// The task takes place within the evening, and only once.
fn once(name: &str) -> Formula<Cdt> {
    let not_again = [After, Later, Begins, Ends, During, Overlaps].map(|relation| (!task(name)).on_every(relation));
    task(name).on_some(During) & throughout(task(name).implies(Formula::conjunction(not_again)))
}

fn plan(constraints: &[(&str, Relation, &str)]) -> Option<Intervals> {
    let tasks = ["roast", "boil", "carve", "serve"].map(once);
    let related = constraints
        .iter()
        .map(|&(first, relation, second)| throughout(task(first).implies((task(second)).on_some(relation))));
    Tableau::new(Cdt::new(Order::Linear))
        .satisfiable(Formula::conjunction(tasks.into_iter().chain(related)))
        .model()
        .cloned()
}

const DINNER: [(&str, Relation, &str); 3] =
    [("roast", After, "carve"), ("roast", Overlaps, "boil"), ("carve", Later, "serve")];

fn main() {
    match plan(&DINNER) {
        Some(schedule) => {
            for ((start, end), tasks) in schedule.valuations() {
                tasks
                    .iter()
                    .filter(|&(_, runs)| runs && start < end)
                    .for_each(|(name, _)| println!("{name:>6} from {start} to {end}"));
            }
        }
        None => println!("no schedule"),
    }
}

#[test]
fn dinner_takes_seven_points() {
    // The evening's two ends, and five moments within it.
    assert_eq!(plan(&DINNER).map(|schedule| schedule.points()), Some(8));
}
