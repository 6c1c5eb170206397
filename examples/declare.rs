//! A DECLARE model of an insurance claim, with an activity that no case can ever perform.
//!
//! Each constraint is a template over activities, and a case is a finite trace with one activity at
//! each moment. The model is consistent, so only a question for each activity shows the fault.

use temporal_tableaux::{Core, Formula, Ltlf, Tableau};

type Constraint = (String, Formula<Ltlf>);

const ACTIVITIES: [&str; 7] = [
    "register", "assess", "approve", "reject", "appeal", "pay", "archive",
];

fn init(a: &str) -> Constraint {
    (format!("init({a})"), Formula::atom(a))
}

fn existence(a: &str) -> Constraint {
    (format!("existence({a})"), Formula::atom(a).eventually())
}

fn at_most_once(a: &str) -> Constraint {
    let again = Formula::<Ltlf>::atom(a).once().yesterday();
    (
        format!("at_most_once({a})"),
        Formula::atom(a).implies(!again).always(),
    )
}

/// Each `a` is followed by a `b`.
fn response(a: &str, b: &str) -> Constraint {
    (
        format!("response({a}, {b})"),
        Formula::atom(a)
            .implies(Formula::<Ltlf>::atom(b).eventually())
            .always(),
    )
}

/// Each `b` comes after an `a`.
fn precedence(a: &str, b: &str) -> Constraint {
    (
        format!("precedence({a}, {b})"),
        Formula::atom(b)
            .implies(Formula::<Ltlf>::atom(a).once())
            .always(),
    )
}

/// Each `b` comes right after an `a`.
fn chain_precedence(a: &str, b: &str) -> Constraint {
    let just_before = Formula::<Ltlf>::atom(a).yesterday();
    (
        format!("chain_precedence({a}, {b})"),
        Formula::atom(b).implies(just_before).always(),
    )
}

fn one_activity_at_a_time() -> Constraint {
    let alone = |chosen| {
        let atom = Formula::<Ltlf>::atom;
        Formula::conjunction(ACTIVITIES.map(|other| {
            if other == chosen {
                atom(other)
            } else {
                !atom(other)
            }
        }))
    };
    (
        "one activity at a time".into(),
        Formula::disjunction(ACTIVITIES.map(alone)).always(),
    )
}

fn process() -> Vec<Constraint> {
    vec![
        one_activity_at_a_time(),
        init("register"),
        response("register", "archive"),
        at_most_once("assess"),
        chain_precedence("assess", "approve"),
        chain_precedence("assess", "reject"),
        response("approve", "pay"),
        precedence("approve", "pay"),
        precedence("reject", "appeal"),
        response("appeal", "assess"),
    ]
}

/// A case that performs `activity`, or the constraints that rule it out.
fn perform(activity: &str) -> Core<Ltlf, String> {
    Tableau::new(Ltlf).core(process().into_iter().chain([existence(activity)]))
}

fn main() {
    for activity in ACTIVITIES {
        match perform(activity) {
            Core::Consistent(case) => {
                let events = case
                    .states()
                    .iter()
                    .filter_map(|state| ACTIVITIES.into_iter().find(|a| state.holds(a)));
                println!("{activity}: {}", events.collect::<Vec<_>>().join(", "));
            }
            Core::Conflict(constraints) => {
                println!("{activity} is dead:\n  {}", constraints.join("\n  "))
            }
            Core::Unknown(why) => println!("{activity}: {why}"),
        }
    }
}

#[test]
fn no_claim_can_be_appealed() {
    let dead: Vec<&str> = ACTIVITIES
        .into_iter()
        .filter(|activity| perform(activity).conflict().is_some())
        .collect();
    assert_eq!(dead, ["appeal"]);
    let culprits = [
        "at_most_once(assess)",
        "chain_precedence(assess, reject)",
        "precedence(reject, appeal)",
        "response(appeal, assess)",
        "existence(appeal)",
    ];
    assert_eq!(perform("appeal").conflict().unwrap(), culprits);
}
