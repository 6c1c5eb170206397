//! Model extraction: from the surviving states to timelines, as in the paper's Theorem 2.
//!
//! Following next moments from a state unwinds a timeline. The points that have the same literals
//! of an agent form a *class*. The alternatives of one point serve its whole class, so only those
//! of the first point are unwound, into further timelines.

use super::alternatives::Alternative;
use super::formulas::{Agent, Formulas};
use super::{Attitude, Point, Timelines};
use crate::calculus::{Valuations, Witness};
use crate::dag::FormulaSet;
use crate::model::{Lasso, Valuation, minimise_lasso};
use crate::run::{Interrupt, Run};
use crate::util::hash::{Interner, Map, Set};

/// If agents times points is at most this, a model lists every point for every agent. A larger
/// model leaves out the points at which the formula says nothing of the agent.
const MAX_LISTED_PAIRS: usize = 1 << 16;

// Estimates of the memory of each of these, beyond the elements of its lists.
const BYTES_PER_CLASS: usize = 160;
const BYTES_PER_TIMELINE: usize = 64;
const BYTES_PER_BLOCK: usize = 128;

/// The model that the states of `witness` make.
pub(super) fn timelines(
    formulas: &Formulas,
    witness: &Witness<'_, FormulaSet>,
    run: &mut Run,
) -> Result<Timelines, Interrupt> {
    let mut unwinding = Unwinding::new(formulas, witness);
    unwinding.unwind_all(run)?;
    unwinding.into_model(run)
}

/// What identifies a [`Class`].
#[derive(PartialEq, Eq, Hash)]
struct ClassKey {
    agent: Agent,
    literals: FormulaSet,
}

/// The points that share one agent's literals.
struct Class {
    points: Vec<Point>,
    /// The states that are the alternatives of the first of those points.
    alternatives: Vec<usize>,
}

/// What a model keeps of a state. A lasso can be folded where these repeat.
#[derive(PartialEq)]
struct Moment {
    valuation: Valuation,
    /// One class for each agent that has literals in the state.
    classes: Vec<usize>,
}

/// The timelines so far. States go by their index in the witness.
struct Unwinding<'a> {
    formulas: &'a Formulas,
    witness: &'a Witness<'a, FormulaSet>,
    valuations: Valuations,
    lassos: Vec<Lasso>,
    class_keys: Interner<ClassKey>,
    /// One for each of `class_keys`.
    classes: Vec<Class>,
    point_of_state: Map<usize, Point>,
    /// The states that must lie on some timeline: the root, and the alternatives of each class.
    needed: Vec<usize>,
}

impl<'a> Unwinding<'a> {
    fn new(formulas: &'a Formulas, witness: &'a Witness<'a, FormulaSet>) -> Self {
        let root = 0;
        Self {
            formulas,
            witness,
            valuations: Valuations::default(),
            lassos: Vec::new(),
            class_keys: Interner::default(),
            classes: Vec::new(),
            point_of_state: Map::default(),
            needed: vec![root],
        }
    }

    /// Gives each needed state a point. A new timeline may make more states needed.
    fn unwind_all(&mut self, run: &mut Run) -> Result<(), Interrupt> {
        // Many labels have equal states, and a timeline from the first serves them all.
        let mut first_equal_state: Map<&FormulaSet, usize> = Map::default();
        let mut next = 0;
        while let Some(&state) = self.needed.get(next) {
            next += 1;
            let formulas = self.witness.states()[state];
            let first_equal = *first_equal_state.entry(formulas).or_insert(state);
            if self.point_of_state.contains_key(&state) {
                continue;
            }
            if let Some(&point) = self.point_of_state.get(&first_equal) {
                self.point_of_state.insert(state, point);
            } else {
                self.add_timeline(state, run)?;
            }
        }
        Ok(())
    }

    /// Adds the timeline that starts at the state `start`.
    fn add_timeline(&mut self, start: usize, run: &mut Run) -> Result<(), Interrupt> {
        let (path, loop_start) = self.witness.lasso(start);
        let mut moments = Vec::with_capacity(path.len());
        for &state in &path {
            let classes = self.classes_of(state, run);
            let formulas = self.witness.states()[state];
            let valuation = self.valuations.of(formulas, &self.formulas.dag, run)?;
            moments.push(Moment { valuation, classes });
        }
        let loop_start = minimise_lasso(&mut moments, loop_start);

        let timeline = self.lassos.len();
        let period = moments.len() - loop_start;
        for (unfolded_time, &state) in path.iter().enumerate() {
            let time = if unfolded_time < loop_start {
                unfolded_time
            } else {
                loop_start + (unfolded_time - loop_start) % period
            };
            let point = Point { timeline, time };
            self.point_of_state.entry(state).or_insert(point);
        }
        for (time, moment) in moments.iter().enumerate() {
            for &class in &moment.classes {
                self.classes[class].points.push(Point { timeline, time });
            }
        }
        run.allocate(BYTES_PER_TIMELINE + moments.len() * size_of::<Valuation>());
        let valuations = moments.into_iter().map(|moment| moment.valuation).collect();
        self.lassos.push(Lasso::unchecked(valuations, loop_start));
        Ok(())
    }

    /// The classes in which `state` lies, sorted by agent. Those that are new are added.
    fn classes_of(&mut self, state: usize, run: &mut Run) -> Vec<usize> {
        let formulas = self.witness.states()[state];
        let alternatives = self.formulas.alternatives(formulas);
        let mut classes = Vec::new();
        for literals in self.formulas.literals_by_agent(formulas).groups() {
            let agent = literals[0].agent;
            let literals = literals.iter().map(|literal| literal.formula).collect();
            let (class, is_new) = self.class_keys.insert(ClassKey { agent, literals });
            if is_new {
                self.add_class(state, &alternatives, run);
            }
            classes.push(class);
        }
        classes
    }

    /// Adds the class for the newest key. `state` is its first member, and has these `alternatives`
    /// for all agents together.
    fn add_class(&mut self, state: usize, alternatives: &[Alternative], run: &mut Run) {
        let key = &self.class_keys[self.classes.len()];
        // The first successor is the next moment.
        let agent_successors = &self.witness.successors(state)[1..];
        debug_assert_eq!(agent_successors.len(), alternatives.len());
        let start = alternatives.partition_point(|alternative| alternative.agent < key.agent);
        let end = alternatives.partition_point(|alternative| alternative.agent <= key.agent);
        let successors = &agent_successors[start..end];
        // This is the invariant that the analytic cut ensures.
        debug_assert!(successors.iter().all(|&other| self.has_key(other, key)));

        run.allocate(BYTES_PER_CLASS + size_of_val(successors));
        self.needed.extend(successors);
        self.classes.push(Class {
            points: Vec::new(),
            alternatives: successors.to_vec(),
        });
    }

    /// Whether `state` lies in the class with `key`.
    fn has_key(&self, state: usize, key: &ClassKey) -> bool {
        let formulas = self.witness.states()[state];
        let literals = self.formulas.literals_by_agent(formulas);
        literals.of(key.agent).eq(key.literals.iter())
    }

    /// Makes a block of an agent's relation from each class.
    fn into_model(self, run: &mut Run) -> Result<Timelines, Interrupt> {
        let agents = &self.formulas.agents;
        let mut classes_by_agent: Vec<Vec<Class>> = agents.iter().map(|_| Vec::new()).collect();
        for (key, class) in self.class_keys.iter().zip(self.classes) {
            classes_by_agent[key.agent].push(class);
        }
        let mut model = Timelines::unrelated(self.lassos);
        let pairs = agents.len().saturating_mul(model.points().count());
        let lists_every_point = pairs <= MAX_LISTED_PAIRS;
        if !lists_every_point {
            model.let_unlisted_points_see_themselves(agents);
        }
        let is_belief = self.formulas.attitude == Attitude::Belief;
        for (agent, mut classes) in agents.iter().zip(classes_by_agent) {
            if lists_every_point && let Some(rest) = class_without_literals(&model, &classes) {
                classes.push(rest);
            }
            for class in classes {
                let possible: Vec<Point> = if is_belief && !class.alternatives.is_empty() {
                    let point_of = |state| self.point_of_state[state];
                    class.alternatives.iter().map(point_of).collect()
                } else {
                    class.points.clone()
                };
                let listed_points = class.points.len() + possible.len();
                run.allocate(BYTES_PER_BLOCK + listed_points * size_of::<Point>());
                run.step(class.points.len())?;
                model.add_block(agent.clone(), class.points, possible);
            }
        }
        Ok(model)
    }
}

/// The class of the points that lie in none of an agent's `classes`, if there are any. At those
/// points, the formula says nothing of the agent.
fn class_without_literals(model: &Timelines, classes: &[Class]) -> Option<Class> {
    let classified: Set<Point> = classes
        .iter()
        .flat_map(|class| &class.points)
        .copied()
        .collect();
    let points: Vec<Point> = model
        .points()
        .filter(|point| !classified.contains(point))
        .collect();
    if points.is_empty() {
        return None;
    }
    Some(Class {
        points,
        alternatives: Vec::new(),
    })
}
