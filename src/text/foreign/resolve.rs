//! From expressions to terms: names are looked up, and definitions and parameters put in.
//!
//! A definition may name others to any depth, so nothing recurses. An attempt at an expression
//! that finds a part without a meaning *pauses*; that part is resolved, and the attempt is repeated.

use super::meaning::{Array, Instance, InstanceId, Meaning, Site, unsupported};
use super::program::Program;
use super::tree::{Form, Node};
use crate::syntax::{Error, Name};
use crate::text::allowance::Allowance;
use crate::text::terms::{Arithmetic, Comparison, Domain, Head, Operator, TermId, Terms};
use crate::text::{Syntax, Warning};
use crate::util::hash::{Map, Set};
use smallvec::SmallVec;
use std::ops::Range;

pub(super) struct Resolver<'a> {
    pub(super) text: &'a str,
    pub(super) program: &'a Program,
    pub(super) syntax: Syntax,
    pub(super) allowance: &'a mut Allowance,
    pub(super) terms: Terms,
    /// The first are those of the texts' main modules.
    pub(super) instances: Vec<Instance>,
    pub(super) variables: Map<(InstanceId, Name), Meaning>,
    /// `None` while it waits for a part.
    pub(super) meanings: Map<Site, Option<Result<Meaning, Error>>>,
    pub(super) warnings: Vec<Warning>,
    /// The undeclared names that might be something else.
    pub(super) doubtful: Vec<(Name, Range<usize>)>,
}

pub(super) enum Pause {
    Needs(Site),
    Fails(Error),
}

impl From<Error> for Pause {
    fn from(error: Error) -> Self {
        Self::Fails(error)
    }
}

impl Resolver<'_> {
    /// Repeats `attempt` until it has all that it needs.
    pub(super) fn complete<T>(
        &mut self,
        mut attempt: impl FnMut(&mut Self) -> Result<T, Pause>,
    ) -> Result<T, Error> {
        loop {
            match attempt(self) {
                Ok(value) => return Ok(value),
                Err(Pause::Fails(error)) => return Err(error),
                Err(Pause::Needs(site)) => self.resolve(site),
            }
        }
    }

    fn resolve(&mut self, root: Site) {
        let mut stack = vec![root];
        let tree = &self.program.tree;
        while let Some(&site @ (instance, node)) = stack.last() {
            match self.meanings.get(&site) {
                Some(Some(_)) => drop(stack.pop()),
                Some(None) => match self.attempt(site) {
                    Err(Pause::Needs(part)) => stack.push(part),
                    Ok(meaning) => drop(self.meanings.insert(site, Some(Ok(meaning)))),
                    Err(Pause::Fails(error)) => drop(self.meanings.insert(site, Some(Err(error)))),
                },
                None => {
                    self.meanings.insert(site, None);
                    stack.extend(
                        tree[node]
                            .operands
                            .iter()
                            .rev()
                            .map(|&operand| (instance, operand)),
                    );
                }
            }
        }
    }

    pub(super) fn known(&self, site: Site) -> Result<Meaning, Pause> {
        match self.meanings.get(&site) {
            Some(Some(outcome)) => Ok(outcome.clone()?),
            Some(None) => Err(self
                .refuse(site, "this is defined in terms of itself")
                .into()),
            None => Err(Pause::Needs(site)),
        }
    }

    fn refuse(&self, (_, node): Site, message: &str) -> Error {
        Error::syntax(message).spanning(self.program.tree[node].bytes.clone())
    }

    pub(super) fn term(&mut self, site: Site) -> Result<TermId, Pause> {
        let meaning = self.known(site)?;
        Ok(self.as_term(meaning, site)?)
    }

    fn as_term(&mut self, meaning: Meaning, site: Site) -> Result<TermId, Error> {
        Err(match meaning {
            Meaning::Term(term) => return Ok(term),
            Meaning::Path(instance, name) => {
                return Ok(self.undeclared(instance, &name, &self.program.tree[site.1].bytes));
            }
            Meaning::Set(_) => self
                .refuse(site, "a set stands where one value must")
                .with_hint("write `x in {a, b}`"),
            Meaning::List(_) | Meaning::Array(_) => {
                self.refuse(site, "an array stands where one value must")
            }
            Meaning::Instance(_) => self.refuse(
                site,
                "a whole module or structure stands where one value must",
            ),
        })
    }

    fn attempt(&mut self, site @ (instance, node): Site) -> Result<Meaning, Pause> {
        let Node {
            form,
            operands,
            bytes,
            ..
        } = &self.program.tree[node];
        self.allowance
            .spend(1, &"the instances of this module", bytes)?;
        let mut terms = || {
            operands
                .iter()
                .map(|&operand| self.term((instance, operand)))
                .collect::<Result<SmallVec<[_; 2]>, _>>()
        };
        Ok(Meaning::Term(match form {
            Form::Term(head) => {
                let operands = terms()?;
                self.terms.add(head.clone(), &operands, bytes)
            }
            Form::Quantified(quantifier, op) => {
                let operands = terms()?;
                let path = self
                    .terms
                    .apply(Operator::plain(op.clone()), &operands, bytes);
                self.terms
                    .apply(Operator::plain(quantifier.clone()), &[path], bytes)
            }
            Form::Count => {
                let truths = terms()?;
                let mut apply = |arithmetic, operands: &[TermId]| {
                    self.terms
                        .apply(Operator::Arithmetic(arithmetic), operands, bytes)
                };
                let digits: Vec<TermId> = truths
                    .iter()
                    .map(|&truth| apply(Arithmetic::ToInteger, &[truth]))
                    .collect();
                digits[1..].iter().fold(digits[0], |sum, &digit| {
                    apply(Arithmetic::Add, &[sum, digit])
                })
            }
            Form::In => self.membership((instance, operands[0]), (instance, operands[1]), bytes)?,
            Form::Name(name) => return self.name(instance, name, bytes),
            Form::Field(mark, field) => {
                return self.field((instance, operands[0]), *mark, field, bytes);
            }
            Form::Index => {
                return self.index(site, (instance, operands[0]), (instance, operands[1]));
            }
            Form::Set | Form::Range => return Ok(Meaning::Set(site)),
            Form::List => return Ok(Meaning::List(site)),
            Form::Unsupported(feature) => return Err(unsupported(feature, bytes).into()),
        }))
    }

    fn field(
        &mut self,
        whole: Site,
        mark: char,
        field: &Name,
        bytes: &Range<usize>,
    ) -> Result<Meaning, Pause> {
        match self.known(whole)? {
            Meaning::Instance(instance) if mark == '.' => {
                self.member_or_path(instance, field.clone(), bytes)
            }
            Meaning::Path(instance, start) => {
                let name = Name::from(format!("{}{mark}{}", start.as_str(), field.as_str()));
                match mark {
                    '?' => Ok(Meaning::Term(self.terms.add(Head::Call(name), &[], bytes))),
                    '@' => Ok(self.scalar(name.as_str().into(), Domain::Boolean, bytes)?),
                    _ => self.member_or_path(instance, name, bytes),
                }
            }
            // It is a part of an element of an array that is not declared, at an index that varies.
            Meaning::Term(element) if matches!(self.terms[element].head, Head::Call(_)) => {
                let name = format!("{}{mark}{}", self.terms.name(element), field.as_str());
                Ok(Meaning::Term(self.terms.add(
                    Head::Call(name.into()),
                    &[],
                    bytes,
                )))
            }
            _ => Err(self
                .refuse(
                    whole,
                    &format!("this has no part `{mark}{}`", field.as_str()),
                )
                .into()),
        }
    }

    fn index(&mut self, site: Site, array: Site, index: Site) -> Result<Meaning, Pause> {
        let tree = &self.program.tree;
        let whole = self.known(array)?;
        let term = self.term(index)?;
        let bytes = &tree[site.1].bytes;
        let (low, high) = match &whole {
            Meaning::Array(Array { indices, .. }) => *indices,
            Meaning::List((_, list)) => (0, tree[*list].operands.len() as i64 - 1),
            Meaning::Path(instance, name) => {
                return match self.integer(term) {
                    Some(place) => self.member_or_path(
                        *instance,
                        format!("{}[{place}]", name.as_str()).into(),
                        bytes,
                    ),
                    None => Ok(Meaning::Term(self.terms.add(
                        Head::Call(name.clone()),
                        &[term],
                        bytes,
                    ))),
                };
            }
            _ => return Err(self.refuse(array, "this is no array").into()),
        };
        let element = |resolver: &mut Self, place: i64| match &whole {
            Meaning::List((instance, list)) => {
                resolver.known((*instance, tree[*list].operands[place as usize]))
            }
            Meaning::Array(array) => resolver.element(array, place, bytes),
            other => Ok(other.clone()),
        };
        match self.integer(term) {
            Some(place) if (low..=high).contains(&place) => return element(self, place),
            Some(place) => {
                return Err(self
                    .refuse(
                        index,
                        &format!("the index {place} is outside {low}..{high}"),
                    )
                    .into());
            }
            None => {}
        }
        // An index that varies selects by cases, and has no value outside the bounds.
        let (first, last) = match self.terms.domains.get(&term) {
            Some(&Domain::Range(least, most)) if least <= high && low <= most => {
                (low.max(least), high.min(most))
            }
            _ => (low, high),
        };
        self.allowance.spend(
            usize::try_from(last.abs_diff(first))
                .unwrap_or(usize::MAX)
                .saturating_mul(8),
            &"this index",
            bytes,
        )?;
        let mut branches = Vec::new();
        for place in first..=last {
            let value = element(self, place)?;
            let constant = self.terms.integer(place, bytes);
            if matches!(
                value,
                Meaning::Array(_) | Meaning::List(_) | Meaning::Instance(_)
            ) {
                return Err(unsupported(
                    "indices that vary, other than the last of a name,",
                    bytes,
                )
                .into());
            }
            branches.push(self.terms.apply(
                Operator::Compare(Comparison::Equal),
                &[term, constant],
                bytes,
            ));
            branches.push(self.as_term(value, site)?);
        }
        Ok(Meaning::Term(self.terms.apply(
            Operator::Case,
            &branches,
            bytes,
        )))
    }

    /// `a in {b, 1..3}` is `a = b | a >= 1 & a <= 3`.
    fn membership(
        &mut self,
        member: Site,
        set: Site,
        bytes: &Range<usize>,
    ) -> Result<TermId, Pause> {
        let tree = &self.program.tree;
        let member = self.term(member)?;
        let mut alternatives = Vec::new();
        let mut stack = vec![set];
        let mut seen = Set::default();
        while let Some(site) = stack.pop() {
            self.allowance.spend(2, &"this set", bytes)?;
            let Meaning::Set(set @ (instance, node)) = self.known(site)? else {
                let other = self.term(site)?;
                alternatives.push(self.terms.apply(
                    Operator::Compare(Comparison::Equal),
                    &[member, other],
                    bytes,
                ));
                continue;
            };
            match (&tree[node].form, &tree[node].operands[..]) {
                _ if !seen.insert(set) => {}
                (Form::Range, &[low, high]) => {
                    let low = self.term((instance, low))?;
                    let high = self.term((instance, high))?;
                    // A range has only integers.
                    let member =
                        self.terms
                            .apply(Operator::Arithmetic(Arithmetic::Whole), &[member], bytes);
                    let above = self.terms.apply(
                        Operator::Compare(Comparison::AtLeast),
                        &[member, low],
                        bytes,
                    );
                    let below = self.terms.apply(
                        Operator::Compare(Comparison::AtMost),
                        &[member, high],
                        bytes,
                    );
                    alternatives.push(self.terms.apply(Operator::And, &[above, below], bytes));
                }
                (_, members) => {
                    stack.extend(members.iter().rev().map(|&member| (instance, member)))
                }
            }
        }
        let any = alternatives
            .into_iter()
            .reduce(|any, next| self.terms.apply(Operator::Or, &[any, next], bytes));
        Ok(any.unwrap_or_else(|| self.terms.truth(false, bytes)))
    }
}
