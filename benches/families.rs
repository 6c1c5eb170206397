//! Generated families for each logic, and the cost of one small decision.

#[path = "../examples/bit_transmission/protocol.rs"]
mod protocol;

use divan::Bencher;
use temporal_tableaux::{
    Alc, Bl, Cdt, CtlStar, Ectl, Formula, Fotl, Kl, Logic, Ltl, Ltlf, Order, Pltl, Qtl, S4u,
};
use temporal_tableaux::{Specification, Tableau};

fn main() {
    divan::main();
}

/// `part` for each index below `count`, joined by `joint`.
fn joined(count: usize, joint: &str, part: impl Fn(usize) -> String) -> String {
    let parts: Vec<String> = (0..count)
        .map(|index| format!("({})", part(index)))
        .collect();
    parts.join(joint)
}

fn parsed<L: Logic>(text: &str) -> Formula<L> {
    text.parse().expect("a benchmark is in its logic")
}

/// Times one whole decision, which must have the `verdict`.
fn decide<L: Logic>(bencher: Bencher, logic: L, formula: &Formula<L>, verdict: &str) {
    let decision = || Tableau::new(logic.clone()).satisfiable(formula);
    assert_eq!(decision().to_string(), verdict);
    bencher.bench_local(decision);
}

#[divan::bench_group(sample_count = 1000)]
mod small {
    use super::*;

    fn satisfiable<L: Logic>(bencher: Bencher, text: &str) {
        decide(bencher, L::default(), &parsed(text), "sat");
    }

    #[divan::bench]
    fn floor(bencher: Bencher) {
        satisfiable::<Ltl>(bencher, "p");
    }

    #[divan::bench]
    fn ltl(bencher: Bencher) {
        satisfiable::<Ltl>(bencher, "G (p -> F q) & G F p & (!q U r)");
    }

    #[divan::bench]
    fn pltl(bencher: Bencher) {
        satisfiable::<Pltl>(bencher, "G (q -> O p) & G F q & (!p U r)");
    }

    #[divan::bench]
    fn ltlf(bencher: Bencher) {
        satisfiable::<Ltlf>(bencher, "G (p -> X F q) & F p & (!q U r)");
    }

    #[divan::bench]
    fn ectl(bencher: Bencher) {
        satisfiable::<Ectl>(bencher, "A (p U G q) & E F !q");
    }

    #[divan::bench]
    fn ctlstar(bencher: Bencher) {
        satisfiable::<CtlStar>(bencher, "A G (p -> F q) & E G F p");
    }

    #[divan::bench]
    fn kl(bencher: Bencher) {
        satisfiable::<Kl>(bencher, "G [1] p & ![1] G p & <2> F q");
    }

    #[divan::bench]
    fn bl(bencher: Bencher) {
        satisfiable::<Bl>(bencher, "G [1] p & ![1] G p & <2> F q");
    }

    #[divan::bench]
    fn fotl(bencher: Bencher) {
        satisfiable::<Fotl>(
            bencher,
            "G (forall x. P(x) -> F Q(x)) & exists x. P(x) & !Q(x)",
        );
    }

    #[divan::bench]
    fn qtl(bencher: Bencher) {
        satisfiable::<Qtl>(bencher, "G (forall x. P(a, x) -> F Q(x)) & P(a, b) & !Q(b)");
    }

    #[divan::bench]
    fn s4u(bencher: Bencher) {
        satisfiable::<S4u>(bencher, "G all (p -> dia q) & some (p & X box !q)");
    }

    #[divan::bench]
    fn alc(bencher: Bencher) {
        satisfiable::<Alc>(bencher, "G (A <= exists r. F B) & a : A & G (B <= !A)");
    }

    #[divan::bench]
    fn cdt(bencher: Bencher) {
        satisfiable::<Cdt>(bencher, "((p T q) T p) C !(p T q)");
    }
}

#[divan::bench_group(max_time = 2)]
mod time {
    use super::*;

    /// Counts through 2^bits states. `next` is `X` or `A X`.
    fn counter(bits: usize, next: &str) -> String {
        let carry = |bit| match bit {
            0 => "true".into(),
            _ => joined(bit, " & ", |lower| format!("b{lower}")),
        };
        joined(bits, " & ", |bit| {
            let flips = format!("(b{bit} <-> {})", carry(bit));
            format!("({flips} -> {next} !b{bit}) & (!{flips} -> {next} b{bit})")
        })
    }

    #[divan::bench(args = [8, 14])]
    fn ltl_counter(bencher: Bencher, bits: usize) {
        let text = format!("G ({})", counter(bits, "X"));
        decide(bencher, Ltl, &parsed(&text), "sat");
    }

    #[divan::bench(args = [10, 100])]
    fn ltl_response_chain(bencher: Bencher, n: usize) {
        let chain = joined(n, " & ", |i| format!("G (p{i} -> X F p{})", i + 1));
        let text = format!("{chain} & G F p0 & F G !p{n}");
        decide(bencher, Ltl, &parsed(&text), "unsat");
    }

    #[divan::bench(args = [8, 14])]
    fn ectl_counter(bencher: Bencher, bits: usize) {
        let text = format!("A G ({})", counter(bits, "A X"));
        decide(bencher, Ectl, &parsed(&text), "sat");
    }

    #[divan::bench(args = [4, 32])]
    fn ectl_fairness_chain(bencher: Bencher, n: usize) {
        let fair = joined(n, " & ", |i| format!("A (G F p{i} -> G F p{})", i + 1));
        let text = format!("{fair} & E (G F p0 & F G !p{n})");
        decide(bencher, Ectl, &parsed(&text), "unsat");
    }
}

#[divan::bench_group(max_time = 2)]
mod agents {
    use super::*;

    #[divan::bench(args = [4, 32])]
    fn kl_bit_transmission(bencher: Bencher, n: usize) {
        let formula = protocol::protocol(n) & !protocol::knowledge(n).eventually();
        decide(bencher, Kl, &formula, "unsat");
    }

    #[divan::bench(args = [4, 32])]
    fn bl_nested_doubt(bencher: Bencher, n: usize) {
        let text = format!("G ({}F p)", "[1] <2> ".repeat(n));
        decide(bencher, Bl, &parsed(&text), "sat");
    }
}

#[divan::bench_group(max_time = 2)]
mod individuals {
    use super::*;

    #[divan::bench(args = [2, 6])]
    fn fotl_constant_pipeline(bencher: Bencher, n: usize) {
        let stages = joined(n, " & ", |i| {
            format!("G (forall x. X P{}(x) -> P{i}(x) | P{0}(x))", i + 1)
        });
        let empty = joined(n + 1, " & ", |i| format!("forall x. !P{i}(x)"));
        let text = format!("{stages} & {empty} & G (forall x. !P0(x)) & F exists x. P{n}(x)");
        decide(bencher, Fotl::default(), &parsed(&text), "unsat");
    }

    #[divan::bench(args = [4, 10])]
    fn s4u_tree(bencher: Bencher, n: usize) {
        let forks = joined(n, " & ", |i| {
            let next = i + 1;
            format!("box (q{i} -> dia (q{next} & box p{i}) & dia (q{next} & box !p{i}))")
        });
        let text = format!("q0 & {forks}");
        decide(bencher, S4u::default(), &parsed(&text), "sat");
    }

    #[divan::bench(args = [4, 32])]
    fn alc_taxonomy(bencher: Bencher, n: usize) {
        let taxonomy = joined(n, " & ", |i| format!("G (C{i} <= exists r. F C{})", i + 1));
        let text = format!("{taxonomy} & a : C0 & G (C{n} <= bot)");
        decide(bencher, Alc::default(), &parsed(&text), "unsat");
    }
}

#[divan::bench_group(max_time = 2)]
mod intervals {
    use super::*;

    const ALLEN: [&str; 12] = [
        "A", "L", "B", "E", "D", "O", "Ai", "Li", "Bi", "Ei", "Di", "Oi",
    ];

    /// Tasks that each take place once, as in `examples/schedule.rs`. The first `constrained` of them
    /// each stand in one of `relations` to the next, and the last to the first.
    fn network(tasks: usize, constrained: usize, relations: &[&str]) -> Formula<Cdt> {
        let task = |index: usize| format!("(t{} & !pi)", index % tasks);
        let not_again = |i| {
            joined(ALLEN.len(), " & ", |r| {
                format!("[{}] !{}", ALLEN[r], task(i))
            })
        };
        let once = joined(tasks, " & ", |i| {
            format!("<D> {0} & [D] ({0} -> {1})", task(i), not_again(i))
        });
        let next = |i| {
            joined(relations.len(), " | ", |r| {
                format!("<{}> {}", relations[r], task(i + 1))
            })
        };
        let constraints = joined(constrained, " & ", |i| {
            format!("[D] ({} -> {})", task(i), next(i))
        });
        parsed(&format!("{once} & {constraints}"))
    }

    #[divan::bench(args = [4, 12, 48])]
    fn length(bencher: Bencher, n: usize) {
        let text = format!("{}pi", "next ".repeat(n));
        decide(bencher, Cdt::default(), &parsed(&text), "sat");
    }

    #[divan::bench(args = [8, 30])]
    fn chain(bencher: Bencher, n: usize) {
        decide(
            bencher,
            Cdt::new(Order::Linear),
            &network(n, n - 1, &["L"]),
            "sat",
        );
    }

    #[divan::bench(args = [8, 30])]
    fn cycle(bencher: Bencher, n: usize) {
        decide(
            bencher,
            Cdt::new(Order::Linear),
            &network(n, n, &["A", "L", "O"]),
            "unsat",
        );
    }

    #[divan::bench(args = [8, 30])]
    fn two_lengths(bencher: Bencher, n: usize) {
        let units = |count| joined(count, " C ", |_| "unit".into());
        let text = format!("({}) & ({})", units(n), units(n + 1));
        decide(bencher, Cdt::new(Order::Linear), &parsed(&text), "unsat");
    }
}

/// Many questions about one background, with a theory and without; and the services that are built on it.
#[divan::bench_group(max_time = 2)]
mod questions {
    use super::*;

    fn terminology() -> Formula<Alc> {
        let definition = |i| format!("C{i} = C{} & exists r{}. D{}", i / 3, i % 50, i % 700);
        parsed(&joined(4000, " & ", definition))
    }

    fn subsumptions() -> Vec<Formula<Alc>> {
        (0..200)
            .map(|i| parsed(&format!("C{} <= C{}", 19 * i, 2 * i)))
            .collect()
    }

    #[divan::bench]
    fn fresh(bencher: Bencher) {
        let base = terminology();
        let questions = subsumptions();
        let is_entailed = |question| {
            Tableau::<Alc>::default()
                .entails(&base, question)
                .is_valid()
        };
        bencher.bench_local(|| {
            questions
                .iter()
                .filter(|&question| is_entailed(question))
                .count()
        });
    }

    #[divan::bench]
    fn theory(bencher: Bencher) {
        let base = terminology();
        let questions = subsumptions();
        bencher.bench_local(|| {
            let mut theory = Tableau::<Alc>::default().theory(&base);
            questions
                .iter()
                .filter(|&question| theory.entails(question).is_valid())
                .count()
        });
    }

    #[divan::bench]
    fn classify(bencher: Bencher) {
        let base = terminology();
        bencher.bench_local(|| Tableau::<Alc>::default().classify(&base));
    }

    #[divan::bench]
    fn analyse(bencher: Bencher) {
        let chain = joined(200, ";", |i| {
            format!("G (p{} -> X F p{})", i % 150, i % 150 + 1 + i / 150)
        });
        let specification: Specification<Ltl> = chain.parse().expect("a benchmark is in its logic");
        bencher.bench_local(|| specification.analyse(&mut Tableau::default()));
    }
}
