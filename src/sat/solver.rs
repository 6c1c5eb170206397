//! The state of the CDCL solver: the assignment, its trail, and the adding of clauses.
//!
//! Invariants:
//! - The trail has each true literal once, in the order of assignment, and so by rising level.
//! - A level is opened only when the trail is fully propagated. So a conflict always has a literal
//!   of the current level, and backtracking leaves nothing to propagate.
//! - No variable is marked as seen, except within an analysis.

use super::Literal;
use super::clauses::{ClauseRef, Clauses, IRREDUNDANT};
use super::tracer::{ProofTracer, Source, Subject};
use super::vsids::Vsids;
use crate::util::heap_size::vec_bytes;
use std::mem;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Value {
    Unassigned,
    True,
    False,
}

/// The clause that made a literal true, also called its reason.
#[derive(Clone, Copy)]
pub(super) enum Antecedent {
    /// The literal is a decision, an assumption, or a unit clause.
    None,
    /// The literal forms a binary clause with this one, which is false.
    Binary(Literal),
    /// The literal is the first of this clause, whose other literals are false.
    Long(ClauseRef),
}

#[derive(Clone, Copy)]
pub(super) struct Variable {
    /// The decision level of its assignment.
    pub(super) level: u32,
    pub(super) antecedent: Antecedent,
    /// Its latest value, which outlasts backtracking: phase saving.
    pub(super) saved_phase: bool,
    /// Whether the analysis in progress has visited it.
    pub(super) seen: bool,
}

/// A falsified clause: `antecedent` implies `literal`, which is false.
///
/// Without an antecedent, `literal` is an assumption that was false before it could be made.
#[derive(Clone, Copy)]
pub(super) struct Conflict {
    pub(super) literal: Literal,
    pub(super) antecedent: Antecedent,
}

impl Conflict {
    pub(super) fn failed_assumption(self) -> Option<Literal> {
        matches!(self.antecedent, Antecedent::None).then_some(self.literal)
    }
}

/// In place of the level at which a literal became false, if it is not false. It sorts last.
const NOT_FALSE: usize = usize::MAX;

#[derive(Default)]
pub(super) struct Solver {
    /// The value of each literal. Storing both polarities spares propagation a negation.
    pub(super) values: Vec<Value>,
    pub(super) variables: Vec<Variable>,
    pub(super) trail: Vec<Literal>,
    /// The position on the trail at which each level above 0 starts.
    pub(super) level_starts: Vec<usize>,
    /// How many literals of the trail unit propagation has visited.
    pub(super) propagated: usize,
    /// How many literals of the trail the theory has accepted.
    pub(super) theory_checked: usize,
    pub(super) clauses: Clauses,
    pub(super) vsids: Vsids,
    /// Whether the clauses are unsatisfiable without any assumption.
    pub(super) is_refuted: bool,
    /// The steps that have not yet been reported to the run.
    pub(super) work: usize,
    /// A buffer for the clause being built, kept for its allocation.
    pub(super) scratch: Vec<Literal>,
    pub(super) tracer: Option<Box<ProofTracer>>,
}

impl Solver {
    pub(super) fn reserve(&mut self, variables: usize) {
        self.values.reserve(2 * variables);
        self.clauses.watches.reserve(2 * variables);
        self.variables.reserve(variables);
        self.trail.reserve(variables);
    }

    /// Adds a variable, and returns its positive literal.
    pub(super) fn new_variable(&mut self, subject: Subject) -> Literal {
        if let Some(tracer) = &mut self.tracer {
            debug_assert_eq!(tracer.subjects.len(), self.variables.len());
            tracer.subjects.push(subject);
        }
        self.values.extend([Value::Unassigned; 2]);
        self.variables.push(Variable {
            level: 0,
            antecedent: Antecedent::None,
            saved_phase: false,
            seen: false,
        });
        self.clauses.new_variable();
        Literal::new(self.variables.len() - 1, true)
    }

    pub(super) fn heap_bytes(&self) -> usize {
        vec_bytes(&self.values)
            + vec_bytes(&self.variables)
            + vec_bytes(&self.trail)
            + vec_bytes(&self.level_starts)
            + self.clauses.heap_bytes()
            + self.vsids.heap_bytes()
            + self.tracer.as_ref().map_or(0, |tracer| tracer.heap_bytes())
    }

    #[inline]
    pub(super) fn value(&self, literal: Literal) -> Value {
        self.values[literal.index()]
    }

    /// Whether `literal` has `value` at level 0, and so for good.
    #[inline]
    pub(super) fn is_fixed(&self, literal: Literal, value: Value) -> bool {
        self.value(literal) == value && self.level_of(literal) == 0
    }

    /// The current decision level.
    pub(super) fn level(&self) -> usize {
        self.level_starts.len()
    }

    /// The decision level of `literal`, which must be assigned.
    pub(super) fn level_of(&self, literal: Literal) -> usize {
        debug_assert_ne!(self.value(literal), Value::Unassigned);
        self.variables[literal.variable()].level as usize
    }

    pub(super) fn is_fully_propagated(&self) -> bool {
        self.propagated == self.trail.len()
    }

    pub(super) fn open_level(&mut self) {
        debug_assert!(self.is_fully_propagated());
        self.level_starts.push(self.trail.len());
    }

    /// Makes `literal` true at the current level.
    #[inline]
    pub(super) fn assign(&mut self, literal: Literal, antecedent: Antecedent) {
        debug_assert_eq!(self.value(literal), Value::Unassigned);
        self.values[literal.index()] = Value::True;
        self.values[(!literal).index()] = Value::False;
        self.variables[literal.variable()] = Variable {
            level: self.level_starts.len() as u32,
            antecedent,
            saved_phase: literal.is_positive(),
            seen: false,
        };
        self.trail.push(literal);
    }

    /// Undoes all levels above `level`, if there are any.
    pub(super) fn backtrack(&mut self, level: usize) {
        let Some(&start) = self.level_starts.get(level) else {
            return;
        };
        for &literal in &self.trail[start..] {
            debug_assert!(self.level_of(literal) > level);
            debug_assert!(!self.variables[literal.variable()].seen);
            self.values[literal.index()] = Value::Unassigned;
            self.values[(!literal).index()] = Value::Unassigned;
        }
        self.vsids.requeue(&self.trail[start..]);
        self.trail.truncate(start);
        self.level_starts.truncate(level);
        self.propagated = self.propagated.min(start);
        self.theory_checked = self.theory_checked.min(start);
    }

    /// Adds an irredundant clause. This may happen at any level, and may backtrack.
    pub(super) fn add_clause(
        &mut self,
        literals: impl IntoIterator<Item = Literal>,
        source: Source,
    ) {
        let mut clause = mem::take(&mut self.scratch);
        clause.clear();
        clause.extend(literals);
        clause.sort_unstable();
        clause.dedup();
        if self.tracer.is_some() {
            self.trace_original(&clause, source);
            self.trace_strengthened(&clause);
        }
        // Sorting has put each literal next to its negation.
        let is_tautology = clause.windows(2).any(|pair| pair[0] == !pair[1]);
        let is_fixed_true = |&literal: &Literal| self.is_fixed(literal, Value::True);
        if !is_tautology && !clause.iter().any(is_fixed_true) {
            clause.retain(|&literal| !self.is_fixed(literal, Value::False));
            self.watch_and_assert(&mut clause, IRREDUNDANT);
        }
        self.scratch = clause;
    }

    /// Stores `clause`, and puts the solver where it would be had it always known the clause.
    ///
    /// If the clause became unit at some level, the solver backjumps there and assigns the implied
    /// literal. No literal of `clause` may be false at level 0.
    pub(super) fn watch_and_assert(&mut self, clause: &mut [Literal], lbd: u32) {
        debug_assert!(clause.iter().all(|&literal| self.false_level(literal) > 0));
        self.move_watches_to_front(clause);
        // From `unit_level` on, all literals but the first are false.
        let (first, unit_level) = match *clause {
            [] => {
                self.is_refuted = true;
                return;
            }
            [first] => (first, 0),
            [first, second, ..] => (first, self.false_level(second)),
        };
        let antecedent = self.clauses.add(clause, lbd);
        let is_true_in_time =
            self.value(first) == Value::True && self.level_of(first) <= unit_level;
        if unit_level == NOT_FALSE || is_true_in_time {
            return;
        }
        if self.false_level(first) == unit_level {
            // Both watched literals became false at one level. Below it, neither is implied.
            self.backtrack(unit_level - 1);
        } else {
            self.backtrack(unit_level);
            self.assign(first, antecedent);
        }
    }

    /// Moves the two best literals to watch to the front: those that are not false, or else became
    /// false last. The earlier literal wins a tie.
    fn move_watches_to_front(&self, clause: &mut [Literal]) {
        for front in 0..clause.len().min(2) {
            let best = (front..clause.len())
                .rev()
                .max_by_key(|&index| self.false_level(clause[index]));
            clause.swap(front, best.unwrap_or(front));
        }
    }

    /// The level at which `literal` became false, or [`NOT_FALSE`].
    #[inline]
    fn false_level(&self, literal: Literal) -> usize {
        match self.value(literal) {
            Value::False => self.level_of(literal),
            Value::True | Value::Unassigned => NOT_FALSE,
        }
    }
}
