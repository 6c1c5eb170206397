//! Property-testing with `proptest`: random formulas and models, and assertions that show why
//! they fail. `examples/encoding_bug.rs` uses them to find a planted bug.
//!
//! ```
//! use proptest::prelude::*;
//! use temporal_tableaux::testing::{Signature, assert_equivalent, formulas};
//! use temporal_tableaux::{Ltl, Tableau};
//!
//! let small = Signature::default().size(8).atoms(["p", "q"]);
//! proptest!(|(phi in formulas::<Ltl>(&small))| {
//!     assert_equivalent(&mut Tableau::new(Ltl), !phi.clone().always(), (!phi).eventually());
//! });
//! ```

mod generate;
mod models;
mod shrink;

pub use models::{RandomModels, models};
pub use shrink::{FormulaTree, Formulas};

use crate::{Formula, Logic, Name, Tableau, Validity, Verdict};

/// The size and the names of random formulas and models.
///
/// A list of names cannot be emptied: an empty one leaves the default in place.
#[derive(Clone, Debug)]
pub struct Signature {
    size: usize,
    states: usize,
    atoms: Vec<Name>,
    agents: Vec<Name>,
    roles: Vec<Name>,
    objects: Vec<Name>,
}

impl Default for Signature {
    fn default() -> Self {
        let names = |names: &[&str]| names.iter().copied().map(Name::from).collect();
        Self {
            size: 16,
            states: 4,
            atoms: names(&["p", "q"]),
            agents: names(&["1", "2"]),
            roles: names(&["r"]),
            objects: names(&["a", "b"]),
        }
    }
}

fn replace(list: &mut Vec<Name>, names: impl IntoIterator<Item = impl Into<Name>>) {
    let names: Vec<Name> = names.into_iter().map(Into::into).collect();
    if !names.is_empty() {
        *list = names;
    }
}

impl Signature {
    /// About how many operators and atoms a formula has at most; 16 by default.
    #[must_use]
    pub fn size(self, size: usize) -> Self {
        Self { size: size.max(1), ..self }
    }

    /// The most states, moments, individuals or points that a model has; 4 by default.
    #[must_use]
    pub fn states(self, states: usize) -> Self {
        Self { states: states.max(1), ..self }
    }

    /// The propositions, concept names or unary predicates; `p` and `q` by default.
    #[must_use]
    pub fn atoms(mut self, names: impl IntoIterator<Item = impl Into<Name>>) -> Self {
        replace(&mut self.atoms, names);
        self
    }

    /// The agents; `1` and `2` by default.
    #[must_use]
    pub fn agents(mut self, names: impl IntoIterator<Item = impl Into<Name>>) -> Self {
        replace(&mut self.agents, names);
        self
    }

    /// The roles or binary predicates; `r` by default. Guarded formulas also use a ternary
    /// predicate, named after the first with a `3`.
    #[must_use]
    pub fn roles(mut self, names: impl IntoIterator<Item = impl Into<Name>>) -> Self {
        replace(&mut self.roles, names);
        self
    }

    /// The object names; `a` and `b` by default.
    #[must_use]
    pub fn objects(mut self, names: impl IntoIterator<Item = impl Into<Name>>) -> Self {
        replace(&mut self.objects, names);
        self
    }

    fn ternary(&self) -> Name {
        format!("{}3", self.roles[0].as_str()).into()
    }
}

/// Random formulas of any logic, one's own included. They shrink to formulas of the logic.
///
/// They are conjunctions whose parts share subformulas, so that a good share is unsatisfiable.
pub fn formulas<L: Logic>(signature: &Signature) -> Formulas<L> {
    Formulas::new(signature.clone())
}

impl<L: Logic> proptest::arbitrary::Arbitrary for Formula<L> {
    type Parameters = Signature;
    type Strategy = Formulas<L>;

    fn arbitrary_with(signature: Signature) -> Formulas<L> {
        Formulas::new(signature)
    }
}

#[track_caller]
fn require<L: Logic>(validity: Validity<L>, claim: std::fmt::Arguments<'_>) {
    match validity {
        Validity::Valid => {}
        Validity::Invalid(model) => panic!("it is false that {claim}\ncountermodel:\n{model}"),
        Validity::Unknown(unknown) => panic!("it is unknown whether {claim}\n{unknown}"),
    }
}

/// Asserts that `formula` is valid.
///
/// # Panics
/// With a countermodel if it is not, and with the reason if that is unknown.
#[track_caller]
pub fn assert_valid<L: Logic>(tableau: &mut Tableau<L>, formula: impl Into<Formula<L>>) {
    let formula = formula.into();
    require(tableau.valid(&formula), format_args!("{formula:?} is valid"));
}

/// Asserts that two formulas are true in the same models.
///
/// # Panics
/// With a countermodel if they are not, and with the reason if that is unknown.
#[track_caller]
pub fn assert_equivalent<L: Logic>(
    tableau: &mut Tableau<L>,
    left: impl Into<Formula<L>>,
    right: impl Into<Formula<L>>,
) {
    let (left, right) = (left.into(), right.into());
    require(tableau.equivalent(&left, &right), format_args!("{left:?} and {right:?} are equivalent"));
}

/// Asserts that both formulas are satisfiable or neither is. They may be of different logics.
///
/// # Panics
/// With the model of the one that has one, or with the reason if a verdict is unknown.
#[track_caller]
pub fn assert_equisatisfiable<L: Logic, M: Logic>(
    (left_tableau, left): (&mut Tableau<L>, &Formula<L>),
    (right_tableau, right): (&mut Tableau<M>, &Formula<M>),
) {
    match (left_tableau.satisfiable(left), right_tableau.satisfiable(right)) {
        (Verdict::Unknown(unknown), _) | (_, Verdict::Unknown(unknown)) => {
            panic!("it is unknown whether {left:?} and {right:?} are equisatisfiable\n{unknown}")
        }
        (Verdict::Satisfiable(model), Verdict::Unsatisfiable) => {
            panic!("{right:?} is unsatisfiable, but {left:?} has the model\n{model}")
        }
        (Verdict::Unsatisfiable, Verdict::Satisfiable(model)) => {
            panic!("{left:?} is unsatisfiable, but {right:?} has the model\n{model}")
        }
        _ => {}
    }
}

/// Random choices, drawn from the runner's seeded generator.
struct Dice<'a>(&'a mut proptest::test_runner::TestRng);

impl Dice<'_> {
    fn below(&mut self, bound: usize) -> usize {
        use proptest::prelude::Rng;
        self.0.next_u32() as usize % bound.max(1)
    }

    fn flip(&mut self) -> bool {
        self.below(2) == 0
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }
}

/// Seeded random models, each with a conjunction that is true in it: of random formulas, and of
/// implications between them under `invariant`, each negated if it is false.
#[cfg(test)]
pub(crate) fn planted<L: RandomModels>(
    logic: L,
    signature: &Signature,
    count: usize,
    invariant: impl Fn(crate::Expr) -> crate::Expr,
) -> Vec<(L::Model, Formula<L>)> {
    use proptest::strategy::{Strategy, ValueTree};
    let effort = std::env::var("TABLEAUX_EFFORT").map_or(1, |text| text.parse().unwrap());
    let runner = &mut proptest::test_runner::TestRunner::deterministic();
    let draws = (models(logic.clone(), signature), proptest::collection::vec(formulas::<L>(signature), 4));
    let conjunction = |(model, formulas): (L::Model, Vec<Formula<L>>)| {
        let holds = |expr: &crate::Expr| logic.check(&model, &Formula::admitted(expr.clone())).unwrap();
        let parts: Vec<_> = formulas.iter().flat_map(|formula| formula.expr().conjuncts()).collect();
        let implications =
            parts.windows(2).flat_map(|pair| [pair[0] | pair[1], !pair[0] | pair[1], !pair[0] | !pair[1]]);

        let facts = parts.iter().map(|&part| part.clone()).chain(implications.map(&invariant));
        let truths = crate::Expr::conjunction(facts.map(|fact| if holds(&fact) { fact } else { !fact }));
        (model, Formula::admitted(truths))
    };
    (0..count * effort).map(|_| conjunction(draws.new_tree(runner).unwrap().current())).collect()
}
