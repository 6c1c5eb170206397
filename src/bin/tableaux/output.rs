//! Writing text to standard output and standard error.

use crate::exit::{Exit, Failure};
use std::io::{self, BufWriter, StdoutLock, Write};

/// Writes to standard output, and flushes it. A broken pipe is no error, because the reader has
/// just seen enough.
pub(crate) fn print(
    write: impl FnOnce(&mut BufWriter<StdoutLock<'static>>) -> io::Result<()>,
) -> Result<(), Failure> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Failure::bad_input(
            format!("cannot write the output: {error}"),
        )),
        _ => Ok(()),
    }
}

pub(crate) fn print_line(line: &str) -> Result<(), Failure> {
    print(|out| writeln!(out, "{line}"))
}

/// Prints the answer of `check` or `verify`, which is `None` if it is unknown. Returns its exit
/// code.
pub(crate) fn print_truth(truth: Option<bool>) -> Result<Exit, Failure> {
    let (word, exit) = match truth {
        Some(true) => ("true", Exit::Done),
        Some(false) => ("false", Exit::CheckFailed),
        None => ("unknown", Exit::Unknown),
    };
    print_line(word)?;
    Ok(exit)
}

/// Writes a line to standard error, if that is open. A message may quote any file, so control
/// characters are escaped.
pub(crate) fn note(message: &str) {
    let _ = writeln!(io::stderr(), "{}", escape_controls(message));
}

/// Escapes each control character but the line break, so that a terminal obeys nothing in `text`.
pub(crate) fn escape_controls(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_control() && c != '\n' {
            escaped.extend(c.escape_default());
        } else {
            escaped.push(c);
        }
    }
    escaped
}

pub(crate) fn on_one_line(text: &str) -> String {
    escape_controls(&text.replace('\n', " "))
}
