//! Making cores smaller, for as long as that pays.

use crate::calculus::AnyRules;
use crate::dag::Id;
use crate::run::{Interrupt, Run, Technique};
use crate::sat::{Clash, Request, Saturation, Scope};
use crate::util::hash::Map;

/// What an attempt to drop a formula costs, and what a success earns.
const PRICE: usize = 4;
const REWARD: usize = 256;
const MAX_CREDIT: usize = 100_000;
/// A demand that has been needed so often in a row is tried only once in so many times.
const STUBBORN: u32 = 16;

/// Attempts are paid for in credit, of which each core earns one. So where nothing can be dropped,
/// they cost a fraction of what finding the cores did.
#[derive(Default)]
pub(super) struct Shrinker {
    credit: usize,
    /// For each demand: how often in a row it could not be dropped, or was not tried.
    misses: Map<Id, u32>,
}

impl Shrinker {
    /// Drops from `clash` demands that it does not need, and keeps its level or raises it.
    /// `scopes` are those of the request, from the lowest level up.
    pub(super) fn shrink(
        &mut self,
        mut clash: Clash,
        scopes: &[Scope],
        rules: &mut dyn AnyRules,
        run: &mut Run,
    ) -> Result<Clash, Interrupt> {
        self.credit = MAX_CREDIT.min(self.credit + 1);
        let size = clash.demands.len();
        if !run.uses(Technique::CoreShrinking) || size < 2 || self.credit < PRICE * size {
            return Ok(clash);
        }
        for candidate in clash.demands.clone().iter() {
            let misses = self.misses.entry(candidate).or_default();
            *misses = if clash.demands.contains(candidate) {
                misses.saturating_add(1)
            } else {
                0
            };
            if *misses > 0 && (*misses < STUBBORN || misses.is_multiple_of(STUBBORN)) {
                let lowest = scopes
                    .iter()
                    .position(|scope| clash.scopes.contains(scope))
                    .unwrap_or(scopes.len());
                let rest = clash
                    .demands
                    .iter()
                    .filter(|&demand| demand != candidate)
                    .collect();
                self.credit = self.credit.saturating_sub(PRICE);
                if let Saturation::Closed(smaller) = rules.saturate(
                    &Request {
                        scopes: &scopes[lowest..],
                        ..Request::new(&rest)
                    },
                    run,
                )? {
                    self.credit += REWARD;
                    *misses = 0;
                    clash = smaller;
                }
            }
        }
        Ok(clash)
    }
}
