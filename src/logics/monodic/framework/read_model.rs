//! Model extraction: from a lasso of flocks to a quasimodel.
//!
//! Each flock gives a [snapshot](super::snapshot), and each individual is linked to one of the next
//! moment that satisfies its cube. With a constant domain, each individual that no link reaches
//! needs a detour from some individual of the moment before. If there is none, the lasso is
//! [completed](super::completion), or else the tableau is [refined](super::constant_domain).

use super::completion::AddedTypes;
use super::flock::Flock;
use super::snapshot::Snapshot;
use super::{FirstOrderRule, Temporalisation};
use crate::calculus::{Conclusion, Eliminator, Valuations, Witness};
use crate::dag::FormulaSet;
use crate::logics::monodic::quasimodel::{Domain, Moment, Quasimodel};
use crate::run::{Interrupt, Run, Technique};
use crate::util::hash::Map;

/// What a lasso of flocks amounts to.
enum Extraction {
    Model(Quasimodel),
    /// The lasso is no model with a constant domain.
    Spurious(MissingPredecessors),
}

struct MissingPredecessors {
    /// The types that have no predecessor.
    types: Vec<FormulaSet>,
    /// The cubes that all types of the lasso leave, with nothing owed.
    next_cubes: Vec<FormulaSet>,
}

impl<R: FirstOrderRule> Eliminator for Temporalisation<R> {
    type Model = Quasimodel;

    fn survived(
        &mut self,
        witness: &Witness<'_, Flock>,
        run: &mut Run,
    ) -> Result<Conclusion<Quasimodel>, Interrupt> {
        run.with_scoped_memory(|run| {
            if self.types.is_temporal {
                self.read_lasso(witness, run)
            } else {
                self.read_moment(witness.states()[0], run)
            }
        })
    }
}

impl<R: FirstOrderRule> Temporalisation<R> {
    /// The model of a formula without time, which repeats one moment.
    fn read_moment(
        &mut self,
        flock: &Flock,
        run: &mut Run,
    ) -> Result<Conclusion<Quasimodel>, Interrupt> {
        let mut valuations = Valuations::default();
        let snapshot = self.snapshot(flock, &AddedTypes::default(), &mut valuations, run)?;
        let model = Quasimodel::folded(vec![snapshot.moment.into()], 0);
        Ok(Conclusion::Satisfiable(model))
    }

    /// The model of a formula with time, or else a refinement of the tableau.
    fn read_lasso(
        &mut self,
        witness: &Witness<'_, Flock>,
        run: &mut Run,
    ) -> Result<Conclusion<Quasimodel>, Interrupt> {
        let (path, loop_start) = witness.lasso(0);
        let flocks: Vec<&Flock> = path.iter().map(|&state| witness.states()[state]).collect();
        let none_added: Vec<_> = flocks.iter().map(|_| AddedTypes::default()).collect();
        let missing = match run
            .with_scoped_memory(|run| self.extract(&flocks, &none_added, loop_start, run))?
        {
            Extraction::Model(model) => return Ok(Conclusion::Satisfiable(model)),
            Extraction::Spurious(missing) => missing,
        };
        if self.add_newcomer_cuts(&missing.next_cubes) {
            return Ok(Conclusion::Refined);
        }

        let old_cuts = self.newcomer_cuts.len();
        if run.uses(Technique::Shortcuts) && !run.explaining {
            let completion =
                run.without_preemption(|run| self.complete_lasso(&flocks, loop_start, run))?;
            if let Some(added) = completion
                && let Extraction::Model(model) = self.extract(&flocks, &added, loop_start, run)?
            {
                return Ok(Conclusion::Satisfiable(model));
            }
        }
        // A completion that fails may add cuts, which is a refinement too.
        if self.newcomer_cuts.len() > old_cuts {
            return Ok(Conclusion::Refined);
        }
        if self.require_predecessors(&missing.types) {
            Ok(Conclusion::Refined)
        } else {
            Ok(Conclusion::Inconclusive)
        }
    }

    /// Reads the lasso of `flocks`, each with its `added` types.
    fn extract(
        &mut self,
        flocks: &[&Flock],
        added: &[AddedTypes],
        loop_start: usize,
        run: &mut Run,
    ) -> Result<Extraction, Interrupt> {
        debug_assert_eq!(flocks.len(), added.len());
        let mut valuations = Valuations::default();
        let mut snapshots = Vec::new();
        for (flock, added) in flocks.iter().zip(added) {
            snapshots.push(self.snapshot(flock, added, &mut valuations, run)?);
        }
        let mut moments = Vec::new();
        let mut without_predecessor = Vec::new();
        for (time, now) in snapshots.iter().enumerate() {
            let next = snapshots.get(time + 1).unwrap_or(&snapshots[loop_start]);
            let mut moment = self.link(flocks[time], &added[time], now, next, run)?;
            if self.domain == Domain::Constant {
                without_predecessor.extend(self.add_detours(&mut moment, now, next, run)?);
            }
            moments.push(moment.into());
        }
        if without_predecessor.is_empty() {
            return Ok(Extraction::Model(Quasimodel::folded(moments, loop_start)));
        }
        let next_cubes = snapshots
            .iter()
            .flat_map(|snapshot| &snapshot.unnamed)
            .map(|unnamed| self.without_owed(&unnamed.next_cube))
            .collect();
        Ok(Extraction::Spurious(MissingPredecessors {
            types: without_predecessor,
            next_cubes,
        }))
    }

    /// The moment of `now`, with each unnamed individual linked to the one of `next` that it
    /// becomes.
    fn link(
        &mut self,
        flock: &Flock,
        added: &AddedTypes,
        now: &Snapshot,
        next: &Snapshot,
        run: &mut Run,
    ) -> Result<Moment, Interrupt> {
        let mut moment = now.moment.clone();
        let named = self.abox.objects.len();
        debug_assert_eq!(moment.individuals.len(), named + now.unnamed.len());
        let mut next_by_type = Map::default();
        if !added.successors.is_empty() {
            next_by_type.extend(next.unnamed.iter().map(|unnamed| &unnamed.ty).zip(named..));
        }
        for (individual, unnamed) in moment.individuals[named..].iter_mut().zip(&now.unnamed) {
            let cube = if flock.is_breakpoint {
                self.with_all_owed(&unnamed.next_cube)
            } else {
                unnamed.next_cube.clone()
            };
            let successor = match added.successors.get(&unnamed.ty) {
                Some(ty) => next_by_type.get(ty).copied(),
                None => next
                    .carried
                    .iter()
                    .find(|&&(carried, _)| cube.is_subset(&self.cubes[carried]))
                    .map(|&(_, successor)| successor),
            };
            individual.next = successor.expect("the transition rule carries every cube");
            run.step(next.carried.len())?;
        }
        Ok(moment)
    }

    /// Adds to the linked `moment` of `now` a detour to each individual of `next` that no link
    /// reaches. Returns the types of the individuals to which no detour can lead.
    fn add_detours(
        &self,
        moment: &mut Moment,
        now: &Snapshot,
        next: &Snapshot,
        run: &mut Run,
    ) -> Result<Vec<FormulaSet>, Interrupt> {
        let named = self.abox.objects.len();
        let individuals = &mut moment.individuals[named..];
        let mut is_reached = vec![false; next.unnamed.len()];
        for individual in individuals.iter() {
            is_reached[individual.next - named] = true;
        }
        let cubes: Vec<FormulaSet> = now
            .unnamed
            .iter()
            .map(|unnamed| self.without_owed(&unnamed.next_cube))
            .collect();
        let mut without_predecessor = Vec::new();
        for (index, target) in next.unnamed.iter().enumerate() {
            if is_reached[index] {
                continue;
            }
            run.step(cubes.len())?;
            match cubes.iter().position(|cube| cube.is_subset(&target.ty)) {
                Some(predecessor) => individuals[predecessor].detours.push(named + index),
                None => without_predecessor.push(target.ty.clone()),
            }
        }
        Ok(without_predecessor)
    }
}
