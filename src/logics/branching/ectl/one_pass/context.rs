//! The β⁺ rules (Figures 7 and 14).
//!
//! If `Σ, Q(a U b, Π)` has a model, it has one in which `Σ` does not come back before `b`: else the
//! part in between could be cut out, or for `A` repeated for ever. So the postponing branch may
//! add `¬Σ`, the outer context, to `a`. The argument needs `Π` to be as true or as false after the
//! cut as before, which restricts where the rules apply.

use super::rules::{Quantified, Rule};
use crate::dag::{FormulaSet, Id, View};
use crate::logics::branching::ectl::operator::{Formulas, Operator};

/// A basic path formula, as the β⁺ rules see it.
#[derive(Clone, Copy)]
enum Basic {
    Next,
    /// `hold U (goal & F then)`
    Until {
        hold: Id,
        goal: Id,
        then: Id,
    },
    /// `G (a | G b)`
    Always(Id, Id),
    /// `G F a`
    Recurs(Id),
    /// `F G a`
    Stabilises(Id),
}

/// A formula that a β⁺ rule applies to.
pub(super) struct Selectable {
    pub(super) formula: Id,
    quantified: Quantified,
    /// Its eventualities without their contexts, which stay the same from variant to variant.
    pub(super) identity: (bool, FormulaSet),
    /// Of the highest priority (Definition 24): it cannot stay on a loop.
    pub(super) is_urgent: bool,
}

impl Formulas {
    fn basic(&self, member: Id) -> Basic {
        match self.view(member) {
            View::Own(&Operator::Until { hold, goal, then }, true) => {
                Basic::Until { hold, goal, then }
            }
            View::Own(&Operator::Until { goal, then, .. }, false) => Basic::Always(!goal, !then),
            View::Own(&Operator::Recurs(state), true) => Basic::Recurs(state),
            View::Own(&Operator::Recurs(state), false) => Basic::Stabilises(!state),
            _ => Basic::Next,
        }
    }

    pub(super) fn selectable(&mut self, formula: Id) -> Option<Selectable> {
        let quantified = self.quantified(formula)?;
        let basics: Vec<Basic> = quantified
            .members
            .iter()
            .map(|&member| self.basic(member))
            .collect();
        let count = |test: fn(&Basic) -> bool| basics.iter().filter(|basic| test(basic)).count();
        // A cut would lose an `X a` under `E`, or under `A` the memory that an unmarked until has had its goal.
        let (is_applicable, is_urgent) = match quantified.is_universal {
            true => (
                count(|basic| matches!(basic, Basic::Until { then, .. } if *then != Id::TRUE)) < 2,
                count(|basic| matches!(basic, Basic::Until { .. })) == basics.len(),
            ),
            false => (
                count(|basic| matches!(basic, Basic::Next)) == 0,
                count(|basic| matches!(basic, Basic::Until { .. } | Basic::Stabilises(_))) > 0,
            ),
        };
        let eventuality = |(&member, basic): (&Id, Basic)| match basic {
            Basic::Until { goal, then, .. } => Some(self.until_then(Id::TRUE, goal, then)),
            Basic::Recurs(_) | Basic::Stabilises(_) => Some(member),
            Basic::Next | Basic::Always(..) => None,
        };
        let eventualities: FormulaSet = quantified
            .members
            .iter()
            .zip(basics)
            .filter_map(eventuality)
            .collect();
        (is_applicable && !eventualities.is_empty()).then_some(Selectable {
            formula,
            identity: (quantified.is_universal, eventualities),
            quantified,
            is_urgent,
        })
    }

    /// `¬Σ`, without the formulas that hold in all later states anyway (section 5).
    fn negated_context(&mut self, selected: Id, uniform: &FormulaSet) -> Id {
        let lasts = |member: &Id| {
            matches!(
                self.basic(*member),
                Basic::Always(..) | Basic::Recurs(_) | Basic::Stabilises(_)
            )
        };
        let is_invariant = |formula| {
            self.quantified(formula)
                .is_some_and(|own| own.is_universal && own.members.iter().all(lasts))
        };
        let context: Vec<Id> = uniform
            .iter()
            .filter(|&formula| formula != selected && !is_invariant(formula))
            .collect();
        !self.and(context)
    }

    /// The β⁺ rule for `selected`, and for each branch the eventuality that stays marked.
    pub(super) fn beta_plus(
        &mut self,
        selected: &Selectable,
        uniform: &FormulaSet,
    ) -> (Rule, Vec<Option<Id>>) {
        let outer = self.negated_context(selected.formula, uniform);
        let mut quantified = selected.quantified.clone();
        let mut beside = Vec::new();
        // (Q□◇) comes first. Under `E` it waits until the last round of eventualities is met.
        if quantified.is_universal || !selected.is_urgent {
            for member in selected.quantified.members.iter().copied() {
                if let Basic::Recurs(state) = self.basic(member) {
                    quantified
                        .members
                        .retain(|&own| own != member || !quantified.is_universal);
                    quantified.members.push(self.eventually(state));
                    beside = if quantified.is_universal {
                        vec![selected.formula]
                    } else {
                        vec![]
                    };
                }
            }
        }
        let rank = |member: &Id| match self.basic(*member) {
            Basic::Until { then, .. } => Some(u8::from(then == Id::TRUE)),
            Basic::Stabilises(_) => Some(2),
            _ => None,
        };
        let mut eventualities: Vec<Id> = quantified
            .members
            .iter()
            .copied()
            .filter(|member| rank(member).is_some())
            .collect();
        eventualities.sort_by_key(|member| (rank(member), std::cmp::Reverse(*member)));
        eventualities.truncate(if quantified.is_universal {
            1
        } else {
            usize::MAX
        });

        let mut name = "EUσ□⁺";
        let mut now = Vec::new();
        let mut later = Vec::new();
        for member in eventualities {
            let inner = if quantified.is_universal {
                self.inner_context(&quantified, member)
            } else {
                Id::FALSE
            };
            let context = self.or([outer, inner]);
            if let Basic::Until { hold, goal, then } = self.basic(member) {
                let rest = self.eventually(then);
                let conjuncts = self.conjuncts(hold).union(&self.conjuncts(context));
                let stronger = self.and(conjuncts.iter());
                let variant = self.until_then(stronger, goal, then);
                let stepped = self.stepped(variant);
                now.push((
                    vec![goal, quantified.replacing(self, member, &[rest])],
                    None,
                ));
                later.push((
                    vec![hold, quantified.replacing(self, member, &[stepped])],
                    Some(variant),
                ));
                later.extend(
                    quantified
                        .is_universal
                        .then(|| (vec![quantified.replacing(self, member, &[])], None)),
                );
                name = quantified.name("AUσ⁺", name);
            } else if let Basic::Stabilises(state) = self.basic(member) {
                // The variant `context U G a` is `G (context | G a) & F G a`.
                let context = if quantified.is_universal {
                    self.or([context, state])
                } else {
                    context
                };
                let parts = [!self.until_then(Id::TRUE, !context, !state), member]
                    .map(|part| self.stepped(part));
                let always = self.always(state);
                let variant = self.and(parts);
                now.push((vec![quantified.replacing(self, member, &[always])], None));
                later.push((
                    vec![quantified.replacing(self, member, &[variant])],
                    Some(member),
                ));
                name = quantified.name("A◇□⁺", name);
            }
        }
        let (branches, marks) = now
            .into_iter()
            .chain(later)
            .map(|(formulas, mark)| ([formulas, beside.clone()].concat(), mark))
            .unzip();
        (Rule { name, branches }, marks)
    }

    /// φ_Π of Definition 19: true wherever a path could still meet another member by looping.
    fn inner_context(&mut self, quantified: &Quantified, marked: Id) -> Id {
        let excuses = |&member: &Id| match self.basic(member) {
            Basic::Always(a, b) => vec![a, b],
            Basic::Stabilises(state) if member != marked => vec![state],
            _ => vec![],
        };
        let disjuncts: Vec<Id> = quantified.members.iter().flat_map(excuses).collect();
        self.or(disjuncts)
    }
}

impl Selectable {
    pub(super) fn has(&self, member: Id) -> bool {
        self.quantified.members.contains(&member)
    }
}
