//! The library's `testing` module. Its random formulas reach every production of each grammar in
//! every position, and its assertions say why they fail.

use crate::common::random::formulas_of_size;
use crate::common::{for_all, parse};
use proptest::strategy::check_strategy_sanity;
use std::collections::{BTreeMap, BTreeSet};
use temporal_tableaux::testing::{assert_equisatisfiable, assert_equivalent, assert_valid};
use temporal_tableaux::*;

/// The variant of the top operator of `expr`, without the names that the operator carries.
fn kind(expr: &Expr) -> String {
    let debug = format!("{:?}", expr.op());
    match debug.split_once('(') {
        Some((variant, _)) => variant.to_owned(),
        None => debug,
    }
}

/// One kind of operator as an operand of another.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Nesting {
    parent: String,
    position: usize,
    child: String,
}

impl Nesting {
    fn new(parent: &Expr, position: usize, child: &Expr) -> Self {
        Self {
            parent: kind(parent),
            position,
            child: kind(child),
        }
    }
}

/// Whether `L` admits `parent` with `child` as its operand at `position`: as a formula, as a path
/// formula or as a concept.
fn admits<L: Logic>(parent: &Expr, position: usize, child: &Expr) -> bool {
    let mut operands = parent.operands().to_vec();
    operands[position] = child.clone();
    let expr = Expr::new(parent.op().clone(), operands).unwrap();
    let contexts = [
        expr.clone(),
        expr.clone().all_paths(),
        expr.has_instance("a"),
    ];
    contexts
        .into_iter()
        .any(|whole| Formula::<L>::new(whole).is_ok())
}

/// Asserts that random formulas have `operator_count` kinds of operator, and that each kind occurs
/// as each operand of every kind, wherever the logic admits that.
fn assert_reaches_every_nesting<L: Logic>(operator_count: usize) {
    let mut samples = BTreeMap::new();
    let mut seen = BTreeSet::new();
    for_all(6000, formulas_of_size::<L>(40), |phi| {
        phi.expr().fold(|expr, _: &[()]| {
            samples.entry(kind(expr)).or_insert_with(|| expr.clone());
            for (position, operand) in expr.operands().iter().enumerate() {
                seen.insert(Nesting::new(expr, position, operand));
            }
        });
    });
    assert_eq!(samples.len(), operator_count, "{:?}", samples.keys());

    let mut missing = Vec::new();
    for parent in samples.values() {
        for child in samples.values() {
            for position in 0..parent.operands().len() {
                let nesting = Nesting::new(parent, position, child);
                if !seen.contains(&nesting) && admits::<L>(parent, position, child) {
                    missing.push(nesting);
                }
            }
        }
    }
    assert!(missing.is_empty(), "{}: {missing:?}", L::NAME);
}

#[test]
fn every_operator_comes_up_under_every_other() {
    assert_reaches_every_nesting::<Ltl>(14);
    assert_reaches_every_nesting::<Ectl>(16);
    assert_reaches_every_nesting::<Kl>(16);
    assert_reaches_every_nesting::<S4u>(18);
    assert_reaches_every_nesting::<Alc>(22);
    assert_reaches_every_nesting::<Fotl>(17);
    assert_reaches_every_nesting::<Cdt>(16);
}

fn free_variables(expr: &Expr) -> BTreeSet<Name> {
    expr.fold(|expr, operands: &[BTreeSet<Name>]| {
        let mut free: BTreeSet<Name> = operands.iter().flatten().cloned().collect();
        match expr.op() {
            Op::Predicate(_, arguments) => free.extend(arguments.iter().cloned()),
            Op::Forall(bound) | Op::Exists(bound) => free.retain(|variable| variable != bound),
            _ => {}
        }
        free
    })
}

/// The special case that `operand` is an example of, in a body with the free variables `outer`.
fn special_case(operand: &Expr, outer: &BTreeSet<Name>) -> Option<&'static str> {
    let free = free_variables(operand);
    Some(match operand.op() {
        Op::True | Op::False => "constant",
        Op::Atom(_) => "proposition",
        Op::Predicate(_, arguments) if arguments.len() > free.len() => "repeated variable",
        Op::Forall(bound) | Op::Exists(bound) if outer.contains(bound) => "shadowed variable",
        Op::Forall(_) | Op::Exists(_) if free.is_empty() => "quantified sentence",
        Op::Next | Op::Until if free.is_empty() => "temporal sentence",
        Op::Next | Op::Until => "temporal formula",
        _ => return None,
    })
}

#[test]
fn bodies_with_several_variables_hold_every_kind_of_subformula() {
    let mut seen = BTreeSet::new();
    for_all(8000, formulas_of_size::<Fotl>(70), |phi| {
        let fragment = format!("{:?}", phi.fragment());
        phi.expr().fold(|body, _: &[()]| {
            let free = free_variables(body);
            if free.len() < 2 {
                return;
            }
            for operand in body.operands() {
                if let Some(case) = special_case(operand, &free) {
                    seen.insert((fragment.clone(), case));
                }
            }
        });
    });
    // Seven cases in three fragments, except that a monadic predicate cannot repeat a variable.
    assert_eq!(seen.len(), 20, "{seen:?}");
}

#[test]
fn shrinking_keeps_to_the_contract_of_proptest() {
    check_strategy_sanity(formulas_of_size::<Ltl>(4), None);
}

#[test]
#[should_panic(expected = "it is false that `F p` is valid\ncountermodel:\n0: {!p}")]
fn a_failed_assertion_prints_the_countermodel() {
    let mut tableau = Tableau::new(Ltl);
    assert_equivalent(
        &mut tableau,
        parse::<Ltl>("p W q"),
        parse::<Ltl>("p U q | G p"),
    );
    assert_valid(&mut tableau, parse::<Ltl>("F p"));
}

#[test]
#[should_panic(expected = "is unsatisfiable, but `[1] p & !p` has the model")]
fn equisatisfiability_names_the_side_with_a_model() {
    assert_equisatisfiable(
        (&mut Tableau::new(Kl), &parse("[1] p & !p")),
        (&mut Tableau::new(Bl), &parse("[1] p & !p")),
    );
}
