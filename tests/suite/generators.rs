//! The random formulas reach every production of each grammar, in every position.

use crate::common::for_all;
use proptest::strategy::check_strategy_sanity;
use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use temporal_tableaux::testing::{Signature, formulas};
use temporal_tableaux::*;

/// An operator without its names.
fn kind(op: &Op) -> String {
    format!("{op:?}")
        .split('(')
        .next()
        .unwrap_or_default()
        .to_owned()
}

fn each_subformula<L: Logic>(cases: u32, visit: impl Fn(&Expr)) {
    for_all(
        cases,
        formulas::<L>(&Signature::default().size(40)),
        |phi| phi.expr().fold(|expr, _: &[()]| visit(expr)),
    );
}

/// Each of the logic's `operators` comes up as each operand of each, wherever the logic admits that.
fn reaches_every_pair<L: Logic>(operators: usize) {
    let samples = RefCell::new(BTreeMap::new());
    let pairs = RefCell::new(BTreeSet::new());
    each_subformula::<L>(6000, |expr| {
        samples
            .borrow_mut()
            .entry(kind(expr.op()))
            .or_insert_with(|| expr.clone());
        let below = expr.operands().iter().enumerate();
        pairs
            .borrow_mut()
            .extend(below.map(|(place, operand)| (kind(expr.op()), place, kind(operand.op()))));
    });
    let samples = samples.into_inner();
    let pairs = pairs.into_inner();
    assert_eq!(samples.len(), operators, "{:?}", samples.keys());
    let mut missing = Vec::new();
    for ((parent, outer), (child, inner)) in samples
        .iter()
        .flat_map(|outer| samples.iter().map(move |inner| (outer, inner)))
    {
        for place in (0..outer.operands().len())
            .filter(|&place| !pairs.contains(&(parent.clone(), place, child.clone())))
        {
            let mut operands = outer.operands().to_vec();
            operands[place] = inner.clone();
            let pair = Expr::new(outer.op().clone(), operands).unwrap();
            let contexts = [
                pair.clone(),
                pair.clone().all_paths(),
                pair.has_instance("a"),
            ];
            if contexts
                .into_iter()
                .any(|whole| Formula::<L>::new(whole).is_ok())
            {
                missing.push(format!("{child} as operand {place} of {parent}"));
            }
        }
    }
    assert!(missing.is_empty(), "{}: {missing:?}", L::NAME);
}

#[test]
fn every_operator_comes_up_under_every_other() {
    reaches_every_pair::<Ltl>(14);
    reaches_every_pair::<Ectl>(16);
    reaches_every_pair::<Kl>(16);
    reaches_every_pair::<S4u>(18);
    reaches_every_pair::<Alc>(22);
    reaches_every_pair::<Fotl>(17);
    reaches_every_pair::<Cdt>(16);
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

#[test]
fn bodies_with_several_variables_hold_every_kind_of_subformula() {
    let seen = RefCell::new(BTreeSet::new());
    for_all(
        8000,
        formulas::<Fotl>(&Signature::default().size(70)),
        |phi| {
            let fragment = format!("{:?}", phi.fragment());
            phi.expr().fold(|expr, _: &[()]| {
                let free = free_variables(expr);
                for operand in expr.operands().iter().filter(|_| free.len() > 1) {
                    let own = free_variables(operand);
                    let feature = match operand.op() {
                        Op::True | Op::False => "constant",
                        Op::Atom(_) => "proposition",
                        Op::Predicate(_, arguments) if arguments.len() > own.len() => {
                            "repeated variable"
                        }
                        Op::Forall(bound) | Op::Exists(bound) if free.contains(bound) => {
                            "shadowed variable"
                        }
                        Op::Forall(_) | Op::Exists(_) if own.is_empty() => "quantified sentence",
                        Op::Next | Op::Until if own.is_empty() => "temporal sentence",
                        Op::Next | Op::Until => "temporal formula",
                        _ => continue,
                    };
                    seen.borrow_mut().insert((fragment.clone(), feature));
                }
            });
        },
    );
    // Seven features in three fragments, but a monadic predicate cannot repeat a variable.
    assert_eq!(seen.borrow().len(), 20, "{seen:?}");
}

#[test]
fn shrinking_keeps_to_the_contract_of_proptest() {
    check_strategy_sanity(formulas::<Ltl>(&Signature::default().size(4)), None);
}
