//! The operators, precedence and declarations of Spot, SPIN and SMV.

use super::{assert_refused, assert_verdicts, read};
use crate::common::{assert_contains, parse};
use temporal_tableaux::Syntax::{Smv, Spin, Spot};
use temporal_tableaux::*;

/// Asserts that each text reads as exactly the formula beside it, which is in the native syntax.
#[track_caller]
fn assert_same<L: Logic>(syntax: Syntax, pairs: &[(&str, &str)]) {
    for (text, native) in pairs {
        let formula = read::<L>(syntax, text).formula();
        assert_eq!(formula, parse::<L>(native), "{text}");
    }
}

#[test]
fn spot_glues_operators_to_names() {
    assert_same::<Ltl>(
        Spot,
        &[
            ("GFp -> XXq", "G F p -> X X q"),
            (
                "Full & FALSE & tRuE & Xtrue",
                "F ull & false & true & X true",
            ),
            (
                "F0 & G1a & XF0 & X 0 & 1",
                "F0 & G1a & X F0 & X false & true",
            ),
            ("aUb & (a)Ub & a RGb & Ua", "aUb & a U b & a R G b & Ua"),
            (r#"c1.busy & "x > \"2\"""#, r#""c1.busy" & "x > \"2\"""#),
            ("a=0Ub=1", "!a U b"),
            ("/* a /* nested */ comment */ a\n\n# another\nb", "a & b"),
        ],
    );
}

#[test]
fn spot_precedence() {
    assert_same::<Ltl>(
        Spot,
        &[
            ("a -> b <-> c -> d", "a -> (b <-> (c -> d))"),
            ("a | b xor c & d U e", "a | !(b <-> (c & (d U e)))"),
            ("a U b W c V d", "a U (b W (c R d))"),
            ("a M b", "b U (a & b)"),
            (
                r"[]<>a /\ ~b \/ ()c --> d * e + f",
                "G F a & !b | X c -> d & e | f",
            ),
        ],
    );
}

#[test]
fn spot_bounds_and_its_two_nexts() {
    assert_same::<Ltl>(
        Spot,
        &[
            ("X[2]a & X[0]b & X[!]c & X[]d", "X X a & b & X c & X G d"),
            ("F[1:2]a & G[2..1]b", "X (a | X a) & X (b & X b)"),
            ("F[1:]a & G[2..$]b", "X F a & X X G b"),
        ],
    );
    assert_same::<Ltlf>(
        Spot,
        &[
            ("Xa & X[!]b & X[2!]c", "wX a & X b & X X c"),
            ("F[0:1]a & G[0:1!]b", "(a | wX a) & (b & X b)"),
        ],
    );
    assert_refused::<Ltl>(
        Spot,
        &[
            ("{a;b}[]-> c", "SERE"),
            (
                "a &\nb",
                "line 1, column 4: expected a formula, found the end of the line",
            ),
            ("G(x > 2)", "--syntax smv"),
            ("Y(a)", "no past operators"),
            ("a /* b", "close this comment"),
        ],
    );
}

#[test]
fn spin_precedence() {
    assert_same::<Ltl>(
        Spin,
        &[
            ("ltl { a -> b -> c <-> d }", "((a -> b) -> c) <-> d"),
            (
                "ltl { a U b until c V d weakuntil e }",
                "(((a U b) U c) R d) W e",
            ),
            ("ltl x { []a U !b && c || d; }", "G a U !b & c | d"),
            (
                "always eventually a implies next b equivalent skip",
                "(G F a -> X b) <-> true",
            ),
            ("<>P[1]@cs /* c */ // d", r#"F "P[1]@cs""#),
        ],
    );
    assert_refused::<Ltl>(
        Spin,
        &[
            ("ltl { [] x > 3 }", "put parentheses"),
            ("G(p)", "`[]` for `G`"),
            ("ltl { p", "`}`"),
        ],
    );
}

#[test]
fn spin_macros_replace_tokens() {
    assert_same::<Ltl>(
        Spin,
        &[
            ("#define p a || b\nltl { [] p }", "G a | b"),
            (
                "#define leads(x, y) \\\r\n [](x -> <>y)\nltl { leads(a, leads(b, c)) }",
                "G (a -> F G (b -> F c))",
            ),
            (
                "#define a (a && b)\nltl { a }\n#undef a\nltl { a }",
                "(a & b) & a",
            ),
            (
                "#define N 3\n#if N > 5 || defined(M)\nltl { a }\n\
                 #elif N == 3\nltl { b }\n#else\nltl { c }\n#endif",
                "b",
            ),
            (
                "#ifndef N\n#if 0\nit's not read\n#endif\nltl { a }\n#endif",
                "a",
            ),
        ],
    );
    assert_refused::<Ltl>(
        Spin,
        &[
            ("#if 1\nltl { a }", "#endif"),
            ("#define f(x) x\nltl { f(a, b) }", "1 parameters"),
        ],
    );
}

#[test]
fn spin_declarations() {
    let preamble = "#define N 2\n\
        mtype = { idle, busy }; mtype m; byte b, row[N]; unsigned u : 3; bit f; int i, j;
        typedef Cell { short load; bool up } Cell cells[N]; chan c = [1] of { byte };
        active [N] proctype P() { printf(\"}\"); do :: c!1 od }\n";
    assert_verdicts::<Ltl>(
        Spin,
        preamble,
        "
        unsat ltl { <> (b > 255 || u > 7 || cells[1].load > 32767) }
        sat ltl { b == 255 && u == 7 && cells[1].load < -5 && !cells[0].up }
        unsat ltl { m == idle && m == busy }
        sat ltl { m != idle && m != busy }
        unsat ltl { b && b < 1 }
        unsat ltl { f + P[0]@cs + P[1]@cs == 3 && !f }
        unsat ltl { i < j && j < i + 1 }
        unsat ltl { row[b] == 3 && b < N && row[0] + row[1] < 3 }
        unsat ltl { (u & 4) != 0 && u < 4 }
        unsat ltl { k > 1 && k < 2 }
        unknown ltl { len(c) > 1 }",
    );
    assert_refused::<Ltl>(Spin, &[("byte a[2]; ltl { a[2] }", "outside 0..1")]);
}

#[test]
fn smv_precedence() {
    assert_same::<Pltl>(
        Smv,
        &[
            ("a -> b <-> c -> d", "a -> ((b <-> c) -> d)"),
            ("a | b xor c & d xnor e", "!((a | b) <-> (c & d)) <-> e"),
            ("a U b S c V d T e", "(((a U b) S c) R d) T e"),
            ("VAR a : boolean; !G a = b U Y c", "!G (a <-> b) U Y c"),
            (
                "a->b--c\n/-- d --/ & door-open & r[1].x",
                r#"a -> b & "door-open" & "r[1].x""#,
            ),
            (
                "F [1, 2] a & H [0, 1] b & O [<= 1] c & next(d) & true",
                "X (a | X a) & (b & Z b) & (c | Y c) & X d & true",
            ),
        ],
    );
    assert_same::<Ltlf>(Smv, &[("G [0, 1] a & F [1, 1] b", "(a & wX a) & X b")]);
}

#[test]
fn smv_kinds_of_specification() {
    assert_same::<Ectl>(
        Smv,
        &[
            (
                "SPEC AG a -> E [ a & b U c | d ]",
                "A G a -> E ((a & b) U (c | d))",
            ),
            (
                "LTLSPEC G F a INVARSPEC b; CTLSPEC EBF 1..2 c",
                "A G F a & A G b & E X (c | E X c)",
            ),
            ("SPEC A [ a BU 1..2 b ]", "a & A X (b | a & A X b)"),
        ],
    );
    assert_same::<Ltl>(Smv, &[("INVARSPEC a -> next(b)", "G (a -> X b)")]);
    assert_refused::<Ltl>(
        Smv,
        &[
            ("SPEC AG p", "ectl"),
            ("LTLSPEC O p", "pltl"),
            ("PSLSPEC always p", "PSL is not supported"),
            ("VAR w : unsigned word[8]; LTLSPEC w = 0ud8_1", "words"),
            ("VAR S : boolean; LTLSPEC S", "reserves"),
            ("LTLSPEC a W b", "weak until"),
            ("F [3, 1] a", "no moment"),
            ("VAR n : 0..3; LTLSPEC n-1 = n", "a minus needs spaces"),
            ("VAR n : 0..3; n : boolean; LTLSPEC n", "declared twice"),
            ("VAR n : 0..3; LTLSPEC G n", "is a number"),
            ("VAR m : {a, b}; LTLSPEC m = c", "no value of `m`"),
            ("VAR m : {a, b}; LTLSPEC m < b", "no order"),
            ("DEFINE a := b; b := !a; LTLSPEC a", "in terms of itself"),
            (
                "MODULE m VAR x : m; MODULE main VAR y : m; LTLSPEC p",
                "contains itself",
            ),
            ("MODULE main VAR a : boolean;", "no `LTLSPEC`"),
        ],
    );
    assert_refused::<Kl>(Smv, &[("x > 1", "needs variables")]);
}

#[test]
fn smv_modules_have_instances() {
    let text =
        "MODULE cell(left, limit) VAR n : 0..limit; DEFINE full := n = limit; left.ack := full;
          INVARSPEC NAME follows := left.full -> full
        MODULE main VAR a : cell(self, 2); b : cell(a, size); DEFINE size := 3; full := TRUE;";
    let specification = read::<Ltl>(Smv, text);
    let names: Vec<String> = specification
        .requirements()
        .iter()
        .map(ToString::to_string)
        .collect();
    assert_eq!(names, ["a.follows", "b.follows"]);
    assert_eq!(specification.warnings(), []);
    assert_verdicts::<Ltl>(
        Smv,
        text,
        "
        sat LTLSPEC a.n + b.n = 5
        unsat LTLSPEC F b.n < 3
        unsat LTLSPEC F !a.ack",
    );
}

/// The warnings about `text`, which must all say that a part of it was ignored.
#[track_caller]
fn ignored_parts(syntax: Syntax, text: &str) -> Vec<String> {
    let mut messages = Vec::new();
    for warning in read::<Ltl>(syntax, text).warnings() {
        assert_eq!(warning.kind, WarningKind::Ignored, "{text}");
        messages.push(warning.message.clone());
    }
    messages
}

#[test]
fn what_describes_a_system_is_left_out_with_a_warning() {
    for section in [
        "ASSIGN init(a) := {0, 1};",
        "INIT a",
        "TRANS next(a)",
        "INVAR a",
        "FAIRNESS a",
        "JUSTICE a",
        "COMPASSION (a, a)",
        "ISA missing",
    ] {
        let text = format!("MODULE main VAR a : boolean; {section} LTLSPEC a");
        let messages = ignored_parts(Smv, &text);
        assert_eq!(messages.len(), 1, "{section}");
        let keyword = section.split(' ').next().unwrap();
        assert_contains(&messages[0], keyword);
    }
    for (unit, word) in [
        ("active proctype P() { skip }", "proctype"),
        ("init { a = 1 }", "init"),
        ("never { do :: a od }", "never"),
        ("bool a = true;", "initial value"),
        ("#include \"more.h\"", "#include"),
    ] {
        let messages = ignored_parts(Spin, &format!("{unit}\nltl {{ a }}"));
        assert_contains(&messages[0], word);
    }
    let messages = ignored_parts(Smv, "MODULE idle LTLSPEC FALSE MODULE main LTLSPEC a");
    assert_contains(&messages[0], "no instance");
}
