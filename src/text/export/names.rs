//! Deals with names that a syntax cannot spell, by making up others or by refusing them.

use crate::syntax::{Error, ErrorKind, Name, excerpt};
use crate::text::Syntax;
use crate::util::hash::{Map, Set};

/// Makes names that differ from one another.
#[derive(Default)]
pub(super) struct FreshNames {
    taken: Set<String>,
    /// The last number that each stem was given.
    last_numbers: Map<String, usize>,
}

impl FreshNames {
    pub(super) fn reserve(&mut self, name: &str) {
        self.taken.insert(name.into());
    }

    /// A new name that is like `preferred`. It joins the runs of allowed characters with `_`, and
    /// ends with a number if the name would otherwise be taken.
    pub(super) fn make(&mut self, preferred: &str, is_allowed: fn(char) -> bool) -> String {
        let words: Vec<&str> = preferred
            .split(|c| !is_allowed(c))
            .filter(|word| !word.is_empty())
            .collect();
        let stem = if words.is_empty() {
            "_".into()
        } else {
            words.join("_")
        };
        let mut name = stem.clone();
        let number = self.last_numbers.entry(stem.clone()).or_insert(1);
        while !self.taken.insert(name.clone()) {
            *number += 1;
            name = format!("{stem}_{number}");
        }
        name
    }
}

/// Refuses the first of `names` that has a character which `syntax` cannot write.
pub(super) fn check_names<'n>(
    names: impl IntoIterator<Item = &'n Name>,
    syntax: Syntax,
    is_forbidden: fn(char) -> bool,
) -> Result<(), Error> {
    for name in names {
        if name.as_str().contains(is_forbidden) {
            let message = format!("the name {} cannot be written in {syntax}", excerpt(name));
            return Err(Error::new(ErrorKind::OutsideLogic, message));
        }
    }
    Ok(())
}
