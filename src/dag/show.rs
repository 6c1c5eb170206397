//! Formulas of a [`Dag`] as text, for explanations.

use super::{Dag, Id, View};

/// A piece of the text of a formula.
enum Piece {
    Text(String),
    Formula(Id),
}

/// Longer formulas are cut short: an explanation names them, it need not parse.
const LONGEST: usize = 400;

impl<K> Dag<K> {
    /// `formula` as text. For an operator of the logic's own, asserted or negated, `own` gives
    /// a text and the formulas that take the places of its `{}`s.
    pub fn show(&self, formula: Id, own: impl Fn(&K, bool) -> (String, Vec<Id>)) -> String {
        let mut text = String::new();
        let mut pieces = vec![Piece::Formula(formula)];
        while let Some(piece) = pieces.pop() {
            let part = match piece {
                _ if text.len() > LONGEST => return text + "…",
                Piece::Text(part) => {
                    text += &part;
                    continue;
                }
                Piece::Formula(part) => part,
            };
            if let Some(source) = self.source(part, part == formula) {
                text += &source;
                continue;
            }
            let bracket = |pattern: String| {
                if part == formula {
                    pattern
                } else {
                    format!("({pattern})")
                }
            };
            let chain = |operands: &[Id], joint: &str, sign| {
                let operands: Vec<Id> = operands
                    .iter()
                    .take(LONGEST)
                    .map(|operand| operand.signed(sign))
                    .collect();
                (bracket(vec!["{}"; operands.len()].join(joint)), operands)
            };
            let (pattern, operands) = match self.view(part) {
                View::Constant(value) => (value.to_string(), vec![]),
                View::Atom(name, sign) => {
                    (format!("{}{name}", if sign { "" } else { "!" }), vec![])
                }
                View::And(operands) => chain(operands, " & ", true),
                View::NotAnd(operands) => chain(operands, " | ", false),
                View::Next(operand) => ("X {}".into(), vec![operand]),
                View::Until(Id::TRUE, goal) => ("F {}".into(), vec![goal]),
                View::Until(hold, goal) => (bracket("{} U {}".into()), vec![hold, goal]),
                View::Release(Id::FALSE, invariant) => ("G {}".into(), vec![invariant]),
                View::Release(trigger, invariant) => {
                    (bracket("{} R {}".into()), vec![trigger, invariant])
                }
                View::Postponed(eventuality, true) => ("postponed[{}]".into(), vec![eventuality]),
                View::Postponed(eventuality, false) => ("!postponed[{}]".into(), vec![eventuality]),
                View::Own(operator, sign) => own(operator, sign),
            };
            // From the right, so that braces in a name at the front stay text.
            let mut operands = operands;
            for fragment in pattern.rsplitn(operands.len() + 1, "{}") {
                pieces.push(Piece::Text(fragment.into()));
                pieces.extend(operands.pop().map(Piece::Formula));
            }
        }
        text
    }
}
