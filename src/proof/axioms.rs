//! The axiom schemas: the clauses that hold by the definition of a formula's operator.
//!
//! In each method, `f` is the formula that the axioms are about, and is not negated. The axioms of
//! the interval operators are in [`intervals`](super::intervals).

use super::{Clause, Literal, Operator, Table};

/// The axioms that have been collected.
#[derive(Default)]
pub(super) struct Axioms(Vec<Clause>);

impl Axioms {
    /// Adds the axiom: if all `conditions` hold, then one of `cases` holds.
    pub(super) fn add(&mut self, conditions: &[Literal], cases: &[Literal]) {
        self.0.push(Clause::implication(conditions, cases));
    }

    /// Adds the axioms: if all `conditions` hold, then `a` and `b` are equivalent.
    pub(super) fn equate(&mut self, conditions: &[Literal], a: Literal, b: Literal) {
        self.add(conditions, &[!a, b]);
        self.add(conditions, &[a, !b]);
    }
}

impl Table {
    /// The axioms about `subjects`. The first subject is a formula that is not negated. For an
    /// instance of that formula, a role assertion or two points follow. Other subjects have none.
    pub(crate) fn axioms(&mut self, subjects: &[Literal]) -> Vec<Clause> {
        let mut axioms = Axioms::default();
        match *subjects {
            [f, ..] if !f.is_positive() => {}
            [f] => {
                self.boolean_axioms(f, &mut axioms);
                self.temporal_axioms(f, &mut axioms);
                self.modal_axioms(f, &mut axioms);
                self.interval_axioms(f, &mut axioms);
            }
            [f, assertion] => self.role_instance(f, assertion, &mut axioms),
            [f, c, d] if self.is_proper_point(c) && self.is_proper_point(d) => {
                self.interval_instance(f, [c, d], &mut axioms);
            }
            _ => {}
        }
        axioms.0
    }

    fn boolean_axioms(&self, f: Literal, axioms: &mut Axioms) {
        match self.view(f) {
            (Operator::True, _) => axioms.add(&[], &[f]),
            (Operator::And, conjuncts) => {
                for &conjunct in conjuncts {
                    axioms.add(&[f], &[conjunct]);
                }
                axioms.add(conjuncts, &[f]);
            }
            _ => {}
        }
    }

    fn temporal_axioms(&mut self, f: Literal, axioms: &mut Axioms) {
        match self.view(f) {
            (Operator::Until, &[hold, goal]) => {
                let last = self.last();
                let next = self.next(f);
                fixpoint_axioms(f, goal, [hold, !last, next], axioms);
            }
            (Operator::Since, &[hold, goal]) => {
                // `yesterday` is false at the first moment, so it needs no guard like `!last`.
                let yesterday = self.add(Operator::Yesterday, &[f]);
                fixpoint_axioms(f, goal, [hold, Literal::TRUE, yesterday], axioms);
            }
            (Operator::Yesterday, &[a]) => {
                let first = self.first();
                let opposite = self.add(Operator::Yesterday, &[!a]);
                let last = self.last();
                let next = self.next(f);
                axioms.add(&[f, first], &[]);
                axioms.equate(&[!first], f, !opposite);
                axioms.equate(&[!last], next, a);
            }
            (Operator::First, _) => {
                let next = self.next(f);
                let last = self.last();
                axioms.add(&[next], &[last]);
            }
            _ => {}
        }
    }

    fn modal_axioms(&mut self, f: Literal, axioms: &mut Axioms) {
        match self.view(f) {
            (Operator::Knows(_), &[a]) if self.system.has_reflexive_agents() => {
                axioms.add(&[f], &[a]);
            }
            (Operator::AllRelated(_), &[Literal::TRUE]) => axioms.add(&[], &[f]),
            (Operator::Necessarily | Operator::Everywhere, &[a]) => self.s4_axioms(f, a, axioms),
            (Operator::AllPaths, &[path]) => {
                self.s4_axioms(f, path, axioms);
                self.all_paths_axioms(f, path, axioms);
            }
            (Operator::Witness, &[_, a]) => self.choice_axioms(f, a, Operator::AllPaths, axioms),
            (Operator::Object(_), &[a]) => {
                self.choice_axioms(f, a, Operator::Everywhere, axioms);
                self.rigid_name_axioms(f, a, axioms);
            }
            _ => {}
        }
    }

    /// `f` is `a` under a box whose relation is reflexive and transitive, and keeps what is shared.
    fn s4_axioms(&self, f: Literal, a: Literal, axioms: &mut Axioms) {
        axioms.add(&[f], &[a]);
        let is_same_box = a.is_positive() && self.operator(a) == self.operator(f);
        if self.is_shared(a) || is_same_box {
            axioms.add(&[a], &[f]);
        }
    }

    /// `f` says that `a` holds of one chosen path or individual, of those that `all` ranges over.
    fn choice_axioms(&mut self, f: Literal, a: Literal, all: Operator, axioms: &mut Axioms) {
        let true_of_all = self.add(all.clone(), &[a]);
        let false_of_all = self.add(all, &[!a]);
        axioms.add(&[true_of_all], &[f]);
        axioms.add(&[false_of_all], &[!f]);
        if self.is_shared(a) {
            axioms.equate(&[], f, a);
        }
    }

    /// `f` is `A path`.
    fn all_paths_axioms(&mut self, f: Literal, path: Literal, axioms: &mut Axioms) {
        let on_witness = self.add_commuting(Operator::Witness, &[f], path);
        axioms.add(&[on_witness], &[f]);
        match self.view(path) {
            (Operator::And, conjuncts) if path.is_positive() => {
                let conjuncts = conjuncts.to_vec();
                for conjunct in conjuncts {
                    let on_all_paths = self.add(Operator::AllPaths, &[conjunct]);
                    axioms.add(&[f], &[on_all_paths]);
                }
            }
            (Operator::Until, &[_, goal]) if path.is_positive() && self.is_shared(goal) => {
                let again = self.at_all_successors(f);
                axioms.add(&[f], &[goal, again]);
            }
            // The path formula is the release `!hold R !goal`.
            (Operator::Until, &[hold, goal]) if !path.is_positive() && self.is_shared(hold) => {
                let invariant = self.add(Operator::AllPaths, &[!goal]);
                let again = self.at_all_successors(f);
                axioms.add(&[f], &[invariant]);
                axioms.add(&[f, hold], &[again]);
            }
            _ => {}
        }
    }

    /// `A X operand`
    pub(crate) fn at_all_successors(&mut self, operand: Literal) -> Literal {
        let next = self.next(operand);
        self.add(Operator::AllPaths, &[next])
    }

    /// `f` says that `a` holds of a named object. The name denotes the same individual at all
    /// times, so it commutes with `next` and `until`.
    fn rigid_name_axioms(&mut self, f: Literal, a: Literal, axioms: &mut Axioms) {
        let operator = self.operator(a).clone();
        if !a.is_positive() || !matches!(operator, Operator::Next | Operator::Until) {
            return;
        }
        let mut operands = self.operands(a).to_vec();
        for operand in &mut operands {
            *operand = self.add_like(f, *operand);
        }
        let commuted = self.add(operator, &operands);
        axioms.equate(&[], f, commuted);
    }

    /// If `f` is `a : forall r. C`, and `assertion` is `r(a, b)`, then together they imply `b : C`.
    fn role_instance(&mut self, f: Literal, assertion: Literal, axioms: &mut Axioms) {
        if let (Operator::Object(object), &[restriction]) = self.view(f)
            && let (Operator::AllRelated(role), &[filler]) = self.view(restriction)
            && let Operator::Related(asserted_role, pair) = self.operator(assertion)
            && let [source, target] = &**pair
            && restriction.is_positive()
            && assertion.is_positive()
            && role == asserted_role
            && object == source
        {
            let of_target = self.add_commuting(Operator::Object(target.clone()), &[], filler);
            axioms.add(&[f, assertion], &[of_target]);
        }
    }
}

/// `f` is an until or a since: it holds just if `goal` holds, or all of `otherwise` hold. It is a
/// least fixpoint, and so false if `goal` is `false`.
fn fixpoint_axioms(f: Literal, goal: Literal, otherwise: [Literal; 3], axioms: &mut Axioms) {
    axioms.add(&[goal], &[f]);
    axioms.add(&otherwise, &[f]);
    for part in otherwise {
        axioms.add(&[f], &[goal, part]);
    }
    if goal == Literal::FALSE {
        axioms.add(&[f], &[]);
    }
}
