//! Reads texts in any syntax into their requirements, as expressions.
//!
//! The native parser builds expressions directly. The other syntaxes go through five passes:
//! parsing, name resolution, type inference, sort checking, and the encoding of comparisons.

use super::budget::ExpansionBudget;
use super::comparisons::{Variables, encode};
use super::lint::{self, Observations};
use super::native::{self, NodeSpans};
use super::terms::{SortChecker, TermId, infer_domains};
use super::{
    MAX_TEXT_BYTES, MAX_TEXT_MEBIBYTES, OnError, ReadOptions, Syntax, Warning, foreign, hints,
};
use crate::syntax::{Error, ErrorKind, Expr, Family, Location, Name};
use crate::util::hash::Map;
use std::ops::Range;

/// A requirement, or the reason why it cannot be read.
#[derive(Clone)]
pub(crate) struct ParsedRequirement<T> {
    pub(crate) name: Option<Name>,
    pub(crate) bytes: Range<usize>,
    pub(crate) body: Result<T, Error>,
}

impl<T> ParsedRequirement<T> {
    fn map<U>(self, convert: impl FnOnce(T) -> U) -> ParsedRequirement<U> {
        ParsedRequirement {
            name: self.name,
            bytes: self.bytes,
            body: self.body.map(convert),
        }
    }
}

/// A formula in its two forms, which are equal if it has no comparison.
#[derive(Clone, Debug)]
pub(crate) struct FormulaForms {
    /// The form with comparisons encoded as atoms. The search decides this form.
    pub(crate) encoded: Expr,
    /// The symbolic form, with a placeholder for each comparison. Models with values are checked
    /// against this form.
    pub(crate) symbolic: Expr,
}

impl From<Expr> for FormulaForms {
    fn from(formula: Expr) -> Self {
        Self {
            symbolic: formula.clone(),
            encoded: formula,
        }
    }
}

/// Several texts that were read together. Their locations have no lines and columns until
/// [`locate`] counts them.
pub(crate) struct Document {
    /// The requirements of each text.
    pub(crate) texts: Vec<Vec<ParsedRequirement<FormulaForms>>>,
    /// Whether the last requirement of each text says that the frozen variables do not change.
    pub(crate) ends_with_assumption: bool,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) variables: Option<Variables>,
    /// The span of each node. Only the native syntax records these.
    pub(crate) spans: NodeSpans,
}

impl ReadOptions {
    /// Reads each of the `parts` of `text` as a text of its own.
    pub(crate) fn read(&self, text: &str, parts: &[Range<usize>]) -> Result<Document, Error> {
        for part in parts {
            check_length(part.len())?;
        }
        let mut document = if self.syntax == Syntax::Native {
            self.read_native(text, parts)
        } else {
            self.read_foreign(text, parts)?
        };
        debug_assert_eq!(document.texts.len(), parts.len());
        for (requirements, part) in document.texts.iter_mut().zip(parts) {
            if requirements.is_empty() {
                return Err(no_formula_error(text, part.clone(), self.syntax));
            }
            for requirement in requirements {
                let Err(error) = &mut requirement.body else {
                    continue;
                };
                // The hint for a fatal error may draw on the whole text. If reading goes on,
                // each hint sees only its own requirement.
                if self.on_error == OnError::Stop {
                    return Err(self.with_hint(error.clone(), text, part.clone()));
                }
                *error = self.with_hint(error.clone(), text, requirement.bytes.clone());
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

    fn read_native(&self, text: &str, parts: &[Range<usize>]) -> Document {
        let grammar = &self.target.grammar;
        let mut texts = Vec::new();
        let mut spans = NodeSpans::new();
        let mut observations = Observations::default();
        for part in parts {
            let mut parsed = native::parse(text, part.clone(), grammar, self.layout, self.on_error);
            if self.splits_conjuncts
                && let [lone] = &parsed.requirements[..]
                && lone.name.is_none()
                && let Ok(whole) = &lone.body
            {
                parsed.requirements = split_conjuncts(whole, &parsed.spans);
            }
            let requirements = parsed.requirements.into_iter();
            let stated = requirements.map(|requirement| requirement.map(FormulaForms::from));
            texts.push(stated.collect());
            spans.append(&mut parsed.spans);
            observations.append(parsed.observations);
        }
        Document {
            texts,
            ends_with_assumption: false,
            warnings: lint::native_warnings(text, observations, grammar),
            variables: None,
            spans,
        }
    }

    fn read_foreign(&self, text: &str, parts: &[Range<usize>]) -> Result<Document, Error> {
        let syntax = self.syntax;
        let mut budget = ExpansionBudget::for_text(text);
        let program = foreign::parse(text, parts, syntax, self.layout, &mut budget);
        let program = program.map_err(|error| {
            let part = part_with_error(parts, &error);
            self.with_hint(error, text, part)
        })?;

        let resolved = foreign::resolve(text, &program, self, &mut budget)?;
        let mut terms = resolved.terms;
        let mut texts = resolved.texts;
        let mut warnings = program.into_warnings();
        warnings.extend(resolved.warnings);

        let inferred = infer_domains(&mut terms, &root_terms(&texts), syntax);
        warnings.extend(inferred.warnings);

        let checker = SortChecker::new(&terms, inferred.errors, syntax);
        for requirement in texts.iter_mut().flatten() {
            if let Ok(root) = requirement.body
                && let Err(error) = checker.check_requirement(root, &requirement.bytes)
            {
                requirement.body = Err(error);
            }
        }
        let sorts = checker.into_sorts();
        let undeclared = resolved.undeclared_names;
        warnings.extend(lint::foreign_warnings(undeclared, &terms, &sorts, syntax));
        if syntax == Syntax::Spot && self.target.grammar.has(Family::Finite) {
            warnings.extend(lint::weak_step_warnings(&terms));
        }

        let roots = root_terms(&texts);
        let encoded = encode(terms, sorts, &roots, &self.target, &mut budget)?;
        warnings.extend(encoded.warnings);
        let stated_by_root: Map<TermId, FormulaForms> =
            roots.into_iter().zip(encoded.roots).collect();
        let state = |requirement: ParsedRequirement<TermId>| {
            requirement.map(|root| stated_by_root[&root].clone())
        };
        Ok(Document {
            texts: texts
                .into_iter()
                .map(|requirements| requirements.into_iter().map(state).collect())
                .collect(),
            ends_with_assumption: resolved.ends_with_assumption,
            warnings,
            variables: encoded.variables,
            spans: NodeSpans::new(),
        })
    }
}

fn part_with_error(parts: &[Range<usize>], error: &Error) -> Range<usize> {
    let position = error.location().map_or(0, |location| location.bytes.start);
    let part = parts.iter().rfind(|part| part.start <= position);
    part.cloned().unwrap_or_default()
}

/// The terms of the requirements that have no error.
fn root_terms(texts: &[Vec<ParsedRequirement<TermId>>]) -> Vec<TermId> {
    texts
        .iter()
        .flatten()
        .filter_map(|requirement| requirement.body.as_ref().ok().copied())
        .collect()
}

/// The top-level conjuncts of `whole` as unnamed requirements, in the order of the text.
pub(super) fn split_conjuncts(whole: &Expr, spans: &NodeSpans) -> Vec<ParsedRequirement<Expr>> {
    let conjuncts = whole.conjuncts();
    let mut conjunct_spans: Map<usize, Range<usize>> = conjuncts
        .iter()
        .map(|conjunct| (conjunct.address(), 0..0))
        .collect();
    for (address, bytes) in spans {
        if let Some(span) = conjunct_spans.get_mut(address) {
            *span = bytes.clone();
        }
    }
    let mut requirements: Vec<_> = conjuncts
        .into_iter()
        .map(|conjunct| ParsedRequirement {
            name: None,
            bytes: conjunct_spans[&conjunct.address()].clone(),
            body: Ok(conjunct.clone()),
        })
        .collect();
    requirements.sort_by_key(|requirement| requirement.bytes.start);
    requirements
}

pub(super) fn check_length(bytes: usize) -> Result<(), Error> {
    if bytes > MAX_TEXT_BYTES {
        let message = format!("the text is longer than the limit of {MAX_TEXT_MEBIBYTES} MiB");
        return Err(Error::new(ErrorKind::TooLarge, message));
    }
    Ok(())
}

pub(super) fn no_formula_error(text: &str, part: Range<usize>, syntax: Syntax) -> Error {
    let message = match syntax {
        Syntax::Native if text[part.clone()].contains(":=") => {
            "there is no formula: the text has only definitions"
        }
        Syntax::Native | Syntax::Spot => {
            "there is no formula: the text is empty, or holds only comments"
        }
        Syntax::Spin => "there is no formula: the text is empty, or has no `ltl` block",
        Syntax::Smv => {
            "there is no formula: the text is empty, or has no `LTLSPEC`, `CTLSPEC`, `SPEC` or \
             `INVARSPEC`"
        }
    };
    Error::syntax(message).spanning(part.end..part.end)
}

/// Counts the lines and columns of `locations` in one pass over `text[part]`, and makes their
/// bytes relative to the start of that part.
pub(crate) fn locate<'a>(
    text: &str,
    part: &Range<usize>,
    locations: impl IntoIterator<Item = &'a mut Location>,
) {
    let mut locations: Vec<&mut Location> = locations.into_iter().collect();
    locations.sort_by_key(|location| location.bytes.start);
    let text = &text[part.clone()];
    let relative = |byte: usize| byte.clamp(part.start, part.end) - part.start;
    let mut previous = Location::START;
    for location in locations {
        let bytes = relative(location.bytes.start)..relative(location.bytes.end);
        previous = previous.advanced(text, bytes);
        *location = previous.clone();
    }
}
