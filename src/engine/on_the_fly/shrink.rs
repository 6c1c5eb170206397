//! Making cores smaller, for as long as that pays.

use crate::budget::{Interrupt, Run, Technique};
use crate::calculus::AnyRules;
use crate::saturation::{Clash, Request, Saturation, Scope};

/// What an attempt to drop a formula costs, and what a success earns.
const PRICE: usize = 4;
const REWARD: usize = 256;
const MOST_CREDIT: usize = 100_000;

/// Attempts are paid for in credit, of which each core earns one. So where nothing can be dropped,
/// they cost a fraction of what finding the cores did.
#[derive(Default)]
pub(super) struct Shrinker {
    credit: usize,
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
        self.credit = MOST_CREDIT.min(self.credit + 1);
        let size = clash.demands.len();
        if !run.uses(Technique::CoreShrinking) || size < 2 || self.credit < PRICE * size {
            return Ok(clash);
        }
        for candidate in clash.demands.clone().iter() {
            if clash.demands.contains(candidate) {
                let lowest = scopes.iter().position(|scope| clash.scopes.contains(scope)).unwrap_or(scopes.len());
                let rest = clash.demands.iter().filter(|&demand| demand != candidate).collect();
                self.credit = self.credit.saturating_sub(PRICE);
                if let Saturation::Closed(smaller) =
                    rules.saturate(&Request { scopes: &scopes[lowest..], ..Request::new(&rest) }, run)?
                {
                    self.credit += REWARD;
                    clash = smaller;
                }
            }
        }
        Ok(clash)
    }
}
