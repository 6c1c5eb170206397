//! The model checker: evaluates a formula, from its leaves up, on the model that a quasimodel
//! stands for.
//!
//! | free variables | value of a subformula | code |
//! |---|---|---|
//! | none | a bit for each moment | [`sentences`] |
//! | one, as in a concept | a bit for each class of [`runs`] | [`unary`] |
//! | several | worked out for one assignment at a time | [`wide`] |
//!
//! A formula with one free variable may be [`wanted`] at only a few positions. If none of them is
//! forked, it has just a bit for each of those.

mod checker;
mod guards;
mod images;
mod layout;
mod miniscope;
mod runs;
mod sentences;
mod unary;
mod variables;
mod wanted;
mod wide;

use super::{Domain, Quasimodel};
use crate::model::{CheckError, ModelError, without_limits};
use crate::run::Run;
use crate::syntax::{Expr, Op, PostOrder};
use checker::Checker;
use images::Images;
use layout::Layout;
use miniscope::close_and_miniscope;
use variables::{FreeVariables, Variables};
use wanted::wanted_positions;

/// What an atom without arguments is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Atoms {
    /// It is true or false of a moment.
    Propositions,
    /// It is true or false of the current individual.
    Concepts,
}

/// The formula and the model, as evaluation reads them. A *node* is a subformula, by its index in
/// the post-order.
struct Input<'a> {
    post_order: &'a PostOrder<'a>,
    /// The free variables of each node.
    free: &'a [FreeVariables],
    variables: &'a Variables,
    layout: &'a Layout<'a>,
}

impl<'a> Input<'a> {
    fn root(&self) -> usize {
        self.post_order.len() - 1
    }

    fn op(&self, node: usize) -> &'a Op {
        self.post_order[node].expr.op()
    }

    /// The first or the second operand of `node`.
    fn operand(&self, node: usize, index: usize) -> usize {
        let operand = self.post_order[node].operands().nth(index);
        operand.expect("the operator has this operand")
    }

    fn is_sentence(&self, node: usize) -> bool {
        self.free[node].is_empty()
    }

    /// Whether `node` has several free variables.
    fn is_wide(&self, node: usize) -> bool {
        self.free[node].len() > 1
    }
}

impl Quasimodel {
    /// Whether some individual satisfies `expr` at time 0, with atoms read as its labels.
    ///
    /// It knows the operators of [`S4u`](crate::S4u) and [`Alc`](crate::Alc). A logic outside this
    /// crate can translate its operators into those.
    ///
    /// # Errors
    /// If this is no model under `domain`, or `expr` has another operator.
    pub fn realises(&self, expr: &Expr, domain: Domain) -> Result<bool, ModelError> {
        without_limits(|run| self.satisfies(expr, domain, Atoms::Concepts, run))
    }

    /// Whether `expr` is true at time 0, with its free variables read existentially.
    pub(crate) fn satisfies(
        &self,
        expr: &Expr,
        domain: Domain,
        atoms: Atoms,
        run: &mut Run,
    ) -> Result<bool, CheckError> {
        self.verify()?;
        let layout = Layout::new(self, run)?;
        if domain == Domain::Constant {
            layout.require_constant_domain()?;
        }

        let miniscoped;
        let mut variables = Variables::new(atoms);
        let mut post_order = run.post_order(expr)?;
        let mut free = variables.free_in_each(&post_order, run)?;
        let has_wide_nodes = free.iter().any(|variables| variables.len() > 1);
        if has_wide_nodes {
            miniscoped = close_and_miniscope(expr, &free[free.len() - 1], &mut variables, run)?;
            post_order = run.post_order(&miniscoped)?;
            free = variables.free_in_each(&post_order, run)?;
        }
        // Each node has its free variables, and a generation in the checker.
        let bytes_per_node = size_of::<FreeVariables>() + size_of::<u32>();
        let _reservation = run.reserve(bytes_per_node * free.len())?;

        let input = Input {
            post_order: &post_order,
            free: &free,
            variables: &variables,
            layout: &layout,
        };
        let mut images = Images::new(run);
        let wanted = wanted_positions(&input, &mut images, run)?;
        let mut checker = Checker::new(&input, images, has_wide_nodes, run);
        let truth = wanted.evaluate(&post_order, run, &mut |node, positions, operands, run| {
            checker.evaluate(node, positions, operands, run)
        })?;
        if input.is_sentence(input.root()) {
            Ok(truth.get(0))
        } else {
            Ok(checker.some_run_has(&truth, 0, true))
        }
    }
}

/// Whether the operands of `op` are about the current individual, and so may have no named free
/// variable.
fn takes_concepts(op: &Op) -> bool {
    matches!(
        op,
        Op::Necessarily
            | Op::Possibly
            | Op::AllRelated(_)
            | Op::SomeRelated(_)
            | Op::Included
            | Op::Equal
            | Op::Instance(_)
    )
}

/// The error for an operator that the checker cannot evaluate where it stands.
fn meaningless(op: &Op) -> CheckError {
    ModelError::new(format!("{op:?} has no meaning here on a quasimodel")).into()
}
