//! Three-valued evaluation with a two-valued checker: an under- and an over-approximation of an
//! outline.
//!
//! Where the values do not determine a comparison `c`, its placeholder is false and the atom `c?`
//! is true. So `c` is surely true where `c` holds, and possibly true where `c | c?` does. Negation
//! exchanges the two bounds.

use crate::syntax::{Expr, Name, Op};

#[derive(Clone)]
pub(super) struct Bounds {
    /// If this holds, the outline is true whatever the undetermined comparisons are.
    pub(super) surely: Expr,
    /// If this fails, the outline is false whatever the undetermined comparisons are.
    pub(super) possibly: Expr,
}

impl Bounds {
    pub(super) fn of(symbolic: &Expr, is_placeholder: impl Fn(&Name) -> bool) -> Self {
        symbolic.fold(|expr, operands: &[Self]| match (expr.op(), operands) {
            (Op::Atom(atom), _) if is_placeholder(atom) => Self {
                surely: expr.clone(),
                possibly: expr | Expr::atom(undetermined(atom)),
            },
            (Op::Not, [operand]) => Self {
                surely: !&operand.possibly,
                possibly: !&operand.surely,
            },
            (Op::Implies, [left, right]) => left.implies(right),
            (Op::Iff, [left, right]) => {
                let forward = left.implies(right);
                let backward = right.implies(left);
                Self {
                    surely: forward.surely & backward.surely,
                    possibly: forward.possibly & backward.possibly,
                }
            }
            // Every other operator is monotone.
            (op, _) => {
                let surely = operands.iter().map(|operand| operand.surely.clone());
                let possibly = operands.iter().map(|operand| operand.possibly.clone());
                Self {
                    surely: Expr::node(op.clone(), surely),
                    possibly: Expr::node(op.clone(), possibly),
                }
            }
        })
    }

    fn implies(&self, other: &Self) -> Self {
        Self {
            surely: self.possibly.clone().implies(&other.surely),
            possibly: self.surely.clone().implies(&other.possibly),
        }
    }
}

/// The atom that is true where the values do not determine the comparison of `placeholder`.
pub(super) fn undetermined(placeholder: &Name) -> Name {
    format!("{}?", placeholder.as_str()).into()
}
