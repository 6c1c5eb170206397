//! `Qtl` against the decidable logics that translate into it, on random formulas.

use super::DOMAINS;
use crate::common::random::{Tally, formulas_of_size};
use crate::common::{decide, decide_within, for_all, parse};
use temporal_tableaux::testing::{Signature, formulas};
use temporal_tableaux::*;

/// Compares verdicts with those of another logic, and counts the comparisons.
#[derive(Default)]
struct Agreement(Tally);

impl Agreement {
    /// Asserts that `phi` has the verdict of `reference` in `logic`, wherever both are known.
    fn compare<L: Logic>(
        &mut self,
        domain: Domain,
        phi: &Formula<Qtl>,
        logic: L,
        reference: &Formula<L>,
    ) {
        let expected = decide_within(1_000_000, logic, reference);
        if !expected.is_known() {
            return;
        }
        let tableau = || Tableau::new(Qtl::new(domain)).step_limit(3_000_000);
        for mut tableau in [tableau(), tableau().without(Technique::Shortcuts)] {
            let answer = decide(&mut tableau, phi);
            if answer.is_known() {
                assert_eq!(answer, expected, "{phi} under {domain:?}");
            }
            self.0.add(answer);
        }
    }

    #[track_caller]
    fn assert_both_verdicts_were_compared(&self) {
        assert!(self.0.sat > 60, "{:?}", self.0);
        assert!(self.0.unsat > 60, "{:?}", self.0);
    }
}

#[test]
fn it_agrees_with_fotl() {
    let mut agreement = Agreement::default();
    for_all(150, formulas_of_size::<Fotl>(22), |phi| {
        // The unused constant keeps the formula from being handed to `Fotl` as it is.
        let wider = Formula::<Qtl>::from(phi.clone()) & parse::<Qtl>("Unused(c)");
        for domain in DOMAINS {
            agreement.compare(domain, &wider, Fotl::new(domain), &phi);
        }
    });
    agreement.assert_both_verdicts_were_compared();
}

/// The translation needs only two variables, which swap their parts under each role.
const VARIABLES: [&str; 2] = ["x", "y"];

/// The standard translation of a PTL-ALC formula, in which objects become constants.
fn standard_translation(expr: &Expr) -> Expr {
    // Each concept is translated once for each of the variables.
    let [sentence, _] = expr.fold(|expr, operands: &[[Expr; 2]]| {
        [0, 1].map(|side| translate_node(expr.op(), operands, side))
    });
    sentence
}

/// Translates `op` about `VARIABLES[side]`, given both translations of each of its operands.
fn translate_node(op: &Op, operands: &[[Expr; 2]], side: usize) -> Expr {
    let x = VARIABLES[side];
    let y = VARIABLES[1 - side];
    match (op, operands) {
        (Op::Top, _) => Expr::constant(true),
        (Op::Bottom, _) => Expr::constant(false),
        (Op::Atom(name), _) => Expr::predicate(name, [x]),
        (Op::AllRelated(role), [c]) => Expr::predicate(role, [x, y])
            .implies(&c[1 - side])
            .forall(y),
        (Op::SomeRelated(role), [c]) => (Expr::predicate(role, [x, y]) & &c[1 - side]).exists(y),
        (Op::Included, [c, d]) => c[0].clone().implies(&d[0]).forall("x"),
        (Op::Equal, [c, d]) => c[0].clone().iff(&d[0]).forall("x"),
        (Op::Related(role, objects), _) => Expr::predicate(role, objects.iter()),
        (Op::Instance(object), [c]) => with_constant(&c[0], "x", object),
        _ => {
            let operands = operands.iter().map(|operand| operand[side].clone());
            Expr::new(op.clone(), operands).unwrap()
        }
    }
}

/// `expr` with `constant` in place of the free `variable`.
fn with_constant(expr: &Expr, variable: &str, constant: &Name) -> Expr {
    match expr.op() {
        Op::Forall(bound) | Op::Exists(bound) if bound.as_str() == variable => expr.clone(),
        Op::Predicate(name, arguments) => {
            let arguments = arguments.iter().map(|argument| {
                if argument.as_str() == variable {
                    constant
                } else {
                    argument
                }
            });
            Expr::predicate(name, arguments)
        }
        op => {
            let replace = |operand| with_constant(operand, variable, constant);
            Expr::new(op.clone(), expr.operands().iter().map(replace)).unwrap()
        }
    }
}

#[test]
fn it_agrees_with_alc_on_the_translation_of_assertions() {
    let mut agreement = Agreement::default();
    for_all(150, formulas_of_size::<Alc>(20), |phi| {
        let translated = Formula::new(standard_translation(phi.expr())).unwrap();
        for domain in DOMAINS {
            agreement.compare(domain, &translated, Alc::new(domain), &phi);
        }
    });
    agreement.assert_both_verdicts_were_compared();
}

/// Reads each atom of `matrix` as a predicate with its arguments, and closes the result
/// universally. The constants are `a` and `b`.
fn universal_closure(matrix: &Formula<Ltl>) -> Formula<Qtl> {
    let open = matrix.expr().substitute(|atom| {
        let (predicate, arguments) = atom.as_str().split_once(' ')?;
        Some(Expr::predicate(predicate, arguments.split(' ')))
    });
    let closed = open.forall("x").forall("y").forall("z");
    Formula::new(closed & Expr::predicate("Named", ["a", "b"])).unwrap()
}

/// The Herbrand expansion: every instance of `matrix` over the constants `a` and `b`.
fn grounding(matrix: &Formula<Ltl>) -> Formula<Ltl> {
    let constants = ["a", "b"];
    let mut instances = Vec::new();
    for z in constants {
        for y in constants {
            for x in constants {
                instances.push(matrix.expr().substitute(|atom| {
                    let ground = atom
                        .as_str()
                        .replace('x', x)
                        .replace('y', y)
                        .replace('z', z);
                    Some(Expr::atom(ground))
                }));
            }
        }
    }
    Formula::new(Expr::conjunction(instances)).unwrap()
}

#[test]
fn it_agrees_with_grounding_on_universal_formulas() {
    let atoms = ["R x y", "R y z", "R z a", "P x", "P b"];
    let signature = Signature::default().size(18).atoms(atoms);
    let mut agreement = Agreement::default();
    for_all(200, formulas::<Ltl>(&signature), |matrix| {
        let phi = universal_closure(&matrix);
        agreement.compare(Domain::Expanding, &phi, Ltl, &grounding(&matrix));
    });
    agreement.assert_both_verdicts_were_compared();
}
