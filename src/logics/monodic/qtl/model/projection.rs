//! Takes the constants out of a formula and its model, by selection and projection.
//!
//! Each atom of the formula has a *pattern*: its predicate, and the constants among its arguments.
//! The pattern becomes a new predicate of the other arguments. That predicate is named by a number,
//! so no two names can be confused.

use super::Separated;
use crate::logics::monodic::quasimodel::{Moment, Quasimodel};
use crate::model::{CheckError, Valuation, require};
use crate::run::{Interrupt, Run};
use crate::syntax::{Expr, Name, Op};
use crate::util::hash::{Interner, Map};

/// The memory of a node of the rewritten formula.
const BYTES_PER_NODE: usize = 128;
/// The memory of a fact in the projected model.
const BYTES_PER_FACT: usize = 64;

#[derive(PartialEq, Eq, Hash)]
struct Pattern {
    predicate: Name,
    /// For each argument, the constant that stands there, if one does.
    constants: Vec<Option<Name>>,
}

/// A predicate, and for each argument the individual that must stand there, if one must.
type Selection<'a> = (&'a Name, Vec<Option<usize>>);

/// The patterns of a formula.
#[derive(Default)]
pub(super) struct Projection {
    patterns: Interner<Pattern>,
    /// The name of the new predicate for each pattern.
    names: Vec<Name>,
    /// For each predicate, the masks of its patterns: which arguments are constants.
    masks: Map<Name, Interner<Vec<bool>>>,
}

impl Projection {
    /// The formula with a new predicate in the place of each pattern.
    pub(super) fn rewrite(
        &mut self,
        separated: &Separated,
        run: &mut Run,
    ) -> Result<Expr, Interrupt> {
        let is_constant = |name: &Name| separated.constants.find(name).is_some();
        run.fold(&separated.expr, |expr, operands: &mut [Expr], run| {
            run.allocate(BYTES_PER_NODE);
            let (predicate, arguments) = match expr.op() {
                Op::Atom(name) => (name, &[][..]),
                Op::Predicate(name, arguments) => (name, &arguments[..]),
                op => return Ok(Expr::node(op.clone(), operands.iter().cloned())),
            };
            let constants = arguments
                .iter()
                .map(|argument| is_constant(argument).then(|| argument.clone()))
                .collect();
            let name = self.name(Pattern {
                predicate: predicate.clone(),
                constants,
            });
            let variables = arguments.iter().filter(|argument| !is_constant(argument));
            Ok(Expr::predicate(name, variables))
        })
    }

    /// The name of the new predicate for `pattern`.
    fn name(&mut self, pattern: Pattern) -> &Name {
        let (index, is_new) = self.patterns.insert(pattern);
        if is_new {
            let pattern = &self.patterns[index];
            let mask = pattern.constants.iter().map(Option::is_some).collect();
            self.masks
                .entry(pattern.predicate.clone())
                .or_default()
                .insert(mask);
            self.names.push(Name::from(index as u32));
        }
        &self.names[index]
    }

    /// `model`, with the extension of each pattern in the place of its own facts. It must name
    /// every constant.
    pub(super) fn project(
        &self,
        model: &Quasimodel,
        run: &mut Run,
    ) -> Result<Quasimodel, CheckError> {
        let mut moments = Vec::new();
        for moment in model.moments() {
            moments.push(self.project_moment(moment, run)?);
        }
        Ok(Quasimodel::new(moments, model.loop_start())?)
    }

    fn project_moment(&self, moment: &Moment, run: &mut Run) -> Result<Moment, CheckError> {
        run.step(4 * self.patterns.len())?;
        let names_by_selection = self.names_by_selection(moment);
        let mut projected = Moment::new(Valuation::default(), moment.individuals.iter().cloned());
        let mut propositions = Vec::new();
        let mut labels = vec![Vec::new(); moment.individuals.len()];
        for (predicate, tuple) in true_facts(moment) {
            let Some(masks) = self.masks.get(predicate) else {
                continue;
            };
            for mask in masks.iter() {
                run.step(8)?;
                let arity = mask.len();
                // A proposition or a label may share its name with a predicate of another arity.
                if tuple.len() != arity {
                    require!(
                        tuple.len() < 2,
                        "the model does not give {predicate} {arity} arguments"
                    );
                    continue;
                }
                let (selected, rest) = split(&tuple, mask);
                let Some(names) = names_by_selection.get(&(predicate, selected)) else {
                    continue;
                };
                for &name in names {
                    run.allocate(BYTES_PER_FACT);
                    match rest[..] {
                        [] => propositions.push((name, true)),
                        [individual] => labels[individual].push((name, true)),
                        _ => projected.relate(name, rest.iter().copied()),
                    }
                }
            }
        }
        projected.propositions = propositions.into_iter().collect();
        for (individual, labels) in projected.individuals.iter_mut().zip(labels) {
            individual.labels = labels.into_iter().collect();
        }
        Ok(projected)
    }

    /// The new predicates, by what their patterns select at `moment`. Several may select the same,
    /// since two constants may name one individual.
    fn names_by_selection(&self, moment: &Moment) -> Map<Selection<'_>, Vec<&Name>> {
        let mut names: Map<Selection<'_>, Vec<&Name>> = Map::default();
        for (pattern, name) in self.patterns.iter().zip(&self.names) {
            let individuals = pattern
                .constants
                .iter()
                .map(|constant| constant.as_ref().map(|constant| moment.objects[constant]))
                .collect();
            names
                .entry((&pattern.predicate, individuals))
                .or_default()
                .push(name);
        }
        names
    }
}

/// Splits `tuple` into what a selection with this `mask` must have, and the other members.
fn split(tuple: &[usize], mask: &[bool]) -> (Vec<Option<usize>>, Vec<usize>) {
    let mut selected = Vec::with_capacity(tuple.len());
    let mut rest = Vec::new();
    for (&member, &is_constant) in tuple.iter().zip(mask) {
        if is_constant {
            selected.push(Some(member));
        } else {
            selected.push(None);
            rest.push(member);
        }
    }
    (selected, rest)
}

/// Each fact that is true at `moment`, as a predicate and its arguments.
fn true_facts(moment: &Moment) -> impl Iterator<Item = (&Name, Vec<usize>)> {
    let nullary = true_names(&moment.propositions).map(|name| (name, vec![]));
    let individuals = moment.individuals.iter().enumerate();
    let unary = individuals.flat_map(|(index, individual)| {
        true_names(&individual.labels).map(move |name| (name, vec![index]))
    });
    let others = moment.facts().map(|(name, tuple)| (name, tuple.to_vec()));
    nullary.chain(unary).chain(others)
}

fn true_names(valuation: &Valuation) -> impl Iterator<Item = &Name> {
    valuation
        .iter()
        .filter(|&(_, holds)| holds)
        .map(|(name, _)| name)
}
