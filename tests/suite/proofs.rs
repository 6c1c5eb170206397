//! Proofs and refutations. The tests of the proof checker mutate real proofs, to show that it can
//! fail.

#[cfg(feature = "proptest")]
mod random;

use crate::common::{filled_shapes, for_all, parse};
use proptest::collection::vec;
use proptest::prelude::{Strategy as _, any};
use proptest::sample::{Index, select};
use temporal_tableaux::*;

const INDUCTION: &str = "p & G (p -> X p) & F !p";

// A line of a proof is `formula NUMBER OPERATOR OPERANDS…` or `step NUMBER RULE CLAUSE…`. These
// are positions among its words.
const HEAD: usize = 2;
const FIRST_ARGUMENT: usize = HEAD + 1;

/// Reads the proof in `text`, and verifies that it refutes `formula`.
fn verify<L: Logic>(logic: &L, formula: &Formula<L>, text: &str) -> Result<(), ProofError> {
    let proof = text.parse()?;
    Tableau::new(logic.clone())
        .step_limit(10_000_000)
        .verify(formula, &proof)
}

/// The text of a proof that refutes `formula`.
#[track_caller]
fn proof_of<L: Logic>(logic: &L, formula: &Formula<L>) -> String {
    match Tableau::new(logic.clone()).prove(formula) {
        Ok(proof) => proof.to_string(),
        Err(error) => panic!("{formula}: {error}"),
    }
}

#[track_caller]
fn assert_rejected<L: Logic>(logic: &L, text: &str, proof: &str) {
    let outcome = verify(logic, &parse(text), proof);
    assert!(
        matches!(outcome, Err(ProofError::Rejected(_))),
        "{outcome:?}"
    );
}

#[test]
fn a_stored_proof_of_format_1_verifies() {
    let proof = include_str!("../stored/1-ltl.proof");
    assert_eq!(verify(&Ltl, &parse(INDUCTION), proof), Ok(()));
}

#[test]
fn a_proof_is_for_its_formula_and_its_semantics_alone() {
    let proof = proof_of(&Ltl, &parse(INDUCTION));
    assert_rejected(&Ltl, "p & G (p -> X p) & F p", &proof);

    let mistaken = "[1] p & !p";
    let proof = proof_of(&Kl, &parse(mistaken));
    assert_rejected(&Bl, mistaken, &proof.replace("logic kl", "logic bl"));

    let endless = "G X true & p";
    let proof = proof_of(&Ltlf, &parse(endless));
    assert_rejected(&Pltl, endless, &proof.replace("logic ltlf", "logic pltl"));
    assert_rejected(&Pltl, endless, &proof);

    let linear = Cdt::new(Order::Linear);
    let fork = "<A> (p & [B] !q) & <A> (q & !p & [B] !p)";
    let proof = proof_of(&linear, &parse(fork));
    assert_rejected(&Cdt::new(Order::Branching), fork, &proof);

    let proof = proof_of(&linear.strict(), &parse("pi"));
    assert_rejected(&linear, "pi", &proof);
}

/// The line `step`, with the first literal of its clause negated.
fn with_first_literal_negated(step: &str) -> String {
    let mut words: Vec<String> = step.split(' ').map(String::from).collect();
    let literal = &mut words[FIRST_ARGUMENT];
    *literal = match literal.strip_prefix('-') {
        Some(positive) => positive.to_owned(),
        None => format!("-{literal}"),
    };
    words.join(" ")
}

#[test]
fn a_step_that_is_dropped_changed_or_moved_is_noticed() {
    let phi = parse(INDUCTION);
    let text = proof_of(&Ltl, &phi);
    let lines: Vec<&str> = text.lines().collect();
    let is_refused = |lines: &[&str]| verify(&Ltl, &phi, &lines.join("\n")).is_err();

    let mut steps: Vec<usize> = (0..lines.len())
        .filter(|&index| lines[index].starts_with("step"))
        .collect();
    // The last step has no later step to swap with.
    steps.pop();
    let mut refused = 0;
    for &index in &steps {
        let mut dropped = lines.clone();
        dropped[index] = "";
        assert!(is_refused(&dropped), "{}", lines[index]);

        let mut swapped = lines.clone();
        swapped.swap(index, index + 1);
        assert!(is_refused(&swapped), "{}", lines[index]);

        // The proof may survive this change, if no resolution needs the literal.
        let negated = with_first_literal_negated(lines[index]);
        let mut changed = lines.clone();
        changed[index] = &negated;
        if is_refused(&changed) {
            refused += 1;
        }
    }
    let tried = steps.len();
    assert!(tried > 20, "{tried}");
    assert!(refused * 10 > tried * 9, "{refused} of {tried}");
}

#[test]
fn the_reader_takes_any_text_without_a_panic() {
    let logic = Cdt::default();
    let phi = parse("<B> p & [B] !p & (q C pi)");
    let text = proof_of(&logic, &phi);
    let words: Vec<&str> = text.split(' ').collect();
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

    let mut refused = 0;
    for_all(2000, vec(any::<[Index; 2]>(), 1..4), |edits| {
        let mut edited = words.clone();
        for [position, replacement] in edits {
            let candidates = [&junk[..], &edited[..40]].concat();
            *position.get_mut(&mut edited) = *replacement.get(&candidates);
        }
        if verify(&logic, &phi, &edited.join(" ")).is_err() {
            refused += 1;
        }
    });
    assert!(refused > 1500, "{refused}");
}

#[test]
fn each_refutation_in_ctl_has_a_proof() {
    const SHAPES: &[&str] = &[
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
    let literals = select(&["p", "q", "!p", "!q"][..]).prop_map(String::from);
    let formulas = literals.prop_recursive(4, 12, 2, |inner| filled_shapes(SHAPES, inner));
    let mut proofs = 0;
    for_all(300, vec(formulas, 4), |conjuncts| {
        match Tableau::new(Ectl).prove(parse::<Ectl>(&conjuncts.join(" & "))) {
            Ok(_) => proofs += 1,
            Err(error) => assert_eq!(error, ProofError::Satisfiable),
        }
    });
    assert!(proofs > 50, "{proofs}");
}

#[test]
fn a_promise_that_only_its_maker_mentions_is_proved() {
    let phi = parse::<Pltl>("G G !Y (r | p) & G F Y (Z !q | Y p) & G q");
    assert_eq!(verify(&Pltl, &phi, &proof_of(&Pltl, &phi)), Ok(()));
}

#[test]
fn a_logic_without_rules_says_so() {
    let phi = parse::<Fotl>("(forall x. P(x)) & exists x. !P(x)");
    let error = Tableau::<Fotl>::default().prove(phi).unwrap_err();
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
    let refutation = Tableau::<Fotl>::default().refute(&barcan).unwrap();
    let text = refutation.unwrap().to_string();
    assert!(text.lines().count() <= 48, "{text}");
    assert!(text.lines().all(|line| line.len() <= 120), "{text}");
}

#[test]
fn lemmas_name_requirements() {
    let text = "@start: p; @live: G F q; @stay: G (p -> X p); @stop: F !p;";
    let specification: Specification<Ltl> = text.parse().unwrap();
    let refutation = specification.refute(&mut Tableau::new(Ltl)).unwrap();
    assert_eq!(
        refutation.unwrap().lemmas[0].formulas,
        ["start", "stay", "stop"]
    );
}
