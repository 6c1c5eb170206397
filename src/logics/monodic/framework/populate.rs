//! From a choice of sentences to a flock: a type for each individual that must exist, or else a lemma.

use super::cubes::CubeStatus;
use super::flock::{ExistenceReason, Flock};
use super::types::{Arrival, Types};
use super::{FirstOrderRule, Kind, Neighbour, Temporalisation};
use crate::calculus::Internal;
use crate::dag::{FormulaSet, Id};
use crate::engine::on_the_fly::NodeId;
use crate::run::proof_log::block_dead_label;
use crate::run::{Interrupt, Run};
use crate::util::heap_size::array;

/// Shrinking a lemma costs searches of its own, which a formula with few such lemmas is spared.
const WIDE_CORES_TOLERATED: usize = 16;

impl<R: FirstOrderRule> Temporalisation<R> {
    /// Each individual that must exist, with what it must satisfy.
    fn required(
        &mut self,
        sentences: &FormulaSet,
        carried: &[usize],
    ) -> Vec<(ExistenceReason, FormulaSet)> {
        let mut required = Vec::new();
        for &cube in carried {
            required.push((ExistenceReason::Carried(cube), self.cubes.set(cube).clone()));
        }
        for sentence in sentences.iter() {
            let demands = match self.types.formulas.as_kind(sentence) {
                Some((&Kind::Everyone(formula), false)) => FormulaSet::from_iter([!formula]),
                Some((&Kind::Someone(cube), true))
                    if self.cubes.uptake(cube) == CubeStatus::Exhaustive =>
                {
                    self.cubes.set(cube).clone()
                }
                _ => continue,
            };
            required.push((ExistenceReason::Sentence(sentence), demands));
        }
        for (object, own) in self.named_types(sentences).iter().enumerate() {
            let neighbours = self.types.rule.neighbours(&mut self.types.formulas, own);
            for (index, Neighbour { relation, demands }) in neighbours.into_iter().enumerate() {
                required.push((
                    ExistenceReason::Neighbour {
                        object,
                        index,
                        relation,
                    },
                    demands,
                ));
            }
        }
        if required.is_empty() && (self.names.objects.is_empty() || self.types.is_temporal) {
            required.push((ExistenceReason::NonEmptyDomain, FormulaSet::new()));
        }
        required
    }

    /// The flock for a choice of sentences, or `None` once the solver has learned why there is none.
    pub(super) fn populate(
        &mut self,
        sentences: FormulaSet,
        carried: &[usize],
        run: &mut Run,
    ) -> Result<Option<Flock>, Interrupt> {
        let Some(roots) = self.find_types(&sentences, carried, run)? else {
            return Ok(None);
        };
        // A type may have mentioned a sentence that this choice has not decided.
        if !self.types.are_decided(&sentences) {
            return Ok(None);
        }
        let mut types = Vec::new();
        if self.types.keeps_all() {
            let nodes: Vec<NodeId> = roots.iter().map(|&(_, node)| node).collect();
            types.extend(
                Self::type_graph(&self.search, &nodes, run)?
                    .0
                    .states()
                    .iter()
                    .filter(|state| !self.types.is_tuple(state)),
            );
        }
        if let Some(parts) =
            self.types
                .rule
                .conflict(Internal, &mut self.types.formulas, &types, run)?
        {
            let pair = parts
                .into_iter()
                .map(|part| {
                    self.cubes
                        .someone(part, CubeStatus::Decided, &mut self.types)
                })
                .collect();
            self.learn("no pair", pair, run);
            return Ok(None);
        }
        let futures: Vec<FormulaSet> = types
            .iter()
            .map(|own| self.types.formulas.next_moment(own).demands)
            .collect();
        let (next, is_breakpoint) = self.transition(&sentences, futures, run)?;
        let reservation =
            run.reserve(sentences.heap_bytes() + array(&roots) + next.demands.heap_bytes())?;
        Ok(Some(Flock {
            sentences,
            roots,
            next,
            is_breakpoint,
            _reservation: reservation,
        }))
    }

    /// A type for each individual that must exist, or `None` once the solver has learned why one has none.
    fn find_types(
        &mut self,
        sentences: &FormulaSet,
        carried: &[usize],
        run: &mut Run,
    ) -> Result<Option<Vec<(ExistenceReason, NodeId)>>, Interrupt> {
        let mut context: FormulaSet = sentences
            .iter()
            .filter(|&sentence| self.types.is_context(sentence))
            .collect();
        if let Some(entry) = self.entry(carried) {
            context.insert(entry);
        }
        let asked_of_newcomers = self.types.applied(&context, Arrival::New);
        let asked_of_carried = self.types.applied(&context, Arrival::Carried);
        let mut roots: Vec<(ExistenceReason, NodeId)> = Vec::new();
        for (warrant, demands) in self.required(sentences, carried) {
            if let ExistenceReason::Sentence(_) = warrant {
                run.step(roots.len())?;
                if roots
                    .iter()
                    .any(|&(_, root)| demands.is_subset(self.search.state(root).get()))
                {
                    continue;
                }
            }
            let asked = if let ExistenceReason::Carried(_) = warrant {
                &asked_of_carried
            } else {
                &asked_of_newcomers
            };
            match self
                .search
                .solve(&mut self.types, demands.union(asked), run)?
            {
                Ok(node) => roots.push((warrant, node)),
                Err(core) => {
                    let (behind, own) = self.generalised(&core.demands, &context, run)?;
                    let cause = self.cause(&warrant, own, sentences, run);
                    block_dead_label(run.proof_log.as_ref(), core.entry, || {
                        self.learn("no type", behind.union(&cause), run)
                    });
                    return Ok(None);
                }
            }
        }
        Ok(Some(roots))
    }

    /// Splits the core of a type into sentences of `context` and its own demands, without the
    /// [mentioned](Types::mentioned) sentences that it can do without.
    ///
    /// Each moment decides all of those, so a lemma that named them all would rule out a single choice.
    fn generalised(
        &mut self,
        core: &FormulaSet,
        context: &FormulaSet,
        run: &mut Run,
    ) -> Result<(FormulaSet, FormulaSet), Interrupt> {
        let (mut behind, own) = self.types.split(core, context);
        let mut candidates: Vec<Id> = behind
            .iter()
            .filter(|&sentence| self.types.is_mentioned(sentence))
            .collect();
        self.wide_cores += usize::from(candidates.len() > 1);
        let mut count = candidates.len();
        // The journal has the lemma rest on this very core.
        while self.wide_cores > WIDE_CORES_TOLERATED && count > 0 && !run.skips_simplification() {
            let dropped = candidates.split_off(candidates.len() - count);
            let rest: FormulaSet = behind
                .iter()
                .filter(|sentence| !dropped.contains(sentence))
                .collect();
            let label = own.union(&self.types.applied(&rest, Arrival::New));
            run.step(behind.len() * (1 + count / 16))?;
            match self.search.solve(&mut self.types, label, run)? {
                Err(smaller) => behind = self.types.split(&smaller.demands, &rest).0,
                Ok(_) if count > 1 => candidates.extend(dropped),
                Ok(_) => {}
            }
            candidates.retain(|&sentence| behind.contains(sentence));
            count = candidates.len().min(count.div_ceil(2));
        }
        Ok((behind, own))
    }

    /// The sentences that call for an individual with `demands`.
    fn cause(
        &mut self,
        warrant: &ExistenceReason,
        demands: FormulaSet,
        sentences: &FormulaSet,
        run: &Run,
    ) -> FormulaSet {
        match *warrant {
            ExistenceReason::Neighbour { object, index, .. } => {
                let own = &self.named_types(sentences)[object];
                let Types { formulas, rule, .. } = &mut self.types;
                rule.blame(formulas, own, index, &demands)
                    .iter()
                    .map(|formula| formulas.of(object, formula))
                    .collect()
            }
            _ if demands.is_empty() => FormulaSet::new(),
            ExistenceReason::Sentence(sentence) if self.as_cube(sentence).is_some() => {
                let smaller = self
                    .cubes
                    .someone(demands, CubeStatus::Exhaustive, &mut self.types);
                if smaller != sentence {
                    self.learn("part", FormulaSet::from_iter([sentence, !smaller]), run);
                }
                FormulaSet::from_iter([smaller])
            }
            ExistenceReason::Sentence(sentence) => FormulaSet::from_iter([sentence]),
            ExistenceReason::Carried(_) | ExistenceReason::NonEmptyDomain => FormulaSet::from_iter(
                [self
                    .cubes
                    .someone(demands, CubeStatus::Known, &mut self.types)],
            ),
        }
    }
}
