//! Proves that two ways to write a formula are equivalent, by taking both to one normal form.
//!
//! The search sorts and flattens conjunctions, folds constants, and merges `G a & G b`. In the
//! normal form here, conjunctions are flat and sorted, constants are folded, and `G` and `F G` are
//! distributed over conjunctions. So the user's formula and the search's have the same normal form.
//! Each subformula is proved equivalent to its normal form, from the leaves up.

use super::Failure;
use super::builder::ProofBuilder;
use crate::proof::{Clause, Literal, Operator, Rule};
use crate::run::Run;
use crate::util::hash::{Map, Set};

pub(super) struct NormalFormProof<'a> {
    builder: &'a mut ProofBuilder,
    /// The normal form of each formula so far. The keys are not negated.
    normal_forms: Map<Literal, Literal>,
}

/// Two formulas that have been proved equivalent.
struct DistributedAlways {
    /// `G (a & b)`
    merged: Literal,
    /// The normal form of `G a & G b`.
    distributed: Literal,
}

impl<'a> NormalFormProof<'a> {
    pub(super) fn new(builder: &'a mut ProofBuilder) -> Self {
        Self {
            builder,
            normal_forms: Map::default(),
        }
    }

    /// Proves and assumes that `root` is equivalent to its normal form.
    pub(super) fn normalise(&mut self, root: Literal, run: &mut Run) -> Result<(), Failure> {
        let mut stack = vec![root.positive()];
        while let Some(&formula) = stack.last() {
            if self.normal_forms.contains_key(&formula) {
                stack.pop();
                continue;
            }
            let mut parts = self.parts(formula);
            run.step(4 + parts.len())?;
            let height = stack.len();
            let unsigned_parts = parts.iter().map(|part| part.positive());
            stack.extend(unsigned_parts.filter(|part| !self.normal_forms.contains_key(part)));
            if stack.len() > height {
                continue;
            }

            for part in &mut parts {
                *part = self.normal_forms[&part.positive()].signed(part.is_positive());
            }
            let normal = match self.builder.table.operator(formula) {
                Operator::And => self.conjunction(&parts),
                _ if parts.is_empty() => formula,
                Operator::Next | Operator::Object(_) => self.commuting(formula, parts[0], run)?,
                _ => self.monotone(formula, &parts, run)?,
            };
            if normal != formula {
                self.builder.derive_and_assume(&[!formula, normal], run)?;
                self.builder.derive_and_assume(&[!normal, formula], run)?;
            }
            self.normal_forms.insert(formula, normal);
        }
        Ok(())
    }

    /// The formulas whose normal forms make up the normal form of `formula`.
    fn parts(&self, formula: Literal) -> Vec<Literal> {
        match self.builder.table.view(formula) {
            (Operator::And, operands) => self.conjuncts(operands),
            // The user cannot write these, so they are taken as they are.
            (Operator::Witness | Operator::On | Operator::Before | Operator::Same, _) => Vec::new(),
            (_, operands) => operands.to_vec(),
        }
    }

    /// The distinct conjuncts of `formulas` other than `true`, through nested conjunctions.
    fn conjuncts(&self, formulas: &[Literal]) -> Vec<Literal> {
        let mut conjuncts = Vec::new();
        let mut seen = Set::default();
        let mut stack = formulas.to_vec();
        while let Some(formula) = stack.pop() {
            if formula == Literal::TRUE || !seen.insert(formula) {
                continue;
            }
            match self.builder.table.view(formula) {
                (Operator::And, operands) if formula.is_positive() => stack.extend(operands),
                _ => conjuncts.push(formula),
            }
        }
        conjuncts
    }

    /// The normal form of the conjunction of `parts`, which are in normal form.
    fn conjunction(&mut self, parts: &[Literal]) -> Literal {
        let conjuncts = self.conjuncts(parts);
        // Used as a sorted set. It drops `false`, which the test below finds in `conjuncts`.
        let sorted = Clause::new(&conjuncts);
        let is_conjunct = |&formula: &Literal| formula != Literal::FALSE && sorted.has(formula);
        let is_contradicted = |&part: &Literal| self.conjuncts(&[!part]).iter().all(is_conjunct);
        if conjuncts.iter().any(is_contradicted) {
            return Literal::FALSE;
        }
        match sorted[..] {
            [] => Literal::TRUE,
            [only] => only,
            _ => self.builder.table.and(&sorted),
        }
    }

    /// The normal form of `formula`, whose unary operator commutes with the connectives, and whose
    /// operand has the normal form `normal`.
    fn commuting(
        &mut self,
        formula: Literal,
        normal: Literal,
        run: &mut Run,
    ) -> Result<Literal, Failure> {
        let operand = self.builder.table.operands(formula)[0];
        if operand != normal {
            for implication in [[!operand, normal], [!normal, operand]] {
                let step = self.builder.derive(&implication, run)?;
                self.builder.lift(step, formula);
            }
        }
        Ok(self.builder.table.add_like(formula, normal))
    }

    /// The normal form of `formula`, whose operator is monotone, and whose operands have the normal
    /// forms `parts`.
    fn monotone(
        &mut self,
        formula: Literal,
        parts: &[Literal],
        run: &mut Run,
    ) -> Result<Literal, Failure> {
        let operator = self.builder.table.operator(formula).clone();
        let rebuilt = self.builder.table.add(operator.clone(), parts);
        if rebuilt != formula {
            self.by_monotony(formula, rebuilt, run)?;
            self.by_monotony(rebuilt, formula, run)?;
        }
        self.builder.load_axioms(&[rebuilt], run)?;

        // The axioms that have just been loaded prove each of these simplifications.
        let table = &self.builder.table;
        let last = parts[parts.len() - 1];
        let repeats_operator = last.is_positive() && *table.operator(last) == operator;
        Ok(match (&operator, parts) {
            (Operator::Until, &[hold, goal]) if hold == Literal::FALSE || goal.is_constant() => {
                goal
            }
            (Operator::Until, &[Literal::TRUE, goal]) if *table.operator(goal) == Operator::And => {
                self.distribute(rebuilt, goal, run)?
            }
            (Operator::AllPaths | Operator::Everywhere, _) if table.is_shared(last) => last,
            (Operator::Necessarily, _) if last.is_constant() || repeats_operator => last,
            (Operator::AllRelated(_), &[Literal::TRUE]) => Literal::TRUE,
            _ if operator.is_interval_existential() && parts.contains(&Literal::FALSE) => {
                Literal::FALSE
            }
            _ => rebuilt,
        })
    }

    /// The normal form of `eventually`, which is `F goal` for a conjunction or disjunction `goal`.
    fn distribute(
        &mut self,
        eventually: Literal,
        goal: Literal,
        run: &mut Run,
    ) -> Result<Literal, Failure> {
        let conjuncts = self.builder.table.operands(goal).to_vec();
        if !goal.is_positive() {
            // `F !(a & b)` is `!G (a & b)`.
            return Ok(!self.distribute_always(&conjuncts, run)?.distributed);
        }
        let invariants: Option<Vec<Literal>> = conjuncts
            .iter()
            .map(|&conjunct| self.invariant_of(conjunct))
            .collect();
        let Some(invariants) = invariants else {
            return Ok(eventually);
        };

        // `F G a & F G b` implies `F G (a & b)`, which implies `F (G a & G b)`, and that implies
        // each of `F G a` and `F G b`.
        let merged = self.distribute_always(&invariants, run)?.merged;
        let parts: Vec<Literal> = conjuncts
            .iter()
            .map(|&conjunct| self.builder.table.eventually(conjunct))
            .collect();
        let eventually_merged = self.builder.table.eventually(merged);
        self.by_merging(Rule::Finally, &invariants, &parts, eventually_merged, run)?;
        self.by_monotony(eventually_merged, eventually, run)?;
        for &part in &parts {
            self.by_monotony(eventually, part, run)?;
        }
        Ok(self.conjunction(&parts))
    }

    /// The `a` of `G a`.
    fn invariant_of(&self, formula: Literal) -> Option<Literal> {
        match self.builder.table.view(formula) {
            (Operator::Until, &[Literal::TRUE, goal]) if !formula.is_positive() => Some(!goal),
            _ => None,
        }
    }

    /// Proves and assumes that `G` distributes over the conjunction of `invariants`.
    fn distribute_always(
        &mut self,
        invariants: &[Literal],
        run: &mut Run,
    ) -> Result<DistributedAlways, Failure> {
        let all = self.builder.table.and(invariants);
        let merged = self.builder.table.always(all);
        let parts: Vec<Literal> = invariants
            .iter()
            .map(|&invariant| self.builder.table.always(invariant))
            .collect();
        self.by_merging(Rule::Always, invariants, &parts, merged, run)?;
        for &part in &parts {
            self.by_monotony(!part, !merged, run)?;
        }
        Ok(DistributedAlways {
            merged,
            distributed: self.conjunction(&parts),
        })
    }

    /// Proves and assumes that `from` implies `to`, since each operand implies its counterpart.
    fn by_monotony(&mut self, from: Literal, to: Literal, run: &mut Run) -> Result<(), Failure> {
        let table = &self.builder.table;
        debug_assert!(from.is_positive() && to.is_positive());
        debug_assert_eq!(table.operator(from), table.operator(to));
        let from_operands = table.operands(from).to_vec();
        let to_operands = table.operands(to).to_vec();
        let mut premises = Vec::new();
        for (a, b) in from_operands.into_iter().zip(to_operands) {
            if a != b {
                premises.push(self.builder.derive(&[!a, b], run)?);
            }
        }
        let step = self
            .builder
            .add(Rule::Monotony, &[!from, to], &[from, to], &premises);
        self.builder.assume(step);
        Ok(())
    }

    /// Proves and assumes that `parts` together imply `merged`. The parts are the `invariants`
    /// under the box of `rule`, and `merged` is their conjunction under that box.
    fn by_merging(
        &mut self,
        rule: Rule,
        invariants: &[Literal],
        parts: &[Literal],
        merged: Literal,
        run: &mut Run,
    ) -> Result<(), Failure> {
        debug_assert_eq!(invariants.len(), parts.len());
        let all = self.builder.table.and(invariants);
        let unboxed = Clause::implication(invariants, &[all]);
        let premise = self.builder.derive(&unboxed, run)?;
        let boxed = Clause::implication(parts, &[merged]);
        let step = self.builder.add(rule, &boxed, &[all], &[premise]);
        self.builder.assume(step);
        Ok(())
    }
}
