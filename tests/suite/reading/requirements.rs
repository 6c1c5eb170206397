//! A text as a list of named requirements.

use super::read;
use crate::common::parse;
use temporal_tableaux::Syntax::{Native, Smv, Spin, Spot};
use temporal_tableaux::*;

fn listed<L: Logic>(specification: &Specification<L>) -> Vec<String> {
    let entry = |one: &NamedRequirement<L>| {
        format!(
            "{} {}",
            one.location().unwrap().line,
            one.name().map_or("-", Name::as_str)
        )
    };
    specification.requirements().iter().map(entry).collect()
}

const TEXTS: [(Syntax, &str); 4] = [
    (
        Native,
        "@live: G F p;\n\nq;\n$off := !p; @\"dies\": F G $off",
    ),
    (Spot, "/* live */ GFp\n\nq\n/* dies */ FG!p\n"),
    (Spin, "ltl live { []<>p }\n\nltl { q }\nltl dies { <>[]!p }"),
    (
        Smv,
        "LTLSPEC NAME live := G F p\n-- not a name\nLTLSPEC q; /-- a --/\n/-- dies --/ LTLSPEC F G !p",
    ),
];

#[test]
fn cores_use_names_and_lines_in_every_syntax() {
    for (syntax, text) in TEXTS {
        for line_break in ["\n", "\r\n", "\r"] {
            let specification = read::<Ltl>(
                syntax,
                &format!("\u{feff}{}", text.replace('\n', line_break)),
            );
            assert_eq!(
                listed(&specification),
                ["1 live", "3 -", "4 dies"],
                "{syntax}"
            );
            let core = specification.core(&mut Tableau::new(Ltl));
            assert_eq!(
                core.conflict()
                    .unwrap()
                    .iter()
                    .map(ToString::to_string)
                    .collect::<Vec<_>>(),
                ["live", "dies"]
            );
            assert!(
                specification
                    .each()
                    .all(|alone| alone.satisfiable(&mut Tableau::new(Ltl)).is_sat())
            );
        }
    }
}

#[test]
fn a_formula_is_the_conjunction_of_a_list() {
    assert_eq!(parse::<Ltl>("p | q; @r: r;"), parse("(p | q) & r"));
    assert_eq!(
        parse::<Alc>("@tom: tom : Cat; Cat <= Pet"),
        parse("(tom : Cat) & (Cat <= Pet)")
    );
    let named =
        Specification::new([("first", parse::<Ltl>("p")), ("second", parse("!p"))]).unwrap();
    assert_eq!(named.to_text(Native).unwrap(), "@first: p;\n@second: !p;\n");
    let error = Reader::new(Native)
        .read::<Ectl>("A G p;\n q & F p")
        .unwrap_err();
    assert!(
        error
            .to_string()
            .starts_with("line 2, column 6: `F p` is a path formula"),
        "{error}"
    );
}

#[test]
fn lines_and_conjuncts() {
    for (syntax, text) in [
        (Native, "a | b # c\n$d := d\n$d;"),
        (Smv, "a | b -- c\n\n(d);"),
        (Spin, "a || b // c\n#define e d\ne"),
    ] {
        let specification = Reader::new(syntax).lines().read::<Ltl>(text).unwrap();
        assert_eq!(
            (listed(&specification), specification.formula()),
            (vec!["1 -".into(), "3 -".into()], parse("(a | b) & d"))
        );
    }
    for (syntax, text) in [
        (Native, "a\n& (b\n& c | d)"),
        (Smv, "LTLSPEC a\n& (b\n& c | d)"),
    ] {
        assert_eq!(
            listed(&Reader::new(syntax).conjuncts().read::<Ltl>(text).unwrap()),
            ["1 -", "2 -"]
        );
    }
    assert_eq!(
        listed(
            &Reader::new(Native)
                .conjuncts()
                .read::<Ltl>("a & b;\nc")
                .unwrap()
        ),
        ["1 -", "2 -"]
    );
}

#[test]
fn a_lenient_reader_goes_on_after_a_bad_requirement() {
    for (syntax, text) in [
        (Native, "p;\n(q % ;\nr;\n\"s"),
        (Spot, "p\n{q;q}\nr\ns U"),
        (Spin, "ltl { p }\nltl { q q }\nltl { r }\nltl { [] }"),
        (
            Smv,
            "VAR n : 0..1; m : {a}; LTLSPEC p\nLTLSPEC m = b\nLTLSPEC r\nLTLSPEC G n",
        ),
        (Smv, "LTLSPEC p\nSPEC AG q\nLTLSPEC r\nPSLSPEC s"),
    ] {
        assert!(Reader::new(syntax).read::<Ltl>(text).is_err());
        let specification = Reader::new(syntax).lenient().read::<Ltl>(text).unwrap();
        assert_eq!(specification.formula(), parse("p & r"), "{syntax}");
        let lines = |refusal: &Refusal| {
            (
                refusal.location.line,
                refusal.error.location().unwrap().line,
            )
        };
        assert_eq!(
            specification
                .refusals()
                .iter()
                .map(lines)
                .collect::<Vec<_>>(),
            [(2, 2), (4, 4)],
            "{syntax}"
        );
    }
}
