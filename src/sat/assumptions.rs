//! Solving under assumptions: a request becomes assumptions, and those that fail become its clash.
//!
//! The demands of a request are assumed, and so is the activation literal of each of its scopes.
//! They take two decision levels, however many they are. Level 1 has the demands that nearly every
//! label makes, and stays propagated from one request to the next while those stay the same.
//! Level 2 has the rest.

use super::solver::{Antecedent, Conflict, Value};
use super::tuning::{FREQUENT_DEMAND_MISS_RATIO, MAX_LAZILY_SETTLED};
use super::{Clash, Literal, Request, Saturator};
use std::mem;

/// The level of the frequent demands.
pub(super) const FREQUENT_LEVEL: usize = 1;
/// The level of the other assumptions. Each level above it starts with a decision.
pub(super) const LAST_ASSUMPTION_LEVEL: usize = 2;

#[derive(Default)]
pub(super) struct Assumptions {
    frequent: Vec<Literal>,
    others: Vec<Literal>,
}

impl Saturator {
    /// Replaces the assumptions with those of `request`, and undoes the levels that differ.
    pub(super) fn set_assumptions(&mut self, request: &Request<'_>) {
        let min_times_assumed = self.requests - self.requests / FREQUENT_DEMAND_MISS_RATIO;
        self.scratch.clear();
        self.assumptions.others.clear();
        for demand in request.demands.iter() {
            let literal = self.literal(demand);
            let info = &mut self.variable_map[literal];
            info.times_assumed = info.times_assumed.saturating_add(1);
            if info.times_assumed >= min_times_assumed {
                self.scratch.push(literal);
            } else {
                self.assumptions.others.push(literal);
            }
            self.variable_map.queue_if_unexpanded(literal);
        }
        if request.settle.len() > MAX_LAZILY_SETTLED {
            for &formula in request.settle {
                let literal = self.literal(formula);
                self.variable_map.queue_if_unexpanded(literal);
            }
        }
        // Propagation reaches the clauses of the scopes in this order, so a clash tends to name the
        // later scopes of the request.
        for &scope in request.scopes.iter().rev() {
            let guard = self.variable_map.guard(scope, &mut self.solver);
            self.assumptions.others.push(guard.literal);
        }

        if self.scratch == self.assumptions.frequent {
            self.solver.backtrack(FREQUENT_LEVEL);
        } else {
            self.solver.backtrack(0);
            mem::swap(&mut self.assumptions.frequent, &mut self.scratch);
        }
    }

    /// Opens the next level of assumptions. Stops with a conflict at one that is already false.
    pub(super) fn open_assumption_level(&mut self) -> Option<Conflict> {
        self.justification.open_level(&mut self.solver);
        debug_assert!(self.solver.level() <= LAST_ASSUMPTION_LEVEL);
        let assumptions = if self.solver.level() == FREQUENT_LEVEL {
            &self.assumptions.frequent
        } else {
            &self.assumptions.others
        };
        for &literal in assumptions {
            match self.solver.value(literal) {
                Value::False => {
                    return Some(Conflict {
                        literal,
                        antecedent: Antecedent::None,
                    });
                }
                Value::Unassigned => self.solver.assign(literal, Antecedent::None),
                Value::True => {}
            }
            self.justification.add(literal);
        }
        None
    }

    /// The part of `request` that causes `conflict`, which must involve no decision. Undoes the
    /// level of the conflict.
    pub(super) fn clash(&mut self, conflict: Conflict, request: &Request<'_>) -> Clash {
        debug_assert!(self.solver.level() <= LAST_ASSUMPTION_LEVEL);
        let mut core = self.solver.assumptions_behind(conflict);
        if let Some(assumption) = conflict.failed_assumption() {
            core.push(assumption);
        }
        let entry = if self.solver.tracer.is_some() {
            let clause: Vec<Literal> = core.iter().map(|&literal| !literal).collect();
            self.solver.trace_learned(&clause, conflict)
        } else {
            None
        };
        match self.solver.level() {
            0 => self.solver.is_refuted = true,
            level => self.solver.backtrack(level - 1),
        }

        let demands = core
            .iter()
            .filter_map(|&literal| self.variable_map[literal].formula);
        let scopes = request.scopes.iter().copied().filter(|&scope| {
            let guard = self.variable_map.find_guard(scope);
            guard.is_some_and(|guard| core.contains(&guard.literal))
        });
        Clash {
            anchor: None,
            demands: demands.collect(),
            scopes: scopes.collect(),
            entry,
        }
    }
}
