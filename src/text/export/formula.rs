//! Prints one formula in Spot, SPIN or SMV, with an explicit stack.
//!
//! Every infix operand but a link in a chain of `&` or `|` gets parentheses, so that the text means
//! the same whatever precedence a version of the tool has. An unrolled bounded operator, such as
//! `a | X (a | X (a | X a))`, is folded back to `F[0:3] a`.

use crate::syntax::{Error, ErrorKind, Expr, Family, Grammar, Name, Op};
use crate::text::{MAX_TEXT_BYTES, MAX_TEXT_MEBIBYTES, Syntax};
use crate::util::hash::Map;
use Task::{Formula, Operand, Write};

/// Spot takes no larger bound.
const MAX_SPOT_BOUND: usize = 254;
/// An operator with a smaller bound stays unrolled.
const MIN_BOUND: usize = 3;
/// How much text may come of repeating the shared subformulas of one formula.
const MAX_REPEATED_BYTES: usize = 16 << 20;

pub(super) struct FormulaWriter<'a> {
    pub(super) syntax: Syntax,
    pub(super) grammar: &'a Grammar,
    pub(super) atom_texts: &'a Map<Name, String>,
}

enum Task<'a> {
    Write(&'static str),
    /// A bounded operator, without its operand.
    Bounds {
        letter: &'static str,
        bound: usize,
    },
    /// A formula in parentheses, unless it is an atom or starts with a prefix operator.
    Operand(&'a Expr),
    /// A formula without parentheses.
    Formula(&'a Expr),
}

/// `F[0:bound] operand`, or the same with another `letter`.
struct BoundedFormula<'a> {
    letter: &'static str,
    bound: usize,
    operand: &'a Expr,
}

fn is_same_node(a: &Expr, b: &Expr) -> bool {
    a.address() == b.address()
}

impl FormulaWriter<'_> {
    pub(super) fn write(&self, root: &Expr, out: &mut String) -> Result<(), Error> {
        self.check_repetition(root)?;
        let mut tasks = vec![Formula(root)];
        while let Some(task) = tasks.pop() {
            if out.len() > MAX_TEXT_BYTES {
                return Err(self.too_long_error());
            }
            match task {
                Write(text) => out.push_str(text),
                Task::Bounds { letter, bound } => match self.syntax {
                    Syntax::Smv => *out += &format!("{letter} [0, {bound}] "),
                    _ => *out += &format!("{letter}[0:{bound}] "),
                },
                Operand(expr) if expr.operands().len() == 2 && self.as_bounded(expr).is_none() => {
                    tasks.extend([Write(")"), Formula(expr), Write("(")]);
                }
                Operand(expr) | Formula(expr) => match expr.op() {
                    Op::Atom(name) => out.push_str(&self.atom_texts[name]),
                    _ => tasks.extend(self.parts(expr)?.into_iter().rev()),
                },
            }
        }
        Ok(())
    }

    fn too_long_error(&self) -> Error {
        let syntax = self.syntax;
        let message = format!(
            "{syntax} has no definitions, and without them the text passes {MAX_TEXT_MEBIBYTES} MiB"
        );
        Error::new(ErrorKind::TooLarge, message)
    }

    /// Refuses, before anything is written, a formula that grows too much without its sharing.
    fn check_repetition(&self, root: &Expr) -> Result<(), Error> {
        // Both sizes are lower bounds: they count one byte for an operator.
        let mut shared_bytes = 0_usize;
        let printed_bytes = root.fold(|expr, sizes: &[usize]| {
            let own_bytes = match expr.op() {
                Op::Atom(name) => self.atom_texts[name].len(),
                _ => 1,
            };
            shared_bytes = shared_bytes.saturating_add(own_bytes);
            if self.may_start_bounded(expr) {
                // The operand is printed once, and the rest of the chain counts it.
                sizes[1]
            } else {
                sizes.iter().copied().fold(own_bytes, usize::saturating_add)
            }
        });
        if printed_bytes.saturating_sub(shared_bytes) <= MAX_REPEATED_BYTES {
            return Ok(());
        }
        let message = format!(
            "{} has no definitions, and without them a formula takes at least {} MiB",
            self.syntax,
            printed_bytes >> 20
        );
        let hint = "the native syntax writes each shared subformula once";
        Err(Error::new(ErrorKind::TooLarge, message).with_hint(hint))
    }

    /// The letter of the bounded operator of this syntax that unrolls to links such as `expr`,
    /// which is `a | X …` for `F`.
    fn bounded_letter(&self, expr: &Expr) -> Option<&'static str> {
        let [_, step] = expr.operands() else {
            return None;
        };
        let is_smv = self.syntax == Syntax::Smv;
        let is_finite = self.grammar.has(Family::Finite);
        match (expr.op(), step.op()) {
            _ if self.syntax == Syntax::Spin => None,
            (Op::Or, Op::Next) if is_smv || !is_finite => Some("F"),
            (Op::And, Op::Next) if !is_finite => Some("G"),
            (Op::And, Op::WeakNext) => Some("G"),
            (Op::Or, Op::Yesterday) if is_smv => Some("O"),
            (Op::And, Op::WeakYesterday) if is_smv => Some("H"),
            _ => None,
        }
    }

    /// A test in constant time, which looks only at the first link of the chain.
    fn may_start_bounded(&self, expr: &Expr) -> bool {
        if self.bounded_letter(expr).is_none() {
            return false;
        }
        let operand = &expr.operands()[0];
        let rest = &expr.operands()[1].operands()[0];
        let starts_next_link = |first: &Expr| is_same_node(first, operand);
        is_same_node(rest, operand) || rest.operands().first().is_some_and(starts_next_link)
    }

    /// Recognises `F[0:3] a` in `a | X (a | X (a | X a))`, if the `a` is one shared node.
    fn as_bounded<'e>(&self, expr: &'e Expr) -> Option<BoundedFormula<'e>> {
        let letter = self.bounded_letter(expr)?;
        let operand = &expr.operands()[0];
        let step_op = expr.operands()[1].op();
        let mut link = expr;
        let mut bound = 0;
        while let [first, step] = link.operands()
            && is_same_node(first, operand)
            && link.op() == expr.op()
            && step.op() == step_op
        {
            link = &step.operands()[0];
            bound += 1;
            if self.syntax == Syntax::Spot && bound > MAX_SPOT_BOUND {
                return None;
            }
        }
        let is_bounded = is_same_node(link, operand) && bound >= MIN_BOUND;
        is_bounded.then_some(BoundedFormula {
            letter,
            bound,
            operand,
        })
    }

    /// The tasks for a formula that is no atom, from left to right.
    fn parts<'e>(&self, expr: &'e Expr) -> Result<Vec<Task<'e>>, Error> {
        if let Some(BoundedFormula {
            letter,
            bound,
            operand,
        }) = self.as_bounded(expr)
        {
            return Ok(vec![Task::Bounds { letter, bound }, Operand(operand)]);
        }
        let is_smv = self.syntax == Syntax::Smv;
        let is_spin = self.syntax == Syntax::Spin;
        Ok(match (expr.op(), expr.operands()) {
            (Op::AllPaths | Op::SomePath, [path]) if is_smv => smv_quantified(expr.op(), path),
            // SPIN reads `!!` as one token.
            (Op::Not, [a]) if is_spin && matches!(a.op(), Op::Not | Op::WeakNext) => {
                vec![Write("!("), Formula(a), Write(")")]
            }
            (Op::WeakNext, [a]) if is_smv || is_spin => {
                vec![Write("!X !("), Formula(a), Write(")")]
            }
            (Op::WeakUntil, [a, b]) if is_smv => smv_weak_until(a, b),
            (op @ (Op::And | Op::Or), [a, b]) if a.op() == op => {
                vec![Formula(a), Write(self.symbol(expr)?), Operand(b)]
            }
            (_, [a, b]) => vec![Operand(a), Write(self.symbol(expr)?), Operand(b)],
            (_, [a]) => vec![Write(self.symbol(expr)?), Operand(a)],
            _ => vec![Write(self.symbol(expr)?)],
        })
    }

    /// The spelling of the top operator of `expr`, with its spaces.
    fn symbol(&self, expr: &Expr) -> Result<&'static str, Error> {
        let syntax = self.syntax;
        Ok(match (expr.op(), syntax) {
            (Op::True, Syntax::Smv) => "TRUE",
            (Op::True, _) => "true",
            (Op::False, Syntax::Smv) => "FALSE",
            (Op::False, _) => "false",
            (Op::Not, _) => "!",
            (Op::And, Syntax::Spin) => " && ",
            (Op::And, _) => " & ",
            (Op::Or, Syntax::Spin) => " || ",
            (Op::Or, _) => " | ",
            (Op::Implies, _) => " -> ",
            (Op::Iff, _) => " <-> ",
            (Op::Next, Syntax::Spot) if self.grammar.has(Family::Finite) => "X[!] ",
            (Op::Next | Op::WeakNext, _) => "X ",
            (Op::Eventually, Syntax::Spin) => "<> ",
            (Op::Eventually, _) => "F ",
            (Op::Always, Syntax::Spin) => "[] ",
            (Op::Always, _) => "G ",
            (Op::Until, _) => " U ",
            (Op::WeakUntil, _) => " W ",
            (Op::Release, Syntax::Spot) => " R ",
            (Op::Release, _) => " V ",
            (Op::Yesterday, Syntax::Smv) => "Y ",
            (Op::WeakYesterday, Syntax::Smv) => "Z ",
            (Op::Once, Syntax::Smv) => "O ",
            (Op::Historically, Syntax::Smv) => "H ",
            (Op::Since, Syntax::Smv) => " S ",
            (Op::Triggered, Syntax::Smv) => " T ",
            _ => {
                let reason = format!("uses an operator that {syntax} lacks");
                return Err(Error::outside_logic(expr, reason));
            }
        })
    }
}

/// SMV lacks `a W b`, and each translation repeats one operand. This repeats `b` if `b` is atomic,
/// and otherwise `a`.
#[rustfmt::skip]
fn smv_weak_until<'e>(a: &'e Expr, b: &'e Expr) -> Vec<Task<'e>> {
    if b.operands().is_empty() {
        vec![Operand(b), Write(" V ("), Operand(a), Write(" | "), Operand(b), Write(")")]
    } else {
        vec![Write("("), Operand(a), Write(" U "), Operand(b), Write(") | G "), Operand(a)]
    }
}

/// A formula of CTL that starts with a quantifier. SMV has only `U` between brackets, so `R` and
/// `W` are written as negations under the dual quantifier.
#[rustfmt::skip]
fn smv_quantified<'e>(quantifier: &Op, path: &'e Expr) -> Vec<Task<'e>> {
    let (letter, negated_dual) = match quantifier {
        Op::AllPaths => ("A", "!E [!"),
        _ => ("E", "!A [!"),
    };
    match (path.op(), path.operands()) {
        (Op::Next, [a]) => vec![Write(letter), Write("X "), Operand(a)],
        (Op::Eventually, [a]) => vec![Write(letter), Write("F "), Operand(a)],
        (Op::Always, [a]) => vec![Write(letter), Write("G "), Operand(a)],
        (Op::Until, [a, b]) => {
            vec![Write(letter), Write(" ["), Operand(a), Write(" U "), Operand(b), Write("]")]
        }
        (Op::Release, [a, b]) => {
            vec![Write(negated_dual), Operand(a), Write(" U !"), Operand(b), Write("]")]
        }
        (Op::WeakUntil, [a, b]) => vec![
            Write(negated_dual), Operand(b),
            Write(" U !("), Operand(a), Write(" | "), Operand(b), Write(")]"),
        ],
        _ => vec![Operand(path)],
    }
}
