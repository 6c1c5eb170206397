//! The search for a model with a single path. There `A` and `E` mean nothing, so it is a search in LTL.
//!
//! It decides a formula that never needs a second path. Every path of a model keeps what is said
//! of all paths, so if only one `E` has to be met, its witness is a model by itself.

use crate::calculus::Conclusion;
use crate::dag::{Dag, FormulaSet};
use crate::logics::branching::kripke::Kripke;
use crate::logics::linear::ltl::Propositional;
use crate::logics::linear::wolper::{Abstraction, Linear, Refinement};
use crate::model::Valuation;
use crate::run::{Interrupt, Run};
use crate::syntax::{Expr, Op};
use crate::util::heap_size::block;
use std::convert::Infallible;

/// What it means that no single path is a model.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SinglePath {
    Decides,
    Tries,
}

impl SinglePath {
    pub(super) fn of(expr: &Expr, run: &mut Run) -> Result<Self, Interrupt> {
        let needs = run.fold(expr, |expr, operands, _| Ok(Needs::of(expr.op(), operands)))?;
        // A path formula is itself about one path.
        let most = if needs.is_path {
            Witnesses::None
        } else {
            Witnesses::One
        };
        Ok(if needs.asserted <= most {
            Self::Decides
        } else {
            Self::Tries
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
        run.allocate(length * (size_of::<(Valuation, Vec<usize>)>() + block::<usize>(1)));
        let successors = (1..length)
            .chain([lasso.loop_start()])
            .map(|next| vec![next])
            .collect();
        Ok(Kripke::new(lasso.states().to_vec(), successors)
            .expect("each state of a lasso has a next one"))
    }

    fn refuted(&mut self, _: &mut Run) -> Result<Refinement<Self>, Interrupt> {
        Ok(Refinement::Done(match self {
            Self::Decides => Conclusion::Unsatisfiable,
            Self::Tries => Conclusion::Inconclusive,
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
    fn and(self, other: Self) -> Self {
        if self.min(other) == Self::None {
            self.max(other)
        } else {
            Self::Many
        }
    }

    /// For a formula that is asked of other states, or of other paths.
    fn repeated(self) -> Self {
        self.and(self)
    }
}

#[derive(Clone, Copy)]
struct Needs {
    asserted: Witnesses,
    denied: Witnesses,
    /// Whether it has a temporal operator that no quantifier governs.
    is_path: bool,
}

impl Needs {
    const NOTHING: Self = Self {
        asserted: Witnesses::None,
        denied: Witnesses::None,
        is_path: false,
    };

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

    fn on_some_path(self) -> Self {
        Self {
            asserted: self.asserted.and(Witnesses::One),
            denied: self.denied.repeated(),
            is_path: false,
        }
    }
}
