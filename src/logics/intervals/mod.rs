//! The interval logic BCDT+ and Venema's CDT, after Goranko, Montanari, Sala and Sciavicco.
//!
//! The logic is undecidable. The paper's [`tableau`] refutes whatever has no model, and finds most
//! models; but it can follow an infinite branch past a finite model. So a [`portfolio`] runs it
//! beside the [`finite`] model search, which tries all models of one point, then of two, and so on.

mod finite;
mod model;
mod normal_form;
mod operator;
mod portfolio;
#[cfg(feature = "proptest")]
mod random;
mod read_model;
mod relations;
mod tableau;

pub use model::{Intervals, Order};

use crate::calculus::{BoxedRules, Connectives, Formula, Internal, Logic, Propositions, Shortcuts};
use crate::logics::impl_check;
use crate::model::CheckError;
use crate::proof::System;
use crate::run::{Interrupt, Run};
use crate::syntax::{Expr, Grammar, Relation};
use model::check::{self, ModelClass};
use tableau::Rules;

/// The interval logic with `C`, `D`, `T` and `pi`, and so HS, PNL and propositional ITL.
///
/// It is undecidable. Given time, every unsatisfiable formula is refuted and every finite model is
/// found; a formula with only infinite models stays unknown. Without a timeout or a step limit, a
/// decision gives up after [`DEFAULT_STEP_LIMIT`](Logic::DEFAULT_STEP_LIMIT) steps.
///
/// ```
/// use temporal_tableaux::{Cdt, Formula, Order, Tableau};
///
/// // Two futures that never meet.
/// let fork: Formula<Cdt> = "pi & <A> (p & [B] !q & [Bi] !q & !q) & <A> q".parse()?;
/// assert!(Tableau::<Cdt>::decide(&fork).is_sat());
/// assert!(Tableau::new(Cdt::new(Order::Linear)).satisfiable(&fork).is_unsat());
/// # Ok::<(), temporal_tableaux::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cdt {
    order: Order,
    is_strict: bool,
}

impl Cdt {
    /// The logic over these orders, with point intervals. The default is branching orders.
    pub fn new(order: Order) -> Self {
        Self {
            order,
            is_strict: false,
        }
    }

    /// The strict semantics: there are no point intervals, so `pi` is never true.
    #[must_use]
    pub fn strict(self) -> Self {
        Self {
            is_strict: true,
            ..self
        }
    }
}

impl Propositions for Cdt {}
impl Connectives for Cdt {}

impl Logic for Cdt {
    type Model = Intervals;
    type Rules = Rules;

    const NAME: &'static str = "cdt";
    const GRAMMAR: Grammar = Grammar::INTERVALS;
    const DEFAULT_STEP_LIMIT: Option<u64> = Some(200_000_000);

    fn rules(&self, formula: &Formula<Self>, run: &mut Run) -> Result<Rules, Interrupt> {
        Rules::new(formula.expr(), *self, run)
    }

    /// Unlike the default, this decides the formula first, to choose rules that terminate on it.
    fn boxed_rules(
        &self,
        formula: &Formula<Self>,
        run: &mut Run,
    ) -> Result<BoxedRules<Intervals>, Interrupt> {
        portfolio::terminating_rules(formula.expr(), *self, run)
    }

    fn shortcuts(
        &self,
        formula: &Formula<Self>,
        shortcuts: &mut Shortcuts<Intervals>,
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        portfolio::add_searches(shortcuts, formula.expr(), *self, run)
    }

    fn proof_system(&self, _: Internal) -> Option<System> {
        Some(System::Intervals {
            is_linear: self.order == Order::Linear,
            is_strict: self.is_strict,
        })
    }

    /// Its rules cannot be extended, and making them would decide the background alone, which may
    /// never end.
    fn is_incremental(&self, _: Internal) -> bool {
        false
    }

    impl_check!();

    fn check_within(
        &self,
        model: &Intervals,
        formula: &Formula<Self>,
        run: &mut Run,
    ) -> Result<bool, CheckError> {
        let class = ModelClass {
            order: self.order,
            is_strict: self.is_strict,
        };
        check::holds(model, formula.expr(), class, run)
    }
}

impl Formula<Cdt> {
    /// `pi`: the interval is a point.
    pub fn point() -> Self {
        Self::admitted(Expr::point())
    }

    /// `unit`: the interval has two points and nothing between them.
    pub fn unit() -> Self {
        Self::admitted(Expr::unit())
    }

    /// `next self`: `self` holds on the interval without its first unit.
    pub fn tail(self) -> Self {
        Self::admitted(Expr::from(self).tail())
    }

    /// `self C other`
    pub fn chop(self, other: impl Into<Self>) -> Self {
        Self::admitted(Expr::from(self).chop(other.into()))
    }

    /// `self D other`
    pub fn extend_left(self, other: impl Into<Self>) -> Self {
        Self::admitted(Expr::from(self).extend_left(other.into()))
    }

    /// `self T other`
    pub fn extend_right(self, other: impl Into<Self>) -> Self {
        Self::admitted(Expr::from(self).extend_right(other.into()))
    }

    /// `<relation> self`
    pub fn on_some(self, relation: Relation) -> Self {
        Self::admitted(Expr::from(self).on_some(relation))
    }

    /// `[relation] self`
    pub fn on_every(self, relation: Relation) -> Self {
        Self::admitted(Expr::from(self).on_every(relation))
    }
}
