//! The default procedure for ECTL#: a Streett game that is exact, on the three rule traits.
//!
//! [`rules`] works a formula through.

mod expand;
mod fairness;
mod features;
mod fg_encoding;
mod proof_terms;
mod rules;
mod transition;
mod universal;

pub(crate) use features::Features;
pub(crate) use fg_encoding::FgEncoding;
pub(crate) use rules::Rules;
pub(crate) use transition::holds_all_marks;
pub(crate) use universal::one_of;
