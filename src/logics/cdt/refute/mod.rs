//! The search for a closed tableau.
//!
//! | rule | premises | cases |
//! |---|---|---|
//! | C, D, T | that formula on `[a, b]` | its witness is an endpoint, or a fresh point |
//! | ¬C, ¬D, ¬T | its negation, and a point that could be the witness | one of the operands fails |
//! | < | a < b and b < c | a < c |
//! | linear | two points within one interval, or any two in a linear order | one is before the other, or they are the same |
//! | = | two names of one point, and a formula with the younger | that formula with the older |
//!
//! A branch need only map into a model, so a fresh point is placed against nothing but the ends of
//! its interval. The solver proposes a branch, and the rules that it violates become clauses; each
//! is learned from once, for all branches. The oldest demands get their points first, which is fair.

mod branch;

use super::operator::{Formulas, Interval, Modality, Operator, Point};
use super::{Cdt, Intervals, Order};
use crate::budget::{Interrupt, Run};
use crate::dag::{FormulaSet, Id, View};
use crate::engine::Branches;
use crate::explain::Step;
use crate::hash::Set;
use crate::saturation::{Expansion, Request, Saturation, Saturator};
use branch::{Branch, before, endpoints, model};
use std::collections::BTreeMap;

pub(super) struct Refuter {
    logic: Cdt,
    saturator: Saturator,
    /// The start, and the instances of rules so far.
    demands: FormulaSet,
    /// For each point, how many witnesses lie on the way to it.
    depths: Vec<u32>,
    /// The labelled formulas whose witness rule has been applied.
    witnessed: Set<Id>,
}

/// How the search ends.
pub(super) enum Ending {
    /// With the demands that close every branch.
    Closed(FormulaSet),
    /// With a saturated branch, as a model unless it is too large for one.
    Saturated(Option<Intervals>),
}

fn asserted(dag: &mut Formulas, formula: Id, interval: Interval) -> Id {
    match dag.fixed_value(formula, interval) {
        Some(value) => Id::TRUE.signed(value),
        None => dag.own_costing(Operator::Asserted(formula, interval), [dag.cost(formula), 0]),
    }
}

fn expand(dag: &mut Formulas, formula: Id) -> Expansion {
    match dag.view(formula) {
        View::Own(Operator::Instance { rule, premises, cases }, true) => Expansion {
            premises: premises.len(),
            ..Expansion::beta(rule, premises.iter().map(|&premise| !premise).chain(cases.iter().copied()))
        },
        View::Own(&Operator::Asserted(inner, interval), true) => match dag.view(inner) {
            View::And(_) | View::NotAnd(_) => dag.expand(inner).map(|part| asserted(dag, part, interval)).kept(),
            _ => Expansion::alpha("consistent", [!asserted(dag, !inner, interval)]).kept(),
        },
        _ => dag.expand(formula),
    }
}

impl Refuter {
    pub(super) fn new(dag: &mut Formulas, root: Id, logic: Cdt, run: &mut Run) -> Self {
        let mut refuter = Self {
            logic,
            saturator: Saturator::new(),
            demands: FormulaSet::new(),
            depths: vec![0, 0],
            witnessed: Set::default(),
        };
        let proper = [before(dag, 0, 1), dag.own(Operator::Present(1)), asserted(dag, root, (0, 1))];
        let cases = [dag.and(proper), if logic.is_strict { Id::FALSE } else { asserted(dag, root, (0, 0)) }];
        refuter.demands.insert(dag.own(Operator::Present(0)));
        refuter.apply(dag, "start", [], cases, run);
        refuter
    }

    fn apply(
        &mut self,
        dag: &mut Formulas,
        rule: &'static str,
        premises: impl IntoIterator<Item = Id>,
        cases: impl IntoIterator<Item = Id>,
        run: &mut Run,
    ) {
        let mut cases: Vec<Id> = cases.into_iter().filter(|&case| case != Id::FALSE).collect();
        cases.sort_by_key(|&case| dag.cost(case));
        let instance =
            dag.own(Operator::Instance { rule, premises: premises.into_iter().collect(), cases: cases.into() });
        self.demands.insert(instance);
        run.allocate(96);
        // As a fact it stays out of learned clauses; as an assumption it shows in the core.
        if !run.explaining {
            self.saturator.exclude(&FormulaSet::from_iter([!instance]), None);
        }
    }

    /// Works until it ends, or its turn does.
    pub(super) fn search(&mut self, dag: &mut Formulas, run: &mut Run) -> Result<Ending, Interrupt> {
        loop {
            run.step_or_yield(self.demands.len())?;
            let state =
                match self.saturator.saturate(&Request::new(&self.demands), run, |formula| expand(dag, formula))? {
                    Saturation::Open(state) => state,
                    Saturation::Closed(clash) => return Ok(Ending::Closed(clash.demands)),
                };
            let known = self.demands.len();
            let branch = self.merge(dag, &state, run)?;
            self.close_order(dag, &branch, run)?;
            self.instantiate(dag, &branch, run)?;
            if self.demands.len() == known {
                self.compare(dag, &branch, run)?;
            }
            if self.demands.len() == known {
                self.add_witnesses(dag, &branch, run)?;
            }
            if self.demands.len() == known {
                return Ok(Ending::Saturated(model(dag, &branch, &state)));
            }
        }
    }

    /// Reads the branch off `state`, and applies the rule for equal points.
    fn merge(&mut self, dag: &mut Formulas, state: &FormulaSet, run: &mut Run) -> Result<Branch, Interrupt> {
        let mut older = BTreeMap::new();
        for formula in state.iter() {
            if let View::Own(&Operator::Same(a, b), true) = dag.view(formula) {
                older.entry(b).or_insert((a, formula));
            }
        }
        let mut branch = Branch::default();
        for formula in state.iter().filter(|formula| formula.is_positive()) {
            run.step(8)?;
            let (label, (a, b)) = match dag.view(formula) {
                View::Own(&Operator::Asserted(inner, interval), _) => (Some(inner), interval),
                View::Own(&Operator::Before(a, b), _) => (None, (a, b)),
                View::Own(&Operator::Present(point), _) if !older.contains_key(&point) => {
                    branch.points.entry(point).or_default();
                    continue;
                }
                _ => continue,
            };
            if let Some((young, &(old, same))) = [a, b].into_iter().find_map(|point| Some((point, older.get(&point)?)))
            {
                let [a, b] = [a, b].map(|point| if point == young { old } else { point });
                let renamed = if let Some(inner) = label { asserted(dag, inner, (a, b)) } else { before(dag, a, b) };
                if renamed != Id::TRUE && !state.contains(renamed) {
                    self.apply(dag, "=", [same, formula], [renamed], run);
                }
            } else if let Some(inner) = label {
                branch.labels.entry((a, b)).or_default().insert(inner);
            } else {
                branch.points.entry(a).or_default()[0].insert(b);
                branch.points.entry(b).or_default()[1].insert(a);
            }
        }
        Ok(branch)
    }

    fn close_order(&mut self, dag: &mut Formulas, branch: &Branch, run: &mut Run) -> Result<(), Interrupt> {
        let mut derived = Set::default();
        for (&b, [after, earlier]) in &branch.points {
            for &a in earlier {
                run.step(2 * after.len())?;
                for &c in after.difference(&branch.points[&a][0]).filter(|&&c| derived.insert((a, c))) {
                    let (premises, case) = ([before(dag, a, b), before(dag, b, c)], before(dag, a, c));
                    self.apply(dag, "<", premises, [case], run);
                }
            }
        }
        Ok(())
    }

    fn instantiate(&mut self, dag: &mut Formulas, branch: &Branch, run: &mut Run) -> Result<(), Interrupt> {
        for binary in branch.binaries(dag, false) {
            for point in branch.candidates(binary.modality, binary.interval, self.logic.is_strict) {
                run.step(8)?;
                let parts = binary.parts(point);
                if !parts.iter().any(|&(formula, interval)| branch.has(dag, formula, interval)) {
                    let premises =
                        [vec![asserted(dag, binary.formula, binary.interval)], binary.placement(dag, point)].concat();
                    let cases = parts.map(|(formula, interval)| asserted(dag, formula, interval));
                    self.apply(dag, ["¬C", "¬D", "¬T"][binary.modality as usize], premises, cases, run);
                }
            }
        }
        Ok(())
    }

    /// Applies the rule for linearity to the points that must be comparable, and are not.
    fn compare(&mut self, dag: &mut Formulas, branch: &Branch, run: &mut Run) -> Result<(), Interrupt> {
        for (&d, [after_d, before_d]) in &branch.points {
            for (&c, [after_c, before_c]) in
                branch.points.range(..d).filter(|(c, _)| !after_d.contains(c) && !before_d.contains(c))
            {
                run.step(4 + before_c.len())?;
                let premises = match self.logic.order {
                    Order::Linear => [c, d].map(|point| dag.own(Operator::Present(point))).to_vec(),
                    Order::Branching => {
                        match before_c.intersection(before_d).next().zip(after_c.intersection(after_d).next()) {
                            Some((&a, &b)) => {
                                [(a, c), (c, b), (a, d), (d, b)].map(|(from, to)| before(dag, from, to)).to_vec()
                            }
                            None => continue,
                        }
                    }
                };
                let cases = [dag.own_costing(Operator::Same(c, d), [0, 0]), before(dag, c, d), before(dag, d, c)];
                self.apply(dag, "linear", premises, cases, run);
            }
        }
        Ok(())
    }

    /// Applies the witness rule to the oldest formulas that wait for it.
    fn add_witnesses(&mut self, dag: &mut Formulas, branch: &Branch, run: &mut Run) -> Result<(), Interrupt> {
        let mut waiting = Vec::new();
        for binary in branch.binaries(dag, true) {
            let labelled = asserted(dag, binary.formula, binary.interval);
            if !self.witnessed.contains(&labelled) {
                let candidates = branch.candidates(binary.modality, binary.interval, self.logic.is_strict);
                run.step(8 + 4 * candidates.len())?;
                let is_met = candidates.into_iter().any(|point| {
                    binary.parts(point).iter().all(|&(formula, interval)| branch.has(dag, formula, interval))
                });
                let [a, b] = [binary.interval.0, binary.interval.1].map(|point| self.depths[point as usize]);
                waiting.push((is_met, a.max(b) + 1, a + b, labelled, binary));
            }
        }
        if waiting.iter().all(|&(is_met, ..)| is_met) {
            return Ok(());
        }
        // One that some point happens to meet can wait, but not for ever.
        waiting.sort_by_key(|&(is_met, depth, sum, labelled, _)| (depth + 2 * u32::from(is_met), sum, labelled));
        waiting.truncate(2 + branch.points.len() / 4);
        for (_, depth, _, labelled, binary) in waiting {
            let fresh = self.depths.len() as Point;
            self.depths.push(depth);
            self.witnessed.insert(labelled);
            let mut witnesses =
                if self.logic.is_strict { Vec::new() } else { endpoints(binary.modality, binary.interval) };
            witnesses
                .extend((binary.modality != Modality::C || binary.interval.0 != binary.interval.1).then_some(fresh));
            let case = |point| {
                let mut parts = binary.placement(dag, point);
                parts.extend((point == fresh).then(|| dag.own(Operator::Present(point))));
                parts.extend(binary.parts(point).map(|(formula, interval)| asserted(dag, formula, interval)));
                dag.and(parts)
            };
            let cases: Vec<Id> = witnesses.into_iter().map(case).collect();
            self.apply(dag, ["C", "D", "T"][binary.modality as usize], [labelled], cases, run);
        }
        Ok(())
    }

    /// The closed tableau for the `core` with which the search ended.
    pub(super) fn steps(
        &mut self,
        dag: &mut Formulas,
        core: &FormulaSet,
        run: &mut Run,
    ) -> Result<Vec<Step>, Interrupt> {
        Branches::of(core, false, &mut self.saturator, &[], |formula| expand(dag, formula), run)?
            .worded(|formula| dag.text(formula), run)
    }
}

#[cfg(all(test, feature = "proptest"))]
mod tests;
