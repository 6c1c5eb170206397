//! The search for a model with a single path. In such a model `A` and `E` mean nothing, so this is
//! a reduction to LTL.
//!
//! The search is complete for a formula that never needs a second path. Every path of a model
//! satisfies what is said of all paths. So if only one `E` has to be met, its witness is a model by
//! itself.

use crate::calculus::Conclusion;
use crate::dag::{Dag, FormulaSet};
use crate::logics::branching::kripke::Kripke;
use crate::logics::linear::ltl::Propositional;
use crate::logics::linear::wolper::{Abstraction, Linear, Refinement};
use crate::model::Valuation;
use crate::run::{Interrupt, Run};
use crate::syntax::{Expr, Op};
use crate::util::heap_size::block_bytes;
use std::convert::Infallible;

/// The abstraction of a formula by the LTL formula without its quantifiers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SinglePath {
    /// If the formula has a model, it has one with a single path.
    Complete,
    /// The formula may need several paths, so the search finds only models.
    Incomplete,
}

impl SinglePath {
    pub(super) fn of(expr: &Expr, run: &mut Run) -> Result<Self, Interrupt> {
        let counts = run.fold(expr, |expr, operands, _| {
            Ok(WitnessCounts::of(expr.op(), operands))
        })?;
        // A path formula uses up the one path itself.
        let allowed = if counts.is_path {
            Witnesses::None
        } else {
            Witnesses::One
        };
        Ok(if counts.asserted <= allowed {
            Self::Complete
        } else {
            Self::Incomplete
        })
    }

    pub(super) fn rules(self, expr: &Expr, run: &mut Run) -> Result<Linear<Self>, Interrupt> {
        let mut dag = Dag::new();
        let root = dag.lower(expr, run, |_, _quantifier, scope| scope[0])?;
        Ok(Linear::new(dag, root, self))
    }
}

impl Abstraction for SinglePath {
    type Fact = Infallible;
    type Model = Kripke;

    fn model(
        &self,
        dag: &Dag<Infallible>,
        states: &[&FormulaSet],
        loop_start: usize,
        run: &mut Run,
    ) -> Result<Kripke, Interrupt> {
        let lasso = Propositional.model(dag, states, loop_start, run)?;
        let length = lasso.states().len();
        run.allocate(length * (size_of::<(Valuation, Vec<usize>)>() + block_bytes::<usize>(1)));
        let successors = (1..length)
            .chain([lasso.loop_start()])
            .map(|next| vec![next])
            .collect();
        Ok(Kripke::new(lasso.states().to_vec(), successors)
            .expect("each state of a lasso has a next one"))
    }

    fn refuted(&mut self, _: &mut Run) -> Result<Refinement<Self>, Interrupt> {
        Ok(Refinement::Done(match self {
            Self::Complete => Conclusion::Unsatisfiable,
            Self::Incomplete => Conclusion::Inconclusive,
        }))
    }
}

/// How many paths a formula may need as witnesses of its `E`s.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Witnesses {
    None,
    /// One, from the present state.
    One,
    Many,
}

impl Witnesses {
    /// The count for a conjunction.
    fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::None, count) | (count, Self::None) => count,
            _ => Self::Many,
        }
    }

    /// The count for a formula that is asked of other states, or of other paths.
    fn repeated(self) -> Self {
        self.and(self)
    }
}

/// The witnesses that a formula may need, and those that its negation may need.
#[derive(Clone, Copy)]
struct WitnessCounts {
    asserted: Witnesses,
    denied: Witnesses,
    /// Whether the formula has a temporal operator that no quantifier governs.
    is_path: bool,
}

impl WitnessCounts {
    const NOTHING: Self = Self {
        asserted: Witnesses::None,
        denied: Witnesses::None,
        is_path: false,
    };

    /// The counts of a formula, from those of its operands.
    fn of(op: &Op, operands: &[Self]) -> Self {
        match (op, operands) {
            (Op::Not, &[a]) => a.negated(),
            (Op::And, &[a, b]) => a.and(b),
            (Op::Or, &[a, b]) => a.or(b),
            (Op::Implies, &[a, b]) => a.negated().or(b),
            (Op::Iff, &[a, b]) => a.and(b).or(a.negated().and(b.negated())),
            (Op::SomePath, &[a]) => a.on_some_path(),
            (Op::AllPaths, &[a]) => a.negated().on_some_path().negated(),
            (_, []) => Self::NOTHING,
            // Every temporal operator is monotone in its operands.
            _ => {
                let all = operands
                    .iter()
                    .fold(Self::NOTHING, |all, &operand| all.and(operand));
                Self {
                    asserted: all.asserted.repeated(),
                    denied: all.denied.repeated(),
                    is_path: true,
                }
            }
        }
    }

    fn negated(self) -> Self {
        Self {
            asserted: self.denied,
            denied: self.asserted,
            ..self
        }
    }

    fn and(self, other: Self) -> Self {
        Self {
            asserted: self.asserted.and(other.asserted),
            denied: self.denied.max(other.denied),
            is_path: self.is_path || other.is_path,
        }
    }

    fn or(self, other: Self) -> Self {
        self.negated().and(other.negated()).negated()
    }

    /// The counts of `E` over this formula.
    fn on_some_path(self) -> Self {
        Self {
            asserted: self.asserted.and(Witnesses::One),
            denied: self.denied.repeated(),
            is_path: false,
        }
    }
}
