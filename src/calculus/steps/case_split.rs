//! A refutation of one label by a plain tableau with backjumping.

use super::{Nogood, RawStep};
use crate::dag::{FormulaSet, Id};
use crate::run::{Interrupt, Run};
use crate::sat::{Expansion, Shape};
use crate::util::hash::{Map, Set};

/// An estimate of the memory of a step that is kept.
const BYTES_PER_STEP: usize = 128;

/// A closed subtree.
struct Subproof {
    /// In reverse.
    steps: Vec<RawStep>,
    /// The formulas from above the subtree that it rests on.
    needs: Set<Id>,
}

/// A formula on the branch, and where it came from.
struct BranchFormula {
    formula: Id,
    origin: Origin,
}

enum Origin {
    Demand,
    /// By the rule of this formula, without a choice.
    Forced(Id),
    /// By a choice. The earlier cases are closed, each by its subproof.
    Split {
        case: Case,
        earlier: Vec<(Id, Subproof)>,
    },
}

/// One of the parts of a β formula.
#[derive(Clone, Copy)]
struct Case {
    beta: Id,
    index: usize,
    part: Id,
}

struct CaseSplitter<'a> {
    rule: &'a mut dyn FnMut(Id) -> Expansion,
    nogoods: &'a [Nogood],
    expansions: Map<Id, Expansion>,
    branch: Vec<BranchFormula>,
    /// The formulas of the branch.
    held: Set<Id>,
    /// How often a refutation has needed each β formula. The most needed is split first.
    uses: Map<Id, u32>,
}

/// The steps that close every branch of `demands`. There are none if a branch stays open.
pub(super) fn refute(
    demands: &FormulaSet,
    nogoods: &[Nogood],
    rule: &mut dyn FnMut(Id) -> Expansion,
    run: &mut Run,
) -> Result<Vec<RawStep>, Interrupt> {
    let mut splitter = CaseSplitter {
        rule,
        nogoods,
        expansions: Map::default(),
        branch: Vec::new(),
        held: Set::default(),
        uses: Map::default(),
    };
    for demand in demands.iter() {
        splitter.add(demand, Origin::Demand);
    }
    while let Some(clash) = splitter.grow(run)? {
        if let Some(proof) = splitter.backjump(clash, run) {
            return Ok(proof.steps.into_iter().rev().collect());
        }
    }
    Ok(Vec::new())
}

impl CaseSplitter<'_> {
    fn expansion(&mut self, formula: Id) -> &Expansion {
        self.expansions
            .entry(formula)
            .or_insert_with(|| (self.rule)(formula))
    }

    fn add(&mut self, formula: Id, origin: Origin) {
        self.held.insert(formula);
        self.branch.push(BranchFormula { formula, origin });
    }

    /// Goes back to the latest choice that `clash` rests on, and takes its next case. If no such
    /// choice is left, returns the whole refutation.
    fn backjump(&mut self, clash: RawStep, run: &mut Run) -> Option<Subproof> {
        let needs = clash.premises.iter().copied().collect();
        let mut proof = Subproof {
            needs,
            steps: vec![clash],
        };
        while let Some(BranchFormula { formula, origin }) = self.branch.pop() {
            self.held.swap_remove(&formula);
            let is_needed = proof.needs.swap_remove(&formula);
            if !is_needed {
                continue;
            }
            match origin {
                Origin::Demand => {}
                Origin::Forced(premise) => self.prepend_forced(&mut proof, premise, formula),
                Origin::Split { case, mut earlier } => {
                    *self.uses.entry(case.beta).or_default() += 1;
                    run.allocate(BYTES_PER_STEP * proof.steps.len());
                    earlier.push((formula, proof));
                    if let Some(case) = self.next_case(case.beta, case.index + 1) {
                        self.add(case.part, Origin::Split { case, earlier });
                        return None;
                    }
                    proof = self.joined(case.beta, earlier);
                }
            }
        }
        Some(proof)
    }

    /// The first case of `beta`, from `start` on, whose negation is not on the branch.
    fn next_case(&self, beta: Id, start: usize) -> Option<Case> {
        let parts = self.expansions[&beta].parts.iter().enumerate().skip(start);
        let mut cases = parts.map(|(index, &part)| Case { beta, index, part });
        cases.find(|case| case.part != Id::FALSE && !self.held.contains(&!case.part))
    }

    /// `formula`, with the negations that rule out some of its cases.
    fn premises(&self, formula: Id) -> Vec<Id> {
        let expansion = &self.expansions[&formula];
        let mut premises = vec![formula];
        if expansion.shape == Shape::Beta {
            let denials = expansion.parts.iter().map(|&part| !part);
            premises
                .extend(denials.filter(|denial| *denial != Id::TRUE && self.held.contains(denial)));
        }
        premises
    }

    fn prepend_forced(&self, proof: &mut Subproof, premise: Id, conclusion: Id) {
        let premises = self.premises(premise);
        proof.needs.extend(premises.iter().copied());
        if let Some(first) = proof.steps.last_mut()
            && first.depth == 0
            && first.premises == premises
            && !first.conclusions.is_empty()
        {
            first.conclusions.insert(0, conclusion);
        } else {
            let rule = self.expansions[&premise].rule;
            proof
                .steps
                .push(RawStep::new(rule, premises, vec![conclusion]));
        }
    }

    /// The subproof that splits `beta` into these closed `cases`.
    fn joined(&self, beta: Id, cases: Vec<(Id, Subproof)>) -> Subproof {
        let premises = self.premises(beta);
        let mut needs: Set<Id> = premises.iter().copied().collect();
        let mut steps = Vec::new();
        let parts = cases.iter().map(|&(part, _)| part).collect();
        for (part, proof) in cases.into_iter().rev() {
            needs.extend(proof.needs);
            for mut step in proof.steps {
                step.depth += 2;
                steps.push(step);
            }
            steps.push(RawStep {
                depth: 1,
                ..RawStep::new("case", vec![], vec![part])
            });
        }
        steps.push(RawStep::new(self.expansions[&beta].rule, premises, parts));
        Subproof { steps, needs }
    }

    /// Extends the branch until it closes, and returns the closing step. `None` if it stays open.
    fn grow(&mut self, run: &mut Run) -> Result<Option<RawStep>, Interrupt> {
        loop {
            let length = self.branch.len();
            let mut split = None;
            let mut index = 0;
            while let Some(&BranchFormula { formula, .. }) = self.branch.get(index) {
                index += 1;
                run.step(8)?;
                if let Some(closing) = self.apply_rule(formula, &mut split) {
                    return Ok(Some(closing));
                }
            }
            run.step(self.nogoods.len())?;
            let is_held = |nogood: &&Nogood| {
                nogood
                    .formulas
                    .iter()
                    .all(|formula| self.held.contains(&formula))
            };
            if let Some(nogood) = self.nogoods.iter().find(is_held) {
                let premises = nogood.formulas.iter().collect();
                return Ok(Some(RawStep::new(nogood.rule, premises, vec![])));
            }
            if self.branch.len() == length {
                let Some(case) = split else { return Ok(None) };
                let earlier = Vec::new();
                self.add(case.part, Origin::Split { case, earlier });
            }
        }
    }

    /// Adds what `formula` forces, and returns the step that closes the branch, if there is one. If
    /// the formula leaves a choice, it competes for `split`.
    fn apply_rule(&mut self, formula: Id, split: &mut Option<Case>) -> Option<RawStep> {
        if self.held.contains(&!formula) {
            return Some(RawStep::new("clash", vec![formula, !formula], vec![]));
        }
        let expansion = self.expansion(formula).clone();
        let holds = |held: &Set<Id>, part: Id| part == Id::TRUE || held.contains(&part);
        if expansion.shape == Shape::Alpha {
            for part in expansion.parts {
                if !holds(&self.held, part) {
                    self.add(part, Origin::Forced(formula));
                }
            }
            return None;
        }
        let is_met = expansion.parts.iter().any(|&part| holds(&self.held, part));
        let side_premises = &expansion.parts[..expansion.premises];
        if is_met || !side_premises.iter().all(|&part| self.held.contains(&!part)) {
            return None;
        }
        let Some(case) = self.next_case(formula, 0) else {
            let premises = self.premises(formula);
            return Some(if side_premises.is_empty() {
                RawStep::new("clash", premises, vec![])
            } else {
                RawStep::new(expansion.rule, premises, vec![Id::FALSE])
            });
        };
        if self.next_case(formula, case.index + 1).is_none() {
            self.add(case.part, Origin::Forced(formula));
        } else if split.is_none_or(|best| self.uses.get(&formula) > self.uses.get(&best.beta)) {
            *split = Some(case);
        }
        None
    }
}
