//! The rules for `A π` within one state: from a block to the blocks of the next state.
//!
//! A *block* is a disjunction of nested formulas, its *members*, that must hold on every path.
//!
//! 1. It is unfolded: `π U ρ` to `ρ | π & X (π U ρ)`, and `π R ρ` to `ρ & (π | X kept[π R ρ])`.
//! 2. The builder chooses which of its state formulas to assert (Aσ). The others count as false.
//! 3. What is left speaks of the next state alone. Each clause of it is a block there (A○).
//!
//! `A F (p & G q)` unfolds to `p & q & X kept[G q] | X F (p & G q)`. A state with `p` and `q`
//! leaves the block `G q | F (p & G q)`, and *keeps* `G q`. Any other state leaves `F (p & G q)`.
//!
//! These rules are exact for every finite prefix of a path. [`trace`](super::trace) has the
//! acceptance condition for infinite paths.

use super::closure::{Closure, StarOperator};
use super::trace::Trace;
use crate::dag::{FormulaSet, Id, Ids, View};
use crate::logics::branching::ectl::{Formulas, Operator, one_of};
use crate::sat::Expansion;
use crate::util::hash::Set;

/// With more state formulas than this, the cases of a step are expanded only once a state needs
/// them. There can be exponentially many.
const MAX_EAGER_STATES: usize = 3;
/// One application of A○ distributes at most this often, and leaves the rest to further
/// applications, because a rule cannot be interrupted.
const MAX_SPLITS: usize = 64;

/// A block of the next state.
#[derive(PartialEq, Eq)]
struct Clause {
    members: FormulaSet,
    /// The releases that are among the members because their triggers have not come.
    kept: FormulaSet,
}

impl Clause {
    /// Whether every trace through `other` is at least as good as one through this clause.
    fn subsumes(&self, other: &Self) -> bool {
        self != other && self.members.is_subset(&other.members) && self.kept.is_subset(&other.kept)
    }
}

impl Closure {
    /// The formula that takes `block` to the next state.
    pub(super) fn begin_step(&mut self, block: Id, source: Option<Trace>) -> Id {
        let unfolded = self.unfold(block);
        self.stepping(unfolded, source)
    }

    /// The formula `A partial`, for what is left of an unfolded block.
    fn stepping(&mut self, partial: Id, source: Option<Trace>) -> Id {
        if partial.positive() == Id::TRUE {
            partial
        } else {
            self.make(StarOperator::Stepping { partial, source })
        }
    }

    /// `nested` as a Boolean combination of state formulas, `X`s and kept releases.
    fn unfold(&mut self, nested: Id) -> Id {
        let mut stack = vec![nested];
        while let Some(&formula) = stack.last() {
            if self.unfolded.contains_key(&formula) {
                stack.pop();
                continue;
            }
            let is_state = self.is_state(formula);
            let operands = if is_state || matches!(self.dag.view(formula), View::Next(_)) {
                Ids::new()
            } else {
                self.grouped_operands(formula)
            };
            self.work += 8 + operands.len();
            let unfolded_operands: Option<Ids> = operands
                .iter()
                .map(|operand| self.unfolded.get(operand).copied())
                .collect();
            match unfolded_operands {
                Some(operands) => {
                    let unfolded = if is_state {
                        self.dag.now(formula)
                    } else {
                        self.unroll(formula, &operands)
                    };
                    self.unfolded.insert(formula, unfolded);
                }
                None => stack.extend(operands),
            }
        }
        self.unfolded[&nested]
    }

    /// The unfolding of a path formula, from those of its operands.
    fn unroll(&mut self, formula: Id, operands: &[Id]) -> Id {
        match (self.dag.view(formula), operands) {
            (View::Next(_), _) => formula,
            (View::Until(..), &[hold, goal]) => {
                let again = self.dag.next(formula);
                let waiting = self.dag.and([hold, again]);
                self.dag.or([goal, waiting])
            }
            (View::Release(..), &[trigger, invariant]) => {
                let kept = self.make(StarOperator::Kept(formula));
                let ending = self.dag.or([trigger, kept]);
                self.dag.and([invariant, ending])
            }
            _ => self.rebuild(formula, operands),
        }
    }

    /// The rule for `A partial`, where `partial` is what is left of an unfolded block.
    pub(super) fn step(&mut self, partial: Id, source: Option<Trace>) -> Expansion {
        if let View::And(_) = self.dag.view(partial) {
            let conjuncts = self
                .dag
                .expand(partial)
                .map(|conjunct| self.stepping(conjunct, source));
            return Expansion {
                rule: "A∧",
                ..conjuncts
            };
        }
        let leaves = self.dag.leaves(partial);
        let undecided = leaves
            .iter()
            .find_map(|&leaf| Some((leaf, self.state_of(leaf)?)));
        let mut expansion = match undecided {
            Some((leaf, state)) => self.decide(leaf, state, partial, source),
            None => self.distribute(partial, source),
        };
        expansion.work += 16 * leaves.len();
        expansion
    }

    /// The state formula that a leaf of an unfolding stands for, if it is one.
    fn state_of(&self, leaf: Id) -> Option<Id> {
        match self.dag.view(leaf) {
            View::Own(&Operator::Now(state), sign) => Some(state.signed(sign)),
            _ => None,
        }
    }

    /// Aσ: the builder asserts `state`, for which `leaf` stands, or does without it.
    fn decide(&mut self, leaf: Id, state: Id, partial: Id, source: Option<Trace>) -> Expansion {
        let if_asserted = self.assuming(leaf, partial);
        // Denying `state` tells the two cases apart. But the denial of a quantifier would be a new
        // obligation, so only a propositional formula is denied.
        let (denial, otherwise) = if self.class(state).is_propositional {
            (!state, self.assuming(!leaf, partial))
        } else {
            (Id::TRUE, self.dag.substitute(partial, leaf, Id::FALSE))
        };
        let mut cases = vec![
            self.case(state, if_asserted, source),
            self.case(denial, otherwise, source),
        ];
        cases.retain(|&case| case != Id::FALSE);
        one_of("Aσ", cases)
    }

    /// The case of Aσ in which the state asserts `guard`, and `A rest` is left.
    fn case(&mut self, guard: Id, rest: Id, source: Option<Trace>) -> Id {
        let undecided = self
            .dag
            .leaves(rest)
            .into_iter()
            .filter(|&leaf| self.state_of(leaf).is_some())
            .count();
        let stepping = self.stepping(rest, source);
        if undecided >= MAX_EAGER_STATES {
            self.make(StarOperator::Case { guard, stepping })
        } else {
            self.dag.and([guard, stepping])
        }
    }

    /// `partial` with `leaf` true, and so its negation false.
    fn assuming(&mut self, leaf: Id, partial: Id) -> Id {
        self.dag.rewrite(partial, |_, other| {
            if other == leaf {
                Id::TRUE
            } else if other == !leaf {
                Id::FALSE
            } else {
                other
            }
        })
    }

    /// A○: each clause of `partial`, which has no state formula left, is a block of the next state.
    fn distribute(&mut self, partial: Id, source: Option<Trace>) -> Expansion {
        let mut unsplit = vec![partial];
        let mut clauses = Vec::new();
        let mut work = 0;
        for _ in 0..MAX_SPLITS {
            let Some(formula) = unsplit.pop() else { break };
            let leaves = self.dag.leaves(formula);
            debug_assert!(leaves.iter().all(|&leaf| self.state_of(leaf).is_none()));
            work += 32 * leaves.len();
            let mut disjuncts = self.absorbed_disjuncts(formula);
            let conjunction = disjuncts
                .iter()
                .position(|&disjunct| self.needs_splitting(disjunct));
            if let Some(index) = conjunction {
                let conjuncts = self.split(disjuncts.swap_remove(index));
                let rest = self.dag.or(disjuncts);
                for conjunct in conjuncts {
                    unsplit.push(self.dag.or([rest, conjunct]));
                }
            } else {
                clauses.push(self.clause(&disjuncts));
            }
        }
        let mut parts: Vec<Id> = unsplit
            .into_iter()
            .map(|formula| self.stepping(formula, source))
            .collect();
        for clause in &clauses {
            if !clauses.iter().any(|other| other.subsumes(clause)) {
                let target = self.dag.or(clause.members.iter());
                parts.push(self.demand_next(source, target, &clause.kept));
            }
        }
        Expansion {
            work,
            ..Expansion::alpha("A○", parts)
        }
    }

    /// The disjuncts of `formula`, after `x | x & y` has become `x`.
    fn absorbed_disjuncts(&mut self, formula: Id) -> Vec<Id> {
        let (conjunctions, leaves): (Vec<Id>, Vec<Id>) = self
            .dag
            .disjuncts(formula)
            .into_iter()
            .partition(|&disjunct| matches!(self.dag.view(disjunct), View::And(_)));
        let absorbing = Set::from_iter(leaves.iter().copied());
        let rest = self.dag.or(conjunctions);
        let rest = self.dag.rewrite(rest, |_, leaf| {
            if absorbing.contains(&leaf) {
                Id::FALSE
            } else {
                leaf
            }
        });
        [leaves, self.dag.disjuncts(rest)].concat()
    }

    /// Whether `partial` looks only a bounded number of steps ahead. No trace depends on the
    /// choices within such a formula, so it is passed on whole.
    fn is_bounded_lookahead(&mut self, partial: Id) -> bool {
        self.dag
            .leaves(partial)
            .into_iter()
            .all(|leaf| match self.dag.view(leaf) {
                View::Next(operand) => self.class(operand).is_bounded,
                _ => false,
            })
    }

    fn needs_splitting(&mut self, disjunct: Id) -> bool {
        matches!(self.dag.view(disjunct), View::And(_)) && !self.is_bounded_lookahead(disjunct)
    }

    /// The conjuncts of `conjunction`, with those of bounded lookahead joined into one.
    fn split(&mut self, conjunction: Id) -> Ids {
        let (bounded, mut conjuncts): (Ids, Ids) = self
            .operands(conjunction)
            .into_iter()
            .partition(|&conjunct| self.is_bounded_lookahead(conjunct));
        if !bounded.is_empty() {
            conjuncts.push(self.dag.and(bounded));
        }
        conjuncts
    }

    /// The block of the next state for a clause of `X`s and kept releases.
    fn clause(&mut self, disjuncts: &[Id]) -> Clause {
        let mut members = Vec::new();
        let mut kept = FormulaSet::new();
        for &disjunct in disjuncts {
            if let Some(&StarOperator::Kept(release)) = self.operator(disjunct) {
                members.push(release);
                kept.insert(release);
            } else {
                let without_next = |dag: &mut Formulas, leaf| match dag.view(leaf) {
                    View::Next(operand) => operand,
                    _ => leaf,
                };
                let member = self.dag.rewrite(disjunct, without_next);
                members.extend(self.dag.disjuncts(member));
            }
        }
        // An until unfolds to its goal anyway, so `F G a | G a` is the block `F G a`.
        let goals = |&member: &Id| match self.dag.view(member) {
            View::Until(_, goal) => self.dag.disjuncts(goal),
            _ => Vec::new(),
        };
        let implied: Set<Id> = members.iter().flat_map(goals).collect();
        let members = members
            .into_iter()
            .filter(|member| !implied.contains(member))
            .collect();
        Clause { members, kept }
    }
}
