//! Constant domains: completing a lasso with predecessors for the individuals that have none,
//! without a new search.
//!
//! Take `G (forall x. S0(x) <-> X S1(x)) & …` round a ring, with `G exists x. S0(x)`. The first
//! lasso gains an individual at each moment until the ring is full. Each new individual has a type
//! that could have come before it, that type has one too, and so back to time 0. Adding these types
//! changes no sentence of any moment. Where such a type is missing, the tableau must be
//! [refined](super::constant_domain).
//!
//! An added type becomes a type that was there before it. So each run soon joins a run of the
//! lasso, which meets its untils.

use super::flock::{Flock, TypeGraph, nodes_of};
use super::types::Arrival;
use super::{FirstOrderRule, Temporalisation};
use crate::dag::{FormulaSet, Id};
use crate::engine::on_the_fly::NodeId;
use crate::engine::on_the_fly::Solution;
use crate::run::{Interrupt, Run};
use crate::util::hash::{Interner, Map};

/// The steps that a completion gets in any case.
const MIN_STEPS: u64 = 1 << 22;
/// A completion also gets so many steps for each step that the decision has taken before it.
const STEPS_PER_EARLIER_STEP: u64 = 4;
/// The memory of a type and its cube in the tables here, without their heap blocks.
const BYTES_PER_TYPE: usize = 128;

/// The types that a completion adds to one moment.
#[derive(Default)]
pub(super) struct AddedTypes {
    /// The nodes of the inner tableau from which all added types are reached.
    pub(super) roots: Vec<NodeId>,
    /// For each added type, the type of the next moment that it becomes.
    pub(super) successors: Map<FormulaSet, FormulaSet>,
}

/// All types of one moment of the lasso.
#[derive(Default)]
struct MomentTypes {
    types: Interner<FormulaSet>,
    /// The cube that each type leaves, with nothing owed.
    next_cubes: Vec<FormulaSet>,
    /// What the moment demands of a newcomer.
    asked_of_newcomers: FormulaSet,
    added: AddedTypes,
}

impl<R: FirstOrderRule> Temporalisation<R> {
    /// For each of `flocks`, the types to add so that every individual has a predecessor. Returns
    /// `None` if no such types are found within the step budget.
    pub(super) fn complete_lasso(
        &mut self,
        flocks: &[&Flock],
        loop_start: usize,
        run: &mut Run,
    ) -> Result<Option<Vec<AddedTypes>>, Interrupt> {
        let earned_steps = run.statistics.steps.saturating_mul(STEPS_PER_EARLIER_STEP);
        let last_step = MIN_STEPS.saturating_add(earned_steps);
        let condition = self.newcomer_condition();
        let mut moments = Vec::new();
        for flock in flocks {
            let mut context = self.types.context(&flock.sentences);
            context.insert(condition);
            let mut moment = MomentTypes {
                asked_of_newcomers: self.types.instantiate(&context, Arrival::New),
                ..MomentTypes::default()
            };
            self.add_types(&mut moment, &nodes_of(&flock.roots), run)?;
            moments.push(moment);
        }
        if !self.close_under_predecessors(&mut moments, loop_start, last_step, run)? {
            return Ok(None);
        }
        // The added types must fit into their flocks.
        for (flock, moment) in flocks.iter().zip(&moments) {
            let types: Vec<&FormulaSet> = moment.types.iter().collect();
            let has_conflict = self.types.conflict(&types, run)?.is_some();
            if has_conflict || !self.types.mentioned_are_decided(&flock.sentences) {
                return Ok(None);
            }
        }
        let added = moments.into_iter().map(|moment| moment.added).collect();
        Ok(Some(added))
    }

    /// Adds types until every type has a predecessor, and says whether that was done by
    /// `last_step`.
    fn close_under_predecessors(
        &mut self,
        moments: &mut [MomentTypes],
        loop_start: usize,
        last_step: u64,
        run: &mut Run,
    ) -> Result<bool, Interrupt> {
        // For each moment: how many types of the next moment are known to have a predecessor in it.
        let mut checked = vec![0; moments.len()];
        loop {
            let mut is_closed = true;
            for time in (0..moments.len()).rev() {
                let is_last = time + 1 == moments.len();
                let next = if is_last { loop_start } else { time + 1 };
                while let Some(ty) = moments[next].types.get(checked[time]).cloned() {
                    checked[time] += 1;
                    is_closed = false;
                    if run.statistics.steps > last_step {
                        return Ok(false);
                    }
                    if !self.ensure_predecessor(&ty, moments, time, next, run)? {
                        return Ok(false);
                    }
                }
            }
            if is_closed {
                return Ok(true);
            }
        }
    }

    /// Adds to `moment` the types that `roots` reach.
    fn add_types(
        &self,
        moment: &mut MomentTypes,
        roots: &[NodeId],
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        let graph = TypeGraph::new(&self.type_search, roots, run)?;
        for ty in graph.states().filter(|state| !self.types.is_tuple(state)) {
            let (_, is_new) = moment.types.insert(ty.clone());
            if is_new {
                run.allocate(BYTES_PER_TYPE + 2 * ty.heap_bytes());
                let next_cube = self.without_owed(&self.next_cube(ty));
                moment.next_cubes.push(next_cube);
            }
        }
        Ok(())
    }

    /// Makes sure that some type at `time` can become `ty`, which is a type at `next`. Says whether
    /// that worked.
    fn ensure_predecessor(
        &mut self,
        ty: &FormulaSet,
        moments: &mut [MomentTypes],
        time: usize,
        next: usize,
        run: &mut Run,
    ) -> Result<bool, Interrupt> {
        let first_added = moments[time].types.len();
        // An added type must become an older one, even if `next` is `time`.
        let older_count = moments[next].types.len();
        let can_become_ty = |next_cube: &FormulaSet| next_cube.is_subset(ty);
        run.step(1 + first_added / 4)?;
        if moments[time].next_cubes.iter().any(can_become_ty) {
            return Ok(true);
        }

        let cube = self.predecessor_cube(ty);
        let label = cube.union(&moments[time].asked_of_newcomers);
        let Solution::Won(root) = self.type_search.solve(&mut self.types, label, run)? else {
            return Ok(false);
        };
        self.add_types(&mut moments[time], &[root], run)?;
        moments[time].added.roots.push(root);

        for index in first_added..moments[time].types.len() {
            run.step(older_count / 4)?;
            let next_cube = &moments[time].next_cubes[index];
            let older_types = &moments[next].types[..older_count];
            let Some(successor) = older_types.iter().find(|older| next_cube.is_subset(older))
            else {
                // The types of the next lasso will decide what this cube is about.
                let cuts = next_cube.iter().map(Id::positive).collect();
                self.newcomer_cuts = self.newcomer_cuts.union(&cuts);
                return Ok(false);
            };
            let successor = successor.clone();
            let added = moments[time].types[index].clone();
            moments[time].added.successors.insert(added, successor);
        }
        let added_cubes = &moments[time].next_cubes[first_added..];
        Ok(added_cubes.iter().any(can_become_ty))
    }
}
