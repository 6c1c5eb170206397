//! Decides satisfiability in temporal logics, by tableaux.
//!
//! ```
//! use temporal_tableaux::{Ectl, Formula, Tableau};
//!
//! let phi: Formula<Ectl> = "A (p U G q) & E F !q".parse()?;
//! let verdict = Tableau::<Ectl>::decide(&phi);
//! assert!(verdict.is_sat());
//! println!("{}", verdict.model().unwrap());
//! let again = Tableau::<Ectl>::decide(phi); // by value too
//! # Ok::<(), temporal_tableaux::Error>(())
//! ```
//!
//! | logic | about | model |
//! |---|---|---|
//! | [`Ltl`] | linear time | [`Lasso`] |
//! | [`Ectl`] | branching time with fairness: ECTL#, and so CTL | [`Kripke`] |
//! | [`Kl`], [`Bl`] | knowledge and belief over time | [`Timelines`] |
//! | [`Fotl`] | monodic first-order temporal logic | [`Quasimodel`](monodic::Quasimodel) |
//! | [`S4u`] | temporalised S4 with the universal modality | [`Quasimodel`](monodic::Quasimodel) |
//! | [`Alc`] | the temporal description logic PTL-ALC | [`Quasimodel`](monodic::Quasimodel) |
//! | [`Cdt`] | the interval logics BCDT+ and CDT | [`Intervals`] |
//!
//! A [`Formula`] is parsed, or built from an [`Expr`]. A [`Tableau`] decides it, finds minimal
//! [cores](Tableau::core) and [explains](Tableau::explain) itself, all within the limits that it is
//! given. [`Logic::check`] evaluates a formula on a model, independently of the search. The
//! [`calculus`] module has the traits for a logic of one's own.
//!
//! | feature | adds |
//! |---|---|
//! | `serde` | `Serialize` and `Deserialize` for formulas, models and `Report` |
//! | `proptest` | the `testing` module |
//! | `cli` | the `tableaux` command |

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

/// Compiles and runs the Rust in the README and the manual.
#[cfg(all(doctest, feature = "proptest"))]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/testing.md")]
struct Manual;
