//! The counters of a decision, and the callback that reports them while it runs.

use super::memory::MEBIBYTE;
use std::fmt;
use std::time::Duration;

/// What a decision has spent.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(default)
)]
#[non_exhaustive]
pub struct Statistics {
    /// Wall-clock time.
    #[cfg_attr(feature = "serde", serde(rename = "seconds", with = "seconds"))]
    pub elapsed: Duration,
    /// Units of work, each some tens of nanoseconds. The count may differ between releases.
    pub steps: u64,
    /// Labels that the search has reached. A label is a set of demands.
    pub labels: u64,
    /// States that those labels were saturated to.
    pub states: u64,
    /// Labels found to have no state.
    pub dead_labels: u64,
    /// Conflicts of the SAT solver, which are clashes within saturation.
    pub conflicts: u64,
    /// Lemmas on how far away an eventuality is.
    pub lemmas: u64,
    /// An estimate of the most bytes held at once.
    pub peak_memory: usize,
}

impl fmt::Display for Statistics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{:.2} s, {} labels ({} dead), {} states, {} conflicts, {} MiB",
            self.elapsed.as_secs_f64(),
            self.labels,
            self.dead_labels,
            self.states,
            self.conflicts,
            self.peak_memory / MEBIBYTE
        )
    }
}

/// The callback that is given the statistics of a decision from time to time.
pub(crate) type Progress = Box<dyn FnMut(&Statistics) + Send>;

/// A duration as a number of seconds.
#[cfg(feature = "serde")]
mod seconds {
    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serializer};
    use std::time::Duration;

    pub(super) fn serialize<S: Serializer>(
        duration: &Duration,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        serializer.serialize_f64(duration.as_secs_f64())
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Duration, D::Error> {
        Duration::try_from_secs_f64(f64::deserialize(deserializer)?).map_err(D::Error::custom)
    }
}
