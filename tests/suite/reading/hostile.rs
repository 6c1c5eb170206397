//! Texts that are large, deep, or no formula at all.

use super::read;
use crate::common::for_all;
use proptest::prelude::*;
use temporal_tableaux::Syntax::{Native, Smv, Spin, Spot};
use temporal_tableaux::*;

#[test]
fn what_would_grow_beyond_the_limit_is_refused() {
    let doubling = |step: fn(usize) -> String| (1..60).map(step).collect::<String>();
    for (syntax, text) in [
        (Spot, "X[1000000000]p".into()),
        (Spot, "G[0:99999999999999999999999]p".into()),
        (Smv, "F [0, 1000000000] p".into()),
        (
            Smv,
            "VAR a : array 0..1000000000 of boolean; i : integer; LTLSPEC a[i]".into(),
        ),
        (
            Spin,
            format!(
                "{}ltl {{ m59 }}",
                doubling(|n| format!("#define m{n} m{0} m{0}\n", n - 1))
            ),
        ),
    ] {
        let text: String = text;
        assert_eq!(
            Reader::new(syntax).read::<Ltl>(&text).unwrap_err().kind(),
            ErrorKind::TooLarge,
            "{text}"
        );
    }
    let shared = format!(
        "DEFINE {} LTLSPEC d59",
        doubling(|n| format!("d{n} := d{0} & X d{0};", n - 1))
    );
    assert_eq!(read::<Ltl>(Smv, &shared).requirements().len(), 1);
}

#[test]
fn nothing_recurses_on_depth() {
    const DEPTH: usize = 10_000;
    let nested = |before: &str, inside: &str, after: &str| {
        format!("{}{inside}{}", before.repeat(DEPTH), after.repeat(DEPTH))
    };
    let chain = |link: fn(usize) -> String| (0..DEPTH).map(link).collect::<String>();
    let texts = [
        (Spot, nested("G(a U ", "b", ")")),
        (Spin, nested("[](a -> ", "b", ")")),
        (Smv, nested("X (a -> ", "b", ")")),
        (Smv, nested("case a : ", "b", "; TRUE : c; esac")),
        (Smv, format!("{} > 0", nested("f(1 + ", "x", ")"))),
        (Smv, format!("x in {}", nested("{1, ", "2", "}"))),
        (Smv, format!("{} 0 < 1", chain(|n| format!("x{n} + ")))),
        (
            Smv,
            format!(
                "DEFINE {} LTLSPEC d0",
                chain(|n| format!("d{n} := !d{};", n + 1))
            ),
        ),
    ];
    let work = move || {
        for (syntax, text) in texts {
            assert!(read::<Ltl>(syntax, &text).to_text(syntax).unwrap().len() > DEPTH);
        }
    };
    std::thread::Builder::new()
        .stack_size(256 << 10)
        .spawn(work)
        .unwrap()
        .join()
        .unwrap();
}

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
        "p x ( ) ! && -> [] <> U ltl { } ; == < + - / 0 3 [ ] . @ \n #define #if #endif byte mtype = , é",
    ),
    (
        Smv,
        "p x y ( ) ! & -> G U A [ ] , ; = < + * / - 0 2 .. in { } ? : case esac next abs . VAR DEFINE := LTLSPEC é",
    ),
];

#[test]
fn any_soup_of_tokens_is_read_or_refused() {
    for (syntax, soup) in SOUPS {
        let accepted = std::cell::Cell::new(0);
        let tokens = prop::sample::select(soup.split(' ').collect::<Vec<_>>());
        for_all(5_000, prop::collection::vec(tokens, 1..8), |tokens| {
            let text = tokens.join(" ");
            match Reader::new(syntax).read::<Ltl>(&text) {
                Ok(specification) => {
                    accepted.set(accepted.get() + 1);
                    let again = read::<Ltl>(syntax, &specification.to_text(syntax).unwrap());
                    let [before, after] = [specification, again]
                        .map(|one| one.satisfiable(&mut Tableau::new(Ltl)).is_unsat());
                    assert_eq!(before, after, "{text}");
                }
                Err(error) => assert!(
                    text.get(error.location().unwrap().bytes.clone()).is_some(),
                    "{text}"
                ),
            }
        });
        assert!(accepted.get() > 50, "{syntax}");
    }
}
