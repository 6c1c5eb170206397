//! The rules for `A π` within one state: from a block to the blocks of the next state.
//!
//! A *block* is a disjunction of nested formulas, its *members*, that must hold on every path.
//!
//! 1. It is unfolded: `π U ρ` to `ρ | π & X (π U ρ)`, and `π R ρ` to `ρ & (π | X kept[π R ρ])`.
//! 2. The builder says which of its state formulas she asserts (Aσ). The others count as false.
//! 3. What is left speaks of the next state alone. Each clause of it is a block there (A○).
//!
//! `A F (p & G q)` unfolds to `p & q & X kept[G q] | X F (p & G q)`. A state with `p` and `q` leaves
//! the block `G q | F (p & G q)`, and *keeps* `G q`. Any other state leaves `F (p & G q)`.
//!
//! These rules are exact for every finite prefix of a path. What endless paths owe is the matter of
//! [`trace`](super::trace).

use super::closure::{Closure, Wider};
use super::trace::Trace;
use crate::dag::{FormulaSet, Id, Ids, View};
use crate::logics::branching::ectl::{Formulas, Operator};
use crate::sat::Expansion;
use crate::util::hash::Set;

/// With more state formulas than this, the cases of a step are expanded only once a state needs them.
const MAX_EAGER_STATES: usize = 3;
/// One rule distributes so many times, and leaves the rest to further ones: a rule cannot be interrupted.
const MAX_SPLITS: usize = 64;

/// A block of the next state.
#[derive(PartialEq, Eq)]
struct Clause {
    members: FormulaSet,
    /// The releases that it holds because their triggers have not come.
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

    fn stepping(&mut self, partial: Id, source: Option<Trace>) -> Id {
        if partial.positive() == Id::TRUE {
            partial
        } else {
            self.make(Wider::Stepping { partial, source })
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
            let class = self.class(formula);
            let operands = match self.dag.view(formula) {
                _ if class.is_state => Ids::new(),
                View::Next(_) => Ids::new(),
                _ => self.grouped_operands(formula),
            };
            self.work += 8 + operands.len();
            let done: Option<Ids> = operands
                .iter()
                .map(|operand| self.unfolded.get(operand).copied())
                .collect();
            match done {
                Some(operands) => {
                    let unfolded = if class.is_state {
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
                let kept = self.make(Wider::Kept(formula));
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
        let expansion = match leaves
            .iter()
            .find_map(|&leaf| Some((leaf, self.state_of(leaf)?)))
        {
            Some((leaf, state)) => self.decide(leaf, state, partial, source),
            None => self.distribute(partial, source),
        };
        Expansion {
            work: expansion.work + 16 * leaves.len(),
            ..expansion
        }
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
        let if_true = self.assuming(leaf, partial);
        // Denying it tells the two cases apart, but the denial of a quantifier would be a new obligation.
        let otherwise = if self.class(state).is_propositional {
            (!state, self.assuming(!leaf, partial))
        } else {
            (
                Id::TRUE,
                self.dag.rewrite(
                    partial,
                    |_, other| if other == leaf { Id::FALSE } else { other },
                ),
            )
        };
        let mut cases = Vec::new();
        for (guard, rest) in [(state, if_true), otherwise] {
            let undecided = self
                .dag
                .leaves(rest)
                .into_iter()
                .filter(|&leaf| self.state_of(leaf).is_some())
                .count();
            let stepping = self.stepping(rest, source);
            let is_lazy = undecided >= MAX_EAGER_STATES;
            cases.push(if is_lazy {
                self.make(Wider::Case { guard, stepping })
            } else {
                self.dag.and([guard, stepping])
            });
        }
        cases.retain(|&case| case != Id::FALSE);
        if cases.len() == 1 {
            Expansion::alpha("Aσ", cases)
        } else {
            Expansion::beta("Aσ", cases)
        }
    }

    /// `partial` with `leaf` true, and so its negation false.
    fn assuming(&mut self, leaf: Id, partial: Id) -> Id {
        let value = |other: Id| {
            if other.positive() == leaf.positive() {
                Id::TRUE.signed(other == leaf)
            } else {
                other
            }
        };
        self.dag.rewrite(partial, |_, other| value(other))
    }

    /// A○: each clause of `partial`, which has no state formula left, is a block of the next state.
    fn distribute(&mut self, partial: Id, source: Option<Trace>) -> Expansion {
        let mut open = vec![partial];
        let mut clauses = Vec::new();
        let mut work = 0;
        for _ in 0..MAX_SPLITS {
            let Some(formula) = open.pop() else { break };
            work += 32 * self.dag.leaves(formula).len();
            let mut disjuncts = self.absorbed_disjuncts(formula);
            match disjuncts
                .iter()
                .position(|&disjunct| self.needs_splitting(disjunct))
            {
                Some(place) => {
                    let conjuncts = self.split(disjuncts.swap_remove(place));
                    let rest = self.dag.or(disjuncts);
                    open.extend(
                        conjuncts
                            .into_iter()
                            .map(|conjunct| self.dag.or([rest, conjunct])),
                    );
                }
                None => clauses.push(self.clause(&disjuncts)),
            }
        }
        let mut parts: Vec<Id> = open
            .into_iter()
            .map(|formula| self.stepping(formula, source))
            .collect();
        for clause in clauses
            .iter()
            .filter(|&clause| !clauses.iter().any(|other| other.subsumes(clause)))
        {
            let target = self.dag.or(clause.members.iter());
            parts.push(self.pass_on(source, target, &clause.kept));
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
        let certain = Set::from_iter(leaves.iter().copied());
        let uncertain = self.dag.or(conjunctions);
        let uncertain = self.dag.rewrite(uncertain, |_, leaf| {
            if certain.contains(&leaf) {
                Id::FALSE
            } else {
                leaf
            }
        });
        [leaves, self.dag.disjuncts(uncertain)].concat()
    }

    /// Whether `partial` looks only a bounded number of steps ahead. No trace depends on the choices
    /// within such a formula, so it is passed on whole.
    fn is_short_sighted(&mut self, partial: Id) -> bool {
        self.dag
            .leaves(partial)
            .into_iter()
            .all(|leaf| match self.dag.view(leaf) {
                View::Next(operand) => self.class(operand).is_bounded,
                _ => false,
            })
    }

    fn needs_splitting(&mut self, disjunct: Id) -> bool {
        matches!(self.dag.view(disjunct), View::And(_)) && !self.is_short_sighted(disjunct)
    }

    /// The conjuncts of `conjunction`, with the short-sighted ones as one.
    fn split(&mut self, conjunction: Id) -> Ids {
        let (near, mut conjuncts): (Ids, Ids) = self
            .operands(conjunction)
            .into_iter()
            .partition(|&conjunct| self.is_short_sighted(conjunct));
        if !near.is_empty() {
            conjuncts.push(self.dag.and(near));
        }
        conjuncts
    }

    fn clause(&mut self, disjuncts: &[Id]) -> Clause {
        let mut members = Vec::new();
        let mut kept = FormulaSet::new();
        for &disjunct in disjuncts {
            if let Some(&Wider::Kept(release)) = self.operator(disjunct) {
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
        Clause {
            members: members
                .into_iter()
                .filter(|member| !implied.contains(member))
                .collect(),
            kept,
        }
    }
}
