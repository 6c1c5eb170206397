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
//! | [`Pltl`], [`Ltlf`] | the same with the past, and on finite traces | [`Lasso`], [`Trace`] |
//! | [`Ectl`] | branching time with fairness: ECTL#, and so CTL | [`Kripke`] |
//! | [`CtlStar`] | all of CTL\* | [`Kripke`] |
//! | [`Kl`], [`Bl`] | knowledge and belief over time | [`Timelines`] |
//! | [`Fotl`] | monodic first-order temporal logic | [`Quasimodel`](monodic::Quasimodel) |
//! | [`Qtl`] | first-order temporal logic with constants | [`Quasimodel`](monodic::Quasimodel) |
//! | [`S4u`] | temporalised S4 with the universal modality | [`Quasimodel`](monodic::Quasimodel) |
//! | [`Alc`] | the temporal description logic PTL-ALC | [`Quasimodel`](monodic::Quasimodel) |
//! | [`Cdt`] | the interval logics BCDT+ and CDT | [`Intervals`] |
//!
//! A [`Formula`] is parsed, or built from an [`Expr`]. A [`Tableau`] decides it, finds minimal
//! [cores](Tableau::core), and [explains](Tableau::refute) and [proves](Tableau::prove) a refutation, all within the
//! limits that it is given. A [`Theory`] answers many questions about one background. A [`Reader`] makes a
//! [`Specification`] of named requirements from our syntax or another tool's, and that can be
//! [analysed](Specification::analyse) for flaws. [`Logic::check`] evaluates a formula on a model, independently of
//! the search. The [`calculus`] module has the traits for a logic of one's own.
//!
//! | feature | adds |
//! |---|---|
//! | `serde` | `Serialize` and `Deserialize` for formulas, models and `Report` |
//! | `proptest` | the `testing` module |
//! | `cli` | the `tableaux` command |

// From the lowest layer up: each module imports only from the groups before its own.
mod sizes;

mod bits;
mod dot;

mod adjacency;
mod hash;

mod syntax;

mod journal;

mod budget;

pub mod explain;
mod model;
mod proof;

mod dag;

mod saturation;
mod symmetry;

pub mod calculus;

mod engine;
#[cfg(feature = "proptest")]
mod sampling;

mod linear;
mod prover;

pub mod monodic;

mod logics;

mod tableau;

mod specification;

#[cfg(feature = "proptest")]
pub mod testing;

pub use budget::{CancelHandle, Reason, Statistics, Technique, Unknown};
pub use calculus::Logic;
pub use calculus::formula::{Connectives, Formula, Propositions, Temporal};
pub use dot::ToDot;
pub use engine::Strategy;
pub use logics::*;
pub use model::{CheckError, Lasso, ModelError, Valuation};
pub use monodic::Domain;
pub use proof::{Proof, ProofError};
pub use specification::*;
pub use syntax::*;
pub use tableau::*;

/// Compiles and runs the Rust in the README and the manual.
#[cfg(all(doctest, feature = "proptest"))]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/specifications.md")]
#[doc = include_str!("../docs/testing.md")]
#[doc = include_str!("../docs/theories.md")]
struct Manual;
