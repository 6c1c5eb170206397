//! From a search to an [`Explanation`](crate::explain::Explanation).

mod branches;
mod elimination;

pub(crate) use branches::{Branches, Nogood};
pub(crate) use elimination::by_elimination;
