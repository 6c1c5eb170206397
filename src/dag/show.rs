//! Prints the formulas of a [`Dag`] for explanations, with an explicit stack.

use super::sources::Nesting;
use super::{Dag, Id, View};

/// Printing stops once the text is longer. An explanation only names a formula, and need not parse.
const MAX_SHOWN_BYTES: usize = 400;

/// Something that is still to be printed.
enum Piece {
    Text(String),
    Formula(Id),
}

/// The top of a formula: a text with a `{}` for each operand.
struct Template {
    text: String,
    operands: Vec<Id>,
}

impl Template {
    fn new(text: impl Into<String>, operands: &[Id]) -> Self {
        Self {
            text: text.into(),
            operands: operands.to_vec(),
        }
    }

    /// `operands` with `connective` between them, and in brackets within another formula.
    fn infix(connective: &str, operands: impl IntoIterator<Item = Id>, nesting: Nesting) -> Self {
        // Each operand takes a byte at least, so no later one could be printed.
        let operands: Vec<Id> = operands.into_iter().take(MAX_SHOWN_BYTES).collect();
        let text = vec!["{}"; operands.len()].join(connective);
        let text = match nesting {
            Nesting::Whole => text,
            Nesting::Operand => format!("({text})"),
        };
        Self { text, operands }
    }

    /// Pushes the pieces, so that the leftmost is on top of `stack`.
    fn push_onto(mut self, stack: &mut Vec<Piece>) {
        // Splitting from the right leaves any braces in a name at the front as text.
        for fragment in self.text.rsplitn(self.operands.len() + 1, "{}") {
            stack.push(Piece::Text(fragment.into()));
            if let Some(operand) = self.operands.pop() {
                stack.push(Piece::Formula(operand));
            }
        }
    }
}

impl<K> Dag<K> {
    /// `formula` as text, cut short if it is long.
    ///
    /// `show_own` is given an operator of the logic's own, and whether it is asserted or negated.
    /// It returns a text, and the formulas that replace the `{}`s in that text.
    pub fn show(&self, formula: Id, show_own: impl Fn(&K, bool) -> (String, Vec<Id>)) -> String {
        let mut text = String::new();
        let mut stack = vec![Piece::Formula(formula)];
        while let Some(piece) = stack.pop() {
            if text.len() > MAX_SHOWN_BYTES {
                return text + "…";
            }
            match piece {
                Piece::Text(fragment) => text += &fragment,
                Piece::Formula(part) => {
                    let nesting = if part == formula {
                        Nesting::Whole
                    } else {
                        Nesting::Operand
                    };
                    match self.source(part, nesting) {
                        Some(source) => text += &source,
                        None => self
                            .template(part, nesting, &show_own)
                            .push_onto(&mut stack),
                    }
                }
            }
        }
        text
    }

    fn template(
        &self,
        formula: Id,
        nesting: Nesting,
        show_own: impl Fn(&K, bool) -> (String, Vec<Id>),
    ) -> Template {
        match self.view(formula) {
            View::Constant(value) => Template::new(value.to_string(), &[]),
            View::Atom(name, true) => Template::new(name.to_string(), &[]),
            View::Atom(name, false) => Template::new(format!("!{name}"), &[]),
            View::And(operands) => Template::infix(" & ", operands.iter().copied(), nesting),
            View::NotAnd(operands) => {
                Template::infix(" | ", operands.iter().map(|&operand| !operand), nesting)
            }
            View::Next(operand) => Template::new("X {}", &[operand]),
            View::Until(Id::TRUE, goal) => Template::new("F {}", &[goal]),
            View::Until(hold, goal) => Template::infix(" U ", [hold, goal], nesting),
            View::Release(Id::FALSE, invariant) => Template::new("G {}", &[invariant]),
            View::Release(trigger, invariant) => {
                Template::infix(" R ", [trigger, invariant], nesting)
            }
            View::Postponed(eventuality, true) => Template::new("postponed[{}]", &[eventuality]),
            View::Postponed(eventuality, false) => Template::new("!postponed[{}]", &[eventuality]),
            View::Own(operator, sign) => {
                let (text, operands) = show_own(operator, sign);
                Template { text, operands }
            }
        }
    }
}
