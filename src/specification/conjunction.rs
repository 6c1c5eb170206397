//! What a specification says as a whole. Nothing here is generic, so it is compiled once for all logics.

use super::states::States;
use super::values::Valuer;
use crate::calculus::{AnyLogic, AnyModel};
use crate::model::CheckError;
use crate::run::{Interrupt, Reason, Run};
use crate::syntax::{Error, ErrorKind, Expr, Grammar, Location, Name, Op, PostOrder};
use crate::syntax::{Text, shortened};
use crate::tableau::Decider;
use crate::text::{Export, Stated, Statement};
use crate::text::{Syntax, Value, Variables};
use crate::util::hash::{Map, Set};
use std::any::Any;
use std::collections::BTreeMap;
use std::sync::Arc;

/// In characters.
const LONGEST_CAPTION: usize = 100;

/// A [`NamedRequirement`](super::NamedRequirement) without its logic.
#[derive(Clone)]
pub(super) struct Entry {
    pub(super) name: Option<Name>,
    pub(super) location: Option<Location>,
    pub(super) stated: Stated,
}

impl Entry {
    pub(super) fn unnamed(stated: Stated) -> Self {
        Self {
            name: None,
            location: None,
            stated,
        }
    }

    /// Its name, or else its line, or else what it says.
    pub(super) fn title(&self, grammar: &Grammar) -> String {
        match (&self.name, &self.location) {
            (Some(name), _) => name.as_str().into(),
            (None, Some(location)) => format!("line {}", location.line),
            (None, None) => Text::new(&self.stated.formula, grammar).to_string(),
        }
    }
}

/// Those of `entries` that are among the `chosen`, which may be copies.
pub(super) fn among(entries: &[&Entry], chosen: &[&Entry]) -> Vec<Entry> {
    let key = |own: &Entry| {
        (
            own.location.as_ref().map(|location| location.bytes.start),
            own.name.clone(),
            own.stated.formula.clone(),
        )
    };
    let chosen: Set<_> = chosen.iter().map(|own| key(own)).collect();
    entries
        .iter()
        .filter(|own| chosen.contains(&key(own)))
        .map(|&own| own.clone())
        .collect()
}

/// The conjunction of some requirements, with their variables.
#[derive(Clone)]
pub(super) struct Conjunction {
    pub(super) stated: Stated,
    /// If there is a comparison. Texts that were read together share them.
    variables: Option<Arc<Variables>>,
    pub(super) is_abstracted: bool,
}

impl Conjunction {
    pub(super) fn new(entries: &[Entry], variables: Option<Arc<Variables>>) -> Self {
        let formula = Expr::conjunction(entries.iter().map(|entry| &entry.stated.formula));
        let outlines = || Expr::conjunction(entries.iter().map(|entry| &entry.stated.outline));
        let stated = Stated {
            outline: if variables.is_some() {
                outlines()
            } else {
                formula.clone()
            },
            formula,
        };
        Self {
            stated,
            variables,
            is_abstracted: false,
        }
    }

    /// Other requirements over the same variables.
    pub(super) fn of(&self, entries: &[Entry]) -> Self {
        Self {
            is_abstracted: self.is_abstracted,
            ..Self::new(entries, self.variables.clone())
        }
    }

    pub(super) fn negation(&self) -> Stated {
        Stated {
            formula: !&self.stated.formula,
            outline: !&self.stated.outline,
        }
    }

    pub(super) fn joined(&self, op: &Op, other: &Self) -> Result<Self, Error> {
        let is_apart = match (&self.variables, &other.variables, self, other) {
            (Some(own), Some(others), ..) => !Arc::ptr_eq(own, others),
            (Some(variables), None, _, plain) | (None, Some(variables), plain, _) => {
                let is_taken = |op: &Op| matches!(op, Op::Atom(atom) if variables.reserves(atom));
                PostOrder::new(&plain.stated.formula)
                    .iter()
                    .any(|entry| is_taken(entry.expr.op()))
            }
            (None, None, ..) => false,
        };
        if is_apart {
            let error = Error::new(
                ErrorKind::OutsideLogic,
                "the two specifications do not share their variables",
            );
            return Err(error.with_hint("read them with `Reader::read_together`"));
        }
        let join = |part: fn(&Stated) -> &Expr| {
            Expr::node(
                op.clone(),
                [part(&self.stated).clone(), part(&other.stated).clone()],
            )
        };
        Ok(Self {
            stated: Stated {
                formula: join(|stated| &stated.formula),
                outline: join(|stated| &stated.outline),
            },
            variables: self.variables.clone().or_else(|| other.variables.clone()),
            is_abstracted: self.is_abstracted || other.is_abstracted,
        })
    }

    pub(super) fn uninterpreted(&self) -> Vec<&Name> {
        let Some(variables) = &self.variables else {
            return Vec::new();
        };
        variables
            .uninterpreted(&variables.scene(&self.stated.outline, &self.stated.formula))
            .collect()
    }

    /// A model that has passed its check, on its values too.
    pub(super) fn answer(
        &self,
        decider: Decider<'_>,
        run: &mut Run,
    ) -> Result<Option<AnyModel>, Interrupt> {
        decider
            .answer(&self.stated.formula, run)?
            .map(|model| self.with_values(decider.logic, model, run))
            .transpose()
    }

    pub(super) fn with_values(
        &self,
        logic: &dyn AnyLogic,
        model: AnyModel,
        run: &mut Run,
    ) -> Result<AnyModel, Interrupt> {
        let Some(variables) = &self.variables else {
            return Ok(model);
        };
        match Valuer::new(variables, &self.stated, self.is_abstracted, logic)
            .interpret(&*model.0, run)
        {
            Ok(valued) => Ok(AnyModel(valued)),
            Err(CheckError::NoModel(error)) => Err(Reason::BadModel(error.to_string()).into()),
            Err(CheckError::Stopped(reason)) => Err(reason.into()),
        }
    }

    pub(super) fn check(
        &self,
        logic: &dyn AnyLogic,
        model: &dyn Any,
        run: &mut Run,
    ) -> Result<bool, CheckError> {
        match &self.variables {
            Some(variables) => {
                Valuer::new(variables, &self.stated, self.is_abstracted, logic).check(model, run)
            }
            None => logic.check(model, &self.stated.formula, run),
        }
    }

    pub(super) fn values(&self, model: &dyn Any) -> Vec<BTreeMap<Name, Value>> {
        let (Some(variables), Ok(states)) = (&self.variables, States::of(model)) else {
            return Vec::new();
        };
        let mut all = vec![BTreeMap::new(); states.valuations().len()];
        for (values, state) in all.iter_mut().zip(states.valuations()) {
            let atoms = state.iter().filter(|&(_, truth)| truth);
            for (quantity, value) in atoms.filter_map(|(atom, _)| variables.assignment(atom)) {
                values.insert(variables.name(quantity).clone(), value);
            }
        }
        all
    }

    /// The text of a model, without quotes round its values.
    pub(super) fn unquoted(&self, text: String) -> String {
        self.variables
            .as_ref()
            .map(|variables| super::values::unquoted(&text, variables))
            .unwrap_or(text)
    }

    /// `stated`, with the text of each comparison in its outline.
    pub(super) fn worded(&self, Stated { formula, outline }: &Stated) -> Stated {
        let outline = self
            .variables
            .as_ref()
            .map_or_else(|| outline.clone(), |variables| variables.worded(outline));
        Stated {
            formula: formula.clone(),
            outline,
        }
    }

    pub(super) fn wording(&self, entry: &Entry, grammar: &Grammar) -> String {
        Text::new(&self.worded(&entry.stated).outline, grammar).to_string()
    }

    /// What an explanation calls each requirement.
    pub(super) fn captions(&self, entries: &[&Entry], grammar: &Grammar) -> Map<Expr, String> {
        let mut captions = Map::default();
        for entry in entries {
            let text = shortened(
                &Text::new(&self.worded(&entry.stated).outline, grammar),
                LONGEST_CAPTION,
            );
            let is_long = text.chars().count() >= LONGEST_CAPTION && entry.location.is_some();
            let caption = if is_long || entry.name.is_some() {
                entry.title(grammar)
            } else {
                text
            };
            captions
                .entry(entry.stated.formula.clone())
                .or_insert(caption);
        }
        captions
    }

    pub(super) fn to_text(
        &self,
        entries: &[&Entry],
        grammar: &Grammar,
        syntax: Syntax,
    ) -> Result<String, Error> {
        let mut statements: Vec<Statement<'_>> = entries
            .iter()
            .map(|entry| Statement {
                name: entry.name.as_ref(),
                stated: &entry.stated,
            })
            .collect();
        // No syntax has an empty list.
        statements.extend(statements.is_empty().then_some(Statement {
            name: None,
            stated: &self.stated,
        }));
        let variables = self.variables.as_deref();
        let uninterpreted = self.uninterpreted();
        Export {
            statements,
            variables,
            grammar,
            uninterpreted,
        }
        .text(syntax)
    }
}
