//! The α and β rules for sentences.
//!
//! Names are rigid, so what holds of a named object is a sentence too. The type of a named object
//! is therefore saturated here, and not by the inner tableau.

use super::absorption::Trigger;
use super::lower::Abox;
use super::types::Types;
use super::{FirstOrderRule, Kind, Operator};
use crate::dag::{Id, View};
use crate::sat::Expansion;

pub(super) fn expand_sentence<R: FirstOrderRule>(
    sentence: Id,
    types: &mut Types<R>,
    abox: &Abox,
) -> Expansion {
    if let Some(equivalent) = types.apply_barcan(sentence) {
        return Expansion::alpha("Barcan", [equivalent]);
    }
    let formulas = &mut types.formulas;
    match formulas.as_kind(sentence) {
        Some((&Kind::Holds(inner), sign)) => {
            Expansion::alpha("surrogate", [inner.signed(sign)]).kept()
        }
        Some((&Kind::Everyone(body), true)) => {
            let instances = (0..abox.objects.len()).map(|object| formulas.of(object, body));
            Expansion::alpha("∀", instances).kept()
        }
        Some((&Kind::Related(ref role, from, _), true)) => {
            let trigger = Trigger::Relation(role.clone());
            let axioms = types.triggers.fire(trigger, formulas);
            let instances = axioms.into_iter().map(|axiom| formulas.of(from, axiom));
            Expansion::alpha("axiom", instances).kept()
        }
        Some((&Kind::Cut(inner), true)) => Expansion::beta("cut", [inner, !inner]),
        Some((&Kind::Of(object, formula), sign)) => {
            types.expand_for_object(object, formula.signed(sign))
        }
        _ => formulas.expand(sentence),
    }
}

impl<R: FirstOrderRule> Types<R> {
    /// The rule for the sentence that `object` satisfies `formula`.
    fn expand_for_object(&mut self, object: usize, formula: Id) -> Expansion {
        let formulas = &mut self.formulas;
        let rule = &mut self.rule;
        match formulas.view(formula) {
            View::Next(operand) => {
                let operand = formulas.of(object, operand);
                Expansion::alpha("rigid", [formulas.next(operand)])
            }
            View::Until(hold, goal) => {
                let hold = formulas.of(object, hold);
                let goal = formulas.of(object, goal);
                Expansion::alpha("rigid", [formulas.until(hold, goal)])
            }
            View::Release(trigger, invariant) => {
                let trigger = formulas.of(object, trigger);
                let invariant = formulas.of(object, invariant);
                Expansion::alpha("rigid", [formulas.release(trigger, invariant)])
            }
            View::Own(Operator(Kind::Selector(_)), _) => Expansion::elementary(),
            View::Own(..) => {
                let expansion = rule.expand(formulas, formula);
                let expansion = self.triggers.add_axioms(expansion, formula, formulas, rule);
                let mut expansion = expansion.map(|part| formulas.of(object, part));
                let consequences = rule.consequences(formulas, object, formula);
                expansion.parts.extend(consequences);
                expansion
            }
            _ => {
                let expansion = formulas.expand(formula);
                let expansion = self.triggers.add_axioms(expansion, formula, formulas, rule);
                expansion.map(|part| formulas.of(object, part))
            }
        }
    }

    /// An equivalent of `sentence` with its `X` and `G` conjuncts outside the quantifier, if it has
    /// such conjuncts.
    ///
    /// In a constant domain `forall x. X a` is `X forall x. a`, and likewise with `G`. No type need
    /// carry the formula then.
    fn apply_barcan(&mut self, sentence: Id) -> Option<Id> {
        if !self.uses_barcan {
            return None;
        }
        let formulas = &mut self.formulas;
        let (&Kind::Everyone(body), sign) = formulas.as_kind(sentence)? else {
            return None;
        };
        let is_movable = |&conjunct: &Id| {
            matches!(
                formulas.view(conjunct),
                View::Next(_) | View::Release(Id::FALSE, _)
            )
        };
        let conjuncts = formulas.nested_conjuncts(body);
        let (movable, others): (Vec<Id>, Vec<Id>) = conjuncts.into_iter().partition(is_movable);
        if movable.is_empty() {
            return None;
        }
        let rest = formulas.and(others);
        let mut parts = vec![formulas.everyone(rest)];
        for conjunct in movable {
            let moved = match formulas.view(conjunct) {
                View::Next(operand) => {
                    let universal = formulas.everyone(operand);
                    formulas.next(universal)
                }
                View::Release(_, invariant) => {
                    let universal = formulas.everyone(invariant);
                    formulas.release(Id::FALSE, universal)
                }
                _ => unreachable!("only `X` and `G` are moved"),
            };
            parts.push(moved);
        }
        Some(formulas.and(parts).signed(sign))
    }
}
