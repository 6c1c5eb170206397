//! Models with values: making one from a model over atoms, and checking one.
//!
//! The check does not trust the atoms that the search used. It evaluates each comparison on the
//! values, as it was written, and gives the logic's checker the outline with those truths.

use super::states::States;
use crate::calculus::AnyLogic;
use crate::model::{CheckError, ModelError, Valuation};
use crate::run::{Reason, Run};
use crate::syntax::{Error, ErrorKind, Expr, Name, Op, excerpt};
use crate::text::{Scene, State, Stated, Value, Variables};
use crate::util::hash::Map;
use std::any::Any;

pub(super) struct Valuer<'a> {
    variables: &'a Variables,
    stated: &'a Stated,
    scene: Scene,
    is_abstracted: bool,
    logic: &'a dyn AnyLogic,
}

/// About what a value in a state takes, with its name.
const BYTES_PER_VALUE: usize = 160;

impl<'a> Valuer<'a> {
    pub(super) fn new(
        variables: &'a Variables,
        stated: &'a Stated,
        is_abstracted: bool,
        logic: &'a dyn AnyLogic,
    ) -> Self {
        Self {
            variables,
            stated,
            scene: variables.scene(&stated.outline, &stated.formula),
            is_abstracted,
            logic,
        }
    }

    /// What the logic's checker says; `None` for an expression that is outside the logic.
    fn truth(
        &self,
        model: &dyn Any,
        expr: &Expr,
        run: &mut Run,
    ) -> Result<Option<bool>, CheckError> {
        self.logic
            .admits(expr)
            .then(|| self.logic.check(model, expr, run))
            .transpose()
    }

    /// The model with values, once it has passed the check on them.
    pub(super) fn interpret(
        &self,
        model: &dyn Any,
        run: &mut Run,
    ) -> Result<Box<dyn Any>, CheckError> {
        let variables = self.variables;
        let scene = &self.scene;
        let states = States::of(model)?;
        let real = self.valued(states, run, |atoms| {
            variables.realise(scene, &|atom| atoms.get(atom.as_str()))
        })?;
        if self.check_on_values(States::of(&*real)?, run)? == Some(true) {
            return Ok(real);
        }
        let Some(first) = variables.uninterpreted(scene).next() else {
            return Err(ModelError::new("the requirements are false on its values").into());
        };
        if self.is_abstracted {
            let free = self.valued(states, run, |atoms| {
                variables.decode(scene, &|atom| atoms.get(atom.as_str()))
            })?;
            return match self.check_on_atoms(States::of(&*free)?, run)? {
                true => Ok(free),
                false => Err(ModelError::new("the requirements are false on its values").into()),
            };
        }
        for atoms in states.valuations() {
            run.step(4 * scene.len())?;
            let truth = |atom: &Name| atoms.get(atom.as_str());
            if let Some(culprit) =
                variables.culprit(scene, &truth, &variables.realise(scene, &truth))
            {
                return Err(CheckError::Stopped(uninterpreted(culprit)));
            }
        }
        Err(CheckError::Stopped(uninterpreted(first)))
    }

    /// Whether the requirements hold in a model with values.
    pub(super) fn check(&self, model: &dyn Any, run: &mut Run) -> Result<bool, CheckError> {
        let states = States::of(model)?;
        let truth = self.check_on_values(states, run)?;
        let mut missing = None;
        for (place, valuation) in states
            .valuations()
            .iter()
            .enumerate()
            .filter(|_| truth != Some(true))
        {
            run.step(self.scene.len())?;
            let state = self.read(valuation, place)?;
            if self.is_abstracted
                && state
                    .keys()
                    .any(|&quantity| self.variables.is_uninterpreted(quantity))
            {
                return self.check_on_atoms(states, run);
            }
            missing = missing.or_else(|| {
                self.variables
                    .missing(&self.scene, &state)
                    .map(|name| (place, name))
            });
        }
        match (
            truth,
            missing,
            self.variables.uninterpreted(&self.scene).next(),
        ) {
            (Some(truth), ..) => Ok(truth),
            (None, Some((place, name)), _) => Err(ModelError::new(format!(
                "state {place} has no value for `{}`",
                excerpt(&name.as_str())
            ))
            .into()),
            (None, None, Some(term)) => Err(CheckError::Stopped(uninterpreted(term))),
            (None, None, None) => {
                Err(ModelError::new("its values are too large to calculate with").into())
            }
        }
    }

    /// The model with each state's own propositions, and the values that `values` finds for it.
    fn valued(
        &self,
        states: States<'_>,
        run: &mut Run,
        values: impl Fn(&Valuation) -> State,
    ) -> Result<Box<dyn Any>, CheckError> {
        let mut made = Map::<&Valuation, Valuation>::default();
        let mut valuations = Vec::new();
        for atoms in states.valuations() {
            run.step(1 + atoms.iter().len())?;
            if !made.contains_key(atoms) {
                run.step(8 * self.scene.len())?;
                let state = values(atoms);
                run.allocate(BYTES_PER_VALUE * state.len());
                let literal =
                    |(quantity, value): (_, Value)| match (self.variables.name(quantity), value) {
                        (name, Value::Boolean(truth)) => (name.clone(), truth),
                        (name, value) => (format!("{} = {value}", name.as_str()).into(), true),
                    };
                made.insert(
                    atoms,
                    self.propositions(atoms)
                        .chain(state.into_iter().map(literal))
                        .collect(),
                );
            }
            valuations.push(made[atoms].clone());
        }
        Ok(states.with(valuations)?)
    }

    fn propositions<'v>(
        &self,
        valuation: &'v Valuation,
    ) -> impl Iterator<Item = (Name, bool)> + use<'a, 'v> {
        let variables = self.variables;
        valuation
            .iter()
            .filter(move |(atom, _)| !variables.owns(atom) && !variables.leaves.contains_key(*atom))
            .map(|(atom, truth)| (atom.clone(), truth))
    }

    /// The values in a state.
    fn read(&self, valuation: &Valuation, place: usize) -> Result<State, ModelError> {
        let mut state = self
            .variables
            .flags(&self.scene, &|atom| valuation.get(atom.as_str()));
        for (atom, _) in valuation.iter().filter(|&(_, truth)| truth) {
            let Some((quantity, value)) = self.variables.assignment(atom) else {
                continue;
            };
            let name = excerpt(&self.variables.name(quantity).as_str());
            if !self.variables.admits(quantity, &value) {
                return Err(ModelError::new(format!(
                    "in state {place}, {} is no value of `{name}`",
                    excerpt(&value)
                )));
            } else if state.insert(quantity, value).is_some() {
                return Err(ModelError::new(format!(
                    "in state {place}, `{name}` has two values"
                )));
            }
        }
        Ok(state)
    }

    /// `None` if the answer depends on a comparison whose truth the values do not tell.
    fn check_on_values(
        &self,
        states: States<'_>,
        run: &mut Run,
    ) -> Result<Option<bool>, CheckError> {
        let valuations = states.valuations();
        let mut made = Map::<_, Valuation>::default();
        let mut judged = Vec::new();
        let mut is_certain = true;
        for (place, valuation) in valuations.iter().enumerate() {
            let next = states.next(place).filter(|_| self.scene.looks_ahead());
            let key = (valuation, next.map(|next| &valuations[next]));
            run.step(1 + valuation.iter().len())?;
            if !made.contains_key(&key) {
                run.step(8 * self.scene.len())?;
                let next = next
                    .map(|next| self.read(&valuations[next], next))
                    .transpose()?;
                let mut literals: Vec<(Name, bool)> = self.propositions(valuation).collect();
                for (placeholder, truth) in
                    self.variables
                        .judge(&self.scene, &self.read(valuation, place)?, next.as_ref())
                {
                    is_certain &= truth.is_some();
                    literals.push(truth.map_or_else(
                        || (doubt(placeholder), true),
                        |truth| (placeholder.clone(), truth),
                    ));
                }
                run.allocate(size_of_val(&literals[..]));
                made.insert(key, literals.into_iter().collect());
            }
            judged.push(made[&key].clone());
        }
        let model = states.with(judged)?;
        if is_certain {
            return self.truth(&*model, &self.stated.outline, run);
        }
        let Bounds { surely, possibly } = self.bounds();
        if self.truth(&*model, &surely, run)? == Some(true) {
            return Ok(Some(true));
        }
        Ok(self
            .truth(&*model, &possibly, run)?
            .filter(|&is_possible| !is_possible))
    }

    /// Takes the value of each uninterpreted term as the model gives it.
    fn check_on_atoms(&self, states: States<'_>, run: &mut Run) -> Result<bool, CheckError> {
        let mut valuations = Vec::new();
        for (place, valuation) in states.valuations().iter().enumerate() {
            run.step(8 * self.scene.len())?;
            let state = self.read(valuation, place)?;
            let atoms = self
                .variables
                .atoms_for(&state)
                .map(|atom| (atom.clone(), true));
            valuations.push(self.propositions(valuation).chain(atoms).collect());
        }
        Ok(self.truth(&*states.with(valuations)?, &self.stated.formula, run)? == Some(true))
    }

    /// Every operator but `!`, `->` and `<->` is monotone.
    fn bounds(&self) -> Bounds {
        self.stated.outline.fold(|expr, operands: &[Bounds]| {
            let implies = |a: &Bounds, b: &Bounds| Bounds {
                surely: a.possibly.clone().implies(&b.surely),
                possibly: a.surely.clone().implies(&b.possibly),
            };
            match (expr.op(), operands) {
                (Op::Atom(atom), _) if self.variables.leaves.contains_key(atom) => Bounds {
                    surely: expr.clone(),
                    possibly: expr | Expr::atom(doubt(atom)),
                },
                (Op::Not, [a]) => Bounds {
                    surely: !&a.possibly,
                    possibly: !&a.surely,
                },
                (Op::Implies, [a, b]) => implies(a, b),
                (Op::Iff, [a, b]) => {
                    let forth = implies(a, b);
                    let back = implies(b, a);
                    Bounds {
                        surely: forth.surely & back.surely,
                        possibly: forth.possibly & back.possibly,
                    }
                }
                (op, _) => Bounds {
                    surely: Expr::node(
                        op.clone(),
                        operands.iter().map(|operand| operand.surely.clone()),
                    ),
                    possibly: Expr::node(
                        op.clone(),
                        operands.iter().map(|operand| operand.possibly.clone()),
                    ),
                },
            }
        })
    }
}

/// What makes a formula true whatever the comparisons in doubt are, and what must hold for it to be true at all.
#[derive(Clone)]
struct Bounds {
    surely: Expr,
    possibly: Expr,
}

/// The atom that is true where the truth of a comparison is not known.
fn doubt(placeholder: &Name) -> Name {
    format!("{}?", placeholder.as_str()).into()
}

fn uninterpreted(term: &Name) -> Reason {
    let message = format!(
        "the model rests on the uninterpreted term `{}`",
        excerpt(&term.as_str())
    );
    Reason::OutsideLogic(Error::new(ErrorKind::OutsideLogic, message))
}

/// The text of a model, without the quotes round the atoms that stand for values.
pub(super) fn unquoted(text: &str, variables: &Variables) -> String {
    let mut shown = String::with_capacity(text.len());
    let mut rest = text;
    while let Some((before, inside)) = rest.split_once('"') {
        let mut is_escaped = false;
        let closes = |c: char| {
            let closes = c == '"' && !is_escaped;
            is_escaped = c == '\\' && !is_escaped;
            closes
        };
        let Some((name, after)) = inside.split_once(closes) else {
            break;
        };
        let quote = if variables.assignment(&name.into()).is_some() {
            ""
        } else {
            "\""
        };
        shown.extend([before, quote, name, quote]);
        rest = after;
    }
    shown + rest
}
