//! First-order temporal logic with constants, inside the decidable fragments and beyond them.

#[cfg(feature = "proptest")]
mod random;

use crate::common::Answer::{self, Sat, Unsat};
use crate::common::{
    assert_contains, assert_error, assert_verdicts, conjoined, decide_within, is_sat, model_of,
    parse, rows,
};
use temporal_tableaux::Fragment::{Guarded, Monadic, OneVariable, TwoVariable};
use temporal_tableaux::monodic::Quasimodel;
use temporal_tableaux::*;

const DOMAINS: [Domain; 2] = [Domain::Constant, Domain::Expanding];

/// A formula with only infinite models. Beside it, the search for a finite model can neither
/// succeed nor run out, so the verdict must come from another procedure.
const NEWCOMERS: &str = "(G exists x. !N(x) & X G N(x))";

#[test]
fn table() {
    let logic = Qtl::new(Domain::Expanding);
    for (expected, text) in rows(include_str!("../tables/qtl-expanding.txt")) {
        assert_eq!(
            Answer::known(is_sat(&logic, &parse(text))),
            expected,
            "{text}"
        );
    }
}

#[test]
fn constants_are_rigid_and_present_from_the_start() {
    for domain in DOMAINS {
        assert_verdicts(
            Qtl::new(domain),
            "unsat (forall x. X !P(x)) & X P(c)
             unsat G (R(a, b) -> X R(b, a)) & R(a, b) & X forall x. !R(x, a)
             sat P(a) & !P(b) & X (P(b) & !P(a))
             sat P(x) & exists x. !P(x)
             unsat P(x) & forall x. !P(x)
             sat !P(x) & (exists x. P(x) & R(x, y)) & forall y. R(x, y) -> P(x)
             sat \"P(a)\" & !P(a) & \"P(*)\"(a) & forall x. !P(x)",
        );
    }
}

#[test]
fn only_expanding_domains_have_newcomers() {
    let text = "P(c) & (forall x, y. X !R(x, y)) & X exists x, y. R(x, y)";
    assert_verdicts(Qtl::new(Domain::Constant), &format!("unsat {text}"));
    assert_verdicts(Qtl::new(Domain::Expanding), &format!("sat {text}"));
}

#[test]
fn the_fragments_with_constants_are_decided() {
    for (expected, fragment, rest) in [
        (Sat, OneVariable, "G forall x. R(x, c) <-> N(x)"),
        (
            Sat,
            Monadic,
            "G forall x, y, z. R(c, x) & R(c, y) & R(c, z) | N(z)",
        ),
        (Sat, TwoVariable, "G forall x. exists y. J(x, c, y) & !N(y)"),
        (
            Sat,
            Guarded,
            "J(a, b, c) & forall x, y, z. J(x, y, z) -> exists w. K(y, z, w, c) & !N(w)",
        ),
        (
            Unsat,
            OneVariable,
            "G (forall x. !N(x) -> R(x, c) U Q(c)) & F G (!Q(c) & P(d))",
        ),
    ] {
        let phi = parse::<Qtl>(&format!("{NEWCOMERS} & {rest}"));
        assert_eq!(phi.fragment(), Ok(fragment), "{rest}");
        for domain in DOMAINS {
            assert_eq!(
                Answer::known(is_sat(&Qtl::new(domain), &phi)),
                expected,
                "{rest}"
            );
        }
    }
}

#[test]
fn instances_refute_beyond_the_fragments() {
    let transitive = "(G forall x, y, z. R(x, y) & R(y, z) -> R(x, z))";
    for rest in [
        "F exists x, y, z. R(x, y) & R(y, z) & !R(x, z)",
        // A new witness at each moment, and an induction over them.
        "p & F !p & G (p -> X p | exists x, y, z. R(x, y) & R(y, z) & !R(x, z))",
        // Witnesses of witnesses.
        "(forall x. exists y. R(x, y) & R(y, x)) & exists x. !R(x, x)",
        // Unrolling, and two variables under one `X`.
        "G (exists x, y. R(x, y) & X !R(x, y)) & G forall x, y. R(x, y) -> X R(x, y)",
        // Only the two-variable part is at fault, and only by induction over unnamed individuals.
        "G (forall x. P(x) -> X P(x)) & F exists x, y. D(x, y) & P(x) & F !P(x)",
    ] {
        let phi = parse::<Qtl>(&format!("{NEWCOMERS} & {transitive} & ({rest})"));
        assert!(phi.fragment().is_err());
        for domain in DOMAINS {
            assert!(!is_sat(&Qtl::new(domain), &phi), "{rest}");
        }
    }
}

#[test]
fn each_moment_has_witnesses_of_its_own() {
    // Transitivity takes the formula outside the fragments. No individual has `P` twice.
    let rules = "(forall x, y, z. R(x, y) & R(y, z) -> R(x, z)) & G (forall x. P(x) -> X G !P(x))";
    for rest in [
        "$e := exists x. P(x); X $e & X X $e",
        "Q(a) & !Q(b) & X (Q(b) & !Q(a)) & forall y. F (!Q(y) & exists x. P(x))",
        "G exists x. P(x)",
        "(exists x. P(x)) U (p & X X p) & !p & X !p",
    ] {
        let phi = parse::<Qtl>(&format!("{rules}; {rest}"));
        for domain in DOMAINS {
            assert_ne!(
                decide_within(3_000_000, Qtl::new(domain), &phi),
                Unsat,
                "{rest}"
            );
        }
    }
}

#[test]
fn unknown_says_what_was_ruled_out_and_why() {
    let endless = parse::<Qtl>(
        "(forall x. exists y. R(x, y)) & (forall x. !R(x, x)) \
         & forall x, y, z. R(x, y) & R(y, z) -> R(x, z)",
    );
    let mut tableau = Tableau::<Qtl>::default().step_limit(2_000_000);
    let Verdict::Unknown(unknown) = tableau.satisfiable(endless) else {
        panic!("the formula has only infinite models")
    };
    assert!(unknown.individuals_ruled_out >= Some(3), "{unknown}");
    assert_contains(&unknown, "individuals or fewer");
    assert_contains(&unknown, "is not guarded");
}

#[test]
fn a_model_names_its_constants_and_the_checker_reads_them() {
    let check = |model: &Quasimodel, text| Qtl::default().check(model, &parse(text));
    let text = "R(alice, bob) & !R(bob, alice) & forall x, y. R(x, y) -> X R(y, x)";
    let model = model_of::<Qtl>(text);
    assert!(model.is_finite(), "{model}");
    assert_contains(&model, "#0 = alice");
    assert_error(check(&model, "P(carol)"), "no constant carol");

    let mut moments: Vec<_> = model.moments().cloned().collect();
    for moment in &mut moments {
        moment.objects = [("alice".into(), 1), ("bob".into(), 0)].into();
    }
    let swapped = Quasimodel::new(moments, model.loop_start()).unwrap();
    assert_eq!(check(&swapped, text), Ok(false));

    let infinite = model_of::<Qtl>(NEWCOMERS);
    assert_error(
        check(&infinite, "forall x, y. X R(x, y)"),
        "without detours",
    );
}

#[test]
fn refusals() {
    let not_monodic = "forall x, y. X R(x, y)".parse::<Formula<Fotl>>();
    assert_contains(not_monodic.unwrap_err().hint().unwrap(), "qtl");

    let two_arities = "P(a) & P(a, b)".parse::<Formula<Qtl>>();
    assert_contains(two_arities.unwrap_err().message(), "arity");

    let combined = Formula::<Qtl>::predicate("P", ["a"]) & Formula::predicate("P", ["a", "b"]);
    let verdict = Tableau::<Qtl>::decide(combined);
    assert!(matches!(verdict.reason(), Some(Reason::OutsideLogic(_))));
}

#[test]
fn a_policy_with_many_names_is_decided() {
    let chain = conjoined(15, |n| format!("G Boss(p{n}, p{})", n + 1));
    let rule = "G forall x, y, z. Boss(x, y) & Boss(y, z) -> X Boss(x, z)";
    let not_yet = parse(&format!("{chain} & !Boss(p0, p15) & {rule}"));
    assert!(is_sat(&Qtl::default(), &not_yet));
    let never = parse(&format!("{chain} & G !Boss(p0, p15) & {rule}"));
    assert!(!is_sat(&Qtl::default(), &never));
}
