//! A printed formula parses back to itself, whatever its names are.

use crate::common::for_all;
use temporal_tableaux::Logic;
use temporal_tableaux::testing::{Signature, formulas};

/// Names that are keywords in some logic, or that need quotes, escapes or Unicode normalisation.
const AWKWARD_NAMES: [&str; 17] = [
    "p", "X", "U", "A", "AG", "C", "pi", "top", "box", "forall", "true", "7", "", "é", "e\u{301}",
    "a b", "\"{\\}\n",
];

pub(super) fn printing_and_parsing_round_trip<L: Logic>(_: L) {
    let signature = Signature::default()
        .size(30)
        .atoms(AWKWARD_NAMES)
        .agents(["1", "G", "a b"])
        .roles(["r", "F", "?"])
        .objects(["a", "X", "0"]);
    for_all(400, formulas::<L>(&signature), |phi| {
        assert_eq!(phi.to_string().parse(), Ok(phi));
    });
}
