//! Reading files, and showing errors and warnings under their source line.

use crate::exit::Failure;
use crate::output::note;
use std::collections::HashMap;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use temporal_tableaux::{Error, Location, MAX_TEXT_BYTES, Warning, decode};

pub(crate) const MEBIBYTE: usize = 1 << 20;

/// How many characters of a long line are shown on each side of the fault.
const CONTEXT_CHARS: usize = 60;
/// Beyond this many, the warnings of one kind are only counted.
const MAX_WARNINGS_OF_A_KIND: usize = 20;

pub(crate) fn is_standard_input(path: &Path) -> bool {
    path == Path::new("-")
}

/// The bytes of a file, or of standard input. It stops reading at the limit, so endless input is an
/// error too.
pub(crate) fn read_bytes(path: &Path, max_mebibytes: usize) -> io::Result<Vec<u8>> {
    let reader: Box<dyn Read> = if is_standard_input(path) {
        Box::new(io::stdin())
    } else {
        Box::new(File::open(path)?)
    };
    let max_bytes = (max_mebibytes as u64).saturating_mul(MEBIBYTE as u64);
    let mut bytes = Vec::new();
    reader
        .take(max_bytes.saturating_add(1))
        .read_to_end(&mut bytes)?;
    if bytes.len() as u64 > max_bytes {
        let message = format!("it is longer than the limit of {max_mebibytes} MiB");
        return Err(io::Error::other(message));
    }
    Ok(bytes)
}

/// A text, with what messages call it.
pub(crate) struct Source {
    pub(crate) name: String,
    pub(crate) text: String,
}

impl Source {
    pub(crate) fn read(path: &Path) -> Result<Self, Failure> {
        let name = if is_standard_input(path) {
            "standard input".into()
        } else {
            path.display().to_string()
        };
        let unreadable = |cause: String| Failure::bad_input(format!("cannot read {name}: {cause}"));
        let bytes = read_bytes(path, MAX_TEXT_BYTES / MEBIBYTE)
            .map_err(|error| unreadable(error.to_string()))?;
        let text = decode(&bytes)
            .map_err(|error| unreadable(error.to_string()))?
            .into_owned();
        Ok(Self { name, text })
    }

    /// The failure for an error in this text, with its source line and its hint.
    pub(crate) fn failure(&self, error: &Error) -> Failure {
        let mut message = error.message().to_owned();
        if let Some(location) = error.location() {
            message += &self.snippet(location);
        }
        if let Some(hint) = error.hint() {
            message += &format!("\nhint: {hint}");
        }
        Failure::bad_input(message)
    }

    /// Shows warnings about this text on standard error.
    pub(crate) fn warn(&self, warnings: &[Warning]) {
        let mut counts = HashMap::new();
        let mut hidden = 0;
        for warning in warnings {
            let count = counts.entry(&warning.kind).or_insert(0);
            *count += 1;
            if *count > MAX_WARNINGS_OF_A_KIND {
                hidden += 1;
                continue;
            }
            let snippet = self.snippet(&warning.location);
            note(&format!(
                "warning: {}{snippet}\nhint: {}",
                warning.message, warning.hint
            ));
        }
        if hidden > 0 {
            note(&format!(
                "warning: {} has {hidden} more like these",
                self.name
            ));
        }
    }

    /// The text at `location`, on one line.
    pub(crate) fn quotation(&self, location: &Location) -> String {
        let words: Vec<&str> = self.text[location.bytes.clone()]
            .split_whitespace()
            .collect();
        words.join(" ")
    }

    /// The position of `location`, its source line, and carets under it, each after a line break.
    fn snippet(&self, location: &Location) -> String {
        let Location { line, column, .. } = *location;
        let (head, tail) = self.text.split_at(location.bytes.start);
        let mut before: Vec<char> = rest_of_line(head.chars().rev()).collect();
        if column > CONTEXT_CHARS + 1 {
            before.push('…');
        }
        let indent = " ".repeat(before.len());
        let before: String = before.into_iter().rev().collect();
        let after: String = rest_of_line(tail.chars()).collect();
        let width = rest_of_line(self.text[location.bytes.clone()].chars()).count();
        let carets = "^".repeat(width.max(1));
        let gutter = " ".repeat(line.to_string().len());
        let name = &self.name;
        format!(
            "\n{gutter}--> {name}:{line}:{column}\
             \n{line} | {before}{after}\
             \n{gutter} | {indent}{carets}"
        )
    }
}

/// The characters up to the first line break, as a snippet shows them: not too many, and with a
/// space for each that is invisible.
fn rest_of_line(chars: impl Iterator<Item = char>) -> impl Iterator<Item = char> {
    chars
        .take_while(|c| !matches!(c, '\n' | '\r'))
        .take(CONTEXT_CHARS)
        .map(|c| {
            if c.is_control() || c.is_whitespace() {
                ' '
            } else {
                c
            }
        })
}
