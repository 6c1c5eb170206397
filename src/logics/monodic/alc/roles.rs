//! The first-order rule of ALC.
//!
//! | rule | formula | neighbour or consequence |
//! |---|---|---|
//! | ∃ | `exists r. C` | a neighbour with `C`, and the `D` of each `forall r. D` |
//! | ∀ | `a : forall r. D` | `b : D` wherever `r(a, b)` holds |

use crate::calculus::{Internal, ProofTerm};
use crate::dag::{FormulaSet, Id};
use crate::logics::monodic::framework::{FirstOrderRule, Formulas, Kind, Neighbour, Operator};
use crate::proof;
use crate::syntax::{Name, Op};
use crate::util::hash::{Interner, Map};

/// `forall role. filler`; negated, `exists role. !filler`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Restriction {
    role: usize,
    filler: Id,
}

/// The first-order rule of [`Alc`](crate::Alc).
#[derive(Default)]
pub struct Roles {
    names: Interner<Name>,
    /// For a role and an object: each object that an assertion may relate it to, with the assertion.
    assertions: Map<(usize, usize), Vec<(usize, Id)>>,
}

/// The restrictions of a type that are asserted, or negated, each with its formula.
fn restrictions<'a>(
    formulas: &'a Formulas<Restriction>,
    of: &'a FormulaSet,
    asserted: bool,
) -> impl Iterator<Item = (Id, Restriction)> + 'a {
    let signed = of
        .iter()
        .filter(move |formula| formula.is_positive() == asserted);
    signed.filter_map(|formula| Some((formula, *formulas.as_first_order(formula)?.0)))
}

impl FirstOrderRule for Roles {
    type Operator = Restriction;

    fn lower(&mut self, formulas: &mut Formulas<Restriction>, op: &Op, operands: &[Id]) -> Id {
        let (Op::AllRelated(role) | Op::SomeRelated(role)) = op else {
            unreachable!("{op:?} is not in the grammar")
        };
        let sign = matches!(op, Op::AllRelated(_));
        let role = self.names.intern(role.clone());
        let filler = operands[0].signed(sign);
        if filler == Id::TRUE {
            return operands[0];
        }
        let costs = [1, formulas.cost(!filler).saturating_add(2)];
        formulas
            .own_costing(Operator(Kind::Rule(Restriction { role, filler })), costs)
            .signed(sign)
    }

    fn neighbours(
        &mut self,
        formulas: &mut Formulas<Restriction>,
        of: &FormulaSet,
    ) -> Vec<Neighbour> {
        let mut universal: Vec<Restriction> = restrictions(formulas, of, true)
            .map(|(_, restriction)| restriction)
            .collect();
        universal.sort_by_key(|restriction| restriction.role);
        let neighbour = |(_, Restriction { role, filler })| {
            let first = universal.partition_point(|other| other.role < role);
            let fillers = universal[first..]
                .iter()
                .take_while(|other| other.role == role)
                .map(|other| other.filler);
            Neighbour::new(&self.names[role], fillers.chain([!filler]).collect())
        };
        restrictions(formulas, of, false).map(neighbour).collect()
    }

    fn blame(
        &mut self,
        formulas: &mut Formulas<Restriction>,
        of: &FormulaSet,
        index: usize,
        demands: &FormulaSet,
    ) -> FormulaSet {
        let Some((existential, own)) = restrictions(formulas, of, false).nth(index) else {
            return FormulaSet::new();
        };
        let forces = |other: &Restriction| {
            other.role == own.role && other.filler != !own.filler && demands.contains(other.filler)
        };
        restrictions(formulas, of, true)
            .filter(|(_, other)| forces(other))
            .map(|(formula, _)| formula)
            .chain([existential])
            .collect()
    }

    fn show(&self, restriction: &Restriction, asserted: bool) -> (String, Vec<Id>) {
        let quantifier = if asserted { "forall" } else { "exists" };
        (
            format!("{quantifier} {}. {{}}", self.names[restriction.role]),
            vec![restriction.filler.signed(asserted)],
        )
    }

    fn relation(&self, restriction: &Restriction) -> Option<&Name> {
        Some(&self.names[restriction.role])
    }

    fn proof_term(&self, _: Internal, restriction: &Restriction) -> Option<ProofTerm> {
        Some(ProofTerm::new(
            proof::Operator::AllRelated(self.names[restriction.role].clone()),
            [restriction.filler],
        ))
    }

    fn note_assertion(&mut self, role: &Name, [from, to]: [usize; 2], assertion: Id) {
        self.assertions
            .entry((self.names.intern(role.clone()), from))
            .or_default()
            .push((to, assertion));
    }

    fn consequences(
        &mut self,
        formulas: &mut Formulas<Restriction>,
        object: usize,
        formula: Id,
    ) -> Vec<Id> {
        let Some((&Restriction { role, filler }, true)) = formulas.as_first_order(formula) else {
            return Vec::new();
        };
        let consequence = |&(other, assertion): &(usize, Id)| {
            let filled = formulas.of(other, filler);
            formulas.or([!assertion, filled])
        };
        self.assertions
            .get(&(role, object))
            .into_iter()
            .flatten()
            .map(consequence)
            .collect()
    }
}
