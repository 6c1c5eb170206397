//! The monodic logics.

use crate::common::{checked, conjoined, for_all, is_sat, parse, verdicts};
use temporal_tableaux::Domain::{Constant, Expanding};
use temporal_tableaux::monodic::{Individual, Moment, Quasimodel};
use temporal_tableaux::testing::{Signature, formulas};
use temporal_tableaux::*;

#[test]
fn tables() {
    verdicts(
        Fotl::new(Expanding),
        include_str!("../tables/qtl1-expanding.txt"),
    );
    verdicts(
        Fotl::new(Constant),
        include_str!("../tables/qtl1-constant.txt"),
    );
    verdicts(
        S4u::new(Expanding),
        include_str!("../tables/s4u-expanding.txt"),
    );
    verdicts(
        S4u::new(Constant),
        include_str!("../tables/s4u-constant.txt"),
    );
    verdicts(
        Alc::new(Expanding),
        include_str!("../tables/alc-expanding.txt"),
    );
    verdicts(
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
        for (verdict, text) in table.lines().filter_map(|line| line.split_once(' ')) {
            for mut tableau in [
                Tableau::new(Fotl::new(domain)),
                Tableau::new(Fotl::new(domain)).without(Technique::Shortcuts),
            ] {
                assert_eq!(
                    checked(&mut tableau, &parse(text)),
                    Some(verdict == "sat"),
                    "{text}"
                );
            }
        }
    }
}

const INFINITE: &str = "G ((exists y. C(y) & !X C(y)) & forall y. !C(y) -> X !C(y))";

#[test]
fn the_examples_of_the_papers() {
    for domain in [Expanding, Constant] {
        verdicts(Fotl::new(domain), &format!("sat {INFINITE}"));
        verdicts(
            Alc::new(domain),
            "sat G !(C & X !C = bot) & G ((!C) <= X !C)
             sat ((!(X C & X !C)) = top) & a : X exists r. C
             sat G (Mortal = Living & (Living U G !Living)) & G (Living <= Mortal) & G F !(Living = bot)
             unsat G (Mortal = Living & (Living U G !Living)) & G (Living <= Mortal) & a : G Living",
        );
    }
    verdicts(
        Fotl::new(Expanding),
        "sat (forall y. X !C(y)) & X exists y. C(y)",
    );
    verdicts(
        Fotl::new(Constant),
        "unsat (forall y. X !C(y)) & X exists y. C(y)",
    );
}

#[test]
fn traps() {
    for domain in [Expanding, Constant] {
        verdicts(
            Fotl::new(domain),
            "sat G exists x. X (F P(x) & !P(x))
             unsat (exists x. F P(x)) & G forall x. !P(x)
             sat P(x) & !P(y) & X (p U q)
             sat D(x, y) & !D(y, x) & J(x, y, z)
             unsat (forall x, y. D(x, y) <-> !D(y, x))
             unsat (forall x, y. P(x) & !P(y) -> D(x, y) & !D(x, y)) & (exists x. P(x)) & exists x. !P(x)
             unsat (exists x. D(x, x)) & forall x, y. D(x, y) -> P(x) & !P(y)
             unsat (exists x, y. D(x, y) & forall z. J(x, y, z) -> P(z)) & forall x, y. D(x, y) -> exists z. J(x, y, z) & !P(z)
             sat forall x. exists y. forall z. (P(x) <-> !P(y)) & (Q(z) | P(x) | P(y))",
        );
    }
    // A Barcan axiom for each subformula misses this one.
    let jointly = "(forall x. X !P(x) | X !Q(x)) & X exists x. P(x) & Q(x)";
    verdicts(Fotl::new(Constant), &format!("unsat {jointly}"));
    verdicts(Fotl::new(Expanding), &format!("sat {jointly}"));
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
            verdicts(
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
        assert_eq!(
            Tableau::<Fotl>::default().explain(phi).unwrap().labels[0].dead,
            None
        );
    }
}

/// No finite domain satisfies it, and it shares no predicate with a random formula.
const SUPPLY: &str = "G exists x. !N(x) & X G N(x)";

#[test]
fn guarded_models_are_small() {
    for text in [
        "(exists x, y, z. J(x, y, z)) & forall x, y, z. J(x, y, z) -> exists w. J(x, z, w) & J(w, z, w)",
        "J(z, y, x) & forall w, z. J(w, y, z) -> exists y. J(w, z, y) & J(y, z, y)",
    ] {
        let mut tableau = Tableau::<Fotl>::default()
            .step_limit(5_000_000)
            .memory_limit(8 << 20);
        assert_eq!(
            checked(&mut tableau, &parse(&format!("({SUPPLY}) & {text}"))),
            Some(true),
            "{text}"
        );
    }
}

#[test]
fn miniscoping_does_not_try_every_choice_of_sentences() {
    let same = |shift: &str| crate::common::conjoined(6, |n| format!("B{n}(x) <-> {shift}B{n}(y)"));
    for (text, is_sat) in [
        (format!("exists x. forall y. !({})", same("")), false),
        (
            format!(
                "({SUPPLY}) & (forall x. exists y. {}) & exists x. forall y. !({})",
                same("!"),
                same("!")
            ),
            false,
        ),
        (
            format!("({SUPPLY}) & forall x. exists y. {}", same("!")),
            true,
        ),
    ] {
        assert_eq!(
            checked(
                &mut Tableau::<Fotl>::default().step_limit(20_000_000),
                &parse(&text)
            ),
            Some(is_sat),
            "{text}"
        );
    }
}

/// Without equality, individuals can be copied at will. So asking for infinitely many changes no verdict,
/// but it takes the formula past the search for a finite model.
fn an_infinite_supply_changes_nothing<L: Logic>(logic: fn(Domain) -> L, supply: &str, cases: u32) {
    let supply = parse::<L>(supply);
    let settled = std::cell::Cell::new(0);
    for_all(
        cases,
        formulas::<L>(&Signature::default().size(24)),
        |phi| {
            let supplied = Formula::new(phi.expr() & &supply).unwrap();
            for domain in [Expanding, Constant] {
                let tableau = || Tableau::new(logic(domain)).step_limit(1_500_000);
                let verdicts = [
                    checked(&mut tableau(), &phi),
                    checked(&mut tableau().without(Technique::Shortcuts), &supplied),
                ];
                assert!(
                    verdicts[0] == verdicts[1] || verdicts.contains(&None),
                    "{phi} with {domain:?}"
                );
                settled.set(settled.get() + u32::from(!verdicts.contains(&None)));
            }
        },
    );
    assert!(10 * settled.get() > 18 * cases);
}

#[test]
fn the_complete_procedures_agree_with_finite_models() {
    an_infinite_supply_changes_nothing(Fotl::new, SUPPLY, 1500);
    an_infinite_supply_changes_nothing(S4u::new, "G some (!n & X G n)", 300);
    an_infinite_supply_changes_nothing(Alc::new, "G !((!N & X G N) <= bot)", 300);
}

#[test]
fn models_are_finite_where_they_can_be() {
    let model = |text| {
        Tableau::<Fotl>::decide(parse::<Fotl>(text))
            .model()
            .unwrap()
            .clone()
    };
    assert!(model("G (exists x. P(x) & X !P(x)) & G F forall x. Q(x)").is_finite());
    assert!(!model(INFINITE).is_finite());
}

fn constant_implies_expanding<L: Logic>(logic: fn(Domain) -> L) {
    for_all(200, formulas::<L>(&Signature::default().size(28)), |phi| {
        if let Verdict::Satisfiable(model) = Tableau::new(logic(Constant)).satisfiable(&phi) {
            assert!(
                is_sat(&logic(Expanding), &phi) && logic(Expanding).check(&model, &phi) == Ok(true)
            );
        }
    });
}

#[test]
fn what_constant_domains_allow_expanding_ones_allow() {
    constant_implies_expanding(Fotl::new);
    constant_implies_expanding(S4u::new);
    constant_implies_expanding(Alc::new);
}

/// The standard translation. An object becomes a rigid predicate whose members all agree.
fn standard_translation(formula: &Formula<Alc>) -> Formula<Fotl> {
    let mut axioms = Vec::new();
    // Each concept is translated twice: about x and about y.
    let [translated, _] = formula.expr().fold(|expr, operands: &[[Expr; 2]]| {
        [("x", "y", 0), ("y", "x", 1)].map(|(own, other, side)| {
            let mut named = |name: &Name, variable: &str| {
                axioms.push(Expr::predicate(name, ["x"]).always().exists("x"));
                Expr::predicate(name, [variable])
            };
            let mine = |place: usize| operands[place][side].clone();
            let theirs = || operands[0][1 - side].clone();
            match expr.op() {
                Op::Atom(name) => Expr::predicate(name, [own]),
                Op::Top | Op::Bottom => Expr::constant(*expr.op() == Op::Top),
                Op::AllRelated(role) => Expr::predicate(role, [own, other])
                    .implies(theirs())
                    .forall(other),
                Op::SomeRelated(role) => {
                    (Expr::predicate(role, [own, other]) & theirs()).exists(other)
                }
                Op::Included => mine(0).implies(mine(1)).forall(own),
                Op::Equal => mine(0).iff(mine(1)).forall(own),
                Op::Instance(object) => {
                    let [all, some] = [
                        named(object, own).implies(mine(0)).forall(own),
                        (named(object, own) & mine(0)).exists(own),
                    ];
                    axioms.push(some.implies(&all).always());
                    all
                }
                Op::Related(role, pair) => {
                    let both = named(&pair[0], "x") & named(&pair[1], "y");
                    let fact = Expr::predicate(role, ["x", "y"]);
                    let all = both.clone().implies(&fact).forall("y").forall("x");
                    axioms.push((both & fact).exists("y").exists("x").implies(&all).always());
                    all
                }
                op => Expr::new(op.clone(), (0..operands.len()).map(mine)).unwrap(),
            }
        })
    });
    Formula::new(Expr::conjunction(axioms) & translated).unwrap()
}

#[test]
fn alc_agrees_with_its_standard_translation() {
    for_all(
        150,
        formulas::<Alc>(&Signature::default().size(18)),
        |phi| {
            for domain in [Expanding, Constant] {
                assert_eq!(
                    is_sat(&Alc::new(domain), &phi),
                    is_sat(&Fotl::new(domain), &standard_translation(&phi))
                );
            }
        },
    );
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
        assert!(
            error.to_string().contains(reason) && error.location().is_some(),
            "{error}"
        );
    }
    let two = parse::<Fotl>("forall x, y. D(x, y)");
    let guarded = parse::<Fotl>("exists x, y, z. J(x, y, z)");
    assert!(matches!(
        Tableau::<Fotl>::default().entails(two, guarded).reason(),
        Some(Reason::OutsideLogic(_))
    ));
}

#[test]
fn reasoning_services() {
    let base: Formula<Alc> = parse(
        "G (Cat <= Animal & F Dead) & G (Dead <= X Dead) & tom : forall chases. Cat & chases(tom, felix)",
    );
    let concept = |text: &str| text.parse::<Concept>().unwrap();
    let mut tableau = Tableau::<Alc>::default();
    assert!(tableau.consistent(&base).is_sat());
    assert!(
        tableau
            .concept_satisfiable(&base, &concept("Cat & !Dead"))
            .is_sat()
    );
    assert!(
        tableau
            .concept_satisfiable(&base, &concept("Cat & G F !Dead"))
            .is_unsat()
    );
    assert!(
        tableau
            .subsumed(&base, &concept("Cat"), &concept("F G Dead"))
            .is_valid()
    );
    assert!(
        tableau
            .subsumed(&base, &concept("Animal"), &concept("Cat"))
            .countermodel()
            .is_some()
    );
    assert!(
        tableau
            .instance(&base, "felix", &concept("Animal"))
            .is_valid()
    );
    assert!(
        tableau
            .instance(&base, "tom", &concept("Animal"))
            .countermodel()
            .is_some()
    );
    assert!("a : C".parse::<Concept>().is_err());
}

#[test]
fn the_checker_verifies_the_quasimodel() {
    let individual = |p, next| Individual::new(Valuation::from_iter([("P", p)]), next);
    let moment = |individuals: Vec<Individual>| Moment::new(Valuation::default(), individuals);
    let growing = Quasimodel::new(
        vec![
            moment(vec![individual(false, 0)]),
            moment(vec![individual(false, 0), individual(true, 1)]),
        ],
        1,
    )
    .unwrap();
    let phi = parse("(forall x. X !P(x)) & X exists x. P(x)");
    assert_eq!(Fotl::new(Expanding).check(&growing, &phi), Ok(true));
    assert!(
        Fotl::new(Constant)
            .check(&growing, &phi)
            .unwrap_err()
            .to_string()
            .contains("not constant")
    );

    // A detour is a possibility, taken finitely often: some runs never take it.
    let mut waiting = individual(false, 0);
    waiting.detours.push(1);
    let returning = Quasimodel::new(vec![moment(vec![waiting, individual(true, 0)])], 0);
    assert!(
        Fotl::new(Constant).check(
            returning.as_ref().unwrap(),
            &parse("G exists x. !P(x) & X P(x) & X X X P(x)")
        ) == Ok(true)
    );
    assert_eq!(
        Fotl::new(Constant).check(&returning.unwrap(), &parse("exists x. G F P(x)")),
        Ok(false)
    );

    assert!(Quasimodel::new(vec![moment(vec![individual(true, 1)])], 0).is_err());
    let mut fickle = moment(vec![individual(true, 1), individual(true, 0)]);
    fickle.objects.insert("a".into(), 0);
    assert!(
        Quasimodel::new(vec![fickle], 0)
            .unwrap_err()
            .to_string()
            .contains("not rigid")
    );
}

/// Each took many seconds without its technique.
#[test]
fn general_techniques_keep_short_formulas_cheap() {
    use crate::common::{conjoined, counter};
    let later = "X ".repeat(128);
    let counting = counter(6, "X", |bit| format!("B{bit}(x)"));
    let table = [
        (
            false,
            format!("(forall x. {later} !C(x)) & {later} exists x. C(x)"),
        ),
        (true, format!("G exists x. {later} (!A(x) & X G A(x))")),
        (
            true,
            format!(
                "p & X !p & G (forall x. {counting}) & G exists x. {}",
                conjoined(6, |bit| format!("!B{bit}(x)"))
            ),
        ),
        (
            false,
            format!(
                "exists x. forall y. !({})",
                conjoined(16, |bit| format!("B{bit}(x) <-> B{bit}(y)"))
            ),
        ),
    ];
    for (is_sat, text) in table {
        assert_eq!(
            checked(
                &mut Tableau::<Fotl>::default().step_limit(20_000_000),
                &parse(&text)
            ),
            Some(is_sat),
            "{text}"
        );
    }
}

#[test]
fn names_fold_what_reuse_cannot() {
    // No two of these can be one individual, and they are more than the first attempt makes of one type.
    let numbered = |number: usize| {
        conjoined(7, |bit| {
            format!("{}B{bit}(x, y)", ["!", ""][number >> bit & 1])
        })
    };
    let witnesses = conjoined(70, |number| {
        format!("exists y. Link(x, y) & {}", numbered(number))
    });
    for text in [
        "forall x. exists y. D(x, y) & !D(y, x)",
        "(forall x. exists y. D(x, y)) & forall x, y. D(x, y) -> !D(y, x) & (P(x) <-> !P(y))",
        "(forall x. exists y, z. J(x, y, z)) & forall x, y, z. J(x, y, z) -> D(x, y) & !D(y, x) & !D(y, z) & D(z, y)",
        "(exists x, y. D(x, y)) & forall x, y. D(x, y) -> !D(y, x) & exists z. J(x, y, z) & D(y, z) & !D(z, x)",
    ] {
        for phi in [text, &format!("({text}) & exists x. {witnesses}")].map(parse) {
            let mut tableau = Tableau::new(Fotl::default()).without(Technique::Shortcuts);
            assert_eq!(checked(&mut tableau, &phi), Some(true), "{text}");
        }
    }
}
