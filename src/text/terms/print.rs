//! Prints a term in SMV or in SPIN, with an explicit stack.

use super::{Arithmetic, Comparison, Head, Number, Operator, Sort, TermId, Terms, Value};
use crate::syntax::Name;
use crate::text::Syntax;
use std::borrow::Cow;

/// The most bytes of a term that its name shows.
const MAX_NAME_BYTES: usize = 200;

pub(in crate::text) struct PrintOptions<'a> {
    /// SMV or SPIN.
    pub(in crate::text) syntax: Syntax,
    /// If the sorts are given, truth values and numbers are converted explicitly where SMV does
    /// not convert them itself.
    pub(in crate::text) sorts: Option<&'a [Sort]>,
    /// Gives the spelling of each name.
    pub(in crate::text) spell: &'a dyn Fn(&Name) -> String,
    pub(in crate::text) max_bytes: usize,
}

pub(in crate::text) enum Printed {
    Complete(String),
    /// The start of a text that is too long.
    Truncated(String),
}

enum Task {
    Write(&'static str),
    Term(TermId),
}

impl Terms {
    /// The term in SMV, cut short if it is long. Different terms have different names.
    pub(in crate::text) fn name(&self, id: TermId) -> String {
        if let Head::Variable(name) = &self[id].head {
            return name.as_str().into();
        }
        let options = PrintOptions {
            syntax: Syntax::Smv,
            sorts: None,
            spell: &|name| name.as_str().into(),
            max_bytes: MAX_NAME_BYTES,
        };
        match print(self, id, &options) {
            Printed::Complete(text) => text,
            Printed::Truncated(start) => format!("{start}… #{}", id.index()),
        }
    }
}

pub(in crate::text) fn print(terms: &Terms, root: TermId, options: &PrintOptions<'_>) -> Printed {
    debug_assert!(matches!(options.syntax, Syntax::Smv | Syntax::Spin));
    let mut printer = Printer {
        terms,
        options,
        tasks: vec![Task::Term(root)],
    };
    let mut text = String::new();
    while let Some(task) = printer.tasks.pop() {
        // A deep term fills the stack before it writes anything.
        if text.len().max(printer.tasks.len()) > options.max_bytes {
            return Printed::Truncated(text);
        }
        match task {
            Task::Write(piece) => text.push_str(piece),
            Task::Term(id) => {
                text.push_str(&head_text(&terms[id].head, options));
                let first_new = printer.tasks.len();
                printer.push_rest(id);
                printer.tasks[first_new..].reverse();
            }
        }
    }
    Printed::Complete(text)
}

/// The text of a constant, or the name of a variable or of an uninterpreted function.
fn head_text(head: &Head, options: &PrintOptions<'_>) -> Cow<'static, str> {
    match head {
        Head::Constant(Value::Boolean(truth)) if options.syntax == Syntax::Spin => {
            truth.to_string().into()
        }
        Head::Variable(name) | Head::Call(name) | Head::Constant(Value::Symbol(name)) => {
            (options.spell)(name).into()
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

/// The methods push the tasks of one term from left to right, and [`print()`] then reverses them.
struct Printer<'a> {
    terms: &'a Terms,
    options: &'a PrintOptions<'a>,
    tasks: Vec<Task>,
}

impl Printer<'_> {
    /// Pushes what follows the [`head_text`] of a term.
    fn push_rest(&mut self, id: TermId) {
        let term = &self.terms[id];
        match &term.head {
            Head::Call(_) if !term.operands.is_empty() => self.push_call("", &term.operands),
            Head::Apply(Operator::Case) => self.push_case(id),
            Head::Apply(operator) => self.push_application(id, operator),
            _ => {}
        }
    }

    fn push_case(&mut self, id: TermId) {
        self.push_text("case ");
        for branch in self.terms[id].operands.chunks(2) {
            self.push_operand(branch[0], Some(Sort::Boolean));
            self.push_text(" : ");
            self.push_operand(branch[1], self.sort(id));
            self.push_text("; ");
        }
        self.push_text("esac");
    }

    fn push_application(&mut self, id: TermId, operator: &Operator) {
        let term = &self.terms[id];
        let operands = &term.operands[..];
        let wanted = match operator {
            _ if operator.is_logical() => Some(Sort::Boolean),
            Operator::Compare(comparison) if comparison.is_equality() => operands
                .iter()
                .filter_map(|&operand| self.sort(operand))
                .max(),
            _ => Some(Sort::Integer),
        };
        let symbol = symbol(operator, self.options.syntax);
        if symbol.starts_with(char::is_alphabetic) {
            self.push_call(symbol, operands);
        } else if let &[left, right] = operands {
            // Sums group to the left, and so need no parentheses there.
            if is_sum(&term.head) && is_sum(&self.terms[left].head) {
                self.tasks.push(Task::Term(left));
            } else {
                self.push_operand(left, wanted);
            }
            self.push_text(symbol);
            self.push_operand(right, wanted);
        } else {
            self.push_text(symbol);
            for &operand in operands {
                self.push_operand(operand, wanted);
            }
        }
    }

    fn push_call(&mut self, function: &'static str, arguments: &[TermId]) {
        self.push_text(function);
        self.push_text("(");
        let mut separator = "";
        for &argument in arguments {
            self.push_text(separator);
            self.tasks.push(Task::Term(argument));
            separator = ", ";
        }
        self.push_text(")");
    }

    /// Pushes an operand, converted to the `wanted` sort and in parentheses where necessary.
    fn push_operand(&mut self, id: TermId, wanted: Option<Sort>) {
        let term = &self.terms[id];
        let syntax = self.options.syntax;
        let is_spin = syntax == Syntax::Spin;
        let needs_parentheses = match &term.head {
            Head::Apply(operator) => {
                symbol(operator, syntax).starts_with(|c: char| !c.is_alphabetic())
            }
            _ => false,
        };
        let number = term.constant().and_then(|value| value.number());
        let is_negative = number.is_some_and(|number| number < Number::ZERO);
        match (self.sort(id), wanted) {
            (Some(Sort::Boolean), Some(Sort::Integer | Sort::Real)) if !is_spin => {
                self.push_call("toint", &[id]);
            }
            (Some(Sort::Integer), Some(Sort::Boolean)) if !is_spin => self.push_call("bool", &[id]),
            _ if needs_parentheses => self.push_call("", &[id]),
            // SPIN reads `x < -1` as the start of `<->`, so it gets `x < (0-1)`.
            _ if is_negative && is_spin => {
                self.push_text("(0");
                self.tasks.push(Task::Term(id));
                self.push_text(")");
            }
            _ => self.tasks.push(Task::Term(id)),
        }
    }

    fn push_text(&mut self, text: &'static str) {
        self.tasks.push(Task::Write(text));
    }

    fn sort(&self, id: TermId) -> Option<Sort> {
        self.options.sorts.map(|sorts| sorts[id.index()])
    }
}

fn is_sum(head: &Head) -> bool {
    matches!(
        head,
        Head::Apply(Operator::Arithmetic(Arithmetic::Add | Arithmetic::Subtract))
    )
}

/// The name of a function, a prefix operator, or an infix operator with its spaces.
fn symbol(operator: &Operator, syntax: Syntax) -> &'static str {
    let either = |smv, spin| if syntax == Syntax::Spin { spin } else { smv };
    match operator {
        Operator::Not => "!",
        Operator::And => either(" & ", " && "),
        Operator::Or => either(" | ", " || "),
        Operator::Xor => " xor ",
        Operator::Implies => " -> ",
        Operator::Iff => " <-> ",
        Operator::Temporal(_) => "…",
        Operator::Case => "case",
        Operator::NextValue => "next",
        Operator::Compare(Comparison::Equal) => either(" = ", " == "),
        Operator::Compare(Comparison::Unequal) => " != ",
        Operator::Compare(Comparison::Less) => " < ",
        Operator::Compare(Comparison::AtMost) => " <= ",
        Operator::Compare(Comparison::Greater) => " > ",
        Operator::Compare(Comparison::AtLeast) => " >= ",
        Operator::Arithmetic(arithmetic) => match arithmetic {
            // SPIN drops the parentheses of `x < (-y)` and `x - (-y)`, and then misreads both.
            Arithmetic::Negate => either("-", "0-"),
            Arithmetic::Add => " + ",
            Arithmetic::Subtract => " - ",
            Arithmetic::Multiply => " * ",
            Arithmetic::Divide => " / ",
            Arithmetic::Remainder => either(" mod ", " % "),
            Arithmetic::Absolute => "abs",
            Arithmetic::Minimum => "min",
            Arithmetic::Maximum => "max",
            Arithmetic::ToInteger => "toint",
            Arithmetic::AsInteger => "",
            Arithmetic::BitNot => "~",
            Arithmetic::BitAnd => either(" bitand ", " & "),
            Arithmetic::BitOr => either(" bitor ", " | "),
            Arithmetic::BitXor => either(" bitxor ", " ^ "),
            Arithmetic::ShiftLeft => " << ",
            Arithmetic::ShiftRight => " >> ",
        },
    }
}
