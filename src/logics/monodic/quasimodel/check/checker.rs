//! The state of one check, and the choice of how to evaluate each node.

use super::images::Images;
use super::runs::Runs;
use super::variables::CURRENT;
use super::wide::WideEvaluator;
use super::{Input, meaningless, takes_concepts};
use crate::model::{CheckError, Operands, Positions, Truth, require};
use crate::run::Run;
use crate::syntax::Op;
use crate::util::adjacency::Adjacency;
use crate::util::bits::Bits;
use smallvec::SmallVec;
use std::mem;

pub(super) struct Checker<'a> {
    pub(super) input: &'a Input<'a>,
    pub(super) runs: Runs,
    pub(super) images: Images,
    /// For each node, the generation of the classes that its bits are for.
    generations: Vec<u32>,
    /// Present if the formula had a node with several free variables.
    wide: Option<WideEvaluator<'a>>,
    /// The converse of the relation that `box` follows. It is made when it is first needed.
    pub(super) accessible_from: Option<Adjacency>,
}

/// The value of an operand with at most one free variable.
pub(super) struct Operand {
    pub(super) truth: Truth,
    /// Whether its bits are for moments, and not for positions or classes.
    pub(super) is_sentence: bool,
}

pub(super) type OperandList = SmallVec<[Operand; 2]>;

impl<'a> Checker<'a> {
    pub(super) fn new(
        input: &'a Input<'a>,
        images: Images,
        has_wide_nodes: bool,
        run: &Run,
    ) -> Self {
        Self {
            input,
            runs: Runs::new(input.layout, run),
            images,
            generations: vec![0; input.post_order.len()],
            wide: has_wide_nodes.then(|| WideEvaluator::new(input, run)),
            accessible_from: None,
        }
    }

    /// The bits of `node` where it is `wanted`, from the values of its operands.
    pub(super) fn evaluate(
        &mut self,
        node: usize,
        wanted: &Positions,
        mut truths: Operands,
        run: &mut Run,
    ) -> Result<Bits, CheckError> {
        let input = self.input;
        let operands = || input.post_order[node].operands();
        // Classes may have been split since an operand was evaluated.
        for (operand, truth) in operands().zip(&mut truths) {
            if input.free[operand].len() == 1 && matches!(truth.positions, Positions::All) {
                let generation = self.generations[operand] as usize;
                truth.bits = self
                    .runs
                    .update(mem::take(&mut truth.bits), generation, run)?;
            }
        }
        self.verify_node(node)?;
        let bits = if input.is_wide(node) {
            self.defer_wide(node, truths)?;
            Bits::default()
        } else if operands().any(|operand| input.is_wide(operand)) {
            self.quantifier_over_wide(node, wanted, run)?
        } else {
            let operands = operands().zip(truths).map(|(operand, truth)| Operand {
                truth,
                is_sentence: input.is_sentence(operand),
            });
            if input.is_sentence(node) {
                self.sentence(input.op(node), wanted, operands.collect(), run)?
            } else {
                self.unary(input.op(node), wanted, operands.collect(), run)?
            }
        };
        self.generations[node] = self.runs.generation() as u32;
        Ok(bits)
    }

    /// Refuses a predicate that has another arity in the model, and a concept with a named free
    /// variable.
    fn verify_node(&self, node: usize) -> Result<(), CheckError> {
        let input = self.input;
        let op = input.op(node);
        if let Op::Predicate(name, arguments) = op {
            input.layout.relation(name, arguments.len())?;
        }
        if takes_concepts(op) {
            let operands = input.post_order[node].operands();
            let mut free = operands.flat_map(|operand| &input.free[operand]);
            require!(
                free.all(|&variable| variable == CURRENT),
                "a concept or modal formula has a free variable"
            );
        }
        Ok(())
    }

    /// A wide node has no bits. It keeps those of its narrow operands, for when the quantifier
    /// above it is evaluated.
    fn defer_wide(&mut self, node: usize, truths: Operands) -> Result<(), CheckError> {
        let input = self.input;
        if input.op(node).is_temporal() {
            return Err(meaningless(input.op(node)));
        }
        let wide = self.wide.as_mut().expect("the formula has a wide node");
        for (operand, truth) in input.post_order[node].operands().zip(truths) {
            if !input.is_wide(operand) {
                wide.keep_table(operand, truth.bits, self.runs.generation());
            }
        }
        Ok(())
    }

    /// The bits of a quantifier that leaves one of the several free variables of its body.
    fn quantifier_over_wide(
        &mut self,
        node: usize,
        wanted: &Positions,
        run: &mut Run,
    ) -> Result<Bits, CheckError> {
        let input = self.input;
        if input.is_sentence(node) {
            return Err(meaningless(input.op(node)));
        }
        let classes: Vec<usize> = wanted
            .iter(input.layout.size())
            .flat_map(|position| self.runs.classes_at(position))
            .collect();
        let wide = self.wide.as_mut().expect("the formula has a wide node");
        wide.evaluate(node, &classes, &self.runs, run)
    }

    /// The value of a formula with one free variable, at a position that is not forked.
    pub(super) fn value_at(&self, truth: &Truth, position: usize) -> bool {
        match truth.positions {
            Positions::All => {
                let classes = self.runs.classes_at(position);
                debug_assert_eq!(classes.len(), 1, "one run starts at this position");
                truth.get(classes.start)
            }
            Positions::Few(_) => truth.get(position),
        }
    }

    /// Whether a formula with one free variable has `value` for some run at `time`.
    pub(super) fn some_run_has(&self, truth: &Truth, time: usize, value: bool) -> bool {
        let positions = self.input.layout.positions_at(time);
        let range = match truth.positions {
            Positions::All => self.runs.classes(positions),
            Positions::Few(_) => {
                truth.positions.rank(positions.start)..truth.positions.rank(positions.end)
            }
        };
        truth.bits.has_within(range, value)
    }

    /// The bits of `operand` as a formula with one free variable, which is `wanted` there.
    pub(super) fn unary_bits(&self, operand: Operand, wanted: &Positions) -> Bits {
        let layout = self.input.layout;
        let Operand { truth, is_sentence } = operand;
        match wanted {
            Positions::Few(_) if is_sentence => {
                let mut value = |position| truth.get(layout.time_of(position));
                wanted.tabulate(layout.size(), &mut value)
            }
            Positions::All if is_sentence => {
                let mut bits = Bits::empty(self.runs.count());
                for time in truth.bits.ones() {
                    bits.insert_all(self.runs.classes(layout.positions_at(time)));
                }
                bits
            }
            _ if truth.positions.is_same(wanted) => truth.bits,
            _ => {
                let mut value = |position| self.value_at(&truth, position);
                wanted.tabulate(layout.size(), &mut value)
            }
        }
    }
}
