//! From terms to expressions: the connectives and temporal operators, with bounds spelled out.

use super::{Comparison, Demand, Head, Operator, Sort, Step, TermId, Terms, Time, Value, Window};
use crate::syntax::{Error, Expr, Grammar, Op};
use crate::text::allowance::Allowance;

/// Whether the term is made of formulas, and is no comparison or other leaf.
pub(super) fn is_connective(terms: &Terms, sorts: &[Sort], id: TermId) -> bool {
    match &terms[id].head {
        Head::Apply(
            Operator::Compare(Comparison::Equal | Comparison::Unequal) | Operator::Ahead,
        ) => terms[id]
            .operands
            .iter()
            .all(|operand| sorts[operand.index()] == Sort::Boolean),
        Head::Apply(operator) => operator.is_logical(),
        _ => false,
    }
}

/// For each term, whether it stands in `roots` as a formula, under connectives alone.
fn stands_as_formula(terms: &Terms, sorts: &[Sort], roots: &[TermId]) -> Vec<bool> {
    let mut stands = vec![false; terms.len()];
    for root in roots.iter() {
        stands[root.index()] = true;
    }
    for id in terms.ids().rev() {
        if stands[id.index()] && is_connective(terms, sorts, id) {
            for operand in terms[id].operands.iter() {
                stands[operand.index()] = true;
            }
        }
    }
    stands
}

fn proposition(terms: &Terms, sorts: &[Sort], id: TermId) -> Option<Expr> {
    match &terms[id].head {
        Head::Variable(name) if sorts[id.index()] == Sort::Boolean => Some(Expr::atom(name)),
        _ => terms[id]
            .constant()
            .as_ref()
            .and_then(Value::truth)
            .map(Expr::constant),
    }
}

/// The formulas in `roots` that are about values: comparisons, for the most part.
pub(crate) fn leaves(terms: &Terms, sorts: &[Sort], roots: &[TermId]) -> Vec<TermId> {
    let stands = stands_as_formula(terms, sorts, roots);
    let is_leaf =
        |&id: &TermId| !is_connective(terms, sorts, id) && proposition(terms, sorts, id).is_none();
    terms
        .ids()
        .filter(|id| stands[id.index()])
        .filter(is_leaf)
        .collect()
}

/// The expression for each of `roots`, with `leaf` giving those for the [`leaves`].
pub(crate) fn formulas(
    (terms, sorts): (&Terms, &[Sort]),
    roots: &[TermId],
    grammar: &Grammar,
    allowance: &mut Allowance,
    mut leaf: impl FnMut(TermId) -> Expr,
) -> Result<Vec<Expr>, Error> {
    let stands = stands_as_formula(terms, sorts, roots);
    let mut exprs = vec![Expr::constant(true); terms.len()];
    for id in terms.ids().filter(|id| stands[id.index()]) {
        let term = &terms[id];
        let operator = match &term.head {
            Head::Apply(operator) if is_connective(terms, sorts, id) => operator,
            _ => {
                exprs[id.index()] = proposition(terms, sorts, id).unwrap_or_else(|| leaf(id));
                continue;
            }
        };
        let first = exprs[term.operands[0].index()].clone();
        let last = exprs[term.operands[term.operands.len() - 1].index()].clone();
        exprs[id.index()] = match operator {
            Operator::Not => !first,
            Operator::And => first & last,
            Operator::Or => first | last,
            Operator::Implies => first.implies(last),
            Operator::Iff | Operator::Compare(Comparison::Equal) => first.iff(last),
            Operator::Xor | Operator::Compare(_) => !first.iff(last),
            Operator::Time(Time::Plain(op)) => {
                Expr::node(op.clone(), [first, last].into_iter().take(op.arity()))
            }
            Operator::Time(Time::StrongRelease) => last.clone().until(first & last),
            Operator::Time(Time::Window(window)) => {
                let moments = window.to.unwrap_or(window.from);
                let cost = usize::try_from(moments)
                    .unwrap_or(usize::MAX)
                    .saturating_mul(2);
                allowance.spend(cost, &format_args!("the bound {moments}"), &term.bytes)?;
                unrolled(
                    window,
                    (term.operands.len() == 2).then_some(&first),
                    &last,
                    grammar,
                )
            }
            Operator::Ahead | Operator::Case | Operator::Arithmetic(_) => first.next(),
        };
    }
    Ok(roots
        .iter()
        .map(|root| exprs[root.index()].clone())
        .collect())
}

/// `F[1:3] a` is `X (a | X (a | X a))`.
fn unrolled(window: &Window, meanwhile: Option<&Expr>, goal: &Expr, grammar: &Grammar) -> Expr {
    let step = |later: Expr| {
        let stepped = match window.step {
            Step::WeakNext if grammar.allows(&Op::WeakNext) => Expr::node(Op::WeakNext, [later]),
            Step::Next | Step::WeakNext => later.next(),
            Step::Previous => Expr::node(Op::Yesterday, [later]),
            Step::WeakPrevious => Expr::node(Op::WeakYesterday, [later]),
            Step::EveryNext => later.next().all_paths(),
            Step::SomeNext => later.next().some_path(),
        };
        if let Some(meanwhile) = meanwhile {
            meanwhile & stepped
        } else {
            stepped
        }
    };
    let within = match (window.to, window.demand) {
        (None, Demand::Some) => goal.clone().eventually(),
        (None, Demand::Each) => goal.clone().always(),
        (Some(to), Demand::Some) => {
            (window.from..to).fold(goal.clone(), |later, _| goal | step(later))
        }
        (Some(to), Demand::Each) => {
            (window.from..to).fold(goal.clone(), |later, _| goal & step(later))
        }
    };
    (0..window.from).fold(within, |later, _| step(later))
}
