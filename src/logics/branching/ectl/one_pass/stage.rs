//! The tree between two applications of the next-state rule, one leaf at a time.
//!
//! A branch first becomes uniform. There it is tested for a loop, and one eventuality is selected
//! for a β⁺ rule. Then it becomes elementary.

use super::context::Selectable;
use super::judge::Judgements;
use super::rules::Rule;
use crate::dag::{FormulaSet, Id};
use crate::explain::Step;
use crate::logics::branching::ectl::operator::Formulas;
use crate::run::{Interrupt, Reservation, Run};

/// The uniform node of an earlier stage on the branch.
#[derive(Clone)]
pub(super) struct Ancestor {
    pub(super) uniform: FormulaSet,
    /// The identity of the formula that was selected there.
    selected: Option<(bool, FormulaSet)>,
}

pub(super) enum Leaf {
    Clash,
    /// A loop node of an eventuality-covered branch, with the place of its companion.
    Loop(usize),
    /// A uniform set that the game has judged.
    Judged(FormulaSet),
    Elementary {
        formulas: FormulaSet,
        ancestor: Ancestor,
        marked: Option<Id>,
    },
}

#[derive(Clone)]
struct Node {
    formulas: FormulaSet,
    /// Formulas that a rule has replaced. They still hold, so they clash and satisfy as before.
    used: FormulaSet,
    /// `None` until the node is uniform.
    ancestor: Option<Ancestor>,
    marked: Option<Id>,
    /// Empty unless explaining.
    steps: Vec<Step>,
}

impl Node {
    fn holds(&self, formula: Id) -> bool {
        formula == Id::TRUE || self.formulas.contains(formula) || self.used.contains(formula)
    }

    fn allows(&self, branch: &[Id]) -> bool {
        !branch.iter().any(|&formula| self.holds(!formula))
    }

    fn bytes(&self) -> usize {
        size_of::<Self>()
            + 256
            + self.formulas.heap_bytes()
            + self.used.heap_bytes()
            + self.steps.iter().map(Step::bytes).sum::<usize>()
    }
}

pub(super) struct Stage {
    /// Each with the charge for its memory.
    waiting: Vec<(Node, Reservation)>,
}

impl Stage {
    pub(super) fn new(formulas: FormulaSet, marked: Option<Id>, run: &Run) -> Self {
        let formulas = formulas
            .iter()
            .filter(|&formula| formula != Id::TRUE)
            .collect();
        let mut stage = Self {
            waiting: Vec::new(),
        };
        stage.push(
            Node {
                formulas,
                used: FormulaSet::new(),
                ancestor: None,
                marked,
                steps: Vec::new(),
            },
            run,
        );
        stage
    }

    /// The next leaf, with the steps that lead to it.
    pub(super) fn next(
        &mut self,
        dag: &mut Formulas,
        ancestors: &[Ancestor],
        judgements: &Judgements,
        run: &mut Run,
    ) -> Result<Option<(Leaf, Vec<Step>)>, Interrupt> {
        while let Some((mut node, _)) = self.waiting.pop() {
            if let Some(formula) = node.formulas.iter().find(|&formula| node.holds(!formula)) {
                node.steps.extend(
                    run.explaining
                        .then(|| Step::new("clash", clashing(formula, dag), [])),
                );
                return Ok(Some((Leaf::Clash, node.steps)));
            }
            if let Some((premise, rule)) = easiest_rule(&node, dag, run)? {
                let marks = vec![node.marked; rule.branches.len()];
                self.branch(&node, premise, rule, marks, dag, run);
            } else if let Some(ancestor) = node.ancestor {
                return Ok(Some((
                    Leaf::Elementary {
                        formulas: node.formulas,
                        ancestor,
                        marked: node.marked,
                    },
                    node.steps,
                )));
            } else if let Some(leaf) = self.select(&mut node, dag, ancestors, judgements, run)? {
                return Ok(Some((leaf, node.steps)));
            }
        }
        Ok(None)
    }

    fn branch(
        &mut self,
        node: &Node,
        premise: Id,
        rule: Rule,
        marks: Vec<Option<Id>>,
        dag: &Formulas,
        run: &mut Run,
    ) {
        for (conclusions, marked) in rule.branches.into_iter().zip(marks).rev() {
            let mut child = Node {
                marked,
                ..node.clone()
            };
            let new = conclusions.iter().copied().filter(|&formula| {
                formula != Id::TRUE && (formula == premise || !node.used.contains(formula))
            });
            child.formulas = node
                .formulas
                .iter()
                .filter(|&formula| formula != premise)
                .chain(new)
                .collect();
            child.used.insert(premise);
            if run.explaining {
                let shown = conclusions.iter().filter(|&&formula| {
                    formula != Id::TRUE || conclusions.iter().all(|&other| other == Id::TRUE)
                });
                child.steps.push(Step::new(
                    rule.name,
                    dag.text(premise),
                    shown.map(|&formula| dag.text(formula)),
                ));
            }
            self.push(child, run);
        }
    }

    fn push(&mut self, node: Node, run: &Run) {
        let mut reservation = run.reservation();
        reservation.set(node.bytes());
        self.waiting.push((node, reservation));
    }

    /// At a uniform node: returns a leaf if it is judged, or if the branch is eventuality-covered
    /// (Definition 26), and else applies a β⁺ rule.
    fn select(
        &mut self,
        node: &mut Node,
        dag: &mut Formulas,
        ancestors: &[Ancestor],
        judgements: &Judgements,
        run: &mut Run,
    ) -> Result<Option<Leaf>, Interrupt> {
        run.step(ancestors.len() + 8 * node.formulas.len().pow(2))?;
        let uniform = dag.simplified(&node.formulas);
        if judgements.contains_key(&uniform) {
            return Ok(Some(Leaf::Judged(uniform)));
        }
        let selectable: Vec<Selectable> = uniform
            .iter()
            .filter_map(|formula| dag.selectable(formula))
            .collect();
        let last_selected = |own: &Selectable| {
            ancestors
                .iter()
                .rposition(|ancestor| ancestor.selected.as_ref() == Some(&own.identity))
        };
        let companion = ancestors
            .iter()
            .position(|ancestor| ancestor.uniform == uniform);
        if companion.is_some() && selectable.iter().all(|own| last_selected(own) >= companion) {
            return Ok(companion.map(Leaf::Loop));
        }
        let kept = selectable
            .iter()
            .find(|own| companion.is_none() && node.marked.is_some_and(|marked| own.has(marked)));
        let selected = kept.or_else(|| {
            selectable
                .iter()
                .min_by_key(|own| (companion.is_none() && !own.is_urgent, last_selected(own)))
        });
        // A β⁺ rule keeps satisfiability only of the uniform set itself, so what led to it is forgotten.
        node.formulas = uniform.clone();
        node.used = FormulaSet::new();
        node.ancestor = Some(Ancestor {
            uniform,
            selected: selected.map(|own| own.identity.clone()),
        });
        match selected {
            Some(selected) => {
                let (rule, marks) = dag.beta_plus(selected, &node.formulas);
                self.branch(node, selected.formula, rule, marks, dag, run);
            }
            None => self.push(
                Node {
                    marked: None,
                    ..node.clone()
                },
                run,
            ),
        }
        Ok(None)
    }
}

/// The applicable rule with the fewest branches that do not clash at once.
fn easiest_rule(
    node: &Node,
    dag: &mut Formulas,
    run: &mut Run,
) -> Result<Option<(Id, Rule)>, Interrupt> {
    let mut easiest: Option<(usize, Id, Rule)> = None;
    for formula in node.formulas.iter() {
        let Some(mut rule) = dag.towards_uniform(formula).or_else(|| {
            node.ancestor
                .as_ref()
                .and_then(|_| dag.towards_elementary(formula))
        }) else {
            run.step(8)?;
            continue;
        };
        run.step(32 * rule.branches.iter().map(Vec::len).sum::<usize>())?;
        rule.branches.retain(|branch| !branch.contains(&Id::FALSE));
        if let Some(met) = rule
            .branches
            .iter()
            .position(|branch| branch.iter().all(|&part| node.holds(part)))
        {
            rule.branches = vec![rule.branches.swap_remove(met)];
        }
        let open = rule
            .branches
            .iter()
            .filter(|branch| node.allows(branch))
            .count();
        if open <= 1 {
            rule.branches
                .extend(rule.branches.is_empty().then(|| vec![Id::FALSE]));
            return Ok(Some((formula, rule)));
        }
        if easiest.as_ref().is_none_or(|&(fewest, ..)| open < fewest) {
            easiest = Some((open, formula, rule));
        }
    }
    Ok(easiest.map(|(_, formula, rule)| (formula, rule)))
}

fn clashing(formula: Id, dag: &Formulas) -> String {
    if formula == Id::FALSE {
        dag.text(formula)
    } else {
        format!("{}, {}", dag.text(formula), dag.text(!formula))
    }
}
