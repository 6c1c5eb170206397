//! Texts that are large, deep, or no formula at all.

use super::read;
use crate::common::{for_all, joined, nested, on_a_small_stack};
use proptest::collection::vec;
use proptest::sample::select;
use temporal_tableaux::Syntax::{Native, Smv, Spin, Spot};
use temporal_tableaux::*;

#[test]
fn what_would_grow_beyond_the_limit_is_refused() {
    // Each macro is twice as long as the one before.
    let macros = joined(59, "", |n| format!("#define m{} m{n} m{n}\n", n + 1));
    for (syntax, text) in [
        (Spot, "X[1000000000]p"),
        (Spot, "G[0:99999999999999999999999]p"),
        (Smv, "F [0, 1000000000] p"),
        (
            Smv,
            "VAR a : array 0..1000000000 of boolean; i : integer; LTLSPEC a[i]",
        ),
        (Spin, &format!("{macros}ltl {{ m59 }}")),
    ] {
        let error = Reader::new(syntax).read::<Ltl>(text).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::TooLarge, "{text}");
    }

    // Definitions double too, but they are shared and not copied.
    let definitions = joined(59, "", |n| format!("d{} := d{n} & X d{n};", n + 1));
    let specification = read::<Ltl>(Smv, &format!("DEFINE {definitions} LTLSPEC d59"));
    assert_eq!(specification.requirements().len(), 1);
}

#[test]
fn nothing_recurses_on_depth() {
    const DEPTH: usize = 10_000;
    let deep = |open, middle, close| nested(DEPTH, open, middle, close);
    let summands = joined(DEPTH, "", |n| format!("x{n} + "));
    let definitions = joined(DEPTH, "", |n| format!("d{n} := !d{};", n + 1));
    let texts = [
        (Spot, deep("G(a U ", "b", ")")),
        (Spin, deep("[](a -> ", "b", ")")),
        (Smv, deep("X (a -> ", "b", ")")),
        (Smv, deep("case a : ", "b", "; TRUE : c; esac")),
        (Smv, format!("{} > 0", deep("f(1 + ", "x", ")"))),
        (Smv, format!("x in {}", deep("{1, ", "2", "}"))),
        (Smv, format!("{summands} 0 < 1")),
        (Smv, format!("DEFINE {definitions} LTLSPEC d0")),
    ];
    on_a_small_stack(move || {
        for (syntax, text) in texts {
            assert!(read::<Ltl>(syntax, &text).to_text(syntax).unwrap().len() > DEPTH);
        }
    });
}

/// Tokens of each syntax, with spaces between them.
const SOUPS: [(Syntax, &str); 4] = [
    (
        Native,
        "p Gp ( ) ! & -> <-> G U ; ; @ : $a := \n # \" [ ] 1 = . é",
    ),
    (
        Spot,
        "p q ( ) ! & -> G X F U M xor [ ] : 1 2 ! =0 \n \" /* */ { é .",
    ),
    (
        Spin,
        "p x ( ) ! && -> [] <> U ltl { } ; == < + - / 0 3 [ ] . @ \n \
         #define #if #endif byte mtype = , é",
    ),
    (
        Smv,
        "p x y ( ) ! & -> G U A [ ] , ; = < + * / - 0 2 .. in { } ? : \
         case esac next abs . VAR DEFINE := LTLSPEC é",
    ),
];

/// A fuzz test. A text that is read keeps its verdict when printed, and an error lies in the text.
#[test]
fn any_soup_of_tokens_is_read_or_refused() {
    let is_unsat = |specification: &Specification<Ltl>| {
        specification.satisfiable(&mut Tableau::new(Ltl)).is_unsat()
    };
    for (syntax, soup) in SOUPS {
        let tokens: Vec<&str> = soup.split(' ').collect();
        let mut accepted = 0;
        for_all(5_000, vec(select(tokens), 1..8), |tokens| {
            let text = tokens.join(" ");
            match Reader::new(syntax).read::<Ltl>(&text) {
                Ok(specification) => {
                    accepted += 1;
                    let reread = read(syntax, &specification.to_text(syntax).unwrap());
                    assert_eq!(is_unsat(&specification), is_unsat(&reread), "{text}");
                }
                Err(error) => {
                    let span = error.location().unwrap().bytes.clone();
                    assert!(text.get(span).is_some(), "{text}");
                }
            }
        });
        assert!(accepted > 50, "{syntax}: {accepted}");
    }
}

#[test]
fn a_long_name_counts_once_for_each_of_its_atoms() {
    let comparisons: String = (0..10_000).map(|n| format!("LTLSPEC d > {n}\n")).collect();
    let text = format!("DEFINE d := {};\n{comparisons}", "m".repeat(100_000));
    let error = Reader::new(Smv).read::<Ltl>(&text).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TooLarge);
}

#[test]
fn the_search_for_values_gives_up_on_a_very_long_sum() {
    let variables: String = (0..10_000).map(|n| format!("x{n} : 0..3;")).collect();
    let terms: Vec<String> = (0..10_000).map(|n| format!("x{n}")).collect();
    let text = format!("VAR {variables} LTLSPEC {} = 17", terms.join(" + "));
    let specification = Reader::new(Smv).read::<Ltl>(&text).unwrap();
    let allocations = allocation_counter::measure(|| {
        assert!(!specification.satisfiable(&mut Tableau::new(Ltl)).is_unsat());
    });
    assert!(allocations.bytes_max < 300 << 20, "{allocations:?}");
}
