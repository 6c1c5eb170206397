//! The result of an analysis, and its form as text.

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
    /// The findings, in the order in which they were made. Each rests on a refutation, so it stands
    /// even if others are missing.
    pub findings: Vec<Finding>,
    /// How many possible flaws there are to look into.
    pub checks: usize,
    /// How many of those checks are settled.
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
    /// These requirements alone cause the flaw. The list is empty if the flaw needs no requirement.
    pub because: Vec<Citation>,
    /// Whether none of those requirements can be dropped. This is false only if a limit was
    /// reached.
    pub is_minimal: bool,
}

/// What can be wrong with a specification.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flaw {
    /// Some requirements cannot hold together.
    Conflict,
    /// The other requirements imply this requirement.
    Redundant(Citation),
    /// Vacuity by antecedent failure: the condition of an implication can never occur.
    #[non_exhaustive]
    Vacuous {
        /// The requirement that has the implication.
        requirement: Citation,
        /// The condition.
        trigger: String,
    },
    /// An atom or a comparison can never change.
    #[non_exhaustive]
    Constant {
        /// The first requirement that has the atom.
        requirement: Citation,
        /// The text of the atom.
        atom: String,
        /// The only value that the atom can have; `None` if it can start with either.
        value: Option<bool>,
    },
}

/// Which requirement is meant. It prints as `line 7 (name)`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Citation {
    /// The requirement's index in
    /// [`Specification::requirements`](super::Specification::requirements).
    #[doc(alias = "index")]
    pub place: usize,
    /// The requirement's name, if it has one.
    pub name: Option<Name>,
    /// The line on which the requirement starts, if it came from a text.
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

    /// The requirement that has the flaw, unless the flaw is a conflict.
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
        match self.is_satisfiable {
            Some(true) => "sat",
            Some(false) => "unsat",
            None => "unknown",
        }
    }
}

impl fmt::Display for Analysis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.verdict())?;
        for finding in &self.findings {
            writeln!(f, "{finding}")?;
        }
        Ok(())
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let citations: Vec<String> = self.because.iter().map(Citation::to_string).collect();
        let because = citations.join(", ");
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
                let behaviour = match value {
                    Some(true) => "is never false",
                    Some(false) => "is never true",
                    None => "never changes",
                };
                write!(f, " {requirement}: `{atom}` {behaviour}{cause}")?;
            }
        }
        if !self.is_minimal {
            f.write_str(", and perhaps fewer")?;
        }
        Ok(())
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
