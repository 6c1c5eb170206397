//! One formula in Spot, SPIN or SMV.
//!
//! Every infix operand but a link in a chain of `&` or `|` gets parentheses, so that the text means
//! the same whatever a version of the tool thinks of precedence.

use crate::syntax::{Error, ErrorKind, Expr, Family, Grammar, Name, Op};
use crate::text::{MAX_TEXT_BYTES, Syntax};
use crate::util::hash::Map;

/// Spot takes no larger bound.
const LARGEST_SPOT_BOUND: usize = 254;
/// A shorter run of steps is written out.
const SMALLEST_BOUND: usize = 3;

pub(super) struct Writer<'a> {
    pub(super) syntax: Syntax,
    pub(super) grammar: &'a Grammar,
    /// The text of each atom.
    pub(super) spellings: &'a Map<Name, String>,
}

enum Task<'a> {
    Write(&'static str),
    Bounds(&'static str, usize),
    /// In parentheses, unless it is an atom or starts with a prefix operator.
    Operand(&'a Expr),
    Whole(&'a Expr),
}

use Task::{Operand, Whole, Write};

impl Writer<'_> {
    pub(super) fn write(&self, root: &Expr, out: &mut String) -> Result<(), Error> {
        let too_long = || {
            let message = format!(
                "{} has no definitions, and without them the text passes {} MiB",
                self.syntax,
                MAX_TEXT_BYTES >> 20
            );
            Error::new(ErrorKind::TooLarge, message)
        };
        let nodes = root.fold(|expr, sizes: &[usize]| match self.window(expr, 1) {
            Some(_) => sizes[1],
            None => sizes
                .iter()
                .fold(1, |sum: usize, &size| sum.saturating_add(size)),
        });
        let mut tasks = vec![Whole(root)];
        while let Some(task) = tasks.pop() {
            if out.len().max(nodes) > MAX_TEXT_BYTES {
                return Err(too_long());
            }
            match task {
                Write(text) => out.push_str(text),
                Task::Bounds(letter, to) if self.syntax == Syntax::Smv => {
                    *out += &format!("{letter} [0, {to}] ")
                }
                Task::Bounds(letter, to) => *out += &format!("{letter}[0:{to}] "),
                Operand(expr)
                    if expr.operands().len() == 2
                        && self.window(expr, SMALLEST_BOUND).is_none() =>
                {
                    tasks.extend([Write(")"), Whole(expr), Write("(")]);
                }
                Operand(expr) | Whole(expr) => match expr.op() {
                    Op::Atom(name) => out.push_str(&self.spellings[name]),
                    _ => tasks.extend(self.layout(expr)?.into_iter().rev()),
                },
            }
        }
        Ok(())
    }

    /// Sees `F[0:2] a` in `a | X (a | X a)`, if the `a` is one shared node and there are `fewest` steps.
    fn window<'e>(&self, expr: &'e Expr, fewest: usize) -> Option<(&'static str, usize, &'e Expr)> {
        let [goal, step] = expr.operands() else {
            return None;
        };
        let is_smv = self.syntax == Syntax::Smv;
        let is_finite = self.grammar.has(Family::Finite);
        let letter = match (expr.op(), step.op()) {
            _ if self.syntax == Syntax::Spin => return None,
            (Op::Or, Op::Next) if is_smv || !is_finite => "F",
            (Op::And, Op::Next) if !is_finite => "G",
            (Op::And, Op::WeakNext) => "G",
            (Op::Or, Op::Yesterday) if is_smv => "O",
            (Op::And, Op::WeakYesterday) if is_smv => "H",
            _ => return None,
        };
        let mut link = expr;
        let mut steps = 0;
        while let [first, next] = link.operands()
            && (first.address(), link.op(), next.op()) == (goal.address(), expr.op(), step.op())
        {
            link = &next.operands()[0];
            steps += 1;
            // The size of a formula needs only the first link.
            if fewest == 1
                && link
                    .operands()
                    .first()
                    .is_some_and(|first| first.address() == goal.address())
            {
                return Some((letter, steps, goal));
            } else if !is_smv && steps > LARGEST_SPOT_BOUND {
                return None;
            }
        }
        (link.address() == goal.address() && steps >= fewest).then_some((letter, steps, goal))
    }

    fn layout<'e>(&self, expr: &'e Expr) -> Result<Vec<Task<'e>>, Error> {
        if let Some((letter, steps, goal)) = self.window(expr, SMALLEST_BOUND) {
            return Ok(vec![Task::Bounds(letter, steps), Operand(goal)]);
        }
        let is_smv = self.syntax == Syntax::Smv;
        let is_spin = self.syntax == Syntax::Spin;
        Ok(match (expr.op(), expr.operands()) {
            (Op::AllPaths | Op::SomePath, [path]) if is_smv => quantified(expr, path),
            // SPIN reads `!!` as one token.
            (Op::Not, [a]) if is_spin && matches!(a.op(), Op::Not | Op::WeakNext) => {
                vec![Write("!("), Whole(a), Write(")")]
            }
            (Op::WeakNext, [a]) if is_smv || is_spin => vec![Write("!X !("), Whole(a), Write(")")],
            (Op::WeakUntil, [a, b]) if is_smv => match b.operands().is_empty() {
                true => vec![
                    Operand(b),
                    Write(" V ("),
                    Operand(a),
                    Write(" | "),
                    Operand(b),
                    Write(")"),
                ],
                false => vec![
                    Write("("),
                    Operand(a),
                    Write(" U "),
                    Operand(b),
                    Write(") | G "),
                    Operand(a),
                ],
            },
            (op @ (Op::And | Op::Or), [a, b]) if a.op() == op => {
                vec![Whole(a), Write(self.symbol(expr)?), Operand(b)]
            }
            (_, [a, b]) => vec![Operand(a), Write(self.symbol(expr)?), Operand(b)],
            (_, operands) => [Write(self.symbol(expr)?)]
                .into_iter()
                .chain(operands.iter().map(Operand))
                .collect(),
        })
    }

    fn symbol(&self, expr: &Expr) -> Result<&'static str, Error> {
        let [spot, spin, smv] = match expr.op() {
            Op::True => ["true", "true", "TRUE"],
            Op::False => ["false", "false", "FALSE"],
            Op::Not => ["!"; 3],
            Op::And => [" & ", " && ", " & "],
            Op::Or => [" | ", " || ", " | "],
            Op::Implies => [" -> "; 3],
            Op::Iff => [" <-> "; 3],
            Op::Next if self.grammar.has(Family::Finite) => ["X[!] ", "X ", "X "],
            Op::Next | Op::WeakNext => ["X "; 3],
            Op::Eventually => ["F ", "<> ", "F "],
            Op::Always => ["G ", "[] ", "G "],
            Op::Until => [" U "; 3],
            Op::WeakUntil => [" W "; 3],
            Op::Release => [" R ", " V ", " V "],
            Op::Yesterday => ["", "", "Y "],
            Op::WeakYesterday => ["", "", "Z "],
            Op::Once => ["", "", "O "],
            Op::Historically => ["", "", "H "],
            Op::Since => ["", "", " S "],
            Op::Triggered => ["", "", " T "],
            _ => [""; 3],
        };
        let symbol = match self.syntax {
            Syntax::Smv => smv,
            Syntax::Spin => spin,
            Syntax::Spot | Syntax::Native => spot,
        };
        match symbol {
            "" => Err(Error::outside_logic(
                expr,
                format_args!("uses an operator that {} lacks", self.syntax),
            )),
            symbol => Ok(symbol),
        }
    }
}

/// A formula of CTL that starts with a quantifier. SMV has `U` alone between brackets.
fn quantified<'e>(expr: &'e Expr, path: &'e Expr) -> Vec<Task<'e>> {
    let (own, dual) = if *expr.op() == Op::AllPaths {
        ("A", "!E [!")
    } else {
        ("E", "!A [!")
    };
    match (path.op(), path.operands()) {
        (Op::Next, [a]) => vec![Write(own), Write("X "), Operand(a)],
        (Op::Eventually, [a]) => vec![Write(own), Write("F "), Operand(a)],
        (Op::Always, [a]) => vec![Write(own), Write("G "), Operand(a)],
        (Op::Until, [a, b]) => vec![
            Write(own),
            Write(" ["),
            Operand(a),
            Write(" U "),
            Operand(b),
            Write("]"),
        ],
        (Op::Release, [a, b]) => vec![
            Write(dual),
            Operand(a),
            Write(" U !"),
            Operand(b),
            Write("]"),
        ],
        (Op::WeakUntil, [a, b]) => {
            vec![
                Write(dual),
                Operand(b),
                Write(" U !("),
                Operand(a),
                Write(" | "),
                Operand(b),
                Write(")]"),
            ]
        }
        _ => vec![Operand(path)],
    }
}
