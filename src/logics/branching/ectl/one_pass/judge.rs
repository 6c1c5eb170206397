//! The game as the judge of a uniform set that the one-pass tableau cannot settle.

use crate::calculus::{AnyModel, Formula, Logic, Shortcuts};
use crate::dag::{FormulaSet, Id, View};
use crate::engine::{Decision, Portfolio, Strategy};
use crate::explain::{Cause, Label, State, Step};
use crate::logics::branching::ectl::Ectl;
use crate::logics::branching::ectl::operator::{Formulas, Operator};
use crate::logics::branching::kripke::Kripke;
use crate::run::{Interrupt, Run};
use crate::syntax::Expr;
use crate::util::hash::Map;

/// Uniform sets, each with a model if it has one.
pub(super) type Judgements = Map<FormulaSet, Option<Kripke>>;

/// Decides `formula` as the default strategy does.
pub(super) fn play(formula: &Formula<Ectl>, run: &mut Run) -> Result<Option<Kripke>, Interrupt> {
    let was_explaining = std::mem::replace(&mut run.explaining, false);
    let outcome = run.scoped(|run| {
        let mut shortcuts = Shortcuts::new();
        Ectl.shortcuts(formula, &mut shortcuts, run)?;
        let rules = |run: &mut Run| Ok(Ectl.boxed_rules(formula, run)?.0);
        Portfolio::new(shortcuts.into_searches(), Strategy::OnTheFly)
            .decide(&rules, run)
            .map(Decision::model)
    });
    run.explaining = was_explaining;
    Ok(outcome?.map(AnyModel::take))
}

/// The last step of a branch that ends in a judged set.
pub(super) fn step(model: Option<&Kripke>) -> Step {
    Step::new(
        "game",
        if model.is_some() {
            "this set has a model"
        } else {
            "this set has no model"
        },
        [],
    )
}

/// The whole tableau of a formula that only the game has looked at.
pub(super) fn label(formula: String, model: Option<&Kripke>) -> Label {
    let dead = model.is_none().then_some(Cause::Clash);
    let state = State {
        steps: vec![step(model)],
        successors: Vec::new(),
        dead: dead.clone(),
    };
    Label {
        demands: vec![formula],
        states: vec![state],
        refutation: Vec::new(),
        dead,
    }
}

/// The conjunction of a uniform set, as a formula of its own.
pub(super) fn conjunction(
    dag: &Formulas,
    set: &FormulaSet,
    run: &mut Run,
) -> Result<Formula<Ectl>, Interrupt> {
    // For each positive formula that has been met, its expression.
    let mut written: Map<Id, Expr> = Map::default();
    let signed = |written: &Map<Id, Expr>, formula: Id| {
        let expr = written.get(&formula.positive())?.clone();
        Some(if formula.is_positive() { expr } else { !expr })
    };
    let mut stack: Vec<Id> = set.iter().map(Id::positive).collect();
    while let Some(&formula) = stack.last() {
        run.step(8)?;
        let operands = operands(dag, formula);
        let known: Option<Vec<Expr>> = operands
            .iter()
            .map(|&operand| signed(&written, operand))
            .collect();
        match known {
            Some(operands) => {
                written
                    .entry(formula)
                    .or_insert_with(|| write(dag, formula, operands));
                stack.pop();
            }
            None => stack.extend(
                operands
                    .into_iter()
                    .map(Id::positive)
                    .filter(|operand| !written.contains_key(operand)),
            ),
        }
    }
    Ok(Formula::admitted(Expr::conjunction(
        set.iter().filter_map(|formula| signed(&written, formula)),
    )))
}

fn operands(dag: &Formulas, positive: Id) -> Vec<Id> {
    match dag.view(positive) {
        View::And(conjuncts) => conjuncts.to_vec(),
        View::Next(operand) => vec![operand],
        View::Own(
            &(Operator::All(operand) | Operator::Now(operand) | Operator::Recurs(operand)),
            _,
        ) => vec![operand],
        View::Own(&Operator::Until { hold, goal, then }, _) => vec![hold, goal, then],
        _ => Vec::new(),
    }
}

/// The expression for a formula, from those of its [`operands`].
fn write(dag: &Formulas, positive: Id, operands: Vec<Expr>) -> Expr {
    match (dag.view(positive), &operands[..]) {
        (View::Constant(value), _) => Expr::constant(value),
        (View::Atom(name, _), _) => Expr::atom(name.clone()),
        (View::And(_), _) => Expr::conjunction(operands),
        (View::Next(_), [state]) => state.clone().next(),
        (View::Own(Operator::All(_), _), [path]) => path.clone().all_paths(),
        (View::Own(Operator::Now(_), _), [state]) => state.clone(),
        (View::Own(Operator::Recurs(_), _), [state]) => state.clone().eventually().always(),
        (View::Own(Operator::Until { .. }, _), [hold, goal, then]) => {
            hold.clone().until(goal & then.clone().eventually())
        }
        _ => unreachable!("a uniform set holds only formulas in normal form"),
    }
}
