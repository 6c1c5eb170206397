//! Lowers an expression to a state formula, and leaves as little as possible outside ECTL#.
//!
//! `E π` is `!A !π`. If `π` can be [flattened](super::flatten), `A π` is in ECTL#. If not, `A`
//! moves inwards by the equivalences below, and stays where none applies. `a` and `t` are state
//! formulas. `σ` is an *escape*: a disjunction of `F t` and of limits, such as the negation of
//! `G safe & G F fair`.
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
//! the fifth equivalence with `a` and `t` false. That is in ECTL#.
//!
//! Last, `π` is [delayed](super::delay) until it has no `X`, if all of it then goes into ECTL#.

use super::closure::{Closure, Rewriting, StarOperator};
use super::delay::Delayed;
use crate::dag::{Id, Junction, View};
use crate::logics::branching::ectl::{self, Formulas};
use crate::run::{Interrupt, Reason, Run};
use crate::syntax::{Expr, Op};
use std::{mem, slice};

/// The state formula for some `A π`.
#[derive(Clone, Copy)]
pub(super) struct Universal {
    state: Id,
    /// Whether all the temporal operators of `π` have gone into ECTL#.
    is_flat: bool,
}

/// `A π` in terms of the `A`s of simpler path formulas.
enum Reduction {
    /// `A π` is this state formula.
    Done(Id),
    /// No equivalence applies, so `A π` stays as it is.
    Irreducible,
    /// The conjunction of `A path` for each of these paths.
    Each(Vec<Id>),
    /// `unless | A path`
    Now { unless: Id, path: Id },
    /// `unless | A X A path`
    Next { unless: Id, path: Id },
    /// `A (trigger R A path)`
    Release { trigger: Id, path: Id },
    /// `A X … A X A path` if `path` goes into ECTL#, and otherwise `A π` as it is.
    Delayed(Delayed),
}

impl Reduction {
    /// The simpler path formulas.
    fn paths(&self) -> &[Id] {
        match self {
            Self::Done(_) | Self::Irreducible => &[],
            Self::Delayed(delayed) => slice::from_ref(&delayed.path),
            Self::Each(paths) => paths,
            Self::Now { path, .. } | Self::Next { path, .. } | Self::Release { path, .. } => {
                slice::from_ref(path)
            }
        }
    }
}

/// An entry on the stack of [`Closure::quantify`].
enum Task {
    /// Reduce `A` of this path formula.
    Reduce(Id),
    /// Put `A` of this path formula together, now that its simpler paths are done.
    Assemble(Id, Reduction),
}

/// The disjuncts of a path formula, by kind.
#[derive(Default)]
struct Disjuncts {
    states: Vec<Id>,
    /// Limits, and formulas `F t`.
    escapes: Vec<Id>,
    /// The `t` of each escape `F t`.
    exits: Vec<Id>,
    others: Vec<Id>,
}

/// A new closure, and the state formula for `expr` in it. A path formula is put under `E`.
pub(super) fn lower(
    expr: &Expr,
    rewriting: Rewriting,
    run: &mut Run,
) -> Result<(Closure, Id), Interrupt> {
    // A formula of ECTL# gets the same normal form as there.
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
        if let Some(junction) = closure.dag.lower_builtin(expr, operands, run) {
            return Ok(junction);
        }
        let is_universal = *expr.op() == Op::AllPaths;
        let path = closure.dag.finish_junction(&operands[0], run);
        let universal = closure.quantify(path.signed(is_universal), run)?;
        Ok(universal.signed(is_universal).into())
    })?;
    let top = closure.dag.finish_junction(&top, run);
    let on_some_path = !closure.quantify(!top, run)?;
    let definitions = closure.yesterday_definitions();
    let root = closure.dag.and([on_some_path, definitions]);
    Ok((closure, root))
}

impl Closure {
    /// The state formula `A nested`.
    fn quantify(&mut self, nested: Id, run: &mut Run) -> Result<Id, Interrupt> {
        let mut tasks = vec![Task::Reduce(nested)];
        while let Some(task) = tasks.pop() {
            match task {
                Task::Reduce(path) | Task::Assemble(path, _)
                    if self.universals.contains_key(&path) => {}
                Task::Reduce(path) => {
                    let reduction = self.reduce(path);
                    run.step(16 + self.take_work())?;
                    let simpler = reduction.paths().to_vec();
                    tasks.push(Task::Assemble(path, reduction));
                    tasks.extend(simpler.into_iter().map(Task::Reduce));
                }
                Task::Assemble(path, reduction) => {
                    let universal = self.assemble(path, reduction);
                    self.universals.insert(path, universal);
                }
            }
        }
        Ok(self.universals[&nested].state)
    }

    /// `A nested`, from a reduction of it whose paths are done.
    fn assemble(&mut self, nested: Id, reduction: Reduction) -> Universal {
        let parts: Vec<Universal> = reduction
            .paths()
            .iter()
            .map(|path| self.universals[path])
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
                let mut state = inner;
                for _ in 0..steps {
                    state = self.dag.all_next(state);
                }
                state
            }
            Reduction::Delayed(_) | Reduction::Irreducible => {
                return Universal {
                    state: self.make(StarOperator::All(nested)),
                    is_flat: false,
                };
            }
        };
        Universal { state, is_flat }
    }

    /// One step from `A path` towards ECTL#.
    fn reduce(&mut self, path: Id) -> Reduction {
        if self.is_state(path) {
            return Reduction::Done(path);
        }
        if self.rewriting == Rewriting::Off {
            return Reduction::Irreducible;
        }
        if let Some(flat) = self.flatten(path) {
            return Reduction::Done(self.dag.all(flat));
        }
        let disjuncts = self.classify_disjuncts(path);
        let width = 1 + disjuncts.escapes.len() + disjuncts.others.len();
        if let Some(reduction) = self.move_inwards(disjuncts) {
            self.work += 8 * width * reduction.paths().len();
            return reduction;
        }
        self.delay(path)
            .map_or(Reduction::Irreducible, Reduction::Delayed)
    }

    fn classify_disjuncts(&mut self, path: Id) -> Disjuncts {
        let mut kinds = Disjuncts::default();
        let mut waiting = self.dag.disjuncts(path);
        while let Some(disjunct) = waiting.pop() {
            let class = self.class(disjunct);
            match self.dag.view(disjunct) {
                _ if class.is_state => kinds.states.push(disjunct),
                View::Until(Id::TRUE, exit) if self.classes[&exit].is_state => {
                    kinds.escapes.push(disjunct);
                    kinds.exits.push(exit);
                }
                _ if class.is_limit() => kinds.escapes.push(disjunct),
                // Lowering has merged `F π | F ρ` into one.
                View::Until(Id::TRUE, goal) if matches!(self.dag.view(goal), View::NotAnd(_)) => {
                    let cases = self.dag.disjuncts(goal);
                    for case in cases {
                        waiting.push(self.dag.until(Id::TRUE, case));
                    }
                }
                _ => kinds.others.push(disjunct),
            }
        }
        // A limit that stands alone is what `A` must move into, so it is no escape.
        if kinds.others.is_empty() && kinds.escapes.len() == 1 && kinds.exits.is_empty() {
            kinds.others = mem::take(&mut kinds.escapes);
        }
        kinds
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
        if let Some(stepped) = stepped
            && !stepped.is_empty()
        {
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
        let paths = conjuncts
            .into_iter()
            .map(|conjunct| self.dag.or([escape, conjunct]))
            .collect();
        Some(Reduction::Each(paths))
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
