//! A DECLARE model of an insurance claim, with a dead activity: one that no case can ever perform.
//!
//! Each constraint is a template over activities, and a case is a finite trace with one activity at
//! each moment. The model is consistent, so the fault shows only when each activity is asked for.
//!
//! ```sh
//! cargo run --example declare
//! ```

use temporal_tableaux::{Core, Formula, Ltlf, Tableau, Trace};

const ACTIVITIES: [&str; 7] = [
    "register", "assess", "approve", "reject", "appeal", "pay", "archive",
];

struct Constraint {
    name: String,
    formula: Formula<Ltlf>,
}

fn activity(name: &str) -> Formula<Ltlf> {
    Formula::atom(name)
}

/// A case starts with `a`.
fn init(a: &str) -> Constraint {
    Constraint {
        name: format!("init({a})"),
        formula: activity(a),
    }
}

/// A case has an `a`.
fn existence(a: &str) -> Constraint {
    Constraint {
        name: format!("existence({a})"),
        formula: activity(a).eventually(),
    }
}

/// No `a` comes after another.
fn at_most_once(a: &str) -> Constraint {
    let earlier = activity(a).once().yesterday();
    Constraint {
        name: format!("at_most_once({a})"),
        formula: activity(a).implies(!earlier).always(),
    }
}

/// Each `a` is followed by a `b`.
fn response(a: &str, b: &str) -> Constraint {
    Constraint {
        name: format!("response({a}, {b})"),
        formula: activity(a).implies(activity(b).eventually()).always(),
    }
}

/// Each `b` comes after an `a`.
fn precedence(a: &str, b: &str) -> Constraint {
    Constraint {
        name: format!("precedence({a}, {b})"),
        formula: activity(b).implies(activity(a).once()).always(),
    }
}

/// Each `b` comes right after an `a`.
fn chain_precedence(a: &str, b: &str) -> Constraint {
    Constraint {
        name: format!("chain_precedence({a}, {b})"),
        formula: activity(b).implies(activity(a).yesterday()).always(),
    }
}

/// The activity `chosen` takes place now, and no other does.
fn only(chosen: &str) -> Formula<Ltlf> {
    Formula::conjunction(ACTIVITIES.map(|name| {
        if name == chosen {
            activity(name)
        } else {
            !activity(name)
        }
    }))
}

fn one_activity_at_a_time() -> Constraint {
    Constraint {
        name: "one activity at a time".into(),
        formula: Formula::disjunction(ACTIVITIES.map(only)).always(),
    }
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

/// A case that performs the activity `name`, or a minimal set of constraints that rule it out.
fn perform(name: &str) -> Core<Ltlf, String> {
    let mut constraints = process();
    constraints.push(existence(name));
    let named = constraints
        .into_iter()
        .map(|constraint| (constraint.name, constraint.formula));
    Tableau::new(Ltlf).core(named)
}

/// The activities of `case`, in order.
fn events(case: &Trace) -> Vec<&'static str> {
    case.states()
        .iter()
        .filter_map(|state| ACTIVITIES.into_iter().find(|name| state.holds(name)))
        .collect()
}

fn main() {
    for name in ACTIVITIES {
        match perform(name) {
            Core::Consistent(case) => println!("{name}: {}", events(&case).join(", ")),
            Core::Conflict(core) => println!("{name} is dead:\n  {}", core.join("\n  ")),
            Core::Unknown(why) => println!("{name}: {why}"),
        }
    }
}

#[test]
fn no_claim_can_be_appealed() {
    let is_dead = |name: &&str| perform(name).conflict().is_some();
    let dead: Vec<&str> = ACTIVITIES.into_iter().filter(is_dead).collect();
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
