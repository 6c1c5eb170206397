//! The random formulas reach every production of each grammar, in every position.

use crate::common::for_all;
use proptest::strategy::{BoxedStrategy, Strategy as _, check_strategy_sanity};
use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::mem::{Discriminant, discriminant as kind};
use temporal_tableaux::testing::{Signature, formulas};
use temporal_tableaux::*;

/// An operator without its names.
type Kind = Discriminant<Op>;

/// Each of the logic's `operators` comes up as each operand of each, wherever the logic admits that.
fn reaches_every_pair<L: Logic>(operators: usize) {
    let exprs = formulas::<L>(&Signature::default().size(40)).prop_map(Expr::from).boxed();
    let missing = missing_pairs(exprs, operators, |expr| Formula::<L>::new(expr).is_ok());
    assert!(missing.is_empty(), "{}: {missing:?}", L::NAME);
}

fn missing_pairs(exprs: BoxedStrategy<Expr>, operators: usize, admits: fn(Expr) -> bool) -> Vec<String> {
    let (samples, pairs) = (RefCell::new(HashMap::<Kind, Expr>::new()), RefCell::new(HashSet::new()));
    for_all(6000, exprs, |phi| {
        phi.fold(|expr, _: &[()]| {
            samples.borrow_mut().entry(kind(expr.op())).or_insert_with(|| expr.clone());
            let below = expr.operands().iter().enumerate();
            pairs.borrow_mut().extend(below.map(|(place, operand)| (kind(expr.op()), place, kind(operand.op()))));
        });
    });
    let (samples, pairs) = (samples.into_inner(), pairs.into_inner());
    assert_eq!(samples.len(), operators, "{:?}", samples.values().map(Expr::op).collect::<Vec<_>>());
    let mut missing = Vec::new();
    for ((&parent, outer), (&child, inner)) in
        samples.iter().flat_map(|outer| samples.iter().map(move |inner| (outer, inner)))
    {
        for place in (0..outer.operands().len()).filter(|&place| !pairs.contains(&(parent, place, child))) {
            let mut operands = outer.operands().to_vec();
            operands[place] = inner.clone();
            let pair = Expr::new(outer.op().clone(), operands).unwrap();
            if [pair.clone(), pair.clone().all_paths(), pair.has_instance("a")].into_iter().any(admits) {
                missing.push(format!("{:?} as operand {place} of {:?}", inner.op(), outer.op()));
            }
        }
    }
    missing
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

/// What `operand` is an example of, in a body with the free variables `outer`.
fn feature(operand: &Expr, free: &BTreeSet<Name>, outer: &BTreeSet<Name>) -> Option<&'static str> {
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
    let seen = RefCell::new(BTreeSet::new());
    for_all(8000, formulas::<Fotl>(&Signature::default().size(70)), |phi| {
        let fragment = format!("{:?}", phi.fragment());
        phi.expr().fold(|expr, below: &[BTreeSet<Name>]| {
            let mut free: BTreeSet<Name> = below.iter().flatten().cloned().collect();
            match expr.op() {
                Op::Predicate(_, arguments) => free.extend(arguments.iter().cloned()),
                Op::Forall(bound) | Op::Exists(bound) => free.retain(|variable| variable != bound),
                _ => {}
            }
            for (operand, own) in expr.operands().iter().zip(below).filter(|_| free.len() > 1) {
                seen.borrow_mut().extend(feature(operand, own, &free).map(|feature| (fragment.clone(), feature)));
            }
            free
        });
    });
    // Seven features in three fragments, but a monadic predicate cannot repeat a variable.
    assert_eq!(seen.borrow().len(), 20, "{seen:?}");
}

#[test]
fn shrinking_keeps_to_the_contract_of_proptest() {
    check_strategy_sanity(formulas::<Ltl>(&Signature::default().size(4)), None);
}
