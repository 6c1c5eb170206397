//! Past operators and finite traces.

use crate::common::verdicts;
use temporal_tableaux::*;

#[test]
fn tables() {
    verdicts(Pltl, include_str!("../tables/pltl.txt"));
    verdicts(Ltlf, include_str!("../tables/ltlf.txt"));
}
