//! Specifications: lists of named requirements, read from any syntax, with their variables.

mod analysis;
mod checks;
mod conjunction;
mod findings;
mod parts;
mod questions;
mod reader;
mod states;
mod values;

pub use findings::{Analysis, Citation, Finding, Flaw};
pub use reader::{Reader, Refusal};

use crate::calculus::{Formula, Logic};
use crate::syntax::{Error, Expr, Location, Name};
use crate::text::{Syntax, Value, Warning};
use conjunction::{Conjunction, Entry};
use std::collections::BTreeMap;
use std::fmt;
use std::marker::PhantomData;
use std::str::FromStr;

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
    whole: Conjunction,
    warnings: Vec<Warning>,
    refusals: Vec<Refusal>,
}

/// One requirement of a [`Specification`]. It prints as its name, or else as its line.
pub struct NamedRequirement<L> {
    entry: Entry,
    logic: PhantomData<fn() -> L>,
}

impl<L> NamedRequirement<L> {
    /// Its name, if it was given one.
    pub fn name(&self) -> Option<&Name> {
        self.entry.name.as_ref()
    }

    /// Where it stands, if it came from a text.
    pub fn location(&self) -> Option<&Location> {
        self.entry.location.as_ref()
    }

    /// What it says, with atoms in place of comparisons. See [`Specification::formula`].
    pub fn formula(&self) -> Formula<L> {
        Formula::admitted(self.entry.stated.formula.clone())
    }
}

impl<L: Logic> Specification<L> {
    /// Names some formulas.
    ///
    /// # Errors
    /// If their conjunction is outside the logic.
    pub fn new(
        requirements: impl IntoIterator<Item = (impl Into<Name>, Formula<L>)>,
    ) -> Result<Self, Error> {
        let named = |(name, formula): (_, Formula<L>)| Entry {
            name: Some(Into::into(name)),
            ..Entry::unnamed(Expr::from(formula).into())
        };
        let entries: Vec<Entry> = requirements.into_iter().map(named).collect();
        let whole = Conjunction::new(&entries, None);
        L::admit(&whole.stated.formula).map(|()| Self::of(whole, entries))
    }
}

impl<L> Specification<L> {
    /// `whole` must be the conjunction of `entries`, and in the logic.
    fn of(whole: Conjunction, entries: Vec<Entry>) -> Self {
        let mut requirements = Vec::with_capacity(entries.len());
        for entry in entries {
            requirements.push(NamedRequirement {
                entry,
                logic: PhantomData,
            });
        }
        Self {
            requirements,
            whole,
            warnings: Vec::new(),
            refusals: Vec::new(),
        }
    }

    /// Other requirements over the same variables.
    fn with(&self, entries: Vec<Entry>) -> Self {
        Self::of(self.whole.of(&entries), entries)
    }

    fn entries(&self) -> Vec<&Entry> {
        self.requirements
            .iter()
            .map(|requirement| &requirement.entry)
            .collect()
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
        Formula::admitted(self.whole.stated.formula.clone())
    }

    /// The terms, such as `x * y`, that are taken for variables of their own.
    pub fn uninterpreted(&self) -> Vec<&Name> {
        self.whole.uninterpreted()
    }

    /// Accepts a model in which the [uninterpreted](Self::uninterpreted) terms take any values.
    /// Otherwise a verdict that rests on such a model is unknown.
    #[must_use]
    pub fn abstracted(mut self) -> Self {
        self.whole.is_abstracted = true;
        self
    }

    /// Some of its requirements, such as those of a core, as a specification.
    pub fn only<'a>(&self, chosen: impl IntoIterator<Item = &'a NamedRequirement<L>>) -> Self
    where
        L: 'a,
    {
        let chosen: Vec<&Entry> = chosen
            .into_iter()
            .map(|requirement| &requirement.entry)
            .collect();
        self.with(conjunction::among(&self.entries(), &chosen))
    }

    /// Each requirement as a specification of its own.
    pub fn each(&self) -> impl ExactSizeIterator<Item = Self> {
        self.requirements
            .iter()
            .map(|requirement| self.with(vec![requirement.entry.clone()]))
    }

    /// The one requirement that not all of these hold.
    #[must_use]
    pub fn negated(&self) -> Self {
        self.with(vec![Entry::unnamed(self.whole.negation())])
    }
}

impl<L: Logic> Specification<L> {
    /// For each state of a model, the values of the variables that are not Boolean. If the text
    /// has no comparison, the list is empty.
    ///
    /// A state holds a value as a true atom that is named like `speed = 41`.
    pub fn values(&self, model: &L::Model) -> Vec<BTreeMap<Name, Value>> {
        self.whole.values(model)
    }

    /// What one of its requirements says, in our own syntax, with each comparison in quotes.
    pub fn wording(&self, requirement: &NamedRequirement<L>) -> String {
        self.whole.wording(&requirement.entry, &L::GRAMMAR)
    }

    /// A model as it prints, but without quotes round its values.
    pub fn show(&self, model: &L::Model) -> String {
        self.whole.unquoted(model.to_string())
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
        self.whole.to_text(&self.entries(), &L::GRAMMAR, syntax)
    }
}

/// One requirement without a name.
impl<L> From<Formula<L>> for Specification<L> {
    fn from(formula: Formula<L>) -> Self {
        let entries = vec![Entry::unnamed(Expr::from(formula).into())];
        Self::of(Conjunction::new(&entries, None), entries)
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
            warnings: self.warnings.clone(),
            refusals: self.refusals.clone(),
        }
    }
}

impl<L: Logic> fmt::Debug for Specification<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Specification");
        fields
            .field("requirements", &self.requirements)
            .field("warnings", &self.warnings)
            .finish_non_exhaustive()
    }
}

impl<L> Clone for NamedRequirement<L> {
    fn clone(&self) -> Self {
        Self {
            entry: self.entry.clone(),
            logic: PhantomData,
        }
    }
}

impl<L: Logic> fmt::Display for NamedRequirement<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.entry.title(&L::GRAMMAR))
    }
}

impl<L: Logic> fmt::Debug for NamedRequirement<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}: {:?}", self.formula())
    }
}
