//! Past operators and finite traces.

mod costs;
mod reductions;
mod semantics;

use crate::common::{parse, verdicts};
use temporal_tableaux::*;

#[test]
fn tables() {
    verdicts(Pltl, include_str!("../tables/pltl.txt"));
    verdicts(Ltlf, include_str!("../tables/ltlf.txt"));
}

#[test]
fn time_has_a_start() {
    let table = "unsat Y true
                 sat Z false
                 unsat X Z false
                 unsat X Y p & !p
                 unsat (p S q) & !q
                 unsat F (p & H !q) & G (p -> O q)
                 sat F (p & Y Y Y q & H !r) & G (q -> X G !q)
                 unsat F (Y F p & G !p & Y !p)
                 sat X X (Y F p & G !p)
                 unsat !((p T q) <-> !(!p S !q))
                 unsat F !((p S q) <-> (q | (p & Y (p S q))))";
    verdicts(Pltl, table);
    verdicts(Ltlf, table);
}

#[test]
fn only_finite_traces_end() {
    let differing = [
        "G X true",
        "G F p & G F !p",
        "p & G (p -> X p)",
        "G (F p & (p -> X F !p))",
    ];
    for text in differing {
        verdicts(Pltl, &format!("sat {text}"));
        verdicts(Ltlf, &format!("unsat {text}"));
    }
    verdicts(
        Ltlf,
        "sat wX false
         sat WX p & WX !p
         unsat X true & wX false
         unsat !(G F p <-> F G p)
         unsat F (wX false & H p) & F !p
         unsat G (wX false -> O p) & G !p
         sat !X p & !X !p",
    );
}

#[test]
fn traces_are_short_and_leave_free_atoms_out() {
    let model = |text| {
        Tableau::<Ltlf>::decide(parse::<Ltlf>(text))
            .model()
            .unwrap()
            .to_string()
    };
    assert_eq!(model("F p & F q & G (r | !r)"), "0: {p, q}\nend");
    assert_eq!(
        model("X X X X p | X (q & r & s & G t & G u & G v)")
            .lines()
            .count(),
        3
    );
    assert_eq!(model("F (q & Y p)"), "0: {p}\n1: {q}\nend");
}

#[test]
fn constructors_build_what_the_text_says() {
    let [p, q] = ["p", "q"].map(Formula::<Ltlf>::atom);
    let built = p.clone().yesterday().since(q.clone().once())
        & p.weak_yesterday().triggered(q.historically().weak_next());
    assert_eq!(built, parse("(Y p S O q) & (Z p T wX H q)"));
}

#[test]
fn narrower_formulas_convert() {
    let endless = parse::<Ltl>("G X Y");
    assert_eq!(endless.embed::<Pltl>().to_string(), "G X \"Y\"");
    assert!(Tableau::new(Pltl).satisfiable(endless.clone()).is_sat());
    assert!(
        Tableau::new(Ltlf)
            .satisfiable(Formula::<Pltl>::from(endless.clone()))
            .is_unsat()
    );
    assert!(Tableau::new(Ltlf).satisfiable(endless).is_unsat());
    assert!("wX p".parse::<Formula<Pltl>>().is_err());
}

#[test]
fn explanations_name_promises_and_the_end() {
    let past = Tableau::new(Pltl)
        .explain(parse::<Pltl>("X (Y p | q) & X !q & !p | X (r S s) & G !s"))
        .unwrap();
    let finite = Tableau::new(Ltlf)
        .explain(parse::<Ltlf>("p & G (p -> X p) | (q U r) & G !r"))
        .unwrap();
    let text = format!("{past}{finite}");
    for part in [
        "(αY) Y p",
        "(βS) (r S s)",
        "(clash) promised[p], !promised[p]",
        "the end is never",
        "postponing the end, (q U r)",
    ] {
        assert!(text.contains(part), "{part} in\n{text}");
    }
}

#[test]
fn traces_are_drawn_and_stored() {
    let text = r#"{"format":1,"states":[{"p":true},{}]}"#;
    let trace: Trace = serde_json::from_str(text).unwrap();
    assert_eq!(serde_json::to_string(&trace).unwrap(), text);
    let picture = trace.to_dot();
    assert!(
        picture.contains("s0 -> s1")
            && !picture.contains("s1 ->")
            && picture.contains("peripheries=2")
    );

    for (text, cause) in [
        (r#"{"format":1,"states":[]}"#, "at least one state"),
        (
            r#"{"format":1,"states":[{}],"loop_start":0}"#,
            "unknown field `loop_start`",
        ),
    ] {
        assert!(
            serde_json::from_str::<Trace>(text)
                .unwrap_err()
                .to_string()
                .contains(cause)
        );
    }
}
