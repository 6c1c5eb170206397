//! A logic that the crate does not ship, added through the public traits alone: the modal logic K
//! with reachability.
//!
//! `box a` holds if `a` holds in every successor, of which there may be none. `dia a` holds if `a`
//! holds in some successor. `reach a` holds if `a` holds after zero or more steps.
//!
//! The file has three parts: the models with their checker, the [`Logic`], and the tableau rules.
//!
//! ```sh
//! cargo run --example own_logic
//! ```

use std::collections::BTreeSet;
use std::error::Error;
use std::fmt;
use temporal_tableaux::calculus::{
    Conclusion, Dag, Eliminator, Expansion, FormulaSet, Id, Interrupt, Request, Run, Saturation,
    SaturationRule, Saturator, Scope, Successor, TransitionRule, View, Witness,
};
use temporal_tableaux::{Formula, Grammar, Logic, ModelError, Name, Op, Tableau};

/// A Kripke model. Formulas are evaluated in world 0.
#[derive(Clone, Debug)]
struct Graph {
    worlds: Vec<World>,
}

#[derive(Clone, Debug)]
struct World {
    true_atoms: BTreeSet<Name>,
    successors: Vec<usize>,
}

impl Graph {
    /// The truth of a formula in each world, given its operator and the truth of its operands.
    fn evaluate(&self, op: &Op, operands: &[Vec<bool>]) -> Vec<bool> {
        match (op, operands) {
            (Op::True, []) => self.tabulate(|_| true),
            (Op::False, []) => self.tabulate(|_| false),
            (Op::Atom(name), []) => self.tabulate(|w| self.worlds[w].true_atoms.contains(name)),
            (Op::Not, [a]) => self.tabulate(|w| !a[w]),
            (Op::And, [a, b]) => self.tabulate(|w| a[w] && b[w]),
            (Op::Or, [a, b]) => self.tabulate(|w| a[w] || b[w]),
            (Op::Implies, [a, b]) => self.tabulate(|w| !a[w] || b[w]),
            (Op::Iff, [a, b]) => self.tabulate(|w| a[w] == b[w]),
            (Op::Prefix("box"), [a]) => self.tabulate(|w| self.successors(w).all(|v| a[v])),
            (Op::Prefix("dia"), [a]) => self.tabulate(|w| self.successors(w).any(|v| a[v])),
            (Op::Prefix("reach"), [a]) => self.reaching(a),
            _ => unreachable!("the grammar has no {op:?}"),
        }
    }

    /// Whether each world can reach a world in which `goal` holds.
    fn reaching(&self, goal: &[bool]) -> Vec<bool> {
        // This is a least fixpoint. No shortest path has more steps than there are worlds.
        let mut reaches = goal.to_vec();
        for _ in 0..self.worlds.len() {
            reaches = self.tabulate(|w| reaches[w] || self.successors(w).any(|v| reaches[v]));
        }
        reaches
    }

    fn tabulate(&self, holds_in: impl Fn(usize) -> bool) -> Vec<bool> {
        (0..self.worlds.len()).map(holds_in).collect()
    }

    fn successors(&self, world: usize) -> impl Iterator<Item = usize> {
        self.worlds[world].successors.iter().copied()
    }
}

impl fmt::Display for Graph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, world) in self.worlds.iter().enumerate() {
            writeln!(
                f,
                "  {index}: {:?} -> {:?}",
                world.true_atoms, world.successors
            )?;
        }
        Ok(())
    }
}

#[derive(Clone, Debug, Default)]
struct Reachability;

impl Logic for Reachability {
    type Model = Graph;
    type Rules = Rules;

    const NAME: &'static str = "reachability";
    const GRAMMAR: Grammar = Grammar::BOOLEAN.prefix(&["box", "dia", "reach"]);

    fn rules(&self, formula: &Formula<Self>, run: &mut Run) -> Result<Rules, Interrupt> {
        // `lower` handles the Boolean connectives, and calls the closure for the other operators.
        let mut dag = Dag::new();
        let root = dag.lower(formula.expr(), run, |dag, op, operands| match op {
            Op::Prefix("box") => dag.own(Operator::Box(operands[0])),
            Op::Prefix("dia") => !dag.own(Operator::Box(!operands[0])),
            Op::Prefix("reach") => dag.own(Operator::Reach(operands[0])),
            _ => unreachable!("the grammar has no {op:?}"),
        })?;
        Ok(Rules {
            dag,
            root,
            saturator: Saturator::new(),
        })
    }

    /// Every model passes this check before a caller sees it. The check shares no code with the
    /// rules, so that a bug in the rules gives an unknown verdict and not a wrong model.
    fn check(&self, graph: &Graph, formula: &Formula<Self>) -> Result<bool, ModelError> {
        let truth = formula
            .expr()
            .fold(|expr, operands| graph.evaluate(expr.op(), operands));
        Ok(truth[0])
    }
}

/// The operators that the rules work on. A formula and its negation share one node, so the duals of
/// `box` and `reach` need no variants.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Operator {
    Box(Id),
    Reach(Id),
    /// The mark of an eventuality: the state puts this `reach` formula off to a successor.
    Later(Id),
}

struct Rules {
    dag: Dag<Operator>,
    root: Id,
    saturator: Saturator,
}

/// The α and β rules. The second field of `View::Own` is false if the formula is negated.
fn expand(dag: &mut Dag<Operator>, formula: Id) -> Expansion {
    match dag.view(formula) {
        // `reach a` is met now, or is put off.
        View::Own(&Operator::Reach(goal), true) => {
            Expansion::beta("reach", [goal, dag.own(Operator::Later(formula))])
        }
        // `!reach a` gives `!a` and `box !reach a`.
        View::Own(&Operator::Reach(goal), false) => {
            Expansion::alpha("never", [!goal, dag.own(Operator::Box(formula))])
        }
        // The mark gives `dia reach a`. It stays in the state, where `successors` looks for it.
        View::Own(&Operator::Later(reach), true) => {
            Expansion::alpha("later", [!dag.own(Operator::Box(!reach))]).kept()
        }
        _ => dag.expand(formula),
    }
}

impl SaturationRule for Rules {
    type State = FormulaSet;

    fn root(&self) -> FormulaSet {
        FormulaSet::from_iter([self.root])
    }

    fn saturate(
        &mut self,
        request: &Request<'_>,
        run: &mut Run,
    ) -> Result<Saturation<FormulaSet>, Interrupt> {
        self.saturator
            .saturate(request, run, |formula| expand(&mut self.dag, formula))
    }

    fn exclude(&mut self, formulas: &FormulaSet, scope: Option<Scope>) {
        self.saturator.exclude(formulas, scope);
    }
}

/// A `box` or `dia` formula, with what it demands of a successor.
struct Modality {
    formula: Id,
    demand: Id,
}

/// The modal formulas of one state.
#[derive(Default)]
struct Modalities {
    boxes: Vec<Modality>,
    diamonds: Vec<Modality>,
}

impl Modalities {
    fn of(state: &FormulaSet, dag: &Dag<Operator>) -> Self {
        let mut modalities = Self::default();
        for formula in state.iter() {
            match dag.view(formula) {
                View::Own(&Operator::Box(body), true) => {
                    let demand = body;
                    modalities.boxes.push(Modality { formula, demand });
                }
                // `!box a` is `dia !a`.
                View::Own(&Operator::Box(body), false) => {
                    let demand = !body;
                    modalities.diamonds.push(Modality { formula, demand });
                }
                _ => {}
            }
        }
        modalities
    }
}

impl TransitionRule for Rules {
    /// The rule of K: each diamond needs a successor, which must also meet every box.
    fn successors(&mut self, state: &FormulaSet) -> Vec<Successor> {
        let Modalities { boxes, diamonds } = Modalities::of(state, &self.dag);
        let mut successors = Vec::new();
        for diamond in diamonds {
            let mut demands: FormulaSet = boxes.iter().map(|modality| modality.demand).collect();
            demands.insert(diamond.demand);

            // If the diamond comes from a mark, this successor inherits the eventuality.
            let mut postponed = FormulaSet::new();
            let mark = self.dag.own(Operator::Later(diamond.demand));
            if state.contains(mark) {
                postponed.insert(mark);
            }
            successors.push(Successor::new("dia", demands).postponing(postponed));
        }
        successors
    }

    /// The formulas of `state` that force `demands` on its successor number `index`.
    fn blame(&mut self, state: &FormulaSet, index: usize, demands: &FormulaSet) -> FormulaSet {
        let Modalities { boxes, diamonds } = Modalities::of(state, &self.dag);
        // The diamond is always to blame: without it, the state would need no successor.
        let mut blamed = FormulaSet::from_iter([diamonds[index].formula]);
        for modality in boxes {
            if demands.contains(modality.demand) {
                blamed.insert(modality.formula);
            }
        }
        blamed
    }
}

impl Eliminator for Rules {
    type Model = Graph;

    /// Model extraction: each state that survived elimination becomes a world.
    fn survived(
        &mut self,
        witness: &Witness<'_, FormulaSet>,
        _: &mut Run,
    ) -> Result<Conclusion<Graph>, Interrupt> {
        let mut worlds = Vec::new();
        for (index, state) in witness.states().iter().enumerate() {
            let mut true_atoms = BTreeSet::new();
            for formula in state.iter() {
                if let View::Atom(name, true) = self.dag.view(formula) {
                    true_atoms.insert(name.clone());
                }
            }
            let successors = witness.successors(index).to_vec();
            worlds.push(World {
                true_atoms,
                successors,
            });
        }
        Ok(Conclusion::Satisfiable(Graph { worlds }))
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    for text in [
        "!p & box !p & reach (p & box false)",
        "p & !reach !(p -> box p) & reach !p",
    ] {
        let formula: Formula<Reachability> = text.parse()?;
        let verdict = Tableau::decide(&formula);
        println!("{verdict}: {formula}");
        if let Some(model) = verdict.model() {
            print!("{model}");
            assert!(Reachability.check(model, &formula)?);
        }
    }
    Ok(())
}

#[test]
fn induction_is_valid() {
    let induction: Formula<Reachability> = "p & !reach !(p -> box p) -> !reach !p".parse().unwrap();
    assert!(Tableau::new(Reachability).valid(induction).is_valid());
}

/// A logic gets random formulas and both strategies from the traits. That makes a differential
/// test of its rules.
#[cfg(all(test, feature = "proptest"))]
mod random {
    use super::Reachability;
    use proptest::proptest;
    use proptest::test_runner::{Config, RngSeed};
    use temporal_tableaux::{Formula, Logic, Strategy, Tableau};

    proptest! {
        #![proptest_config(Config {
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..Config::default()
        })]

        #[test]
        fn strategies_agree_and_models_check(formula: Formula<Reachability>) {
            let default = Tableau::decide(&formula);
            let exhaustive = Tableau::new(Reachability)
                .strategy(Strategy::Exhaustive)
                .satisfiable(&formula);
            assert_eq!(default.to_string(), exhaustive.to_string());
            for verdict in [default, exhaustive] {
                if let Some(model) = verdict.model() {
                    assert_eq!(Reachability.check(model, &formula), Ok(true));
                }
            }
        }
    }
}
