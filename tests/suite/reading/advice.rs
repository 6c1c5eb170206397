//! Warnings and hints in the native syntax.

use super::read;
use temporal_tableaux::Syntax::Native;
use temporal_tableaux::WarningKind::{
    AmbiguousOperator, Comment, ForeignConstant, GluedOperators, Grouping, LookAlike,
};
use temporal_tableaux::*;

/// Asserts that the first warning about `text` is of `kind` and suggests `fix`, and that the
/// printed form of the text draws no warning.
#[track_caller]
fn assert_warns<L: Logic>(kind: WarningKind, text: &str, fix: &str) {
    let specification = read::<L>(Native, text);
    let Some(warning) = specification.warnings().first() else {
        panic!("no warning: {text}");
    };
    assert_eq!(warning.kind, kind, "{text}: {warning}");
    assert!(warning.hint.contains(fix), "{text}: {warning}");
    assert_no_warning::<L>(&specification.to_text(Native).unwrap());
}

#[track_caller]
fn assert_no_warning<L: Logic>(text: &str) {
    assert_eq!(read::<L>(Native, text).warnings(), [], "{text}");
}

#[test]
fn glued_operators() {
    assert_warns::<Ltl>(GluedOperators, "Gp -> Fp", "`G p`");
    assert_warns::<Ltl>(GluedOperators, "GFreq", "`G F req`");
    assert_warns::<Ltl>(GluedOperators, "G (req -> Xack) & !ack", "`X ack`");
    assert_warns::<Ltl>(GluedOperators, "Gbusy -> Fbusy", "`G busy`");
    assert_warns::<Ltl>(GluedOperators, "GFull & !Full", "`G Full`");
    assert_warns::<Ltl>(GluedOperators, "Xu & u", "`X u`");
    assert_warns::<Ltl>(GluedOperators, "pUXq", "`p U X q`");
    assert_warns::<Ltl>(GluedOperators, "Xtrue", "`X true`");
    assert_warns::<Pltl>(GluedOperators, "Yp & !p", "`Y p`");
    assert_warns::<Ectl>(GluedOperators, "AGEFp", "`AG EF p`");
    assert_warns::<Kl>(GluedOperators, "Kₐq", "`[a] q`");
    assert_warns::<Kl>(GluedOperators, "K1p", "`[1] p`");
    assert_warns::<Kl>(GluedOperators, "K_bob_p", "`[bob] p`");
    assert_warns::<S4u>(GluedOperators, "boxp & p", "`box p`");
}

#[test]
fn ordinary_names_are_left_alone() {
    assert_no_warning::<Ltl>(
        "G (Full -> F Grant) & Failure & Go & FULL & Flow & low & Fate & Gate \
         & X1 & F_a & isRed & \"Gp\" & p",
    );
    assert_no_warning::<Pltl>("Open & pen & On & Hot & Zero & Yes & Xpos & Ypos & Ok");
    assert_no_warning::<Ectl>("Error & Exit & AFTER & EXIT & Alarm & Ap & Key");
    assert_no_warning::<Ltl>("top & bottom & Nothing & last & p₁ & p₂ & состояние & ρ & p # note");
    assert_no_warning::<Ltl>("(a -> b) <-> (c -> (d <-> e))");
    assert_no_warning::<Ltl>(&format!("Xu & u{}", " & X p".repeat(20)));
    assert_no_warning::<Ltl>("ff & aa & ab & ac & ad & ae & af & ag & ah & ai & aj & ak");
}

#[test]
fn other_warnings() {
    assert_warns::<Ltl>(ForeignConstant, "F ff", "`false`");
    assert_warns::<Ltl>(ForeignConstant, "tt", "`true`");
    assert_warns::<Ltl>(ForeignConstant, "tRUE", "`true`");
    assert_warns::<Alc>(ForeignConstant, "Cat <= Nothing", "`bot`");
    assert_warns::<Alc>(ForeignConstant, "a : Thing", "`top`");
    assert_warns::<Ltlf>(ForeignConstant, "F last", "`!X true`");
    assert_warns::<S4u>(AmbiguousOperator, "<>[]q", "`box`");
    assert_warns::<Ltl>(Comment, "slot#1 & false", "quotes");
    assert_warns::<Ltl>(Comment, "#define p q\n[] p", "--syntax spin");
    assert_warns::<Ltl>(LookAlike, "𝑝 & !p", "`p`");
    assert_warns::<Ltl>(LookAlike, "\u{440} & !p", "`p`");
    assert_warns::<Ltl>(LookAlike, "f\u{430}lse", "`false`");
    assert_warns::<Ltl>(Grouping, "p -> q <-> r", "parentheses");
    assert_warns::<Ltl>(Grouping, "G (p <-> q & s -> r)", "parentheses");
}

#[test]
fn a_name_draws_one_warning_at_its_first_use() {
    let specification = read::<Ltl>(Native, "é &\n  GFp & GFp");
    let [warning] = specification.warnings() else {
        panic!("{:?}", specification.warnings());
    };
    assert_eq!(warning.location.line, 2);
    assert_eq!(warning.location.column, 3);
}

/// Each triple has a text, words that its hint must contain, and words that its hint must not.
#[track_caller]
fn assert_hints<L: Logic>(triples: &[(&str, &str, &str)]) {
    for (text, wanted, unwanted) in triples {
        let error = text.parse::<Formula<L>>().unwrap_err();
        let hint = error.hint().unwrap_or_default();
        assert!(hint.contains(wanted), "{text}: {error}");
        assert!(!hint.contains(unwanted), "{text}: {error}");
    }
}

#[test]
fn hints_name_what_was_meant() {
    assert_hints::<Ltl>(&[
        ("X[2] p", "--syntax spot", "kl"),
        ("F[0,5] p", "--syntax smv", "kl"),
        ("F<=5 p", "bounds", "compar"),
        ("G [1] p", "kl", "spot"),
        ("G (p -> Y(q))", "pltl", "fotl"),
        ("box(p)", "s4u", "fotl"),
        ("P(x)", "fotl", "smv"),
        ("GF(p)", "`G F`", "fotl"),
        ("not(p)", "`!`", "fotl"),
        ("p /\\ q", "`&`", "quotes"),
        ("p or q", "`|`", "quotes"),
        ("p V q", "`R`", "quotes"),
        ("G (n != 3)", "--syntax smv", "monodic"),
        ("G (mode = idle)", "--syntax smv", "alc"),
        ("0 <= x", "--syntax smv", "true"),
        ("[] (x == 3)", "--syntax spin", "smv"),
        ("G c1.busy", "quotes", "logic"),
        ("LTLSPEC G p", "--syntax smv", "spin"),
        ("ltl safe { [] p }", "--syntax spin", "smv"),
        ("G p\nF q", "--lines", "spot"),
        ("safe: G p", "`@safe:`", "smv"),
        ("\\Box p", "LaTeX", "quotes"),
        ("p // why", "`#`", "quotes"),
        ("p –> q", "dash", "quotes"),
        ("\u{425} p", "U+0425", "quotes"),
    ]);
    assert_hints::<Alc>(&[
        ("Cat(tom)", "`tom : Cat`", "fotl"),
        ("a : exists r⁻. C", "inverse", "quotes"),
        ("a : >= 2 r. C", "number restrictions", "smv"),
        ("A != B", "`!(C = D)`", "smv"),
    ]);
    assert_hints::<Fotl>(&[
        ("forall x, y. x != y", "equality", "smv"),
        ("P(f(x))", "function symbols", "smv"),
    ]);
    assert_hints::<Kl>(&[("K_a p", "`[a] p`", "?"), ("C p", "common", "?")]);
}

#[test]
fn a_plain_mistake_gets_no_hint() {
    for text in ["p & & q", "p ? q"] {
        let error = text.parse::<Formula<Ltl>>().unwrap_err();
        assert_eq!(error.hint(), None, "{text}");
    }
}
