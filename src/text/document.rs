//! From texts in any syntax to their requirements, as expressions.

use super::allowance::Allowance;
use super::comparisons::{Encoded, Target, Variables, encode};
use super::lint::{self, Sightings};
use super::native::parser;
use super::native::parser::{Native, OnError};
use super::terms::{Inferred, Sorter, TermId, infer_domains};
use super::{MAX_TEXT_BYTES, Warning, foreign, hints};
use crate::syntax::{Error, ErrorKind, Expr, Grammar, Location, Name};
use crate::util::hash::Map;
use std::fmt;
use std::ops::Range;

/// A notation for requirements.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Syntax {
    /// Our own, which has the operators of every logic.
    #[default]
    Native,
    /// Spot's LTL, with a formula on each line.
    Spot,
    /// The `ltl` blocks of SPIN's Promela.
    Spin,
    /// The specifications of NuSMV and nuXmv.
    Smv,
}

impl fmt::Display for Syntax {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Native => "native",
            Self::Spot => "spot",
            Self::Spin => "spin",
            Self::Smv => "smv",
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Layout {
    /// A line break is a space.
    Free,
    /// A line break ends a requirement.
    Lines,
}

/// A requirement, or why it cannot be read.
pub(crate) struct Entry<T> {
    pub(crate) name: Option<Name>,
    pub(crate) bytes: Range<usize>,
    pub(crate) body: Result<T, Error>,
}

impl<T> Entry<T> {
    fn map<U>(self, convert: impl FnOnce(T) -> U) -> Entry<U> {
        Entry {
            name: self.name,
            bytes: self.bytes,
            body: self.body.map(convert),
        }
    }
}

/// A formula in its two forms, which are one if it has no comparison.
#[derive(Clone, Debug)]
pub(crate) struct Stated {
    /// Over atoms alone. This is what is decided.
    pub(crate) formula: Expr,
    /// With a placeholder for each comparison. This is what is checked on values.
    pub(crate) outline: Expr,
}

impl From<Expr> for Stated {
    fn from(formula: Expr) -> Self {
        Self {
            outline: formula.clone(),
            formula,
        }
    }
}

/// Several texts that were read as one. Lines and columns are not yet counted.
pub(crate) struct Document {
    pub(crate) texts: Vec<Vec<Entry<Stated>>>,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) variables: Option<Variables>,
    /// In our own syntax, the place of each node by address. The last one for an address counts.
    pub(crate) places: Vec<(usize, Range<usize>)>,
}

/// How to read.
pub(crate) struct Reading {
    pub(crate) syntax: Syntax,
    pub(crate) layout: Layout,
    pub(crate) on_error: OnError,
    pub(crate) target: Target,
    /// Whether a lone requirement without a name counts as its top-level conjuncts.
    pub(crate) splits: bool,
}

impl Reading {
    /// Reads each of the `parts` of `text`.
    pub(crate) fn read(&self, text: &str, parts: &[Range<usize>]) -> Result<Document, Error> {
        parts
            .iter()
            .try_for_each(|part| refuse_long(part.clone()))?;
        let mut document = if self.syntax == Syntax::Native {
            self.native(text, parts)
        } else {
            self.foreign(text, parts)?
        };
        for (entries, part) in document.texts.iter_mut().zip(parts) {
            if entries.is_empty() {
                return Err(empty(text, part.clone(), self.syntax));
            }
            for entry in entries {
                // The first error is seen in the light of the whole text, and the others each alone.
                let context = if self.on_error == OnError::Stop {
                    part
                } else {
                    &entry.bytes
                };
                if let Err(error) = &mut entry.body {
                    *error = self.with_hint(error.clone(), text, context.clone());
                    if self.on_error == OnError::Stop {
                        return Err(error.clone());
                    }
                }
            }
        }
        document
            .warnings
            .sort_by_key(|warning| warning.location.bytes.start);
        Ok(document)
    }

    fn with_hint(&self, error: Error, text: &str, context: Range<usize>) -> Error {
        hints::add(error, text, context, self.syntax, &self.target.grammar)
    }

    fn native(&self, text: &str, parts: &[Range<usize>]) -> Document {
        let mut document = Document {
            texts: Vec::new(),
            warnings: Vec::new(),
            variables: None,
            places: Vec::new(),
        };
        let mut all = Sightings::default();
        for part in parts {
            let Native {
                mut entries,
                mut places,
                sightings,
            } = parser::parse(
                &text[..part.end],
                part.start,
                &self.target.grammar,
                self.layout,
                self.on_error,
            );
            if let (
                [
                    Entry {
                        name: None,
                        body: Ok(whole),
                        ..
                    },
                ],
                true,
            ) = (&entries[..], self.splits)
            {
                entries = placed_conjuncts(whole, &places);
            }
            document.texts.push(
                entries
                    .into_iter()
                    .map(|entry| entry.map(Stated::from))
                    .collect(),
            );
            document.places.append(&mut places);
            all.append(sightings);
        }
        document.warnings = lint::native(text, all, &self.target.grammar);
        document
    }

    fn foreign(&self, text: &str, parts: &[Range<usize>]) -> Result<Document, Error> {
        let syntax = self.syntax;
        let mut allowance = Allowance::for_bytes(text.len());
        let mut program = foreign::parse(text, parts, (syntax, self.layout), &mut allowance)
            .map_err(|error| {
                let place = error.location().map_or(0, |location| location.bytes.start);
                let part = parts
                    .iter()
                    .rfind(|part| part.start <= place)
                    .cloned()
                    .unwrap_or_default();
                self.with_hint(error, text, part)
            })?;
        let foreign::Resolved {
            mut terms,
            mut texts,
            warnings: more,
            doubtful,
        } = foreign::resolve(text, &program, self, &mut allowance)?;
        let mut warnings = std::mem::take(&mut program.warnings);
        drop(program);
        warnings.extend(more);

        let roots = |texts: &[Vec<Entry<TermId>>]| -> Vec<TermId> {
            texts
                .iter()
                .flatten()
                .flat_map(|entry| &entry.body)
                .copied()
                .collect()
        };
        let Inferred {
            warnings: more,
            faults,
        } = infer_domains(&mut terms, &roots(&texts), syntax);
        warnings.extend(more);
        let sorter = Sorter::new(&terms, faults, syntax);
        for entry in texts.iter_mut().flatten() {
            entry.body = entry
                .body
                .clone()
                .and_then(|root| sorter.admit(root, &entry.bytes));
        }
        let sorts = sorter.sorts;
        let roots = roots(&texts);
        warnings.extend(lint::undeclared(doubtful, &terms, &sorts, syntax));
        let Encoded {
            formulas,
            outlines,
            variables,
            warnings: more,
        } = encode(terms, sorts, &roots, &self.target, &mut allowance)?;
        warnings.extend(more);
        let both = formulas
            .into_iter()
            .zip(outlines)
            .map(|(formula, outline)| Stated { formula, outline });
        let stated: Map<TermId, Stated> = roots.into_iter().zip(both).collect();
        let convert = |entries: Vec<Entry<TermId>>| {
            entries
                .into_iter()
                .map(|entry| entry.map(|root| stated[&root].clone()))
                .collect()
        };
        Ok(Document {
            texts: texts.into_iter().map(convert).collect(),
            warnings,
            variables,
            places: Vec::new(),
        })
    }
}

fn placed_conjuncts(whole: &Expr, places: &[(usize, Range<usize>)]) -> Vec<Entry<Expr>> {
    let conjuncts = whole.conjuncts();
    let mut wanted: Map<usize, Range<usize>> = conjuncts
        .iter()
        .map(|conjunct| (conjunct.address(), 0..0))
        .collect();
    for (address, bytes) in places {
        if let Some(place) = wanted.get_mut(address) {
            *place = bytes.clone();
        }
    }
    let entry = |part: &Expr| Entry {
        name: None,
        bytes: wanted[&part.address()].clone(),
        body: Ok(part.clone()),
    };
    let mut placed: Vec<_> = conjuncts.into_iter().map(entry).collect();
    placed.sort_by_key(|entry| entry.bytes.start);
    placed
}

fn refuse_long(part: Range<usize>) -> Result<(), Error> {
    let message = format!(
        "the text is longer than the limit of {} MiB",
        MAX_TEXT_BYTES >> 20
    );
    if part.len() > MAX_TEXT_BYTES {
        Err(Error::new(ErrorKind::TooLarge, message))
    } else {
        Ok(())
    }
}

fn empty(text: &str, part: Range<usize>, syntax: Syntax) -> Error {
    let message = match syntax {
        Syntax::Native if text[part.clone()].contains(":=") => {
            "there is no formula: the text has only definitions"
        }
        Syntax::Native | Syntax::Spot => {
            "there is no formula: the text is empty, or holds only comments"
        }
        Syntax::Spin => "there is no formula: the text is empty, or has no `ltl` block",
        Syntax::Smv => {
            "there is no formula: the text is empty, or has no `LTLSPEC`, `CTLSPEC`, `SPEC` or `INVARSPEC`"
        }
    };
    Error::syntax(message).spanning(part.end..part.end)
}

/// Counts the lines and columns of places in `text[part]`, and makes their bytes count from its start.
pub(crate) fn locate<'a>(
    text: &str,
    part: &Range<usize>,
    places: impl IntoIterator<Item = &'a mut Location>,
) {
    let mut places: Vec<&mut Location> = places.into_iter().collect();
    places.sort_by_key(|place| place.bytes.start);
    let text = &text[part.clone()];
    let mut last = Location::START;
    for place in places {
        let [start, end] = [place.bytes.start, place.bytes.end]
            .map(|byte| byte.clamp(part.start, part.end) - part.start);
        last = last.advanced(text, start..end);
        *place = last.clone();
    }
}

/// The conjunction of a text in our own syntax, and the place of each of its nodes by address.
pub(crate) struct Parsed {
    pub(crate) expr: Expr,
    places: Vec<(usize, Range<usize>)>,
}

/// A logic's test of an expression. It is a pointer, so that its callers are compiled once, and not for each logic.
pub(crate) type Admit = fn(&Expr) -> Result<(), Error>;

/// Parses `text`, and places in it whatever `admit` objects to.
pub(crate) fn parse_admitted(text: &str, grammar: &Grammar, admit: Admit) -> Result<Parsed, Error> {
    let whole = 0..text.len();
    let located = |mut error: Error| {
        locate(text, &whole, error.location_mut());
        error
    };
    refuse_long(whole.clone())?;
    let Native {
        entries, places, ..
    } = parser::parse(text, 0, grammar, Layout::Free, OnError::Stop);
    if entries.is_empty() {
        return Err(located(empty(text, whole.clone(), Syntax::Native)));
    }
    let bodies: Result<Vec<Expr>, Error> = entries.into_iter().map(|entry| entry.body).collect();
    let expr = Expr::conjunction(bodies.map_err(|error| {
        located(hints::add(
            error,
            text,
            whole.clone(),
            Syntax::Native,
            grammar,
        ))
    })?);
    let Err(error) = admit(&expr) else {
        return Ok(Parsed { expr, places });
    };
    let address = error.subformula().map(Expr::address);
    Err(
        match places.iter().rfind(|(node, _)| Some(*node) == address) {
            Some((_, bytes)) => error.at(text, bytes.clone()),
            None if address.is_some() => error.at(text, whole),
            None => error,
        },
    )
}

/// The top-level conjuncts of `text` in their order, each with its place. `admit` sees the whole, and each alone.
pub(crate) fn parse_conjuncts(
    text: &str,
    grammar: &Grammar,
    admit: Admit,
) -> Result<Vec<(Location, Expr)>, Error> {
    let Parsed { expr, places } = parse_admitted(text, grammar, admit)?;
    let mut location = Location::START;
    let located =
        placed_conjuncts(&expr, &places)
            .into_iter()
            .map(|Entry { bytes, body, .. }| {
                let conjunct = body?;
                location = location.advanced(text, bytes);
                admit(&conjunct).map(|()| (location.clone(), conjunct))
            });
    located.collect()
}
