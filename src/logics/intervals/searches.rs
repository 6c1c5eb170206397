//! Which searches decide a formula. The engine gives them their turns.

use super::finite::Finite;
use super::tableau::Rules;
use super::{Cdt, Intervals, Order};
use crate::calculus::{AnyModel, BoxedRules, Shortcuts};
use crate::engine::{Decision, Portfolio, Strategy};
use crate::run::{Interrupt, Run};
use crate::syntax::Expr;

/// Most formulas are small, and one of the searches settles them at once.
const FIRST_SLICE: u64 = 1 << 12;
/// A turn grows with the formula, so that the first is enough to try a single point.
const STEPS_PER_SUBFORMULA: u64 = 128;
/// Once a tableau has a model, the steps that the search for a smallest one may still take.
const STEPS_FOR_A_SMALLEST_MODEL: u64 = 1 << 20;

pub(super) fn add(
    searches: &mut Shortcuts<Intervals>,
    expr: &Expr,
    logic: Cdt,
    run: &mut Run,
) -> Result<(), Interrupt> {
    let finite = Finite::new(expr, logic, 1, run)?;
    searches.set_first_slice(FIRST_SLICE + STEPS_PER_SUBFORMULA * finite.subformulas() as u64);
    searches.prefer_first_search(STEPS_FOR_A_SMALLEST_MODEL);
    searches.replace_own_rules();
    searches.add(finite);
    let own = expr.clone();
    searches.defer(move |run| Rules::new(&own, logic, run));
    if logic.order == Order::Branching {
        // A line is a branching order too, and far easier to search.
        let own = expr.clone();
        let linear = Cdt {
            order: Order::Linear,
            ..logic
        };
        searches.defer(move |run| Rules::new(&own, linear, run).map(Rules::for_models_only));
    }
    Ok(())
}

/// Rules whose whole graph is finite, for an explanation or a strategy that runs one calculus alone.
///
/// The tableau is finite if the formula has no model, and the finite search if it has one. So they race first.
pub(super) fn terminating(
    expr: &Expr,
    logic: Cdt,
    run: &mut Run,
) -> Result<BoxedRules<Intervals>, Interrupt> {
    let was_explaining = std::mem::take(&mut run.explaining);
    let tableau = |run: &mut Run| Rules::new(expr, logic, run).map(BoxedRules::new);
    let outcome = run.scoped(|run| {
        let mut searches = Shortcuts::new();
        add(&mut searches, expr, logic, run)?;
        Portfolio::new(searches.into_searches(), Strategy::OnTheFly)
            .decide(&|run| Ok(tableau(run)?.0), run)
            .map(Decision::model)
    });
    run.explaining = was_explaining;
    match outcome?.map(AnyModel::take::<Intervals>) {
        Some(model) => Finite::towards(&model, expr, logic, run).map(BoxedRules::new),
        None => tableau(run),
    }
}
