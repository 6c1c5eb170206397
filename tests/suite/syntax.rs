//! The native syntax: parsing, constructors, errors and text encodings.

use crate::common::{assert_error, for_all, parse};
use proptest::collection::vec;
use proptest::sample::select;
use std::collections::HashSet;
use temporal_tableaux::*;

/// Asserts that the two texts of each pair parse to the same formula.
#[track_caller]
fn assert_same<L: Logic>(pairs: &[(&str, &str)]) {
    for (text, explicit) in pairs {
        assert_eq!(parse::<L>(text), parse::<L>(explicit), "{text}");
    }
}

/// Asserts that each text is refused, with a message that contains the words beside it.
#[track_caller]
fn assert_refused<L: Logic>(pairs: &[(&str, &str)]) {
    for (text, expected) in pairs {
        let message = text.parse::<Formula<L>>().unwrap_err().to_string();
        assert!(message.contains(expected), "{text}: {message}");
    }
}

#[test]
fn precedence() {
    assert_same::<Ltl>(&[
        (
            "!a U X b & c | d -> e <-> f",
            "(((((!a) U (X b)) & c) | d) -> e) <-> f",
        ),
        ("a U b W c R d", "a U (b W (c R d))"),
        ("a -> b -> c", "a -> (b -> c)"),
        ("a & b & c", "(a & b) & c"),
    ]);
    assert_same::<Fotl>(&[
        (
            "p & G forall x. P(x) | q -> r",
            "p & (G (forall x. ((P(x) | q) -> r)))",
        ),
        ("forall x, y. R(x, y)", "forall x. forall y. R(x, y)"),
    ]);
    assert_same::<Cdt>(&[("p C q D r T s & t", "(p C (q D (r T s))) & t")]);
}

#[test]
fn other_spellings() {
    assert_same::<Ltl>(&[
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
    assert_same::<Alc>(&[("(∃r. A ⊓ B) ⊑ ⊤ ⊔ ⊥", "((exists r. A) & B) <= (top | bot)")]);
    assert_same::<Cdt>(&[("π C ○ p", "pi C next p")]);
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
    assert_same::<Alc>(&[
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
    assert_refused::<Alc>(&[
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
    assert_refused::<Ltl>(&[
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
    assert_refused::<S4u>(&[("□ p", "about time or about worlds")]);
    assert_refused::<Cdt>(&[("<Q> p", "one of A B E D L O")]);
    assert_error(
        Formula::<Ltl>::new(Expr::atom("p").known_by(1)),
        "ltl lacks",
    );
    assert!(Expr::new(Op::And, [Expr::atom("p")]).is_err());
}

#[test]
fn conjuncts_come_in_order_with_their_locations() {
    let text = "G p & (q | r)\n  & X (p & q)";
    let found: Vec<_> = Formula::<Ltl>::parse_conjuncts(text)
        .unwrap()
        .into_iter()
        .map(|(location, formula)| (location.line, location.column, formula))
        .collect();
    let expected = [
        (1, 1, parse("G p")),
        (1, 8, parse("q | r")),
        (2, 5, parse("X (p & q)")),
    ];
    assert_eq!(found, expected);

    let outside = "p & G forall x. forall y. F D(x, y)";
    let as_whole = outside.parse::<Formula<Fotl>>().unwrap_err();
    let in_parts = Formula::<Fotl>::parse_conjuncts(outside).unwrap_err();
    assert_eq!(in_parts.to_string(), as_whole.to_string());
}

/// As a tree, this formula would have 2^1000 atoms. Every operation must work on the shared graph.
#[test]
fn sharing_survives() {
    let double = |formula: Formula<Ltl>, _| formula.clone().next() & formula;
    let build = || (0..1000).fold(Formula::atom("p"), double);
    let huge = build();
    let twin = build();
    assert_eq!(huge, twin);
    assert!(HashSet::from([huge.clone()]).contains(&twin));
    assert_eq!(huge.to_string().parse(), Ok(twin));

    let renamed = huge.substitute(|_| Some(Expr::atom("q"))).unwrap();
    let verdict = Tableau::<Ltl>::decide(&renamed);
    assert_eq!(Ltl.check(verdict.model().unwrap(), &renamed), Ok(true));

    let mut visits = 0;
    huge.expr().fold(|_, _| visits += 1);
    assert_eq!(visits, 2001);
}

#[test]
fn substitution_is_simultaneous_and_checked() {
    let swap = |name: &Name| Some(Expr::atom(if name.as_str() == "p" { "q" } else { "p" }));
    assert_eq!(parse::<Ltl>("p U q").substitute(swap), Ok(parse("q U p")));

    let outside = parse::<Ectl>("A X p").substitute(|_| Some(Expr::atom("p").next()));
    assert!(outside.is_err());
}

#[track_caller]
fn assert_round_trips_or_is_refused<L: Logic>(text: &str) {
    match text.parse::<Formula<L>>() {
        Ok(formula) => assert_eq!(formula.to_string().parse(), Ok(formula)),
        Err(error) => {
            let span = error.location().unwrap().bytes.clone();
            assert!(text.get(span).is_some(), "{text}");
        }
    }
}

#[test]
fn any_soup_of_tokens_is_parsed_or_refused() {
    let tokens = vec![
        "p", "x", "r", "(", ")", "(", ")", "&", "!", "->", "G", "U", "A", "[", "]", "<", ">", "B",
        ":", "<=", "=", ",", ".", "forall", "top", "true", "T", "$1", ":=", ";", "\"", "é",
    ];
    for_all(20_000, vec(select(tokens), 1..9), |tokens| {
        let text = tokens.join(" ");
        assert_round_trips_or_is_refused::<Ectl>(&text);
        assert_round_trips_or_is_refused::<Kl>(&text);
        assert_round_trips_or_is_refused::<Fotl>(&text);
        assert_round_trips_or_is_refused::<Alc>(&text);
        assert_round_trips_or_is_refused::<Cdt>(&text);
    });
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

fn utf16_be(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_be_bytes).collect()
}

fn utf16_le(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[test]
fn encodings() {
    let text = "# état\nG été";
    let marked = |byte_order_mark: &[u8], bytes: &[u8]| [byte_order_mark, bytes].concat();
    for bytes in [
        text.into(),
        marked(b"\xef\xbb\xbf", text.as_bytes()),
        utf16_be(text),
        utf16_le(text),
        marked(b"\xfe\xff", &utf16_be(text)),
        marked(b"\xff\xfe", &utf16_le(text)),
    ] {
        assert_eq!(decode(&bytes).unwrap(), text);
    }

    let latin_1: &[u8] = b"p &\n\xe9t\xe9";
    let odd_length = b"\xff\xfep\0q";
    let lone_surrogate = b"\xff\xfe\0\xd8p\0";
    let utf32 = b"\xff\xfe\0\0p\0\0\0";
    for bytes in [latin_1, odd_length, lone_surrogate, utf32] {
        assert_eq!(decode(bytes).unwrap_err().kind(), ErrorKind::Encoding);
    }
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
        assert_eq!(decode(&utf16_le(text)).as_deref(), Ok(text));
        assert_eq!(decode(&utf16_be(text)).as_deref(), Ok(text));
    }
    let not_utf16 = "p&q&r # a stray \0 in a comment";
    assert_eq!(decode(not_utf16.as_bytes()).as_deref(), Ok(not_utf16));
}
