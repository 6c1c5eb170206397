//! Specifications: lists of named requirements, read from any syntax, with their variables.
//!
//! Each requirement is kept in two forms. In its *formula*, atoms encode the comparisons, and that
//! is what the search decides. In its *outline*, each comparison is one placeholder atom, and that
//! is what is checked on values and shown to the user.

mod analysis;
mod checks;
mod components;
mod conjunction;
mod findings;
mod parts;
mod questions;
mod reader;
mod requirement;
mod states;
mod values;

pub use findings::{Analysis, Citation, Finding, Flaw};
pub use reader::{Reader, Refusal};
pub use requirement::NamedRequirement;

use crate::calculus::{Formula, Logic};
use crate::syntax::{Error, Expr, Name};
use crate::text::{FormulaForms, Syntax, Value, Warning};
use crate::util::hash::Set;
use conjunction::Conjunction;
use requirement::AnyRequirement;
use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;

/// A list of requirements, which stands for their conjunction.
///
/// A [`Reader`] makes a specification from a text in any [`Syntax`]; `parse` does so for the native
/// syntax. The variables become atoms, so each [`formula`](Self::formula) can be decided like any
/// other. If the specification itself is asked, the model has values in place of those atoms, and
/// is checked on the values.
///
/// ```
/// use temporal_tableaux::{Ltl, Reader, Syntax, Tableau};
///
/// let text = "VAR mode : {idle, run}; speed : 0..99;
///             LTLSPEC NAME still := G (mode = idle -> speed = 0)
///             LTLSPEC NAME fast := G speed > 40";
/// let specification = Reader::new(Syntax::Smv).read::<Ltl>(text)?;
/// let verdict = specification.satisfiable(&mut Tableau::new(Ltl));
/// let model = verdict.model().unwrap();
/// assert_eq!(specification.show(model), "0: {mode = run, speed = 41}\nback to 0");
/// # Ok::<(), temporal_tableaux::Error>(())
/// ```
pub struct Specification<L> {
    requirements: Vec<NamedRequirement<L>>,
    conjunction: Conjunction,
    warnings: Vec<Warning>,
    refusals: Vec<Refusal>,
}

impl<L: Logic> Specification<L> {
    /// A specification of some formulas, each with a name.
    ///
    /// # Errors
    /// If their conjunction is outside the logic.
    pub fn new(
        requirements: impl IntoIterator<Item = (impl Into<Name>, Formula<L>)>,
    ) -> Result<Self, Error> {
        let requirements: Vec<AnyRequirement> = requirements
            .into_iter()
            .map(|(name, formula)| AnyRequirement {
                name: Some(name.into()),
                location: None,
                stated: FormulaForms::from(Expr::from(formula)),
            })
            .collect();
        let conjunction = Conjunction::new(&requirements, None);
        L::admit(&conjunction.stated.encoded)?;
        Ok(Self::admitted(conjunction, requirements))
    }
}

impl<L> Specification<L> {
    /// `conjunction` must be that of `requirements`, and in the logic.
    fn admitted(conjunction: Conjunction, requirements: Vec<AnyRequirement>) -> Self {
        debug_assert!(conjunction.has_shape_of(&requirements));
        Self {
            requirements: requirements
                .into_iter()
                .map(NamedRequirement::admitted)
                .collect(),
            conjunction,
            warnings: Vec::new(),
            refusals: Vec::new(),
        }
    }

    /// A specification of other requirements over the same variables.
    fn with_requirements(&self, requirements: Vec<AnyRequirement>) -> Self {
        let conjunction = self.conjunction.with_requirements(&requirements);
        Self::admitted(conjunction, requirements)
    }

    fn any_requirements(&self) -> Vec<&AnyRequirement> {
        self.requirements
            .iter()
            .map(|requirement| &requirement.inner)
            .collect()
    }

    /// The requirements, in the order of the text.
    ///
    /// If they use variables of SMV's `FROZENVAR`, a last one named `frozen` says that those do not
    /// change. It stays in force in [`only`](Self::only), [`each`](Self::each) and
    /// [`negated`](Self::negated).
    pub fn requirements(&self) -> &[NamedRequirement<L>] {
        &self.requirements
    }

    /// Where the text may not say what was meant, in order.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The requirements that a [lenient](Reader::lenient) reader left out.
    pub fn refusals(&self) -> &[Refusal] {
        &self.refusals
    }

    /// The conjunction of the requirements, with atoms in place of comparisons.
    ///
    /// It needs no axioms beside it, and may be negated or combined with other formulas of this
    /// specification. A refutation of it stands. So does a model, unless some term is
    /// [uninterpreted](Self::uninterpreted). To keep frozen variables frozen under a negation, take
    /// the formula of [`negated`](Self::negated).
    pub fn formula(&self) -> Formula<L> {
        Formula::admitted(self.conjunction.stated.encoded.clone())
    }

    /// Whether the [`formula`](Self::formula) has atoms in place of comparisons. A proof about that
    /// formula takes their encoding on trust.
    pub fn has_comparisons(&self) -> bool {
        self.conjunction.stated.encoded != self.conjunction.stated.symbolic
    }

    /// The terms, such as `x * y`, that are taken for variables of their own.
    pub fn uninterpreted(&self) -> Vec<&Name> {
        self.conjunction.uninterpreted()
    }

    /// Accepts a model in which the [uninterpreted](Self::uninterpreted) terms take any values.
    /// Otherwise a verdict that rests on such a model is unknown.
    #[must_use]
    pub fn abstracted(mut self) -> Self {
        self.conjunction.is_abstracted = true;
        self
    }

    /// Some of the requirements, such as those of a core, as a specification.
    pub fn only<'a>(&self, chosen: impl IntoIterator<Item = &'a NamedRequirement<L>>) -> Self
    where
        L: 'a,
    {
        let chosen: Set<_> = chosen
            .into_iter()
            .map(|requirement| requirement.inner.key())
            .collect();
        let kept = self
            .requirements
            .iter()
            .map(|requirement| &requirement.inner)
            .filter(|requirement| chosen.contains(&requirement.key()))
            .cloned()
            .collect();
        self.with_requirements(self.conjunction.with_assumptions(kept))
    }

    /// Each requirement as a specification of its own.
    pub fn each(&self) -> impl ExactSizeIterator<Item = Self> {
        self.requirements.iter().map(|requirement| {
            let alone = vec![requirement.inner.clone()];
            self.with_requirements(self.conjunction.with_assumptions(alone))
        })
    }

    /// A specification whose only requirement is that not all of these requirements hold.
    #[must_use]
    pub fn negated(&self) -> Self {
        let negation = AnyRequirement::unnamed(self.conjunction.negation());
        self.with_requirements(vec![negation])
    }
}

impl<L: Logic> Specification<L> {
    /// For each state of a model, the values of the variables that are not Boolean. If the text has
    /// no comparison, the list is empty.
    ///
    /// A state holds a value as a true atom that is named like `speed = 41`.
    pub fn values(&self, model: &L::Model) -> Vec<BTreeMap<Name, Value>> {
        self.conjunction.values(model)
    }

    /// What one of the requirements says, in the native syntax, with each comparison in quotes.
    pub fn wording(&self, requirement: &NamedRequirement<L>) -> String {
        self.conjunction.wording(&requirement.inner, &L::GRAMMAR)
    }

    /// A model as it prints, but without quotes round its values.
    pub fn show(&self, model: &L::Model) -> String {
        self.conjunction.unquote_values(model.to_string())
    }

    /// A text that reads back, for the same logic, as an equivalent specification.
    ///
    /// ```
    /// use temporal_tableaux::{Ltl, Specification, Syntax};
    ///
    /// let specification: Specification<Ltl> = "@served: G (request -> F grant);".parse()?;
    /// let promela = "bool grant;\nbool request;\nltl served { [] (request -> <> grant) }\n";
    /// assert_eq!(specification.to_text(Syntax::Spin)?, promela);
    /// # Ok::<(), temporal_tableaux::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the syntax lacks an operator, cannot spell a name, or would need more than
    /// [`MAX_TEXT_BYTES`](crate::MAX_TEXT_BYTES) to write out what is shared.
    pub fn to_text(&self, syntax: Syntax) -> Result<String, Error> {
        self.conjunction
            .to_text(&self.any_requirements(), &L::GRAMMAR, syntax)
    }
}

/// A specification of one requirement without a name.
impl<L> From<Formula<L>> for Specification<L> {
    fn from(formula: Formula<L>) -> Self {
        let stated = FormulaForms::from(Expr::from(formula));
        let requirements = vec![AnyRequirement::unnamed(stated)];
        Self::admitted(Conjunction::new(&requirements, None), requirements)
    }
}

impl<L: Logic> FromStr for Specification<L> {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Reader::new(Syntax::Native).read(text)
    }
}

impl<L> Clone for Specification<L> {
    fn clone(&self) -> Self {
        Self {
            requirements: self.requirements.clone(),
            conjunction: self.conjunction.clone(),
            warnings: self.warnings.clone(),
            refusals: self.refusals.clone(),
        }
    }
}

impl<L: Logic> fmt::Debug for Specification<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Specification")
            .field("requirements", &self.requirements)
            .field("warnings", &self.warnings)
            .finish_non_exhaustive()
    }
}
