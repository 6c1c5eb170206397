//! Explains a verdict by the whole tableau: the exhaustive graph, with the cause of each
//! elimination.

use crate::calculus::{AnyCalculus, AnyRules, Conclusion};
use crate::engine::exhaustive::{Edge, Elimination, EliminationCause};
use crate::engine::{Driver, Strategy};
use crate::explain::{Cause, Explanation, Label, State, Transition, text_bytes};
use crate::run::{Interrupt, Reason, Run};
use std::mem;

/// Decides the formula of `rules` by the exhaustive strategy, and describes the graph.
pub(crate) fn by_elimination(
    rules: Box<dyn AnyCalculus>,
    run: &mut Run,
) -> Result<Explanation, Interrupt> {
    let mut driver = Driver::new(rules, Strategy::Exhaustive);
    let (Conclusion::Satisfiable(_) | Conclusion::Unsatisfiable) = driver.conclude(run)? else {
        return Err(Reason::Incomplete.into());
    };
    let mut graph = driver.graph.ok_or(Reason::Incomplete)?;
    let elimination = driver.elimination.ok_or(Reason::Incomplete)?;
    let rules = &*driver.rules;

    let mut labels = Vec::new();
    for (label, (demands, listed)) in graph.labels.iter().zip(graph.listed).enumerate() {
        let mut states = Vec::new();
        for index in listed.states {
            let state = &mut graph.states[index];
            let dead = elimination.state_cause(index).map(|cause| {
                let successor = blamed_successor(&state.edges, &elimination).unwrap_or(label);
                describe_cause(cause, Cause::NoSuccessor(successor), rules)
            });
            let edges = state.edges.iter();
            states.push(State {
                steps: mem::take(&mut state.steps),
                successors: edges.map(|edge| describe_edge(edge, rules)).collect(),
                dead,
            });
            run.step(64 * state.edges.len())?;
        }

        let if_propagated = if states.is_empty() {
            Cause::Clash
        } else {
            Cause::NoState
        };
        let dead = elimination
            .label_cause(label)
            .map(|cause| describe_cause(cause, if_propagated, rules));
        let demands: Vec<String> = demands.iter().map(|demand| rules.show(demand)).collect();
        run.allocate(text_bytes(&demands));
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

/// The successor that was eliminated first, or else the first successor. A later elimination may
/// itself rest on the state, and would make the explanation circular.
fn blamed_successor(edges: &[Edge], elimination: &Elimination) -> Option<usize> {
    let first_eliminated = edges
        .iter()
        .filter(|edge| elimination.label_cause(edge.target).is_some())
        .min_by_key(|edge| elimination.label_rank(edge.target));
    first_eliminated.or(edges.first()).map(|edge| edge.target)
}

fn describe_cause(cause: EliminationCause, if_propagated: Cause, rules: &dyn AnyRules) -> Cause {
    match cause {
        EliminationCause::Propagated => if_propagated,
        EliminationCause::Unfulfilled(eventuality) => Cause::Unfulfilled(rules.show(eventuality)),
    }
}

fn describe_edge(edge: &Edge, rules: &dyn AnyRules) -> Transition {
    Transition {
        rule: edge.rule.into(),
        label: edge.target,
        postponed: edge.postponed.iter().map(|mark| rules.show(mark)).collect(),
    }
}
