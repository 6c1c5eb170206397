//! Constant domains: giving a past to the individuals of a lasso that lack one, without a new search.
//!
//! In `G (forall x. S0(x) <-> X S1(x)) & …` round a ring, with `G exists x. S0(x)`, the first lasso gains an individual
//! at each moment until the ring is full. Each of those has a type that could have come before it, and that one too,
//! and so back to time 0. Adding these types changes no sentence of any moment. Where one is missing, the search
//! must be [refined](super::predecessors).
//!
//! An added type becomes one that was there before it. So each run soon joins one of the lasso, which meets its untils.

use super::flock::Flock;
use super::types::Arrival;
use super::{FirstOrderRule, Temporalisation};
use crate::calculus::Internal;
use crate::dag::{FormulaSet, Id};
use crate::engine::on_the_fly::NodeId;
use crate::run::{Interrupt, Run};
use crate::util::hash::{Interner, Map};

/// The steps that it gets in any case.
const MIN_STEPS: u64 = 1 << 22;

/// What a moment gains.
#[derive(Default)]
pub(super) struct Gain {
    pub(super) roots: Vec<NodeId>,
    /// For each added type, the one of the next moment that it becomes.
    pub(super) heirs: Map<FormulaSet, FormulaSet>,
}

#[derive(Default)]
struct Population {
    types: Interner<FormulaSet>,
    /// The cube that each of them leaves, with nothing owed.
    futures: Vec<FormulaSet>,
    /// What the moment asks of a newcomer.
    asked: FormulaSet,
    gain: Gain,
}

impl<R: FirstOrderRule> Temporalisation<R> {
    /// For each of `flocks`, what it must gain for every individual to have a past; if that can be found.
    pub(super) fn pasts(
        &mut self,
        flocks: &[&Flock],
        loop_start: usize,
        run: &mut Run,
    ) -> Result<Option<Vec<Gain>>, Interrupt> {
        let last_step = MIN_STEPS.saturating_add(run.statistics.steps.saturating_mul(4));
        let entry = self.entry_as_newcomer();
        let mut moments = Vec::new();
        for flock in flocks {
            let context = flock
                .sentences
                .iter()
                .filter(|&sentence| self.types.is_context(sentence))
                .chain([entry])
                .collect();
            let mut moment = Population {
                asked: self.types.applied(&context, Arrival::New),
                ..Population::default()
            };
            self.take_in(
                &mut moment,
                &flock
                    .roots
                    .iter()
                    .map(|&(_, node)| node)
                    .collect::<Vec<_>>(),
                run,
            )?;
            moments.push(moment);
        }
        // For each moment: how many types of the next are known to have a predecessor in it.
        let mut served = vec![0; moments.len()];
        let mut is_growing = true;
        while std::mem::take(&mut is_growing) {
            for time in (0..moments.len()).rev() {
                let next = if time + 1 == moments.len() {
                    loop_start
                } else {
                    time + 1
                };
                while let Some(own) = moments[next].types.get(served[time]).cloned() {
                    served[time] += 1;
                    is_growing = true;
                    if run.statistics.steps > last_step
                        || !self.precede(&own, &mut moments, [time, next], run)?
                    {
                        return Ok(None);
                    }
                }
            }
        }
        for (flock, moment) in flocks.iter().zip(&moments) {
            let types: Vec<&FormulaSet> = moment.types.iter().collect();
            let conflict =
                self.types
                    .rule
                    .conflict(Internal, &mut self.types.formulas, &types, run)?;
            if conflict.is_some() || !self.types.are_decided(&flock.sentences) {
                return Ok(None);
            }
        }
        Ok(Some(
            moments.into_iter().map(|moment| moment.gain).collect(),
        ))
    }

    fn take_in(
        &self,
        moment: &mut Population,
        roots: &[NodeId],
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        for &own in Self::type_graph(&self.search, roots, run)?.0.states() {
            if !self.types.is_tuple(own) && moment.types.insert(own.clone()).1 {
                run.allocate(128 + 2 * own.heap_bytes());
                moment
                    .futures
                    .push(self.plain(&self.types.formulas.next_moment(own).demands));
            }
        }
        Ok(())
    }

    /// Sees to it that some type at `time` can become `own`, which is one at `next`. Says whether that worked.
    fn precede(
        &mut self,
        own: &FormulaSet,
        moments: &mut [Population],
        [time, next]: [usize; 2],
        run: &mut Run,
    ) -> Result<bool, Interrupt> {
        let [known, possible_heirs] = [time, next].map(|time| moments[time].types.len());
        run.step(1 + known / 4)?;
        if moments[time]
            .futures
            .iter()
            .any(|future| future.is_subset(own))
        {
            return Ok(true);
        }
        let label = self.predecessor(own).union(&moments[time].asked);
        let Ok(root) = self.search.solve(&mut self.types, label, run)? else {
            return Ok(false);
        };
        self.take_in(&mut moments[time], &[root], run)?;
        moments[time].gain.roots.push(root);
        for place in known..moments[time].types.len() {
            run.step(possible_heirs / 4)?;
            let future = &moments[time].futures[place];
            let Some(heir) = moments[next].types[..possible_heirs]
                .iter()
                .find(|heir| future.is_subset(heir))
                .cloned()
            else {
                self.history = self
                    .history
                    .union(&future.iter().map(Id::positive).collect());
                return Ok(false);
            };
            let added = moments[time].types[place].clone();
            moments[time].gain.heirs.insert(added, heir);
        }
        Ok(moments[time].futures[known..]
            .iter()
            .any(|future| future.is_subset(own)))
    }
}
