//! From a text to a specification.

use super::{Conjunction, Entry, Specification, states};
use crate::calculus::Logic;
use crate::syntax::{Error, Expr, Family, Grammar, Location, Name, Op, PostOrder};
use crate::text::{
    Admit, Document, Layout, OnError, Reading, Stated, Syntax, Target, Variables, Warning, locate,
};
use crate::util::hash::Map;
use std::ops::Range;
use std::sync::Arc;

/// Reads [`Specification`]s, in time linear in their text.
///
/// ```
/// use temporal_tableaux::{Ltl, Reader, Syntax, Tableau};
///
/// let specification = Reader::new(Syntax::Spot).read::<Ltl>("GFp\nq U r\nFG!p")?;
/// let core = specification.core(&mut Tableau::new(Ltl));
/// let lines: Vec<String> = core.conflict().unwrap().iter().map(|requirement| requirement.to_string()).collect();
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
    splits: bool,
}

/// A requirement that a [lenient](Reader::lenient) reader left out.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Refusal {
    /// Its name, if it was given one.
    pub name: Option<Name>,
    /// Where it stands.
    pub location: Location,
    /// Why it cannot be read.
    pub error: Error,
}

/// A requirement or a refusal, whose line is not yet counted.
struct Draft {
    name: Option<Name>,
    location: Location,
    body: Result<Stated, Error>,
}

/// All that was read from one text.
struct Drafts {
    drafts: Vec<Draft>,
    warnings: Vec<Warning>,
    variables: Option<Arc<Variables>>,
}

/// What the reading needs of a logic. It is no type parameter, so that the reading is compiled once.
struct Admission {
    target: Target,
    admit: Admit,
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

    /// Takes each line for one requirement. For Spot that is always so.
    #[must_use]
    pub fn lines(self) -> Self {
        Self {
            layout: Layout::Lines,
            ..self
        }
    }

    /// Takes a text that is one formula without a name for the list of its top-level conjuncts.
    #[must_use]
    pub fn conjuncts(self) -> Self {
        Self {
            splits: true,
            ..self
        }
    }

    /// Goes on after a requirement that is misspelt or outside the logic, and lists it in
    /// [`Specification::refusals`]. This is for asking about [each](Specification::each) of the others.
    #[must_use]
    pub fn lenient(self) -> Self {
        Self {
            on_error: OnError::GoOn,
            ..self
        }
    }

    /// Reads a text for the logic `L`. For the bytes of a file, call [`decode`](crate::decode) first.
    ///
    /// # Errors
    /// If the text has no requirement, does not follow the syntax, is outside the logic, or is too large.
    pub fn read<L: Logic>(&self, text: &str) -> Result<Specification<L>, Error> {
        let [specification] = self.read_together([text]).map_err(|(_, error)| error)?;
        Ok(specification)
    }

    /// Reads texts that are about the same variables, so that one can be said to
    /// [entail](Specification::entails) another. Each may use what the others declare.
    ///
    /// # Errors
    /// As for [`read`](Self::read), with the place among `texts` of the one at fault.
    pub fn read_together<L: Logic, const N: usize>(
        &self,
        texts: [&str; N],
    ) -> Result<[Specification<L>; N], (usize, Error)> {
        let has_states = states::has_states::<L::Model>();
        let looks_ahead = states::is_lasso::<L::Model>();
        let target = Target {
            grammar: L::GRAMMAR,
            name: L::NAME,
            has_states,
            looks_ahead,
        };
        let mut all = self.drafts(
            &texts,
            &Admission {
                target,
                admit: L::admit,
            },
        )?;
        Ok(std::array::from_fn(|_| all.remove(0).finish()))
    }

    fn drafts(&self, texts: &[&str], admission: &Admission) -> Result<Vec<Drafts>, (usize, Error)> {
        let joined = if let [only] = texts {
            std::borrow::Cow::Borrowed(*only)
        } else {
            texts.join("\n").into()
        };
        let mut parts: Vec<Range<usize>> = Vec::new();
        for text in texts {
            let start = parts.last().map_or(0, |last| last.end + 1);
            parts.push(start..start + text.len());
        }
        let part_of = |location: &Location| {
            parts
                .iter()
                .rposition(|part| part.start <= location.bytes.start)
                .unwrap_or(0)
        };
        let placed = |mut error: Error| {
            let place = error.location().map_or(0, part_of);
            locate(&joined, &parts[place], error.location_mut());
            (place, error)
        };

        let Self {
            syntax,
            layout,
            on_error,
            splits,
        } = *self;
        let reading = Reading {
            syntax,
            layout,
            on_error,
            splits,
            target: admission.target,
        };
        let Document {
            texts: entries,
            warnings,
            variables,
            places,
        } = reading.read(&joined, &parts).map_err(placed)?;
        let variables = variables.map(Arc::new);
        let mut all = Vec::new();
        for (place, (entries, part)) in entries.into_iter().zip(&parts).enumerate() {
            let mut drafts = Vec::with_capacity(entries.len());
            for entry in entries {
                drafts.push(Draft {
                    name: entry.name,
                    location: Location {
                        bytes: entry.bytes,
                        ..Location::START
                    },
                    body: entry.body,
                });
            }
            self.admit(&mut drafts, admission, &places)
                .map_err(|error| (place, placed(error).1))?;
            let mut warnings: Vec<Warning> = warnings
                .iter()
                .filter(|warning| part_of(&warning.location) == place)
                .cloned()
                .collect();
            let mut locations: Vec<&mut Location> = warnings
                .iter_mut()
                .map(|warning| &mut warning.location)
                .collect();
            for Draft { location, body, .. } in &mut drafts {
                locations.push(location);
                let error = body.as_mut().err().and_then(Error::location_mut);
                locations.extend(error);
            }
            locate(&joined, part, locations);
            all.push(Drafts {
                drafts,
                warnings,
                variables: variables.clone(),
            });
        }
        Ok(all)
    }

    /// Refuses what is outside the logic. One pass over the conjunction does, unless that fails.
    fn admit(
        &self,
        drafts: &mut [Draft],
        admission: &Admission,
        places: &[(usize, Range<usize>)],
    ) -> Result<(), Error> {
        let Admission {
            target: Target { grammar, name, .. },
            admit,
        } = admission;
        let admit = |expr: &Expr| {
            // Our own parser knows the grammar.
            let post_order = (self.syntax != Syntax::Native).then(|| PostOrder::new(expr));
            match post_order
                .iter()
                .flat_map(|post_order| post_order.iter())
                .rfind(|entry| !grammar.allows(entry.expr.op()))
            {
                Some(unsupported) => Err(lacking(unsupported.expr, name, grammar)),
                None => admit(expr),
            }
        };
        let whole = |drafts: &[Draft]| {
            Expr::conjunction(
                drafts
                    .iter()
                    .flat_map(|draft| &draft.body)
                    .map(|stated| &stated.formula),
            )
        };
        if drafts.iter().all(|draft| draft.body.is_err()) || admit(&whole(drafts)).is_ok() {
            return Ok(());
        }
        let places: Map<usize, &Range<usize>> = places
            .iter()
            .map(|(address, bytes)| (*address, bytes))
            .collect();
        let placed = |error: Error, otherwise: &Range<usize>| {
            let own = error
                .subformula()
                .and_then(|subformula| places.get(&subformula.address()));
            error.clone().spanning((*own.unwrap_or(&otherwise)).clone())
        };
        for draft in drafts.iter_mut() {
            if let Some(error) = draft
                .body
                .as_ref()
                .ok()
                .and_then(|stated| admit(&stated.formula).err())
            {
                draft.body = Err(placed(error, &draft.location.bytes));
            }
            if let (Err(error), OnError::Stop) = (&draft.body, self.on_error) {
                return Err(error.clone());
            }
        }
        match drafts.iter().rfind(|draft| draft.body.is_ok()) {
            Some(last) => {
                admit(&whole(drafts)).map_err(|error| placed(error, &last.location.bytes))
            }
            None => Ok(()),
        }
    }
}

fn lacking(expr: &Expr, logic: &str, grammar: &Grammar) -> Error {
    let error = Error::outside_logic(expr, format_args!("uses an operator that {logic} lacks"));
    match expr.op() {
        Op::AllPaths | Op::SomePath => error.with_hint("path quantifiers are in ectl and ctlstar"),
        op if Grammar::PAST.allows(op) && grammar.has(Family::Time) => {
            error.with_hint("past operators are in pltl and ltlf")
        }
        _ => error,
    }
}

impl Drafts {
    fn finish<L>(self) -> Specification<L> {
        let (entries, refusals) = sorted(self.drafts);
        let mut specification =
            Specification::of(Conjunction::new(&entries, self.variables), entries);
        specification.warnings = self.warnings;
        specification.refusals = refusals;
        specification
    }
}

fn sorted(drafts: Vec<Draft>) -> (Vec<Entry>, Vec<Refusal>) {
    let mut entries = Vec::new();
    let mut refusals = Vec::new();
    for Draft {
        name,
        location,
        body,
    } in drafts
    {
        match body {
            Ok(stated) => entries.push(Entry {
                name,
                location: Some(location),
                stated,
            }),
            Err(error) => refusals.push(Refusal {
                name,
                location,
                error,
            }),
        }
    }
    (entries, refusals)
}
