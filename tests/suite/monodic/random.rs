//! The monodic logics on random formulas: finite against infinite models, constant against
//! expanding domains, and PTL-ALC against its translation into first-order logic.

use super::SUPPLY;
use crate::common::random::formulas_of_size;
use crate::common::{decide, for_all, is_sat, parse};
use temporal_tableaux::Domain::{Constant, Expanding};
use temporal_tableaux::*;

/// Without equality, individuals can be copied at will. So a demand for infinitely many changes no
/// verdict, but it takes the formula past the search for a finite model.
fn assert_supply_changes_nothing<L: Logic>(logic: fn(Domain) -> L, supply: &str, cases: u32) {
    let supply = parse::<L>(supply);
    let mut settled = 0;
    for_all(cases, formulas_of_size::<L>(24), |phi| {
        let with_supply = Formula::new(phi.expr() & &supply).unwrap();
        for domain in [Expanding, Constant] {
            let tableau = || Tableau::new(logic(domain)).step_limit(1_500_000);
            let plain = decide(&mut tableau(), &phi);
            let supplied = decide(&mut tableau().without(Technique::Shortcuts), &with_supply);
            if plain.is_known() && supplied.is_known() {
                assert_eq!(plain, supplied, "{phi} with {domain:?}");
                settled += 1;
            }
        }
    });
    let comparisons = 2 * cases;
    assert!(10 * settled > 9 * comparisons, "{settled} of {comparisons}");
}

#[test]
fn the_complete_procedures_agree_with_finite_models() {
    assert_supply_changes_nothing(Fotl::new, SUPPLY, 1500);
    assert_supply_changes_nothing(S4u::new, "G some (!n & X G n)", 300);
    assert_supply_changes_nothing(Alc::new, "G !((!N & X G N) <= bot)", 300);
}

fn assert_constant_implies_expanding<L: Logic>(logic: fn(Domain) -> L) {
    for_all(200, formulas_of_size::<L>(28), |phi| {
        if let Verdict::Satisfiable(model) = Tableau::new(logic(Constant)).satisfiable(&phi) {
            assert!(is_sat(&logic(Expanding), &phi));
            assert_eq!(logic(Expanding).check(&model, &phi), Ok(true));
        }
    });
}

#[test]
fn what_constant_domains_allow_expanding_ones_allow() {
    assert_constant_implies_expanding(Fotl::new);
    assert_constant_implies_expanding(S4u::new);
    assert_constant_implies_expanding(Alc::new);
}

/// The translation needs only two variables, which swap their parts under each role.
const VARIABLES: [&str; 2] = ["x", "y"];

/// The standard translation of PTL-ALC into the two-variable fragment.
///
/// `Fotl` has no constants. So an object becomes a rigid predicate, with axioms which say that the
/// predicate has members and that they all agree on each assertion.
#[derive(Default)]
struct StandardTranslation {
    axioms: Vec<Expr>,
}

impl StandardTranslation {
    fn of(formula: &Formula<Alc>) -> Formula<Fotl> {
        let mut translation = Self::default();
        // Each concept is translated once for each of the variables.
        let [translated, _] = formula.expr().fold(|expr, operands: &[[Expr; 2]]| {
            [0, 1].map(|side| translation.node(expr.op(), operands, side))
        });
        Formula::new(Expr::conjunction(translation.axioms) & translated).unwrap()
    }

    /// Says that `variable` stands for `object`.
    fn is_object(&mut self, object: &Name, variable: &str) -> Expr {
        self.axioms
            .push(Expr::predicate(object, ["x"]).always().exists("x"));
        Expr::predicate(object, [variable])
    }

    /// Translates `op` about `VARIABLES[side]`, given both translations of each of its operands.
    fn node(&mut self, op: &Op, operands: &[[Expr; 2]], side: usize) -> Expr {
        let x = VARIABLES[side];
        let y = VARIABLES[1 - side];
        let about_x = |index: usize| operands[index][side].clone();
        let about_y = |index: usize| operands[index][1 - side].clone();
        match op {
            Op::Atom(name) => Expr::predicate(name, [x]),
            Op::Top => Expr::constant(true),
            Op::Bottom => Expr::constant(false),
            Op::AllRelated(role) => Expr::predicate(role, [x, y]).implies(about_y(0)).forall(y),
            Op::SomeRelated(role) => (Expr::predicate(role, [x, y]) & about_y(0)).exists(y),
            Op::Included => about_x(0).implies(about_x(1)).forall(x),
            Op::Equal => about_x(0).iff(about_x(1)).forall(x),
            Op::Instance(object) => {
                let all = self.is_object(object, x).implies(about_x(0)).forall(x);
                let some = (self.is_object(object, x) & about_x(0)).exists(x);
                self.axioms.push(some.implies(&all).always());
                all
            }
            Op::Related(role, objects) => {
                let both = self.is_object(&objects[0], "x") & self.is_object(&objects[1], "y");
                let fact = Expr::predicate(role, ["x", "y"]);
                let all = both.clone().implies(&fact).forall("y").forall("x");
                let some = (both & fact).exists("y").exists("x");
                self.axioms.push(some.implies(&all).always());
                all
            }
            _ => Expr::new(op.clone(), (0..operands.len()).map(about_x)).unwrap(),
        }
    }
}

#[test]
fn alc_agrees_with_its_standard_translation() {
    for_all(150, formulas_of_size::<Alc>(18), |phi| {
        let translated = StandardTranslation::of(&phi);
        for domain in [Expanding, Constant] {
            assert_eq!(
                is_sat(&Alc::new(domain), &phi),
                is_sat(&Fotl::new(domain), &translated)
            );
        }
    });
}
