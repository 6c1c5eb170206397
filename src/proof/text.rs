//! The text format of proofs, version 1: its printer and its reader. `docs/proofs.md` describes it.
//!
//! Whatever a release has written must stay readable. The reader judges only the spelling, and
//! leaves the rest to the checker.

use super::{Literal, Node, Operator, Proof, ProofError, Rule, Step};
use crate::syntax::{Name, Relation, excerpt};
use std::fmt;
use std::str::FromStr;

const HEADER: &str = "temporal-tableaux proof";
const FORMAT: &str = "1";
const BYTE_ORDER_MARK: char = '\u{feff}';

/// In the order of the variants of [`Rule`].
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

/// The operators that are spelt as a single word.
const OPERATORS: [(&str, Operator); 23] = [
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

/// Prints a name as one word: a `'`, and then the name, percent-encoded.
struct Encoded<'a>(&'a Name);

impl fmt::Display for Encoded<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("'")?;
        for byte in self.0.as_str().bytes() {
            if byte.is_ascii_graphic() && byte != b'%' {
                write!(f, "{}", char::from(byte))?;
            } else {
                write!(f, "%{byte:02x}")?;
            }
        }
        Ok(())
    }
}

impl fmt::Display for Operator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Atom(name) => write!(f, "atom {}", Encoded(name)),
            Self::Knows(agent) => write!(f, "knows {}", Encoded(agent)),
            Self::AllRelated(role) => write!(f, "all-related {}", Encoded(role)),
            Self::Object(name) => write!(f, "object {}", Encoded(name)),
            Self::Related(role, pair) => {
                let [a, b] = &**pair;
                write!(f, "related {} {} {}", Encoded(role), Encoded(a), Encoded(b))
            }
            Self::SomeInterval(relation) => write!(f, "some-interval {}", relation.spelling()),
            _ => {
                let row = OPERATORS.iter().find(|(_, operator)| operator == self);
                debug_assert!(row.is_some(), "{self:?} has no spelling");
                f.write_str(row.map_or("", |(word, _)| word))
            }
        }
    }
}

/// In the text, formulas are numbered from 1, and a minus negates.
fn write_literals(f: &mut fmt::Formatter<'_>, literals: &[Literal]) -> fmt::Result {
    for literal in literals {
        let sign = if literal.is_positive() { "" } else { "-" };
        write!(f, " {sign}{}", literal.node() + 1)?;
    }
    Ok(())
}

fn write_step(f: &mut fmt::Formatter<'_>, step: &Step) -> fmt::Result {
    let (name, rule) = RULES[step.rule as usize];
    debug_assert_eq!(rule, step.rule);
    f.write_str(name)?;
    write_literals(f, &step.clause)?;
    if !step.subjects.is_empty() {
        f.write_str(" about")?;
        write_literals(f, &step.subjects)?;
    }
    if !step.premises.is_empty() {
        f.write_str(" from")?;
        for &premise in &step.premises {
            write!(f, " {}", u64::from(premise) + 1)?;
        }
    }
    Ok(())
}

impl fmt::Display for Proof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{HEADER} {FORMAT}")?;
        writeln!(f, "logic {}", self.logic)?;
        for (index, node) in self.nodes.iter().enumerate() {
            write!(f, "formula {} {}", index + 1, node.operator)?;
            write_literals(f, &node.operands)?;
            writeln!(f)?;
        }
        for (index, step) in self.steps.iter().enumerate() {
            write!(f, "step {} ", index + 1)?;
            write_step(f, step)?;
            writeln!(f)?;
        }
        Ok(())
    }
}

/// Reads what [`Encoded`] prints.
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

fn read_operator<'a>(words: &mut impl Iterator<Item = &'a str>) -> Option<Operator> {
    let keyword = words.next()?;
    let mut name = || read_name(words.next()?);
    Some(match keyword {
        "atom" => Operator::Atom(name()?),
        "knows" => Operator::Knows(name()?),
        "all-related" => Operator::AllRelated(name()?),
        "object" => Operator::Object(name()?),
        "related" => Operator::Related(name()?, Box::new([name()?, name()?])),
        "some-interval" => Operator::SomeInterval(Relation::from_spelling(words.next()?)?),
        _ => {
            let (_, operator) = OPERATORS.iter().find(|(word, _)| *word == keyword)?;
            operator.clone()
        }
    })
}

fn read_rule(word: &str) -> Option<Rule> {
    let &(_, rule) = RULES.iter().find(|(name, _)| *name == word)?;
    Some(rule)
}

/// Reads a number that counts from 1, and returns the index that counts from 0.
fn read_index(word: &str) -> Option<u32> {
    word.parse::<u32>().ok()?.checked_sub(1)
}

fn read_literal(word: &str) -> Option<Literal> {
    let read_positive = |number| Some(Literal(read_index(number)?.checked_mul(2)?));
    match word.strip_prefix('-') {
        Some(number) => Some(!read_positive(number)?),
        None => read_positive(word),
    }
}

impl Proof {
    /// Adds the formula or step of `line`. Returns `None` if the line is misspelt, or if its number
    /// is not the next.
    fn read_line(&mut self, line: &str) -> Option<()> {
        let (line, premises) = line.split_once(" from ").unwrap_or((line, ""));
        let (line, subjects) = line.split_once(" about ").unwrap_or((line, ""));
        let mut words = line.split_ascii_whitespace();
        let keyword = words.next()?;
        let index = read_index(words.next()?)? as usize;
        match keyword {
            "formula"
                if index == self.nodes.len() && premises.is_empty() && subjects.is_empty() =>
            {
                self.nodes.push(Node {
                    operator: read_operator(&mut words)?,
                    operands: words.map(read_literal).collect::<Option<_>>()?,
                });
            }
            "step" if index == self.steps.len() => {
                let subjects = subjects.split_ascii_whitespace();
                let premises = premises.split_ascii_whitespace();
                self.steps.push(Step {
                    rule: read_rule(words.next()?)?,
                    clause: words.map(read_literal).collect::<Option<_>>()?,
                    subjects: subjects.map(read_literal).collect::<Option<_>>()?,
                    premises: premises.map(read_index).collect::<Option<_>>()?,
                });
            }
            _ => return None,
        }
        Some(())
    }
}

/// A line of the text that is not blank.
struct Line<'a> {
    /// Counted from 1.
    number: usize,
    /// Without the white space around it.
    text: &'a str,
}

/// A line ends with a line feed, a carriage return, or both.
fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    text.trim_start_matches(BYTE_ORDER_MARK)
        .lines()
        .flat_map(|line| line.split('\r'))
        .enumerate()
        .map(|(index, text)| Line {
            number: index + 1,
            text: text.trim(),
        })
        .filter(|line| !line.text.is_empty())
}

/// Reads the first two lines, and returns the name of the logic.
fn read_heading<'a>(lines: &mut impl Iterator<Item = Line<'a>>) -> Result<&'a str, ProofError> {
    let mut read_after = |prefix: &str| Some(lines.next()?.text.strip_prefix(prefix)?.trim());
    let format = read_after(HEADER);
    let logic = read_after("logic ");
    let why = match (format, logic) {
        (Some(FORMAT), Some(logic)) => return Ok(logic),
        (Some(FORMAT) | None, _) => {
            format!("it does not start with `{HEADER} {FORMAT}` and its logic")
        }
        (Some(other), _) => {
            let other = excerpt(&other);
            format!("this release reads format {FORMAT}, not format {other}")
        }
    };
    Err(ProofError::Rejected(why))
}

impl FromStr for Proof {
    type Err = ProofError;

    fn from_str(text: &str) -> Result<Self, ProofError> {
        let mut lines = lines(text);
        let mut proof = Self {
            logic: read_heading(&mut lines)?.into(),
            nodes: Vec::new(),
            steps: Vec::new(),
        };
        for Line { number, text } in lines {
            if proof.read_line(text).is_none() {
                let text = excerpt(&text);
                let why = format!("line {number} is misspelt, or out of order: {text}");
                return Err(ProofError::Rejected(why));
            }
        }
        Ok(proof)
    }
}
