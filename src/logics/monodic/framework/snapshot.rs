//! From one flock to a first-order structure: a moment of a quasimodel, before it is linked to the
//! next.

use super::completion::AddedTypes;
use super::cubes::CubeId;
use super::flock::{ExistenceReason, Flock, TypeGraph, nodes_of};
use super::types::Types;
use super::{FirstOrderRule, Kind, Structure, Temporalisation};
use crate::calculus::{Internal, Valuations, Witness};
use crate::dag::FormulaSet;
use crate::logics::monodic::quasimodel::{Individual, Moment};
use crate::run::{Interrupt, Run};
use crate::util::heap_size::vec_bytes;

/// The memory of a moment without individuals.
const BYTES_PER_MOMENT: usize = 256;
/// The memory of a tuple of a relation, or of an object name, in the B-trees of a moment.
const BYTES_PER_FACT: usize = 80;
/// The memory of an [`UnnamedType`], without its heap blocks.
const BYTES_PER_TYPE: usize = 64;

/// A moment before it is linked to the next.
pub(super) struct Snapshot {
    /// The named objects come first, and each individual leads to itself.
    pub(super) moment: Moment,
    /// The type of each unnamed individual. Empty for a formula without time.
    pub(super) unnamed: Vec<UnnamedType>,
    /// Each carried cube, with the individual that satisfies it.
    pub(super) carried: Vec<(CubeId, usize)>,
}

pub(super) struct UnnamedType {
    pub(super) ty: FormulaSet,
    /// The cube that the type leaves.
    pub(super) next_cube: FormulaSet,
}

impl<R: FirstOrderRule> Temporalisation<R> {
    /// The structure for the types of `flock` and the `added` ones.
    pub(super) fn snapshot(
        &mut self,
        flock: &Flock,
        added: &AddedTypes,
        valuations: &mut Valuations,
        run: &mut Run,
    ) -> Result<Snapshot, Interrupt> {
        let mut nodes = nodes_of(&flock.roots);
        nodes.extend(&added.roots);
        let graph = TypeGraph::new(&self.type_search, &nodes, run)?;
        let structure = self.types.structure(&graph.witness, run)?;
        let states = graph.witness.states();
        let unnamed_types = structure.types.iter().map(|&state| states[state]);
        let named_types = self.named_types(&flock.sentences);
        let named = named_types.len();

        let formulas = &self.types.formulas;
        let mut moment = Moment::new(valuations.of(&flock.sentences, formulas, run)?, []);
        for (index, ty) in named_types.iter().chain(unnamed_types.clone()).enumerate() {
            let labels = valuations.of(ty, formulas, run)?;
            moment.individuals.push(Individual::new(labels, index));
        }
        moment
            .objects
            .extend(self.abox.objects.iter().cloned().zip(0..));
        for sentence in flock.sentences.iter() {
            if let Some((Kind::Related(role, from, to), true)) = formulas.as_kind(sentence) {
                moment.relate(role, [*from, *to]);
            }
        }

        // For each state of the graph, the first individual that has it as its type.
        let mut first_individual = vec![0; states.len()];
        for (index, &state) in structure.types.iter().enumerate().rev() {
            first_individual[state] = named + index;
        }
        let mut carried = Vec::new();
        for (root, &state) in flock.roots.iter().zip(&graph.root_indices) {
            let individual = first_individual[state];
            match &root.reason {
                ExistenceReason::Carried(cube) => carried.push((*cube, individual)),
                ExistenceReason::Neighbour {
                    object,
                    relation: Some(relation),
                    ..
                } => moment.relate(relation, [*object, individual]),
                _ => {}
            }
        }

        let mut unnamed = Vec::new();
        if self.types.is_temporal {
            unnamed.extend(unnamed_types.map(|ty| UnnamedType {
                ty: ty.clone(),
                next_cube: self.next_cube(ty),
            }));
        }
        run.allocate(self.snapshot_bytes(&moment, structure.facts.len(), &unnamed));
        for (relation, tuple) in structure.facts {
            run.step(8)?;
            moment.relate(relation, tuple.into_iter().map(|index| named + index));
        }
        Ok(Snapshot {
            moment,
            unnamed,
            carried,
        })
    }

    /// The memory of a snapshot, once `moment` has got so many `facts`.
    fn snapshot_bytes(&self, moment: &Moment, facts: usize, unnamed: &[UnnamedType]) -> usize {
        // With time, the moment is copied when it is linked.
        let copies = if self.types.is_temporal { 2 } else { 1 };
        let moment_bytes = BYTES_PER_MOMENT
            + vec_bytes(&moment.individuals)
            + BYTES_PER_FACT * (facts + moment.objects.len());
        let type_bytes: usize = unnamed
            .iter()
            .map(|entry| BYTES_PER_TYPE + entry.ty.heap_bytes() + entry.next_cube.heap_bytes())
            .sum();
        copies * moment_bytes + type_bytes
    }
}

impl<R: FirstOrderRule> Types<R> {
    /// A finite structure that realises the types of `graph`.
    fn structure(
        &mut self,
        graph: &Witness<'_, FormulaSet>,
        run: &mut Run,
    ) -> Result<Structure, Interrupt> {
        if let Some(tuple_rule) = self.rule.as_tuple_rule(Internal) {
            return tuple_rule.structure(&mut self.formulas, graph, run);
        }
        // Without tuples the graph is the structure: each type is an individual.
        let mut facts = Vec::new();
        for (index, ty) in graph.states().iter().enumerate() {
            run.step(ty.len())?;
            let neighbours = self.rule.neighbours(&mut self.formulas, ty);
            for (neighbour, &target) in neighbours.into_iter().zip(graph.successors(index)) {
                if let Some(relation) = neighbour.relation {
                    facts.push((relation, vec![index, target]));
                }
            }
        }
        Ok(Structure {
            types: (0..graph.states().len()).collect(),
            facts,
        })
    }
}
