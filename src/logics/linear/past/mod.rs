//! LTL with past operators, on infinite and on finite traces. One calculus serves both.

mod closure;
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

pub use constructors::Past;
pub use ltlf::Ltlf;
pub use model::Trace;
pub use pltl::Pltl;
