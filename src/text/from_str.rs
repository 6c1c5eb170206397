//! Parses single formulas and concepts from the native syntax.

use super::document::{check_length, no_formula_error, split_conjuncts};
use super::native::{self, NodeSpans};
use super::{Admit, Layout, OnError, Syntax, hints, locate};
use crate::calculus::{Formula, Logic};
use crate::logics::monodic::alc::{Alc, Concept};
use crate::syntax::{Error, Expr, Grammar, Location};
use std::str::FromStr;

impl<L: Logic> Formula<L> {
    /// Parses a text into its top-level conjuncts, each with its location.
    ///
    /// These are the requirements that [`Tableau::core`](crate::Tableau::core) takes.
    ///
    /// # Errors
    /// As for [`str::parse`].
    pub fn parse_conjuncts(text: &str) -> Result<Vec<(Location, Self)>, Error> {
        let parsed = parse_admitted(text, &L::GRAMMAR, L::admit)?;
        let mut conjuncts = Vec::new();
        let mut location = Location::START;
        for requirement in split_conjuncts(&parsed.expr, &parsed.spans) {
            let conjunct = requirement.body?;
            // Each conjunct becomes a formula of its own, so the logic must admit it alone too.
            L::admit(&conjunct)?;
            location = location.advanced(text, requirement.bytes);
            conjuncts.push((location.clone(), Self::admitted(conjunct)));
        }
        Ok(conjuncts)
    }
}

impl<L: Logic> FromStr for Formula<L> {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let parsed = parse_admitted(text, &L::GRAMMAR, L::admit)?;
        Ok(Self::admitted(parsed.expr))
    }
}

impl FromStr for Concept {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let parsed = parse_admitted(text, &Alc::GRAMMAR, Self::admit)?;
        Ok(Self::admitted(parsed.expr))
    }
}

#[cfg(feature = "serde")]
impl<'de, L: Logic> serde::Deserialize<'de> for Formula<L> {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?
            .parse()
            .map_err(serde::de::Error::custom)
    }
}

/// The conjunction of a text's requirements, with the span of each node.
struct SpannedExpr {
    expr: Expr,
    spans: NodeSpans,
}

/// Parses `text`, and has `admit` test the result. An error points at the offending subformula.
fn parse_admitted(text: &str, grammar: &Grammar, admit: Admit) -> Result<SpannedExpr, Error> {
    let parsed = parse_conjunction(text, grammar).map_err(|mut error| {
        locate(text, &(0..text.len()), error.location_mut());
        error
    })?;
    let Err(error) = admit(&parsed.expr) else {
        return Ok(parsed);
    };
    let Some(address) = error.subformula().map(Expr::address) else {
        return Err(error);
    };
    let bytes = match parsed.spans.iter().rfind(|(node, _)| *node == address) {
        Some((_, bytes)) => bytes.clone(),
        None => 0..text.len(),
    };
    Err(error.at(text, bytes))
}

/// An error from this function has a hint, but no line and column yet.
fn parse_conjunction(text: &str, grammar: &Grammar) -> Result<SpannedExpr, Error> {
    check_length(text.len())?;
    let whole = 0..text.len();
    let parsed = native::parse(text, whole.clone(), grammar, Layout::Free, OnError::Stop);
    if parsed.requirements.is_empty() {
        return Err(no_formula_error(text, whole, Syntax::Native));
    }
    let conjuncts = parsed
        .requirements
        .into_iter()
        .map(|requirement| requirement.body)
        .collect::<Result<Vec<Expr>, Error>>()
        .map_err(|error| hints::add(error, text, whole, Syntax::Native, grammar))?;
    Ok(SpannedExpr {
        expr: Expr::conjunction(conjuncts),
        spans: parsed.spans,
    })
}
