//! The paper's construction, on top of Wolper's rules.
//!
//! | rule | formula | parts or successor |
//! |---|---|---|
//! | T | `[i] a`, for knowledge alone | `a` |
//! | cut | `[i] a` or `![i] a` | for each `[i] b` that `a` may assert now: `[i] b` or `![i] b` |
//! | Rᵢ | a state with `![i] a` | `!a`, the `b` of each `[i] b`, and all of `i`'s literals |
//! | D | a state with some `[i] b` and no `![i] a`, for belief alone | the same without `!a` |
//! | ○ | a state | `a` for each `X a` |
//!
//! The cut covers `![i] a` as Definition 18 requires; Definition 13 leaves that out. It ensures the
//! invariant that an `i`-successor has exactly the `i`-literals of its state. So a cluster is
//! known by those literals, and is solved once for all the states that share them.

use super::witness_cache::WitnessCache;
use super::{Attitude, Timelines, read_model};
use crate::calculus::Branches;
use crate::calculus::{
    Conclusion, Eliminator, Extension, Internal, ProofTerm, SaturationRule, Successor,
    TransitionRule, Witness,
};
use crate::dag::{Dag, FormulaSet, Id, View};
use crate::explain::Step;
use crate::proof;
use crate::run::{Interrupt, Run};
use crate::sat::{Expansion, Request, Saturation, Saturator, Scope};
use crate::syntax::{Expr, Name, Op};
use crate::util::hash::Interner;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Operator {
    /// `[agent] a`
    Knows(usize, Id),
    /// The cuts on `[agent]` formulas that this formula calls for.
    Cuts(usize, Id),
    /// The formula holds at another point that the agent considers possible.
    Elsewhere(usize, Id),
}

pub(super) struct Formulas {
    pub(super) dag: Dag<Operator>,
    pub(super) agents: Interner<Name>,
    /// For each agent, its formula with the lowest number: no earlier formula mentions it.
    first_mention: Vec<Id>,
    pub(super) attitude: Attitude,
}

/// A point that an agent must consider possible.
pub(super) struct Alternative {
    pub(super) agent: usize,
    /// The `a` of the `<agent> a` that asks for it; `true` if only seriality does.
    witnessed: Id,
}

/// It sorts after every formula.
const SERIALITY: Id = Id::numbered(u32::MAX);

/// Plain numbers sort several times faster than pairs.
fn key(agent: usize, formula: Id) -> u64 {
    (agent as u64) << 32 | u64::from(formula.number())
}

fn in_order(mut keys: Vec<u64>) -> impl Iterator<Item = (usize, Id)> {
    keys.sort_unstable();
    keys.into_iter()
        .map(|key| ((key >> 32) as usize, Id::numbered(key as u32)))
}

impl Formulas {
    fn lower(&mut self, expr: &Expr, run: &mut Run) -> Result<Id, Interrupt> {
        let Self {
            dag,
            agents,
            first_mention,
            ..
        } = self;
        dag.lower(expr, run, |dag, op, operands| {
            let (Op::Knows(name) | Op::Considers(name)) = op else {
                unreachable!("{op:?} is not in the grammar")
            };
            let agent = agents.intern(name.clone());
            let sign = matches!(op, Op::Knows(_));
            let body = operands[0].signed(sign);
            let costs = [body, !body].map(|formula| dag.cost(formula).saturating_add(2));
            let knows = dag.own_costing(Operator::Knows(agent, body), costs);
            first_mention.extend((agent == first_mention.len()).then_some(knows));
            knows.signed(sign)
        })
    }

    fn cuts(&mut self, agent: usize, formula: Id) -> Id {
        if formula.positive() < self.first_mention[agent] {
            Id::TRUE
        } else {
            self.dag.own(Operator::Cuts(agent, formula.positive()))
        }
    }

    fn expand(&mut self, formula: Id) -> Expansion {
        let reflexive = self.attitude == Attitude::Knowledge;
        match self.dag.view(formula) {
            View::Own(&Operator::Knows(agent, body), sign) => {
                let cuts = self.cuts(agent, body);
                let (rule, here) = match (reflexive, sign) {
                    (false, _) => ("cut", Id::TRUE),
                    (true, true) => ("T", body),
                    // A point is among its own alternatives, and may be the witness already.
                    (true, false) => {
                        let elsewhere = self
                            .dag
                            .own_costing(Operator::Elsewhere(agent, !body), [0, 0]);
                        ("T", self.dag.or([elsewhere, !body]))
                    }
                };
                Expansion::alpha(
                    rule,
                    [here, cuts].into_iter().filter(|&part| part != Id::TRUE),
                )
                .kept()
            }
            View::Own(&Operator::Cuts(agent, within), true) => {
                let below: Vec<Id> = match self.dag.view(within) {
                    View::Own(&Operator::Knows(own, _), _) if own == agent => {
                        return Expansion::beta("cut", [within, !within]);
                    }
                    View::Own(&Operator::Knows(_, body), _) if reflexive => vec![body],
                    View::And(operands) => operands.to_vec(),
                    View::Until(hold, goal) => vec![hold, goal],
                    _ => vec![],
                };
                Expansion::alpha(
                    "cut",
                    below
                        .into_iter()
                        .map(|part| self.cuts(agent, part))
                        .filter(|&part| part != Id::TRUE),
                )
            }
            _ => self.dag.expand(formula),
        }
    }

    /// The agent literals of `state`, sorted by agent.
    pub(super) fn literals(&self, state: &FormulaSet) -> Vec<(usize, Id)> {
        let mut literals = Vec::with_capacity(state.len());
        for formula in state.iter() {
            if let Some((&Operator::Knows(agent, _), _)) = self.dag.as_own(formula) {
                literals.push((agent, formula));
            }
        }
        if self.agents.len() > literals.len() {
            return in_order(
                literals
                    .iter()
                    .map(|&(agent, formula)| key(agent, formula))
                    .collect(),
            )
            .collect();
        }
        // With few agents, counting is faster than comparing.
        let mut places = vec![0; self.agents.len() + 1];
        for &(agent, _) in literals.iter() {
            places[agent + 1] += 1;
        }
        for agent in 1..places.len() {
            places[agent] += places[agent - 1];
        }
        let mut sorted = literals.clone();
        for literal in literals {
            sorted[places[literal.0]] = literal;
            places[literal.0] += 1;
        }
        sorted
    }

    /// The alternatives that `state` needs, sorted by agent. They follow its next moment.
    pub(super) fn alternatives(&self, state: &FormulaSet) -> Vec<Alternative> {
        let believes = self.attitude == Attitude::Belief;
        let alternative = |formula| match self.dag.view(formula) {
            View::Own(&Operator::Elsewhere(agent, witnessed), true) => Some(key(agent, witnessed)),
            View::Own(&Operator::Knows(agent, body), false) if believes => Some(key(agent, !body)),
            View::Own(&Operator::Knows(agent, _), true) if believes => Some(key(agent, SERIALITY)),
            _ => None,
        };
        let unpacked = |(agent, witnessed)| Alternative {
            agent,
            witnessed: if witnessed == SERIALITY {
                Id::TRUE
            } else {
                witnessed
            },
        };
        let mut alternatives: Vec<_> = in_order(state.iter().filter_map(alternative).collect())
            .map(unpacked)
            .collect();
        // Seriality is dropped if another alternative sees to it.
        alternatives
            .dedup_by(|later, earlier| later.agent == earlier.agent && later.witnessed == Id::TRUE);
        alternatives
    }
}

/// The rules of [`Kl`](crate::Kl) and [`Bl`](crate::Bl).
pub struct Rules {
    formulas: Formulas,
    root: Id,
    saturator: Saturator,
    /// For knowledge.
    witness_cache: Option<WitnessCache>,
}

impl Rules {
    pub(super) fn new(expr: &Expr, attitude: Attitude, run: &mut Run) -> Result<Self, Interrupt> {
        let mut formulas = Formulas {
            dag: Dag::new(),
            agents: Interner::default(),
            first_mention: Vec::new(),
            attitude,
        };
        let witness_cache =
            (attitude == Attitude::Knowledge && !run.explaining).then(WitnessCache::default);
        Ok(Self {
            root: formulas.lower(expr, run)?,
            formulas,
            saturator: Saturator::new(),
            witness_cache,
        })
    }
}

impl SaturationRule for Rules {
    type State = FormulaSet;

    fn root(&self) -> FormulaSet {
        FormulaSet::from_iter([self.root])
    }

    fn saturate(
        &mut self,
        request: &Request<'_>,
        run: &mut Run,
    ) -> Result<Saturation<FormulaSet>, Interrupt> {
        let witness_cache = self
            .witness_cache
            .as_mut()
            .filter(|_| request.scopes.is_empty());
        if let Some(state) = witness_cache.and_then(|own| own.find(request.demands, run)) {
            return Ok(Saturation::Open(state));
        }
        self.saturator
            .saturate(request, run, |formula| self.formulas.expand(formula))
    }

    fn exclude(&mut self, formulas: &FormulaSet, scope: Option<Scope>) {
        for own in self.witness_cache.iter_mut().filter(|_| scope.is_none()) {
            own.exclude(formulas);
        }
        self.saturator.exclude(formulas, scope);
    }

    fn extend(&mut self, expr: &Expr, run: &mut Run) -> Result<Extension, Interrupt> {
        self.formulas.lower(expr, run).map(Extension::Added)
    }

    fn proof_term(&mut self, _: Internal, formula: Id) -> Option<ProofTerm> {
        let knows = |agent: usize, body| {
            ProofTerm::new(
                proof::Operator::Knows(self.formulas.agents[agent].clone()),
                [body],
            )
        };
        Some(
            self.formulas
                .dag
                .proof_term(formula)
                .unwrap_or_else(|&operator| match operator {
                    Operator::Knows(agent, body) => knows(agent, body),
                    Operator::Elsewhere(agent, body) => !knows(agent, !body),
                    Operator::Cuts(..) => ProofTerm::TRUE,
                }),
        )
    }

    fn show(&self, formula: Id) -> String {
        let Formulas { dag, agents, .. } = &self.formulas;
        dag.show(formula, |&operator, sign| {
            let not = if sign { "" } else { "!" };
            match operator {
                Operator::Knows(agent, body) if sign => {
                    (format!("[{}] {{}}", agents[agent]), vec![body])
                }
                Operator::Knows(agent, body) => (format!("<{}> {{}}", agents[agent]), vec![!body]),
                Operator::Cuts(agent, within) => {
                    (format!("{not}cuts-{}[{{}}]", agents[agent]), vec![within])
                }
                Operator::Elsewhere(agent, body) => (
                    format!("{not}elsewhere-{}[{{}}]", agents[agent]),
                    vec![body],
                ),
            }
        })
    }

    fn steps(
        &mut self,
        demands: &FormulaSet,
        state: Option<&FormulaSet>,
        run: &mut Run,
    ) -> Result<Vec<Step>, Interrupt> {
        let rule = |formula| self.formulas.expand(formula);
        Branches::of(
            demands,
            state.is_some(),
            &mut self.saturator,
            &[],
            rule,
            run,
        )?
        .render(|formula| self.show(formula), run)
    }
}

impl TransitionRule for Rules {
    fn successors(&mut self, state: &FormulaSet) -> Vec<Successor> {
        let dag = &self.formulas.dag;
        let mut successors = vec![dag.next_moment(state)];
        let alternatives = self.formulas.alternatives(state);
        let literals = if alternatives.is_empty() {
            Vec::new()
        } else {
            self.formulas.literals(state)
        };
        let newcomer = self
            .witness_cache
            .as_mut()
            .and_then(|own| Some((own.meet(state)?, own)));
        let (number, mut witness_cache) = newcomer.unzip();
        for group in alternatives.chunk_by(|a, b| a.agent == b.agent) {
            let first = literals.partition_point(|&(agent, _)| agent < group[0].agent);
            let own = literals[first..]
                .iter()
                .take_while(|&&(agent, _)| agent == group[0].agent);
            let with_body = |&(_, literal): &(usize, Id)| match dag.view(literal) {
                View::Own(&Operator::Knows(_, body), true) => [literal, body],
                _ => [literal; 2],
            };
            let cluster: FormulaSet = own.flat_map(with_body).collect();
            let mut joined = witness_cache
                .as_deref_mut()
                .zip(number)
                .map(|(own, number)| (own.join(number, &cluster), own));
            successors.extend(group.iter().map(|alternative| {
                let mut demands = cluster.clone();
                demands.insert(alternative.witnessed);
                if let Some((cluster, own)) = &mut joined
                    && let Some(elsewhere) = dag.find_own(Operator::Elsewhere(
                        alternative.agent,
                        alternative.witnessed,
                    ))
                {
                    own.want(&demands, *cluster, elsewhere);
                }
                Successor::new(
                    if alternative.witnessed == Id::TRUE {
                        "D"
                    } else {
                        "Rᵢ"
                    },
                    demands,
                )
            }));
        }
        successors
    }

    fn blame(&mut self, state: &FormulaSet, index: usize, demands: &FormulaSet) -> FormulaSet {
        let Some(index) = index.checked_sub(1) else {
            return self.formulas.dag.before(demands);
        };
        let agent = self.formulas.alternatives(state)[index].agent;
        let dag = &self.formulas.dag;
        let held = |body, sign| {
            dag.find_own(Operator::Knows(agent, body))
                .map(|knows| knows.signed(sign))
                .filter(|&literal| state.contains(literal))
        };
        let cause = |demand: Id| match dag.view(demand) {
            View::Own(&Operator::Knows(own, _), _) if own == agent && state.contains(demand) => {
                Some(demand)
            }
            _ => held(demand, true).or_else(|| held(!demand, false)),
        };
        demands.iter().filter_map(cause).collect()
    }
}

impl Eliminator for Rules {
    type Model = Timelines;

    fn survived(
        &mut self,
        witness: &Witness<'_, FormulaSet>,
        run: &mut Run,
    ) -> Result<Conclusion<Timelines>, Interrupt> {
        read_model::timelines(&self.formulas, witness, run).map(Conclusion::Satisfiable)
    }
}
