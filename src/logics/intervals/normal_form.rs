//! The normal form: connectives, `pi`, `C`, `D`, `T`, and one diamond for each set of relations.
//!
//! Diamonds with the same operand merge across a disjunction, and so do boxes across a conjunction.
//! `p -> <A> q | <L> q` becomes `p -> <A|L> q`, which needs one witness, wherever that turns out to
//! lie.

use super::operator::{Binary, Formulas, Modality, NO_COSTS, Operator};
use super::relations::Relations;
use crate::dag::{Id, View};
use crate::run::{Interrupt, Run, Technique};
use crate::syntax::{Expr, Op};
use crate::util::hash::{Map, Set};

impl Formulas {
    /// A DAG with the normal form of `expr`, and the root of that normal form.
    pub(super) fn normal_form(
        expr: &Expr,
        is_strict: bool,
        run: &mut Run,
    ) -> Result<(Self, Id), Interrupt> {
        let mut dag = Self::new();
        let pi = if is_strict {
            Id::FALSE
        } else {
            dag.own_with_costs(Operator::Pi, NO_COSTS)
        };
        let mut root = dag.lower(expr, run, |dag, op, operands| match (op, operands) {
            (Op::Point, _) => pi,
            (Op::Unit, _) => dag.unit(pi),
            (Op::Tail, &[a]) => {
                let unit = dag.unit(pi);
                dag.modal(Modality::Binary(Binary::C, [unit, a]))
            }
            (Op::Chop, &[a, b]) => dag.modal(Modality::Binary(Binary::C, [a, b])),
            (Op::ExtendLeft, &[a, b]) => dag.modal(Modality::Binary(Binary::D, [a, b])),
            (Op::ExtendRight, &[a, b]) => dag.modal(Modality::Binary(Binary::T, [a, b])),
            (&Op::SomeInterval(relation), &[a]) => dag.modal(Modality::Related(relation.into(), a)),
            (&Op::EveryInterval(relation), &[a]) => {
                !dag.modal(Modality::Related(relation.into(), !a))
            }
            _ => unreachable!("{op:?} is not in the grammar"),
        })?;
        if run.uses(Technique::Merging) && !run.skips_simplification() {
            root = dag.merge_modalities(root, run)?;
        }
        Ok((dag, root))
    }

    /// `!pi & !(!pi C !pi)`: a proper interval that cannot be cut into two proper intervals.
    fn unit(&mut self, pi: Id) -> Id {
        let divisible = self.modal(Modality::Binary(Binary::C, [!pi, !pi]));
        self.and([!pi, !divisible])
    }

    /// The operands of `formula.positive()`.
    pub(super) fn operands(&self, formula: Id) -> &[Id] {
        match self.view(formula) {
            View::And(operands) | View::NotAnd(operands) => operands,
            View::Own(Operator::Modal(modality), _) => modality.operands(),
            _ => &[],
        }
    }

    /// The subformulas of `root`, each with the polarity that it has there.
    ///
    /// They are sorted by number, so operands come first.
    pub(super) fn subformulas(&self, root: Id, run: &mut Run) -> Result<Vec<Id>, Interrupt> {
        let mut found = vec![root];
        let mut seen = Set::default();
        let mut next = 0;
        while let Some(&formula) = found.get(next) {
            next += 1;
            let operands = self.operands(formula);
            run.step(2 + operands.len())?;
            for operand in operands {
                debug_assert!(operand.node() < formula.node());
                let subformula = operand.signed(formula.is_positive());
                if seen.insert(subformula) {
                    found.push(subformula);
                }
            }
        }
        found.sort_unstable();
        Ok(found)
    }

    /// Rewrites `root` from the leaves up, merging the boxes in each conjunction.
    ///
    /// A disjunction of diamonds is stored as a negated conjunction of boxes, so it merges too.
    fn merge_modalities(&mut self, root: Id, run: &mut Run) -> Result<Id, Interrupt> {
        let mut replacements = Replacements::default();
        for subformula in self.subformulas(root, run)? {
            let formula = subformula.positive();
            let operands: Vec<Id> = self
                .operands(formula)
                .iter()
                .map(|&operand| replacements.apply(operand))
                .collect();
            run.step(2 + operands.len())?;
            let rebuilt = self.rebuild(formula, &operands);
            if rebuilt != formula {
                replacements.0.insert(formula, rebuilt);
            }
        }
        Ok(replacements.apply(root))
    }

    /// The positive `formula` with new `operands`. If it is a conjunction, its boxes are merged.
    fn rebuild(&mut self, formula: Id, operands: &[Id]) -> Id {
        match self.view(formula) {
            View::And(_) => {
                let conjuncts = self.with_boxes_merged(operands);
                let has_changed =
                    conjuncts.len() < operands.len() || operands != self.operands(formula);
                if has_changed {
                    self.and(conjuncts)
                } else {
                    formula
                }
            }
            View::Own(&Operator::Modal(Modality::Binary(binary, _)), _) => {
                self.modal(Modality::Binary(binary, [operands[0], operands[1]]))
            }
            View::Own(&Operator::Modal(Modality::Related(relations, _)), _) => {
                self.modal(Modality::Related(relations, operands[0]))
            }
            _ => formula,
        }
    }

    /// `conjuncts`, with one box in place of all the boxes that have the same operand.
    fn with_boxes_merged(&mut self, conjuncts: &[Id]) -> Vec<Id> {
        let mut merged = Vec::new();
        let mut relations_by_operand: Map<Id, Relations> = Map::default();
        for &conjunct in conjuncts {
            match self.view(conjunct) {
                View::Own(&Operator::Modal(Modality::Related(relations, operand)), false) => {
                    let union = relations_by_operand.entry(operand).or_insert(relations);
                    *union = union.union(relations);
                }
                _ => merged.push(conjunct),
            }
        }
        relations_by_operand.sort_keys();
        for (operand, relations) in relations_by_operand {
            merged.push(!self.modal(Modality::Related(relations, operand)));
        }
        merged
    }
}

/// What each positive formula that a rewriting has changed has become.
#[derive(Default)]
struct Replacements(Map<Id, Id>);

impl Replacements {
    fn apply(&self, formula: Id) -> Id {
        match self.0.get(&formula.positive()) {
            Some(replacement) => replacement.signed(formula.is_positive()),
            None => formula,
        }
    }
}
