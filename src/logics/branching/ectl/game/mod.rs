//! The default procedure for ECTL#: an exact game, on the three rule traits.

mod expand;
mod fairness;
mod features;
mod proof_terms;
mod rules;
mod transition;
mod universal;

pub(crate) use fairness::FgEncoding;
pub(crate) use features::Features;
pub(crate) use rules::Rules;
