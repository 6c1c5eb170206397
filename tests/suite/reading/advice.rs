//! Warnings and hints in our own syntax.

use super::read;
use temporal_tableaux::Syntax::Native;
use temporal_tableaux::*;

#[track_caller]
fn warns<L: Logic>(kind: WarningKind, pairs: &[(&str, &str)]) {
    for (text, mend) in pairs {
        let specification = read::<L>(Native, text);
        let warning = specification
            .warnings()
            .first()
            .unwrap_or_else(|| panic!("no warning: {text}"));
        assert!(
            warning.kind == kind && warning.hint.contains(mend),
            "{text}: {warning}"
        );
        assert_eq!(
            read::<L>(Native, &specification.to_text(Native).unwrap()).warnings(),
            [],
            "{text}"
        );
    }
}

#[track_caller]
fn silent<L: Logic>(text: &str) {
    assert_eq!(read::<L>(Native, text).warnings(), [], "{text}");
}

#[test]
fn glued_operators() {
    use WarningKind::GluedOperators as Glued;
    warns::<Ltl>(
        Glued,
        &[
            ("Gp -> Fp", "`G p`"),
            ("GFreq", "`G F req`"),
            ("G (req -> Xack) & !ack", "`X ack`"),
            ("Gbusy -> Fbusy", "`G busy`"),
            ("GFull & !Full", "`G Full`"),
            ("Xu & u", "`X u`"),
            ("pUXq", "`p U X q`"),
            ("Xtrue", "`X true`"),
        ],
    );
    warns::<Pltl>(Glued, &[("Yp & !p", "`Y p`")]);
    warns::<Ectl>(Glued, &[("AGEFp", "`AG EF p`")]);
    warns::<Kl>(
        Glued,
        &[
            ("Kₐq", "`[a] q`"),
            ("K1p", "`[1] p`"),
            ("K_bob_p", "`[bob] p`"),
        ],
    );
    warns::<S4u>(Glued, &[("boxp & p", "`box p`")]);
}

#[test]
fn ordinary_names_are_left_alone() {
    silent::<Ltl>(
        "G (Full -> F Grant) & Failure & Go & FULL & Flow & low & Fate & Gate & X1 & F_a & isRed & \"Gp\" & p",
    );
    silent::<Pltl>("Open & pen & On & Hot & Zero & Yes & Xpos & Ypos & Ok");
    silent::<Ectl>("Error & Exit & AFTER & EXIT & Alarm & Ap & Key");
    silent::<Ltl>("top & bottom & Nothing & last & p₁ & p₂ & состояние & ρ & p # note");
    silent::<Ltl>("(a -> b) <-> (c -> (d <-> e))");
    silent::<Ltl>(&format!("Xu & u{}", " & X p".repeat(20)));
    silent::<Ltl>("ff & aa & ab & ac & ad & ae & af & ag & ah & ai & aj & ak");
}

#[test]
fn other_doubts() {
    warns::<Ltl>(
        WarningKind::ForeignConstant,
        &[("F ff", "`false`"), ("tt", "`true`"), ("tRUE", "`true`")],
    );
    warns::<Alc>(
        WarningKind::ForeignConstant,
        &[("Cat <= Nothing", "`bot`"), ("a : Thing", "`top`")],
    );
    warns::<Ltlf>(WarningKind::ForeignConstant, &[("F last", "`!X true`")]);
    warns::<S4u>(WarningKind::AmbiguousOperator, &[("<>[]q", "`box`")]);
    warns::<Ltl>(
        WarningKind::Comment,
        &[
            ("slot#1 & false", "quotes"),
            ("#define p q\n[] p", "--syntax spin"),
        ],
    );
    warns::<Ltl>(
        WarningKind::LookAlike,
        &[
            ("𝑝 & !p", "`p`"),
            ("\u{440} & !p", "`p`"),
            ("f\u{430}lse", "`false`"),
        ],
    );
    warns::<Ltl>(
        WarningKind::Grouping,
        &[
            ("p -> q <-> r", "parentheses"),
            ("G (p <-> q & s -> r)", "parentheses"),
        ],
    );
    let warning = read::<Ltl>(Native, "é &\n  GFp & GFp").warnings().to_vec();
    assert_eq!(
        warning
            .iter()
            .map(|warning| (warning.location.line, warning.location.column))
            .collect::<Vec<_>>(),
        [(2, 3)]
    );
}

/// Each text, what its hint must hold, and what it must not. An empty second asks for no hint.
#[track_caller]
fn hints<L: Logic>(triples: &[(&str, &str, &str)]) {
    for (text, wanted, unwanted) in triples {
        let error = text.parse::<Formula<L>>().unwrap_err();
        let hint = error.hint().unwrap_or_default();
        assert!(
            hint.contains(wanted)
                && hint.is_empty() == wanted.is_empty()
                && !hint.contains(unwanted),
            "{text}: {error}"
        );
    }
}

#[test]
fn hints_name_what_was_meant() {
    hints::<Ltl>(&[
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
        ("p & & q", "", "?"),
        ("p ? q", "", "?"),
    ]);
    hints::<Alc>(&[
        ("Cat(tom)", "`tom : Cat`", "fotl"),
        ("a : exists r⁻. C", "inverse", "quotes"),
        ("a : >= 2 r. C", "number restrictions", "smv"),
        ("A != B", "`!(C = D)`", "smv"),
    ]);
    hints::<Fotl>(&[
        ("forall x, y. x != y", "equality", "smv"),
        ("P(f(x))", "function symbols", "smv"),
    ]);
    hints::<Kl>(&[("K_a p", "`[a] p`", "?"), ("C p", "common", "?")]);
}
