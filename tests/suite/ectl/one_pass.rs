//! The paper's one-pass tableau, which leaves to the game what it cannot settle.

#[cfg(feature = "proptest")]
mod random;

use super::{COUNTEREXAMPLES, PAPER};
use crate::common::Answer::{self, Sat, Unsat};
use crate::common::{decide, joined, parse, rows};
use temporal_tableaux::explain::Explanation;
use temporal_tableaux::*;

/// The paper's method settles none of these: either its open bunch is not a model, or its contexts
/// nest without end.
const LEFT_TO_THE_GAME: &str = "
    unsat A (F G p | F G q) & A G E X (p & !q) & A G E X (q & !p)
    unsat A G (E X r & E X !r) & E (r U G A G r & q U G p)
    unsat !E F G !p & E ((q -> !p) U G q & F G !p)
    unsat A (F G q | G A X (!q -> !p)) & A G E F (p & !q)
    sat A (F G q -> G !p) & E G q & A G E X !q";

fn one_pass() -> Tableau<Ectl> {
    Tableau::new(Ectl).one_pass()
}

/// Whether some step of `explanation` appeals to the game.
fn uses_the_game(explanation: &Explanation) -> bool {
    let states = explanation.labels.iter().flat_map(|label| &label.states);
    states
        .flat_map(|state| &state.steps)
        .any(|step| step.rule == "game")
}

#[test]
fn the_one_pass_tableau_settles_the_examples() {
    for (expected, text) in rows(PAPER).chain(rows(COUNTEREXAMPLES)) {
        assert_eq!(decide(&mut one_pass(), &parse(text)), expected, "{text}");
    }
}

#[test]
fn the_game_decides_what_the_one_pass_tableau_cannot_settle() {
    for (expected, text) in rows(LEFT_TO_THE_GAME) {
        let phi = parse::<Ectl>(text);
        let mut tableau = one_pass();
        assert_eq!(decide(&mut tableau, &phi), expected, "{text}");

        let explanation = tableau.explain(&phi).unwrap();
        let is_root_alive = explanation.labels[0].dead.is_none();
        assert_eq!(Answer::known(is_root_alive), expected, "{text}");
        assert!(uses_the_game(&explanation), "{text}");
    }
}

#[test]
fn the_game_stays_out_of_what_the_one_pass_tableau_proves_alone() {
    for (_, text) in rows(PAPER) {
        let explanation = one_pass().explain(parse::<Ectl>(text)).unwrap();
        assert!(!uses_the_game(&explanation), "{text}");
    }
}

#[test]
fn the_one_pass_tableau_leaves_a_large_formula_to_the_game() {
    let chain = joined(500, " & ", |link| {
        format!("A G (p{link} -> A X p{})", link + 1)
    });
    for (expected, end) in [(Sat, "A F p500"), (Unsat, "E G !p500")] {
        let phi = parse(&format!("p0 & {chain} & {end}"));
        assert_eq!(decide(&mut one_pass(), &phi), expected);
    }
}

#[test]
fn only_ectl_has_a_one_pass_tableau() {
    let mut tableau = Tableau::new(Ltl).strategy(Strategy::OnePass);
    let verdict = tableau.satisfiable(parse::<Ltl>("p"));
    assert_eq!(verdict.reason(), Some(&Reason::Incomplete));
}

/// β⁺ turns `E (G F a & G F b)` into a formula with `F b`, and meeting that gives the first again.
#[test]
fn an_obligation_that_comes_back_within_its_stage_is_kept() {
    let fairness = ["G F p", "G F q", "G F r", "F G p", "F G !q", "G F !p"];
    let contexts = [
        "true",
        "p & q & r",
        "A X A G !r",
        "q & A X A G !q",
        "A (F G !p | F G !q)",
    ];
    for (index, first) in fairness.iter().enumerate() {
        for second in &fairness[index + 1..] {
            for context in contexts {
                let phi = parse::<Ectl>(&format!("E ({first} & {second}) & {context}"));
                let expected = decide(&mut Tableau::new(Ectl), &phi);
                assert_eq!(decide(&mut one_pass(), &phi), expected, "{phi}");
            }
        }
    }
}
