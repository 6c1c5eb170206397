//! A stage: the tree between two applications of the next-state rule, searched one leaf at a time.
//!
//! A branch first becomes uniform. There it is tested for a loop, and one eventuality is selected
//! for a β⁺ rule. Then the branch becomes elementary.

use super::context::{MarkedRule, Selectable, SelectionKey};
use super::oracle::DecidedSets;
use super::rules::Rule;
use crate::dag::{FormulaSet, Id};
use crate::explain::Step;
use crate::logics::branching::ectl::operator::Formulas;
use crate::run::{Interrupt, Reservation, Run};

/// An estimate of the memory of a node that [`Node::bytes`] does not measure, such as the sets of
/// its ancestor.
const EXTRA_BYTES_PER_NODE: usize = 256;

/// The uniform node of a stage, as the later stages on its branch see it.
#[derive(Clone)]
pub(super) struct Ancestor {
    pub(super) uniform: FormulaSet,
    /// The formula that was selected there.
    selected: Option<SelectionKey>,
}

/// The end of a branch within a stage.
pub(super) struct Leaf {
    pub(super) kind: LeafKind,
    /// The steps that lead to it. Empty unless the run is explaining.
    pub(super) steps: Vec<Step>,
}

pub(super) enum LeafKind {
    Clash,
    /// A loop node of an eventuality-covered branch, with the depth of its companion.
    Loop(usize),
    /// A uniform set that the game has decided.
    Decided(FormulaSet),
    /// A node that the next-state rule applies to.
    Elementary {
        formulas: FormulaSet,
        ancestor: Ancestor,
        marked: Option<Id>,
    },
}

#[derive(Clone)]
struct Node {
    formulas: FormulaSet,
    /// Formulas that an α or β rule has replaced. They follow from the others, so they clash and
    /// satisfy as before. The premise of a β⁺ rule is not among them: its conclusions may lead
    /// back to it, and it must then be expanded again.
    replaced: FormulaSet,
    /// The uniform node above this one in its stage, once the branch has passed it.
    ancestor: Option<Ancestor>,
    /// The eventuality that the last β⁺ rule has postponed.
    marked: Option<Id>,
    /// Empty unless the run is explaining.
    steps: Vec<Step>,
}

impl Node {
    fn holds(&self, formula: Id) -> bool {
        formula == Id::TRUE || self.formulas.contains(formula) || self.replaced.contains(formula)
    }

    fn holds_all(&self, formulas: &[Id]) -> bool {
        formulas.iter().all(|&formula| self.holds(formula))
    }

    /// Whether none of `formulas` clashes with this node at once.
    fn allows(&self, formulas: &[Id]) -> bool {
        !formulas.iter().any(|&formula| self.holds(!formula))
    }

    /// The child in which `conclusions` have replaced `premise`.
    fn child(&self, premise: Id, conclusions: &[Id], marked: Option<Id>) -> Self {
        let kept = self.formulas.iter().filter(|&formula| formula != premise);
        let new = conclusions.iter().copied().filter(|&formula| {
            formula != Id::TRUE && (formula == premise || !self.replaced.contains(formula))
        });
        Self {
            formulas: kept.chain(new).collect(),
            replaced: self.replaced.clone(),
            ancestor: self.ancestor.clone(),
            marked,
            steps: self.steps.clone(),
        }
    }

    fn bytes(&self) -> usize {
        size_of::<Self>()
            + EXTRA_BYTES_PER_NODE
            + self.formulas.heap_bytes()
            + self.replaced.heap_bytes()
            + self.steps.iter().map(Step::bytes).sum::<usize>()
    }
}

/// A node that has yet to be expanded.
struct PendingNode {
    node: Node,
    _reservation: Reservation,
}

/// A rule together with the formula that it applies to.
struct Application {
    premise: Id,
    rule: Rule,
}

pub(super) struct Stage {
    /// The stack of a depth-first search.
    pending: Vec<PendingNode>,
}

impl Stage {
    /// The stage that starts from `label`, in which the eventuality `marked` is marked.
    pub(super) fn new(label: &FormulaSet, marked: Option<Id>, run: &Run) -> Self {
        let root = Node {
            formulas: label
                .iter()
                .filter(|&formula| formula != Id::TRUE)
                .collect(),
            replaced: FormulaSet::new(),
            ancestor: None,
            marked,
            steps: Vec::new(),
        };
        let mut stage = Self {
            pending: Vec::new(),
        };
        stage.push(root, run);
        stage
    }

    /// The next leaf, if one is left. `ancestors` are the uniform nodes of the earlier stages.
    pub(super) fn next_leaf(
        &mut self,
        dag: &mut Formulas,
        ancestors: &[Ancestor],
        decided: &DecidedSets,
        run: &mut Run,
    ) -> Result<Option<Leaf>, Interrupt> {
        while let Some(PendingNode { mut node, .. }) = self.pending.pop() {
            let clashing = node.formulas.iter().find(|&formula| node.holds(!formula));
            let kind = if let Some(formula) = clashing {
                if run.explaining {
                    node.steps.push(clash_step(formula, dag));
                }
                LeafKind::Clash
            } else if let Some(Application { premise, rule }) = easiest_rule(&node, dag, run)? {
                let marks = vec![node.marked; rule.branches.len()];
                node.replaced.insert(premise);
                self.apply(&node, premise, MarkedRule { rule, marks }, dag, run);
                continue;
            } else if let Some(ancestor) = node.ancestor {
                LeafKind::Elementary {
                    formulas: node.formulas,
                    ancestor,
                    marked: node.marked,
                }
            } else {
                match self.visit_uniform(&mut node, dag, ancestors, decided, run)? {
                    Some(kind) => kind,
                    None => continue,
                }
            };
            let steps = node.steps;
            return Ok(Some(Leaf { kind, steps }));
        }
        Ok(None)
    }

    /// Pushes a child of `node` for each branch of the rule, with the first branch on top.
    fn apply(
        &mut self,
        node: &Node,
        premise: Id,
        MarkedRule { rule, marks }: MarkedRule,
        dag: &Formulas,
        run: &Run,
    ) {
        debug_assert!(node.formulas.contains(premise));
        debug_assert_eq!(rule.branches.len(), marks.len());
        for (conclusions, marked) in rule.branches.iter().zip(marks).rev() {
            let mut child = node.child(premise, conclusions, marked);
            if run.explaining {
                child
                    .steps
                    .push(rule_step(rule.name, premise, conclusions, dag));
            }
            self.push(child, run);
        }
    }

    fn push(&mut self, node: Node, run: &Run) {
        let mut reservation = run.reservation();
        reservation.set(node.bytes());
        self.pending.push(PendingNode {
            node,
            _reservation: reservation,
        });
    }

    /// Handles a uniform node. It is a leaf if the game has decided it, or if it is a loop node of
    /// an eventuality-covered branch (Definition 26). Otherwise a β⁺ rule is applied, if one can
    /// be.
    fn visit_uniform(
        &mut self,
        node: &mut Node,
        dag: &mut Formulas,
        ancestors: &[Ancestor],
        decided: &DecidedSets,
        run: &mut Run,
    ) -> Result<Option<LeafKind>, Interrupt> {
        run.step(ancestors.len() + 8 * node.formulas.len().pow(2))?;
        let uniform = dag.simplified(&node.formulas);
        if decided.contains_key(&uniform) {
            return Ok(Some(LeafKind::Decided(uniform)));
        }
        let candidates: Vec<Selectable> = uniform
            .iter()
            .filter_map(|formula| dag.selectable(formula))
            .collect();
        let companion = ancestors
            .iter()
            .position(|ancestor| ancestor.uniform == uniform);
        let selected = match companion {
            Some(companion) => {
                let longest_waiting = candidates
                    .iter()
                    .min_by_key(|candidate| last_selected(candidate, ancestors));
                // The loop is covered if even that formula has been selected on it.
                let is_covered = longest_waiting
                    .is_none_or(|candidate| last_selected(candidate, ancestors) >= Some(companion));
                if is_covered {
                    return Ok(Some(LeafKind::Loop(companion)));
                }
                longest_waiting
            }
            None => select(&candidates, node.marked, ancestors),
        };
        // A β⁺ rule preserves the satisfiability of the uniform set alone, so the formulas that led
        // to that set are forgotten.
        node.formulas = uniform.clone();
        node.replaced = FormulaSet::new();
        node.ancestor = Some(Ancestor {
            uniform,
            selected: selected.map(|selected| selected.key.clone()),
        });
        match selected {
            Some(selected) => {
                let rule = dag.beta_plus(selected, &node.formulas);
                self.apply(node, selected.formula, rule, dag, run);
            }
            None => {
                node.marked = None;
                self.push(node.clone(), run);
            }
        }
        Ok(None)
    }
}

/// The formula to select at a uniform node that is no loop node. The formula with the `marked`
/// eventuality stays selected. Otherwise urgent formulas come first, and among equals the formula
/// that has waited longest.
fn select<'a>(
    candidates: &'a [Selectable],
    marked: Option<Id>,
    ancestors: &[Ancestor],
) -> Option<&'a Selectable> {
    if let Some(marked) = marked
        && let Some(still_marked) = candidates.iter().find(|candidate| candidate.has(marked))
    {
        return Some(still_marked);
    }
    candidates
        .iter()
        .min_by_key(|candidate| (!candidate.is_urgent, last_selected(candidate, ancestors)))
}

/// The depth of the last stage at which `candidate`, or a variant of it, was selected.
fn last_selected(candidate: &Selectable, ancestors: &[Ancestor]) -> Option<usize> {
    ancestors
        .iter()
        .rposition(|ancestor| ancestor.selected.as_ref() == Some(&candidate.key))
}

/// The applicable rule with the fewest branches that do not clash at once.
fn easiest_rule(
    node: &Node,
    dag: &mut Formulas,
    run: &mut Run,
) -> Result<Option<Application>, Interrupt> {
    let mut easiest = None;
    let mut fewest_open = usize::MAX;
    for premise in node.formulas.iter() {
        let mut rule = dag.towards_uniform(premise);
        if rule.is_none() && node.ancestor.is_some() {
            rule = dag.towards_elementary(premise);
        }
        let Some(mut rule) = rule else {
            run.step(8)?;
            continue;
        };
        run.step(32 * rule.branches.iter().map(Vec::len).sum::<usize>())?;
        rule.branches.retain(|branch| !branch.contains(&Id::FALSE));
        // A branch that the node satisfies already makes the others needless.
        if let Some(index) = rule
            .branches
            .iter()
            .position(|branch| node.holds_all(branch))
        {
            rule.branches = vec![rule.branches.swap_remove(index)];
        }
        let open = rule
            .branches
            .iter()
            .filter(|branch| node.allows(branch))
            .count();
        if open <= 1 {
            // A rule needs a branch for the clash to show in the tableau.
            if rule.branches.is_empty() {
                rule.branches.push(vec![Id::FALSE]);
            }
            return Ok(Some(Application { premise, rule }));
        }
        if open < fewest_open {
            fewest_open = open;
            easiest = Some(Application { premise, rule });
        }
    }
    Ok(easiest)
}

/// The step of an explanation for one branch of a rule. It shows `true` only if that is all.
fn rule_step(name: &'static str, premise: Id, conclusions: &[Id], dag: &Formulas) -> Step {
    let is_trivial = conclusions.iter().all(|&formula| formula == Id::TRUE);
    let shown = conclusions
        .iter()
        .filter(|&&formula| is_trivial || formula != Id::TRUE)
        .map(|&formula| dag.text(formula));
    Step::new(name, dag.text(premise), shown)
}

/// The step of an explanation for a clash of `formula` with its negation.
fn clash_step(formula: Id, dag: &Formulas) -> Step {
    let premises = if formula == Id::FALSE {
        dag.text(formula)
    } else {
        format!("{}, {}", dag.text(formula), dag.text(!formula))
    };
    Step::new("clash", premises, [])
}
