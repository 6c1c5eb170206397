//! What Graphviz needs of our DOT.

use crate::common::{conjoined, parse};
use temporal_tableaux::*;

#[test]
fn a_long_caption_comes_in_short_strings() {
    let formula = parse::<Ltl>(&conjoined(5000, |n| format!("request_{n}")));
    let dot = Tableau::<Ltl>::decide(formula).model().unwrap().to_dot();
    assert!(dot.contains("request_0,") && dot.contains("request_4999,"));
    assert!(dot.split('"').all(|piece| piece.len() < 1000));

    let endless = Lasso::new(vec![Valuation::from_iter([("&".repeat(1 << 20), true)])], 0)
        .unwrap()
        .to_dot();
    assert!(endless.split('"').all(|piece| piece.len() < 1000) && endless.contains("more lines"));
}
