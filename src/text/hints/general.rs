//! Hints for mistakes that can happen in any syntax: text that was copied from a paper or a word
//! processor, and a file for another tool.

use super::{ErrorSite, first_word, use_syntax};
use crate::syntax::spelling::ends_line;
use crate::text::Syntax;

pub(super) fn hint(site: &ErrorSite<'_>) -> Option<String> {
    latex(site)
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
    (syntax != site.syntax).then(|| use_syntax(syntax))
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
