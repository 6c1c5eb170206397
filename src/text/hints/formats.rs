//! Recognises the formats of requirements that no syntax reads, so that an error can name them.

use super::first_word;
use crate::syntax::spelling::ends_line;

const TLSF: &str = "this is TLSF, which is not read: convert it to LTL, as `syfco` does";
const DECLARE: &str = "this is a DECLARE model (.decl), which is not read: write each constraint as a formula of ltlf";
const C2PO: &str = "this is R2U2's C2PO, which is not read: write its formulas for --syntax smv, \
                    which has bounds as in `G [0, 4] p`";
const FRET: &str =
    "this is FRET's JSON, which is not read: the formulas in it are read with --syntax smv";
const JSON: &str = "this is JSON, which is not read as requirements";

/// The last words of DECLARE's templates, such as `Chain Response` and `Co-Existence`.
#[rustfmt::skip]
const DECLARE_TEMPLATES: [&str; 9] = [
    "Existence", "Absence", "Exactly", "Init", "End", "Choice", "Response", "Precedence",
    "Succession",
];

pub(super) fn hint(text: &str) -> Option<String> {
    let text = text.trim_start_matches('\u{feff}');
    let hint = if !is_json(text) {
        text.split(ends_line).find_map(hint_for_line)?
    } else if text.contains("\"reqid\"") || text.contains("\"fulltext\"") {
        FRET
    } else {
        JSON
    };
    Some(hint.into())
}

/// Whether `text` starts with an object's first key, perhaps within an array.
fn is_json(text: &str) -> bool {
    text.trim_start_matches(|c: char| c.is_whitespace() || c == '[')
        .strip_prefix('{')
        .and_then(|object| object.trim_start().strip_prefix('"'))
        .and_then(|key| key.split_once('"'))
        .is_some_and(|(_, after_key)| after_key.trim_start().starts_with(':'))
}

/// Recognises a line that only one format has.
fn hint_for_line(line: &str) -> Option<&'static str> {
    let line = line.trim();
    let (word, rest) = line.split_at(first_word(line).len());
    let rest = rest.trim_start();
    match word {
        "INFO" | "MAIN" if rest.starts_with('{') => Some(TLSF),
        "SEMANTICS"
            if rest.starts_with(':') && (rest.contains("Mealy") || rest.contains("Moore")) =>
        {
            Some(TLSF)
        }
        "FTSPEC" | "PTSPEC" => Some(C2PO),
        _ => is_declare_constraint(line).then_some(DECLARE),
    }
}

/// `Chain Response[pay, ship] | | |`, where conditions may follow the bars.
fn is_declare_constraint(line: &str) -> bool {
    let Some((template, rest)) = line.split_once('[') else {
        return false;
    };
    let Some((activities, conditions)) = rest.split_once(']') else {
        return false;
    };
    let template = template.trim_end_matches(|c: char| c.is_ascii_digit());
    DECLARE_TEMPLATES
        .iter()
        .any(|name| template.ends_with(name))
        && template
            .chars()
            .all(|c| c.is_ascii_alphabetic() || c == ' ' || c == '-')
        && activities.starts_with(char::is_alphabetic)
        && (conditions.is_empty() || conditions.trim_start().starts_with('|'))
}
