//! Evidence for a verdict, read off a finished search: an
//! [`Explanation`](crate::explain::Explanation), a [`Refutation`](crate::explain::Refutation), or a
//! [`Proof`](crate::Proof).
//!
//! Nothing here is trusted: a fault makes a proof that the checker rejects.

mod elimination;
mod lemmas;
pub(crate) mod reconstruct;

pub(crate) use elimination::by_elimination;
pub(crate) use lemmas::by_lemmas;
