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

mod rules;
mod run;
mod state;

pub use crate::dag::{Dag, FormulaSet, Id, View};
pub use crate::engine::Shortcuts;
pub use crate::sat::{Expansion, Saturator};
pub use rules::{Eliminator, SaturationRule, TransitionRule};
pub use run::{Interrupt, Run};
pub use state::{Clash, Conclusion, Request, Saturation, Scope, Successor, Witness};

use crate::{Error, Expr, Formula, Grammar, ModelError};
use std::fmt::{Debug, Display};

/// A logic: its syntax, its models, and the rules that decide it.
///
/// A value of the type holds the choices of semantics, such as the kind of domain.
pub trait Logic: Clone + Default + Send + Sync + 'static {
    /// What a satisfiable verdict carries.
    type Model: Clone + Debug + Display + Send + 'static;

    /// Its three rules.
    type Rules: Eliminator<Model = Self::Model>;

    /// Its name in messages and in JSON.
    const NAME: &'static str;

    /// Its operators.
    const GRAMMAR: Grammar;

    /// The step limit when the caller sets neither that nor a timeout. An undecidable logic needs one.
    const DEFAULT_STEP_LIMIT: Option<u64> = None;

    /// Refuses what the grammar lets through but the logic lacks.
    ///
    /// If it admits a formula, it must admit its negation and each of its top-level conjuncts.
    ///
    /// # Errors
    /// [`Error::outside_logic`], with the offending subformula.
    fn admit(expr: &Expr) -> Result<(), Error> {
        let _ = expr;
        Ok(())
    }

    /// Puts `formula` in normal form, and gives the rules that decide it.
    ///
    /// # Errors
    /// If `run` is interrupted.
    fn rules(&self, formula: &Formula<Self>, run: &mut Run) -> Result<Self::Rules, Interrupt>;

    /// Adds cheaper searches that may settle `formula` first. They take turns with the rules.
    ///
    /// # Errors
    /// If `run` is interrupted.
    fn shortcuts(
        &self,
        formula: &Formula<Self>,
        shortcuts: &mut Shortcuts<Self::Model>,
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        let _ = (formula, shortcuts, run);
        Ok(())
    }

    /// Evaluates `formula` on `model`, straight from the semantics.
    ///
    /// # Errors
    /// If `model` is not one of this logic.
    fn check(&self, model: &Self::Model, formula: &Formula<Self>) -> Result<bool, ModelError>;
}
