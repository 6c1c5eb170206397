//! The formulas of CTL*: those of ECTL#, and quantifiers over path formulas that nest freely.
//!
//! A *nested* path formula is a formula of LTL whose atoms are state formulas. It is built from the
//! DAG's own `X`, `U` and `R`. A *flat* one is a path formula of ECTL#, with that logic's operators.

use super::class::Class;
use super::quantify::Quantified;
use super::safra_tree::SafraTree;
use super::trace::{Core, Move, Standing, Trace};
use crate::dag::{Id, View};
use crate::logics::branching::ectl::{Formulas, Operator, Path};
use crate::run::{Reservation, Run};
use crate::util::hash::{Interner, Map};

/// An operator beyond those of ECTL#.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Wider {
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
    /// formulas have got a value. `source` is that block, if its traces need watching.
    Stepping { partial: Id, source: Option<Trace> },
    /// One case of a step: the state asserts `guard`, which leaves `stepping`.
    Case { guard: Id, stepping: Id },
    /// Within an unfolded block: this release is kept for the next state.
    Kept(Id),
    /// A step of a trace that stays within its core.
    Move(Move),

    /// The history of the traces within a core.
    History { core: Id, forest: SafraTree },
    /// The mark that the node of this age is the one that had it a step before.
    Lives { core: Id, age: usize },
    /// The mark that this node has just completed a lap.
    Laps { core: Id, age: usize },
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
    /// What each [`Operator::Wider`] stands for.
    wider: Interner<Wider>,
    /// The memory that these operators hold outside their table.
    wider_bytes: usize,
    pub(super) reservation: Reservation,
    /// The steps spent on filling the tables below, which the run has yet to hear of.
    pub(super) work: usize,
    pub(super) classes: Map<Id, Class>,
    /// For a nested formula, the flat one that says the same, if one was found.
    pub(super) flattened: Map<Id, Option<Id>>,
    /// The same for `G F` of a nested formula.
    pub(super) recurrences: Map<Id, Option<Id>>,
    pub(super) quantified: Map<Id, Quantified>,
    /// The `a` of each `Y a` that is in use, and has yet to be defined.
    pub(super) remembered: Vec<Id>,
    pub(super) unfolded: Map<Id, Id>,
    /// For a block, its core, if a bad trace can stay in it.
    pub(super) core_of: Map<Id, Option<Id>>,
    pub(super) cores: Map<Id, Core>,
}

impl Closure {
    pub(super) fn new(dag: Formulas, rewriting: Rewriting, run: &Run) -> Self {
        Self {
            dag,
            rewriting,
            wider: Interner::default(),
            wider_bytes: 0,
            reservation: run.reservation(),
            work: 0,
            classes: Map::default(),
            flattened: Map::default(),
            recurrences: Map::default(),
            quantified: Map::default(),
            remembered: Vec::new(),
            unfolded: Map::default(),
            core_of: Map::default(),
            cores: Map::default(),
        }
    }

    /// The formula with this operator.
    pub(super) fn make(&mut self, operator: Wider) -> Id {
        let costs = match operator {
            Wider::All(path) => [self.dag.cost(path), self.dag.cost(!path).saturating_add(2)],
            Wider::Along(_, path) => [self.dag.cost(path), self.dag.cost(!path)],
            Wider::Yesterday(_) => [0, 0],
            _ => [2, 2],
        };
        let bytes = match &operator {
            Wider::History { forest, .. } => forest.heap_bytes(),
            Wider::Move(step) => step.kept.heap_bytes(),
            _ => 0,
        };
        let (number, is_new) = self.wider.insert(operator);
        self.wider_bytes += if is_new { bytes } else { 0 };
        self.dag.own_costing(Operator::Wider(number), costs)
    }

    /// The formula with this operator, if it has been made.
    pub(super) fn find(&self, operator: &Wider) -> Option<Id> {
        self.dag
            .find_own(Operator::Wider(self.wider.find(operator)?))
    }

    /// The operator of `formula`, if it is beyond ECTL#. The sign is that of `formula`.
    pub(super) fn operator(&self, formula: Id) -> Option<&Wider> {
        match self.dag.view(formula) {
            View::Own(&Operator::Wider(number), _) => Some(&self.wider[number]),
            _ => None,
        }
    }

    /// The nested formula under a quantifier: the `π` of `A π`, or the `ρ` of `E ρ`.
    pub(super) fn scope(&self, formula: Id) -> Option<Id> {
        match self.operator(formula)? {
            Wider::All(path) => Some(path.signed(formula.is_positive())),
            _ => None,
        }
    }

    /// Counts the memory of its tables, and returns the steps spent since the last call.
    pub(super) fn account(&mut self) -> usize {
        const BYTES_PER_ENTRY: usize = 20;
        let entries = self.classes.len()
            + self.flattened.len()
            + self.recurrences.len()
            + self.quantified.len()
            + self.unfolded.len()
            + self.core_of.len();
        self.reservation
            .set(self.wider.heap_bytes() + self.wider_bytes + entries * BYTES_PER_ENTRY);
        std::mem::take(&mut self.work)
    }

    pub(super) fn text(&self, formula: Id) -> String {
        self.dag.show(formula, |&operator, sign| match operator {
            Operator::Wider(number) => self.wider[number].pattern(sign),
            _ => operator.pattern(sign),
        })
    }
}

impl Wider {
    /// Its text, and the formulas that take the places of its `{}`s. Only the first three operators
    /// are ever negated.
    fn pattern(&self, sign: bool) -> (String, Vec<Id>) {
        match *self {
            Self::All(path) => Operator::All(path).pattern(sign),
            Self::Along(path, formula) => Operator::Along(path, formula).pattern(sign),
            Self::Yesterday(state) => ("Y {}".into(), vec![state.signed(sign)]),
            Self::Chain(path, state) => Operator::Along(path, state).pattern(sign),
            Self::Traced(Trace {
                block, standing, ..
            }) => match standing {
                Standing::Free => ("free[A {}]".into(), vec![block]),
                Standing::Due => ("due[A {}]".into(), vec![block]),
                Standing::Keeps(release) => ("keeps[{}, A {}]".into(), vec![release, block]),
            },
            Self::Stepping { partial, .. } => ("A {}".into(), vec![partial]),
            Self::Case { guard, stepping } => ("{} & {}".into(), vec![guard, stepping]),
            Self::Kept(release) => ("X kept[{}]".into(), vec![release]),
            Self::Move(Move { source, target, .. }) => {
                ("trace[A {} ⇒ A {}]".into(), vec![source.block, target])
            }
            Self::History { ref forest, .. } => forest.pattern(),
            Self::Lives { core, age } => (format!("postponed[A {{}} in node {age}]"), vec![core]),
            Self::Laps { core, age } => (format!("lap[A {{}} in node {age}]"), vec![core]),
        }
    }
}
