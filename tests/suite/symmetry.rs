//! Symmetry breaking, on pigeonhole formulas: their atoms are interchangeable, and the arrangements
//! are too many to try.

use crate::common::Answer::{self, Sat, Unsat};
use crate::common::{conjoined, decide, decide_within, joined, parse};
use temporal_tableaux::*;

const SLOTS: usize = 13;
const CLIENTS: usize = SLOTS + 1;
const STEPS: u64 = 60_000_000;

/// Each client is in some slot, and no two clients share a slot. This is unsatisfiable.
fn pigeonhole() -> String {
    let placed = conjoined(CLIENTS, |client| {
        joined(SLOTS, "|", |slot| format!("c{client}s{slot}"))
    });
    let unshared = conjoined(SLOTS, |slot| {
        conjoined(CLIENTS - 1, |previous| {
            let client = previous + 1;
            conjoined(client, |other| {
                format!("c{client}s{slot} -> !c{other}s{slot}")
            })
        })
    });
    format!("({placed} & {unshared})")
}

/// `always` and `next` are the spellings of those operators in `logic`.
fn assert_one_arrangement_stands_for_all<L: Logic>(logic: L, always: &str, next: &str) {
    let invariant = parse(&format!("{always} {}", pigeonhole()));
    assert_eq!(decide_within(STEPS, logic.clone(), &invariant), Unsat);

    // There is a model, but only beyond the part that is hard to refute.
    let later = format!("{next} ").repeat(8);
    let escape = parse(&format!("{} | {later}escape", pigeonhole()));
    assert_eq!(decide_within(STEPS, logic, &escape), Sat);
}

#[test]
fn too_many_clients_for_the_slots() {
    assert_one_arrangement_stands_for_all(Ltl, "G", "X");
    assert_one_arrangement_stands_for_all(Pltl, "G", "X");
    assert_one_arrangement_stands_for_all(Ectl, "A G", "A X");
    assert_one_arrangement_stands_for_all(CtlStar, "A G", "A X");

    let mut plain = Tableau::new(Ltl)
        .step_limit(STEPS)
        .without(Technique::Symmetry);
    let invariant = parse(&format!("G {}", pigeonhole()));
    assert_eq!(decide(&mut plain, &invariant), Answer::Unknown);
}
