//! Linear time: Wolper's tableau, on which the other families build; LTL; and LTL with past
//! operators or on finite traces.

pub(crate) mod ltl;
pub(crate) mod past;
pub(crate) mod wolper;
