//! Random comparisons of integer terms, against an evaluator that tries every assignment.

use super::read;
use crate::common::{assert_contains, for_all};
use proptest::collection::vec;
use proptest::prelude::{BoxedStrategy, Strategy, prop_oneof};
use proptest::sample::select;
use std::fmt;
use temporal_tableaux::Syntax::Smv;
use temporal_tableaux::{Lasso, Ltl, Specification, Tableau, Value, Verdict};

const VARIABLES: [&str; 4] = ["a", "b", "c", "d"];

/// A small range, two ranges that are large enough to be encoded in binary, and a list.
const DECLARATIONS: &str = "VAR a : -2..3; b : -9..10; c : 5..22; d : {7, -1, 0};";

/// A value for each of [`VARIABLES`].
type Assignment = [i64; 4];

/// Every assignment that [`DECLARATIONS`] allows.
fn all_assignments() -> Vec<Assignment> {
    let mut assignments = Vec::new();
    for a in -2..=3 {
        for b in -9..=10 {
            for c in 5..=22 {
                for d in [7, -1, 0] {
                    assignments.push([a, b, c, d]);
                }
            }
        }
    }
    assignments
}

#[derive(Clone, Debug)]
enum Term {
    Constant(i64),
    /// An index into [`VARIABLES`].
    Variable(usize),
    Absolute(Box<Term>),
    Binary(&'static str, Box<Term>, Box<Term>),
    Choice(Box<Comparison>, Box<Term>, Box<Term>),
}

#[derive(Clone, Debug)]
struct Comparison {
    left: Term,
    relation: &'static str,
    right: Term,
}

impl Term {
    fn value(&self, assignment: &Assignment) -> i64 {
        match self {
            Self::Constant(constant) => *constant,
            Self::Variable(index) => assignment[*index],
            Self::Absolute(a) => a.value(assignment).abs(),
            Self::Binary(operator, a, b) => {
                let a = a.value(assignment);
                let b = b.value(assignment);
                match *operator {
                    "+" => a + b,
                    "-" => a - b,
                    "*" => a * b,
                    "/" => a / b,
                    "mod" => a % b,
                    "min" => a.min(b),
                    _ => panic!("there is no operator {operator}"),
                }
            }
            Self::Choice(condition, a, b) => {
                let chosen = if condition.holds(assignment) { a } else { b };
                chosen.value(assignment)
            }
        }
    }
}

impl Comparison {
    fn holds(&self, assignment: &Assignment) -> bool {
        let left = self.left.value(assignment);
        let right = self.right.value(assignment);
        match self.relation {
            "=" => left == right,
            "!=" => left != right,
            "<" => left < right,
            "<=" => left <= right,
            ">" => left > right,
            ">=" => left >= right,
            relation => panic!("there is no relation {relation}"),
        }
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Constant(constant) => write!(f, "{constant}"),
            Self::Variable(index) => f.write_str(VARIABLES[*index]),
            Self::Absolute(a) => write!(f, "abs({a})"),
            Self::Binary("min", a, b) => write!(f, "min({a}, {b})"),
            Self::Binary(operator, a, b) => write!(f, "({a} {operator} {b})"),
            Self::Choice(condition, a, b) => write!(f, "({condition} ? {a} : {b})"),
        }
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} {}", self.left, self.relation, self.right)
    }
}

fn comparisons(terms: BoxedStrategy<Term>) -> impl Strategy<Value = Comparison> {
    let relations = select(&["=", "!=", "<", "<=", ">", ">="][..]);
    (terms.clone(), relations, terms).prop_map(|(left, relation, right)| Comparison {
        left,
        relation,
        right,
    })
}

/// Terms with one operator on top of `operands`.
fn compound_terms(operands: BoxedStrategy<Term>) -> impl Strategy<Value = Term> {
    let operand = || operands.clone().prop_map(Box::new);
    let operators = select(&["+", "-", "+", "-", "*", "min"][..]);
    let binary =
        (operators, operand(), operand()).prop_map(|(operator, a, b)| Term::Binary(operator, a, b));
    let absolute = operand().prop_map(Term::Absolute);
    // A divisor is a constant other than zero.
    let divisors = select(&[2, 3, -4][..]).prop_map(|divisor| Box::new(Term::Constant(divisor)));
    let division = (select(&["/", "mod"][..]), operand(), divisors)
        .prop_map(|(operator, a, divisor)| Term::Binary(operator, a, divisor));
    let choice = (comparisons(operands.clone()), operand(), operand())
        .prop_map(|(condition, a, b)| Term::Choice(Box::new(condition), a, b));
    prop_oneof![6 => binary, 1 => absolute, 1 => division, 1 => choice]
}

fn terms() -> BoxedStrategy<Term> {
    let leaves = prop_oneof![
        (-12..24_i64).prop_map(Term::Constant),
        (0..VARIABLES.len()).prop_map(Term::Variable)
    ];
    leaves.prop_recursive(2, 6, 2, compound_terms).boxed()
}

/// The values in the first state of `model`. A variable that the model leaves out is 0.
fn first_assignment(specification: &Specification<Ltl>, model: &Lasso) -> Assignment {
    let states = specification.values(model);
    let first = states.into_iter().next().unwrap_or_default();
    VARIABLES.map(|name| match first.get(name) {
        Some(Value::Number(number)) => number.numerator() as i64,
        _ => 0,
    })
}

#[test]
fn comparisons_on_finite_variables_agree_with_trying_every_value() {
    let assignments = all_assignments();
    let mut exact = 0;
    for_all(200, vec(comparisons(terms()), 1..4), |comparisons| {
        let conjuncts: Vec<String> = comparisons.iter().map(ToString::to_string).collect();
        let text = conjuncts.join(" & ");
        let specification = read::<Ltl>(Smv, &format!("{DECLARATIONS} {text}"));
        if specification.uninterpreted().is_empty() {
            exact += 1;
        }
        let is_solution = |assignment: &Assignment| {
            comparisons
                .iter()
                .all(|comparison| comparison.holds(assignment))
        };
        match specification.satisfiable(&mut Tableau::new(Ltl)) {
            Verdict::Satisfiable(model) => {
                let assignment = first_assignment(&specification, &model);
                assert!(is_solution(&assignment), "{text}: {assignment:?}");
            }
            Verdict::Unsatisfiable => assert!(!assignments.iter().any(is_solution), "{text}"),
            Verdict::Unknown(unknown) => assert_contains(unknown, "uninterpreted"),
        }
    });
    assert!(exact > 180, "only {exact} were exact");
}
