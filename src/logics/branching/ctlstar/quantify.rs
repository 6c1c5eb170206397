//! From an expression to a state formula, with as little as possible left outside ECTL#.
//!
//! `E π` is `!A !π`. If `π` can be [flattened](super::flatten), `A π` is in ECTL#. If not, `A` moves
//! inwards by the equivalences below, and stays where none applies. `a` and `t` are state formulas.
//! `σ` is an *escape*: `F t` or some limits, such as the negation of `G safe & G F fair`.
//!
//! | formula | becomes |
//! |---|---|
//! | `A (a \| π)` | `a \| A π` |
//! | `A (σ \| π & ρ)` | `A (σ \| π) & A (σ \| ρ)` |
//! | `A (σ \| X π \| X ρ)` | `t \| A X A (σ \| π \| ρ)` |
//! | `A (σ \| F X π)` | `t \| A X A (σ \| F π)` |
//! | `A (σ \| a R π)` | `A ((t \| a) R A (σ \| π))` |
//! | `A (σ \| π U a)` | `A (σ \| a R (π \| a)) & A (σ \| F a)` |
//!
//! So `A (G F fair -> G (request -> F grant))` becomes `A G A (F G !fair | !request | F grant)`, by
//! the fifth with `a` and `t` false. That is in ECTL#.
//!
//! Last, `π` is [delayed](super::delay) until it has no `X`, if all of it then goes into ECTL#.

use super::closure::{Closure, Rewriting, Wider};
use super::delay::Delayed;
use crate::dag::{Id, Junction, View};
use crate::logics::branching::ectl;
use crate::logics::branching::ectl::Formulas;
use crate::run::{Interrupt, Reason, Run};
use crate::syntax::{Expr, Op};

/// The state formula for some `A π`.
#[derive(Clone, Copy)]
pub(super) struct Quantified {
    state: Id,
    /// Whether all the temporal operators of `π` have gone into ECTL#.
    is_flat: bool,
}

/// `A π` in terms of the `A`s of simpler path formulas.
enum Reduction {
    /// This state formula.
    Done(Id),
    /// `A π` as it is.
    Stuck,
    /// `A path` for each of these.
    Each(Vec<Id>),
    /// `unless | A path`
    Now { unless: Id, path: Id },
    /// `unless | A X A path`
    Next { unless: Id, path: Id },
    /// `A (trigger R A path)`
    Release { trigger: Id, path: Id },
    /// `A X … A X A path`, or else `A π` as it is.
    Delayed(Delayed),
}

impl Reduction {
    fn paths(&self) -> &[Id] {
        match self {
            Self::Done(_) | Self::Stuck => &[],
            Self::Delayed(delayed) => std::slice::from_ref(&delayed.path),
            Self::Each(paths) => paths,
            Self::Now { path, .. } | Self::Next { path, .. } | Self::Release { path, .. } => {
                std::slice::from_ref(path)
            }
        }
    }
}

/// The disjuncts of a path formula, by kind.
#[derive(Default)]
struct Disjuncts {
    states: Vec<Id>,
    /// Limits, and formulas `F t`.
    escapes: Vec<Id>,
    /// Those `t`s.
    exits: Vec<Id>,
    others: Vec<Id>,
}

/// The state formula for `expr`. A path formula is put under `E`.
pub(super) fn lower(
    expr: &Expr,
    rewriting: Rewriting,
    run: &mut Run,
) -> Result<(Closure, Id), Interrupt> {
    if rewriting == Rewriting::On {
        match ectl::lower(expr, run) {
            Ok((dag, root)) => return Ok((Closure::new(dag, rewriting, run), root)),
            Err(refusal) => match refusal.reason() {
                Some(Reason::OutsideLogic(_)) | None => {}
                Some(limit) => return Err(limit.into()),
            },
        }
    }
    let mut closure = Closure::new(Formulas::new(), rewriting, run);
    let top = run.fold(expr, |expr, operands: &mut [Junction], run| {
        if let Some(junction) = closure.dag.apply(expr, operands, run) {
            return Ok(junction);
        }
        let is_universal = *expr.op() == Op::AllPaths;
        let path = closure.dag.finish(&operands[0], run);
        Ok(closure
            .quantify(path.signed(is_universal), run)?
            .signed(is_universal)
            .into())
    })?;
    let top = closure.dag.finish(&top, run);
    let conjuncts = [!closure.quantify(!top, run)?, closure.memory()];
    let root = closure.dag.and(conjuncts);
    Ok((closure, root))
}

impl Closure {
    /// The state formula `A nested`.
    fn quantify(&mut self, nested: Id, run: &mut Run) -> Result<Id, Interrupt> {
        let mut stack = vec![(nested, None)];
        while let Some((path, reduction)) = stack.pop() {
            match reduction {
                _ if self.quantified.contains_key(&path) => {}
                Some(reduction) => {
                    let quantified = self.assemble(path, reduction);
                    self.quantified.insert(path, quantified);
                }
                None => {
                    let reduction = self.reduce(path);
                    run.step(16 + self.account())?;
                    let simpler: Vec<_> = reduction
                        .paths()
                        .iter()
                        .map(|&simpler| (simpler, None))
                        .collect();
                    stack.push((path, Some(reduction)));
                    stack.extend(simpler);
                }
            }
        }
        Ok(self.quantified[&nested].state)
    }

    /// `A nested`, from a reduction of it whose paths have been quantified.
    fn assemble(&mut self, nested: Id, reduction: Reduction) -> Quantified {
        let parts: Vec<Quantified> = reduction
            .paths()
            .iter()
            .map(|path| self.quantified[path])
            .collect();
        let is_flat = parts.iter().all(|part| part.is_flat);
        let inner = self.dag.and(parts.iter().map(|part| part.state));
        let state = match reduction {
            Reduction::Done(state) => state,
            Reduction::Each(_) => inner,
            Reduction::Now { unless, .. } => self.dag.or([unless, inner]),
            Reduction::Next { unless, .. } => {
                let next = self.dag.all_next(inner);
                self.dag.or([unless, next])
            }
            Reduction::Release { trigger, .. } => {
                let violation = self.dag.until_then(!trigger, !inner, Id::TRUE);
                self.dag.all(!violation)
            }
            Reduction::Delayed(Delayed {
                steps, remembered, ..
            }) if is_flat => {
                self.remembered.extend(remembered);
                (0..steps).fold(inner, |state, _| self.dag.all_next(state))
            }
            Reduction::Delayed(_) | Reduction::Stuck => {
                return Quantified {
                    state: self.make(Wider::All(nested)),
                    is_flat: false,
                };
            }
        };
        Quantified { state, is_flat }
    }

    fn reduce(&mut self, path: Id) -> Reduction {
        if self.is_state(path) {
            return Reduction::Done(path);
        }
        if self.rewriting == Rewriting::On {
            if let Some(flat) = self.flatten(path) {
                return Reduction::Done(self.dag.all(flat));
            }
            let disjuncts = self.sorted_disjuncts(path);
            let width = 1 + disjuncts.escapes.len() + disjuncts.others.len();
            if let Some(reduction) = self.move_inwards(disjuncts) {
                self.work += 8 * width * reduction.paths().len();
                return reduction;
            }
            if let Some(delayed) = self.delay(path) {
                return Reduction::Delayed(delayed);
            }
        }
        Reduction::Stuck
    }

    fn sorted_disjuncts(&mut self, path: Id) -> Disjuncts {
        let mut sorted = Disjuncts::default();
        let mut waiting = self.dag.disjuncts(path);
        while let Some(disjunct) = waiting.pop() {
            let class = self.class(disjunct);
            match self.dag.view(disjunct) {
                _ if class.is_state => sorted.states.push(disjunct),
                View::Until(Id::TRUE, exit) if self.classes[&exit].is_state => {
                    sorted.escapes.push(disjunct);
                    sorted.exits.push(exit);
                }
                _ if class.is_limit() => sorted.escapes.push(disjunct),
                // Lowering has merged `F π | F ρ` into one.
                View::Until(Id::TRUE, goal) if matches!(self.dag.view(goal), View::NotAnd(_)) => {
                    let cases = self.dag.disjuncts(goal);
                    waiting.extend(cases.into_iter().map(|case| self.dag.until(Id::TRUE, case)));
                }
                _ => sorted.others.push(disjunct),
            }
        }
        if sorted.others.is_empty() && sorted.escapes.len() == 1 && sorted.exits.is_empty() {
            sorted.others = std::mem::take(&mut sorted.escapes);
        }
        sorted
    }

    /// Applies one of the equivalences to the disjunction of `disjuncts`.
    fn move_inwards(&mut self, disjuncts: Disjuncts) -> Option<Reduction> {
        let Disjuncts {
            states,
            escapes,
            exits,
            others,
        } = disjuncts;
        let escape = self.dag.or(escapes);
        let exit = self.dag.or(exits);
        if !states.is_empty() {
            let path = self.dag.or(others.into_iter().chain([escape]));
            return Some(Reduction::Now {
                unless: self.dag.or(states),
                path,
            });
        }
        let stepped: Option<Vec<Id>> = others
            .iter()
            .map(|&other| self.without_next(other))
            .collect();
        if let Some(stepped) = stepped.filter(|stepped| !stepped.is_empty()) {
            return Some(Reduction::Next {
                unless: exit,
                path: self.dag.or(stepped.into_iter().chain([escape])),
            });
        }
        let [only] = others[..] else { return None };
        let conjuncts = match self.dag.view(only) {
            View::And(_) => self.grouped_operands(only).to_vec(),
            View::Release(trigger, invariant) if self.classes[&trigger].is_state => {
                let trigger = self.dag.or([exit, trigger]);
                let path = self.dag.or([escape, invariant]);
                return Some(Reduction::Release { trigger, path });
            }
            View::Until(hold, goal)
                if self.classes[&goal].is_state && !self.classes[&hold].is_state =>
            {
                let either = self.dag.or([hold, goal]);
                vec![
                    self.dag.release(goal, either),
                    self.dag.until(Id::TRUE, goal),
                ]
            }
            _ => return None,
        };
        Some(Reduction::Each(
            conjuncts
                .into_iter()
                .map(|conjunct| self.dag.or([escape, conjunct]))
                .collect(),
        ))
    }

    /// The `π` of `X π`, or the `F π` of `F X π`.
    fn without_next(&mut self, nested: Id) -> Option<Id> {
        match self.dag.view(nested) {
            View::Next(operand) => Some(operand),
            View::Until(Id::TRUE, goal) => match self.dag.view(goal) {
                View::Next(operand) => Some(self.dag.until(Id::TRUE, operand)),
                _ => None,
            },
            _ => None,
        }
    }
}
