//! Hints for our own syntax.

use super::{Fault, first_word, last_word, use_syntax};
use crate::syntax::grammar::Family;
use crate::syntax::spelling::is_word_character;
use crate::syntax::{Grammar, Op, excerpt};
use crate::text::lint::{folded, split_operators};
use crate::text::{Layout, Syntax};

const BOUNDS: &str =
    "bounds are read with --syntax spot, as in `F[0:5]`, and with --syntax smv, as in `F [0, 5]`";

pub(super) fn hint(fault: &Fault<'_>) -> Option<String> {
    let rules = [
        comment,
        bounds,
        concepts,
        lacking,
        infix,
        prefix,
        comparison,
        odd_name,
        lines,
        other_logic,
        number,
    ];
    rules
        .into_iter()
        .find_map(|rule| rule(fault))
        .or_else(|| fault.other_syntax(&[Syntax::Spot]))
}

fn lines(fault: &Fault<'_>) -> Option<String> {
    fault.one_on_each_line()
}

fn comment(fault: &Fault<'_>) -> Option<String> {
    let starts = ["//", "/*", "%", "--"]
        .iter()
        .any(|start| fault.rest.starts_with(start))
        && !fault.rest.starts_with("-->");
    (starts && !fault.before.ends_with(is_word_character))
        .then(|| "a comment starts with `#`".into())
}

/// `X[2]`, `X[!]`, `F[0:5]`, `G [1, 3]`
fn bounds(fault: &Fault<'_>) -> Option<String> {
    // In the logics that have brackets, the fault lies within them.
    let open = fault
        .before
        .trim_end_matches(|c: char| c.is_ascii_digit() || c == ' ')
        .strip_suffix('[');
    let (before, rest) = open.map_or((fault.before, fault.rest), |before| {
        (before, &fault.text[before.len()..])
    });
    let inside = rest
        .strip_prefix('[')?
        .split_once(']')
        .filter(|(inside, _)| inside.len() < 50)?
        .0
        .trim();
    let letter = last_word(before.trim_end());
    let is_range = inside.contains([':', ',', '.', '<', '!']);
    let is_bound = inside.starts_with(|c: char| c.is_ascii_digit() || matches!(c, '!' | '<'));
    let is_operators = !letter.is_empty() && letter.bytes().all(|byte| b"XFGOHUS".contains(&byte));
    if !is_bound
        || !is_operators
        || !(is_range || letter.ends_with('X') || before.ends_with(letter))
    {
        return None;
    }
    let candidates = if inside.contains(',') {
        [Syntax::Smv, Syntax::Spot]
    } else {
        [Syntax::Spot, Syntax::Smv]
    };
    fault.other_syntax(&candidates).or_else(|| {
        Some(match letter.ends_with(['U', 'S']) {
            true => "no syntax has bounds on `U` or `S`".into(),
            false => BOUNDS.into(),
        })
    })
}

/// What other description logics have.
fn concepts(fault: &Fault<'_>) -> Option<String> {
    if !fault.grammar.has(Family::Description) {
        return None;
    }
    let rest = fault.rest;
    let call = fault
        .before
        .trim_end_matches(is_word_character)
        .strip_suffix('(')
        .map(last_word);
    let counts = rest
        .strip_prefix(['≥', '≤', '>', '<', '='])
        .map(|rest| rest.trim_start_matches(['=', ' ']));
    let is_inverse =
        matches!(fault.word_before(), "inv" | "inverse") || fault.before.ends_with('ˉ');
    Some(match call {
        _ if is_inverse
            || ["⁻", "^-", "^{-", "-."]
                .iter()
                .any(|mark| rest.starts_with(mark)) =>
        {
            "inverse roles are not supported".into()
        }
        _ if counts.is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit())) => {
            "number restrictions are not supported".into()
        }
        _ if rest.starts_with('{') => "nominals are not supported".into(),
        _ if rest.starts_with("!=") => "write `!(C = D)`".into(),
        Some(concept)
            if rest.starts_with(')') && !concept.is_empty() && !fault.word_before().is_empty() =>
        {
            format!(
                "write `{} : {}` to assert a concept",
                excerpt(&fault.word_before()),
                excerpt(&concept)
            )
        }
        _ => {
            let word = fault.word();
            let role = excerpt(&fault.word_before());
            match word {
                "some" => format!("write `exists {role}. C` for `{role} some C`"),
                "only" => format!("write `forall {role}. C` for `{role} only C`"),
                "SubClassOf" => "write `<=` for `SubClassOf`".into(),
                "EquivalentTo" => "write `=` for `EquivalentTo`".into(),
                _ => return None,
            }
        }
    })
}

/// What other first-order and epistemic logics have, and bounds as papers write them.
fn lacking(fault: &Fault<'_>) -> Option<String> {
    let word = fault.word_before();
    let has = |family| fault.grammar.has(family);
    let in_arguments = fault
        .before
        .trim_end_matches(is_word_character)
        .trim_end()
        .strip_suffix(['(', ','])
        .is_some_and(|before| before.ends_with(is_word_character));
    let is_bound = ["<=", "<", "≤", "^", "=", "_{"]
        .iter()
        .filter_map(|mark| fault.rest.strip_prefix(mark))
        .any(|rest| rest.trim_start().starts_with(|c: char| c.is_ascii_digit()));
    Some(
        match word {
            "X" | "F" | "G" | "U" if is_bound && has(Family::Time) => BOUNDS,
            "C" | "D" | "CK"
                if has(Family::Agents)
                    && fault.rest.starts_with(|c| is_word_character(c) || c == '(') =>
            {
                "common and distributed knowledge are not supported"
            }
            _ if has(Family::FirstOrder)
                && in_arguments
                && fault.rest.starts_with('(')
                && !word.is_empty() =>
            {
                "function symbols are not supported"
            }
            _ => return None,
        }
        .into(),
    )
}

fn infix(fault: &Fault<'_>) -> Option<String> {
    let marks = ["/\\", "\\/", "-->", "<-->", "^", "⊕"]
        .into_iter()
        .find(|mark| fault.rest.starts_with(mark));
    // `==>` is read as far as its `=`.
    let written = marks
        .or(fault.rest.starts_with("==>").then_some("==>"))
        .unwrap_or(fault.word());
    let has = |op: Op| fault.grammar.allows(&op);
    let ours = match written.to_ascii_lowercase().as_str() {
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
        _ => return look_alike(fault, written, 2),
    };
    Some(format!("write `{ours}` for `{written}`"))
}

fn look_alike(fault: &Fault<'_>, word: &str, arity: usize) -> Option<String> {
    let letter = word.chars().find(|c| !c.is_ascii())?;
    let plain = folded(word);
    fault
        .grammar
        .operator(&plain)
        .filter(|op| op.arity() == arity)?;
    Some(format!(
        "`{word}` only looks like the operator `{plain}`: it has the letter U+{:04X}",
        u32::from(letter)
    ))
}

/// A word that was read as a name, with an operand after it.
fn prefix(fault: &Fault<'_>) -> Option<String> {
    let word = fault.word_before();
    if !fault
        .rest
        .starts_with(|c: char| is_word_character(c) || "(!~¬\"$".contains(c))
        || fault.rest.starts_with("!=")
    {
        return None;
    }
    let has = |op: Op| fault.grammar.allows(&op);
    let ours = match word.to_ascii_lowercase().as_str() {
        "not" => "!",
        "always" | "globally" if has(Op::Always) => "G",
        "eventually" | "finally" if has(Op::Always) => "F",
        "next" if has(Op::Next) => "X",
        "once" if has(Op::Once) => "O",
        "historically" if has(Op::Once) => "H",
        "yesterday" | "previous" if has(Op::Once) => "Y",
        "n" if word == "N" && has(Op::WeakNext) => "wX",
        _ => {
            let agent = word
                .strip_prefix('K')
                .map(|agent| folded(agent.trim_start_matches('_')));
            return match (split_operators(word, fault.grammar), agent) {
                ((operators, ""), _) if operators.len() > 1 => Some(format!(
                    "write `{}` for `{}`",
                    excerpt(&operators.join(" ")),
                    excerpt(&word)
                )),
                (_, Some(agent))
                    if fault.grammar.has(Family::Agents)
                        && (word.starts_with("K_") || agent.len() < 2) =>
                {
                    Some(format!(
                        "write `[{}] p` for what an agent knows",
                        if agent.is_empty() {
                            "a".into()
                        } else {
                            excerpt(&agent)
                        }
                    ))
                }
                _ => look_alike(fault, word, 1),
            };
        }
    };
    Some(format!("write `{ours}` for `{word}`"))
}

fn comparison(fault: &Fault<'_>) -> Option<String> {
    // It may start with a number, or with arithmetic.
    let rest = fault
        .rest
        .trim_start_matches(|c: char| c.is_ascii_digit() || c == '.')
        .trim_start();
    let is_sum = rest.starts_with(['+', '-', '*', '/'])
        && !rest.starts_with("->")
        && fault.before.ends_with(' ');
    let is_relation = ["=", "!=", "<", ">", "≠", "≤", "≥", "in {"]
        .iter()
        .any(|relation| rest.starts_with(relation));
    let follows_term = rest.len() < fault.rest.len()
        || fault
            .before
            .trim_end()
            .ends_with(|c| is_word_character(c) || c == ')');
    let is_arrow = ["=>", "<->", "<=>", "<>"]
        .iter()
        .any(|arrow| rest.starts_with(arrow));
    if !(is_relation || is_sum)
        || is_arrow
        || !follows_term
        || fault.grammar.has(Family::Description)
    {
        return None;
    }
    if fault.grammar.has(Family::FirstOrder)
        && ["=", "!=", "≠"]
            .iter()
            .any(|relation| rest.starts_with(relation))
    {
        return Some(
            "equality of individuals is not supported: with it, monodic logic is undecidable"
                .into(),
        );
    }
    let syntax = [Syntax::Smv, Syntax::Spin]
        .into_iter()
        .find(|&syntax| fault.parses_as(syntax, Layout::Free));
    let is_axiom = fault.word_before().starts_with(char::is_uppercase) || syntax.is_none();
    let axiom = is_axiom && fault.parses_with(&Grammar::DESCRIPTION, Layout::Free);
    Some(match (syntax, axiom) {
        (Some(syntax), true) => {
            format!(
                "to compare variables, use --syntax {syntax}; for concepts there is another logic: alc"
            )
        }
        (Some(syntax), false) => format!("to compare variables, use --syntax {syntax}"),
        (None, false) if is_relation && fault.grammar.has_only_time() => {
            "comparisons are read with --syntax smv and --syntax spin".into()
        }
        (None, _) => return None,
    })
}

/// `c1.busy`, `req[0]`, `door-open`
fn odd_name(fault: &Fault<'_>) -> Option<String> {
    let start = last_word(fault.before);
    let mut characters = fault.rest.chars();
    let is_joint = characters.next().is_some_and(|c| ".-[@/'?".contains(c))
        && characters.next().is_some_and(is_word_character);
    if !is_joint
        || start.is_empty()
        || fault.grammar.reserves(start)
        || other_logic(fault).is_some()
    {
        return None;
    }
    let elsewhere = [Syntax::Spot, Syntax::Smv, Syntax::Spin]
        .into_iter()
        .find(|&syntax| fault.parses_as(syntax, Layout::Free));
    let or_else = elsewhere
        .filter(|_| !fault.rest.starts_with('/'))
        .map(|syntax| format!("; or use --syntax {syntax}"));
    Some(format!(
        "a name with such a character goes in double quotes{}",
        or_else.unwrap_or_default()
    ))
}

fn other_logic(fault: &Fault<'_>) -> Option<String> {
    let fits =
        |grammar: &Grammar| grammar != fault.grammar && fault.parses_with(grammar, Layout::Free);
    let mut logics: Vec<&str> = Grammar::BUILT_IN
        .iter()
        .filter(|(grammar, _)| fits(grammar))
        .map(|(_, logic)| *logic)
        .collect();
    if logics.contains(&"ltl") {
        logics.truncate(1);
    }
    // Any word before a parenthesis parses as a predicate or a role.
    let is_call = fault.rest.starts_with('(');
    let looks_like_operator = fault.word_before().len() < 3
        && fault
            .word_before()
            .starts_with(['Y', 'Z', 'O', 'H', 'N', 'K', 'X', 'F', 'G']);
    let has_quantifier = ["forall", "exists", "∀", "∃"]
        .iter()
        .any(|word| fault.text.contains(word));
    if is_call
        && !has_quantifier
        && (looks_like_operator || logics.iter().any(|logic| !matches!(*logic, "fotl" | "alc")))
    {
        logics.retain(|logic| !matches!(*logic, "fotl" | "alc"));
    }
    let label = fault.rest.starts_with(':')
        && !fault.rest.starts_with(":=")
        && !fault.word_before().is_empty();
    let label = label.then(|| {
        format!(
            "to name a requirement, write `@{}:`",
            excerpt(&fault.word_before())
        )
    });
    let logics = (!logics.is_empty()).then(|| {
        format!(
            "this reads as a formula of another logic: {}",
            logics.join(" or ")
        )
    });
    let is_past = matches!(fault.word_before(), "Y" | "Z" | "O" | "H")
        && !fault.grammar.has(Family::Past)
        && !fault.starts_line();
    let past = is_past.then(|| "past operators are in pltl and ltlf".into());
    match (label, logics) {
        (Some(label), Some(logics)) => Some(format!("{label}; as it is, {logics}")),
        (label, logics) => label.or(logics).or(past),
    }
}

fn number(fault: &Fault<'_>) -> Option<String> {
    let word = first_word(fault.rest);
    if fault.before.ends_with('[')
        || word.is_empty()
        || !word.bytes().all(|byte| byte.is_ascii_digit())
    {
        return None;
    }
    let spot = (matches!(word, "0" | "1") && fault.parses_as(Syntax::Spot, Layout::Free))
        .then(|| format!("; or else {}", use_syntax(Syntax::Spot)));
    Some(format!(
        "write `true` or `false`, or put the name in quotes{}",
        spot.unwrap_or_default()
    ))
}
