//! A status line on the terminal while a long search runs.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};
use temporal_tableaux::Statistics;

/// A search that ends within this time shows no status line.
const QUIET_TIME: Duration = Duration::from_secs(1);
/// Goes to the start of the line, and erases it.
const ERASE_LINE: &str = "\r\x1b[K";

pub(crate) fn show(prefix: &str, statistics: &Statistics, started: Instant) {
    if has_status_line(started) {
        let _ = write!(io::stderr(), "{ERASE_LINE}{prefix}{statistics}");
    }
}

pub(crate) fn erase(started: Instant) {
    if has_status_line(started) {
        let _ = write!(io::stderr(), "{ERASE_LINE}");
    }
}

fn has_status_line(started: Instant) -> bool {
    started.elapsed() >= QUIET_TIME && io::stderr().is_terminal()
}
