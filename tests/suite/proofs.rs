//! The proof checker can fail, and accepts no clause that is false somewhere.

use crate::common::{checked, for_all, parse};
use proptest::collection::vec;
use proptest::prelude::{Strategy as _, any};
use proptest::sample::Index;
use std::cell::Cell;
use temporal_tableaux::testing::{Signature, formulas};
use temporal_tableaux::*;

const INDUCTION: &str = "p & G (p -> X p) & F !p";

fn verdict<L: Logic>(logic: &L, formula: &Formula<L>, text: &str) -> Result<(), ProofError> {
    text.parse().and_then(|proof| {
        Tableau::new(logic.clone())
            .step_limit(10_000_000)
            .verify(formula, &proof)
    })
}

fn proof_of<L: Logic>(logic: &L, formula: &Formula<L>) -> String {
    Tableau::new(logic.clone())
        .prove(formula)
        .unwrap_or_else(|error| panic!("{formula}: {error}"))
        .to_string()
}

#[test]
fn a_stored_proof_of_format_1_verifies() {
    assert_eq!(
        verdict(
            &Ltl,
            &parse(INDUCTION),
            include_str!("../stored/1-ltl.proof")
        ),
        Ok(())
    );
}

#[test]
fn a_proof_is_for_its_formula_and_its_semantics_alone() {
    let is_rejected = |outcome| matches!(outcome, Err(ProofError::Rejected(_)));
    assert!(is_rejected(verdict(
        &Ltl,
        &parse("p & G (p -> X p) & F p"),
        &proof_of(&Ltl, &parse(INDUCTION))
    )));
    let truth = "[1] p & !p";
    assert!(is_rejected(verdict(
        &Bl,
        &parse(truth),
        &proof_of(&Kl, &parse(truth)).replace("logic kl", "logic bl")
    )));
    let end = "G X true & p";
    let finite = proof_of(&Ltlf, &parse(end));
    assert!(is_rejected(verdict(
        &Pltl,
        &parse(end),
        &finite.replace("logic ltlf", "logic pltl")
    )));
    assert!(is_rejected(verdict(&Pltl, &parse(end), &finite)));
    let linear = Cdt::new(Order::Linear);
    let fork = parse("<A> (p & [B] !q) & <A> (q & !p & [B] !p)");
    assert!(is_rejected(verdict(
        &Cdt::new(Order::Branching),
        &fork,
        &proof_of(&linear, &fork)
    )));
    assert!(is_rejected(verdict(
        &linear,
        &parse("pi"),
        &proof_of(&linear.strict(), &parse("pi"))
    )));
}

#[test]
fn a_step_that_is_dropped_changed_or_moved_is_missed() {
    let phi = parse(INDUCTION);
    let mut rejected = 0;
    let mut tried = 0;
    let text = proof_of(&Ltl, &phi);
    let lines: Vec<&str> = text.lines().collect();
    let with = |place: usize, line: &str| {
        [&lines[..place], &[line], &lines[place + 1..]]
            .concat()
            .join("\n")
    };
    for (place, line) in lines
        .iter()
        .enumerate()
        .filter(|(_, line)| line.starts_with("step"))
        .rev()
        .skip(1)
    {
        assert!(verdict(&Ltl, &phi, &with(place, "")).is_err(), "{line}");
        let mut swapped = lines.clone();
        swapped.swap(place, place + 1);
        assert!(verdict(&Ltl, &phi, &swapped.join("\n")).is_err(), "{line}");
        // A negated literal may be one that a resolution does not need.
        let mut words: Vec<String> = line.split(' ').map(String::from).collect();
        words[3] = words[3]
            .strip_prefix('-')
            .map_or(format!("-{}", words[3]), String::from);
        tried += 1;
        rejected += usize::from(verdict(&Ltl, &phi, &with(place, &words.join(" "))).is_err());
    }
    assert!(
        tried > 20 && rejected * 10 > tried * 9,
        "{rejected} of {tried}"
    );
}

#[test]
fn the_reader_takes_any_text_without_a_panic() {
    let phi = parse("<B> p & [B] !p & (q C pi)");
    let logic = Cdt::default();
    let junk = [
        "0",
        "-1",
        "99999999999",
        "'%",
        "'%ff",
        "about",
        "from",
        "\n",
        "on",
        "é",
        "7",
        "-12",
    ];
    let text = proof_of(&logic, &phi);
    let words = text.split(' ').collect::<Vec<_>>();
    let refusals = Cell::new(0);
    for_all(2000, vec(any::<[Index; 2]>(), 1..4), |edits| {
        let mut words = words.clone();
        for [place, word] in edits {
            let new = *word.get(&[&junk[..], &words[..40]].concat());
            *place.get_mut(&mut words) = new;
        }
        refusals.set(refusals.get() + u32::from(verdict(&logic, &phi, &words.join(" ")).is_err()));
    });
    assert!(refusals.get() > 1500);
}

/// What each formula of a proof says, where the logic has the words for it.
fn meanings(text: &str, is_finite: bool) -> Vec<Option<Expr>> {
    let mut meanings = Vec::new();
    let truth = || Expr::constant(true);
    for line in text.lines().filter(|line| line.starts_with("formula")) {
        let words: Vec<&str> = line.split(' ').collect();
        let numbers = words[3..].iter().filter(|word| !word.starts_with('\''));
        let operands: Option<Vec<Expr>> = numbers.map(|word| literal(word, &meanings)).collect();
        let name = || Name::from(&words[3][1..]);
        let last = || !truth().next();
        meanings.push(operands.and_then(|operands| {
            let applied = |op| Expr::new(op, operands.clone()).ok();
            match words[2] {
                "true" => Some(truth()),
                "atom" => Some(Expr::atom(name())),
                "and" => Some(Expr::conjunction(&operands)),
                "next" if is_finite => Some(operands[0].clone().next() | (last() & &operands[0])),
                "next" => applied(Op::Next),
                "until" => applied(Op::Until),
                "last" => Some(last()),
                "first" => Some(!Expr::new(Op::Yesterday, [truth()]).ok()?),
                "yesterday" => applied(Op::Yesterday),
                "since" => applied(Op::Since),
                "knows" => applied(Op::Knows(name())),
                "all-paths" => applied(Op::AllPaths),
                _ => None,
            }
        }));
    }
    meanings
}

fn literal(word: &str, meanings: &[Option<Expr>]) -> Option<Expr> {
    let meaning = meanings[word.trim_start_matches('-').parse::<usize>().unwrap() - 1].clone()?;
    Some(if word.starts_with('-') {
        !meaning
    } else {
        meaning
    })
}

/// Changes one word of a step in a real proof. If the checker lets that step pass, the tableau of `judge` must find
/// its clause valid.
fn what_is_accepted_is_valid<L: Logic, J: Logic>(logic: L, judge: J) {
    let accepted = Cell::new(0);
    let refused = Cell::new(0);
    let edits = vec((any::<[Index; 3]>(), any::<bool>()), 60).no_shrink();
    for_all(
        60,
        (formulas::<L>(&Signature::default().size(20)), edits),
        |(phi, edits)| {
            let Ok(proof) = Tableau::new(logic.clone())
                .step_limit(1_000_000)
                .prove(&phi)
            else {
                return;
            };
            let text = proof.to_string();
            let lines = text.lines().collect::<Vec<_>>();
            let meanings = meanings(&text, L::NAME == "ltlf");
            let is_rare = |line: &str| !line.contains("axiom") && !line.contains("resolution");
            let weighted = |place: usize| vec![place; if is_rare(lines[place]) { 8 } else { 1 }];
            let steps: Vec<usize> = (lines.len() - proof.steps()..lines.len())
                .flat_map(weighted)
                .collect();
            for ([step, word, formula], is_negated) in edits {
                let step = *step.get(&steps);
                let mut words: Vec<String> = lines[step].split(' ').map(String::from).collect();
                let place = 2 + word.index(words.len() - 2);
                let number = formula.index(meanings.len() + 2);
                words[place] = if number < 2 {
                    String::new()
                } else {
                    format!("{}{}", if is_negated { "-" } else { "" }, number - 1)
                };
                let outcome = verdict(
                    &logic,
                    &phi,
                    &format!("{}\n{}", lines[..step].join("\n"), words.join(" ")),
                );
                if outcome.is_err_and(|error| !error.to_string().contains("its last step")) {
                    refused.set(refused.get() + 1);
                    continue;
                }
                let clause = words[3..]
                    .iter()
                    .filter(|word| !word.is_empty())
                    .take_while(|word| word.parse::<i64>().is_ok());
                let Some(clause) = clause
                    .map(|word| literal(word, &meanings))
                    .collect::<Option<Vec<_>>>()
                else {
                    continue;
                };
                let exception =
                    Formula::<J>::new((!Expr::disjunction(clause)).eventually()).unwrap();
                assert_ne!(
                    checked(
                        &mut Tableau::new(judge.clone()).step_limit(1_000_000),
                        &exception
                    ),
                    Some(true),
                    "{words:?}\n{text}"
                );
                accepted.set(accepted.get() + 1);
            }
        },
    );
    assert!(
        accepted.get() > 10 && refused.get() > 300,
        "{accepted:?} {refused:?}"
    );
}

#[test]
fn accepted_steps_are_valid() {
    what_is_accepted_is_valid(Pltl, Pltl);
    what_is_accepted_is_valid(Ltlf, Ltlf);
    what_is_accepted_is_valid(Kl, Kl);
    what_is_accepted_is_valid(Bl, Bl);
    what_is_accepted_is_valid(Ectl, CtlStar);
}

#[test]
fn each_refutation_in_ctl_has_a_proof() {
    let leaf = proptest::sample::select(&["p", "q", "!p", "!q"][..]).prop_map(String::from);
    let formula = leaf.prop_recursive(4, 12, 2, |inner| {
        let shapes = [
            "(A X #)",
            "(E X #)",
            "(A F #)",
            "(E F #)",
            "(A G #)",
            "(E G #)",
            "(A (# U @))",
            "(E (# U @))",
            "(A (# R @))",
            "(A (# W @))",
            "(# | @)",
            "(# & @)",
            "(!#)",
        ];
        (
            proptest::sample::select(shapes.to_vec()),
            inner.clone(),
            inner,
        )
            .prop_map(|(shape, a, b)| shape.replace('#', &a).replace('@', &b))
    });
    let proofs = Cell::new(0);
    for_all(300, vec(formula, 4), |parts| {
        match Tableau::new(Ectl).prove(parse::<Ectl>(&parts.join(" & "))) {
            Ok(_) => proofs.set(proofs.get() + 1),
            Err(error) => assert_eq!(error, ProofError::Satisfiable),
        }
    });
    assert!(proofs.get() > 50);
}

#[test]
fn a_promise_that_only_its_maker_mentions_is_proved() {
    let phi = parse::<Pltl>("G G !Y (r | p) & G F Y (Z !q | Y p) & G q");
    assert_eq!(verdict(&Pltl, &phi, &proof_of(&Pltl, &phi)), Ok(()));
}

#[test]
fn a_logic_without_rules_says_so() {
    let error = Tableau::<Fotl>::default()
        .prove(parse("(forall x. P(x)) & exists x. !P(x)"))
        .unwrap_err();
    assert_eq!(
        error.to_string(),
        "there is no proof: the checker has no rules for fotl"
    );
}

#[test]
fn the_barcan_formula_is_explained_on_two_screens() {
    let later = "X ".repeat(8);
    let barcan = parse(&format!(
        "(forall x. {later} !C(x)) & ({later} exists x. C(x))"
    ));
    let text = Tableau::<Fotl>::default()
        .refute(&barcan)
        .unwrap()
        .unwrap()
        .to_string();
    assert!(
        text.lines().count() <= 48 && text.lines().all(|line| line.len() <= 120),
        "{text}"
    );
}

#[test]
fn lemmas_name_requirements() {
    let specification: Specification<Ltl> =
        "@start: p; @live: G F q; @stay: G (p -> X p); @stop: F !p;"
            .parse()
            .unwrap();
    let refutation = specification
        .refute(&mut Tableau::new(Ltl))
        .unwrap()
        .unwrap();
    assert_eq!(refutation.lemmas[0].formulas, ["start", "stay", "stop"]);
}
