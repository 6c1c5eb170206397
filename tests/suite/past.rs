//! Past operators and finite traces: `Pltl` and `Ltlf`.

mod costs;
#[cfg(feature = "proptest")]
mod random;

use crate::common::{assert_contains, assert_verdicts, model_of, parse};
use temporal_tableaux::*;

#[test]
fn tables() {
    assert_verdicts(Pltl, include_str!("../tables/pltl.txt"));
    assert_verdicts(Ltlf, include_str!("../tables/ltlf.txt"));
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
    assert_verdicts(Pltl, table);
    assert_verdicts(Ltlf, table);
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
        assert_verdicts(Pltl, &format!("sat {text}"));
        assert_verdicts(Ltlf, &format!("unsat {text}"));
    }
    assert_verdicts(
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
    let trace = |text| model_of::<Ltlf>(text).to_string();
    assert_eq!(trace("F p & F q & G (r | !r)"), "0: {p, q}\nend");
    let short_but_wide = trace("X X X X p | X (q & r & s & G t & G u & G v)");
    assert_eq!(short_but_wide.lines().count(), 3);
    assert_eq!(trace("F (q & Y p)"), "0: {p}\n1: {q}\nend");
}

#[test]
fn the_past_differs_between_laps() {
    let lap = [false, true, false].map(|p| Valuation::from_iter([("p", p)]));
    let lasso = Lasso::new(lap.into(), 0).unwrap();
    // This holds where `p` does, from the fourth lap on.
    let fourth = "p & Y O (p & Y O (p & Y O p))";
    for (text, expected) in [
        (format!("F ({fourth})"), true),
        (format!("G (p -> {fourth})"), false),
        (format!("F G (p -> {fourth})"), true),
        (format!("{}({fourth})", "X ".repeat(7)), false),
        (format!("{}({fourth})", "X ".repeat(10)), true),
        ("G F H !p".into(), false),
    ] {
        assert_eq!(Pltl.check(&lasso, &parse(&text)), Ok(expected), "{text}");
    }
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
    // In LTL, `Y` is an atom.
    let endless = parse::<Ltl>("G X Y");
    assert_eq!(endless.embed::<Pltl>().to_string(), "G X \"Y\"");
    assert!(Tableau::new(Pltl).satisfiable(endless.clone()).is_sat());
    let through_pltl = Formula::<Pltl>::from(endless.clone());
    assert!(Tableau::new(Ltlf).satisfiable(through_pltl).is_unsat());
    assert!(Tableau::new(Ltlf).satisfiable(endless).is_unsat());
    assert!("wX p".parse::<Formula<Pltl>>().is_err());
}

#[test]
fn explanations_name_promises_and_the_end() {
    let past = parse::<Pltl>("X (Y p | q) & X !q & !p | X (r S s) & G !s");
    let past = Tableau::new(Pltl).explain(past).unwrap();
    let finite = parse::<Ltlf>("p & G (p -> X p) | (q U r) & G !r");
    let finite = Tableau::new(Ltlf).explain(finite).unwrap();
    let text = format!("{past}{finite}");
    for part in [
        "(αY) Y p",
        "(βS) (r S s)",
        "(clash) promised[p], !promised[p]",
        "the end is never",
        "postponing the end, (q U r)",
    ] {
        assert_contains(&text, part);
    }
}
