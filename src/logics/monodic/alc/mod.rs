//! The temporal description logic PTL-ALC of Lutz, Sturm, Wolter and Zakharyaschev, as an instance
//! of the monodic framework.

mod model;
#[cfg(feature = "proptest")]
mod random;
mod roles;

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

/// The description logic ALC with temporal operators on concepts and on axioms. Object names are
/// rigid; concepts and roles change over time.
///
/// Besides [`Tableau::satisfiable`](crate::Tableau::satisfiable), a `Tableau<Alc>` offers
/// [`consistent`](crate::Tableau::consistent), [`concept_satisfiable`](crate::Tableau::concept_satisfiable),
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
        require_sort(expr, is_concept(expr)?, false)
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
        let expr = model::without_idle_axioms(model, formula.expr(), run)?;
        model.satisfies(&expr, self.domain, Atoms::Concepts, run)
    }
}

/// Whether `expr` is a concept rather than a formula. It fails if the two are mixed.
fn is_concept(expr: &Expr) -> Result<bool, Error> {
    expr.try_fold(|expr, operands: &[bool]| {
        let (takes_concepts, is_concept) = match expr.op() {
            Op::Atom(_) | Op::Top | Op::Bottom | Op::AllRelated(_) | Op::SomeRelated(_) => {
                (true, true)
            }
            Op::Included | Op::Equal | Op::Instance(_) => (true, false),
            _ => {
                let joins_concepts = !operands.is_empty() && !operands.contains(&false);
                (joins_concepts, joins_concepts)
            }
        };
        expr.operands()
            .iter()
            .zip(operands)
            .try_for_each(|(operand, &sort)| require_sort(operand, sort, takes_concepts))?;
        Ok(is_concept)
    })
}

fn require_sort(expr: &Expr, is_concept: bool, wanted: bool) -> Result<(), Error> {
    match (is_concept, wanted) {
        (true, false) => Err(Error::outside_logic(
            expr,
            "is a concept, where a formula must stand",
        )
        .with_hint("a formula is made of `C <= D`, `C = D`, `a : C` and `r(a, b)`")),
        (false, true) => Err(Error::outside_logic(
            expr,
            "is a formula, where a concept must stand",
        )
        .with_hint("the constant concepts are `top` and `bot`")),
        _ => Ok(()),
    }
}

/// A concept of [`Alc`]. Parse one, or build it as an [`Expr`].
///
/// ```
/// use temporal_tableaux::{Concept, Expr};
///
/// let parent = Concept::new(Expr::top().some_related("child"))?;
/// assert_eq!(parent.included_in(&"G exists child. top".parse()?).to_string(), "(exists child. top) <= G exists child. top");
/// # Ok::<(), temporal_tableaux::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Concept(Expr);

impl Concept {
    /// Admits an expression as a concept.
    ///
    /// # Errors
    /// If it is none; the error names the part and the reason.
    pub fn new(expr: Expr) -> Result<Self, Error> {
        Formula::<Alc>::new(expr.clone().included_in(Expr::top())).map(|_| Self(expr))
    }

    pub(crate) fn bottom() -> Self {
        Self(Expr::bottom())
    }

    /// Its syntax tree.
    pub fn expr(&self) -> &Expr {
        &self.0
    }

    /// The axiom `self <= other`.
    pub fn included_in(&self, other: &Self) -> Formula<Alc> {
        Formula::admitted(self.0.clone().included_in(&other.0))
    }

    /// The axiom `self = other`.
    pub fn equal_to(&self, other: &Self) -> Formula<Alc> {
        Formula::admitted(self.0.clone().equal_to(&other.0))
    }

    /// The assertion `object : self`.
    pub fn has_instance(&self, object: impl Into<Name>) -> Formula<Alc> {
        Formula::admitted(self.0.clone().has_instance(object))
    }
}

impl Concept {
    /// Refuses what is no concept.
    pub(crate) fn admit(expr: &Expr) -> Result<(), Error> {
        require_sort(expr, is_concept(expr)?, true)
    }

    /// `expr` must be a concept.
    pub(crate) fn admitted(expr: Expr) -> Self {
        Self(expr)
    }
}

impl Formula<Alc> {
    /// The assertion `role(from, to)`.
    pub fn related(role: impl Into<Name>, from: impl Into<Name>, to: impl Into<Name>) -> Self {
        Self::admitted(Expr::related(role, from, to))
    }
}

impl std::fmt::Display for Concept {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        crate::syntax::Text::new(&self.0, &Alc::GRAMMAR).fmt(f)
    }
}
