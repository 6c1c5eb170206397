//! What a decision has spent.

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
    /// Sets of demands that were met.
    pub labels: u64,
    /// States that they were saturated to.
    pub states: u64,
    /// Labels found to have no state.
    pub dead_labels: u64,
    /// Clashes within saturation.
    pub conflicts: u64,
    /// Lemmas on how far away an eventuality is.
    pub lemmas: u64,
    /// An estimate of the most bytes held at once.
    pub peak_memory: usize,
}

impl fmt::Display for Statistics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            elapsed,
            labels,
            dead_labels,
            states,
            conflicts,
            peak_memory,
            ..
        } = self;
        let seconds = elapsed.as_secs_f64();
        let megabytes = peak_memory >> 20;
        write!(
            f,
            "{seconds:.2} s, {labels} labels ({dead_labels} dead), {states} states, {conflicts} conflicts, {megabytes} MiB"
        )
    }
}

pub(crate) type Progress = Box<dyn FnMut(&Statistics) + Send>;

/// A duration as a number of seconds.
#[cfg(feature = "serde")]
mod seconds {
    use serde::{Deserialize, Deserializer, Serializer, de::Error};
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
