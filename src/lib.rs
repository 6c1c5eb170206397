//! Satisfiability in temporal logics, by tableaux.

pub mod calculus;
mod dag;
mod dot;
mod engine;
pub mod explain;
mod hash;
#[cfg(feature = "serde")]
mod json;
mod logics;
mod model;
pub mod monodic;
mod sat;
mod syntax;
mod tableau;
mod temporal;
#[cfg(feature = "proptest")]
pub mod testing;

pub use calculus::Logic;
pub use dot::ToDot;
#[cfg(feature = "serde")]
pub use json::{Outcome, Report, Requirement};
pub use logics::alc::{Alc, Concept};
pub use logics::cdt::{Cdt, Intervals, Order};
pub use logics::ectl::{Ectl, Kripke};
pub use logics::embedding::ContainsLtl;
pub use logics::epistemic::{Bl, Kl, Point, Timelines};
pub use logics::fotl::{Fotl, Fragment};
pub use logics::ltl::Ltl;
pub use logics::s4u::S4u;
pub use model::{Lasso, ModelError, Valuation};
pub use monodic::Domain;
pub use syntax::{
    Connectives, Error, ErrorKind, Expr, Formula, Grammar, Location, MAX_TEXT_BYTES, Name, Op, Propositions, Relation,
    Temporal, decode,
};
pub use tableau::{CancelHandle, Core, Reason, Statistics, Strategy, Tableau, Technique, Unknown, Validity, Verdict};
