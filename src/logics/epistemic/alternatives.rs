//! What a state says about each agent: the agent's literals, and the epistemic alternatives that
//! those literals call for.
//!
//! Under belief, the state `{[1] p, ![1] q, [2] r}` needs two alternatives: one for agent 1, which
//! witnesses `!q`, and one for agent 2, which is there only to make the relation serial.

use super::Attitude;
use super::formulas::{Agent, Formulas, Operator};
use crate::dag::{Dag, FormulaSet, Id, View};

/// Stands for the formula of an alternative that only seriality calls for. It sorts after every
/// real formula.
const SERIALITY: Id = Id::from_number(u32::MAX);

/// `[agent] a` or `![agent] a`.
#[derive(Clone, Copy)]
pub(super) struct Literal {
    pub(super) agent: Agent,
    pub(super) formula: Id,
}

/// The literals of a state. Invariant: sorted by agent.
pub(super) struct LiteralsByAgent(Vec<Literal>);

impl LiteralsByAgent {
    /// For each agent that has any literals, those literals.
    pub(super) fn groups(&self) -> impl Iterator<Item = &[Literal]> {
        self.0.chunk_by(|a, b| a.agent == b.agent)
    }

    /// The literals of `agent`, in the order of their numbers.
    pub(super) fn of(&self, agent: Agent) -> impl Iterator<Item = Id> {
        let first = self.0.partition_point(|literal| literal.agent < agent);
        self.0[first..]
            .iter()
            .take_while(move |literal| literal.agent == agent)
            .map(|literal| literal.formula)
    }

    /// What every alternative of `agent` must meet: the agent's literals, and `b` for each
    /// `[agent] b`.
    pub(super) fn inherited_by(&self, agent: Agent, dag: &Dag<Operator>) -> FormulaSet {
        let with_body = |literal: Id| match dag.view(literal) {
            View::Own(&Operator::Knows(_, body), true) => [literal, body],
            _ => [literal, literal],
        };
        self.of(agent).flat_map(with_body).collect()
    }
}

/// A point that an agent must consider possible.
pub(super) struct Alternative {
    pub(super) agent: Agent,
    /// The `a` of the `<agent> a` that calls for the point, or `true` if only seriality does.
    pub(super) witnessed: Id,
}

impl Alternative {
    /// The label of the successor for this alternative, given what it
    /// [inherits](LiteralsByAgent::inherited_by).
    pub(super) fn label(&self, inherited: &FormulaSet) -> FormulaSet {
        let mut label = inherited.clone();
        label.insert(self.witnessed);
        label
    }

    /// The name of the rule that makes the successor for this alternative.
    pub(super) fn rule_name(&self) -> &'static str {
        if self.witnessed == Id::TRUE {
            "D"
        } else {
            "Rᵢ"
        }
    }
}

/// An agent and a formula in one number, which sorts several times faster than a pair.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct SortKey(u64);

impl SortKey {
    fn new(agent: Agent, formula: Id) -> Self {
        Self((agent as u64) << u32::BITS | u64::from(formula.number()))
    }

    fn agent(self) -> Agent {
        (self.0 >> u32::BITS) as Agent
    }

    fn formula(self) -> Id {
        Id::from_number(self.0 as u32)
    }
}

impl Formulas {
    pub(super) fn literals_by_agent(&self, state: &FormulaSet) -> LiteralsByAgent {
        let mut literals = Vec::with_capacity(state.len());
        for formula in state.iter() {
            if let Some((&Operator::Knows(agent, _), _)) = self.dag.as_own(formula) {
                literals.push(Literal { agent, formula });
            }
        }
        // With few agents, counting is faster than comparing.
        let sorted = if self.agents.len() <= literals.len() {
            counting_sort(&literals, self.agents.len())
        } else {
            comparison_sort(&literals)
        };
        debug_assert!(sorted.is_sorted_by_key(|literal| (literal.agent, literal.formula)));
        LiteralsByAgent(sorted)
    }

    /// The alternatives that `state` needs, sorted by agent.
    ///
    /// The successors of a state are its next moment, and then one for each of these.
    pub(super) fn alternatives(&self, state: &FormulaSet) -> Vec<Alternative> {
        let is_belief = self.attitude == Attitude::Belief;
        let key = |formula| match self.dag.view(formula) {
            View::Own(&Operator::Elsewhere(agent, witnessed), true) => {
                Some(SortKey::new(agent, witnessed))
            }
            View::Own(&Operator::Knows(agent, body), sign) if is_belief => {
                let witnessed = if sign { SERIALITY } else { !body };
                Some(SortKey::new(agent, witnessed))
            }
            _ => None,
        };
        let mut keys: Vec<SortKey> = state.iter().filter_map(key).collect();
        keys.sort_unstable();
        let alternative = |key: SortKey| Alternative {
            agent: key.agent(),
            witnessed: match key.formula() {
                SERIALITY => Id::TRUE,
                witnessed => witnessed,
            },
        };
        let mut alternatives: Vec<Alternative> = keys.into_iter().map(alternative).collect();
        // Any alternative of an agent makes its relation serial, so no further one is needed.
        alternatives
            .dedup_by(|later, earlier| later.agent == earlier.agent && later.witnessed == Id::TRUE);
        alternatives
    }
}

/// A stable sort by agent.
fn counting_sort(literals: &[Literal], agent_count: usize) -> Vec<Literal> {
    // For each agent, the index at which its next literal goes.
    let mut next_index = vec![0; agent_count + 1];
    for literal in literals {
        next_index[literal.agent + 1] += 1;
    }
    for agent in 1..next_index.len() {
        next_index[agent] += next_index[agent - 1];
    }
    let mut sorted = literals.to_vec();
    for &literal in literals {
        sorted[next_index[literal.agent]] = literal;
        next_index[literal.agent] += 1;
    }
    sorted
}

/// Sorts by agent, and then by formula.
fn comparison_sort(literals: &[Literal]) -> Vec<Literal> {
    let mut keys: Vec<SortKey> = literals
        .iter()
        .map(|literal| SortKey::new(literal.agent, literal.formula))
        .collect();
    keys.sort_unstable();
    let literal = |key: SortKey| Literal {
        agent: key.agent(),
        formula: key.formula(),
    };
    keys.into_iter().map(literal).collect()
}
