//! Reading files, and showing errors and warnings under their source line.

use crate::{Exit, Failure, note};
use std::io::Read;
use std::path::Path;
use temporal_tableaux::{Error, Location, MAX_TEXT_BYTES, Warning, decode};

/// How many characters of a long line are shown on each side of the fault.
const CONTEXT: usize = 60;
/// Beyond these, the warnings of one kind are only counted.
const MAX_WARNINGS_OF_A_KIND: usize = 20;

pub(crate) struct Source {
    pub(crate) name: String,
    pub(crate) text: String,
}

impl Source {
    pub(crate) fn read(path: &Path) -> Result<Self, Failure> {
        let is_stdin = path == Path::new("-");
        let name = if is_stdin {
            "standard input".into()
        } else {
            path.display().to_string()
        };
        let failure = |cause: &dyn std::fmt::Display| {
            Failure(Exit::BadInput, format!("cannot read {name}: {cause}"))
        };
        let reader: Box<dyn Read> = if is_stdin {
            Box::new(std::io::stdin())
        } else {
            Box::new(std::fs::File::open(path).map_err(|error| failure(&error))?)
        };
        let mut bytes = Vec::new();
        reader
            .take(MAX_TEXT_BYTES as u64 + 1)
            .read_to_end(&mut bytes)
            .map_err(|error| failure(&error))?;
        if bytes.len() > MAX_TEXT_BYTES {
            return Err(failure(&format_args!(
                "it is longer than the limit of {} MiB",
                MAX_TEXT_BYTES >> 20
            )));
        }
        let text = decode(&bytes)
            .map_err(|error| failure(&error))?
            .into_owned();
        Ok(Self { name, text })
    }

    pub(crate) fn refusal(&self, error: &Error) -> Failure {
        let mut message = error.message().to_owned();
        if let Some(location) = error.location() {
            message += &self.excerpt(location);
        }
        if let Some(hint) = error.hint() {
            message += &format!("\nhint: {hint}");
        }
        Failure(Exit::BadInput, message)
    }

    pub(crate) fn warn(&self, warnings: &[Warning]) {
        let mut counts = std::collections::HashMap::new();
        let mut hidden = 0;
        for Warning {
            kind,
            message,
            hint,
            location,
            ..
        } in warnings
        {
            let count = counts.entry(kind).or_insert(0);
            *count += 1;
            if *count <= MAX_WARNINGS_OF_A_KIND {
                note(&format!(
                    "warning: {message}{}\nhint: {hint}",
                    self.excerpt(location)
                ));
            } else {
                hidden += 1;
            }
        }
        if hidden > 0 {
            note(&format!(
                "warning: {} has {hidden} more like these",
                self.name
            ));
        }
    }

    fn excerpt(
        &self,
        Location {
            line,
            column,
            bytes,
            ..
        }: &Location,
    ) -> String {
        let visible = |c: char| {
            if c.is_control() || c.is_whitespace() {
                ' '
            } else {
                c
            }
        };
        let on_line = |c: &char| !matches!(c, '\n' | '\r');
        let mut before: Vec<char> = self.text[..bytes.start]
            .chars()
            .rev()
            .take_while(on_line)
            .take(CONTEXT)
            .map(visible)
            .collect();
        before.extend((*column > CONTEXT + 1).then_some('…'));
        let after: String = self.text[bytes.start..]
            .chars()
            .take_while(on_line)
            .take(CONTEXT)
            .map(visible)
            .collect();
        let width = self.text[bytes.clone()]
            .chars()
            .take_while(on_line)
            .take(CONTEXT)
            .count()
            .max(1);
        let gutter = " ".repeat(line.to_string().len());
        let indent = " ".repeat(before.len());
        let before: String = before.into_iter().rev().collect();
        format!(
            "\n{gutter}--> {}:{line}:{column}\n{line} | {before}{after}\n{gutter} | {indent}{}",
            self.name,
            "^".repeat(width)
        )
    }
}
