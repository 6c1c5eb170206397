//! Evaluates a formula with constants on a quasimodel that names them.
//!
//! `R(x, c)` is a predicate of `x` alone, whose extension the model gives. Once each such predicate is in the
//! model, a monodic formula is one for the quasimodel's own checker. Any other needs [`tables`].

mod separated;
mod tables;

pub(super) use separated::Separated;

use crate::logics::monodic::quasimodel::{Atoms, Domain, Moment, Quasimodel};
use crate::model::{CheckError, require};
use crate::run::Run;
use crate::syntax::{Expr, Name, Op};
use crate::util::hash::{Interner, Map};

/// A predicate, and for each of its arguments the constant that stands there, if one does.
type Pattern = (Name, Vec<Option<Name>>);

pub(super) fn holds(
    model: &Quasimodel,
    expr: &Expr,
    domain: Domain,
    run: &mut Run,
) -> Result<bool, CheckError> {
    let Separated {
        expr,
        constants,
        is_monodic,
    } = Separated::of(expr, run)?;
    if constants.is_empty() && is_monodic {
        return model.satisfies(&expr, domain, Atoms::Propositions, run);
    }
    model.verify()?;
    for constant in constants.iter() {
        require!(
            model.moment(0).objects.contains_key(constant),
            "the model has no constant {constant}"
        );
    }
    run.scoped(|run| {
        // Every predicate goes by the number of its pattern, so no two names can be confused.
        let mut patterns = Interner::<Pattern>::default();
        let is_constant = |name: &&Name| constants.find(*name).is_some();
        let expr = run.fold(&expr, |expr, operands: &mut [Expr], run| {
            run.allocate(128);
            let (name, arguments) = match expr.op() {
                Op::Atom(name) => (name, &[][..]),
                Op::Predicate(name, arguments) => (name, &arguments[..]),
                op => return Ok(Expr::node(op.clone(), operands.iter().cloned())),
            };
            let filled = arguments
                .iter()
                .map(|argument| Some(argument).filter(is_constant).cloned())
                .collect();
            let number = patterns.intern((name.clone(), filled)) as u32;
            Ok(Expr::predicate(
                number,
                arguments.iter().filter(|argument| !is_constant(argument)),
            ))
        })?;
        let projection = Projection::new(&patterns);
        let moments = model
            .moments()
            .map(|moment| projection.of(moment, run))
            .collect::<Result<_, _>>()?;
        let model = Quasimodel::new(moments, model.loop_start())?;
        if is_monodic {
            return model.satisfies(&expr, domain, Atoms::Propositions, run);
        }
        // This only has the domain verified.
        model.satisfies(&Expr::constant(true), domain, Atoms::Propositions, run)?;
        tables::holds(&model, &expr, run)
    })
}

/// The patterns of a formula, grouped by their predicate and the places of their constants.
struct Projection<'a> {
    patterns: &'a [Pattern],
    names: Vec<Name>,
    layouts: Map<&'a Name, Interner<Vec<bool>>>,
}

impl<'a> Projection<'a> {
    fn new(patterns: &'a [Pattern]) -> Self {
        let mut layouts: Map<_, Interner<_>> = Map::default();
        for (predicate, filled) in patterns {
            layouts
                .entry(predicate)
                .or_default()
                .intern(filled.iter().map(Option::is_some).collect());
        }
        Self {
            patterns,
            names: (0..patterns.len() as u32).map(Name::from).collect(),
            layouts,
        }
    }

    /// `moment`, with the extension of each pattern in the place of its own facts.
    fn of(&self, moment: &Moment, run: &mut Run) -> Result<Moment, CheckError> {
        run.step(4 * self.patterns.len())?;
        let mut matching: Map<(&Name, Vec<Option<usize>>), Vec<&Name>> = Map::default();
        for ((predicate, filled), name) in self.patterns.iter().zip(&self.names) {
            let individuals = filled
                .iter()
                .map(|constant| constant.as_ref().map(|name| moment.objects[name]));
            matching
                .entry((predicate, individuals.collect()))
                .or_default()
                .push(name);
        }

        let propositions = moment
            .propositions
            .iter()
            .filter(|&(_, holds)| holds)
            .map(|(name, _)| (name, vec![]));
        let labels = moment
            .individuals
            .iter()
            .enumerate()
            .flat_map(|(place, individual)| {
                individual
                    .labels
                    .iter()
                    .filter(|&(_, holds)| holds)
                    .map(move |(name, _)| (name, vec![place]))
            });
        let tuples = moment.facts().map(|(name, tuple)| (name, tuple.to_vec()));

        let mut projected = Moment::new(Default::default(), moment.individuals.iter().cloned());
        let mut true_propositions = Vec::new();
        let mut true_labels = vec![Vec::new(); moment.individuals.len()];
        for (predicate, tuple) in propositions.chain(labels).chain(tuples) {
            for layout in self
                .layouts
                .get(predicate)
                .into_iter()
                .flat_map(|layouts| layouts.iter())
            {
                run.step(8)?;
                let arity = layout.len();
                require!(
                    tuple.len() == arity || tuple.len() < 2,
                    "the model does not give {predicate} {arity} arguments"
                );
                let places = || tuple.iter().copied().zip(layout);
                let named = places()
                    .map(|(member, &is_constant)| is_constant.then_some(member))
                    .collect();
                let rest: Vec<usize> = places()
                    .filter(|&(_, &is_constant)| !is_constant)
                    .map(|(own, _)| own)
                    .collect();
                for &name in matching
                    .get(&(predicate, named))
                    .into_iter()
                    .flatten()
                    .filter(|_| tuple.len() == arity)
                {
                    run.allocate(64);
                    match rest[..] {
                        [] => true_propositions.push((name, true)),
                        [only] => true_labels[only].push((name, true)),
                        _ => projected.relate(name, rest.iter().copied()),
                    }
                }
            }
        }
        projected.propositions = true_propositions.into_iter().collect();
        for (individual, labels) in projected.individuals.iter_mut().zip(true_labels) {
            individual.labels = labels.into_iter().collect();
        }
        Ok(projected)
    }
}
