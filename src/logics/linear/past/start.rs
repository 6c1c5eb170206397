//! Equivalences that hold at time 0, where the whole formula is evaluated.
//!
//! | formula | at time 0 |
//! |---|---|
//! | `first`, `Y a`, `a S b` | `true`, `false`, `b` |
//! | `F (a S b)` | `F b` |
//! | `F (a & O b)` | `F (b & F a)` |
//! | `F (a & Y b & Z c)` | `F (b & c & X a)` |
//! | `F (last & O a)`, `F (last & H a)` | `F a`, `G a` |
//!
//! So do their duals, and the rules for `F` apply to each of its disjuncts. They move an eventuality to
//! where its story starts, so that the rest follows step by step. The monitor `G H (Y Y p -> q | Y q)`
//! denies `F O (Y Y p & !q & Z !q)`. That becomes `F (Y p & !q & X !q)` and then `F (p & X (!q & X !q))`,
//! which leaves nothing to promise.

use super::closure::reachable;
use super::operator::{Formulas, Operator};
use crate::dag::{Id, Ids, Junction, View};
use crate::run::{Interrupt, Run};
use crate::util::hash::{Map, Set};
use crate::util::heap_size::HeapSize;
use smallvec::smallvec;

impl Formulas {
    /// A formula that agrees with `root` at time 0.
    pub(super) fn at_start(&mut self, root: Id, run: &mut Run) -> Result<Id, Interrupt> {
        let mut folded = Map::<Id, Id>::default();
        let mut reservation = run.reservation();
        for formula in reachable(root.positive(), |formula| self.evaluated_with(formula), run)? {
            let value = |operand: Id| folded[&operand.positive()].signed(operand.is_positive());
            let result = match self.dag.view(formula) {
                View::And(operands) => {
                    let conjunction: Junction = operands.iter().copied().map(value).collect();
                    self.dag.finish(&conjunction, run)
                }
                View::Own(Operator::First, _) => Id::TRUE,
                View::Own(Operator::Yesterday(_), _) => Id::FALSE,
                View::Own(&Operator::Since(_, goal), _) => value(goal),
                View::Until(Id::TRUE, goal) => match self.beside_last(goal) {
                    Some(ending) => self.at_end(ending, run)?,
                    None => self.ever(goal, run)?,
                },
                _ => formula,
            };
            folded.insert(formula, result);
            reservation.set(folded.heap_bytes());
        }
        Ok(folded[&root.positive()].signed(root.is_positive()))
    }

    /// The operands that matter to `formula` at time 0, and only there; without their signs.
    fn evaluated_with(&self, formula: Id) -> Ids {
        match self.dag.view(formula) {
            View::And(operands) => operands.iter().map(|operand| operand.positive()).collect(),
            View::Own(&Operator::Since(_, goal), _) => smallvec![goal.positive()],
            _ => Ids::new(),
        }
    }

    /// The `a` of `last & a`.
    fn beside_last(&mut self, formula: Id) -> Option<Id> {
        let View::And(conjuncts) = self.dag.view(formula) else {
            return None;
        };
        let others: Ids = conjuncts
            .iter()
            .copied()
            .filter(|&conjunct| conjunct != self.last)
            .collect();
        (others.len() < conjuncts.len()).then(|| self.dag.and(others))
    }

    /// A formula that holds at time 0 just if `ending` holds at the last moment.
    fn at_end(&mut self, ending: Id, run: &mut Run) -> Result<Id, Interrupt> {
        // Only formulas with an `O` or `H` among their connectives get an entry.
        let mut told: Map<Id, Id> = Map::default();
        let conjuncts = |formula| match self.dag.view(formula) {
            View::And(operands) => operands.iter().map(|operand| operand.positive()).collect(),
            _ => Ids::new(),
        };
        for formula in reachable(ending.positive(), conjuncts, run)? {
            if let Some((_, earlier)) = self.once(formula) {
                told.insert(formula, self.ever(earlier, run)?);
            } else if let View::And(operands) = self.dag.view(formula) {
                let (retold, kept): (Vec<Id>, Vec<Id>) = operands
                    .iter()
                    .partition(|operand| told.contains_key(&operand.positive()));
                if !retold.is_empty() {
                    let kept = self.dag.and(kept);
                    let retold = retold
                        .into_iter()
                        .map(|operand| told[&operand.positive()].signed(operand.is_positive()));
                    let conjunction: Junction = retold.chain([self.finally(kept)]).collect();
                    told.insert(formula, self.dag.finish(&conjunction, run));
                }
            }
        }
        Ok(told.get(&ending.positive()).map_or_else(
            || self.finally(ending),
            |told| told.signed(ending.is_positive()),
        ))
    }

    /// `F (last & ending)`
    fn finally(&mut self, ending: Id) -> Id {
        let goal = self.dag.and([self.last, ending]);
        self.eventually(goal)
    }

    /// A formula that agrees with `F goal` at time 0.
    fn ever(&mut self, goal: Id, run: &mut Run) -> Result<Id, Interrupt> {
        let mut cases = Vec::new();
        let mut seen = Set::default();
        let mut stack = vec![goal];
        let mut has_changed = false;
        while let Some(case) = stack.pop() {
            run.step(2)?;
            match self.dag.view(case) {
                _ if !seen.insert(case) => {}
                View::NotAnd(_) => stack.extend(self.operands(case)),
                View::Own(&Operator::Since(_, earlier), true) => {
                    has_changed = true;
                    stack.push(earlier);
                }
                _ => {
                    let forwards = self.told_forwards(case, run)?;
                    has_changed |= forwards != case;
                    if forwards == case {
                        cases.push(case)
                    } else {
                        stack.push(forwards)
                    }
                }
            }
        }
        let goal = if has_changed {
            self.dag.finish(
                &!cases.into_iter().map(|case| !case).collect::<Junction>(),
                run,
            )
        } else {
            goal
        };
        Ok(self.eventually(goal))
    }

    /// Turns `a & O (b & Y c)` into `c & X (b & F a)`, which happens at some time if that does.
    fn told_forwards(&mut self, story: Id, run: &mut Run) -> Result<Id, Interrupt> {
        let mut event = story;
        let mut sequel = Id::TRUE;
        loop {
            let conjuncts = if let View::And(conjuncts) = self.dag.view(event) {
                conjuncts.into()
            } else {
                smallvec![event]
            };
            run.step(8 + conjuncts.len())?;
            let Some(earlier) = self.step_back(&conjuncts, sequel) else {
                return Ok(if event == story {
                    story
                } else {
                    self.dag.and([event, sequel])
                });
            };
            (event, sequel) = earlier;
        }
    }

    /// An earlier event that `conjuncts` recall, and how they and `sequel` follow it.
    fn step_back(&mut self, conjuncts: &Ids, sequel: Id) -> Option<(Id, Id)> {
        let is_yesterday = |conjunct: Id| {
            matches!(
                self.dag.view(conjunct),
                View::Own(Operator::Yesterday(_), _)
            )
        };
        let (before, now): (Ids, Ids) = conjuncts
            .iter()
            .copied()
            .partition(|&conjunct| is_yesterday(conjunct));
        // One `Y` is enough to make each `Z` beside it a `Y`.
        if before.iter().any(|conjunct| conjunct.is_positive()) {
            let before: Ids = before
                .into_iter()
                .filter_map(|conjunct| self.recalled_by(conjunct))
                .collect();
            let now = self.dag.and(now.into_iter().chain([sequel]));
            return Some((self.dag.and(before), self.next(now)));
        }
        let (once, earlier) = conjuncts.iter().find_map(|&conjunct| self.once(conjunct))?;
        let now = self.dag.and(
            conjuncts
                .iter()
                .copied()
                .filter(|&conjunct| conjunct != once)
                .chain([sequel]),
        );
        Some((earlier, self.eventually(now)))
    }

    /// `F goal`. A finite trace does end.
    fn eventually(&mut self, goal: Id) -> Id {
        if self.is_finite() && goal == self.last {
            Id::TRUE
        } else {
            self.dag.until(Id::TRUE, goal)
        }
    }

    /// `O a` with its `a`.
    pub(super) fn once(&self, formula: Id) -> Option<(Id, Id)> {
        match self.dag.view(formula) {
            View::Own(&Operator::Since(Id::TRUE, earlier), true) => Some((formula, earlier)),
            _ => None,
        }
    }
}
