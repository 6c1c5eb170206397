//! From a search to an [`Explanation`](crate::explain::Explanation).

mod branches;
mod elimination;
mod lemmas;

pub(crate) use branches::{Branches, Nogood};
pub(crate) use elimination::by_elimination;
pub(crate) use lemmas::by_lemmas;
