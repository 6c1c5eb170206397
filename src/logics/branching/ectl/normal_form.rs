//! From an expression to the normal form, refusing what Definitions 7 and 8 do not derive.

use super::operator::Formulas;
use crate::dag::{Id, Junction};
use crate::run::{Interrupt, Reason, Run};
use crate::syntax::{Error, Expr, Op};

#[derive(Clone)]
struct Lowered<'a> {
    formula: Junction,
    shape: Shape,
    /// For a path formula: a temporal operator in it that no quantifier governs.
    loose: Option<&'a Expr>,
}

/// What a formula looks like, as far as the temporal operator above it cares. It depends on the
/// syntax alone. `sign` is false for the negation of the shape.
#[derive(Clone, Copy)]
enum Shape {
    State,
    /// `F goal`
    Eventually {
        goal: Id,
        sign: bool,
    },
    /// `now & F goal`
    NowAndEventually {
        now: Id,
        goal: Id,
        sign: bool,
    },
    /// `hold U goal`
    Until {
        hold: Id,
        goal: Id,
        sign: bool,
    },
    Other,
}

impl Shape {
    fn signed(mut self, keep: bool) -> Self {
        if let Self::Eventually { sign, .. }
        | Self::NowAndEventually { sign, .. }
        | Self::Until { sign, .. } = &mut self
        {
            *sign = *sign == keep;
        }
        self
    }
}

/// Fails with [`Reason::OutsideLogic`] if `expr` is no state formula of ECTL#.
pub(crate) fn lower(expr: &Expr, run: &mut Run) -> Result<(Formulas, Id), Interrupt> {
    let mut dag = Formulas::new();
    lower_into(&mut dag, expr, run).map(|root| (dag, root))
}

pub(super) fn lower_into(dag: &mut Formulas, expr: &Expr, run: &mut Run) -> Result<Id, Interrupt> {
    let root = run.fold(expr, |expr, operands: &mut [Lowered<'_>], run| {
        match expr.op() {
            op @ (Op::AllPaths | Op::SomePath) => {
                let sign = *op == Op::AllPaths;
                let path = as_path(&operands[0], dag, run);
                Ok(Lowered {
                    formula: dag.all(path.signed(sign)).signed(sign).into(),
                    shape: Shape::State,
                    loose: None,
                })
            }
            op if op.is_temporal() => {
                let (formula, shape) =
                    temporal(expr, operands, dag, run).ok_or_else(|| refusal(expr, NESTING))?;
                Ok(Lowered {
                    formula: formula.into(),
                    shape,
                    loose: Some(expr),
                })
            }
            _ => Ok(boolean(expr, operands, dag, run)),
        }
    })?;
    match root.loose {
        Some(loose) => Err(refusal(loose, LOOSE)),
        None => Ok(dag.finish(&root.formula, run)),
    }
}

const LOOSE: &str = "is a path formula, and needs `A` or `E` above it; the logic ctlstar (`CtlStar`) takes it as it is";
const NESTING: &str = "is outside ECTL#: without a path quantifier between them, temporal operators nest only as in \
                       `a U G b`, `G (a U b)`, `G (a | G b)` and `a U (b & F c)`; \
                       the logic ctlstar (`CtlStar`) lets them nest freely";

fn refusal(expr: &Expr, reason: &str) -> Interrupt {
    Reason::OutsideLogic(Error::outside_logic(expr, reason)).into()
}

fn as_path(lowered: &Lowered<'_>, dag: &mut Formulas, run: &Run) -> Id {
    let formula = dag.finish(&lowered.formula, run);
    if lowered.loose.is_some() {
        formula
    } else {
        dag.now(formula)
    }
}

fn boolean<'a>(
    expr: &Expr,
    operands: &mut [Lowered<'a>],
    dag: &mut Formulas,
    run: &Run,
) -> Lowered<'a> {
    let loose = operands.iter().find_map(|operand| operand.loose);
    let shape = match (expr.op(), &*operands) {
        _ if loose.is_none() => Shape::State,
        (Op::Not, [a]) => a.shape.signed(false),
        (Op::And, [a, b]) => conjoined([(a, true), (b, true)], dag, run),
        (Op::Or, [a, b]) => conjoined([(a, false), (b, false)], dag, run).signed(false),
        (Op::Implies, [a, b]) => conjoined([(a, true), (b, false)], dag, run).signed(false),
        _ => Shape::Other,
    };
    let junction = |operand: &mut Lowered<'_>| match (loose, operand.loose) {
        (Some(_), None) => as_path(operand, dag, run).into(),
        _ => operand.formula.take(),
    };
    let mut junctions: smallvec::SmallVec<[Junction; 2]> =
        operands.iter_mut().map(junction).collect();
    let formula = dag
        .apply(expr, &mut junctions, run)
        .expect("the grammar has no other operator");
    Lowered {
        formula,
        shape,
        loose,
    }
}

/// The shape of a conjunction of two formulas, each with a sign.
fn conjoined(mut sides: [(&Lowered<'_>, bool); 2], dag: &mut Formulas, run: &Run) -> Shape {
    sides.sort_by_key(|(side, _)| side.loose.is_some());
    let [(state, state_sign), (path, path_sign)] = sides;
    let (before, goal) = match (state.shape, path.shape.signed(path_sign)) {
        (Shape::State, Shape::Eventually { goal, sign: true }) => (Id::TRUE, goal),
        (
            Shape::State,
            Shape::NowAndEventually {
                now,
                goal,
                sign: true,
            },
        ) => (now, goal),
        _ => return Shape::Other,
    };
    let state = dag.finish(&state.formula, run).signed(state_sign);
    Shape::NowAndEventually {
        now: dag.and([state, before]),
        goal,
        sign: true,
    }
}

fn temporal(
    expr: &Expr,
    operands: &[Lowered<'_>],
    dag: &mut Formulas,
    run: &Run,
) -> Option<(Id, Shape)> {
    let last = operands.last()?;
    dag.note_sources(expr, operands.iter().map(|operand| &operand.formula), run);
    let right = dag.finish(&last.formula, run);
    let shape = last.shape;
    // `None` stands for the constant that makes `U` an `F`, or `R` a `G`.
    let left = match (expr.op(), expr.operands()[0].op(), operands) {
        (_, _, [_]) | (Op::Until, Op::True, _) | (Op::Release, Op::False, _) => None,
        (_, _, [left, _]) if left.loose.is_none() => Some(dag.finish(&left.formula, run)),
        _ => return None,
    };
    let negated = |(formula, shape): (Id, Shape)| (!formula, shape.signed(false));
    match (expr.op(), shape) {
        (Op::Next, Shape::State) => Some((dag.next(right), Shape::Other)),
        (Op::Eventually | Op::Until, _) => until(left, right, shape, dag),
        (Op::Always | Op::Release, _) => {
            until(left.map(|left| !left), !right, shape.signed(false), dag).map(negated)
        }
        (Op::WeakUntil, Shape::State) => {
            until(Some(!right), dag.and([!left?, !right]), shape, dag).map(negated)
        }
        (Op::WeakUntil, _) => {
            let cases = [until(left, right, shape, dag)?.0, dag.always(left?)];
            Some((dag.or(cases), Shape::Other))
        }
        _ => None,
    }
}

/// `left U right`, where `right` has `shape`; without `left`, `F right`.
fn until(left: Option<Id>, right: Id, shape: Shape, dag: &mut Formulas) -> Option<(Id, Shape)> {
    let hold = left.unwrap_or(Id::TRUE);
    let formula = match shape {
        Shape::State => {
            let shape = left.map_or(
                Shape::Eventually {
                    goal: right,
                    sign: true,
                },
                |hold| Shape::Until {
                    hold,
                    goal: right,
                    sign: true,
                },
            );
            return Some((dag.until_then(hold, right, Id::TRUE), shape));
        }
        Shape::Eventually { goal, sign: true } => dag.eventually(goal),
        Shape::NowAndEventually {
            now,
            goal,
            sign: true,
        } => dag.until_then(hold, now, goal),
        Shape::Eventually { goal, sign: false } => dag.until_always(hold, !goal),
        // G (a U b) is G (a | b) & G F b.
        Shape::Until {
            hold,
            goal,
            sign: false,
        } if left.is_none() => {
            let either = dag.or([hold, goal]);
            let parts = [dag.always(either), dag.recurs(goal)];
            !dag.and(parts)
        }
        _ => return None,
    };
    Some((formula, Shape::Other))
}
