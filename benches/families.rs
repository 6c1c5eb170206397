//! Generated families for each logic, and the cost of one small decision.

#[path = "../examples/bit_transmission/protocol.rs"]
mod protocol;

use divan::{Bencher, Divan};
use std::time::Duration;
use temporal_tableaux::*;

fn main() {
    Divan::default().max_time(Duration::from_secs(2)).config_with_args().main();
}

/// `part` for each index below `count`, joined by `joint`.
fn joined(count: usize, joint: &str, part: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| format!("({})", part(index))).collect::<Vec<_>>().join(joint)
}

fn parsed<L: Logic>(text: &str) -> Formula<L> {
    text.parse().expect("a benchmark is in its logic")
}

/// Times one whole decision, which must have the `verdict`.
fn decide<L: Logic>(bencher: Bencher, logic: L, formula: Formula<L>, verdict: &str) {
    assert_eq!(Tableau::new(logic.clone()).satisfiable(&formula).to_string(), verdict);
    bencher.bench_local(|| Tableau::new(logic.clone()).satisfiable(&formula).is_sat());
}

mod small {
    use super::*;

    macro_rules! small {
        ($($name:ident: $logic:ty, $text:literal, $verdict:literal;)*) => {$(
            #[divan::bench(sample_count = 2000)]
            fn $name(bencher: Bencher) {
                decide(bencher, <$logic>::default(), parsed($text), $verdict);
            }
        )*};
    }

    small! {
        floor: Ltl, "p", "sat";
        ltl: Ltl, "G (p -> F q) & G F p & (!q U r)", "sat";
        pltl: Pltl, "G (q -> O p) & G F q & (!p U r)", "sat";
        ltlf: Ltlf, "G (p -> X F q) & F p & (!q U r)", "sat";
        ectl: Ectl, "A (p U G q) & E F !q", "sat";
        ctlstar: CtlStar, "A G (p -> F q) & E G F p", "sat";
        kl: Kl, "G [1] p & ![1] G p & <2> F q", "sat";
        bl: Bl, "G [1] p & ![1] G p & <2> F q", "sat";
        fotl: Fotl, "G (forall x. P(x) -> F Q(x)) & exists x. P(x) & !Q(x)", "sat";
        qtl: Qtl, "G (forall x. P(a, x) -> F Q(x)) & P(a, b) & !Q(b)", "sat";
        s4u: S4u, "G all (p -> dia q) & some (p & X box !q)", "sat";
        alc: Alc, "G (A <= exists r. F B) & a : A & G (B <= !A)", "sat";
        cdt: Cdt, "((p T q) T p) C !(p T q)", "sat";
    }
}

mod time {
    use super::*;

    /// Counts through 2^bits states. `next` is `X` or `A X`.
    fn counter(bits: usize, next: &str) -> String {
        let carry = |bit| if bit == 0 { "true".into() } else { joined(bit, " & ", |lower| format!("b{lower}")) };
        joined(bits, " & ", |bit| {
            let flips = format!("(b{bit} <-> {})", carry(bit));
            format!("({flips} -> {next} !b{bit}) & (!{flips} -> {next} b{bit})")
        })
    }

    #[divan::bench(args = [8, 14])]
    fn ltl_counter(bencher: Bencher, bits: usize) {
        decide(bencher, Ltl, parsed(&format!("G ({})", counter(bits, "X"))), "sat");
    }

    #[divan::bench(args = [10, 100])]
    fn ltl_response_chain(bencher: Bencher, n: usize) {
        let chain = joined(n, " & ", |i| format!("G (p{i} -> X F p{})", i + 1));
        decide(bencher, Ltl, parsed(&format!("{chain} & G F p0 & F G !p{n}")), "unsat");
    }

    #[divan::bench(args = [8, 14])]
    fn ectl_counter(bencher: Bencher, bits: usize) {
        decide(bencher, Ectl, parsed(&format!("A G ({})", counter(bits, "A X"))), "sat");
    }

    #[divan::bench(args = [4, 32])]
    fn ectl_fairness_chain(bencher: Bencher, n: usize) {
        let fair = joined(n, " & ", |i| format!("A (G F p{i} -> G F p{})", i + 1));
        decide(bencher, Ectl, parsed(&format!("{fair} & E (G F p0 & F G !p{n})")), "unsat");
    }
}

mod agents {
    use super::*;

    #[divan::bench(args = [4, 32])]
    fn kl_bit_transmission(bencher: Bencher, n: usize) {
        decide(bencher, Kl, protocol::protocol(n) & !protocol::knowledge(n).eventually(), "unsat");
    }

    #[divan::bench(args = [4, 32])]
    fn bl_nested_doubt(bencher: Bencher, n: usize) {
        decide(bencher, Bl, parsed(&format!("G ({}F p)", "[1] <2> ".repeat(n))), "sat");
    }
}

mod individuals {
    use super::*;

    #[divan::bench(args = [2, 6])]
    fn fotl_constant_pipeline(bencher: Bencher, n: usize) {
        let stages = joined(n, " & ", |i| format!("G (forall x. X P{}(x) -> P{i}(x) | P{0}(x))", i + 1));
        let empty = joined(n + 1, " & ", |i| format!("forall x. !P{i}(x)"));
        let pipeline = format!("{stages} & {empty} & G (forall x. !P0(x)) & F exists x. P{n}(x)");
        decide(bencher, Fotl::default(), parsed(&pipeline), "unsat");
    }

    #[divan::bench(args = [4, 10])]
    fn s4u_tree(bencher: Bencher, n: usize) {
        let forks =
            joined(n, " & ", |i| format!("box (q{i} -> dia (q{0} & box p{i}) & dia (q{0} & box !p{i}))", i + 1));
        decide(bencher, S4u::default(), parsed(&format!("q0 & {forks}")), "sat");
    }

    #[divan::bench(args = [4, 32])]
    fn alc_taxonomy(bencher: Bencher, n: usize) {
        let taxonomy = joined(n, " & ", |i| format!("G (C{i} <= exists r. F C{})", i + 1));
        decide(bencher, Alc::default(), parsed(&format!("{taxonomy} & a : C0 & G (C{n} <= bot)")), "unsat");
    }
}

mod intervals {
    use super::*;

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

    #[divan::bench(args = [4, 12, 48])]
    fn length(bencher: Bencher, n: usize) {
        decide(bencher, Cdt::default(), parsed(&format!("{}pi", "next ".repeat(n))), "sat");
    }

    #[divan::bench(args = [8, 30])]
    fn chain(bencher: Bencher, n: usize) {
        decide(bencher, Cdt::new(Order::Linear), network(n, n - 1, &["L"]), "sat");
    }

    #[divan::bench(args = [8, 30])]
    fn cycle(bencher: Bencher, n: usize) {
        decide(bencher, Cdt::new(Order::Linear), network(n, n, &["A", "L", "O"]), "unsat");
    }

    #[divan::bench(args = [8, 30])]
    fn two_lengths(bencher: Bencher, n: usize) {
        let units = |count| joined(count, " C ", |_| "unit".into());
        decide(bencher, Cdt::new(Order::Linear), parsed(&format!("({}) & ({})", units(n), units(n + 1))), "unsat");
    }
}

/// Many questions about one background, with a theory and without; and the services that are built on it.
mod questions {
    use super::*;

    fn base() -> Formula<Alc> {
        parsed(&joined(4000, " & ", |i| format!("C{i} = C{} & exists r{}. D{}", i / 3, i % 50, i % 700)))
    }

    fn questions() -> Vec<Formula<Alc>> {
        (0..200).map(|i| parsed(&format!("C{} <= C{}", 19 * i, 2 * i))).collect()
    }

    #[divan::bench]
    fn fresh(bencher: Bencher) {
        let (base, questions) = (base(), questions());
        bencher.bench_local(|| {
            questions.iter().filter(|own| Tableau::<Alc>::default().entails(&base, *own).is_valid()).count()
        });
    }

    #[divan::bench]
    fn theory(bencher: Bencher) {
        let (base, questions) = (base(), questions());
        bencher.bench_local(|| {
            let mut theory = Tableau::<Alc>::default().theory(&base);
            questions.iter().filter(|own| theory.entails(*own).is_valid()).count()
        });
    }

    #[divan::bench]
    fn classify(bencher: Bencher) {
        let base = base();
        bencher.bench_local(|| Tableau::<Alc>::default().classify(&base));
    }

    #[divan::bench]
    fn analyse(bencher: Bencher) {
        let chain = joined(200, ";", |i| format!("G (p{} -> X F p{})", i % 150, i % 150 + 1 + i / 150));
        let specification: Specification<Ltl> = chain.parse().expect("a benchmark is in its logic");
        bencher.bench_local(|| specification.analyse(&mut Tableau::default()));
    }
}
