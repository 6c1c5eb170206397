//! A first-order rule with its formulas, and the type of both erased, so that the framework is compiled once.

use super::formulas::{Names, Owner};
use super::{FirstOrderRule, Formulas, Kind, Neighbour, Operator, Structure};
use crate::budget::{Interrupt, Run};
use crate::calculus::{Extension, Internal, Sense, Witness};
use crate::dag::{FormulaSet, Id, Skeleton, View};
use crate::saturation::Expansion;
use crate::syntax::{Expr, Name};
use std::ops::{Deref, DerefMut};

type Show<'a> = &'a dyn Fn(&Kind, bool) -> (String, Vec<Id>);

/// Each method is that of the same name in [`Formulas`] or [`FirstOrderRule`], unless it says otherwise.
/// Connectives and temporal operators are those of the [`Skeleton`] that it dereferences to.
pub(super) trait Language: DerefMut<Target = Skeleton> + Send {
    fn kind(&mut self, kind: Kind) -> Id;
    /// As `kind`, for a formula that costs nothing to choose.
    fn mark(&mut self, kind: Kind) -> Id;
    /// The formula with this operator, if it has been made.
    fn find_kind(&self, kind: Kind) -> Option<Id>;
    fn as_kind(&self, formula: Id) -> Option<(&Kind, bool)>;
    fn everyone(&mut self, formula: Id) -> Id;
    fn of(&mut self, object: usize, formula: Id) -> Id;
    /// The members that are part of the [context](Kind::is_context).
    fn context(&self, state: &FormulaSet) -> FormulaSet;
    /// A further formula, unless it has new objects or role assertions: what has been expanded would miss those.
    fn lowered(&mut self, expr: &Expr, names: &mut Names, run: &mut Run) -> Result<Extension, Interrupt>;
    /// The sense of a formula, if it has one; or else its operator of the framework.
    fn sense(&self, formula: Id) -> Result<Option<Sense>, &Kind>;
    fn text(&self, formula: Id, show: Show<'_>) -> String;

    /// The rule's `expand`.
    fn expand_first_order(&mut self, formula: Id) -> Expansion;
    /// The rule's `relation`, for a formula that negates one of its operators.
    fn relation(&self, formula: Id) -> Option<&Name>;
    fn neighbours(&mut self, of: &FormulaSet) -> Vec<Neighbour>;
    fn blame(&mut self, of: &FormulaSet, index: usize, demands: &FormulaSet) -> FormulaSet;
    fn consequences(&mut self, object: usize, formula: Id) -> Vec<Id>;
    fn cuts(&self) -> Id;
    fn conflict(&mut self, types: &[&FormulaSet], run: &mut Run) -> Result<Option<[FormulaSet; 2]>, Interrupt>;
    fn structure(&mut self, graph: &Witness<'_, FormulaSet>, run: &mut Run) -> Result<Structure, Interrupt>;
}

pub(super) struct Typed<R: FirstOrderRule> {
    pub(super) formulas: Formulas<R::Operator>,
    pub(super) rule: R,
}

impl<R: FirstOrderRule> Deref for Typed<R> {
    type Target = Skeleton;

    fn deref(&self) -> &Skeleton {
        &self.formulas.skeleton
    }
}

impl<R: FirstOrderRule> DerefMut for Typed<R> {
    fn deref_mut(&mut self) -> &mut Skeleton {
        &mut self.formulas.skeleton
    }
}

impl<R: FirstOrderRule> Language for Typed<R> {
    fn kind(&mut self, kind: Kind) -> Id {
        self.formulas.kind(kind)
    }

    fn mark(&mut self, kind: Kind) -> Id {
        self.formulas.own_costing(Operator::of_framework(kind), [0, 0])
    }

    fn find_kind(&self, kind: Kind) -> Option<Id> {
        self.formulas.find_own(Operator::of_framework(kind))
    }

    fn as_kind(&self, formula: Id) -> Option<(&Kind, bool)> {
        self.formulas.as_kind(formula)
    }

    fn everyone(&mut self, formula: Id) -> Id {
        self.formulas.everyone(formula)
    }

    fn of(&mut self, object: usize, formula: Id) -> Id {
        self.formulas.of(object, formula)
    }

    fn context(&self, state: &FormulaSet) -> FormulaSet {
        let is_context = |&formula: &Id| self.as_kind(formula).is_some_and(|(kind, sign)| kind.is_context(sign));
        state.iter().filter(is_context).collect()
    }

    fn lowered(&mut self, expr: &Expr, names: &mut Names, run: &mut Run) -> Result<Extension, Interrupt> {
        let Self { formulas, rule } = self;
        if let Some(extension) = rule.lower_sentence(Internal, formulas, expr, run)? {
            return Ok(extension);
        }
        let known = (names.objects.len(), names.assertions);
        let lowered = formulas.lower_modal(expr, rule, names, run)?;
        Ok(match formulas.closed(&lowered, run) {
            _ if known != (names.objects.len(), names.assertions) => Extension::Outgrown,
            sentence if lowered.is_open => Extension::Existential(sentence),
            sentence => Extension::Added(sentence),
        })
    }

    fn sense(&self, formula: Id) -> Result<Option<Sense>, &Kind> {
        match self.formulas.sense(formula) {
            Ok(sense) => Ok(Some(sense)),
            Err(Operator(Owner::Rule(operator))) => Ok(self.rule.sense(Internal, operator)),
            Err(Operator(Owner::Framework(kind))) => Err(kind),
        }
    }

    fn text(&self, formula: Id, show: Show<'_>) -> String {
        self.formulas.show(formula, |Operator(owner), sign| match owner {
            Owner::Rule(operator) => self.rule.show(operator, sign),
            Owner::Framework(kind) => show(kind, sign),
        })
    }

    fn expand_first_order(&mut self, formula: Id) -> Expansion {
        self.rule.expand(&mut self.formulas, formula)
    }

    fn relation(&self, formula: Id) -> Option<&Name> {
        let (operator, false) = self.formulas.as_first_order(formula)? else { return None };
        self.rule.relation(operator)
    }

    fn neighbours(&mut self, of: &FormulaSet) -> Vec<Neighbour> {
        self.rule.neighbours(&mut self.formulas, of)
    }

    fn blame(&mut self, of: &FormulaSet, index: usize, demands: &FormulaSet) -> FormulaSet {
        self.rule.blame(&mut self.formulas, of, index, demands)
    }

    fn consequences(&mut self, object: usize, formula: Id) -> Vec<Id> {
        self.rule.consequences(&mut self.formulas, object, formula)
    }

    fn cuts(&self) -> Id {
        self.rule.cuts(Internal)
    }

    fn conflict(&mut self, types: &[&FormulaSet], run: &mut Run) -> Result<Option<[FormulaSet; 2]>, Interrupt> {
        self.rule.conflict(Internal, &mut self.formulas, types, run)
    }

    fn structure(&mut self, graph: &Witness<'_, FormulaSet>, run: &mut Run) -> Result<Structure, Interrupt> {
        self.rule.structure(Internal, &mut self.formulas, graph, run)
    }
}

impl dyn Language + '_ {
    /// Whether `formula` has one of the rule's operators at its top.
    pub(super) fn is_first_order(&self, formula: Id) -> bool {
        matches!(self.view(formula), View::Own(..)) && self.as_kind(formula).is_none()
    }
}
