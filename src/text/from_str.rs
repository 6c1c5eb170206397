//! Formulas and concepts from the native syntax.

use super::{parse_admitted, parse_conjuncts};
use crate::calculus::{Formula, Logic};
use crate::logics::monodic::alc::{Alc, Concept};
use crate::syntax::{Error, Location};
use std::str::FromStr;

impl<L: Logic> Formula<L> {
    /// Parses a text into its top-level conjuncts, each with its place.
    ///
    /// These are the requirements that [`Tableau::core`](crate::Tableau::core) takes.
    ///
    /// # Errors
    /// As for [`str::parse`].
    pub fn parse_conjuncts(text: &str) -> Result<Vec<(Location, Self)>, Error> {
        let conjuncts = parse_conjuncts(text, &L::GRAMMAR, L::admit)?;
        Ok(conjuncts
            .into_iter()
            .map(|(location, conjunct)| (location, Self::admitted(conjunct)))
            .collect())
    }
}

impl<L: Logic> FromStr for Formula<L> {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        parse_admitted(text, &L::GRAMMAR, L::admit).map(|parsed| Self::admitted(parsed.expr))
    }
}

impl FromStr for Concept {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        parse_admitted(text, &Alc::GRAMMAR, Self::admit).map(|parsed| Self::admitted(parsed.expr))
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
