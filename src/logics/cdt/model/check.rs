//! Verifies the class of an order, and evaluates a formula on it. Derived operators are evaluated
//! from the endpoints that define them, not through `C`, `D` and `T`.

use super::{Intervals, Order};
use crate::bits::Bits;
use crate::model::{ModelError, connective, require};
use crate::syntax::{Expr, Op, Relation};

/// The structures that count as models.
#[derive(Clone, Copy)]
pub(crate) struct Class {
    pub(crate) order: Order,
    pub(crate) is_strict: bool,
}

fn verify(model: &Intervals, class: Class) -> Result<(), ModelError> {
    let points = || 0..model.points();
    for (c, d) in points()
        .flat_map(|d| (0..d).map(move |c| (c, d)))
        .filter(|&(c, d)| !model.is_before(c, d) && !model.is_before(d, c))
    {
        require!(class.order == Order::Branching, "the order is not linear: {c} and {d} are not comparable");
        let below = points().find(|&a| model.is_before(a, c) && model.is_before(a, d));
        let above = points().find(|&b| model.is_before(c, b) && model.is_before(d, b));
        if let Some((a, b)) = below.zip(above) {
            return Err(ModelError::new(format!(
                "the interval [{a}, {b}] is not linear: {c} and {d} are not comparable"
            )));
        }
    }
    require!(
        !class.is_strict || model.start().0 != model.start().1,
        "the start is a point, which the strict semantics lacks"
    );
    Ok(())
}

/// Whether `[c, d]` stands in `relation` to `[a, b]`.
fn related(model: &Intervals, relation: Relation, (a, b): (usize, usize), (c, d): (usize, usize)) -> bool {
    let before = |x, y| model.is_before(x, y);
    match relation {
        Relation::After => b == c && c != d,
        Relation::AfterInverse => d == a && c != d,
        Relation::Later => before(b, c) && c != d,
        Relation::LaterInverse => before(d, a) && c != d,
        Relation::Begins => a == c && before(d, b),
        Relation::BeginsInverse => a == c && before(b, d),
        Relation::Ends => b == d && before(a, c),
        Relation::EndsInverse => b == d && before(c, a),
        Relation::During => before(a, c) && before(d, b),
        Relation::DuringInverse => before(c, a) && before(b, d),
        Relation::Overlaps => before(a, c) && before(c, b) && before(b, d),
        Relation::OverlapsInverse => before(c, a) && before(a, d) && before(d, b),
        Relation::RightNeighbour => b == c,
        Relation::LeftNeighbour => d == a,
    }
}

pub(crate) fn holds(model: &Intervals, formula: &Expr, class: Class) -> Result<bool, ModelError> {
    verify(model, class)?;
    let n = model.points();
    let exists = |a, b| model.is_before(a, b) || (a == b && !class.is_strict);
    let is_unit = |a, b| model.is_before(a, b) && !(0..n).any(|m| model.is_before(a, m) && model.is_before(m, b));
    // `[a, b]` has the position `a * n + b`. What stands at a pair that is no interval means nothing.
    let table = |value: &dyn Fn(usize, usize) -> bool| {
        Bits::from_fn(n * n, |position| exists(position / n, position % n) && value(position / n, position % n))
    };
    let on = |truth: &Bits, a, b| exists(a, b) && truth.get(a * n + b);
    let some = |relation, truth: &Bits| {
        let witnesses: Vec<(usize, usize)> =
            truth.ones().map(|position| (position / n, position % n)).filter(|&(c, d)| exists(c, d)).collect();
        table(&|a, b| witnesses.iter().any(|&other| related(model, relation, (a, b), other)))
    };
    let truth = formula.fold(|expr, operands: &[Bits]| match (expr.op(), operands) {
        (Op::Atom(name), _) => {
            let mut truth = Bits::filled(n * n, false);
            model.valuations().for_each(|((a, b), valuation)| truth.set(a * n + b, valuation.holds(name.as_str())));
            truth
        }
        (Op::Point, _) => table(&|a, b| a == b),
        (Op::Unit, _) => table(&is_unit),
        (Op::Tail, [rest]) => table(&|a, b| (0..n).any(|m| on(rest, m, b) && is_unit(a, m))),
        (Op::Chop, [left, right]) => table(&|a, b| (0..n).any(|m| on(left, a, m) && on(right, m, b))),
        (Op::ExtendLeft, [left, right]) => table(&|a, b| (0..n).any(|m| on(left, m, a) && on(right, m, b))),
        (Op::ExtendRight, [left, right]) => table(&|a, b| (0..n).any(|m| on(left, b, m) && on(right, a, m))),
        (&Op::SomeInterval(relation), [other]) => some(relation, other),
        (&Op::EveryInterval(relation), [other]) => some(relation, &other.complement()).complement(),
        (op, _) => connective(op, operands, n * n).expect("the grammar has no other operator"),
    });
    Ok(on(&truth, model.start().0, model.start().1))
}
