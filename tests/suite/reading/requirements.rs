//! A text as a list of named requirements.

use super::read;
use crate::common::parse;
use temporal_tableaux::Syntax::{Native, Smv, Spin, Spot};
use temporal_tableaux::*;

/// The line and the name of each requirement. A dash stands for no name.
fn lines_and_names<L: Logic>(specification: &Specification<L>) -> Vec<String> {
    let describe = |requirement: &NamedRequirement<L>| {
        let line = requirement.location().unwrap().line;
        let name = requirement.name().map_or("-", Name::as_str);
        format!("{line} {name}")
    };
    specification.requirements().iter().map(describe).collect()
}

/// The same three requirements in each syntax.
const TEXTS: [(Syntax, &str); 4] = [
    (
        Native,
        "@live: G F p;\n\nq;\n$off := !p; @\"dies\": F G $off",
    ),
    (Spot, "/* live */ GFp\n\nq\n/* dies */ FG!p\n"),
    (Spin, "ltl live { []<>p }\n\nltl { q }\nltl dies { <>[]!p }"),
    (
        Smv,
        "LTLSPEC NAME live := G F p\n-- not a name\nLTLSPEC q; /-- a --/\n\
         /-- dies --/ LTLSPEC F G !p",
    ),
];

#[test]
fn cores_use_names_and_lines_in_every_syntax() {
    let mut tableau = Tableau::new(Ltl);
    for (syntax, text) in TEXTS {
        for line_break in ["\n", "\r\n", "\r"] {
            let text = format!("\u{feff}{}", text.replace('\n', line_break));
            let specification = read::<Ltl>(syntax, &text);
            assert_eq!(
                lines_and_names(&specification),
                ["1 live", "3 -", "4 dies"],
                "{syntax}"
            );

            let core = specification.core(&mut tableau);
            let conflict = core.conflict().unwrap();
            let names: Vec<String> = conflict.iter().map(ToString::to_string).collect();
            assert_eq!(names, ["live", "dies"]);
            for alone in specification.each() {
                assert!(alone.satisfiable(&mut tableau).is_sat());
            }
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

    let requirements = [("first", parse::<Ltl>("p")), ("second", parse("!p"))];
    let named = Specification::new(requirements).unwrap();
    assert_eq!(named.to_text(Native).unwrap(), "@first: p;\n@second: !p;\n");

    let result = Reader::new(Native).read::<Ectl>("A G p;\n q & F p");
    let message = result.unwrap_err().to_string();
    assert!(
        message.starts_with("line 2, column 6: `F p` is a path formula"),
        "{message}"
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
        assert_eq!(lines_and_names(&specification), ["1 -", "3 -"]);
        assert_eq!(specification.formula(), parse("(a | b) & d"));
    }
    for (syntax, text) in [
        (Native, "a\n& (b\n& c | d)"),
        (Smv, "LTLSPEC a\n& (b\n& c | d)"),
        (Native, "a & b;\nc"),
    ] {
        let specification = Reader::new(syntax).conjuncts().read::<Ltl>(text).unwrap();
        assert_eq!(lines_and_names(&specification), ["1 -", "2 -"]);
    }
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

        let refusals = specification.refusals();
        assert_eq!(refusals.len(), 2, "{syntax}");
        for (refusal, line) in refusals.iter().zip([2, 4]) {
            assert_eq!(refusal.location.line, line, "{syntax}");
            assert_eq!(refusal.error.location().unwrap().line, line, "{syntax}");
        }
    }
}
