//! Minimal unsatisfiable cores.

use super::Tableau;
use crate::budget::{Interrupt, Reason, Run, Unknown};
use crate::calculus::{Formula, Logic};
use crate::hash::Set;
use crate::syntax::Expr;

/// The steps that a subset gets at first, however easy the whole was.
const LEAST_BUDGET: u64 = 1 << 20;

/// Whether some named requirements conflict, and if so which.
#[derive(Clone, Debug)]
#[must_use]
pub enum Core<L: Logic, N> {
    /// These conflict, and none of them can be dropped. They keep their order.
    Conflict(Vec<N>),
    /// All of them hold in this model.
    Consistent(L::Model),
    /// The search gave up. If it had found a conflict by then, that is in [`Unknown::conflict`].
    Unknown(Unknown),
}

impl<L: Logic, N> Core<L, N> {
    /// The names of the requirements that conflict, if some do.
    pub fn conflict(&self) -> Option<&[N]> {
        if let Self::Conflict(names) = self { Some(names) } else { None }
    }
}

impl<L: Logic> Tableau<L> {
    /// Finds requirements that conflict, and from which none can be dropped.
    ///
    /// The limits cover the whole search, which decides many subsets.
    ///
    /// ```
    /// use temporal_tableaux::{Formula, Ltl, Tableau};
    ///
    /// let mut requirements = Vec::new();
    /// for (name, text) in [("start", "p"), ("live", "G F q"), ("stay", "G (p -> X p)"), ("stop", "F !p")] {
    ///     requirements.push((name, text.parse::<Formula<Ltl>>()?));
    /// }
    /// let core = Tableau::new(Ltl).core(requirements);
    /// assert_eq!(core.conflict(), Some(&["start", "stay", "stop"][..]));
    /// # Ok::<(), temporal_tableaux::Error>(())
    /// ```
    pub fn core<N>(&mut self, requirements: impl IntoIterator<Item = (N, impl Into<Formula<L>>)>) -> Core<L, N> {
        let (names, formulas): (Vec<N>, Vec<Formula<L>>) =
            requirements.into_iter().map(|(name, formula)| (name, formula.into())).unzip();
        match self.core_places(&formulas) {
            Core::Conflict(kept) => {
                let names = names.into_iter().enumerate().filter(|(index, _)| kept.binary_search(index).is_ok());
                Core::Conflict(names.map(|(_, name)| name).collect())
            }
            Core::Consistent(model) => Core::Consistent(model),
            Core::Unknown(unknown) => Core::Unknown(unknown),
        }
    }

    fn core_places(&mut self, formulas: &[Formula<L>]) -> Core<L, usize> {
        let mut conflict = None;
        let outcome = self.within_limits(|tableau, run| {
            let all: Vec<usize> = (0..formulas.len()).collect();
            let model = tableau.model_of(formulas, &all, run)?;
            if model.is_none() {
                let conflicts =
                    |chosen: &[usize], run: &mut Run| Ok(tableau.model_of(formulas, chosen, run)?.is_none());
                minimise(conflict.insert(all), &conflicts, run)?;
            }
            Ok(model)
        });
        match outcome {
            Ok(Some(model)) => Core::Consistent(model),
            Ok(None) => Core::Conflict(conflict.unwrap_or_default()),
            Err(unknown) if conflict.is_some() => Core::Unknown(Unknown { conflict, ..unknown.reason.into() }),
            Err(unknown) => Core::Unknown(unknown),
        }
    }

    fn model_of(&self, formulas: &[Formula<L>], chosen: &[usize], run: &mut Run) -> super::Answer<L> {
        let conjunction = Expr::conjunction(chosen.iter().map(|&index| &formulas[index]));
        L::admit(&conjunction).map_err(Reason::OutsideLogic)?;
        run.shortfall = Default::default();
        run.scoped(|run| self.answer(&Formula::admitted(conjunction), run))
    }
}

type Conflicts<'a> = &'a dyn Fn(&[usize], &mut Run) -> Result<bool, Interrupt>;

/// Drops ever smaller blocks from `kept`, which always conflicts, so that a small core among many
/// requirements takes few calls.
///
/// A subset can be far harder than the whole, or undecidable. So each gets a budget, and those that
/// exceed it are tried again, with more, once the others have had their turn.
fn minimise(kept: &mut Vec<usize>, conflicts: Conflicts<'_>, run: &mut Run) -> Result<(), Interrupt> {
    let mut budget = LEAST_BUDGET.max(run.statistics.steps.saturating_mul(8));
    let (mut untested, mut block) = (kept.clone(), kept.len());
    while !untested.is_empty() && kept.len() > 1 {
        if block == 1 {
            budget = budget.saturating_mul(8);
        }
        block = block.div_ceil(2);
        let mut settled = Set::default();
        for dropped in untested.rchunks(block) {
            let rest: Vec<usize> = kept.iter().copied().filter(|index| dropped.binary_search(index).is_err()).collect();
            match run.trying(budget, |run| conflicts(&rest, run))? {
                Some(true) => *kept = rest,
                Some(false) if dropped.len() == 1 => {}
                _ => continue,
            }
            settled.extend(dropped.iter().copied());
        }
        untested.retain(|index| !settled.contains(index));
    }
    Ok(())
}
