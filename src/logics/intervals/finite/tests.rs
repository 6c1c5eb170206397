//! A decision races this search against the tableau, which would hide a model that it misses. So it runs alone here.

use super::*;
use crate::calculus::random::Signature;
use crate::calculus::{BoxedRules, Formula, Logic, Shortcuts};
use crate::engine::{self, Strategy};
use crate::logics::intervals::tableau::Rules;
use crate::run::Limits;
use crate::syntax::Relation;
use crate::testing::planted;

#[test]
fn on_a_given_structure_the_rules_say_what_the_checker_says() {
    let mut verdicts = [0, 0];
    for logic in [Order::Branching, Order::Linear]
        .map(Cdt::new)
        .into_iter()
        .flat_map(|logic| [logic, logic.strict()])
    {
        let samples = planted(logic, &Signature::default().size(6).states(6), 40, |expr| {
            expr.on_some(Relation::During)
        });
        for (model, formula) in samples
            .into_iter()
            .filter(|(model, _)| model.steps().all(|(a, b)| a < b))
        {
            let atom = Expr::atom("p");
            let diamonds = Relation::SPELLINGS.map(|(relation, _)| atom.clone().on_some(relation));
            for expr in formula
                .expr()
                .conjuncts()
                .into_iter()
                .chain(&diamonds)
                .flat_map(|expr| [expr.clone(), !expr])
            {
                let run = &mut Run::new(Limits::default(), None);
                let finite = Finite::towards(&model, &expr, logic, run).unwrap();
                let holds = has_state(finite, run);
                assert_eq!(
                    Ok(holds),
                    logic.check(&model, &Formula::admitted(expr.clone())),
                    "{expr} on {model}"
                );
                verdicts[usize::from(holds)] += 1;
            }
        }
    }
    assert!(verdicts[0] > 1000 && verdicts[1] > 1000, "{verdicts:?}");
}

fn has_state(mut finite: Finite, run: &mut Run) -> bool {
    matches!(
        finite.saturate(&Request::new(&finite.root()), run),
        Ok(Saturation::Open(_))
    )
}

#[test]
fn the_tableau_goes_on_when_the_sizes_run_out() {
    let logic = Cdt::new(Order::Linear).strict();
    let run = &mut Run::new(Limits::default(), None);
    let formula: Formula<Cdt> = "pi".parse().unwrap();
    let mut searches = Shortcuts::new();
    searches.add(Finite::new(formula.expr(), logic, Intervals::MOST_POINTS, run).unwrap());
    searches.set_first_slice(u64::MAX);
    let tableau = |run: &mut Run| Ok(BoxedRules::new(Rules::new(formula.expr(), logic, run)?).0);
    let decision =
        engine::Portfolio::new(searches.into_searches(), Strategy::OnTheFly).decide(&tableau, run);
    assert!(matches!(decision, Ok(engine::Decision::Refuted(_))));
    assert_eq!(
        run.partial_result.points_ruled_out,
        Some(Intervals::MOST_POINTS)
    );
}
