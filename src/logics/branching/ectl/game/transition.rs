//! The next-state rule of the game, (Q○) in Figure 5, and the model that a winning strategy gives.
//!
//! A state has one successor for each of its paths. That successor gets the path's own demands, and
//! the `a` of each `A X a`.

use crate::calculus::{Successor, Valuations, Witness};
use crate::dag::{FormulaSet, Id, View};
use crate::logics::branching::ectl::operator::{Formulas, Operator, Path};
use crate::logics::branching::kripke::Kripke;
use crate::model::Valuation;
use crate::run::{Interrupt, Run};
use crate::util::heap_size::block_bytes;

/// What a state asks of the next state of one of its paths.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct PathDemand {
    path: Path,
    demand: Id,
}

/// What the successors of a state are made of, beside the demands of their own paths.
#[derive(Default)]
struct SharedParts {
    /// The `a` of each `A X a`.
    demands: FormulaSet,
    /// The marks of residuals that wait. They count on the way to every successor.
    residual_marks: FormulaSet,
    /// The marks of the followed path's eventualities. They count only along that path.
    followed_marks: FormulaSet,
    lapses: FormulaSet,
}

impl SharedParts {
    fn of(state: &FormulaSet, dag: &Formulas) -> Self {
        let mut shared = Self::default();
        for formula in state.iter() {
            match dag.view(formula) {
                View::Own(&Operator::All(path), true) => {
                    if let View::Next(demand) = dag.view(path) {
                        shared.demands.insert(demand);
                    }
                }
                View::Own(Operator::Waits { .. }, true) => shared.residual_marks.insert(formula),
                View::Own(Operator::Lapse(_), true) => shared.lapses.insert(formula),
                View::Postponed(_, true) => shared.followed_marks.insert(formula),
                _ => {}
            }
        }
        shared
    }

    /// The successor on one path. `on_path` are the demands of that path.
    fn successor(&self, on_path: &[PathDemand]) -> Successor {
        let demands: FormulaSet = on_path.iter().map(|entry| entry.demand).collect();
        let is_followed = on_path
            .first()
            .is_some_and(|entry| entry.path == Path::Followed);
        let postponed = if is_followed {
            self.residual_marks.union(&self.followed_marks)
        } else {
            self.residual_marks.clone()
        };
        Successor::new("Q○", self.demands.union(&demands))
            .postponing(postponed)
            .lapsing(self.lapses.clone())
    }
}

/// Splits sorted demands into one group for each path.
fn by_path(demands: &[PathDemand]) -> impl Iterator<Item = &[PathDemand]> {
    debug_assert!(demands.is_sorted());
    demands.chunk_by(|a, b| a.path == b.path)
}

/// Whether `state` holds every mark and every lapse of its `successors`, as the engine requires.
pub(crate) fn holds_all_marks(state: &FormulaSet, successors: &[Successor]) -> bool {
    successors
        .iter()
        .flat_map(|successor| successor.postponed.iter().chain(successor.lapses.iter()))
        .all(|mark| state.contains(mark))
}

impl Formulas {
    /// A successor for each path of `state`, or a single successor if it has no path.
    pub(crate) fn successors(&self, state: &FormulaSet) -> Vec<Successor> {
        let shared = SharedParts::of(state, self);
        let demands = self.path_demands(state);
        // So every state with such a mark has a successor that postpones it, as `blame` needs.
        debug_assert!(
            shared
                .followed_marks
                .iter()
                .all(|mark| self.is_demanded_again(mark, &demands)),
            "a postponed eventuality is demanded of the followed path"
        );
        if demands.is_empty() {
            return vec![shared.successor(&[])];
        }
        by_path(&demands)
            .map(|on_path| shared.successor(on_path))
            .collect()
    }

    /// Whether the sorted `demands` ask the eventuality of `mark` of the followed path.
    fn is_demanded_again(&self, mark: Id, demands: &[PathDemand]) -> bool {
        let View::Postponed(demand, true) = self.view(mark) else {
            return false;
        };
        let path = Path::Followed;
        demands.binary_search(&PathDemand { path, demand }).is_ok()
    }

    /// The formulas of `state` that force `demands` on its successor number `index`. A demand is
    /// blamed on its `A X` if the state has that, and otherwise on the successor's own path.
    pub(crate) fn blame(
        &mut self,
        state: &FormulaSet,
        index: usize,
        demands: &FormulaSet,
    ) -> FormulaSet {
        let path = by_path(&self.path_demands(state))
            .nth(index)
            .map(|on_path| on_path[0].path);
        debug_assert!(path.is_some() || index == 0, "the successor exists");
        let blame_for = |demand| {
            let on_all_paths = self.all_next(demand);
            let cause = match path {
                Some(path) if !state.contains(on_all_paths) => self.then(path, demand),
                _ => on_all_paths,
            };
            debug_assert!(
                state.contains(cause),
                "the state forces each demand on its successor"
            );
            cause
        };
        demands.iter().map(blame_for).collect()
    }

    /// The demands that `state` makes on single paths, sorted by path.
    fn path_demands(&self, state: &FormulaSet) -> Vec<PathDemand> {
        let path_demand = |formula| match self.view(formula) {
            View::Own(&Operator::Then(path, demand), sign) => Some(PathDemand {
                path,
                demand: demand.signed(sign),
            }),
            _ => None,
        };
        let mut demands: Vec<_> = state.iter().filter_map(path_demand).collect();
        demands.sort();
        demands
    }

    /// The builder's winning strategy as a Kripke structure.
    pub(crate) fn extract_model(
        &self,
        witness: &Witness<'_, FormulaSet>,
        run: &mut Run,
    ) -> Result<Kripke, Interrupt> {
        let size = witness.states().len();
        let state_bytes = |state| {
            size_of::<(Valuation, Vec<usize>)>()
                + block_bytes::<usize>(witness.successors(state).len())
        };
        let model_bytes: usize = (0..size).map(state_bytes).sum();
        // Folding the structure takes as much memory again.
        run.allocate(2 * model_bytes);
        let mut valuations = Valuations::default();
        let states = witness
            .states()
            .iter()
            .map(|state| valuations.of(state, self, run))
            .collect::<Result<_, _>>()?;
        let successors = (0..size)
            .map(|state| witness.successors(state).to_vec())
            .collect();
        Kripke::folded(states, successors, run)
    }
}
