//! Generalisation: dropping demands from a core one at a time, for as long as that pays.

use super::tuning::{MAX_SHRINK_CREDIT, SHRINK_COST, SHRINK_RETRY_INTERVAL, SHRINK_REWARD};
use crate::calculus::AnyRules;
use crate::dag::Id;
use crate::run::{Interrupt, Run, Technique};
use crate::sat::{Clash, Request, Saturation, Scope};
use crate::util::hash::Map;

/// Each try is paid for in credit. So where nothing can be dropped, the tries cost a fraction of
/// what finding the cores did.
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
        self.credit = MAX_SHRINK_CREDIT.min(self.credit + 1);
        let size = clash.demands.len();
        if !run.uses(Technique::CoreShrinking) || size < 2 || self.credit < SHRINK_COST * size {
            return Ok(clash);
        }
        for candidate in clash.demands.clone().iter() {
            if clash.anchor == Some(candidate) {
                continue;
            }
            let misses = self.misses.entry(candidate).or_default();
            if !clash.demands.contains(candidate) {
                *misses = 0;
                continue;
            }
            *misses = misses.saturating_add(1);
            if *misses >= SHRINK_RETRY_INTERVAL && !misses.is_multiple_of(SHRINK_RETRY_INTERVAL) {
                continue;
            }
            self.credit = self.credit.saturating_sub(SHRINK_COST);
            let lowest_used = scopes.iter().position(|scope| clash.scopes.contains(scope));
            let rest = clash
                .demands
                .iter()
                .filter(|&demand| demand != candidate)
                .chain(clash.anchor)
                .collect();
            let request = Request {
                scopes: &scopes[lowest_used.unwrap_or(scopes.len())..],
                ..Request::new(&rest)
            };
            if let Saturation::Closed(smaller) = rules.saturate(&request, run)? {
                self.credit += SHRINK_REWARD;
                *misses = 0;
                clash = smaller;
            }
        }
        Ok(clash)
    }
}
