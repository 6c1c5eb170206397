//! Rewriting by equivalences that hold at time 0, where the whole formula is evaluated.
//!
//! | formula | at time 0 |
//! |---|---|
//! | `first`, `Y a`, `a S b` | `true`, `false`, `b` |
//! | `F (a S b)` | `F b` |
//! | `F (a & O b)` | `F (b & F a)` |
//! | `F (a & Y b & Z c)` | `F (b & c & X a)` |
//! | `F (last & O a)`, `F (last & H a)` | `F a`, `G a` |
//!
//! Their duals hold too, and the rules for `F` apply to each of its disjuncts. Those rules anchor
//! an eventuality at the earliest moment that it mentions, so that past operators become future
//! ones. The monitor `G H (Y Y p -> q | Y q)` denies `F O (Y Y p & !q & Z !q)`. That becomes
//! `F (Y p & !q & X !q)` and then `F (p & X (!q & X !q))`, which leaves nothing to promise.

use super::operator::{Formulas, Operator};
use super::subformulas::reachable;
use crate::dag::{Id, Ids, Junction, View};
use crate::run::{Interrupt, Run};
use crate::util::hash::{Map, Set};
use crate::util::heap_size::HeapSize;
use smallvec::smallvec;

/// The formula `event & future`, seen from the earliest moment that the rewriting has reached.
#[derive(Clone, Copy)]
struct Anchored {
    /// What holds at that moment. It may look further back.
    event: Id,
    /// What has been rewritten so far, as a claim about the moments from there on.
    future: Id,
}

/// What `formula` has become, in a table whose keys are positive formulas.
fn lookup(rewritten: &Map<Id, Id>, formula: Id) -> Id {
    rewritten[&formula.positive()].signed(formula.is_positive())
}

impl Formulas {
    /// A formula that agrees with `root` at time 0.
    pub(super) fn at_start(&mut self, root: Id, run: &mut Run) -> Result<Id, Interrupt> {
        let mut rewritten = Map::<Id, Id>::default();
        let mut reservation = run.reservation();
        let operands = |formula| self.operands_at_start(formula);
        for formula in reachable(root.positive(), operands, run)? {
            let result = match self.dag.view(formula) {
                View::And(operands) => {
                    let conjunction: Junction = operands
                        .iter()
                        .map(|&operand| lookup(&rewritten, operand))
                        .collect();
                    self.dag.finish_junction(&conjunction, run)
                }
                View::Own(Operator::First, _) => Id::TRUE,
                View::Own(Operator::Yesterday(_), _) => Id::FALSE,
                View::Own(&Operator::Since(_, goal), _) => lookup(&rewritten, goal),
                View::Until(Id::TRUE, goal) => match self.conjoined_with_last(goal) {
                    Some(ending) => self.rewrite_at_last(ending, run)?,
                    None => self.rewrite_eventually(goal, run)?,
                },
                _ => formula,
            };
            rewritten.insert(formula, result);
            reservation.set(rewritten.heap_bytes());
        }
        Ok(lookup(&rewritten, root))
    }

    /// The operands whose values at time 0 alone give that of `formula` there, without their signs.
    fn operands_at_start(&self, formula: Id) -> Ids {
        match self.dag.view(formula) {
            View::Own(&Operator::Since(_, goal), _) => smallvec![goal.positive()],
            _ => self.unsigned_conjuncts(formula),
        }
    }

    /// The operands of `formula` without their signs, if it is a conjunction. Otherwise none.
    fn unsigned_conjuncts(&self, formula: Id) -> Ids {
        match self.dag.view(formula) {
            View::And(operands) => operands.iter().map(|operand| operand.positive()).collect(),
            _ => Ids::new(),
        }
    }

    /// The `a` of `last & a`.
    fn conjoined_with_last(&mut self, formula: Id) -> Option<Id> {
        let View::And(conjuncts) = self.dag.view(formula) else {
            return None;
        };
        if !conjuncts.contains(&self.last) {
            return None;
        }
        let others: Ids = conjuncts
            .iter()
            .copied()
            .filter(|&conjunct| conjunct != self.last)
            .collect();
        Some(self.dag.and(others))
    }

    /// A formula that agrees with `F (last & ending)` at time 0.
    ///
    /// There is exactly one last moment, so `F (last & _)` commutes with every connective.
    fn rewrite_at_last(&mut self, ending: Id, run: &mut Run) -> Result<Id, Interrupt> {
        // Only formulas with an `O` or `H` among their connectives get an entry.
        let mut rewritten: Map<Id, Id> = Map::default();
        let conjuncts = |formula| self.unsigned_conjuncts(formula);
        for formula in reachable(ending.positive(), conjuncts, run)? {
            if let Some(earlier) = self.once_operand(formula) {
                rewritten.insert(formula, self.rewrite_eventually(earlier, run)?);
            } else if let View::And(operands) = self.dag.view(formula) {
                let (changed, unchanged): (Vec<Id>, Vec<Id>) = operands
                    .iter()
                    .partition(|operand| rewritten.contains_key(&operand.positive()));
                if changed.is_empty() {
                    continue;
                }
                let unchanged = self.dag.and(unchanged);
                let conjunction: Junction = changed
                    .into_iter()
                    .map(|operand| lookup(&rewritten, operand))
                    .chain([self.at_last(unchanged)])
                    .collect();
                rewritten.insert(formula, self.dag.finish_junction(&conjunction, run));
            }
        }
        if rewritten.contains_key(&ending.positive()) {
            Ok(lookup(&rewritten, ending))
        } else {
            Ok(self.at_last(ending))
        }
    }

    /// `F (last & ending)`
    fn at_last(&mut self, ending: Id) -> Id {
        let goal = self.dag.and([self.last, ending]);
        self.eventually(goal)
    }

    /// A formula that agrees with `F goal` at time 0.
    fn rewrite_eventually(&mut self, goal: Id, run: &mut Run) -> Result<Id, Interrupt> {
        let mut disjuncts = Vec::new();
        let mut seen = Set::default();
        let mut stack = vec![goal];
        let mut has_changed = false;
        while let Some(disjunct) = stack.pop() {
            run.step(2)?;
            if !seen.insert(disjunct) {
                continue;
            }
            match self.dag.view(disjunct) {
                View::NotAnd(_) => stack.extend(self.operands(disjunct)),
                View::Own(&Operator::Since(_, earlier), true) => {
                    has_changed = true;
                    stack.push(earlier);
                }
                _ => {
                    let anchored = self.anchor_at_earliest(disjunct, run)?;
                    if anchored == disjunct {
                        disjuncts.push(disjunct);
                    } else {
                        has_changed = true;
                        stack.push(anchored);
                    }
                }
            }
        }
        if !has_changed {
            return Ok(self.eventually(goal));
        }
        let none_holds: Junction = disjuncts.into_iter().map(|disjunct| !disjunct).collect();
        let new_goal = self.dag.finish_junction(&!none_holds, run);
        Ok(self.eventually(new_goal))
    }

    /// Turns `a & O (b & Y c)` into `c & X (b & F a)`. Either holds at some time if the other does.
    fn anchor_at_earliest(&mut self, formula: Id, run: &mut Run) -> Result<Id, Interrupt> {
        let mut anchored = Anchored {
            event: formula,
            future: Id::TRUE,
        };
        loop {
            let conjuncts: Ids = match self.dag.view(anchored.event) {
                View::And(conjuncts) => conjuncts.into(),
                _ => smallvec![anchored.event],
            };
            run.step(8 + conjuncts.len())?;
            match self.step_back(&conjuncts, anchored.future) {
                Some(earlier) => anchored = earlier,
                None if anchored.event == formula => return Ok(formula),
                None => return Ok(self.dag.and([anchored.event, anchored.future])),
            }
        }
    }

    /// The conjunction of `conjuncts` and `future`, seen from an earlier moment that a `Y` or an
    /// `O` among `conjuncts` refers to. `None` if there is neither.
    fn step_back(&mut self, conjuncts: &[Id], future: Id) -> Option<Anchored> {
        let is_y_or_z =
            |&conjunct: &Id| matches!(self.dag.as_own(conjunct), Some((Operator::Yesterday(_), _)));
        let (before, now): (Ids, Ids) = conjuncts.iter().copied().partition(is_y_or_z);
        // One `Y` is enough to make each `Z` beside it a `Y`.
        if before.iter().any(|conjunct| conjunct.is_positive()) {
            let before: Ids = before
                .into_iter()
                .filter_map(|conjunct| self.recalled_by(conjunct))
                .collect();
            let now = self.dag.and(now.into_iter().chain([future]));
            return Some(Anchored {
                event: self.dag.and(before),
                future: self.next(now),
            });
        }
        let (once, event) = conjuncts
            .iter()
            .find_map(|&conjunct| Some((conjunct, self.once_operand(conjunct)?)))?;
        let others = conjuncts.iter().copied().filter(|&other| other != once);
        let now = self.dag.and(others.chain([future]));
        Some(Anchored {
            event,
            future: self.eventually(now),
        })
    }

    /// `F goal`. `F last` is `true`, because every finite trace ends.
    fn eventually(&mut self, goal: Id) -> Id {
        if self.is_finite() && goal == self.last {
            Id::TRUE
        } else {
            self.dag.until(Id::TRUE, goal)
        }
    }
}
