//! A decision races the tableau against the finite search, which would hide a wrong refutation. So it
//! runs alone here, and each instance of a rule that it makes is held against a model.

use super::*;
use crate::calculus::Logic;
use crate::calculus::random::Signature;
use crate::dag::View;
use crate::logics::intervals::Order;
use crate::logics::intervals::operator::{Modality, Point};
use crate::run::Limits;
use crate::syntax::Relation;
use crate::testing::planted;
use crate::util::hash::Map;
use std::collections::{BTreeMap, BTreeSet};

/// Of each formula, the instances that are validated.
const INSTANCES: usize = 12;

/// For points of the tableau, points of the model.
type Naming = BTreeMap<Point, usize>;

struct Interpretation<'a> {
    dag: &'a Formulas,
    model: &'a Intervals,
    is_strict: bool,
    known: Map<(Id, (usize, usize)), bool>,
}

impl Interpretation<'_> {
    fn is_related(
        &self,
        relation: Relation,
        (a, b): (usize, usize),
        (c, d): (usize, usize),
    ) -> bool {
        let before = |x, y| self.model.is_before(x, y);
        match relation {
            Relation::After => b == c && c != d,
            Relation::AfterInverse => d == a && c != d,
            Relation::Later => before(b, c) && c != d,
            Relation::LaterInverse => before(d, a) && c != d,
            Relation::Begins => a == c && before(d, b),
            Relation::BeginsInverse => a == c && before(b, d),
            Relation::Ends => b == d && before(a, c),
            Relation::EndsInverse => b == d && before(c, a),
            Relation::During => before(a, c) && before(d, b),
            Relation::DuringInverse => before(c, a) && before(b, d),
            Relation::Overlaps => before(a, c) && before(c, b) && before(b, d),
            Relation::OverlapsInverse => before(c, a) && before(a, d) && before(d, b),
            Relation::RightNeighbour => b == c,
            Relation::LeftNeighbour => d == a,
        }
    }

    /// Whether the pair is an interval, and `formula` holds on it.
    fn holds(&mut self, formula: Id, interval @ (a, b): (usize, usize)) -> bool {
        if !(self.model.is_before(a, b) || (a == b && !self.is_strict)) {
            return false;
        }
        if let Some(&value) = self.known.get(&(formula, interval)) {
            return value;
        }
        let points = 0..self.model.points();
        let value = match self.dag.view(formula.positive()) {
            View::And(conjuncts) => conjuncts
                .iter()
                .all(|&conjunct| self.holds(conjunct, interval)),
            View::Atom(name, _) => self
                .model
                .valuations()
                .any(|(own, atoms)| own == interval && atoms.holds(name.as_str())),
            View::Own(Operator::Pi, _) => a == b,
            View::Own(&Operator::Modal(Modality::Binary(binary, [left, right])), _) => points
                .map(|m| binary.intervals(interval, m))
                .any(|[first, second]| self.holds(left, first) && self.holds(right, second)),
            View::Own(&Operator::Modal(Modality::Related(relations, operand)), _) => {
                let mut pairs = points
                    .clone()
                    .flat_map(|c| points.clone().map(move |d| (c, d)));
                pairs.any(|other| {
                    relations
                        .iter()
                        .any(|relation| self.is_related(relation, interval, other))
                        && self.holds(operand, other)
                })
            }
            _ => true,
        };
        *self
            .known
            .entry((formula, interval))
            .or_insert(value == formula.is_positive())
    }

    fn is_true(&mut self, labelled: Id, naming: &Naming) -> bool {
        let value = match self.dag.view(labelled.positive()) {
            View::And(conjuncts) => conjuncts
                .iter()
                .all(|&conjunct| self.is_true(conjunct, naming)),
            View::Own(&Operator::Asserted(inner, (a, b)), _) => {
                self.holds(inner, (naming[&a], naming[&b]))
            }
            View::Own(Operator::Before(a, b), _) => self.model.is_before(naming[a], naming[b]),
            View::Own(Operator::Same(a, b), _) => naming[a] == naming[b],
            _ => true,
        };
        value == labelled.is_positive()
    }

    /// Every way to extend `naming` to the points of `formulas`.
    fn namings(&self, naming: &Naming, formulas: &[Id]) -> Vec<Naming> {
        let mut points = BTreeSet::new();
        for leaf in formulas
            .iter()
            .flat_map(|&formula| self.dag.leaves(formula))
        {
            if let View::Own(
                &(Operator::Asserted(_, (a, b)) | Operator::Before(a, b) | Operator::Same(a, b)),
                _,
            ) = self.dag.view(leaf)
            {
                points.extend([a, b]);
            }
        }
        let extended = |namings: Vec<Naming>, point: Point| {
            let with = |naming: &Naming, meaning| {
                naming
                    .clone()
                    .into_iter()
                    .chain([(point, meaning)])
                    .collect()
            };
            (0..self.model.points())
                .flat_map(|meaning| namings.iter().map(move |naming| with(naming, meaning)))
                .collect()
        };
        points
            .into_iter()
            .filter(|point| !naming.contains_key(point))
            .fold(vec![naming.clone()], extended)
    }

    /// Whether `consequences` follow from `premise`: for some meaning of their new points, or for all.
    fn follow(&mut self, premise: Id, consequences: &[Id], is_existential: bool) -> bool {
        self.namings(&Naming::new(), &[premise])
            .iter()
            .all(|naming| {
                if !self.is_true(premise, naming) {
                    return true;
                }
                let namings = self.namings(naming, consequences);
                let mut outcomes = namings
                    .iter()
                    .map(|naming| consequences.iter().all(|&part| self.is_true(part, naming)));
                if is_existential {
                    outcomes.any(|holds| holds)
                } else {
                    outcomes.all(|holds| holds)
                }
            })
    }
}

/// Goes depth first, as the engine does, for a while. Fails if the tableau closes.
fn search(rules: &mut Rules, run: &mut Run) -> Option<Intervals> {
    let mut labels = vec![rules.root()];
    run.slice_ends = 100_000;
    loop {
        match rules.saturate(
            &Request::new(labels.last().expect("the tableau closes")),
            run,
        ) {
            Ok(Saturation::Open(State(Openness::Model(model)))) => {
                return model.map(|model| *model);
            }
            Ok(Saturation::Open(state)) => labels.extend(
                rules
                    .successors(&state)
                    .into_iter()
                    .map(|next| next.demands),
            ),
            Ok(Saturation::Closed(clash)) => {
                rules.exclude(&clash.demands, None);
                labels.pop();
            }
            Err(interrupt) => return interrupt.reason().map(|reason| panic!("{reason}")),
        }
    }
}

/// Validates some of what the tableau has concluded, and returns the names of those rules.
fn validate(tree: &Tree, model: &Intervals) -> BTreeSet<&'static str> {
    let Labelled {
        dag,
        logic,
        consequences,
        impossible,
        ..
    } = &tree.labelled;
    let mut interpretation = Interpretation {
        dag,
        model,
        is_strict: logic.is_strict,
        known: Map::default(),
    };
    let mut rules = BTreeSet::new();
    for (&premise, parts) in consequences.iter().take(INSTANCES) {
        let rule = match dag.view(premise) {
            View::Own(&Operator::Asserted(inner, _), _) => match dag.view(inner) {
                View::Own(Operator::Modal(modality), sign) => modality.rule(sign),
                _ => "=",
            },
            _ => "linear",
        };
        // An instance of `=` may be among the parts of any formula. It alone denies an assertion.
        let denies =
            |leaf: &Id| matches!(dag.view(*leaf), View::Own(Operator::Asserted(..), false));
        let is_witness =
            |part: &Id| tree.witnessed.contains(&premise) && !dag.leaves(*part).iter().any(denies);
        let (witness, instances): (Vec<Id>, Vec<Id>) =
            parts.iter().partition(|part| is_witness(part));
        assert!(
            interpretation.follow(premise, &witness, true),
            "{rule} on {model}"
        );
        for &instance in instances.iter().rev().take(3) {
            assert!(
                interpretation.follow(premise, &[instance], false),
                "{} on {model}",
                tree.labelled.text(instance)
            );
        }
        rules.insert(rule);
    }
    for comparisons in impossible
        .iter()
        .flatten()
        .filter(|comparisons| comparisons.len() <= 4)
        .take(INSTANCES)
    {
        assert!(comparisons.len() >= 2);
        for naming in interpretation.namings(&Naming::new(), comparisons) {
            assert!(
                !comparisons
                    .iter()
                    .all(|&comparison| interpretation.is_true(comparison, &naming)),
                "< on {model}"
            );
        }
        rules.insert("<");
    }
    rules
}

#[test]
fn every_instance_of_a_rule_is_valid() {
    let mut rules = BTreeSet::new();
    let mut models = 0;
    for logic in [Order::Branching, Order::Linear]
        .map(Cdt::new)
        .into_iter()
        .flat_map(|logic| [logic, logic.strict()])
    {
        // The relations of a box vary with what it is around, so that all kinds of sets come up.
        let boxes = |expr: Expr| {
            let choice = expr.to_string().bytes().fold(0_usize, |hash, byte| {
                hash.wrapping_mul(31).wrapping_add(byte.into())
            });
            let relations = (0..=choice % 5)
                .map(|index| Relation::SPELLINGS[(choice >> (3 + 4 * index)) % 14].0);
            Expr::conjunction(relations.map(|relation| expr.clone().on_every(relation)))
        };
        for (model, formula) in planted(logic, &Signature::default().size(8).states(5), 80, boxes) {
            let run = &mut Run::new(Limits::default(), None);
            let mut tableau = Rules::new(formula.expr(), logic, run).unwrap();
            tableau.tree.labelled.impossible = Some(Vec::new());
            if let Some(found) = search(&mut tableau, run) {
                assert_eq!(logic.check(&found, &formula), Ok(true), "{formula}");
                models += 1;
            }
            rules.extend(validate(&tableau.tree, &model));
        }
    }
    assert_eq!(
        rules,
        BTreeSet::from([
            "C", "D", "T", "◇", "¬C", "¬D", "¬T", "□", "<", "linear", "="
        ])
    );
    assert!(models > 200, "{models}");
}
