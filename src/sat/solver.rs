//! The assignment, and unit propagation with two watched literals.

use super::Literal;
use super::activity::Activity;
use super::clauses::{BINARY, Clauses, Watch, Watches};
use super::tracer::{ProofTracer, Source, Subject};
use crate::util::heap_size::array;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Value {
    Unassigned,
    True,
    False,
}

/// Why a literal is true.
#[derive(Clone, Copy)]
pub(super) enum Antecedent {
    /// It was assumed or chosen.
    Given,
    /// This literal is false, and the two make a clause.
    Binary(Literal),
    /// It is the first literal of this clause, whose others are false.
    Clause(u32),
}

#[derive(Clone, Copy)]
pub(super) struct Variable {
    pub(super) level: u32,
    pub(super) antecedent: Antecedent,
    /// Its latest value.
    pub(super) phase: bool,
    /// Scratch for conflict analysis; false in between.
    pub(super) seen: bool,
}

/// A clause that is false: this literal, and those of its antecedent.
#[derive(Clone, Copy)]
pub(super) struct Conflict(pub(super) Literal, pub(super) Antecedent);

#[derive(Default)]
pub(super) struct Solver {
    values: Vec<Value>,
    pub(super) variables: Vec<Variable>,
    pub(super) trail: Vec<Literal>,
    /// Where on the trail each level above 0 starts.
    pub(super) level_starts: Vec<usize>,
    propagated: usize,
    /// How much of the trail a theory has heard.
    pub(super) consulted: usize,
    pub(super) clauses: Clauses,
    pub(super) activity: Activity,
    /// The clauses are unsatisfiable under any assumptions.
    pub(super) refuted: bool,
    /// Work done since the caller last reset it.
    pub(super) work: usize,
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

    pub(super) fn new_variable(&mut self, subject: Subject) -> Literal {
        for tracer in self.tracer.iter_mut() {
            tracer.subjects.push(subject);
        }
        self.values.extend([Value::Unassigned; 2]);
        self.variables.push(Variable {
            level: 0,
            antecedent: Antecedent::Given,
            phase: false,
            seen: false,
        });
        self.clauses.new_variable();
        Literal::new(self.variables.len() - 1, true)
    }

    #[inline]
    pub(super) fn value(&self, literal: Literal) -> Value {
        self.values[literal.index()]
    }

    pub(super) fn heap_bytes(&self) -> usize {
        let record = self.tracer.as_ref().map_or(0, |tracer| tracer.heap_bytes());
        let levels = array(&self.trail) + array(&self.level_starts) + record;
        array(&self.values)
            + array(&self.variables)
            + levels
            + self.clauses.heap_bytes()
            + self.activity.heap_bytes()
    }

    pub(super) fn level(&self) -> usize {
        self.level_starts.len()
    }

    pub(super) fn level_of(&self, literal: Literal) -> usize {
        self.variables[literal.variable()].level as usize
    }

    pub(super) fn open_level(&mut self) {
        self.level_starts.push(self.trail.len());
    }

    #[inline]
    pub(super) fn assign(&mut self, literal: Literal, antecedent: Antecedent) {
        self.values[literal.index()] = Value::True;
        self.values[(!literal).index()] = Value::False;
        let level = self.level_starts.len() as u32;
        self.variables[literal.variable()] = Variable {
            level,
            antecedent,
            phase: literal.is_positive(),
            seen: false,
        };
        self.trail.push(literal);
    }

    pub(super) fn backtrack(&mut self, level: usize) {
        let Some(&start) = self.level_starts.get(level) else {
            return;
        };
        for &literal in &self.trail[start..] {
            self.values[literal.index()] = Value::Unassigned;
            self.values[(!literal).index()] = Value::Unassigned;
        }
        self.activity.unassigned(&self.trail[start..]);
        self.trail.truncate(start);
        self.level_starts.truncate(level);
        self.propagated = self.propagated.min(start);
        self.consulted = self.consulted.min(start);
    }

    /// Adds a clause at any level, backtracking as far as it takes to have propagated it in time.
    pub(super) fn add_clause(
        &mut self,
        literals: impl IntoIterator<Item = Literal>,
        source: Source,
    ) {
        let mut clause = std::mem::take(&mut self.scratch);
        clause.clear();
        clause.extend(literals);
        clause.sort_unstable();
        clause.dedup();
        if self.tracer.is_some() {
            self.record_given(&clause, source);
            self.record_shortened(&clause);
        }
        let fixed =
            |literal: Literal, value| self.value(literal) == value && self.level_of(literal) == 0;
        if !clause.windows(2).any(|pair| pair[0] == !pair[1])
            && !clause.iter().any(|&literal| fixed(literal, Value::True))
        {
            clause.retain(|&literal| !fixed(literal, Value::False));
            self.watch_and_assert(&mut clause, None);
        }
        self.scratch = clause;
    }

    /// `glue` is given for a learned clause: how many levels its literals span.
    pub(super) fn watch_and_assert(&mut self, clause: &mut [Literal], glue: Option<u32>) {
        let false_since = |solver: &Self, literal| match solver.value(literal) {
            Value::False => solver.level_of(literal),
            _ => usize::MAX,
        };
        for place in 0..clause.len().min(2) {
            let latest = (place..clause.len())
                .rev()
                .max_by_key(|&other| false_since(self, clause[other]));
            clause.swap(place, latest.unwrap_or(place));
        }
        let (first, second_false_since) = match *clause {
            [] => return self.refuted = true,
            [first] => (first, 0),
            [first, second, ..] => (first, false_since(self, second)),
        };
        let antecedent = self.clauses.add(clause, glue);
        let true_in_time =
            self.value(first) == Value::True && self.level_of(first) <= second_false_since;
        if second_false_since == usize::MAX || true_in_time {
            return;
        }
        if false_since(self, first) == second_false_since {
            self.backtrack(second_false_since - 1);
        } else {
            self.backtrack(second_false_since);
            self.assign(first, antecedent);
        }
    }

    /// After a conflict the caller must backtrack at least one level.
    pub(super) fn propagate(&mut self) -> Option<Conflict> {
        while let Some(&literal) = self.trail.get(self.propagated) {
            self.propagated += 1;
            self.work += 1;
            let watches = &mut self.clauses.watches[(!literal).index()];
            if watches.is_empty() {
                continue;
            }
            let mut watches = std::mem::take(watches);
            self.work += watches.len() / 4;
            let conflict = self.visit_watches(!literal, &mut watches);
            self.clauses.watches[(!literal).index()] = watches;
            if conflict.is_some() {
                return conflict;
            }
        }
        None
    }

    #[inline]
    fn visit_watches(&mut self, falsified: Literal, all: &mut Watches) -> Option<Conflict> {
        // A plain slice spares each step the question of where a small vector keeps its items.
        let mut watches = &mut all[..];
        let mut index = 0;
        let mut conflict = None;
        while let Some(&Watch { blocker, clause }) = watches.get(index) {
            index += 1;
            if self.value(blocker) == Value::True {
                continue;
            }
            let (implied, antecedent) = if clause == BINARY {
                (blocker, Antecedent::Binary(falsified))
            } else {
                let ([first, second], rest) = self
                    .clauses
                    .literals_mut(clause)
                    .split_first_chunk_mut()
                    .expect("a stored clause is long");
                let other = Literal(first.0 ^ second.0 ^ falsified.0);
                if self.values[other.index()] == Value::True {
                    watches[index - 1].blocker = other;
                    continue;
                }
                *first = other;
                *second = falsified;
                self.work += 1;
                if let Some(open) = rest
                    .iter_mut()
                    .find(|literal| self.values[literal.index()] != Value::False)
                {
                    let watched = std::mem::replace(open, falsified);
                    *second = watched;
                    self.clauses.watch(
                        watched,
                        Watch {
                            blocker: other,
                            clause,
                        },
                    );
                    let last = watches.len() - 1;
                    index -= 1;
                    watches[index] = watches[last];
                    watches = &mut watches[..last];
                    continue;
                }
                (other, Antecedent::Clause(clause))
            };
            if self.value(implied) == Value::False {
                conflict = Some(Conflict(implied, antecedent));
                break;
            }
            self.assign(implied, antecedent);
        }
        let kept = watches.len();
        all.truncate(kept);
        conflict
    }

    /// Drops satisfied clauses and the less useful half of the learned ones, if it is time to.
    pub(super) fn reduce_db(&mut self) {
        if !self.clauses.is_untidy() {
            return;
        }
        self.backtrack(0);
        if let Some(conflict) = self.propagate() {
            self.record_learned(&[], conflict);
            self.refuted = true;
        }
        if !self.refuted {
            if self.tracer.is_some() {
                self.record_units();
                let long: Vec<Vec<Literal>> = self
                    .clauses
                    .long()
                    .map(|(_, literals)| literals.to_vec())
                    .collect();
                for clause in long.iter() {
                    self.record_shortened(clause);
                }
            }
            self.work += self.clauses.rebuild(|literal| self.values[literal.index()]);
        }
    }
}
