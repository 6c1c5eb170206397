//! The normal form of epistemic formulas, and the α and β rules for an agent's literals.
//!
//! An *`i`-literal* is `[i] a` or `![i] a`. The analytic cut makes a state decide each `i`-literal
//! that the body of another may assert. The cuts are found lazily, by a formula `Cuts` whose
//! expansion walks down the body.

use super::Attitude;
use crate::calculus::{Meaning, ProofTerm};
use crate::dag::{Costs, Dag, Id, View};
use crate::proof;
use crate::run::{Interrupt, Run};
use crate::sat::Expansion;
use crate::syntax::{Expr, Name, Op};
use crate::util::hash::Interner;

/// What `[i] a` costs beyond `a`. β rules try cheaper branches first.
const MODALITY_COST: u16 = 2;
/// The costs of `Elsewhere` and of its negation. They are the lowest there are.
const ELSEWHERE_COSTS: Costs = Costs {
    asserted: 0,
    negated: 0,
};

/// The index of an agent in [`Formulas::agents`].
pub(super) type Agent = usize;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Operator {
    /// `[agent] a`
    Knows(Agent, Id),
    /// The cuts on the agent's literals that this formula may assert at the present moment.
    Cuts(Agent, Id),
    /// The formula holds at another point that the agent considers possible.
    Elsewhere(Agent, Id),
}

pub(super) struct Formulas {
    pub(super) dag: Dag<Operator>,
    pub(super) agents: Interner<Name>,
    /// For each agent, its literal with the lowest number. No formula with a lower number mentions
    /// the agent.
    first_mention: Vec<Id>,
    pub(super) attitude: Attitude,
}

impl Formulas {
    pub(super) fn new(attitude: Attitude) -> Self {
        Self {
            dag: Dag::new(),
            agents: Interner::default(),
            first_mention: Vec::new(),
            attitude,
        }
    }

    /// Puts `expr` in normal form, in which `<i> a` is `![i] !a`.
    pub(super) fn lower(&mut self, expr: &Expr, run: &mut Run) -> Result<Id, Interrupt> {
        self.dag.lower(expr, run, |dag, op, operands| {
            let (Op::Knows(name) | Op::Considers(name)) = op else {
                unreachable!("{op:?} is not in the grammar")
            };
            let (agent, is_new_agent) = self.agents.insert(name.clone());
            let is_box = matches!(op, Op::Knows(_));
            let body = operands[0].signed(is_box);
            let cost = |formula| dag.cost(formula).saturating_add(MODALITY_COST);
            let costs = Costs::new(cost(body), cost(!body));
            let knows = dag.own_with_costs(Operator::Knows(agent, body), costs);
            if is_new_agent {
                self.first_mention.push(knows);
            }
            debug_assert!(self.first_mention[agent] <= knows);
            knows.signed(is_box)
        })
    }

    /// The α or β rule for `formula`.
    pub(super) fn expand(&mut self, formula: Id) -> Expansion {
        match self.dag.view(formula) {
            View::Own(&Operator::Knows(agent, body), sign) => {
                self.expand_literal(agent, body, sign)
            }
            View::Own(&Operator::Cuts(agent, within), true) => self.expand_cuts(agent, within),
            _ => self.dag.expand(formula),
        }
    }

    /// The rule for `[agent] body` if `sign`, and else for its negation. The literal stays in the
    /// state, for the transition rule.
    fn expand_literal(&mut self, agent: Agent, body: Id, sign: bool) -> Expansion {
        let cuts = self.cuts(agent, body);
        let expansion = match self.attitude {
            Attitude::Belief => alpha_without_true("cut", [cuts]),
            Attitude::Knowledge if sign => alpha_without_true("T", [body, cuts]),
            Attitude::Knowledge => {
                // The agent considers the present point possible, so that may be the witness.
                let elsewhere = Operator::Elsewhere(agent, !body);
                let elsewhere = self.dag.own_with_costs(elsewhere, ELSEWHERE_COSTS);
                let somewhere = self.dag.or([elsewhere, !body]);
                alpha_without_true("T", [somewhere, cuts])
            }
        };
        expansion.kept()
    }

    /// Cuts on `within` if that is a literal of `agent`, and else goes on to those operands that
    /// `within` may assert at the present point.
    fn expand_cuts(&mut self, agent: Agent, within: Id) -> Expansion {
        debug_assert!(within.is_positive());
        let is_reflexive = self.attitude == Attitude::Knowledge;
        let operands: Vec<Id> = match self.dag.view(within) {
            View::Own(&Operator::Knows(knower, _), _) if knower == agent => {
                return Expansion::beta("cut", [within, !within]);
            }
            // What another agent knows is true here, but what another agent believes need not be.
            View::Own(&Operator::Knows(_, body), _) if is_reflexive => vec![body],
            View::And(operands) => operands.to_vec(),
            View::Until(hold, goal) => vec![hold, goal],
            _ => vec![],
        };
        let cuts = operands.into_iter().map(|part| self.cuts(agent, part));
        alpha_without_true("cut", cuts)
    }

    /// The formula that calls for the cuts on the literals of `agent` in `formula`.
    fn cuts(&mut self, agent: Agent, formula: Id) -> Id {
        if formula.positive() < self.first_mention[agent] {
            Id::TRUE
        } else {
            self.dag.own(Operator::Cuts(agent, formula.positive()))
        }
    }

    /// What `formula`, which is not negated, means in a proof.
    pub(super) fn proof_term(&self, formula: Id) -> ProofTerm {
        let knows = |agent: Agent, body| {
            let name = self.agents[agent].clone();
            ProofTerm::new(proof::Operator::Knows(name), [body])
        };
        let operator = match self.dag.meaning(formula) {
            Meaning::Term(term) => return term,
            Meaning::Own(&operator) => operator,
        };
        match operator {
            Operator::Knows(agent, body) => knows(agent, body),
            Operator::Elsewhere(agent, body) => !knows(agent, !body),
            Operator::Cuts(..) => ProofTerm::TRUE,
        }
    }

    /// `formula` as explanations show it.
    pub(super) fn show(&self, formula: Id) -> String {
        self.dag.show(formula, |&operator, sign| {
            let not = if sign { "" } else { "!" };
            let name = |agent: Agent| &self.agents[agent];
            // Each `{}` that is left in a template stands for an operand.
            let (template, operand) = match operator {
                Operator::Knows(agent, body) if sign => (format!("[{}] {{}}", name(agent)), body),
                Operator::Knows(agent, body) => (format!("<{}> {{}}", name(agent)), !body),
                Operator::Cuts(agent, within) => {
                    (format!("{not}cuts-{}[{{}}]", name(agent)), within)
                }
                Operator::Elsewhere(agent, body) => {
                    (format!("{not}elsewhere-{}[{{}}]", name(agent)), body)
                }
            };
            (template, vec![operand])
        })
    }
}

fn alpha_without_true(rule: &'static str, parts: impl IntoIterator<Item = Id>) -> Expansion {
    Expansion::alpha(rule, parts.into_iter().filter(|&part| part != Id::TRUE))
}
