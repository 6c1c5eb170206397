//! Variables: what is exact, what is unknown, and what a model shows.

use super::{read, verdicts};
use crate::common::for_all;
use proptest::prelude::*;
use proptest::strategy::Strategy;
use std::fmt;
use temporal_tableaux::Syntax::Smv;
use temporal_tableaux::*;

/// A small range, two that are written in binary, and a list.
const DECLARATIONS: &str = "VAR a : -2..3; b : -9..10; c : 5..22; d : {7, -1, 0};";

fn domains() -> [Vec<i64>; 4] {
    [
        (-2..=3).collect(),
        (-9..=10).collect(),
        (5..=22).collect(),
        vec![7, -1, 0],
    ]
}

#[derive(Clone, Debug)]
enum Term {
    Constant(i64),
    Variable(usize),
    Absolute(Box<Term>),
    Binary(&'static str, Box<Term>, Box<Term>),
    /// Division or remainder, by a constant that is not zero.
    By(&'static str, Box<Term>, i64),
    Choice(Box<Comparison>, Box<Term>, Box<Term>),
}

#[derive(Clone, Debug)]
struct Comparison(Term, &'static str, Term);

impl Term {
    fn value(&self, values: &[i64]) -> i64 {
        match self {
            Self::Constant(constant) => *constant,
            Self::Variable(place) => values[*place],
            Self::Absolute(a) => a.value(values).abs(),
            Self::Binary("+", a, b) => a.value(values) + b.value(values),
            Self::Binary("-", a, b) => a.value(values) - b.value(values),
            Self::Binary("*", a, b) => a.value(values) * b.value(values),
            Self::Binary(_, a, b) => a.value(values).min(b.value(values)),
            Self::By("/", a, divisor) => a.value(values) / divisor,
            Self::By(_, a, divisor) => a.value(values) % divisor,
            Self::Choice(condition, a, b) => {
                if condition.holds(values) { a } else { b }.value(values)
            }
        }
    }
}

impl Comparison {
    fn holds(&self, values: &[i64]) -> bool {
        let order = self.0.value(values).cmp(&self.2.value(values));
        match self.1 {
            "=" => order.is_eq(),
            "!=" => order.is_ne(),
            "<" => order.is_lt(),
            "<=" => order.is_le(),
            ">" => order.is_gt(),
            _ => order.is_ge(),
        }
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Constant(constant) => write!(f, "{constant}"),
            Self::Variable(place) => f.write_str(["a", "b", "c", "d"][*place]),
            Self::Absolute(a) => write!(f, "abs({a})"),
            Self::Binary("min", a, b) => write!(f, "min({a}, {b})"),
            Self::Binary(operator, a, b) => write!(f, "({a} {operator} {b})"),
            Self::By(operator, a, divisor) => write!(f, "({a} {operator} {divisor})"),
            Self::Choice(condition, a, b) => write!(f, "({condition} ? {a} : {b})"),
        }
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} {}", self.0, self.1, self.2)
    }
}

fn comparisons(term: impl Strategy<Value = Term> + Clone) -> impl Strategy<Value = Comparison> {
    (
        term.clone(),
        prop::sample::select(&["=", "!=", "<", "<=", ">", ">="][..]),
        term,
    )
        .prop_map(|(a, relation, b)| Comparison(a, relation, b))
}

fn terms() -> BoxedStrategy<Term> {
    let leaf = prop_oneof![
        (-12..24_i64).prop_map(Term::Constant),
        (0..4_usize).prop_map(Term::Variable)
    ];
    let compound = |inner: BoxedStrategy<Term>| {
        let boxed = inner.clone().prop_map(Box::new);
        let operator = prop::sample::select(&["+", "-", "+", "-", "*", "min"][..]);
        let by = (
            prop::sample::select(&["/", "mod"][..]),
            boxed.clone(),
            prop::sample::select(&[2, 3, -4][..]),
        );
        prop_oneof![
            6 => (operator, boxed.clone(), boxed.clone()).prop_map(|(operator, a, b)| Term::Binary(operator, a, b)),
            1 => boxed.clone().prop_map(Term::Absolute),
            1 => by.prop_map(|(operator, a, divisor)| Term::By(operator, a, divisor)),
            1 => (comparisons(inner), boxed.clone(), boxed).prop_map(|(condition, a, b)| Term::Choice(Box::new(condition), a, b)),
        ]
    };
    leaf.prop_recursive(2, 6, 2, compound).boxed()
}

#[test]
fn comparisons_on_finite_variables_agree_with_trying_every_value() {
    let mut all = vec![Vec::new()];
    for domain in domains() {
        all = all
            .iter()
            .flat_map(|start| domain.iter().map(|value| [&start[..], &[*value]].concat()))
            .collect();
    }
    let exact = std::cell::Cell::new(0);
    for_all(
        200,
        prop::collection::vec(comparisons(terms()), 1..4),
        |comparisons| {
            let conjuncts: Vec<String> = comparisons.iter().map(ToString::to_string).collect();
            let specification =
                read::<Ltl>(Smv, &format!("{DECLARATIONS} {}", conjuncts.join(" & ")));
            let holds = |values: &[i64]| {
                comparisons
                    .iter()
                    .all(|comparison| comparison.holds(values))
            };
            exact.set(exact.get() + usize::from(specification.uninterpreted().is_empty()));
            match specification.satisfiable(&mut Tableau::new(Ltl)) {
                Verdict::Satisfiable(model) => {
                    let first = specification
                        .values(&model)
                        .into_iter()
                        .next()
                        .unwrap_or_default();
                    let value = |name| {
                        if let Some(Value::Number(number)) = first.get(name) {
                            number.numerator() as i64
                        } else {
                            0
                        }
                    };
                    assert!(
                        holds(&["a", "b", "c", "d"].map(value)),
                        "{conjuncts:?}: {first:?}"
                    );
                }
                Verdict::Unsatisfiable => {
                    assert!(!all.iter().any(|values| holds(values)), "{conjuncts:?}")
                }
                Verdict::Unknown(why) => assert!(
                    why.to_string().contains("uninterpreted"),
                    "{conjuncts:?}: {why}"
                ),
            }
        },
    );
    assert!(exact.get() > 180, "only {} were exact", exact.get());
}

#[test]
fn one_variable_is_exact_for_integers_and_reals() {
    verdicts::<Ltl>(
        Smv,
        "VAR n : integer; x : real; k : 1..3;",
        "
        unsat n > 1 & n < 2
        sat x > 1 & x < 2
        unsat 2 * n = 3
        sat 2 * x = 3
        unsat x > 0.1 + 0.2 & x <= 0.3
        sat x > 0.333 & 3 * x < 1
        unsat x >= 1e3 & -x / 2 > -500
        unsat k != 1 & k != 2 & k != 3
        sat n != 0 & n != 1 & n != -1
        unsat n in 1..2 union {5} & n > 2 & n != 5
        unsat abs(x) <= 20 & x < -20
        unsat n = 7 / 2 & n != 3",
    );
}

#[test]
fn enumerations_and_the_next_state() {
    verdicts::<Ltl>(
        Smv,
        "VAR m : {idle, run, 3}; o : {run, halt}; n : 0..40; r : array 0..1 of array 1..2 of boolean;",
        "
        unsat m != idle & m != run & m != 3
        unsat m = o & o = halt
        sat m = n
        unsat m = n & n > 3
        unsat G (next(m) = m) & m = idle & F m = run
        unsat G (next(n) = n + 1)
        sat n = 0 & G (next(n) = (n + 1) mod 5)
        unsat case m = idle : halt; TRUE : run; esac = o & o = run & m = idle
        unsat count(r[0][1], r[1][2]) = 2 & !r[1][2]
        unsat r[1][n] & n in {1, 2} & !r[1][1] & !r[1][2]",
    );
    verdicts::<Ectl>(
        Smv,
        "VAR n : 0..2;",
        "
        unsat SPEC EX n != 0 & AX (n != 1 & n != 2)
        sat SPEC AG (EX n = 0 & EX n = 2)",
    );
    verdicts::<Ltlf>(Smv, "VAR n : 0..2;", "sat n = 0 & G (n < 2 -> X n > 0)");
}

#[test]
fn a_model_that_rests_on_an_uninterpreted_term_is_unknown() {
    verdicts::<Ltl>(
        Smv,
        "",
        "
        unknown F (x * x < 0)
        unknown x < y & y < z & z < x
        unknown f(x)
        unsat G (f(x) > 1) & F (f(x) < 0)
        unsat x < y & 2 * y <= 2 * x
        sat x < y & y < z & z < 0
        sat G (speed <= limit) & G (limit <= 120) & F (speed > 100)
        sat p & (p | f(x))",
    );
    let specification = read::<Ltl>(Smv, "y > 0 & F (x * x < 0)");
    let verdict = specification.satisfiable(&mut Tableau::new(Ltl));
    assert!(verdict.reason().unwrap().to_string().contains("`x * x`"));
    assert_eq!(specification.uninterpreted(), [&Name::from("x * x")]);

    let abstracted = specification.clone().abstracted();
    let verdict = abstracted.satisfiable(&mut Tableau::new(Ltl));
    let model = verdict.model().unwrap();
    assert!(abstracted.show(model).contains("x * x = -1"), "{model}");
    assert_eq!(abstracted.check(model, &mut Tableau::new(Ltl)), Ok(true));
    assert_eq!(
        specification.check(model, &mut Tableau::new(Ltl)),
        Ok(false)
    );
}

#[test]
fn undeclared_names_are_typed_by_their_use() {
    verdicts::<Ltl>(
        Smv,
        "",
        "
        unsat G (mode = idle) & F (mode = run)
        sat mode != idle & mode != run
        unsat a = b & b = c & a != c
        sat a != b & b != c & c != a
        unsat p = q & p & !q
        unsat p = 1 & !p",
    );
    let warning = |text| {
        read::<Ltl>(Smv, text)
            .warnings()
            .iter()
            .map(ToString::to_string)
            .collect::<String>()
    };
    assert!(warning("m = idle | m = run").contains("constants of an enumeration: idle, run"));
    assert!(warning("n > 1 & n < 2").contains("read as a real"));
    assert!(warning("abs(x-y) > 3").contains("x - y"));
    assert!(warning("GFp").contains("G F p"));
    assert!(
        warning("MODULE main VAR grant : boolean; LTLSPEC F grnat")
            .contains("`grnat` is not declared")
    );
    assert_eq!(
        warning("G (m = idle -> speed > 40.5 & n = 1 & door-open) & F (speed <= 20 | n = 2)"),
        ""
    );
}

#[test]
fn the_checker_evaluates_comparisons_on_values() {
    let specification = read::<Ltl>(
        Smv,
        "VAR m : {idle, run}; n : 0..99; LTLSPEC G (m = run -> n * n > 1600)",
    );
    let check = |atoms: &[&str]| {
        let lasso = Lasso::new(vec![atoms.iter().map(|&atom| (atom, true)).collect()], 0).unwrap();
        specification
            .check(&lasso, &mut Tableau::new(Ltl))
            .map_err(|error| error.to_string())
    };
    assert_eq!(check(&["m = run", "n = 41"]), Ok(true));
    assert_eq!(check(&["m = run", "n = 40"]), Ok(false));
    assert_eq!(check(&["m = idle"]), Ok(true));
    assert!(
        check(&["m = run"])
            .unwrap_err()
            .contains("no value for `n`")
    );
    assert!(
        check(&["m = run", "n = 100"])
            .unwrap_err()
            .contains("100 is no value of `n`")
    );
    assert!(
        check(&["m = run", "m = idle"])
            .unwrap_err()
            .contains("two values")
    );
}

#[test]
fn a_domain_holds_under_negation_too() {
    let reader = Reader::new(Smv);
    assert!(
        read::<Ltl>(Smv, "VAR m : {a, b}; LTLSPEC G (m = a | m = b)")
            .valid(&mut Tableau::new(Ltl))
            .is_valid()
    );
    let texts = [
        "VAR n : 0..9; DEFINE high := n > 5; LTLSPEC G high",
        "G n in 4..9",
    ];
    let [narrow, wide] = reader.read_together::<Ltl, 2>(texts).unwrap();
    assert!(narrow.entails(&wide, &mut Tableau::new(Ltl)).is_valid());
    let validity = narrow.equivalent(&wide, &mut Tableau::new(Ltl));
    let shown = narrow.show(validity.countermodel().unwrap());
    assert!(
        shown.contains("n = 4") || shown.contains("n = 5"),
        "{shown}"
    );

    assert!(
        narrow
            .implies(&read(Smv, "n > 3"))
            .unwrap_err()
            .to_string()
            .contains("read_together")
    );
    let (place, error) = reader
        .read_together::<Ltl, 2>(["VAR n : 0..9; n > 1", "VAR n : real;\nn > 1"])
        .unwrap_err();
    assert!(error.to_string().contains("two different types"), "{error}");
    assert_eq!((place, error.location().unwrap().line), (1, 2));
}
