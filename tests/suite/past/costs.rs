//! What large problems cost, in steps and in memory.

use crate::common::{checked, conjoined, counter, parse};
use temporal_tableaux::*;

#[track_caller]
fn steps<L: Logic>(formula: &Formula<L>, is_sat: bool) -> u64 {
    let mut tableau = Tableau::<L>::default().step_limit(50_000_000);
    assert_eq!(checked(&mut tableau, formula), Some(is_sat));
    tableau.statistics().steps
}

/// Eight times the size takes at most twelve times as much.
#[track_caller]
fn is_linear(size: u32, cost: impl Fn(u32) -> u64) {
    let small = cost(size);
    let large = cost(8 * size);
    assert!(large < 12 * small, "{small} and {large}");
}

#[test]
fn bounds_cost_linearly() {
    let [p, q] = ["p", "q"].map(Formula::<Pltl>::atom);
    is_linear(1000, |bound| {
        let nested = p.clone().once_within(0..=bound).until_within(1..=bound, &q);
        let mut nodes = 0;
        nested.expr().fold(|_, _: &[()]| nodes += 1);
        nodes
    });
    is_linear(1000, |bound| {
        steps(
            &((!&p).always_within(0..=bound) & p.clone().eventually()),
            true,
        )
    });
    is_linear(500, |bound| {
        let future = p
            .clone()
            .implies(q.clone().eventually_within(0..=bound))
            .always();
        let overdue = p.clone().once_within(bound..=bound) & (!&q).historically_within(0..=bound);
        steps(&future.iff(overdue.eventually()), false)
    });
}

#[test]
fn a_past_that_nothing_needs_costs_nothing_to_search() {
    let mut tableau = Tableau::new(Pltl);
    let [p, q] = ["p", "q"].map(Formula::<Pltl>::atom);
    assert!(
        tableau
            .satisfiable(p.implies(q.once_within(5000..=5000)).always())
            .is_sat()
    );
    assert!(tableau.statistics().states < 5);
}

#[test]
fn checking_a_trace_is_linear() {
    let check = |len: u32, formula: Formula<Ltlf>| {
        let events =
            ["request", "work", "grant"].map(|event| Valuation::from_iter([(event, true)]));
        let trace =
            Trace::new(events.into_iter().cycle().take(3 * len as usize).collect()).unwrap();
        let mut tableau = Tableau::new(Ltlf);
        assert_eq!(tableau.check(&trace, formula), Ok(true));
        tableau.statistics().steps
    };
    is_linear(5000, |len| {
        check(
            len,
            parse("G (request -> F grant) & G (grant -> Y (!grant S request))"),
        )
    });
    is_linear(5000, |len| {
        check(
            len,
            (!Formula::<Ltlf>::atom("error")).always_within(0..=3 * len),
        )
    });
}

/// A counter that must always go on. From the start, that shows only after very many lemmas.
#[test]
fn a_trace_that_cannot_end_is_refuted_from_the_end() {
    let later = "X ".repeat(16);
    let text = format!(
        "a & G (a -> {} & {later} a) & {}
         & G (a & !b -> {later} b & X ((!a & (b <-> {later} b)) U a))
         & G (a & b -> {later} !b & X ((b & !a & {later} !b) U (a | !a & !b & {later} b & X ((!a & (b <-> {later} b)) U a))))",
        conjoined(15, |time| format!("{} !a", "X ".repeat(time + 1))),
        conjoined(16, |time| format!("{} !b", "X ".repeat(time))),
    );
    assert!(steps(&parse::<Ltlf>(&text), false) < 2_000_000);
}

#[test]
fn limits_hold_and_memory_is_counted() {
    fn meets_the_limit<L: Logic>(text: &str) {
        let formula = parse::<L>(text);
        let mut tableau = Tableau::<L>::default().memory_limit(3 << 20);
        let decide = || {
            assert_eq!(
                tableau.satisfiable(&formula).reason(),
                Some(&Reason::MemoryLimit)
            )
        };
        let real = allocation_counter::measure(decide).bytes_max as f64;
        let estimate = tableau.statistics().peak_memory as f64;
        assert!(
            estimate < 1.5 * real && real < 1.5 * estimate,
            "{estimate} for {real}: {text:.200}"
        );
    }
    let counting = format!("X G ({})", counter(30, "Y", |bit| format!("b{bit}")));
    meets_the_limit::<Pltl>(&format!(
        "{} & {counting}",
        conjoined(30, |bit| format!("!b{bit}"))
    ));
    for size in [3000, 6000] {
        let wide = conjoined(size, |n| format!("G F p{n} & G (p{n} -> Y (q S r{n}))"));
        meets_the_limit::<Pltl>(&wide);
        meets_the_limit::<Ltlf>(&wide);
    }
    meets_the_limit::<Ltlf>(&format!("{} Y p", "X ".repeat(9000)));
}

#[test]
fn a_step_limit_anywhere_gives_unknown_or_the_right_answer() {
    fn sweep<L: Logic>(text: &str, is_sat: bool) {
        let verdict = |steps| checked(&mut Tableau::<L>::default().step_limit(steps), &parse(text));
        assert_eq!((0..).map(|step| 7 * step).find_map(verdict), Some(is_sat));
    }
    sweep::<Pltl>("G F (p & Y !p) & X G (p -> H q) & F !q", false);
    sweep::<Ltlf>("X X X X p | G (r -> Y (q S s)) & F (r & X X Y r)", true);
}

#[test]
fn deep_formulas_need_no_stack() {
    let decide = || {
        let deep = format!("X X {}p", "Z O Y H ".repeat(10_000));
        assert_eq!(
            checked(
                &mut Tableau::new(Pltl).step_limit(100_000_000),
                &parse(&deep)
            ),
            Some(true)
        );
        let story = format!("F {}p{}", "O (q & ".repeat(10_000), ")".repeat(10_000));
        assert_eq!(checked(&mut Tableau::new(Ltlf), &parse(&story)), Some(true));
    };
    std::thread::Builder::new()
        .stack_size(256 << 10)
        .spawn(decide)
        .unwrap()
        .join()
        .unwrap();
}
