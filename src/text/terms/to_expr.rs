//! Translates the connectives and temporal operators of terms to expressions, and unrolls bounded
//! operators.
//!
//! The translation stops at the *leaves*: the subformulas, such as comparisons, that are about the
//! values of variables.

use super::{Bounded, Comparison, Head, Operator, Quantifier, Sort, Step, Temporal, TermId, Terms};
use crate::syntax::{Error, Expr, Grammar, Op};
use crate::text::budget::ExpansionBudget;

/// What each step of a bounded operator costs: a connective and a step operator.
const NODES_PER_STEP: usize = 2;

/// Whether the term makes a formula of formulas. `=`, `!=` and `next` do so on Boolean operands.
pub(super) fn is_connective(terms: &Terms, sorts: &[Sort], id: TermId) -> bool {
    let term = &terms[id];
    let is_boolean = |operand: &TermId| sorts[operand.index()] == Sort::Boolean;
    match &term.head {
        Head::Apply(
            Operator::Compare(Comparison::Equal | Comparison::Unequal) | Operator::NextValue,
        ) => term.operands.iter().all(is_boolean),
        Head::Apply(operator) => operator.is_logical(),
        _ => false,
    }
}

/// The terms that `roots` reach through connectives alone, operands first.
pub(super) fn subformulas(
    terms: &Terms,
    sorts: &[Sort],
    roots: &[TermId],
) -> impl Iterator<Item = TermId> + use<> {
    let mut is_reached = vec![false; terms.len()];
    for root in roots {
        is_reached[root.index()] = true;
    }
    for id in terms.ids().rev() {
        if is_reached[id.index()] && is_connective(terms, sorts, id) {
            for operand in &terms[id].operands {
                is_reached[operand.index()] = true;
            }
        }
    }
    terms.ids().filter(move |id| is_reached[id.index()])
}

/// The expression for a Boolean variable or a constant.
fn proposition(terms: &Terms, sorts: &[Sort], id: TermId) -> Option<Expr> {
    match &terms[id].head {
        Head::Variable(name) if sorts[id.index()] == Sort::Boolean => Some(Expr::atom(name)),
        _ => terms[id].constant()?.truth().map(Expr::constant),
    }
}

/// The subformulas of `roots` that are neither connectives nor propositions.
pub(in crate::text) fn leaves(terms: &Terms, sorts: &[Sort], roots: &[TermId]) -> Vec<TermId> {
    subformulas(terms, sorts, roots)
        .filter(|&id| !is_connective(terms, sorts, id) && proposition(terms, sorts, id).is_none())
        .collect()
}

/// The expression for each of `roots`. `leaf_expr` gives the expression for each of the
/// [`leaves`].
pub(in crate::text) fn to_exprs(
    terms: &Terms,
    sorts: &[Sort],
    roots: &[TermId],
    grammar: &Grammar,
    budget: &mut ExpansionBudget,
    mut leaf_expr: impl FnMut(TermId) -> Expr,
) -> Result<Vec<Expr>, Error> {
    let mut exprs = vec![Expr::constant(true); terms.len()];
    for id in subformulas(terms, sorts, roots) {
        let term = &terms[id];
        let operator = match &term.head {
            Head::Apply(operator) if is_connective(terms, sorts, id) => operator,
            _ => {
                exprs[id.index()] = proposition(terms, sorts, id).unwrap_or_else(|| leaf_expr(id));
                continue;
            }
        };
        let arity = term.operands.len();
        let first = exprs[term.operands[0].index()].clone();
        let last = exprs[term.operands[arity - 1].index()].clone();
        exprs[id.index()] = match operator {
            Operator::Not => !first,
            Operator::And => first & last,
            Operator::Or => first | last,
            Operator::Implies => first.implies(last),
            Operator::Iff | Operator::Compare(Comparison::Equal) => first.iff(last),
            Operator::Xor | Operator::Compare(Comparison::Unequal) => !first.iff(last),
            Operator::NextValue => first.next(),
            Operator::Temporal(Temporal::Native(op)) => {
                Expr::node(op.clone(), [first, last].into_iter().take(op.arity()))
            }
            Operator::Temporal(Temporal::StrongRelease) => last.clone().until(first & last),
            Operator::Temporal(Temporal::Bounded(bounded)) => {
                let steps = bounded.to.unwrap_or(bounded.from);
                let cost = usize::try_from(steps)
                    .unwrap_or(usize::MAX)
                    .saturating_mul(NODES_PER_STEP);
                budget.spend(cost, format_args!("the bound {steps}"), &term.bytes)?;
                let meanwhile = (arity == 2).then_some(&first);
                unroll(bounded, meanwhile, &last, grammar)
            }
            Operator::Compare(_) | Operator::Case | Operator::Arithmetic(_) => {
                unreachable!("{operator:?} is no connective")
            }
        };
    }
    Ok(roots
        .iter()
        .map(|root| exprs[root.index()].clone())
        .collect())
}

/// Unrolls `F[1:3] a` to `X (a | X (a | X a))`. In a bounded until, `meanwhile` must hold before
/// each step.
fn unroll(bounded: &Bounded, meanwhile: Option<&Expr>, goal: &Expr, grammar: &Grammar) -> Expr {
    let step = |later: Expr| {
        let stepped = match bounded.step {
            Step::WeakNext if grammar.allows(&Op::WeakNext) => Expr::node(Op::WeakNext, [later]),
            Step::Next | Step::WeakNext => later.next(),
            Step::Previous => Expr::node(Op::Yesterday, [later]),
            Step::WeakPrevious => Expr::node(Op::WeakYesterday, [later]),
            Step::EveryNext => later.next().all_paths(),
            Step::SomeNext => later.next().some_path(),
        };
        match meanwhile {
            Some(meanwhile) => meanwhile & stepped,
            None => stepped,
        }
    };
    let within_bounds = match (bounded.to, bounded.quantifier) {
        (None, Quantifier::Some) => goal.clone().eventually(),
        (None, Quantifier::Each) => goal.clone().always(),
        (Some(to), Quantifier::Some) => {
            (bounded.from..to).fold(goal.clone(), |later, _| goal | step(later))
        }
        (Some(to), Quantifier::Each) => {
            (bounded.from..to).fold(goal.clone(), |later, _| goal & step(later))
        }
    };
    (0..bounded.from).fold(within_bounds, |later, _| step(later))
}
