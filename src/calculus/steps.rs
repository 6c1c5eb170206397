//! The α and β steps within one label, as a person would write them.
//!
//! The solver's own reasoning does not read as a tableau. So a closed label is refuted once more,
//! by plain case splits, and only the steps that a clash rests on are kept.

use crate::dag::{FormulaSet, Id};
use crate::explain::Step;
use crate::run::{Interrupt, Run};
use crate::sat::{Expansion, Saturator, Shape};
use crate::util::hash::{Map, Set};

/// Formulas that cannot all hold, for a reason beyond the α and β rules.
#[derive(Clone)]
pub(crate) struct Nogood {
    pub(crate) rule: &'static str,
    pub(crate) formulas: FormulaSet,
}

/// A step before it is put into words.
pub(crate) struct RawStep {
    depth: usize,
    rule: &'static str,
    premises: Vec<Id>,
    conclusions: Vec<Id>,
}

/// Steps that can be put into words.
pub(crate) struct Branches(Vec<RawStep>);

impl Branches {
    /// The steps to the state that `saturator` has just found for `demands`, or else a refutation.
    pub(crate) fn of(
        demands: &FormulaSet,
        is_open: bool,
        saturator: &mut Saturator,
        nogoods: &[Nogood],
        mut rule: impl FnMut(Id) -> Expansion,
        run: &mut Run,
    ) -> Result<Self, Interrupt> {
        if !is_open {
            return CaseSplitter {
                rule: &mut rule,
                nogoods,
                expansions: Map::default(),
                branch: Vec::new(),
                held: Set::default(),
            }
            .refute(demands, run);
        }
        let mut steps = Vec::new();
        let mut seen = Set::default();
        let mut stack: Vec<Id> = demands.iter().collect();
        stack.reverse();
        while let Some(formula) = stack.pop() {
            run.step(16)?;
            let Expansion {
                rule, shape, parts, ..
            } = rule(formula);
            let mut parts = parts
                .into_iter()
                .filter(|&part| part != Id::TRUE && saturator.on_branch(part));
            let conclusions: Vec<Id> = if shape == Shape::Any {
                parts.next().into_iter().collect()
            } else {
                parts.collect()
            };
            if !conclusions.is_empty() && seen.insert(formula) {
                stack.extend(conclusions.iter().rev());
                steps.push(RawStep {
                    depth: 0,
                    rule,
                    premises: vec![formula],
                    conclusions,
                });
            }
        }
        Ok(Self(steps))
    }

    pub(crate) fn render(
        self,
        show: impl Fn(Id) -> String,
        run: &mut Run,
    ) -> Result<Vec<Step>, Interrupt> {
        let word = |step: RawStep| {
            let premise = step
                .premises
                .iter()
                .map(|&premise| show(premise))
                .filter(|text| !text.is_empty())
                .collect::<Vec<_>>()
                .join(", ");
            let step = Step {
                depth: step.depth,
                ..Step::new(step.rule, premise, step.conclusions.into_iter().map(&show))
            };
            run.step(step.bytes()).map(|()| step)
        };
        self.0.into_iter().map(word).collect()
    }
}

/// A closed subtree: its steps in reverse, and the formulas from above that it rests on.
#[derive(Default)]
struct Proof {
    steps: Vec<RawStep>,
    needs: Set<Id>,
}

/// A formula on the branch, and where it came from.
struct Entry {
    formula: Id,
    origin: Origin,
}

enum Origin {
    Demand,
    /// By the rule of this formula, without a choice.
    Forced(Id),
    /// Case number `case` of this β formula, with the proofs of the earlier cases.
    Split {
        beta: Id,
        case: usize,
        earlier: Vec<(Id, Proof)>,
    },
}

struct CaseSplitter<'a> {
    rule: &'a mut dyn FnMut(Id) -> Expansion,
    nogoods: &'a [Nogood],
    expansions: Map<Id, Expansion>,
    branch: Vec<Entry>,
    held: Set<Id>,
}

impl CaseSplitter<'_> {
    fn expansion(&mut self, formula: Id) -> &Expansion {
        self.expansions
            .entry(formula)
            .or_insert_with(|| (self.rule)(formula))
    }

    fn add(&mut self, formula: Id, origin: Origin) {
        self.held.insert(formula);
        self.branch.push(Entry { formula, origin });
    }

    fn refute(mut self, demands: &FormulaSet, run: &mut Run) -> Result<Branches, Interrupt> {
        for demand in demands.iter() {
            self.add(demand, Origin::Demand);
        }
        // How often each β formula has been needed; such formulas are split first.
        let mut merit: Map<Id, u32> = Map::default();
        loop {
            let Some(clash) = self.grow(&merit, run)? else {
                return Ok(Branches(Vec::new()));
            };
            let mut proof = Proof {
                needs: clash.premises.iter().copied().collect(),
                steps: vec![clash],
            };
            loop {
                let Some(Entry { formula, origin }) = self.branch.pop() else {
                    return Ok(Branches(proof.steps.into_iter().rev().collect()));
                };
                self.held.swap_remove(&formula);
                match origin {
                    _ if !proof.needs.swap_remove(&formula) => {}
                    Origin::Demand => {}
                    Origin::Forced(premise) => self.prepend_forced(&mut proof, premise, formula),
                    Origin::Split {
                        beta,
                        case,
                        mut earlier,
                    } => {
                        *merit.entry(beta).or_default() += 1;
                        run.allocate(128 * proof.steps.len());
                        earlier.push((formula, proof));
                        if let Some((case, part)) = self.next_case(beta, case + 1) {
                            self.add(
                                part,
                                Origin::Split {
                                    beta,
                                    case,
                                    earlier,
                                },
                            );
                            break;
                        }
                        proof = self.joined(beta, earlier);
                    }
                }
            }
        }
    }

    /// The first part of `beta`, from `start` on, whose negation is not on the branch.
    fn next_case(&self, beta: Id, start: usize) -> Option<(usize, Id)> {
        self.expansions[&beta]
            .parts
            .iter()
            .copied()
            .enumerate()
            .skip(start)
            .find(|&(_, part)| part != Id::FALSE && !self.held.contains(&!part))
    }

    /// A formula, with the negations that rule out some of its cases.
    fn premises(&self, formula: Id) -> Vec<Id> {
        let expansion = &self.expansions[&formula];
        let denials = expansion.parts.iter().map(|&part| !part).filter(|denial| {
            expansion.shape == Shape::Any && *denial != Id::TRUE && self.held.contains(denial)
        });
        [formula].into_iter().chain(denials).collect()
    }

    fn prepend_forced(&self, proof: &mut Proof, premise: Id, conclusion: Id) {
        let premises = self.premises(premise);
        proof.needs.extend(premises.iter().copied());
        match proof.steps.last_mut() {
            Some(step)
                if step.depth == 0 && step.premises == premises && !step.conclusions.is_empty() =>
            {
                step.conclusions.insert(0, conclusion)
            }
            _ => proof.steps.push(RawStep {
                depth: 0,
                rule: self.expansions[&premise].rule,
                premises,
                conclusions: vec![conclusion],
            }),
        }
    }

    fn joined(&self, beta: Id, cases: Vec<(Id, Proof)>) -> Proof {
        let premises = self.premises(beta);
        let mut joined = Proof {
            steps: Vec::new(),
            needs: premises.iter().copied().collect(),
        };
        let parts = cases.iter().map(|&(part, _)| part).collect();
        for (part, proof) in cases.into_iter().rev() {
            joined.needs.extend(proof.needs);
            joined
                .steps
                .extend(proof.steps.into_iter().map(|step| RawStep {
                    depth: step.depth + 2,
                    ..step
                }));
            joined.steps.push(RawStep {
                depth: 1,
                rule: "case",
                premises: vec![],
                conclusions: vec![part],
            });
        }
        joined.steps.push(RawStep {
            depth: 0,
            rule: self.expansions[&beta].rule,
            premises,
            conclusions: parts,
        });
        joined
    }

    /// Extends the branch until it closes, and returns the closing step. `None` if it stays open.
    fn grow(&mut self, merit: &Map<Id, u32>, run: &mut Run) -> Result<Option<RawStep>, Interrupt> {
        let closing = |rule, premises| {
            Ok(Some(RawStep {
                depth: 0,
                rule,
                premises,
                conclusions: vec![],
            }))
        };
        loop {
            let length = self.branch.len();
            let mut place = 0;
            let mut split: Option<(Id, usize, Id)> = None;
            while let Some(&Entry { formula, .. }) = self.branch.get(place) {
                place += 1;
                run.step(8)?;
                if self.held.contains(&!formula) {
                    return closing("clash", vec![formula, !formula]);
                }
                let Expansion {
                    rule,
                    shape,
                    parts,
                    premises,
                    ..
                } = self.expansion(formula).clone();
                if shape == Shape::All {
                    for part in parts {
                        if part != Id::TRUE && !self.held.contains(&part) {
                            self.add(part, Origin::Forced(formula));
                        }
                    }
                } else if !parts
                    .iter()
                    .any(|part| *part == Id::TRUE || self.held.contains(part))
                    && parts[..premises]
                        .iter()
                        .all(|&part| self.held.contains(&!part))
                {
                    let Some((case, part)) = self.next_case(formula, 0) else {
                        let (rule, conclusions) = if premises > 0 {
                            (rule, vec![Id::FALSE])
                        } else {
                            ("clash", vec![])
                        };
                        return Ok(Some(RawStep {
                            depth: 0,
                            rule,
                            premises: self.premises(formula),
                            conclusions,
                        }));
                    };
                    if self.next_case(formula, case + 1).is_none() {
                        self.add(part, Origin::Forced(formula));
                    } else if split.is_none_or(|(best, ..)| merit.get(&formula) > merit.get(&best))
                    {
                        split = Some((formula, case, part));
                    }
                }
            }
            run.step(self.nogoods.len())?;
            if let Some(nogood) = self.nogoods.iter().find(|nogood| {
                nogood
                    .formulas
                    .iter()
                    .all(|formula| self.held.contains(&formula))
            }) {
                return closing(nogood.rule, nogood.formulas.iter().collect());
            }
            if self.branch.len() == length {
                let Some((beta, case, part)) = split else {
                    return Ok(None);
                };
                self.add(
                    part,
                    Origin::Split {
                        beta,
                        case,
                        earlier: Vec::new(),
                    },
                );
            }
        }
    }
}
