//! Hints for errors in the native syntax. Each rule recognises one kind of mistake, and the first
//! rule that applies gives the hint.

use super::{ErrorSite, last_word, one_on_each_line, starts_with_any};
use crate::syntax::spelling::is_word_character;
use crate::syntax::{Family, Grammar, Op, excerpt};
use crate::text::lint::{split_operators, to_latin};
use crate::text::{Layout, Syntax};

/// Longer text between brackets is not taken for the bounds of an operator.
const MAX_BOUNDS_BYTES: usize = 49;

pub(super) fn hint(site: &ErrorSite<'_>) -> Option<String> {
    let rules = [
        foreign_comment,
        bracketed_bounds,
        description_logic_feature,
        unsupported_feature,
        misspelt_infix,
        misspelt_prefix,
        comparison,
        unquoted_name,
        one_on_each_line,
        other_logic,
        number,
        spot_syntax,
    ];
    rules.into_iter().find_map(|rule| rule(site))
}

fn starts_with_digit(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit())
}

fn foreign_comment(site: &ErrorSite<'_>) -> Option<String> {
    let starts_comment = starts_with_any(site.rest, &["//", "/*", "%", "--"])
        && !site.rest.starts_with("-->")
        && !site.before.ends_with(is_word_character);
    starts_comment.then(|| "a comment starts with `#`".into())
}

fn bounds_hint(site: &ErrorSite<'_>) -> String {
    // Without the `!`, Spot's operator holds on any trace that ends within its bounds.
    let spot = if site.grammar.has(Family::Finite) {
        "F[0:5!]"
    } else {
        "F[0:5]"
    };
    format!(
        "bounds are read with --syntax spot, as in `{spot}`, and with --syntax smv, as in \
         `F [0, 5]`"
    )
}

/// `X[2]`, `X[!]`, `F[0:5]`, `G [1, 3]`
fn bracketed_bounds(site: &ErrorSite<'_>) -> Option<String> {
    // In the logics that have brackets, the error lies within them.
    let before_bracket = site
        .before
        .trim_end_matches(|c: char| c.is_ascii_digit() || c == ' ')
        .strip_suffix('[')
        .unwrap_or(site.before);
    let after_bracket = site.text[before_bracket.len()..].strip_prefix('[')?;
    let (inside, _) = after_bracket.split_once(']')?;
    if inside.len() > MAX_BOUNDS_BYTES {
        return None;
    }
    let inside = inside.trim();
    let operators = last_word(before_bracket.trim_end());
    let follows_operators =
        !operators.is_empty() && operators.bytes().all(|byte| b"XFGOHUS".contains(&byte));
    let starts_like_bound = starts_with_digit(inside) || inside.starts_with(['!', '<']);
    // `G [1] p` is more likely to be about an agent.
    let is_unambiguous = inside.contains([':', ',', '.', '<', '!'])
        || operators.ends_with('X')
        || before_bracket.ends_with(operators);
    if !(follows_operators && starts_like_bound && is_unambiguous) {
        return None;
    }
    let candidates = if inside.contains(',') {
        [Syntax::Smv, Syntax::Spot]
    } else {
        [Syntax::Spot, Syntax::Smv]
    };
    Some(match site.other_syntax(&candidates) {
        Some(syntax) => site.use_syntax(syntax),
        None if operators.ends_with(['U', 'S']) => "no syntax has bounds on `U` or `S`".into(),
        None => bounds_hint(site),
    })
}

/// The features and the notation of other description logics.
fn description_logic_feature(site: &ErrorSite<'_>) -> Option<String> {
    if !site.grammar.has(Family::Description) {
        return None;
    }
    let rest = site.rest;
    let is_inverse = matches!(site.word_before(), "inv" | "inverse")
        || site.before.ends_with('ˉ')
        || starts_with_any(rest, &["⁻", "^-", "^{-", "-."]);
    if is_inverse {
        return Some("inverse roles are not supported".into());
    }
    if let Some(count) = rest.strip_prefix(['≥', '≤', '>', '<', '='])
        && starts_with_digit(count.trim_start_matches(['=', ' ']))
    {
        return Some("number restrictions are not supported".into());
    }
    if rest.starts_with('{') {
        return Some("nominals are not supported".into());
    }
    if rest.starts_with("!=") {
        return Some("write `!(C = D)`".into());
    }
    concept_as_predicate(site).or_else(|| manchester_keyword(site))
}

/// `Person(alice)`
fn concept_as_predicate(site: &ErrorSite<'_>) -> Option<String> {
    let before_object = site.before.trim_end_matches(is_word_character);
    let concept = last_word(before_object.strip_suffix('(')?);
    let object = site.word_before();
    if !site.rest.starts_with(')') || concept.is_empty() || object.is_empty() {
        return None;
    }
    let object = excerpt(&object);
    let concept = excerpt(&concept);
    Some(format!("write `{object} : {concept}` to assert a concept"))
}

/// A keyword of OWL's Manchester syntax.
fn manchester_keyword(site: &ErrorSite<'_>) -> Option<String> {
    let role = excerpt(&site.word_before());
    Some(match site.word() {
        "some" => format!("write `exists {role}. C` for `{role} some C`"),
        "only" => format!("write `forall {role}. C` for `{role} only C`"),
        "SubClassOf" => "write `<=` for `SubClassOf`".into(),
        "EquivalentTo" => "write `=` for `EquivalentTo`".into(),
        _ => return None,
    })
}

/// The features of other first-order and epistemic logics, and bounds as papers write them.
fn unsupported_feature(site: &ErrorSite<'_>) -> Option<String> {
    let word = site.word_before();
    let has = |family| site.grammar.has(family);
    let is_bound = ["<=", "<", "≤", "^", "=", "_{"]
        .iter()
        .filter_map(|relation| site.rest.strip_prefix(relation))
        .any(|bound| starts_with_digit(bound.trim_start()));
    let starts_operand = site.rest.starts_with(|c| is_word_character(c) || c == '(');
    let is_in_arguments = site
        .before
        .trim_end_matches(is_word_character)
        .trim_end()
        .strip_suffix(['(', ','])
        .is_some_and(|before| before.ends_with(is_word_character));
    let is_nested_call = is_in_arguments && !word.is_empty() && site.rest.starts_with('(');
    let hint = match word {
        "X" | "F" | "G" | "U" if has(Family::Time) && is_bound => return Some(bounds_hint(site)),
        "C" | "D" | "CK" if has(Family::Agents) && starts_operand => {
            "common and distributed knowledge are not supported"
        }
        _ if has(Family::FirstOrder) && is_nested_call => "function symbols are not supported",
        _ => return None,
    };
    Some(hint.into())
}

/// Another tool's spelling of an infix operator.
fn misspelt_infix(site: &ErrorSite<'_>) -> Option<String> {
    let written = ["/\\", "\\/", "-->", "<-->", "^", "⊕", "==>"]
        .into_iter()
        .find(|spelling| site.rest.starts_with(spelling))
        .unwrap_or(site.word());
    let has = |op: Op| site.grammar.allows(&op);
    let native = match written.to_ascii_lowercase().as_str() {
        "/\\" | "and" => "&",
        "\\/" | "or" => "|",
        "-->" | "==>" | "implies" => "->",
        "<-->" | "iff" | "equivalent" | "xnor" => "<->",
        "until" | "stronguntil" if has(Op::Until) => "U",
        "weakuntil" | "unless" if has(Op::Until) => "W",
        "release" | "releases" if has(Op::Until) => "R",
        "since" if has(Op::Since) => "S",
        "v" if written == "V" && has(Op::Until) => "R",
        "m" if written == "M" && has(Op::Until) => {
            return Some("write `b U (a & b)` for `a M b`, or use --syntax spot".into());
        }
        "xor" | "⊕" => return Some("write `!(a <-> b)` for exclusive or".into()),
        "^" => return Some("write `&` for a conjunction, or `!(a <-> b)` for exclusive or".into()),
        _ => return homoglyph_operator(site, written, 2),
    };
    Some(format!("write `{native}` for `{written}`"))
}

/// A word that looks like an operator of this arity, but has a letter of another script.
fn homoglyph_operator(site: &ErrorSite<'_>, word: &str, arity: usize) -> Option<String> {
    let letter = u32::from(word.chars().find(|c| !c.is_ascii())?);
    let latin = to_latin(word);
    if site.grammar.operator(&latin)?.arity() != arity {
        return None;
    }
    Some(format!(
        "`{word}` only looks like the operator `{latin}`: it has the letter U+{letter:04X}"
    ))
}

/// A word that was read as a name, but has an operand after it.
fn misspelt_prefix(site: &ErrorSite<'_>) -> Option<String> {
    let starts_operand = |c: char| is_word_character(c) || "(!~¬\"$".contains(c);
    if !site.rest.starts_with(starts_operand) || site.rest.starts_with("!=") {
        return None;
    }
    let word = site.word_before();
    let has = |op: Op| site.grammar.allows(&op);
    let native = match word.to_ascii_lowercase().as_str() {
        "not" => "!",
        "always" | "globally" if has(Op::Always) => "G",
        "eventually" | "finally" if has(Op::Always) => "F",
        "next" if has(Op::Next) => "X",
        "once" if has(Op::Once) => "O",
        "historically" if has(Op::Once) => "H",
        "yesterday" | "previous" if has(Op::Once) => "Y",
        "n" if word == "N" && has(Op::WeakNext) => "wX",
        _ => {
            return glued_operators(site, word)
                .or_else(|| knowledge_operator(site, word))
                .or_else(|| homoglyph_operator(site, word, 1));
        }
    };
    Some(format!("write `{native}` for `{word}`"))
}

/// `GF p`
fn glued_operators(site: &ErrorSite<'_>, word: &str) -> Option<String> {
    let (operators, stem) = split_operators(word, site.grammar);
    if operators.len() < 2 || !stem.is_empty() {
        return None;
    }
    let apart = excerpt(&operators.join(" "));
    Some(format!("write `{apart}` for `{}`", excerpt(&word)))
}

/// `K p`, `K1 p`, `K_alice p`
fn knowledge_operator(site: &ErrorSite<'_>, word: &str) -> Option<String> {
    let agent = to_latin(word.strip_prefix('K')?.trim_start_matches('_'));
    let names_agent = word.starts_with("K_") || agent.len() < 2;
    if !site.grammar.has(Family::Agents) || !names_agent {
        return None;
    }
    let agent = if agent.is_empty() {
        "a".into()
    } else {
        excerpt(&agent)
    };
    Some(format!("write `[{agent}] p` for what an agent knows"))
}

/// `speed > 40`, `n + 1 = m`
fn comparison(site: &ErrorSite<'_>) -> Option<String> {
    // The error may be at a number that starts the comparison.
    let rest = site
        .rest
        .trim_start_matches(|c: char| c.is_ascii_digit() || c == '.')
        .trim_start();
    let is_arithmetic = rest.starts_with(['+', '-', '*', '/'])
        && !rest.starts_with("->")
        && site.before.ends_with(' ');
    let is_relation = starts_with_any(rest, &["=", "!=", "<", ">", "≠", "≤", "≥", "in {"]);
    let is_connective = starts_with_any(rest, &["=>", "<->", "<=>", "<>"]);
    let ends_term = |c| is_word_character(c) || c == ')';
    let follows_term = rest.len() < site.rest.len() || site.before.trim_end().ends_with(ends_term);
    let is_comparison = (is_relation || is_arithmetic) && !is_connective && follows_term;
    if !is_comparison || site.grammar.has(Family::Description) {
        return None;
    }
    if site.grammar.has(Family::FirstOrder) && starts_with_any(rest, &["=", "!=", "≠"]) {
        let hint =
            "equality of individuals is not supported: with it, monodic logic is undecidable";
        return Some(hint.into());
    }
    let parses_as_axioms = || site.parses_with(&Grammar::DESCRIPTION, Layout::Free);
    let Some(syntax) = site.other_syntax(&[Syntax::Smv, Syntax::Spin]) else {
        let applies = is_relation && site.grammar.has_only_time() && !parses_as_axioms();
        return applies.then(|| "comparisons are read with --syntax smv and --syntax spin".into());
    };
    let mut hint = format!("to compare variables, use --syntax {syntax}");
    if site.word_before().starts_with(char::is_uppercase) && parses_as_axioms() {
        hint.push_str("; for concepts there is another logic: alc");
    }
    Some(hint)
}

/// `c1.busy`, `req[0]`, `door-open`
fn unquoted_name(site: &ErrorSite<'_>) -> Option<String> {
    let first_part = last_word(site.before);
    let continues_name = site
        .rest
        .strip_prefix(['.', '-', '[', '@', '/', '\'', '?'])
        .is_some_and(|rest| rest.starts_with(is_word_character));
    if !continues_name
        || first_part.is_empty()
        || site.grammar.reserves(first_part)
        || other_logic(site).is_some()
    {
        return None;
    }
    let mut hint = String::from("a name with such a character goes in double quotes");
    // The other syntaxes would read a `/` as a division.
    if !site.rest.starts_with('/')
        && let Some(syntax) = site.other_syntax(&[Syntax::Spot, Syntax::Smv, Syntax::Spin])
    {
        hint += &format!("; or use --syntax {syntax}");
    }
    Some(hint)
}

/// A formula of another logic, or the name of a requirement without its `@`.
fn other_logic(site: &ErrorSite<'_>) -> Option<String> {
    let word = site.word_before();
    let mut hints = Vec::new();
    if site.rest.starts_with(':') && !site.rest.starts_with(":=") && !word.is_empty() {
        let name = excerpt(&word);
        hints.push(format!("to name a requirement, write `@{name}:`"));
    }
    let logics = logics_that_parse(site);
    if !logics.is_empty() {
        let logics = logics.join(" or ");
        hints.push(format!(
            "this reads as a formula of another logic: {logics}"
        ));
    }
    if !hints.is_empty() {
        return Some(hints.join("; as it is, "));
    }
    let is_past_operator = matches!(word, "Y" | "Z" | "O" | "H")
        && !site.grammar.has(Family::Past)
        && !site.starts_line();
    is_past_operator.then(|| "past operators are in pltl and ltlf".into())
}

/// The other logics in which the text parses, and is likely to mean what its author meant.
fn logics_that_parse(site: &ErrorSite<'_>) -> Vec<&'static str> {
    let mut logics: Vec<&str> = Grammar::BUILT_IN
        .iter()
        .filter(|(grammar, _)| grammar != site.grammar && site.parses_with(grammar, Layout::Free))
        .map(|(_, logic)| *logic)
        .collect();
    // LTL is listed first, and the logics that extend it add nothing to the hint.
    if logics.contains(&"ltl") {
        debug_assert_eq!(logics[0], "ltl");
        logics.truncate(1);
    }
    // Any word before a parenthesis parses as a predicate or a role, so that proves little.
    let has_predicates = |logic: &str| matches!(logic, "fotl" | "alc");
    let word = site.word_before();
    let looks_like_operator =
        word.len() < 3 && word.starts_with(['Y', 'Z', 'O', 'H', 'N', 'K', 'X', 'F', 'G']);
    let has_other_reading = looks_like_operator || !logics.iter().copied().all(has_predicates);
    let has_quantifier = ["forall", "exists", "∀", "∃"]
        .iter()
        .any(|quantifier| site.text.contains(quantifier));
    if site.rest.starts_with('(') && !has_quantifier && has_other_reading {
        logics.retain(|logic| !has_predicates(logic));
    }
    logics
}

/// A number where a formula is expected.
fn number(site: &ErrorSite<'_>) -> Option<String> {
    let word = site.word();
    let is_number = !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit());
    if !is_number || site.before.ends_with('[') {
        return None;
    }
    let mut hint = String::from("write `true` or `false`, or put the name in quotes");
    if matches!(word, "0" | "1") && site.parses_as(Syntax::Spot, Layout::Free) {
        hint += &format!("; or else {}", site.use_syntax(Syntax::Spot));
    }
    Some(hint)
}

fn spot_syntax(site: &ErrorSite<'_>) -> Option<String> {
    site.other_syntax(&[Syntax::Spot])
        .map(|syntax| site.use_syntax(syntax))
}
