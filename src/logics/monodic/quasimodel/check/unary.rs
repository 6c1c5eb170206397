//! Evaluates formulas with one free variable, such as concepts.
//!
//! A formula that is wanted at all positions has a bit for each class of runs. A formula that is
//! wanted at a few has a bit for each of those, since none of them is forked.

use super::checker::{Checker, Operand, OperandList};
use super::meaningless;
use crate::logics::monodic::quasimodel::ACCESSIBILITY;
use crate::model::{CheckError, Positions, connective, temporal_at};
use crate::run::Run;
use crate::syntax::{Name, Op};
use crate::util::adjacency::Adjacency;
use crate::util::bits::Bits;
use smallvec::SmallVec;
use std::rc::Rc;

impl Checker<'_> {
    /// The bits of a formula with one free variable and the operator `op`, where it is `wanted`.
    pub(super) fn unary(
        &mut self,
        op: &Op,
        wanted: &Positions,
        mut operands: OperandList,
        run: &mut Run,
    ) -> Result<Bits, CheckError> {
        let layout = self.input.layout;
        Ok(match op {
            Op::Atom(name) => self.for_classes(layout.labels.on(name, wanted), wanted),
            Op::Predicate(name, arguments) if arguments.len() == 1 => {
                self.for_classes(layout.labels.on(name, wanted), wanted)
            }
            // Each argument is the one variable.
            Op::Predicate(name, arguments) => {
                let relation = layout.relation(name, arguments.len())?;
                run.step(wanted.len(layout.size()))?;
                let bits = wanted.tabulate(layout.size(), &mut |position| {
                    relation.contains(&vec![position as u32; arguments.len()])
                });
                self.for_classes(bits, wanted)
            }
            // A universal is true where no neighbour makes its operand false.
            Op::AllRelated(role) | Op::SomeRelated(role) => {
                let sought = matches!(op, Op::SomeRelated(_));
                let operand = operands.remove(0);
                let found = match wanted {
                    Positions::All => self.preimage(role, operand, sought, run)?,
                    Positions::Few(sources) => {
                        self.preimage_among(sources, role, operand, sought, run)?
                    }
                };
                found.signed(sought)
            }
            Op::Necessarily | Op::Possibly => {
                debug_assert!(matches!(wanted, Positions::All));
                let sought = *op == Op::Possibly;
                let targets = self.unary_bits(operands.remove(0), &Positions::All);
                self.reaching(targets.signed(sought), run)?.signed(sought)
            }
            // The quantifier binds another variable, so it is vacuous.
            Op::Forall(_) | Op::Exists(_) | Op::Everywhere | Op::Somewhere => {
                self.unary_bits(operands.remove(0), wanted)
            }
            _ => self.ltl_operator(op, wanted, operands, run)?,
        })
    }

    /// From a bit for each `wanted` position to the bits that a formula has there.
    fn for_classes(&self, bits: Bits, wanted: &Positions) -> Bits {
        match wanted {
            Positions::All => self.runs.positions_to_classes(bits),
            Positions::Few(_) => bits,
        }
    }

    /// The bits of a connective or a temporal operator.
    fn ltl_operator(
        &mut self,
        op: &Op,
        wanted: &Positions,
        operands: OperandList,
        run: &mut Run,
    ) -> Result<Bits, CheckError> {
        let layout = self.input.layout;
        if let Positions::Few(positions) = wanted
            && op.is_temporal()
        {
            run.step(2 * positions.len())?;
            let next = |position: usize| layout.next[position] as usize;
            let value = |index: usize, position| {
                let operand = &operands[index];
                if operand.is_sentence {
                    operand.truth.get(layout.time_of(position))
                } else {
                    self.value_at(&operand.truth, position)
                }
            };
            return Ok(temporal_at(op, positions, &next, &value));
        }
        let operands: SmallVec<[Bits; 2]> = operands
            .into_iter()
            .map(|operand| self.unary_bits(operand, wanted))
            .collect();
        let bits = if !op.is_temporal() {
            // Only a constant needs the number of bits, and a constant is a sentence.
            connective(op, &operands, 0)
        } else if layout.size() > layout.moments() {
            Some(self.runs.evaluate(op, &operands, layout, run)?)
        } else {
            // With one individual at each moment, the positions are the moments.
            layout.flow.evaluate(op, &operands)
        };
        bits.ok_or_else(|| meaningless(op))
    }

    /// The classes from which `role` leads to a run at which `operand` has `value`.
    fn preimage(
        &self,
        role: &Name,
        operand: Operand,
        value: bool,
        run: &mut Run,
    ) -> Result<Bits, CheckError> {
        let layout = self.input.layout;
        let relation = layout.relation(role, 2)?;
        let target_classes = self.unary_bits(operand, &Positions::All).signed(value);
        let targets = self.runs.classes_to_positions(target_classes);
        let mut found = Bits::empty(layout.size());
        if targets.any() {
            run.step(relation.len() / 16)?;
            for pair in relation.tuples() {
                if targets.get(pair[1] as usize) {
                    found.set(pair[0] as usize, true);
                }
            }
        }
        Ok(self.runs.positions_to_classes(found))
    }

    /// Like [`preimage`](Self::preimage), with a bit for each of the positions `sources`.
    fn preimage_among(
        &mut self,
        sources: &Rc<[u32]>,
        role: &Name,
        operand: Operand,
        value: bool,
        run: &mut Run,
    ) -> Result<Bits, CheckError> {
        let layout = self.input.layout;
        let image = self.images.of(role, sources, layout, run)?;
        let Operand { truth, is_sentence } = operand;
        let mut found = Bits::empty(sources.len());
        if is_sentence {
            // A role stays within its moment, so the value of a sentence at the source serves.
            for edge in &image.edges {
                let time = layout.time_of(sources[edge.source as usize] as usize);
                found.set(edge.source as usize, truth.get(time) == value);
            }
            return Ok(found);
        }
        let has_value = match truth.positions {
            Positions::All => image.targets.tabulate(layout.size(), &mut |target| {
                truth.bits.has_within(self.runs.classes_at(target), value)
            }),
            Positions::Few(_) => truth.on(&image.targets, layout.size()).signed(value),
        };
        for edge in &image.edges {
            if has_value.get(edge.target as usize) {
                found.set(edge.source as usize, true);
            }
        }
        run.step(image.edges.len() / 16)?;
        Ok(found)
    }

    /// The classes from which `box` reaches one of the classes `targets`.
    fn reaching(&mut self, targets: Bits, run: &mut Run) -> Result<Bits, CheckError> {
        let layout = self.input.layout;
        let accessible_from = match &mut self.accessible_from {
            Some(converse) => converse,
            empty => {
                let relation = layout.relation(&ACCESSIBILITY.into(), 2)?;
                let edges: Vec<_> = relation.tuples().map(|pair| (pair[1], pair[0])).collect();
                empty.insert(Adjacency::new(layout.size(), &edges))
            }
        };
        let mut found = self.runs.classes_to_positions(targets);
        let edges_followed = accessible_from.add_reachable(&mut found);
        run.step(edges_followed / 8)?;
        Ok(self.runs.positions_to_classes(found))
    }
}
