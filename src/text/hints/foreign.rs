//! Hints for errors in Spot, SPIN and SMV. Most are about an operator of another tool.

use super::{ErrorSite, one_on_each_line, starts_with_any};
use crate::text::Syntax;

pub(super) fn hint(site: &ErrorSite<'_>) -> Option<String> {
    let particular = match site.syntax {
        Syntax::Smv => smv(site),
        Syntax::Spin => spin(site),
        Syntax::Spot | Syntax::Native => spot(site),
    };
    if let Some(hint) = particular {
        return Some(hint.into());
    }
    // Spot always has one formula on each line.
    if site.syntax != Syntax::Spot
        && let Some(hint) = one_on_each_line(site)
    {
        return Some(hint);
    }
    site.other_syntax(&[Syntax::Native])
        .map(|syntax| site.use_syntax(syntax))
}

fn is_at_past_operator(site: &ErrorSite<'_>) -> bool {
    matches!(site.word_before(), "Y" | "Z" | "O" | "H") || matches!(site.word(), "S" | "T")
}

fn spot(site: &ErrorSite<'_>) -> Option<&'static str> {
    let rest = site.rest;
    let is_at_comparison = starts_with_any(rest, &["=", "!=", "<", ">"])
        && !starts_with_any(rest, &["=>", "<->", "<=>", "<>"]);
    Some(match (site.word_before(), site.word()) {
        _ if starts_with_any(rest, &["{", "first_match", "##"]) => {
            "regular expressions (SEREs) are not supported"
        }
        _ if is_at_past_operator(site) => {
            "Spot has no past operators; --syntax native and --syntax smv have them"
        }
        ("A" | "E" | "AG" | "AF" | "AX" | "EG" | "EF" | "EX", _) => {
            "Spot has no path quantifiers; --syntax native and --syntax smv have them"
        }
        _ if is_at_comparison => "Spot has no comparisons; use --syntax smv or --syntax spin",
        (_, "and") => "write `&`",
        (_, "or") => "write `|`",
        ("not", _) => "write `!`",
        _ if rest.starts_with(';') => "Spot has a formula on each line, without `;`",
        _ => return None,
    })
}

fn spin(site: &ErrorSite<'_>) -> Option<&'static str> {
    let rest = site.rest;
    Some(match (site.word_before(), site.word()) {
        ("G" | "F" | "GF" | "FG", _) => "SPIN writes `[]` for `G`, and `<>` for `F`",
        (_, "R") => "SPIN writes `V` for release",
        (_, "and" | "or") | ("not", _) => "write `&&`, `||` and `!`",
        _ if is_at_past_operator(site) => {
            "SPIN has no past operators; --syntax native and --syntax smv have them"
        }
        _ if rest.starts_with("=>") => "write `->`",
        _ if rest.starts_with('=') && !rest.starts_with("==") => "write `==`",
        _ => return None,
    })
}

fn smv(site: &ErrorSite<'_>) -> Option<&'static str> {
    let rest = site.rest;
    Some(match (site.word_before(), site.word()) {
        (_, "R") => "SMV writes `V` for release",
        (_, "W") => "SMV has no weak until: write `b V (a | b)` for `a W b`",
        (_, "and" | "or") | ("not", _) => "write `&`, `|` and `!`",
        ("GF" | "FG" | "XX" | "XF" | "XG" | "GX" | "FX", _) => {
            "write the operators apart, as in `G F p`"
        }
        ("U" | "V" | "S" | "T" | "X" | "Y", _) if rest.starts_with('[') => {
            "only `F`, `G`, `O` and `H` take bounds"
        }
        _ if rest.starts_with("==") => "write `=`",
        _ if starts_with_any(rest, &["&&", "||"]) => "write `&` and `|`",
        _ if starts_with_any(rest, &["[]", "<>"]) => "SMV writes `G` for `[]`, and `F` for `<>`",
        _ if starts_with_any(rest, &["#define", "#include", "#if"]) => {
            "the preprocessor is not run: run `cpp` first"
        }
        _ if starts_with_any(rest, &["#", "//", "/*"]) => "a comment starts with `--`",
        _ => return None,
    })
}
