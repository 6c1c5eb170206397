//! Generated families for each logic, and the cost of one small decision.

#[path = "../examples/bit_transmission/protocol.rs"]
mod protocol;

use criterion::{BenchmarkId, Criterion};
use std::time::Duration;
use temporal_tableaux::*;

/// `part` for each index below `count`, joined by `joint`.
fn joined(count: usize, joint: &str, part: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| format!("({})", part(index))).collect::<Vec<_>>().join(joint)
}

/// Counts through 2^bits states. `next` is `X` or `A X`.
fn counter(bits: usize, next: &str) -> String {
    let carry = |bit| if bit == 0 { "true".into() } else { joined(bit, " & ", |lower| format!("b{lower}")) };
    joined(bits, " & ", |bit| {
        let flips = format!("(b{bit} <-> {})", carry(bit));
        format!("({flips} -> {next} !b{bit}) & (!{flips} -> {next} b{bit})")
    })
}

fn family<L: Logic>(
    criterion: &mut Criterion,
    name: &str,
    sizes: &[usize],
    is_sat: bool,
    formula: impl Fn(usize) -> Formula<L>,
) {
    let mut group = criterion.benchmark_group(format!("{}/{name}", L::NAME));
    for &size in sizes {
        let formula = formula(size);
        group.bench_function(BenchmarkId::from_parameter(size), |bencher| {
            bencher
                .iter(|| assert_eq!(Tableau::<L>::decide(&formula).to_string(), if is_sat { "sat" } else { "unsat" }));
        });
    }
}

fn parsed<L: Logic>(text: impl Fn(usize) -> String) -> impl Fn(usize) -> Formula<L> {
    move |size| text(size).parse().expect("a family is in its logic")
}

fn families(criterion: &mut Criterion) {
    family::<Ltl>(criterion, "counter", &[8, 14], true, parsed(|n| format!("G ({})", counter(n, "X"))));
    let chain = |n| joined(n, " & ", |i| format!("G (p{i} -> X F p{})", i + 1));
    family::<Ltl>(
        criterion,
        "response-chain",
        &[10, 100],
        false,
        parsed(|n| format!("{} & G F p0 & F G !p{n}", chain(n))),
    );

    family::<Ectl>(criterion, "counter", &[8, 14], true, parsed(|n| format!("A G ({})", counter(n, "A X"))));
    let fair = |n| joined(n, " & ", |i| format!("A (G F p{i} -> G F p{})", i + 1));
    family::<Ectl>(
        criterion,
        "fairness-chain",
        &[4, 32],
        false,
        parsed(|n| format!("{} & E (G F p0 & F G !p{n})", fair(n))),
    );

    family::<Kl>(criterion, "bit-transmission", &[4, 32], false, |n| {
        protocol::protocol(n) & !protocol::knowledge(n).eventually()
    });
    family::<Bl>(criterion, "nested-doubt", &[4, 32], true, parsed(|n| format!("G ({}F p)", "[1] <2> ".repeat(n))));

    let stages = |n| joined(n, " & ", |i| format!("G (forall x. X P{}(x) -> P{i}(x) | P{0}(x))", i + 1));
    let empty = |n| joined(n + 1, " & ", |i| format!("forall x. !P{i}(x)"));
    let pipeline = |n| format!("{} & {} & G (forall x. !P0(x)) & F exists x. P{n}(x)", stages(n), empty(n));
    family::<Fotl>(criterion, "constant-pipeline", &[2, 6], false, parsed(pipeline));
    let forks =
        |n| joined(n, " & ", |i| format!("box (q{i} -> dia (q{0} & box p{i}) & dia (q{0} & box !p{i}))", i + 1));
    family::<S4u>(criterion, "tree", &[4, 10], true, parsed(|n| format!("q0 & {}", forks(n))));
    let taxonomy = |n| joined(n, " & ", |i| format!("G (C{i} <= exists r. F C{})", i + 1));
    family::<Alc>(
        criterion,
        "taxonomy",
        &[4, 32],
        false,
        parsed(|n| format!("{} & a : C0 & G (C{n} <= bot)", taxonomy(n))),
    );

    interval_families(criterion);
}

/// Tasks that each take place once, as in `examples/schedule.rs`. The first `constrained` of them
/// each stand in one of `relations` to the next, and the last to the first.
fn network(tasks: usize, constrained: usize, relations: &[&str]) -> String {
    const ALLEN: [&str; 12] = ["A", "L", "B", "E", "D", "O", "Ai", "Li", "Bi", "Ei", "Di", "Oi"];
    let task = |index: usize| format!("(t{} & !pi)", index % tasks);
    let not_again = |i| joined(ALLEN.len(), " & ", |r| format!("[{}] !{}", ALLEN[r], task(i)));
    let once = joined(tasks, " & ", |i| format!("<D> {0} & [D] ({0} -> {1})", task(i), not_again(i)));
    let next = |i| joined(relations.len(), " | ", |r| format!("<{}> {}", relations[r], task(i + 1)));
    format!("{once} & {}", joined(constrained, " & ", |i| format!("[D] ({} -> {})", task(i), next(i))))
}

fn interval_families(criterion: &mut Criterion) {
    family::<Cdt>(criterion, "length", &[4, 12, 48], true, parsed(|n| format!("{}pi", "next ".repeat(n))));
    let mut line = Tableau::new(Cdt::new(Order::Linear));
    let mut group = criterion.benchmark_group("cdt/linear");
    for n in [8, 30] {
        let units = |count| joined(count, " C ", |_| "unit".into());
        for (name, text, is_sat) in [
            ("chain", network(n, n - 1, &["L"]), true),
            ("cycle", network(n, n, &["A", "L", "O"]), false),
            ("two-lengths", format!("({}) & ({})", units(n), units(n + 1)), false),
        ] {
            let formula: Formula<Cdt> = text.parse().expect("a family is in its logic");
            group.bench_function(BenchmarkId::new(name, n), |bencher| {
                bencher
                    .iter(|| assert_eq!(line.satisfiable(&formula).to_string(), if is_sat { "sat" } else { "unsat" }));
            });
        }
    }
}

/// Many questions about one background, with a theory and without; and the services that are built on it.
fn questions(criterion: &mut Criterion) {
    let axioms = joined(4000, " & ", |i| format!("C{i} = C{} & exists r{}. D{}", i / 3, i % 50, i % 700));
    let base = parsed::<Alc>(|_| axioms.clone())(0);
    let questions: Vec<_> = (0..200).map(parsed::<Alc>(|i| format!("C{} <= C{}", 19 * i, 2 * i))).collect();
    let mut group = criterion.benchmark_group("questions");
    group.bench_function("fresh", |bencher| {
        bencher
            .iter(|| questions.iter().filter(|own| Tableau::<Alc>::default().entails(&base, *own).is_valid()).count());
    });
    group.bench_function("theory", |bencher| {
        bencher.iter(|| {
            let mut theory = Tableau::<Alc>::default().theory(&base);
            questions.iter().filter(|own| theory.entails(*own).is_valid()).count()
        });
    });
    group.bench_function("classify", |bencher| bencher.iter(|| Tableau::<Alc>::default().classify(&base)));
    let chain = joined(200, ";", |i| format!("G (p{} -> X F p{})", i % 150, i % 150 + 1 + i / 150));
    let specification: Specification<Ltl> = chain.parse().expect("a family is in its logic");
    group.bench_function("analyse", |bencher| bencher.iter(|| specification.analyse(&mut Tableau::default())));
}

fn small<L: Logic>(criterion: &mut Criterion, text: &str) {
    let formula: Formula<L> = text.parse().expect("the formula is in its logic");
    criterion.bench_function(&format!("small/{}", L::NAME), |bencher| bencher.iter(|| Tableau::<L>::decide(&formula)));
}

fn main() {
    let quick = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(1));
    let criterion = &mut quick.configure_from_args();
    criterion.bench_function("small/floor", |bencher| bencher.iter(|| Tableau::<Ltl>::decide(Formula::atom("p"))));
    small::<Ltl>(criterion, "G (p -> F q) & G F p & (!q U r)");
    small::<Ectl>(criterion, "A (p U G q) & E F !q");
    small::<Kl>(criterion, "G [1] p & ![1] G p & <2> F q");
    small::<Bl>(criterion, "G [1] p & ![1] G p & <2> F q");
    small::<Fotl>(criterion, "G (forall x. P(x) -> F Q(x)) & exists x. P(x) & !Q(x)");
    small::<S4u>(criterion, "G all (p -> dia q) & some (p & X box !q)");
    small::<Alc>(criterion, "G (A <= exists r. F B) & a : A & G (B <= !A)");
    small::<Cdt>(criterion, "((p T q) T p) C !(p T q)");
    small::<Pltl>(criterion, "G (q -> O p) & G F q & (!p U r)");
    small::<Ltlf>(criterion, "G (p -> X F q) & F p & (!q U r)");
    small::<CtlStar>(criterion, "A G (p -> F q) & E G F p");
    small::<Qtl>(criterion, "G (forall x. P(a, x) -> F Q(x)) & P(a, b) & !Q(b)");
    families(criterion);
    questions(criterion);
    criterion.final_summary();
}
