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

/// Times the formula of each of the `sizes`.
fn family<L: Logic>(
    harness: &Harness,
    name: &str,
    logic: L,
    sizes: &[usize],
    verdict: &str,
    formula: impl Fn(usize) -> Formula<L>,
) {
    for &size in sizes {
        decide(harness, &format!("{name}::{size}"), logic.clone(), formula(size), verdict);
    }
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
    family(harness, "time::ltl_counter", Ltl, &[8, 14], "sat", |bits| parsed(&format!("G ({})", counter(bits, "X"))));
    family(harness, "time::ltl_response_chain", Ltl, &[10, 100], "unsat", |n| {
        let chain = joined(n, " & ", |i| format!("G (p{i} -> X F p{})", i + 1));
        parsed(&format!("{chain} & G F p0 & F G !p{n}"))
    });
    family(harness, "time::ectl_counter", Ectl, &[8, 14], "sat", |bits| {
        parsed(&format!("A G ({})", counter(bits, "A X")))
    });
    family(harness, "time::ectl_fairness_chain", Ectl, &[4, 32], "unsat", |n| {
        let fair = joined(n, " & ", |i| format!("A (G F p{i} -> G F p{})", i + 1));
        parsed(&format!("{fair} & E (G F p0 & F G !p{n})"))
    });
}

fn agents(harness: &Harness) {
    family(harness, "agents::kl_bit_transmission", Kl, &[4, 32], "unsat", |n| {
        protocol::protocol(n) & !protocol::knowledge(n).eventually()
    });
    family(harness, "agents::bl_nested_doubt", Bl, &[4, 32], "sat", |n| {
        parsed(&format!("G ({}F p)", "[1] <2> ".repeat(n)))
    });
}

fn individuals(harness: &Harness) {
    family(harness, "individuals::fotl_constant_pipeline", Fotl::default(), &[2, 6], "unsat", |n| {
        let stages = joined(n, " & ", |i| format!("G (forall x. X P{}(x) -> P{i}(x) | P{0}(x))", i + 1));
        let empty = joined(n + 1, " & ", |i| format!("forall x. !P{i}(x)"));
        let pipeline = format!("{stages} & {empty} & G (forall x. !P0(x)) & F exists x. P{n}(x)");
        parsed(&pipeline)
    });
    family(harness, "individuals::s4u_tree", S4u::default(), &[4, 10], "sat", |n| {
        let forks =
            joined(n, " & ", |i| format!("box (q{i} -> dia (q{0} & box p{i}) & dia (q{0} & box !p{i}))", i + 1));
        parsed(&format!("q0 & {forks}"))
    });
    family(harness, "individuals::alc_taxonomy", Alc::default(), &[4, 32], "unsat", |n| {
        let taxonomy = joined(n, " & ", |i| format!("G (C{i} <= exists r. F C{})", i + 1));
        parsed(&format!("{taxonomy} & a : C0 & G (C{n} <= bot)"))
    });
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
    family(harness, "intervals::length", Cdt::default(), &[4, 12, 48], "sat", |n| {
        parsed(&format!("{}pi", "next ".repeat(n)))
    });
    family(harness, "intervals::chain", Cdt::new(Order::Linear), &[8, 30], "sat", |n| network(n, n - 1, &["L"]));
    family(harness, "intervals::cycle", Cdt::new(Order::Linear), &[8, 30], "unsat", |n| {
        network(n, n, &["A", "L", "O"])
    });
    family(harness, "intervals::two_lengths", Cdt::new(Order::Linear), &[8, 30], "unsat", |n| {
        let units = |count| joined(count, " C ", |_| "unit".into());
        parsed(&format!("({}) & ({})", units(n), units(n + 1)))
    });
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
