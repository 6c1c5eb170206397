//! What a conflict teaches: a clause at its first unique implication point, or a core.

use super::Literal;
use super::solver::{Antecedent, Conflict, Solver};
use smallvec::SmallVec;

/// How far back a literal of a learned clause is traced to see whether the others imply it.
const REDUNDANCY_DEPTH: u32 = 12;

impl Solver {
    /// Learns from a conflict at a level with a single choice, and backjumps.
    pub(super) fn learn(&mut self, conflict @ Conflict(literal, antecedent): Conflict) {
        let level = self.level() as u32;
        let mut clause = std::mem::take(&mut self.scratch);
        clause.clear();
        let mut unresolved = 0;
        let mut first = Some(literal);
        let mut antecedent = antecedent;
        let mut place = self.trail.len();
        let implication_point = loop {
            for premise in first
                .take()
                .into_iter()
                .chain(self.clauses.premises(&antecedent).iter().copied())
            {
                let variable = &mut self.variables[premise.variable()];
                self.work += 1;
                if !variable.seen && variable.level > 0 {
                    variable.seen = true;
                    self.activity.bump(premise.variable());
                    if variable.level == level {
                        unresolved += 1
                    } else {
                        clause.push(premise)
                    }
                }
            }
            place -= 1;
            while !self.variables[self.trail[place].variable()].seen {
                place -= 1;
            }
            let variable = &mut self.variables[self.trail[place].variable()];
            (variable.seen, antecedent) = (false, variable.antecedent);
            unresolved -= 1;
            if unresolved == 0 {
                break self.trail[place];
            }
        };

        let mut marked: Vec<Literal> = clause.clone();
        let levels = clause.iter().fold(0_u64, |levels, &literal| {
            levels | 1 << (self.level_of(literal) % 64)
        });
        clause.retain(|&literal| !self.is_implied(literal, levels, REDUNDANCY_DEPTH, &mut marked));
        for literal in marked {
            self.variables[literal.variable()].seen = false;
        }

        let mut levels: SmallVec<[usize; 32]> = clause
            .iter()
            .map(|&literal| self.level_of(literal))
            .collect();
        levels.sort_unstable();
        levels.dedup();
        clause.push(!implication_point);
        if self.tracer.is_some() {
            self.record_learned(&clause, conflict);
        }
        self.watch_and_assert(&mut clause, Some(levels.len() as u32 + 1));
        self.activity.decay();
        self.scratch = clause;
    }

    /// Whether the false literals that are marked as seen make `literal` false too.
    fn is_implied(
        &mut self,
        literal: Literal,
        levels: u64,
        depth: u32,
        marked: &mut Vec<Literal>,
    ) -> bool {
        let antecedent = self.variables[literal.variable()].antecedent;
        if matches!(antecedent, Antecedent::Given) || depth == 0 {
            return false;
        }
        for place in 0..self.clauses.premises(&antecedent).len() {
            let premise = self.clauses.premises(&antecedent)[place];
            let variable = self.variables[premise.variable()];
            if !variable.seen && variable.level > 0 {
                if levels & 1 << (variable.level % 64) == 0
                    || !self.is_implied(premise, levels, depth - 1, marked)
                {
                    return false;
                }
                self.variables[premise.variable()].seen = true;
                marked.push(premise);
            }
        }
        true
    }

    /// The assumptions behind a conflict that involves no choice.
    pub(super) fn assumptions_behind(
        &mut self,
        Conflict(literal, antecedent): Conflict,
    ) -> Vec<Literal> {
        let mut traced = vec![literal];
        traced.extend_from_slice(self.clauses.premises(&antecedent));
        let mut assumptions = Vec::new();
        let mut next = 0;
        while let Some(&literal) = traced.get(next) {
            next += 1;
            let variable = &mut self.variables[literal.variable()];
            if variable.level > 0 && !std::mem::replace(&mut variable.seen, true) {
                match variable.antecedent {
                    Antecedent::Given => assumptions.push(!literal),
                    ref antecedent => traced.extend_from_slice(self.clauses.premises(antecedent)),
                }
            }
        }
        self.work += traced.len();
        for literal in traced {
            self.variables[literal.variable()].seen = false;
        }
        assumptions
    }
}
