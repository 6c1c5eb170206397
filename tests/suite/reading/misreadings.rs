//! Text that means something else in another tool: the warnings, the hints, and NuSMV's meanings.

use super::{assert_refused, assert_verdicts, read};
use temporal_tableaux::Syntax::{Native, Smv, Spin, Spot};
use temporal_tableaux::WarningKind::{AmbiguousOperator, Comment, Ignored, Punning};
use temporal_tableaux::*;

/// Asserts that `text` has exactly one warning, which is of `kind` and contains `words`.
#[track_caller]
fn assert_warns<L: Logic>(syntax: Syntax, text: &str, kind: WarningKind, words: &str) {
    let specification = read::<L>(syntax, text);
    let [warning] = specification.warnings() else {
        panic!("{text}: {:?}", specification.warnings());
    };
    assert_eq!(warning.kind, kind, "{text}: {warning}");
    assert!(warning.to_string().contains(words), "{text}: {warning}");
}

#[track_caller]
fn assert_no_warning<L: Logic>(syntax: Syntax, text: &str) {
    assert_eq!(read::<L>(syntax, text).warnings(), [], "{text}");
}

#[track_caller]
fn assert_hint<L: Logic>(syntax: Syntax, text: &str, words: &str) {
    let error = Reader::new(syntax).read::<L>(text).expect_err(text);
    let hint = error.hint().unwrap_or_default();
    assert!(hint.contains(words), "{syntax}: {text}: {error}");
}

#[track_caller]
fn validity<L: Logic>(text: &str) -> String {
    read::<L>(Smv, text)
        .valid(&mut Tableau::default())
        .to_string()
}

#[test]
fn a_role_or_an_object_that_is_read_as_a_concept() {
    for (text, words) in [
        ("(son <= C) & son(a, b)", "role `son`"),
        ("a : exists r. C; r <= D", "role `r`"),
        ("a : forall r. r", "role `r`"),
        ("(a = D) & a : C", "object `a`"),
        ("r(a, b) & a : exists r. b", "object `b`"),
    ] {
        assert_warns::<Alc>(Native, text, Punning, words);
    }
    assert_no_warning::<Alc>(Native, "(C <= exists r. D) & r(a, b) & a : C");
    assert_no_warning::<Alc>(Native, "a : \"a\"");
}

#[test]
fn weak_steps_of_spot_on_finite_traces() {
    for text in ["F[0,7] (ok & !ok)", "F[2:] p", "X[!] q & F[1:2] p"] {
        assert_warns::<Ltlf>(Spot, text, AmbiguousOperator, "F[0:5!]");
        assert_no_warning::<Ltl>(Spot, text);
    }
    for text in ["G (p -> X q) & X p", "X[3] p"] {
        assert_warns::<Ltlf>(Spot, text, AmbiguousOperator, "X[!]");
    }
    for text in [
        "F[0:7!] p",
        "G[1:3] p",
        "F[0:] p",
        "X p & X[!] q",
        "!X[!] !p",
    ] {
        assert_no_warning::<Ltlf>(Spot, text);
    }
    assert_no_warning::<Ltlf>(Smv, "F [0, 7] p & G [1, 1] q");
    assert_hint::<Ltlf>(Native, "F[0:7] p", "F[0:5!]");
    assert_hint::<Ltlf>(Native, "F<=7 p", "F[0:5!]");
    assert_hint::<Ltl>(Native, "F<=7 p", "F[0:5]");
}

#[test]
fn a_comment_that_nusmv_reads_as_a_part_of_a_name() {
    assert_warns::<Ltl>(Smv, "a & !a--b", Comment, "`a--b`");
    assert_warns::<Ltl>(Smv, "G a-- always", Comment, "`a--`");
    assert_no_warning::<Ltl>(Smv, "a --b\n& (b)--c\n& \"c--d\";--e");
}

const FROZEN: &str = "MODULE cell FROZENVAR id : boolean;
    MODULE main FROZENVAR k : boolean; n : 0..3; e : {on, off}; big : 0..9999; i : integer;
    row : array 0..1 of boolean; VAR x : 0..3; y : 0..9999; c : cell;";

#[test]
fn frozen_variables_keep_their_values() {
    let table = "
        unsat k & F !k
        sat !k & X !k
        unsat n = 1 & X n = 2
        unsat G x = n & x = 1 & F x = 2
        sat x = n & F x != n
        unsat e = on & F e = off
        unsat big > 300 & F big < 200
        sat big > 300 & X big < 400
        unsat i = 5 & F i = 6
        unsat row[1] & F !row[1]
        unsat c.id & F !c.id
        sat x = 1 & F x = 2";
    assert_verdicts::<Ltl>(Smv, FROZEN, table);
    assert_verdicts::<Ltlf>(Smv, FROZEN, table);
    assert_verdicts::<Ltl>(Smv, FROZEN, "unsat G y = big & y = 1 & X y = 2");
    assert_verdicts::<Ectl>(Smv, FROZEN, "unsat EF k & EF !k\n sat EF n = 1 & EF x = 2");
    let mixed = format!("{FROZEN} G y < big");
    assert_refused::<Ltlf>(Smv, &[(&mixed, "frozen variable")]);
}

#[test]
fn being_frozen_is_assumed_and_not_claimed() {
    for (claim, expected) in [
        ("k -> G k", "valid"),
        ("F n = 2 -> n = 2", "valid"),
        ("k", "invalid"),
        ("k | x = 1 -> G (k | x = 1)", "invalid"),
    ] {
        let text = format!("{FROZEN} LTLSPEC {claim}");
        assert_eq!(validity::<Ltl>(&text), expected, "{claim}");
        assert_eq!(validity::<Ltlf>(&text), expected, "{claim}");
        assert_eq!(validity::<CtlStar>(&text), expected, "{claim}");
    }

    let mut tableau = Tableau::new(Ltl);
    let texts = ["FROZENVAR k : boolean; LTLSPEC F k", "G k"];
    let [sometimes, always] = Reader::new(Smv).read_together(texts).unwrap();
    let equivalence = always.equivalent(&sometimes, &mut tableau);
    assert_eq!(equivalence.to_string(), "valid");

    let specification = read::<Ltl>(Smv, "FROZENVAR k : boolean; LTLSPEC k & F !k LTLSPEC k");
    let verdicts: Vec<String> = specification
        .each()
        .map(|alone| alone.satisfiable(&mut tableau).to_string())
        .collect();
    assert_eq!(verdicts, ["unsat", "sat", "sat"]);
    let core = specification.core(&mut tableau);
    let names: Vec<String> = core
        .conflict()
        .unwrap()
        .iter()
        .map(ToString::to_string)
        .collect();
    assert_eq!(names, ["line 1", "frozen"]);
}

#[test]
fn isa_includes_the_body_of_a_module() {
    let text = "MODULE main ISA middle LTLSPEC a xor b
        MODULE middle ISA base DEFINE b := !a;
        MODULE base VAR a : boolean; LTLSPEC a -> a";
    assert_eq!(validity::<Ltl>(text), "valid");
    assert_no_warning::<Ltl>(Smv, text);
    let instances = "MODULE base VAR a : boolean; LTLSPEC G a MODULE m ISA base
        MODULE main VAR i : m; j : m;";
    assert_verdicts::<Ltl>(Smv, instances, "unsat F !j.a\n sat i.a");
    assert_refused::<Ltl>(
        Smv,
        &[
            ("MODULE m ISA n MODULE n ISA m MODULE main a", "itself"),
            ("MODULE m MODULE main ISA m ISA m a", "second time"),
            ("MODULE m(p) MODULE main ISA m a", "parameters"),
            (
                "MODULE m VAR a : boolean; MODULE main VAR a : 0..1; ISA m a",
                "twice",
            ),
        ],
    );
}

#[test]
fn formats_that_are_not_read_are_named() {
    for (text, name) in [
        ("INFO { TITLE: \"t\" }\nMAIN { INPUTS { k; } }", "TLSF"),
        ("activity pay\nChain Response[pay, ship] | | |", "DECLARE"),
        ("INPUT\n a, b: bool;\nFTSPEC\n G[0,4] a;", "C2PO"),
        ("{\"requirements\": [{\"reqid\": \"R1\"}]}", "FRET"),
        ("[{\"formula\": \"G p\"}]", "JSON"),
    ] {
        for syntax in [Native, Spot, Spin, Smv] {
            assert_hint::<Ltl>(syntax, text, name);
        }
    }
}

#[test]
fn primes_and_the_symbols_of_sets() {
    for syntax in [Native, Spot, Smv] {
        assert_hint::<Ltl>(syntax, "G (lamp' <-> switch)", "`X lamp`");
    }
    assert_hint::<Ltl>(Native, "(a & b)′", "`X p`");
    assert_hint::<Ltl>(Smv, "n' = n + 1", "`next(n)`");
    assert_hint::<Alc>(Native, "Cat ⊆ Animal", "`<=`");
    assert_hint::<Alc>(Native, "tom ∈ Cat", "`:`");
    assert_hint::<Ltl>(Native, "Cat ⊆ Animal", "alc");
    assert_hint::<Ltl>(Smv, "x ∈ {1, 2}", "`in`");
}

#[test]
fn a_specification_in_an_instance() {
    let model =
        "MODULE m VAR a : boolean; MODULE n VAR i : m; MODULE main VAR r : array 0..1 of n;";
    let table = "
        unsat LTLSPEC G a IN r[0].i LTLSPEC F !r[0].i.a
        sat LTLSPEC G a IN r[0].i; LTLSPEC F !r[1].i.a
        unsat INVARSPEC NAME on := i.a IN r[1] LTLSPEC !a IN r[1].i";
    assert_verdicts::<Ltl>(Smv, model, table);
    assert_refused::<Ltl>(Smv, &[("LTLSPEC a IN nowhere", "no instance")]);
}

#[test]
fn lines_for_the_preprocessor() {
    let marked = "# 1 \"x.smv\"\nLTLSPEC a &\n# 7 \"y.smv\" 2\n#line 9\n#pragma once\n!a";
    assert_verdicts::<Ltl>(Smv, marked, "unsat ;");
    for text in [
        "#define N 3\nLTLSPEC a",
        "ASSIGN\n#ifdef Q\nDEFINE d := t;\nASSIGN\n#else\nDEFINE d := !t;\n#endif\nLTLSPEC d",
        "LTLSPEC a\n# if Q\n& b\n# endif",
    ] {
        assert_hint::<Ltl>(Smv, text, "cpp");
    }
    let within_system = "INIT\n#ifdef Q\na\n#else\n!a\n#endif\nLTLSPEC a";
    assert_warns::<Ltl>(Smv, within_system, Ignored, "INIT");
}

#[test]
fn sets_in_cases_and_on_the_left_of_in() {
    let preamble = "VAR x : 0..3; c : boolean; d : {+1, 2}; CONSTANTS;
        DEFINE ok := case c : {0, 1}; x = 0 : 0; TRUE : (d = 1 ? 2..3 : 3); esac;";
    let table = "
        sat x in ok & c & x = 1
        unsat x in ok & c & x = 2
        unsat x in ok & !c & x = 1
        sat x in ok & !c & x = 0
        sat x in ok & !c & x = 2
        unsat x in ok & !c & x = 2 & d = 2
        sat x in ok union 2 & c & x = 2
        sat {0, 1} in ok
        unsat {0, 1} in ok & !c
        unsat !(1..2 in 0..3)
        unsat 1..4 in 0..3
        unsat ok in {0, 2, 3} & c";
    assert_verdicts::<Ltl>(Smv, preamble, table);
    assert_refused::<Ltl>(Smv, &[(&format!("{preamble} x = ok"), "a set stands")]);
}

#[test]
fn dotted_constants_and_hints_for_abstraction() {
    let preamble = "MODULE main VAR x : {a.b, c}; CONSTANTS d.e; PRED x = c; MIRROR x; LTLSPEC";
    let table = "
        sat x = a.b
        unsat x != a.b & x != c
        unsat x = d.e";
    assert_verdicts::<Ltl>(Smv, preamble, table);
    assert_no_warning::<Ltl>(Smv, "PRED U MIRROR");
}
