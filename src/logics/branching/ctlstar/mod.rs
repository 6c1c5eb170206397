//! All of CTL*, as an extension of the game of ECTL#.
//!
//! [`quantify`] and [`flatten`] rewrite what they can into ECTL#. Of the rest, `E` follows one path
//! ([`along`]), and `A` is unfolded into [`block`]s, whose [`trace`]s must be good. A
//! [`safra_tree`] detects the bad traces. [`rules`] works a formula through.

mod along;
mod block;
mod class;
mod closure;
mod delay;
mod expand;
mod flatten;
mod history;
mod over_approx;
mod quantify;
#[cfg(feature = "proptest")]
mod random;
mod rules;
mod safra_tree;
mod single_path;
mod trace;

use crate::calculus::symmetry::Reach;
use crate::calculus::{Connectives, Formula, Internal, Logic, Propositions, Shortcuts, Temporal};
use crate::logics::branching::ectl::{Ectl, FgEncoding};
use crate::logics::branching::kripke::{Kripke, check};
use crate::logics::linear::ltl::{ContainsLtl, Ltl};
use crate::logics::{impl_boxed_rules, impl_check};
use crate::model::CheckError;
use crate::run::{Interrupt, Run};
use crate::syntax::{Expr, Grammar, Op};
use crate::util::hash::Set;
use rules::Rules;
use single_path::SinglePath;

/// The branching-time logic CTL\*: `A E X F G U W R`, freely nested.
///
/// A formula whose temporal operators are not all under `A` or `E` is about a path. It is
/// satisfiable, and true in a [`Kripke`] structure, if it holds on some path; it is valid if it
/// holds on all. So a formula of [`Ltl`] or of [`Ectl`] keeps its verdict, and is decided by the
/// same search as there.
///
/// ```
/// use temporal_tableaux::{CtlStar, Formula, Tableau};
///
/// let served: Formula<CtlStar> = "AG (request -> F grant)".parse()?;
/// let starved: Formula<CtlStar> = "E (G F request & F G !grant)".parse()?;
/// assert!(Tableau::new(CtlStar).entails(&served, !starved).is_valid());
///
/// let busy: Formula<CtlStar> = "AG EX request".parse()?;
/// let verdict = Tableau::<CtlStar>::decide(served & busy);
/// println!("{}", verdict.model().unwrap());
/// # Ok::<(), temporal_tableaux::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct CtlStar;

impl Propositions for CtlStar {}
impl Connectives for CtlStar {}
impl Temporal for CtlStar {}

impl Logic for CtlStar {
    type Model = Kripke;
    type Rules = Rules;

    const NAME: &'static str = "ctlstar";
    const GRAMMAR: Grammar = Grammar::NESTED_PATHS;

    fn rules(&self, formula: &Formula<Self>, run: &mut Run) -> Result<Rules, Interrupt> {
        Rules::new(formula.expr(), FgEncoding::Exact, run)
    }

    impl_boxed_rules!();

    fn shortcuts(
        &self,
        formula: &Formula<Self>,
        shortcuts: &mut Shortcuts<Kripke>,
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        let expr = formula.expr();
        let single_path = SinglePath::of(expr, run)?;
        if single_path == SinglePath::Complete {
            shortcuts.add_decisive(single_path.rules(expr, run)?);
            shortcuts.break_symmetries(expr, Reach::Path, run, |expr, run| {
                SinglePath::Complete.rules(expr, run)
            });
            return Ok(());
        }
        shortcuts.break_symmetries(expr, Reach::Start, run, |expr, run| {
            Rules::new(expr, FgEncoding::Exact, run)
        });
        let under_approx = Rules::new(expr, FgEncoding::UnderApprox(1), run)?;
        let is_worth_over_approximating = under_approx.is_worth_over_approximating();
        if under_approx.has_blocks() {
            shortcuts.add(single_path.rules(expr, run)?);
        }
        if under_approx.alternates {
            shortcuts.add(under_approx);
        } else {
            // Without alternation, nothing is approximated.
            shortcuts.add_decisive(under_approx);
        }
        if is_worth_over_approximating {
            shortcuts.add(Rules::new(expr, FgEncoding::OverApprox, run)?);
        }
        Ok(())
    }

    /// Its rules cannot be extended.
    fn is_incremental(&self, _: Internal) -> bool {
        false
    }

    fn has_products(&self, _: Internal) -> bool {
        true
    }

    impl_check!();

    fn check_within(
        &self,
        model: &Kripke,
        formula: &Formula<Self>,
        run: &mut Run,
    ) -> Result<bool, CheckError> {
        let expr = formula.expr().clone();
        let state_formula = if is_path_formula(&expr) {
            expr.some_path()
        } else {
            expr
        };
        Ok(check::holds(model, &state_formula, run)?)
    }
}

/// Whether `expr` has a temporal operator that no quantifier governs.
fn is_path_formula(expr: &Expr) -> bool {
    let mut stack = vec![expr];
    let mut seen = Set::default();
    while let Some(expr) = stack.pop() {
        match expr.op() {
            Op::AllPaths | Op::SomePath => {}
            op if op.is_temporal() => return true,
            _ => {
                let is_new = !expr.is_shared() || seen.insert(expr.address());
                if is_new {
                    stack.extend(expr.operands());
                }
            }
        }
    }
    false
}

impl Formula<CtlStar> {
    /// `A self`
    pub fn all_paths(self) -> Self {
        Self::admitted(Expr::from(self).all_paths())
    }

    /// `E self`
    pub fn some_path(self) -> Self {
        Self::admitted(Expr::from(self).some_path())
    }
}

impl From<Formula<Ectl>> for Formula<CtlStar> {
    fn from(formula: Formula<Ectl>) -> Self {
        Self::admitted(formula.into())
    }
}

/// The formula is still about a path, so it keeps its verdict and its validity.
impl From<Formula<Ltl>> for Formula<CtlStar> {
    fn from(formula: Formula<Ltl>) -> Self {
        Self::admitted(formula.into())
    }
}

impl ContainsLtl for CtlStar {
    fn embed(formula: &Formula<Ltl>) -> Formula<Self> {
        formula.clone().into()
    }
}

#[cfg(all(test, feature = "proptest"))]
mod tests;
