//! Evaluates *wide* subformulas: those with several free variables.
//!
//! A table of their values would be too large, so they are evaluated from the top down, one
//! assignment at a time, with memoisation. A quantifier runs through the tuples of its
//! [guard](super::guards) if it has one, and else through all classes of its moment. The recursion
//! is an explicit stack, since formulas can be deep.

use super::guards::Guards;
use super::runs::Runs;
use super::variables::Variable;
use super::{Input, meaningless};
use crate::model::CheckError;
use crate::run::{Reservation, Run};
use crate::syntax::{Name, Op};
use crate::util::bits::Bits;
use crate::util::hash::Map;
use crate::util::heap_size::HeapSize;
use smallvec::SmallVec;
use std::mem;
use std::ops::Range;

/// A node, with the class of each of its free variables.
#[derive(PartialEq, Eq, Hash)]
struct MemoKey {
    node: usize,
    classes: SmallVec<[u32; 4]>,
}

/// The bits of a node with at most one free variable.
struct Table {
    bits: Bits,
    /// The generation of the classes that the bits are for.
    generation: usize,
}

enum Task {
    /// Evaluate this node.
    Enter(usize),
    /// The value is that of the left operand of this node. Go on with the right one, if it matters.
    Right(usize),
    /// The value becomes whether it equals this.
    Compare(bool),
    /// Memoise the value.
    Remember(MemoKey),
    /// The value is that of the latest instance of this quantifier. Try the next, if it matters.
    Iterate(QuantifierLoop),
}

struct QuantifierLoop {
    node: usize,
    variable: Variable,
    /// With a guard, the classes that are yet to be tried.
    candidates: Vec<usize>,
    /// The same without a guard.
    range: Range<usize>,
    /// The class that the variable had outside the quantifier.
    outer_class: usize,
}

/// The evaluation of one quantifier under one assignment.
struct Evaluation<'r> {
    root: usize,
    time: usize,
    runs: &'r Runs,
    tasks: Vec<Task>,
    /// The value of the node that was finished last.
    value: bool,
}

pub(super) struct WideEvaluator<'a> {
    input: &'a Input<'a>,
    guards: Guards<'a>,
    /// The tables of those operands of wide nodes that are not wide themselves.
    tables: Map<usize, Table>,
    /// For each variable, its class.
    assignment: Vec<usize>,
    memo: Map<MemoKey, bool>,
}

impl<'a> WideEvaluator<'a> {
    pub(super) fn new(input: &'a Input<'a>, run: &Run) -> Self {
        Self {
            input,
            guards: Guards::new(input, run),
            tables: Map::default(),
            assignment: vec![0; input.variables.count()],
            memo: Map::default(),
        }
    }

    /// Keeps the `bits` of an operand of a wide node, which are for the classes of `generation`.
    pub(super) fn keep_table(&mut self, node: usize, bits: Bits, generation: usize) {
        self.tables.insert(node, Table { bits, generation });
    }

    /// The value of the quantifier `root` with each of `classes` for its one free variable.
    pub(super) fn evaluate(
        &mut self,
        root: usize,
        classes: &[usize],
        runs: &Runs,
        run: &mut Run,
    ) -> Result<Bits, CheckError> {
        debug_assert_eq!(self.input.free[root].len(), 1);
        let variable = self.input.free[root][0];
        let mut bits = Bits::empty(classes.len());
        let mut memo_reservation = run.reservation();
        for (index, &class) in classes.iter().enumerate() {
            self.assignment[variable as usize] = class;
            let evaluation = Evaluation {
                root,
                time: self.input.layout.time_of(runs.position(class)),
                runs,
                tasks: vec![Task::Enter(root)],
                value: false,
            };
            bits.set(index, self.finish(evaluation, &mut memo_reservation, run)?);
        }
        self.memo = Map::default();
        Ok(bits)
    }

    /// Does all tasks of `evaluation`, and returns the value of its root.
    fn finish(
        &mut self,
        mut evaluation: Evaluation<'_>,
        memo_reservation: &mut Reservation,
        run: &mut Run,
    ) -> Result<bool, CheckError> {
        while let Some(task) = evaluation.tasks.pop() {
            run.step(1)?;
            match task {
                Task::Enter(node) => self.enter(node, &mut evaluation, run)?,
                Task::Right(node) => self.continue_right(node, &mut evaluation),
                Task::Compare(other) => evaluation.value = evaluation.value == other,
                Task::Remember(key) => {
                    self.memo.insert(key, evaluation.value);
                    memo_reservation.set(self.memo.heap_bytes());
                }
                Task::Iterate(quantifier) => self.iterate(quantifier, &mut evaluation),
            }
        }
        Ok(evaluation.value)
    }

    fn enter(
        &mut self,
        node: usize,
        evaluation: &mut Evaluation<'_>,
        run: &mut Run,
    ) -> Result<(), CheckError> {
        let input = self.input;
        let op = input.op(node);
        if node != evaluation.root {
            if !input.is_wide(node) {
                evaluation.value = self.look_up(node, evaluation, run)?;
                return Ok(());
            }
            let is_shared = input.post_order[node].uses > 1;
            if is_shared || matches!(op, Op::Forall(_) | Op::Exists(_)) {
                let key = self.memo_key(node);
                if let Some(&value) = self.memo.get(&key) {
                    evaluation.value = value;
                    return Ok(());
                }
                evaluation.tasks.push(Task::Remember(key));
            }
        }
        let enter_first_operand = || Task::Enter(input.operand(node, 0));
        match op {
            Op::Predicate(name, arguments) => {
                evaluation.value = self.fact(name, arguments, evaluation.runs)?;
            }
            Op::Not => {
                let negate = Task::Compare(false);
                evaluation.tasks.extend([negate, enter_first_operand()]);
            }
            Op::And | Op::Or | Op::Implies | Op::Iff => {
                evaluation
                    .tasks
                    .extend([Task::Right(node), enter_first_operand()]);
            }
            Op::Forall(name) | Op::Exists(name) => {
                // This is the value of the quantifier if it has no instance.
                evaluation.value = matches!(op, Op::Forall(_));
                let quantifier = self.start_quantifier(node, name, evaluation, run)?;
                evaluation.tasks.push(Task::Iterate(quantifier));
            }
            _ => return Err(meaningless(op)),
        }
        Ok(())
    }

    fn memo_key(&self, node: usize) -> MemoKey {
        let class_of = |&variable: &Variable| self.assignment[variable as usize] as u32;
        let classes = self.input.free[node].iter().map(class_of).collect();
        MemoKey { node, classes }
    }

    fn fact(&self, name: &Name, arguments: &[Name], runs: &Runs) -> Result<bool, CheckError> {
        let position_of = |argument| {
            let variable = self.input.variables.number(argument);
            runs.position(self.assignment[variable as usize]) as u32
        };
        let tuple: SmallVec<[u32; 4]> = arguments.iter().map(position_of).collect();
        let relation = self.input.layout.relation(name, tuple.len())?;
        Ok(relation.contains(&tuple))
    }

    fn continue_right(&self, node: usize, evaluation: &mut Evaluation<'_>) {
        let enter_right = || Task::Enter(self.input.operand(node, 1));
        match (self.input.op(node), evaluation.value) {
            (Op::And, false) | (Op::Or, true) => {}
            (Op::Implies, false) => evaluation.value = true,
            (Op::Iff, left) => evaluation
                .tasks
                .extend([Task::Compare(left), enter_right()]),
            _ => evaluation.tasks.push(enter_right()),
        }
    }

    /// The value of a node with at most one free variable, from its table.
    fn look_up(
        &mut self,
        node: usize,
        evaluation: &Evaluation<'_>,
        run: &mut Run,
    ) -> Result<bool, CheckError> {
        let table = self
            .tables
            .get_mut(&node)
            .expect("operands are evaluated first");
        let Some(&variable) = self.input.free[node].first() else {
            return Ok(table.bits.get(evaluation.time));
        };
        let runs = evaluation.runs;
        if table.generation != runs.generation() {
            table.bits = runs.update(mem::take(&mut table.bits), table.generation, run)?;
            table.generation = runs.generation();
        }
        Ok(table.bits.get(self.assignment[variable as usize]))
    }

    fn start_quantifier(
        &mut self,
        node: usize,
        name: &Name,
        evaluation: &Evaluation<'_>,
        run: &mut Run,
    ) -> Result<QuantifierLoop, CheckError> {
        let Evaluation { time, runs, .. } = *evaluation;
        let input = self.input;
        let variable = input.variables.number(name);
        let mut quantifier = QuantifierLoop {
            node,
            variable,
            candidates: Vec::new(),
            range: 0..0,
            outer_class: self.assignment[variable as usize],
        };
        // A true instance decides `exists`, and a false instance decides `forall`.
        let deciding_value = matches!(input.op(node), Op::Exists(_));
        let body = input.operand(node, 0);
        if let Some(guard) = self.guards.find(body, deciding_value, variable) {
            let position_of =
                |other: Variable| runs.position(self.assignment[other as usize]) as u32;
            quantifier.candidates = self
                .guards
                .candidates(&guard, variable, time, position_of, input.layout, run)?
                .iter()
                .flat_map(|&position| runs.classes_at(position as usize))
                .collect();
        } else {
            quantifier.range = runs.classes(input.layout.positions_at(time));
        }
        run.step(4 + quantifier.candidates.len() / 8)?;
        Ok(quantifier)
    }

    /// Tries the next instance of a quantifier, unless it is decided or has no more instances.
    fn iterate(&mut self, mut quantifier: QuantifierLoop, evaluation: &mut Evaluation<'_>) {
        let node = quantifier.node;
        let class = &mut self.assignment[quantifier.variable as usize];
        let is_undecided = evaluation.value == matches!(self.input.op(node), Op::Forall(_));
        let next_class = quantifier
            .candidates
            .pop()
            .or_else(|| quantifier.range.next());
        match next_class {
            Some(next_class) if is_undecided => {
                *class = next_class;
                let enter_body = Task::Enter(self.input.operand(node, 0));
                evaluation
                    .tasks
                    .extend([Task::Iterate(quantifier), enter_body]);
            }
            _ => *class = quantifier.outer_class,
        }
    }
}
