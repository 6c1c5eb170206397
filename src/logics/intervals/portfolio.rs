//! The portfolio of searches that decides a formula. The engine gives each of them time slices.
//!
//! It has the finite model search, then the tableau, and for branching orders also a tableau over
//! linear orders, which can only find models.

use super::finite::FiniteSearch;
use super::tableau::Rules;
use super::{Cdt, Intervals, Order};
use crate::calculus::{AnyModel, BoxedRules, Shortcuts};
use crate::engine::{Decision, Portfolio, Strategy};
use crate::run::{Interrupt, Run};
use crate::syntax::Expr;
use std::mem;

/// The first time slice is short. Most formulas are small, and some search settles them at once.
const FIRST_SLICE: u64 = 1 << 12;
/// The first slice grows with the formula, so that it is enough to try a single point.
const STEPS_PER_SUBFORMULA: u64 = 128;
/// Once a tableau has a model, the finite search may take this many more steps to find a smallest.
const STEPS_FOR_A_SMALLEST_MODEL: u64 = 1 << 20;

/// Adds the searches for `expr` to `searches`.
pub(super) fn add_searches(
    searches: &mut Shortcuts<Intervals>,
    expr: &Expr,
    logic: Cdt,
    run: &mut Run,
) -> Result<(), Interrupt> {
    let min_points = 1;
    let finite = FiniteSearch::new(expr, logic, min_points, run)?;
    searches.set_first_slice(FIRST_SLICE + STEPS_PER_SUBFORMULA * finite.formula_size() as u64);
    searches.prefer_first_search(STEPS_FOR_A_SMALLEST_MODEL);
    searches.replace_own_rules();
    searches.add(finite);
    let formula = expr.clone();
    searches.defer(move |run| Rules::new(&formula, logic, run));
    if logic.order == Order::Branching {
        // A linear order is a branching order too, and far easier to search.
        let formula = expr.clone();
        let linear = Cdt {
            order: Order::Linear,
            ..logic
        };
        searches.defer(move |run| Rules::new(&formula, linear, run).map(Rules::for_models_only));
    }
    Ok(())
}

/// Rules whose whole graph is finite, for an explanation or a strategy that runs one calculus
/// alone.
///
/// The tableau is finite if the formula has no model, and the finite search is if it has a finite
/// one. So the portfolio decides the formula first.
pub(super) fn terminating_rules(
    expr: &Expr,
    logic: Cdt,
    run: &mut Run,
) -> Result<BoxedRules<Intervals>, Interrupt> {
    // Only the rules that are returned need to keep what an explanation takes.
    let was_explaining = mem::take(&mut run.explaining);
    let outcome = run.with_scoped_memory(|run| find_model(expr, logic, run));
    run.explaining = was_explaining;
    match outcome? {
        Some(model) => FiniteSearch::towards(&model, expr, logic, run).map(BoxedRules::new),
        None => Rules::new(expr, logic, run).map(BoxedRules::new),
    }
}

/// Runs the portfolio on `expr`. `None` if that ends without a model.
fn find_model(expr: &Expr, logic: Cdt, run: &mut Run) -> Result<Option<Intervals>, Interrupt> {
    let mut searches = Shortcuts::new();
    add_searches(&mut searches, expr, logic, run)?;
    let tableau = |run: &mut Run| Ok(BoxedRules::new(Rules::new(expr, logic, run)?).0);
    let model = Portfolio::new(searches.into_searches(), Strategy::OnTheFly)
        .decide(&tableau, run)
        .map(Decision::model)?;
    Ok(model.map(AnyModel::take::<Intervals>))
}
