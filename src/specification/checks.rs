//! The flaws that a consistent specification might have, each as a claim that its requirements might entail.

use super::parts::{Trigger, atoms, parts, triggers};
use super::{Citation, Flaw};
use crate::calculus::AnyLogic;
use crate::run::{Interrupt, Run};
use crate::syntax::{Expr, Name, Op, Text, shortened};
use crate::text::Stated;
use crate::util::hash::Set;

/// A longer trigger is cut short.
const LONGEST: usize = 200;

/// There is a flaw if the requirements cannot hold with `denial`.
pub(super) struct Claim {
    pub(super) denial: Expr,
    pub(super) flaw: Flaw,
}

pub(super) struct Check {
    pub(super) claim: Claim,
    /// Claims that imply it. The first that holds is reported in its place.
    pub(super) stronger: Vec<Claim>,
}

pub(super) struct Checks<'a> {
    pub(super) logic: &'a dyn AnyLogic,
    pub(super) requirements: &'a [(Citation, Stated)],
}

impl Checks<'_> {
    pub(super) fn all(&self, run: &mut Run) -> Result<Vec<Check>, Interrupt> {
        let mut redundant = Vec::new();
        let mut vacuous = Vec::new();
        let mut constant = Vec::new();
        let mut seen = Set::default();
        let mut predicates = Set::default();
        for (requirement, stated) in self.requirements {
            redundant.extend(self.check(
                vec![(stated.formula.clone(), Flaw::Redundant(requirement.clone()))],
                run,
            )?);
            let mut asked = Set::default();
            for part in parts(stated) {
                run.step(16)?;
                let mut triggers = triggers(&part);
                triggers.retain(|trigger| *trigger.outline.op() != Op::True);
                if triggers
                    .last()
                    .is_some_and(|innermost| asked.insert(innermost.never.clone()))
                {
                    let claim = |Trigger { outline, never }| {
                        (
                            never,
                            Flaw::Vacuous {
                                requirement: requirement.clone(),
                                trigger: self.text(&outline),
                            },
                        )
                    };
                    vacuous.extend(self.check(triggers.into_iter().map(claim).collect(), run)?);
                }
            }
            for atom in atoms(stated, &mut seen) {
                if !matches!(atom.outline.op(), Op::Predicate(name, _) if !predicates.insert(name.clone()))
                {
                    constant.extend(self.check(self.constancy(requirement, &atom), run)?);
                }
            }
        }
        Ok([redundant, vacuous, constant]
            .into_iter()
            .flatten()
            .collect())
    }

    /// Of `claims`, from the strongest to the weakest, those that the logic can state.
    fn check(&self, claims: Vec<(Expr, Flaw)>, run: &mut Run) -> Result<Option<Check>, Interrupt> {
        let mut stronger = Vec::new();
        for (formula, flaw) in claims {
            run.post_order(&formula)?;
            run.allocate(2 * size_of::<Check>() + LONGEST);
            stronger.extend(self.logic.admits(&formula).then(|| Claim {
                denial: !formula,
                flaw,
            }));
        }
        Ok(stronger.pop().map(|claim| Check { claim, stronger }))
    }

    fn text(&self, outline: &Expr) -> String {
        match outline.op() {
            Op::Atom(name) => shortened(&name.as_str(), LONGEST),
            _ => shortened(&Text::new(outline, &self.logic.grammar()), LONGEST),
        }
    }

    fn has(&self, op: Op) -> bool {
        self.logic
            .grammar()
            .find_unsupported(&Expr::node(op, [Expr::constant(true)]))
            .is_none()
    }

    /// That `formula` holds at all times, on all paths.
    fn always(&self, formula: Expr) -> Expr {
        if self.has(Op::AllPaths) {
            Expr::node(Op::AllPaths, [formula.always()])
        } else {
            formula.always()
        }
    }

    fn constancy(&self, requirement: &Citation, atom: &Stated) -> Vec<(Expr, Flaw)> {
        let flaw = |value| Flaw::Constant {
            requirement: requirement.clone(),
            atom: self.text(&atom.outline),
            value,
        };
        let own = atom.formula.clone();
        // Of what is said of individuals, only "never true" is a flaw.
        let nowhere = match own.op() {
            Op::Predicate(name, arguments) => {
                let variables: Box<[Name]> = (0..arguments.len())
                    .map(|place| format!("x{place}").into())
                    .collect();
                let denial = !Expr::node(Op::Predicate(name.clone(), variables.clone()), []);
                variables.iter().fold(denial, |body, variable| {
                    Expr::node(Op::Forall(variable.clone()), [body])
                })
            }
            _ if self.has(Op::Everywhere) => Expr::node(Op::Everywhere, [!own]),
            _ if !self.logic.admits(&own) => own.included_in(Expr::bottom()),
            _ => {
                let never_true = self.always(!&own);
                let never_false = self.always(own);
                let never_changes = &never_true | &never_false;
                return vec![
                    (never_true, flaw(Some(false))),
                    (never_false, flaw(Some(true))),
                    (never_changes, flaw(None)),
                ];
            }
        };
        vec![(self.always(nowhere), flaw(Some(false)))]
    }
}
