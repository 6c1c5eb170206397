//! Writes each clause of a solver into a [journal](crate::run::proof_log), with the clauses that it follows from.
//!
//! The solver's clauses have no numbers, so the scribe knows each by a fingerprint of its literals. If two ever
//! shared one, the checker would reject the proof.

use super::solver::{Antecedent, Conflict, Solver, Value};
use super::{Literal, Scope};
use crate::dag::Id;
use crate::run::proof_log::{Derivation, Entry, EntryId, ProofLog};
use crate::util::hash::Map;
use crate::util::heap_size::HeapSize;
use crate::util::heap_size::array;

/// What a variable stands for.
#[derive(Clone, Copy)]
pub(super) enum Subject {
    Formula(Id),
    Scope(Scope),
}

/// Where a clause comes from that is not learned.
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
    places: Map<u64, EntryId>,
    /// How many literals of level 0 have their entry.
    units: usize,
    /// The memory of the entries that it has written.
    written: usize,
}

fn fingerprint<'a>(clause: impl IntoIterator<Item = &'a Literal>) -> u64 {
    let scattered = |literal: &Literal| {
        let product = (u64::from(literal.0) + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let product = (product ^ product >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        (product ^ product >> 27)
            .wrapping_mul(0x94d0_49bb_1331_11eb)
            .rotate_left(31)
    };
    clause.into_iter().map(scattered).fold(0, u64::wrapping_add)
}

impl ProofTracer {
    pub(super) fn new(proof_log: ProofLog) -> Self {
        Self {
            proof_log,
            subjects: Vec::new(),
            places: Map::default(),
            units: 0,
            written: 0,
        }
    }

    pub(super) fn heap_bytes(&self) -> usize {
        array(&self.subjects) + self.places.heap_bytes() + self.written
    }

    pub(super) fn place<'a>(
        &self,
        clause: impl IntoIterator<Item = &'a Literal>,
    ) -> Option<EntryId> {
        self.places.get(&fingerprint(clause)).copied()
    }

    /// Whether `clause` has no scope but the journal's.
    fn is_wanted(&self, clause: &[Literal]) -> bool {
        let wanted = self.proof_log.entries().scope;
        let is_other =
            |subject| matches!(subject, Subject::Scope(scope) if Some(scope.0) != wanted);
        !clause
            .iter()
            .any(|literal| is_other(self.subjects[literal.variable()]))
    }

    fn write(&mut self, clause: &[Literal], derivation: Derivation) -> EntryId {
        let mut formulas = Vec::with_capacity(clause.len());
        let mut scope = None;
        for literal in clause {
            match self.subjects[literal.variable()] {
                Subject::Formula(formula) => {
                    formulas.push(formula.signed(literal.is_positive()).number())
                }
                Subject::Scope(own) => scope = Some(own.0),
            }
        }
        let entry = Entry {
            clause: formulas.into(),
            scope,
            derivation,
        };
        self.written += 48 + size_of::<Entry>() + 4 * (clause.len() + entry.premises().len());
        let place = self.proof_log.entries().add(entry);
        self.places.entry(fingerprint(clause)).or_insert(place);
        place
    }
}

impl Solver {
    /// `clause` must have no literal twice.
    #[cold]
    pub(super) fn record_given(&mut self, clause: &[Literal], source: Source) {
        let Some(tracer) = self
            .tracer
            .as_mut()
            .filter(|tracer| tracer.is_wanted(clause))
        else {
            return;
        };
        let derivation = match source {
            Source::Rule(formula, name) => Derivation::Rule(formula.number(), name),
            Source::Exclusion | Source::Theory => Derivation::Axiom,
        };
        tracer.write(clause, derivation);
    }

    /// Records what is left of `clause` without the literals that are false for good.
    #[cold]
    pub(super) fn record_shortened(&mut self, clause: &[Literal]) {
        let is_dropped = |literal: &Literal| {
            self.value(*literal) == Value::False && self.level_of(*literal) == 0
        };
        let (dropped, rest): (Vec<Literal>, Vec<Literal>) =
            clause.iter().copied().partition(is_dropped);
        if !dropped.is_empty() {
            self.record_units();
            self.record_from_units(&rest, &dropped, clause);
        }
    }

    /// Records `rest`, which is `clause` without the `dropped` literals.
    fn record_from_units(&mut self, rest: &[Literal], dropped: &[Literal], clause: &[Literal]) {
        let Some(tracer) = &mut self.tracer else {
            return;
        };
        let units = dropped.iter().map(|&literal| tracer.place(&[!literal]));
        if let Some(premises) = units.chain([tracer.place(clause)]).collect() {
            tracer.write(rest, Derivation::Resolution(premises));
        }
    }

    /// Gives each literal of level 0 an entry of its own.
    #[cold]
    pub(super) fn record_units(&mut self) {
        let end = self
            .level_starts
            .first()
            .copied()
            .unwrap_or(self.trail.len());
        let Some(start) = self
            .tracer
            .as_mut()
            .map(|tracer| std::mem::replace(&mut tracer.units, end))
        else {
            return;
        };
        for index in start..end {
            let unit = self.trail[index];
            let dropped = self
                .clauses
                .premises(&self.variables[unit.variable()].antecedent)
                .to_vec();
            if !dropped.is_empty() {
                self.record_from_units(&[unit], &dropped, &[&dropped[..], &[unit]].concat());
            }
        }
    }

    /// Records that `clause` follows, since `conflict` arises where all of it is false.
    #[cold]
    pub(super) fn record_learned(
        &mut self,
        clause: &[Literal],
        Conflict(literal, antecedent): Conflict,
    ) -> Option<EntryId> {
        self.record_units();
        let mut tracer = self.tracer.take()?;
        let place = tracer.is_wanted(clause).then(|| {
            let mut falsified = self.clauses.premises(&antecedent).to_vec();
            falsified.push(literal);
            // An assumption that is already false is its own conflict.
            let is_denied = matches!(antecedent, Antecedent::Given);
            let known = clause
                .iter()
                .copied()
                .filter(|&own| !(is_denied && own == !literal));
            let mut premises = self.antecedents_behind(&falsified, known, &tracer)?;
            if !is_denied {
                premises.push(tracer.place(&falsified)?);
            }
            Some(tracer.write(clause, Derivation::Resolution(premises.into())))
        });
        self.tracer = Some(tracer);
        place.flatten()
    }

    /// The entries that make `falsified` false once `known` are, each after those that it needs.
    fn antecedents_behind(
        &mut self,
        falsified: &[Literal],
        known: impl Iterator<Item = Literal>,
        tracer: &ProofTracer,
    ) -> Option<Vec<EntryId>> {
        let mut marked: Vec<Literal> = known.collect();
        for literal in marked.iter() {
            self.variables[literal.variable()].seen = true;
        }
        let mut places = Vec::new();
        let mut stack = Vec::from_iter(falsified.iter().map(|&literal| (literal, false)));
        while let Some((literal, has_premises)) = stack.pop() {
            let variable = &mut self.variables[literal.variable()];
            let antecedent = if variable.level == 0 {
                Antecedent::Given
            } else {
                variable.antecedent
            };
            let premises = self.clauses.premises(&antecedent);
            if has_premises {
                places.push(tracer.place(premises.iter().chain([&!literal])));
            } else if !variable.seen && (variable.level == 0 || !premises.is_empty()) {
                stack.push((literal, true));
                stack.extend(premises.iter().map(|&premise| (premise, false)));
                variable.seen = true;
                marked.push(literal);
            }
        }
        self.work += marked.len();
        for literal in marked.iter() {
            self.variables[literal.variable()].seen = false;
        }
        places.into_iter().collect()
    }
}
