//! Grounding: over a finite domain, a monodic formula becomes one of LTL.
//!
//! Each subformula gets an instance for each assignment of individuals to its free variables. A
//! quantifier, a modality or a role restriction is a conjunction of instances of its operand.

use crate::dag::{Costs, Dag, Id, Junction};
use crate::logics::monodic::quasimodel::{ACCESSIBILITY, Atoms};
use crate::run::{Interrupt, Run};
use crate::syntax::{Expr, Name, Op};
use crate::util::hash::Interner;
use smallvec::{SmallVec, smallvec};
use std::slice;

/// The most instances of one subformula that are worth making, times the size of the domain.
const MAX_INSTANCES: usize = 400;
/// What asserting a fact about several individuals costs a β rule. Other literals cost nothing, so
/// relations stay small.
const RELATION_COST: u16 = 1;

/// A predicate, and the individuals that it is applied to.
pub(super) type Fact = (Name, SmallVec<[usize; 3]>);

pub(super) struct FiniteDomain {
    /// The number of individuals.
    pub(super) size: usize,
    /// The named objects, which are the first individuals.
    pub(super) objects: Interner<Name>,
    pub(super) atoms: Atoms,
}

/// A formula of LTL that says: some assignment to its free variables satisfies the original.
pub(super) struct Grounded {
    pub(super) dag: Dag<Fact>,
    pub(super) root: Id,
    /// How many free variables the original has.
    pub(super) free_variables: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Variable<'a> {
    /// The individual that a concept or a modal formula is about.
    Current,
    Named(&'a Name),
}

type Variables<'a> = SmallVec<[Variable<'a>; 3]>;

/// The instances of a subformula.
#[derive(Clone)]
struct Instances<'a> {
    /// The free variables, sorted.
    variables: Variables<'a>,
    /// One for each assignment. The first variable is the least significant digit of the index.
    formulas: SmallVec<[Junction; 1]>,
}

/// Grounds `expr` over `domain`. Returns `None` if the result would be too large.
pub(super) fn ground(
    expr: &Expr,
    domain: &FiniteDomain,
    run: &mut Run,
) -> Result<Option<Grounded>, Interrupt> {
    debug_assert!(domain.size >= domain.objects.len().max(1));
    let mut grounder = Grounder {
        domain,
        dag: Dag::new(),
        has_accessibility: false,
    };
    let root = run.fold(expr, |expr, operands: &mut [Option<Instances<'_>>], run| {
        let instances = match operands {
            [] => grounder.instances(expr, &mut [], run),
            [Some(only)] => grounder.instances(expr, slice::from_mut(only), run),
            [left, right] => match (left.take(), right.take()) {
                (Some(left), Some(right)) => grounder.instances(expr, &mut [left, right], run),
                _ => None,
            },
            _ => None,
        };
        let further_copies = match &instances {
            Some(instances) => instances.formulas.len() - 1,
            None => 0,
        };
        run.step(8 * further_copies * domain.size)?;
        Ok(instances)
    })?;
    Ok(root.map(|root| grounder.finish(&root, run)))
}

struct Grounder<'a> {
    domain: &'a FiniteDomain,
    dag: Dag<Fact>,
    /// Whether the formula has `box` or `dia`.
    has_accessibility: bool,
}

impl Grounder<'_> {
    /// The disjunction of the instances of `root`, with the axioms of the accessibility relation.
    fn finish(mut self, root: &Instances<'_>, run: &Run) -> Grounded {
        let all_false: Junction = root
            .formulas
            .iter()
            .map(|instance| !self.dag.finish_junction(instance, run))
            .collect();
        let mut conjuncts = vec![!self.dag.finish_junction(&all_false, run)];
        if self.has_accessibility {
            self.add_transitivity(&mut conjuncts);
        }
        Grounded {
            root: self
                .dag
                .finish_junction(&conjuncts.into_iter().collect(), run),
            dag: self.dag,
            free_variables: root.variables.len(),
        }
    }

    fn add_transitivity(&mut self, conjuncts: &mut Vec<Id>) {
        let size = self.domain.size;
        for last in 0..size {
            for middle in 0..size {
                for first in 0..size {
                    let clause = [
                        !self.accessible(first, middle),
                        !self.accessible(middle, last),
                        self.accessible(first, last),
                    ];
                    let transitive = self.dag.or(clause);
                    conjuncts.push(self.dag.release(Id::FALSE, transitive));
                }
            }
        }
    }

    /// The fact that `box` reaches `to` from `from`. The relation is reflexive.
    fn accessible(&mut self, from: usize, to: usize) -> Id {
        if from == to {
            return Id::TRUE;
        }
        self.fact((ACCESSIBILITY.into(), smallvec![from, to]))
    }

    fn fact(&mut self, fact: Fact) -> Id {
        let (_, arguments) = &fact;
        let cost = if arguments.len() > 1 {
            RELATION_COST
        } else {
            0
        };
        self.dag.own_with_costs(fact, Costs::new(cost, 0))
    }

    /// The instances of `expr`, from those of its operands. Returns `None` if they are too many.
    fn instances<'e>(
        &mut self,
        expr: &'e Expr,
        operands: &mut [Instances<'e>],
        run: &Run,
    ) -> Option<Instances<'e>> {
        let size = self.domain.size;
        let variables = self.free_variables(expr.op(), operands);
        let count = size.checked_pow(variables.len() as u32)?;
        if count * size > MAX_INSTANCES {
            return None;
        }
        let mut formulas = SmallVec::new();
        for index in 0..count {
            let assignment = |variable: Variable<'_>| match variables
                .iter()
                .position(|&free| free == variable)
            {
                Some(digit) => index / size.pow(digit as u32) % size,
                None => 0,
            };
            let formula = if expr.op().is_ltl_operator() {
                let mut junctions = SmallVec::<[Junction; 2]>::new();
                for operand in operands.iter_mut() {
                    if operand.variables == variables {
                        // No other instance needs this one, so it can go on collecting operands.
                        junctions.push(operand.formulas[index].take());
                    } else {
                        junctions.push(self.instance(operand, assignment, run).into());
                    }
                }
                self.dag.lower_builtin(expr, &mut junctions, run)?
            } else {
                self.first_order(expr.op(), operands, assignment, run)?
                    .into()
            };
            formulas.push(formula);
        }
        Some(Instances {
            variables,
            formulas,
        })
    }

    /// The sorted free variables of a formula with the operator `op`.
    fn free_variables<'e>(&self, op: &'e Op, operands: &[Instances<'e>]) -> Variables<'e> {
        let mut variables: Variables<'e> = operands
            .iter()
            .flat_map(|operand| operand.variables.iter().copied())
            .collect();
        match op {
            Op::Atom(_) if self.domain.atoms == Atoms::Propositions => {}
            Op::Atom(_)
            | Op::Necessarily
            | Op::Possibly
            | Op::AllRelated(_)
            | Op::SomeRelated(_) => variables.push(Variable::Current),
            Op::Predicate(_, arguments) => variables.extend(arguments.iter().map(Variable::Named)),
            Op::Forall(bound) | Op::Exists(bound) => {
                variables.retain(|variable| *variable != Variable::Named(bound));
            }
            Op::Everywhere | Op::Somewhere | Op::Included | Op::Equal | Op::Instance(_) => {
                variables.clear();
            }
            _ => {}
        }
        variables.sort();
        variables.dedup();
        variables
    }

    /// The instance of `operand` for `assignment`.
    fn instance(
        &mut self,
        operand: &mut Instances<'_>,
        assignment: impl Fn(Variable<'_>) -> usize,
        run: &Run,
    ) -> Id {
        let mut index = 0;
        for &variable in operand.variables.iter().rev() {
            index = index * self.domain.size + assignment(variable);
        }
        let formula = self.dag.finish_junction(&operand.formulas[index], run);
        operand.formulas[index] = formula.into();
        formula
    }

    /// The instance for `assignment` of a formula whose operator LTL lacks.
    fn first_order(
        &mut self,
        op: &Op,
        operands: &mut [Instances<'_>],
        assignment: impl Fn(Variable<'_>) -> usize,
        run: &Run,
    ) -> Option<Id> {
        let objects = &self.domain.objects;
        Some(match op {
            Op::Top => Id::TRUE,
            Op::Bottom => Id::FALSE,
            Op::Atom(name) => {
                let arguments = match self.domain.atoms {
                    Atoms::Propositions => smallvec![],
                    Atoms::Concepts => smallvec![assignment(Variable::Current)],
                };
                self.fact((name.clone(), arguments))
            }
            Op::Predicate(name, arguments) => {
                let arguments = arguments.iter().map(Variable::Named).map(assignment);
                self.fact((name.clone(), arguments.collect()))
            }
            Op::Related(role, pair) => {
                let from = objects.find(&pair[0])?;
                let to = objects.find(&pair[1])?;
                self.fact((role.clone(), smallvec![from, to]))
            }
            Op::Instance(name) => {
                let object = objects.find(name)?;
                self.instance(&mut operands[0], |_| object, run)
            }
            _ => self.quantifier(op, operands, assignment, run),
        })
    }

    /// The instance for `assignment` of a formula whose operator ranges over individuals. An
    /// existential is the negation of a universal.
    fn quantifier(
        &mut self,
        op: &Op,
        operands: &mut [Instances<'_>],
        assignment: impl Fn(Variable<'_>) -> usize,
        run: &Run,
    ) -> Id {
        let bound = match op {
            Op::Forall(name) | Op::Exists(name) => Variable::Named(name),
            _ => Variable::Current,
        };
        let is_universal = !matches!(
            op,
            Op::Exists(_) | Op::Somewhere | Op::Possibly | Op::SomeRelated(_)
        );
        let size = self.domain.size;
        let conjunct = |individual| {
            let rebound = |variable: Variable<'_>| {
                if variable == bound {
                    individual
                } else {
                    assignment(variable)
                }
            };
            let bodies: SmallVec<[Id; 2]> = operands
                .iter_mut()
                .map(|operand| self.instance(operand, rebound, run).signed(is_universal))
                .collect();
            let guard = match op {
                Op::Equal => return self.dag.iff(bodies[0], bodies[1]),
                Op::Included => bodies[0],
                Op::AllRelated(role) | Op::SomeRelated(role) => {
                    let current = assignment(Variable::Current);
                    self.fact((role.clone(), smallvec![current, individual]))
                }
                Op::Necessarily | Op::Possibly => {
                    self.has_accessibility = true;
                    self.accessible(assignment(Variable::Current), individual)
                }
                _ => Id::TRUE,
            };
            self.dag.or([!guard, bodies[bodies.len() - 1]])
        };
        let conjunction: Junction = (0..size).map(conjunct).collect();
        self.dag
            .finish_junction(&conjunction, run)
            .signed(is_universal)
    }
}
