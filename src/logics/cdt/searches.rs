//! Which searches decide a formula. The engine gives them their turns.

use super::finite::Finite;
use super::tableau::Rules;
use super::{Cdt, Intervals, Order};
use crate::budget::{Interrupt, Run};
use crate::calculus::{AnyModel, BoxedRules, Shortcuts};
use crate::engine::{self, Strategy};
use crate::syntax::Expr;

/// Most formulas are small, and one of the searches settles them at once.
const FIRST_TURN: u64 = 1 << 12;
/// Once a tableau has a model, the steps that the search for a smallest one may still take.
const PATIENCE: u64 = 1 << 20;

pub(super) fn add(
    searches: &mut Shortcuts<Intervals>,
    expr: &Expr,
    logic: Cdt,
    run: &mut Run,
) -> Result<(), Interrupt> {
    (searches.first_turn, searches.patience) = (FIRST_TURN, Some(PATIENCE));
    searches.add(Finite::new(expr, logic, 1, run)?);
    searches.add_decisive(Rules::new(expr, logic, run)?);
    if logic.order == Order::Branching {
        // A line is a branching order too, and far easier to search.
        searches.add(Rules::new(expr, Cdt { order: Order::Linear, ..logic }, run)?.for_models_only());
    }
    Ok(())
}

/// Rules whose whole graph is finite, for an explanation or a strategy that runs one calculus alone.
///
/// The tableau is finite if the formula has no model, and the finite search if it has one. So they race first.
pub(super) fn terminating(expr: &Expr, logic: Cdt, run: &mut Run) -> Result<BoxedRules<Intervals>, Interrupt> {
    let was_explaining = std::mem::take(&mut run.explaining);
    let tableau = |run: &mut Run| Rules::new(expr, logic, run).map(BoxedRules::new);
    let outcome = run.scoped(|run| {
        let mut searches = Shortcuts::new();
        add(&mut searches, expr, logic, run)?;
        engine::decide(searches.erased(), &|run| Ok(tableau(run)?.0), Strategy::OnTheFly, run)
    });
    run.explaining = was_explaining;
    match outcome?.map(AnyModel::take::<Intervals>) {
        Some(model) => Finite::towards(&model, expr, logic, run).map(BoxedRules::new),
        None => tableau(run),
    }
}
