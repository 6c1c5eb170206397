//! Formulas as users write them: trees with sharing, their text, and what can be wrong with it.
//!
//! Every traversal here uses an explicit stack, so that a deep formula cannot overflow the call
//! stack.

mod bounded;
mod constructors;
mod error;
mod expr;
pub(crate) mod grammar;
mod op;
mod post_order;
mod printer;
mod quoted;
pub(crate) mod spelling;

pub use error::{Error, ErrorKind, Location};
pub(crate) use error::{excerpt, shortened};
pub use expr::Expr;
pub(crate) use grammar::Family;
pub use grammar::Grammar;
pub use op::{Name, Op, Relation};
pub(crate) use post_order::PostOrder;
pub(crate) use printer::Text;
pub(crate) use quoted::Quoted;
