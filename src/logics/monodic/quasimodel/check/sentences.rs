//! Evaluates sentences. A sentence has a bit for each moment at which it is wanted.

use super::checker::{Checker, Operand, OperandList};
use super::meaningless;
use super::wanted::positions_of_moments;
use crate::model::{CheckError, Positions, Truth, connective, temporal_at};
use crate::run::Run;
use crate::syntax::{Name, Op};
use crate::util::bits::Bits;
use smallvec::SmallVec;

impl Checker<'_> {
    /// The bits of a sentence with the operator `op`, at the `wanted` moments.
    pub(super) fn sentence(
        &self,
        op: &Op,
        wanted: &Positions,
        mut operands: OperandList,
        run: &mut Run,
    ) -> Result<Bits, CheckError> {
        let layout = self.input.layout;
        let moments = layout.moments();
        if !op.is_ltl_operator() && self.runs.count() > moments {
            run.step(wanted.len(moments) / 4)?;
        }
        Ok(match (op, wanted) {
            (Op::Atom(name), _) => layout.propositions.on(name, wanted),
            (Op::Exists(_) | Op::Somewhere, _) => {
                self.moments_with_value(operands.remove(0), true, wanted)
            }
            (Op::Forall(_) | Op::Everywhere, _) => {
                let with_exception = self.moments_with_value(operands.remove(0), false, wanted);
                with_exception.complement()
            }
            (Op::Included | Op::Equal, _) => self.concept_axiom(op, operands, wanted),
            (Op::Instance(object), _) => self.concept_assertion(object, &operands[0], wanted)?,
            (Op::Related(role, objects), _) => {
                let relation = layout.relation(role, 2)?;
                let from = layout.object(&objects[0])?;
                let to = layout.object(&objects[1])?;
                wanted.tabulate(moments, &mut |time| {
                    relation.contains(&[from(time) as u32, to(time) as u32])
                })
            }
            (_, Positions::Few(times)) if op.is_temporal() => {
                let next = |time| layout.flow.next(time);
                let value = |index: usize, time| operands[index].truth.get(time);
                temporal_at(op, times, &next, &value)
            }
            _ => {
                let operands: SmallVec<[Bits; 2]> = operands
                    .into_iter()
                    .map(|operand| operand.truth.on(wanted, moments))
                    .collect();
                connective(op, &operands, wanted.len(moments))
                    .or_else(|| layout.flow.evaluate(op, &operands))
                    .ok_or_else(|| meaningless(op))?
            }
        })
    }

    /// For each `wanted` moment, whether `operand` has `value` for some run.
    fn moments_with_value(&self, operand: Operand, value: bool, wanted: &Positions) -> Bits {
        let moments = self.input.layout.moments();
        let Operand { truth, is_sentence } = operand;
        let has_one_class_per_moment =
            self.runs.count() == moments && matches!(truth.positions, Positions::All);
        if is_sentence || has_one_class_per_moment {
            return truth.on(wanted, moments).signed(value);
        }
        wanted.tabulate(moments, &mut |time| self.some_run_has(&truth, time, value))
    }

    /// The bits of `C <= D` or `C = D`.
    fn concept_axiom(&self, op: &Op, mut operands: OperandList, wanted: &Positions) -> Bits {
        let layout = self.input.layout;
        let positions = positions_of_moments(layout, wanted);
        let left = self.unary_bits(operands.remove(0), &positions);
        let right = self.unary_bits(operands.remove(0), &positions);
        let bits = if *op == Op::Equal {
            left.zip(&right, |a, b| a ^ b)
        } else {
            left.without(&right)
        };
        let exceptions = Truth { positions, bits };
        wanted.tabulate(layout.moments(), &mut |time| {
            !self.some_run_has(&exceptions, time, true)
        })
    }

    /// The bits of `object : concept`. A name stands for the run that takes no detour.
    fn concept_assertion(
        &self,
        object: &Name,
        concept: &Operand,
        wanted: &Positions,
    ) -> Result<Bits, CheckError> {
        let layout = self.input.layout;
        let position_at = layout.object(object)?;
        let truth = &concept.truth;
        let mut value = |time| match truth.positions {
            _ if concept.is_sentence => truth.get(time),
            Positions::All => truth.get(self.runs.detour_free_class(position_at(time))),
            Positions::Few(_) => truth.get(position_at(time)),
        };
        Ok(wanted.tabulate(layout.moments(), &mut value))
    }
}
