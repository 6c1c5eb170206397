//! Looking inside a requirement: its parts, its triggers and its atoms.
//!
//! The *parts* come from distributing operators over `&`: those of `G (a -> b & c)` are
//! `G (a -> b)` and `G (a -> c)`. A *trigger* is the condition of an implication, here `a`.
//!
//! Each walk follows the symbolic form, in which a comparison is one atom, and takes the same path
//! through the formula.

use super::{AnyRequirement, Specification};
use crate::calculus::Logic;
use crate::syntax::{Expr, Op};
use crate::text::FormulaForms;
use crate::util::hash::Set;

/// How many operators a part or a trigger may lie under.
const MAX_DEPTH: usize = 32;
/// The nodes that splitting may visit and build for all requirements together. A formula with
/// sharing can have exponentially many parts, so what is left beyond this stays whole.
const SHARED_NODES: usize = 100_000;
/// Each requirement adds this many, so that ordinary ones are split however many there are.
const NODES_PER_REQUIREMENT: usize = 64;

/// What splitting may still spend, in nodes.
pub(super) struct SplitBudget(usize);

impl Default for SplitBudget {
    fn default() -> Self {
        Self(SHARED_NODES)
    }
}

impl<L: Logic> Specification<L> {
    /// An equivalent specification, in which a requirement such as `G (a & b & c)` has become
    /// `G a`, `G b` and `G c`. So its [core](Self::core) goes inside requirements. Each part keeps
    /// the name and the location of its requirement.
    ///
    /// ```
    /// use temporal_tableaux::{Ltl, Specification, Tableau};
    ///
    /// let text = "@safe: G (!a & (b -> c) & d); @go: F (b & !c);";
    /// let specification: Specification<Ltl> = text.parse()?;
    /// let parts = specification.parts();
    /// let core = parts.core(&mut Tableau::new(Ltl));
    /// assert_eq!(parts.wording(core.conflict().unwrap()[0]), "G (b -> c)");
    /// # Ok::<(), temporal_tableaux::Error>(())
    /// ```
    #[must_use]
    pub fn parts(&self) -> Self {
        let mut requirements = Vec::new();
        let mut budget = SplitBudget::default();
        for requirement in self.any_requirements() {
            let parts = parts(&requirement.stated, &mut budget);
            // A requirement stays whole if one of its parts is outside the logic.
            if parts.len() == 1 || parts.iter().any(|part| L::admit(&part.encoded).is_err()) {
                requirements.push(requirement.clone());
            } else {
                requirements.extend(parts.into_iter().map(|stated| AnyRequirement {
                    stated,
                    ..requirement.clone()
                }));
            }
        }
        let split = self.with_requirements(requirements);
        if L::admit(&split.conjunction.stated.encoded).is_ok() {
            split
        } else {
            self.clone()
        }
    }
}

/// The operator at the top of both forms. `None` if they differ, as for a comparison that the
/// formula encodes by several atoms.
fn operator(stated: &FormulaForms) -> Option<&Op> {
    let op = stated.symbolic.op();
    (op == stated.encoded.op()).then_some(op)
}

/// An operand in both forms, which must have the same [`operator`].
fn operand(stated: &FormulaForms, position: usize) -> FormulaForms {
    debug_assert!(operator(stated).is_some());
    FormulaForms {
        encoded: stated.encoded.operands()[position].clone(),
        symbolic: stated.symbolic.operands()[position].clone(),
    }
}

/// `expr`, with `operand` at `position`.
fn with_operand(expr: &Expr, position: usize, operand: Expr) -> Expr {
    let mut operands = expr.operands().to_vec();
    operands[position] = operand;
    Expr::node(expr.op().clone(), operands)
}

/// The position of the operand in which the operator distributes over `&`.
fn distributing_position(stated: &FormulaForms) -> Option<usize> {
    use Op::*;
    match operator(stated)? {
        Always | Next | WeakNext | WeakUntil | Historically | Yesterday | WeakYesterday => Some(0),
        AllPaths | Knows(_) | Forall(_) | Necessarily | Everywhere | EveryInterval(_) => Some(0),
        Implies | Release | Triggered => Some(1),
        // `!a | b` counts as `a -> b`.
        Or if *stated.symbolic.operands()[0].op() == Not => Some(1),
        _ => None,
    }
}

/// Formulas whose conjunction is equivalent to `stated`.
pub(super) fn parts(stated: &FormulaForms, budget: &mut SplitBudget) -> Vec<FormulaForms> {
    budget.0 += NODES_PER_REQUIREMENT;
    parts_within(stated, MAX_DEPTH, budget)
}

/// The parts that lie under at most `depth` operators other than `&`. Only those operators recurse,
/// so a long conjunction needs no deep stack.
fn parts_within(
    stated: &FormulaForms,
    depth: usize,
    budget: &mut SplitBudget,
) -> Vec<FormulaForms> {
    let mut parts = Vec::new();
    let mut stack = vec![stated.clone()];
    while let Some(conjunct) = stack.pop() {
        // Each operator above this conjunct is built again for it.
        budget.0 = budget.0.saturating_sub(1 + MAX_DEPTH - depth);
        if budget.0 == 0 {
            parts.push(conjunct);
        } else if operator(&conjunct) == Some(&Op::And) {
            stack.push(operand(&conjunct, 1));
            stack.push(operand(&conjunct, 0));
        } else if depth > 0
            && let Some(position) = distributing_position(&conjunct)
        {
            for part in parts_within(&operand(&conjunct, position), depth - 1, budget) {
                parts.push(FormulaForms {
                    encoded: with_operand(&conjunct.encoded, position, part.encoded),
                    symbolic: with_operand(&conjunct.symbolic, position, part.symbolic),
                });
            }
        } else {
            parts.push(conjunct);
        }
    }
    parts
}

/// The condition of an implication.
pub(super) struct Trigger {
    pub(super) symbolic: Expr,
    /// The formula that the condition never holds where the requirement asks about it.
    pub(super) never_occurs: Expr,
}

/// An operator on the way down to a trigger.
struct Ancestor {
    formula: Expr,
    /// The operand through which the way leads.
    position: usize,
}

/// The triggers of one of the [`parts`], from the outside in.
pub(super) fn triggers(part: &FormulaForms) -> Vec<Trigger> {
    let mut triggers = Vec::new();
    let mut ancestors: Vec<Ancestor> = Vec::new();
    let mut current = part.clone();
    while ancestors.len() <= MAX_DEPTH {
        if let Some(mut trigger) = trigger_at_top(&current) {
            for ancestor in ancestors.iter().rev() {
                trigger.never_occurs =
                    with_operand(&ancestor.formula, ancestor.position, trigger.never_occurs);
            }
            triggers.push(trigger);
        }
        let Some(position) = distributing_position(&current) else {
            break;
        };
        ancestors.push(Ancestor {
            formula: current.encoded.clone(),
            position,
        });
        current = operand(&current, position);
    }
    triggers
}

/// The trigger `a`, if `stated` is `a -> b`, `!a | b` or `a <= b`.
fn trigger_at_top(stated: &FormulaForms) -> Option<Trigger> {
    match operator(stated)? {
        Op::Implies => {
            let condition = operand(stated, 0);
            Some(Trigger {
                symbolic: condition.symbolic,
                never_occurs: !condition.encoded,
            })
        }
        Op::Or if distributing_position(stated).is_some() => {
            let negated_condition = operand(stated, 0);
            Some(Trigger {
                symbolic: negated_condition.symbolic.operands()[0].clone(),
                never_occurs: negated_condition.encoded,
            })
        }
        Op::Included => Some(Trigger {
            symbolic: operand(stated, 0).symbolic,
            never_occurs: with_operand(&stated.encoded, 1, Expr::bottom()),
        }),
        _ => None,
    }
}

/// The atoms, predicates and comparisons of `stated`, from left to right. Skips the subformulas in
/// `seen`, and adds the others to it.
pub(super) fn atoms(stated: &FormulaForms, seen: &mut Set<Expr>) -> Vec<FormulaForms> {
    let mut atoms = Vec::new();
    let mut stack = vec![stated.clone()];
    while let Some(subformula) = stack.pop() {
        if !seen.insert(subformula.symbolic.clone()) {
            continue;
        }
        if matches!(subformula.symbolic.op(), Op::Atom(_) | Op::Predicate(..)) {
            atoms.push(subformula);
        } else if let Some(op) = operator(&subformula) {
            for position in (0..op.arity()).rev() {
                stack.push(operand(&subformula, position));
            }
        }
    }
    atoms
}
