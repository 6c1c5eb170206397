//! Lowers an expression to the normal form, and refuses what Definitions 7 and 8 do not derive.
//!
//! One pass from the atoms up gives each subformula its normal form and its [`Shape`]. A temporal
//! operator is in ECTL# only over operands of certain shapes.

use super::operator::Formulas;
use crate::dag::{Id, Junction};
use crate::run::{Interrupt, Reason, Run};
use crate::syntax::{Error, Expr, Op};
use smallvec::SmallVec;
use std::mem;
use std::ops::Not;

const NEEDS_QUANTIFIER: &str = "is a path formula, and needs `A` or `E` above it; \
    the logic ctlstar (`CtlStar`) takes it as it is";
const BAD_NESTING: &str = "is outside ECTL#: without a path quantifier between them, \
    temporal operators nest only as in `a U G b`, `G (a U b)`, `G (a | G b)` and `a U (b & F c)`; \
    the logic ctlstar (`CtlStar`) lets them nest freely";

/// A subformula in normal form.
#[derive(Clone)]
struct Lowered<'a> {
    formula: Junction,
    shape: Shape,
    /// For a path formula, a temporal operator in it that no quantifier governs.
    unquantified: Option<&'a Expr>,
}

impl Lowered<'_> {
    fn is_path(&self) -> bool {
        self.unquantified.is_some()
    }
}

/// What a formula looks like, as far as the temporal operator above it cares. The shape depends on
/// the syntax alone. `sign` is false for the negation of the formula that is shown.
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

impl Not for Shape {
    type Output = Self;

    fn not(mut self) -> Self {
        match &mut self {
            Self::Eventually { sign, .. }
            | Self::NowAndEventually { sign, .. }
            | Self::Until { sign, .. } => *sign = !*sign,
            Self::State | Self::Other => {}
        }
        self
    }
}

/// A path formula in normal form whose top operator is temporal.
#[derive(Clone, Copy)]
struct TemporalFormula {
    formula: Id,
    shape: Shape,
}

impl TemporalFormula {
    /// A formula that no further temporal operator may stand over.
    fn unnestable(formula: Id) -> Self {
        Self {
            formula,
            shape: Shape::Other,
        }
    }
}

impl Not for TemporalFormula {
    type Output = Self;

    fn not(self) -> Self {
        Self {
            formula: !self.formula,
            shape: !self.shape,
        }
    }
}

/// An operand of a connective, as a conjunct. `sign` is false if the conjunct is its negation.
struct Conjunct<'a> {
    operand: &'a Lowered<'a>,
    sign: bool,
}

impl<'a> Conjunct<'a> {
    fn asserted(operand: &'a Lowered<'a>) -> Self {
        Self {
            operand,
            sign: true,
        }
    }

    fn negated(operand: &'a Lowered<'a>) -> Self {
        Self {
            operand,
            sign: false,
        }
    }

    fn shape(&self) -> Shape {
        if self.sign {
            self.operand.shape
        } else {
            !self.operand.shape
        }
    }
}

/// A new DAG, and the normal form of `expr` in it.
///
/// Fails with [`Reason::OutsideLogic`] if `expr` is no state formula of ECTL#.
pub(crate) fn lower(expr: &Expr, run: &mut Run) -> Result<(Formulas, Id), Interrupt> {
    let mut dag = Formulas::new();
    let root = lower_into(&mut dag, expr, run)?;
    Ok((dag, root))
}

/// As [`lower`], into a DAG that exists.
pub(super) fn lower_into(dag: &mut Formulas, expr: &Expr, run: &mut Run) -> Result<Id, Interrupt> {
    let root = run.fold(expr, |expr, operands: &mut [Lowered<'_>], run| {
        match expr.op() {
            Op::AllPaths | Op::SomePath => {
                let is_universal = *expr.op() == Op::AllPaths;
                let path = as_path(&operands[0], dag, run);
                let formula = dag.all(path.signed(is_universal)).signed(is_universal);
                Ok(Lowered {
                    formula: formula.into(),
                    shape: Shape::State,
                    unquantified: None,
                })
            }
            op if op.is_temporal() => {
                let Some(temporal) = lower_temporal(expr, operands, dag, run) else {
                    return Err(refusal(expr, BAD_NESTING));
                };
                Ok(Lowered {
                    formula: temporal.formula.into(),
                    shape: temporal.shape,
                    unquantified: Some(expr),
                })
            }
            _ => Ok(lower_boolean(expr, operands, dag, run)),
        }
    })?;
    match root.unquantified {
        Some(temporal) => Err(refusal(temporal, NEEDS_QUANTIFIER)),
        None => Ok(dag.finish_junction(&root.formula, run)),
    }
}

fn refusal(expr: &Expr, reason: &str) -> Interrupt {
    Reason::OutsideLogic(Error::outside_logic(expr, reason)).into()
}

/// `lowered` as a path formula, even if it is a state formula.
fn as_path(lowered: &Lowered<'_>, dag: &mut Formulas, run: &Run) -> Id {
    let formula = dag.finish_junction(&lowered.formula, run);
    if lowered.is_path() {
        formula
    } else {
        dag.now(formula)
    }
}

/// Lowers an atom, a constant or a connective.
fn lower_boolean<'a>(
    expr: &Expr,
    operands: &mut [Lowered<'a>],
    dag: &mut Formulas,
    run: &Run,
) -> Lowered<'a> {
    let unquantified = operands.iter().find_map(|operand| operand.unquantified);
    let is_path = unquantified.is_some();
    let shape = if is_path {
        connective_shape(expr.op(), operands, dag, run)
    } else {
        Shape::State
    };
    let mut junctions = SmallVec::<[Junction; 2]>::new();
    for operand in operands {
        junctions.push(if is_path && !operand.is_path() {
            as_path(operand, dag, run).into()
        } else {
            operand.formula.take()
        });
    }
    let formula = dag
        .lower_builtin(expr, &mut junctions, run)
        .expect("the grammar has no other operator");
    Lowered {
        formula,
        shape,
        unquantified,
    }
}

/// The shape of a connective that has a path formula among its operands.
fn connective_shape(op: &Op, operands: &[Lowered<'_>], dag: &mut Formulas, run: &Run) -> Shape {
    match (op, operands) {
        (Op::Not, [a]) => !a.shape,
        (Op::And, [a, b]) => {
            conjunction_shape(Conjunct::asserted(a), Conjunct::asserted(b), dag, run)
        }
        (Op::Or, [a, b]) => {
            !conjunction_shape(Conjunct::negated(a), Conjunct::negated(b), dag, run)
        }
        (Op::Implies, [a, b]) => {
            !conjunction_shape(Conjunct::asserted(a), Conjunct::negated(b), dag, run)
        }
        _ => Shape::Other,
    }
}

/// The shape of `a & b`. It is `now & F goal` if one conjunct is a state formula, and the other has
/// that shape or is `F goal`.
fn conjunction_shape<'a>(a: Conjunct<'a>, b: Conjunct<'a>, dag: &mut Formulas, run: &Run) -> Shape {
    let mut state = a;
    let mut path = b;
    if state.operand.is_path() {
        mem::swap(&mut state, &mut path);
    }
    if state.operand.is_path() {
        return Shape::Other;
    }
    let (now, goal) = match path.shape() {
        Shape::Eventually { goal, sign: true } => (Id::TRUE, goal),
        Shape::NowAndEventually {
            now,
            goal,
            sign: true,
        } => (now, goal),
        _ => return Shape::Other,
    };
    let state = dag
        .finish_junction(&state.operand.formula, run)
        .signed(state.sign);
    Shape::NowAndEventually {
        now: dag.and([state, now]),
        goal,
        sign: true,
    }
}

/// Lowers a temporal operator. `None` if ECTL# does not have it over such operands.
fn lower_temporal(
    expr: &Expr,
    operands: &[Lowered<'_>],
    dag: &mut Formulas,
    run: &Run,
) -> Option<TemporalFormula> {
    let last = operands.last()?;
    dag.note_sources(expr, operands.iter().map(|operand| &operand.formula), run);
    let right = dag.finish_junction(&last.formula, run);
    let shape = last.shape;
    // `None` stands for the constant that makes `U` an `F`, or `R` a `G`.
    let left = match (expr.op(), expr.operands()[0].op(), operands) {
        (_, _, [_]) | (Op::Until, Op::True, _) | (Op::Release, Op::False, _) => None,
        (_, _, [left, _]) if !left.is_path() => Some(dag.finish_junction(&left.formula, run)),
        _ => return None,
    };
    match (expr.op(), shape) {
        (Op::Next, Shape::State) => Some(TemporalFormula::unnestable(dag.next(right))),
        (Op::Eventually | Op::Until, _) => lower_until(left, right, shape, dag),
        (Op::Always | Op::Release, _) => {
            Some(!lower_until(left.map(Id::not), !right, !shape, dag)?)
        }
        // `a W b` is `!(!b U (!a & !b))`.
        (Op::WeakUntil, Shape::State) => {
            let neither = dag.and([!left?, !right]);
            Some(!lower_until(Some(!right), neither, shape, dag)?)
        }
        // `a W π` is `a U π | G a`.
        (Op::WeakUntil, _) => {
            let until = lower_until(left, right, shape, dag)?.formula;
            let always = dag.always(left?);
            Some(TemporalFormula::unnestable(dag.or([until, always])))
        }
        _ => None,
    }
}

/// `left U right`, where `right` has `shape`; without `left`, `F right`.
fn lower_until(
    left: Option<Id>,
    right: Id,
    shape: Shape,
    dag: &mut Formulas,
) -> Option<TemporalFormula> {
    let hold = left.unwrap_or(Id::TRUE);
    let formula = match shape {
        Shape::State => {
            let goal = right;
            let sign = true;
            let shape = match left {
                Some(hold) => Shape::Until { hold, goal, sign },
                None => Shape::Eventually { goal, sign },
            };
            let formula = dag.until_then(hold, goal, Id::TRUE);
            return Some(TemporalFormula { formula, shape });
        }
        // `a U F b` is `F b`.
        Shape::Eventually { goal, sign: true } => dag.eventually(goal),
        Shape::NowAndEventually {
            now,
            goal,
            sign: true,
        } => dag.until_then(hold, now, goal),
        Shape::Eventually { goal, sign: false } => dag.until_always(hold, !goal),
        // `F !(a U b)` denies `G (a U b)`, which is `G (a | b) & G F b`.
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
    Some(TemporalFormula::unnestable(formula))
}
