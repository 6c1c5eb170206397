//! The three rules of a calculus.

use super::{Conclusion, Extension, Internal, ProofTerm, Successor, Witness};
use crate::dag::{FormulaSet, Id};
use crate::explain::Step;
use crate::run::{Interrupt, Run};
use crate::sat::{Request, Saturation, Scope};
use crate::syntax::Expr;

/// From a set of demands to the states that meet them, one at a time.
pub trait SaturationRule: Send + 'static {
    /// A saturated label. For most logics it is the [`FormulaSet`] that a
    /// [`Saturator`](super::Saturator) returns.
    type State: Send;

    /// The label at which the tableau starts.
    fn root(&self) -> FormulaSet;

    /// Finds a state that meets the request and holds no excluded set, or else a clash.
    ///
    /// # Errors
    /// If `run` is interrupted. The engine may then make the same request again.
    fn saturate(
        &mut self,
        request: &Request<'_>,
        run: &mut Run,
    ) -> Result<Saturation<Self::State>, Interrupt>;

    /// Adds a blocking clause: no state may hold all of `formulas`: for good, or in the requests
    /// that name `scope`.
    #[doc(alias = "blocking clause", alias = "nogood")]
    fn exclude(&mut self, formulas: &FormulaSet, scope: Option<Scope>);

    /// For a [`Theory`](crate::Theory): puts a further formula of the logic in normal form, so that
    /// a root can demand it. All that has been excluded must stay true, and each label that was won
    /// must stay so.
    ///
    /// By default it refuses, and each question is decided afresh.
    ///
    /// # Errors
    /// If `run` is interrupted. The rules are then dropped.
    fn extend(&mut self, expr: &Expr, run: &mut Run) -> Result<Extension, Interrupt> {
        let _ = (expr, run);
        Ok(Extension::Refused)
    }

    /// What a formula that is not negated means in a proof.
    #[doc(hidden)]
    fn proof_term(&mut self, _: Internal, _formula: Id) -> Option<ProofTerm> {
        None
    }

    /// A formula as explanations show it.
    fn show(&self, formula: Id) -> String {
        format!("{formula:?}")
    }

    /// For explanations: the steps from `demands` to `state`, which [`saturate`](Self::saturate)
    /// has just returned, or without a state the steps that close every branch.
    ///
    /// # Errors
    /// If `run` is interrupted.
    fn steps(
        &mut self,
        demands: &FormulaSet,
        state: Option<&Self::State>,
        run: &mut Run,
    ) -> Result<Vec<Step>, Interrupt> {
        let _ = (demands, state, run);
        Ok(Vec::new())
    }
}

/// From a state to all the successors that it needs.
pub trait TransitionRule: SaturationRule {
    /// The successors of `state`, the same ones in the same order each time.
    fn successors(&mut self, state: &Self::State) -> Vec<Successor>;

    /// Lifting: the formulas of `state` that force `demands` on its successor number `index`.
    ///
    /// Every state that holds them must need a successor with those demands. If it also holds
    /// a mark that this successor postpones, that successor must postpone it too. The fewer
    /// formulas, the more the engine learns from a dead label.
    #[doc(alias = "lifting", alias = "lift")]
    fn blame(&mut self, state: &Self::State, index: usize, demands: &FormulaSet) -> FormulaSet;
}

/// Which states cannot be in a model, and what the survivors amount to.
///
/// The engine eliminates a label that has no state, a state that needs a dead label, and
/// whatever lets the refuter keep one eventuality postponed for ever without an excuse.
pub trait Eliminator: TransitionRule {
    /// The model that survivors make.
    type Model;

    /// Whether any eventuality has [`excuses`](Self::excuses). If so, the engine must solve a
    /// Streett game, which is slower than fulfilling eventualities in turn.
    fn has_excuses(&self) -> bool {
        false
    }

    /// The Streett pair of `eventuality`: the lapses that excuse it. It may be postponed for ever
    /// on a play that meets one of those lapses only finitely often.
    #[doc(alias = "Streett", alias = "fairness")]
    fn excuses(&self, eventuality: Id) -> FormulaSet {
        let _ = eventuality;
        FormulaSet::new()
    }

    /// Model extraction: what it means that the root survives, with `witness` to show for it.
    ///
    /// # Errors
    /// If `run` is interrupted.
    #[doc(alias = "model extraction")]
    fn survived(
        &mut self,
        witness: &Witness<'_, Self::State>,
        run: &mut Run,
    ) -> Result<Conclusion<Self::Model>, Interrupt>;

    /// What it means that the root is eliminated.
    ///
    /// # Errors
    /// If `run` is interrupted.
    fn eliminated(&mut self, run: &mut Run) -> Result<Conclusion<Self::Model>, Interrupt> {
        let _ = run;
        Ok(Conclusion::Unsatisfiable)
    }
}
