//! Equivalences that hold at time 0, where the whole formula is evaluated.
//!
//! | formula | at time 0 |
//! |---|---|
//! | `first`, `Y a`, `a S b` | `true`, `false`, `b` |
//! | `F (a S b)` | `F b` |
//! | `F (a & O b)` | `F (b & F a)` |
//!
//! So do their duals. The last two also apply to each disjunct under an `F`. Requirements tools write
//! `H G H (alarm -> H armed)`, which becomes `G (alarm -> H armed)` and then `G (armed | G !alarm)`:
//! no state has anything to promise.

use super::closure::reachable;
use super::operator::{Formulas, Operator};
use crate::budget::{Interrupt, Run};
use crate::dag::{Id, Ids, Junction, View};
use crate::hash::{Map, Set};
use smallvec::smallvec;

/// A node of the DAG with a few operands.
const BYTES_PER_NODE: usize = 64;

impl Formulas {
    /// A formula that agrees with `root` at time 0.
    pub(super) fn at_start(&mut self, root: Id, run: &mut Run) -> Result<Id, Interrupt> {
        let mut folded: Map<Id, Id> = Map::default();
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
                View::Until(Id::TRUE, goal) => self.ever(goal, run)?,
                _ => formula,
            };
            run.allocate(if result == formula { 0 } else { BYTES_PER_NODE });
            folded.insert(formula, result);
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

    /// A formula that agrees with `F goal` at time 0.
    fn ever(&mut self, goal: Id, run: &mut Run) -> Result<Id, Interrupt> {
        let (mut cases, mut seen, mut stack) = (Vec::new(), Set::default(), vec![goal]);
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
                    cases.push(forwards);
                }
            }
        }
        let goal = if has_changed {
            self.dag.finish(&!cases.into_iter().map(|case| !case).collect::<Junction>(), run)
        } else {
            goal
        };
        // A finite trace does end.
        Ok(if self.is_finite() && goal == self.last { Id::TRUE } else { self.dag.until(Id::TRUE, goal) })
    }

    /// Turns `a & O (b & O c)` into `c & F (b & F a)`, which happens at some time if that does.
    fn told_forwards(&mut self, story: Id, run: &mut Run) -> Result<Id, Interrupt> {
        let (mut event, mut sequel) = (story, Id::TRUE);
        while let View::And(conjuncts) = self.dag.view(event)
            && let Some((once, earlier)) = conjuncts.iter().find_map(|&conjunct| self.once(conjunct))
        {
            let rest: Ids = conjuncts.iter().copied().filter(|&conjunct| conjunct != once).chain([sequel]).collect();
            run.allocate(2 * BYTES_PER_NODE + size_of_val(&rest[..]));
            run.step(8 + rest.len())?;
            let rest = self.dag.and(rest);
            sequel = if rest == self.last && self.is_finite() { Id::TRUE } else { self.dag.until(Id::TRUE, rest) };
            event = earlier;
        }
        Ok(if event == story { story } else { self.dag.and([event, sequel]) })
    }

    /// `O a` with its `a`.
    fn once(&self, formula: Id) -> Option<(Id, Id)> {
        match self.dag.view(formula) {
            View::Own(&Operator::Since(Id::TRUE, earlier), true) => Some((formula, earlier)),
            _ => None,
        }
    }
}
