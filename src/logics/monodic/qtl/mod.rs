//! All of first-order temporal logic without equality or functions, with rigid constants.
//!
//! Every search here puts [instances](translation) in the place of quantifiers, and hands the
//! result to the rules of `Ltl` or of `Fotl`. [`approximations`] says which results are tried, and
//! what each one shows.

mod approximations;
mod cases;
mod individuals;
mod model;
mod normal_form;
#[cfg(feature = "proptest")]
mod random;
mod relevance;
mod rules;
mod sequence;
mod specialisation;
mod task;
mod translation;
mod weakening;

use crate::calculus::{Connectives, Formula, Internal, Logic, Propositions, Shortcuts, Temporal};
use crate::logics::linear::ltl::{ContainsLtl, Ltl};
use crate::logics::monodic::fotl::{Fotl, Fragment, Obstacles, verify_names};
use crate::logics::monodic::quasimodel::{Domain, Quasimodel};
use crate::logics::{impl_boxed_rules, impl_check};
use crate::model::CheckError;
use crate::run::{Interrupt, Limits, Reason, Run};
use crate::syntax::{Error, Expr, Grammar, Name, PostOrder};
use approximations::Approximations;
use model::Separated;
use rules::Rules;
use sequence::SearchKind;

/// The steps that a formula outside the decidable fragments gets, unless the caller sets a limit.
const DEFAULT_STEPS: u64 = 200_000_000;
/// A finite model is easier to read than a quasimodel, so the search for one gets a long first time
/// slice.
const FIRST_SLICE: u64 = 1 << 18;

/// First-order temporal logic without equality or functions. A name that nothing binds is a rigid
/// constant, present from time 0.
///
/// On the four monodic [fragments](Formula::<Qtl>::fragment), with constants, it is a decision
/// procedure. Elsewhere it finds every finite model given time, and refutes by instances. There a
/// decision without a timeout or a step limit gives up after some seconds.
///
/// ```
/// use temporal_tableaux::{Formula, Qtl, Tableau};
///
/// let rule: Formula<Qtl> =
///     "G forall x, y, z. Trusts(x, y) & Trusts(y, z) -> X Trusts(x, z)".parse()?;
/// let trusts = |from, to| Formula::<Qtl>::predicate("Trusts", [from, to]);
/// let premise = rule & trusts("alice", "bob") & trusts("bob", "carol");
/// let conclusion = trusts("alice", "carol").eventually();
/// assert!(Tableau::<Qtl>::default().entails(premise, conclusion).is_valid());
/// # Ok::<(), temporal_tableaux::Error>(())
/// ```
///
/// A predicate has one arity. A text that gives it two is refused. If formulas are combined so that
/// it has two, the verdict is unknown, with [`Reason::OutsideLogic`].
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

/// A formula that is about to be decided.
struct Problem {
    separated: Separated,
    /// Whether the formula lies in a decidable fragment.
    is_decidable: bool,
}

impl Problem {
    /// If the formula lies in no fragment, this gives `run` a default step limit, and the reason.
    fn new(formula: &Formula<Qtl>, run: &mut Run) -> Result<Self, Interrupt> {
        verify_names(&*run.post_order(formula.expr())?).map_err(Reason::OutsideLogic)?;
        let separated = Separated::of(formula.expr(), run)?;
        let fragment = fragment_of(&separated);
        let is_decidable = fragment.is_ok();
        if let Err(obstacle) = fragment {
            run.set_default_step_limit(DEFAULT_STEPS);
            run.partial_result.undecidable = Some(obstacle);
        }
        Ok(Self {
            separated,
            is_decidable,
        })
    }
}

fn fragment_of(separated: &Separated) -> Result<Fragment, Error> {
    let post_order = PostOrder::new(&separated.expr);
    let is_constant = |name: &Name| separated.constants.find(name).is_some();
    Obstacles::with_constants(&post_order, is_constant)?.fragment()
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
        let problem = Problem::new(formula, run)?;
        let kinds: &[SearchKind] = if problem.is_decidable {
            &[SearchKind::Exact]
        } else {
            &[SearchKind::Finite, SearchKind::WeakenedToMonodic]
        };
        let approximations = Approximations::new(&problem.separated, kinds, self.domain, run)?;
        Rules::new(approximations, run)
    }

    impl_boxed_rules!();

    fn shortcuts(
        &self,
        formula: &Formula<Self>,
        shortcuts: &mut Shortcuts<Quasimodel>,
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        let Problem {
            separated,
            is_decidable,
        } = Problem::new(formula, run)?;
        let domain = self.domain;
        if is_decidable && separated.constants.is_empty() {
            let formula = Formula::admitted(separated.expr);
            return Fotl::new(domain).shortcuts(&formula, shortcuts, run);
        }
        let finite = Approximations::new(&separated, &[SearchKind::Finite], domain, run)?;
        // The rules would only repeat these searches.
        shortcuts.replace_own_rules();
        shortcuts.set_first_slice(FIRST_SLICE);
        let is_universal = finite.is_universal();
        shortcuts.add(finite.into_ltl_rules());
        // The first finite domain decides a universal formula.
        if is_universal {
            return Ok(());
        }

        let for_ground = separated.clone();
        shortcuts.defer(move |run| {
            let kinds = [SearchKind::WeakenedToGround];
            Ok(Approximations::new(&for_ground, &kinds, domain, run)?.into_ltl_rules())
        });
        let kind = if is_decidable {
            SearchKind::Exact
        } else {
            SearchKind::WeakenedToMonodic
        };
        shortcuts.defer(move |run| {
            let approximations = Approximations::new(&separated, &[kind], domain, run)?;
            Rules::new(approximations, run)
        });
        Ok(())
    }

    /// Its rules cannot be extended.
    fn is_incremental(&self, _: Internal) -> bool {
        false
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

    /// The first decidable [`Fragment`] that the formula lies in. Constants count neither as
    /// variables nor as arguments.
    ///
    /// # Errors
    /// If it lies in none; the error names the subformula and the reason.
    pub fn fragment(&self) -> Result<Fragment, Error> {
        let mut run = Run::new(Limits::default(), None);
        match Separated::of(self.expr(), &mut run) {
            Ok(separated) => fragment_of(&separated),
            Err(_) => Err(Error::outside_logic(self.expr(), "is too large")),
        }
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
