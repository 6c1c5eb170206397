//! From an expression to text that parses back to it.

use super::grammar::{self, Grammar};
use super::spelling::{ends_line, is_word_character};
use super::spelling::{groups_leftwards, strength};
use super::{Expr, Name, Op, PostOrder};
use crate::util::hash::{Map, Set};
use std::fmt::{self, Write};

/// Shared nodes are written out in full until that would add this many nodes.
const MAX_REPEATED_NODES: u64 = 10_000;

/// A name, in quotes if it needs them.
pub(crate) struct Quoted<'a> {
    name: &'a str,
    quote: bool,
}

impl<'a> Quoted<'a> {
    pub(crate) fn unless_plain(name: &'a Name) -> Self {
        let name = name.as_str();
        let plain = !name.is_empty()
            && name.chars().all(is_word_character)
            && unicode_normalization::is_nfc(name);
        Self {
            name,
            quote: !plain,
        }
    }

    pub(crate) fn always(name: &'a Name) -> Self {
        Self {
            name: name.as_str(),
            quote: true,
        }
    }

    /// For a place where an operator could stand as well.
    fn operand(name: &'a Name, grammar: &Grammar) -> Self {
        let Self { name, quote } = Self::unless_plain(name);
        Self {
            name,
            quote: quote
                || grammar.reserves(name)
                || name.bytes().all(|byte| byte.is_ascii_digit()),
        }
    }
}

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.quote {
            return f.write_str(self.name);
        }
        f.write_char('"')?;
        for c in self.name.chars() {
            match c {
                '"' | '\\' | '\n' | '\r' | '\t' => write!(f, "{}", c.escape_default())?,
                _ if c.is_control() || ends_line(c) => write!(f, "{}", c.escape_unicode())?,
                _ => f.write_char(c)?,
            }
        }
        f.write_char('"')
    }
}

/// An expression as a logic spells it.
pub(crate) struct Text<'a> {
    root: &'a Expr,
    grammar: &'a Grammar,
    /// Names that get quotes though they need none.
    quoted: Option<&'a Set<Name>>,
}

enum Task<'a> {
    Write(&'static str),
    /// An expression, and the weakest operator that may stand at its top without parentheses.
    Print(&'a Expr, u8),
}

impl<'a> Text<'a> {
    pub(crate) fn new(root: &'a Expr, grammar: &'a Grammar) -> Self {
        Self {
            root,
            grammar,
            quoted: None,
        }
    }

    pub(crate) fn quoting(self, names: &'a Set<Name>) -> Self {
        Self {
            quoted: Some(names),
            ..self
        }
    }

    fn operand<'n>(&self, name: &'n Name) -> Quoted<'n> {
        match self.quoted.is_some_and(|names| names.contains(name)) {
            true => Quoted::always(name),
            false => Quoted::operand(name, self.grammar),
        }
    }

    /// Writes its definitions, numbered on from those in `defined`, then `label`, and then itself.
    pub(crate) fn write(
        &self,
        label: &str,
        defined: &mut Map<usize, usize>,
        f: &mut dyn Write,
    ) -> fmt::Result {
        for expr in self.worth_naming() {
            if !defined.contains_key(&expr.address()) {
                write!(f, "${} := ", defined.len() + 1)?;
                self.print(expr, defined, f)?;
                f.write_str(";\n")?;
                defined.insert(expr.address(), defined.len() + 1);
            }
        }
        f.write_str(label)?;
        self.print(self.root, defined, f)
    }

    /// The shared nodes that get a definition, operands first.
    fn worth_naming(&self) -> Vec<&'a Expr> {
        let post_order = PostOrder::new(self.root);
        let mut sizes: Vec<u64> = Vec::with_capacity(post_order.len());
        for entry in post_order.iter() {
            sizes.push(
                entry
                    .operands()
                    .fold(1, |size, operand| size.saturating_add(sizes[operand])),
            );
        }
        if sizes[sizes.len() - 1] <= 4 * post_order.len() as u64 + MAX_REPEATED_NODES {
            return Vec::new();
        }
        post_order
            .iter()
            .zip(sizes)
            .filter(|(entry, size)| entry.uses > 1 && *size > 2)
            .map(|(entry, _)| entry.expr)
            .collect()
    }

    fn print(&self, root: &'a Expr, defined: &Map<usize, usize>, f: &mut dyn Write) -> fmt::Result {
        let mut tasks = vec![Task::Print(root, 0)];
        while let Some(task) = tasks.pop() {
            let (expr, weakest) = match task {
                Task::Write(text) => {
                    f.write_str(text)?;
                    continue;
                }
                Task::Print(expr, weakest) => (expr, weakest),
            };
            if let Some(number) = defined.get(&expr.address()) {
                write!(f, "${number}")?;
                continue;
            }
            let (op, own) = (expr.op(), strength(expr.op()));
            if own < weakest {
                f.write_char('(')?;
                tasks.push(Task::Write(")"));
            }
            match expr.operands() {
                [left, right] => {
                    let (left_weakest, right_weakest) = match op {
                        Op::Included | Op::Equal => {
                            (if left.operands().is_empty() { 6 } else { 7 }, 6)
                        }
                        // Tools differ on how `->` and `<->` group.
                        Op::Iff => (
                            if *left.op() == Op::Iff {
                                own
                            } else {
                                strength(&Op::Or)
                            },
                            strength(&Op::Or),
                        ),
                        _ if groups_leftwards(op) => (own, own + 1),
                        _ => (own + 1, own),
                    };
                    tasks.extend([
                        Task::Print(right, right_weakest),
                        Task::Write(" "),
                        Task::Write(infix(op)),
                    ]);
                    tasks.extend([Task::Write(" "), Task::Print(left, left_weakest)]);
                }
                operands => {
                    self.head(op, f)?;
                    let weakest = if matches!(op, Op::Instance(_)) {
                        6
                    } else {
                        own
                    };
                    tasks.extend(operands.iter().map(|operand| Task::Print(operand, weakest)));
                }
            }
        }
        Ok(())
    }

    /// Writes a leaf, or a prefix operator.
    fn head(&self, op: &Op, f: &mut dyn Write) -> fmt::Result {
        let mut applied = |name, arguments: &[Name]| {
            write!(f, "{}(", self.operand(name))?;
            for (place, argument) in arguments.iter().enumerate() {
                write!(f, "{}{argument}", if place == 0 { "" } else { ", " })?;
            }
            f.write_char(')')
        };
        match op {
            Op::Predicate(name, variables) => applied(name, variables),
            Op::Related(role, objects) => applied(role, &objects[..]),
            Op::Atom(name) => write!(f, "{}", self.operand(name)),
            Op::Instance(object) => write!(f, "{} : ", self.operand(object)),
            Op::Not => f.write_char('!'),
            Op::Knows(agent) => write!(f, "[{agent}] "),
            Op::Considers(agent) => write!(f, "<{agent}> "),
            Op::Forall(name) | Op::AllRelated(name) => write!(f, "forall {name}. "),
            Op::Exists(name) | Op::SomeRelated(name) => write!(f, "exists {name}. "),
            Op::EveryInterval(relation) => write!(f, "[{}] ", relation.spelling()),
            Op::SomeInterval(relation) => write!(f, "<{}> ", relation.spelling()),
            _ => write!(
                f,
                "{}{}",
                grammar::word(op).unwrap_or_default(),
                if op.arity() == 0 { "" } else { " " }
            ),
        }
    }
}

fn infix(op: &Op) -> &'static str {
    match op {
        Op::And => "&",
        Op::Or => "|",
        Op::Implies => "->",
        Op::Iff => "<->",
        Op::Included => "<=",
        Op::Equal => "=",
        _ => grammar::word(op).unwrap_or_default(),
    }
}

impl fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write("", &mut Map::default(), f)
    }
}
