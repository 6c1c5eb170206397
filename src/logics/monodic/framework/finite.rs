//! The cheap test: a model with a few individuals, which serves both domain assumptions.
//!
//! Over a fixed finite domain, quantifiers are conjunctions and the formula is one of LTL. If
//! nothing in it asks for a further individual, the smallest domain decides it.

use crate::calculus::{Conclusion, Shortcuts};
use crate::dag::{Dag, FormulaSet, Id, Junction};
use crate::logics::linear::wolper::{Abstraction, Linear, Refinement};
use crate::logics::monodic::quasimodel::{ACCESSIBILITY, Atoms, Individual, Moment, Quasimodel};
use crate::model::Valuation;
use crate::run::{Interrupt, Run};
use crate::syntax::{Expr, Name, Op};
use crate::util::hash::{Interner, Map};
use smallvec::{SmallVec, smallvec};
use std::sync::Arc;

/// How many individuals are tried beyond the fewest possible.
const MAX_EXTRA: usize = 3;
/// The most copies of one subformula that are worth making.
const MAX_COPIES: usize = 400;
/// A plain model is nicer to read than a quasimodel, so this search gets a long first turn.
const HEAD_START: u64 = 1 << 18;

pub(crate) fn add_finite_domains(
    expr: &Expr,
    atoms: Atoms,
    shortcuts: &mut Shortcuts<Quasimodel>,
    run: &mut Run,
) -> Result<(), Interrupt> {
    let mut objects = Interner::default();
    let mut is_temporal = false;
    // Whether denying, and asserting, a formula may ask for a further individual.
    let [_, needs_more] = run
        .post_order(expr)?
        .fold(|expr, operands: &mut [[bool; 2]]| {
            is_temporal |= expr.op().is_temporal();
            let either = |sign: usize| operands.iter().any(|needs| needs[sign]);
            match expr.op() {
                Op::Instance(object) => objects.extend([object.clone()]),
                Op::Related(_, pair) => objects.extend(pair.iter().cloned()),
                _ => {}
            }
            run.step(1).map(|()| match (expr.op(), &*operands) {
                (Op::Not, _) => [either(1), either(0)],
                (Op::Implies, [a, b]) => [a[1] || b[0], a[0] || b[1]],
                (Op::Included, [a, b]) => [true, a[0] || b[1]],
                (Op::Iff, _) => [either(0) || either(1); 2],
                (Op::Equal, _) => [true, either(0) || either(1)],
                (Op::Forall(_) | Op::Everywhere | Op::Necessarily | Op::AllRelated(_), _) => {
                    [true, either(1)]
                }
                (Op::Exists(_) | Op::Somewhere | Op::Possibly | Op::SomeRelated(_), _) => {
                    [either(0), true]
                }
                _ => [either(0), either(1)],
            })
        })?;
    // Without time or variables, the complete procedure finds a finite model by itself.
    // The lemmas of a grounded formula would not be in the user's terms.
    if (!is_temporal && atoms == Atoms::Concepts) || run.recording.is_some() {
        return Ok(());
    }
    let mut domains = FiniteDomains {
        expr: expr.clone(),
        atoms,
        size: objects.len().max(1),
        objects,
        extra: 0,
        is_decisive: !needs_more,
    };
    let Some((dag, root)) = domains.ground(run)? else {
        return Ok(());
    };
    shortcuts.set_first_slice(HEAD_START);
    match domains.is_decisive {
        true => shortcuts.add_decisive(Linear::new(dag, root, domains)),
        false => shortcuts.add(Linear::new(dag, root, domains)),
    }
    Ok(())
}

/// A predicate applied to individuals.
type Fact = (Name, SmallVec<[usize; 3]>);

struct FiniteDomains {
    expr: Expr,
    atoms: Atoms,
    /// They are the first individuals.
    objects: Interner<Name>,
    size: usize,
    extra: usize,
    is_decisive: bool,
}

/// A formula for each assignment to some variables; `None` is the current individual.
#[derive(Clone)]
struct Copies<'a> {
    variables: SmallVec<[Option<&'a Name>; 3]>,
    /// The first variable is the least significant digit of the index.
    formulas: SmallVec<[Junction; 1]>,
}

struct Grounding<'a> {
    domains: &'a FiniteDomains,
    dag: Dag<Fact>,
    has_accessibility: bool,
}

impl FiniteDomains {
    /// `None` if the formula would be too large.
    fn ground(&mut self, run: &mut Run) -> Result<Option<(Dag<Fact>, Id)>, Interrupt> {
        let expr = self.expr.clone();
        let size = self.size;
        let mut grounding = Grounding {
            domains: self,
            dag: Dag::new(),
            has_accessibility: false,
        };
        let root = run.fold(&expr, |expr, operands: &mut [Option<Copies<'_>>], run| {
            let mut copies = |operands: &mut [_]| grounding.copies(expr, operands, run);
            let copies = match operands {
                [] => copies(&mut []),
                [Some(only)] => copies(std::slice::from_mut(only)),
                [left, right] => left
                    .take()
                    .zip(right.take())
                    .and_then(|both| copies(&mut <[_; 2]>::from(both))),
                _ => None,
            };
            let count = copies
                .as_ref()
                .map_or(0, |copies| copies.formulas.len() - 1);
            run.step(8 * count * size).map(|()| copies)
        })?;
        let Some(root) = root else { return Ok(None) };
        let Grounding {
            mut dag,
            has_accessibility,
            ..
        } = grounding;
        self.is_decisive &= root.variables.len() < 2;
        let denials: Junction = root
            .formulas
            .iter()
            .map(|copy| !dag.finish(copy, run))
            .collect();
        let mut conjuncts = vec![!dag.finish(&denials, run)];
        for triple in (0..size.pow(3)).filter(|_| has_accessibility) {
            let [a, b, c] = [triple % size, triple / size % size, triple / size / size];
            let [first, second, both] =
                [(a, b), (b, c), (a, c)].map(|(from, to)| accessible(&mut dag, from, to));
            let transitive = dag.or([!first, !second, both]);
            conjuncts.push(dag.release(Id::FALSE, transitive));
        }
        let root = dag.finish(&conjuncts.into_iter().collect(), run);
        Ok(Some((dag, root)))
    }

    fn moment(&self, facts: &FormulaSet, dag: &Dag<Fact>) -> Moment {
        let facts = facts.iter().filter_map(|formula| dag.as_own(formula));
        let about = |tuple: &[usize]| -> Valuation {
            facts
                .clone()
                .filter(|((_, own), _)| own[..] == *tuple)
                .map(|((name, _), value)| (name, value))
                .collect()
        };
        let mut moment = Moment::new(
            about(&[]),
            (0..self.size).map(|index| Individual::new(about(&[index]), index)),
        );
        for ((name, tuple), _) in facts.filter(|((_, tuple), value)| *value && tuple.len() > 1) {
            moment.relate(name, tuple.iter().copied());
        }
        moment.objects.extend(self.objects.iter().cloned().zip(0..));
        moment
    }
}

fn accessible(dag: &mut Dag<Fact>, from: usize, to: usize) -> Id {
    if from == to {
        Id::TRUE
    } else {
        dag.own_costing((ACCESSIBILITY.into(), smallvec![from, to]), [1, 0])
    }
}

impl Grounding<'_> {
    fn fact(&mut self, name: &Name, tuple: impl IntoIterator<Item = usize>) -> Id {
        let tuple: SmallVec<_> = tuple.into_iter().collect();
        let costs = [u16::from(tuple.len() > 1), 0];
        self.dag.own_costing((name.clone(), tuple), costs)
    }

    /// The copy of `operand` for the assignment that `value` gives.
    fn copy(
        &mut self,
        operand: &mut Copies<'_>,
        value: impl Fn(Option<&Name>) -> usize,
        run: &Run,
    ) -> Id {
        let index = operand.variables.iter().rev().fold(0, |index, &variable| {
            index * self.domains.size + value(variable)
        });
        let formula = self.dag.finish(&operand.formulas[index], run);
        operand.formulas[index] = formula.into();
        formula
    }

    fn copies<'e>(
        &mut self,
        expr: &'e Expr,
        operands: &mut [Copies<'e>],
        run: &Run,
    ) -> Option<Copies<'e>> {
        let op = expr.op();
        let size = self.domains.size;
        let mut variables: SmallVec<[_; 3]> = operands
            .iter()
            .flat_map(|operand| operand.variables.iter().copied())
            .collect();
        match op {
            Op::Atom(_) if self.domains.atoms == Atoms::Propositions => {}
            Op::Atom(_)
            | Op::Necessarily
            | Op::Possibly
            | Op::AllRelated(_)
            | Op::SomeRelated(_) => variables.push(None),
            Op::Predicate(_, arguments) => variables.extend(arguments.iter().map(Some)),
            Op::Forall(bound) | Op::Exists(bound) => {
                variables.retain(|variable| *variable != Some(bound))
            }
            Op::Everywhere | Op::Somewhere | Op::Included | Op::Equal | Op::Instance(_) => {
                variables.clear()
            }
            _ => {}
        }
        variables.sort();
        variables.dedup();
        let count = size
            .checked_pow(variables.len() as u32)
            .filter(|count| count * size <= MAX_COPIES)?;
        let formulas = (0..count).map(|index| {
            let value = |variable: Option<&Name>| {
                variables
                    .iter()
                    .position(|own| *own == variable)
                    .map_or(0, |place| index / size.pow(place as u32) % size)
            };
            if op.is_ltl_operator() {
                let copy = |operand: &mut Copies<'e>| {
                    if operand.variables == variables {
                        operand.formulas[index].take()
                    } else {
                        self.copy(operand, value, run).into()
                    }
                };
                let mut junctions: SmallVec<[Junction; 2]> =
                    operands.iter_mut().map(copy).collect();
                self.dag.apply(expr, &mut junctions, run)
            } else {
                self.first_order(op, operands, &value, run)
            }
        });
        let formulas = formulas.collect::<Option<_>>()?;
        Some(Copies {
            variables,
            formulas,
        })
    }

    fn first_order(
        &mut self,
        op: &Op,
        operands: &mut [Copies<'_>],
        value: &dyn Fn(Option<&Name>) -> usize,
        run: &Run,
    ) -> Option<Junction> {
        let objects = &self.domains.objects;
        let (bound, sign) = match op {
            Op::Top | Op::Bottom => return Some(Id::TRUE.signed(*op == Op::Top).into()),
            Op::Atom(name) => {
                return Some(
                    self.fact(
                        name,
                        (self.domains.atoms == Atoms::Concepts).then(|| value(None)),
                    )
                    .into(),
                );
            }
            Op::Predicate(name, arguments) => {
                return Some(
                    self.fact(name, arguments.iter().map(|argument| value(Some(argument))))
                        .into(),
                );
            }
            Op::Related(role, pair) => {
                return Some(
                    self.fact(role, [objects.find(&pair[0])?, objects.find(&pair[1])?])
                        .into(),
                );
            }
            Op::Instance(object) => {
                return objects
                    .find(object)
                    .map(|object| self.copy(&mut operands[0], |_| object, run).into());
            }
            Op::Forall(variable) => (Some(variable), true),
            Op::Exists(variable) => (Some(variable), false),
            _ => (
                None,
                !matches!(op, Op::Somewhere | Op::Possibly | Op::SomeRelated(_)),
            ),
        };
        let instances = (0..self.domains.size).map(|individual| {
            let rebound = |variable: Option<&Name>| {
                if variable == bound {
                    individual
                } else {
                    value(variable)
                }
            };
            let bodies: SmallVec<[Id; 2]> = operands
                .iter_mut()
                .map(|operand| self.copy(operand, rebound, run).signed(sign))
                .collect();
            let guard = match op {
                Op::Equal => return self.dag.iff(bodies[0], bodies[1]),
                Op::Included => bodies[0],
                Op::AllRelated(role) | Op::SomeRelated(role) => {
                    self.fact(role, [value(None), individual])
                }
                Op::Necessarily | Op::Possibly => {
                    self.has_accessibility = true;
                    accessible(&mut self.dag, value(None), individual)
                }
                _ => Id::TRUE,
            };
            self.dag.or([!guard, bodies[bodies.len() - 1]])
        });
        let conjunction: Junction = instances.collect();
        Some(self.dag.finish(&conjunction, run).signed(sign).into())
    }
}

impl Abstraction for FiniteDomains {
    type Fact = Fact;
    type Model = Quasimodel;

    fn model(
        &self,
        dag: &Dag<Fact>,
        states: &[&FormulaSet],
        loop_start: usize,
        run: &mut Run,
    ) -> Result<Quasimodel, Interrupt> {
        let mut known: Map<FormulaSet, Arc<Moment>> = Map::default();
        let moments = states.iter().map(|state| {
            run.step(state.len() * self.size)?;
            let facts = state
                .iter()
                .filter(|&formula| dag.as_own(formula).is_some())
                .collect();
            let moment = known.entry(facts).or_insert_with_key(|facts| {
                run.allocate(256 + 80 * self.size + 32 * facts.len());
                self.moment(facts, dag).into()
            });
            Ok(Arc::clone(moment))
        });
        Ok(Quasimodel::folded(
            moments.collect::<Result<_, Interrupt>>()?,
            loop_start,
        ))
    }

    fn refuted(&mut self, run: &mut Run) -> Result<Refinement<Self>, Interrupt> {
        if self.is_decisive || self.extra == MAX_EXTRA {
            return Ok(Refinement::Done(if self.is_decisive {
                Conclusion::Unsatisfiable
            } else {
                Conclusion::Inconclusive
            }));
        }
        self.size += 1;
        self.extra += 1;
        Ok(match self.ground(run)? {
            Some((dag, root)) => Refinement::Next(dag, root),
            None => Refinement::Done(Conclusion::Inconclusive),
        })
    }
}
