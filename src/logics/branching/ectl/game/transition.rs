//! The next-state rule of the game, (Q○) in Figure 5, and the structure that its successors make.

use crate::calculus::{Successor, Valuations, Witness};
use crate::dag::{FormulaSet, Id, View};
use crate::logics::branching::ectl::operator::{Formulas, Operator, Path};
use crate::logics::branching::kripke::Kripke;
use crate::run::{Interrupt, Run};

/// What a state asks of the next state of one of its paths.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct PathDemand {
    path: Path,
    demand: Id,
}

/// What a state asks of all its successors, and its marks.
#[derive(Default)]
struct Outlook {
    /// The `a` of each `A X a`.
    common: FormulaSet,
    /// The marks of residuals that wait. They count on the way to every successor.
    waiting: FormulaSet,
    /// The marks of the followed path's eventualities. They count only along that path.
    followed: FormulaSet,
    lapses: FormulaSet,
}

impl Outlook {
    fn of(state: &FormulaSet, dag: &Formulas) -> Self {
        let mut outlook = Self::default();
        for formula in state.iter() {
            match dag.view(formula) {
                View::Own(&Operator::All(path), true) => {
                    if let View::Next(demand) = dag.view(path) {
                        outlook.common.insert(demand);
                    }
                }
                View::Own(Operator::Waits { .. }, true) => outlook.waiting.insert(formula),
                View::Own(Operator::Lapse(_), true) => outlook.lapses.insert(formula),
                View::Postponed(_, true) => outlook.followed.insert(formula),
                _ => {}
            }
        }
        outlook
    }

    /// The successor on the path whose demands are `own`.
    fn successor(&self, own: &[PathDemand]) -> Successor {
        let own_demands: FormulaSet = own.iter().map(|own| own.demand).collect();
        let is_followed = own.first().is_some_and(|own| own.path == Path::Followed);
        let postponed = if is_followed {
            self.waiting.union(&self.followed)
        } else {
            self.waiting.clone()
        };
        Successor::new("Q○", self.common.union(&own_demands))
            .postponing(postponed)
            .lapsing(self.lapses.clone())
    }
}

/// Demands that are sorted by path, in one group for each path.
fn by_path(demands: &[PathDemand]) -> impl Iterator<Item = &[PathDemand]> {
    demands.chunk_by(|a, b| a.path == b.path)
}

impl Formulas {
    /// A successor for each path of `state`, or a single one if it has none.
    pub(crate) fn successors(&self, state: &FormulaSet) -> Vec<Successor> {
        let outlook = Outlook::of(state, self);
        let demands = self.path_demands(state);
        if demands.is_empty() {
            return vec![outlook.successor(&[])];
        }
        by_path(&demands)
            .map(|own| outlook.successor(own))
            .collect()
    }

    /// The formulas of `state` that force `demands` on its successor number `index`: `A X` if the
    /// state has that, and else the successor's own path.
    pub(crate) fn blame(
        &mut self,
        state: &FormulaSet,
        index: usize,
        demands: &FormulaSet,
    ) -> FormulaSet {
        let path = by_path(&self.path_demands(state))
            .nth(index)
            .map(|own| own[0].path);
        let cause = |demand| {
            let on_all_paths = self.all_next(demand);
            match path {
                Some(path) if !state.contains(on_all_paths) => self.then(path, demand),
                _ => on_all_paths,
            }
        };
        demands.iter().map(cause).collect()
    }

    /// Sorted by path.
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

    /// The builder's winning moves as a model.
    pub(crate) fn structure(
        &self,
        witness: &Witness<'_, FormulaSet>,
        run: &mut Run,
    ) -> Result<Kripke, Interrupt> {
        // The structure, and as much again while it is folded.
        run.allocate(
            (0..witness.states().len())
                .map(|state| 2 * (48 + 8 * witness.successors(state).len()))
                .sum(),
        );
        let mut valuations = Valuations::default();
        let states = witness
            .states()
            .iter()
            .map(|state| valuations.of(state, self, run))
            .collect::<Result<_, _>>()?;
        let successors = (0..witness.states().len())
            .map(|state| witness.successors(state).to_vec())
            .collect();
        Kripke::folded(states, successors, run)
    }
}
