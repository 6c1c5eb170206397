//! The one-pass tableau against the default strategy, on the tables and on random formulas.

use super::one_pass;
use crate::common::random::formulas_of_size;
use crate::common::{Answer, decide, for_all, parse, rows};
use crate::ectl::TABLES;
use temporal_tableaux::*;

#[test]
fn the_one_pass_tableau_is_never_wrong_and_stops_only_at_a_limit() {
    let mut settled = 0;
    let mut compare = |phi: Formula<Ectl>| {
        let verdict = one_pass().step_limit(1_000_000).satisfiable(&phi);
        if let Some(reason) = verdict.reason() {
            assert_eq!(*reason, Reason::StepLimit, "{phi}");
            return;
        }
        let expected = decide(&mut Tableau::new(Ectl), &phi);
        assert_eq!(Answer::known(verdict.is_sat()), expected, "{phi}");
        settled += 1;
    };
    for (_, text) in TABLES.into_iter().flat_map(rows) {
        compare(parse(text));
    }
    for_all(600, formulas_of_size::<Ectl>(24), compare);
    assert!(settled > 650, "{settled}");
}
