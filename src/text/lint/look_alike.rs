//! Names that differ only in letters that look the same, as when they are copied from a paper.

use crate::syntax::{Grammar, Name};
use crate::util::hash::Map;
use unicode_normalization::UnicodeNormalization;

/// Cyrillic and Greek letters, and below each the Latin one that it cannot be told from.
const FOREIGN: &str = "АВЕКМНОРСТХЅІЈУаеорсухѕіјԛԝԁһΑΒΕΖΗΙΚΜΝΟΡΤΥΧοϲϳ";
const LATIN: &str = "ABEKMHOPCTXSIJYaeopcyxsijqwdhABEZHIKMNOPTYXocj";

/// The name in plain Latin letters, as far as it looks like them.
pub(in crate::text) fn folded(name: &str) -> String {
    let latin = |c: char| {
        FOREIGN
            .chars()
            .zip(LATIN.chars())
            .find(|(foreign, _)| *foreign == c)
            .map(|(_, latin)| latin)
    };
    name.nfkc()
        .map(|c| {
            if c.is_ascii() {
                c
            } else {
                latin(c).unwrap_or(c)
            }
        })
        .collect()
}

/// The names of a text by how they look. It is empty if all are ASCII.
pub(super) struct Twins<'a>(Map<String, Vec<&'a Name>>);

impl<'a> Twins<'a> {
    pub(super) fn new(names: &'a [Name]) -> Self {
        let mut twins: Map<String, Vec<&Name>> = Map::default();
        if names.iter().any(|name| !name.as_str().is_ascii()) {
            for name in names.iter() {
                twins.entry(folded(name.as_str())).or_default().push(name);
            }
        }
        Self(twins)
    }

    /// Another name or a constant that `name` looks like, and a letter by which it differs.
    pub(super) fn of(&self, name: &Name, grammar: &Grammar) -> Option<(String, char)> {
        let name = Some(name.as_str()).filter(|name| !name.is_ascii())?;
        let look = folded(name);
        let other = self
            .0
            .get(&look)?
            .iter()
            .map(|other| other.as_str())
            .find(|other| *other != name);
        let constant = grammar
            .operator(&look)
            .is_some_and(|op| op.arity() == 0)
            .then_some(look.as_str());
        let twin = other.or(constant).filter(|_| look != name)?;
        let letter = name.chars().find(|&c| !c.is_ascii() && !twin.contains(c))?;
        Some((twin.into(), letter))
    }
}
