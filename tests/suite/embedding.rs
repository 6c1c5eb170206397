//! A guest in someone's process: huge inputs on a small stack, and many threads.

use crate::common::parse;
use temporal_tableaux::*;

const DEPTH: usize = 100_000;

/// Parses, prints, compares, decides, checks and drops `text` on a stack of 256 KiB. A `verdict`
/// of `None` allows it to run out of steps.
fn survives<L: Logic>(text: String, verdict: Option<bool>) {
    let work = move || {
        let formula = parse::<L>(&text);
        assert!(formula == parse(&formula.to_string()));
        let mut tableau = Tableau::<L>::default().step_limit(if verdict.is_some() {
            u64::MAX
        } else {
            10_000_000
        });
        match tableau.satisfiable(&formula) {
            Verdict::Satisfiable(model) if verdict.is_some() => {
                assert!(
                    verdict == Some(true) && tableau.logic().check(&model, &formula) == Ok(true)
                )
            }
            other => assert!(verdict.is_none() || (verdict == Some(false) && other.is_unsat())),
        }
    };
    std::thread::Builder::new()
        .stack_size(256 << 10)
        .spawn(work)
        .unwrap()
        .join()
        .unwrap();
}

fn nested(open: &str, middle: &str, close: &str) -> String {
    format!("{}{middle}{}", open.repeat(DEPTH), close.repeat(DEPTH))
}

#[test]
fn deep_linear_formulas() {
    survives::<Ltl>(nested("(", "p", ")"), Some(true));
    survives::<Ltl>(nested("!", "p & !p", ""), Some(false));
    survives::<Ltl>(nested("X ", "p", ""), Some(true));
    survives::<Ltl>(nested("p <-> (q <-> ", "r", ")"), Some(true));
    survives::<Ltl>(nested("G (p & F (q | ", "r", "))"), None);
    survives::<Ltl>(nested("p U q U ", "r", ""), Some(true));
}

#[test]
fn deep_formulas_of_the_other_logics() {
    survives::<Ectl>(nested("E X ", "p", ""), None);
    survives::<Ectl>(nested("A G (p | ", "q", ")"), Some(true));
    survives::<Ectl>(format!("A ({})", nested("X p & (X q | ", "F r", ")")), None);
    survives::<Kl>(nested("[1] [2] ", "p", ""), Some(true));
    survives::<Bl>(nested("<1> <2> ", "p", ""), None);
    survives::<Fotl>(nested("forall x. P(x) & ", "Q(x)", ""), Some(true));
    survives::<Fotl>(
        nested("exists y. D(x, y) & exists x. D(y, x) & ", "P(x)", ""),
        None,
    );
    survives::<S4u>(nested("dia box ", "p", ""), Some(true));
    survives::<Alc>(format!("a : {}", nested("exists r. ", "A", "")), None);
    survives::<Cdt>(nested("p T ", "q", ""), Some(true));
}

#[test]
fn many_conjuncts() {
    let conjuncts: Vec<String> = (0..2 * DEPTH).map(|index| format!("p{index}")).collect();
    survives::<Ltl>(conjuncts.join(" & "), Some(true));
    survives::<Ltl>(
        format!("({}) & !p7 & X false", conjuncts.join(" | ")),
        Some(false),
    );
}

#[test]
fn oversized_input_is_refused() {
    assert_eq!(
        " ".repeat(MAX_TEXT_BYTES + 1)
            .parse::<Formula<Ltl>>()
            .unwrap_err()
            .kind(),
        ErrorKind::TooLarge
    );
    let wide = Expr::conjunction((0..65).map(|index| Expr::predicate("P", [format!("x{index}")])));
    assert!(
        Formula::<Fotl>::new(wide)
            .unwrap_err()
            .to_string()
            .contains("limit of 64 free variables")
    );
}

#[test]
fn many_threads_decide_one_formula() {
    let formula = parse::<Ectl>("A F G p & !A F A G p & A G E F q");
    let decide = || Tableau::<Ectl>::decide(&formula).model().cloned();
    let models: Vec<_> = std::thread::scope(|scope| {
        [(); 8]
            .map(|()| scope.spawn(decide))
            .map(|thread| thread.join().unwrap())
            .into()
    });
    assert!(models[0].is_some() && models.iter().all(|model| *model == models[0]));
}
