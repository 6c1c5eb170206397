//! The clauses that hold by the definition of a formula's operator.

use super::table::{Clause, Literal, Operator, System, Table};

/// Collects clauses.
#[derive(Default)]
pub(super) struct Axioms(pub(super) Vec<Clause>);

impl Axioms {
    /// If all of `conditions` hold, so does one of `cases`.
    pub(super) fn add(&mut self, conditions: &[Literal], cases: &[Literal]) {
        let denials = conditions.iter().map(|&condition| !condition);
        self.0.push(Clause::of(
            &denials.chain(cases.iter().copied()).collect::<Vec<_>>(),
        ));
    }

    /// Under `conditions`, `a` holds just if `b` does.
    pub(super) fn equate(&mut self, conditions: &[Literal], a: Literal, b: Literal) {
        self.add(conditions, &[!a, b]);
        self.add(conditions, &[a, !b]);
    }
}

impl Table {
    /// The axioms about `subjects`: one formula that is not negated, and for an instance what it is taken at.
    pub(crate) fn axioms(&mut self, subjects: &[Literal]) -> Vec<Clause> {
        let mut axioms = Axioms::default();
        match *subjects {
            [formula, ..] if !formula.is_positive() => {}
            [formula] => {
                self.about_time(formula, &mut axioms);
                self.about_modalities(formula, &mut axioms);
                self.about_intervals(formula, &mut axioms);
            }
            [formula, assertion] => self.role_instance(formula, assertion, &mut axioms),
            [formula, c, d]
                if [c, d]
                    .iter()
                    .all(|&own| self.is_point(own) && own.is_positive()) =>
            {
                self.interval_instance(formula, (c, d), &mut axioms);
            }
            _ => {}
        }
        axioms.0
    }

    fn about_time(&mut self, f: Literal, axioms: &mut Axioms) {
        match self.view(f) {
            (Operator::True, _) => axioms.add(&[], &[f]),
            (Operator::And, operands) => {
                for &operand in operands.iter() {
                    axioms.add(&[f], &[operand]);
                }
                axioms.add(operands, &[f]);
            }
            (operator @ (Operator::Until | Operator::Since), &[hold, goal]) => {
                let again = match operator {
                    Operator::Until => [!self.last(), self.next(f)],
                    _ => [Literal::TRUE, self.add(Operator::Yesterday, &[f])],
                };
                axioms.add(&[goal], &[f]);
                axioms.add(&[hold, again[0], again[1]], &[f]);
                for part in [hold, again[0], again[1]] {
                    axioms.add(&[f], &[goal, part]);
                }
                if goal == Literal::FALSE {
                    axioms.add(&[f], &[]);
                }
            }
            (Operator::Yesterday, &[a]) => {
                let first = self.first();
                let opposite = self.add(Operator::Yesterday, &[!a]);
                axioms.add(&[f, first], &[]);
                axioms.equate(&[!first], f, !opposite);
                axioms.equate(&[!self.last()], self.next(f), a);
            }
            (Operator::First, _) => axioms.add(&[self.next(f)], &[self.last()]),
            _ => {}
        }
    }

    fn about_modalities(&mut self, f: Literal, axioms: &mut Axioms) {
        let (operator, operands) = self.view(f);
        let (operator, Some(&a)) = (operator.clone(), operands.last()) else {
            return;
        };
        match operator {
            Operator::Knows(_) if self.system == (System::Agents { is_reflexive: true }) => {
                axioms.add(&[f], &[a])
            }
            Operator::AllRelated(_) if a == Literal::TRUE => axioms.add(&[], &[f]),
            Operator::Necessarily | Operator::Everywhere | Operator::AllPaths => {
                axioms.add(&[f], &[a]);
                if self.is_shared(a) || (a.is_positive() && *self.view(a).0 == operator) {
                    axioms.add(&[a], &[f]);
                }
                if operator == Operator::AllPaths {
                    self.about_all_paths(f, a, axioms);
                }
            }
            Operator::Witness | Operator::Object(_) => {
                let all = if operator == Operator::Witness {
                    Operator::AllPaths
                } else {
                    Operator::Everywhere
                };
                axioms.add(&[self.add(all.clone(), &[a])], &[f]);
                axioms.add(&[self.add(all, &[!a])], &[!f]);
                if self.is_shared(a) {
                    axioms.equate(&[], f, a);
                }
                if let Operator::Object(_) = operator {
                    self.about_rigid_name(f, &operator, a, axioms);
                }
            }
            _ => {}
        }
    }

    /// `f` is `A path`.
    fn about_all_paths(&mut self, f: Literal, path: Literal, axioms: &mut Axioms) {
        axioms.add(&[self.lens(Operator::Witness, &[f], path)], &[f]);
        let on_all_paths = |table: &mut Self, path| table.add(Operator::AllPaths, &[path]);
        let again = |table: &mut Self| {
            let next = table.next(f);
            on_all_paths(table, next)
        };
        match (self.view(path), path.is_positive()) {
            ((Operator::And, conjuncts), true) => {
                let conjuncts = conjuncts.to_vec();
                for conjunct in conjuncts {
                    axioms.add(&[f], &[on_all_paths(self, conjunct)]);
                }
            }
            ((Operator::Until, &[_, goal]), true) if self.is_shared(goal) => {
                axioms.add(&[f], &[goal, again(self)])
            }
            ((Operator::Until, &[hold, goal]), false) if self.is_shared(hold) => {
                axioms.add(&[f], &[on_all_paths(self, !goal)]);
                axioms.add(&[f, hold], &[again(self)]);
            }
            _ => {}
        }
    }

    /// `f` says that `a` holds of `object`, which is one individual at all times.
    fn about_rigid_name(&mut self, f: Literal, object: &Operator, a: Literal, axioms: &mut Axioms) {
        if let ((operator @ (Operator::Next | Operator::Until), operands), true) =
            (self.view(a), a.is_positive())
        {
            let operator = operator.clone();
            let operands = operands.to_vec();
            let operands: Vec<Literal> = operands
                .into_iter()
                .map(|own| self.lens(object.clone(), &[], own))
                .collect();
            axioms.equate(&[], f, self.add(operator, &operands));
        }
    }

    /// From `a : forall r. C` and `r(a, b)` to `b : C`.
    fn role_instance(&mut self, f: Literal, assertion: Literal, axioms: &mut Axioms) {
        if let (Operator::Object(object), &[restriction]) = self.view(f)
            && let (Operator::AllRelated(role), &[filler]) = self.view(restriction)
            && let (Operator::Related(own_role, pair), _) = self.view(assertion)
            && restriction.is_positive()
            && assertion.is_positive()
            && (role, object) == (own_role, &pair[0])
        {
            axioms.add(
                &[f, assertion],
                &[self.lens(Operator::Object(pair[1].clone()), &[], filler)],
            );
        }
    }
}
