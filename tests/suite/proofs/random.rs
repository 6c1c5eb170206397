//! The soundness of the proof checker, by mutation testing.
//!
//! The test changes one word of one step in a real proof. If the checker still accepts that step,
//! its clause is read back as a formula, and a tableau must find no time at which it is false.

use super::{FIRST_ARGUMENT, HEAD, verify};
use crate::common::Answer::Sat;
use crate::common::random::formulas_of_size;
use crate::common::{decide_within, for_all};
use proptest::collection::vec;
use proptest::prelude::{Strategy, any};
use proptest::sample::Index;
use temporal_tableaux::*;

const STEPS: u64 = 1_000_000;

/// How much more often a step is mutated if it is neither an axiom nor a resolution.
const RARE_RULE_WEIGHT: usize = 8;

/// How many of the choices for a new word delete the old word instead.
const DELETIONS: usize = 2;

/// The formulas of a proof in order, as expressions. An entry is `None` if no logic can express it.
struct Meanings(Vec<Option<Expr>>);

impl Meanings {
    fn of<L: Logic>(proof: &str) -> Self {
        let mut meanings = Self(Vec::new());
        for line in proof.lines().filter(|line| line.starts_with("formula")) {
            let meaning = meanings.read_formula::<L>(line);
            meanings.0.push(meaning);
        }
        meanings
    }

    fn read_formula<L: Logic>(&self, line: &str) -> Option<Expr> {
        let words: Vec<&str> = line.split(' ').collect();
        // An argument is either a name, which starts with a quote, or a literal.
        let arguments = &words[FIRST_ARGUMENT..];
        let name = || Name::from(&arguments[0][1..]);
        let literals = arguments.iter().filter(|word| !word.starts_with('\''));
        let operands: Vec<Expr> = literals
            .map(|word| self.literal(word))
            .collect::<Option<_>>()?;

        let apply = |op| Expr::new(op, operands.clone()).ok();
        let truth = || Expr::constant(true);
        let last = || !truth().next();
        match words[HEAD] {
            "true" => Some(truth()),
            "atom" => Some(Expr::atom(name())),
            "and" => Some(Expr::conjunction(&operands)),
            // In a proof, the last moment of a finite trace is its own successor.
            "next" if L::NAME == Ltlf::NAME => {
                Some(operands[0].clone().next() | (last() & &operands[0]))
            }
            "next" => apply(Op::Next),
            "until" => apply(Op::Until),
            "last" => Some(last()),
            "first" => Some(!Expr::new(Op::Yesterday, [truth()]).ok()?),
            "yesterday" => apply(Op::Yesterday),
            "since" => apply(Op::Since),
            "knows" => apply(Op::Knows(name())),
            "all-paths" => apply(Op::AllPaths),
            _ => None,
        }
    }

    /// The meaning of a formula's number, which counts from 1 and may have a minus sign.
    fn literal(&self, word: &str) -> Option<Expr> {
        let number: usize = word.trim_start_matches('-').parse().unwrap();
        let meaning = self.0[number - 1].clone()?;
        Some(if word.starts_with('-') {
            !meaning
        } else {
            meaning
        })
    }

    /// The meaning of the clause in the line `step`.
    fn clause(&self, step: &str) -> Option<Expr> {
        let arguments = step
            .split(' ')
            .skip(FIRST_ARGUMENT)
            .filter(|word| !word.is_empty());
        let literals = arguments.take_while(|word| word.parse::<i64>().is_ok());
        let disjuncts: Vec<Expr> = literals
            .map(|word| self.literal(word))
            .collect::<Option<_>>()?;
        Some(Expr::disjunction(disjuncts))
    }
}

/// A change to one word of one step: the word is deleted, or replaced by a literal.
#[derive(Clone, Debug)]
struct Mutation {
    step: Index,
    word: Index,
    replacement: Index,
    is_negated: bool,
}

impl Mutation {
    /// The line `step` after the change, in a proof that has `formula_count` formulas.
    fn apply(&self, step: &str, formula_count: usize) -> String {
        let mut words: Vec<String> = step.split(' ').map(String::from).collect();
        let word = self.word.get_mut(&mut words[HEAD..]);
        let choice = self.replacement.index(DELETIONS + formula_count);
        if choice < DELETIONS {
            word.clear();
        } else {
            let sign = if self.is_negated { "-" } else { "" };
            *word = format!("{sign}{}", choice - DELETIONS + 1);
        }
        words.join(" ")
    }
}

fn mutations() -> impl Strategy<Value = Mutation> {
    (any::<[Index; 3]>(), any::<bool>()).prop_map(|([step, word, replacement], is_negated)| {
        Mutation {
            step,
            word,
            replacement,
            is_negated,
        }
    })
}

/// The indices of the last `step_count` lines, each repeated by the weight of its rule.
fn weighted_steps(lines: &[&str], step_count: usize) -> Vec<usize> {
    let mut indices = Vec::new();
    for (index, line) in lines.iter().enumerate().skip(lines.len() - step_count) {
        let is_common = line.contains("axiom") || line.contains("resolution");
        let weight = if is_common { 1 } else { RARE_RULE_WEIGHT };
        indices.extend(vec![index; weight]);
    }
    indices
}

/// Whether the checker accepts every step of `proof`, which need not end in a refutation.
fn accepts_each_step<L: Logic>(logic: &L, formula: &Formula<L>, proof: &str) -> bool {
    match verify(logic, formula, proof) {
        Ok(()) => true,
        Err(error) => error.to_string().contains("its last step"),
    }
}

/// `oracle` is a logic that can express the clauses in the proofs of `logic`.
fn assert_accepted_steps_are_valid<L: Logic, O: Logic>(logic: L, oracle: O) {
    let inputs = (formulas_of_size::<L>(20), vec(mutations(), 60).no_shrink());
    let mut accepted = 0;
    let mut refused = 0;
    for_all(60, inputs, |(phi, mutations)| {
        let Ok(proof) = Tableau::new(logic.clone()).step_limit(STEPS).prove(&phi) else {
            return;
        };
        let text = proof.to_string();
        let lines: Vec<&str> = text.lines().collect();
        let meanings = Meanings::of::<L>(&text);
        let steps = weighted_steps(&lines, proof.steps());
        for mutation in mutations {
            let index = *mutation.step.get(&steps);
            let step = mutation.apply(lines[index], meanings.0.len());
            let up_to_step = format!("{}\n{step}", lines[..index].join("\n"));
            if !accepts_each_step(&logic, &phi, &up_to_step) {
                refused += 1;
                continue;
            }
            let Some(clause) = meanings.clause(&step) else {
                continue;
            };
            let violation = Formula::<O>::new((!clause).eventually()).unwrap();
            let answer = decide_within(STEPS, oracle.clone(), &violation);
            assert_ne!(answer, Sat, "{step}\n{text}");
            accepted += 1;
        }
    });
    assert!(accepted > 10, "{accepted}");
    assert!(refused > 300, "{refused}");
}

#[test]
fn accepted_steps_are_valid() {
    assert_accepted_steps_are_valid(Pltl, Pltl);
    assert_accepted_steps_are_valid(Ltlf, Ltlf);
    assert_accepted_steps_are_valid(Kl, Kl);
    assert_accepted_steps_are_valid(Bl, Bl);
    assert_accepted_steps_are_valid(Ectl, CtlStar);
}
