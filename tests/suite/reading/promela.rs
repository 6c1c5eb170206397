//! Promela's preprocessor, `mtype`s and declarations, and what the other tools accept in print.

use super::{assert_refused, assert_verdicts, read};
use crate::common::{assert_contains, assert_error, parse};
use temporal_tableaux::Syntax::{Native, Smv, Spin, Spot};
use temporal_tableaux::*;

#[test]
fn faulty_directives_are_refused() {
    assert_refused::<Ltl>(
        Spin,
        &[
            ("#define f(a, a) a\nltl { f(p) }", "`a` stands twice"),
            ("#define f(a) a ##\nltl { f(p) }", "between two tokens"),
            ("#define f(a) a ## +\nltl { f(p) }", "not one token"),
            ("#if 09\n#endif\nltl { p }", "base 8"),
            ("#if -1 < 0u\n#endif\nltl { p }", "`0u`"),
            ("#error no\nltl { p }", "#error"),
        ],
    );
}

#[test]
fn conditions_have_the_numbers_of_c() {
    for condition in [
        "010 == 8",
        "N == 8",
        "0x1F == 31",
        "0b11 == 3L",
        "'\\n' == 10",
        "!0",
    ] {
        let text = format!("#define N 010\n#if {condition}\nltl {{ p }}\n#endif");
        assert_eq!(
            read::<Ltl>(Spin, &text).formula(),
            parse("p"),
            "{condition}"
        );
    }
    assert_verdicts::<Ltl>(Spin, "", "unsat ltl { 010 != 10 }");
}

#[test]
fn tokens_are_pasted_as_by_cpp() {
    let macros = "#define N 3\n#define cs4 q\n#define CAT(a, b) a##b\n#define XCAT(a, b) CAT(a, b)\n\
        #define ID(a) a\n#define APPLY(f, a) f(cs, a)\n#define CAT3(a, b, c) !a ## b ## c\n";
    for (text, native) in [
        ("CAT(cs, 1)", "cs1"),
        ("CAT(cs, N)", "csN"),
        ("ID(CAT(cs, N))", "csN"),
        ("XCAT(cs, N)", "cs3"),
        ("APPLY(CAT, N)", "cs3"),
        ("XCAT(XCAT(cs, N), N)", "cs33"),
        ("CAT(cs, 4)", "q"),
        ("CAT(a &, & b)", "a & b"),
        ("CAT3(a, , c) && CAT3(, , c)", "!ac & !c"),
    ] {
        let formula = read::<Ltl>(Spin, &format!("{macros}ltl {{ {text} }}")).formula();
        assert_eq!(formula, parse(native), "{text}");
    }
}

#[test]
fn macros_may_be_variadic() {
    let text = "#define two(a, b) a U b\n#define one(a) X a\n\
        #define call(f, a, ...) f(a, ## __VA_ARGS__)\n#define pass(...) call(__VA_ARGS__)\n\
        ltl { (call(two, p, q)) && (call(one, r)) && (pass(two, q, r)) }";
    let expected = parse("(p U q) & X r & (q U r)");
    assert_eq!(read::<Ltl>(Spin, text).formula(), expected);
    assert_refused::<Ltl>(
        Spin,
        &[("#define f(..., a) a\nltl { p }", "last parameter")],
    );
}

#[test]
fn long_names_count_against_the_budget() {
    let long_name = format!("#define m0 {}\n", "p".repeat(20_000));
    let short_name = "#define m0 p\n#define CAT(a) a##a\n#define TWICE(a) CAT(a)\n".to_owned();
    for (mut text, body) in [
        (long_name, "(@ && @)"),
        (short_name, "TWICE(TWICE(TWICE(@)))"),
    ] {
        for level in 0..18 {
            let body = body.replace('@', &format!("m{level}"));
            text += &format!("#define m{} {body}\n", level + 1);
        }
        let error = Reader::new(Spin)
            .read::<Ltl>(&(text + "ltl { m18 }"))
            .unwrap_err();
        assert_eq!(error.kind(), ErrorKind::TooLarge);
    }
}

#[test]
fn mtypes_have_the_numbers_of_spin() {
    let preamble = "mtype = {a, b, c}; mtype = {d, e}; mtype:f = {g, h}; \
        mtype m, row[2]; mtype:f n; byte s, counts[6]; bit i;";
    assert_verdicts::<Ltl>(
        Spin,
        preamble,
        "
        unsat ltl { a != 3 || b != 2 || c != 1 || d != 5 || e != 4 || g != 2 || h != 1 }
        sat ltl { m == b && m == n && n == g }
        unsat ltl { m == a && m == n }
        unsat ltl { b != g }
        sat ltl { m == g }
        unsat ltl { s == d && s != 5 }
        sat ltl { k == b && k == g }
        unsat ltl { [] m && <> (m == 0) }
        unsat ltl { m } ltl { !m }
        unsat ltl { m > a && m != d && m != e }
        unsat ltl { row[i] == 3 && row[0] != a && row[1] != a }
        unsat ltl { row[i] && !row[0] && !row[1] }
        unsat ltl { counts[m] == 1 && m == a && counts[3] == 0 }",
    );
    assert_verdicts::<Ltl>(
        Spin,
        "mtype = {a}; mtype m;",
        "unsat ltl { m && m != a }\nunsat ltl { m + m == 2 && m != a }\nsat ltl { m == 1 }",
    );
    assert_refused::<Ltl>(
        Spin,
        &[
            ("mtype = {a}; mtype:f = {a}; ltl { p }", "two `mtype`s"),
            (
                "mtype = {a}; mtype:f = {b}; mtype m; ltl { m == z }",
                "no value of `m`",
            ),
        ],
    );
}

#[test]
fn remote_references_are_variables() {
    let preamble = "mtype = {idle}; active [3] proctype P(bit id; chan c) { \
        byte v = (id -> 1 : 2), w[2]; mtype m; do :: v = 1 od }";
    assert_verdicts::<Ltl>(
        Spin,
        preamble,
        "
        sat ltl { P[0]:v == P[1]:v && P[0]:v == P[2]:v }
        sat ltl { Q[0]:v == Q[1]:v && Q[0]:v == Q[2]:v }
        sat ltl { x == a[0] && x == a[1] && x == s.f && x == _last }
        sat ltl { P[0]:v && P[0]:v != 1 }
        unsat ltl { P[0]:v > 255 || P[1]:w[1] < 0 || P:id > 1 }
        unsat ltl { P[0]:m && P[0]:m != idle }",
    );
    let unclosed = "proctype P() { byte v = (1 } ltl { p) }";
    assert_refused::<Ltl>(Spin, &[(unclosed, "not closed")]);
}

#[test]
fn any_index_may_vary() {
    let preamble = "mtype = {on}; typedef Cell { mtype m; bit f[2] }; \
        typedef Row { byte v; Cell c[2] }; Row a[2]; bit i, j;";
    assert_verdicts::<Ltl>(
        Spin,
        preamble,
        "
        sat ltl { [] (a[i].v == 1) && a[0].v == 2 }
        unsat ltl { a[i].v == 1 && a[0].v == 2 && a[1].v == 2 }
        unsat ltl { a[i].c[j].f[i] && i && !j && !a[1].c[0].f[1] }
        sat ltl { a[i].c[j].f[i] && i && !j && !a[0].c[1].f[1] && !a[1].c[1].f[1] }
        unsat ltl { a[i].c[1].m && a[0].c[1].m != on && a[1].c[1].m != on }",
    );
    let whole = format!("{preamble} ltl {{ a[i] }}");
    assert_refused::<Ltl>(Spin, &[(&whole, "where one value must")]);
    let matrix = "VAR a : array 0..1 of array 0..1 of boolean; i : 0..1; j : 0..1;";
    let table = "unsat LTLSPEC a[i][j] & i > j & !a[1][0]\nsat LTLSPEC a[i][j] & i > j & !a[0][1]";
    assert_verdicts::<Ltl>(Smv, matrix, table);
}

#[test]
fn a_comparison_of_a_temporal_formula_needs_parentheses() {
    for (text, warns) in [
        ("ltl { <> p == q }", true),
        ("![] !p != q", true),
        ("ltl { p == X q == p }", true),
        (
            "ltl { (<> p) == q && <> (p == q) && !p == q && p U q == p }",
            false,
        ),
    ] {
        let specification = read::<Ltl>(Spin, &format!("bool p, q; {text}"));
        let kinds: Vec<_> = specification
            .warnings()
            .iter()
            .map(|warning| warning.kind)
            .collect();
        assert_eq!(kinds.contains(&WarningKind::Grouping), warns, "{text}");
    }
}

#[test]
fn declarations_have_no_temporal_operators() {
    assert_verdicts::<Ltl>(
        Spin,
        "",
        r"
        sat mtype = {acquire, release}; mtype m = release; ltl { m == acquire }
        unsat byte x = (3 > 2 -> 1 : 0), y = -a[1].f + len(c) * '\n'; ltl { y > 255 }
        unsat typedef X { bit b }; hidden X v; ltl { v.b > 1 }
        unsat typedef U { unsigned V : 2 } U v; ltl { v.V > 3 }
        unsat mtype:next = {a}; mtype:next m; unsigned W : 2; bool X ltl { m > 1 }",
    );
}

#[test]
fn spin_accepts_what_is_printed() {
    for (syntax, text, expected) in [
        (Native, "G default", "bool p_default;"),
        (Native, "@while: G NULL", "ltl p_while { [] p_NULL }"),
        (Spin, "byte x, y; ltl { x < -y }", "x < (0-y)"),
        (Spin, "byte x, y; ltl { x - -y > 1 }", "x - (0-y)"),
        (Spin, "chan c = [2] of {bit}; ltl { len(c) > 1 }", "chan c;"),
        (
            Spin,
            "chan c = [2] of {bit}; ltl { empty(c) }",
            "bool empty_c;",
        ),
        (Spin, "int z; ltl { z > -2147483648 }", "bool z_"),
    ] {
        let printed = read::<Ltl>(syntax, text).to_text(Spin).unwrap();
        assert_contains(&printed, expected);
        assert_eq!(read::<Ltl>(Spin, &printed).warnings(), [], "{printed}");
    }
}

#[test]
fn nusmv_accepts_what_is_printed() {
    let step = read::<CtlStar>(Smv, "VAR n : 0..3; INVARSPEC next(n) >= n");
    assert_contains(step.to_text(Smv).unwrap(), "LTLSPEC G (");
    let branching = read::<CtlStar>(Smv, "VAR n : 0..3; CTLSPEC EF next(n) > n");
    assert_error(branching.to_text(Smv), "neither CTL nor LTL");
    for text in ["int z; ltl { z > 3 }", "byte z; ltl { z * 4000000000 > 3 }"] {
        let printed = read::<Ltl>(Spin, text).to_text(Smv).unwrap();
        assert_contains(&printed, ": boolean;");
        assert!(!printed.contains(".."), "{printed}");
    }
}

#[test]
fn a_text_of_repetitions_is_refused_with_its_size() {
    let pump = read::<Ltl>(Smv, include_str!("../../../examples/pump.smv"));
    assert_error(pump.to_text(Spot), "a formula takes at least");
}
