//! Shows that two ways to write a formula say the same, by taking both to one form.
//!
//! The search sorts and flattens conjunctions, folds constants, and merges `G a & G b`. In the *normal* form here,
//! conjunctions are flat, constants are folded, and `G` and `F G` are spread over conjunctions. So the user's
//! formula and the search's have the same one. Each subformula is proved equivalent to its own.

use super::Stop;
use super::builder::{ProofBuilder, StepId};
use crate::proof::{Clause, Literal, Operator, Rule};
use crate::run::Run;
use crate::util::hash::{Map, Set};

pub(super) struct NormalFormProof<'a> {
    pub(super) builder: &'a mut ProofBuilder,
    /// For formulas that are not negated.
    normal: Map<Literal, Literal>,
}

impl<'a> NormalFormProof<'a> {
    pub(super) fn new(builder: &'a mut ProofBuilder) -> Self {
        Self {
            builder,
            normal: Map::default(),
        }
    }

    /// Has the draft assume that `root` is equivalent to its normal form.
    pub(super) fn normal(&mut self, root: Literal, run: &mut Run) -> Result<(), Stop> {
        let mut stack = vec![root.positive()];
        while let Some(&formula) = stack.last() {
            if self.normal.contains_key(&formula) {
                stack.pop();
                continue;
            }
            let (operator, operands) = self.builder.table.view(formula);
            let operator = operator.clone();
            let height = stack.len();
            let parts = match operator {
                Operator::And => self.conjuncts(operands),
                Operator::Witness | Operator::On | Operator::Before | Operator::Same => Vec::new(),
                _ => operands.to_vec(),
            };
            run.step(4 + parts.len())?;
            stack.extend(
                parts
                    .iter()
                    .map(|part| part.positive())
                    .filter(|part| !self.normal.contains_key(part)),
            );
            if stack.len() == height {
                let parts: Vec<Literal> = parts
                    .iter()
                    .map(|part| self.normal[&part.positive()].signed(part.is_positive()))
                    .collect();
                let normal = match operator {
                    Operator::And => self.conjunction(&parts),
                    _ if parts.is_empty() => formula,
                    _ => self.modal(formula, operator, &parts, run)?,
                };
                self.equate(formula, normal, run)?;
                self.normal.insert(formula, normal);
            }
        }
        Ok(())
    }

    fn equate(&mut self, a: Literal, b: Literal, run: &mut Run) -> Result<(), Stop> {
        if a != b {
            self.imply(a, b, run)?;
            self.imply(b, a, run)?;
        }
        Ok(())
    }

    fn imply(&mut self, from: Literal, to: Literal, run: &mut Run) -> Result<StepId, Stop> {
        self.builder
            .derive(&[!from, to], run)
            .inspect(|&step| self.builder.assume(step))
    }

    /// Has the draft assume that `from` implies `to`, since its operands do.
    fn by_monotony(&mut self, from: Literal, to: Literal, run: &mut Run) -> Result<(), Stop> {
        let [old, new] = [from, to].map(|formula| self.builder.table.view(formula).1.to_vec());
        let differing = old.into_iter().zip(new).filter(|(old, new)| old != new);
        let premises: Vec<StepId> = differing
            .map(|(old, new)| self.builder.derive(&[!old, new], run))
            .collect::<Result<_, _>>()?;
        let step = self
            .builder
            .add(Rule::Monotony, &[!from, to], &[from, to], &premises);
        self.builder.assume(step);
        Ok(())
    }

    /// The conjuncts of `formulas`, through nested conjunctions.
    fn conjuncts(&self, formulas: &[Literal]) -> Vec<Literal> {
        let mut conjuncts = Vec::new();
        let mut seen = Set::default();
        let mut stack = formulas.to_vec();
        while let Some(formula) = stack.pop() {
            match self.builder.table.view(formula) {
                _ if formula == Literal::TRUE || !seen.insert(formula) => {}
                (Operator::And, operands) if formula.is_positive() => stack.extend(operands),
                _ => conjuncts.push(formula),
            }
        }
        conjuncts
    }

    /// The normal conjunction of normal formulas.
    fn conjunction(&mut self, parts: &[Literal]) -> Literal {
        let flat = self.conjuncts(parts);
        let sorted = Clause::of(&flat);
        let is_denied = |&part: &Literal| {
            self.conjuncts(&[!part])
                .iter()
                .all(|&own| own != Literal::FALSE && sorted.has(own))
        };
        match sorted[..] {
            _ if flat.iter().any(is_denied) => Literal::FALSE,
            [] => Literal::TRUE,
            [only] => only,
            _ => self.builder.table.and(&sorted),
        }
    }

    /// The normal form of `formula`, whose operands have the normal forms `parts`.
    fn modal(
        &mut self,
        formula: Literal,
        operator: Operator,
        parts: &[Literal],
        run: &mut Run,
    ) -> Result<Literal, Stop> {
        if matches!(operator, Operator::Next | Operator::Object(_)) {
            let operand = self.builder.table.view(formula).1[0];
            for (from, to) in [(operand, parts[0]), (parts[0], operand)]
                .into_iter()
                .filter(|(from, to)| from != to)
            {
                let step = self.builder.derive(&[!from, to], run)?;
                self.builder.lift(step, formula);
            }
            return Ok(self.builder.table.lens(operator, &[], parts[0]));
        }
        let same = self.builder.table.add(operator.clone(), parts);
        if same != formula {
            self.by_monotony(formula, same, run)?;
            self.by_monotony(same, formula, run)?;
        }
        self.builder.load(&[same], 1, run)?;
        let operand = parts[parts.len() - 1];
        let table = &self.builder.table;
        let inner = table.view(operand);
        let is_constant = operand.positive() == Literal::TRUE;
        Ok(match (&operator, parts) {
            (Operator::Until, &[Literal::FALSE, _]) => operand,
            (Operator::Until, _) if is_constant => operand,
            (Operator::Until, &[Literal::TRUE, _]) if *inner.0 == Operator::And => {
                self.spread(same, operand, run)?
            }
            (Operator::AllPaths | Operator::Everywhere, _) if table.is_shared(operand) => operand,
            (Operator::Necessarily, _)
                if is_constant || (operand.is_positive() && *inner.0 == operator) =>
            {
                operand
            }
            (Operator::AllRelated(_), &[Literal::TRUE]) => operand,
            (
                Operator::Chop
                | Operator::ExtendLeft
                | Operator::ExtendRight
                | Operator::SomeInterval(_),
                _,
            ) if parts.contains(&Literal::FALSE) => Literal::FALSE,
            _ => same,
        })
    }

    /// The normal form of `eventually`, which is `F goal`, where `goal` is a conjunction or a disjunction.
    fn spread(
        &mut self,
        eventually: Literal,
        goal: Literal,
        run: &mut Run,
    ) -> Result<Literal, Stop> {
        let conjuncts = self.builder.table.view(goal).1.to_vec();
        if !goal.is_positive() {
            return Ok(!self.spread_always(&conjuncts, run)?.1);
        }
        let invariant = |&conjunct: &Literal| match self.builder.table.view(conjunct) {
            (Operator::Until, &[Literal::TRUE, denial]) if !conjunct.is_positive() => Some(!denial),
            _ => None,
        };
        let Some(invariants) = conjuncts.iter().map(invariant).collect::<Option<Vec<_>>>() else {
            return Ok(eventually);
        };
        let (merged, _) = self.spread_always(&invariants, run)?;
        let parts: Vec<Literal> = conjuncts
            .iter()
            .map(|&conjunct| self.builder.table.eventually(conjunct))
            .collect();
        let finally = self.builder.table.eventually(merged);
        self.by_merging(Rule::Finally, &invariants, &parts, finally, run)?;
        self.by_monotony(finally, eventually, run)?;
        parts
            .iter()
            .try_for_each(|&part| self.by_monotony(eventually, part, run))?;
        Ok(self.conjunction(&parts))
    }

    /// `G` of the conjunction of `invariants`, and the conjunction of their `G`s, which the draft now knows to agree.
    fn spread_always(
        &mut self,
        invariants: &[Literal],
        run: &mut Run,
    ) -> Result<(Literal, Literal), Stop> {
        let all = self.builder.table.and(invariants);
        let merged = self.builder.table.always(all);
        let parts: Vec<Literal> = invariants
            .iter()
            .map(|&invariant| self.builder.table.always(invariant))
            .collect();
        self.by_merging(Rule::Always, invariants, &parts, merged, run)?;
        parts
            .iter()
            .try_for_each(|&part| self.by_monotony(!part, !merged, run))?;
        Ok((merged, self.conjunction(&parts)))
    }

    /// Has the draft assume that `parts`, which are `invariants` under the box of `rule`, imply `merged`.
    fn by_merging(
        &mut self,
        rule: Rule,
        invariants: &[Literal],
        parts: &[Literal],
        merged: Literal,
        run: &mut Run,
    ) -> Result<(), Stop> {
        let all = self.builder.table.and(invariants);
        let implication = |conditions: &[Literal], result| {
            conditions
                .iter()
                .map(|&own| !own)
                .chain([result])
                .collect::<Vec<_>>()
        };
        let premise = self.builder.derive(&implication(invariants, all), run)?;
        let step = self
            .builder
            .add(rule, &implication(parts, merged), &[all], &[premise]);
        self.builder.assume(step);
        Ok(())
    }
}
