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
//! [cores](Tableau::core), and [explains](Tableau::refute) and [proves](Tableau::prove) a
//! refutation, all within the limits that it is given. A [`Theory`] answers many questions about
//! one background. A [`Reader`] makes a [`Specification`] of named requirements from our syntax or
//! another tool's, and that can be [analysed](Specification::analyse) for flaws. [`Logic::check`]
//! evaluates a formula on a model, independently of the search. The [`calculus`] module has the
//! traits for a logic of one's own.
//!
//! | feature | adds |
//! |---|---|
//! | `serde` | `Serialize` and `Deserialize` for formulas, models and `Report` |
//! | `proptest` | the `testing` module |
//! | `cli` | the `tableaux` command |

// From the lowest layer up: each module imports only from the groups before its own.
mod util;

mod syntax;

mod run;

pub mod explain;
mod model;
mod proof;

mod dag;

mod sat;

pub mod calculus;

mod engine;

mod evidence;

mod logics;

mod tableau;
mod text;

mod specification;

#[cfg(feature = "proptest")]
pub mod testing;

pub use calculus::Logic;
pub use calculus::formula::{Connectives, Formula, Propositions, Temporal};
pub use engine::Strategy;
pub use logics::branching::ctlstar::CtlStar;
pub use logics::branching::ectl::Ectl;
pub use logics::branching::kripke::Kripke;
pub use logics::epistemic::{Bl, Kl, Point, Timelines};
pub use logics::intervals::{Cdt, Intervals, Order};
pub use logics::linear::ltl::{ContainsLtl, Ltl};
pub use logics::linear::past::{Ltlf, Past, Pltl, Trace};
pub use logics::monodic::alc::{Alc, Concept};
pub use logics::monodic::fotl::{Fotl, Fragment};
pub use logics::monodic::qtl::Qtl;
pub use logics::monodic::quasimodel::Domain;
pub use logics::monodic::s4u::S4u;
pub use model::{CheckError, Lasso, ModelError, Valuation};
pub use proof::{Proof, ProofError};
pub use run::{CancelHandle, Reason, Statistics, Technique, Unknown};
pub use specification::{
    Analysis, Citation, Finding, Flaw, NamedRequirement, Reader, Refusal, Specification,
};
pub use syntax::{Error, ErrorKind, Expr, Grammar, Location, Name, Op, Relation};
pub use tableau::{Assumed, Class, Core, Hierarchy, Tableau, Theory, Validity, Verdict};
#[cfg(feature = "serde")]
pub use tableau::{Outcome, Report, Requirement};
pub use text::{MAX_TEXT_BYTES, Number, Syntax, Value, Warning, WarningKind, decode};
pub use util::dot::ToDot;

/// The framework of Kontchakov, Lutz, Wolter and Zakharyaschev: a first-order saturation rule
/// goes in, and a tableau for its monodic temporalisation comes out.
///
/// A *type* is a set of formulas about one individual, in which temporal formulas stand for
/// themselves as *surrogates*. A *flock* is a set of types that can exist side by side. The
/// states of the tableau are flocks, and a model is a [`Quasimodel`](monodic::Quasimodel).
///
/// [`Fotl`], [`S4u`] and [`Alc`] are instances. For another,
/// implement [`FirstOrderRule`](monodic::FirstOrderRule), and return a
/// [`Temporalisation`](monodic::Temporalisation) from [`Logic::rules`].
pub mod monodic {
    pub use crate::logics::monodic::framework::{
        FirstOrderRule, Formulas, Neighbour, Operator, Temporalisation,
    };
    pub use crate::logics::monodic::quasimodel::{Domain, Individual, Moment, Quasimodel};
}

/// Compiles and runs the Rust in the README and the manual.
#[cfg(all(doctest, feature = "proptest"))]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/specifications.md")]
#[doc = include_str!("../docs/testing.md")]
#[doc = include_str!("../docs/theories.md")]
struct Manual;
