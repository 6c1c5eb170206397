//! Checks a whole proof, in one pass from its first step to its last.
//!
//! The proof is untrusted input. The checker first translates the user's formula into a table of
//! its own, and then adds the proof's formulas to that table. So a formula of the proof is the
//! user's just if it gets the same number.

use super::order::is_order_valid;
use super::rules::{
    UnitPropagation, follows_by_always, follows_by_finally, follows_by_induction,
    follows_by_monotony, follows_by_necessitation,
};
use super::{Clause, Literal, Node, Proof, ProofError, Rule, Step, System, Table};
use crate::run::{Interrupt, Run};
use crate::syntax::Expr;
use crate::util::hash::Set;

/// An estimate for a clause in a set, with the overhead of its block on the heap.
const CLAUSE_BYTES: usize = 64;

struct Checker {
    table: Table,
    /// For each node of the proof so far, the same formula in the table.
    nodes: Vec<Literal>,
    /// The clause of each step so far.
    clauses: Vec<Clause>,
    /// The subjects whose axioms are in `axioms`.
    instantiated: Set<Vec<Literal>>,
    axioms: Set<Clause>,
    propagation: UnitPropagation,
}

/// Checks that `proof` refutes `expr` in the models of `system`.
pub(super) fn verify(
    proof: &Proof,
    expr: &Expr,
    system: System,
    run: &mut Run,
) -> Result<(), ProofError> {
    let mut table = Table::new(system, run);
    let Some(formula) = table.translate(expr, run)? else {
        let why = "no rule is about quantifiers";
        return Err(ProofError::Unsupported(why.into()));
    };
    // On a line with a start, a formula is about the first moment.
    let goal = [!formula, !table.first()];

    let mut checker = Checker::new(table);
    for node in &proof.nodes {
        checker.add_node(node, run)?;
    }
    for step in &proof.steps {
        checker.add_step(step, run)?;
    }
    match checker.clauses.last() {
        Some(conclusion) if conclusion.subsumes(&goal) => Ok(()),
        _ => {
            let why = "its last step does not deny the formula";
            Err(ProofError::Rejected(why.into()))
        }
    }
}

impl Checker {
    fn new(table: Table) -> Self {
        Self {
            table,
            nodes: Vec::new(),
            clauses: Vec::new(),
            instantiated: Set::default(),
            axioms: Set::default(),
            propagation: UnitPropagation::default(),
        }
    }

    /// Literals of the proof as literals of the table. `None` if one is about no earlier node.
    fn renumber(&self, literals: &[Literal]) -> Option<Vec<Literal>> {
        let mut renumbered = Vec::with_capacity(literals.len());
        for literal in literals {
            let formula = self.nodes.get(literal.node())?;
            renumbered.push(formula.signed(literal.is_positive()));
        }
        Some(renumbered)
    }

    fn add_node(&mut self, node: &Node, run: &mut Run) -> Result<(), ProofError> {
        run.step(4 + node.operands.len())?;
        match self.renumber(&node.operands) {
            Some(operands) if self.table.is_well_formed(&node.operator, &operands) => {
                let formula = self.table.add(node.operator.clone(), &operands);
                self.nodes.push(formula);
                Ok(())
            }
            _ => {
                let why = format!("formula {} is ill-formed", self.nodes.len() + 1);
                Err(ProofError::Rejected(why))
            }
        }
    }

    fn add_step(&mut self, step: &Step, run: &mut Run) -> Result<(), ProofError> {
        run.step(4 + step.clause.len())?;
        run.allocate(CLAUSE_BYTES + size_of_val(&*step.clause));
        let Some(clause) = self.check_step(step, run)? else {
            let why = format!("step {} does not follow", self.clauses.len() + 1);
            return Err(ProofError::Rejected(why));
        };
        self.clauses.push(clause);
        Ok(())
    }

    /// The clause of `step`, if it follows by the step's rule.
    fn check_step(&mut self, step: &Step, run: &mut Run) -> Result<Option<Clause>, Interrupt> {
        let Some(literals) = self.renumber(&step.clause) else {
            return Ok(None);
        };
        let Some(subjects) = self.renumber(&step.subjects) else {
            return Ok(None);
        };
        let Some(premises) = look_up(&step.premises, &self.clauses) else {
            return Ok(None);
        };
        let clause = Clause::new(&literals);
        // A point has no truth value.
        if clause.iter().any(|&literal| self.table.is_point(literal)) {
            return Ok(None);
        }
        for premise in &premises {
            run.step(1 + premise.len() / 8)?;
        }

        let table = &mut self.table;
        let follows = match (step.rule, &subjects[..], &premises[..]) {
            (Rule::Axiom, _, []) => self.is_axiom(&clause, subjects, run)?,
            (Rule::Resolution, [], _) => self.propagation.implies(table, &premises, &clause),
            (Rule::Necessitation, &[subject], [premise]) => {
                follows_by_necessitation(table, subject, premise, &clause)
            }
            (Rule::Always, &[consequent], [premise]) => {
                follows_by_always(table, consequent, premise, &clause)
            }
            (Rule::Finally, &[consequent], [premise]) => {
                follows_by_finally(table, consequent, premise, &clause)
            }
            (Rule::Monotony, &[from, to], _) => {
                follows_by_monotony(table, from, to, &premises, &clause)
            }
            (Rule::Induction, &[invariant, eventuality], [unmet, preserved]) => {
                follows_by_induction(table, invariant, eventuality, unmet, preserved, &clause)
            }
            (Rule::Order, [], []) => is_order_valid(table, &clause, run)?,
            _ => false,
        };
        Ok(follows.then_some(clause))
    }

    /// Whether `clause` is an axiom about `subjects`, or about the subjects of an earlier step.
    fn is_axiom(
        &mut self,
        clause: &Clause,
        subjects: Vec<Literal>,
        run: &mut Run,
    ) -> Result<bool, Interrupt> {
        if !self.instantiated.contains(&subjects) {
            let axioms = self.table.axioms(&subjects);
            run.allocate(CLAUSE_BYTES * (1 + axioms.len()));
            run.step(8 * axioms.len())?;
            self.instantiated.insert(subjects);
            self.axioms.extend(axioms);
        }
        Ok(self.axioms.contains(clause))
    }
}

/// The clauses of the steps with these indices. `None` if one of them is no earlier step.
fn look_up<'a>(steps: &[u32], clauses: &'a [Clause]) -> Option<Vec<&'a Clause>> {
    steps
        .iter()
        .map(|&step| clauses.get(step as usize))
        .collect()
}
