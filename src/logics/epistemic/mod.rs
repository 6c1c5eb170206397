//! Temporal logics of knowledge and belief, after Wooldridge, Dixon and Fisher.
//!
//! Time and agents do not interact. Knowledge (S5) and belief (KD45) share one tableau, in
//! [`rules`], and differ by one α rule.

mod alternatives;
mod formulas;
mod model;
#[cfg(feature = "proptest")]
mod random;
mod read_model;
mod rules;
mod witness_cache;

pub use model::{Point, Timelines};

use crate::calculus::{Connectives, Formula, Internal, Logic, Propositions, Temporal};
use crate::logics::linear::ltl::{ContainsLtl, Ltl};
use crate::logics::{impl_boxed_rules, impl_check};
use crate::model::CheckError;
use crate::proof::System;
use crate::run::{Interrupt, Run};
use crate::syntax::{Expr, Grammar, Name};
use model::{Attitude, check};
use rules::Rules;

/// Knowledge over linear time: `[i] p` says that agent `i` knows `p`, and `<i> p` that the
/// agent considers `p` possible. Each agent's relation is an equivalence.
///
/// ```
/// use temporal_tableaux::{Formula, Kl, Tableau};
///
/// let known = Formula::<Kl>::atom("p").always().known_by("alice");
/// assert!(Tableau::new(Kl).entails(known, Formula::atom("p")).is_valid());
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Kl;

/// Belief over linear time: `[i] p` says that agent `i` believes `p`, which may be false.
/// Each agent's relation is serial, transitive and Euclidean.
///
/// ```
/// use temporal_tableaux::{Bl, Formula, Tableau};
///
/// let mistaken: Formula<Bl> = "[1] G p & G !p".parse()?;
/// assert!(Tableau::<Bl>::decide(mistaken).is_sat());
/// # Ok::<(), temporal_tableaux::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Bl;

/// Implements the traits of `Kl` or `Bl`, which differ only in their name and their [`Attitude`].
macro_rules! epistemic_logic {
    ($logic:ident, $name:literal, $attitude:expr) => {
        impl Propositions for $logic {}
        impl Connectives for $logic {}
        impl Temporal for $logic {}

        impl ContainsLtl for $logic {
            fn embed(formula: &Formula<Ltl>) -> Formula<Self> {
                Formula::admitted(formula.into())
            }
        }

        impl Logic for $logic {
            type Model = Timelines;
            type Rules = Rules;

            const NAME: &'static str = $name;
            const GRAMMAR: Grammar = Grammar::AGENTS;

            fn rules(&self, formula: &Formula<Self>, run: &mut Run) -> Result<Rules, Interrupt> {
                Rules::new(formula.expr(), $attitude, run)
            }

            impl_boxed_rules!();

            fn proof_system(&self, _: Internal) -> Option<System> {
                Some(System::Agents {
                    is_reflexive: $attitude == Attitude::Knowledge,
                })
            }

            impl_check!();

            fn check_within(
                &self,
                model: &Timelines,
                formula: &Formula<Self>,
                run: &mut Run,
            ) -> Result<bool, CheckError> {
                check::holds(model, formula.expr(), $attitude, run)
            }
        }

        impl Formula<$logic> {
            /// `[agent] self`
            pub fn known_by(self, agent: impl Into<Name>) -> Self {
                Self::admitted(Expr::from(self).known_by(agent))
            }

            /// `<agent> self`
            pub fn possible_for(self, agent: impl Into<Name>) -> Self {
                Self::admitted(Expr::from(self).possible_for(agent))
            }
        }
    };
}

epistemic_logic!(Kl, "kl", Attitude::Knowledge);
epistemic_logic!(Bl, "bl", Attitude::Belief);
