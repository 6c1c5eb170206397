//! Monodic first-order temporal logic, in four decidable fragments.
//!
//! The one-variable fragment needs no first-order rule beyond the framework's, and the monadic
//! fragment reduces to it by [miniscoping](miniscope). One rule over [tuples] serves the
//! two-variable and the guarded fragment.

mod cover;
mod expand;
mod footprint;
mod fragment;
mod miniscope;
mod neighbours;
mod normal_form;
mod operator;
mod pairs;
#[cfg(feature = "proptest")]
mod random;
mod tuples;

pub use fragment::Fragment;
pub(crate) use fragment::{Obstacles, is_monadic, verify_names};

use crate::calculus::{Formula, Logic, Propositions, Shortcuts};
use crate::logics::linear::ltl::{ContainsLtl, Ltl};
use crate::logics::monodic::framework::{Temporalisation, add_finite_domains};
use crate::logics::monodic::quasimodel::{Atoms, Domain, Quasimodel};
use crate::logics::{impl_boxed_rules, impl_check};
use crate::model::CheckError;
use crate::run::{Interrupt, Run};
use crate::syntax::{Error, Expr, Grammar};
use operator::{Formulas, Heads};
use tuples::Tuples;

/// Monodic first-order temporal logic without equality: a temporal operator applies only to
/// formulas with at most one free variable, and the whole lies in a decidable [`Fragment`].
/// Free variables are read existentially.
///
/// The conjunction of formulas from two fragments may lie in no fragment. So `Formula<Fotl>` has no
/// `&` or `|`: build an [`Expr`], and admit the whole with [`Formula::new`].
///
/// ```
/// use temporal_tableaux::{Domain, Formula, Fotl, Tableau};
///
/// let newcomer: Formula<Fotl> = "(forall x. X !C(x)) & X exists x. C(x)".parse()?;
/// assert!(Tableau::<Fotl>::decide(&newcomer).is_unsat());
/// let mut expanding = Tableau::new(Fotl::new(Domain::Expanding));
/// assert!(expanding.satisfiable(&newcomer).is_sat());
/// # Ok::<(), temporal_tableaux::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Fotl {
    domain: Domain,
}

impl Fotl {
    /// The logic under a domain assumption. The default is constant domains.
    pub fn new(domain: Domain) -> Self {
        Self { domain }
    }
}

impl Propositions for Fotl {}

impl ContainsLtl for Fotl {
    fn embed(formula: &Formula<Ltl>) -> Formula<Self> {
        Formula::admitted(formula.into())
    }
}

impl Logic for Fotl {
    type Model = Quasimodel;
    type Rules = Temporalisation<Tuples>;

    const NAME: &'static str = "fotl";
    const GRAMMAR: Grammar = Grammar::FIRST_ORDER;

    fn admit(expr: &Expr) -> Result<(), Error> {
        Fragment::of(expr)?;
        Ok(())
    }

    fn rules(&self, formula: &Formula<Self>, run: &mut Run) -> Result<Self::Rules, Interrupt> {
        let mut formulas = Formulas::new();
        let mut heads = Heads::default();
        let root = normal_form::lower(formula.expr(), &mut formulas, &mut heads, run)?;
        let rule = Tuples::new(heads, &mut formulas, run)?;
        Temporalisation::of_sentence(formulas, root, rule, self.domain, run)
    }

    impl_boxed_rules!();

    fn shortcuts(
        &self,
        formula: &Formula<Self>,
        shortcuts: &mut Shortcuts<Quasimodel>,
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        add_finite_domains(formula.expr(), Atoms::Propositions, shortcuts, run)
    }

    impl_check!();

    fn check_within(
        &self,
        model: &Quasimodel,
        formula: &Formula<Self>,
        run: &mut Run,
    ) -> Result<bool, CheckError> {
        model.satisfies(formula.expr(), self.domain, Atoms::Propositions, run)
    }
}

impl Formula<Fotl> {
    /// The first [`Fragment`] that the formula lies in.
    pub fn fragment(&self) -> Fragment {
        Fragment::of(self.expr()).expect("an admitted formula lies in a fragment")
    }
}
