//! S4 with the universal modality, temporalised: section 5.2 of the monodic paper.

mod preorder;
#[cfg(feature = "proptest")]
mod random;

use crate::calculus::{Connectives, Formula, Internal, Logic, Propositions, Shortcuts, Temporal};
use crate::logics::linear::ltl::{ContainsLtl, Ltl};
use crate::logics::monodic::framework::{Temporalisation, add_finite_domains};
use crate::logics::monodic::quasimodel::{Atoms, Domain, Quasimodel};
use crate::logics::{impl_boxed_rules, impl_check};
use crate::model::CheckError;
use crate::proof::System;
use crate::run::{Interrupt, Run};
use crate::syntax::{Expr, Grammar};
use preorder::Preorder;

/// Temporalised S4 with the universal modality: `box` and `dia` follow a reflexive and transitive
/// relation that may change over time, and `all` and `some` range over every world.
///
/// A formula is satisfiable if it is true in some world at time 0.
///
/// ```
/// use temporal_tableaux::{Domain, Formula, S4u, Tableau};
///
/// let newcomer: Formula<S4u> = "all X !p & X some p".parse()?;
/// assert!(Tableau::<S4u>::decide(&newcomer).is_unsat());
/// let mut expanding = Tableau::new(S4u::new(Domain::Expanding));
/// assert!(expanding.satisfiable(&newcomer).is_sat());
/// # Ok::<(), temporal_tableaux::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct S4u {
    domain: Domain,
}

impl S4u {
    /// The logic under a domain assumption. The default is constant domains.
    pub fn new(domain: Domain) -> Self {
        Self { domain }
    }
}

impl Propositions for S4u {}
impl Connectives for S4u {}
impl Temporal for S4u {}

impl ContainsLtl for S4u {
    fn embed(formula: &Formula<Ltl>) -> Formula<Self> {
        Formula::admitted(formula.into())
    }
}

impl Logic for S4u {
    type Model = Quasimodel;
    type Rules = Temporalisation<Preorder>;

    const NAME: &'static str = "s4u";
    const GRAMMAR: Grammar = Grammar::MODAL;

    fn rules(&self, formula: &Formula<Self>, run: &mut Run) -> Result<Self::Rules, Interrupt> {
        Temporalisation::new(formula.expr(), Preorder::new(), self.domain, run)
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
        model.satisfies(formula.expr(), self.domain, Atoms::Concepts, run)
    }
}

impl Formula<S4u> {
    /// `box self`
    pub fn necessarily(self) -> Self {
        Self::admitted(Expr::from(self).necessarily())
    }

    /// `dia self`
    pub fn possibly(self) -> Self {
        Self::admitted(Expr::from(self).possibly())
    }

    /// `all self`
    pub fn everywhere(self) -> Self {
        Self::admitted(Expr::from(self).everywhere())
    }

    /// `some self`
    pub fn somewhere(self) -> Self {
        Self::admitted(Expr::from(self).somewhere())
    }
}
