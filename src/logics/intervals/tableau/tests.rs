//! Tests of the tableau on its own. In a decision the finite search runs beside it, and would hide
//! a wrong refutation. Each instance of a rule that the tableau makes is checked on a model.

use super::tree::Tree;
use super::{OpenBranch, Rules, State};
use crate::calculus::random::Signature;
use crate::calculus::{Logic, SaturationRule, TransitionRule};
use crate::dag::{Id, View};
use crate::logics::intervals::operator::{Formulas, Modality, Operator, Point};
use crate::logics::intervals::{Cdt, Intervals, Order};
use crate::run::{Limits, Run};
use crate::sat::{Request, Saturation};
use crate::syntax::{Expr, Relation};
use crate::testing::planted;
use crate::util::hash::Map;
use std::collections::{BTreeMap, BTreeSet};

/// The search for one formula stops after this many steps.
const MAX_STEPS: u64 = 100_000;
/// For one formula, this many premises and this many conflicts of the order are validated.
const MAX_VALIDATED: usize = 12;
/// For one premise, the latest this many instances are validated.
const MAX_INSTANCES: usize = 3;
/// A longer conflict has too many assignments to try.
const MAX_CONFLICT_LENGTH: usize = 4;

/// An interval of the model.
type ModelInterval = (usize, usize);

/// For points of the tableau, points of the model.
type Assignment = BTreeMap<Point, usize>;

/// How a rule means the new points in its consequences.
#[derive(Clone, Copy)]
enum Quantifier {
    Exists,
    Forall,
}

/// Evaluates the tableau's formulas on a model, straight from their definitions.
struct Interpretation<'a> {
    dag: &'a Formulas,
    model: &'a Intervals,
    is_strict: bool,
    cache: Map<(Id, ModelInterval), bool>,
}

impl Interpretation<'_> {
    fn is_related(&self, relation: Relation, (a, b): ModelInterval, (c, d): ModelInterval) -> bool {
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

    /// Whether `pair` is an interval, and `formula` holds on it.
    fn holds(&mut self, formula: Id, pair: ModelInterval) -> bool {
        let (a, b) = pair;
        let is_interval = self.model.is_before(a, b) || (a == b && !self.is_strict);
        if !is_interval {
            return false;
        }
        if let Some(&value) = self.cache.get(&(formula, pair)) {
            return value;
        }
        let value = self.positive_holds(formula.positive(), pair) == formula.is_positive();
        self.cache.insert((formula, pair), value);
        value
    }

    fn positive_holds(&mut self, formula: Id, interval: ModelInterval) -> bool {
        match self.dag.view(formula) {
            View::And(conjuncts) => conjuncts
                .iter()
                .all(|&conjunct| self.holds(conjunct, interval)),
            View::Atom(name, _) => self
                .model
                .valuations()
                .any(|(other, atoms)| other == interval && atoms.holds(name.as_str())),
            View::Own(Operator::Pi, _) => interval.0 == interval.1,
            View::Own(&Operator::Modal(modality), _) => self.has_witness(modality, interval),
            _ => true,
        }
    }

    fn has_witness(&mut self, modality: Modality, interval: ModelInterval) -> bool {
        let points = self.model.points();
        match modality {
            Modality::Binary(binary, [left, right]) => (0..points).any(|m| {
                let [first, second] = binary.intervals(interval, m);
                self.holds(left, first) && self.holds(right, second)
            }),
            Modality::Related(relations, operand) => {
                let mut pairs = (0..points).flat_map(|c| (0..points).map(move |d| (c, d)));
                pairs.any(|other| {
                    let relates = |relation| self.is_related(relation, interval, other);
                    relations.iter().any(relates) && self.holds(operand, other)
                })
            }
        }
    }

    fn is_true(&mut self, labelled: Id, assignment: &Assignment) -> bool {
        let value = match self.dag.view(labelled.positive()) {
            View::And(conjuncts) => self.are_true(conjuncts, assignment),
            View::Own(&Operator::Asserted(inner, (a, b)), _) => {
                self.holds(inner, (assignment[&a], assignment[&b]))
            }
            View::Own(Operator::Before(a, b), _) => {
                self.model.is_before(assignment[a], assignment[b])
            }
            View::Own(Operator::Same(a, b), _) => assignment[a] == assignment[b],
            _ => true,
        };
        value == labelled.is_positive()
    }

    fn are_true(&mut self, formulas: &[Id], assignment: &Assignment) -> bool {
        formulas
            .iter()
            .all(|&labelled| self.is_true(labelled, assignment))
    }

    /// The points that the labelled `formulas` mention.
    fn points_of(&self, formulas: &[Id]) -> BTreeSet<Point> {
        use Operator::{Asserted, Before, Same};
        let mut points = BTreeSet::new();
        for &formula in formulas {
            for leaf in self.dag.leaves(formula) {
                if let View::Own(&(Asserted(_, (a, b)) | Before(a, b) | Same(a, b)), _) =
                    self.dag.view(leaf)
                {
                    points.extend([a, b]);
                }
            }
        }
        points
    }

    /// Every way to extend `assignment` to the points of `formulas`.
    fn extensions(&self, assignment: &Assignment, formulas: &[Id]) -> Vec<Assignment> {
        let mut extensions = vec![assignment.clone()];
        for point in self.points_of(formulas) {
            if assignment.contains_key(&point) {
                continue;
            }
            let mut with_point = Vec::new();
            for extension in &extensions {
                for value in 0..self.model.points() {
                    let mut extended = extension.clone();
                    extended.insert(point, value);
                    with_point.push(extended);
                }
            }
            extensions = with_point;
        }
        extensions
    }

    /// Whether `consequences` hold wherever `premise` does, with `quantifier` on their new points.
    fn entails(&mut self, premise: Id, consequences: &[Id], quantifier: Quantifier) -> bool {
        for assignment in self.extensions(&Assignment::new(), &[premise]) {
            if !self.is_true(premise, &assignment) {
                continue;
            }
            let extensions = self.extensions(&assignment, consequences);
            let satisfies = |extension| self.are_true(consequences, extension);
            let follows = match quantifier {
                Quantifier::Exists => extensions.iter().any(satisfies),
                Quantifier::Forall => extensions.iter().all(satisfies),
            };
            if !follows {
                return false;
            }
        }
        true
    }
}

/// Searches depth first, as the engine does, for a while. Panics if the tableau closes.
fn search(rules: &mut Rules, run: &mut Run) -> Option<Intervals> {
    let mut labels = vec![rules.root()];
    run.slice_end = MAX_STEPS;
    loop {
        let label = labels.last().expect("the tableau closes");
        match rules.saturate(&Request::new(label), run) {
            Ok(Saturation::Open(State(OpenBranch::Model(model)))) => return Some(*model),
            Ok(Saturation::Open(State(OpenBranch::OversizedModel))) => return None,
            Ok(Saturation::Open(state)) => {
                for successor in rules.successors(&state) {
                    labels.push(successor.demands);
                }
            }
            Ok(Saturation::Closed(clash)) => {
                rules.exclude(&clash.demands, None);
                labels.pop();
            }
            Err(interrupt) => {
                assert!(interrupt.is_end_of_slice(), "{interrupt:?}");
                return None;
            }
        }
    }
}

/// Validates some of what the tableau has concluded, and returns the names of those rules.
fn validate(tree: &Tree, model: &Intervals) -> BTreeSet<&'static str> {
    let formulas = &tree.formulas;
    let mut interpretation = Interpretation {
        dag: &formulas.dag,
        model,
        is_strict: formulas.logic.is_strict,
        cache: Map::default(),
    };
    let mut rules = BTreeSet::new();
    for &premise in formulas.consequences.keys().take(MAX_VALIDATED) {
        validate_consequences(premise, tree, &mut interpretation);
        rules.insert(rule_of(premise, &formulas.dag));
    }
    let conflicts = formulas.order_conflicts.as_deref().unwrap();
    let is_short = |conflict: &&Vec<Id>| conflict.len() <= MAX_CONFLICT_LENGTH;
    for conflict in conflicts.iter().filter(is_short).take(MAX_VALIDATED) {
        assert!(conflict.len() >= 2);
        for assignment in interpretation.extensions(&Assignment::new(), conflict) {
            let is_possible = interpretation.are_true(conflict, &assignment);
            assert!(!is_possible, "< on {model}");
        }
        rules.insert("<");
    }
    rules
}

/// The name of the rule that draws consequences from `premise`.
fn rule_of(premise: Id, dag: &Formulas) -> &'static str {
    let View::Own(&Operator::Asserted(inner, _), _) = dag.view(premise) else {
        return "linear";
    };
    match dag.view(inner) {
        View::Own(Operator::Modal(modality), sign) => modality.rule(sign),
        _ => "=",
    }
}

fn validate_consequences(premise: Id, tree: &Tree, interpretation: &mut Interpretation<'_>) {
    let dag = &tree.formulas.dag;
    let model = interpretation.model;
    // An instance of `=` may be among the consequences of any formula. No other rule negates an
    // assertion.
    let negates_an_assertion =
        |leaf: Id| matches!(dag.view(leaf), View::Own(Operator::Asserted(..), false));
    let is_about_the_witness = |&consequence: &Id| {
        let is_congruence = dag
            .leaves(consequence)
            .into_iter()
            .any(negates_an_assertion);
        tree.witnessed.contains(&premise) && !is_congruence
    };
    let consequences = tree.formulas.consequences_of(premise).iter().copied();
    let (about_witness, instances): (Vec<Id>, Vec<Id>) =
        consequences.partition(is_about_the_witness);

    let has_witness = interpretation.entails(premise, &about_witness, Quantifier::Exists);
    assert!(has_witness, "{} on {model}", rule_of(premise, dag));
    for &instance in instances.iter().rev().take(MAX_INSTANCES) {
        let is_valid = interpretation.entails(premise, &[instance], Quantifier::Forall);
        assert!(is_valid, "{} on {model}", tree.formulas.text(instance));
    }
}

/// `expr` under one to five boxes. Their relations vary with a hash of `expr`, so that all kinds of
/// sets of relations come up.
fn under_some_boxes(expr: Expr) -> Expr {
    let mut hash: usize = 0;
    for byte in expr.to_string().bytes() {
        hash = hash.wrapping_mul(31).wrapping_add(byte.into());
    }
    let boxes = (0..=hash % 5).map(|index| {
        let choice = hash >> (3 + 4 * index);
        let (relation, _) = Relation::SPELLINGS[choice % Relation::SPELLINGS.len()];
        expr.clone().on_every(relation)
    });
    Expr::conjunction(boxes)
}

#[test]
fn every_instance_of_a_rule_is_valid() {
    let branching = Cdt::new(Order::Branching);
    let linear = Cdt::new(Order::Linear);
    let signature = Signature::default().size(8).states(5);
    let mut rules = BTreeSet::new();
    let mut models = 0;
    for logic in [branching, branching.strict(), linear, linear.strict()] {
        for (model, formula) in planted(logic, &signature, 80, under_some_boxes) {
            let run = &mut Run::new(Limits::default(), None);
            let mut tableau = Rules::new(formula.expr(), logic, run).unwrap();
            tableau.tree.formulas.keep_order_conflicts();
            if let Some(found) = search(&mut tableau, run) {
                assert_eq!(logic.check(&found, &formula), Ok(true), "{formula}");
                models += 1;
            }
            rules.extend(validate(&tableau.tree, &model));
        }
    }
    let all_rules = [
        "C", "D", "T", "◇", "¬C", "¬D", "¬T", "□", "<", "linear", "=",
    ];
    assert_eq!(rules, BTreeSet::from(all_rules));
    assert!(models > 200, "{models}");
}
