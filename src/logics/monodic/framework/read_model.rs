//! From a lasso of flocks to a quasimodel.

use super::flock::{ExistenceReason, Flock};
use super::pasts::Gain;
use super::{FirstOrderRule, Kind, Temporalisation};
use crate::calculus::Internal;
use crate::calculus::{Conclusion, Eliminator, Valuations, Witness};
use crate::dag::FormulaSet;
use crate::engine::on_the_fly::NodeId;
use crate::logics::monodic::quasimodel::{Domain, Individual, Moment, Quasimodel};
use crate::run::{Interrupt, Run, Technique};
use crate::util::hash::Map;
use crate::util::heap_size::array;

/// A moment before its links. The named objects come first, and each individual leads to itself.
struct Snapshot {
    moment: Moment,
    /// For a formula with time: the type of each unnamed individual, and the cube that it leaves.
    types: Vec<(FormulaSet, FormulaSet)>,
    /// Each carried cube, with its individual.
    carried: Vec<(usize, usize)>,
}

/// Why a lasso is no model with a constant domain.
struct Orphans {
    /// Those without a predecessor.
    types: Vec<FormulaSet>,
    /// The cubes that all its types leave.
    futures: Vec<FormulaSet>,
}

impl<R: FirstOrderRule> Temporalisation<R> {
    fn snapshot(
        &mut self,
        flock: &Flock,
        gain: &Gain,
        valuations: &mut Valuations,
        run: &mut Run,
    ) -> Result<Snapshot, Interrupt> {
        let nodes: Vec<NodeId> = flock
            .roots
            .iter()
            .map(|&(_, node)| node)
            .chain(gain.roots.iter().copied())
            .collect();
        let (graph, places) = Self::type_graph(&self.search, &nodes, run)?;
        let structure =
            self.types
                .rule
                .structure(Internal, &mut self.types.formulas, &graph, run)?;
        let formulas = &self.types.formulas;
        let named = self.named_types(&flock.sentences);
        let mut moment = Moment::new(valuations.of(&flock.sentences, formulas, run)?, []);
        let unnamed = || structure.types.iter().map(|&state| graph.states()[state]);
        for (index, own) in named.iter().chain(unnamed()).enumerate() {
            moment
                .individuals
                .push(Individual::new(valuations.of(own, formulas, run)?, index));
        }
        moment
            .objects
            .extend(self.names.objects.iter().cloned().zip(0..));

        let mut first_of = vec![0; graph.states().len()];
        for (index, &state) in structure.types.iter().enumerate().rev() {
            first_of[state] = named.len() + index;
        }
        let mut carried = Vec::new();
        for ((warrant, _), place) in flock.roots.iter().zip(places) {
            match warrant {
                ExistenceReason::Carried(cube) => carried.push((*cube, first_of[place])),
                ExistenceReason::Neighbour {
                    object,
                    relation: Some(relation),
                    ..
                } => moment.relate(relation, [*object, first_of[place]]),
                _ => {}
            }
        }
        for sentence in flock.sentences.iter() {
            if let Some((Kind::Related(role, from, to), true)) = formulas.as_kind(sentence) {
                moment.relate(role, [*from, *to]);
            }
        }
        let with_future = |own: &FormulaSet| (own.clone(), formulas.next_moment(own).demands);
        let types: Vec<_> = unnamed()
            .filter(|_| self.types.is_temporal)
            .map(with_future)
            .collect();
        // The snapshot, and its copy with links.
        let copies = 1 + usize::from(self.types.is_temporal);
        run.allocate(
            copies
                * (256
                    + array(&moment.individuals)
                    + 80 * (structure.facts.len() + moment.objects.len())),
        );
        run.allocate(
            types
                .iter()
                .map(|(own, future)| 64 + own.heap_bytes() + future.heap_bytes())
                .sum(),
        );
        for (relation, tuple) in structure.facts {
            run.step(8)?;
            moment.relate(relation, tuple.into_iter().map(|index| named.len() + index));
        }
        Ok(Snapshot {
            moment,
            types,
            carried,
        })
    }

    /// Links the individuals of `now` to those of `next`, and adds to `orphans` the types that
    /// constant domains leave without a predecessor.
    fn link(
        &mut self,
        flock: &Flock,
        gain: &Gain,
        now: &Snapshot,
        next: &Snapshot,
        orphans: &mut Vec<FormulaSet>,
        run: &mut Run,
    ) -> Result<Moment, Interrupt> {
        let mut moment = now.moment.clone();
        let named = self.names.objects.len();
        let mut is_reached = vec![false; next.types.len()];
        let mut places = Map::default();
        if !gain.heirs.is_empty() {
            places.extend(next.types.iter().map(|(own, _)| own).zip(named..));
        }
        for (individual, (own, future)) in moment.individuals[named..].iter_mut().zip(&now.types) {
            let future = if flock.is_breakpoint {
                self.owing_all(future)
            } else {
                future.clone()
            };
            let carried = || {
                next.carried
                    .iter()
                    .find(|&&(cube, _)| future.is_subset(self.cubes.set(cube)))
                    .map(|&(_, heir)| heir)
            };
            let heir = gain
                .heirs
                .get(own)
                .map_or_else(carried, |heir| places.get(heir).copied());
            individual.next = heir.expect("the transition rule carries every cube");
            is_reached[individual.next - named] = true;
            run.step(next.carried.len())?;
        }
        if self.domain == Domain::Constant {
            let futures: Vec<FormulaSet> = now
                .types
                .iter()
                .map(|(_, future)| self.plain(future))
                .collect();
            for (index, (own, _)) in next
                .types
                .iter()
                .enumerate()
                .filter(|&(index, _)| !is_reached[index])
            {
                run.step(futures.len())?;
                match futures.iter().position(|future| future.is_subset(own)) {
                    Some(predecessor) => moment.individuals[named + predecessor]
                        .detours
                        .push(named + index),
                    None => orphans.push(own.clone()),
                }
            }
        }
        Ok(moment)
    }
}

impl<R: FirstOrderRule> Eliminator for Temporalisation<R> {
    type Model = Quasimodel;

    fn survived(
        &mut self,
        witness: &Witness<'_, Flock>,
        run: &mut Run,
    ) -> Result<Conclusion<Quasimodel>, Interrupt> {
        run.scoped(|run| self.read_model(witness, run))
    }
}

impl<R: FirstOrderRule> Temporalisation<R> {
    fn read_model(
        &mut self,
        witness: &Witness<'_, Flock>,
        run: &mut Run,
    ) -> Result<Conclusion<Quasimodel>, Interrupt> {
        if !self.types.is_temporal {
            let only = self
                .snapshot(
                    witness.states()[0],
                    &Gain::default(),
                    &mut Valuations::default(),
                    run,
                )?
                .moment;
            return Ok(Conclusion::Satisfiable(Quasimodel::folded(
                vec![only.into()],
                0,
            )));
        }
        let (path, loop_start) = witness.lasso(0);
        let flocks: Vec<&Flock> = path.iter().map(|&state| witness.states()[state]).collect();
        let no_gains: Vec<Gain> = flocks.iter().map(|_| Gain::default()).collect();
        let Orphans { types, futures } =
            match run.scoped(|run| self.lasso(&flocks, &no_gains, loop_start, run))? {
                Ok(model) => return Ok(Conclusion::Satisfiable(model)),
                Err(orphans) => orphans,
            };
        if self.extend_history(&futures) {
            return Ok(Conclusion::Refined);
        }
        let history = self.history.len();
        if run.uses(Technique::Shortcuts)
            && !run.explaining
            && let Some(gains) =
                run.without_preemption(|run| self.pasts(&flocks, loop_start, run))?
            && let Ok(model) = self.lasso(&flocks, &gains, loop_start, run)?
        {
            return Ok(Conclusion::Satisfiable(model));
        }
        Ok(if self.history.len() > history || self.refine(&types) {
            Conclusion::Refined
        } else {
            Conclusion::Inconclusive
        })
    }

    fn lasso(
        &mut self,
        flocks: &[&Flock],
        gains: &[Gain],
        loop_start: usize,
        run: &mut Run,
    ) -> Result<Result<Quasimodel, Orphans>, Interrupt> {
        let mut valuations = Valuations::default();
        let mut moments = Vec::new();
        let mut types = Vec::new();
        let snapshots = flocks
            .iter()
            .zip(gains)
            .map(|(flock, gain)| self.snapshot(flock, gain, &mut valuations, run));
        let snapshots = snapshots.collect::<Result<Vec<_>, _>>()?;
        for (time, now) in snapshots.iter().enumerate() {
            let next = snapshots.get(time + 1).unwrap_or(&snapshots[loop_start]);
            moments.push(
                self.link(flocks[time], &gains[time], now, next, &mut types, run)?
                    .into(),
            );
        }
        if types.is_empty() {
            return Ok(Ok(Quasimodel::folded(moments, loop_start)));
        }
        let futures = snapshots
            .iter()
            .flat_map(|snapshot| &snapshot.types)
            .map(|(_, future)| self.plain(future))
            .collect();
        Ok(Err(Orphans { types, futures }))
    }
}
