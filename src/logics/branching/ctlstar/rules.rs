//! The game of CTL*: that of ECTL#, with rules for the quantifiers over nested path formulas.
//!
//! Take `A F (p & G q) & A G E F !q`, which has no model.
//!
//! 1. The second conjunct is in ECTL#. The first is a [block](super::block), and each state leaves
//!    `F (p & G q)` or `G q | F (p & G q)` to all its successors.
//! 2. These steps make a [trace](super::trace), which never leaves the core `F (p & G q)`. It is
//!    good only if it comes to keep `G q` for ever.
//! 3. So the next-state rule gives each label the *history* of that core, which is a
//!    [Safra tree](super::safra_tree). It has one node, which reaches a breakpoint whenever a state
//!    does not keep `G q`.
//! 4. The refuter follows the witness of `E F !q` until it is met, and then switches to the next
//!    such witness. The node lives for ever and reaches a breakpoint each time, so the refuter
//!    wins.
//!
//! Each node is a Streett pair. To the engine, a node that lives is an eventuality postponed, and
//! its breakpoints are the lapses that would excuse it by ceasing. So this is a Streett game, as
//! for `F G` in ECTL#.

use super::closure::Rewriting;
use super::expand::{BlockRule, Expander};
use super::quantify;
use crate::calculus::{
    Branches, Conclusion, Eliminator, SaturationRule, Successor, TransitionRule, Witness,
};
use crate::dag::{FormulaSet, Id};
use crate::explain::Step;
use crate::logics::branching::ectl::{Features, FgEncoding, Path, holds_all_marks};
use crate::logics::branching::kripke::Kripke;
use crate::run::{Interrupt, Run, Technique};
use crate::sat::{Request, Saturation, Saturator, Scope};
use crate::syntax::Expr;

/// The rules of [`CtlStar`](crate::CtlStar).
pub struct Rules {
    expander: Expander,
    root: FormulaSet,
    saturator: Saturator,
    /// Whether some `A` has an `F G`, or any release within an until. If none has, all three
    /// encodings are exact.
    pub(super) alternates: bool,
}

impl Rules {
    pub(super) fn new(
        expr: &Expr,
        fg_encoding: FgEncoding,
        run: &mut Run,
    ) -> Result<Self, Interrupt> {
        let rewriting = if run.uses(Technique::Shortcuts) {
            Rewriting::On
        } else {
            Rewriting::Off
        };
        let (mut closure, root) = quantify::lower(expr, rewriting, run)?;
        let features =
            Features::with_external(&closure.dag, root, |formula| closure.scope(formula), run)?;
        let alternates = features.has_persistence
            || features
                .external_universals
                .iter()
                .any(|&block| closure.class(block).alternates);
        let mut demands = FormulaSet::from_iter([root]);
        let mut block_rule = BlockRule::Step;
        if fg_encoding == FgEncoding::OverApprox && !features.external_universals.is_empty() {
            let chain_starts = closure.chain_starts(root);
            for &start in &chain_starts {
                demands.insert(closure.chain(Path::Of(start), start));
            }
            block_rule = BlockRule::HoldOnPaths { chain_starts };
        }
        let expander = Expander {
            closure,
            features,
            fg_encoding,
            block_rule,
        };
        Ok(Self {
            expander,
            root: demands,
            saturator: Saturator::new(),
            alternates,
        })
    }

    /// Whether some `A` is left outside ECTL#.
    pub(super) fn has_blocks(&self) -> bool {
        !self.expander.features.external_universals.is_empty()
    }

    /// Whether the over-approximation has consequences to draw.
    pub(super) fn is_worth_over_approximating(&self) -> bool {
        self.alternates || self.has_blocks() || self.expander.features.has_disjunction
    }

    /// Whether labels carry histories.
    fn has_histories(&self) -> bool {
        self.has_excuses() && self.has_blocks()
    }

    /// Forgets what was learned under rules that have now changed.
    fn forget(&mut self) {
        self.saturator = Saturator::new();
    }
}

impl SaturationRule for Rules {
    type State = FormulaSet;

    fn root(&self) -> FormulaSet {
        self.root.clone()
    }

    fn saturate(
        &mut self,
        request: &Request<'_>,
        run: &mut Run,
    ) -> Result<Saturation<FormulaSet>, Interrupt> {
        run.attach(&mut self.expander.closure.reservation);
        self.saturator
            .saturate(request, run, |formula| self.expander.expand(formula))
    }

    fn exclude(&mut self, formulas: &FormulaSet, scope: Option<Scope>) {
        self.saturator.exclude(formulas, scope);
    }

    fn show(&self, formula: Id) -> String {
        self.expander.closure.text(formula)
    }

    fn steps(
        &mut self,
        demands: &FormulaSet,
        state: Option<&FormulaSet>,
        run: &mut Run,
    ) -> Result<Vec<Step>, Interrupt> {
        let rule = |formula| self.expander.expand(formula);
        let branches = Branches::of(demands, state, &mut self.saturator, &[], rule, run)?;
        branches.render(|formula| self.show(formula), run)
    }
}

impl TransitionRule for Rules {
    fn successors(&mut self, state: &FormulaSet) -> Vec<Successor> {
        let mut successors = self.expander.closure.dag.successors(state);
        if self.has_histories() {
            self.expander.closure.add_histories(state, &mut successors);
        }
        debug_assert!(holds_all_marks(state, &successors));
        successors
    }

    fn blame(&mut self, state: &FormulaSet, index: usize, demands: &FormulaSet) -> FormulaSet {
        if self.has_histories() {
            // A label is lost with one history only if it is lost with every other.
            let demands = self.expander.closure.without_histories(demands);
            return self.expander.closure.dag.blame(state, index, &demands);
        }
        self.expander.closure.dag.blame(state, index, demands)
    }
}

impl Eliminator for Rules {
    type Model = Kripke;

    fn has_excuses(&self) -> bool {
        self.expander.fg_encoding.has_excuses(self.alternates)
    }

    fn excuses(&self, eventuality: Id) -> FormulaSet {
        self.expander.closure.excuses(eventuality)
    }

    fn survived(
        &mut self,
        witness: &Witness<'_, FormulaSet>,
        run: &mut Run,
    ) -> Result<Conclusion<Kripke>, Interrupt> {
        // The few paths have refuted nothing, so the game starts again with blocks that step.
        if let BlockRule::HoldOnPaths { .. } = self.expander.block_rule {
            self.expander.block_rule = BlockRule::Step;
            self.forget();
            return Ok(Conclusion::Refined);
        }
        if !self.expander.fg_encoding.finds_models(self.alternates) {
            return Ok(Conclusion::Inconclusive);
        }
        let model = self.expander.closure.dag.extract_model(witness, run)?;
        Ok(Conclusion::Satisfiable(model))
    }

    fn eliminated(&mut self, _: &mut Run) -> Result<Conclusion<Kripke>, Interrupt> {
        let conclusion = self.expander.fg_encoding.conclude_loss(self.alternates);
        if matches!(conclusion, Conclusion::Refined) {
            self.forget();
        }
        Ok(conclusion)
    }
}
