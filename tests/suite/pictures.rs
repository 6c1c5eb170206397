//! Pictures of models: DOT that Graphviz accepts, and timelines as text.

use crate::common::{assert_contains, conjoined, model_of};
use temporal_tableaux::*;

/// Graphviz refuses a very long quoted string, so a long caption must come in pieces.
#[track_caller]
fn assert_strings_are_short(dot: &str) {
    assert!(dot.split('"').all(|piece| piece.len() < 1000));
}

#[test]
fn a_long_caption_comes_in_short_strings() {
    let many_atoms = conjoined(5000, |n| format!("request_{n}"));
    let dot = model_of::<Ltl>(&many_atoms).to_dot();
    assert_contains(&dot, "request_0,");
    assert_contains(&dot, "request_4999,");
    assert_strings_are_short(&dot);

    let huge_name = Valuation::from_iter([("&".repeat(1 << 20), true)]);
    let dot = Lasso::new(vec![huge_name], 0).unwrap().to_dot();
    assert_contains(&dot, "more lines");
    assert_strings_are_short(&dot);
}

#[test]
fn a_trace_is_drawn_with_its_last_state_marked() {
    let states = vec![Valuation::from_iter([("p", true)]), Valuation::default()];
    let dot = Trace::new(states).unwrap().to_dot();
    assert_contains(&dot, "s0 -> s1");
    assert!(!dot.contains("s1 ->"), "{dot}");
    assert_contains(&dot, "peripheries=2");
}

#[test]
fn a_linear_model_is_drawn_as_a_timeline() {
    let mut model = Intervals::new(4, [(3, 1), (1, 0), (0, 2)], (3, 2)).unwrap();
    for (interval, atom) in [
        ((3, 1), "p"),
        ((1, 0), "p"),
        ((3, 0), "p"),
        ((2, 2), "p"),
        ((1, 2), "a<b"),
    ] {
        let valuation = Valuation::from_iter([(atom, true), ("never", false)]);
        model.set(interval, valuation).unwrap();
    }
    let picture = [
        "         3  1  0  2",
        "(start)  |--------|",
        "p        |--|--|  *",
        "         |-----|",
        "\"a<b\"       |-----|",
    ];
    assert_eq!(model.timeline(), Some(picture.join("\n")));
    assert!(model.to_string().ends_with(&picture.join("\n")));
    let row = r##"&quot;a&lt;b&quot;</TD><TD COLSPAN="3"></TD><TD COLSPAN="4" BGCOLOR="#1a5fb4""##;
    assert_contains(model.to_dot(), row);

    let fork = Intervals::new(3, [(0, 1), (0, 2)], (0, 1)).unwrap();
    assert_eq!(fork.timeline(), None);
    assert_contains(fork.to_dot(), "c0 -> c2");
}

#[test]
fn a_crowded_timeline_counts_what_it_leaves_out() {
    let line = (1..12).map(|point| (point - 1, point));
    let mut model = Intervals::new(12, line, (0, 0)).unwrap();
    for end in 1..12 {
        let valuation = Valuation::from_iter([("p", true)]);
        model.set((0, end), valuation).unwrap();
    }
    assert!(model.timeline().unwrap().ends_with("and 3 more"));
    assert_contains(model.to_dot(), "and 3 more");
}
