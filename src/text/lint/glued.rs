//! Finds names that look like operators glued to their operand, such as `GFp`.
//!
//! `Xack` could be `X ack`, and `Full` could be `F ull`. What tells them apart is the rest of the
//! text: `ack` stands in it too, and `ull` does not.

use crate::syntax::spelling::is_word_character;
use crate::syntax::{Family, Grammar, Name};
use crate::util::hash::{Map, Set};
use std::cell::OnceCell;
use unicode_normalization::UnicodeNormalization;

/// English words that are never split, although what follows the capital may be a name too.
#[rustfmt::skip]
const ORDINARY_WORDS: &[&str] = &[
    "Face", "Fact", "Fail", "Fair", "Fall", "Fan", "Farm", "Fast", "Fat", "Fate", "Fault", "Fill",
    "Fin", "Fire", "Fit", "Flag", "Flat", "Flight", "Flock", "Flow", "Fold", "For", "Four", "Frame",
    "Free", "Full", "Fuse",
    "Gas", "Gate", "Gear", "Gift", "Glow", "Go", "Gold", "Gone", "Grant", "Grid", "Ground", "Grow",
    "Hall", "Halt", "Hand", "Harm", "Has", "Heat", "Hi", "Hit", "Hold", "Host", "Hover", "Hz",
    "Of", "Off", "Ok", "OK", "On", "Open", "Or", "Zone",
];

/// If a text writes an operator apart this often, a two-letter name such as `Fx` is deliberate.
const MIN_SPACED_USES: usize = 16;

/// Among this many names of two small letters, `ff` or `tt` is just one more.
const MIN_SHORT_NAMES: usize = 12;

/// A longer name is never split.
const MAX_NAME_BYTES: usize = 200;

/// What the rest of a text says about whether a name is meant as one word.
pub(super) struct NameContext<'a> {
    text: &'a str,
    grammar: &'a Grammar,
    names: Set<&'a str>,
    /// For each stem, how many names consist of future operators and that stem.
    stem_counts: Map<String, usize>,
    /// For each capital, how often it stands alone before a name. Counted on first use.
    spaced_uses: OnceCell<Map<char, usize>>,
}

/// Splits `word` into the prefix operators that it starts with, and the remaining stem.
pub(in crate::text) fn split_operators<'w>(
    word: &'w str,
    grammar: &Grammar,
) -> (Vec<&'w str>, &'w str) {
    let mut operators = Vec::new();
    let mut stem = word;
    while let Some(operator) = leading_operator(stem, grammar) {
        operators.push(operator);
        stem = &stem[operator.len()..];
    }
    (operators, stem)
}

/// The prefix operator of two letters, or else of one, that `word` starts with. A path quantifier
/// counts only together with a temporal operator, as in `AG`.
fn leading_operator<'w>(word: &'w str, grammar: &Grammar) -> Option<&'w str> {
    let is_prefix = |start: &&str| {
        let is_unary = grammar.operator(start).is_some_and(|op| op.arity() == 1);
        grammar.fused(start).is_some() || (is_unary && !matches!(*start, "A" | "E"))
    };
    [2, 1]
        .into_iter()
        .filter_map(|length| word.get(..length))
        .find(is_prefix)
}

/// `p`, `q2`: what textbooks call a proposition.
fn is_textbook_atom(word: &str) -> bool {
    match word.as_bytes() {
        [b'a'..=b'd' | b'p'..=b's', digits @ ..] => digits.iter().all(u8::is_ascii_digit),
        _ => matches!(word, "φ" | "ψ"),
    }
}

/// Whether there are operators, and all of them are about the future.
fn are_future_operators(operators: &[&str]) -> bool {
    let is_future = |operator: &&str| operator.ends_with(['X', 'F', 'G']);
    !operators.is_empty() && operators.iter().all(is_future)
}

fn is_subscript(c: char) -> bool {
    matches!(c, '\u{2080}'..='\u{209c}' | '\u{1d62}'..='\u{1d6a}' | '\u{2c7c}')
}

fn count_spaced_uses(text: &str) -> Map<char, usize> {
    let mut counts: Map<char, usize> = Map::default();
    for window in text.as_bytes().windows(4) {
        if let [before, capital, b' ', after] = *window
            && capital.is_ascii_uppercase()
            && after.is_ascii_alphabetic()
            && !is_word_character(before.into())
        {
            *counts.entry(capital.into()).or_default() += 1;
        }
    }
    counts
}

impl<'a> NameContext<'a> {
    pub(super) fn new(text: &'a str, names: &'a [Name], grammar: &'a Grammar) -> Self {
        let names: Set<&str> = names.iter().map(Name::as_str).collect();
        let mut stem_counts: Map<String, usize> = Map::default();
        for name in &names {
            if !name.starts_with(['X', 'F', 'G', 'A', 'E']) || ORDINARY_WORDS.contains(name) {
                continue;
            }
            let (operators, stem) = split_operators(name, grammar);
            if are_future_operators(&operators) {
                *stem_counts.entry(stem.into()).or_default() += 1;
            }
        }
        Self {
            text,
            grammar,
            names,
            stem_counts,
            spaced_uses: OnceCell::new(),
        }
    }

    /// `name` with spaces between its parts, if it is likely to be meant as several words.
    pub(super) fn written_apart(&self, name: &str) -> Option<String> {
        if name.len() > MAX_NAME_BYTES || ORDINARY_WORDS.contains(&name) {
            return None;
        }
        let normalised: String = if name.is_ascii() {
            name.into()
        } else {
            name.nfkc().collect()
        };
        self.split_knowledge(name, &normalised)
            .or_else(|| self.split_prefixes(&normalised))
            .or_else(|| self.split_infix(&normalised))
            .or_else(|| self.split_modality(&normalised))
    }

    /// Whether `name` is `ff` or `tt`, but is unlikely to be meant as a constant: the text lacks
    /// the other of the two, and has many names like it.
    pub(super) fn is_ordinary_short_name(&self, name: &str) -> bool {
        let is_short = |name: &str| matches!(name.as_bytes(), [b'a'..=b'z', b'a'..=b'z']);
        matches!(name, "ff" | "tt")
            && self.names.contains("ff") != self.names.contains("tt")
            && self.names.iter().filter(|name| is_short(name)).count() >= MIN_SHORT_NAMES
    }

    /// Whether `word` is a name of the text, or a constant.
    fn is_operand(&self, word: &str) -> bool {
        let is_constant = || {
            self.grammar
                .operator(word)
                .is_some_and(|op| op.arity() == 0)
        };
        self.names.contains(word) || is_constant()
    }

    /// `GFp`
    fn split_prefixes(&self, name: &str) -> Option<String> {
        if !name.starts_with(|c: char| c.is_ascii_uppercase() || c == 'w') {
            return None;
        }
        let (operators, stem) = split_operators(name, self.grammar);

        // The operand may itself start like an operator, as in `GFull`, so each split is tried.
        let mut operand_start = name.len() - stem.len();
        for count in (1..=operators.len()).rev() {
            let operand = &name[operand_start..];
            if operand.starts_with(char::is_alphabetic) && self.is_operand(operand) {
                if name.len() == 2 && self.spaced_uses_of_initial(name) >= MIN_SPACED_USES {
                    return None;
                }
                return Some(format!("{} {operand}", operators[..count].join(" ")));
            }
            operand_start -= operators[count - 1].len();
        }

        // The stem is no name of the text, so splitting it off needs other evidence.
        if !are_future_operators(&operators) {
            return None;
        }
        let operator_letters = name.len() - stem.len();
        let is_shared = self.stem_counts.get(stem).is_some_and(|&count| count > 1);
        let is_likely_operand = stem.starts_with(char::is_lowercase)
            && (operator_letters > 1 || is_shared || is_textbook_atom(stem));
        let operand = match self.split_infix(stem) {
            Some(operand) => operand,
            None if is_likely_operand => stem.into(),
            None => return None,
        };
        Some(format!("{} {operand}", operators.join(" ")))
    }

    /// How often the text has the first letter of `name` alone before a name.
    fn spaced_uses_of_initial(&self, name: &str) -> usize {
        let counts = self
            .spaced_uses
            .get_or_init(|| count_spaced_uses(self.text));
        let count = name.chars().next().and_then(|initial| counts.get(&initial));
        count.copied().unwrap_or(0)
    }

    /// `pUq`
    fn split_infix(&self, name: &str) -> Option<String> {
        let is_side = |word: &str| {
            is_textbook_atom(word)
                || (word.starts_with(char::is_lowercase) && self.is_operand(word))
        };
        for (position, infix) in name.match_indices(['U', 'W', 'R', 'S']) {
            let left = &name[..position];
            let (operators, right) = split_operators(&name[position + infix.len()..], self.grammar);
            if is_side(left) && is_side(right) && self.grammar.operator(infix).is_some() {
                let mut words = vec![left, infix];
                words.extend(operators);
                words.push(right);
                return Some(words.join(" "));
            }
        }
        None
    }

    /// `Kₐp`, `K_a_p`, `K1p`, `Kap`. In `normalised`, subscripts have become plain characters.
    fn split_knowledge(&self, name: &str, normalised: &str) -> Option<String> {
        if !self.grammar.has(Family::Agents) {
            return None;
        }
        let rest = normalised.strip_prefix(['K', 'B'])?;
        let subscript = name.chars().skip(1).take_while(|&c| is_subscript(c));
        let subscript: String = subscript.nfkc().collect();
        if !subscript.is_empty()
            && let Some(stem) = rest.strip_prefix(subscript.as_str())
        {
            return (!stem.is_empty()).then(|| format!("[{subscript}] {stem}"));
        }

        let agent_and_stem = rest.trim_start_matches('_');
        let (agent, stem) = agent_and_stem
            .split_once('_')
            .or_else(|| agent_and_stem.split_at_checked(1))?;
        let is_number = !agent.is_empty() && agent.bytes().all(|byte| byte.is_ascii_digit());
        let is_clearly_agent = is_number || self.names.contains(agent) || rest.starts_with('_');
        let is_likely = if is_clearly_agent {
            self.is_operand(stem) || is_textbook_atom(stem)
        } else {
            normalised.starts_with('K')
                && matches!(agent, "a" | "b" | "i" | "j")
                && self.is_operand(stem)
        };
        (is_likely && stem.starts_with(char::is_alphabetic)).then(|| format!("[{agent}] {stem}"))
    }

    /// `boxp`, `diap`
    fn split_modality(&self, name: &str) -> Option<String> {
        if !self.grammar.has(Family::Modal) {
            return None;
        }
        let operator = ["box", "dia"]
            .into_iter()
            .find(|operator| name.starts_with(operator))?;
        let stem = &name[operator.len()..];
        let is_likely = stem.starts_with(char::is_alphabetic) && self.is_operand(stem);
        is_likely.then(|| format!("{operator} {stem}"))
    }
}
