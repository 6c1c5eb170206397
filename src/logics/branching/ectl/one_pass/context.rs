//! The β⁺ rules (Figures 7 and 14), which use the context of an eventuality to force it.
//!
//! If `Σ, Q(a U b, Π)` has a model, it has one in which `Σ` does not come back before `b`:
//! otherwise the part in between could be cut out, or for `A` repeated for ever. So the postponing
//! branch may add `¬Σ`, the outer context, to `a`. The argument needs `Π` to have the same truth
//! value after the cut as before, which restricts where the rules apply.

use super::rules::{Quantified, Rule};
use crate::dag::{FormulaSet, Id, View};
use crate::logics::branching::ectl::operator::{Formulas, Operator};
use std::cmp::Reverse;

/// A basic path formula, as the β⁺ rules see it.
#[derive(Clone, Copy)]
enum Basic {
    /// `X a`
    Next,
    /// `hold U (goal & F then)`
    Until { hold: Id, goal: Id, then: Id },
    /// `G (a | G b)`
    Always(Id, Id),
    /// `G F a`
    Recurs(Id),
    /// `F G a`
    Persists(Id),
}

/// The kinds of eventuality that a β⁺ rule takes, in the order in which it takes them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Eventuality {
    /// `a U (b & F c)`
    NestedUntil,
    /// `a U b`
    Until,
    /// `F G a`
    Persistence,
}

impl Basic {
    fn eventuality(self) -> Option<Eventuality> {
        match self {
            Self::Until { then: Id::TRUE, .. } => Some(Eventuality::Until),
            Self::Until { .. } => Some(Eventuality::NestedUntil),
            Self::Persists(_) => Some(Eventuality::Persistence),
            Self::Next | Self::Always(..) | Self::Recurs(_) => None,
        }
    }

    /// Whether the formula holds on every suffix of a path on which it holds.
    fn is_lasting(self) -> bool {
        matches!(self, Self::Always(..) | Self::Recurs(_) | Self::Persists(_))
    }
}

/// What a selectable formula has in common with its next-step variants.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct SelectionKey {
    is_universal: bool,
    /// The eventualities of the formula, without their contexts.
    eventualities: FormulaSet,
}

/// A formula that a β⁺ rule applies to.
pub(super) struct Selectable {
    pub(super) formula: Id,
    quantified: Quantified,
    pub(super) key: SelectionKey,
    /// Whether it has the highest priority (Definition 24), because it cannot stay on a loop.
    pub(super) is_urgent: bool,
}

impl Selectable {
    pub(super) fn has(&self, member: Id) -> bool {
        self.quantified.members.contains(&member)
    }
}

/// A rule, with the eventuality that is marked on each of its branches.
pub(super) struct MarkedRule {
    pub(super) rule: Rule,
    pub(super) marks: Vec<Option<Id>>,
}

/// A branch of a β⁺ rule.
struct MarkedBranch {
    conclusions: Vec<Id>,
    marked: Option<Id>,
}

/// The branches of a β⁺ rule so far.
#[derive(Default)]
struct Branches {
    /// The branches that fulfil an eventuality in the present state. They are tried first.
    fulfilling: Vec<Vec<Id>>,
    others: Vec<MarkedBranch>,
}

impl Branches {
    /// The rule with these branches. Each branch also gets the formula `repeated`, if there is one.
    fn into_rule(self, name: &'static str, repeated: Option<Id>) -> MarkedRule {
        let mut marks = vec![None; self.fulfilling.len()];
        let mut branches = self.fulfilling;
        for branch in self.others {
            branches.push(branch.conclusions);
            marks.push(branch.marked);
        }
        if let Some(repeated) = repeated {
            for conclusions in &mut branches {
                conclusions.push(repeated);
            }
        }
        let rule = Rule { name, branches };
        MarkedRule { rule, marks }
    }
}

impl Formulas {
    fn basic(&self, member: Id) -> Basic {
        match self.view(member) {
            View::Own(&Operator::Until { hold, goal, then }, true) => {
                Basic::Until { hold, goal, then }
            }
            View::Own(&Operator::Until { goal, then, .. }, false) => Basic::Always(!goal, !then),
            View::Own(&Operator::Recurs(state), true) => Basic::Recurs(state),
            View::Own(&Operator::Recurs(state), false) => Basic::Persists(!state),
            _ => Basic::Next,
        }
    }

    /// `formula` as a candidate for selection, if a β⁺ rule applies to it.
    pub(super) fn selectable(&mut self, formula: Id) -> Option<Selectable> {
        let quantified = self.quantified(formula)?;
        let mut eventualities = FormulaSet::new();
        let mut has_next = false;
        let mut has_persistence = false;
        let mut untils = 0;
        let mut nested_untils = 0;
        for &member in &quantified.members {
            match self.basic(member) {
                Basic::Next => has_next = true,
                Basic::Until { goal, then, .. } => {
                    untils += 1;
                    if then != Id::TRUE {
                        nested_untils += 1;
                    }
                    eventualities.insert(self.until_then(Id::TRUE, goal, then));
                }
                Basic::Always(..) => {}
                Basic::Recurs(_) => eventualities.insert(member),
                Basic::Persists(_) => {
                    has_persistence = true;
                    eventualities.insert(member);
                }
            }
        }
        // Under `A`, a cut would lose the memory that an unmarked nested until has had its goal.
        // Under `E`, it would lose an `X a`.
        let is_universal = quantified.is_universal;
        let allows_cut = if is_universal {
            nested_untils < 2
        } else {
            !has_next
        };
        if !allows_cut || eventualities.is_empty() {
            return None;
        }
        let is_urgent = if is_universal {
            untils == quantified.members.len()
        } else {
            untils > 0 || has_persistence
        };
        Some(Selectable {
            formula,
            quantified,
            key: SelectionKey {
                is_universal,
                eventualities,
            },
            is_urgent,
        })
    }

    /// `¬Σ`, without the formulas that hold in all later states anyway (section 5).
    fn outer_context(&mut self, selected: Id, uniform: &FormulaSet) -> Id {
        let context: Vec<Id> = uniform
            .iter()
            .filter(|&formula| formula != selected && !self.is_invariant(formula))
            .collect();
        !self.and(context)
    }

    /// Whether `formula` is an `A Π` that holds in all later states once it holds.
    fn is_invariant(&self, formula: Id) -> bool {
        let Some(quantified) = self.quantified(formula) else {
            return false;
        };
        let is_lasting = |&member: &Id| self.basic(member).is_lasting();
        quantified.is_universal && quantified.members.iter().all(is_lasting)
    }

    /// φ_Π of Definition 19. It is true wherever a path could still meet a member other than
    /// `marked` by looping.
    fn inner_context(&mut self, quantified: &Quantified, marked: Id) -> Id {
        let mut disjuncts = Vec::new();
        for &member in &quantified.members {
            match self.basic(member) {
                Basic::Always(a, b) => disjuncts.extend([a, b]),
                Basic::Persists(state) if member != marked => disjuncts.push(state),
                _ => {}
            }
        }
        self.or(disjuncts)
    }

    /// The β⁺ rule for `selected`, which is a member of `uniform`.
    pub(super) fn beta_plus(&mut self, selected: &Selectable, uniform: &FormulaSet) -> MarkedRule {
        debug_assert!(uniform.contains(selected.formula));
        let outer = self.outer_context(selected.formula, uniform);
        let is_universal = selected.quantified.is_universal;
        let mut quantified = selected.quantified.clone();
        let mut repeated = None;
        // (Q□◇) comes first, and makes `F a` of `G F a`. Under `E` it waits until the last round of
        // eventualities is met. Under `A` the selected formula stays beside the result.
        if is_universal || !selected.is_urgent {
            for &member in &selected.quantified.members {
                let Basic::Recurs(state) = self.basic(member) else {
                    continue;
                };
                if is_universal {
                    quantified.members.retain(|&other| other != member);
                    repeated = Some(selected.formula);
                }
                quantified.members.push(self.eventually(state));
            }
        }

        let mut name = "EUσ□⁺";
        let mut branches = Branches::default();
        for member in self.eventualities_to_force(&quantified) {
            let inner = if is_universal {
                self.inner_context(&quantified, member)
            } else {
                Id::FALSE
            };
            let context = self.or([outer, inner]);
            let universal_name = match self.basic(member) {
                Basic::Persists(_) => {
                    self.force_persistence(&quantified, member, context, &mut branches);
                    "A◇□⁺"
                }
                _ => {
                    self.force_until(&quantified, member, context, &mut branches);
                    "AUσ⁺"
                }
            };
            name = quantified.name(universal_name, name);
        }
        branches.into_rule(name, repeated)
    }

    /// The members that get branches of their own: every eventuality under `E`, and one under `A`.
    fn eventualities_to_force(&self, quantified: &Quantified) -> Vec<Id> {
        let kind = |member| self.basic(member).eventuality();
        let mut eventualities = quantified.members.clone();
        eventualities.retain(|&member| kind(member).is_some());
        eventualities.sort_by_key(|&member| (kind(member), Reverse(member)));
        if quantified.is_universal {
            eventualities.truncate(1);
        }
        eventualities
    }

    /// Adds the branches for the until `member`. Its next-step variant must hold `context` too.
    fn force_until(
        &mut self,
        quantified: &Quantified,
        member: Id,
        context: Id,
        branches: &mut Branches,
    ) {
        let Basic::Until { hold, goal, then } = self.basic(member) else {
            unreachable!("the member is an until")
        };
        let rest = self.eventually(then);
        let conjuncts = self.conjuncts(hold).union(&self.conjuncts(context));
        let stronger_hold = self.and(conjuncts.iter());
        let variant = self.until_then(stronger_hold, goal, then);
        let stepped = self.stepped(variant);
        let fulfilled = quantified.replacing(self, member, &[rest]);
        branches.fulfilling.push(vec![goal, fulfilled]);
        branches.others.push(MarkedBranch {
            conclusions: vec![hold, quantified.replacing(self, member, &[stepped])],
            marked: Some(variant),
        });
        // Under `A` the until may also fail, which leaves the paths to the other members.
        if quantified.is_universal {
            branches.others.push(MarkedBranch {
                conclusions: vec![quantified.replacing(self, member, &[])],
                marked: None,
            });
        }
    }

    /// Adds the branches for `member`, which is `F G a`. Its next-step variant is `context U G a`,
    /// which is written `G (context | G a) & F G a`.
    fn force_persistence(
        &mut self,
        quantified: &Quantified,
        member: Id,
        mut context: Id,
        branches: &mut Branches,
    ) {
        let Basic::Persists(state) = self.basic(member) else {
            unreachable!("the member is an `F G`")
        };
        if quantified.is_universal {
            context = self.or([context, state]);
        }
        let parts = [self.weak_until_always(context, state), member].map(|part| self.stepped(part));
        let always = self.always(state);
        let variant = self.and(parts);
        let fulfilled = quantified.replacing(self, member, &[always]);
        branches.fulfilling.push(vec![fulfilled]);
        branches.others.push(MarkedBranch {
            conclusions: vec![quantified.replacing(self, member, &[variant])],
            marked: Some(member),
        });
    }
}
