//! A logic that the crate does not ship, added through the public traits alone: the modal logic K
//! with reachability. `box a` holds if `a` does in every successor, of which there may be none, and
//! `reach a` if `a` holds after zero or more steps.

use std::collections::BTreeSet;
use std::fmt;
use temporal_tableaux::calculus::{
    Conclusion, Dag, Eliminator, Expansion, FormulaSet, Id, Interrupt, Request, Run, Saturation,
    SaturationRule, Saturator, Scope, Successor, TransitionRule, View, Witness,
};
use temporal_tableaux::{Formula, Grammar, Logic, ModelError, Name, Op, Tableau};

#[derive(Clone, Debug, Default)]
struct Reachability;

/// Each world's true atoms and successors. Formulas are evaluated in world 0.
#[derive(Clone, Debug)]
struct Graph(Vec<(BTreeSet<Name>, Vec<usize>)>);

impl fmt::Display for Graph {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0
            .iter()
            .enumerate()
            .try_for_each(|(world, (atoms, next))| writeln!(f, "  {world}: {atoms:?} -> {next:?}"))
    }
}

impl Logic for Reachability {
    type Model = Graph;
    type Rules = Rules;

    const NAME: &'static str = "reachability";
    const GRAMMAR: Grammar = Grammar::BOOLEAN.prefix(&["box", "dia", "reach"]);

    fn rules(&self, formula: &Formula<Self>, run: &mut Run) -> Result<Rules, Interrupt> {
        let mut dag = Dag::new();
        let root = dag.lower(formula.expr(), run, |dag, op, operands| match op {
            Op::Prefix("box") => dag.own(Operator::Box(operands[0])),
            Op::Prefix("dia") => !dag.own(Operator::Box(!operands[0])),
            _ => dag.own(Operator::Reach(operands[0])),
        })?;
        Ok(Rules {
            dag,
            root,
            saturator: Saturator::new(),
        })
    }

    fn check(&self, Graph(worlds): &Graph, formula: &Formula<Self>) -> Result<bool, ModelError> {
        let some_next =
            |world: usize, truth: &[bool]| worlds[world].1.iter().any(|&next| truth[next]);
        let truth = formula.expr().fold(|expr, operands: &[Vec<bool>]| {
            let each =
                |value: &dyn Fn(usize) -> bool| (0..worlds.len()).map(value).collect::<Vec<bool>>();
            match (expr.op(), operands) {
                (Op::Atom(name), _) => each(&|world| worlds[world].0.contains(name)),
                (Op::Not, [a]) => each(&|world| !a[world]),
                (Op::And, [a, b]) => each(&|world| a[world] && b[world]),
                (Op::Or, [a, b]) => each(&|world| a[world] || b[world]),
                (Op::Implies, [a, b]) => each(&|world| !a[world] || b[world]),
                (Op::Iff, [a, b]) => each(&|world| a[world] == b[world]),
                (Op::Prefix("box"), [a]) => {
                    each(&|world| worlds[world].1.iter().all(|&next| a[next]))
                }
                (Op::Prefix("dia"), [a]) => each(&|world| some_next(world, a)),
                (Op::Prefix(_), [a]) => worlds.iter().fold(a.clone(), |near, _| {
                    each(&|world| near[world] || some_next(world, &near))
                }),
                (constant, _) => each(&|_| *constant == Op::True),
            }
        });
        Ok(truth[0])
    }
}

/// A formula and its negation share one node, so `dia` and "everywhere" need no variant.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Operator {
    Box(Id),
    Reach(Id),
    /// The mark that a state puts off this `reach` formula.
    Later(Id),
}

struct Rules {
    dag: Dag<Operator>,
    root: Id,
    saturator: Saturator,
}

/// The α and β rules.
fn expand(dag: &mut Dag<Operator>, formula: Id) -> Expansion {
    match dag.view(formula) {
        View::Own(&Operator::Reach(goal), true) => {
            Expansion::beta("reach", [goal, dag.own(Operator::Later(formula))])
        }
        View::Own(&Operator::Reach(goal), false) => {
            Expansion::alpha("never", [!goal, dag.own(Operator::Box(formula))])
        }
        View::Own(&Operator::Later(reach), true) => {
            Expansion::alpha("later", [!dag.own(Operator::Box(!reach))]).kept()
        }
        _ => dag.expand(formula),
    }
}

impl Rules {
    /// The `box` formulas of a state, or else its `dia` formulas, each with what it demands.
    fn modal(&self, state: &FormulaSet, boxes: bool) -> Vec<(Id, Id)> {
        let demand = |formula| match self.dag.view(formula) {
            View::Own(&Operator::Box(body), sign) if sign == boxes => {
                Some((formula, if sign { body } else { !body }))
            }
            _ => None,
        };
        state.iter().filter_map(demand).collect()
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

impl TransitionRule for Rules {
    fn successors(&mut self, state: &FormulaSet) -> Vec<Successor> {
        let boxes = self.modal(state, true);
        let diamonds = self.modal(state, false);
        let successor = |(_, witnessed)| {
            let demands = boxes
                .iter()
                .map(|&(_, demand)| demand)
                .chain([witnessed])
                .collect();
            let mark = self.dag.own(Operator::Later(witnessed));
            Successor::new("dia", demands)
                .postponing(state.intersection(&FormulaSet::from_iter([mark])))
        };
        diamonds.into_iter().map(successor).collect()
    }

    fn blame(&mut self, state: &FormulaSet, index: usize, demands: &FormulaSet) -> FormulaSet {
        let boxes = self
            .modal(state, true)
            .into_iter()
            .filter(|&(_, demand)| demands.contains(demand));
        boxes
            .chain([self.modal(state, false)[index]])
            .map(|(formula, _)| formula)
            .collect()
    }
}

impl Eliminator for Rules {
    type Model = Graph;

    fn survived(
        &mut self,
        witness: &Witness<'_, FormulaSet>,
        _: &mut Run,
    ) -> Result<Conclusion<Graph>, Interrupt> {
        let atom = |formula| {
            if let View::Atom(name, true) = self.dag.view(formula) {
                Some(name.clone())
            } else {
                None
            }
        };
        let world = |(index, state): (usize, &&FormulaSet)| {
            (
                state.iter().filter_map(atom).collect(),
                witness.successors(index).to_vec(),
            )
        };
        Ok(Conclusion::Satisfiable(Graph(
            witness.states().iter().enumerate().map(world).collect(),
        )))
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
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

#[cfg(all(test, feature = "proptest"))]
proptest::proptest! {
    #![proptest_config(proptest::test_runner::Config {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    })]

    /// The generator, both strategies and the limits come with the traits.
    #[test]
    fn strategies_agree_and_models_check(formula: Formula<Reachability>) {
        let exhaustive = Tableau::new(Reachability).strategy(temporal_tableaux::Strategy::Exhaustive).satisfiable(&formula);
        let default = Tableau::decide(&formula);
        assert_eq!(default.to_string(), exhaustive.to_string());
        for model in [default.model(), exhaustive.model()].into_iter().flatten() {
            assert_eq!(Reachability.check(model, &formula), Ok(true));
        }
    }
}

#[test]
fn induction_is_valid() {
    let induction: Formula<Reachability> = "p & !reach !(p -> box p) -> !reach !p".parse().unwrap();
    assert!(Tableau::new(Reachability).valid(induction).is_valid());
}
