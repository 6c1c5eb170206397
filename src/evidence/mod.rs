//! From a finished search to an [`Explanation`](crate::explain::Explanation) or a [`Proof`](crate::Proof).
//!
//! Nothing here is trusted: a fault makes a proof that the checker rejects.

mod elimination;
mod lemmas;
pub(crate) mod reconstruct;

pub(crate) use elimination::by_elimination;
pub(crate) use lemmas::by_lemmas;
