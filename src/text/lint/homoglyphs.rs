//! Finds names that differ only in homoglyphs: letters of different scripts that look the same.
//! Such names arise when a formula is copied from a paper.

use crate::syntax::{Grammar, Name};
use crate::util::hash::Map;
use unicode_normalization::UnicodeNormalization;

/// Cyrillic and Greek letters, and below each the Latin letter that looks the same.
const FOREIGN: &str = "АВЕКМНОРСТХЅІЈУаеорсухѕіјԛԝԁһΑΒΕΖΗΙΚΜΝΟΡΤΥΧοϲϳ";
const LATIN: &str = "ABEKMHOPCTXSIJYaeopcyxsijqwdhABEZHIKMNOPTYXocj";

/// `name`, with the Latin letter in place of each homoglyph.
pub(in crate::text) fn to_latin(name: &str) -> String {
    debug_assert_eq!(FOREIGN.chars().count(), LATIN.len());
    name.nfkc().map(latin_letter).collect()
}

fn latin_letter(c: char) -> char {
    if c.is_ascii() {
        return c;
    }
    match FOREIGN.chars().position(|foreign| foreign == c) {
        Some(index) => char::from(LATIN.as_bytes()[index]),
        None => c,
    }
}

/// The names of a text, grouped by how they look.
pub(super) struct Homoglyphs<'a> {
    /// Empty if all names are ASCII.
    by_latin_form: Map<String, Vec<&'a Name>>,
}

pub(super) struct LookAlike {
    /// The name or constant that a name looks like.
    pub(super) other: String,
    pub(super) differing_letter: char,
}

impl<'a> Homoglyphs<'a> {
    pub(super) fn new(names: &'a [Name]) -> Self {
        let mut by_latin_form: Map<String, Vec<&Name>> = Map::default();
        if names.iter().any(|name| !name.as_str().is_ascii()) {
            for name in names {
                let latin = to_latin(name.as_str());
                by_latin_form.entry(latin).or_default().push(name);
            }
        }
        Self { by_latin_form }
    }

    /// Finds another name of the text, or a constant, that `name` looks like.
    pub(super) fn look_alike(&self, name: &str, grammar: &Grammar) -> Option<LookAlike> {
        if name.is_ascii() {
            return None;
        }
        let latin = to_latin(name);
        if latin == name {
            return None;
        }
        let group = self.by_latin_form.get(&latin)?;
        let other = match group.iter().find(|other| other.as_str() != name) {
            Some(other) => other.as_str(),
            None if grammar.operator(&latin).is_some_and(|op| op.arity() == 0) => &latin,
            None => return None,
        };
        let differing_letter = name
            .chars()
            .find(|&c| !c.is_ascii() && !other.contains(c))?;
        Some(LookAlike {
            other: other.into(),
            differing_letter,
        })
    }
}
