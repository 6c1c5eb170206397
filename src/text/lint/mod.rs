//! Warnings about text that is read, but perhaps not as it was meant.
//!
//! A stored formula keeps its meaning, so none of this can be an error. A warning that is often
//! wrong teaches people to pass over all of them, so each one asks for evidence.

mod glued;
mod look_alike;

pub(super) use glued::split_operators;
pub(super) use look_alike::folded;

use super::native::precedence::{Item, Piece};
use super::terms::{Head, Sort, Terms};
use super::{Syntax, Warning, WarningKind};
use crate::syntax::grammar::Family;
use crate::syntax::{Grammar, Name, Op, Quoted, excerpt};
use crate::util::hash::Set;
use glued::Evidence;
use std::ops::Range;

/// What the parser has seen that may deserve a warning.
#[derive(Default)]
pub(super) struct Sightings {
    /// Every name.
    pub(super) names: Vec<Name>,
    /// The names that stand without quotes where an operand can, each where it first does.
    pub(super) operands: Vec<(Name, Range<usize>)>,
    pub(super) comments: Vec<Range<usize>>,
    warnings: Vec<Warning>,
    has_ambiguous_box: bool,
}

impl Sightings {
    pub(super) fn append(&mut self, mut other: Self) {
        self.names.append(&mut other.names);
        self.operands.append(&mut other.operands);
        self.comments.append(&mut other.comments);
        self.warnings.append(&mut other.warnings);
    }

    /// Looks at what stands between two parentheses.
    pub(super) fn note_operators(&mut self, items: &[Item], text: &str, grammar: &Grammar) {
        let infix = |wanted: Op| {
            items
                .iter()
                .find(|item| matches!(&item.piece, Piece::Infix(op) if *op == wanted))
        };
        if items.len() >= 5
            && let Some(iff) = infix(Op::Iff)
            && infix(Op::Implies).is_some()
        {
            let message = "`->` is read as tighter than `<->`, and tools differ on that";
            let hint = "add parentheses: `(a -> b) <-> c`, or `a -> (b <-> c)`";
            self.warnings.push(Warning::new(
                WarningKind::Grouping,
                message,
                hint,
                iff.bytes.clone(),
            ));
        }
        if !grammar.has(Family::Modal) || self.has_ambiguous_box {
            return;
        }
        if let Some(item) = items
            .iter()
            .find(|item| matches!(&text[item.bytes.clone()], "[]" | "<>"))
        {
            let message = "`[]` and `<>` are read as `G` and `F`, which are about time";
            let hint = "write `box` and `dia` for worlds, or `G` and `F` for time";
            self.warnings.push(Warning::new(
                WarningKind::AmbiguousOperator,
                message,
                hint,
                item.bytes.clone(),
            ));
            self.has_ambiguous_box = true;
        }
    }
}

/// Whether what follows a `#` is a definition for the C preprocessor.
pub(super) fn is_directive(comment: &str) -> bool {
    comment.starts_with("define ") || comment.starts_with("define\t")
}

pub(super) fn native(text: &str, sightings: Sightings, grammar: &Grammar) -> Vec<Warning> {
    let Sightings {
        names,
        operands,
        comments,
        mut warnings,
        ..
    } = sightings;
    let evidence = Evidence::new(text, &names, grammar);
    let twins = look_alike::Twins::new(&names);
    for (name, bytes) in operands {
        let Some(Doubt {
            kind,
            reading,
            mend,
        }) = doubt(&name, &evidence, &twins, grammar)
        else {
            continue;
        };
        let shown = excerpt(&name.as_str());
        let quoted = excerpt(&Quoted::always(&name));
        let hint = format!("{}, or `{quoted}` if the name is meant", excerpt(&mend));
        warnings.push(Warning::new(
            kind,
            format!("`{shown}` is read as {reading}"),
            hint,
            bytes,
        ));
    }
    for bytes in comments {
        let (message, hint) = match is_directive(&text[bytes.start + 1..bytes.end]) {
            true => (
                "`#define` starts a comment, and defines nothing",
                "write `$name := formula;`, or use --syntax spin",
            ),
            false => (
                "this `#` starts a comment, so the rest of the line is left out",
                "put a space before a comment; a name with `#` goes in quotes",
            ),
        };
        warnings.push(Warning::new(WarningKind::Comment, message, hint, bytes));
    }
    warnings
}

/// Those of `names` that would be warned of, if they stood without quotes.
pub(super) fn doubtful_names(names: &[Name], grammar: &Grammar) -> Set<Name> {
    let evidence = Evidence::new("", names, grammar);
    let twins = look_alike::Twins::new(names);
    names
        .iter()
        .filter(|name| doubt(name, &evidence, &twins, grammar).is_some())
        .cloned()
        .collect()
}

struct Doubt {
    kind: WarningKind,
    reading: String,
    mend: String,
}

fn doubt(
    name: &Name,
    evidence: &Evidence<'_>,
    twins: &look_alike::Twins<'_>,
    grammar: &Grammar,
) -> Option<Doubt> {
    if let Some(constant) =
        constant(name.as_str(), grammar).filter(|_| !evidence.is_initials(name.as_str()))
    {
        let mend = format!("write `{constant}`");
        Some(Doubt {
            kind: WarningKind::ForeignConstant,
            reading: "a name, and not as a constant".into(),
            mend,
        })
    } else if let Some(apart) = evidence.apart(name.as_str()) {
        Some(Doubt {
            kind: WarningKind::GluedOperators,
            reading: "one name".into(),
            mend: format!("write `{apart}`"),
        })
    } else {
        let (twin, letter) = twins.of(name, grammar)?;
        let reading = format!(
            "another name than `{}`: it has the letter U+{:04X}",
            excerpt(&twin),
            u32::from(letter)
        );
        Some(Doubt {
            kind: WarningKind::LookAlike,
            reading,
            mend: format!("write `{twin}`"),
        })
    }
}

/// What we write for another tool's constant.
fn constant(name: &str, grammar: &Grammar) -> Option<&'static str> {
    let concepts = grammar.has(Family::Description);
    Some(match name {
        "Thing" | "Top" | "TOP" if concepts => "top",
        "Nothing" | "Bottom" | "BOTTOM" | "bottom" | "Bot" | "BOT" if concepts => "bot",
        "tt" => {
            if concepts {
                "top"
            } else {
                "true"
            }
        }
        "ff" => {
            if concepts {
                "bot"
            } else {
                "false"
            }
        }
        "last" | "LAST" if grammar.has(Family::Finite) => "!X true",
        "FTP" if grammar.has(Family::Past) => "!Y true",
        _ if name.eq_ignore_ascii_case("true") => "true",
        _ if name.eq_ignore_ascii_case("false") => "false",
        _ => return None,
    })
}

/// Warnings about the undeclared names of SPIN and SMV, each given where it first stands.
pub(super) fn undeclared(
    doubtful: Vec<(Name, Range<usize>)>,
    terms: &Terms,
    sorts: &[Sort],
    syntax: Syntax,
) -> Vec<Warning> {
    if syntax == Syntax::Spot {
        return Vec::new();
    }
    let variable = |id| {
        if let Head::Variable(name) = &terms[id].head {
            Some((name.clone(), sorts[id.index()]))
        } else {
            None
        }
    };
    let variables: crate::util::hash::Map<Name, Sort> = terms.ids().filter_map(variable).collect();
    let names: Vec<Name> = variables.keys().cloned().collect();
    let grammar = if syntax == Syntax::Smv {
        Grammar::PATHS
    } else {
        Grammar::TEMPORAL
    };
    let evidence = Evidence::new("", &names, &grammar);
    let warning = |(name, bytes): (Name, Range<usize>)| {
        let sort = *variables.get(&name)?;
        let name = name.as_str();
        let (kind, hint) = match (sort, name) {
            (Sort::Boolean, "FTP") => (
                WarningKind::ForeignConstant,
                "for FRET's first moment write `DEFINE FTP := Z FALSE;`".into(),
            ),
            (Sort::Boolean, "LAST") => (
                WarningKind::ForeignConstant,
                "for FRET's last moment write `DEFINE LAST := !X TRUE;`".into(),
            ),
            (Sort::Boolean, _) if syntax == Syntax::Smv => (
                WarningKind::GluedOperators,
                format!("write `{}`, or declare it", evidence.apart(name)?),
            ),
            (Sort::Boolean, _) => {
                evidence.apart(name)?;
                (
                    WarningKind::GluedOperators,
                    "SPIN's operators are `[] p`, `<> p` and `X p`; declare it if it is a name"
                        .into(),
                )
            }
            (Sort::Integer | Sort::Real, _) if name.contains('-') => (
                WarningKind::Undeclared,
                format!("write `{}`, or declare it", name.replace('-', " - ")),
            ),
            _ => return None,
        };
        Some(Warning::new(
            kind,
            format!("`{}` is read as the name of a variable", excerpt(&name)),
            excerpt(&hint),
            bytes,
        ))
    };
    doubtful.into_iter().filter_map(warning).collect()
}
