//! The game as an oracle for a uniform set that the one-pass tableau cannot settle.
//!
//! The set is written back as an expression, which the default portfolio then decides.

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
use std::mem;

/// The uniform sets that the game has decided, each with a model if it has one.
pub(super) type DecidedSets = Map<FormulaSet, Option<Kripke>>;

/// Decides `formula` as the default strategy does.
pub(super) fn decide(formula: &Formula<Ectl>, run: &mut Run) -> Result<Option<Kripke>, Interrupt> {
    let was_explaining = mem::replace(&mut run.explaining, false);
    let outcome = run.with_scoped_memory(|run| {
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

/// The last step of a branch that ends in a decided set.
pub(super) fn step(model: Option<&Kripke>) -> Step {
    let verdict = match model {
        Some(_) => "this set has a model",
        None => "this set has no model",
    };
    Step::new("game", verdict, [])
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
    // The expression of each positive formula that has been written.
    let mut written: Map<Id, Expr> = Map::default();
    let mut stack: Vec<Id> = set.iter().map(Id::positive).collect();
    while let Some(&formula) = stack.last() {
        run.step(8)?;
        let operands = operands(dag, formula);
        let written_operands: Option<Vec<Expr>> = operands
            .iter()
            .map(|&operand| lookup(&written, operand))
            .collect();
        if let Some(operands) = written_operands {
            written
                .entry(formula)
                .or_insert_with(|| write(dag, formula, operands));
            stack.pop();
        } else {
            let positive = operands.into_iter().map(Id::positive);
            stack.extend(positive.filter(|operand| !written.contains_key(operand)));
        }
    }
    let conjuncts = set
        .iter()
        .map(|formula| lookup(&written, formula).expect("each member has been written"));
    Ok(Formula::admitted(Expr::conjunction(conjuncts)))
}

/// The expression for `formula`, if that of its positive form has been written.
fn lookup(written: &Map<Id, Expr>, formula: Id) -> Option<Expr> {
    let expr = written.get(&formula.positive())?.clone();
    Some(if formula.is_positive() { expr } else { !expr })
}

/// The operands of a positive formula in normal form.
fn operands(dag: &Formulas, positive: Id) -> Vec<Id> {
    debug_assert!(positive.is_positive());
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
