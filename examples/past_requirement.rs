//! One requirement, stated about the future and about the past, and a proof that the two agree.
//!
//! "While the autopilot is engaged, a sensor fault shall raise the alarm within 3 ticks, unless the
//! autopilot disengages first." A designer reads the future form. A run-time monitor needs the past
//! form, which it can evaluate at each tick from what it has seen.
//!
//! ```sh
//! cargo run --example past_requirement
//! ```

use temporal_tableaux::{Formula, Pltl, Tableau};

/// The deadline for the alarm.
const TICKS: u32 = 3;

fn signal(name: &str) -> Formula<Pltl> {
    Formula::atom(name)
}

/// After each fault, the alarm comes in time or the autopilot disengages.
fn future_form() -> Formula<Pltl> {
    let trigger = signal("engaged") & signal("fault");
    let response = signal("alarm") | !signal("engaged");
    trigger
        .implies(response.eventually_within(0..=TICKS))
        .always()
}

/// It is never the case that a fault occurred `ticks` ago, and that the autopilot has been engaged
/// without an alarm ever since.
fn past_form(ticks: u32) -> Formula<Pltl> {
    let old_fault = signal("fault").once_within(ticks..=ticks);
    let no_response = signal("engaged") & !signal("alarm");
    let overdue = old_fault & no_response.historically_within(0..=ticks);
    (!overdue).always()
}

fn main() {
    let future = future_form();
    let past = past_form(TICKS);
    println!("future: {future}");
    println!("past:   {past}");

    let mut tableau = Tableau::new(Pltl);
    println!("They are the same: {}", tableau.equivalent(&future, &past));

    let late = past_form(TICKS + 1);
    if let Some(run) = tableau.equivalent(&future, &late).countermodel() {
        println!("\nA monitor that waits one tick longer accepts this faulty run:\n{run}");
    }
}

#[test]
fn only_the_exact_monitor_agrees() {
    let future = future_form();
    let late = past_form(TICKS + 1);
    let mut tableau = Tableau::new(Pltl);
    assert!(tableau.equivalent(&future, past_form(TICKS)).is_valid());
    assert!(tableau.entails(&future, &late).is_valid());
    assert!(tableau.entails(&late, &future).countermodel().is_some());
}
