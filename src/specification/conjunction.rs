//! What a specification says as a whole: the conjunction of its requirements, with their variables.
//!
//! The logic is type-erased here, as in [`Decider`]. The analysis stands on both, and a caller's
//! crate then neither recompiles the search nor gets it unoptimised in a debug build.

use super::AnyRequirement;
use super::states::States;
use super::values::{Evaluator, unquote_values};
use crate::calculus::{AnyLogic, AnyModel};
use crate::model::CheckError;
use crate::run::{Interrupt, Run};
use crate::syntax::{Error, ErrorKind, Expr, Grammar, Name, Op, PostOrder, Text, shortened};
use crate::tableau::{Decider, failed_check};
use crate::text::{Export, ExportedRequirement, FormulaForms, Syntax, Value, Variables};
use crate::util::hash::Map;
use std::any::Any;
use std::collections::BTreeMap;
use std::sync::Arc;

/// In an explanation, a requirement without a name goes by its line if its text is this long.
const MAX_CAPTION_CHARS: usize = 100;

/// The conjunction of some requirements, with their variables.
#[derive(Clone)]
pub(super) struct Conjunction {
    pub(super) stated: FormulaForms,
    /// `None` if the text has no comparison. Texts that were read together share their variables.
    variables: Option<Arc<Variables>>,
    /// Whether uninterpreted terms may take any values in a model.
    pub(super) is_abstracted: bool,
    /// The requirements that frozen variables do not change. They say what counts as a model, so
    /// they stay outside a negation or an implication.
    pub(super) assumptions: Vec<AnyRequirement>,
}

impl Conjunction {
    pub(super) fn new(requirements: &[AnyRequirement], variables: Option<Arc<Variables>>) -> Self {
        let conjuncts = requirements.iter().map(|requirement| &requirement.stated);
        let formula = Expr::conjunction(conjuncts.clone().map(|stated| &stated.encoded));
        let symbolic = if variables.is_some() {
            Expr::conjunction(conjuncts.map(|stated| &stated.symbolic))
        } else {
            formula.clone()
        };
        Self {
            stated: FormulaForms {
                encoded: formula,
                symbolic,
            },
            variables,
            is_abstracted: false,
            assumptions: Vec::new(),
        }
    }

    /// The conjunction of other requirements over the same variables.
    pub(super) fn with_requirements(&self, requirements: &[AnyRequirement]) -> Self {
        Self {
            is_abstracted: self.is_abstracted,
            assumptions: self.assumptions.clone(),
            ..Self::new(requirements, self.variables.clone())
        }
    }

    /// Whether the formula is the `&` of the very formulas of `requirements`, grouped from the
    /// left.
    pub(super) fn has_shape_of(&self, requirements: &[AnyRequirement]) -> bool {
        let mut rest = &self.stated.encoded;
        let Some((first, others)) = requirements.split_first() else {
            return *rest.op() == Op::True;
        };
        for requirement in others.iter().rev() {
            match (rest.op(), rest.operands()) {
                (Op::And, [left, right])
                    if right.address() == requirement.stated.encoded.address() =>
                {
                    rest = left;
                }
                _ => return false,
            }
        }
        rest.address() == first.stated.encoded.address()
    }

    pub(super) fn negation(&self) -> FormulaForms {
        let negation = FormulaForms {
            encoded: !&self.stated.encoded,
            symbolic: !&self.stated.symbolic,
        };
        assuming(&self.assumptions, negation)
    }

    /// `requirements`, and after them the assumptions that they lack.
    pub(super) fn with_assumptions(
        &self,
        mut requirements: Vec<AnyRequirement>,
    ) -> Vec<AnyRequirement> {
        for assumption in &self.assumptions {
            let is_same = |other: &AnyRequirement| other.key() == assumption.key();
            if !requirements.iter().any(is_same) {
                requirements.push(assumption.clone());
            }
        }
        requirements
    }

    /// `self op other`, for a binary connective.
    pub(super) fn joined(&self, op: &Op, other: &Self) -> Result<Self, Error> {
        if !self.can_join(other) {
            let error = Error::new(
                ErrorKind::OutsideLogic,
                "the two specifications do not share their variables",
            );
            return Err(error.with_hint("read them with `Reader::read_together`"));
        }
        let join =
            |left: &Expr, right: &Expr| Expr::node(op.clone(), [left.clone(), right.clone()]);
        let joined = FormulaForms {
            encoded: join(&self.stated.encoded, &other.stated.encoded),
            symbolic: join(&self.stated.symbolic, &other.stated.symbolic),
        };
        let mut assumptions = self.assumptions.clone();
        for assumption in &other.assumptions {
            // Texts that were read together have the same assumption.
            let is_same =
                |known: &AnyRequirement| known.stated.encoded == assumption.stated.encoded;
            if !assumptions.iter().any(is_same) {
                assumptions.push(assumption.clone());
            }
        }
        Ok(Self {
            stated: assuming(&assumptions, joined),
            assumptions,
            variables: self.variables.clone().or_else(|| other.variables.clone()),
            is_abstracted: self.is_abstracted || other.is_abstracted,
        })
    }

    /// Whether each atom means the same in both conjunctions.
    fn can_join(&self, other: &Self) -> bool {
        match (&self.variables, &other.variables) {
            (Some(left), Some(right)) => Arc::ptr_eq(left, right),
            (Some(variables), None) => !other.has_atom_reserved_by(variables),
            (None, Some(variables)) => !self.has_atom_reserved_by(variables),
            (None, None) => true,
        }
    }

    fn has_atom_reserved_by(&self, variables: &Variables) -> bool {
        PostOrder::new(&self.stated.encoded)
            .iter()
            .any(|entry| matches!(entry.expr.op(), Op::Atom(atom) if variables.reserves(atom)))
    }

    pub(super) fn uninterpreted(&self) -> Vec<&Name> {
        let Some(variables) = &self.variables else {
            return Vec::new();
        };
        let cone = variables.cone(&self.stated.symbolic, &self.stated.encoded);
        variables.uninterpreted(&cone).collect()
    }

    /// A model that has passed its check, on its values too, or `None` if the conjunction is
    /// unsatisfiable.
    pub(super) fn find_model(
        &self,
        decider: Decider<'_>,
        run: &mut Run,
    ) -> Result<Option<AnyModel>, Interrupt> {
        match decider.find_model(&self.stated.encoded, run)? {
            Some(model) => self.with_values(decider.logic, model, run).map(Some),
            None => Ok(None),
        }
    }

    /// Turns a model over atoms into a model with values, and checks it on those values.
    pub(super) fn with_values(
        &self,
        logic: &dyn AnyLogic,
        model: AnyModel,
        run: &mut Run,
    ) -> Result<AnyModel, Interrupt> {
        let Some(evaluator) = self.evaluator(logic) else {
            return Ok(model);
        };
        evaluator
            .assign_values(&*model.0, run)
            .map(AnyModel)
            .map_err(failed_check)
    }

    /// Whether the conjunction holds in a model with values.
    pub(super) fn check(
        &self,
        logic: &dyn AnyLogic,
        model: &dyn Any,
        run: &mut Run,
    ) -> Result<bool, CheckError> {
        match self.evaluator(logic) {
            Some(evaluator) => evaluator.check(model, run),
            None => logic.check(model, &self.stated.encoded, run),
        }
    }

    /// `None` if there are no variables, and so no values.
    fn evaluator<'a>(&'a self, logic: &'a dyn AnyLogic) -> Option<Evaluator<'a>> {
        let variables = self.variables.as_deref()?;
        Some(Evaluator::new(
            variables,
            &self.stated,
            self.is_abstracted,
            logic,
        ))
    }

    /// For each state of `model`, the values of the variables that are not Boolean.
    pub(super) fn values(&self, model: &dyn Any) -> Vec<BTreeMap<Name, Value>> {
        let Some(variables) = &self.variables else {
            return Vec::new();
        };
        let Ok(states) = States::of(model) else {
            return Vec::new();
        };
        let mut values_by_state = Vec::with_capacity(states.valuations().len());
        for valuation in states.valuations() {
            let mut values = BTreeMap::new();
            for (atom, truth) in valuation.iter() {
                if truth && let Some((quantity, value)) = variables.assignment(atom) {
                    values.insert(variables.name(quantity).clone(), value);
                }
            }
            values_by_state.push(values);
        }
        values_by_state
    }

    /// The text of a model, without quotes round its values.
    pub(super) fn unquote_values(&self, text: String) -> String {
        match &self.variables {
            Some(variables) => unquote_values(&text, variables),
            None => text,
        }
    }

    /// The symbolic form of `stated`, with each placeholder named by the text of its comparison.
    pub(super) fn readable_symbolic(&self, stated: &FormulaForms) -> Expr {
        match &self.variables {
            Some(variables) => variables.with_comparison_texts(&stated.symbolic),
            None => stated.symbolic.clone(),
        }
    }

    /// What `requirement` says, in the native syntax.
    pub(super) fn wording(&self, requirement: &AnyRequirement, grammar: &Grammar) -> String {
        Text::new(&self.readable_symbolic(&requirement.stated), grammar).to_string()
    }

    /// What an explanation calls the formula of each requirement. Of requirements with one formula,
    /// the first counts.
    pub(super) fn captions(
        &self,
        requirements: &[&AnyRequirement],
        grammar: &Grammar,
        run: &mut Run,
    ) -> Result<Map<Expr, String>, Interrupt> {
        let mut captions = Map::default();
        for requirement in requirements {
            let caption = self.caption(requirement, grammar, run)?;
            captions
                .entry(requirement.stated.encoded.clone())
                .or_insert(caption);
        }
        Ok(captions)
    }

    /// The name of `requirement`; or else its text, or its line if the text is long.
    fn caption(
        &self,
        requirement: &AnyRequirement,
        grammar: &Grammar,
        run: &mut Run,
    ) -> Result<String, Interrupt> {
        run.step(MAX_CAPTION_CHARS)?;
        let has_line = requirement.location.is_some();
        // Printing reads the whole formula, and many requirements may share a large definition.
        let is_large = has_more_nodes_than(&requirement.stated.symbolic, MAX_CAPTION_CHARS);
        if requirement.name.is_some() || (is_large && has_line) {
            return Ok(requirement.title(grammar));
        }
        // This counts the steps that printing takes.
        run.post_order(&requirement.stated.symbolic)?;
        let symbolic = self.readable_symbolic(&requirement.stated);
        let text = shortened(&Text::new(&symbolic, grammar), MAX_CAPTION_CHARS);
        let is_long = text.chars().count() >= MAX_CAPTION_CHARS;
        Ok(if is_long && has_line {
            requirement.title(grammar)
        } else {
            text
        })
    }

    pub(super) fn to_text(
        &self,
        requirements: &[&AnyRequirement],
        grammar: &Grammar,
        syntax: Syntax,
    ) -> Result<String, Error> {
        let mut statements: Vec<ExportedRequirement<'_>> = requirements
            .iter()
            .map(|requirement| ExportedRequirement {
                name: requirement.name.as_ref(),
                stated: &requirement.stated,
            })
            .collect();
        if statements.is_empty() {
            // No syntax has an empty list, so write the empty conjunction, `true`.
            statements.push(ExportedRequirement {
                name: None,
                stated: &self.stated,
            });
        }
        let export = Export {
            statements,
            variables: self.variables.as_deref(),
            grammar,
            uninterpreted: self.uninterpreted(),
        };
        export.text(syntax)
    }
}

/// Whether `expr`, written out in full, has more than `count` nodes. It looks at no more than that.
fn has_more_nodes_than(expr: &Expr, count: usize) -> bool {
    let mut stack = vec![expr];
    for _ in 0..count {
        let Some(node) = stack.pop() else {
            return false;
        };
        stack.extend(node.operands());
    }
    !stack.is_empty()
}

/// The conjunction of `stated` and the `assumptions`.
fn assuming(assumptions: &[AnyRequirement], mut stated: FormulaForms) -> FormulaForms {
    for assumption in assumptions {
        stated.encoded = stated.encoded & assumption.stated.encoded.clone();
        stated.symbolic = stated.symbolic & assumption.stated.symbolic.clone();
    }
    stated
}
