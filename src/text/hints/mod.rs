//! What the author of a text that cannot be read probably meant.
//!
//! A hint that sends someone to a logic or a syntax in which the text has another meaning is worse
//! than none. So the particular signs come first, and "it parses there" comes last.

mod foreign;
mod native;

use super::allowance::Allowance;
use super::native::parser;
use super::native::parser::OnError;
use super::{Layout, Syntax};
use crate::syntax::spelling::{ends_line, is_word_character};
use crate::syntax::{Error, ErrorKind, Grammar};
use std::ops::Range;

/// The message for a character that is no token.
pub(super) fn stray(c: char) -> String {
    format!("unexpected character {c:?} (U+{:04X})", u32::from(c))
}

/// Gives a hint to an error within `text[context]`, unless it has one or none would help.
pub(super) fn add(
    error: Error,
    text: &str,
    context: Range<usize>,
    syntax: Syntax,
    grammar: &Grammar,
) -> Error {
    let place = error
        .location()
        .map(|location| location.bytes.start)
        .filter(|place| (context.start..=context.end).contains(place));
    let Some(place) = place.filter(|_| error.kind() == ErrorKind::Syntax && error.hint().is_none())
    else {
        return error;
    };
    let fault = Fault {
        text: &text[context.clone()],
        before: &text[context.start..place],
        rest: &text[place..context.end],
        syntax,
        grammar,
    };
    let own = || {
        if syntax == Syntax::Native {
            native::hint(&fault)
        } else {
            foreign::hint(&fault)
        }
    };
    let is_misspelt = ["expected", "unexpected", "there is no operator"]
        .iter()
        .any(|start| error.message().starts_with(start));
    match is_misspelt
        .then(|| {
            fault
                .typography()
                .or_else(|| fault.other_file())
                .or_else(own)
        })
        .flatten()
    {
        Some(hint) => error.with_hint(hint),
        None => error,
    }
}

/// A text, split where it goes wrong.
struct Fault<'a> {
    text: &'a str,
    before: &'a str,
    rest: &'a str,
    syntax: Syntax,
    grammar: &'a Grammar,
}

fn first_word(text: &str) -> &str {
    &text[..text.find(|c| !is_word_character(c)).unwrap_or(text.len())]
}

fn last_word(text: &str) -> &str {
    &text[text.trim_end_matches(is_word_character).len()..]
}

fn use_syntax(syntax: Syntax) -> String {
    let tool = match syntax {
        Syntax::Native => "our own syntax",
        Syntax::Spot => "Spot's syntax",
        Syntax::Spin => "SPIN's syntax",
        Syntax::Smv => "SMV's syntax",
    };
    format!("this is {tool}: use --syntax {syntax}")
}

impl Fault<'_> {
    /// The word at the fault.
    fn word(&self) -> &str {
        first_word(self.rest)
    }

    /// The word just before the fault, on its line.
    fn word_before(&self) -> &str {
        last_word(
            self.before
                .trim_end_matches(|c: char| c.is_whitespace() && !ends_line(c)),
        )
    }

    fn starts_line(&self) -> bool {
        self.before
            .trim_end_matches(|c: char| c.is_whitespace() && !ends_line(c))
            .ends_with(ends_line)
    }

    fn parses_with(&self, grammar: &Grammar, layout: Layout) -> bool {
        let entries = parser::parse(self.text, 0, grammar, layout, OnError::Stop).entries;
        !entries.is_empty() && entries.iter().all(|entry| entry.body.is_ok())
    }

    fn parses_as(&self, syntax: Syntax, layout: Layout) -> bool {
        if syntax == Syntax::Native {
            return self.parses_with(self.grammar, layout);
        }
        let whole = 0..self.text.len();
        let mut allowance = Allowance::for_a_trial(self.text.len());
        super::foreign::parse(self.text, &[whole], (syntax, layout), &mut allowance)
            .is_ok_and(|program| program.is_flawless())
    }

    /// The first of `candidates`, other than the syntax in hand, in which the text parses.
    fn other_syntax(&self, candidates: &[Syntax]) -> Option<String> {
        let fits =
            |&&syntax: &&Syntax| syntax != self.syntax && self.parses_as(syntax, Layout::Free);
        candidates
            .iter()
            .find(fits)
            .map(|&syntax| use_syntax(syntax))
    }

    fn one_on_each_line(&self) -> Option<String> {
        (self.starts_line() && self.parses_as(self.syntax, Layout::Lines))
            .then(|| "end each requirement with `;`, or use --lines for one on each line".into())
    }

    /// What comes of copying from a paper or a word processor.
    fn typography(&self) -> Option<String> {
        let command = first_word(
            self.rest
                .trim_start_matches(['$', '(', '['])
                .strip_prefix('\\')
                .unwrap_or_default(),
        );
        if command.len() > 1 && command.starts_with(|c: char| c.is_ascii_alphabetic()) {
            let operator = match command {
                "Box" | "square" => "G",
                "Diamond" | "diamond" | "lozenge" => "F",
                "bigcirc" | "circ" => "X",
                "neg" | "lnot" => "!",
                "land" | "wedge" => "&",
                "lor" | "vee" => "|",
                "to" | "rightarrow" | "Rightarrow" | "implies" => "->",
                "leftrightarrow" | "Leftrightarrow" | "iff" => "<->",
                _ => "",
            };
            let is_ours = self.syntax == Syntax::Native
                && !operator.is_empty()
                && (self.grammar.has_only_time()
                    || operator.starts_with(|c: char| !c.is_alphabetic()));
            return Some(if is_ours {
                format!("LaTeX is not read: write `{operator}` for `\\{command}`")
            } else {
                "LaTeX is not read".into()
            });
        }
        // A dash may have been taken for a `<` already.
        Some(
            match self.rest.trim_start_matches('<').chars().next()? {
                '“' | '”' | '„' | '‘' | '’' | '«' => {
                    "write straight double quotes round a name"
                }
                '–' | '—' | '−' | '‐' | '‑' => "this dash is not the `-` of the keyboard",
                '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{ad}' | '\u{202a}'..='\u{202e}' => {
                    "this character is invisible: delete it"
                }
                '\u{ff01}'..='\u{ff0f}' | '\u{ff1a}'..='\u{ff20}' | '\u{ff5c}' => {
                    "this is a full-width character: write the plain one"
                }
                _ => return None,
            }
            .into(),
        )
    }

    /// A line that only a file for SMV or SPIN has.
    fn other_file(&self) -> Option<String> {
        let syntax_of = |line: &str| {
            let line = line.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
            let (word, rest) = line.split_at(first_word(line).len());
            let is_apart = rest.is_empty() || rest.starts_with([' ', '\t', '(']);
            let rest = rest.trim_start();
            let goes_on = !rest.starts_with(['&', '|', '-', '<', '=', ':', ')', ';']);
            match word {
                "MODULE" | "LTLSPEC" | "CTLSPEC" | "INVARSPEC" | "SPEC" | "VAR"
                    if is_apart && goes_on =>
                {
                    Some(Syntax::Smv)
                }
                "ltl" if rest[first_word(rest).len()..].trim_start().starts_with('{') => {
                    Some(Syntax::Spin)
                }
                "proctype" | "active" if line.contains("proctype ") => Some(Syntax::Spin),
                _ => None,
            }
        };
        self.text
            .split(ends_line)
            .find_map(syntax_of)
            .filter(|&syntax| syntax != self.syntax)
            .map(use_syntax)
    }
}
