//! The exhaustive graph, put into words.

use crate::calculus::{AnyCalculus, Conclusion};
use crate::engine::{Driver, Strategy, exhaustive};
use crate::explain::{Cause, Explanation, Label, State, Transition};
use crate::run::{Interrupt, Reason, Run};

pub(crate) fn by_elimination(
    rules: Box<dyn AnyCalculus>,
    run: &mut Run,
) -> Result<Explanation, Interrupt> {
    let mut driver = Driver::new(rules, Strategy::Exhaustive);
    let conclusion = driver.conclude(run)?;
    let (
        Conclusion::Satisfiable(_) | Conclusion::Unsatisfiable,
        Some(mut graph),
        Some(elimination),
    ) = (conclusion, driver.graph, driver.elimination)
    else {
        return Err(Reason::Incomplete.into());
    };
    let rules = driver.rules;
    let worded = |cause, propagated: Cause| match cause {
        exhaustive::EliminationCause::Propagated => propagated,
        exhaustive::EliminationCause::Unfulfilled(eventuality) => {
            Cause::Unfulfilled(rules.show(eventuality))
        }
    };
    let mut labels = Vec::new();
    for (number, (demands, listed)) in graph.labels.iter().zip(graph.listed).enumerate() {
        let mut states = Vec::new();
        for index in listed.states {
            let state = &mut graph.states[index];
            let mut targets = state.edges.iter().map(|edge| edge.target);
            let first_dead = targets
                .clone()
                .filter(|&target| elimination.label_cause(target).is_some())
                .min_by_key(|&target| elimination.label_rank(target));
            let propagated = Cause::NoSuccessor(first_dead.or(targets.next()).unwrap_or(number));
            let transition = |edge: &exhaustive::Edge| Transition {
                rule: edge.rule.into(),
                label: edge.target,
                postponed: edge.postponed.iter().map(|mark| rules.show(mark)).collect(),
            };
            let successors = state.edges.iter().map(transition).collect();
            let dead = elimination
                .state_cause(index)
                .map(|cause| worded(cause, propagated));
            states.push(State {
                steps: std::mem::take(&mut state.steps),
                successors,
                dead,
            });
            run.step(64 * state.edges.len())?;
        }
        let propagated = if states.is_empty() {
            Cause::Clash
        } else {
            Cause::NoState
        };
        let dead = elimination
            .label_cause(number)
            .map(|cause| worded(cause, propagated));
        let demands: Vec<String> = demands.iter().map(|demand| rules.show(demand)).collect();
        run.allocate(demands.iter().map(|text| 48 + text.len()).sum());
        run.step(64 * demands.len())?;
        labels.push(Label {
            demands,
            states,
            refutation: listed.refutation,
            dead,
        });
    }
    Ok(Explanation { labels })
}
