//! What an analysis has found.

use crate::run::Unknown;
use crate::syntax::Name;
use std::fmt;

/// The flaws of a specification, from [`Specification::analyse`](super::Specification::analyse).
///
/// It prints as the verdict, and a line for each finding.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Analysis {
    /// Whether the requirements can hold together, if that is known.
    pub is_satisfiable: Option<bool>,
    /// In the order in which they were found. Each rests on a refutation, so it stands even if others are missing.
    pub findings: Vec<Finding>,
    /// How many possible flaws there are to look into.
    pub checks: usize,
    /// How many of those are settled.
    pub settled: usize,
    /// Why the verdict or some check is left open, if one is.
    pub unknown: Option<Unknown>,
}

/// A flaw, with the requirements that cause it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// What is wrong.
    pub flaw: Flaw,
    /// These alone make it so. There is none if logic alone does.
    pub because: Vec<Citation>,
    /// Whether none of those can be dropped. It is false only if a limit struck.
    pub is_minimal: bool,
}

/// What can be wrong with a specification.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flaw {
    /// Some requirements cannot hold together.
    Conflict,
    /// Others imply this requirement.
    Redundant(Citation),
    /// The condition of an implication can never occur.
    #[non_exhaustive]
    Vacuous {
        /// The one that has the implication.
        requirement: Citation,
        /// The condition.
        trigger: String,
    },
    /// An atom or a comparison can never change.
    #[non_exhaustive]
    Constant {
        /// The first that has it.
        requirement: Citation,
        /// Its text.
        atom: String,
        /// The only value that it can have; `None` if it can start with either.
        value: Option<bool>,
    },
}

/// Which requirement is meant. It prints as `line 7 (name)`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Citation {
    /// Its place in [`Specification::requirements`](super::Specification::requirements).
    pub place: usize,
    /// Its name, if it has one.
    pub name: Option<Name>,
    /// The line on which it starts, if it came from a text.
    pub line: Option<usize>,
}

impl Flaw {
    /// `conflict`, `redundant`, `vacuous` or `constant`.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Conflict => "conflict",
            Self::Redundant(_) => "redundant",
            Self::Vacuous { .. } => "vacuous",
            Self::Constant { .. } => "constant",
        }
    }

    /// The requirement that has it, unless it is a conflict.
    pub fn requirement(&self) -> Option<&Citation> {
        match self {
            Self::Conflict => None,
            Self::Redundant(requirement)
            | Self::Vacuous { requirement, .. }
            | Self::Constant { requirement, .. } => Some(requirement),
        }
    }
}

impl Analysis {
    /// `sat`, `unsat` or `unknown`.
    pub fn verdict(&self) -> &'static str {
        self.is_satisfiable.map_or(
            "unknown",
            |is_satisfiable| if is_satisfiable { "sat" } else { "unsat" },
        )
    }
}

impl fmt::Display for Analysis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.verdict())?;
        self.findings
            .iter()
            .try_for_each(|finding| writeln!(f, "{finding}"))
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let because = self
            .because
            .iter()
            .map(Citation::to_string)
            .collect::<Vec<_>>()
            .join(", ");
        let cause = if because.is_empty() {
            ", whatever the requirements".into()
        } else {
            format!(", because of {because}")
        };
        write!(f, "{}", self.flaw.kind())?;
        match &self.flaw {
            Flaw::Conflict => write!(f, " {because}")?,
            Flaw::Redundant(requirement) if because.is_empty() => {
                write!(f, " {requirement}: it holds in every model")?
            }
            Flaw::Redundant(requirement) => write!(f, " {requirement}: it follows from {because}")?,
            Flaw::Vacuous {
                requirement,
                trigger,
            } => write!(f, " {requirement}: `{trigger}` never occurs{cause}")?,
            Flaw::Constant {
                requirement,
                atom,
                value,
            } => {
                let fate = value.map_or("never changes", |value| {
                    if value {
                        "is never false"
                    } else {
                        "is never true"
                    }
                });
                write!(f, " {requirement}: `{atom}` {fate}{cause}")?;
            }
        }
        if self.is_minimal {
            Ok(())
        } else {
            f.write_str(", and perhaps fewer")
        }
    }
}

impl fmt::Display for Citation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.line, &self.name) {
            (Some(line), Some(name)) => write!(f, "line {line} ({})", name.as_str()),
            (Some(line), None) => write!(f, "line {line}"),
            (None, Some(name)) => f.write_str(name.as_str()),
            (None, None) => write!(f, "#{}", self.place),
        }
    }
}
