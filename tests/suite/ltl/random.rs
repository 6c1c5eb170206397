//! Random LTL formulas, against the wider logics that contain them and against equivalent forms.

use crate::common::random::{formulas_of_size, last_operand};
use crate::common::{for_all, is_sat};
use temporal_tableaux::testing::{Signature, assert_equisatisfiable, formulas};
use temporal_tableaux::*;

#[test]
fn embeddings_keep_the_verdict() {
    for_all(100, formulas::<Ltl>(&Signature::default()), |phi| {
        let expected = is_sat(&Ltl, &phi);
        assert_eq!(is_sat(&Kl, &phi.embed()), expected);
        assert_eq!(is_sat(&Bl, &phi.embed()), expected);
        assert_eq!(is_sat(&Fotl::default(), &phi.embed()), expected);
        assert_eq!(is_sat(&S4u::default(), &phi.embed()), expected);
        assert_equisatisfiable(
            (&mut Tableau::new(Ltl), &phi),
            (&mut Tableau::new(Alc::default()), &phi.embed()),
        );
    });
}

#[test]
fn without_a_past_pltl_is_ltl() {
    for_all(300, formulas_of_size::<Ltl>(40), |phi| {
        let narrow = Tableau::<Ltl>::decide(&phi);
        let wide = Tableau::<Pltl>::decide(phi.embed::<Pltl>());
        assert_eq!(narrow.reason(), None);
        assert_eq!(wide.reason(), None);
        assert_eq!(narrow.model(), wide.model(), "{phi}");
    });
}

/// The eventuality is far enough away for the search to start a rollout.
#[test]
fn a_distant_eventuality_changes_no_verdict() {
    let delay = 300;
    let due = Formula::<Ltl>::atom("due");
    let not_yet_due = Formula::<Ltl>::new(Expr::from(!&due).always_within(0..=delay)).unwrap();
    let inputs = [formulas_of_size::<Ltl>(10), formulas_of_size(10)];
    for_all(40, inputs, |[invariant, goal]| {
        let invariant = Formula::<Ltl>::new(last_operand(&invariant))
            .unwrap()
            .always();
        let arrival = (&due & goal).eventually();
        let postponed = (0..=delay).fold(arrival.clone(), |formula, _| formula.next());
        assert_eq!(
            is_sat(&Ltl, &(&invariant & &not_yet_due & arrival)),
            is_sat(&Ltl, &(&invariant & postponed))
        );
    });
}
