//! Which literal stands for which formula, and the rule that each one has.

use super::solver::Solver;
use super::tracer::{Source, Subject};
use super::{Expansion, Literal, Scope, Shape};
use crate::dag::Id;
use crate::util::hash::Map;
use crate::util::heap_size::HeapSize;
use crate::util::heap_size::array;

/// Room for so many variables is made at once: growing by steps would be a tenth of a small decision.
const FIRST_ROOM: usize = 16;

/// What a literal means, and its expansion once it has one.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    /// `None` for the literal of a scope.
    pub(super) formula: Option<Id>,
    /// `None` until it is expanded.
    pub(super) shape: Option<Shape>,
    pub(super) kept: bool,
    parts: [u32; 2],
    /// How many requests have assumed it.
    pub(super) assumed: u32,
}

#[derive(Default)]
pub(super) struct VariableMap {
    /// For each node of the DAG, one more than its variable, or 0.
    variables: Vec<u32>,
    /// Each scope's literal, and how many clauses it guards.
    pub(super) scopes: Map<Scope, (Literal, usize)>,
    pub(super) entries: Vec<Entry>,
    parts: Vec<Literal>,
    /// For a formula that has gained parts, where the room for them ends.
    room: Map<usize, usize>,
    /// Literals still to expand; it outlives an interrupt.
    pub(super) unexpanded: Vec<Literal>,
}

impl VariableMap {
    fn new_variable(&mut self, subject: Subject, solver: &mut Solver) -> Literal {
        if self.entries.is_empty() {
            self.entries.reserve(2 * FIRST_ROOM);
            self.variables.reserve(2 * FIRST_ROOM);
            self.parts.reserve(2 * FIRST_ROOM);
            solver.reserve(FIRST_ROOM);
        }
        let formula = if let Subject::Formula(formula) = subject {
            Some(formula)
        } else {
            None
        };
        let shape = if formula.is_some() {
            None
        } else {
            Some(Shape::All)
        };
        let entry = |formula| Entry {
            formula,
            shape,
            kept: false,
            parts: [0; 2],
            assumed: 0,
        };
        self.entries
            .extend([entry(formula), entry(formula.map(|formula| !formula))]);
        solver.new_variable(subject)
    }

    #[inline]
    pub(super) fn literal(&mut self, formula: Id, solver: &mut Solver) -> Literal {
        let variable = match self.variables.get(formula.node()) {
            None | Some(0) => self.introduce(formula, solver),
            Some(&successor) => successor as usize - 1,
        };
        Literal::new(variable, formula.is_positive())
    }

    /// Gives a formula its variable.
    fn introduce(&mut self, formula: Id, solver: &mut Solver) -> usize {
        let variable = self
            .new_variable(Subject::Formula(formula.positive()), solver)
            .variable();
        if formula.node() >= self.variables.len() {
            self.variables.resize(formula.node() + 1, 0);
        }
        self.variables[formula.node()] = variable as u32 + 1;
        variable
    }

    pub(super) fn scope(&mut self, scope: Scope, solver: &mut Solver) -> Literal {
        if let Some(&(literal, _)) = self.scopes.get(&scope) {
            return literal;
        }
        let literal = self.new_variable(Subject::Scope(scope), solver);
        self.scopes.insert(scope, (literal, 0));
        literal
    }

    #[inline]
    pub(super) fn parts(&self, literal: Literal) -> &[Literal] {
        let [start, end] = self.entries[literal.index()].parts;
        &self.parts[start as usize..end as usize]
    }

    /// Gives `formula`, which has been expanded as an α formula, one more part.
    pub(super) fn add_part(&mut self, formula: Id, part: Id, solver: &mut Solver) {
        let [whole, part] = [formula, part].map(|formula| self.literal(formula, solver));
        assert_eq!(self.entries[whole.index()].shape, Some(Shape::All));
        let [mut start, mut end] = self.entries[whole.index()]
            .parts
            .map(|place| place as usize);
        let room = self.room.entry(whole.index()).or_insert(end);
        if end == *room {
            let moved = self.parts.len();
            let length = end - start;
            self.parts.extend_from_within(start..end);
            start = moved;
            end = moved + length;
            *room = moved + 2 * length + 1;
            self.parts.resize(*room, part);
        }
        self.parts[end] = part;
        self.entries[whole.index()].parts = [start as u32, end as u32 + 1];
        solver.add_clause([!whole, part], Source::Rule(formula, "instance"));
        self.unexpanded.push(part);
    }

    pub(super) fn heap_bytes(&self) -> usize {
        array(&self.variables)
            + self.scopes.heap_bytes()
            + array(&self.entries)
            + array(&self.parts)
            + self.room.heap_bytes()
            + array(&self.unexpanded)
    }

    /// Expands a batch of what is waiting, and queues what that leads to. Returns the work done.
    pub(super) fn expand_some(
        &mut self,
        rule: &mut dyn FnMut(Id) -> Expansion,
        solver: &mut Solver,
    ) -> usize {
        let mut work = 0;
        while work < 1000
            && let Some(literal) = self.unexpanded.pop()
        {
            let Entry {
                formula: Some(formula),
                shape: None,
                ..
            } = self.entries[literal.index()]
            else {
                continue;
            };
            let Expansion {
                rule: name,
                shape,
                parts,
                kept,
                lazy,
                work: extra,
                ..
            } = rule(formula);
            let start = self.parts.len();
            for &part in &parts {
                let part = self.literal(part, solver);
                self.parts.push(part);
            }
            let entry = &mut self.entries[literal.index()];
            entry.shape = Some(shape);
            entry.kept = kept;
            entry.parts = [start as u32, self.parts.len() as u32];
            let parts = &self.parts[start..];
            match shape {
                Shape::All => parts.iter().for_each(|&part| {
                    solver.add_clause([!literal, part], Source::Rule(formula, name))
                }),
                Shape::Any => solver.add_clause(
                    parts.iter().copied().chain([!literal]),
                    Source::Rule(formula, name),
                ),
            }
            if !lazy {
                self.unexpanded.extend(parts.iter().rev());
            }
            work += 8 + 4 * parts.len() + extra;
        }
        work
    }
}
