//! From a choice of sentences to a flock: a type for each individual that must exist, or else a
//! lemma that rules the choice out.

use super::cubes::{CubeId, CubeStatus};
use super::flock::{ExistenceReason, Flock, RootType, TypeGraph, nodes_of};
use super::types::{Arrival, SplitCore};
use super::{FirstOrderRule, Kind, Temporalisation};
use crate::dag::{FormulaSet, Id};
use crate::engine::on_the_fly::Solution;
use crate::run::proof_log::block_dead_label;
use crate::run::{Interrupt, Run};
use crate::util::heap_size::vec_bytes;

/// Cores are minimised only after so many have named several mentioned sentences. Minimising takes
/// further searches, which do not pay for a formula with few such cores.
const WIDE_CORES_TOLERATED: usize = 16;

/// An individual that must exist.
struct RequiredIndividual {
    reason: ExistenceReason,
    demands: FormulaSet,
}

impl<R: FirstOrderRule> Temporalisation<R> {
    /// The flock for a choice of sentences. Returns `None` if the solver must choose again: it has
    /// learned why there is no flock, or it has more sentences to decide.
    pub(super) fn populate(
        &mut self,
        sentences: FormulaSet,
        carried: &[CubeId],
        run: &mut Run,
    ) -> Result<Option<Flock>, Interrupt> {
        let Some(roots) = self.find_types(&sentences, carried, run)? else {
            return Ok(None);
        };
        // A type may have mentioned a sentence that this choice has not decided.
        if !self.types.mentioned_are_decided(&sentences) {
            return Ok(None);
        }
        let mut types = Vec::new();
        if self.types.keeps_all_formulas() {
            let graph = TypeGraph::new(&self.type_search, &nodes_of(&roots), run)?;
            types.extend(graph.states().filter(|state| !self.types.is_tuple(state)));
        }
        if let Some(parts) = self.types.conflict(&types, run)? {
            let both_exist = parts
                .into_iter()
                .map(|part| self.someone(part, CubeStatus::Decided))
                .collect();
            self.learn("no pair", both_exist, run);
            return Ok(None);
        }
        let next_cubes = types.iter().map(|ty| self.next_cube(ty)).collect();
        let transition = self.transition(&sentences, next_cubes, run)?;
        let bytes =
            sentences.heap_bytes() + vec_bytes(&roots) + transition.next.demands.heap_bytes();
        Ok(Some(Flock {
            sentences,
            roots,
            next: transition.next,
            is_breakpoint: transition.is_breakpoint,
            _reservation: run.reserve(bytes)?,
        }))
    }

    /// A type for each individual that must exist. Returns `None` once the solver has learned why
    /// some individual has no type.
    fn find_types(
        &mut self,
        sentences: &FormulaSet,
        carried: &[CubeId],
        run: &mut Run,
    ) -> Result<Option<Vec<RootType>>, Interrupt> {
        let mut context = self.types.context(sentences);
        if let Some(condition) = self.entry_condition(carried) {
            context.insert(condition);
        }
        let asked_of_new = self.types.instantiate(&context, Arrival::New);
        let asked_of_carried = self.types.instantiate(&context, Arrival::Carried);
        let mut roots: Vec<RootType> = Vec::new();
        for RequiredIndividual { reason, demands } in self.required(sentences, carried) {
            // Any individual with these demands is a witness for the sentence.
            if let ExistenceReason::Sentence(_) = reason {
                run.step(roots.len())?;
                let is_witness =
                    |root: &RootType| demands.is_subset(self.type_search.state(root.node).get());
                if roots.iter().any(is_witness) {
                    continue;
                }
            }
            let label = match reason {
                ExistenceReason::Carried(_) => demands.union(&asked_of_carried),
                _ => demands.union(&asked_of_new),
            };
            match self.type_search.solve(&mut self.types, label, run)? {
                Solution::Won(node) => roots.push(RootType { reason, node }),
                Solution::Dead(core) => {
                    let split = self.types.split_core(&core.demands, &context);
                    let minimised = self.minimise_core(split, run)?;
                    let causes = self.causes(&reason, minimised.demands, sentences, run);
                    let nogood = minimised.sentences.union(&causes);
                    block_dead_label(run.proof_log.as_ref(), core.entry, || {
                        self.learn("no type", nogood, run);
                    });
                    return Ok(None);
                }
            }
        }
        Ok(Some(roots))
    }

    /// The individuals that must exist at a moment with these sentences and carried cubes.
    fn required(&mut self, sentences: &FormulaSet, carried: &[CubeId]) -> Vec<RequiredIndividual> {
        let mut required = Vec::new();
        let mut require = |reason, demands| required.push(RequiredIndividual { reason, demands });
        for &cube in carried {
            require(ExistenceReason::Carried(cube), self.cubes[cube].clone());
        }
        for sentence in sentences.iter() {
            let demands = match self.types.formulas.as_kind(sentence) {
                Some((&Kind::Everyone(body), false)) => FormulaSet::from_iter([!body]),
                Some((&Kind::Someone(cube), true)) if self.cubes.is_exhaustive(cube) => {
                    self.cubes[cube].clone()
                }
                _ => continue,
            };
            require(ExistenceReason::Sentence(sentence), demands);
        }
        for (object, ty) in self.named_types(sentences).iter().enumerate() {
            let neighbours = self.types.rule.neighbours(&mut self.types.formulas, ty);
            for (index, neighbour) in neighbours.into_iter().enumerate() {
                let reason = ExistenceReason::Neighbour {
                    object,
                    index,
                    relation: neighbour.relation,
                };
                require(reason, neighbour.demands);
            }
        }
        if required.is_empty() && (self.abox.objects.is_empty() || self.types.is_temporal) {
            required.push(RequiredIndividual {
                reason: ExistenceReason::NonEmptyDomain,
                demands: FormulaSet::new(),
            });
        }
        required
    }

    /// Drops from `core` the [mentioned](super::types::Types::mentioned) sentences that it does not
    /// need, in chunks that halve.
    ///
    /// Each moment decides all mentioned sentences, so a lemma that named them all would rule out a
    /// single choice.
    fn minimise_core(
        &mut self,
        mut core: SplitCore,
        run: &mut Run,
    ) -> Result<SplitCore, Interrupt> {
        let mut candidates: Vec<Id> = core
            .sentences
            .iter()
            .filter(|&sentence| self.types.is_mentioned(sentence))
            .collect();
        if candidates.len() > 1 {
            self.wide_cores += 1;
        }
        // The proof log derives the lemma from the core as it is.
        if self.wide_cores <= WIDE_CORES_TOLERATED || run.skips_simplification() {
            return Ok(core);
        }
        let mut chunk_size = candidates.len();
        while chunk_size > 0 {
            let dropped = candidates.split_off(candidates.len() - chunk_size);
            let context: FormulaSet = core
                .sentences
                .iter()
                .filter(|sentence| !dropped.contains(sentence))
                .collect();
            let asked = self.types.instantiate(&context, Arrival::New);
            let label = core.demands.union(&asked);
            run.step(core.sentences.len() * (1 + chunk_size / 16))?;
            match self.type_search.solve(&mut self.types, label, run)? {
                Solution::Dead(smaller) => {
                    core.sentences = self.types.split_core(&smaller.demands, &context).sentences;
                }
                // Some sentence of the chunk is needed, so smaller chunks of it are tried.
                Solution::Won(_) if chunk_size > 1 => candidates.extend(dropped),
                Solution::Won(_) => {}
            }
            candidates.retain(|&sentence| core.sentences.contains(sentence));
            chunk_size = candidates.len().min(chunk_size.div_ceil(2));
        }
        Ok(core)
    }

    /// The sentences that call for an individual with `demands`, which must exist for `reason`.
    fn causes(
        &mut self,
        reason: &ExistenceReason,
        demands: FormulaSet,
        sentences: &FormulaSet,
        run: &Run,
    ) -> FormulaSet {
        match *reason {
            ExistenceReason::Neighbour { object, index, .. } => {
                let ty = &self.named_types(sentences)[object];
                let formulas = &mut self.types.formulas;
                let blame = self.types.rule.blame(formulas, ty, index, &demands);
                blame
                    .iter()
                    .map(|formula| formulas.of(object, formula))
                    .collect()
            }
            // Some individual exists in any case.
            _ if demands.is_empty() => FormulaSet::new(),
            ExistenceReason::Sentence(sentence) if self.as_cube(sentence).is_some() => {
                let subcube = self.someone(demands, CubeStatus::Exhaustive);
                if subcube != sentence {
                    self.learn("part", FormulaSet::from_iter([sentence, !subcube]), run);
                }
                FormulaSet::from_iter([subcube])
            }
            ExistenceReason::Sentence(sentence) => FormulaSet::from_iter([sentence]),
            ExistenceReason::Carried(_) | ExistenceReason::NonEmptyDomain => {
                FormulaSet::from_iter([self.someone(demands, CubeStatus::Known)])
            }
        }
    }
}
