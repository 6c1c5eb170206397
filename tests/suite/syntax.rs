//! Text, constructors and errors.

use crate::common::{for_all, parse};
use proptest::prelude::*;
use std::collections::HashSet;
use temporal_tableaux::*;

#[track_caller]
fn same<L: Logic>(pairs: &[(&str, &str)]) {
    for (text, explicit) in pairs.iter() {
        assert_eq!(parse::<L>(text), parse::<L>(explicit), "{text}");
    }
}

#[track_caller]
fn refused<L: Logic>(pairs: &[(&str, &str)]) {
    for (text, expected) in pairs {
        let message = text.parse::<Formula<L>>().unwrap_err().to_string();
        assert!(message.contains(expected), "{text}: {message}");
    }
}

#[test]
fn precedence() {
    same::<Ltl>(&[
        (
            "!a U X b & c | d -> e <-> f",
            "(((((!a) U (X b)) & c) | d) -> e) <-> f",
        ),
        ("a U b W c R d", "a U (b W (c R d))"),
        ("a -> b -> c", "a -> (b -> c)"),
        ("a & b & c", "(a & b) & c"),
    ]);
    same::<Fotl>(&[
        (
            "p & G forall x. P(x) | q -> r",
            "p & (G (forall x. ((P(x) | q) -> r)))",
        ),
        ("forall x, y. R(x, y)", "forall x. forall y. R(x, y)"),
    ]);
    same::<Cdt>(&[("p C q D r T s & t", "(p C (q D (r T s))) & t")]);
}

#[test]
fn other_spellings() {
    same::<Ltl>(&[
        (
            "~a && b || True => FALSE <=> [] <> c",
            "!a & b | true -> false <-> G F c",
        ),
        (
            "¬a ∧ ○b ∨ ⊤ → □◇c ↔ a 𝒰 ⊥",
            "!a & X b | true -> G F c <-> a U false",
        ),
        ("# note\n a # note\r\n&\tb\u{a0}", "a & b"),
        ("e\u{301}te\u{301}", "\"été\""),
    ]);
    same::<Alc>(&[("(∃r. A ⊓ B) ⊑ ⊤ ⊔ ⊥", "((exists r. A) & B) <= (top | bot)")]);
    same::<Cdt>(&[("π C ○ p", "pi C next p")]);
}

#[test]
fn a_letter_is_an_operator_only_where_it_can_be() {
    let atom = Formula::<Ltl>::atom;
    assert_eq!(
        parse::<Ltl>("Xu & FULL & A & AG & box"),
        atom("Xu") & atom("FULL") & atom("A") & atom("AG") & atom("box")
    );
    assert_eq!(parse::<Ltl>("U U U"), atom("U").until(atom("U")));
    assert_eq!(
        parse::<Cdt>("X C C"),
        Formula::atom("X").chop(Formula::atom("C"))
    );
    assert_eq!(parse::<Fotl>("R(x) R R(x)").to_string(), "R(x) R R(x)");
}

#[test]
fn axioms_reach_as_far_as_they_can() {
    same::<Alc>(&[
        ("A & B <= C | X D", "(A & B) <= (C | (X D))"),
        ("A <= B & C <= D", "(A <= B) & (C <= D)"),
        (
            "a : A & B & b : C -> r(a, b)",
            "((a : (A & B)) & (b : C)) -> r(a, b)",
        ),
        ("G a : X A | !r(a, b)", "(G (a : (X A))) | !r(a, b)"),
        ("exists r. A & B = C", "((exists r. A) & B) = C"),
        ("(a : A) & B | C <= D", "(a : A) & ((B | C) <= D)"),
    ]);
    refused::<Alc>(&[
        (
            "G A <= B",
            "could apply to the concept or to the whole axiom",
        ),
        ("A <= B & C & D <= E", "unclear where one axiom ends"),
        ("A <= B <= C", "an axiom stands where a concept is expected"),
        ("A & B", "is a concept, where a formula must stand"),
        ("a : (b : C)", "where a concept is expected"),
        ("A <= true", "`top` and `bot`"),
    ]);
}

#[test]
fn errors_say_where_and_what() {
    refused::<Ltl>(&[
        (
            "p &\r\n  (q U",
            "line 2, column 7: expected a formula, found the end of the text",
        ),
        ("(p & q", "expected an infix operator or `)`"),
        (
            "p q",
            "column 3: expected an infix operator or the end of the formula, found `q`",
        ),
        ("é & %", "column 5: unexpected character '%'"),
        ("p)", "found `)`"),
        ("p &&& q", "column 5"),
        ("\"p", "close this name"),
        ("\"\\q\"", "unknown escape"),
        ("G 1", "write `true` or `false`"),
        ("p\u{200b}", "U+200B"),
        ("  # nothing\n", "the text is empty"),
        ("A G p", "another logic: ectl"),
        ("[1] p", "another logic: kl or bl"),
        ("forall x. P(x)", "another logic: fotl"),
        ("a : C", "another logic: alc"),
        ("p T q", "another logic: cdt"),
        ("p & $a", "a name that has been defined"),
    ]);
    refused::<S4u>(&[("□ p", "about time or about worlds")]);
    refused::<Cdt>(&[("<Q> p", "one of A B E D L O")]);
    assert!(
        Formula::<Ltl>::new(Expr::atom("p").known_by(1))
            .unwrap_err()
            .to_string()
            .contains("ltl lacks")
    );
    assert!(Expr::new(Op::And, [Expr::atom("p")]).is_err());
}

#[test]
fn conjuncts_come_in_order_with_their_places() {
    let text = "G p & (q | r)\n  & X (p & q)";
    let conjuncts = Formula::<Ltl>::parse_conjuncts(text).unwrap();
    let found: Vec<_> = conjuncts
        .into_iter()
        .map(|(place, formula)| (place.line, place.column, formula))
        .collect();
    assert_eq!(
        found,
        [
            (1, 1, parse("G p")),
            (1, 8, parse("q | r")),
            (2, 5, parse("X (p & q)"))
        ]
    );

    let outside = "p & G forall x. forall y. F D(x, y)";
    let whole = outside.parse::<Formula<Fotl>>();
    let parts = Formula::<Fotl>::parse_conjuncts(outside);
    assert_eq!(
        parts.unwrap_err().to_string(),
        whole.unwrap_err().to_string()
    );
}

#[test]
fn sharing_survives() {
    let double = |formula: Formula<Ltl>, _| formula.clone().next() & formula;
    let [huge, twin] = [(); 2].map(|()| (0..1000).fold(Formula::atom("p"), double));
    assert!(huge == twin && HashSet::from([huge.clone()]).contains(&twin));
    assert_eq!(huge.to_string().parse(), Ok(twin));
    let renamed = huge.substitute(|_| Some(Expr::atom("q"))).unwrap();
    assert_eq!(
        Ltl.check(Tableau::<Ltl>::decide(&renamed).model().unwrap(), &renamed),
        Ok(true)
    );
    let mut visits = 0;
    huge.expr().fold(|_, _| visits += 1);
    assert_eq!(visits, 2001);
}

#[test]
fn substitution_is_simultaneous_and_checked() {
    let swap = |name: &Name| Some(Expr::atom(if name.as_str() == "p" { "q" } else { "p" }));
    assert_eq!(parse::<Ltl>("p U q").substitute(swap), Ok(parse("q U p")));
    assert!(
        parse::<Ectl>("A X p")
            .substitute(|_| Some(Expr::atom("p").next()))
            .is_err()
    );
}

#[test]
fn encodings() {
    let text = "# état\nG été";
    let utf16 = |big: bool| {
        text.encode_utf16()
            .flat_map(|unit| {
                if big {
                    unit.to_be_bytes()
                } else {
                    unit.to_le_bytes()
                }
            })
            .collect::<Vec<u8>>()
    };
    let marked = |mark: &[u8], bytes: &[u8]| [mark, bytes].concat();
    for bytes in [
        text.into(),
        marked(b"\xef\xbb\xbf", text.as_bytes()),
        utf16(true),
        utf16(false),
        marked(b"\xfe\xff", &utf16(true)),
        marked(b"\xff\xfe", &utf16(false)),
    ] {
        assert_eq!(decode(&bytes).unwrap(), text);
    }
    for bytes in [
        &b"p &\n\xe9t\xe9"[..],
        b"\xff\xfep\0q",
        b"\xff\xfe\0\xd8p\0",
        b"\xff\xfe\0\0p\0\0\0",
    ] {
        assert_eq!(decode(bytes).unwrap_err().kind(), ErrorKind::Encoding);
    }
}

fn round_trips_if_accepted<L: Logic>(text: &str) {
    match text.parse::<Formula<L>>() {
        Ok(formula) => assert_eq!(formula.to_string().parse(), Ok(formula)),
        Err(error) => assert!(text.get(error.location().unwrap().bytes.clone()).is_some()),
    }
}

#[test]
fn any_soup_of_tokens_is_parsed_or_refused() {
    let tokens = [
        "p", "x", "r", "(", ")", "(", ")", "&", "!", "->", "G", "U", "A", "[", "]", "<", ">", "B",
        ":", "<=", "=", ",", ".", "forall", "top", "true", "T", "$1", ":=", ";", "\"", "é",
    ];
    for_all(
        20_000,
        prop::collection::vec(prop::sample::select(tokens.to_vec()), 1..9),
        |tokens| {
            let text = tokens.join(" ");
            round_trips_if_accepted::<Ectl>(&text);
            round_trips_if_accepted::<Kl>(&text);
            round_trips_if_accepted::<Fotl>(&text);
            round_trips_if_accepted::<Alc>(&text);
            round_trips_if_accepted::<Cdt>(&text);
        },
    );
}

#[test]
fn unmarked_utf16_is_read_whatever_it_starts_with() {
    for text in [
        "□p",
        "□⊤",
        "∀x. P(x)",
        "∀x",
        "∃x. ◇P(x)",
        "¬p",
        "p",
        "größe & вкл & p | q",
        "вкл & p & q & r",
    ] {
        for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_eq!(
                decode(&text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()).as_deref(),
                Ok(text)
            );
        }
    }
    assert_eq!(
        decode(b"p&q&r # a stray \0 in a comment").as_deref(),
        Ok("p&q&r # a stray \0 in a comment")
    );
}

#[test]
fn errors_show_no_control_character() {
    for text in [
        "p \"\x1b[31m\"",
        "\"\x1b[31m\" U U U",
        "p \x1b",
        "\"\u{9b}\" \"\u{9b}\"",
    ] {
        let message = text.parse::<Formula<Ectl>>().unwrap_err().to_string();
        assert!(!message.contains(char::is_control), "{message:?}");
    }
}
