//! Minimal unsatisfiable cores.

use super::Tableau;
use crate::budget::{Interrupt, Reason, Run, Unknown};
use crate::calculus::{Formula, Logic};
use crate::syntax::Expr;

/// Whether some named requirements conflict, and if so which.
#[derive(Clone, Debug)]
#[must_use]
pub enum Core<L: Logic, N> {
    /// These conflict, and none of them can be dropped. They keep their order.
    Conflict(Vec<N>),
    /// All of them hold in this model.
    Consistent(L::Model),
    /// The search gave up.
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
        let outcome = self.within_limits(|tableau, run| {
            let all: Vec<usize> = (0..formulas.len()).collect();
            Ok(match tableau.model_of(&formulas, &all, run)? {
                Some(model) => Err(model),
                None => Ok(tableau.minimise(&formulas, all, run)?),
            })
        });
        match outcome {
            Ok(Ok(kept)) => {
                let names = names.into_iter().enumerate().filter(|(index, _)| kept.binary_search(index).is_ok());
                Core::Conflict(names.map(|(_, name)| name).collect())
            }
            Ok(Err(model)) => Core::Consistent(model),
            Err(unknown) => Core::Unknown(unknown),
        }
    }

    /// Drops ever smaller blocks, so that a small core among many requirements takes few calls.
    fn minimise(&self, formulas: &[Formula<L>], mut kept: Vec<usize>, run: &mut Run) -> Result<Vec<usize>, Interrupt> {
        let mut block = kept.len();
        while block > 1 {
            block = block.div_ceil(2);
            let mut end = kept.len();
            while end > 0 {
                let start = end.saturating_sub(block);
                let rest = [&kept[..start], &kept[end..]].concat();
                if self.model_of(formulas, &rest, run)?.is_none() {
                    kept = rest;
                }
                end = start;
            }
        }
        Ok(kept)
    }

    fn model_of(&self, formulas: &[Formula<L>], chosen: &[usize], run: &mut Run) -> super::Answer<L> {
        let conjunction = Expr::conjunction(chosen.iter().map(|&index| &formulas[index]));
        L::admit(&conjunction).map_err(Reason::OutsideLogic)?;
        run.points_ruled_out = None;
        run.scoped(|run| self.answer(&Formula::admitted(conjunction), run))
    }
}
