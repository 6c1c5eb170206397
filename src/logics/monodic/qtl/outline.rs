//! The formula in normal form, with what a translation needs to know of each part.

use super::model::Separated;
use crate::dag::{Dag, Id, View};
use crate::run::{Interrupt, Reservation, Run};
use crate::syntax::{Name, Op};
use crate::util::hash::{Interner, Set};
use smallvec::SmallVec;

/// Through how many connectives a quantifier is moved. Shared subformulas would make more exponential.
const DEEPEST_QUANTIFIER: usize = 4;

/// The number of a name that some quantifier binds.
pub(super) type Variable = u32;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Argument {
    Variable(Variable),
    Constant(u32),
}

#[derive(PartialEq, Eq, Hash)]
pub(super) enum Operator {
    Fact(Name, SmallVec<[Argument; 3]>),
    /// Negated, it is an existential. Invariant: the variable is free in the body.
    Forall(Variable, Id),
}

#[derive(Clone, Default)]
struct Traits {
    /// Sorted.
    free: SmallVec<[Variable; 4]>,
    /// Whether the negation, and the formula itself, has an existential at any depth.
    has_existential: [bool; 2],
}

pub(super) struct Outline {
    pub(super) dag: Dag<Operator>,
    pub(super) root: Id,
    pub(super) variables: Interner<Name>,
    /// For each node of the DAG.
    traits: Vec<Traits>,
    reservation: Reservation,
}

impl Outline {
    /// It does not merge `G a & G b`, which could put two free variables under one `G`.
    pub(super) fn of(separated: &Separated, run: &mut Run) -> Result<Self, Interrupt> {
        let (dag, variables, traits) = Default::default();
        let mut outline = Self {
            dag,
            root: Id::TRUE,
            variables,
            traits,
            reservation: run.reservation(),
        };
        outline.root = run.fold(&separated.expr, |expr, operands: &mut [Id], _| {
            let formula = outline.apply(expr.op(), operands, &separated.constants);
            outline.catch_up();
            Ok(formula)
        })?;
        Ok(outline)
    }

    fn apply(&mut self, op: &Op, operands: &[Id], constants: &Interner<Name>) -> Id {
        let Self {
            dag,
            variables,
            traits,
            ..
        } = self;
        match (op, operands) {
            (Op::True | Op::False, _) => Id::TRUE.signed(*op == Op::True),
            (Op::Atom(name), _) => dag.own(Operator::Fact(name.clone(), SmallVec::new())),
            (Op::Predicate(name, arguments), _) => {
                let argument = |name: &Name| match constants.find(name) {
                    Some(number) => Argument::Constant(number as u32),
                    None => Argument::Variable(variables.intern(name.clone()) as Variable),
                };
                dag.own(Operator::Fact(
                    name.clone(),
                    arguments.iter().map(argument).collect(),
                ))
            }
            (Op::Forall(name) | Op::Exists(name), &[body]) => {
                let variable = variables.intern(name.clone()) as Variable;
                let sign = matches!(op, Op::Forall(_));
                let is_vacuous = !traits[body.node()].free.contains(&variable);
                if is_vacuous {
                    body
                } else {
                    dag.own(Operator::Forall(variable, body.signed(sign)))
                        .signed(sign)
                }
            }
            (Op::Not, &[a]) => !a,
            (Op::And, &[a, b]) => dag.and([a, b]),
            (Op::Or, &[a, b]) => dag.or([a, b]),
            (Op::Implies, &[a, b]) => dag.or([!a, b]),
            (Op::Iff, &[a, b]) => dag.iff(a, b),
            (Op::Next, &[a]) => dag.next(a),
            (Op::Eventually, &[a]) => dag.until(Id::TRUE, a),
            (Op::Always, &[a]) => dag.release(Id::FALSE, a),
            (Op::Until, &[a, b]) => dag.until(a, b),
            (Op::Release, &[a, b]) => dag.release(a, b),
            (Op::WeakUntil, &[a, b]) => {
                let either = dag.or([a, b]);
                dag.release(b, either)
            }
            _ => unreachable!("{op:?} is not in the grammar"),
        }
    }

    /// Works out the traits of the nodes that are new.
    pub(super) fn catch_up(&mut self) {
        for formula in self.dag.formulas_from(self.traits.len()) {
            let mut own = Traits::default();
            for operand in self.operands(formula) {
                own.free.extend_from_slice(self.free(operand));
                own.has_existential[0] |= self.has_existential(!operand);
                own.has_existential[1] |= self.has_existential(operand);
            }
            match self.dag.view(formula) {
                View::Own(Operator::Fact(_, arguments), _) => {
                    own.free
                        .extend(arguments.iter().filter_map(|&argument| match argument {
                            Argument::Variable(variable) => Some(variable),
                            Argument::Constant(_) => None,
                        }));
                }
                View::Own(Operator::Forall(bound, _), _) => {
                    own.free.retain(|variable| variable != bound);
                    own.has_existential[0] = true;
                }
                _ => {}
            }
            own.free.sort_unstable();
            own.free.dedup();
            self.traits.push(own);
            self.reservation.add(160);
        }
    }

    /// An equivalent of the universal `formula`, with each quantifier of its prefix over as little as it can be.
    /// So `forall x, y. P(x) & Q(y)` has 2n instances, and not n².
    pub(super) fn narrowed(&mut self, formula: Id) -> Id {
        let mut variables = Vec::new();
        let mut body = formula;
        while let View::Own(&Operator::Forall(variable, inner), true) = self.dag.view(body) {
            variables.push(variable);
            body = inner;
        }
        variables.into_iter().rfold(body, |body, variable| {
            self.generalised(variable, body, DEEPEST_QUANTIFIER)
        })
    }

    /// `forall variable. body`, with the quantifier moved in through at most `depth` connectives.
    fn generalised(&mut self, variable: Variable, body: Id, depth: usize) -> Id {
        let (with, without): (Vec<Id>, Vec<Id>) = self
            .operands(body)
            .iter()
            .partition(|&&operand| self.free(operand).contains(&variable));
        let formula = match self.dag.view(body) {
            _ if !self.free(body).contains(&variable) => body,
            View::And(_) if depth > 0 => {
                let parts: Vec<Id> = with
                    .into_iter()
                    .map(|part| self.generalised(variable, part, depth - 1))
                    .collect();
                self.dag.and(parts.into_iter().chain(without))
            }
            View::NotAnd(_) if depth > 0 && !without.is_empty() => {
                let rest = self.dag.or(with);
                self.catch_up();
                let part = self.generalised(variable, rest, depth - 1);
                self.dag.or(without.into_iter().chain([part]))
            }
            _ => self.dag.own(Operator::Forall(variable, body)),
        };
        self.catch_up();
        formula
    }

    /// Each with the sign that it has there.
    pub(super) fn operands(&self, formula: Id) -> SmallVec<[Id; 4]> {
        let sign = formula.is_positive();
        match self.dag.view(formula) {
            View::And(operands) | View::NotAnd(operands) => {
                operands.iter().map(|own| own.signed(sign)).collect()
            }
            View::Next(operand) => SmallVec::from_slice(&[operand]),
            View::Until(left, right) | View::Release(left, right) => {
                SmallVec::from_slice(&[left, right])
            }
            View::Own(&Operator::Forall(_, body), _) => SmallVec::from_slice(&[body.signed(sign)]),
            _ => SmallVec::new(),
        }
    }

    pub(super) fn free(&self, formula: Id) -> &[Variable] {
        &self.traits[formula.node()].free
    }

    pub(super) fn has_existential(&self, formula: Id) -> bool {
        self.traits[formula.node()].has_existential[usize::from(formula.is_positive())]
    }

    /// Sentences whose conjunction is the root, each perhaps under `G`.
    pub(super) fn requirements(&mut self) -> Vec<Id> {
        let mut requirements = Vec::new();
        let mut seen = Set::default();
        let mut stack = vec![self.root];
        while let Some(formula) = stack.pop() {
            let invariant = self.dag.invariant(formula);
            match (
                self.dag.view(formula),
                invariant.map(|invariant| self.dag.view(invariant)),
            ) {
                _ if !seen.insert(formula) => {}
                (View::And(conjuncts), _) => stack.extend(conjuncts),
                (_, Some(View::And(conjuncts))) => {
                    let conjuncts = conjuncts.to_vec();
                    stack.extend(
                        conjuncts
                            .into_iter()
                            .map(|conjunct| self.dag.release(Id::FALSE, conjunct)),
                    );
                }
                _ => requirements.push(formula),
            }
        }
        self.catch_up();
        requirements
    }
}
