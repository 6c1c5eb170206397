//! What a logic of one's own is made of.
//!
//! A tableau is a game. A *label* is a set of demands. The builder saturates it to a *state*; the
//! refuter picks one of the state's *successors*, which is a label again. The builder loses at a
//! label that has no state, and on an endless play that puts one eventuality off for ever.
//! The formula is satisfiable when the builder wins, and the winning moves are its model.
//!
//! | trait | says |
//! |---|---|
//! | [`Logic`] | what a formula and a model are |
//! | [`SaturationRule`] | which states meet a label |
//! | [`TransitionRule`] | which successors a state needs, and why |
//! | [`Eliminator`] | which endless plays are lost, and what the outcome means |
//!
//! One type implements the last three, usually around a [`Dag`] and a [`Saturator`]. The engine
//! relies on one law: **a label with fewer demands is no harder to win**.
//!
//! `examples/own_logic.rs` adds a logic through these traits alone.

mod contracts;
mod dynamic;
pub(crate) mod formula;
mod logic;
mod proof_term;
#[cfg(feature = "proptest")]
pub(crate) mod random;
mod rules;
mod shortcuts;
mod state;
mod steps;
pub(crate) mod symmetry;
mod valuations;

pub use crate::dag::{Dag, FormulaSet, Id, View};
pub use crate::run::{Interrupt, Run};
pub use crate::sat::{Clash, Expansion, Request, Saturation, Saturator, Scope};
pub use dynamic::BoxedRules;
pub(crate) use dynamic::{AnyCalculus, AnyLogic, AnyModel, AnyRules, AnyState};
pub(crate) use formula::{Connectives, Formula, Propositions, Temporal};
pub use logic::Logic;
pub(crate) use proof_term::{Internal, Meaning, ProofTerm};
pub use rules::{Eliminator, SaturationRule, TransitionRule};
pub use shortcuts::Shortcuts;
pub(crate) use shortcuts::{MakeRules, Searches, TryMakeRules};
pub use state::{Conclusion, Extension, Successor, Witness};
pub(crate) use steps::{Branches, Nogood};
pub(crate) use valuations::Valuations;
