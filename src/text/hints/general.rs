//! Hints for mistakes that can happen in any syntax: text that was copied from a paper or a word
//! processor, and a file for another tool.

use super::{ErrorSite, first_word, formats, last_word};
use crate::syntax::spelling::{ends_line, is_word_character};
use crate::syntax::{Family, Op, excerpt};
use crate::text::Syntax;

pub(super) fn hint(site: &ErrorSite<'_>) -> Option<String> {
    formats::hint(site.text)
        .or_else(|| latex(site))
        .or_else(|| prime(site))
        .or_else(|| set_notation(site))
        .or_else(|| typographic_character(site))
        .or_else(|| file_of_other_tool(site))
}

fn latex(site: &ErrorSite<'_>) -> Option<String> {
    let rest = site.rest.trim_start_matches(['$', '(', '[']);
    let command = first_word(rest.strip_prefix('\\')?);
    if command.len() < 2 || !command.starts_with(|c: char| c.is_ascii_alphabetic()) {
        return None;
    }
    // A box or a diamond is a temporal operator only in a logic that has no other modalities.
    let has_only_time = site.grammar.has_only_time();
    let operator = match command {
        "Box" | "square" if has_only_time => Some("G"),
        "Diamond" | "diamond" | "lozenge" if has_only_time => Some("F"),
        "bigcirc" | "circ" if has_only_time => Some("X"),
        "neg" | "lnot" => Some("!"),
        "land" | "wedge" => Some("&"),
        "lor" | "vee" => Some("|"),
        "to" | "rightarrow" | "Rightarrow" | "implies" => Some("->"),
        "leftrightarrow" | "Leftrightarrow" | "iff" => Some("<->"),
        _ => None,
    };
    Some(match operator {
        Some(operator) if site.syntax == Syntax::Native => {
            format!("LaTeX is not read: write `{operator}` for `\\{command}`")
        }
        _ => "LaTeX is not read".into(),
    })
}

/// `lamp'`, for the value in the next state.
fn prime(site: &ErrorSite<'_>) -> Option<String> {
    let after = site.rest.strip_prefix(['\'', '′', '’'])?;
    let follows_operand = site
        .before
        .ends_with(|c| is_word_character(c) || c == ')' || c == ']');
    if !follows_operand || after.starts_with(is_word_character) || !site.grammar.allows(&Op::Next) {
        return None;
    }
    let name = match last_word(site.before) {
        "" => "p".into(),
        name => excerpt(&name),
    };
    let hint = format!("for the next state, write `X {name}` in place of `{name}'`");
    Some(match site.syntax {
        Syntax::Smv => format!("{hint}, or `next({name})` in a comparison"),
        Syntax::Native | Syntax::Spot => format!("{hint}; a name with a prime goes in quotes"),
        Syntax::Spin => hint,
    })
}

/// The symbols of set theory.
fn set_notation(site: &ErrorSite<'_>) -> Option<String> {
    let symbol = site.rest.chars().next()?;
    let has_concepts = site.syntax == Syntax::Native && site.grammar.has(Family::Description);
    let written = match symbol {
        '⊆' | '⊂' if has_concepts => "<=",
        '⊇' | '⊃' | '⊒' if has_concepts => {
            return Some(format!("write `D <= C` for `C {symbol} D`"));
        }
        '∈' if has_concepts => ":",
        '∩' if has_concepts => "&",
        '∪' if has_concepts => "|",
        '⊆' | '∈' if site.syntax == Syntax::Smv => "in",
        '∪' if site.syntax == Syntax::Smv => "union",
        '⊃' => "->",
        '⊆' | '⊂' => {
            let hint = "write `->` for an implication; an inclusion of concepts is `<=`, in alc";
            return Some(hint.into());
        }
        _ => return None,
    };
    Some(format!("write `{written}` for `{symbol}`"))
}

fn typographic_character(site: &ErrorSite<'_>) -> Option<String> {
    // In `<–>` the error is at the `<`, before the dash.
    let hint = match site.rest.trim_start_matches('<').chars().next()? {
        '“' | '”' | '„' | '‘' | '’' | '«' => "write straight double quotes round a name",
        '–' | '—' | '−' | '‐' | '‑' => "this dash is not the `-` of the keyboard",
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{ad}' | '\u{202a}'..='\u{202e}' => {
            "this character is invisible: delete it"
        }
        '\u{ff01}'..='\u{ff0f}' | '\u{ff1a}'..='\u{ff20}' | '\u{ff5c}' => {
            "this is a full-width character: write the plain one"
        }
        _ => return None,
    };
    Some(hint.into())
}

fn file_of_other_tool(site: &ErrorSite<'_>) -> Option<String> {
    let syntax = site.text.split(ends_line).find_map(syntax_of_line)?;
    (syntax != site.syntax).then(|| site.use_syntax(syntax))
}

/// Recognises a line that only a file for SMV or for SPIN has.
fn syntax_of_line(line: &str) -> Option<Syntax> {
    let line = line.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
    let (word, rest) = line.split_at(first_word(line).len());
    let stands_apart = rest.is_empty() || rest.starts_with([' ', '\t', '(']);
    let rest = rest.trim_start();
    let is_used_as_name = rest.starts_with(['&', '|', '-', '<', '=', ':', ')', ';']);
    match word {
        "MODULE" | "LTLSPEC" | "CTLSPEC" | "INVARSPEC" | "SPEC" | "VAR"
            if stands_apart && !is_used_as_name =>
        {
            Some(Syntax::Smv)
        }
        "ltl" if rest[first_word(rest).len()..].trim_start().starts_with('{') => Some(Syntax::Spin),
        "proctype" | "active" if line.contains("proctype ") => Some(Syntax::Spin),
        _ => None,
    }
}
