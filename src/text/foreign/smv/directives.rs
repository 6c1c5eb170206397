//! Handles the lines that are for the C preprocessor, which NuSMV can run before it reads a file.
//!
//! We do not run it. So a directive is an error, unless it leaves the requirements as they are.

use super::{SECTION_KEYWORDS, SYSTEM_KEYWORDS};
use crate::syntax::Error;
use crate::text::foreign::program::Program;
use crate::text::foreign::scanner::{Token, TokenKind};
use std::ops::Range;

const RUN_CPP: &str = "run `cpp` first, whose output is read";

enum Directive {
    /// A line marker such as `# 12 "file"`, or a `#pragma`.
    Inert,
    If,
    Else,
    EndIf,
    /// `#define`, `#undef` or `#include`.
    Definition,
}

/// The directive on a `line` of tokens, if it has one.
fn directive(line: &[Token<'_>]) -> Option<Directive> {
    let [hash, name, rest @ ..] = line else {
        return None;
    };
    if hash.symbol() != "#" {
        return None;
    }
    let names_file = rest
        .first()
        .is_none_or(|file| file.kind == TokenKind::Quoted);
    let has_number = rest
        .first()
        .is_some_and(|line| line.kind == TokenKind::Number);
    Some(match name.symbol() {
        _ if name.kind == TokenKind::Number && names_file => Directive::Inert,
        "line" if has_number => Directive::Inert,
        "pragma" => Directive::Inert,
        "if" | "ifdef" | "ifndef" => Directive::If,
        "elif" | "else" => Directive::Else,
        "endif" => Directive::EndIf,
        "define" | "undef" | "include" => Directive::Definition,
        _ => return None,
    })
}

/// The `tokens` that are on no line of a directive.
///
/// # Errors
/// If a directive stands outside the sections that describe a system, or if a conditional reaches
/// beyond those sections.
pub(super) fn remove_directives<'a>(
    tokens: Vec<Token<'a>>,
    program: &mut Program,
) -> Result<Vec<Token<'a>>, Error> {
    if tokens.iter().all(|token| token.symbol() != "#") {
        return Ok(tokens);
    }
    let mut kept = Vec::new();
    let mut is_in_system = false;
    let mut open_conditionals = Vec::new();
    for line in tokens.chunk_by(|_, next| !next.starts_line) {
        let Some(directive) = directive(line) else {
            for token in line {
                if SYSTEM_KEYWORDS.contains(&token.symbol()) {
                    is_in_system = true;
                } else if SECTION_KEYWORDS.contains(&token.symbol()) {
                    is_in_system = false;
                    if let Some(conditional) = open_conditionals.pop() {
                        return Err(not_run_error(conditional));
                    }
                }
            }
            kept.extend_from_slice(line);
            continue;
        };
        let bytes = line[0].bytes.start..line[1].bytes.end;
        match directive {
            Directive::Inert => {}
            _ if !is_in_system => return Err(not_run_error(bytes)),
            Directive::If => open_conditionals.push(bytes),
            Directive::Else => {}
            Directive::EndIf => {
                open_conditionals.pop();
            }
            Directive::Definition => {
                let message = "the preprocessor is not run, so its directives are left out";
                program.warn_ignored("#", message, RUN_CPP, bytes);
            }
        }
    }
    Ok(kept)
}

fn not_run_error(bytes: Range<usize>) -> Error {
    Error::syntax("this directive is for the C preprocessor, which is not run")
        .with_hint(RUN_CPP)
        .spanning(bytes)
}
