//! Lints for the native syntax: names, comments and operators that are easily misread.

use super::glued::NameContext;
use super::homoglyphs::Homoglyphs;
use super::punning::Signature;
use crate::syntax::{Family, Grammar, Name, Op, Quoted, excerpt};
use crate::text::native::{Item, ItemKind};
use crate::text::{Warning, WarningKind};
use crate::util::hash::Set;
use std::ops::Range;

/// Two infix operators and their three operands.
const MIN_ITEMS_WITH_TWO_INFIXES: usize = 5;

/// What the parser has seen that may deserve a warning.
#[derive(Default)]
pub(in crate::text) struct Observations {
    /// Every name.
    pub(in crate::text) names: Vec<Name>,
    /// The names that stand as operands without quotes, each with the first such span.
    pub(in crate::text) unquoted_operands: Vec<(Name, Range<usize>)>,
    /// The comments that may not be meant as comments.
    pub(in crate::text) comments: Vec<Range<usize>>,
    /// Empty, unless the logic is a description logic.
    pub(in crate::text) signature: Signature,
    warnings: Vec<Warning>,
    has_warned_of_box: bool,
}

impl Observations {
    pub(in crate::text) fn append(&mut self, mut other: Self) {
        self.names.append(&mut other.names);
        self.unquoted_operands.append(&mut other.unquoted_operands);
        self.comments.append(&mut other.comments);
        self.signature.append(other.signature);
        self.warnings.append(&mut other.warnings);
    }

    /// Checks the items between two parentheses.
    pub(in crate::text) fn check_operators(
        &mut self,
        items: &[Item],
        text: &str,
        grammar: &Grammar,
    ) {
        self.check_arrows(items);
        if grammar.has(Family::Modal) && !self.has_warned_of_box {
            self.check_boxes(items, text);
        }
    }

    fn check_arrows(&mut self, items: &[Item]) {
        let find_infix = |wanted: Op| {
            items
                .iter()
                .find(|item| matches!(&item.kind, ItemKind::Infix(op) if *op == wanted))
        };
        if items.len() >= MIN_ITEMS_WITH_TWO_INFIXES
            && let Some(iff) = find_infix(Op::Iff)
            && find_infix(Op::Implies).is_some()
        {
            self.warnings.push(Warning::new(
                WarningKind::Grouping,
                "`->` is read as tighter than `<->`, and tools differ on that",
                "add parentheses: `(a -> b) <-> c`, or `a -> (b <-> c)`",
                iff.bytes.clone(),
            ));
        }
    }

    fn check_boxes(&mut self, items: &[Item], text: &str) {
        let is_box_or_diamond = |item: &&Item| matches!(&text[item.bytes.clone()], "[]" | "<>");
        if let Some(item) = items.iter().find(is_box_or_diamond) {
            self.warnings.push(Warning::new(
                WarningKind::AmbiguousOperator,
                "`[]` and `<>` are read as `G` and `F`, which are about time",
                "write `box` and `dia` for worlds, or `G` and `F` for time",
                item.bytes.clone(),
            ));
            self.has_warned_of_box = true;
        }
    }
}

/// Whether what follows a `#` is a definition for the C preprocessor.
pub(in crate::text) fn is_define_directive(comment: &str) -> bool {
    comment.starts_with("define ") || comment.starts_with("define\t")
}

pub(in crate::text) fn native_warnings(
    text: &str,
    observations: Observations,
    grammar: &Grammar,
) -> Vec<Warning> {
    let mut warnings = observations.warnings;
    warnings.extend(observations.signature.warnings());
    let linter = NameLinter::new(text, &observations.names, grammar);
    for (name, bytes) in observations.unquoted_operands {
        if let Some(misreading) = linter.misreading(name.as_str()) {
            warnings.push(misreading.into_warning(&name, bytes));
        }
    }
    for bytes in observations.comments {
        warnings.push(comment_warning(text, bytes));
    }
    warnings
}

/// Those of `names` that would get a warning if they stood without quotes.
pub(in crate::text) fn suspicious_names(names: &[Name], grammar: &Grammar) -> Set<Name> {
    let linter = NameLinter::new("", names, grammar);
    names
        .iter()
        .filter(|name| linter.misreading(name.as_str()).is_some())
        .cloned()
        .collect()
}

fn comment_warning(text: &str, bytes: Range<usize>) -> Warning {
    if is_define_directive(&text[bytes.start + '#'.len_utf8()..bytes.end]) {
        let message = "`#define` starts a comment, and defines nothing";
        let hint = "write `$name := formula;`, or use --syntax spin";
        Warning::new(WarningKind::Comment, message, hint, bytes)
    } else {
        let message = "this `#` starts a comment, so the rest of the line is left out";
        let hint = "put a space before a comment; a name with `#` goes in quotes";
        Warning::new(WarningKind::Comment, message, hint, bytes)
    }
}

/// How a name may differ from what its author meant.
struct Misreading {
    kind: WarningKind,
    /// Completes the sentence "the name is read as …".
    read_as: String,
    /// What the author probably meant to write.
    replacement: String,
}

impl Misreading {
    fn into_warning(self, name: &Name, bytes: Range<usize>) -> Warning {
        let message = format!("`{}` is read as {}", excerpt(&name.as_str()), self.read_as);
        let fix = excerpt(&format_args!("write `{}`", self.replacement));
        let quoted = excerpt(&Quoted::always(name));
        let hint = format!("{fix}, or `{quoted}` if the name is meant");
        Warning::new(self.kind, message, hint, bytes)
    }
}

struct NameLinter<'a> {
    grammar: &'a Grammar,
    context: NameContext<'a>,
    homoglyphs: Homoglyphs<'a>,
}

impl<'a> NameLinter<'a> {
    fn new(text: &'a str, names: &'a [Name], grammar: &'a Grammar) -> Self {
        Self {
            grammar,
            context: NameContext::new(text, names, grammar),
            homoglyphs: Homoglyphs::new(names),
        }
    }

    fn misreading(&self, name: &str) -> Option<Misreading> {
        if let Some(constant) = native_constant(name, self.grammar)
            && !self.context.is_ordinary_short_name(name)
        {
            return Some(Misreading {
                kind: WarningKind::ForeignConstant,
                read_as: "a name, and not as a constant".into(),
                replacement: constant.into(),
            });
        }
        if let Some(apart) = self.context.written_apart(name) {
            return Some(Misreading {
                kind: WarningKind::GluedOperators,
                read_as: "one name".into(),
                replacement: apart,
            });
        }
        let look_alike = self.homoglyphs.look_alike(name, self.grammar)?;
        let other = excerpt(&look_alike.other);
        let letter = u32::from(look_alike.differing_letter);
        Some(Misreading {
            kind: WarningKind::LookAlike,
            read_as: format!("another name than `{other}`: it has the letter U+{letter:04X}"),
            replacement: look_alike.other,
        })
    }
}

/// The native spelling of another tool's constant.
fn native_constant(name: &str, grammar: &Grammar) -> Option<&'static str> {
    let has_concepts = grammar.has(Family::Description);
    Some(match name {
        "tt" | "Thing" | "Top" | "TOP" if has_concepts => "top",
        "ff" | "Nothing" | "Bottom" | "BOTTOM" | "bottom" | "Bot" | "BOT" if has_concepts => "bot",
        "tt" => "true",
        "ff" => "false",
        "last" | "LAST" if grammar.has(Family::Finite) => "!X true",
        "FTP" if grammar.has(Family::Past) => "!Y true",
        _ if name.eq_ignore_ascii_case("true") => "true",
        _ if name.eq_ignore_ascii_case("false") => "false",
        _ => return None,
    })
}
