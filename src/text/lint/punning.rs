//! Finds punning in description logic: one name for a concept, and for a role or an object.
//!
//! `r <= s` and `a = b` are axioms about concepts, whatever else those names stand for.

use crate::syntax::{Name, excerpt};
use crate::text::{Warning, WarningKind};
use crate::util::hash::{Map, Set};
use std::ops::Range;

/// What the names of a text stand for.
#[derive(Default)]
pub(in crate::text) struct Signature {
    /// The concepts that stand without quotes, each with the first such span.
    concepts: Map<Name, Range<usize>>,
    pub(in crate::text) roles: Set<Name>,
    pub(in crate::text) objects: Set<Name>,
}

impl Signature {
    pub(in crate::text) fn add_concept(&mut self, name: Name, bytes: Range<usize>) {
        self.concepts.entry(name).or_insert(bytes);
    }

    pub(super) fn append(&mut self, other: Self) {
        for (name, bytes) in other.concepts {
            self.add_concept(name, bytes);
        }
        self.roles.extend(other.roles);
        self.objects.extend(other.objects);
    }

    pub(super) fn warnings(&self) -> Vec<Warning> {
        let mut warnings = Vec::new();
        for (name, bytes) in &self.concepts {
            let (namesake, lack) = if self.roles.contains(name) {
                ("role", "axioms about roles")
            } else if self.objects.contains(name) {
                ("object", "nominals and equality of objects")
            } else {
                continue;
            };
            let name = excerpt(&name.as_str());
            warnings.push(Warning::new(
                WarningKind::Punning,
                format!("`{name}` is read as a concept, unrelated to the {namesake} `{name}`"),
                format!("{lack} are not supported; if a concept is meant, rename or quote it"),
                bytes.clone(),
            ));
        }
        warnings
    }
}
