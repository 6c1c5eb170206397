//! LTL with past operators, on infinite and on finite traces. One calculus serves both.
//!
//! [`lower`] and [`start`] prepare the formula, [`operator`] has the α and β rules, and [`rules`]
//! runs them as Wolper's tableau, with [`promises`] to carry the past from state to state.

mod constructors;
mod lower;
mod ltlf;
mod model;
mod operator;
mod pltl;
mod promises;
#[cfg(feature = "proptest")]
mod random;
mod rules;
mod shorten;
mod start;
mod subformulas;

pub use constructors::Past;
pub use ltlf::Ltlf;
pub use model::Trace;
pub use pltl::Pltl;
