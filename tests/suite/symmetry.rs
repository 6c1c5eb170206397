//! Formulas with interchangeable atoms, whose arrangements are too many to try.

use crate::common::{checked, conjoined, parse};
use temporal_tableaux::*;

/// Each client is always in some slot, and no two share one. `always` is `G` or `A G`.
fn slots(clients: usize, slots: usize, always: &str) -> String {
    let placed = conjoined(clients, |client| {
        Vec::from_iter((0..slots).map(|slot| format!("c{client}s{slot}"))).join("|")
    });
    let apart = |slot| {
        conjoined(clients - 1, |a| {
            conjoined(a + 1, |b| format!("c{}s{slot} -> !c{b}s{slot}", a + 1))
        })
    };
    format!("{always} ({placed} & {})", conjoined(slots, apart))
}

fn one_arrangement_stands_for_all<L: Logic>(always: &str) {
    let tableau = || Tableau::<L>::default().step_limit(60_000_000);
    assert_eq!(
        checked(&mut tableau(), &parse(&slots(14, 13, always))),
        Some(false)
    );
    // There is a model, but only beyond the part that is hard to refute.
    let escape = format!("({}) | X X X X X X X X escape", slots(14, 13, ""))
        .replace('X', &always.replace('G', "X"));
    assert_eq!(checked(&mut tableau(), &parse(&escape)), Some(true));
}

#[test]
fn too_many_clients_for_the_slots() {
    one_arrangement_stands_for_all::<Ltl>("G");
    one_arrangement_stands_for_all::<Pltl>("G");
    one_arrangement_stands_for_all::<Ectl>("A G");
    one_arrangement_stands_for_all::<CtlStar>("A G");
    let mut plain = Tableau::new(Ltl)
        .step_limit(60_000_000)
        .without(Technique::Symmetry);
    assert_eq!(checked(&mut plain, &parse(&slots(14, 13, "G"))), None);
}
