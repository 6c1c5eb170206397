//! From surviving states to timelines, as in the paper's Theorem 2.

use super::rules::Formulas;
use super::{Attitude, Point, Timelines};
use crate::calculus::{Valuations, Witness};
use crate::dag::FormulaSet;
use crate::model::{Lasso, Valuation, fold};
use crate::run::{Interrupt, Run};
use crate::util::hash::{Interner, Map, Set};

/// Up to so many agents times points, a model lists every point for every agent.
const MAX_LISTED: usize = 1 << 16;

/// The points that share one agent's literals.
#[derive(Default)]
struct Class {
    points: Vec<Point>,
    /// The states that witness those literals.
    witnesses: Vec<usize>,
}

pub(super) fn timelines(
    formulas: &Formulas,
    witness: &Witness<'_, FormulaSet>,
    run: &mut Run,
) -> Result<Timelines, Interrupt> {
    let mut valuations = Valuations::default();
    let mut lassos = Vec::new();
    let mut keys = Interner::<(usize, FormulaSet)>::default();
    let mut classes = Vec::<Class>::new();
    let mut point_of: Map<usize, Point> = Map::default();
    let mut first_with: Map<&FormulaSet, usize> = Map::default();
    // Only the first state of each class has its witnesses unwound, since they serve all of it.
    let mut starts = vec![0];
    let mut next = 0;
    while let Some(&start) = starts.get(next) {
        next += 1;
        // Many labels share a state, and one timeline from it serves them all.
        let twin = *first_with.entry(witness.states()[start]).or_insert(start);
        if let Some(&point) = point_of.get(&start).or_else(|| point_of.get(&twin)) {
            point_of.insert(start, point);
            continue;
        }
        let (path, loop_start) = witness.lasso(start);
        let mut moments = Vec::with_capacity(path.len());
        for &index in &path {
            let state = witness.states()[index];
            let mut own = Vec::new();
            let alternatives = formulas.alternatives(state);
            for literals in formulas.literals(state).chunk_by(|a, b| a.0 == b.0) {
                let agent = literals[0].0;
                let (class, is_new) = keys.insert((
                    agent,
                    literals.iter().map(|&(_, literal)| literal).collect(),
                ));
                if is_new {
                    let place = |agent| {
                        alternatives.partition_point(|alternative| alternative.agent < agent)
                    };
                    let witnesses =
                        witness.successors(index)[1..][place(agent)..place(agent + 1)].to_vec();
                    run.allocate(160 + 8 * witnesses.len());
                    starts.extend(&witnesses);
                    classes.push(Class {
                        points: Vec::new(),
                        witnesses,
                    });
                }
                own.push(class);
            }
            moments.push((valuations.of(state, &formulas.dag, run)?, own));
        }
        let loop_start = fold(&mut moments, loop_start);
        let timeline = lassos.len();
        let period = moments.len() - loop_start;
        for (time, &state) in path.iter().enumerate() {
            let time = time
                .checked_sub(loop_start)
                .map_or(time, |since| loop_start + since % period);
            point_of.entry(state).or_insert(Point { timeline, time });
        }
        for (time, (_, own)) in moments.iter().enumerate() {
            for &class in own.iter() {
                classes[class].points.push(Point { timeline, time });
            }
        }
        run.allocate(64 + moments.len() * size_of::<Valuation>());
        lassos.push(Lasso::unchecked(
            moments
                .into_iter()
                .map(|(valuation, _)| valuation)
                .collect(),
            loop_start,
        ));
    }

    let mut model = Timelines::unrelated(lassos);
    let mut by_agent: Vec<Vec<Class>> = formulas.agents.iter().map(|_| Vec::new()).collect();
    for (&(agent, _), class) in keys.iter().zip(classes) {
        by_agent[agent].push(class);
    }
    let lists_all = formulas.agents.len().saturating_mul(model.points().count()) <= MAX_LISTED;
    if !lists_all {
        model.let_others_see_themselves(&formulas.agents);
    }
    for (agent, mut classes) in formulas.agents.iter().zip(by_agent) {
        if lists_all {
            // The points at which nothing is said of the agent make one more class.
            let classified: Set<Point> = classes
                .iter()
                .flat_map(|class| &class.points)
                .copied()
                .collect();
            let rest: Vec<Point> = model
                .points()
                .filter(|point| !classified.contains(point))
                .collect();
            classes.extend((!rest.is_empty()).then_some(Class {
                points: rest,
                witnesses: Vec::new(),
            }));
        }
        for Class { points, witnesses } in classes {
            let possible: Vec<Point> = match formulas.attitude {
                Attitude::Belief if !witnesses.is_empty() => {
                    witnesses.iter().map(|state| point_of[state]).collect()
                }
                _ => points.clone(),
            };
            run.allocate(128 + size_of::<Point>() * (points.len() + possible.len()));
            run.step(points.len())?;
            model.add_block(agent.clone(), points, possible);
        }
    }
    Ok(model)
}
