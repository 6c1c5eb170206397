//! Names that look like operators and their operand, such as `GFp`.
//!
//! `Xack` could be `X ack`, and `Full` could be `F ull`. What tells them apart is the rest of the
//! text: `ack` stands in it too, and `ull` does not.

use crate::syntax::grammar::Family;
use crate::syntax::spelling::is_word_character;
use crate::syntax::{Grammar, Name};
use crate::util::hash::{Map, Set};
use std::cell::OnceCell;
use unicode_normalization::UnicodeNormalization;

/// Words whose ends are likely names too.
#[rustfmt::skip]
const ORDINARY: &[&str] = &[
    "Face", "Fact", "Fail", "Fair", "Fall", "Fan", "Farm", "Fast", "Fat", "Fate", "Fault", "Fill", "Fin", "Fire", "Fit", "Flag",
    "Flat", "Flight", "Flock", "Flow", "Fold", "For", "Four", "Frame", "Free", "Full", "Fuse",
    "Gas", "Gate", "Gear", "Gift", "Glow", "Go", "Gold", "Gone", "Grant", "Grid", "Ground", "Grow",
    "Hall", "Halt", "Hand", "Harm", "Has", "Heat", "Hi", "Hit", "Hold", "Host", "Hover", "Hz",
    "Of", "Off", "Ok", "OK", "On", "Open", "Or", "Zone",
];

/// A text that sets an operator apart this often is taken to mean a two-letter name such as `Fx`.
const HABIT: usize = 16;

/// With this many names of two small letters, one more is no surprise.
const MANY_INITIALS: usize = 12;

pub(super) struct Evidence<'a> {
    text: &'a str,
    grammar: &'a Grammar,
    names: Set<&'a str>,
    /// How many names have each stem, after `X`, `F` or `G`.
    stems: Map<String, usize>,
    /// How often each capital stands apart, just before a name.
    habits: OnceCell<Map<char, usize>>,
}

/// The prefix operators that `word` starts with, and the rest of it.
pub(in crate::text) fn split_operators<'w>(
    mut word: &'w str,
    grammar: &Grammar,
) -> (Vec<&'w str>, &'w str) {
    let mut operators = Vec::new();
    loop {
        let is_prefix = |start: &&str| {
            let is_operator = grammar.operator(start).is_some_and(|op| op.arity() == 1);
            grammar.fused(start).is_some() || (is_operator && !matches!(*start, "A" | "E"))
        };
        let Some(operator) = [2, 1]
            .into_iter()
            .filter_map(|length| word.get(..length))
            .find(is_prefix)
        else {
            return (operators, word);
        };
        operators.push(operator);
        word = &word[operator.len()..];
    }
}

/// `p`, `q2`: what textbooks call a proposition.
fn is_textbook_atom(word: &str) -> bool {
    matches!(word.as_bytes(), [b'a'..=b'd' | b'p'..=b's', digits @ ..] if digits.iter().all(u8::is_ascii_digit))
        || matches!(word, "φ" | "ψ")
}

fn is_about_the_future(operator: &str) -> bool {
    operator.ends_with(['X', 'F', 'G'])
}

impl<'a> Evidence<'a> {
    pub(super) fn new(text: &'a str, names: &'a [Name], grammar: &'a Grammar) -> Self {
        let names: Set<&str> = names.iter().map(Name::as_str).collect();
        let mut stems: Map<String, usize> = Map::default();
        for name in names
            .iter()
            .filter(|name| name.starts_with(['X', 'F', 'G', 'A', 'E']) && !ORDINARY.contains(name))
        {
            let (operators, stem) = split_operators(name, grammar);
            if !operators.is_empty()
                && operators
                    .iter()
                    .all(|operator| is_about_the_future(operator))
            {
                *stems.entry(stem.into()).or_default() += 1;
            }
        }
        Self {
            text,
            grammar,
            names,
            stems,
            habits: OnceCell::new(),
        }
    }

    /// How `name` would be written, if it is likely to be several words.
    pub(super) fn apart(&self, name: &str) -> Option<String> {
        if name.len() > 200 || ORDINARY.contains(&name) {
            return None;
        }
        let plain: String = if name.is_ascii() {
            name.into()
        } else {
            name.nfkc().collect()
        };
        (self.knowledge(name, &plain))
            .or_else(|| self.prefixed(&plain))
            .or_else(|| self.infixed(&plain))
            .or_else(|| self.modal(&plain))
    }

    /// Whether `ff` or `tt` is without the other, and among many names like it.
    pub(super) fn is_initials(&self, name: &str) -> bool {
        let is_short = |name: &&&str| matches!(name.as_bytes(), [b'a'..=b'z', b'a'..=b'z']);
        matches!(name, "ff" | "tt")
            && self.names.contains("ff") != self.names.contains("tt")
            && self.names.iter().filter(is_short).count() >= MANY_INITIALS
    }

    fn is_operand(&self, word: &str) -> bool {
        self.names.contains(word)
            || self
                .grammar
                .operator(word)
                .is_some_and(|op| op.arity() == 0)
    }

    fn prefixed(&self, name: &str) -> Option<String> {
        if !name.starts_with(|c: char| c.is_ascii_uppercase() || c == 'w') {
            return None;
        }
        let (operators, stem) = split_operators(name, self.grammar);
        // In `GFull` the operand may itself start like an operator.
        let rest = |count: usize| {
            &name[operators[..count]
                .iter()
                .map(|operator| operator.len())
                .sum::<usize>()..]
        };
        let is_named = |&count: &usize| {
            rest(count).starts_with(char::is_alphabetic) && self.is_operand(rest(count))
        };
        if let Some(count) = (1..=operators.len()).rev().find(is_named) {
            let is_symbol = name.len() == 2 && self.habit(name) >= HABIT;
            return (!is_symbol)
                .then(|| format!("{} {}", operators[..count].join(" "), rest(count)));
        }
        if operators.is_empty()
            || !operators
                .iter()
                .all(|operator| is_about_the_future(operator))
        {
            return None;
        }
        let letters = name.len() - stem.len();
        let is_shared = self.stems.get(stem).is_some_and(|&count| count > 1);
        let is_likely = stem.starts_with(char::is_lowercase)
            && (letters > 1 || is_shared || is_textbook_atom(stem));
        let operand = self
            .infixed(stem)
            .or_else(|| is_likely.then(|| stem.into()))?;
        Some(format!("{} {operand}", operators.join(" ")))
    }

    fn habit(&self, name: &str) -> usize {
        let count = || {
            let mut habits: Map<char, usize> = Map::default();
            for window in self.text.as_bytes().windows(4) {
                if let [
                    before,
                    capital @ b'A'..=b'Z',
                    b' ',
                    b'a'..=b'z' | b'A'..=b'Z',
                ] = *window
                    && !is_word_character(before.into())
                {
                    *habits.entry(capital.into()).or_default() += 1;
                }
            }
            habits
        };
        name.chars()
            .next()
            .and_then(|capital| self.habits.get_or_init(count).get(&capital).copied())
            .unwrap_or(0)
    }

    /// `pUq`
    fn infixed(&self, name: &str) -> Option<String> {
        let is_side = |word: &str| {
            is_textbook_atom(word)
                || (word.starts_with(char::is_lowercase) && self.is_operand(word))
        };
        name.match_indices(['U', 'W', 'R', 'S'])
            .find_map(|(place, infix)| {
                let left = &name[..place];
                let (operators, right) = split_operators(&name[place + 1..], self.grammar);
                let is_likely =
                    is_side(left) && is_side(right) && self.grammar.operator(infix).is_some();
                is_likely.then(|| {
                    [left, infix]
                        .into_iter()
                        .chain(operators)
                        .chain([right])
                        .collect::<Vec<_>>()
                        .join(" ")
                })
            })
    }

    /// `Kₐp`, `K_a_p`, `K1p`, `Kap`
    fn knowledge(&self, name: &str, plain: &str) -> Option<String> {
        let rest = plain
            .strip_prefix(['K', 'B'])
            .filter(|_| self.grammar.has(Family::Agents))?;
        let is_subscript =
            |c: &char| matches!(c, '\u{2080}'..='\u{209c}' | '\u{1d62}'..='\u{1d6a}' | '\u{2c7c}');
        let subscript: String = name
            .chars()
            .skip(1)
            .take_while(is_subscript)
            .nfkc()
            .collect();
        let (agent, stem) = match (
            rest.strip_prefix(subscript.as_str()),
            rest.trim_start_matches('_'),
        ) {
            (Some(stem), _) if !subscript.is_empty() => {
                return (!stem.is_empty()).then(|| format!("[{subscript}] {stem}"));
            }
            (_, rest) => rest.split_once('_').or_else(|| rest.split_at_checked(1))?,
        };
        let is_number = agent.bytes().all(|byte| byte.is_ascii_digit()) && !agent.is_empty();
        let is_likely = match is_number || self.names.contains(agent) || rest.starts_with('_') {
            true => self.is_operand(stem) || is_textbook_atom(stem),
            false => {
                plain.starts_with('K')
                    && matches!(agent, "a" | "b" | "i" | "j")
                    && self.is_operand(stem)
            }
        };
        (is_likely && stem.starts_with(char::is_alphabetic)).then(|| format!("[{agent}] {stem}"))
    }

    /// `boxp`
    fn modal(&self, name: &str) -> Option<String> {
        let (operator, stem) = name
            .split_at_checked(3)
            .filter(|_| self.grammar.has(Family::Modal))?;
        (matches!(operator, "box" | "dia")
            && stem.starts_with(char::is_alphabetic)
            && self.is_operand(stem))
        .then(|| format!("{operator} {stem}"))
    }
}
