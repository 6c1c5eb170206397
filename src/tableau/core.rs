//! Minimal unsatisfiable cores, by deletion with core refinement.
//!
//! The search drops a block of requirements and decides the rest. If the rest still conflict, it
//! keeps only the requirements that the refutation used.

use super::{Decider, Reply, Session, Tableau};
use crate::calculus::{AnyLogic, AnyModel, Formula, Logic};
use crate::run::{Interrupt, Reason, Run, Unknown};
use crate::syntax::Expr;
use crate::util::hash::Set;

/// The least step budget of a subset, however easy the whole set was.
const MIN_STEP_BUDGET: u64 = 1 << 20;
/// A subset first gets this many times the steps that the whole set took.
const FIRST_BUDGET_FACTOR: u64 = 8;
/// Once requirements are dropped one by one, each further pass multiplies the step budget by this.
const BUDGET_GROWTH: u64 = 8;

/// A minimal unsatisfiable core of some named requirements, or else a model of them all.
#[derive(Clone, Debug)]
#[must_use]
#[doc(alias = "MUS")]
pub enum Core<L: Logic, N> {
    /// These requirements conflict, and none of them can be dropped. They keep their order.
    Conflict(Vec<N>),
    /// All the requirements hold in this model.
    Consistent(L::Model),
    /// The search gave up. If it had found a conflict by then, the conflict is in
    /// [`Unknown::conflict`].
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
    /// let texts = [("start", "p"), ("live", "G F q"), ("stay", "G (p -> X p)"), ("stop", "F !p")];
    /// let mut requirements = Vec::new();
    /// for (name, text) in texts {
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
        self.core_among(&formulas, |_, model, _| Ok(model))
            .named(names)
    }

    /// A core of `formulas`, as indices. If they have a model, it passes through `finish_model`,
    /// within the same limits.
    pub(crate) fn core_among(
        &mut self,
        formulas: &[Expr],
        finish_model: impl FnOnce(&dyn AnyLogic, AnyModel, &mut Run) -> Result<AnyModel, Interrupt>,
    ) -> Core<L, usize> {
        let mut conflict = None;
        let outcome = self.within_limits(|decider, run| {
            match find_model_or_core(decider, formulas, &mut conflict, run)? {
                Some(model) => finish_model(decider.logic, model, run).map(Some),
                None => Ok(None),
            }
        });
        match (outcome, conflict) {
            (Ok(Some(model)), _) => Core::Consistent(model.take()),
            (Ok(None), conflict) => {
                debug_assert!(conflict.is_some(), "without a model there is a conflict");
                Core::Conflict(conflict.unwrap_or_default())
            }
            (Err(unknown), None) => Core::Unknown(unknown),
            // The run's partial result is about some subset, so only the reason is passed on.
            (Err(unknown), conflict) => Core::Unknown(Unknown {
                conflict,
                ..unknown.reason.into()
            }),
        }
    }
}

impl<L: Logic> Core<L, usize> {
    /// Replaces each index by its name. `names` has a name for each requirement, in order.
    pub(crate) fn named<N>(self, names: impl IntoIterator<Item = N>) -> Core<L, N> {
        match self {
            Self::Conflict(indices) => Core::Conflict(select(names, &indices)),
            Self::Consistent(model) => Core::Consistent(model),
            Self::Unknown(unknown) => Core::Unknown(unknown),
        }
    }
}

/// The `names` at `indices`, which must ascend and be in range.
pub(super) fn select<N>(names: impl IntoIterator<Item = N>, indices: &[usize]) -> Vec<N> {
    debug_assert!(indices.is_sorted());
    let mut selected = Vec::new();
    for (index, name) in names.into_iter().enumerate() {
        if indices.binary_search(&index).is_ok() {
            selected.push(name);
        }
    }
    debug_assert_eq!(selected.len(), indices.len(), "each index has a name");
    selected
}

/// A model of `formulas`, if they have one.
///
/// Otherwise `conflict` holds the smallest conflict so far. It is an argument so that the caller
/// still has it after an interrupt.
fn find_model_or_core(
    decider: Decider<'_>,
    formulas: &[Expr],
    conflict: &mut Option<Vec<usize>>,
    run: &mut Run,
) -> Result<Option<AnyModel>, Interrupt> {
    let conjunction = Expr::conjunction(formulas);
    decider
        .logic
        .admit_combination(&conjunction)
        .map_err(Reason::OutsideLogic)?;
    if let Some(model) = run.with_scoped_memory(|run| decider.find_model(&conjunction, run))? {
        return Ok(Some(model));
    }

    let core = conflict.insert((0..formulas.len()).collect());
    let step_budget = run.statistics.steps.saturating_mul(FIRST_BUDGET_FACTOR);
    let mut session = Session::new(Expr::constant(true));
    let mut ask = |subset: &[Expr], step_budget, run: &mut Run| {
        session.ask_within(decider, subset, step_budget, run)
    };
    // A decision from scratch does not tell which formulas it used, but the session does.
    if let Some(Reply::Refuted(used)) = ask(formulas, step_budget, run)? {
        *core = used;
    }
    minimise(core, formulas, step_budget, ask, run)?;
    Ok(None)
}

/// Shrinks `core` until no member can be dropped.
///
/// Invariant: `core` ascends, and the `formulas` at its indices conflict. So it is still a core
/// after an interrupt.
///
/// Each pass drops blocks of half the previous size, and with each block all that the refutation
/// did not use. So a small core among many requirements takes few calls.
///
/// `ask` decides a subset within a step budget, and returns `None` if the budget runs out. It may
/// add assumptions of its own after the subset; their indices in its reply are ignored. A subset
/// can be far harder than the whole set, or undecidable. So a subset that exceeds the budget is
/// tried again, with a larger budget, after the others.
pub(crate) fn minimise(
    core: &mut Vec<usize>,
    formulas: &[Expr],
    step_budget: u64,
    mut ask: impl FnMut(&[Expr], u64, &mut Run) -> Result<Option<Reply>, Interrupt>,
    run: &mut Run,
) -> Result<(), Interrupt> {
    debug_assert!(core.is_sorted());
    let mut untested = core.clone();
    let mut step_budget = step_budget.max(MIN_STEP_BUDGET);
    let mut block_size = core.len();
    while !untested.is_empty() {
        if block_size == 1 {
            step_budget = step_budget.saturating_mul(BUDGET_GROWTH);
        }
        block_size = block_size.min(untested.len()).div_ceil(2);
        let mut necessary = Set::default();
        for block in untested.rchunks(block_size) {
            let rest: Vec<usize> = core
                .iter()
                .copied()
                .filter(|index| block.binary_search(index).is_err())
                .collect();
            let dropped = core.len() - rest.len();
            if dropped == 0 {
                // An earlier refutation has already removed the whole block.
                continue;
            }
            let subset: Vec<Expr> = rest.iter().map(|&index| formulas[index].clone()).collect();
            match ask(&subset, step_budget, run)? {
                Some(Reply::Refuted(used)) => {
                    *core = used
                        .into_iter()
                        .filter_map(|position| rest.get(position).copied())
                        .collect();
                    debug_assert!(core.is_sorted());
                }
                Some(Reply::Model(_)) if dropped == 1 => necessary.extend(block.iter().copied()),
                Some(Reply::Model(_)) | None => {}
            }
        }
        untested.retain(|index| !necessary.contains(index) && core.binary_search(index).is_ok());
    }
    Ok(())
}
