//! The monodic logics: `Fotl`, `S4u` and `Alc`, each on constant and on expanding domains.

mod costs;
#[cfg(feature = "proptest")]
mod random;

use crate::common::{
    assert_contains, assert_error, assert_verdicts, decide, model_of, parse, rows,
};
use temporal_tableaux::Domain::{Constant, Expanding};
use temporal_tableaux::monodic::{Individual, Moment, Quasimodel};
use temporal_tableaux::*;

/// At each moment one more individual leaves `C` for ever, so every model is infinite.
const INFINITE: &str = "G ((exists y. C(y) & !X C(y)) & forall y. !C(y) -> X !C(y))";

/// A demand for infinitely many individuals, over a predicate that no random formula uses.
const SUPPLY: &str = "G exists x. !N(x) & X G N(x)";

#[test]
fn tables() {
    assert_verdicts(
        Fotl::new(Expanding),
        include_str!("../tables/qtl1-expanding.txt"),
    );
    assert_verdicts(
        Fotl::new(Constant),
        include_str!("../tables/qtl1-constant.txt"),
    );
    assert_verdicts(
        S4u::new(Expanding),
        include_str!("../tables/s4u-expanding.txt"),
    );
    assert_verdicts(
        S4u::new(Constant),
        include_str!("../tables/s4u-constant.txt"),
    );
    assert_verdicts(
        Alc::new(Expanding),
        include_str!("../tables/alc-expanding.txt"),
    );
    assert_verdicts(
        Alc::new(Constant),
        include_str!("../tables/alc-constant.txt"),
    );
}

/// These are too large for the exhaustive strategy.
#[test]
fn tables_of_all_fragments() {
    for (domain, table) in [
        (Expanding, include_str!("../tables/fotl-expanding.txt")),
        (Constant, include_str!("../tables/fotl-constant.txt")),
    ] {
        let tableau = || Tableau::new(Fotl::new(domain));
        for (expected, text) in rows(table) {
            for mut tableau in [tableau(), tableau().without(Technique::Shortcuts)] {
                assert_eq!(decide(&mut tableau, &parse(text)), expected, "{text}");
            }
        }
    }
}

#[test]
fn the_examples_of_the_papers() {
    for domain in [Expanding, Constant] {
        assert_verdicts(Fotl::new(domain), &format!("sat {INFINITE}"));
        assert_verdicts(
            Alc::new(domain),
            "sat G !(C & X !C = bot) & G ((!C) <= X !C)
             sat ((!(X C & X !C)) = top) & a : X exists r. C
             sat G (Mortal = Living & (Living U G !Living)) & G (Living <= Mortal) \
                 & G F !(Living = bot)
             unsat G (Mortal = Living & (Living U G !Living)) & G (Living <= Mortal) \
                   & a : G Living",
        );
    }
    assert_verdicts(
        Fotl::new(Expanding),
        "sat (forall y. X !C(y)) & X exists y. C(y)",
    );
    assert_verdicts(
        Fotl::new(Constant),
        "unsat (forall y. X !C(y)) & X exists y. C(y)",
    );
}

#[test]
fn traps() {
    for domain in [Expanding, Constant] {
        assert_verdicts(
            Fotl::new(domain),
            "sat G exists x. X (F P(x) & !P(x))
             unsat (exists x. F P(x)) & G forall x. !P(x)
             sat P(x) & !P(y) & X (p U q)
             sat D(x, y) & !D(y, x) & J(x, y, z)
             unsat (forall x, y. D(x, y) <-> !D(y, x))
             unsat (forall x, y. P(x) & !P(y) -> D(x, y) & !D(x, y)) \
                   & (exists x. P(x)) & exists x. !P(x)
             unsat (exists x. D(x, x)) & forall x, y. D(x, y) -> P(x) & !P(y)
             unsat (exists x, y. D(x, y) & forall z. J(x, y, z) -> P(z)) \
                   & forall x, y. D(x, y) -> exists z. J(x, y, z) & !P(z)
             sat forall x. exists y. forall z. (P(x) <-> !P(y)) & (Q(z) | P(x) | P(y))",
        );
    }
    // A Barcan axiom for each subformula misses this one.
    let jointly = "(forall x. X !P(x) | X !Q(x)) & X exists x. P(x) & Q(x)";
    assert_verdicts(Fotl::new(Constant), &format!("unsat {jointly}"));
    assert_verdicts(Fotl::new(Expanding), &format!("sat {jointly}"));
}

#[test]
fn a_pair_knows_the_sentences_in_its_body() {
    let both = "(exists x. A(x)) & (exists x. !A(x))";
    for sentence in [
        "p",
        "X p",
        "(exists z. B(z))",
        "F (forall z. exists w. D(z, w))",
    ] {
        let body = format!("forall x, y. (R(x, y) -> {sentence}) & (A(x) -> A(y) | R(x, y))");
        for domain in [Expanding, Constant] {
            assert_verdicts(
                Fotl::new(domain),
                &format!("unsat !{sentence} & {both} & {body}\nsat {both} & {body}"),
            );
        }
    }
}

#[test]
fn a_guarded_tautology_can_be_explained() {
    for body in ["D(x, w) | !D(x, w)", "K(x, y, z, w)", "!(p & !p)"] {
        let phi = parse::<Fotl>(&format!("J(x, y, z) & forall w. K(x, y, z, w) -> {body}"));
        let explanation = Tableau::<Fotl>::default().explain(phi).unwrap();
        assert_eq!(explanation.labels[0].dead, None);
    }
}

#[test]
fn models_are_finite_where_they_can_be() {
    assert!(model_of::<Fotl>("G (exists x. P(x) & X !P(x)) & G F forall x. Q(x)").is_finite());
    assert!(!model_of::<Fotl>(INFINITE).is_finite());
}

#[test]
fn fragments_are_found() {
    for (text, fragment) in [
        ("(forall x. F P(x)) & exists y. Q(y)", Fragment::OneVariable),
        ("forall x, y, z. P(x) | Q(y) | P(z)", Fragment::Monadic),
        (
            "forall x, y. D(x, y) | exists z. D(y, z)",
            Fragment::TwoVariable,
        ),
        (
            "forall x. exists y, z. J(x, y, z) & X P(z)",
            Fragment::Guarded,
        ),
    ] {
        assert_eq!(parse::<Fotl>(text).fragment(), fragment, "{text}");
    }
}

#[test]
fn what_is_outside_is_refused_with_the_reason() {
    for (text, reason) in [
        ("forall x, y. F D(x, y)", "`F D(x, y)` is not monodic"),
        (
            "forall x, y, z. D(x, y) & D(y, z) -> D(x, z)",
            "is not guarded",
        ),
        ("forall x. exists y. x = y", "equality"),
        ("forall x. exists y. x != y", "equality"),
        ("P(x) & P(x, y)", "`P(x, y)` gives P the arity 2"),
        ("forall x. G(x)", "both as a variable and as a proposition"),
    ] {
        let error = text.parse::<Formula<Fotl>>().unwrap_err();
        assert_contains(&error, reason);
        assert!(error.location().is_some(), "{error}");
    }

    // Each formula lies in a fragment, but no fragment holds both.
    let two_variable = parse::<Fotl>("forall x, y. D(x, y)");
    let guarded = parse::<Fotl>("exists x, y, z. J(x, y, z)");
    let validity = Tableau::<Fotl>::default().entails(two_variable, guarded);
    assert!(matches!(validity.reason(), Some(Reason::OutsideLogic(_))));
}

#[test]
fn reasoning_services() {
    let base = parse::<Alc>(
        "G (Cat <= Animal & F Dead) & G (Dead <= X Dead) \
         & tom : forall chases. Cat & chases(tom, felix)",
    );
    let concept = |text: &str| text.parse::<Concept>().unwrap();
    let mut tableau = Tableau::<Alc>::default();
    assert!(tableau.consistent(&base).is_sat());

    let mut satisfiable = |text| tableau.concept_satisfiable(&base, &concept(text));
    assert!(satisfiable("Cat & !Dead").is_sat());
    assert!(satisfiable("Cat & G F !Dead").is_unsat());

    let mut subsumed =
        |narrower, wider| tableau.subsumed(&base, &concept(narrower), &concept(wider));
    assert!(subsumed("Cat", "F G Dead").is_valid());
    assert!(subsumed("Animal", "Cat").countermodel().is_some());

    let mut is_animal = |object| tableau.instance(&base, object, &concept("Animal"));
    assert!(is_animal("felix").is_valid());
    assert!(is_animal("tom").countermodel().is_some());

    assert!("a : C".parse::<Concept>().is_err());
}

/// An individual at which `P` holds, and whose next state is the individual numbered `next`.
fn with_p(next: usize) -> Individual {
    Individual::new(Valuation::from_iter([("P", true)]), next)
}

fn without_p(next: usize) -> Individual {
    Individual::new(Valuation::from_iter([("P", false)]), next)
}

fn moment(individuals: impl IntoIterator<Item = Individual>) -> Moment {
    Moment::new(Valuation::default(), individuals)
}

#[test]
fn the_checker_verifies_the_domain() {
    let moments = vec![moment([without_p(0)]), moment([without_p(0), with_p(1)])];
    let growing = Quasimodel::new(moments, 1).unwrap();
    let phi = parse("(forall x. X !P(x)) & X exists x. P(x)");
    assert_eq!(Fotl::new(Expanding).check(&growing, &phi), Ok(true));
    assert_error(Fotl::new(Constant).check(&growing, &phi), "not constant");
}

/// A run may take a detour, but need not, and takes it only finitely often.
#[test]
fn the_checker_follows_detours() {
    let mut waiting = without_p(0);
    waiting.detours.push(1);
    let returning = Quasimodel::new(vec![moment([waiting, with_p(0)])], 0).unwrap();
    let check = |text| Fotl::new(Constant).check(&returning, &parse(text));
    assert_eq!(check("G exists x. !P(x) & X P(x) & X X X P(x)"), Ok(true));
    assert_eq!(check("exists x. G F P(x)"), Ok(false));
}

#[test]
fn a_malformed_quasimodel_is_refused() {
    let dangling = moment([with_p(1)]);
    assert!(Quasimodel::new(vec![dangling], 0).is_err());

    let mut swapping = moment([with_p(1), with_p(0)]);
    swapping.objects.insert("a".into(), 0);
    assert_error(Quasimodel::new(vec![swapping], 0), "not rigid");
}
