//! The α and β rules for sentences, and sentences as text.

use super::types::Types;
use super::{FirstOrderRule, Kind, Temporalisation};
use crate::dag::{Id, View};
use crate::saturation::Expansion;

/// Named objects live among the sentences, since names are rigid.
pub(super) fn expand<R: FirstOrderRule>(types: &mut Types<R>, objects: usize, sentence: Id) -> Expansion {
    let Types { formulas, rule, .. } = types;
    let (object, formula) = match formulas.as_kind(sentence) {
        Some((&Kind::Holds(inner), sign)) => return Expansion::alpha("surrogate", [inner.signed(sign)]).kept(),
        Some((&Kind::Everyone(formula), true)) => {
            return Expansion::alpha("∀", (0..objects).map(|object| formulas.of(object, formula))).kept();
        }
        Some((&Kind::Cut(inner), true)) => return Expansion::beta("cut", [inner, !inner]),
        Some((&Kind::Of(object, formula), sign)) => (object, formula.signed(sign)),
        _ => return formulas.expand(sentence),
    };
    let lifted = match formulas.view(formula) {
        View::Next(operand) => {
            let operand = formulas.of(object, operand);
            formulas.next(operand)
        }
        View::Until(a, b) | View::Release(a, b) => {
            let [a, b] = [a, b].map(|operand| formulas.of(object, operand.signed(formula.is_positive())));
            formulas.until(a, b).signed(formula.is_positive())
        }
        View::Own(..) => {
            let mut expansion = rule.expand(formulas, formula).map(|part| formulas.of(object, part));
            expansion.parts.extend(rule.consequences(formulas, object, formula));
            return expansion;
        }
        _ => return formulas.expand(formula).map(|part| formulas.of(object, part)),
    };
    Expansion::alpha("rigid", [lifted])
}

impl<R: FirstOrderRule> Temporalisation<R> {
    pub(super) fn text(&self, formula: Id) -> String {
        self.types.formulas.show(formula, |super::Operator(kind), sign| {
            let not = if sign { "" } else { "!" };
            match *kind {
                Kind::Rule(ref operator) => self.types.rule.show(operator, sign),
                Kind::Everyone(inner) => {
                    (if sign { "everyone[{}]" } else { "someone[{}]" }.into(), vec![inner.signed(sign)])
                }
                Kind::Of(object, inner) => (format!("({} : {{}})", self.objects[object]), vec![inner.signed(sign)]),
                Kind::Related(ref role, from, to) => {
                    (format!("{not}{role}({}, {})", self.objects[from], self.objects[to]), vec![])
                }
                Kind::Holds(sentence) => ("{}".into(), vec![sentence.signed(sign)]),
                Kind::Someone(cube) => {
                    let cube: Vec<Id> = self.cubes.set(cube).iter().collect();
                    (
                        format!("{}[{}]", if sign { "someone" } else { "nobody" }, vec!["{}"; cube.len()].join(", ")),
                        cube,
                    )
                }
                Kind::Owed(until) => (format!("{not}owed[{{}}]"), vec![until]),
                Kind::Owing => (format!("{not}postponed[an until that someone owes]"), vec![]),
                Kind::Cut(inner) => (format!("{not}cut[{{}}]"), vec![inner]),
                Kind::Entry(_) | Kind::Continues(_) | Kind::Newcomer | Kind::Tuple => (format!("{not}mark"), vec![]),
            }
        })
    }
}
