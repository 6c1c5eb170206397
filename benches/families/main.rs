//! Generated families for each logic, and the cost of one small decision.

mod harness;
#[path = "../../examples/bit_transmission/protocol.rs"]
mod protocol;

use harness::Harness;
use temporal_tableaux::*;

fn main() {
    let harness = Harness::from_arguments();
    [small, time, agents, individuals, intervals, questions].iter().for_each(|group| group(&harness));
}

/// `part` for each index below `count`, joined by `joint`.
fn joined(count: usize, joint: &str, part: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| format!("({})", part(index))).collect::<Vec<_>>().join(joint)
}

fn parsed<L: Logic>(text: &str) -> Formula<L> {
    text.parse().expect("a benchmark is in its logic")
}

/// Times one whole decision, which must have the `verdict`.
fn decide<L: Logic>(harness: &Harness, name: &str, logic: L, formula: Formula<L>, verdict: &str) {
    harness.time(name, || assert_eq!(Tableau::new(logic.clone()).satisfiable(&formula).to_string(), verdict));
}

fn small(harness: &Harness) {
    decide(harness, "small::floor", Ltl, parsed("p"), "sat");
    decide(harness, "small::ltl", Ltl, parsed("G (p -> F q) & G F p & (!q U r)"), "sat");
    decide(harness, "small::pltl", Pltl, parsed("G (q -> O p) & G F q & (!p U r)"), "sat");
    decide(harness, "small::ltlf", Ltlf, parsed("G (p -> X F q) & F p & (!q U r)"), "sat");
    decide(harness, "small::ectl", Ectl, parsed("A (p U G q) & E F !q"), "sat");
    decide(harness, "small::ctlstar", CtlStar, parsed("A G (p -> F q) & E G F p"), "sat");
    decide(harness, "small::kl", Kl, parsed("G [1] p & ![1] G p & <2> F q"), "sat");
    decide(harness, "small::bl", Bl, parsed("G [1] p & ![1] G p & <2> F q"), "sat");
    decide(
        harness,
        "small::fotl",
        Fotl::default(),
        parsed("G (forall x. P(x) -> F Q(x)) & exists x. P(x) & !Q(x)"),
        "sat",
    );
    decide(harness, "small::qtl", Qtl::default(), parsed("G (forall x. P(a, x) -> F Q(x)) & P(a, b) & !Q(b)"), "sat");
    decide(harness, "small::s4u", S4u::default(), parsed("G all (p -> dia q) & some (p & X box !q)"), "sat");
    decide(harness, "small::alc", Alc::default(), parsed("G (A <= exists r. F B) & a : A & G (B <= !A)"), "sat");
    decide(harness, "small::cdt", Cdt::default(), parsed("((p T q) T p) C !(p T q)"), "sat");
}

/// Counts through 2^bits states. `next` is `X` or `A X`.
fn counter(bits: usize, next: &str) -> String {
    let carry = |bit| if bit == 0 { "true".into() } else { joined(bit, " & ", |lower| format!("b{lower}")) };
    joined(bits, " & ", |bit| {
        let flips = format!("(b{bit} <-> {})", carry(bit));
        format!("({flips} -> {next} !b{bit}) & (!{flips} -> {next} b{bit})")
    })
}

fn time(harness: &Harness) {
    for bits in [8, 14] {
        decide(
            harness,
            &format!("time::ltl_counter::{bits}"),
            Ltl,
            parsed(&format!("G ({})", counter(bits, "X"))),
            "sat",
        );
    }
    for n in [10, 100] {
        let chain = joined(n, " & ", |i| format!("G (p{i} -> X F p{})", i + 1));
        decide(
            harness,
            &format!("time::ltl_response_chain::{n}"),
            Ltl,
            parsed(&format!("{chain} & G F p0 & F G !p{n}")),
            "unsat",
        );
    }
    for bits in [8, 14] {
        decide(
            harness,
            &format!("time::ectl_counter::{bits}"),
            Ectl,
            parsed(&format!("A G ({})", counter(bits, "A X"))),
            "sat",
        );
    }
    for n in [4, 32] {
        let fair = joined(n, " & ", |i| format!("A (G F p{i} -> G F p{})", i + 1));
        decide(
            harness,
            &format!("time::ectl_fairness_chain::{n}"),
            Ectl,
            parsed(&format!("{fair} & E (G F p0 & F G !p{n})")),
            "unsat",
        );
    }
}

fn agents(harness: &Harness) {
    for n in [4, 32] {
        decide(
            harness,
            &format!("agents::kl_bit_transmission::{n}"),
            Kl,
            protocol::protocol(n) & !protocol::knowledge(n).eventually(),
            "unsat",
        );
    }
    for n in [4, 32] {
        decide(
            harness,
            &format!("agents::bl_nested_doubt::{n}"),
            Bl,
            parsed(&format!("G ({}F p)", "[1] <2> ".repeat(n))),
            "sat",
        );
    }
}

fn individuals(harness: &Harness) {
    for n in [2, 6] {
        let stages = joined(n, " & ", |i| format!("G (forall x. X P{}(x) -> P{i}(x) | P{0}(x))", i + 1));
        let empty = joined(n + 1, " & ", |i| format!("forall x. !P{i}(x)"));
        let pipeline = format!("{stages} & {empty} & G (forall x. !P0(x)) & F exists x. P{n}(x)");
        decide(
            harness,
            &format!("individuals::fotl_constant_pipeline::{n}"),
            Fotl::default(),
            parsed(&pipeline),
            "unsat",
        );
    }
    for n in [4, 10] {
        let forks =
            joined(n, " & ", |i| format!("box (q{i} -> dia (q{0} & box p{i}) & dia (q{0} & box !p{i}))", i + 1));
        decide(
            harness,
            &format!("individuals::s4u_tree::{n}"),
            S4u::default(),
            parsed(&format!("q0 & {forks}")),
            "sat",
        );
    }
    for n in [4, 32] {
        let taxonomy = joined(n, " & ", |i| format!("G (C{i} <= exists r. F C{})", i + 1));
        decide(
            harness,
            &format!("individuals::alc_taxonomy::{n}"),
            Alc::default(),
            parsed(&format!("{taxonomy} & a : C0 & G (C{n} <= bot)")),
            "unsat",
        );
    }
}

/// Tasks that each take place once, as in `examples/schedule.rs`. The first `constrained` of them
/// each stand in one of `relations` to the next, and the last to the first.
fn network(tasks: usize, constrained: usize, relations: &[&str]) -> Formula<Cdt> {
    const ALLEN: [&str; 12] = ["A", "L", "B", "E", "D", "O", "Ai", "Li", "Bi", "Ei", "Di", "Oi"];
    let task = |index: usize| format!("(t{} & !pi)", index % tasks);
    let not_again = |i| joined(ALLEN.len(), " & ", |r| format!("[{}] !{}", ALLEN[r], task(i)));
    let once = joined(tasks, " & ", |i| format!("<D> {0} & [D] ({0} -> {1})", task(i), not_again(i)));
    let next = |i| joined(relations.len(), " | ", |r| format!("<{}> {}", relations[r], task(i + 1)));
    parsed(&format!("{once} & {}", joined(constrained, " & ", |i| format!("[D] ({} -> {})", task(i), next(i)))))
}

fn intervals(harness: &Harness) {
    for n in [4, 12, 48] {
        decide(
            harness,
            &format!("intervals::length::{n}"),
            Cdt::default(),
            parsed(&format!("{}pi", "next ".repeat(n))),
            "sat",
        );
    }
    for n in [8, 30] {
        decide(harness, &format!("intervals::chain::{n}"), Cdt::new(Order::Linear), network(n, n - 1, &["L"]), "sat");
    }
    for n in [8, 30] {
        decide(
            harness,
            &format!("intervals::cycle::{n}"),
            Cdt::new(Order::Linear),
            network(n, n, &["A", "L", "O"]),
            "unsat",
        );
    }
    for n in [8, 30] {
        let units = |count| joined(count, " C ", |_| "unit".into());
        decide(
            harness,
            &format!("intervals::two_lengths::{n}"),
            Cdt::new(Order::Linear),
            parsed(&format!("({}) & ({})", units(n), units(n + 1))),
            "unsat",
        );
    }
}

/// Many questions about one background, with a theory and without; and the services that are built on it.
fn questions(harness: &Harness) {
    let base: Formula<Alc> =
        parsed(&joined(4000, " & ", |i| format!("C{i} = C{} & exists r{}. D{}", i / 3, i % 50, i % 700)));
    let questions: Vec<Formula<Alc>> = (0..200).map(|i| parsed(&format!("C{} <= C{}", 19 * i, 2 * i))).collect();
    harness.time("questions::fresh", || {
        questions.iter().filter(|own| Tableau::<Alc>::default().entails(&base, *own).is_valid()).count()
    });
    harness.time("questions::theory", || {
        let mut theory = Tableau::<Alc>::default().theory(&base);
        questions.iter().filter(|own| theory.entails(*own).is_valid()).count()
    });
    harness.time("questions::classify", || Tableau::<Alc>::default().classify(&base));

    let chain = joined(200, ";", |i| format!("G (p{} -> X F p{})", i % 150, i % 150 + 1 + i / 150));
    let specification: Specification<Ltl> = chain.parse().expect("a benchmark is in its logic");
    harness.time("questions::analyse", || specification.analyse(&mut Tableau::default()));
}
