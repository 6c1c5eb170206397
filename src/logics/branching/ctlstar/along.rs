//! The rules for `E π`. The builder chooses the path, so these are Wolper's rules for LTL.
//!
//! | rule | formula along a path | parts |
//! |---|---|---|
//! | α∧, β∨ | a conjunction or a disjunction | its operands along that path |
//! | E○ | `X π` | `π` along it from its next state on |
//! | EU | `π U ρ` | `ρ`, or else `π` and the until postponed |
//! | ER | `π R ρ` | `ρ`, and `π` or the release from its next state on |

use super::closure::{Closure, StarOperator};
use crate::dag::{Id, View};
use crate::logics::branching::ectl::Path;
use crate::sat::Expansion;

impl Closure {
    /// The formula that says that `nested` holds along `path`.
    pub(super) fn along(&mut self, path: Path, nested: Id) -> Id {
        if self.is_state(nested) {
            return nested;
        }
        self.make(StarOperator::Along(path, nested.positive()))
            .signed(nested.is_positive())
    }

    /// The rule for `nested` along `path`.
    pub(super) fn expand_along(&mut self, path: Path, nested: Id) -> Expansion {
        match self.dag.view(nested) {
            View::Next(operand) => Expansion::alpha("E○", [self.pass_on(path, operand)]),
            View::Until(hold, goal) => {
                let followed = self.along(Path::Followed, nested);
                let waiting = [
                    self.along(path, hold),
                    self.dag.then_postponing(path, followed),
                ];
                Expansion::beta("EU", [self.along(path, goal), self.dag.and(waiting)])
            }
            View::Release(trigger, invariant) => {
                let cases = [self.along(path, trigger), self.pass_on(path, nested)];
                Expansion::alpha("ER", [self.along(path, invariant), self.dag.or(cases)])
            }
            _ => self.dag.expand(nested).map(|part| self.along(path, part)),
        }
    }

    /// Leaves `rest` to `path` from its next state on, where it is the followed path.
    fn pass_on(&mut self, path: Path, rest: Id) -> Id {
        let followed = self.along(Path::Followed, rest);
        self.dag.then(path, followed)
    }
}
