//! The α and β rules that every logic shares: those of the connectives, and Wolper's for time.
//!
//! | rule | formula | parts |
//! |---|---|---|
//! | α∧ | `a & b` | `a`, `b` |
//! | β∨ | `a \| b` | `a` or `b` |
//! | βU, β◇ | `a U b` | `b`, or else `a` and the mark "postponed" |
//! | postpone | that mark | `X (a U b)` |
//! | αR, α□ | `a R b` | `b`, `a \| X (a R b)` |
//! | ○ | a state | one successor: `a` for each `X a` |

use crate::calculus::Successor;
use crate::dag::{Dag, FormulaSet, Id, Ids, View};
use crate::sat::Expansion;
use std::hash::Hash;

impl<K: Hash + Eq> Dag<K> {
    /// The α or β rule for a connective or an operator of LTL. Anything else is elementary.
    pub fn expand(&mut self, formula: Id) -> Expansion {
        match self.view(formula) {
            View::Constant(true) => Expansion::alpha("⊤", []),
            View::Constant(false) => Expansion::beta("⊥", []),
            View::And(conjuncts) => Expansion::alpha("α∧", conjuncts.iter().copied()),
            View::NotAnd(conjuncts) => {
                let mut disjuncts: Ids = conjuncts.iter().map(|&conjunct| !conjunct).collect();
                disjuncts.sort_by_key(|&disjunct| self.cost(disjunct));
                Expansion::beta("β∨", disjuncts)
            }
            View::Until(hold, goal) => {
                let mark = self.postponed(formula);
                self.fulfil_or_wait(hold, goal, mark)
            }
            View::Postponed(eventuality, true) => {
                Expansion::alpha("postpone", [self.next(eventuality)]).kept()
            }
            View::Release(trigger, invariant) => {
                let again = self.next(formula);
                let rule = if trigger == Id::FALSE { "α□" } else { "αR" };
                Expansion::alpha(rule, [invariant, self.or([trigger, again])])
            }
            _ => Expansion::elementary(),
        }
    }

    /// The β rule for `hold U goal`, where `later` stands for putting it off.
    pub(crate) fn fulfil_or_wait(&mut self, hold: Id, goal: Id, later: Id) -> Expansion {
        let rule = if hold == Id::TRUE { "β◇" } else { "βU" };
        Expansion::beta(rule, [goal, self.and([hold, later])])
    }

    /// The next moment of `state`: what its `X` formulas demand, and which untils it puts off.
    pub fn next_moment(&self, state: &FormulaSet) -> Successor {
        let mut postponed = FormulaSet::new();
        // One pass finds both sets, and `collect` is the fast way to build the larger.
        let demands = state.iter().filter_map(|formula| match self.view(formula) {
            View::Next(demand) => Some(demand),
            View::Postponed(_, true) => {
                postponed.insert(formula);
                None
            }
            _ => None,
        });
        Successor::new("○", demands.collect()).postponing(postponed)
    }

    /// The `X` formulas that force `demands` on the next moment.
    pub fn before(&mut self, demands: &FormulaSet) -> FormulaSet {
        demands.iter().map(|demand| self.next(demand)).collect()
    }
}
