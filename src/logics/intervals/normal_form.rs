//! The normal form: connectives, `pi`, `C`, `D`, `T`, and one diamond for each set of relations.
//!
//! Diamonds with one operand merge across a disjunction, and so boxes across a conjunction.
//! `p -> <A> q | <L> q` becomes `p -> <A|L> q`, which needs one witness wherever that turns out to lie.

use super::operator::{Binary, Formulas, Modality, Operator};
use super::relations::Relations;
use crate::dag::{Id, View};
use crate::run::{Interrupt, Run, Technique};
use crate::syntax::{Expr, Op};
use crate::util::hash::{Map, Set};

impl Formulas {
    /// The formulas of `expr`, and the one that is all of it.
    pub(super) fn normal_form(
        expr: &Expr,
        is_strict: bool,
        run: &mut Run,
    ) -> Result<(Self, Id), Interrupt> {
        let mut dag = Self::new();
        let pi = if is_strict {
            Id::FALSE
        } else {
            dag.own_costing(Operator::Pi, [0, 0])
        };
        let root = dag.lower(expr, run, |dag, op, operands| match (op, operands) {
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
        let root = if run.uses(Technique::Merging) && !run.skips_simplification() {
            dag.merged(root, run)?
        } else {
            root
        };
        Ok((dag, root))
    }

    fn unit(&mut self, pi: Id) -> Id {
        let divisible = self.modal(Modality::Binary(Binary::C, [!pi, !pi]));
        self.and([!pi, !divisible])
    }

    /// The operands of `formula`, or of its negation if that is the positive one.
    pub(super) fn operands(&self, formula: Id) -> &[Id] {
        match self.view(formula) {
            View::And(operands) | View::NotAnd(operands) => operands,
            View::Own(Operator::Modal(modality), _) => modality.operands(),
            _ => &[],
        }
    }

    /// The subformulas of `root`, each with the sign that it has there. Operands come first.
    pub(super) fn subformulas(&self, root: Id, run: &mut Run) -> Result<Vec<Id>, Interrupt> {
        let mut found = vec![root];
        let mut seen = Set::default();
        let mut next = 0;
        while let Some(&formula) = found.get(next) {
            let operands = self
                .operands(formula)
                .iter()
                .map(|operand| operand.signed(formula.is_positive()));
            run.step(2 + operands.len())?;
            found.extend(operands.filter(|&operand| seen.insert(operand)));
            next += 1;
        }
        found.sort_unstable();
        Ok(found)
    }

    fn merged(&mut self, root: Id, run: &mut Run) -> Result<Id, Interrupt> {
        let mut changed = Map::<Id, Id>::default();
        let image = |changed: &Map<Id, Id>, formula: Id| {
            changed
                .get(&formula.positive())
                .map_or(formula, |image| image.signed(formula.is_positive()))
        };
        for formula in self.subformulas(root, run)?.into_iter().map(Id::positive) {
            let operands: Vec<Id> = self
                .operands(formula)
                .iter()
                .map(|&operand| image(&changed, operand))
                .collect();
            run.step(2 + operands.len())?;
            let merged = match self.view(formula) {
                View::And(_) => match self.with_boxes_merged(&operands) {
                    conjuncts
                        if conjuncts.len() < operands.len()
                            || operands != self.operands(formula) =>
                    {
                        self.and(conjuncts)
                    }
                    _ => formula,
                },
                View::Own(&Operator::Modal(Modality::Binary(binary, _)), _) => {
                    self.modal(Modality::Binary(binary, [operands[0], operands[1]]))
                }
                View::Own(&Operator::Modal(Modality::Related(relations, _)), _) => {
                    self.modal(Modality::Related(relations, operands[0]))
                }
                _ => formula,
            };
            if merged != formula {
                changed.insert(formula, merged);
            }
        }
        Ok(image(&changed, root))
    }

    fn with_boxes_merged(&mut self, conjuncts: &[Id]) -> Vec<Id> {
        let mut rest = Vec::new();
        let mut boxes = Map::<Id, Relations>::default();
        for &conjunct in conjuncts {
            match self.view(conjunct) {
                View::Own(&Operator::Modal(Modality::Related(relations, operand)), false) => {
                    let known = boxes.entry(operand).or_insert(relations);
                    *known = known.union(relations);
                }
                _ => rest.push(conjunct),
            }
        }
        boxes.sort_keys();
        for (operand, relations) in boxes {
            rest.push(!self.modal(Modality::Related(relations, operand)));
        }
        rest
    }
}
