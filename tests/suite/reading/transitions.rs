//! Comparisons that relate two states, and the types of their terms. Random specifications are
//! judged on the explicit graph of all states, in linear, finite and branching time.

use super::{assert_refused, assert_verdicts, read};
use crate::common::random::Tally;
use crate::common::{Answer, assert_contains, for_all, joined};
use proptest::prelude::{BoxedStrategy, Just, Strategy, prop_oneof};
use proptest::sample::select;
use std::fmt;
use temporal_tableaux::Syntax::{Smv, Spin};
use temporal_tableaux::{CtlStar, Ectl, Logic, Ltl, Ltlf, Reader, Tableau, Verdict};

const DECLARATIONS: &str = "VAR n : -1..1; e : {idle, none}; m : {none, 0, 2}; b : boolean;";
const VARIABLES: [&str; 4] = ["n", "e", "m", "b"];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Value {
    Truth(bool),
    Number(i64),
    Symbol(&'static str),
}
use Value::{Number, Symbol, Truth};

/// A value for each of [`VARIABLES`].
type State = [Value; 4];

/// Every state that [`DECLARATIONS`] allows.
fn all_states() -> Vec<State> {
    let mut states = Vec::new();
    for n in -1..=1 {
        for e in ["idle", "none"] {
            for m in [Symbol("none"), Number(0), Number(2)] {
                for b in [false, true] {
                    states.push([Number(n), Symbol(e), m, Truth(b)]);
                }
            }
        }
    }
    states
}

#[derive(Clone, Debug)]
enum Term {
    Constant(Value),
    /// An index into [`VARIABLES`].
    Variable(usize),
    /// The operand has no `next` of its own.
    Next(Box<Term>),
    Binary(&'static str, Box<Term>, Box<Term>),
    /// The condition, and the values if it holds and if it fails.
    Case(Box<[Term; 3]>),
}

impl Term {
    fn value(&self, now: &State, next: &State) -> Value {
        match self {
            Self::Constant(value) => *value,
            Self::Variable(index) => now[*index],
            Self::Next(operand) => operand.value(next, next),
            Self::Case(parts) if parts[0].holds(now, next) => parts[1].value(now, next),
            Self::Case(parts) => parts[2].value(now, next),
            Self::Binary(operator, a, b) => {
                match (*operator, a.value(now, next), b.value(now, next)) {
                    ("=", a, b) => Truth(a == b),
                    ("!=", a, b) => Truth(a != b),
                    ("<", Number(a), Number(b)) => Truth(a < b),
                    (">=", Number(a), Number(b)) => Truth(a >= b),
                    ("+", Number(a), Number(b)) => Number(a + b),
                    ("-", Number(a), Number(b)) => Number(a - b),
                    ("&", Truth(a), Truth(b)) => Truth(a && b),
                    ("|", Truth(a), Truth(b)) => Truth(a || b),
                    _ => panic!("{self} is ill-sorted"),
                }
            }
        }
    }

    fn holds(&self, now: &State, next: &State) -> bool {
        self.value(now, next) == Truth(true)
    }

    fn has_next(&self) -> bool {
        self.to_string().contains("next")
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Constant(Truth(truth)) => write!(f, "{truth}"),
            Self::Constant(Number(number)) => write!(f, "{number}"),
            Self::Constant(Symbol(name)) => f.write_str(name),
            Self::Variable(index) => f.write_str(VARIABLES[*index]),
            Self::Next(operand) => write!(f, "next({operand})"),
            Self::Binary(operator, a, b) => write!(f, "({a} {operator} {b})"),
            Self::Case(parts) => {
                let [condition, a, b] = &**parts;
                write!(f, "case {condition} : {a}; TRUE : {b}; esac")
            }
        }
    }
}

type Terms = BoxedStrategy<Term>;

/// A variable, now or in the next state.
fn variable(name: &str) -> Terms {
    let index = VARIABLES.iter().position(|&other| other == name).unwrap();
    let now = Term::Variable(index);
    prop_oneof![Just(now.clone()), Just(Term::Next(now.into()))].boxed()
}

fn constants(values: &'static [Value]) -> Terms {
    select(values).prop_map(Term::Constant).boxed()
}

fn binary(operators: &'static [&'static str], left: &Terms, right: &Terms) -> Terms {
    (select(operators), left.clone(), right.clone())
        .prop_map(|(operator, a, b)| Term::Binary(operator, a.into(), b.into()))
        .boxed()
}

fn case(conditions: &Terms, first: &Terms, second: &Terms) -> Terms {
    [conditions.clone(), first.clone(), second.clone()]
        .prop_map(|parts| Term::Case(parts.into()))
        .boxed()
}

/// The terms, of which some that have no `next` are put under one.
fn now_or_next(terms: Terms) -> Terms {
    (terms, 0..3)
        .prop_map(|(term, die)| match die {
            0 if !term.has_next() => Term::Next(term.into()),
            _ => term,
        })
        .boxed()
}

fn formulas() -> Terms {
    let numerals = constants(&[Number(0), Number(1), Number(2)]);
    let symbols = constants(&[Symbol("idle"), Symbol("none")]);
    let integers = prop_oneof![2 => variable("n"), 1 => numerals].boxed();
    let members = prop_oneof![variable("e"), variable("m"), symbols.clone()].boxed();
    let conditions = prop_oneof![
        variable("b"),
        binary(&["=", "!="], &variable("e"), &symbols)
    ]
    .boxed();
    let sums = prop_oneof![
        2 => integers.clone(),
        2 => now_or_next(binary(&["+", "-"], &integers, &integers)),
        1 => now_or_next(case(&conditions, &integers, &integers)),
    ]
    .boxed();
    let mixed = prop_oneof![
        variable("m"),
        now_or_next(case(&conditions, &integers, &members))
    ]
    .boxed();
    let comparisons = prop_oneof![
        3 => binary(&["=", "!=", "<", ">="], &sums, &sums),
        2 => binary(&["=", "!="], &mixed, &members),
        2 => binary(&["=", "!="], &mixed, &sums),
        1 => binary(&["=", "!="], &conditions, &conditions),
    ]
    .boxed();
    prop_oneof![
        comparisons.clone(),
        binary(&["&", "&", "|"], &comparisons, &comparisons)
    ]
    .boxed()
}

/// Three formulas about a step. The second holds of every step, the first of a first step, and the
/// third of a step that depends on the kind of time.
type Requirements = [Term; 3];

#[derive(Clone, Copy, PartialEq)]
enum Time {
    Linear,
    Finite,
    Branching,
}

fn text([first, every, goal]: &Requirements, time: Time) -> String {
    let requirements = match time {
        Time::Linear => format!("LTLSPEC {first} & (G {every}) & (F {goal})"),
        Time::Finite => {
            format!(
                "LTLSPEC (X TRUE) & {first} & (G ((X TRUE) -> {every})) & F ((X TRUE) & {goal})"
            )
        }
        // `E [a U a]` says that `a` holds of some path.
        Time::Branching => {
            format!("LTLSPEC G {every} CTLSPEC E [{first} U {first}] & E [{goal} U {goal}]")
        }
    };
    format!("{DECLARATIONS} {requirements}")
}

/// Decides the [`text`] of the requirements on the graph of all states.
fn is_satisfiable([first, every, goal]: &Requirements, time: Time) -> bool {
    let states = all_states();
    let holds = |term: &Term, (from, to): (usize, usize)| term.holds(&states[from], &states[to]);
    let mut steps = Vec::new();
    for from in 0..states.len() {
        let all_steps = (0..states.len()).map(|to| (from, to));
        steps.extend(all_steps.filter(|&step| holds(every, step)));
    }
    if time != Time::Finite {
        // Time goes on for ever, so no step may lead to a dead end.
        for _ in 0..states.len() {
            let mut has_step = vec![false; states.len()];
            for &(from, _) in &steps {
                has_step[from] = true;
            }
            steps.retain(|&(_, to)| has_step[to]);
        }
    }
    let steps_of = |term: &Term| -> Vec<(usize, usize)> {
        let all_steps = steps.iter().copied();
        all_steps.filter(|&step| holds(term, step)).collect()
    };
    let first_steps = steps_of(first);
    let goal_steps = steps_of(goal);
    // The states from which a step of the goal would do.
    let mut is_reached = vec![false; states.len()];
    if time == Time::Branching {
        for &(from, _) in &first_steps {
            is_reached[from] = true;
        }
    } else {
        for &(from, to) in &first_steps {
            if holds(goal, (from, to)) {
                return true;
            }
            is_reached[to] = true;
        }
        for _ in 0..states.len() {
            for &(from, to) in &steps {
                is_reached[to] |= is_reached[from];
            }
        }
    }
    goal_steps.iter().any(|&(from, _)| is_reached[from])
}

fn assert_agreement<L: Logic>(time: Time, cases: u32) {
    let mut tally = Tally::default();
    let formulas = formulas();
    let requirements = [formulas.clone(), formulas.clone(), formulas];
    for_all(cases, requirements, |requirements| {
        let text = text(&requirements, time);
        let specification = read::<L>(Smv, &text);
        let is_sat = match specification.satisfiable(&mut Tableau::default()) {
            Verdict::Satisfiable(_) => true,
            Verdict::Unsatisfiable => false,
            Verdict::Unknown(unknown) => {
                // Only `next` of a compound term is beyond the encoding, and only on a line.
                let is_inexact = text.contains("next((") || text.contains("next(case");
                assert!(is_inexact && time != Time::Branching, "{text}: {unknown}");
                assert_contains(unknown, "uninterpreted");
                return;
            }
        };
        assert_eq!(is_sat, is_satisfiable(&requirements, time), "{text}");
        tally.add(Answer::known(is_sat));
    });
    assert!(tally.known() > cases / 2, "{} are known", tally.known());
    tally.assert_balanced();
}

#[test]
fn linear_time_agrees_with_the_graph_of_all_states() {
    assert_agreement::<Ltl>(Time::Linear, 300);
}

#[test]
fn finite_time_agrees_with_the_graph_of_all_states() {
    assert_agreement::<Ltlf>(Time::Finite, 300);
}

#[test]
fn branching_time_agrees_with_the_graph_of_all_states() {
    assert_agreement::<CtlStar>(Time::Branching, 100);
}

/// A formula that holds in `state` alone.
fn description(state: &State) -> String {
    joined(VARIABLES.len(), " & ", |index| {
        format!("{} = {}", VARIABLES[index], Term::Constant(state[index]))
    })
}

/// An uninterpreted term must be able to take its true value. A whole specification seldom needs
/// one particular value, so this property fixes a step.
#[test]
fn what_is_true_of_a_step_is_never_refuted() {
    let has_compound_next = |formula: &Term| formula.to_string().contains("next(case");
    let formulas = formulas().prop_filter("the encoding is exact", has_compound_next);
    let steps = (formulas, select(all_states()), select(all_states()));
    for_all(300, steps, |(formula, now, next)| {
        let sign = if formula.holds(&now, &next) { "" } else { "!" };
        let step = format!("{} & (X ({}))", description(&now), description(&next));
        let text = format!("{DECLARATIONS} LTLSPEC {step} & {sign}{formula}");
        let linear = read::<Ltl>(Smv, &text).abstracted();
        let verdict = linear.satisfiable(&mut Tableau::default());
        assert!(verdict.model().is_some(), "{text}: {verdict}");
        let finite = read::<Ltlf>(Smv, &text).abstracted();
        let verdict = finite.satisfiable(&mut Tableau::default());
        assert!(verdict.model().is_some(), "{text}: {verdict}");
    });
}

#[test]
fn a_comparison_that_is_split_for_branching_time_reads_back() {
    for_all(40, formulas(), |formula| {
        let text = format!("{DECLARATIONS} LTLSPEC {formula}");
        let exported = read::<CtlStar>(Smv, &text).to_text(Smv).unwrap();
        let [original, copy] = Reader::new(Smv)
            .read_together::<CtlStar, 2>([&text, &exported])
            .unwrap_or_else(|(_, error)| panic!("{exported}: {error}"));
        let validity = original.equivalent(&copy, &mut Tableau::default());
        assert!(validity.is_valid(), "{text}\n{exported}");
    });
}

#[test]
fn next_under_a_path_quantifier_is_about_the_path() {
    let preamble = "VAR s : {idle, run}; go : boolean; n : 0..2; x : real;";
    assert_verdicts::<CtlStar>(
        Smv,
        preamble,
        "
        sat LTLSPEC G (next(s) = run <-> X go) CTLSPEC EX go & EX !go
        sat LTLSPEC G (next(x) > 0 <-> X go) CTLSPEC EX go & EX !go
        sat LTLSPEC G (toint(next(go)) = next(n)) CTLSPEC EX go & EX !go
        unsat LTLSPEC G next(s) = s CTLSPEC s = idle & EF s = run
        unsat LTLSPEC G next(n) > n
        unsat LTLSPEC next(next(n)) = n CTLSPEC n = 0 & EX EX n = 1
        sat LTLSPEC next(next(n)) = n CTLSPEC n = 0 & EX n = 1 & EX n = 2",
    );
    let conflict = "unsat LTLSPEC next(s) = run CTLSPEC EX s = idle";
    assert_verdicts::<Ectl>(Smv, preamble, conflict);
    assert_refused::<CtlStar>(
        Smv,
        &[
            ("VAR x : real; LTLSPEC G next(x) > x", "present `x`"),
            ("VAR n : 0..1024; LTLSPEC G next(n) > n", "too many values"),
            ("VAR n : 0..1; LTLSPEC G next(n) = f(n)", "present `f(n)`"),
        ],
    );
}

#[test]
fn a_mixed_enumeration_keeps_its_symbols() {
    let preamble = "VAR b : boolean; s : {none, 1, 2}; n : 0..3; \
                    DEFINE d := b ? 2 : none; wide := b ? n + 1 : none; LTLSPEC";
    let table = "
        unknown F next(d) = none
        unknown next(wide) = none & next(wide) != 2
        unknown !b & case b : n; b : none; esac = none
        unsat b & case b : n; !b : none; esac = none
        sat s = 2 & next(s) = none & X X s = 2 & F next(s) = 2
        sat x = s & s = none & X x = 2
        unsat next(s) = none & X s = 2";
    assert_verdicts::<Ltl>(Smv, preamble, table);
    assert_verdicts::<Ltlf>(Smv, preamble, table);
}

#[test]
fn next_has_no_known_value_at_the_end_of_a_trace() {
    assert_verdicts::<Ltlf>(
        Smv,
        "VAR n : 0..2;",
        "
        unknown G next(n) = n
        unsat F next(n) > 2
        sat n = 0 & G (X TRUE -> next(n) = n + 1) & F n = 2",
    );
}

#[test]
fn the_integers_of_promela_are_no_booleans() {
    assert_verdicts::<Ltl>(
        Spin,
        "chan c = [2] of {bit};",
        "
        unknown ltl { len(c) && len(c) != 1 }
        unknown ltl { pc_value (0) && pc_value (0) != 1 }
        sat ltl { _nr_pr && _nr_pr != 1 }
        unsat ltl { len(c) && len(c) == 0 }
        unsat ltl { empty(c) && empty(c) != 1 }",
    );
}

#[test]
fn a_guessed_type_has_a_warning_where_it_may_matter() {
    for (text, expected) in [
        ("x / 2 = 1 & x = 3", "division does not round"),
        ("6 / (x + 1) = 1", "division does not round"),
        ("2 * x = 3", "between two integers"),
        ("x < y & y < x + 1", "between two integers"),
        ("0 < x & x < y & y < 2", "between two integers"),
        ("x + y = 1 & x = y", "between two integers"),
        ("VAR s : {none, 2}; x = s & X x > 1", "equals no symbol"),
        (
            "VAR s : {none, 2}; f(s) = s & X f(s) > 1",
            "equals no symbol",
        ),
    ] {
        let specification = read::<Ltl>(Smv, text);
        assert_contains(specification.warnings().first().expect(text), expected);
    }
    for text in [
        "x / 2.0 = 1 & x = 3",
        "VAR x : real; x / 2 = 1",
        "VAR y : real; x / 2 = y",
        "2 * x > 3",
        "G speed <= limit",
    ] {
        assert!(read::<Ltl>(Smv, text).warnings().is_empty(), "{text}");
    }
}

#[test]
fn ectl_reads_an_invariant_about_the_next_state() {
    let is_sat = |claims: &str| {
        let text = format!("MODULE main VAR n : 0..3; {claims}");
        let specification = Reader::new(Smv).read::<Ectl>(&text).unwrap();
        let verdict = specification.satisfiable(&mut Tableau::new(Ectl));
        assert_eq!(verdict.reason(), None, "{claims}");
        verdict.is_sat()
    };
    assert!(is_sat(
        "INVARSPEC next(n) >= n CTLSPEC n = 0 & EX n = 1 & EX n = 2"
    ));
    assert!(!is_sat("INVARSPEC next(n) >= n CTLSPEC n = 1 & EF n = 0"));
    assert!(!is_sat("CTLSPEC AG next(n) >= n CTLSPEC EF next(n) < n"));
}
