//! Miniscoping: moves a quantifier of a monadic formula inwards, until it governs one variable
//! alone.
//!
//! The quantifier distributes over `&`, and moves past a disjunct without its variable. Where
//! neither rule applies, the formula is split on a leaf about another variable (Shannon expansion).
//! That can take exponential time.

use super::operator::{Formulas, Predication};
use crate::dag::{Id, View};
use crate::run::{Interrupt, Run};
use crate::util::hash::Map;

/// The memory that one visit of a formula adds to the stack and to the table of results.
const BYTES_PER_VISIT: usize = 16;

/// The formula `outside | forall variable. inside`.
struct Clause {
    outside: Id,
    inside: Id,
}

impl Clause {
    fn without_quantifier(outside: Id) -> Self {
        Self {
            outside,
            inside: Id::FALSE,
        }
    }
}

/// An equivalent of `forall variable. body` for a monadic `body`, in which each quantifier governs
/// one variable alone.
pub(super) fn miniscope(
    formulas: &mut Formulas,
    variable: u32,
    body: Id,
    run: &mut Run,
) -> Result<Id, Interrupt> {
    let mut done = Map::from_iter([(Id::FALSE, Id::FALSE)]);
    let mut stack = vec![body];
    while let Some(&formula) = stack.last() {
        let leaves = formulas.leaves(formula);
        run.step(32 * leaves.len())?;
        run.allocate(BYTES_PER_VISIT);
        let clauses = clauses(formulas, variable, formula, &leaves);
        let height = stack.len();
        let bodies = clauses.iter().map(|clause| clause.inside);
        stack.extend(bodies.filter(|inside| !done.contains_key(inside)));
        if stack.len() == height {
            let conjuncts: Vec<Id> = clauses
                .iter()
                .map(|clause| formulas.or([clause.outside, done[&clause.inside]]))
                .collect();
            done.insert(formula, formulas.and(conjuncts));
            stack.pop();
        }
    }
    Ok(done[&body])
}

/// One step of miniscoping: clauses whose conjunction is `forall variable. formula`.
fn clauses(formulas: &mut Formulas, variable: u32, formula: Id, leaves: &[Id]) -> Vec<Clause> {
    if !mentions(formulas, leaves, variable) {
        return vec![Clause::without_quantifier(formula)];
    }
    let is_foreign = |&leaf: &Id| slot_of(formulas, leaf).is_some_and(|slot| slot != variable);
    let Some(foreign) = leaves.iter().copied().find(is_foreign) else {
        let unary = formulas.collapse_slots(formula);
        return vec![Clause::without_quantifier(formulas.everywhere(unary))];
    };
    if let View::And(conjuncts) = formulas.view(formula) {
        let clause = |&inside| Clause {
            outside: Id::FALSE,
            inside,
        };
        return conjuncts.iter().map(clause).collect();
    }
    let (inside, outside): (Vec<Id>, Vec<Id>) = formulas
        .disjuncts(formula)
        .into_iter()
        .partition(|&disjunct| mentions(formulas, &formulas.leaves(disjunct), variable));
    if !outside.is_empty() {
        return vec![Clause {
            outside: formulas.or(outside),
            inside: formulas.or(inside),
        }];
    }
    let case = |assumed: Id| Clause {
        outside: !assumed,
        inside: cofactor(formulas, formula, assumed),
    };
    [foreign, !foreign].map(case).into()
}

/// `formula`, simplified under the assumption that the leaf `assumed` is true.
fn cofactor(formulas: &mut Formulas, formula: Id, assumed: Id) -> Id {
    formulas.rewrite(formula, |_, leaf| {
        if leaf.positive() == assumed.positive() {
            Id::TRUE.signed(leaf == assumed)
        } else {
            leaf
        }
    })
}

/// The variable that a leaf is about. A sentence is about none.
fn slot_of(formulas: &Formulas, leaf: Id) -> Option<u32> {
    match formulas.as_first_order(leaf)? {
        (&Predication::At(slot, _), _) => Some(slot),
        _ => None,
    }
}

fn mentions(formulas: &Formulas, leaves: &[Id], variable: u32) -> bool {
    leaves
        .iter()
        .any(|&leaf| slot_of(formulas, leaf) == Some(variable))
}
