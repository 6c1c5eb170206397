//! From a term to text, in SMV or in SPIN.

use super::{Arithmetic, Comparison, Head, Number, Operator, Sort, TermId, Terms, Value};
use crate::syntax::Name;
use crate::text::Syntax;
use std::borrow::Cow;

/// The most bytes of a term that its name shows.
const LONGEST_NAME: usize = 200;

/// How a term is to be written.
pub(crate) struct Spelling<'a> {
    /// SMV or SPIN.
    pub(crate) syntax: Syntax,
    /// With these, truth values and numbers are converted where SMV does not do so itself.
    pub(crate) sorts: Option<&'a [Sort]>,
    pub(crate) names: &'a dyn Fn(&Name) -> String,
    pub(crate) most_bytes: usize,
}

enum Task {
    Write(&'static str),
    Term(TermId),
}

impl Terms {
    /// The term in SMV, cut short if it is long. Different terms have different names.
    pub(crate) fn name(&self, id: TermId) -> String {
        if let Head::Variable(name) = &self[id].head {
            return name.as_str().into();
        }
        let names = |name: &Name| name.as_str().into();
        let spelling = Spelling {
            syntax: Syntax::Smv,
            sorts: None,
            names: &names,
            most_bytes: LONGEST_NAME,
        };
        spell(self, id, &spelling).unwrap_or_else(|start| format!("{start}… #{}", id.index()))
    }
}

/// The text of a term; or its start, if it is too long.
pub(crate) fn spell(
    terms: &Terms,
    root: TermId,
    spelling: &Spelling<'_>,
) -> Result<String, String> {
    let mut text = String::new();
    let mut tasks = vec![Task::Term(root)];
    while let Some(task) = tasks.pop() {
        if text.len().max(tasks.len()) > spelling.most_bytes {
            return Err(text);
        }
        match task {
            Task::Write(piece) => text.push_str(piece),
            Task::Term(id) => {
                text.push_str(&opening(&terms[id].head, spelling));
                tasks.extend(
                    Layout {
                        terms,
                        spelling,
                        tasks: Vec::new(),
                    }
                    .of(id)
                    .into_iter()
                    .rev(),
                );
            }
        }
    }
    Ok(text)
}

fn opening(head: &Head, spelling: &Spelling<'_>) -> Cow<'static, str> {
    match head {
        Head::Constant(Value::Boolean(truth)) if spelling.syntax == Syntax::Spin => {
            truth.to_string().into()
        }
        Head::Variable(name) | Head::Call(name) | Head::Constant(Value::Symbol(name)) => {
            (spelling.names)(name).into()
        }
        Head::Constant(value) => value.to_string().into(),
        Head::Decimal(number) if number.as_integer().is_some() => format!("{number}.0").into(),
        Head::Decimal(number) if number.decimal().is_some() => number.to_string().into(),
        Head::Decimal(number) => {
            format!("({}.0 / {})", number.numerator(), number.denominator()).into()
        }
        Head::Apply(_) => "".into(),
    }
}

/// What follows the opening of one term, from left to right.
struct Layout<'a> {
    terms: &'a Terms,
    spelling: &'a Spelling<'a>,
    tasks: Vec<Task>,
}

impl Layout<'_> {
    fn of(mut self, id: TermId) -> Vec<Task> {
        let term = &self.terms[id];
        let is_spin = self.spelling.syntax == Syntax::Spin;
        let widest = term
            .operands
            .iter()
            .filter_map(|&operand| self.sort(operand))
            .max();
        match (&term.head, &term.operands[..]) {
            (Head::Call(_), []) => {}
            (Head::Call(_), operands) => self.call("", operands),
            (Head::Apply(Operator::Case), operands) => {
                self.write("case ");
                for branch in operands.chunks(2) {
                    self.operand(branch[0], Some(Sort::Boolean));
                    self.write(" : ");
                    self.operand(branch[1], self.sort(id));
                    self.write("; ");
                }
                self.write("esac");
            }
            (Head::Apply(operator), operands) => {
                let wanted = match operator {
                    _ if operator.is_logical() => Some(Sort::Boolean),
                    Operator::Compare(comparison) if comparison.is_equality() => widest,
                    _ => Some(Sort::Integer),
                };
                match (symbol(operator, is_spin), operands) {
                    (function, _) if function.starts_with(char::is_alphabetic) => {
                        self.call(function, operands)
                    }
                    (infix, &[left, right]) => {
                        if is_sum(&term.head) && is_sum(&self.terms[left].head) {
                            self.tasks.push(Task::Term(left));
                        } else {
                            self.operand(left, wanted);
                        }
                        self.write(infix);
                        self.operand(right, wanted);
                    }
                    (prefix, _) => {
                        self.write(prefix);
                        for &operand in operands.iter() {
                            self.operand(operand, wanted);
                        }
                    }
                }
            }
            _ => {}
        }
        self.tasks
    }

    fn sort(&self, id: TermId) -> Option<Sort> {
        self.spelling.sorts.map(|sorts| sorts[id.index()])
    }

    fn write(&mut self, text: &'static str) {
        self.tasks.push(Task::Write(text));
    }

    fn call(&mut self, function: &'static str, operands: &[TermId]) {
        self.tasks.extend([Task::Write(function), Task::Write("(")]);
        for (place, &operand) in operands.iter().enumerate() {
            self.tasks.extend([
                Task::Write(if place == 0 { "" } else { ", " }),
                Task::Term(operand),
            ]);
        }
        self.write(")");
    }

    fn operand(&mut self, id: TermId, wanted: Option<Sort>) {
        let is_spin = self.spelling.syntax == Syntax::Spin;
        let is_negative = self.terms[id]
            .constant()
            .and_then(|value| value.number())
            .is_some_and(|n| n < Number::ZERO);
        match (self.sort(id), wanted, &self.terms[id].head) {
            (Some(Sort::Boolean), Some(Sort::Integer | Sort::Real), _) if !is_spin => {
                self.call("toint", &[id])
            }
            (Some(Sort::Integer), Some(Sort::Boolean), _) if !is_spin => self.call("bool", &[id]),
            (_, _, Head::Apply(operator))
                if symbol(operator, is_spin).starts_with(|c: char| !c.is_alphabetic()) =>
            {
                self.call("", &[id]);
            }
            // SPIN reads `x < -1` as the start of `<->`.
            _ if is_negative && is_spin => {
                self.tasks
                    .extend([Task::Write("(0"), Task::Term(id), Task::Write(")")])
            }
            _ => self.tasks.push(Task::Term(id)),
        }
    }
}

fn is_sum(head: &Head) -> bool {
    matches!(
        head,
        Head::Apply(Operator::Arithmetic(Arithmetic::Add | Arithmetic::Subtract))
    )
}

/// A function's name, a prefix, or an infix with its spaces.
fn symbol(operator: &Operator, is_spin: bool) -> &'static str {
    let either = |smv, spin| if is_spin { spin } else { smv };
    match operator {
        Operator::Not => "!",
        Operator::And => either(" & ", " && "),
        Operator::Or => either(" | ", " || "),
        Operator::Xor => " xor ",
        Operator::Implies => " -> ",
        Operator::Iff => " <-> ",
        Operator::Time(_) => "…",
        Operator::Case => "case",
        Operator::Ahead => "next",
        Operator::Compare(Comparison::Equal) => either(" = ", " == "),
        Operator::Compare(Comparison::Unequal) => " != ",
        Operator::Compare(Comparison::Less) => " < ",
        Operator::Compare(Comparison::AtMost) => " <= ",
        Operator::Compare(Comparison::Greater) => " > ",
        Operator::Compare(Comparison::AtLeast) => " >= ",
        Operator::Arithmetic(arithmetic) => match arithmetic {
            Arithmetic::Negate => "-",
            Arithmetic::Add => " + ",
            Arithmetic::Subtract => " - ",
            Arithmetic::Multiply => " * ",
            Arithmetic::Divide => " / ",
            Arithmetic::Remainder => either(" mod ", " % "),
            Arithmetic::Absolute => "abs",
            Arithmetic::Minimum => "min",
            Arithmetic::Maximum => "max",
            Arithmetic::ToInteger => "toint",
            Arithmetic::Whole => "",
            Arithmetic::BitNot => "~",
            Arithmetic::BitAnd => either(" bitand ", " & "),
            Arithmetic::BitOr => either(" bitor ", " | "),
            Arithmetic::BitXor => either(" bitxor ", " ^ "),
            Arithmetic::ShiftLeft => " << ",
            Arithmetic::ShiftRight => " >> ",
        },
    }
}
