//! A decision races this search against the finite one, which would hide a wrong refutation. So it
//! runs alone here, and each instance of a rule that it makes is held against a model.

use super::*;
use crate::budget::Limits;
use crate::calculus::Logic;
use crate::sampling::Signature;
use crate::syntax::Relation;
use crate::testing::planted;
use std::collections::BTreeSet;

struct Interpretation<'a> {
    dag: &'a Formulas,
    model: &'a Intervals,
    is_strict: bool,
    /// For each point of the tableau, one of the model.
    points: Vec<usize>,
}

impl Interpretation<'_> {
    fn is_true(&self, formula: Id, interval @ (a, b): (usize, usize)) -> bool {
        let at = |point: Point| self.points[point as usize];
        let holds_on = |formula, (a, b)| {
            (self.model.is_before(a, b) || (a == b && !self.is_strict)) && self.is_true(formula, (a, b))
        };
        let value = match self.dag.view(formula.positive()) {
            View::And(conjuncts) => conjuncts.iter().all(|&conjunct| self.is_true(conjunct, interval)),
            View::Atom(name, _) => {
                self.model.valuations().any(|(own, atoms)| own == interval && atoms.holds(name.as_str()))
            }
            View::Own(Operator::Pi, _) => a == b,
            View::Own(&Operator::Binary(modality, left, right), _) => (0..self.model.points()).any(|m| {
                let [first, second] =
                    modality.intervals((a as Point, b as Point), m as Point).map(|(a, b)| (a as usize, b as usize));
                holds_on(left, first) && holds_on(right, second)
            }),
            View::Own(&Operator::Asserted(inner, (a, b)), _) => {
                (a == b) == (at(a) == at(b)) && holds_on(inner, (at(a), at(b)))
            }
            View::Own(&Operator::Before(a, b), _) => self.model.is_before(at(a), at(b)),
            View::Own(&Operator::Same(a, b), _) => at(a) == at(b),
            View::Own(Operator::Instance { premises, cases, .. }, _) => {
                premises.iter().any(|&premise| !self.is_true(premise, interval))
                    || cases.iter().any(|&case| self.is_true(case, interval))
            }
            _ => true,
        };
        value == formula.is_positive()
    }

    /// Whether an instance is true, for some choice of the point that it introduces.
    fn allows(&mut self, instance: Id) -> bool {
        let View::Own(Operator::Instance { rule, cases, .. }, _) = self.dag.view(instance) else { return true };
        let fresh = cases.iter().flat_map(|&case| self.dag.leaves(case)).find_map(|leaf| match self.dag.view(leaf) {
            View::Own(&Operator::Present(point), _) => Some(point as usize),
            _ => None,
        });
        *rule == "start"
            || (0..self.model.points()).any(|choice| {
                fresh.into_iter().for_each(|fresh| self.points[fresh] = choice);
                self.is_true(instance, (0, 0))
            })
    }
}

#[test]
fn every_instance_of_a_rule_is_valid() {
    let mut seed = 1_usize;
    let mut random = move |bound: usize| {
        seed = seed.wrapping_mul(1_103_515_245).wrapping_add(12_345);
        (seed >> 16) % bound
    };
    let mut rules = BTreeSet::new();
    for logic in
        [Order::Branching, Order::Linear].into_iter().flat_map(|order| [Cdt::new(order), Cdt::new(order).strict()])
    {
        for (model, formula) in
            planted(logic, &Signature::default().size(10).states(6), 150, |expr| expr.on_every(Relation::During))
        {
            let (mut dag, run) = (Formulas::new(), &mut Run::new(Limits::default(), None));
            let root = dag.lower_intervals(formula.expr(), logic.is_strict, run).unwrap();
            let mut refuter = Refuter::new(&mut dag, root, logic, run);
            run.turn_ends = 200_000;
            match refuter.search(&mut dag, run) {
                Ok(Ending::Closed(_)) => panic!("{logic:?} refutes {formula}"),
                Ok(Ending::Saturated(Some(model))) => assert_eq!(logic.check(&model, &formula), Ok(true), "{formula}"),
                _ => {}
            }
            for instance in (0..10).flat_map(|_| refuter.demands.iter()) {
                let points = refuter.depths.iter().map(|_| random(model.points())).collect();
                let mut interpretation =
                    Interpretation { dag: &dag, model: &model, is_strict: logic.is_strict, points };
                assert!(interpretation.allows(instance), "{logic:?} on {formula}");
                rules.extend(if let View::Own(&Operator::Instance { rule, .. }, _) = dag.view(instance) {
                    Some(rule)
                } else {
                    None
                });
            }
        }
    }
    assert_eq!(rules, BTreeSet::from(["start", "C", "D", "T", "¬C", "¬D", "¬T", "<", "linear", "="]));
}
