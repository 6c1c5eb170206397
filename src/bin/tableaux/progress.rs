//! A status line on the terminal while a long search runs.

use std::io::{IsTerminal, Write};
use std::time::{Duration, Instant};
use temporal_tableaux::Statistics;

const QUIET_TIME: Duration = Duration::from_secs(1);
const ERASE_LINE: &str = "\r\x1b[K";

pub(crate) fn show(stage: &str, statistics: &Statistics, started: Instant) {
    if started.elapsed() >= QUIET_TIME && std::io::stderr().is_terminal() {
        let _ = write!(std::io::stderr(), "{ERASE_LINE}{stage}{statistics}");
    }
}

pub(crate) fn erase(started: Instant) {
    if started.elapsed() >= QUIET_TIME && std::io::stderr().is_terminal() {
        let _ = write!(std::io::stderr(), "{ERASE_LINE}");
    }
}
