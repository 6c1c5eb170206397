//! The estimate of memory, on which the memory limit rests, against an allocator that counts.

use crate::common::{bit, conjoined, counter, parse};
use crate::ctlstar::exponentially_many_blocks;
use temporal_tableaux::*;

/// The memory limit of most tests.
const LIMIT: usize = 6 << 20;

/// The factor by which the estimate may differ from the real peak, either way.
const TOLERANCE: f64 = 1.5;

/// A decision that allocates less than this says little about the estimate.
const MIN_BYTES: f64 = 200_000.0;

struct Measurement {
    /// Why the verdict is unknown, if it is.
    reason: Option<Reason>,
    /// The most bytes that were allocated at one time.
    real_peak: f64,
}

/// Decides `text`, and asserts that the estimated peak is within [`TOLERANCE`] of the real peak.
#[track_caller]
fn measure<L: Logic>(mut tableau: Tableau<L>, text: &str) -> Measurement {
    let formula = parse::<L>(text);
    let mut reason = None;
    let allocations = allocation_counter::measure(|| {
        reason = tableau.satisfiable(&formula).reason().cloned();
    });
    let real_peak = allocations.bytes_max as f64;
    let estimate = tableau.statistics().peak_memory as f64;
    println!(
        "{} {:.2} {real_peak} {reason:?}",
        L::NAME,
        estimate / real_peak
    );
    assert!(
        estimate < TOLERANCE * real_peak && real_peak < TOLERANCE * estimate,
        "{estimate} for {real_peak}: {text:.200}"
    );
    Measurement { reason, real_peak }
}

/// Like [`measure`] under [`LIMIT`], and also asserts that the real peak keeps to that limit.
#[track_caller]
fn measure_under_limit<L: Logic>(tableau: Tableau<L>, text: &str) -> Option<Reason> {
    let Measurement { reason, real_peak } = measure(tableau.memory_limit(LIMIT), text);
    assert!(real_peak > MIN_BYTES, "{real_peak}: {text:.200}");
    assert!(
        real_peak < TOLERANCE * LIMIT as f64,
        "{real_peak}: {text:.200}"
    );
    reason
}

#[track_caller]
fn assert_meets_the_limit<L: Logic>(tableau: Tableau<L>, text: &str) {
    let reason = measure_under_limit(tableau, text);
    assert_eq!(reason, Some(Reason::MemoryLimit), "{text:.200}");
}

#[track_caller]
fn assert_decided<L: Logic>(tableau: Tableau<L>, text: &str) {
    assert_eq!(measure_under_limit(tableau, text), None, "{text:.200}");
}

/// Asserts that `text` meets a memory limit of `bytes`, with an estimate that is close.
#[track_caller]
fn assert_stops_at<L: Logic>(bytes: usize, tableau: Tableau<L>, text: &str) {
    let reason = measure(tableau.memory_limit(bytes), text).reason;
    assert_eq!(reason, Some(Reason::MemoryLimit), "{text:.200}");
}

fn without_shortcuts<L: Logic>(logic: L) -> Tableau<L> {
    Tableau::new(logic).without(Technique::Shortcuts)
}

#[test]
fn in_linear_time() {
    let counting = |bits| format!("G ({})", counter(bits, "X", bit));
    assert_meets_the_limit(Tableau::new(Ltl), &counting(40));
    assert_meets_the_limit(
        Tableau::new(Ltl).strategy(Strategy::Exhaustive),
        &counting(40),
    );
    assert_decided(Tableau::new(Ltl), &counting(12));

    let chain = conjoined(20_000, |n| format!("G (p{n} -> X p{})", n + 1));
    assert_meets_the_limit(Tableau::new(Ltl), &chain);
    let responses = conjoined(1000, |n| format!("G (p{n} -> F q{n})"));
    assert_decided(Tableau::new(Ltl), &responses);
}

#[test]
fn with_the_past() {
    let limit = 3 << 20;
    let zero = conjoined(30, |n| format!("!b{n}"));
    let counting = format!("{zero} & X G ({})", counter(30, "Y", bit));
    assert_stops_at(limit, Tableau::new(Pltl), &counting);
    for size in [3000, 6000] {
        let wide = conjoined(size, |n| format!("G F p{n} & G (p{n} -> Y (q S r{n}))"));
        assert_stops_at(limit, Tableau::new(Pltl), &wide);
        assert_stops_at(limit, Tableau::new(Ltlf), &wide);
    }
    let long = format!("{} Y p", "X ".repeat(9000));
    assert_stops_at(limit, Tableau::new(Ltlf), &long);
}

#[test]
fn in_branching_time() {
    let counting = format!("A G ({})", counter(40, "A X", bit));
    assert_meets_the_limit(Tableau::new(Ectl), &counting);
    let branching = format!("A G (E X p & E X !p & {})", counter(10, "A X", bit));
    assert_decided(Tableau::new(Ectl), &branching);
    let unstable = format!("A F G b0 & A G ({})", counter(40, "A X", |n| bit(n + 1)));
    assert_meets_the_limit(without_shortcuts(Ectl), &unstable);
}

#[test]
fn in_ctlstar() {
    let count = counter(40, "X", bit);
    let branching = format!("E X p & E X !p & A G ({count})");
    assert_meets_the_limit(Tableau::new(CtlStar), &branching);

    let limit = 4 << 20;
    assert_stops_at(
        limit,
        without_shortcuts(CtlStar),
        &exponentially_many_blocks(),
    );
    let histories = conjoined(8, |n| {
        format!("A F (p{n} & G q{n}) & A G (E X q{n} & E F !q{n})")
    });
    assert_stops_at(limit, without_shortcuts(CtlStar), &histories);
    let nested = format!("A (p U G (q U r) | G ({count})) & A G (!r & E X p & E X !p)");
    assert_stops_at(limit, Tableau::new(CtlStar), &nested);
    assert_stops_at(limit, Tableau::new(CtlStar), &format!("G ({count})"));
}

#[test]
fn with_agents() {
    let counting = format!("<1> G ({})", counter(40, "X", bit));
    assert_meets_the_limit(Tableau::new(Kl), &counting);
    let uncertain = format!("G (<1> p & <1> !p & {})", counter(9, "X", bit));
    assert_decided(Tableau::new(Kl), &uncertain);
    let many_agents = conjoined(1000, |n| format!("[a{n}] p{n}"));
    assert_decided(Tableau::new(Bl), &many_agents);
}

#[test]
fn with_individuals() {
    let fotl = Fotl::default;
    let counting = |bits| format!("G forall x. {}", counter(bits, "X", |n| format!("B{n}(x)")));
    assert_meets_the_limit(Tableau::new(fotl()), &counting(40));
    assert_meets_the_limit(without_shortcuts(fotl()), &counting(40));
    assert_decided(without_shortcuts(fotl()), &counting(8));
    assert_decided(Tableau::new(fotl()), &counting(10));
    let same = conjoined(20, |n| format!("B{n}(x) <-> B{n}(y)"));
    let many_types = format!("exists x, z. forall y. B0(z) | !({same})");
    assert_meets_the_limit(without_shortcuts(fotl()), &many_types);

    let worlds = format!("G all (dia p & dia !p & {})", counter(40, "X", bit));
    assert_meets_the_limit(Tableau::<S4u>::default(), &worlds);

    let tree = |bits| {
        let count = counter(bits, "forall r.", bit);
        format!("top <= (exists r. C) & (exists r. !C) & {count}")
    };
    assert_meets_the_limit(Tableau::<Alc>::default(), &tree(40));
    assert_decided(Tableau::<Alc>::default(), &tree(10));
    let assertions = conjoined(2000, |n| format!("r(a{n}, a{}) & a{n} : C{n}", n + 1));
    assert_decided(Tableau::<Alc>::default(), &assertions);
}

#[test]
fn with_constants() {
    let count = counter(40, "X", |n| format!("B{n}(alice, x)"));
    assert_meets_the_limit(Tableau::<Qtl>::default(), &format!("G forall x. {count}"));
    let endless =
        "(forall x. !R(x, x) & exists y. R(x, y)) & forall x, y, z. R(x, y) & R(y, z) -> R(x, z)";
    assert_meets_the_limit(Tableau::<Qtl>::default(), endless);
}

#[test]
fn on_intervals() {
    let endless = "[r] <A> true & <A> true & [A] [r] <A> true";
    assert_meets_the_limit(Tableau::new(Cdt::new(Order::Linear)), endless);
    assert_meets_the_limit(Tableau::new(Cdt::default()), endless);
}
