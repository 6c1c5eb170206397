//! Times the cases whose names hold one of the arguments, or all of them, and prints a table.

use std::hint::black_box;
use std::time::{Duration, Instant};

/// A case is repeated until it has taken this long or has this many samples.
const TIME: Duration = Duration::from_secs(2);
const SAMPLES: usize = 2000;

pub(crate) struct Harness {
    filters: Vec<String>,
    /// `cargo bench` passes `--bench`. Without that, as under `cargo test --benches`, each case runs once.
    samples: usize,
}

impl Harness {
    pub(crate) fn from_arguments() -> Self {
        let (flags, filters): (Vec<_>, _) = std::env::args().skip(1).partition(|argument| argument.starts_with('-'));
        println!("{:36}{:>12}{:>12}{:>12}{:>9}", "", "fastest", "median", "slowest", "samples");
        Self { filters, samples: if flags.iter().any(|flag| flag == "--bench") { SAMPLES } else { 1 } }
    }

    pub(crate) fn time<T>(&self, name: &str, mut work: impl FnMut() -> T) {
        if !self.filters.is_empty() && !self.filters.iter().any(|filter| name.contains(filter)) {
            return;
        }
        let (started, mut times) = (Instant::now(), Vec::new());
        while times.is_empty() || (times.len() < self.samples && started.elapsed() < TIME) {
            let start = Instant::now();
            black_box(work());
            times.push(start.elapsed());
        }
        times.sort();
        let [fastest, median, slowest] = [0, times.len() / 2, times.len() - 1].map(|place| times[place]);
        println!("{name:36}{fastest:>12.1?}{median:>12.1?}{slowest:>12.1?}{:>9}", times.len());
    }
}
