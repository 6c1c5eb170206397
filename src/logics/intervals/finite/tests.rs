//! Tests of the finite search on its own. In a decision the tableau runs beside it, and would hide
//! a model that the finite search misses.

use super::FiniteSearch;
use crate::calculus::random::Signature;
use crate::calculus::{BoxedRules, Formula, Logic, SaturationRule, Shortcuts};
use crate::engine::{Decision, Portfolio, Strategy};
use crate::logics::intervals::tableau::Rules;
use crate::logics::intervals::{Cdt, Intervals, Order};
use crate::run::{Limits, Run};
use crate::sat::{Request, Saturation};
use crate::syntax::{Expr, Relation};
use crate::testing::planted;

#[test]
fn on_a_given_structure_the_rules_say_what_the_checker_says() {
    let branching = Cdt::new(Order::Branching);
    let linear = Cdt::new(Order::Linear);
    let signature = Signature::default().size(6).states(6);
    let diamonds = Relation::SPELLINGS.map(|(relation, _)| Expr::atom("p").on_some(relation));
    let mut true_count = 0;
    let mut false_count = 0;
    for logic in [branching, branching.strict(), linear, linear.strict()] {
        let samples = planted(logic, &signature, 40, |expr| expr.on_some(Relation::During));
        for (model, formula) in samples {
            let is_numbered_along_its_order = model.steps().all(|(a, b)| a < b);
            if !is_numbered_along_its_order {
                continue;
            }
            let exprs = formula.expr().conjuncts().into_iter().chain(&diamonds);
            for expr in exprs.flat_map(|expr| [expr.clone(), !expr]) {
                let holds = has_state(&model, &expr, logic);
                let checked = logic.check(&model, &Formula::admitted(expr.clone()));
                assert_eq!(Ok(holds), checked, "{expr} on {model}");
                if holds {
                    true_count += 1;
                } else {
                    false_count += 1;
                }
            }
        }
    }
    assert!(true_count > 1000, "{true_count}");
    assert!(false_count > 1000, "{false_count}");
}

/// Whether the search for `expr` finds a state when it is fixed to `model`.
fn has_state(model: &Intervals, expr: &Expr, logic: Cdt) -> bool {
    let run = &mut Run::new(Limits::default(), None);
    let mut search = FiniteSearch::towards(model, expr, logic, run).unwrap();
    let root = search.root();
    let saturation = search.saturate(&Request::new(&root), run);
    matches!(saturation, Ok(Saturation::Open(_)))
}

#[test]
fn the_tableau_goes_on_when_the_sizes_run_out() {
    let logic = Cdt::new(Order::Linear).strict();
    let run = &mut Run::new(Limits::default(), None);
    let formula: Formula<Cdt> = "pi".parse().unwrap();
    let mut searches = Shortcuts::new();
    searches.add(FiniteSearch::new(formula.expr(), logic, Intervals::MOST_POINTS, run).unwrap());
    searches.set_first_slice(u64::MAX);
    let tableau = |run: &mut Run| Ok(BoxedRules::new(Rules::new(formula.expr(), logic, run)?).0);
    let decision =
        Portfolio::new(searches.into_searches(), Strategy::OnTheFly).decide(&tableau, run);
    assert!(matches!(decision, Ok(Decision::Refuted(_))));
    assert_eq!(
        run.partial_result.points_ruled_out,
        Some(Intervals::MOST_POINTS)
    );
}
