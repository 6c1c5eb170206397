//! Resolves one node of an expression, from the denotations of its operands.
//!
//! Constructs that terms lack are rewritten: `count` to a sum, and an index that varies to a
//! `case`.

use super::{Array, Denotation, Resolver, ScopedNode, Suspension, cost, unsupported};
use crate::syntax::Name;
use crate::text::foreign::tree::NodeKind;
use crate::text::terms::{Arithmetic, Comparison, Domain, Head, Operator, TermId};
use smallvec::SmallVec;
use std::ops::{Range, RangeInclusive};

/// What can be indexed, and has known bounds.
enum Indexed {
    Array(Array),
    List(ScopedNode),
}

impl Resolver<'_> {
    pub(super) fn attempt(
        &mut self,
        with_scoped_memory: ScopedNode,
    ) -> Result<Denotation, Suspension> {
        let node = self.node(with_scoped_memory);
        let bytes = &node.bytes;
        let operand = |index: usize| with_scoped_memory.instance.scope(node.operands[index]);
        self.budget
            .spend(cost::EXPRESSION, "the instances of this module", bytes)?;
        let term = match &node.kind {
            NodeKind::Term(Head::Apply(Operator::Case))
                if self.has_set_as_result(with_scoped_memory)? =>
            {
                return Ok(Denotation::Set(with_scoped_memory));
            }
            NodeKind::Term(head) => {
                let mut operands = self.operand_terms(with_scoped_memory)?;
                self.number_mtypes(head, &mut operands, bytes)?;
                self.terms.add(head.clone(), &operands, bytes)
            }
            NodeKind::Quantified {
                quantifier,
                temporal,
            } => {
                let operands = self.operand_terms(with_scoped_memory)?;
                let path_formula = self.terms.apply(temporal.clone(), &operands, bytes);
                self.terms.apply(quantifier.clone(), &[path_formula], bytes)
            }
            NodeKind::Count => {
                let formulas = self.operand_terms(with_scoped_memory)?;
                self.count(&formulas, bytes)
            }
            NodeKind::In => self.inclusion(operand(0), operand(1), bytes)?,
            NodeKind::InInstance(body) => {
                let Denotation::Instance(instance) = self.denotation(operand(0))? else {
                    let message = "this is no instance of a module";
                    return Err(self.error_at(operand(0), message).into());
                };
                self.term(instance.scope(*body))?
            }
            NodeKind::Name(name) => return self.name(with_scoped_memory.instance, name, bytes),
            NodeKind::Field { separator, name } => {
                return self.map_selection(with_scoped_memory, operand(0), |this, owner| {
                    this.field(owner, operand(0), *separator, name, bytes)
                });
            }
            NodeKind::Index => {
                return self.map_selection(with_scoped_memory, operand(0), |this, array| {
                    this.index(array, with_scoped_memory, operand(0), operand(1))
                });
            }
            NodeKind::Set | NodeKind::Range => return Ok(Denotation::Set(with_scoped_memory)),
            NodeKind::List => return Ok(Denotation::List(with_scoped_memory)),
            NodeKind::Unsupported(feature) => return Err(unsupported(feature, bytes).into()),
        };
        Ok(Denotation::Term(term))
    }

    fn operand_terms(
        &mut self,
        with_scoped_memory: ScopedNode,
    ) -> Result<SmallVec<[TermId; 2]>, Suspension> {
        let mut terms = SmallVec::new();
        for &operand in &self.node(with_scoped_memory).operands {
            terms.push(self.term(with_scoped_memory.instance.scope(operand))?);
        }
        Ok(terms)
    }

    /// `count(a, b)` is `toint(a) + toint(b)`.
    fn count(&mut self, formulas: &[TermId], bytes: &Range<usize>) -> TermId {
        let mut summands = Vec::new();
        for &formula in formulas {
            summands.push(self.terms.apply(Arithmetic::ToInteger, &[formula], bytes));
        }
        let mut sum = summands[0];
        for &summand in &summands[1..] {
            sum = self.terms.apply(Arithmetic::Add, &[sum, summand], bytes);
        }
        sum
    }

    fn uninterpreted(
        &mut self,
        name: Name,
        arguments: &[TermId],
        bytes: &Range<usize>,
    ) -> Denotation {
        Denotation::Term(self.terms.add(Head::Call(name), arguments, bytes))
    }

    /// Resolves a field of `owner`, which stands for `denotation`.
    fn field(
        &mut self,
        denotation: Denotation,
        owner: ScopedNode,
        separator: char,
        field: &Name,
        bytes: &Range<usize>,
    ) -> Result<Denotation, Suspension> {
        let joined = |start: &str| Name::from(format!("{start}{separator}{}", field.as_str()));
        match denotation {
            Denotation::Instance(instance) if separator == '.' => {
                self.member_or_path(instance, field.clone(), bytes)
            }
            Denotation::Path(instance, start) => {
                let name = joined(start.as_str());
                match separator {
                    // A poll of a channel.
                    '?' => Ok(self.uninterpreted(name, &[], bytes)),
                    // Whether a process is at a label.
                    '@' => Ok(self.scalar(name.as_str().into(), Domain::Boolean, bytes)?),
                    ':' => self.remote_variable(instance, name, field, bytes),
                    _ => self.member_or_path(instance, name, bytes),
                }
            }
            // `a[i].field`, where `a` is not declared and `i` varies.
            Denotation::Term(element) if matches!(self.terms[element].head, Head::Call(_)) => {
                let name = joined(&self.terms.name(element));
                Ok(self.uninterpreted(name, &[], bytes))
            }
            _ => {
                let message = format!("this has no part `{separator}{}`", field.as_str());
                Err(self.error_at(owner, message).into())
            }
        }
    }

    /// Resolves `whole`, which is `array[index]`, where `array` stands for `denotation`.
    fn index(
        &mut self,
        denotation: Denotation,
        whole: ScopedNode,
        array: ScopedNode,
        index: ScopedNode,
    ) -> Result<Denotation, Suspension> {
        let index_term = self.term(index)?;
        let index_term = self.mtype_as_number(index_term, &self.node(index).bytes)?;
        let constant_index = self.constant_integer(index_term);
        let bytes = &self.node(whole).bytes;
        let indexed = match denotation {
            Denotation::Array(array) => Indexed::Array(array),
            Denotation::List(list) => Indexed::List(list),
            Denotation::Path(instance, name) => {
                let Some(constant) = constant_index else {
                    return Ok(self.uninterpreted(name, &[index_term], bytes));
                };
                let element_name = format!("{}[{constant}]", name.as_str());
                return self.member_or_path(instance, element_name.into(), bytes);
            }
            _ => return Err(self.error_at(array, "this is no array").into()),
        };
        let Some(constant) = constant_index else {
            return self.select_by_cases(whole, &indexed, index_term);
        };
        let indices = self.indices(&indexed);
        if !indices.contains(&constant) {
            let (low, high) = indices.into_inner();
            let message = format!("the index {constant} is outside {low}..{high}");
            return Err(self.error_at(index, message).into());
        }
        self.element(&indexed, constant, bytes)
    }

    fn indices(&self, indexed: &Indexed) -> RangeInclusive<i64> {
        match indexed {
            Indexed::Array(array) => array.indices.clone(),
            Indexed::List(list) => 0..=self.node(*list).operands.len() as i64 - 1,
        }
    }

    fn element(
        &mut self,
        indexed: &Indexed,
        index: i64,
        bytes: &Range<usize>,
    ) -> Result<Denotation, Suspension> {
        debug_assert!(self.indices(indexed).contains(&index));
        match indexed {
            Indexed::Array(array) => self.array_element(array, index, bytes),
            Indexed::List(list) => {
                let element = self.node(*list).operands[index as usize];
                self.denotation(list.instance.scope(element))
            }
        }
    }

    /// `a[i]` is `case i = 0 : a[0]; i = 1 : a[1]; esac`, which has no value outside the bounds.
    fn select_by_cases(
        &mut self,
        whole: ScopedNode,
        indexed: &Indexed,
        index: TermId,
    ) -> Result<Denotation, Suspension> {
        let bytes = &self.node(whole).bytes;
        let (mut first, mut last) = self.indices(indexed).into_inner();
        if let Some(&Domain::Range(low, high)) = self.terms.domains.get(&index)
            && low <= last
            && first <= high
        {
            first = first.max(low);
            last = last.min(high);
        }
        let nodes = usize::try_from(last.abs_diff(first))
            .unwrap_or(usize::MAX)
            .saturating_mul(cost::SELECTED_ELEMENT);
        self.budget.spend(nodes, "this index", bytes)?;

        let mut choices = Vec::new();
        for value in first..=last {
            let element = self.element(indexed, value, bytes)?;
            let constant = self.terms.integer(value, bytes);
            let condition = self
                .terms
                .apply(Comparison::Equal, &[index, constant], bytes);
            choices.push((condition, element));
        }
        self.select(whole, choices)
    }

    /// Resolves `whole` by applying `step` to what its `part` stands for. If that is a selection,
    /// as `a[i]` is in `a[i].v`, the step applies to each choice.
    fn map_selection(
        &mut self,
        whole: ScopedNode,
        part: ScopedNode,
        mut step: impl FnMut(&mut Self, Denotation) -> Result<Denotation, Suspension>,
    ) -> Result<Denotation, Suspension> {
        let selection = match self.denotation(part)? {
            Denotation::Selection(selection) => selection,
            single => return step(self, single),
        };
        let nodes = selection.len().saturating_mul(cost::SELECTED_ELEMENT);
        self.budget
            .spend(nodes, "this index", &self.node(whole).bytes)?;
        let mut choices = Vec::new();
        for (condition, choice) in selection.iter() {
            choices.push((*condition, step(self, choice.clone())?));
        }
        self.select(whole, choices)
    }

    /// A `case` of `choices` that are values, or else one flat selection.
    fn select(
        &mut self,
        whole: ScopedNode,
        choices: Vec<(TermId, Denotation)>,
    ) -> Result<Denotation, Suspension> {
        let bytes = &self.node(whole).bytes;
        let is_value =
            |choice: &Denotation| matches!(choice, Denotation::Term(_) | Denotation::Path(..));
        if !choices.iter().all(|(_, choice)| is_value(choice)) {
            let mut flat = Vec::new();
            for (outer, choice) in choices {
                let Denotation::Selection(nested) = choice else {
                    flat.push((outer, choice));
                    continue;
                };
                self.budget.spend(nested.len(), "this index", bytes)?;
                for (inner, choice) in nested.iter() {
                    let both = self.terms.apply(Operator::And, &[outer, *inner], bytes);
                    flat.push((both, choice.clone()));
                }
            }
            return Ok(Denotation::Selection(flat.into()));
        }
        let mut branches = Vec::new();
        for (condition, choice) in choices {
            branches.push(condition);
            branches.push(self.require_term(choice, whole)?);
        }
        let selection = self.terms.apply(Operator::Case, &branches, bytes);
        Ok(Denotation::Term(selection))
    }
}
