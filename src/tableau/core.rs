//! Minimal unsatisfiable cores.

use super::{Decider, Reply, Session, Tableau};
use crate::calculus::{AnyLogic, AnyModel, Formula, Logic};
use crate::run::{Interrupt, Reason, Run, Unknown};
use crate::syntax::Expr;
use crate::util::hash::Set;

/// The steps that a subset gets at first, however easy the whole was.
const MIN_BUDGET: u64 = 1 << 20;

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
        if let Self::Conflict(names) = self {
            Some(names)
        } else {
            None
        }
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
    pub fn core<N>(
        &mut self,
        requirements: impl IntoIterator<Item = (N, impl Into<Formula<L>>)>,
    ) -> Core<L, N> {
        let (names, formulas): (Vec<N>, Vec<Expr>) = requirements
            .into_iter()
            .map(|(name, formula)| (name, Expr::from(formula.into())))
            .unzip();
        self.core_among(&formulas, &|_, model, _| Ok(model))
            .named(names)
    }

    /// A core, by places. If there is a model, it passes through `finish`, within the same limits.
    pub(crate) fn core_among(&mut self, formulas: &[Expr], finish: Finish<'_>) -> Core<L, usize> {
        let mut conflict = None;
        let outcome = self.within_limits(|decider, run| {
            find(decider, formulas, &mut conflict, run)?
                .map(|model| finish(decider.logic, model, run))
                .transpose()
        });
        match (outcome, conflict) {
            (Ok(Some(model)), _) => Core::Consistent(model.take()),
            (Ok(None), kept) => Core::Conflict(kept.unwrap_or_default()),
            (Err(unknown), None) => Core::Unknown(unknown),
            (Err(unknown), conflict) => Core::Unknown(Unknown {
                conflict,
                ..unknown.reason.into()
            }),
        }
    }
}

impl<L: Logic> Core<L, usize> {
    /// `names` has a name for each place, in order.
    pub(crate) fn named<N>(self, names: impl IntoIterator<Item = N>) -> Core<L, N> {
        match self {
            Self::Conflict(places) => {
                let mut chosen = Vec::new();
                for (place, name) in names.into_iter().enumerate() {
                    chosen.extend(places.binary_search(&place).ok().map(|_| name));
                }
                Core::Conflict(chosen)
            }
            Self::Consistent(model) => Core::Consistent(model),
            Self::Unknown(unknown) => Core::Unknown(unknown),
        }
    }
}

type Finish<'a> = &'a dyn Fn(&dyn AnyLogic, AnyModel, &mut Run) -> Result<AnyModel, Interrupt>;

/// A model of `formulas`, if they have one. Otherwise `conflict` has the smallest conflict so far.
fn find(
    decider: Decider<'_>,
    formulas: &[Expr],
    conflict: &mut Option<Vec<usize>>,
    run: &mut Run,
) -> Result<Option<AnyModel>, Interrupt> {
    let whole = Expr::conjunction(formulas);
    decider
        .logic
        .admit_combination(&whole)
        .map_err(Reason::OutsideLogic)?;
    let model = run.scoped(|run| decider.answer(&whole, run))?;
    if model.is_none() {
        let kept = conflict.insert((0..formulas.len()).collect());
        let budget = run.statistics.steps.saturating_mul(8);
        let mut session = Session::new(Expr::constant(true));
        let mut ask = |chosen: &[Expr], step_budget, run: &mut Run| {
            session.try_asking(decider, chosen, step_budget, run)
        };
        if let Some(Reply::Refuted(used)) = ask(formulas, budget, run)? {
            *kept = used;
        }
        minimise(kept, formulas, budget, &mut ask, run)?;
    }
    Ok(model)
}

/// Asks about some formulas, with patience for so many steps. A place beyond them in its reply means nothing.
type Ask<'a> = &'a mut dyn FnMut(&[Expr], u64, &mut Run) -> Result<Option<Reply>, Interrupt>;

/// Drops ever smaller blocks from `kept`, and with each all that the refutation did not use. So a small core among
/// many requirements takes few calls. Invariant: the `formulas` at the places `kept` conflict.
///
/// A subset can be far harder than the whole, or undecidable. So each gets a `budget`, and those that
/// exceed it are tried again, with more, once the others have had their turn.
pub(crate) fn minimise(
    kept: &mut Vec<usize>,
    formulas: &[Expr],
    budget: u64,
    ask: Ask<'_>,
    run: &mut Run,
) -> Result<(), Interrupt> {
    let mut untested = kept.clone();
    let mut budget = budget.max(MIN_BUDGET);
    let mut block = kept.len();
    while !untested.is_empty() {
        if block == 1 {
            budget = budget.saturating_mul(8);
        }
        block = block.min(untested.len()).div_ceil(2);
        let mut needed = Set::default();
        for dropped in untested.rchunks(block) {
            let rest: Vec<usize> = kept
                .iter()
                .copied()
                .filter(|place| dropped.binary_search(place).is_err())
                .collect();
            if rest.len() == kept.len() {
                continue;
            }
            let chosen: Vec<Expr> = rest.iter().map(|&place| formulas[place].clone()).collect();
            match ask(&chosen, budget, run)? {
                Some(Reply::Refuted(used)) => {
                    *kept = used
                        .into_iter()
                        .filter_map(|place| rest.get(place).copied())
                        .collect()
                }
                Some(Reply::Model(_)) if rest.len() + 1 == kept.len() => {
                    needed.extend(dropped.iter().copied())
                }
                _ => {}
            }
        }
        untested.retain(|place| !needed.contains(place) && kept.binary_search(place).is_ok());
    }
    Ok(())
}
