//! The α and β rules for sentences, and sentences as text.

use super::absorption::Trigger;
use super::types::Types;
use super::{FirstOrderRule, Kind, Temporalisation};
use crate::calculus::{Internal, ProofTerm};
use crate::dag::{Id, View};
use crate::proof;
use crate::sat::Expansion;

/// Named objects live among the sentences, since names are rigid.
pub(super) fn expand<R: FirstOrderRule>(
    types: &mut Types<R>,
    objects: usize,
    sentence: Id,
) -> Expansion {
    if let Some(equivalent) = types.with_time_outside(sentence) {
        return Expansion::alpha("Barcan", [equivalent]);
    }
    let Types {
        formulas,
        rule,
        triggers,
        ..
    } = types;
    let (object, formula) = match formulas.as_kind(sentence) {
        Some((&Kind::Holds(inner), sign)) => {
            return Expansion::alpha("surrogate", [inner.signed(sign)]).kept();
        }
        Some((&Kind::Everyone(formula), true)) => {
            return Expansion::alpha("∀", (0..objects).map(|object| formulas.of(object, formula)))
                .kept();
        }
        Some((&Kind::Related(ref role, from, _), true)) => {
            let axioms = triggers.fire(Trigger::Relation(role.clone()), formulas);
            return Expansion::alpha(
                "axiom",
                axioms.into_iter().map(|axiom| formulas.of(from, axiom)),
            )
            .kept();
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
            let [a, b] =
                [a, b].map(|operand| formulas.of(object, operand.signed(formula.is_positive())));
            formulas.until(a, b).signed(formula.is_positive())
        }
        View::Own(super::Operator(Kind::Governed(_)), _) => return Expansion::elementary(),
        View::Own(..) => {
            let expansion =
                triggers.extend(rule.expand(formulas, formula), formula, formulas, rule);
            let mut expansion = expansion.map(|part| formulas.of(object, part));
            expansion
                .parts
                .extend(rule.consequences(formulas, object, formula));
            return expansion;
        }
        _ => {
            return triggers
                .extend(formulas.expand(formula), formula, formulas, rule)
                .map(|part| formulas.of(object, part));
        }
    };
    Expansion::alpha("rigid", [lifted])
}

impl<R: FirstOrderRule> Types<R> {
    /// In a constant domain `forall x. X a` is `X forall x. a`, and likewise with `G`. So no type need carry it.
    fn with_time_outside(&mut self, sentence: Id) -> Option<Id> {
        let formulas = &mut self.formulas;
        let (&Kind::Everyone(body), sign) = formulas.as_kind(sentence).filter(|_| self.commutes)?
        else {
            return None;
        };
        let is_temporal = |&conjunct: &Id| {
            matches!(
                formulas.view(conjunct),
                View::Next(_) | View::Release(Id::FALSE, _)
            )
        };
        let (temporal, others): (Vec<Id>, Vec<Id>) = formulas
            .disjuncts(!body)
            .into_iter()
            .map(|denial| !denial)
            .partition(is_temporal);
        if temporal.is_empty() {
            return None;
        }
        let rest = formulas.and(others);
        let mut parts = vec![formulas.everyone(rest)];
        for conjunct in temporal {
            let (View::Next(operand) | View::Release(_, operand)) = formulas.view(conjunct) else {
                continue;
            };
            let is_next = matches!(formulas.view(conjunct), View::Next(_));
            let inner = formulas.everyone(operand);
            parts.push(if is_next {
                formulas.next(inner)
            } else {
                formulas.release(Id::FALSE, inner)
            });
        }
        Some(formulas.and(parts).signed(sign))
    }
}

impl<R: FirstOrderRule> Temporalisation<R> {
    /// Individuals that come, go on and owe something have no sense, so a refutation that needs them has no proof.
    pub(super) fn sentence_sense(&self, formula: Id) -> Option<ProofTerm> {
        let kind = match self.types.formulas.proof_term(formula) {
            Ok(term) => return Some(term),
            Err(super::Operator(kind)) => kind,
        };
        let name = |object: usize| self.names.objects[object].clone();
        Some(match *kind {
            Kind::Rule(ref operator) => self.types.rule.proof_term(Internal, operator)?,
            Kind::Everyone(inner) => ProofTerm::new(proof::Operator::Everywhere, [inner]),
            Kind::Of(object, inner) => {
                ProofTerm::new(proof::Operator::Object(name(object)), [inner])
            }
            Kind::Related(ref role, from, to) => ProofTerm::new(
                proof::Operator::Related(role.clone(), Box::new([name(from), name(to)])),
                [],
            ),
            Kind::Holds(sentence) => ProofTerm::Of(sentence),
            Kind::Someone(cube) => {
                let cube = ProofTerm::new(proof::Operator::And, self.cubes.set(cube).iter());
                !ProofTerm::Apply(proof::Operator::Everywhere, vec![!cube])
            }
            Kind::Cut(_) => ProofTerm::TRUE,
            _ => return None,
        })
    }

    pub(super) fn text(&self, formula: Id) -> String {
        self.types
            .formulas
            .show(formula, |super::Operator(kind), sign| {
                let not = if sign { "" } else { "!" };
                match *kind {
                    Kind::Rule(ref operator) => self.types.rule.show(operator, sign),
                    Kind::Everyone(inner) => (
                        if sign { "everyone[{}]" } else { "someone[{}]" }.into(),
                        vec![inner.signed(sign)],
                    ),
                    Kind::Of(object, inner) => (
                        format!("({} : {{}})", self.names.objects[object]),
                        vec![inner.signed(sign)],
                    ),
                    Kind::Related(ref role, from, to) => (
                        format!(
                            "{not}{role}({}, {})",
                            self.names.objects[from], self.names.objects[to]
                        ),
                        vec![],
                    ),
                    Kind::Holds(sentence) => ("{}".into(), vec![sentence.signed(sign)]),
                    Kind::Someone(cube) => {
                        let cube: Vec<Id> = self.cubes.set(cube).iter().collect();
                        (
                            format!(
                                "{}[{}]",
                                if sign { "someone" } else { "nobody" },
                                vec!["{}"; cube.len()].join(", ")
                            ),
                            cube,
                        )
                    }
                    Kind::Owed(until) => (format!("{not}owed[{{}}]"), vec![until]),
                    Kind::Owing => (
                        format!("{not}postponed[an until that someone owes]"),
                        vec![],
                    ),
                    Kind::Cut(inner) => (format!("{not}cut[{{}}]"), vec![inner]),
                    Kind::Governed(_) => (format!("{not}the axioms"), vec![]),
                    Kind::Entry(_) | Kind::Continues(_) | Kind::Newcomer | Kind::Tuple => {
                        (format!("{not}mark"), vec![])
                    }
                }
            })
    }
}
