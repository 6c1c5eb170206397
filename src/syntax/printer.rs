//! Prints an expression as text that parses back to it.
//!
//! Parentheses follow operator precedence. Where writing out the shared nodes would make the text
//! huge, those nodes get definitions, as in `$1 := p U q;`, and the text refers to them by number.

use super::grammar::{self, Grammar};
use super::spelling::{MAX_STRENGTH, MIN_STRENGTH, is_left_associative, strength};
use super::{Expr, Name, Op, PostOrder, Quoted};
use crate::util::hash::{Map, Set};
use std::fmt::{self, Write};

/// Shared nodes are written out in full while the text has at most this many nodes for each
/// distinct one, plus [`MAX_REPEATED_NODES`].
const MAX_GROWTH_FACTOR: u64 = 4;
const MAX_REPEATED_NODES: u64 = 10_000;
/// A shared subformula of at most this many nodes never gets a definition.
const MAX_INLINED_NODES: u64 = 2;

/// No operator binds this tightly, so an operand that must do so always gets parentheses.
const ALWAYS_PARENTHESISED: u8 = MAX_STRENGTH + 1;

/// An expression as a logic spells it.
pub(crate) struct Text<'a> {
    root: &'a Expr,
    grammar: &'a Grammar,
    /// Names that get quotes though they need none.
    always_quoted: Option<&'a Set<Name>>,
}

/// An entry of the printer's stack.
enum Task<'a> {
    Write(&'static str),
    Print(Operand<'a>),
}

struct Operand<'a> {
    expr: &'a Expr,
    /// The operand gets parentheses if its top operator has a lower [`strength`] than this.
    min_strength: u8,
}

impl<'a> Task<'a> {
    fn print(expr: &'a Expr, min_strength: u8) -> Self {
        Self::Print(Operand { expr, min_strength })
    }
}

impl<'a> Text<'a> {
    pub(crate) fn new(root: &'a Expr, grammar: &'a Grammar) -> Self {
        Self {
            root,
            grammar,
            always_quoted: None,
        }
    }

    /// Puts `names` in quotes, even if they need none.
    pub(crate) fn quoting(self, names: &'a Set<Name>) -> Self {
        Self {
            always_quoted: Some(names),
            ..self
        }
    }

    /// Writes the definitions that the expression needs, then `label`, and then the expression.
    ///
    /// `defined` maps the address of each node that has a definition to its number. New
    /// definitions are added to it, so that several expressions can share them.
    pub(crate) fn write(
        &self,
        label: &str,
        defined: &mut Map<usize, usize>,
        f: &mut dyn Write,
    ) -> fmt::Result {
        for expr in self.nodes_to_define() {
            if !defined.contains_key(&expr.address()) {
                let number = defined.len() + 1;
                write!(f, "${number} := ")?;
                self.print(expr, defined, f)?;
                f.write_str(";\n")?;
                defined.insert(expr.address(), number);
            }
        }
        f.write_str(label)?;
        self.print(self.root, defined, f)
    }

    /// The shared nodes that get a definition, operands first.
    fn nodes_to_define(&self) -> Vec<&'a Expr> {
        let post_order = PostOrder::new(self.root);
        // For each entry, how many nodes it has when written out in full.
        let mut tree_sizes: Vec<u64> = Vec::with_capacity(post_order.len());
        for entry in post_order.iter() {
            let operand_sizes = entry.operands().map(|operand| tree_sizes[operand]);
            let size = operand_sizes.fold(1, u64::saturating_add);
            tree_sizes.push(size);
        }
        let root_size = tree_sizes[post_order.len() - 1];
        if root_size <= MAX_GROWTH_FACTOR * post_order.len() as u64 + MAX_REPEATED_NODES {
            return Vec::new();
        }
        post_order
            .iter()
            .zip(tree_sizes)
            .filter(|(entry, size)| entry.uses > 1 && *size > MAX_INLINED_NODES)
            .map(|(entry, _)| entry.expr)
            .collect()
    }

    fn print(&self, root: &'a Expr, defined: &Map<usize, usize>, f: &mut dyn Write) -> fmt::Result {
        let mut tasks = vec![Task::print(root, MIN_STRENGTH)];
        while let Some(task) = tasks.pop() {
            let Operand { expr, min_strength } = match task {
                Task::Write(text) => {
                    f.write_str(text)?;
                    continue;
                }
                Task::Print(operand) => operand,
            };
            if let Some(number) = defined.get(&expr.address()) {
                write!(f, "${number}")?;
                continue;
            }
            let op = expr.op();
            if strength(op) < min_strength {
                f.write_char('(')?;
                tasks.push(Task::Write(")"));
            }
            // The stack gives the tasks back in reverse.
            match expr.operands() {
                [left, right] => tasks.extend([
                    Task::print(right, min_strength_on_right(op)),
                    Task::Write(" "),
                    Task::Write(infix_spelling(op)),
                    Task::Write(" "),
                    Task::print(left, min_strength_on_left(op, left)),
                ]),
                [operand] => {
                    self.write_leaf_or_prefix(op, f)?;
                    tasks.push(Task::print(operand, min_strength_under_prefix(op)));
                }
                _ => self.write_leaf_or_prefix(op, f)?,
            }
        }
        Ok(())
    }

    fn write_leaf_or_prefix(&self, op: &Op, f: &mut dyn Write) -> fmt::Result {
        match op {
            Op::Predicate(name, variables) => self.write_application(name, variables, f),
            Op::Related(role, objects) => self.write_application(role, &objects[..], f),
            Op::Atom(name) => write!(f, "{}", self.quoted(name)),
            Op::Instance(object) => write!(f, "{} : ", self.quoted(object)),
            Op::Not => f.write_char('!'),
            Op::Knows(agent) => write!(f, "[{agent}] "),
            Op::Considers(agent) => write!(f, "<{agent}> "),
            Op::Forall(name) | Op::AllRelated(name) => write!(f, "forall {name}. "),
            Op::Exists(name) | Op::SomeRelated(name) => write!(f, "exists {name}. "),
            Op::EveryInterval(relation) => write!(f, "[{}] ", relation.spelling()),
            Op::SomeInterval(relation) => write!(f, "<{}> ", relation.spelling()),
            _ => {
                let word = grammar::word(op).unwrap_or_default();
                let space = if op.arity() == 0 { "" } else { " " };
                write!(f, "{word}{space}")
            }
        }
    }

    /// Writes `name(arguments)`.
    fn write_application(&self, name: &Name, arguments: &[Name], f: &mut dyn Write) -> fmt::Result {
        write!(f, "{}(", self.quoted(name))?;
        for (index, argument) in arguments.iter().enumerate() {
            if index > 0 {
                f.write_str(", ")?;
            }
            write!(f, "{argument}")?;
        }
        f.write_char(')')
    }

    /// `name` as it is written where an operand starts.
    fn quoted<'n>(&self, name: &'n Name) -> Quoted<'n> {
        if self.always_quoted.is_some_and(|names| names.contains(name)) {
            Quoted::always(name)
        } else {
            Quoted::operand(name, self.grammar)
        }
    }
}

/// The strength that `left` needs to stand on the left of `op` without parentheses.
fn min_strength_on_left(op: &Op, left: &Expr) -> u8 {
    match op {
        Op::Included | Op::Equal if left.operands().is_empty() => MAX_STRENGTH,
        // A prefix operator would otherwise seem to apply to the whole axiom.
        Op::Included | Op::Equal => ALWAYS_PARENTHESISED,
        // Tools differ on how `->` and `<->` group, so an `->` under `<->` gets parentheses.
        Op::Iff if *left.op() != Op::Iff => strength(&Op::Or),
        _ if is_left_associative(op) => strength(op),
        _ => strength(op) + 1,
    }
}

/// The strength that an operand needs to stand on the right of `op` without parentheses.
fn min_strength_on_right(op: &Op) -> u8 {
    match op {
        Op::Included | Op::Equal => MAX_STRENGTH,
        // As on the left.
        Op::Iff => strength(&Op::Or),
        _ if is_left_associative(op) => strength(op) + 1,
        _ => strength(op),
    }
}

/// The strength that an operand needs to follow the prefix operator `op` without parentheses.
fn min_strength_under_prefix(op: &Op) -> u8 {
    match op {
        Op::Instance(_) => MAX_STRENGTH,
        _ => strength(op),
    }
}

fn infix_spelling(op: &Op) -> &'static str {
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
