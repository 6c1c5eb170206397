//! Proof logging: writes each clause of the solver into a [`ProofLog`], with its derivation.
//!
//! As in LRAT, a derived clause lists its antecedents in an order in which unit propagation refutes
//! its negation.
//!
//! The solver's clauses have no identifiers, so the tracer finds the entry of a clause by a
//! fingerprint of its literals. If two clauses ever shared a fingerprint, the checker would reject
//! the proof.

use super::solver::{Antecedent, Conflict, Solver, Value};
use super::{Literal, Scope};
use crate::dag::Id;
use crate::run::proof_log::{Derivation, EntryId, LogEntry, ProofLog};
use crate::util::hash::{Map, Set};
use crate::util::heap_size::{HeapSize, vec_bytes};

/// An estimate of what an entry costs beyond its contents: its two blocks on the heap, and its
/// share of the log's spare capacity.
const ENTRY_OVERHEAD_BYTES: usize = 48;

/// What a variable stands for.
#[derive(Clone, Copy)]
pub(super) enum Subject {
    Formula(Id),
    Scope(Scope),
}

/// Where an original clause comes from, that is, a clause that the solver has not derived.
#[derive(Clone, Copy)]
pub(super) enum Source {
    /// The rule of this formula, which has this name.
    Rule(Id, &'static str),
    Exclusion,
    Theory,
}

pub(super) struct ProofTracer {
    proof_log: ProofLog,
    /// One for each variable.
    pub(super) subjects: Vec<Subject>,
    /// The first entry with each fingerprint.
    entries: Map<u64, EntryId>,
    /// How many literals of level 0 have been logged as unit clauses.
    logged_units: usize,
    /// The memory of the entries that this tracer has written.
    written_bytes: usize,
}

/// A hash of `clause` that does not depend on the order of its literals, which propagation changes.
fn fingerprint<'a>(clause: impl IntoIterator<Item = &'a Literal>) -> u64 {
    clause.into_iter().map(mix).fold(0, u64::wrapping_add)
}

/// Spreads a literal over 64 bits, with the constants of SplitMix64.
fn mix(literal: &Literal) -> u64 {
    let mut bits = (u64::from(literal.0) + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits.rotate_left(31)
}

impl ProofTracer {
    pub(super) fn new(proof_log: ProofLog) -> Self {
        Self {
            proof_log,
            subjects: Vec::new(),
            entries: Map::default(),
            logged_units: 0,
            written_bytes: 0,
        }
    }

    pub(super) fn heap_bytes(&self) -> usize {
        vec_bytes(&self.subjects) + self.entries.heap_bytes() + self.written_bytes
    }

    /// The entry of `clause`, if it has been logged.
    pub(super) fn entry_of<'a>(
        &self,
        clause: impl IntoIterator<Item = &'a Literal>,
    ) -> Option<EntryId> {
        self.entries.get(&fingerprint(clause)).copied()
    }

    /// Whether `clause` has no scope other than the one that the log records.
    fn should_log(&self, clause: &[Literal]) -> bool {
        let logged_scope = self.proof_log.entries().scope;
        clause
            .iter()
            .all(|literal| match self.subjects[literal.variable()] {
                Subject::Formula(_) => true,
                Subject::Scope(scope) => Some(scope.0) == logged_scope,
            })
    }

    fn write(&mut self, clause: &[Literal], derivation: Derivation) -> EntryId {
        let mut formulas = Vec::with_capacity(clause.len());
        let mut clause_scope = None;
        for literal in clause {
            match self.subjects[literal.variable()] {
                Subject::Formula(formula) => {
                    formulas.push(formula.signed(literal.is_positive()).number());
                }
                Subject::Scope(scope) => clause_scope = Some(scope.0),
            }
        }
        let entry = LogEntry {
            clause: formulas.into(),
            scope: clause_scope,
            derivation,
        };
        self.written_bytes += ENTRY_OVERHEAD_BYTES
            + size_of::<LogEntry>()
            + size_of_val(clause)
            + size_of_val(entry.premises());
        let id = self.proof_log.entries().add(entry);
        self.entries.entry(fingerprint(clause)).or_insert(id);
        id
    }

    /// Logs `rest`, which is `clause` without the `dropped` literals, by resolution with the unit
    /// clauses that deny those. Logs nothing unless all these premises have been logged.
    fn write_strengthened(&mut self, clause: &[Literal], dropped: &[Literal], rest: &[Literal]) {
        let units = dropped.iter().map(|&literal| self.entry_of(&[!literal]));
        if let Some(premises) = units.chain([self.entry_of(clause)]).collect() {
            self.write(rest, Derivation::Resolution(premises));
        }
    }
}

/// A task of the depth-first walk over the implication graph.
enum Visit {
    /// Visit the premises of this false literal.
    Enter(Literal),
    /// Its premises are done: list its antecedent.
    Leave(Literal),
}

impl Solver {
    /// Logs an original clause. It must have no literal twice, which would change its fingerprint.
    #[cold]
    pub(super) fn trace_original(&mut self, clause: &[Literal], source: Source) {
        let Some(tracer) = &mut self.tracer else {
            return;
        };
        debug_assert_eq!(Set::from_iter(clause).len(), clause.len());
        if tracer.should_log(clause) {
            let derivation = match source {
                Source::Rule(formula, name) => Derivation::Rule(formula.number(), name),
                Source::Exclusion | Source::Theory => Derivation::Axiom,
            };
            tracer.write(clause, derivation);
        }
    }

    /// Logs what is left of `clause` without the literals that are false at level 0.
    #[cold]
    pub(super) fn trace_strengthened(&mut self, clause: &[Literal]) {
        let (dropped, rest): (Vec<Literal>, Vec<Literal>) = clause
            .iter()
            .partition(|&&literal| self.is_fixed(literal, Value::False));
        if dropped.is_empty() {
            return;
        }
        self.trace_units();
        if let Some(tracer) = &mut self.tracer {
            tracer.write_strengthened(clause, &dropped, &rest);
        }
    }

    /// Logs what a reduction is about to do: forget the antecedents of level 0, and strengthen the
    /// long clauses.
    #[cold]
    pub(super) fn trace_reduction(&mut self) {
        self.trace_units();
        let long_clauses: Vec<Vec<Literal>> = self
            .clauses
            .arena
            .iter()
            .map(|clause| clause.literals.to_vec())
            .collect();
        for clause in &long_clauses {
            self.trace_strengthened(clause);
        }
    }

    /// Logs each new literal of level 0 as a unit clause.
    #[cold]
    fn trace_units(&mut self) {
        let Some(tracer) = &mut self.tracer else {
            return;
        };
        let level_zero_end = match self.level_starts.first() {
            Some(&start) => start,
            None => self.trail.len(),
        };
        for &unit in &self.trail[tracer.logged_units..level_zero_end] {
            let antecedent = &self.variables[unit.variable()].antecedent;
            let premises = self.clauses.premises(antecedent);
            // A literal without premises was added as a unit clause, and so has been logged.
            if !premises.is_empty() {
                let clause = [premises, &[unit]].concat();
                tracer.write_strengthened(&clause, premises, &[unit]);
            }
        }
        tracer.logged_units = level_zero_end;
    }

    /// Logs `clause`, whose negation propagates to `conflict`. Returns its entry, unless the clause
    /// or one of its antecedents belongs to a scope that is not logged.
    #[cold]
    pub(super) fn trace_learned(
        &mut self,
        clause: &[Literal],
        conflict: Conflict,
    ) -> Option<EntryId> {
        self.trace_units();
        let mut tracer = self.tracer.take()?;
        let mut entry = None;
        if tracer.should_log(clause)
            && let Some(premises) = self.resolution_chain(clause, conflict, &tracer)
        {
            entry = Some(tracer.write(clause, Derivation::Resolution(premises.into())));
        }
        self.tracer = Some(tracer);
        entry
    }

    /// The entries through which unit propagation leads from the negation of `clause` to
    /// `conflict`, in the order of that propagation.
    fn resolution_chain(
        &mut self,
        clause: &[Literal],
        conflict: Conflict,
        tracer: &ProofTracer,
    ) -> Option<Vec<EntryId>> {
        let mut falsified = self.clauses.premises(&conflict.antecedent).to_vec();
        falsified.push(conflict.literal);
        let mut known_false = clause.to_vec();
        if let Some(assumption) = conflict.failed_assumption() {
            // No clause is falsified. The chain derives the negation of the assumption, and so ends
            // with the antecedent of that.
            known_false.retain(|&literal| literal != !assumption);
            return self.antecedents_behind(&falsified, known_false, tracer);
        }
        let mut chain = self.antecedents_behind(&falsified, known_false, tracer)?;
        chain.push(tracer.entry_of(&falsified)?);
        Some(chain)
    }

    /// The entries that make the literals of `falsified` false, given that those of `known_false`
    /// are. Each entry comes after the entries that it needs.
    fn antecedents_behind(
        &mut self,
        falsified: &[Literal],
        known_false: Vec<Literal>,
        tracer: &ProofTracer,
    ) -> Option<Vec<EntryId>> {
        let mut marked = known_false;
        for literal in &marked {
            self.variables[literal.variable()].seen = true;
        }
        let mut entries = Vec::new();
        let mut stack: Vec<Visit> = falsified.iter().copied().map(Visit::Enter).collect();
        while let Some(visit) = stack.pop() {
            let (Visit::Enter(literal) | Visit::Leave(literal)) = visit;
            let variable = &mut self.variables[literal.variable()];
            // A literal of level 0 has been logged as a unit clause, and needs no premises.
            let is_unit = variable.level == 0;
            let antecedent = if is_unit {
                Antecedent::None
            } else {
                variable.antecedent
            };
            let premises = self.clauses.premises(&antecedent);
            if let Visit::Leave(_) = visit {
                entries.push(tracer.entry_of(premises.iter().chain([&!literal])));
            } else if !variable.seen && (is_unit || !premises.is_empty()) {
                variable.seen = true;
                marked.push(literal);
                stack.push(Visit::Leave(literal));
                stack.extend(premises.iter().copied().map(Visit::Enter));
            }
        }
        self.work += marked.len();
        self.clear_seen(&marked);
        entries.into_iter().collect()
    }
}
