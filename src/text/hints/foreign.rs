//! Hints for Spot, SPIN and SMV.

use super::Fault;
use crate::text::Syntax;

pub(super) fn hint(fault: &Fault<'_>) -> Option<String> {
    let particular = match fault.syntax {
        Syntax::Smv => smv(fault),
        Syntax::Spin => spin(fault),
        Syntax::Spot | Syntax::Native => spot(fault),
    };
    let lines = || {
        fault
            .one_on_each_line()
            .filter(|_| fault.syntax != Syntax::Spot)
    };
    particular
        .map(String::from)
        .or_else(lines)
        .or_else(|| fault.other_syntax(&[Syntax::Native]))
}

fn starts_with_any(fault: &Fault<'_>, starts: &[&str]) -> bool {
    starts.iter().any(|start| fault.rest.starts_with(start))
}

fn is_past(fault: &Fault<'_>) -> bool {
    matches!(fault.word_before(), "Y" | "Z" | "O" | "H") || matches!(fault.word(), "S" | "T")
}

fn spot(fault: &Fault<'_>) -> Option<&'static str> {
    Some(match fault.word_before() {
        _ if starts_with_any(fault, &["{", "first_match", "##"]) => {
            "regular expressions (SEREs) are not supported"
        }
        _ if is_past(fault) => {
            "Spot has no past operators; --syntax native and --syntax smv have them"
        }
        "A" | "E" | "AG" | "AF" | "AX" | "EG" | "EF" | "EX" => {
            "Spot has no path quantifiers; --syntax native and --syntax smv have them"
        }
        _ if starts_with_any(fault, &["=", "!=", "<", ">"])
            && !starts_with_any(fault, &["=>", "<->", "<=>", "<>"]) =>
        {
            "Spot has no comparisons; use --syntax smv or --syntax spin"
        }
        _ if fault.word() == "and" => "write `&`",
        _ if fault.word() == "or" => "write `|`",
        "not" => "write `!`",
        _ if fault.rest.starts_with(';') => "Spot has a formula on each line, without `;`",
        _ => return None,
    })
}

fn spin(fault: &Fault<'_>) -> Option<&'static str> {
    Some(match (fault.word_before(), fault.word()) {
        ("G" | "F" | "GF" | "FG", _) => "SPIN writes `[]` for `G`, and `<>` for `F`",
        (_, "R") => "SPIN writes `V` for release",
        (_, "and" | "or") | ("not", _) => "write `&&`, `||` and `!`",
        _ if is_past(fault) => {
            "SPIN has no past operators; --syntax native and --syntax smv have them"
        }
        _ if fault.rest.starts_with("=>") => "write `->`",
        _ if fault.rest.starts_with('=') && !fault.rest.starts_with("==") => "write `==`",
        _ => return None,
    })
}

fn smv(fault: &Fault<'_>) -> Option<&'static str> {
    let is_bounded = matches!(fault.word_before(), "U" | "V" | "S" | "T" | "X" | "Y")
        && fault.rest.starts_with('[');
    Some(match (fault.word_before(), fault.word()) {
        (_, "R") => "SMV writes `V` for release",
        (_, "W") => "SMV has no weak until: write `b V (a | b)` for `a W b`",
        (_, "and" | "or") | ("not", _) => "write `&`, `|` and `!`",
        ("GF" | "FG" | "XX" | "XF" | "XG" | "GX" | "FX", _) => {
            "write the operators apart, as in `G F p`"
        }
        _ if is_bounded => "only `F`, `G`, `O` and `H` take bounds",
        _ if fault.rest.starts_with("==") => "write `=`",
        _ if starts_with_any(fault, &["&&", "||"]) => "write `&` and `|`",
        _ if starts_with_any(fault, &["[]", "<>"]) => "SMV writes `G` for `[]`, and `F` for `<>`",
        _ if starts_with_any(fault, &["#define", "#include", "#if"]) => {
            "the preprocessor is not run: run `cpp` first"
        }
        _ if starts_with_any(fault, &["#", "//", "/*"]) => "a comment starts with `--`",
        _ => return None,
    })
}
