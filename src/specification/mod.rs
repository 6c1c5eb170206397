//! Specifications: lists of named requirements, read from any syntax, with their variables.

mod analysis;
mod checks;
mod findings;
mod parts;
mod questions;
mod reader;
mod states;
mod values;

pub use findings::{Analysis, Citation, Finding, Flaw};
pub use reader::{Reader, Refusal};

use crate::calculus::{Formula, Logic};
use crate::hash::Set;
use crate::model::Valuation;
use crate::syntax::{Error, Export, Expr, Location, Name, Stated, Statement, Syntax, Text, Value, Variables, Warning};
use states::States;
use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

/// A list of requirements, which stands for their conjunction.
///
/// A [`Reader`] makes one from a text in any [`Syntax`]; `parse` does so for our own. Its variables
/// become atoms, so each [`formula`](Self::formula) can be decided like any other. Ask the
/// specification itself, and the model has values in place of those atoms, and is checked on them.
///
/// ```
/// use temporal_tableaux::{Ltl, Reader, Syntax, Tableau};
///
/// let text = "VAR mode : {idle, run}; speed : 0..99;
///             LTLSPEC NAME still := G (mode = idle -> speed = 0)
///             LTLSPEC NAME fast := G speed > 40";
/// let specification = Reader::new(Syntax::Smv).read::<Ltl>(text)?;
/// let verdict = specification.satisfiable(&mut Tableau::new(Ltl));
/// assert_eq!(specification.show(verdict.model().unwrap()), "0: {mode = run, speed = 41}\nback to 0");
/// # Ok::<(), temporal_tableaux::Error>(())
/// ```
pub struct Specification<L> {
    requirements: Vec<NamedRequirement<L>>,
    /// Their conjunction.
    whole: Stated,
    /// If there is a comparison. Texts that were read together share them.
    variables: Option<Arc<Variables>>,
    is_abstracted: bool,
    warnings: Vec<Warning>,
    refusals: Vec<Refusal>,
}

/// One requirement of a [`Specification`]. It prints as its name, or else as its line.
pub struct NamedRequirement<L> {
    name: Option<Name>,
    location: Option<Location>,
    stated: Stated,
    logic: std::marker::PhantomData<fn() -> L>,
}

impl<L> NamedRequirement<L> {
    /// `stated` must be in the logic.
    fn new(name: Option<Name>, location: Option<Location>, stated: Stated) -> Self {
        Self { name, location, stated, logic: std::marker::PhantomData }
    }

    /// Its name, if it was given one.
    pub fn name(&self) -> Option<&Name> {
        self.name.as_ref()
    }

    /// Where it stands, if it came from a text.
    pub fn location(&self) -> Option<&Location> {
        self.location.as_ref()
    }

    /// What it says, with atoms in place of comparisons. See [`Specification::formula`].
    pub fn formula(&self) -> Formula<L> {
        Formula::admitted(self.stated.formula.clone())
    }
}

impl<L: Logic> Specification<L> {
    /// Names some formulas.
    ///
    /// # Errors
    /// If their conjunction is outside the logic.
    pub fn new(requirements: impl IntoIterator<Item = (impl Into<Name>, Formula<L>)>) -> Result<Self, Error> {
        let named = |(name, formula): (_, Formula<L>)| {
            NamedRequirement::new(Some(Into::into(name)), None, Expr::from(formula).into())
        };
        let specification = Self::of(requirements.into_iter().map(named).collect(), None);
        L::admit(&specification.whole.formula).map(|()| specification)
    }
}

impl<L> Specification<L> {
    /// Their conjunction must be in the logic.
    fn of(requirements: Vec<NamedRequirement<L>>, variables: Option<Arc<Variables>>) -> Self {
        let formula = Expr::conjunction(requirements.iter().map(|requirement| &requirement.stated.formula));
        let outlines = || Expr::conjunction(requirements.iter().map(|requirement| &requirement.stated.outline));
        let whole = Stated { outline: if variables.is_some() { outlines() } else { formula.clone() }, formula };
        Self { requirements, whole, variables, is_abstracted: false, warnings: Vec::new(), refusals: Vec::new() }
    }

    /// One requirement, over the same variables.
    fn alone(&self, requirement: NamedRequirement<L>) -> Self {
        Self { is_abstracted: self.is_abstracted, ..Self::of(vec![requirement], self.variables.clone()) }
    }

    /// The requirements, in the order of the text.
    pub fn requirements(&self) -> &[NamedRequirement<L>] {
        &self.requirements
    }

    /// The places where the text may not say what was meant, in order.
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
    /// [uninterpreted](Self::uninterpreted).
    pub fn formula(&self) -> Formula<L> {
        Formula::admitted(self.whole.formula.clone())
    }

    /// The terms, such as `x * y`, that are taken for variables of their own.
    pub fn uninterpreted(&self) -> Vec<&Name> {
        let Some(variables) = &self.variables else { return Vec::new() };
        variables.uninterpreted(&variables.scene(&self.whole.outline, &self.whole.formula)).collect()
    }

    /// Accepts a model in which the [uninterpreted](Self::uninterpreted) terms take any values.
    /// Otherwise a verdict that rests on such a model is unknown.
    #[must_use]
    pub fn abstracted(self) -> Self {
        Self { is_abstracted: true, ..self }
    }

    /// Some of its requirements, such as those of a core, as a specification.
    pub fn only<'a>(&self, chosen: impl IntoIterator<Item = &'a NamedRequirement<L>>) -> Self
    where
        L: 'a,
    {
        let key = |own: &NamedRequirement<L>| {
            (own.location().map(|location| location.bytes.start), own.name.clone(), own.formula())
        };
        let chosen: Set<_> = chosen.into_iter().map(key).collect();
        let own = self.requirements.iter().filter(|own| chosen.contains(&key(own)));
        Self { is_abstracted: self.is_abstracted, ..Self::of(own.cloned().collect(), self.variables.clone()) }
    }

    /// Each requirement as a specification of its own.
    pub fn each(&self) -> impl ExactSizeIterator<Item = Self> {
        self.requirements.iter().map(|requirement| self.alone(requirement.clone()))
    }

    /// The one requirement that not all of these hold.
    #[must_use]
    pub fn negated(&self) -> Self {
        self.alone(NamedRequirement::new(
            None,
            None,
            Stated { formula: !&self.whole.formula, outline: !&self.whole.outline },
        ))
    }
}

impl<L: Logic> Specification<L> {
    /// For each state of a model, the values of the variables that are not Boolean. If the text
    /// has no comparison, the list is empty.
    ///
    /// A state holds a value as a true atom that is named like `speed = 41`.
    pub fn values(&self, model: &L::Model) -> Vec<BTreeMap<Name, Value>> {
        let (Some(variables), Ok(states)) = (&self.variables, States::of(model)) else { return Vec::new() };
        let values = |state: &Valuation| {
            let assignments =
                state.iter().filter(|&(_, truth)| truth).filter_map(|(atom, _)| variables.assignment(atom));
            assignments.map(|(quantity, value)| (variables.name(quantity).clone(), value)).collect()
        };
        states.valuations().iter().map(values).collect()
    }

    /// What one of its requirements says, in our own syntax, with each comparison in quotes.
    pub fn wording(&self, requirement: &NamedRequirement<L>) -> String {
        Text::new(&self.worded(&requirement.stated).outline, &L::GRAMMAR).to_string()
    }

    /// `stated`, with the text of each comparison in its outline.
    fn worded(&self, Stated { formula, outline }: &Stated) -> Stated {
        let outline = self.variables.as_ref().map_or_else(|| outline.clone(), |variables| variables.worded(outline));
        Stated { formula: formula.clone(), outline }
    }

    /// A model as it prints, but without quotes round its values.
    pub fn show(&self, model: &L::Model) -> String {
        match &self.variables {
            Some(variables) => values::unquoted(&model.to_string(), variables),
            None => model.to_string(),
        }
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
        let statements = self.requirements.iter().map(|one| Statement { name: one.name(), stated: &one.stated });
        let mut statements: Vec<Statement<'_>> = statements.collect();
        // No syntax has an empty list.
        statements.extend(statements.is_empty().then_some(Statement { name: None, stated: &self.whole }));
        Export {
            statements,
            variables: self.variables.as_deref(),
            grammar: &L::GRAMMAR,
            uninterpreted: self.uninterpreted(),
        }
        .text(syntax)
    }
}

/// One requirement without a name.
impl<L> From<Formula<L>> for Specification<L> {
    fn from(formula: Formula<L>) -> Self {
        Self::of(vec![NamedRequirement::new(None, None, Expr::from(formula).into())], None)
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
            whole: self.whole.clone(),
            variables: self.variables.clone(),
            is_abstracted: self.is_abstracted,
            warnings: self.warnings.clone(),
            refusals: self.refusals.clone(),
        }
    }
}

impl<L: Logic> fmt::Debug for Specification<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Specification");
        fields.field("requirements", &self.requirements).field("warnings", &self.warnings).finish_non_exhaustive()
    }
}

impl<L> Clone for NamedRequirement<L> {
    fn clone(&self) -> Self {
        Self::new(self.name.clone(), self.location.clone(), self.stated.clone())
    }
}

impl<L: Logic> fmt::Display for NamedRequirement<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.name, &self.location) {
            (Some(name), _) => f.write_str(name.as_str()),
            (None, Some(location)) => write!(f, "line {}", location.line),
            (None, None) => self.formula().fmt(f),
        }
    }
}

impl<L: Logic> fmt::Debug for NamedRequirement<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}: {:?}", self.formula())
    }
}
