//! First-order temporal logic with constants, inside the decidable fragments and beyond them.

use crate::common::{checked, conjoined, for_all, is_sat, parse, verdicts};
use std::cell::Cell;
use temporal_tableaux::monodic::Quasimodel;
use temporal_tableaux::testing::{Signature, formulas};
use temporal_tableaux::*;

const DOMAINS: [Domain; 2] = [Domain::Constant, Domain::Expanding];
/// It has only infinite models, so a refutation of anything beside it cannot come from running out of finite ones.
const NEWCOMERS: &str = "(G exists x. !N(x) & X G N(x))";

#[test]
fn table() {
    for (verdict, text) in include_str!("../tables/qtl-expanding.txt")
        .lines()
        .filter_map(|line| line.split_once(' '))
    {
        assert_eq!(
            is_sat(&Qtl::new(Domain::Expanding), &parse(text)),
            verdict == "sat",
            "{text}"
        );
    }
}

#[test]
fn constants_are_rigid_and_present_from_the_start() {
    for domain in DOMAINS {
        verdicts(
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
    verdicts(Qtl::new(Domain::Constant), &format!("unsat {text}"));
    verdicts(Qtl::new(Domain::Expanding), &format!("sat {text}"));
}

#[test]
fn the_fragments_with_constants_are_decided() {
    for (rest, fragment, expected) in [
        ("G forall x. R(x, c) <-> N(x)", Fragment::OneVariable, true),
        (
            "G forall x, y, z. R(c, x) & R(c, y) & R(c, z) | N(z)",
            Fragment::Monadic,
            true,
        ),
        (
            "G forall x. exists y. J(x, c, y) & !N(y)",
            Fragment::TwoVariable,
            true,
        ),
        (
            "J(a, b, c) & forall x, y, z. J(x, y, z) -> exists w. K(y, z, w, c) & !N(w)",
            Fragment::Guarded,
            true,
        ),
        (
            "G (forall x. !N(x) -> R(x, c) U Q(c)) & F G (!Q(c) & P(d))",
            Fragment::OneVariable,
            false,
        ),
    ] {
        let phi = parse::<Qtl>(&format!("{NEWCOMERS} & {rest}"));
        assert_eq!(phi.fragment(), Ok(fragment), "{rest}");
        for domain in DOMAINS {
            assert_eq!(is_sat(&Qtl::new(domain), &phi), expected, "{rest}");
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
    let wide = "(forall x, y, z. R(x, y) & R(y, z) -> R(x, z)) & G (forall x. P(x) -> X G !P(x))";
    for rest in [
        "$e := exists x. P(x); X $e & X X $e",
        "Q(a) & !Q(b) & X (Q(b) & !Q(a)) & forall y. F (!Q(y) & exists x. P(x))",
        "G exists x. P(x)",
        "(exists x. P(x)) U (p & X X p) & !p & X !p",
    ] {
        let phi = parse::<Qtl>(&format!("{wide}; {rest}"));
        for domain in DOMAINS {
            let mut tableau = Tableau::new(Qtl::new(domain)).step_limit(3_000_000);
            assert_ne!(checked(&mut tableau, &phi), Some(false), "{rest}");
        }
    }
}

#[test]
fn unknown_says_what_was_ruled_out_and_why() {
    let endless = "(forall x. exists y. R(x, y)) & (forall x. !R(x, x)) & forall x, y, z. R(x, y) & R(y, z) -> R(x, z)";
    let Verdict::Unknown(unknown) = Tableau::<Qtl>::default()
        .step_limit(2_000_000)
        .satisfiable(parse::<Qtl>(endless))
    else {
        panic!("it has only infinite models")
    };
    assert!(unknown.individuals_ruled_out >= Some(3), "{unknown}");
    let text = unknown.to_string();
    assert!(
        text.contains("individuals or fewer") && text.contains("is not guarded"),
        "{text}"
    );
}

#[test]
fn a_model_names_its_constants_and_the_checker_reads_them() {
    let phi = parse::<Qtl>("R(alice, bob) & !R(bob, alice) & forall x, y. R(x, y) -> X R(y, x)");
    let model = Tableau::<Qtl>::decide(&phi).model().unwrap().clone();
    assert!(
        model.is_finite() && model.to_string().contains("#0 = alice"),
        "{model}"
    );

    let swapped = model.moments().cloned().map(|mut moment| {
        moment.objects = [("alice".into(), 1), ("bob".into(), 0)].into();
        moment
    });
    let swapped = Quasimodel::new(swapped.collect(), model.loop_start()).unwrap();
    assert_eq!(Qtl::default().check(&swapped, &phi), Ok(false));
    assert!(
        Qtl::default()
            .check(&model, &parse("P(carol)"))
            .unwrap_err()
            .to_string()
            .contains("no constant carol")
    );

    let endless = Tableau::<Qtl>::decide(parse::<Qtl>(NEWCOMERS))
        .model()
        .unwrap()
        .clone();
    let refusal = Qtl::default()
        .check(&endless, &parse("forall x, y. X R(x, y)"))
        .unwrap_err();
    assert!(refusal.to_string().contains("without detours"));
}

#[test]
fn refusals() {
    assert!(
        "forall x, y. X R(x, y)"
            .parse::<Formula<Fotl>>()
            .unwrap_err()
            .hint()
            .unwrap()
            .contains("qtl")
    );
    assert!(
        "P(a) & P(a, b)"
            .parse::<Formula<Qtl>>()
            .unwrap_err()
            .message()
            .contains("arity")
    );
    let combined = Formula::<Qtl>::predicate("P", ["a"]) & Formula::predicate("P", ["a", "b"]);
    assert!(matches!(
        Tableau::<Qtl>::decide(combined).reason(),
        Some(Reason::OutsideLogic(_))
    ));
}

#[test]
fn a_policy_with_many_names_is_decided() {
    let chain = conjoined(15, |n| format!("G Boss(p{n}, p{})", n + 1));
    let rule = "G forall x, y, z. Boss(x, y) & Boss(y, z) -> X Boss(x, z)";
    assert!(is_sat(
        &Qtl::default(),
        &parse(&format!("{chain} & !Boss(p0, p15) & {rule}"))
    ));
    assert!(!is_sat(
        &Qtl::default(),
        &parse(&format!("{chain} & G !Boss(p0, p15) & {rule}"))
    ));
}

/// Counts the cases that were compared, by their verdict.
#[derive(Default)]
struct Agreement([Cell<u32>; 2]);

impl Agreement {
    fn compare<L: Logic>(&self, domain: Domain, phi: &Formula<Qtl>, logic: L, other: &Formula<L>) {
        let Some(expected) = checked(&mut Tableau::new(logic).step_limit(1_000_000), other) else {
            return;
        };
        let tableau = || Tableau::new(Qtl::new(domain)).step_limit(3_000_000);
        for verdict in [tableau(), tableau().without(Technique::Shortcuts)]
            .iter_mut()
            .filter_map(|own| checked(own, phi))
        {
            assert_eq!(verdict, expected, "{phi} under {domain:?}");
            self.0[usize::from(verdict)].update(|count| count + 1);
        }
    }

    fn assert_balanced(&self) {
        assert!(self.0.iter().all(|count| count.get() > 60), "{:?}", self.0);
    }
}

#[test]
fn it_agrees_with_fotl() {
    let agreement = Agreement::default();
    for_all(
        150,
        formulas::<Fotl>(&Signature::default().size(22)),
        |phi| {
            // The unused constant keeps the formula from being handed to `Fotl` as it is.
            let wider = Formula::<Qtl>::from(phi.clone()) & parse::<Qtl>("Unused(c)");
            for domain in DOMAINS {
                agreement.compare(domain, &wider, Fotl::new(domain), &phi);
            }
        },
    );
    agreement.assert_balanced();
}

/// A concept about `x` and about `y`, or a formula twice.
fn standard_translation(expr: &Expr) -> Expr {
    let [sentence, _] = expr.fold(|expr, operands: &[[Expr; 2]]| {
        [(0, "x", "y"), (1, "y", "x")].map(|(side, own, other)| match (expr.op(), operands) {
            (Op::Top | Op::Bottom, _) => Expr::constant(*expr.op() == Op::Top),
            (Op::Atom(name), _) => Expr::predicate(name, [own]),
            (Op::AllRelated(role), [c]) => Expr::predicate(role, [own, other])
                .implies(&c[1 - side])
                .forall(other),
            (Op::SomeRelated(role), [c]) => {
                (Expr::predicate(role, [own, other]) & &c[1 - side]).exists(other)
            }
            (Op::Included, [c, d]) => c[0].clone().implies(&d[0]).forall("x"),
            (Op::Equal, [c, d]) => c[0].clone().iff(&d[0]).forall("x"),
            (Op::Related(role, objects), _) => Expr::predicate(role, objects.iter()),
            (Op::Instance(object), [c]) => with_constant(&c[0], "x", object),
            (op, _) => Expr::new(
                op.clone(),
                operands.iter().map(|operand| operand[side].clone()),
            )
            .unwrap(),
        })
    });
    sentence
}

/// `expr` with `constant` for the free `variable`.
fn with_constant(expr: &Expr, variable: &str, constant: &Name) -> Expr {
    match expr.op() {
        Op::Forall(bound) | Op::Exists(bound) if bound.as_str() == variable => expr.clone(),
        Op::Predicate(name, arguments) => Expr::predicate(
            name,
            arguments.iter().map(|own| {
                if own.as_str() == variable {
                    constant
                } else {
                    own
                }
            }),
        ),
        op => Expr::new(
            op.clone(),
            expr.operands()
                .iter()
                .map(|own| with_constant(own, variable, constant)),
        )
        .unwrap(),
    }
}

#[test]
fn it_agrees_with_alc_on_the_translation_of_assertions() {
    let agreement = Agreement::default();
    for_all(
        150,
        formulas::<Alc>(&Signature::default().size(20)),
        |phi| {
            let translated = Formula::new(standard_translation(phi.expr())).unwrap();
            for domain in DOMAINS {
                agreement.compare(domain, &translated, Alc::new(domain), &phi);
            }
        },
    );
    agreement.assert_balanced();
}

#[test]
fn it_agrees_with_grounding_on_universal_formulas() {
    let agreement = Agreement::default();
    let facts = ["R x y", "R y z", "R z a", "P x", "P b"];
    for_all(
        200,
        formulas::<Ltl>(&Signature::default().size(18).atoms(facts)),
        |matrix| {
            let open = matrix.expr().substitute(|fact| {
                let mut words = fact.as_str().split(' ');
                words
                    .next()
                    .map(|predicate| Expr::predicate(predicate, words))
            });
            let phi = Formula::new(
                open.forall("x").forall("y").forall("z") & Expr::predicate("Named", ["a", "b"]),
            )
            .unwrap();
            let instance = |choice: usize| {
                let term = |place: usize| ["a", "b"][choice >> place & 1];
                let ground = |fact: &Name| {
                    fact.as_str()
                        .replace('x', term(0))
                        .replace('y', term(1))
                        .replace('z', term(2))
                };
                matrix
                    .expr()
                    .substitute(|fact| Some(Expr::atom(ground(fact))))
            };
            agreement.compare(
                Domain::Expanding,
                &phi,
                Ltl,
                &Formula::new(Expr::conjunction((0..8).map(instance))).unwrap(),
            );
        },
    );
    agreement.assert_balanced();
}
