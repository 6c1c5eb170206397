//! One requirement, stated about the future and about the past, and a proof that the two agree.
//!
//! "While the autopilot is engaged, a sensor fault shall raise the alarm within 3 ticks, unless the
//! autopilot disengages first." A designer reads the future form. A run-time monitor needs the past
//! form, which it can evaluate at each tick from what it has seen.

use temporal_tableaux::{Formula, Pltl, Tableau};

const TICKS: u32 = 3;

fn signals() -> [Formula<Pltl>; 3] {
    ["engaged", "fault", "alarm"].map(Formula::atom)
}

/// After each fault, the alarm comes in time or the autopilot disengages.
fn future_form() -> Formula<Pltl> {
    let [engaged, fault, alarm] = signals();
    (&engaged & fault)
        .implies((alarm | !engaged).eventually_within(0..=TICKS))
        .always()
}

/// At no tick is there a fault of `ticks` ago, with nothing but engaged silence since.
fn past_form(ticks: u32) -> Formula<Pltl> {
    let [engaged, fault, alarm] = signals();
    let overdue =
        fault.once_within(ticks..=ticks) & (engaged & !alarm).historically_within(0..=ticks);
    (!overdue).always()
}

fn main() {
    let mut tableau = Tableau::new(Pltl);
    println!("future: {}\npast:   {}", future_form(), past_form(TICKS));
    println!(
        "They are the same: {}",
        tableau.equivalent(future_form(), past_form(TICKS))
    );

    if let Some(run) = tableau
        .equivalent(future_form(), past_form(TICKS + 1))
        .countermodel()
    {
        println!("\nA monitor that waits one tick longer accepts this faulty run:\n{run}");
    }
}

#[test]
fn only_the_exact_monitor_agrees() {
    let mut tableau = Tableau::new(Pltl);
    assert!(
        tableau
            .equivalent(future_form(), past_form(TICKS))
            .is_valid()
    );
    assert!(
        tableau
            .entails(future_form(), past_form(TICKS + 1))
            .is_valid()
    );
    assert!(
        tableau
            .entails(past_form(TICKS + 1), future_form())
            .countermodel()
            .is_some()
    );
}
