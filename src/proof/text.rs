//! The file format of proofs, version 1. `docs/proofs.md` describes it.
//!
//! Whatever a release has written must stay readable. The reader judges only the spelling.

use super::table::{Literal, Node, Operator};
use super::{Proof, ProofError, Rule, Step};
use crate::syntax::{Name, Relation, excerpt};
use std::fmt;
use std::str::FromStr;

const HEADER: &str = "temporal-tableaux proof";
const FORMAT: &str = "1";

const RULES: [(&str, Rule); 8] = [
    ("axiom", Rule::Axiom),
    ("resolution", Rule::Resolution),
    ("necessitation", Rule::Necessitation),
    ("always", Rule::Always),
    ("finally", Rule::Finally),
    ("monotony", Rule::Monotony),
    ("induction", Rule::Induction),
    ("order", Rule::Order),
];

/// The operators that have no name in them.
const WORDS: [(&str, Operator); 23] = [
    ("true", Operator::True),
    ("and", Operator::And),
    ("next", Operator::Next),
    ("until", Operator::Until),
    ("last", Operator::Last),
    ("first", Operator::First),
    ("yesterday", Operator::Yesterday),
    ("since", Operator::Since),
    ("all-paths", Operator::AllPaths),
    ("witness", Operator::Witness),
    ("box", Operator::Necessarily),
    ("everywhere", Operator::Everywhere),
    ("pi", Operator::Pi),
    ("chop", Operator::Chop),
    ("extend-left", Operator::ExtendLeft),
    ("extend-right", Operator::ExtendRight),
    ("on", Operator::On),
    ("before", Operator::Before),
    ("same", Operator::Same),
    ("start", Operator::Start),
    ("end", Operator::End),
    ("witness-start", Operator::WitnessStart),
    ("witness-end", Operator::WitnessEnd),
];

/// A name as one word: a `'`, and then `%` with two hexadecimal digits for each byte that is not plain.
struct Word<'a>(&'a Name);

impl fmt::Display for Word<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("'")?;
        self.0
            .as_str()
            .bytes()
            .try_for_each(|byte| match byte.is_ascii_graphic() && byte != b'%' {
                true => write!(f, "{}", char::from(byte)),
                false => write!(f, "%{byte:02x}"),
            })
    }
}

fn read_name(word: &str) -> Option<Name> {
    let mut pieces = word.strip_prefix('\'')?.split('%');
    let mut bytes = pieces.next()?.as_bytes().to_vec();
    for piece in pieces {
        let (digits, rest) = piece.split_at_checked(2)?;
        bytes.push(u8::from_str_radix(digits, 16).ok()?);
        bytes.extend(rest.bytes());
    }
    String::from_utf8(bytes).ok().map(Name::from)
}

impl fmt::Display for Operator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Atom(name) => write!(f, "atom {}", Word(name)),
            Self::Knows(agent) => write!(f, "knows {}", Word(agent)),
            Self::AllRelated(role) => write!(f, "all-related {}", Word(role)),
            Self::Object(name) => write!(f, "object {}", Word(name)),
            Self::Related(role, pair) => write!(
                f,
                "related {} {} {}",
                Word(role),
                Word(&pair[0]),
                Word(&pair[1])
            ),
            Self::SomeInterval(relation) => write!(f, "some-interval {}", relation.spelling()),
            _ => f.write_str(
                WORDS
                    .iter()
                    .find(|(_, own)| own == self)
                    .map_or("", |(word, _)| word),
            ),
        }
    }
}

fn read_operator<'a>(words: &mut impl Iterator<Item = &'a str>) -> Option<Operator> {
    let word = words.next()?;
    let mut name = || read_name(words.next()?);
    Some(match word {
        "atom" => Operator::Atom(name()?),
        "knows" => Operator::Knows(name()?),
        "all-related" => Operator::AllRelated(name()?),
        "object" => Operator::Object(name()?),
        "related" => Operator::Related(name()?, Box::new([name()?, name()?])),
        "some-interval" => Operator::SomeInterval(Relation::spelled(words.next()?)?),
        _ => WORDS.iter().find(|(own, _)| *own == word)?.1.clone(),
    })
}

/// Formulas and steps count from 1, and a minus negates.
fn write_literals(literals: &[Literal], f: &mut fmt::Formatter<'_>) -> fmt::Result {
    literals.iter().try_for_each(|own| {
        write!(
            f,
            " {}{}",
            if own.is_positive() { "" } else { "-" },
            own.node() + 1
        )
    })
}

fn read_place(word: &str) -> Option<u32> {
    word.parse::<u32>().ok()?.checked_sub(1)
}

fn read_literal(word: &str) -> Option<Literal> {
    let negated = word.strip_prefix('-');
    Some(Literal(read_place(negated.unwrap_or(word))?.checked_mul(2)?).signed(negated.is_none()))
}

impl fmt::Display for Proof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{HEADER} {FORMAT}\nlogic {}", self.logic)?;
        for (Node { operator, operands }, number) in self.nodes.iter().zip(1..) {
            write!(f, "formula {number} {operator}")?;
            write_literals(operands, f)?;
            writeln!(f)?;
        }
        for (
            Step {
                rule,
                clause,
                subjects,
                premises,
            },
            number,
        ) in self.steps.iter().zip(1..)
        {
            write!(f, "step {number} {}", RULES[*rule as usize].0)?;
            write_literals(clause, f)?;
            f.write_str(if subjects.is_empty() { "" } else { " about" })?;
            write_literals(subjects, f)?;
            f.write_str(if premises.is_empty() { "" } else { " from" })?;
            premises
                .iter()
                .try_for_each(|&premise| write!(f, " {}", u64::from(premise) + 1))?;
            writeln!(f)?;
        }
        Ok(())
    }
}

impl Proof {
    /// `None` if the line is misspelt, or its number is not the next.
    fn read_line(&mut self, line: &str) -> Option<()> {
        let (line, premises) = line.split_once(" from ").unwrap_or((line, ""));
        let (line, subjects) = line.split_once(" about ").unwrap_or((line, ""));
        let mut words = line.split_ascii_whitespace();
        match (words.next()?, read_place(words.next()?)? as usize) {
            ("formula", place)
                if place == self.nodes.len() && premises.is_empty() && subjects.is_empty() =>
            {
                let operator = read_operator(&mut words)?;
                self.nodes.push(Node {
                    operator,
                    operands: words.map(read_literal).collect::<Option<_>>()?,
                });
            }
            ("step", place) if place == self.steps.len() => {
                let name = words.next()?;
                self.steps.push(Step {
                    rule: RULES.iter().find(|(own, _)| *own == name)?.1,
                    clause: words.map(read_literal).collect::<Option<_>>()?,
                    subjects: subjects
                        .split_ascii_whitespace()
                        .map(read_literal)
                        .collect::<Option<_>>()?,
                    premises: premises
                        .split_ascii_whitespace()
                        .map(read_place)
                        .collect::<Option<_>>()?,
                });
            }
            _ => return None,
        }
        Some(())
    }
}

impl FromStr for Proof {
    type Err = ProofError;

    fn from_str(text: &str) -> Result<Self, ProofError> {
        let lines = text
            .trim_start_matches('\u{feff}')
            .lines()
            .flat_map(|line| line.split('\r'))
            .map(str::trim)
            .zip(1_usize..);
        let mut lines = lines.filter(|(line, _)| !line.is_empty());
        let mut heading = |prefix: &str| Some(lines.next()?.0.strip_prefix(prefix)?.trim());
        let logic = match (heading(HEADER), heading("logic ")) {
            (Some(FORMAT), Some(logic)) => logic.into(),
            (Some(format), _) if format != FORMAT => {
                return Err(ProofError::Rejected(format!(
                    "this release reads format {FORMAT}, not format {}",
                    excerpt(&format)
                )));
            }
            _ => {
                return Err(ProofError::Rejected(format!(
                    "it does not start with `{HEADER} {FORMAT}` and its logic"
                )));
            }
        };
        let mut proof = Self {
            logic,
            nodes: Vec::new(),
            steps: Vec::new(),
        };
        for (line, number) in lines {
            let fault = || {
                ProofError::Rejected(format!(
                    "line {number} is misspelt, or out of order: {}",
                    excerpt(&line)
                ))
            };
            proof.read_line(line).ok_or_else(fault)?;
        }
        Ok(proof)
    }
}
