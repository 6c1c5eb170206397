//! The temporal description logic PTL-ALC of Lutz, Sturm, Wolter and Zakharyaschev, as an instance
//! of the monodic framework.

mod concept;
mod model;
#[cfg(feature = "proptest")]
mod random;
mod roles;
mod sorts;

pub use concept::Concept;

use crate::calculus::{Connectives, Formula, Internal, Logic, Shortcuts, Temporal};
use crate::logics::linear::ltl::{ContainsLtl, Ltl};
use crate::logics::monodic::framework::{Temporalisation, add_finite_domains};
use crate::logics::monodic::quasimodel::{Atoms, Domain, Quasimodel};
use crate::logics::{impl_boxed_rules, impl_check};
use crate::model::CheckError;
use crate::proof::System;
use crate::run::{Interrupt, Run};
use crate::syntax::{Error, Expr, Grammar, Name, Op};
use roles::Roles;
use sorts::{Sort, require_sort};

/// The description logic ALC with temporal operators on concepts and on axioms. Object names are
/// rigid; concepts and roles change over time.
///
/// Besides [`Tableau::satisfiable`](crate::Tableau::satisfiable), a `Tableau<Alc>` offers
/// [`consistent`](crate::Tableau::consistent),
/// [`concept_satisfiable`](crate::Tableau::concept_satisfiable),
/// [`subsumed`](crate::Tableau::subsumed) and [`instance`](crate::Tableau::instance).
///
/// ```
/// use temporal_tableaux::{Alc, Formula, Tableau};
///
/// let base: Formula<Alc> = "G (Person <= F Dead) & socrates : Person".parse()?;
/// let mut tableau = Tableau::<Alc>::default();
/// assert!(tableau.instance(&base, "socrates", &"F Dead".parse()?).is_valid());
/// # Ok::<(), temporal_tableaux::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Alc {
    domain: Domain,
}

impl Alc {
    /// The logic under a domain assumption. The default is constant domains.
    pub fn new(domain: Domain) -> Self {
        Self { domain }
    }
}

impl Connectives for Alc {}
impl Temporal for Alc {}

impl ContainsLtl for Alc {
    fn embed(formula: &Formula<Ltl>) -> Formula<Self> {
        let concept = formula.expr().fold(|expr, operands| match expr.op() {
            Op::True => Expr::top(),
            Op::False => Expr::bottom(),
            op => Expr::node(op.clone(), operands.iter().cloned()),
        });
        Formula::admitted(concept.has_instance("it"))
    }
}

impl Logic for Alc {
    type Model = Quasimodel;
    type Rules = Temporalisation<Roles>;

    const NAME: &'static str = "alc";
    const GRAMMAR: Grammar = Grammar::DESCRIPTION;
    const IS_CLOSED_UNDER_CONNECTIVES: bool = true;

    fn admit(expr: &Expr) -> Result<(), Error> {
        require_sort(expr, Sort::Formula)
    }

    fn rules(&self, formula: &Formula<Self>, run: &mut Run) -> Result<Self::Rules, Interrupt> {
        Temporalisation::new(formula.expr(), Roles::default(), self.domain, run)
    }

    impl_boxed_rules!();

    fn shortcuts(
        &self,
        formula: &Formula<Self>,
        shortcuts: &mut Shortcuts<Quasimodel>,
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        add_finite_domains(formula.expr(), Atoms::Concepts, shortcuts, run)
    }

    fn proof_system(&self, _: Internal) -> Option<System> {
        Some(System::Individuals)
    }

    impl_check!();

    fn check_within(
        &self,
        model: &Quasimodel,
        formula: &Formula<Self>,
        run: &mut Run,
    ) -> Result<bool, CheckError> {
        run.with_scoped_memory(|run| {
            let expr = model::without_vacuous_axioms(model, formula.expr(), run)?;
            model.satisfies(&expr, self.domain, Atoms::Concepts, run)
        })
    }
}

impl Formula<Alc> {
    /// The assertion `role(from, to)`.
    pub fn related(role: impl Into<Name>, from: impl Into<Name>, to: impl Into<Name>) -> Self {
        Self::admitted(Expr::related(role, from, to))
    }
}
