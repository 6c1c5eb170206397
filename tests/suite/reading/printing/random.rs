//! Random formulas read back in every syntax that can express them.

use super::{SYNTAXES, assert_reads_back};
use crate::common::for_all;
use temporal_tableaux::testing::{Signature, formulas};
use temporal_tableaux::{Ltl, Ltlf, Syntax};

#[test]
fn random_formulas_read_back() {
    let signature = Signature::default();
    for_all(150, formulas::<Ltl>(&signature), |formula| {
        for syntax in SYNTAXES {
            assert_reads_back(&formula.clone().into(), syntax);
        }
    });
    for_all(100, formulas::<Ltlf>(&signature), |formula| {
        assert_reads_back(&formula.into(), Syntax::Smv);
    });
}
