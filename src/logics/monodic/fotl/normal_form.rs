//! Lowering: from an expression to sentences, formulas about one individual, and blocks.
//!
//! Each variable is a slot. A run of like quantifiers is applied at once. It becomes a [`Block`],
//! or in a monadic formula it is [miniscoped](super::miniscope).

use super::miniscope::miniscope;
use super::operator::{Block, Formulas, Head, Heads, Predicate, Slots, index_of};
use super::{Fragment, Obstacles, is_monadic};
use crate::dag::Id;
use crate::logics::monodic::framework::{ExistentialClosure, Lowered};
use crate::run::{Interrupt, Run};
use crate::syntax::{Expr, Name, Op};
use crate::util::hash::Interner;
use smallvec::SmallVec;
use std::mem;

/// The step budget for miniscoping a formula that blocks can decide too: a base, and so many steps
/// for each node of the formula.
const MINISCOPE_BASE_STEPS: u64 = 1 << 20;
const MINISCOPE_STEPS_PER_NODE: u64 = 256;

/// What becomes of a quantifier whose body has further free variables.
#[derive(Clone, Copy)]
enum Method {
    Miniscope,
    Blocks,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Quantifier {
    Forall,
    Exists,
}

/// Where a run of quantifiers comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Origin {
    Written,
    /// It closes the free variables of the whole formula.
    Closure,
}

/// A lowered subformula.
#[derive(Clone)]
struct Subformula {
    /// With two or more `variables`, it is a formula about the slots that have their numbers.
    matrix: Lowered,
    /// The free variables of the matrix, sorted.
    variables: Slots,
    /// The variables whose quantifiers are not applied yet, so that a run of them becomes one
    /// block. If there are any, the subformula is `forall pending. matrix`, or its negation.
    pending: Slots,
    /// `Exists` if it is the negation. `Forall` if nothing is pending.
    quantifier: Quantifier,
}

impl Subformula {
    fn new(formula: Id, variables: Slots) -> Self {
        let matrix = Lowered {
            formula: formula.into(),
            is_open: !variables.is_empty(),
        };
        Self::of_matrix(matrix, variables)
    }

    fn of_matrix(matrix: Lowered, variables: Slots) -> Self {
        debug_assert!(variables.is_sorted());
        debug_assert_eq!(matrix.is_open, !variables.is_empty());
        Self {
            matrix,
            variables,
            pending: Slots::new(),
            quantifier: Quantifier::Forall,
        }
    }

    fn sentence(formula: Id) -> Self {
        Self::new(formula, Slots::new())
    }

    fn negate(&mut self) {
        if self.pending.is_empty() {
            self.matrix.formula = !self.matrix.formula.take();
        } else {
            self.quantifier = match self.quantifier {
                Quantifier::Forall => Quantifier::Exists,
                Quantifier::Exists => Quantifier::Forall,
            };
        }
    }

    fn free_variables(&self) -> impl Iterator<Item = u32> {
        let variables = self.variables.iter().copied();
        variables.filter(|variable| !self.pending.contains(variable))
    }
}

/// Lowers `expr`, and closes its free variables existentially.
pub(super) fn lower(
    expr: &Expr,
    formulas: &mut Formulas,
    heads: &mut Heads,
    run: &mut Run,
) -> Result<ExistentialClosure, Interrupt> {
    let post_order = run.post_order(expr)?;
    let can_miniscope = is_monadic(&post_order);
    let has_choice = can_miniscope
        && Obstacles::of(&post_order).is_ok_and(|obstacles| obstacles.allow(Fragment::TwoVariable));
    let budget = MINISCOPE_BASE_STEPS + MINISCOPE_STEPS_PER_NODE * post_order.len() as u64;
    drop(post_order);

    let mut lower_by = |method, run: &mut Run| {
        let lowering = Lowering {
            formulas,
            heads,
            method,
        };
        lowering.existential_closure(expr, run)
    };
    if has_choice {
        // Miniscoping can be exponential, and with two variables blocks will do.
        match run.with_step_budget(budget, |run| lower_by(Method::Miniscope, run))? {
            Some(closure) => Ok(closure),
            None => lower_by(Method::Blocks, run),
        }
    } else if can_miniscope {
        lower_by(Method::Miniscope, run)
    } else {
        lower_by(Method::Blocks, run)
    }
}

fn sorted_distinct(slots: impl IntoIterator<Item = u32>) -> Slots {
    let mut slots: Slots = slots.into_iter().collect();
    slots.sort_unstable();
    slots.dedup();
    slots
}

struct Lowering<'a> {
    formulas: &'a mut Formulas,
    heads: &'a mut Heads,
    method: Method,
}

impl Lowering<'_> {
    fn existential_closure(
        mut self,
        expr: &Expr,
        run: &mut Run,
    ) -> Result<ExistentialClosure, Interrupt> {
        let mut names = Interner::default();
        let mut slot_of = |name| names.intern(name) as u32;
        let mut root = run.fold(expr, |expr, operands: &mut [Subformula], run| {
            match (expr.op(), operands) {
                (Op::Atom(name), _) => Ok(Subformula::sentence(self.formulas.atom(name))),
                (Op::Predicate(name, arguments), _) => {
                    Ok(self.predicate(name, arguments.iter().map(&mut slot_of).collect()))
                }
                (op @ (Op::Forall(name) | Op::Exists(name)), [body]) => {
                    let quantifier = match op {
                        Op::Forall(_) => Quantifier::Forall,
                        _ => Quantifier::Exists,
                    };
                    let mut body = mem::replace(body, Subformula::sentence(Id::TRUE));
                    self.quantify(&mut body, quantifier, slot_of(name), run)?;
                    Ok(body)
                }
                // The run of quantifiers may go on beyond the negation.
                (Op::Not, [body]) if !body.pending.is_empty() => {
                    let mut negation = body.clone();
                    negation.negate();
                    Ok(negation)
                }
                (_, operands) => self.connective(expr, operands, run),
            }
        })?;
        self.apply_pending(&mut root, Origin::Written, run)?;
        let is_open = !root.variables.is_empty();
        for variable in root.variables.clone() {
            self.quantify(&mut root, Quantifier::Exists, variable, run)?;
        }
        self.apply_pending(&mut root, Origin::Closure, run)?;
        debug_assert!(!root.matrix.is_open);
        Ok(ExistentialClosure {
            sentence: self.formulas.finish_junction(&root.matrix.formula, run),
            is_open,
        })
    }

    fn predicate(&mut self, name: &Name, slots: Slots) -> Subformula {
        let variables = sorted_distinct(slots.iter().copied());
        if slots.len() == 1 {
            return Subformula::new(self.formulas.atom(name), variables);
        }
        debug_assert!(slots.len() > 1, "a predicate has an argument");
        let index = self.heads.predicates.intern(Predicate {
            name: name.clone(),
            arity: slots.len(),
        });
        let fact = self.formulas.application(Head::Predicate(index), slots);
        self.about_slots(fact, variables)
    }

    /// The subformula for a formula about slots. With one variable, it is about one individual.
    fn about_slots(&mut self, formula: Id, variables: Slots) -> Subformula {
        if variables.len() == 1 {
            Subformula::new(self.formulas.collapse_slots(formula), variables)
        } else {
            Subformula::new(formula, variables)
        }
    }

    /// Applies a connective or a temporal operator.
    fn connective(
        &mut self,
        expr: &Expr,
        operands: &mut [Subformula],
        run: &mut Run,
    ) -> Result<Subformula, Interrupt> {
        for operand in operands.iter_mut() {
            self.apply_pending(operand, Origin::Written, run)?;
        }
        let variables = sorted_distinct(operands.iter().flat_map(Subformula::free_variables));
        let mut matrices = SmallVec::<[Lowered; 2]>::new();
        for operand in operands {
            let matrix = match operand.variables[..] {
                // Beside other variables, a formula about one individual must name its slot.
                [slot] if variables.len() > 1 => {
                    let formula = self.formulas.finish_junction(&operand.matrix.formula, run);
                    Lowered::open(self.formulas.at(slot, formula))
                }
                _ => Lowered {
                    formula: operand.matrix.formula.take(),
                    is_open: operand.matrix.is_open,
                },
            };
            matrices.push(matrix);
        }
        let matrix = self
            .formulas
            .combine(expr, &mut matrices, run)
            .expect("the grammar has no other operator");
        Ok(Subformula::of_matrix(matrix, variables))
    }

    /// Puts a quantifier before `body`, where it is pending. A vacuous quantifier is dropped.
    fn quantify(
        &mut self,
        body: &mut Subformula,
        quantifier: Quantifier,
        variable: u32,
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        if !body.free_variables().any(|free| free == variable) {
            return Ok(());
        }
        if body.quantifier != quantifier {
            self.apply_pending(body, Origin::Written, run)?;
        }
        // `exists x. a` is kept as the negation of `forall x. !a`.
        if body.pending.is_empty() && quantifier == Quantifier::Exists {
            body.negate();
        }
        body.quantifier = quantifier;
        body.pending.push(variable);
        Ok(())
    }

    /// Applies the pending quantifiers of `subformula`.
    fn apply_pending(
        &mut self,
        subformula: &mut Subformula,
        origin: Origin,
        run: &mut Run,
    ) -> Result<(), Interrupt> {
        if subformula.pending.is_empty() {
            return Ok(());
        }
        let matrix = self
            .formulas
            .finish_junction(&subformula.matrix.formula, run);
        let mut free: Slots = subformula.free_variables().collect();
        let mut bound = mem::take(&mut subformula.pending);
        // In a sentence, the outermost quantifier becomes `everyone`. Its variable is free below.
        let is_sentence = free.is_empty();
        if is_sentence {
            free.push(bound.pop().expect("a quantifier is pending"));
        }
        let mut result = if bound.is_empty() {
            Subformula::new(matrix, free)
        } else {
            let formula = match self.method {
                Method::Miniscope => self.miniscope_all(&bound, matrix, run)?,
                Method::Blocks => self.block(&free, &bound, matrix, origin),
            };
            self.about_slots(formula, free)
        };
        if is_sentence {
            let body = self.formulas.finish_junction(&result.matrix.formula, run);
            result = Subformula::sentence(self.formulas.everyone(body));
        }
        if subformula.quantifier == Quantifier::Exists {
            result.negate();
        }
        *subformula = result;
        Ok(())
    }

    /// `forall bound. matrix`, miniscoped from the innermost quantifier out.
    fn miniscope_all(&mut self, bound: &[u32], matrix: Id, run: &mut Run) -> Result<Id, Interrupt> {
        let mut formula = matrix;
        for &variable in bound {
            formula =
                run.with_scoped_memory(|run| miniscope(self.formulas, variable, formula, run))?;
        }
        Ok(formula)
    }

    /// `forall bound. matrix`, as a block that is applied to the `free` variables.
    fn block(&mut self, free: &[u32], bound: &[u32], matrix: Id, origin: Origin) -> Id {
        let order: Slots = free.iter().chain(bound).copied().collect();
        let body = self
            .formulas
            .rename_slots(matrix, |variable| index_of(&order, variable));
        // Renaming simplifies, and a constant has no guard to make a block of.
        if body.positive() == Id::TRUE {
            return body;
        }
        let index = self.heads.blocks.intern(Block {
            free: free.len() as u32,
            width: order.len() as u32,
            body,
            is_closure: origin == Origin::Closure,
        });
        self.formulas.application(Head::Block(index), free.into())
    }
}
