//! The estimate of memory, against an allocator that counts.

use crate::common::{conjoined, counter, parse};
use temporal_tableaux::*;

const LIMIT: usize = 6 << 20;

/// The estimate is within a factor of 1.5, whether the decision ends or meets the limit.
#[track_caller]
fn is_close<L: Logic>(tableau: Tableau<L>, text: &str) -> Option<Reason> {
    let formula = parse::<L>(text);
    let mut tableau = tableau.memory_limit(LIMIT);
    let mut reason = None;
    let real =
        allocation_counter::measure(|| reason = tableau.satisfiable(&formula).reason().cloned())
            .bytes_max as f64;
    let estimate = tableau.statistics().peak_memory as f64;
    println!("{} {:.2} {real} {reason:?}", L::NAME, estimate / real);
    assert!(
        real > 200_000.0 && estimate < 1.5 * real && real < 1.5 * estimate,
        "{estimate} for {real}: {text:.200}"
    );
    assert!(real < 1.5 * LIMIT as f64, "{real}: {text:.200}");
    reason
}

#[track_caller]
fn meets_the_limit<L: Logic>(tableau: Tableau<L>, text: &str) {
    assert_eq!(is_close(tableau, text), Some(Reason::MemoryLimit));
}

#[track_caller]
fn is_decided<L: Logic>(tableau: Tableau<L>, text: &str) {
    assert_eq!(is_close(tableau, text), None);
}

fn bit(index: usize) -> String {
    format!("b{index}")
}

#[test]
fn in_linear_time() {
    meets_the_limit(Tableau::new(Ltl), &format!("G ({})", counter(40, "X", bit)));
    meets_the_limit(
        Tableau::new(Ltl).strategy(Strategy::Exhaustive),
        &format!("G ({})", counter(40, "X", bit)),
    );
    meets_the_limit(
        Tableau::new(Ltl),
        &conjoined(20_000, |n| format!("G (p{n} -> X p{})", n + 1)),
    );
    is_decided(Tableau::new(Ltl), &format!("G ({})", counter(12, "X", bit)));
    is_decided(
        Tableau::new(Ltl),
        &conjoined(1000, |n| format!("G (p{n} -> F q{n})")),
    );
}

#[test]
fn in_branching_time() {
    meets_the_limit(
        Tableau::new(Ectl),
        &format!("A G ({})", counter(40, "A X", bit)),
    );
    is_decided(
        Tableau::new(Ectl),
        &format!("A G (E X p & E X !p & {})", counter(10, "A X", bit)),
    );
    let unstable = format!("A F G b0 & A G ({})", counter(40, "A X", |n| bit(n + 1)));
    meets_the_limit(Tableau::new(Ectl).without(Technique::Shortcuts), &unstable);
}

#[test]
fn in_the_wider_logics() {
    meets_the_limit(
        Tableau::new(CtlStar),
        &format!("E X p & E X !p & A G ({})", counter(40, "X", bit)),
    );
    let predicate = |n| format!("B{n}(alice, x)");
    meets_the_limit(
        Tableau::<Qtl>::default(),
        &format!("G forall x. {}", counter(40, "X", predicate)),
    );
    let endless =
        "(forall x. !R(x, x) & exists y. R(x, y)) & forall x, y, z. R(x, y) & R(y, z) -> R(x, z)";
    meets_the_limit(Tableau::<Qtl>::default(), endless);
}

#[test]
fn with_agents() {
    meets_the_limit(
        Tableau::new(Kl),
        &format!("<1> G ({})", counter(40, "X", bit)),
    );
    is_decided(
        Tableau::new(Kl),
        &format!("G (<1> p & <1> !p & {})", counter(9, "X", bit)),
    );
    is_decided(
        Tableau::new(Bl),
        &conjoined(1000, |n| format!("[a{n}] p{n}")),
    );
}

#[test]
fn with_individuals() {
    let predicate = |n| format!("B{n}(x)");
    let complete = || Tableau::<Fotl>::default().without(Technique::Shortcuts);
    meets_the_limit(
        Tableau::<Fotl>::default(),
        &format!("G forall x. {}", counter(40, "X", predicate)),
    );
    meets_the_limit(
        complete(),
        &format!("G forall x. {}", counter(40, "X", predicate)),
    );
    is_decided(
        complete(),
        &format!("G forall x. {}", counter(8, "X", predicate)),
    );
    is_decided(
        Tableau::<Fotl>::default(),
        &format!("G forall x. {}", counter(10, "X", predicate)),
    );
    let differs = conjoined(20, |n| format!("B{n}(x) <-> B{n}(y)"));
    meets_the_limit(
        complete(),
        &format!("exists x, z. forall y. B0(z) | !({differs})"),
    );

    meets_the_limit(
        Tableau::<S4u>::default(),
        &format!("G all (dia p & dia !p & {})", counter(40, "X", bit)),
    );
    let tree = |bits| {
        format!(
            "top <= (exists r. C) & (exists r. !C) & {}",
            counter(bits, "forall r.", bit)
        )
    };
    meets_the_limit(Tableau::<Alc>::default(), &tree(40));
    is_decided(Tableau::<Alc>::default(), &tree(10));
    is_decided(
        Tableau::<Alc>::default(),
        &conjoined(2000, |n| format!("r(a{n}, a{}) & a{n} : C{n}", n + 1)),
    );
}

#[test]
fn on_intervals() {
    meets_the_limit(
        Tableau::new(Cdt::new(Order::Linear)),
        "[r] <A> true & <A> true & [A] [r] <A> true",
    );
    meets_the_limit(
        Tableau::new(Cdt::default()),
        "[r] <A> true & <A> true & [A] [r] <A> true",
    );
}
