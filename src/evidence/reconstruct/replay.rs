//! Replays a proof log: turns the entries that a refutation used into steps.
//!
//! Most entries stand by themselves. An induction does not: it has several hypotheses in one scope,
//! each of which forbids putting an eventuality off into some cube. The checker knows no scopes, so
//! the scope gets a meaning. Let I be the disjunction of the cubes. The scope is read as "the mark
//! of the eventuality is false, or I is false at the next moment".
//!
//! That makes each hypothesis valid. The entry of each cube says that the cube has no state within
//! the scope. Together those entries then say that I implies the mark, and I at the next moment. So
//! I is an invariant for the `induction` rule.

use super::Failure;
use super::builder::{ProofBuilder, StepId};
use super::terms::TermTranslator;
use crate::calculus::AnyRules;
use crate::dag::Id;
use crate::proof::{Clause, Literal, Operator, Rule};
use crate::run::Run;
use crate::run::proof_log::{Derivation, EntryId, LogEntries};
use crate::util::hash::Map;

/// The hypotheses of one scope that the refutation used.
struct Induction {
    /// The mark of the eventuality that they are about.
    mark: Id,
    /// For each hypothesis, the entry that shows its cube to have no state within the scope.
    cubes: Vec<EntryId>,
    meaning: Option<ScopeMeaning>,
    /// Whether the invariant has been refuted.
    is_concluded: bool,
}

/// The formulas of the checker for an [`Induction`].
#[derive(Clone, Copy)]
struct ScopeMeaning {
    /// The disjunction of the cubes.
    invariant: Literal,
    /// The eventuality, as the `induction` rule takes it.
    eventuality: Literal,
    /// That the eventuality is not put off into the invariant.
    within_scope: Literal,
}

pub(super) struct Replay<'a> {
    entries: &'a LogEntries,
    terms: TermTranslator<'a>,
    builder: &'a mut ProofBuilder,
    /// The step for each entry so far.
    steps: Map<EntryId, StepId>,
    /// The induction of each scope.
    inductions: Map<u64, Induction>,
}

impl<'a> Replay<'a> {
    pub(super) fn new(
        entries: &'a LogEntries,
        rules: &'a mut dyn AnyRules,
        builder: &'a mut ProofBuilder,
    ) -> Self {
        Self {
            entries,
            terms: TermTranslator::new(rules),
            builder,
            steps: Map::default(),
            inductions: Map::default(),
        }
    }

    /// Proves the clause of the entry `root`, after those of the entries that it rests on.
    pub(super) fn prove(mut self, root: EntryId, run: &mut Run) -> Result<StepId, Failure> {
        let is_used = self.find_used(root, run)?;
        for id in self.entries.ids().take(root.index() + 1) {
            if is_used[id.index()] {
                let step = self
                    .prove_entry(id, run)
                    .map_err(|failure| self.name_formula(failure, id))?;
                self.steps.insert(id, step);
            }
        }
        Ok(self.steps[&root])
    }

    /// For each entry, whether `root` rests on it. Also collects the inductions among those.
    fn find_used(&mut self, root: EntryId, run: &mut Run) -> Result<Vec<bool>, Failure> {
        let mut is_used = vec![false; self.entries.len()];
        let mut stack = vec![root];
        while let Some(id) = stack.pop() {
            if is_used[id.index()] {
                continue;
            }
            is_used[id.index()] = true;
            let entry = &self.entries[id];
            let premises = entry.premises();
            run.step(1 + premises.len() / 4)?;
            stack.extend(premises.iter().filter(|premise| !is_used[premise.index()]));
            if let Derivation::Hypothesis { eventuality, dead } = entry.derivation
                && let Some(scope) = entry.scope
            {
                let cube = dead.ok_or(Failure::NoRule)?;
                self.add_hypothesis(scope, Id::from_number(eventuality), cube);
            }
        }
        Ok(is_used)
    }

    fn add_hypothesis(&mut self, scope: u64, mark: Id, cube: EntryId) {
        let induction = self.inductions.entry(scope).or_insert_with(|| Induction {
            mark,
            cubes: Vec::new(),
            meaning: None,
            is_concluded: false,
        });
        debug_assert_eq!(induction.mark, mark, "a scope is about one eventuality");
        induction.cubes.push(cube);
    }

    /// If `failure` names no formula, names one that the entry `id` denies.
    fn name_formula(&self, failure: Failure, id: EntryId) -> Failure {
        match (failure, self.entries[id].clause.last()) {
            (Failure::NoRule, Some(&number)) => self.terms.no_rule_about(!Id::from_number(number)),
            (failure, _) => failure,
        }
    }

    fn translate(&mut self, formula: Id, run: &mut Run) -> Result<Literal, Failure> {
        self.terms.translate(formula, &mut self.builder.table, run)
    }

    /// The clause of the entry `id`, without its scope.
    fn translate_clause(&mut self, id: EntryId, run: &mut Run) -> Result<Vec<Literal>, Failure> {
        self.entries[id]
            .clause
            .iter()
            .map(|&number| self.translate(Id::from_number(number), run))
            .collect()
    }

    /// Proves the clause of the entry `id`. The earlier entries that it rests on must be proved.
    fn prove_entry(&mut self, id: EntryId, run: &mut Run) -> Result<StepId, Failure> {
        let entry = &self.entries[id];
        let mut clause = self.translate_clause(id, run)?;
        if let Some(scope) = entry.scope {
            clause.push(!self.meaning(scope, run)?.within_scope);
        }
        match entry.derivation {
            Derivation::Resolution(ref premises) => {
                run.step(1 + premises.len())?;
                let steps: Vec<StepId> = premises.iter().map(|id| self.steps[id]).collect();
                let clause = Clause::new(&clause);
                Ok(self.builder.append(Rule::Resolution, &clause, &[], &steps))
            }
            Derivation::Rule(formula, _) => {
                let formula = self.translate(Id::from_number(formula), run)?;
                self.builder.by_rule(formula, &clause, run)
            }
            Derivation::Axiom => self.builder.by_axioms(&clause, run),
            Derivation::DeadLabel(dead) => {
                self.builder.by_dead_label(self.steps[&dead], &clause, run)
            }
            Derivation::Hypothesis { dead, .. } => {
                let cube = dead.ok_or(Failure::NoRule)?;
                let scope = entry.scope.ok_or(Failure::NoRule)?;
                // The cube implies the invariant, and so it does at the next moment.
                let mut implication = self.translate_clause(cube, run)?;
                implication.push(self.meaning(scope, run)?.invariant);
                let premise = self.builder.derive(&implication, run)?;
                self.builder.by_next_moment(premise, &clause, run)
            }
            Derivation::Induction(hypothesis) => {
                let hypothesis = &self.entries[hypothesis];
                let scope = hypothesis.scope.ok_or(Failure::NoRule)?;
                let &[cube] = hypothesis.premises() else {
                    return Err(Failure::NoRule);
                };
                // The cube is false everywhere, and so it is at the next moment.
                self.conclude(scope, run)?;
                let denial = self.translate_clause(cube, run)?;
                let premise = self.builder.derive(&denial, run)?;
                self.builder.by_next_moment(premise, &clause, run)
            }
            Derivation::Lost(_) | Derivation::Step(_) => Err(Failure::NoRule),
        }
    }

    fn induction(&mut self, scope: u64) -> Result<&mut Induction, Failure> {
        self.inductions.get_mut(&scope).ok_or(Failure::NoRule)
    }

    /// The meaning of `scope`, which is worked out on first use.
    fn meaning(&mut self, scope: u64, run: &mut Run) -> Result<ScopeMeaning, Failure> {
        let induction = self.induction(scope)?;
        if let Some(meaning) = induction.meaning {
            return Ok(meaning);
        }
        let mark_formula = induction.mark;
        let mut negated_cubes = Vec::new();
        for cube in induction.cubes.clone() {
            let denial = self.translate_clause(cube, run)?;
            let conjuncts: Vec<Literal> = denial.into_iter().map(|literal| !literal).collect();
            negated_cubes.push(!self.builder.table.and(&conjuncts));
        }
        let mark = self.translate(mark_formula, run)?;
        let Some(&eventuality) = self.terms.eventualities.get(&mark) else {
            return Err(self.terms.no_rule_about(mark_formula));
        };
        let invariant = !self.builder.table.and(&negated_cubes);
        let again = self.holds_again(invariant, eventuality);
        let meaning = ScopeMeaning {
            invariant,
            eventuality,
            within_scope: !self.builder.table.and(&[mark, again]),
        };
        self.induction(scope)?.meaning = Some(meaning);
        Ok(meaning)
    }

    /// That `invariant` holds at the next moment: on this path, or on some path if `eventuality` is
    /// under `A`.
    fn holds_again(&mut self, invariant: Literal, eventuality: Literal) -> Literal {
        let table = &mut self.builder.table;
        if *table.operator(eventuality) == Operator::AllPaths {
            !table.at_all_successors(!invariant)
        } else {
            table.next(invariant)
        }
    }

    /// The formula that meets `eventuality`: the goal of its until, or the end of a finite trace.
    fn goal_of(&mut self, eventuality: Literal) -> Literal {
        let table = &mut self.builder.table;
        let until = match table.view(eventuality) {
            (Operator::AllPaths, &[path]) => path,
            _ => eventuality,
        };
        match table.view(until) {
            (Operator::Until, &[_, goal]) => goal,
            _ => {
                debug_assert_eq!(until, Literal::TRUE);
                table.last()
            }
        }
    }

    /// Proves and assumes that no cube of the induction in `scope` can hold, unless that is done.
    fn conclude(&mut self, scope: u64, run: &mut Run) -> Result<(), Failure> {
        let induction = self.induction(scope)?;
        if induction.is_concluded {
            return Ok(());
        }
        induction.is_concluded = true;
        let cubes = induction.cubes.clone();
        let ScopeMeaning {
            invariant,
            eventuality,
            within_scope,
        } = self.meaning(scope, run)?;

        // No cube has a state within the scope, and so neither has their disjunction.
        let negated_cubes = self.builder.table.operands(invariant).to_vec();
        debug_assert_eq!(negated_cubes.len(), cubes.len());
        for (cube, negated_cube) in cubes.into_iter().zip(negated_cubes) {
            let &step = self.steps.get(&cube).ok_or(Failure::NoRule)?;
            self.builder.assume(step);
            self.builder
                .derive_and_assume(&[negated_cube, !within_scope], run)?;
        }
        self.builder
            .derive_and_assume(&[!invariant, !within_scope], run)?;

        // So the invariant puts the eventuality off into itself, which never meets it.
        let goal = self.goal_of(eventuality);
        let again = self.holds_again(invariant, eventuality);
        let unmet = self.builder.derive(&[!invariant, !goal], run)?;
        let preserved = self.builder.derive(&[!invariant, again], run)?;
        let step = self.builder.add(
            Rule::Induction,
            &[!invariant, !eventuality],
            &[invariant, eventuality],
            &[unmet, preserved],
        );
        self.builder.assume(step);

        // But the mark implies the eventuality.
        self.builder.derive_and_assume(&[!invariant], run)
    }
}
