//! From texts to specifications.
//!
//! The `text` module parses and encodes. This module joins the texts for it, has the logic admit
//! the requirements, and counts lines and columns.

mod admission;
mod joined;

use super::{AnyRequirement, Conjunction, Specification, states};
use crate::calculus::Logic;
use crate::syntax::{Error, Expr, Location, Name, Op};
use crate::text::{FormulaForms, Layout, OnError, ReadOptions, Syntax, Target, Variables, Warning};
use joined::JoinedTexts;
use std::sync::Arc;

/// Reads [`Specification`]s, in time linear in their text.
///
/// ```
/// use temporal_tableaux::{Ltl, Reader, Syntax, Tableau};
///
/// let specification = Reader::new(Syntax::Spot).read::<Ltl>("GFp\nq U r\nFG!p")?;
/// let core = specification.core(&mut Tableau::new(Ltl));
/// let conflict = core.conflict().unwrap();
/// let lines: Vec<String> = conflict.iter().map(|requirement| requirement.to_string()).collect();
/// assert_eq!(lines, ["line 1", "line 3"]);
///
/// let doubtful = Reader::new(Syntax::Native).read::<Ltl>("GFp & G !p")?;
/// assert!(doubtful.warnings()[0].hint.contains("G F p"));
/// # Ok::<(), temporal_tableaux::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Reader {
    syntax: Syntax,
    layout: Layout,
    on_error: OnError,
    /// Set by [`conjuncts`](Self::conjuncts).
    splits: bool,
}

/// A requirement that a [lenient](Reader::lenient) reader left out.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Refusal {
    /// The requirement's name, if it was given one.
    pub name: Option<Name>,
    /// Where the requirement stands.
    pub location: Location,
    /// Why the requirement cannot be read.
    pub error: Error,
}

/// A requirement, or why it cannot be read.
struct ParsedRequirement {
    name: Option<Name>,
    /// Until the lines are counted, only the bytes are set, and they count from the start of the
    /// joined texts.
    location: Location,
    body: Result<FormulaForms, Error>,
}

/// All that was read from one text.
struct ParsedText {
    requirements: Vec<ParsedRequirement>,
    /// Whether the last requirement says that the frozen variables do not change.
    ends_with_assumption: bool,
    warnings: Vec<Warning>,
}

impl Reader {
    /// A reader for `syntax`.
    pub fn new(syntax: Syntax) -> Self {
        Self {
            syntax,
            layout: Layout::Free,
            on_error: OnError::Stop,
            splits: false,
        }
    }

    /// Reads each line as one requirement. For Spot that is always so.
    #[must_use]
    pub fn lines(self) -> Self {
        Self {
            layout: Layout::Lines,
            ..self
        }
    }

    /// Reads a text that is one formula without a name as the list of its top-level conjuncts.
    #[must_use]
    pub fn conjuncts(self) -> Self {
        Self {
            splits: true,
            ..self
        }
    }

    /// Goes on after a requirement that is misspelt or outside the logic, and lists it in
    /// [`Specification::refusals`]. This is for asking about [each](Specification::each) of the
    /// others.
    #[must_use]
    pub fn lenient(self) -> Self {
        Self {
            on_error: OnError::Continue,
            ..self
        }
    }

    /// Reads a text for the logic `L`. For the bytes of a file, call [`decode`](crate::decode)
    /// first.
    ///
    /// # Errors
    /// If the text has no requirement, does not follow the syntax, is outside the logic, or is too
    /// large.
    pub fn read<L: Logic>(&self, text: &str) -> Result<Specification<L>, Error> {
        let [specification] = self.read_together([text]).map_err(|(_, error)| error)?;
        Ok(specification)
    }

    /// Reads texts that are about the same variables, so that one can be said to
    /// [entail](Specification::entails) another. Each may use what the others declare.
    ///
    /// # Errors
    /// As for [`read`](Self::read), with the index in `texts` of the text at fault.
    pub fn read_together<L: Logic, const N: usize>(
        &self,
        texts: [&str; N],
    ) -> Result<[Specification<L>; N], (usize, Error)> {
        let joined = JoinedTexts::new(&texts);
        let document = self
            .reading::<L>()
            .read(&joined.text, &joined.spans)
            .map_err(|error| joined.locate_error(error))?;
        let variables = document.variables.map(Arc::new);

        let mut specifications = Vec::with_capacity(N);
        for (index, entries) in document.texts.into_iter().enumerate() {
            let mut requirements: Vec<ParsedRequirement> = entries
                .into_iter()
                .map(|entry| ParsedRequirement {
                    name: entry.name,
                    location: Location {
                        bytes: entry.bytes,
                        ..Location::START
                    },
                    body: entry.body,
                })
                .collect();
            if let Err(error) = self.admit::<L>(&mut requirements, &document.spans) {
                let (_, error) = joined.locate_error(error);
                return Err((index, error));
            }
            let warnings = document
                .warnings
                .iter()
                .filter(|warning| joined.index_of(&warning.location) == index)
                .cloned()
                .collect();
            let mut text = ParsedText {
                requirements,
                ends_with_assumption: document.ends_with_assumption,
                warnings,
            };
            joined.locate(index, text.locations_mut());
            specifications.push(text.into_specification(variables.clone()));
        }
        Ok(specifications
            .try_into()
            .expect("a document has a list of requirements for each text"))
    }

    fn reading<L: Logic>(&self) -> ReadOptions {
        ReadOptions {
            syntax: self.syntax,
            layout: self.layout,
            on_error: self.on_error,
            splits_conjuncts: self.splits,
            target: Target {
                grammar: L::GRAMMAR,
                name: L::NAME,
                has_states: states::has_states::<L::Model>(),
                has_unique_successor: states::is_lasso::<L::Model>(),
                is_branching: states::is_kripke::<L::Model>(),
                nests_path_formulas: L::GRAMMAR.allows(&Op::AllPaths)
                    && L::admit(&Expr::atom("p").next().always().all_paths()).is_ok(),
            },
        }
    }
}

impl ParsedText {
    /// The locations of all warnings, requirements and errors.
    fn locations_mut(&mut self) -> Vec<&mut Location> {
        let mut locations = Vec::new();
        for warning in &mut self.warnings {
            locations.push(&mut warning.location);
        }
        for requirement in &mut self.requirements {
            locations.push(&mut requirement.location);
            if let Err(error) = &mut requirement.body
                && let Some(location) = error.location_mut()
            {
                locations.push(location);
            }
        }
        locations
    }

    /// The logic must have admitted the requirements.
    fn into_specification<L>(self, variables: Option<Arc<Variables>>) -> Specification<L> {
        let is_last_readable = self
            .requirements
            .last()
            .is_some_and(|last| last.body.is_ok());
        let mut requirements = Vec::new();
        let mut refusals = Vec::new();
        for parsed in self.requirements {
            match parsed.body {
                Ok(stated) => requirements.push(AnyRequirement {
                    name: parsed.name,
                    location: Some(parsed.location),
                    stated,
                }),
                Err(error) => refusals.push(Refusal {
                    name: parsed.name,
                    location: parsed.location,
                    error,
                }),
            }
        }
        let mut conjunction = Conjunction::new(&requirements, variables);
        if self.ends_with_assumption && is_last_readable {
            conjunction.assumptions.extend(requirements.last().cloned());
        }
        Specification {
            warnings: self.warnings,
            refusals,
            ..Specification::admitted(conjunction, requirements)
        }
    }
}
