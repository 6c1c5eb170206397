//! Lowering: from an expression to the two sorts of [formulas](super::formulas).

use super::{FirstOrderRule, Formulas, Kind};
use crate::calculus::Extension;
use crate::dag::{Id, Ids, Junction};
use crate::run::{Interrupt, Run};
use crate::syntax::{Expr, Name, Op};
use crate::util::hash::Interner;
use smallvec::SmallVec;
use std::hash::Hash;

/// The named objects, and the number of role assertions about them.
#[derive(Default)]
pub(super) struct Abox {
    pub(super) objects: Interner<Name>,
    assertions: usize,
}

impl Abox {
    /// The number of objects and role assertions. It never shrinks.
    pub(super) fn size(&self) -> usize {
        self.objects.len() + self.assertions
    }
}

/// A lowered expression.
#[derive(Clone)]
pub(crate) struct Lowered {
    pub(crate) formula: Junction,
    /// Whether it is about an individual. If not, it is a sentence.
    pub(crate) is_open: bool,
}

impl Lowered {
    pub(crate) fn open(formula: Id) -> Self {
        Self {
            formula: formula.into(),
            is_open: true,
        }
    }

    fn sentence(formula: Id) -> Self {
        Self {
            formula: formula.into(),
            is_open: false,
        }
    }
}

/// The sentence that some individual satisfies a formula.
pub(crate) struct ExistentialClosure {
    pub(crate) sentence: Id,
    /// Whether the formula has a free variable. If not, the sentence is the formula itself.
    pub(crate) is_open: bool,
}

impl ExistentialClosure {
    /// The sentence, as a further conjunct of a theory.
    pub(crate) fn extension(&self) -> Extension {
        if self.is_open {
            Extension::Existential(self.sentence)
        } else {
            Extension::Added(self.sentence)
        }
    }
}

impl<O: Hash + Eq> Formulas<O> {
    /// Applies a connective or a temporal operator to operands of either sort. Returns `None` for
    /// any other operator.
    pub(crate) fn combine(
        &mut self,
        expr: &Expr,
        operands: &mut [Lowered],
        run: &Run,
    ) -> Option<Lowered> {
        if !expr.op().is_ltl_operator() {
            return None;
        }
        let is_open = operands.iter().any(|operand| operand.is_open);
        let mut junctions = SmallVec::<[Junction; 2]>::new();
        for operand in operands {
            if operand.is_open == is_open {
                junctions.push(operand.formula.take());
            } else {
                junctions.push(self.finish_open(operand, run).into());
            }
        }
        let formula = self.lower_builtin(expr, &mut junctions, run)?;
        Some(Lowered { formula, is_open })
    }

    /// `lowered` as a formula about one individual.
    fn finish_open(&mut self, lowered: &Lowered, run: &Run) -> Id {
        let formula = self.finish_junction(&lowered.formula, run);
        if lowered.is_open {
            formula
        } else {
            self.holds(formula)
        }
    }

    /// Lowers an expression without variables, whose atoms are about the current individual.
    pub(super) fn lower_modal<R: FirstOrderRule<Operator = O>>(
        &mut self,
        expr: &Expr,
        rule: &mut R,
        abox: &mut Abox,
        run: &mut Run,
    ) -> Result<ExistentialClosure, Interrupt> {
        let root = run.fold(expr, |expr, operands: &mut [Lowered], run| {
            if let Some(combined) = self.combine(expr, operands, run) {
                return Ok(combined);
            }
            self.note_sources(expr, operands.iter().map(|operand| &operand.formula), run);
            let operands: Ids = operands
                .iter()
                .map(|operand| self.finish_open(operand, run))
                .collect();
            Ok(self.apply_modal(expr.op(), &operands, rule, abox))
        })?;
        let formula = self.finish_junction(&root.formula, run);
        let sentence = if root.is_open {
            !self.everyone(!formula)
        } else {
            formula
        };
        Ok(ExistentialClosure {
            sentence,
            is_open: root.is_open,
        })
    }

    /// Applies an operator that LTL lacks to formulas about one individual.
    fn apply_modal<R: FirstOrderRule<Operator = O>>(
        &mut self,
        op: &Op,
        operands: &[Id],
        rule: &mut R,
        abox: &mut Abox,
    ) -> Lowered {
        match (op, operands) {
            (Op::Atom(name), _) => Lowered::open(self.atom(name)),
            (Op::Top, _) => Lowered::open(Id::TRUE),
            (Op::Bottom, _) => Lowered::open(Id::FALSE),
            (Op::Everywhere, &[a]) => Lowered::sentence(self.everyone(a)),
            (Op::Somewhere, &[a]) => Lowered::sentence(!self.everyone(!a)),
            (Op::Included, &[a, b]) => {
                let concept = self.or([!a, b]);
                Lowered::sentence(self.everyone(concept))
            }
            (Op::Equal, &[a, b]) => {
                let concept = self.iff(a, b);
                Lowered::sentence(self.everyone(concept))
            }
            (Op::Instance(name), &[a]) => {
                let object = abox.objects.intern(name.clone());
                Lowered::sentence(self.of(object, a))
            }
            (Op::Related(role, names), _) => {
                Lowered::sentence(self.role_assertion(role, names, rule, abox))
            }
            _ => Lowered::open(rule.lower(self, op, operands)),
        }
    }

    /// The sentence that `role` relates two objects. The rule is told of it if it is new.
    fn role_assertion<R: FirstOrderRule<Operator = O>>(
        &mut self,
        role: &Name,
        [from, to]: &[Name; 2],
        rule: &mut R,
        abox: &mut Abox,
    ) -> Id {
        let from = abox.objects.intern(from.clone());
        let to = abox.objects.intern(to.clone());
        if let Some(known) = self.find_kind(Kind::Related(role.clone(), from, to)) {
            return known;
        }
        let assertion = self.kind(Kind::Related(role.clone(), from, to));
        abox.assertions += 1;
        rule.note_assertion(role, [from, to], assertion);
        assertion
    }
}
