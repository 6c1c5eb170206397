//! All of first-order temporal logic without equality or functions, with rigid constants.
//!
//! Every search here puts [instances](translation) in the place of quantifiers, and hands the result to the
//! rules of `Ltl` or of `Fotl`. [`attempts`] says which results are tried, and what each one shows.

mod attempts;
mod cases;
mod facts;
mod individuals;
mod model;
mod outline;
#[cfg(feature = "proptest")]
mod random;
mod relevance;
mod rules;
mod translation;
mod weakening;

use crate::calculus::{Connectives, Formula, Logic, Propositions, Shortcuts, Temporal};
use crate::logics::linear::ltl::{ContainsLtl, Ltl};
use crate::logics::monodic::fotl::{Fotl, Fragment, Obstacles, verify_names};
use crate::logics::monodic::quasimodel::{Domain, Quasimodel};
use crate::logics::{impl_boxed_rules, impl_check};
use crate::model::CheckError;
use crate::run::{Interrupt, Limits, Reason, Run};
use crate::syntax::{Error, Expr, Grammar, Name, PostOrder};
use attempts::{Attempts, SearchKind};
use model::Separated;
use rules::Rules;

/// The steps that a formula outside the decidable fragments gets, unless the caller sets a limit.
const DEFAULT_STEPS: u64 = 200_000_000;
/// A plain model is nicer to read than a quasimodel, so the search for one gets a long first turn.
const FIRST_SLICE: u64 = 1 << 18;

/// First-order temporal logic without equality or functions. A name that nothing binds is a rigid constant,
/// present from time 0.
///
/// On the four monodic [fragments](Formula::<Qtl>::fragment), with constants, it is a decision procedure.
/// Elsewhere it finds every finite model given time, and refutes by instances. There a decision without a
/// timeout or a step limit gives up after some seconds.
///
/// ```
/// use temporal_tableaux::{Formula, Qtl, Tableau};
///
/// let rule: Formula<Qtl> = "G forall x, y, z. Trusts(x, y) & Trusts(y, z) -> X Trusts(x, z)".parse()?;
/// let trusts = |from, to| Formula::<Qtl>::predicate("Trusts", [from, to]);
/// let premise = rule & trusts("alice", "bob") & trusts("bob", "carol");
/// assert!(Tableau::<Qtl>::default().entails(premise, trusts("alice", "carol").eventually()).is_valid());
/// # Ok::<(), temporal_tableaux::Error>(())
/// ```
///
/// A predicate has one arity. A text that gives it two is refused; formulas that are combined to that effect
/// are unknown, with [`Reason::OutsideLogic`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Qtl {
    domain: Domain,
}

impl Qtl {
    /// The logic under a domain assumption. The default is constant domains.
    pub fn new(domain: Domain) -> Self {
        Self { domain }
    }
}

impl Propositions for Qtl {}
impl Connectives for Qtl {}
impl Temporal for Qtl {}

/// The formula with its constants set apart, and whether it is in a decidable fragment.
fn surveyed(formula: &Formula<Qtl>, run: &mut Run) -> Result<(Separated, bool), Interrupt> {
    verify_names(&*run.post_order(formula.expr())?).map_err(Reason::OutsideLogic)?;
    let separated = Separated::of(formula.expr(), run)?;
    let obstacle = separated.fragment().err();
    let is_decidable = obstacle.is_none();
    if let Some(obstacle) = obstacle {
        run.limit_by_default(DEFAULT_STEPS);
        run.partial_result.undecidable = Some(obstacle);
    }
    Ok((separated, is_decidable))
}

impl Separated {
    fn fragment(&self) -> Result<Fragment, Error> {
        Obstacles::of(&PostOrder::new(&self.expr), &|name| {
            self.constants.find(name).is_some()
        })?
        .fragment()
    }
}

impl Logic for Qtl {
    type Model = Quasimodel;
    type Rules = Rules;

    const NAME: &'static str = "qtl";
    const GRAMMAR: Grammar = Grammar::CONSTANTS;

    fn admit(expr: &Expr) -> Result<(), Error> {
        verify_names(&PostOrder::new(expr))
    }

    fn rules(&self, formula: &Formula<Self>, run: &mut Run) -> Result<Rules, Interrupt> {
        let (separated, is_decidable) = surveyed(formula, run)?;
        let course = if is_decidable {
            SearchKind::Exact
        } else {
            SearchKind::Alternating
        };
        Rules::new(Attempts::new(&separated, course, self.domain, run)?, run)
    }

    impl_boxed_rules!();

    fn shortcuts(
        &self,
        formula: &Formula<Self>,
        shortcuts: &mut Shortcuts<Quasimodel>,
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        let (separated, is_decidable) = surveyed(formula, run)?;
        if is_decidable && separated.constants.is_empty() {
            return Fotl::new(self.domain).shortcuts(
                &Formula::admitted(separated.expr),
                shortcuts,
                run,
            );
        }
        let finite = Attempts::new(&separated, SearchKind::Finite, self.domain, run)?;
        // The rules would only repeat these searches.
        shortcuts.replace_own_rules();
        shortcuts.set_first_slice(FIRST_SLICE);
        let is_universal = finite.is_universal();
        shortcuts.add(finite.on_ground());
        if !is_universal {
            let domain = self.domain;
            let own = separated.clone();
            let course = if is_decidable {
                SearchKind::Exact
            } else {
                SearchKind::WeakenedToMonodic
            };
            shortcuts.defer(move |run| {
                Ok(Attempts::new(&own, SearchKind::WeakenedToGround, domain, run)?.on_ground())
            });
            shortcuts
                .defer(move |run| Rules::new(Attempts::new(&separated, course, domain, run)?, run));
        }
        Ok(())
    }

    impl_check!();

    fn check_within(
        &self,
        model: &Quasimodel,
        formula: &Formula<Self>,
        run: &mut Run,
    ) -> Result<bool, CheckError> {
        model::holds(model, formula.expr(), self.domain, run)
    }
}

impl Formula<Qtl> {
    /// `name(arguments)`. An argument is a constant until a quantifier binds it.
    pub fn predicate(
        name: impl Into<Name>,
        arguments: impl IntoIterator<Item = impl Into<Name>>,
    ) -> Self {
        Self::admitted(Expr::predicate(name, arguments))
    }

    /// `forall variable. self`
    pub fn forall(self, variable: impl Into<Name>) -> Self {
        Self::admitted(Expr::from(self).forall(variable))
    }

    /// `exists variable. self`
    pub fn exists(self, variable: impl Into<Name>) -> Self {
        Self::admitted(Expr::from(self).exists(variable))
    }

    /// The first decidable [`Fragment`] that it lies in. Constants count neither as variables nor as arguments.
    ///
    /// # Errors
    /// If it lies in none; the error names the subformula and the reason.
    pub fn fragment(&self) -> Result<Fragment, Error> {
        let separated = Separated::of(self.expr(), &mut Run::new(Limits::default(), None));
        separated
            .map_err(|_| Error::outside_logic(self.expr(), "is too large"))?
            .fragment()
    }
}

/// Free variables become constants, which changes no verdict.
impl From<Formula<Fotl>> for Formula<Qtl> {
    fn from(formula: Formula<Fotl>) -> Self {
        Self::admitted(formula.into())
    }
}

impl From<Formula<Ltl>> for Formula<Qtl> {
    fn from(formula: Formula<Ltl>) -> Self {
        Self::admitted(formula.into())
    }
}

impl ContainsLtl for Qtl {
    fn embed(formula: &Formula<Ltl>) -> Formula<Self> {
        formula.clone().into()
    }
}
