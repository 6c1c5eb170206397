//! The game of CTL*: that of ECTL#, with rules for the quantifiers over nested path formulas.
//!
//! Take `A F (p & G q) & A G E F !q`, which has no model.
//!
//! 1. The second conjunct is in ECTL#. The first is a [block](super::block), and each state leaves
//!    `F (p & G q)` or `G q | F (p & G q)` to all its successors.
//! 2. These steps make a [trace](super::trace), which never leaves the core `F (p & G q)`. It is
//!    good only if it comes to keep `G q` for ever.
//! 3. So the next-state rule gives each label the [history](super::forest) of that core. It has one
//!    node, which completes a lap whenever a state does not keep `G q`.
//! 4. The refuter follows the witness of `E F !q` until it is met, and then switches to the next
//!    such witness. The node lives for ever and laps each time, so he wins.
//!
//! To the engine, that a node lives is an eventuality postponed, and its laps are the lapses that
//! would excuse it by ceasing. So this is a Streett game, as for `F G` in ECTL#.

use super::closure::Rewriting;
use super::expand::{Blocks, Expander};
use super::quantify;
use crate::calculus::Branches;
use crate::calculus::{Conclusion, Eliminator, SaturationRule, Successor, TransitionRule, Witness};
use crate::dag::{FormulaSet, Id};
use crate::explain::Step;
use crate::logics::branching::ectl::{Features, FgEncoding, Path};
use crate::logics::branching::kripke::Kripke;
use crate::run::{Interrupt, Run, Technique};
use crate::sat::{Request, Saturation, Saturator, Scope};
use crate::syntax::Expr;

/// The rules of [`CtlStar`](crate::CtlStar).
pub struct Rules {
    expander: Expander,
    root: FormulaSet,
    saturator: Saturator,
    /// Whether an `A` has an `F G`, or any release within an until. If none has, all three games are exact.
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
            Features::of_wider(&closure.dag, root, &|formula| closure.scope(formula), run)?;
        let alternates = features.has_stability
            || features
                .wider
                .iter()
                .any(|&block| closure.class(block).alternates);
        let mut demands = FormulaSet::from_iter([root]);
        let mut blocks = Blocks::Step;
        if fg_encoding == FgEncoding::OverApprox && !features.wider.is_empty() {
            let chain_starts = closure.chain_starts(root);
            for &start in chain_starts.iter() {
                demands.insert(closure.chain(Path::Of(start), start));
            }
            blocks = Blocks::HoldOnPaths { chain_starts };
        }
        let expander = Expander {
            closure,
            features,
            fg_encoding,
            blocks,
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
        !self.expander.features.wider.is_empty()
    }

    /// Whether the relaxed game has consequences to draw.
    pub(super) fn can_relax(&self) -> bool {
        self.alternates || self.has_blocks() || self.expander.features.has_disjunction
    }

    /// Whether labels carry histories.
    fn has_histories(&self) -> bool {
        self.has_excuses() && self.has_blocks()
    }

    /// Forgets what was learned under rules that have now changed.
    fn start_again(&mut self) -> Conclusion<Kripke> {
        self.saturator = Saturator::new();
        Conclusion::Refined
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
        Branches::of(
            demands,
            state.is_some(),
            &mut self.saturator,
            &[],
            rule,
            run,
        )?
        .render(|formula| self.show(formula), run)
    }
}

impl TransitionRule for Rules {
    fn successors(&mut self, state: &FormulaSet) -> Vec<Successor> {
        let mut successors = self.expander.closure.dag.successors(state);
        if self.has_histories() {
            self.expander.closure.add_histories(state, &mut successors);
        }
        successors
    }

    fn blame(&mut self, state: &FormulaSet, index: usize, demands: &FormulaSet) -> FormulaSet {
        if self.has_histories() {
            let demands = self.expander.closure.without_histories(demands);
            return self.expander.closure.dag.blame(state, index, &demands);
        }
        self.expander.closure.dag.blame(state, index, demands)
    }
}

impl Eliminator for Rules {
    type Model = Kripke;

    fn has_excuses(&self) -> bool {
        self.expander.fg_encoding == FgEncoding::Exact && self.alternates
    }

    fn excuses(&self, eventuality: Id) -> FormulaSet {
        self.expander.closure.excuses(eventuality)
    }

    fn survived(
        &mut self,
        witness: &Witness<'_, FormulaSet>,
        run: &mut Run,
    ) -> Result<Conclusion<Kripke>, Interrupt> {
        if let Blocks::HoldOnPaths { .. } =
            std::mem::replace(&mut self.expander.blocks, Blocks::Step)
        {
            return Ok(self.start_again());
        }
        if self.expander.fg_encoding == FgEncoding::OverApprox && self.alternates {
            return Ok(Conclusion::Inconclusive);
        }
        self.expander
            .closure
            .dag
            .structure(witness, run)
            .map(Conclusion::Satisfiable)
    }

    fn eliminated(&mut self, _: &mut Run) -> Result<Conclusion<Kripke>, Interrupt> {
        Ok(match self.expander.fg_encoding {
            FgEncoding::UnderApprox(_) if !self.alternates => Conclusion::Unsatisfiable,
            FgEncoding::UnderApprox(FgEncoding::MAX_ROUNDS..) => Conclusion::Inconclusive,
            FgEncoding::UnderApprox(rounds) => {
                self.expander.fg_encoding = FgEncoding::UnderApprox(2 * rounds);
                self.start_again()
            }
            FgEncoding::Exact | FgEncoding::OverApprox => Conclusion::Unsatisfiable,
        })
    }
}
