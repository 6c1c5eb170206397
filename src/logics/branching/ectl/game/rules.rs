//! The game of ECTL#, as the three rules that the engine runs.
//!
//! A label holds state formulas, and path formulas for the one path that the refuter follows.
//! The refuter either stays on that path or switches to the witness of an `E`.
//!
//! Take `A F G p & E G F !p`, which has no model.
//!
//! 1. `E G F !p` puts `G F !p` along a witness path ([`expand`](super::expand)). `A F G p` steps to
//!    itself, and asks for `A X A F G p` ([`universal`](super::universal)).
//! 2. The [next-state rule](super::transition) makes one successor for each path, here only the
//!    witness. Its label is `A F G p`, with `G F !p` along what is now the followed path. Every
//!    later label is the same, at times with `F !p` still owed along that path.
//! 3. `A F G p` stays in every state, so every step is marked as postponing it. That is excused on
//!    a play where `p` *lapses*, or goes unasserted, only finitely often
//!    ([`fairness`](super::fairness)).
//! 4. In each state the builder asserts `!p`, which is a lapse, or postpones `F !p`. With finitely
//!    many lapses the builder postpones `F !p` for ever, and with infinitely many `A F G p` has no
//!    excuse. Either way the refuter wins.
//!
//! With `E G E X !p` in place of `E G F !p`, the builder wins. The followed path keeps `p`. A
//! switch to the witness of `E X !p` gets the refuter one lapse, after which nothing asks for
//! another.

use super::{Features, FgEncoding, holds_all_marks};
use crate::calculus::{
    Branches, Conclusion, Eliminator, Extension, Internal, ProofTerm, SaturationRule, Successor,
    TransitionRule, Witness,
};
use crate::dag::{FormulaSet, Id};
use crate::explain::Step;
use crate::logics::branching::ectl::normal_form;
use crate::logics::branching::ectl::operator::Formulas;
use crate::logics::branching::kripke::Kripke;
use crate::run::{Interrupt, Run};
use crate::sat::{Request, Saturation, Saturator, Scope};
use crate::syntax::Expr;

/// The rules of [`Ectl`](crate::Ectl).
pub struct Rules {
    dag: Formulas,
    root: Id,
    saturator: Saturator,
    fg_encoding: FgEncoding,
    pub(crate) features: Features,
}

impl Rules {
    pub(crate) fn new(
        expr: &Expr,
        fg_encoding: FgEncoding,
        run: &mut Run,
    ) -> Result<Self, Interrupt> {
        let (dag, root) = normal_form::lower(expr, run)?;
        Ok(Self {
            features: Features::of(&dag, root, run)?,
            dag,
            root,
            saturator: Saturator::new(),
            fg_encoding,
        })
    }
}

impl SaturationRule for Rules {
    type State = FormulaSet;

    fn root(&self) -> FormulaSet {
        FormulaSet::from_iter([self.root])
    }

    fn saturate(
        &mut self,
        request: &Request<'_>,
        run: &mut Run,
    ) -> Result<Saturation<FormulaSet>, Interrupt> {
        self.saturator.saturate(request, run, |formula| {
            self.dag
                .expand_branching(formula, self.fg_encoding, &self.features.witnessed)
        })
    }

    fn exclude(&mut self, formulas: &FormulaSet, scope: Option<Scope>) {
        self.saturator.exclude(formulas, scope);
    }

    fn extend(&mut self, expr: &Expr, run: &mut Run) -> Result<Extension, Interrupt> {
        let formula = normal_form::lower_into(&mut self.dag, expr, run)?;
        // An `F G` under `A` would change the kind of the game, which has been chosen already.
        if Features::of(&self.dag, formula, run)?.has_persistence {
            Ok(Extension::Refused)
        } else {
            Ok(Extension::Added(formula))
        }
    }

    fn proof_term(&mut self, _: Internal, formula: Id) -> Option<ProofTerm> {
        self.dag.branching_proof_term(formula)
    }

    fn show(&self, formula: Id) -> String {
        self.dag.text(formula)
    }

    fn steps(
        &mut self,
        demands: &FormulaSet,
        state: Option<&FormulaSet>,
        run: &mut Run,
    ) -> Result<Vec<Step>, Interrupt> {
        let rule = |formula| {
            self.dag
                .expand_branching(formula, self.fg_encoding, &self.features.witnessed)
        };
        let branches = Branches::of(demands, state, &mut self.saturator, &[], rule, run)?;
        branches.render(|formula| self.show(formula), run)
    }
}

impl TransitionRule for Rules {
    fn successors(&mut self, state: &FormulaSet) -> Vec<Successor> {
        let successors = self.dag.successors(state);
        debug_assert!(holds_all_marks(state, &successors));
        successors
    }

    fn blame(&mut self, state: &FormulaSet, index: usize, demands: &FormulaSet) -> FormulaSet {
        self.dag.blame(state, index, demands)
    }
}

impl Eliminator for Rules {
    type Model = Kripke;

    fn has_excuses(&self) -> bool {
        self.fg_encoding.has_excuses(self.features.has_persistence)
    }

    fn excuses(&self, eventuality: Id) -> FormulaSet {
        self.dag.excuses(eventuality)
    }

    fn survived(
        &mut self,
        witness: &Witness<'_, FormulaSet>,
        run: &mut Run,
    ) -> Result<Conclusion<Kripke>, Interrupt> {
        if !self.fg_encoding.finds_models(self.features.has_persistence) {
            return Ok(Conclusion::Inconclusive);
        }
        let model = self.dag.extract_model(witness, run)?;
        Ok(Conclusion::Satisfiable(model))
    }

    fn eliminated(&mut self, _: &mut Run) -> Result<Conclusion<Kripke>, Interrupt> {
        let conclusion = self
            .fg_encoding
            .conclude_loss(self.features.has_persistence);
        if matches!(conclusion, Conclusion::Refined) {
            self.saturator = Saturator::new();
        }
        Ok(conclusion)
    }
}

/// A decision races the approximations against each other, which would hide a wrong refutation.
#[cfg(all(test, feature = "proptest"))]
mod tests {
    use super::*;
    use crate::calculus::Formula;
    use crate::calculus::random::Signature;
    use crate::engine::{Driver, Strategy};
    use crate::logics::branching::ectl::Ectl;
    use crate::run::Limits;
    use crate::testing::planted;

    #[test]
    fn an_allowance_ends_with_its_residual_and_covers_a_lapse() {
        let moves_on =
            "!q & A (F q | F G p) & A G (!q -> p & E X q & E X !q) & A G (q -> !p & A X q)";
        let lapses =
            "s & A F G p & A G (s -> p & E X s & E X (t & !p)) & A G (t -> A X A G (p & !s))";
        for text in [moves_on, lapses] {
            let formula = text.parse::<Formula<Ectl>>().unwrap();
            let run = &mut Run::new(Limits::default(), None);
            let rules = Rules::new(formula.expr(), FgEncoding::UnderApprox(1), run).unwrap();
            let conclusion = Driver::new(Box::new(rules), Strategy::OnTheFly).conclude(run);
            assert!(
                matches!(conclusion, Ok(Conclusion::Satisfiable(_))),
                "{text}"
            );
        }
    }

    #[test]
    fn the_over_approximation_refutes_nothing_that_has_a_model() {
        let mut finished = 0;
        let signature = Signature::default().size(12).states(5);
        let planted = planted(Ectl, &signature, 400, |expr| expr.always().all_paths());
        let tables = [
            include_str!("../../../../../tests/tables/ectl.txt"),
            include_str!("../../../../../tests/tables/ectl-hard.txt"),
        ];
        let rows = tables
            .iter()
            .flat_map(|table| table.lines())
            .filter_map(|line| line.strip_prefix("sat ")?.parse().ok());
        for formula in planted.into_iter().map(|(_, formula)| formula).chain(rows) {
            let run = &mut Run::new(Limits::default(), None);
            let rules = Rules::new(formula.expr(), FgEncoding::OverApprox, run).unwrap();
            run.slice_end = 1_000_000;
            let conclusion = Driver::new(Box::new(rules), Strategy::OnTheFly).conclude(run);
            assert!(
                !matches!(conclusion, Ok(Conclusion::Unsatisfiable)),
                "{formula}"
            );
            if conclusion.is_ok() {
                finished += 1;
            }
        }
        assert!(finished > 300);
    }
}
