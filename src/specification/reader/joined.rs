//! Several texts as one, so that they are parsed together and share their declarations.

use crate::syntax::{Error, Location};
use crate::text::locate;
use std::borrow::Cow;
use std::ops::Range;

const SEPARATOR: &str = "\n";

pub(super) struct JoinedTexts<'a> {
    pub(super) text: Cow<'a, str>,
    /// The bytes of `text` that each of the texts takes.
    pub(super) spans: Vec<Range<usize>>,
}

impl<'a> JoinedTexts<'a> {
    pub(super) fn new(texts: &[&'a str]) -> Self {
        let mut spans = Vec::new();
        let mut start = 0;
        for text in texts {
            spans.push(start..start + text.len());
            start += text.len() + SEPARATOR.len();
        }
        let text = match texts {
            [only] => Cow::Borrowed(*only),
            _ => Cow::Owned(texts.join(SEPARATOR)),
        };
        Self { text, spans }
    }

    /// The index of the text in which `location` starts.
    pub(super) fn index_of(&self, location: &Location) -> usize {
        self.spans
            .iter()
            .rposition(|span| span.start <= location.bytes.start)
            .unwrap_or(0)
    }

    /// Counts the lines and columns of `locations` in the text at `index`, and makes their bytes
    /// count from its start.
    pub(super) fn locate<'l>(
        &self,
        index: usize,
        locations: impl IntoIterator<Item = &'l mut Location>,
    ) {
        locate(&self.text, &self.spans[index], locations);
    }

    /// The index of the text that `error` is about, and the error with its location in that text.
    /// An error without a location goes to the first text.
    pub(super) fn locate_error(&self, mut error: Error) -> (usize, Error) {
        let index = error
            .location()
            .map_or(0, |location| self.index_of(location));
        self.locate(index, error.location_mut());
        (index, error)
    }
}
