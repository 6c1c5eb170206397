//! The encoding of formulas as variables, and of their α and β rules as clauses.
//!
//! A formula and its negation share a variable, but each has a rule of its own, which is asked for
//! only once that polarity is needed. As in the Plaisted–Greenbaum encoding, the clauses say that a
//! formula implies its parts, and not the converse.

use super::solver::Solver;
use super::tracer::{Source, Subject};
use super::tuning::{EXPANSION_BATCH_STEPS, INITIAL_VARIABLES};
use super::{Expansion, Literal, Scope, Shape};
use crate::dag::Id;
use crate::util::hash::Map;
use crate::util::heap_size::{HeapSize, vec_bytes};
use std::ops::{Index, IndexMut, Range};

/// What a literal stands for, and its rule once it has been expanded.
#[derive(Clone, Copy)]
pub(super) struct LiteralInfo {
    /// `None` for the activation literal of a scope.
    pub(super) formula: Option<Id>,
    /// `None` until the literal is expanded.
    pub(super) shape: Option<Shape>,
    /// Whether the formula stays in a state.
    pub(super) is_kept: bool,
    parts_start: u32,
    parts_end: u32,
    /// How many requests have demanded the formula.
    pub(super) times_assumed: u32,
}

impl LiteralInfo {
    fn unexpanded(formula: Id) -> Self {
        Self {
            formula: Some(formula),
            shape: None,
            ..Self::ACTIVATION
        }
    }

    /// An activation literal counts as an α formula without parts, so it is never expanded.
    const ACTIVATION: Self = Self {
        formula: None,
        shape: Some(Shape::Alpha),
        is_kept: false,
        parts_start: 0,
        parts_end: 0,
        times_assumed: 0,
    };

    /// Where its parts are in [`VariableMap::parts`].
    #[inline]
    fn parts_range(&self) -> Range<usize> {
        self.parts_start as usize..self.parts_end as usize
    }

    fn set_parts_range(&mut self, range: Range<usize>) {
        self.parts_start = range.start as u32;
        self.parts_end = range.end as u32;
    }
}

/// The activation literal of a scope. Each clause of the scope has its negation, and so applies
/// only while the literal is assumed.
pub(super) struct Guard {
    pub(super) literal: Literal,
    /// How many clauses have the negation, and are not yet counted as garbage.
    pub(super) clauses: usize,
}

#[derive(Default)]
pub(super) struct VariableMap {
    /// For each node of the DAG, its variable plus one, or 0 if it has none.
    variables: Vec<u32>,
    guards: Map<Scope, Guard>,
    literals: Vec<LiteralInfo>,
    /// The parts of all expanded literals.
    parts: Vec<Literal>,
    /// For the index of each literal that has gained parts: where its room in `parts` ends.
    room_ends: Map<usize, usize>,
    /// The literals that wait for their rule. The stack outlives an interrupt.
    pub(super) unexpanded: Vec<Literal>,
}

impl Index<Literal> for VariableMap {
    type Output = LiteralInfo;

    #[inline]
    fn index(&self, literal: Literal) -> &LiteralInfo {
        &self.literals[literal.index()]
    }
}

impl IndexMut<Literal> for VariableMap {
    #[inline]
    fn index_mut(&mut self, literal: Literal) -> &mut LiteralInfo {
        &mut self.literals[literal.index()]
    }
}

impl VariableMap {
    pub(super) fn heap_bytes(&self) -> usize {
        vec_bytes(&self.variables)
            + self.guards.heap_bytes()
            + vec_bytes(&self.literals)
            + vec_bytes(&self.parts)
            + self.room_ends.heap_bytes()
            + vec_bytes(&self.unexpanded)
    }

    /// Adds a variable here and in `solver`, and returns its positive literal.
    fn new_variable(&mut self, subject: Subject, solver: &mut Solver) -> Literal {
        debug_assert_eq!(self.literals.len(), 2 * solver.variables.len());
        if self.literals.is_empty() {
            self.literals.reserve(2 * INITIAL_VARIABLES);
            self.variables.reserve(2 * INITIAL_VARIABLES);
            self.parts.reserve(2 * INITIAL_VARIABLES);
            solver.reserve(INITIAL_VARIABLES);
        }
        self.literals.extend(match subject {
            Subject::Formula(formula) => [formula, !formula].map(LiteralInfo::unexpanded),
            Subject::Scope(_) => [LiteralInfo::ACTIVATION; 2],
        });
        solver.new_variable(subject)
    }

    /// The literal of `formula`, which gets a variable if it has none.
    #[inline]
    pub(super) fn literal(&mut self, formula: Id, solver: &mut Solver) -> Literal {
        let variable = match self.variables.get(formula.node()) {
            None | Some(0) => self.introduce(formula, solver),
            Some(&variable_plus_one) => variable_plus_one as usize - 1,
        };
        Literal::new(variable, formula.is_positive())
    }

    /// Gives `formula` a variable, and returns that.
    fn introduce(&mut self, formula: Id, solver: &mut Solver) -> usize {
        let subject = Subject::Formula(formula.positive());
        let variable = self.new_variable(subject, solver).variable();
        if formula.node() >= self.variables.len() {
            self.variables.resize(formula.node() + 1, 0);
        }
        self.variables[formula.node()] = variable as u32 + 1;
        variable
    }

    /// The guard of `scope`, which gets a variable if it has none.
    pub(super) fn guard(&mut self, scope: Scope, solver: &mut Solver) -> &mut Guard {
        if let Some(index) = self.guards.get_index_of(&scope) {
            return &mut self.guards[index];
        }
        let guard = Guard {
            literal: self.new_variable(Subject::Scope(scope), solver),
            clauses: 0,
        };
        self.guards.entry(scope).or_insert(guard)
    }

    pub(super) fn find_guard(&self, scope: Scope) -> Option<&Guard> {
        self.guards.get(&scope)
    }

    #[inline]
    pub(super) fn parts(&self, literal: Literal) -> &[Literal] {
        &self.parts[self[literal].parts_range()]
    }

    /// Gives `formula`, which must have been expanded as an α formula, one more part.
    pub(super) fn add_part(&mut self, formula: Id, part: Id, solver: &mut Solver) {
        let whole = self.literal(formula, solver);
        let part = self.literal(part, solver);
        assert_eq!(self[whole].shape, Some(Shape::Alpha));

        let mut range = self[whole].parts_range();
        let room_end = self.room_ends.entry(whole.index()).or_insert(range.end);
        if range.end == *room_end {
            // Move the parts to the end, with room for as many again: amortised constant time.
            let new_start = self.parts.len();
            self.parts.extend_from_within(range.clone());
            range = new_start..self.parts.len();
            *room_end = range.end + range.len() + 1;
            self.parts.resize(*room_end, part);
        }
        debug_assert!(range.end < *room_end);
        self.parts[range.end] = part;
        self[whole].set_parts_range(range.start..range.end + 1);

        solver.add_clause([!whole, part], Source::Rule(formula, "instance"));
        self.unexpanded.push(part);
    }

    #[inline]
    pub(super) fn queue_if_unexpanded(&mut self, literal: Literal) {
        if self[literal].shape.is_none() {
            self.unexpanded.push(literal);
        }
    }

    /// Expands some of the waiting literals, and queues their parts. Returns the work done.
    pub(super) fn expand_batch(
        &mut self,
        rule: &mut dyn FnMut(Id) -> Expansion,
        solver: &mut Solver,
    ) -> usize {
        let mut work = 0;
        while work < EXPANSION_BATCH_STEPS
            && let Some(literal) = self.unexpanded.pop()
        {
            if self[literal].shape.is_none()
                && let Some(formula) = self[literal].formula
            {
                let expansion = rule(formula);
                self.add_rule(literal, formula, &expansion, solver);
                work += 8 + 4 * expansion.parts.len() + expansion.work;
            }
        }
        work
    }

    /// Stores the rule of `literal`, which stands for `formula`, and gives `solver` its clauses.
    #[inline]
    fn add_rule(
        &mut self,
        literal: Literal,
        formula: Id,
        expansion: &Expansion,
        solver: &mut Solver,
    ) {
        let start = self.parts.len();
        for &part in &expansion.parts {
            let part = self.literal(part, solver);
            self.parts.push(part);
        }
        let info = &mut self.literals[literal.index()];
        info.shape = Some(expansion.shape);
        info.is_kept = expansion.kept;
        info.set_parts_range(start..self.parts.len());

        let parts = &self.parts[start..];
        let source = Source::Rule(formula, expansion.rule);
        match expansion.shape {
            Shape::Alpha => {
                for &part in parts {
                    solver.add_clause([!literal, part], source);
                }
            }
            Shape::Beta => solver.add_clause(parts.iter().copied().chain([!literal]), source),
        }
        if !expansion.lazy {
            self.unexpanded.extend(parts.iter().rev());
        }
    }
}
