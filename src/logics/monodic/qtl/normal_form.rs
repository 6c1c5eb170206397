//! The formula in negation normal form, with what a translation needs to know of each subformula.

use super::individuals::Term;
use super::model::Separated;
use crate::dag::{Dag, Id, View};
use crate::logics::monodic::framework::ByPolarity;
use crate::run::{Interrupt, Reservation, Run};
use crate::syntax::{Name, Op};
use crate::util::hash::{Interner, Set};
use smallvec::{SmallVec, smallvec};

/// Through how many connectives a quantifier is moved. Without a limit, shared subformulas would
/// make miniscoping exponential.
const MAX_MINISCOPE_DEPTH: usize = 4;
/// The memory of a node of the DAG, with its [`Summary`].
const BYTES_PER_NODE: usize = 160;

/// The number of a name that some quantifier binds.
pub(super) type Variable = u32;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Argument {
    Variable(Variable),
    Constant(Term),
}

#[derive(PartialEq, Eq, Hash)]
pub(super) enum Operator {
    Fact(Name, SmallVec<[Argument; 3]>),
    /// Negated, it is an existential. Invariant: the variable is free in the body.
    Forall(Variable, Id),
}

/// What is known of a node of the DAG.
#[derive(Default)]
struct Summary {
    /// The free variables, sorted.
    free: SmallVec<[Variable; 4]>,
    /// Whether it has an existential at any depth.
    has_existential: ByPolarity<bool>,
}

pub(super) struct NormalForm {
    pub(super) dag: Dag<Operator>,
    pub(super) root: Id,
    variables: Interner<Name>,
    /// One for each node of the DAG, up to the last call of [`summarise_new`](Self::summarise_new).
    summaries: Vec<Summary>,
    reservation: Reservation,
}

impl NormalForm {
    /// Unlike [`Dag::lower`], this does not merge `G a & G b`. That could put two free variables
    /// under one `G`.
    pub(super) fn of(separated: &Separated, run: &mut Run) -> Result<Self, Interrupt> {
        let mut normal_form = Self {
            dag: Dag::new(),
            root: Id::TRUE,
            variables: Interner::default(),
            summaries: Vec::new(),
            reservation: run.reservation(),
        };
        normal_form.root = run.fold(&separated.expr, |expr, operands: &mut [Id], _| {
            let formula = normal_form.apply(expr.op(), operands, &separated.constants);
            normal_form.summarise_new();
            Ok(formula)
        })?;
        Ok(normal_form)
    }

    fn apply(&mut self, op: &Op, operands: &[Id], constants: &Interner<Name>) -> Id {
        let dag = &mut self.dag;
        match (op, operands) {
            (Op::True, _) => Id::TRUE,
            (Op::False, _) => Id::FALSE,
            (Op::Atom(name), _) => dag.own(Operator::Fact(name.clone(), SmallVec::new())),
            (Op::Predicate(predicate, names), _) => {
                let argument = |name: &Name| match constants.find(name) {
                    Some(index) => Argument::Constant(index as Term),
                    None => Argument::Variable(self.variables.intern(name.clone()) as Variable),
                };
                let arguments = names.iter().map(argument).collect();
                dag.own(Operator::Fact(predicate.clone(), arguments))
            }
            (Op::Forall(name), &[body]) => self.forall(name, body),
            (Op::Exists(name), &[body]) => !self.forall(name, !body),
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

    /// `forall name. body`, or just `body` if the quantifier is vacuous.
    fn forall(&mut self, name: &Name, body: Id) -> Id {
        let variable = self.variables.intern(name.clone()) as Variable;
        if self.free(body).contains(&variable) {
            self.dag.own(Operator::Forall(variable, body))
        } else {
            body
        }
    }

    /// Works out the summaries of the nodes that have been added to the DAG since the last call.
    pub(super) fn summarise_new(&mut self) {
        for formula in self.dag.formulas_from(self.summaries.len()) {
            let summary = self.summarise(formula);
            self.summaries.push(summary);
            self.reservation.add(BYTES_PER_NODE);
        }
    }

    fn summarise(&self, formula: Id) -> Summary {
        let mut summary = Summary::default();
        for operand in self.operands(formula) {
            summary.free.extend_from_slice(self.free(operand));
            summary.has_existential.asserted |= self.has_existential(operand);
            summary.has_existential.negated |= self.has_existential(!operand);
        }
        match self.dag.view(formula) {
            View::Own(Operator::Fact(_, arguments), _) => {
                for &argument in arguments {
                    if let Argument::Variable(variable) = argument {
                        summary.free.push(variable);
                    }
                }
            }
            View::Own(Operator::Forall(bound, _), _) => {
                debug_assert!(summary.free.contains(bound), "no quantifier is vacuous");
                summary.free.retain(|variable| variable != bound);
                summary.has_existential.negated = true;
            }
            _ => {}
        }
        summary.free.sort_unstable();
        summary.free.dedup();
        summary
    }

    /// The variables of the `forall`s with which `formula` starts, and the body below those.
    pub(super) fn universal_prefix(&self, formula: Id) -> (Vec<Variable>, Id) {
        let mut variables = Vec::new();
        let mut body = formula;
        while let View::Own(&Operator::Forall(variable, inner), true) = self.dag.view(body) {
            variables.push(variable);
            body = inner;
        }
        (variables, body)
    }

    /// An equivalent of the universal `formula`, in which each quantifier of its prefix governs as
    /// little as it can. So `forall x, y. P(x) & Q(y)` has 2n instances, and not n².
    pub(super) fn miniscope(&mut self, formula: Id) -> Id {
        let (variables, mut body) = self.universal_prefix(formula);
        for variable in variables.into_iter().rev() {
            body = self.push_forall(variable, body, MAX_MINISCOPE_DEPTH);
        }
        body
    }

    /// `forall variable. body`, with the quantifier moved in through at most `depth` connectives.
    fn push_forall(&mut self, variable: Variable, body: Id, depth: usize) -> Id {
        let (inside, outside): (Vec<Id>, Vec<Id>) = self
            .operands(body)
            .iter()
            .partition(|&&operand| self.free(operand).contains(&variable));
        let formula = match self.dag.view(body) {
            _ if !self.free(body).contains(&variable) => body,
            View::And(_) if depth > 0 => {
                let quantified: Vec<Id> = inside
                    .into_iter()
                    .map(|conjunct| self.push_forall(variable, conjunct, depth - 1))
                    .collect();
                self.dag.and(quantified.into_iter().chain(outside))
            }
            View::NotAnd(_) if depth > 0 && !outside.is_empty() => {
                let disjunction = self.dag.or(inside);
                self.summarise_new();
                let quantified = self.push_forall(variable, disjunction, depth - 1);
                self.dag.or(outside.into_iter().chain([quantified]))
            }
            _ => self.dag.own(Operator::Forall(variable, body)),
        };
        self.summarise_new();
        formula
    }

    /// The operands of `formula`, each with the sign that it has there.
    pub(super) fn operands(&self, formula: Id) -> SmallVec<[Id; 4]> {
        let sign = formula.is_positive();
        match self.dag.view(formula) {
            View::And(operands) | View::NotAnd(operands) => operands
                .iter()
                .map(|operand| operand.signed(sign))
                .collect(),
            View::Next(operand) => smallvec![operand],
            View::Until(left, right) | View::Release(left, right) => smallvec![left, right],
            View::Own(&Operator::Forall(_, body), _) => smallvec![body.signed(sign)],
            _ => SmallVec::new(),
        }
    }

    pub(super) fn name(&self, variable: Variable) -> &Name {
        &self.variables[variable as usize]
    }

    /// The free variables of `formula`, sorted.
    pub(super) fn free(&self, formula: Id) -> &[Variable] {
        &self.summaries[formula.node()].free
    }

    pub(super) fn has_existential(&self, formula: Id) -> bool {
        let summary = &self.summaries[formula.node()];
        summary.has_existential.get(formula.is_positive())
    }

    /// Sentences whose conjunction is the root. `G (a & b)` gives `G a` and `G b`.
    pub(super) fn requirements(&mut self) -> Vec<Id> {
        let mut requirements = Vec::new();
        let mut seen = Set::default();
        let mut stack = vec![self.root];
        while let Some(formula) = stack.pop() {
            if !seen.insert(formula) {
                continue;
            }
            if let View::And(conjuncts) = self.dag.view(formula) {
                stack.extend(conjuncts);
            } else if let Some(invariant) = self.dag.invariant_of(formula)
                && let View::And(_) = self.dag.view(invariant)
            {
                for conjunct in self.operands(invariant) {
                    stack.push(self.dag.release(Id::FALSE, conjunct));
                }
            } else {
                requirements.push(formula);
            }
        }
        self.summarise_new();
        requirements
    }
}
