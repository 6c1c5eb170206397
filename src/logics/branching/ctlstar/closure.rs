//! The formulas of CTL*: those of ECTL#, and quantifiers over path formulas that nest freely.
//!
//! A *nested* path formula is a formula of LTL whose atoms are state formulas. It is built from the
//! DAG's own `X`, `U` and `R`. A *flat* path formula is one of ECTL#, with that logic's operators.
//!
//! The closure is far too large to list, so formulas are made on demand, and hash-consed.

use super::class::Class;
use super::quantify::Universal;
use super::safra_tree::SafraTree;
use super::trace::{Move, Trace, TraceStatus};
use crate::dag::{Costs, Id, View};
use crate::logics::branching::ectl::{Formulas, Operator, Path};
use crate::run::{Reservation, Run};
use crate::util::hash::{Interner, Map};
use std::mem;

/// An estimate of the memory of an entry in one of the caches of a [`Closure`].
const BYTES_PER_CACHE_ENTRY: usize = 20;
/// The costs of `Y a` and of its negation, which are those of an atom.
const ATOM_COSTS: Costs = Costs {
    asserted: 0,
    negated: 0,
};
/// The costs of the operators that only the rules make, asserted and negated.
const DEFAULT_COSTS: Costs = Costs {
    asserted: 2,
    negated: 2,
};

/// An operator beyond those of ECTL#.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum StarOperator {
    /// `A nested`; negated, `E !nested`.
    All(Id),
    /// The nested formula holds along a path that this state must have.
    Along(Path, Id),
    /// The propositional formula was true a step before.
    Yesterday(Id),
    /// The state formula holds, and this path is the chain of its witnesses.
    Chain(Path, Id),

    /// `A block`, with what the builder has undertaken for the traces through it.
    Traced(Trace),
    /// `A partial`, where `partial` is a block that has been unfolded, and some of whose state
    /// formulas have got a value. `source` is that block, if its traces need tracking.
    Stepping { partial: Id, source: Option<Trace> },
    /// One case of a step: the state asserts `guard`, which leaves `stepping`.
    Case { guard: Id, stepping: Id },
    /// Within an unfolded block: this release is kept for the next state.
    Kept(Id),
    /// A step of a trace that stays within its core.
    Move(Move),

    /// The Safra tree of the traces within a core.
    History { core: Id, tree: SafraTree },
    /// The mark that the node of this age had the same age a step before.
    Lives { core: Id, age: usize },
    /// The mark that the node of this age has just reached a breakpoint.
    Breakpoint { core: Id, age: usize },
}

/// Whether path formulas are rewritten into ECTL# where that is possible.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rewriting {
    On,
    Off,
}

/// The formulas of one game, and what has been worked out about them.
pub(super) struct Closure {
    pub(super) dag: Formulas,
    pub(super) rewriting: Rewriting,
    /// What each [`Operator::External`] stands for.
    operators: Interner<StarOperator>,
    /// The memory that these operators hold outside their table.
    operator_bytes: usize,
    pub(super) reservation: Reservation,
    /// The steps spent on filling the caches below, and not yet counted by the run.
    pub(super) work: usize,
    /// The class of each nested formula that has been looked at, and of its subformulas.
    pub(super) classes: Map<Id, Class>,
    /// For a positive nested formula, an equivalent flat formula, if one was found.
    pub(super) flattened: Map<Id, Option<Id>>,
    /// The same for `G F` of a nested formula.
    pub(super) recurrences: Map<Id, Option<Id>>,
    /// For a nested formula `π`, the state formula that `A π` has become.
    pub(super) universals: Map<Id, Universal>,
    /// The `a` of each `Y a` that is in use, and has yet to be defined.
    pub(super) remembered: Vec<Id>,
    /// For a nested formula, its unfolding by one step.
    pub(super) unfolded: Map<Id, Id>,
    /// For a block, its core, if a bad trace can stay in it.
    pub(super) core_of: Map<Id, Option<Id>>,
    /// For a core, the releases within its untils, sorted.
    pub(super) releases_of: Map<Id, Vec<Id>>,
}

impl Closure {
    pub(super) fn new(dag: Formulas, rewriting: Rewriting, run: &Run) -> Self {
        Self {
            dag,
            rewriting,
            operators: Interner::default(),
            operator_bytes: 0,
            reservation: run.reservation(),
            work: 0,
            classes: Map::default(),
            flattened: Map::default(),
            recurrences: Map::default(),
            universals: Map::default(),
            remembered: Vec::new(),
            unfolded: Map::default(),
            core_of: Map::default(),
            releases_of: Map::default(),
        }
    }

    /// The formula with this operator.
    pub(super) fn make(&mut self, operator: StarOperator) -> Id {
        let costs = match operator {
            StarOperator::All(path) => self.dag.quantifier_costs(path),
            StarOperator::Along(_, path) => Costs::new(self.dag.cost(path), self.dag.cost(!path)),
            StarOperator::Yesterday(_) => ATOM_COSTS,
            _ => DEFAULT_COSTS,
        };
        let bytes = match &operator {
            StarOperator::History { tree, .. } => tree.heap_bytes(),
            StarOperator::Move(step) => step.kept.heap_bytes(),
            _ => 0,
        };
        let (index, is_new) = self.operators.insert(operator);
        if is_new {
            self.operator_bytes += bytes;
        }
        self.dag.own_with_costs(Operator::External(index), costs)
    }

    /// The formula with this operator, if it has been made.
    pub(super) fn find(&self, operator: &StarOperator) -> Option<Id> {
        let index = self.operators.find(operator)?;
        self.dag.find_own(Operator::External(index))
    }

    /// The operator of `formula`, asserted or negated, if it is beyond ECTL#.
    pub(super) fn operator(&self, formula: Id) -> Option<&StarOperator> {
        match self.dag.view(formula) {
            View::Own(&Operator::External(index), _) => Some(&self.operators[index]),
            _ => None,
        }
    }

    /// The nested formula under a quantifier: the `π` of `A π`, or the `ρ` of `E ρ`.
    pub(super) fn scope(&self, formula: Id) -> Option<Id> {
        match self.operator(formula)? {
            StarOperator::All(path) => Some(path.signed(formula.is_positive())),
            _ => None,
        }
    }

    /// Returns the steps spent since the last call, and brings the reservation up to date.
    pub(super) fn take_work(&mut self) -> usize {
        let entries = self.classes.len()
            + self.flattened.len()
            + self.recurrences.len()
            + self.universals.len()
            + self.unfolded.len()
            + self.core_of.len();
        let operators = self.operators.heap_bytes() + self.operator_bytes;
        self.reservation
            .set(operators + entries * BYTES_PER_CACHE_ENTRY);
        mem::take(&mut self.work)
    }

    /// `formula` as explanations show it.
    pub(super) fn text(&self, formula: Id) -> String {
        self.dag.show(formula, |&operator, sign| match operator {
            Operator::External(index) => self.operators[index].pattern(sign),
            _ => operator.pattern(sign),
        })
    }
}

impl StarOperator {
    /// The operator's text, and the formulas that replace its `{}`s. Only `All`, `Along` and
    /// `Yesterday` are ever negated.
    fn pattern(&self, sign: bool) -> (String, Vec<Id>) {
        match *self {
            Self::All(path) => Operator::All(path).pattern(sign),
            Self::Along(path, formula) => Operator::Along(path, formula).pattern(sign),
            Self::Yesterday(state) => ("Y {}".into(), vec![state.signed(sign)]),
            Self::Chain(path, state) => Operator::Along(path, state).pattern(sign),
            Self::Traced(Trace { block, status, .. }) => match status {
                TraceStatus::Free => ("free[A {}]".into(), vec![block]),
                TraceStatus::Due => ("due[A {}]".into(), vec![block]),
                TraceStatus::Keeps(release) => ("keeps[{}, A {}]".into(), vec![release, block]),
            },
            Self::Stepping { partial, .. } => ("A {}".into(), vec![partial]),
            Self::Case { guard, stepping } => ("{} & {}".into(), vec![guard, stepping]),
            Self::Kept(release) => ("X kept[{}]".into(), vec![release]),
            Self::Move(Move { source, target, .. }) => {
                ("trace[A {} ⇒ A {}]".into(), vec![source.block, target])
            }
            Self::History { ref tree, .. } => tree.pattern(),
            Self::Lives { core, age } => (format!("postponed[A {{}} in node {age}]"), vec![core]),
            Self::Breakpoint { core, age } => (format!("lap[A {{}} in node {age}]"), vec![core]),
        }
    }
}
